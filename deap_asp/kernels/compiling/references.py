"""Passing a large named tuple of arrays to a kernel as one pointer.

Numba passes a tuple by value, as seven or more arguments for each array in it, to every function
that takes it. With a hundred arrays, compiling that takes many times as long as the kernel's own
code. A `Reference` has the tuple's fields as attributes, but cannot be indexed or unpacked.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import impl_ret_borrowed, lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, models, register_model, unbox

_MOST_BY_VALUE = 4  # Arrays in a tuple.


class Reference(types.Type):
    """The type of a pointer to a named tuple, which lies on the stack while the kernel runs."""

    def __init__(self, target: types.BaseNamedTuple) -> None:
        self.target = target
        super().__init__(f"&{target}")

    @property
    def key(self) -> types.BaseNamedTuple:
        return self.target


def by_reference(kind: types.Type) -> types.Type:
    """The type as which an argument is passed: each large named tuple in it is a `Reference`."""
    if not isinstance(kind, types.BaseNamedTuple) or _arrays_in(kind) <= _MOST_BY_VALUE:
        return kind
    fields = [by_reference(field) for field in kind]
    return Reference(types.BaseTuple.from_types(fields, kind.instance_class))


def _arrays_in(kind: types.Type) -> int:
    if isinstance(kind, types.BaseTuple):
        return sum(map(_arrays_in, kind))
    return isinstance(kind, types.Array)


@register_model(Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Reference) -> None:
        super().__init__(manager, kind, cgutils.voidptr_t)


@unbox(Reference)
def _from_python(kind: Reference, value: Any, c: Any) -> NativeValue:
    native = c.unbox(kind.target, value)
    place = cgutils.alloca_once(c.builder, native.value.type)
    c.builder.store(native.value, place)

    def release() -> None:
        if native.cleanup:
            native.cleanup()
        if c.context.enable_nrt:
            c.context.nrt.decref(c.builder, kind.target, native.value)

    return NativeValue(c.builder.bitcast(place, cgutils.voidptr_t), native.is_error, release)


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, kind: Reference, name: str) -> types.Type | None:
        return dict(zip(kind.target.fields, kind.target, strict=True)).get(name)


@lower_getattr_generic(Reference)
def _load_field(context: Any, builder: Any, kind: Reference, pointer: Any, name: str) -> Any:
    index = kind.target.fields.index(name)
    place = builder.bitcast(pointer, context.get_value_type(kind.target).as_pointer())
    field = builder.load(cgutils.gep_inbounds(builder, place, 0, index))
    field.set_metadata("tbaa", _never_written(builder.module))
    return impl_ret_borrowed(context, builder, kind.target[index], field)


def _never_written(module: ir.Module) -> ir.MDValue:
    """LLVM's mark for a load from memory that does not change, which may so leave a loop."""
    zero, one = ir.IntType(64)(0), ir.IntType(64)(1)
    tag = module.add_metadata(["field", module.add_metadata(["deap_asp"]), zero])
    return module.add_metadata([tag, tag, zero, one])

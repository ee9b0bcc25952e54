"""The decorators that make kernels. Each is compiled when first needed, and then cached.

Kernels release the GIL.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from .compiling.dispatch import Callee, Kernel
from .compiling.dispatch import on_compilation as on_compilation

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and that allocates nothing.

    Reference counting is off: with tuples of arrays it costs more than the work itself.
    """
    return cast(Function, Kernel(function, allocates=False))


def allocating_kernel(function: Function) -> Function:
    """Compile a function that Python calls, and that makes its own scratch arrays."""
    return cast(Function, Kernel(function, allocates=True))


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. It is inlined into them and cached with them."""
    return cast(Function, Callee(function, _nrt=False, forceinline=True))

"""How Numba compiles a kernel: as one piece, which is optimised once.

Left to itself, Numba optimises every function that a kernel calls, down to ``min``, and makes
machine code of it, only to inline it and do both again. That is half of its time.
"""

from types import SimpleNamespace
from typing import Any

import llvmlite.binding as llvm
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

#: Numba's options for a function that Python calls, and for one that only kernels call.
OUTER = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
INNER = OUTER | {"no_cpython_wrapper": True}

# In a kernel with more bitcode than this, unrolling and vectorising would take most of the time.
_MOST_BYTES_UNROLLED = 500_000


class _WholeKernel(JITCodeLibrary):
    """A kernel's code, which is left as it is until all that it calls has been linked in."""

    def _optimize_functions(self, module: Any) -> None:
        pass

    def _optimize_final_module(self) -> None:
        module, machine = self._final_module, self._codegen._tm
        tuning = llvm.create_pipeline_tuning_options(speed_level=3)
        is_small = len(module.as_bitcode()) <= _MOST_BYTES_UNROLLED
        tuning.loop_unrolling = tuning.loop_vectorization = tuning.loop_interleaving = is_small
        tuning.slp_vectorization = False
        # Each function is tidied before it is inlined, and not again in each place where it lands.
        tidying = llvm.create_new_module_pass_manager()
        tidying.add_sroa_pass()
        tidying.add_instruction_combine_pass()
        tidying.add_simplify_cfg_pass()
        tidying.run(module, llvm.create_pass_builder(machine, tuning))
        builder = llvm.create_pass_builder(machine, tuning)
        passes = builder.getModulePassManager()
        passes.add_refprune_pass()
        passes.run(module, builder)

    def add_ir_module(self, module: Any) -> None:
        """The code that unpacks Python's arguments is long, and gains nothing from optimising."""
        for function in module.functions:
            if function.name.startswith("_ZN7cpython"):
                function.attributes.add("noinline")
                function.attributes.add("optnone")
        super().add_ir_module(module)


class _Callee(_WholeKernel):
    """The code of a function that is only ever linked into others, and never run by itself."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> Any:
        """With no machine code, there is no place in which to note its Python environment."""
        return SimpleNamespace(set_env=lambda name, environment: None)


class KernelCompiler(Compiler):
    """Numba's compiler, except that whatever it compiles on the way is a `_Callee`."""

    def compile_extra(self, function: Any) -> Any:
        codegen = self.state.targetctx.codegen()
        self.state.library = _WholeKernel(codegen, function.__qualname__)
        self.state.library.enable_object_caching()
        # Numba's lock is held, so the functions of the user's own program never see this.
        usual, codegen._library_class = codegen._library_class, _Callee
        try:
            return super().compile_extra(function)
        finally:
            codegen._library_class = usual

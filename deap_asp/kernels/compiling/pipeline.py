"""How Numba compiles a kernel: as one piece, which is optimised once.

Left to itself, Numba optimises every function that a kernel calls, down to ``min``, and makes
machine code of it, only to inline it and do both again. That is half of its time.
"""

from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

#: Numba's options for a function that Python calls, and for one that only kernels call.
OUTER = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
INNER = OUTER | {"no_cpython_wrapper": True}


class _WholeKernel(JITCodeLibrary):
    """A kernel's code, which is left as it is until all that it calls has been linked in."""

    def _optimize_functions(self, module: Any) -> None:
        pass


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

"""What stands behind the decorators in `jit`: how kernels are compiled, kept and waited for."""

"""Numba functions: arrays and scalars in, arrays and scalars out.

Kernels check no bounds, so their callers validate first. They import from each other as
``from .module import name``, which is how `jit` knows when a cached one is stale.
"""

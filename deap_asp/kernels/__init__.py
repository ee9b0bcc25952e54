"""Numba functions: arrays and scalars in, arrays and scalars out.

Kernels check no bounds, so their callers validate first. Numba's cache misses edits to a helper in
another file: after such an edit, delete this folder's ``__pycache__``.
"""

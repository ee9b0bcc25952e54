"""Kernels for the bounds from cores."""

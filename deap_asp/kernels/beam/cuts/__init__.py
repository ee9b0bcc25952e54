"""Kernels for the bounds from cuts."""

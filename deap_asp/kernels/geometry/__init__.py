"""Kernels that measure solids: how close two lie, and how deep one is pulled through another."""

"""The kernels that score a sequence and prepare a problem for the search."""

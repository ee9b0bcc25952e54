"""The kernels of the initializers, the crossover, the mutations and the local search."""

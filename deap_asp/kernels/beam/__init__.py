"""The kernels of the beam: its layers, how they grow, and their bounds."""

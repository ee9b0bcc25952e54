"""How an assembly comes apart: its base, sub-assemblies, forced steps and a sensible order."""

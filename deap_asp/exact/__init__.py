"""The beam dynamic program and its lower bounds."""

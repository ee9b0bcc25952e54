"""A CAD plan as a person reads it: its sections and entries, and the words for each."""

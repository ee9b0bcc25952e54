"""Drawing triangles without a graphics card, for the pictures of a work instruction."""

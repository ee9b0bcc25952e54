"""What the meshes say: axes, contacts, and what blocks what."""

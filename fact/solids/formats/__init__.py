"""The files that a part is written to, and the meshes that it reads."""

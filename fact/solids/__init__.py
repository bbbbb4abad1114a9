"""Exact solids, their meshes, and the file formats of both. Nothing here knows of flexures."""

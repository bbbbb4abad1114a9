"""The files that are written of a part."""

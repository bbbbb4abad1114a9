"""A small picture of each type, for the chart. `make pictures` draws them."""

from pathlib import Path

from spacelib import SpaceType


def thumbnail_path(entry: SpaceType) -> Path:
    """The file with the picture of a type's two spaces."""
    return Path(__file__).with_name(f"{entry.dof}-{entry.number}.png")


def library_picture_path(name: str) -> Path:
    """The file with the picture of a design of the library."""
    return Path(__file__).with_name("library") / f"{name}.png"

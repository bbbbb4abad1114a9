"""The one description of a flexure's shape: a centre line of lines and arcs, and its section.

Each kind of element states its shape in these terms. Everything else works from that alone.
"""

from fact.geometry.paths import Path, arc_path, path_through, straight_path
from fact.geometry.placement import Geometry
from fact.geometry.rods import Rod, rod_along
from fact.geometry.sections import Flare, Section, Size

__all__ = [
    "Flare",
    "Geometry",
    "Path",
    "Rod",
    "Section",
    "Size",
    "arc_path",
    "path_through",
    "rod_along",
    "straight_path",
]

"""The holes by which a grown ground is bolted down."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from fact.model.units import MILLIMETRES
from fact.parts.shapes import cylinder
from fact.parts.site import Site
from fact.solids.primitives import Solid
from spacelib.vectors import Array

SCREW_SEAT = 1.5
"""In walls: the side of the square on which the head of a screw sits."""

_CLEARANCE_HOLES_MM = {
    "M1": 1.2, "M1.2": 1.4, "M1.6": 1.8, "M2": 2.4, "M2.5": 2.9, "M3": 3.4, "M4": 4.5, "M5": 5.5,
    "M6": 6.6, "M8": 9.0, "M10": 11.0, "M12": 13.5, "M16": 17.5, "M20": 22.0, "M24": 26.0,
}  # fmt: skip
"""The medium series of ISO 273."""

_DIAMETER = 0.55
"""In walls: the diameter that suits the part. The nearest standard one is taken."""

_WORST_MATCH = 0.2
"""The logarithm of the ratio of the two diameters, beyond which no standard screw suits."""

_STEPS_PER_WALL = 3.99
"""The holes are a multiple of a power of ten apart. That step is at most a quarter of a wall."""

_OVERSHOOT = 1.02
"""The cylinder that cuts a hole is longer by this factor, so that it leaves no skin."""

_FACETING = 1e-3
"""How far the facets of a hole may stray from the circle, as a fraction of its diameter."""


@dataclass(frozen=True, eq=False)
class Holes:
    """Parallel holes of one size, right through a plate."""

    centers: Array
    """(n, 3), halfway through."""
    axis: Array
    depth: float
    diameter: float
    screw: str | None
    """Such as "M4". None if no standard screw suits the size of the part."""

    def solids(self) -> list[Solid]:
        """The cylinders to cut away."""
        reach = _OVERSHOOT / 2 * self.depth * self.axis
        return [cylinder(at - reach, at + reach, self.diameter, _FACETING) for at in self.centers]


def square_corners(across: int) -> Array:
    """The corners (4, 3) of the square from -1 to 1 that lies across the axis with this index."""
    return np.insert(np.array(list(product((-1.0, 1.0), repeat=2))), across, 0, axis=1)


def corner_holes(site: Site, axes: Array, low: Array, high: Array, along: int) -> Holes:
    """Holes in the corners of a box, a round number of millimetres apart.

    The box reaches from `low` to `high` (3,) along the `axes` (3, 3). The holes run along the axis
    with the index `along`. Where the box is too narrow for two, they merge into one.
    """
    millimetre = 1 / (site.frame.size * MILLIMETRES[site.design.units])
    screw, diameter_mm = _screw_for(_DIAMETER * site.wall / millimetre)
    step = 10 ** math.floor(math.log10(site.wall / _STEPS_PER_WALL / millimetre)) * millimetre
    widest = np.maximum(high - low - SCREW_SEAT * site.wall, 0)
    spacing = np.round(widest / step + 1e-6) * step
    centers = np.unique((low + high) / 2 + square_corners(along) * spacing / 2, axis=0) @ axes
    return Holes(centers, axes[along], (high - low)[along], diameter_mm * millimetre, screw)


def _screw_for(diameter_mm: float) -> tuple[str | None, float]:
    """The screw with about this clearance hole, and its hole; or None and the same diameter."""

    def mismatch(screw: str) -> float:
        return abs(math.log(_CLEARANCE_HOLES_MM[screw] / diameter_mm))

    nearest = min(_CLEARANCE_HOLES_MM, key=mismatch)
    if mismatch(nearest) < _WORST_MATCH:
        return nearest, _CLEARANCE_HOLES_MM[nearest]
    return None, diameter_mm

"""What can be wrong with the geometry that a kind of flexure states."""

import math

import numpy as np

from fact.geometry.crossings import self_contact
from fact.geometry.placement import Geometry
from fact.values import Vector
from spacelib.vectors import AXES
from spacelib.words import triple

_MOST_MISS = 0.005
"""The fraction of its length by which a rod may miss an end, through rounded input."""

_NOISE = 1e-6
"""Of the axes: the most by which their products may differ from 0 or 1."""


def fault_of(shape: Geometry, start: Vector, end: Vector) -> str | None:
    """Why a shape is no solid from `start` to `end`, as the end of a sentence; or None."""
    rod, axes = shape.rod, shape.axes
    if np.abs(axes @ axes.T - AXES).max() > _NOISE or np.linalg.det(axes) < 0:
        return "has axes that are not right-handed unit vectors at right angles."
    for own, given in zip(shape.place(rod.joints[[0, -1]]), (start, end), strict=True):
        if math.dist(own, given) > _MOST_MISS * rod.length:
            return f"has an end at {triple(own, 4)}, and not at {triple(given, 4)}."
    if sum(flare.run for flare in rod.flares) > (1 + _MOST_MISS) * rod.length:
        return "has fillets that are longer than itself."
    # One sharp fold cannot bring a rod back to itself.
    corners = sum(bool(segment.corner) for segment in rod.segments)
    if corners > 1 or any(segment.bend for segment in rod.segments):
        contact = self_contact(rod)
        if contact is not None:
            return f"touches or crosses itself at {triple(shape.place(contact), 3)}."
    return None

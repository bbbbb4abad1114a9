"""The surface of a flexure as a grid of rings, on which its bending and stress can be drawn."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fact.elastic.cells import Cells, Places
from fact.geometry import Rod
from spacelib.vectors import Array, norm

POSITIONS = np.linspace(-1, 1, 9)
"""Of the rings in each cell. Where two cells meet, their two rings span the face of any step."""

_ANGLES = np.linspace(0, 2 * np.pi, 25)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_SQUARE = _CIRCLE / np.abs(_CIRCLE).max(axis=1, keepdims=True)


@dataclass(frozen=True, eq=False)
class SurfaceGrid:
    """Rings of points round a rod. The last point of a ring repeats its first."""

    ring: Array
    """Points (n, 2) round the unit section."""
    places: Places
    """All the points, as the elastic models take them."""
    points: Array
    """(rings, n, 3), in the rod's axes."""
    progress: Array
    """(rings,): the fraction of the length at which each is."""

    @classmethod
    def of(cls, rod: Rod) -> Self:
        cells = Cells.of(rod)
        ring = _CIRCLE if rod.round else _SQUARE
        places = cells.everywhere(POSITIONS, ring)
        points = places.points.reshape(-1, len(ring), 3)
        distances = cells.whole_spans[:, :1] + cells.lengths[:, None] * (POSITIONS + 1) / 2
        return cls(ring, places, points, distances.ravel() / rod.length)


def widening(rings: Array, least: float) -> Array:
    """The factor (rings,) that makes each of some rings (rings, n, 3) at least `least` across."""
    radii = norm(rings - _centers(rings)).max(axis=1)
    return np.asarray(np.maximum(1, least / (2 * radii)))


def widened(rings: Array, factors: Array) -> Array:
    """Rings (rings, n, 3), each scaled about its centre by its factor."""
    centers = _centers(rings)
    return np.asarray(centers + factors[:, None, None] * (rings - centers))


def _centers(rings: Array) -> Array:
    return np.asarray(rings[:, :-1].mean(axis=1, keepdims=True))

"""The surface of a flexure as a grid of rings, on which its bending and stress can be drawn."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fact.elastic.cells import Cells, Places
from fact.geometry import Rod
from spacelib.vectors import Array

POSITIONS = np.linspace(-1, 1, 9)
"""Of the rings in each cell."""

_ANGLES = np.linspace(0, 2 * np.pi, 25)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_SQUARE = _CIRCLE / np.abs(_CIRCLE).max(axis=1, keepdims=True)


@dataclass(frozen=True, eq=False)
class Skin:
    ring: Array
    """Points (n, 2) round the unit section."""
    places: Places
    points: Array
    """(rings, n, 3), in the rod's axes."""
    progress: Array
    """For each ring, from 0 at the first end to 1 at the last."""

    @classmethod
    def of(cls, rod: Rod) -> Self:
        cells = Cells.of(rod)
        ring = _CIRCLE if rod.round else _SQUARE
        at = cells.everywhere(POSITIONS, ring)
        distances = cells.whole_spans[:, :1] + cells.lengths[:, None] * (POSITIONS + 1) / 2
        return cls(ring, at, at.points.reshape(-1, len(ring), 3), distances.ravel() / rod.length)

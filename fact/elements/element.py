"""What every element has: a name, two bodies, and the constraints that it puts between them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from fact import values
from fact.errors import DesignError, quoted, shown
from fact.values import Record, entry
from spacelib import Frame
from spacelib.vectors import Array

GROUND = "ground"
STAGE = "stage"


def _two_bodies(value: Any) -> tuple[str, str]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise DesignError(f'must name 2 bodies, as ["ground", "stage"] does, not {shown(value)}.')
    first, second = values.name(value[0]), values.name(value[1])
    if first == second:
        raise DesignError(f"must name 2 different bodies, not {quoted(first)} twice.")
    return first, second


@dataclass(frozen=True, kw_only=True)
class Element(Record):
    """Anything that constrains one body relative to another."""

    name: str | None = entry(values.name, default=None)
    """A design numbers those that have none: wire1, wire2, ..."""
    between: tuple[str, str] = entry(_two_bodies, default=(GROUND, STAGE))

    def constraints(self, frame: Frame) -> Array:
        """The wrenches (n, 6) that it can carry, in the frame, each of unit strength."""
        raise NotImplementedError(f"{type(self).__name__} does not state its constraints.")

    def landmarks(self) -> Array:
        """The points (n, 3) by which it counts towards the centre and the size of a layout."""
        raise NotImplementedError(f"{type(self).__name__} does not state its landmarks.")

    def remarks(self) -> list[str]:
        """Warnings about values that are valid, but with which it will not act as its kind."""
        return []

    def moved_keys(self, matrix: Array, at: Array) -> dict[str, Any]:
        """The keys of its copy that is rotated or mirrored by a matrix (3, 3) about a point."""
        return values.moved_keys(self, matrix, at)


NOWHERE: Array = np.zeros((0, 3))
"""The landmarks of an element that acts the same wherever it is."""

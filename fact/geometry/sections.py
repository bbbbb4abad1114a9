"""Cross-sections: sizes that may vary along a flexure, and the arcs by which its ends thicken."""

import math
from typing import NamedTuple, TypeAlias

import numpy as np

from spacelib.vectors import Array

SizeTable: TypeAlias = tuple[tuple[float, float], ...]
"""Rows of (fraction of the length, size). Two rows with the same fraction make a step."""

Size: TypeAlias = float | SizeTable
"""A width, a thickness or a diameter: one number, or a table with straight lines between rows."""


class Section(NamedTuple):
    """A rectangle, or a circle whose diameter is both the width and the thickness."""

    width: float
    thickness: float
    round: bool = False


class Flare(NamedTuple):
    """The circular arc by which a flexure thickens towards an end: a fillet, or a notch's cut."""

    radius: float = 0.0
    run: float = 0.0
    """The distance from the end to the point where the arc is tangent to the flexure."""
    sides: tuple[bool, bool] = (False, True)
    """Whether it adds to the width, and whether it adds to the thickness."""

    @classmethod
    def fillet(cls, radius: float | None, sides: tuple[bool, bool] = (False, True)) -> "Flare":
        """A quarter circle. With a radius of 0 or None the corner is sharp."""
        return cls(radius or 0.0, radius or 0.0, sides)

    @property
    def rise(self) -> float:
        """How far it stands out from each face, at the end of the flexure."""
        return self.radius - math.sqrt(max(self.radius**2 - self.run**2, 0))

    def rise_at(self, depths: Array) -> Array:
        """How far it stands out from each face, at these distances from the end."""
        past_tangent = np.clip(self.run - depths, 0, min(self.run, self.radius))
        return np.asarray(self.radius - np.sqrt(self.radius**2 - past_tangent**2))

    def beyond(self, depth: float) -> "Flare":
        """The part of it that is more than `depth` from the end."""
        if depth >= self.run:
            return Flare()
        return self._replace(run=self.run - depth)


def as_table(size: Size) -> SizeTable:
    """A size as a table, also if it is one number."""
    return size if isinstance(size, tuple) else ((0.0, size), (1.0, size))


def least(size: Size) -> float:
    """The smallest value that a size has."""
    return min(value for _, value in size) if isinstance(size, tuple) else size


def greatest(size: Size) -> float:
    """The largest value that a size has."""
    return max(value for _, value in size) if isinstance(size, tuple) else size


def sizes_between(size: Size, near: float, far: float) -> tuple[float, float]:
    """The values of a size at two fractions of the length, between which its table has no row."""
    table, middle = as_table(size), (near + far) / 2
    after = next(index for index, (fraction, _) in enumerate(table) if fraction > middle)
    fractions, values = zip(table[after - 1], table[after], strict=True)
    at_near, at_far = np.interp([near, far], fractions, values).tolist()
    return at_near, at_far

"""Pairs of blades in series. Each pair constrains one line, as a wire does."""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np

from fact import values
from fact.errors import DesignError
from fact.model.elements import Flexure, Plate
from fact.values import Given, Vector, entry
from spacelib.vectors import Array, cross, norm, unit


@dataclass(frozen=True)
class StackedBlades(Plate):
    """Two blades end to end, at right angles to each other. `normal` is that of the first."""

    KIND = "stacked_blades"


@dataclass(frozen=True)
class BentBlade(Flexure):
    """A blade that runs from `start` to `corner`, and on to `end`. It constrains its crease."""

    KIND = "bent_blade"

    _: KW_ONLY
    corner: Given[Vector] = entry(values.point)
    """The middle of the crease, which is perpendicular to both legs."""
    width: float | None = entry(values.length, default=None)
    thickness: float | None = entry(values.length, default=None)
    fillet: float | None = entry(values.radius, default=None)

    def __post_init__(self) -> None:
        super().__post_init__()
        legs = np.subtract([self.start, self.end], self.corner)
        if norm(cross(*legs)) <= np.sin(np.radians(1)) * norm(legs).prod():
            raise DesignError(
                f"{self.title} is not bent: its 'corner' is within 1° of the line through 'from' "
                "and 'to'. Move the corner, or use a blade.",
                ("corner",),
            )
        self._require_room(self.fillet, min(self.leg_lengths))

    @property
    def leg_lengths(self) -> tuple[float, float]:
        return math.dist(self.start, self.corner), math.dist(self.corner, self.end)

    @property
    def crease(self) -> Array:
        """The unit direction of the crease."""
        return unit(cross(*np.subtract([self.start, self.end], self.corner)))

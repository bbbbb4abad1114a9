"""A rod in its place in a design."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from fact.geometry.bounds import Leg, legs_of, roots_of
from fact.geometry.rods import Rod
from spacelib import Frame
from spacelib.vectors import Array


@dataclass(frozen=True, eq=False)
class Geometry:
    """The whole shape of one flexure."""

    start: ArrayLike
    """The centre of the face on its first body."""
    axes: Array
    """(3, 3): right-handed unit vectors along its length, width and thickness at the start."""
    rod: Rod

    def place(self, points: Array) -> Array:
        """Points (..., 3) that are given in the rod's own axes, in those of the design."""
        return np.asarray(np.add(self.start, points @ self.axes))

    def in_frame(self, frame: Frame) -> "Geometry":
        """The same shape in the coordinates of a frame."""
        start = np.subtract(self.start, frame.origin) / frame.size
        return Geometry(start, self.axes, self.rod.scaled(1 / frame.size))

    def legs(self, *, flared: bool = True) -> tuple[Leg, ...]:
        """Boxes that enclose it, from the first body to the second; its flares too if `flared`."""
        return tuple(self._placed(leg) for leg in legs_of(self.rod, flared=flared))

    def roots(self) -> tuple[Leg, Leg]:
        """Its faces on the first and on the second body, each seen from that body."""
        first, second = roots_of(self.rod)
        return self._placed(first), self._placed(second)

    def _placed(self, leg: Leg) -> Leg:
        return replace(leg, point=self.place(leg.point), axes=leg.axes @ self.axes)

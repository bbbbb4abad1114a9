"""One straight line or arc of a rod, along which the section changes smoothly."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fact.geometry.sections import Flare
from spacelib.vectors import Array


@dataclass(frozen=True)
class Segment:
    """A piece of a rod. Its width lies along y, and its thickness in the plane of x and z."""

    length: float
    half_start: tuple[float, float]
    half_end: tuple[float, float]
    """Half the width and half the thickness, without the flares. They change linearly between."""
    flares: tuple[Flare, Flare] = (Flare(), Flare())
    """At its start and at its end."""
    corner: float = 0.0
    """In radians: the sharp change of direction at its start."""
    bend: float = 0.0
    """In radians: the change of direction along it, if it is an arc."""

    @property
    def least_half(self) -> Array:
        """(2,): half the smallest width and half the smallest thickness."""
        return np.minimum(self.half_start, self.half_end)

    @property
    def greatest_half(self) -> Array:
        """(2,): half the largest width and half the largest thickness, without the flares."""
        return np.maximum(self.half_start, self.half_end)

    @property
    def thickness(self) -> float:
        """The smallest size of its section, whether that is along y or along z."""
        return 2 * min(*self.half_start, *self.half_end)

    def half_at(self, distances: ArrayLike) -> Array:
        """Half the width and half the thickness (..., 2), at these distances from its start."""
        along = np.asarray(distances, dtype=float)
        change = np.subtract(self.half_end, self.half_start)
        half = self.half_start + along[..., None] / self.length * change
        for flare, depths in zip(self.flares, (along, self.length - along), strict=True):
            if flare.radius:
                half = half + flare.rise_at(depths)[..., None] * flare.sides
        return np.asarray(half)

    def offsets_at(self, distances: Array, heading: float) -> Array:
        """Points (..., 3) of its centre line from its start, which leaves at this `heading`."""
        angles = self.bend * distances / self.length
        # The chord of an arc has the mean of the headings at its two ends.
        chords = distances * np.sinc(angles / (2 * math.pi))
        return np.asarray(chords[..., None] * axes_at(heading + angles / 2)[..., 0, :])


def axes_at(headings: ArrayLike) -> Array:
    """Unit vectors (..., 3, 3) along the length, the width and the thickness, at these headings."""
    cos, sin = np.cos(headings), np.sin(headings)
    axes = np.zeros((*np.shape(headings), 3, 3))
    axes[..., 0, 0], axes[..., 0, 2] = cos, sin
    axes[..., 1, 1] = 1
    axes[..., 2, 0], axes[..., 2, 2] = -sin, cos
    return axes

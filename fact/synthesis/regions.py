"""Convex regions, and where lines pass through them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fact.solids.convex import faces
from fact.solids.meshing import hull
from spacelib.vectors import Array

_PARALLEL = 1e-9
"""A line that approaches a face more slowly than this never crosses it."""


@dataclass(frozen=True, eq=False)
class Region:
    """The convex hull of some points (n, 3), in the design's coordinates."""

    points: Array

    @cached_property
    def _faces(self) -> tuple[Array, Array]:
        middle, size = self.points.mean(axis=0), np.ptp(self.points, axis=0).max()
        normals, _ = faces(hull((self.points - middle) / size))
        return normals, (self.points @ normals.T).max(axis=0)

    def crossing(
        self, starts: Array, directions: Array, margin: ArrayLike = 0.0
    ) -> tuple[Array, Array]:
        """The values of t at which the lines `starts + t * directions` (..., 3) enter and leave.

        The region is taken to be larger by `margin` (...) on every side. For a line that misses
        it, the first value is greater than the second.
        """
        normals, heights = self._faces
        outside = starts @ normals.T - heights - np.asarray(margin)[..., None]
        rates = directions @ normals.T
        is_parallel = np.abs(rates) < _PARALLEL
        at_face = -outside / np.where(is_parallel, 1, rates)
        enter = np.where(rates <= -_PARALLEL, at_face, -np.inf)
        enter[is_parallel & (outside > 0)] = np.inf
        leave = np.where(rates >= _PARALLEL, at_face, np.inf)
        return enter.max(axis=-1), leave.min(axis=-1)


def corners_of(regions: list[Region]) -> Array:
    """All the points (n, 3) of some regions."""
    return np.vstack([region.points for region in regions])

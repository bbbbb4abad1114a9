"""A convex piece of a body."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from manifold3d import Manifold

from fact.parts.site import Site
from fact.solids.convex import CUBE, faces
from fact.solids.meshing import hull, vertices
from spacelib.vectors import Array, norm

ROUNDING = 1e-9
"""A length or a volume in the design's frame that is less than this counts as zero."""

INHERITED_GAP = 0.9
"""A piece that joins others must keep this fraction of the gap that they keep."""

_LARGEST_ANCHOR = 0.25
"""In walls: half the side of an anchor, at most."""

_ANCHOR_DEPTH = 0.6
"""An anchor reaches at most this fraction of the way from the centre to the nearest face."""


@dataclass(frozen=True, eq=False)
class Piece:
    """A convex solid, and how well it fitted into the free space."""

    shape: Manifold
    gap_fraction: float = 1.0
    """The fraction of the full gap that it keeps; 0 if it was placed where there is no room."""
    volume_fraction: float = 1.0
    """The fraction of the wanted volume for which there was room."""

    @classmethod
    def of(cls, points: Array, gap_fraction: float = 1.0) -> Self:
        """The convex hull of some points (n, 3)."""
        return cls(hull(points), gap_fraction)

    @cached_property
    def points(self) -> Array:
        """Its corners (n, 3)."""
        return vertices(self.shape)

    @cached_property
    def center(self) -> Array:
        """The mean (3,) of its corners."""
        return np.asarray(self.points.mean(axis=0))

    @cached_property
    def faces(self) -> tuple[Array, Array]:
        """The outward normals (n, 3) of its faces, and their heights (n,) along those."""
        return faces(self.shape)

    @cached_property
    def volume(self) -> float:
        return float(self.shape.volume())

    def anchor(self, site: Site) -> Array:
        """The corners (8, 3) of a cube well inside it.

        Whatever is joined to the piece contains all of this cube, so that no thin neck forms.
        """
        normals, heights = self.faces
        # For each face: half the side of the cube that would touch it.
        halves = (heights - normals @ self.center) / np.abs(normals @ site.axes.T).sum(axis=1)
        is_side = [site.in_plane(normal) for normal in normals]
        half = min(_LARGEST_ANCHOR * site.wall, _ANCHOR_DEPTH * halves[is_side].min())
        return np.asarray(self.center + half * CUBE @ site.axes)

    def contains(self, points: Array, slack: float) -> bool:
        """Whether none of the points (n, 3) is more than `slack` outside it."""
        normals, heights = self.faces
        return bool((points @ normals.T <= heights + slack).all())

    def beyond(self, normal: Array, height: float) -> Self:
        """The part of it in which `point @ normal` is at least `height`."""
        if (self.points @ normal).min(initial=np.inf) >= height - ROUNDING:
            return self
        return replace(self, shape=self.shape.trim_by_plane(normal, height))

    def distance(self, other: "Piece") -> float:
        """The distance between the centres of two pieces."""
        return float(norm(self.center - other.center))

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


@dataclass(frozen=True, eq=False)
class Piece:
    shape: Manifold
    clear: float = 1.0
    """The part of the full gap that it keeps; 0 if it was put down regardless."""
    kept: float = 1.0
    """The part of the volume asked for that there was room for."""

    @classmethod
    def of(cls, points: Array, clear: float = 1.0) -> Self:
        return cls(hull(points), clear)

    @cached_property
    def points(self) -> Array:
        return vertices(self.shape)

    @cached_property
    def center(self) -> Array:
        return np.asarray(self.points.mean(axis=0))

    @cached_property
    def faces(self) -> tuple[Array, Array]:
        return faces(self.shape)

    @cached_property
    def volume(self) -> float:
        return float(self.shape.volume())

    def anchor(self, site: Site) -> Array:
        """A cube well inside it. Whatever joins on takes all of this, so that no neck forms."""
        normals, heights = self.faces
        depths = (heights - normals @ self.center) / np.abs(normals @ site.axes.T).sum(axis=1)
        free = [site.in_plane(normal) for normal in normals]
        return np.asarray(
            self.center + min(site.wall / 4, 0.6 * depths[free].min()) * CUBE @ site.axes
        )

    def holds(self, points: Array, slack: float) -> bool:
        normals, heights = self.faces
        return bool((points @ normals.T <= heights + slack).all())

    def beyond(self, normal: Array, height: float) -> Self:
        """The part of it that lies on the side of a plane to which `normal` points."""
        if (self.points @ normal).min(initial=np.inf) >= height - 1e-9:
            return self
        return replace(self, shape=self.shape.trim_by_plane(normal, height))

    def distance(self, other: "Piece") -> float:
        return float(norm(self.center - other.center))

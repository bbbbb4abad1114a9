"""Exact descriptions of solids. Meshes, STEP files and outlines are all made from these."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from spacelib.vectors import Array


class Arc(NamedTuple):
    center: Array
    radius: float
    start: float
    sweep: float
    """Angles are in radians, anticlockwise."""

    def at(self, fractions: Array) -> Array:
        angles = self.start + self.sweep * fractions
        return np.asarray(
            self.center + self.radius * np.stack([np.cos(angles), np.sin(angles)], -1)
        )


@dataclass(frozen=True, eq=False)
class Profile:
    """A closed outline of lines and arcs."""

    points: Array
    """(n, 2)"""
    sweeps: Array
    """(n,): the angle through which the edge from each point turns; 0 for a straight one."""
    tolerance: float = 0.0
    """How far the facets of a mesh may stray from the arcs."""

    @classmethod
    def circle(cls, radius: float, tolerance: float) -> Self:
        return cls(np.array([(radius, 0), (-radius, 0)]), np.full(2, np.pi), tolerance)

    def edges(self) -> Iterator[tuple[Array, Array, Arc | None]]:
        ends = np.roll(self.points, -1, axis=0)
        for start, end, sweep in zip(self.points, ends, self.sweeps, strict=True):
            if not sweep:
                yield start, end, None
                continue
            x, y = (end - start) / 2
            center = (start + end) / 2 + np.array([-y, x]) / math.tan(sweep / 2)
            x, y = start - center
            yield start, end, Arc(center, math.hypot(x, y), math.atan2(y, x), float(sweep))

    def polygon(self) -> Array:
        """Corners (m, 2) that lie on the outline."""
        parts = []
        for start, _, arc in self.edges():
            parts.append(start[None])
            if arc:
                step = np.clip(math.sqrt(8 * self.tolerance / arc.radius), np.pi / 90, np.pi / 12)
                # An even number, so that a half circle reaches its full height.
                count = 2 * math.ceil(abs(arc.sweep) / step / 2 - 1e-6)
                parts.append(arc.at(np.arange(1, count) / count))
        return np.vstack(parts)


@dataclass(frozen=True, eq=False)
class Convex:
    """The convex hull of some points (n, 3)."""

    points: Array


@dataclass(frozen=True, eq=False)
class Prism:
    """An anticlockwise profile in the first two of some right-handed axes, swept along the third.

    It reaches half its `depth` to either side of `origin`.
    """

    profile: Profile
    origin: Array
    axes: Array
    depth: float


@dataclass(frozen=True, eq=False)
class Turned:
    """An anticlockwise profile of (distance along, radius), turned about the first of the axes."""

    profile: Profile
    origin: Array
    axes: Array


@dataclass(frozen=True, eq=False)
class Facets:
    """The inside of a closed surface of triangles."""

    vertices: Array
    triangles: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Combined:
    """A difference takes all the other operands from the first."""

    operation: Literal["union", "difference", "intersection"]
    operands: tuple["Solid", ...]


Solid: TypeAlias = Convex | Prism | Turned | Facets | Combined


def union(*solids: Solid) -> Solid:
    return solids[0] if len(solids) == 1 else Combined("union", solids)


def difference(solid: Solid, *cuts: Solid) -> Solid:
    return Combined("difference", (solid, *cuts)) if cuts else solid


def primitives(solid: Solid) -> Iterator[Solid]:
    if isinstance(solid, Combined):
        for operand in solid.operands:
            yield from primitives(operand)
    else:
        yield solid

"""Exact descriptions of solids. Meshes, STEP files and outlines are all made from these."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from spacelib.vectors import Array

_MIN_ARC_STEP, _MAX_ARC_STEP = np.pi / 90, np.pi / 12
"""The range of the angle that one facet of an arc spans, whatever the tolerance: 2° to 15°."""

_ROUNDING = 1e-6
"""It keeps rounding from adding facets to an arc that is a whole number of steps long."""


class Arc(NamedTuple):
    """A circular arc in a plane."""

    center: Array
    radius: float
    start: float
    sweep: float
    """The angle at which it starts, and the angle that it spans: in radians, anticlockwise."""

    def at(self, fractions: Array) -> Array:
        """The points (..., 2) at `fractions` (...) of the way along it."""
        angles = self.start + self.sweep * fractions
        return np.asarray(
            self.center + self.radius * np.stack([np.cos(angles), np.sin(angles)], -1)
        )


@dataclass(frozen=True, eq=False)
class Profile:
    """A closed outline of lines and arcs."""

    points: Array
    """(n, 2): the corners."""
    sweeps: Array
    """(n,): the angle that the edge from each point spans, anticlockwise; 0 for a straight one."""
    tolerance: float = 0.0
    """How far the facets of a mesh may stray from the arcs."""

    @classmethod
    def circle(cls, radius: float, tolerance: float) -> Self:
        """A circle about the origin, as two half circles."""
        return cls(np.array([(radius, 0), (-radius, 0)]), np.full(2, np.pi), tolerance)

    def edges(self) -> Iterator[tuple[Array, Array, Arc | None]]:
        """The start and the end of each edge, and its arc unless it is straight."""
        ends = np.roll(self.points, -1, axis=0)
        for start, end, sweep in zip(self.points, ends, self.sweeps, strict=True):
            if not sweep:
                yield start, end, None
                continue
            dx, dy = (end - start) / 2
            center = (start + end) / 2 + np.array([-dy, dx]) / math.tan(sweep / 2)
            x, y = start - center
            yield start, end, Arc(center, math.hypot(x, y), math.atan2(y, x), float(sweep))

    def polygon(self) -> Array:
        """The corners (m, 2) of a polygon that follows the outline within its tolerance."""
        parts = []
        for start, _, arc in self.edges():
            parts.append(start[None])
            if arc:
                step = math.sqrt(8 * self.tolerance / arc.radius)  # its sagitta is r·step²/8
                step = min(max(step, _MIN_ARC_STEP), _MAX_ARC_STEP)
                # An even number, so that a half circle reaches its full height.
                count = 2 * math.ceil(abs(arc.sweep) / step / 2 - _ROUNDING)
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
    """A solid of revolution about the first of the `axes` (3, 3).

    Its profile runs anticlockwise, in the coordinates (distance along that axis, radius).
    """

    profile: Profile
    origin: Array
    axes: Array


@dataclass(frozen=True, eq=False)
class Facets:
    """The inside of a closed surface: `vertices` (n, 3), and `triangles` (m, 3) of indices."""

    vertices: Array
    triangles: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Combined:
    """A boolean of solids. A difference takes all the other operands from the first."""

    operation: Literal["union", "difference", "intersection"]
    operands: tuple["Solid", ...]


Solid: TypeAlias = Convex | Prism | Turned | Facets | Combined


def union(*solids: Solid) -> Solid:
    """All the solids as one."""
    return solids[0] if len(solids) == 1 else Combined("union", solids)


def difference(solid: Solid, *cuts: Solid) -> Solid:
    """A solid with the `cuts` taken away."""
    return Combined("difference", (solid, *cuts)) if cuts else solid


def primitives(solid: Solid) -> Iterator[Solid]:
    """The simple solids from which a solid is combined, those that are cut away included."""
    if isinstance(solid, Combined):
        for operand in solid.operands:
            yield from primitives(operand)
    else:
        yield solid

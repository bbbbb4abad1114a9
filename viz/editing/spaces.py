"""The pair of spaces on show, and the lines of them that can be picked."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fact.kinematics.placement import WorkingVolume
from spacelib import Classification, ConstraintSpace, Family, FreedomSpace, Wrench, classify
from spacelib.vectors import AXES, Array, cross, forward, norm, orthonormal, unit

REACH = 1.2
"""Half the side of the cube to which everything is clipped, in radii of the working volume."""

Mask = NDArray[np.bool_]

NO_LINES = np.zeros((0, 2, 3))

_OUTSIDE_OFFSET = 0.45
_OUTSIDE_HALF_LENGTH = 0.8
"""In radii of the working volume: where the lines outside the space are drawn."""

_PLANE_MARGIN = 10
"""A plane must fit this many times better than the tolerance, so that its blade is accepted."""

_SHORTEST_PIECE = 0.01
"""As a fraction of a line: if less than this is in the working volume, it is not drawn."""

_NOT_ZERO = 1e-30
"""It stands in for zero in a divisor."""


@dataclass(frozen=True, eq=False)
class Spaces:
    """A freedom space and its constraint space, as families of lines in a working volume."""

    type: Classification
    volume: WorkingVolume
    density: float
    """Scales the number of lines."""
    freedom: list[Family]
    constraint: list[Family]

    @classmethod
    def of(cls, space: FreedomSpace, volume: WorkingVolume, density: float = 1.0) -> Self:
        freedom = sampled(space, volume, density)
        constraint = sampled(space.reciprocal(), volume, density)
        return cls(classify(space), volume, density, freedom, constraint)

    @cached_property
    def lines(self) -> Array:
        """(n, 2, 3): the constraint lines, family after family."""
        return _segments(self.constraint, "force")

    @cached_property
    def axes(self) -> Array:
        """(n, 2, 3): the axes of the rotations, family after family."""
        return _segments(self.freedom, "rotation")

    @cached_property
    def outside(self) -> Array:
        """(n, 2, 3): a few lines along x, y and z that are not in the constraint space."""
        offsets = _OUTSIDE_OFFSET * np.array([(0, 1, -1), (0, -1, 1), (0, 1, 1), (0, -1, -1)])
        middles = np.array([np.roll(offsets, axis, axis=1) for axis in range(3)])
        ends = (
            middles[:, :, None] + _OUTSIDE_HALF_LENGTH * np.array([[-1], [1]]) * AXES[:, None, None]
        )
        lines = self.volume.center + self.volume.radius * ends.reshape(-1, 2, 3)
        return np.asarray(lines[~contained(lines, self.type.space.reciprocal())])

    @cached_property
    def twists(self) -> Array:
        """An orthonormal basis (n, 6) of the freedom space, in the frame of the working volume."""
        return orthonormal(self.volume.frame.to_local(self.type.geometry.screws))

    @cached_property
    def normals(self) -> Array:
        """(n, 3): for each of `lines`, the normal of a whole plane of constraint lines through it.

        It is zero where there is none, so that no blade can stand there.
        """
        found = [
            self._normal(segment, family)
            for family in self.constraint
            if family.kind == "force"
            for segment in family.segments
        ]
        return np.reshape(found, (-1, 3))

    def _normal(self, segment: Array, family: Family) -> Array:
        """The normal (3,) of a plane of constraint lines through a segment; zero if there is none.

        Each motion must rotate about an axis in the plane, and move the line along the normal.
        """
        axis = unit(segment[1] - segment[0])
        point = (segment[0] - self.volume.center) / self.volume.radius
        rotations = self.twists[:, :3]
        velocities = self.twists[:, 3:] + cross(rotations, point[None])
        in_plane = np.vstack([rotations, cross(velocities, axis[None]), axis, axis])
        _, gains, directions = np.linalg.svd(in_plane)
        gains = np.append(gains, 0)[:3]  # with no motions there are only two rows
        normals = directions[gains < self.type.space.frame.tolerance / _PLANE_MARGIN]
        if len(normals) == 0:
            return np.zeros(3)
        if len(normals) == 1:
            return forward(normals[0])
        # Any plane through the line will do, so take the one nearest to a usual one.
        usual = [family.plane.normal] if family.plane else AXES
        projected = usual @ normals.T @ normals
        return forward(unit(projected[norm(projected).argmax()]))


def sampled(
    space: FreedomSpace | ConstraintSpace, volume: WorkingVolume, density: float
) -> list[Family]:
    """The families of a space, with their lines cut off where they leave the working volume."""
    families = [_clipped(f, volume) for f in space.families(volume.center, volume.radius, density)]
    return [family for family in families if len(family.segments)]


def contained(lines: Array, space: ConstraintSpace) -> Mask:
    """Whether each line (n, 2, 3) is one of a space."""
    if not len(lines):
        return np.zeros(0, dtype=bool)
    forces = Wrench.force(lines[:, 1] - lines[:, 0], lines[:, 0])
    return np.asarray(space.misfit(forces) < space.frame.tolerance)


def _segments(families: list[Family], kind: str) -> Array:
    return np.concatenate([NO_LINES, *(each.segments for each in families if each.kind == kind)])


def _clipped(family: Family, volume: WorkingVolume) -> Family:
    """The family with its segments cut off at the faces of a cube about the working volume."""
    starts = family.segments[:, 0]
    runs = family.segments[:, 1] - starts
    faces = volume.center + REACH * volume.radius * np.array([-1, 1])[:, None, None]
    crossings = (faces - starts) / np.where(runs == 0, _NOT_ZERO, runs)  # (2, lines, 3)
    entering = crossings.min(axis=0).max(axis=1).clip(0, 1)
    leaving = crossings.max(axis=0).min(axis=1).clip(0, 1)
    kept = leaving - entering > _SHORTEST_PIECE
    segments = starts[:, None] + np.stack([entering, leaving], 1)[..., None] * runs[:, None]
    return replace(family, segments=segments[kept], pitches=family.pitches[kept])

"""The basis that a person would write for a space."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from spacelib.geometry import EXACT, Geometry
from spacelib.screws import screw_vector
from spacelib.subspace import Subspace
from spacelib.tolerance import Frame
from spacelib.vectors import AXES, Array, cross, first_largest, forward, nearest_axis, norm, unit

_NEARBY = 4.0
"""In sizes of the layout: how far away an axis or a point may be and still look natural."""

_WELL_APART = 0.3
"""The sine of the angle by which a line of the basis should differ from those before it."""

_LESS_APART = (0.01, 1e-7)
"""The sines that are accepted, one after the other, if too few lines are well apart."""

_WORTH_TRYING_A_LINE = 0.99
"""A line along x, y or z is tried if an axis of the shape is within this cosine of it."""

_WORTH_ALIGNING = 0.999
"""A screw or translation is tried along x, y or z if it is within this cosine of it."""

_SINGLE_MISFIT = 0.5
"""The fraction of the tolerance that one aligned screw may use, so that several pass together."""


class Member(NamedTuple):
    """One screw of a basis, in world coordinates."""

    direction: Array
    point: Array | None
    """None for a translation."""
    pitch: float = 0.0

    @property
    def vector(self) -> Array:
        if self.point is None:
            return screw_vector(self.direction, np.zeros(3), math.inf)
        return screw_vector(self.direction, self.point, self.pitch)


def natural_point(frame: Frame) -> Array:
    """Where a free axis goes: through the origin if that is nearby, else through the layout."""
    if math.hypot(*frame.origin) <= _NEARBY * frame.size:
        return np.zeros(3)
    return np.array(frame.origin)


def simplest_basis(shape: Geometry, space: Subspace) -> list[Member]:
    """Pure lines, then screws, then translations, as near the shape's centre as they can be.

    `shape` is the ideal geometry of `space`, and its translations are `natural_axes`. Members lie
    along x, y or z wherever the space cannot tell the difference.
    """
    largest_pitch = max(map(abs, shape.pitches.tolist()), default=0.0)
    reach = _NEARBY * max(space.frame.size, largest_pitch)
    ideal_lines = list(_pure_lines(shape))
    lines = _independent(ideal_lines, len(shape.axes), shape.center, reach)
    ideal = _completed(lines, shape)
    if not largest_pitch and all(_is_along_an_axis(member.direction) for member in ideal):
        return ideal

    candidates = [*_lines_along_axes(shape, space), *ideal_lines]
    lines = _independent(candidates, len(lines), shape.center, reach)
    aligned = [_aligned(member, space) for member in _completed(lines, shape)]
    if all(map(_is_same, aligned, ideal)):
        return ideal
    misfit = space.worst_misfit(np.array([member.vector for member in aligned]))
    return aligned if misfit <= space.frame.tolerance else ideal


def _pure_lines(shape: Geometry) -> Iterator[Member]:
    """Lines of zero pitch: the principal ones, then those between two principal axes."""
    axes, pitches = shape.axes, shape.pitches.tolist()
    for axis, pitch in zip(axes, pitches, strict=True):
        if pitch == 0:
            yield Member(forward(axis), shape.center)
    if len(axes) < 2 or not any(pitches):  # the principal lines have every direction
        return
    leaning = shape.leaning
    for i, j in combinations(range(len(axes)), 2):
        if pitches[i] * pitches[j] < 0:  # p cos²θ + q sin²θ = 0
            first = math.sqrt(abs(pitches[j])) * axes[i]
            second = math.sqrt(abs(pitches[i])) * axes[j]
        elif leaning[i] != leaning[j]:  # a translation cancels the pitch
            first, second = axes[i], axes[j]
        else:
            continue
        for direction in (unit(first + second), unit(first - second)):
            yield Member(forward(direction), shape.axis_points(direction))


def _independent(lines: list[Member], count: int, center: Array, reach: float) -> list[Member]:
    """Up to `count` lines in independent directions: the first that are near and well apart."""
    demands = [(_WELL_APART, reach), (_WELL_APART, math.inf)]
    demands += [(separation, math.inf) for separation in _LESS_APART]
    chosen: list[Member] = []
    for separation, distance in demands:
        for line in lines:
            if len(chosen) == count:
                break
            is_near = line.point is not None and norm(line.point - center) <= distance
            if is_near and _separation(line.direction, chosen) > separation:
                chosen.append(line)
    return sorted(chosen, key=lambda line: nearest_axis(line.direction))


def _completed(lines: list[Member], shape: Geometry) -> list[Member]:
    """The lines, with principal screws for the directions that they lack, and the translations."""
    basis = list(lines)
    while len(basis) < len(shape.axes):
        index = first_largest([_separation(axis, basis) for axis in shape.axes])
        basis.append(Member(shape.axes[index], shape.center, float(shape.pitches[index])))
    return basis + [Member(direction, None) for direction in shape.translations]


def _lines_along_axes(shape: Geometry, space: Subspace) -> Iterator[Member]:
    """The lines of the space along x, y or z, through the centre if they can be."""
    for axis, projection in zip(AXES, shape.axes.T.dot(shape.axes), strict=True):
        if norm(projection) <= _WORTH_TRYING_A_LINE:
            continue
        direction = unit(projection)
        if not _has_pure_line(direction, shape, space.frame.tolerance):
            continue
        line = Member(axis, shape.center)
        if _holds(space, line):
            yield line
            continue
        line = Member(axis, shape.axis_points(direction))
        if _holds(space, line):
            yield line


def _has_pure_line(direction: Array, shape: Geometry, tolerance: float) -> bool:
    """Whether the ideal shape has a line of zero pitch in (very nearly) this direction."""
    if norm(shape.translations.dot(direction)) > EXACT:
        return True
    pitch = (shape.axes.dot(direction) ** 2).dot(shape.pitches)
    return bool(abs(pitch) <= tolerance * max(map(abs, shape.pitches.tolist())))


def _aligned(member: Member, space: Subspace) -> Member:
    """The member along x, y or z, if it is nearly so and the space holds it there too."""
    index = nearest_axis(member.direction)
    if _is_along_an_axis(member.direction) or member.direction[index] <= _WORTH_ALIGNING:
        return member
    aligned = member._replace(direction=AXES[index])
    return aligned if _holds(space, aligned) else member


def _is_along_an_axis(direction: Array) -> bool:
    return sorted(direction.tolist()) == [0, 0, 1]


def _is_same(first: Member, second: Member) -> bool:
    return first is second or first.vector.tolist() == second.vector.tolist()


def _holds(space: Subspace, member: Member) -> bool:
    misfit = space.misfit(space.frame.to_local(member.vector))
    return bool(misfit <= _SINGLE_MISFIT * space.frame.tolerance)


def _separation(direction: Array, others: list[Member]) -> float:
    """The sine of the angle between a direction and the span of up to two members' directions."""
    if not others:
        return 1.0
    if len(others) == 1:
        return float(norm(cross(others[0].direction, direction)))
    normal = unit(cross(others[0].direction, others[1].direction))
    return abs(float(normal.dot(direction)))

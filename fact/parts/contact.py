"""Whether two solids touch, where, and how far along a motion they first do."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from fact.kinematics.poses import Travel
from fact.parts.flexures import Form
from fact.parts.site import bent, moved
from fact.solids.convex import CUBE, block
from fact.solids.meshing import bounds, lumps, vertices
from spacelib.vectors import AXES, Array, cross, norm

TOUCHING = 1e-5
"""A gap of less than this fraction of the design's size is none."""

_DIVISIONS = 6
"""The mesh of a flexure is divided so often along its length, so that it can be bent."""

_MOST_DIVISIONS = 60
"""The limit across a flexure that is far wider than long, which would get millions of vertices."""

_SPEED_MARGIN = 1.2
"""A speed is found only at the two ends of a motion. This factor allows for the way between."""

_LEAST_STEP_OF_BODIES = 1 / 64
_LEAST_STEP_OF_FLEXURES = 1 / 8
"""As fractions of a motion. They limit the time for members that stay close together."""

_PRECISION = 1e-3
"""As a fraction of a motion: how closely the first contact is found."""


@dataclass(frozen=True, eq=False)
class Member:
    """A body or a flexure, with its mesh in the design's frame."""

    name: str
    title: str
    shape: Manifold
    form: Form | None = None
    """None for a body."""

    @property
    def bodies(self) -> tuple[str, ...]:
        """The bodies that it moves with."""
        return self.form.flexure.between if self.form else (self.name,)

    @cached_property
    def bounds(self) -> Array:
        return bounds(self.shape)

    @cached_property
    def _refined(self) -> Manifold:
        """The shape with enough vertices to be bent."""
        if self.form is None:
            return self.shape
        span = float(np.ptp(self.bounds, axis=0).max())
        edge = max(self.form.length / _DIVISIONS, span / _MOST_DIVISIONS)
        return self.shape.refine_to_length(edge)

    def at(self, travel: Travel, setting: Array) -> Manifold:
        """Its shape, moved or bent to a setting of the travel."""
        poses = [travel.pose(body, setting) for body in self.bodies]
        form = self.form
        if form is None:
            return self.shape.transform(poses[0][:3])
        return self._refined.warp_batch(
            lambda points: bent(form, points, moved(points, poses[0]), moved(points, poses[1]))
        )


def near_pairs(
    members: list[Member], travel: Travel, reach: float
) -> Iterator[tuple[Member, Member]]:
    """The pairs that may come within `reach` of each other over the travel, in the order given."""
    boxes = np.array([member.bounds for member in members])
    for box, member in zip(boxes, members, strict=True):
        radius = float(norm(np.abs(box).max(axis=0)))
        margin = reach + max(travel.reach(body, radius) for body in member.bodies)
        box[0] -= margin
        box[1] += margin
    starts_before_end = (boxes[:, None, 0] < boxes[None, :, 1]).all(axis=-1)
    overlap = starts_before_end & starts_before_end.T
    for first, second in np.argwhere(np.triu(overlap, 1)):
        yield members[first], members[second]


def touch(first: Manifold, second: Manifold) -> bool:
    """Whether two shapes overlap or touch."""
    return bool(first.min_gap(second, 2 * TOUCHING) < TOUCHING)


def meeting_place(first: Manifold, second: Manifold, gap: float = 0.0) -> Array:
    """The middle (3,) of the overlap of two shapes, or of the place where they are `gap` apart."""
    # The second is moved by a little more than the gap, in one direction after another.
    for direction in (np.zeros(3), *AXES, *-AXES, *CUBE, *(2 * CUBE)):
        offset = (1.1 * gap + 3 * TOUCHING) * direction
        if overlaps := lumps(first ^ second.translate(offset)):
            return np.asarray(bounds(overlaps[0]).mean(axis=0) - offset / 2)
    points = vertices(first)
    return np.asarray(points[norm(points - bounds(second).mean(axis=0)).argmin()])


def first_contact(
    first: Member, second: Member, travel: Travel, setting: Array, gap: float
) -> float | None:
    """The fraction of the way to a setting at which two members touch; None if they do not.

    They start `gap` apart. Each step is as long as the gap that is left allows, so that one thin
    part cannot jump through another.
    """
    speed = _SPEED_MARGIN * min(
        _speed(first, second, travel, setting), _speed(second, first, travel, setting)
    )
    least_step = _LEAST_STEP_OF_FLEXURES if first.form or second.form else _LEAST_STEP_OF_BODIES

    def gap_at(fraction: float, search_length: float) -> float:
        one, other = (member.at(travel, fraction * setting) for member in (first, second))
        return float(one.min_gap(other, search_length))

    def touch_at(fraction: float) -> bool:
        return gap_at(fraction, 2 * TOUCHING) < TOUCHING

    done = 0.0
    while done < 1 and gap < speed * (1 - done):
        before = done
        done = min(1.0, done + max(gap / speed, least_step))
        gap = gap_at(done, speed * (1 - done) + 2 * TOUCHING)
        if gap < TOUCHING:
            return _bisected(touch_at, before, done)
    return None


def _speed(mover: Member, other: Member, travel: Travel, setting: Array) -> float:
    """How far any point of one member goes relative to another, on the whole way to a setting."""
    corners = block(AXES, *mover.bounds)
    twists = [
        travel.rate(own, setting, fraction) - travel.rate(theirs, setting, fraction)
        for fraction in (0, 1)
        for own in mover.bodies
        for theirs in other.bodies
    ]
    return max(float(norm(twist[3:] + cross(twist[None, :3], corners)).max()) for twist in twists)


def _bisected(is_past: Callable[[float], bool], before: float, past: float) -> float:
    """The least fraction between `before` and `past` for which `is_past` holds."""
    while past - before > _PRECISION:
        middle = (before + past) / 2
        if is_past(middle):
            past = middle
        else:
            before = middle
    return past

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
"""A gap of less than this part of the design's size is none."""

_MOST_DIVISIONS = 60


@dataclass(frozen=True, eq=False)
class Member:
    """A body or a flexure."""

    name: str
    title: str
    shape: Manifold
    form: Form | None = None

    @property
    def carriers(self) -> tuple[str, ...]:
        """The bodies that it moves with."""
        return self.form.flexure.between if self.form else (self.name,)

    @cached_property
    def bounds(self) -> Array:
        return bounds(self.shape)

    @cached_property
    def _supple(self) -> Manifold:
        """The shape with enough vertices to be bent."""
        if self.form is None:
            return self.shape
        # The limit is for a flexure that is far wider than long, which would get millions.
        span = float(np.ptp(self.bounds, axis=0).max())
        return self.shape.refine_to_length(max(self.form.length / 6, span / _MOST_DIVISIONS))

    def at(self, travel: Travel, setting: Array) -> Manifold:
        poses = [travel.pose(body, setting) for body in self.carriers]
        if (form := self.form) is None:
            return self.shape.transform(poses[0][:3])
        return self._supple.warp_batch(
            lambda points: bent(form, points, moved(points, poses[0]), moved(points, poses[1]))
        )


def near_pairs(
    members: list[Member], travel: Travel, reach: float
) -> Iterator[tuple[Member, Member]]:
    """Those that may come within `reach` of each other, in the order given."""
    boxes = np.array([member.bounds for member in members])
    for box, member in zip(boxes, members, strict=True):
        radius = float(norm(np.abs(box).max(axis=0)))
        box += np.array([[-1], [1]]) * (
            reach + max(travel.reach(b, radius) for b in member.carriers)
        )
    close = (boxes[:, None, 0] < boxes[None, :, 1]).all(axis=-1)
    for first, second in np.argwhere(np.triu(close & close.T, 1)):
        yield members[first], members[second]


def touch(first: Manifold, second: Manifold) -> bool:
    return bool(first.min_gap(second, 2 * TOUCHING) < TOUCHING)


def meeting_place(first: Manifold, second: Manifold, gap: float = 0.0) -> Array:
    """The middle of their overlap; or, if they only come within a gap, of where they do so."""
    for way in (np.zeros(3), *AXES, *-AXES, *CUBE, *(2 * CUBE)):
        shift = (1.1 * gap + 3 * TOUCHING) * way
        if common := lumps(first ^ second.translate(shift)):
            return np.asarray(bounds(common[0]).mean(axis=0) - shift / 2)
    points = vertices(first)
    return np.asarray(points[norm(points - bounds(second).mean(axis=0)).argmin()])


def first_contact(
    first: Member, second: Member, travel: Travel, setting: Array, gap: float
) -> float | None:
    """The part of the way to a setting at which two members that start a gap apart touch.

    Each step is as long as the gap that is left allows, so that thin parts cannot be jumped.
    """
    speed = 1.2 * min(
        _speed(first, second, travel, setting), _speed(second, first, travel, setting)
    )
    least_step = 1 / 8 if first.form or second.form else 1 / 64

    def gap_at(part: float, most: float) -> float:
        shapes = (member.at(travel, part * setting) for member in (first, second))
        return float(Manifold.min_gap(*shapes, most))

    done = 0.0
    while done < 1 and gap < speed * (1 - done):
        before, done = done, min(1.0, done + max(gap / speed, least_step))
        gap = gap_at(done, speed * (1 - done) + 2 * TOUCHING)
        if gap < TOUCHING:
            return _bisected(lambda part: gap_at(part, 2 * TOUCHING) < TOUCHING, before, done)
    return None


def _speed(mover: Member, other: Member, travel: Travel, setting: Array) -> float:
    """At most how far any point of one member goes, as the other sees it."""
    corners = block(AXES, *mover.bounds)
    twists = [
        travel.rate(own, setting, part) - travel.rate(theirs, setting, part)
        for part in (0, 1)
        for own in mover.carriers
        for theirs in other.carriers
    ]
    return max(float(norm(t[3:] + cross(t[None, :3], corners)).max()) for t in twists)


def _bisected(is_past: Callable[[float], bool], before: float, past: float) -> float:
    while past - before > 1e-3:
        middle = (before + past) / 2
        before, past = (before, middle) if is_past(middle) else (middle, past)
    return past

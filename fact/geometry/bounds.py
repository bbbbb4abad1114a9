"""Straight boxes that together enclose a rod, for work that needs convex pieces."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from fact.geometry.rods import Rod
from fact.geometry.segments import Segment, axes_at
from spacelib.vectors import Array

_LONGEST_CHORD = math.radians(30)
"""The most of an arc that one box covers. The box is then thicker by 3.4% of the radius."""

_RECTANGLE = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])
_OCTAGON = np.vstack([_RECTANGLE * [1, math.sqrt(2) - 1], _RECTANGLE * [math.sqrt(2) - 1, 1]])


@dataclass(frozen=True, eq=False)
class Leg:
    """A box round a straight or nearly straight part of a flexure, seen from one of its ends."""

    point: Array
    """The centre of that end."""
    axes: Array
    """(3, 3): unit vectors along the leg, its width and its thickness."""
    length: float
    half: Array
    """(2,): half the greatest width and half the greatest thickness."""
    round: bool

    def at(self, distance: float) -> Array:
        """The point of its axis at this distance from its end."""
        return np.asarray(self.point + distance * self.axes[0])

    def ring(self, distance: float, margin: float = 0.0) -> Array:
        """Corners (n, 3) that enclose the section, wider by `margin` on every side."""
        corners = (_OCTAGON if self.round else _RECTANGLE) * (self.half + margin)
        return np.asarray(self.at(distance) + corners @ self.axes[1:])

    def corners(self, near: float, far: float, margin: float = 0.0) -> Array:
        """The convex piece (n, 3) between two distances. Negative ones lie behind the end."""
        return np.vstack([self.ring(near, margin), self.ring(far, margin)])

    def reversed(self) -> Self:
        """The same box, seen from its other end."""
        return replace(self, point=self.at(self.length), axes=self.axes * [[-1], [1], [-1]])


@lru_cache(maxsize=1024)
def legs_of(rod: Rod, *, flared: bool) -> tuple[Leg, ...]:
    """The boxes of a rod in its own axes, in order. They enclose its flares only if `flared`."""
    legs: list[Leg] = []
    for index, segment in enumerate(rod.segments):
        half = _flared_half(segment) if flared else segment.greatest_half
        if segment.bend:
            legs += _round_an_arc(rod, index, half)
            continue
        axes = axes_at(rod.headings[index, 0])
        leg = Leg(rod.joints[index], axes, segment.length, half, rod.round)
        leg = _wide_side_first(rod, leg, segment)
        if index and _continues(rod, index):
            before = legs.pop()
            half = np.maximum(before.half, leg.half)
            leg = replace(before, length=before.length + leg.length, half=half)
        legs.append(leg)
    return tuple(legs)


def roots_of(rod: Rod) -> tuple[Leg, Leg]:
    """The two end faces of a rod, each as a leg that leaves its body along the true tangent."""
    legs, first, last = legs_of(rod, flared=True), rod.segments[0], rod.segments[-1]
    leaving = Leg(rod.joints[0], axes_at(0.0), legs[0].length, first.half_at(0.0), rod.round)
    backwards = axes_at(rod.headings[-1, 1] + math.pi)
    arriving = Leg(rod.end, backwards, legs[-1].length, last.half_at(last.length), rod.round)
    return _wide_side_first(rod, leaving, first), _wide_side_first(rod, arriving, last)


def _wide_side_first(rod: Rod, leg: Leg, segment: Segment) -> Leg:
    """Where blades are crossed, each leg has the width of its own blade as its second axis."""
    half_y, half_z = segment.least_half
    if not rod.is_crossed or half_y >= half_z:
        return leg
    along, y, z = leg.axes
    return replace(leg, axes=np.array([along, z, -y]), half=leg.half[::-1])


def _flared_half(segment: Segment) -> Array:
    """A flare is convex, so the largest section is at an end."""
    return np.asarray(segment.half_at([0, segment.length]).max(axis=0))


def _continues(rod: Rod, index: int) -> bool:
    """Whether one box suits a straight segment and the one before it."""
    before, segment = rod.segments[index - 1 : index + 1]
    if before.bend or segment.corner:
        return False
    flatness = [np.sign(np.subtract(*each.least_half)) for each in (before, segment)]
    return not rod.is_crossed or bool(flatness[0] == flatness[1])


def _round_an_arc(rod: Rod, index: int, half: Array) -> list[Leg]:
    segment = rod.segments[index]
    count = math.ceil(abs(segment.bend) / _LONGEST_CHORD - 1e-6)
    radius, angle = segment.length / abs(segment.bend), segment.bend / count
    chord, sagitta = 2 * radius * abs(math.sin(angle / 2)), radius * (1 - math.cos(angle / 2))
    starts, _ = rod.center_line(index, segment.length * np.arange(count) / count)
    chord_axes = axes_at(rod.headings[index, 0] + angle * (np.arange(count) + 0.5))
    # The arc bulges to one side of its chord, so the box is moved halfway there.
    outwards = -math.copysign(sagitta / 2, angle)
    return [
        Leg(start + outwards * axes[2], axes, chord, half + np.array([0, sagitta / 2]), False)
        for start, axes in zip(starts, chord_axes, strict=True)
    ]

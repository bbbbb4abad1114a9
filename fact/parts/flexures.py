"""The true solid of each kind of flexure, and the places where it meets its bodies."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, singledispatch
from itertools import pairwise
from typing import Self

import numpy as np
from manifold3d import Manifold

from fact.model.compound import BentBlade, StackedBlades
from fact.model.elements import Flexure, Wire
from fact.model.sections import Flare, flare, joining_plate, section
from fact.model.strips import strips
from fact.solids.convex import CUBE
from fact.solids.meshing import meshed
from fact.solids.primitives import Combined, Convex, Prism, Profile, Solid, Turned, union
from spacelib import Frame
from spacelib.vectors import Array, cross, norm

ROOT_ZONE = 0.15
"""The part of the length, at each end, in which an overlap stiffens a flexure but lets it bend."""

_SLACK = 0.002
"""The part of the length by which an end may miss the face of its body, as rounded numbers do."""

_RECTANGLE = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])
_OCTAGON = np.vstack([_RECTANGLE * [1, math.sqrt(2) - 1], _RECTANGLE * [math.sqrt(2) - 1, 1]])


@dataclass(frozen=True, eq=False)
class Leg:
    """The bounds of a straight stretch of a flexure, seen from one end."""

    point: Array
    axes: Array
    """Along the leg, its width and its thickness."""
    length: float
    half: Array
    """Half the greatest width and thickness."""
    round: bool

    def at(self, distance: float) -> Array:
        return np.asarray(self.point + distance * self.axes[0])

    def ring(self, distance: float, margin: float = 0.0) -> Array:
        """Corners that enclose the section, wider by `margin` on every side."""
        corners = (_OCTAGON if self.round else _RECTANGLE) * (self.half + margin)
        return np.asarray(self.at(distance) + corners @ self.axes[1:])

    def stretch(self, near: float, far: float, margin: float = 0.0) -> Array:
        """The convex piece between two distances. Negative ones lie behind the end."""
        return np.vstack([self.ring(near, margin), self.ring(far, margin)])

    def reversed(self) -> Self:
        return replace(self, point=self.at(self.length), axes=self.axes * [[-1], [1], [-1]])


@dataclass(frozen=True, eq=False)
class Form:
    """A flexure in the design's frame."""

    flexure: Flexure
    legs: tuple[Leg, ...]
    """From the first body to the second."""
    width: float
    thickness: float
    flare: Flare

    @classmethod
    def of(cls, flexure: Flexure, frame: Frame) -> Self:
        width, thickness, is_round = section(flexure)
        arc = flare(flexure)
        all_round = is_round or isinstance(flexure, Wire)
        half = np.array([width / 2 + all_round * arc.rise, thickness / 2 + arc.rise])
        legs = tuple(
            Leg(
                np.subtract(strip.start, frame.origin) / frame.size,
                strip.triad,
                strip.length / frame.size,
                half / frame.size,
                is_round,
            )
            for strip in strips(flexure)
        )
        scaled = Flare(arc.radius / frame.size, arc.run / frame.size)
        return cls(flexure, legs, width / frame.size, thickness / frame.size, scaled)

    @property
    def length(self) -> float:
        return sum(leg.length for leg in self.legs)

    @cached_property
    def roots(self) -> dict[str, Leg]:
        """The leg that leaves each of its two bodies, seen from there."""
        first, second = self.flexure.between
        return {first: self.legs[0], second: self.legs[-1].reversed()}

    @property
    def mitre(self) -> float:
        """How far the outside of a fold reaches past the ends of its legs."""
        first, last = self.legs[0].axes[0], self.legs[-1].axes[0]
        return float(self.thickness / 2 * norm(last - first) / norm(last + first))

    @property
    def slack(self) -> float:
        return min(_SLACK * self.length, self.thickness / 4)

    @property
    def sink(self) -> float:
        """How far it reaches into a body, so that the two are sure to fuse."""
        return self.slack + self.thickness / 4

    def solid(self, sink: float = 0.0) -> Solid:
        """The free length, and so much more behind each root."""
        return _solid(self.flexure, self, sink)

    @cached_property
    def shape(self) -> Manifold:
        return meshed(self.solid())

    def progress(self, points: Array) -> Array:
        """How far along it some points lie, from 0 at the first body to 1 at the second."""
        offsets = np.array([points - leg.point for leg in self.legs])
        along = np.array([leg.axes[0] for leg in self.legs])[:, None]
        lengths = np.array([[leg.length] for leg in self.legs])
        distances = np.clip((offsets * along).sum(axis=-1), 0, lengths)
        nearest = norm(offsets - distances[..., None] * along).argmin(axis=0)
        total = distances + lengths.cumsum(axis=0) - lengths
        return np.asarray(total[nearest, np.arange(len(points))] / self.length)


@singledispatch
def _solid(flexure: Flexure, form: Form, sink: float) -> Solid:
    """Wires, blades and notches differ only in their section and their flare."""
    (leg,) = form.legs
    outline = np.vstack([_end(form, sink), _end(form, sink) * [-1, -1, 1] + [leg.length, 0, 0]])
    if leg.round:
        lower = outline[outline[:, 1] < 0]
        upper = np.column_stack([lower[::-1, :2] * [1, -1], np.roll(lower[::-1, 2], -1)])
        axis = [(-sink, 0, 0), (leg.length + sink, 0, 0)]
        return Turned(_profile(form, np.vstack([axis, upper])), leg.point, leg.axes)
    if isinstance(flexure, Wire) and form.flare.radius:
        turned = replace(leg, axes=leg.axes[[0, 2, 1]] * [[1], [1], [-1]])
        crossed = (_extruded(form, outline, each, 3 * leg.half[0]) for each in (leg, turned))
        return Combined("intersection", tuple(crossed))
    return _extruded(form, outline, leg, form.width)


@_solid.register
def _(bent: BentBlade, form: Form, sink: float) -> Solid:
    first, second = form.legs
    x, y = first.axes[[0, 2]] @ second.axes[0]
    mitre = form.thickness / 2 * np.array([-y / (1 + x), 1, 0])
    corner = np.array([first.length, 0, 0])
    turn = np.array([(-x, -y, 0), (y, -x, 0), (0, 0, 1)])
    far = _end(form, sink) @ turn + corner + second.length * np.array([x, y, 0])
    outline = np.vstack([_end(form, sink), corner - mitre, far, corner + mitre])
    return _extruded(form, outline, first, form.width)


@_solid.register
def _(stack: StackedBlades, form: Form, sink: float) -> Solid:
    """A square plate in the middle joins the whole width of one blade to that of the other."""
    half = joining_plate(stack) / stack.length * form.length / 2
    first = form.legs[0]
    plate = first.at(first.length) + CUBE * [half, form.width / 2, form.width / 2] @ first.axes
    inner = [(first.length - half / 2, side * form.thickness / 2, 0) for side in (-1, 1)]
    outline = np.vstack([_end(form, sink), inner])
    blades = (_extruded(form, outline, root, form.width) for root in form.roots.values())
    return union(Convex(plate), *blades)


def _end(form: Form, sink: float) -> Array:
    """Round one end, anticlockwise: rows of (along, through the thickness, sweep to the next)."""
    radius, run = form.flare.radius, min(form.flare.run, form.legs[0].length / 2)
    thin, thick = form.thickness / 2, form.thickness / 2 + form.flare.rise
    sweep = -math.asin(min(run / radius, 1)) if radius else 0.0
    rows = [(run, thin, sweep), (0, thick, 0), (-sink, thick, 0)]
    rows += [(-sink, -thick, 0), (0, -thick, sweep), (run, -thin, 0)]
    return np.array(rows if radius else rows[2:4])


def _profile(form: Form, rows: Array) -> Profile:
    steps = [norm(b[:2] - a[:2]) for a, b in pairwise([*rows, rows[0]])]
    rows = rows[np.array(steps) > 1e-9 * form.thickness]
    return Profile(rows[:, :2], rows[:, 2], form.thickness / 1000)


def _extruded(form: Form, rows: Array, leg: Leg, depth: float) -> Prism:
    along, _, through = leg.axes
    axes = np.array([along, through, cross(along, through)])
    return Prism(_profile(form, rows), leg.point, axes, depth)

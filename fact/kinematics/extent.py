"""Where elements are and how far they spread, which gives the frame that they are judged in."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.elements.constraint import Constraint, nearest_axis_points
from fact.elements.element import Element
from fact.elements.flexure import Flexure
from fact.elements.joint import Joint
from fact.model.design import Design
from fact.model.noise import noise_length
from fact.model.units import USUAL_SIZE
from spacelib import Frame, FreedomSpace, Wrench
from spacelib.tolerance import ARRAY_TOLERANCE, NOISE_FRACTION
from spacelib.vectors import AXES, Array, center_and_radius, cross, dot, meeting_point

_STAR = np.vstack([AXES, -AXES])
_NOWHERE = np.zeros((0, 3))

_PITCH_IN_TOLERANCES = 50
"""The tolerance is lowered until a helical joint's pitch is this many times as large."""


def layout_points(elements: Sequence[Element], near: ArrayLike | None = None) -> Array:
    """The landmarks of some elements.

    Bare wrenches count where their axes come closest to the rest, or else to `near` or each other.
    """
    points = np.vstack([_NOWHERE, *(element.landmarks() for element in elements)])
    if bare := [
        row for e in elements if isinstance(e, Constraint) and not e.at for row in e.wrenches
    ]:
        wrenches = Wrench(bare)
        if len(points):
            near = points.mean(axis=0)
        center = _meeting_point(wrenches) if near is None else np.asarray(near, dtype=float)
        points = np.vstack([points, nearest_axis_points(wrenches, center)])
    return points


def _meeting_point(wrenches: Wrench) -> Array:
    finite = np.isfinite(wrenches.pitch)
    points, axes = wrenches.point[finite], wrenches.axis[finite]
    # Lines that are parallel but for rounding meet nowhere in particular.
    return meeting_point(axes, cross(points, axes), rcond=0.01)


@dataclass(frozen=True, eq=False)
class Extent:
    """The centre and RMS radius of `count` points. The radius is 0 if they coincide."""

    center: Array
    radius: float
    count: int
    solid: bool = False
    """Whether it has a flexure. The points of ideal elements may differ by rounding alone."""

    @classmethod
    def of(cls, points: Array) -> Self:
        if not len(points):
            return cls(np.zeros(3), 0.0, 0)
        return cls._made(*center_and_radius(points), len(points), False)

    @classmethod
    def around(cls, elements: Sequence[Element], near: ArrayLike | None = None) -> Self:
        solid = any(isinstance(element, Flexure) for element in elements)
        return replace(cls.of(layout_points(elements, near)), solid=solid)

    @classmethod
    def union(cls, parts: Iterable["Extent"]) -> Self:
        rows = [(part.count, part.center, part.radius, part.solid) for part in parts]
        counts, centers, radii, solid = map(np.array, zip(*rows, strict=True))
        center = counts @ centers / max(counts.sum(), 1)
        squares = counts @ (radii**2 + dot(centers - center, centers - center))
        radius = math.sqrt(squares / max(counts.sum(), 1))
        return cls._made(center, radius, int(counts.sum()), bool(solid.any()))

    @classmethod
    def _made(cls, center: Array, radius: float, count: int, solid: bool) -> Self:
        rounding = not solid and radius < max(values.SMALLEST / 4, 1e-12 * np.abs(center).max())
        return cls(center, 0.0 if rounding else radius, count, solid)

    def frame(self, fallback: Frame) -> Frame:
        """Its frame. What it lacks, a place or a size, comes from `fallback`."""
        origin = tuple(self.center.tolist()) if self.count else fallback.origin
        sized = self.radius > (0 if self.solid else fallback.tolerance * fallback.size)
        return Frame(origin, self.radius if sized else fallback.size, fallback.tolerance)


def design_frame(design: Design, extent: Extent | None = None) -> Frame:
    """At the centre of the elements, with their RMS radius as unit. That is their `extent`.

    Where they have no size of their own, the wanted axes and their pitches lend one.
    """
    extent = extent or Extent.around(design.elements)
    if extent.solid and extent.radius:
        frame = Frame(tuple(extent.center.tolist()), extent.radius, design.tolerance)
    else:
        screws = [m.at + m.pitch * _STAR for m in design.want or () if m.rotation]
        both = Extent.union([extent, Extent.of(np.vstack([_NOWHERE, *screws]))])
        size = both.radius if both.radius > noise_length(design) else 1.0
        frame = extent.frame(Frame(tuple(both.center.tolist()), size, design.tolerance))
    # The pitch of a lead screw is far below the tolerance of its machine, and is no rounding.
    noise = noise_length(design)
    if extent.solid:
        noise = noise_length(design, min(frame.size, USUAL_SIZE[design.units]))
    pitches = [abs(e.pitch) for e in design.elements if isinstance(e, Joint) and e.pitch]
    pitches = [pitch for pitch in pitches if pitch > noise]
    if not pitches:
        return frame
    finest = max(min(pitches) / (_PITCH_IN_TOLERANCES * frame.size), ARRAY_TOLERANCE)
    return replace(frame, tolerance=min(frame.tolerance, finest))


def typical_size(links: Iterable[tuple[tuple[str, str], Extent]], whole: Frame) -> float:
    """The median size of the bodies that have one, each taken from the links on it."""
    around: dict[str, list[Extent]] = {}
    for bodies, extent in links:
        for body in bodies:
            around.setdefault(body, []).append(extent)
    radii = [Extent.union(extents).radius for extents in around.values()]
    least = whole.tolerance * max(max(radii), NOISE_FRACTION * whole.size)
    sized = sorted(radius for radius in radii if radius > least)
    typical = sized[len(sized) // 2] if sized else 0.0
    return typical if len(sized) > 8 or typical > whole.tolerance * whole.size else whole.size


def wanted_space(design: Design, frame: Frame) -> FreedomSpace | None:
    if design.want is None:
        return None
    # As `Motion.twist`, without checking again what a Motion has checked: that would slow `check`.
    rows = np.zeros((len(design.want), 6))
    for row, motion in zip(rows, design.want, strict=True):
        if motion.rotation:
            row[:3] = np.divide(motion.rotation, math.hypot(*motion.rotation))
            row[3:] = cross(np.array(motion.at), row[:3]) + motion.pitch * row[:3]
        elif motion.translation:
            row[3:] = np.divide(motion.translation, math.hypot(*motion.translation))
    return FreedomSpace(rows, frame=frame)

"""Where elements are and how far they spread, which gives the frame that they are judged in."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.elements.constraint import Constraint, nearest_axis_points
from fact.elements.element import NOWHERE, Element
from fact.elements.flexure import Flexure
from fact.elements.joint import Joint
from fact.model.design import Design
from fact.model.motion import Motion
from fact.model.noise import noise_length
from fact.model.units import USUAL_SIZE
from spacelib import Frame, FreedomSpace, Wrench
from spacelib.screws import screw_vector
from spacelib.tolerance import ARRAY_TOLERANCE, NOISE_FRACTION
from spacelib.vectors import AXES, ORIGIN, Array, center_and_radius, cross, dot, meeting_point

_SIX_DIRECTIONS = np.vstack([AXES, -AXES])

_PITCH_IN_TOLERANCES = 50
"""The tolerance is lowered until a helical joint's pitch is this many times as large."""

_NEARLY_PARALLEL = 0.01
"""Lines within about this angle, in radians, may be parallel but for typed digits: none meet."""

_COINCIDENT = 1e-12
"""As a fraction of their distance from the origin: points this close differ by rounding alone."""

_MANY_BODIES = 8
"""The median size of more bodies than this is trusted, however small it is beside the whole."""


def layout_points(elements: Sequence[Element], near: ArrayLike | None = None) -> Array:
    """The landmarks (n, 3) of some elements.

    A constraint with no point of its own counts where its axis comes closest to the other
    landmarks, or else to `near`, or else to the other axes.
    """
    points = np.concatenate([NOWHERE, *(element.landmarks() for element in elements)])
    unplaced = [each for each in elements if isinstance(each, Constraint) and not each.at]
    if not unplaced:
        return points
    wrenches = Wrench([row for constraint in unplaced for row in constraint.wrenches])
    if len(points):
        center = points.mean(axis=0)
    elif near is not None:
        center = np.asarray(near, dtype=float)
    else:
        center = _meeting_point(wrenches)
    return np.vstack([points, nearest_axis_points(wrenches, center)])


def _meeting_point(wrenches: Wrench) -> Array:
    has_axis = np.isfinite(wrenches.pitch)
    points, axes = wrenches.point[has_axis], wrenches.axis[has_axis]
    return meeting_point(axes, cross(points, axes), rcond=_NEARLY_PARALLEL)


@dataclass(frozen=True, eq=False)
class Extent:
    """The centre and RMS radius of `count` points. The radius is 0 if they coincide."""

    center: Array
    radius: float
    count: int
    has_flexure: bool = False
    """A flexure always has a real size. The points of ideal elements may differ by rounding."""

    @classmethod
    def of(cls, points: Array, has_flexure: bool = False) -> Self:
        """The extent of points (n, 3)."""
        if not len(points):
            return cls(np.zeros(3), 0.0, 0, has_flexure)
        center, radius = center_and_radius(points)
        return cls._without_rounding(center, radius, len(points), has_flexure)

    @classmethod
    def around(cls, elements: Sequence[Element], near: ArrayLike | None = None) -> Self:
        """The extent of the `layout_points` of some elements."""
        has_flexure = any(isinstance(element, Flexure) for element in elements)
        return cls.of(layout_points(elements, near), has_flexure)

    @classmethod
    def union(cls, extents: Iterable["Extent"]) -> Self:
        """The extent of all the points of some extents."""
        parts = list(extents)
        count = sum(part.count for part in parts)
        if not count:
            return cls.of(NOWHERE)
        counts = np.array([part.count for part in parts])
        centers = np.array([part.center for part in parts])
        radii = np.array([part.radius for part in parts])
        center = counts @ centers / count
        offsets = centers - center
        radius = math.sqrt(counts @ (radii**2 + dot(offsets, offsets)) / count)
        return cls._without_rounding(center, radius, count, any(part.has_flexure for part in parts))

    @classmethod
    def _without_rounding(cls, center: Array, radius: float, count: int, has_flexure: bool) -> Self:
        if not has_flexure:
            # The shortest length that a design may hold has an RMS radius of half itself.
            rounding = max(values.SMALLEST / 4, _COINCIDENT * np.abs(center).max())
            if radius < rounding:
                radius = 0.0
        return cls(center, radius, count, has_flexure)

    def frame(self, fallback: Frame) -> Frame:
        """Its frame. What it lacks, a place or a size, comes from `fallback`."""
        origin = tuple(self.center.tolist()) if self.count else fallback.origin
        least_radius = 0.0 if self.has_flexure else fallback.tolerance * fallback.size
        size = self.radius if self.radius > least_radius else fallback.size
        if origin == fallback.origin and size == fallback.size:
            return fallback
        return Frame(origin, size, fallback.tolerance)


def design_frame(design: Design, extent: Extent | None = None) -> Frame:
    """The frame at the centre of a design's elements, with their RMS radius as its size.

    Where they have no size of their own, the wanted axes and their pitches lend one. `extent` is
    that of all the elements, for a caller that already has it.
    """
    if extent is None:
        extent = Extent.around(design.elements)
    if extent.has_flexure and extent.radius:
        frame = Frame(tuple(extent.center.tolist()), extent.radius, design.tolerance)
    else:
        frame = extent.frame(_frame_with_wants(design, extent))
    return _resolving_pitches(frame, design, extent.has_flexure)


def _frame_with_wants(design: Design, extent: Extent) -> Frame:
    """The frame of the elements and the wanted axes together. Failing all, its size is 1."""
    rotations = [motion for motion in design.want or () if motion.rotation]
    points = [motion.at + motion.pitch * _SIX_DIRECTIONS for motion in rotations]
    both = Extent.union([extent, Extent.of(np.vstack([NOWHERE, *points]))])
    size = both.radius if both.radius > noise_length(design) else 1.0
    return Frame(tuple(both.center.tolist()), size, design.tolerance)


def _resolving_pitches(frame: Frame, design: Design, has_flexure: bool) -> Frame:
    """The frame, with a tolerance that is fine enough to see the pitch of each helical joint.

    The pitch of a lead screw is far below the tolerance of its machine, and is no rounding.
    """
    joints = (element for element in design.elements if isinstance(element, Joint))
    pitches = [abs(joint.pitch) for joint in joints if joint.pitch]
    if not pitches:
        return frame
    size = min(frame.size, USUAL_SIZE[design.units]) if has_flexure else None
    noise = noise_length(design, size)
    least_pitch = min((pitch for pitch in pitches if pitch > noise), default=math.inf)
    needed = max(least_pitch / (_PITCH_IN_TOLERANCES * frame.size), ARRAY_TOLERANCE)
    return replace(frame, tolerance=min(frame.tolerance, needed))


def typical_size(links: Iterable[tuple[tuple[str, str], Extent]], whole: Frame) -> float:
    """The median size of the bodies that have one, or else the size of the `whole` design.

    Each link is two bodies and the extent of the elements between them. The size of a body is the
    radius of all its links.
    """
    by_body: dict[str, list[Extent]] = {}
    for bodies, extent in links:
        for body in bodies:
            by_body.setdefault(body, []).append(extent)
    radii = [Extent.union(extents).radius for extents in by_body.values()]
    negligible = whole.tolerance * max(*radii, NOISE_FRACTION * whole.size)
    sizes = sorted(radius for radius in radii if radius > negligible)
    if not sizes:
        return whole.size
    median = sizes[len(sizes) // 2]
    if len(sizes) > _MANY_BODIES or median > whole.tolerance * whole.size:
        return median
    return whole.size


def wanted_space(design: Design, frame: Frame) -> FreedomSpace | None:
    """The span of a design's wanted motions, judged in a frame; None if it states none."""
    if design.want is None:
        return None
    rows = np.array([_twist_vector(motion) for motion in design.want])
    return FreedomSpace(rows, frame=frame)


def _twist_vector(motion: Motion) -> Array:
    """As `motion.twist.vector`, without the time to check again what a Motion has checked."""
    direction = motion.rotation or motion.translation or ORIGIN
    axis = np.array(direction) / math.hypot(*direction)
    return screw_vector(axis, np.array(motion.at), motion.pitch if motion.rotation else math.inf)

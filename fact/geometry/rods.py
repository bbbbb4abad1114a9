"""A rod: the shape of a flexure in its own axes.

A rod starts at the origin along x, with its width along y, and bends only about y. Equal flexures
have equal rods wherever they stand, so that they can share one elastic model.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from fact.errors import DesignError
from fact.geometry.paths import NEGLIGIBLE_LENGTH, Path
from fact.geometry.sections import Flare, Section, Size, as_table, sizes_between
from fact.geometry.segments import Segment, axes_at
from spacelib.vectors import Array

_SHARED_DIGITS = 5
"""Flexures whose sizes agree to this many digits are copies with rounded coordinates."""


@dataclass(frozen=True)
class Rod:
    """Segments that follow one another, from the first body to the second."""

    segments: tuple[Segment, ...]
    round: bool = False
    """Whether the section is a circle. Otherwise it is a rectangle."""

    def __post_init__(self) -> None:
        # No solid of ours has such faces, and no model of ours would be right for them.
        if not self.is_straight and self.round:
            raise DesignError("a round flexure must be straight.")
        if not self.is_straight and self.varies(0):
            raise DesignError("a flexure that is folded or curved must have one width.")

    @cached_property
    def length(self) -> float:
        """Along the centre line."""
        return sum(segment.length for segment in self.segments)

    @cached_property
    def is_straight(self) -> bool:
        """Whether its centre line has no corner and no arc."""
        return not any(segment.corner or segment.bend for segment in self.segments)

    @property
    def is_crossed(self) -> bool:
        """Whether it is wider than thick at one place and thicker than wide at another."""
        excess = [y - z for s in self.segments for y, z in (s.half_start, s.half_end)]
        return min(excess) < 0 < max(excess)

    def varies(self, axis: int) -> bool:
        """Whether the width (axis 0) or the thickness (axis 1) changes, by a flare or otherwise."""
        ends = {half[axis] for s in self.segments for half in (s.half_start, s.half_end)}
        return len(ends) > 1 or self.is_flared(axis)

    def is_flared(self, axis: int) -> bool:
        """Whether a flare adds to the width (axis 0) or to the thickness (axis 1)."""
        return any(f.radius and f.sides[axis] for s in self.segments for f in s.flares)

    @cached_property
    def section(self) -> Section:
        """The section with the least area."""
        halves = [half for s in self.segments for half in (s.half_start, s.half_end)]
        half_width, half_thickness = min(halves, key=math.prod)
        return Section(2 * half_width, 2 * half_thickness, self.round)

    @property
    def thickness(self) -> float:
        """The smallest size of any section, whether that is along y or along z."""
        return min(segment.thickness for segment in self.segments)

    @property
    def flares(self) -> tuple[Flare, Flare]:
        """Those at its two roots."""
        return self.segments[0].flares[0], self.segments[-1].flares[1]

    @cached_property
    def headings(self) -> Array:
        """(segments, 2): the angle from x towards z, at the start and the end of each segment."""
        changes = [(segment.corner, segment.bend) for segment in self.segments]
        return np.cumsum(changes).reshape(-1, 2)

    @cached_property
    def joints(self) -> Array:
        """(segments + 1, 3): where each segment starts, and where the last one ends."""
        steps = [
            segment.offsets_at(np.array(segment.length), heading)
            for segment, heading in zip(self.segments, self.headings[:, 0], strict=True)
        ]
        return np.cumsum([np.zeros(3), *steps], axis=0)

    @property
    def end(self) -> Array:
        """The centre of its last face."""
        return np.asarray(self.joints[-1])

    @cached_property
    def mitres(self) -> Array:
        """(segments, 2): how far the end faces of each segment lean along it, for a unit of z.

        At a sharp corner the two segments meet in the plane that halves the angle.
        """
        leans = [math.tan(segment.corner / 2) for segment in self.segments]
        return np.column_stack([leans, np.negative([*leans[1:], 0.0])])

    def center_line(self, index: int, distances: Array) -> tuple[Array, Array]:
        """Points (..., 3) at distances along one segment, and the axes (..., 3, 3) there."""
        segment, heading = self.segments[index], float(self.headings[index, 0])
        points = self.joints[index] + segment.offsets_at(distances, heading)
        return points, axes_at(heading + segment.bend * distances / segment.length)

    def inside_out_segment(self) -> int | None:
        """The first segment whose inner face has no length left, at a tight arc or corner."""
        for index, segment in enumerate(self.segments):
            ends = segment.half_at([0, segment.length])[:, 1]
            lost_to_corners = abs(np.diff(self.mitres[index] * ends)[0])
            lost_to_arc = abs(segment.bend) * ends.max()
            if lost_to_corners + lost_to_arc >= segment.length:
                return index
        return None

    def scaled(self, factor: float) -> "Rod":
        """The same shape with every length multiplied by `factor`."""
        segments = [_with_lengths(s, [factor * x for x in _lengths(s)]) for s in self.segments]
        return Rod(tuple(segments), self.round)

    def rounded(self) -> "Rod":
        """With its numbers rounded, so that copies of a flexure have equal rods."""
        segments = [
            replace(
                _with_lengths(segment, [_rounded(x) for x in _lengths(segment)]),
                corner=_rounded(segment.corner),
                bend=_rounded(segment.bend),
            )
            for segment in self.segments
        ]
        return Rod(tuple(segments), self.round)


@lru_cache(maxsize=1024)
def rod_along(
    path: Path,
    width: Size,
    thickness: Size,
    flares: tuple[Flare, Flare] = (Flare(), Flare()),
    *,
    round: bool = False,
) -> Rod:
    """The rod that follows a path with these sizes, and has these flares at its two roots.

    A `round` rod has its diameter as both its width and its thickness. The path is cut into
    segments at each row of the sizes' tables.
    """
    total = sum(piece.length for piece in path)
    rows = sorted({row[0] * total for size in (width, thickness) for row in as_table(size)})
    segments, start = [], 0.0
    for piece in path:
        for near, far in pairwise(_cuts(piece.length, [row - start for row in rows], total)):
            fractions = (start + near) / total, (start + far) / total
            widths, thicknesses = (sizes_between(size, *fractions) for size in (width, thickness))
            segment = Segment(
                length=far - near,
                half_start=(widths[0] / 2, thicknesses[0] / 2),
                half_end=(widths[1] / 2, thicknesses[1] / 2),
                flares=(flares[0].beyond(start + near), flares[1].beyond(total - (start + far))),
                corner=piece.corner if near == 0 else 0.0,
                bend=piece.bend * (far - near) / piece.length,
            )
            segments.append(segment)
        start += piece.length
    return Rod(tuple(segments), round)


def _cuts(length: float, rows: list[float], total: float) -> list[float]:
    """Both ends of a piece, and the rows between them that leave no negligible segment."""
    shortest, cuts = NEGLIGIBLE_LENGTH * total, [0.0]
    for row in rows:
        if cuts[-1] + shortest < row < length - shortest:
            cuts.append(row)
    return [*cuts, length]


def _lengths(segment: Segment) -> list[float]:
    first, last = segment.flares
    return [segment.length, *segment.half_start, *segment.half_end, *first[:2], *last[:2]]


def _with_lengths(segment: Segment, lengths: list[float]) -> Segment:
    """The inverse of `_lengths`."""
    length, start_y, start_z, end_y, end_z, first_radius, first_run, last_radius, last_run = lengths
    first, last = segment.flares
    return replace(
        segment,
        length=length,
        half_start=(start_y, start_z),
        half_end=(end_y, end_z),
        flares=(
            Flare(first_radius, first_run, first.sides),
            Flare(last_radius, last_run, last.sides),
        ),
    )


def _rounded(value: float) -> float:
    return float(f"{value:.{_SHARED_DIGITS}g}")

"""Joining the separate parts of a body: by straight bars, or by struts that go round obstacles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from fact.parts.growth.free_space import FreeSpace
from fact.parts.growth.piece import INHERITED_GAP, ROUNDING, Piece
from fact.parts.growth.routing import route
from fact.parts.site import Site
from fact.solids.convex import CUBE, grown
from fact.solids.meshing import bounds, hull, lumps, vertices
from spacelib.vectors import norm


class _StrutSize(NamedTuple):
    half: float
    """Half its thickness, in walls."""
    gap_fraction: float


_STRUT_SIZES = (
    _StrutSize(0.5, 1.0),
    _StrutSize(0.3, 0.7),
    _StrutSize(0.15, 0.3),
    _StrutSize(0.06, 0.1),
)
"""In the order in which they are tried."""

_BARS_PER_GROUP = 4
"""How many straight bars are tried for each group, before a way round is looked for."""

_LEAST_BAR_VOLUME = 0.6
_LEAST_BRACE_VOLUME = 0.8
"""The fraction of a bar for which there must be room. A brace is optional, so it needs more."""

_LONGEST_DETOUR = 1.6
"""The length of a brace that goes round obstacles, over the straight distance, at most."""

_LARGEST_FOOTHOLD = 3
"""In walls: half the side of a foothold, at most, before it is widened for a long bar."""

_FOOTHOLD_INSET = 0.1
"""A foothold is shrunk by this fraction, so that it lies below the surface of its shape."""

_PLAIN_FOOTHOLD = 0.3
"""The fraction of a foothold's volume that eight of its corners must span, to stand for it."""


@dataclass(eq=False)
class Group:
    """Material that is already joined together."""

    small: list[Piece] = field(default_factory=list)
    """Pieces to which a bar is joined whole."""
    large: list[Manifold] = field(default_factory=list)
    """Shapes to which a bar is joined at a foothold."""

    def attachments(self, site: Site, near: Sequence[Piece]) -> list[Piece]:
        """The pieces on which a bar may end, if it comes from one of those that are `near`."""
        footholds = [_foothold(site, shape, piece) for shape in self.large for piece in near]
        return [*self.small, *footholds]

    def representative(self) -> Piece:
        """One piece that shows roughly where the group is."""
        return self.small[0] if self.small else Piece(self.large[0].hull())


class _Span(NamedTuple):
    """Two pieces between which a link would join a group to the rest."""

    group: Group
    start: Piece
    end: Piece


def join(space: FreeSpace, groups: list[Group]) -> list[Piece]:
    """The pieces that join every group to the first, the nearest group first."""
    joined, *waiting = groups
    links = []
    while waiting:
        group, new = _next_link(space, joined, waiting)
        waiting.remove(group)
        joined = Group([*joined.small, *group.small, *new], [*joined.large, *group.large])
        links += new
    return links


def _next_link(space: FreeSpace, joined: Group, waiting: list[Group]) -> tuple[Group, list[Piece]]:
    """One of the waiting groups, and the pieces that join it.

    If there is no way at all, a thin bar goes through the obstacles. It is reported as a clash.
    """
    site = space.site
    spans = []
    for group in waiting:
        target = joined.attachments(site, [group.representative()])[0]
        for start in group.attachments(site, [target]):
            spans += [_Span(group, start, end) for end in joined.attachments(site, [start])]
    spans.sort(key=lambda span: span.start.distance(span.end))
    for span in spans[: _BARS_PER_GROUP * len(waiting)]:
        if straight := bar(space, span.start, span.end):
            return span.group, [straight]
    group, start, nearest = spans[0]
    ends = [span.end for span in spans if span.start is start]
    if struts := _struts(space, start, ends):
        return group, struts
    anchors = np.vstack([start.anchor(site), nearest.anchor(site)])
    return group, [Piece.of(site.through_slab(anchors), gap_fraction=0.0)]


def bar(
    space: FreeSpace, first: Piece, last: Piece, least_volume: float = _LEAST_BAR_VOLUME
) -> Piece | None:
    """The hull of two pieces; None unless there is room for the fraction `least_volume` of it."""
    return space.fit(
        np.vstack([first.points, last.points]),
        np.vstack([first.anchor(space.site), last.anchor(space.site)]),
        least_gap=INHERITED_GAP * min(first.gap_fraction, last.gap_fraction),
        least_volume=least_volume,
    )


def neighbours(pads: list[Piece]) -> Iterator[tuple[int, int]]:
    """The indices of each two pads with no third in the ball between them: the Gabriel graph."""
    centers = np.array([pad.center for pad in pads])
    for a, b in combinations(range(len(pads)), 2):
        if ((centers - centers[a]) * (centers - centers[b])).sum(axis=1).min() > -ROUNDING:
            yield a, b


def braces(space: FreeSpace, pads: list[Piece]) -> list[Piece]:
    """Bars between neighbouring pads. In a profile they may make a detour, to close its loops."""
    found = []
    for a, b in neighbours(pads):
        first, last = pads[a], pads[b]
        if brace := bar(space, first, last, _LEAST_BRACE_VOLUME):
            found.append(brace)
        elif space.site.slab:
            longest = _LONGEST_DETOUR * first.distance(last)
            found += _struts(space, first, [last], _STRUT_SIZES[:1], longest)
    return found


def _foothold(site: Site, shape: Manifold, near: Piece) -> Piece:
    """A convex part of a shape that faces a piece, and is about as large as that piece."""
    search_length = float(norm(bounds(shape) - near.center).sum()) + 1
    distance = near.shape.min_gap(shape, search_length)
    within_reach = lumps(shape ^ hull(grown(near.points, (distance + site.wall / 8) * site.ball)))
    facing = vertices(within_reach[0]) @ site.axes.T
    middle = np.clip(near.center @ site.axes.T, facing.min(axis=0), facing.max(axis=0))
    half = np.ptp(near.points @ site.axes.T, axis=0) / 2
    half = np.minimum(half, _LARGEST_FOOTHOLD * site.wall) + distance / 6
    within_box = lumps(shape ^ hull((middle + CUBE * half) @ site.axes))
    found = (within_box or within_reach)[0]
    corners = vertices(found)
    # Eight corners make a plain foot, even on a round or freeform shape.
    eight = corners[(corners @ site.axes.T / half @ CUBE.T).argmax(axis=0)]
    if hull(eight).volume() > _PLAIN_FOOTHOLD * found.volume():
        corners = eight
    shrunk = (1 - _FOOTHOLD_INSET) * corners + _FOOTHOLD_INSET * corners.mean(axis=0)
    return Piece.of(site.through_slab(shrunk))


def _struts(
    space: FreeSpace,
    start: Piece,
    ends: list[Piece],
    sizes: Sequence[_StrutSize] = _STRUT_SIZES,
    longest: float = np.inf,
) -> list[Piece]:
    """A chain of struts from a piece to any of the ends, in the first size that fits; or none."""
    site = space.site
    targets = np.array([end.center for end in ends])
    for half, gap_fraction in sizes:
        found = route(space, start.center, targets, half * site.wall, gap_fraction * site.gap)
        if found is None:
            continue
        path, reached = found
        if norm(np.diff(path, axis=0)).sum() > longest:
            continue
        cube = half * site.wall * CUBE @ site.axes
        elbows = [Piece.of(site.through_slab(point + cube)) for point in path[1:-1]]
        struts = [_strut(space, *pair, half) for pair in pairwise([start, *elbows, ends[reached]])]
        if all(struts):
            return [strut for strut in struts if strut]
    return []


def _strut(space: FreeSpace, first: Piece, last: Piece, half: float) -> Piece | None:
    """The hull of two pieces, fitted round a core that is at most `2 * half` walls thick."""
    anchors = [piece.anchor(space.site) - piece.center for piece in (first, last)]
    anchor = min(anchors, key=np.linalg.norm) * min(1, 4 * half)
    core = np.vstack([first.center + anchor, last.center + anchor])
    return space.fit(np.vstack([first.points, last.points]), core)

"""Joining the separate parts of a body: by straight bars, or by struts that go round."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise

import numpy as np
from manifold3d import Manifold

from fact.parts.growth.piece import Piece
from fact.parts.growth.room import Room
from fact.parts.growth.routing import route
from fact.parts.site import Site
from fact.solids.convex import CUBE, grown
from fact.solids.meshing import bounds, hull, lumps, vertices
from spacelib.vectors import norm

_TRIES = 4
_SIZES = ((0.5, 1.0), (0.3, 0.7), (0.15, 0.3), (0.06, 0.1))
"""Of struts, from the best: half the thickness in walls, and the part of the gap that they keep."""


@dataclass(eq=False)
class Group:
    """Material that is already in one piece."""

    small: list[Piece] = field(default_factory=list)
    """Joined as they are."""
    large: list[Manifold] = field(default_factory=list)
    """Joined at a foothold."""

    def holds(self, site: Site, near: list[Piece]) -> list[Piece]:
        return [*self.small, *(_foothold(site, shape, n) for shape in self.large for n in near)]

    def sample(self) -> list[Piece]:
        return self.small or [Piece(self.large[0].hull())]


def join(room: Room, groups: list[Group]) -> list[Piece]:
    """The pieces that join every group to the first. Where there is no way, one goes regardless."""
    site, (main, *waiting), links = room.site, groups, []
    while waiting:
        pairs = []
        for group in waiting:
            for start in group.holds(site, main.holds(site, group.sample())[:1]):
                pairs += [(group, start, end) for end in main.holds(site, [start])]
        pairs.sort(key=lambda pair: pair[1].distance(pair[2]))
        group, start, nearest = pairs[0]
        for each, first, last in pairs[: _TRIES * len(waiting)]:
            if direct := bar(room, first, last):
                group, new = each, [direct]
                break
        else:
            ends = [last for each, first, last in pairs if first is start]
            new = _struts(room, start, ends) or [_regardless(site, start, nearest)]
        waiting.remove(group)
        main = Group([*main.small, *group.small, *new], [*main.large, *group.large])
        links += new
    return links


def bar(room: Room, first: Piece, last: Piece, kept: float = 0.6) -> Piece | None:
    """The hull of two pieces, if there is room for most of it."""
    spine = np.vstack([first.anchor(room.site), last.anchor(room.site)])
    clear = 0.9 * min(first.clear, last.clear)
    return room.fit(np.vstack([first.points, last.points]), spine, clear, kept)


def neighbours(pads: list[Piece]) -> Iterator[tuple[int, int]]:
    """Each two with no third in the ball that they span: the edges of the Gabriel graph."""
    centers = np.array([pad.center for pad in pads])
    for a, b in combinations(range(len(pads)), 2):
        if ((centers - centers[a]) * (centers - centers[b])).sum(axis=1).min() > -1e-9:
            yield a, b


def braces(room: Room, pads: list[Piece]) -> list[Piece]:
    """Bars between neighbours. In a profile they may make a detour, so that its loops close."""
    found = []
    for first, last in ((pads[a], pads[b]) for a, b in neighbours(pads)):
        if brace := bar(room, first, last, 0.8):
            found.append(brace)
        elif room.site.slab:
            found += _struts(room, first, [last], _SIZES[:1], 1.6 * first.distance(last)) or []
    return found


def _foothold(site: Site, shape: Manifold, near: Piece) -> Piece:
    """The part of a shape that faces a piece, drawn in a little from the surface."""
    distance = near.shape.min_gap(shape, float(norm(bounds(shape) - near.center).sum()) + 1)
    reach = hull(grown(near.points, (distance + site.wall / 8) * site.ball))
    facing = vertices(lumps(shape ^ reach)[0]) @ site.axes.T
    middle = np.clip(near.center @ site.axes.T, facing.min(axis=0), facing.max(axis=0))
    half = np.minimum(np.ptp(near.points @ site.axes.T, axis=0) / 2, 3 * site.wall) + distance / 6
    found = lumps(shape ^ hull((middle + CUBE * half) @ site.axes)) or lumps(shape ^ reach)
    corners = vertices(found[0])
    # Eight corners make a plain foot, even on a round or freeform shape.
    eight = corners[(corners @ site.axes.T / half @ CUBE.T).argmax(axis=0)]
    corners = eight if hull(eight).volume() > 0.3 * found[0].volume() else corners
    return Piece.of(site.flat(0.9 * corners + 0.1 * corners.mean(axis=0)))


def _struts(
    room: Room,
    start: Piece,
    ends: list[Piece],
    sizes: Sequence[tuple[float, float]] = _SIZES,
    longest: float = np.inf,
) -> list[Piece] | None:
    """As thick as will go, and with the whole gap unless they are thin already."""
    site = room.site
    targets = np.array([end.center for end in ends])
    for half, clear in sizes:
        cube = half * site.wall * CUBE @ site.axes
        found = route(room, start.center, targets, half * site.wall, clear * site.gap)
        if found is None:
            continue
        path, reached = found
        if norm(np.diff(path, axis=0)).sum() > longest:
            continue
        knees = [Piece.of(site.flat(point + cube)) for point in path[1:-1]]
        struts = []
        for first, last in pairwise([start, *knees, ends[reached]]):
            anchors = [piece.anchor(site) - piece.center for piece in (first, last)]
            anchor = min(anchors, key=np.linalg.norm) * min(1, 4 * half)
            full = np.vstack([first.points, last.points])
            struts.append(room.fit(full, np.vstack([first.center + anchor, last.center + anchor])))
        if all(struts):
            return [strut for strut in struts if strut]
    return None


def _regardless(site: Site, first: Piece, last: Piece) -> Piece:
    return Piece.of(site.flat(np.vstack([first.anchor(site), last.anchor(site)])), clear=0.0)

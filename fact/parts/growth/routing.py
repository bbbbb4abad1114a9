"""The shortest way round the obstacles, for a strut of a given size."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from fact.parts.growth.room import Room
from fact.solids.convex import CUBE
from spacelib.vectors import Array, norm, unit

_COMPASS = unit(np.array([way for way in product((-1.0, 0.0, 1.0), repeat=3) if any(way)]))
_OWN_FACES = 14
_NEAREST = 30
_MOST_STEPS = 250
_SLANT = 1.25
"""What a strut that is not along an axis costs, for its length."""


def route(
    room: Room, start: Array, targets: Array, half: float, gap: float
) -> tuple[Array, int] | None:
    """Points (n, 3) from the start to one of the targets, and which; found by A* search.

    A cube of this half size can slide along them and keep the gap, except near the two ends.
    """
    site = room.site
    goal = targets[norm(targets - start).argmin()]
    near = sorted(room.obstacles(), key=lambda each: norm(each.center - (start + goal) / 2))
    obstacles = [each.points for each in near]
    # Its largest faces and a fixed set all round bound each obstacle closely.
    normals = np.array(
        [np.vstack([np.resize(o.normals, (_OWN_FACES, 3)), _COMPASS @ site.axes]) for o in near]
    )
    bare = np.array([(p @ n.T).max(axis=0) for p, n in zip(obstacles, normals, strict=True)])
    margins = gap + half * np.abs(normals @ site.axes.T).sum(axis=-1)

    ends = np.vstack([start, targets])
    free = _waypoints(room, ends, obstacles[:_NEAREST], 1.02 * (half + gap))
    free = free[((normals @ free.T - (bare + margins)[..., None]).max(axis=1) > 0).all(axis=0)]
    nodes = np.vstack([ends, free])
    heights = np.moveaxis(normals @ nodes.T, -1, 0) - bare
    # An end that is itself too near an obstacle may still be left, though not towards it.
    shares = np.clip(0.95 * (heights / margins).max(axis=-1), 0, 1)
    shares[len(ends) :] = 1

    # One bit a plane. Two nodes outside the same plane of an obstacle cannot have it between them.
    outside = (heights > margins) @ (1 << np.arange(margins.shape[1]))

    remaining = _SLANT * norm(nodes[:, None] - targets).min(axis=1)
    cost, previous = np.full(len(nodes), np.inf), np.zeros(len(nodes), dtype=int)
    cost[0], waiting = 0.0, np.ones(len(nodes), dtype=bool)
    for _ in range(_MOST_STEPS):
        here = int(np.where(waiting, cost + remaining, np.inf).argmin())
        if not waiting[here] or np.isinf(cost[here]):
            break
        if 0 < here < len(ends):
            path = [here]
            while path[-1]:
                path.append(int(previous[path[-1]]))
            return nodes[path[::-1]], here - 1
        waiting[here] = False
        steps = (nodes - nodes[here]) @ site.axes.T
        square = np.abs(steps).max(axis=1) > (1 - 1e-9) * norm(steps)
        through = cost[here] + site.wall + norm(steps) * np.where(square, 1, _SLANT)
        (better,) = (waiting & (through < cost)).nonzero()
        rows, which = ((outside[here] & outside[better]) == 0).nonzero()
        there = better[rows]
        needed = np.minimum(shares[here, which], shares[there, which])[:, None] * margins[which]
        blocked = _enters(heights[here, which] - needed, heights[there, which] - needed)
        better = np.setdiff1d(better, there[blocked])
        cost[better], previous[better] = through[better], here
    return None


def _waypoints(room: Room, ends: Array, obstacles: list[Array], margin: float) -> Array:
    """Off the corners of each obstacle and of them all, round the ends, and in line with those."""
    site = room.site
    spans = [points @ site.axes.T for points in [*obstacles, np.vstack([*obstacles, ends])]]
    boxes = np.array([(each.min(axis=0) - margin, each.max(axis=0) + margin) for each in spans])
    corners = np.where(CUBE < 0, boxes[:, None, 0], boxes[:, None, 1]).reshape(-1, 3)
    local = ends[:5] @ site.axes.T
    around = [end + reach * site.wall * _COMPASS for end in local[:2] for reach in (0.6, 1.5, 3)]
    levels = np.vstack([local[:2], boxes[-1], boxes[-1].mean(axis=0)])
    if site.slab:
        levels = np.vstack([levels, boxes[:10].reshape(-1, 3)])
        levels[:, 1] = local[0, 1]
    grid = list(product(*(np.unique(column) for column in levels.T)))
    points = np.vstack([corners, *around, grid])
    if site.slab:
        points[:, 1] = local[0, 1]
    return np.asarray(points[np.unique(points.round(6), axis=0, return_index=True)[1]] @ site.axes)


def _enters(first: Array, last: Array) -> NDArray[np.bool_]:
    """Which segments enter an obstacle, from their ends' heights over its planes (n, planes)."""
    crossing = first / np.where(first == last, 1.0, first - last)
    enter = np.where(first > 0, np.where(last > 0, 2.0, crossing), 0.0).max(axis=-1)
    leave = np.where((last > 0) & (first <= 0), crossing, 1.0).min(axis=-1)
    return np.asarray(enter < leave)

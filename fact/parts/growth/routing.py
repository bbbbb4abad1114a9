"""The shortest way round the obstacles, for a strut of a given size."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from fact.parts.growth.free_space import FreeSpace
from fact.parts.site import Site
from fact.solids.convex import CUBE
from spacelib.vectors import Array, norm, unit

_COMPASS = unit(np.array([step for step in product((-1.0, 0.0, 1.0), repeat=3) if any(step)]))
"""The 26 directions from the centre of a cube to its faces, edges and corners."""

_OWN_FACES = 14
"""How many of its own faces bound an obstacle, beside the planes across `_COMPASS`."""

_OBSTACLES_WITH_WAYPOINTS = 30
_OBSTACLES_WITH_GRID_LINES = 10
_MOST_STEPS = 250
"""These three limit the time of one search. The nearest obstacles are the ones that count."""

_SLANT_COST = 1.25
"""The cost of a strut that is not along an axis, over its length."""

_WAYPOINT_MARGIN = 1.02
"""Waypoints stand off an obstacle by this factor more than is needed, to be clear of rounding."""

_END_MARGIN = 0.95
"""A strut that leaves a cramped end must keep this fraction of the end's own clearance."""

_DISTANCES_ROUND_ENDS = (0.6, 1.5, 3)
"""In walls: the radii of the shells of waypoints round the start and the first target."""


def route(
    space: FreeSpace, start: Array, targets: Array, half: float, gap: float
) -> tuple[Array, int] | None:
    """A path (n, 3) from `start` to one of the `targets` (m, 3), and the index of that target.

    A cube with sides of `2 * half` can slide along it and keep the `gap`, except near the two
    ends. It is found by A* search, and is None if the search finds no way.
    """
    site = space.site
    graph = _Graph(space, start, targets, half, gap)
    nodes = graph.nodes  # the start, then the targets, then the waypoints
    estimates = _SLANT_COST * norm(nodes[:, None] - targets).min(axis=1)
    costs = np.full(len(nodes), np.inf)
    costs[0] = 0.0
    previous = np.zeros(len(nodes), dtype=int)
    is_open = np.ones(len(nodes), dtype=bool)
    for _ in range(_MOST_STEPS):
        here = int(np.where(is_open, costs + estimates, np.inf).argmin())
        if not is_open[here] or np.isinf(costs[here]):
            break
        if 1 <= here <= len(targets):
            path = [here]
            while path[-1] != 0:
                path.append(int(previous[path[-1]]))
            return nodes[path[::-1]], here - 1
        is_open[here] = False
        steps = (nodes - nodes[here]) @ site.axes.T
        is_along_axis = np.abs(steps).max(axis=1) > (1 - 1e-9) * norm(steps)
        # Each further strut costs a wall of length, so that the path has few corners.
        via_here = costs[here] + site.wall + norm(steps) * np.where(is_along_axis, 1, _SLANT_COST)
        improved = graph.reachable(here, np.flatnonzero(is_open & (via_here < costs)))
        costs[improved] = via_here[improved]
        previous[improved] = here
    return None


class _Graph:
    """The nodes of the search, and their heights over the planes that bound each obstacle."""

    def __init__(
        self, space: FreeSpace, start: Array, targets: Array, half: float, gap: float
    ) -> None:
        site = space.site
        midway = (start + targets[norm(targets - start).argmin()]) / 2
        obstacles = sorted(space.obstacles(), key=lambda each: norm(each.center - midway))
        corners = [each.points for each in obstacles]
        compass = _COMPASS @ site.axes
        normals = np.array(
            [np.vstack([np.resize(each.normals, (_OWN_FACES, 3)), compass]) for each in obstacles]
        )
        # These two are (obstacles, planes): where each plane is, and how far to stay from it.
        planes = np.array([(p @ n.T).max(axis=0) for p, n in zip(corners, normals, strict=True)])
        self._margins = gap + half * np.abs(normals @ site.axes.T).sum(axis=-1)

        ends = np.vstack([start, targets])
        nearest = corners[:_OBSTACLES_WITH_WAYPOINTS]
        waypoints = _waypoints(site, ends, nearest, _WAYPOINT_MARGIN * (half + gap))
        clearances = (normals @ waypoints.T - (planes + self._margins)[..., None]).max(axis=1)
        self.nodes = np.vstack([ends, waypoints[(clearances > 0).all(axis=0)]])

        # (nodes, obstacles, planes)
        self._heights = np.moveaxis(normals @ self.nodes.T, -1, 0) - planes
        # (nodes, obstacles): the fraction of the margin that a strut from the node must keep.
        # An end that is itself too near an obstacle may still be left, though not towards it.
        self._fractions = np.clip(_END_MARGIN * (self._heights / self._margins).max(axis=-1), 0, 1)
        self._fractions[len(ends) :] = 1
        # (nodes, obstacles): one bit for each plane that the node is outside of.
        self._outside = (self._heights > self._margins) @ (1 << np.arange(planes.shape[1]))

    def reachable(self, here: int, others: NDArray[np.intp]) -> NDArray[np.intp]:
        """Those of the other nodes to which a straight strut from this one has room."""
        # Two nodes outside the same plane of an obstacle cannot have that obstacle between them.
        rows, obstacles = ((self._outside[here] & self._outside[others]) == 0).nonzero()
        there = others[rows]
        fractions = np.minimum(self._fractions[here, obstacles], self._fractions[there, obstacles])
        needed = fractions[:, None] * self._margins[obstacles]
        heights = self._heights
        is_blocked = _enters(heights[here, obstacles] - needed, heights[there, obstacles] - needed)
        return np.setdiff1d(others, there[is_blocked])


def _waypoints(site: Site, ends: Array, obstacles: list[Array], margin: float) -> Array:
    """Points (n, 3) at which a path may change direction.

    They lie off the corners of the box of each obstacle and of the box of them all, round the start
    and the first target, and on a grid in line with those.
    """
    local = [points @ site.axes.T for points in [*obstacles, np.vstack([*obstacles, ends])]]
    boxes = np.array([(each.min(axis=0) - margin, each.max(axis=0) + margin) for each in local])
    corners = np.where(CUBE < 0, boxes[:, None, 0], boxes[:, None, 1]).reshape(-1, 3)
    start, target = (ends @ site.axes.T)[:2]
    shells = [
        end + distance * site.wall * _COMPASS
        for end in (start, target)
        for distance in _DISTANCES_ROUND_ENDS
    ]
    overall = boxes[-1]
    on_grid = np.vstack([start, target, overall, overall.mean(axis=0)])
    if site.slab:  # the search is in one plane, so the grid can be finer
        on_grid = np.vstack([on_grid, boxes[:_OBSTACLES_WITH_GRID_LINES].reshape(-1, 3)])
        on_grid[:, 1] = start[1]
    grid = list(product(*(np.unique(coordinates) for coordinates in on_grid.T)))
    points = np.vstack([corners, *shells, grid])
    if site.slab:
        points[:, 1] = start[1]
    _, distinct = np.unique(points.round(6), axis=0, return_index=True)
    return np.asarray(points[distinct] @ site.axes)


def _enters(first: Array, last: Array) -> NDArray[np.bool_]:
    """Which segments enter an obstacle, from their ends' heights over its planes (n, planes)."""
    # As fractions of the segment: where it crosses each plane, is inside all, and leaves again.
    crossing = first / np.where(first == last, 1.0, first - last)
    inside_from = np.where(last > 0, np.inf, crossing)
    enter = np.where(first > 0, inside_from, 0.0).max(axis=-1)
    leave = np.where((last > 0) & (first <= 0), crossing, 1.0).min(axis=-1)
    return np.asarray(enter < leave)

"""The lines of a constraint space that a designer would think of, in a setting's coordinates."""

from itertools import product

import numpy as np

from spacelib.vectors import AXES, Array, cross, dot, forward, norm, unit

_ZERO = 1e-7

_TURNS = np.radians(np.arange(0, 360, 30))
_RING = np.column_stack([np.cos(_TURNS), np.sin(_TURNS), 0 * _TURNS])
_GRID = np.array([(x, y, 0) for x, y in product((-1, -0.5, 0, 0.5, 1), repeat=2)])
_POINTS = np.vstack([_GRID, _RING, 1.5 * _RING, _GRID[::2] - [0, 0, 1]])
_WAYS = np.vstack(
    [
        AXES[2],
        *(
            np.sin(lean) * _RING + np.cos(lean) * AXES[2]
            for lean in np.radians([20, 30, 45, 55, 90])
        ),
    ]
)
_SWINGS = np.radians([0, 20, -20, 30, -30, 45, -45, 90])


def velocities(twists: Array, points: Array) -> Array:
    """(points, twists, 3). A line is a constraint if it is square to all those at a point of it."""
    return np.asarray(twists[:, 3:] + cross(twists[None, :, :3], points[:, None]))


def likely_lines(twists: Array, more: Array) -> tuple[Array, Array]:
    """Points (n, 3) and directions: through round points, along round directions, and `more`."""
    found = [_through(twists), _along(twists), (more[:, 0], unit(more[:, 1] - more[:, 0]))]
    points, ways = (np.vstack(parts) for parts in zip(*found, strict=True))
    true = np.abs(dot(velocities(twists, points), ways[:, None])).max(axis=1, initial=0) < 1e-5
    ways = forward(ways[true])
    points = points[true] - dot(points[true], ways)[:, None] * ways
    kept = np.sort(
        np.unique(np.hstack([points, ways]).round(4) + 0.0, axis=0, return_index=True)[1]
    )
    return points[kept], ways[kept]


def _through(twists: Array) -> tuple[Array, Array]:
    moving = np.pad(velocities(twists, _POINTS), ((0, 0), (0, 3), (0, 0)))
    _, values, directions = np.linalg.svd(moving)
    ranks = (values > _ZERO).sum(axis=1)
    points, ways = [_POINTS[ranks == 2]], [directions[ranks == 2, 2]]
    # Where a whole fan of lines passes, they are taken at round angles from its steepest.
    normals = directions[ranks == 1, 0]
    level = cross(AXES[2:], normals)
    level = unit(np.where(norm(level)[:, None] > _ZERO, level, AXES[0]))
    for swing in (*_SWINGS, *np.radians([60, -60])):
        points.append(_POINTS[ranks == 1])
        ways.append(np.cos(swing) * cross(normals, level) + np.sin(swing) * level)
    points.append(np.repeat(_POINTS[ranks == 0], len(_WAYS), axis=0))
    ways.append(np.tile(_WAYS, ((ranks == 0).sum(), 1)))
    return np.vstack(points), np.vstack(ways)


def _along(twists: Array) -> tuple[Array, Array]:
    """For each direction, the lines nearest to the points of the ring. Not all are constraints."""
    levers = cross(_WAYS[:, None], twists[None, :, :3])
    misses = _RING @ levers.swapaxes(1, 2) + (_WAYS @ twists[:, 3:].T)[:, None]
    left, values, right = np.linalg.svd(levers, full_matrices=False)
    inverse = left / np.where(values > _ZERO, values, np.inf)[:, None] @ right
    return (_RING - misses @ inverse).reshape(-1, 3), np.repeat(_WAYS, len(_RING), axis=0)

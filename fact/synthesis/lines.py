"""The lines of a constraint space that a designer would think of, in a module's frame."""

from itertools import product

import numpy as np

from spacelib.vectors import AXES, Array, cross, dot, forward, norm, unit

LARGEST_STRETCH = 1e-5
"""A line is a constraint if no unit twist of the space moves it along itself faster than this."""

_ZERO = 1e-7
"""A singular value, or the length of a cross product of unit vectors, that is only rounding."""

_AZIMUTHS = np.radians(np.arange(0, 360, 30))
_RING = np.column_stack([np.cos(_AZIMUTHS), np.sin(_AZIMUTHS), np.zeros(len(_AZIMUTHS))])
_GRID = np.array([(x, y, 0) for x, y in product((-1, -0.5, 0, 0.5, 1), repeat=2)])

_ROUND_POINTS = np.vstack([_GRID, _RING, 1.5 * _RING, _GRID[::2] - [0, 0, 1]])
"""A grid and two rings on the module's face, and a coarser grid one radius below it."""

_TILTS = np.radians([20, 30, 45, 55, 90])
_ROUND_DIRECTIONS = np.vstack(
    [AXES[2], *(np.sin(tilt) * _RING + np.cos(tilt) * AXES[2] for tilt in _TILTS)]
)

_FAN_ANGLES = np.radians([0, 20, -20, 30, -30, 45, -45, 90, 60, -60])
"""From the steepest line of a flat fan of constraint lines."""


def velocities(twists: Array, points: Array) -> Array:
    """The velocities (n, m, 3) that twists (m, 6) give to points (n, 3).

    A line is a constraint if it is perpendicular to all the velocities at one of its points.
    """
    return np.asarray(twists[:, 3:] + cross(twists[None, :, :3], points[:, None]))


def likely_lines(twists: Array, segments: Array) -> tuple[Array, Array]:
    """Points (n, 3) and unit directions (n, 3) of distinct lines that allow some twists (m, 6).

    They pass through round points, or along round directions, or along the `segments` (k, 2, 3).
    """
    found = [
        _through_round_points(twists),
        _along_round_directions(twists),
        (segments[:, 0], unit(segments[:, 1] - segments[:, 0])),
    ]
    points, directions = (np.vstack(arrays) for arrays in zip(*found, strict=True))
    stretches = np.abs(dot(velocities(twists, points), directions[:, None]))
    is_constraint = stretches.max(axis=1, initial=0) < LARGEST_STRETCH
    # A line has one form: its forward direction, and its point nearest to the origin.
    points, directions = points[is_constraint], forward(directions[is_constraint])
    points = points - dot(points, directions)[:, None] * directions
    rounded = np.hstack([points, directions]).round(4) + 0.0  # the sum makes -0.0 into 0.0
    distinct = np.sort(np.unique(rounded, axis=0, return_index=True)[1])
    return points[distinct], directions[distinct]


def _through_round_points(twists: Array) -> tuple[Array, Array]:
    """The constraint lines through a point are those across all the velocities that it can have."""
    padded = np.pad(velocities(twists, _ROUND_POINTS), ((0, 0), (0, 3), (0, 0)))
    _, singular_values, axes = np.linalg.svd(padded)
    ranks = (singular_values > _ZERO).sum(axis=1)

    # A point that moves in a plane has one line.
    points, directions = [_ROUND_POINTS[ranks == 2]], [axes[ranks == 2, 2]]

    # A point that moves along a line has a flat fan.
    normals = axes[ranks == 1, 0]
    level = cross(AXES[2:], normals)
    level = unit(np.where(norm(level)[:, None] > _ZERO, level, AXES[0]))
    for angle in _FAN_ANGLES:
        points.append(_ROUND_POINTS[ranks == 1])
        directions.append(np.cos(angle) * cross(normals, level) + np.sin(angle) * level)

    # A point that stays still has every line.
    still = _ROUND_POINTS[ranks == 0]
    points.append(np.repeat(still, len(_ROUND_DIRECTIONS), axis=0))
    directions.append(np.tile(_ROUND_DIRECTIONS, (len(still), 1)))
    return np.vstack(points), np.vstack(directions)


def _along_round_directions(twists: Array) -> tuple[Array, Array]:
    """For each direction, the lines nearest to the points of the ring. Not all are constraints."""
    # The stretch of a line is linear in its point. Each point is moved the least that cancels it.
    gradients = cross(_ROUND_DIRECTIONS[:, None], twists[None, :, :3])
    stretches = _RING @ gradients.swapaxes(1, 2) + (_ROUND_DIRECTIONS @ twists[:, 3:].T)[:, None]
    left, singular_values, right = np.linalg.svd(gradients, full_matrices=False)
    inverse = left / np.where(singular_values > _ZERO, singular_values, np.inf)[:, None] @ right
    points = (_RING - stretches @ inverse).reshape(-1, 3)
    return points, np.repeat(_ROUND_DIRECTIONS, len(_RING), axis=0)

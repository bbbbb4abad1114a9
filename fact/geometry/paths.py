"""Centre lines of straight lines and circular arcs, all in one plane.

A path lies in its own axes. It starts at the origin along x, and bends only about y. Angles are in
radians, and are positive from x towards z.
"""

import math
from typing import NamedTuple, TypeAlias

import numpy as np

from spacelib.vectors import Array, norm

NEGLIGIBLE_LENGTH = 1e-4
"""As a fraction of a path's length: a piece this short comes of rounded input, and is left out."""

NEGLIGIBLE_ANGLE = 1e-7
"""In radians: a corner that turns less than this is a point on a straight line."""


class Piece(NamedTuple):
    """A straight line or a circular arc."""

    length: float
    corner: float = 0.0
    """The angle of the sharp corner at its start."""
    bend: float = 0.0
    """The angle through which it turns along its length; 0 for a straight line."""


Path: TypeAlias = tuple[Piece, ...]


def straight_path(length: float) -> Path:
    """A path that is one straight line."""
    return (Piece(length),)


def arc_path(radius: float, angle: float) -> Path:
    """A path that is one circular arc. It turns through `angle`, in radians."""
    return (Piece(radius * abs(angle), bend=angle),)


def path_through(points: Array, radius: float = 0.0) -> Path:
    """The path along a polyline of points (n, 2), whose coordinates are x and z.

    Each corner is rounded with `radius`, which must not be more than `largest_radius` allows.
    """
    lengths, angles = legs_and_corners(points)
    setbacks = radius * np.tan(np.abs(angles) / 2)
    straights = lengths - np.append(0, setbacks) - np.append(setbacks, 0)
    shortest = NEGLIGIBLE_LENGTH * lengths.sum()
    pieces = []
    for straight, angle in zip(straights.tolist(), [0.0, *angles.tolist()], strict=True):
        if not radius:
            pieces.append(Piece(straight, corner=angle))
            continue
        if abs(angle) * radius > shortest:
            pieces.append(Piece(abs(angle) * radius, bend=angle))
            if straight > shortest:
                pieces.append(Piece(straight))
        elif straight > shortest or angle:  # an arc too short to model is a corner
            pieces.append(Piece(straight + abs(angle) * radius, corner=angle))
    return tuple(pieces)


def legs_and_corners(points: Array) -> tuple[Array, Array]:
    """The lengths (n - 1,) of the legs of a polyline (n, 2), and the angles (n - 2,) between."""
    steps = np.diff(points, axis=0)
    changes = np.diff(np.arctan2(steps[:, 1], steps[:, 0]))
    angles = (changes + math.pi) % (2 * math.pi) - math.pi
    return norm(steps), np.where(np.abs(angles) > NEGLIGIBLE_ANGLE, angles, 0.0)


def largest_radius(points: Array) -> tuple[float, int]:
    """The largest radius that fits all the corners of a polyline, and the leg that limits it."""
    lengths, angles = legs_and_corners(points)
    setbacks = np.tan(np.abs(angles) / 2)
    crowding = (np.append(0, setbacks) + np.append(setbacks, 0)) / lengths
    leg = int(crowding.argmax())
    return (1 / float(crowding[leg]) if crowding[leg] else math.inf), leg

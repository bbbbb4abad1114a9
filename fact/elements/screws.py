"""The screws from which the constraints of the elements are made. All are rows (n, 6)."""

import numpy as np
from numpy.typing import ArrayLike

from spacelib import Frame
from spacelib.screws import screw_vector, swap_halves
from spacelib.vectors import Array, complement, cross, unit


def lines(directions: Array, point: ArrayLike, frame: Frame) -> Array:
    """Rotations about, or forces along, unit directions (n, 3) through a point, in the frame."""
    axes = directions.reshape(-1, 3)
    return np.hstack([axes, cross(np.subtract(point, frame.origin) / frame.size, axes)])


def translations(directions: Array) -> Array:
    """Translations along unit directions (n, 3)."""
    axes = directions.reshape(-1, 3)
    return np.hstack([np.zeros_like(axes), axes])


def allowing(*twists: Array) -> Array:
    """The constraints that leave just these motions. They are orthonormal, to favour no basis."""
    return complement(swap_halves(np.vstack(twists)))


def line_constraint(direction: Array, point: ArrayLike, frame: Frame) -> Array:
    """The one constraint of a wire: a force along a line."""
    local_point = np.subtract(point, frame.origin) / frame.size
    return unit(screw_vector(direction, local_point, pitch=0.0))[None]


def plane_constraints(axes: Array, point: ArrayLike, frame: Frame) -> Array:
    """The three constraints of a blade that lies in the first two of some axes (3, 3)."""
    return allowing(lines(axes[:2], point, frame), translations(axes[2]))

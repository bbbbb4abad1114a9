"""How a flexure that bends draws its ends together."""

from functools import lru_cache

import numpy as np

from fact.geometry.rods import Rod
from spacelib.vectors import Array, cross

_POINTS_PER_SEGMENT = 400
"""Enough to follow the neck of a notch that is a hundred times as long as thick."""


def excess_length(rod: Rod, axes: Array, first: Array, second: Array) -> Array:
    """How much the motions of its two bodies would stretch a rod, as a quadratic form (n, n).

    `axes` (3, 3) are those of the rod, and the twists (n, 6) of the two bodies are taken at its
    last end. A rod that is folded or curved opens up instead of stretching, so it has none.
    """
    if not rod.is_straight:
        return np.zeros((len(first), len(first)))
    one, other = first[:, 3:], second[:, 3:]
    tilt_one, tilt_other = (cross(axes[:1], twist[:, :3]) for twist in (first, second))
    # To second order, the points of each body follow the arcs of its screw.
    excess = (tilt_other @ other.T + tilt_one @ one.T) / 2 - tilt_one @ other.T
    for direction, bowing in zip(axes[1:], _bowing(rod), strict=True):
        deflection, slope = (other - one) @ direction, (tilt_one - tilt_other) @ direction
        ends = np.column_stack([deflection, slope])
        excess += ends @ bowing @ ends.T
    return np.asarray(excess)


@lru_cache(maxsize=256)
def _bowing(rod: Rod) -> Array:
    """Half the integral of the squared slope, for bending along y and along z: (2, 2, 2).

    Each is a quadratic form in the deflection and the slope of the last end. By beam theory the
    curvature is the bending moment, which is linear along the rod, over the second moment of area.
    """
    fractions = (np.arange(_POINTS_PER_SEGMENT) + 0.5) / _POINTS_PER_SEGMENT
    halves = np.vstack([segment.half_at(fractions * segment.length) for segment in rod.segments])
    steps = np.repeat([segment.length / len(fractions) for segment in rod.segments], len(fractions))
    distances = steps.cumsum() - steps / 2
    moments = np.stack([np.ones(len(steps)), distances / rod.length - 0.5])
    forms = []
    for axis in (0, 1):
        second_moments = halves[:, axis] ** 2 * halves.prod(axis=1)
        turning = moments * steps * second_moments.min() / second_moments
        slopes = turning.cumsum(axis=1) - turning / 2
        at_end = np.column_stack([slopes @ steps, turning.sum(axis=1)])
        shapes = np.linalg.solve(at_end, slopes)
        forms.append(shapes * steps @ shapes.T / 2)
    return np.array(forms)

"""Telling the rounding noise in a request from a small length that is meant.

A script that computes a pitch or a point gives 1e-15 where it means 0. Beside flexures that is far
within the tolerance. But wanted motions and ideal joints have no size of their own, so there the
noise could set the size, and with it the type.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from fact.model.design import Design
from fact.model.units import USUAL_SIZE
from spacelib.tolerance import ARRAY_TOLERANCE, NOISE_FRACTION
from spacelib.vectors import Array

_SHORT_DIGITS = 8
"""A short decimal has no more digits than these after the first digit of its size."""

_SNAP_DISTANCE = 1e-11
"""As a fraction of the size: a number this near a short decimal differs from it by noise alone."""

_DOUBLE_PRECISION_NOISE = 1e-13
"""As a fraction of a size: what a few hundred operations in 64 bits can leave."""


def noise_length(design: Design, size: float | None = None) -> float:
    """The length below which a pitch, or a distance between axes, is taken for zero.

    For a layout of some `size`, it is a thousandth of the design's tolerance at that size. A design
    with no size may be meant at any scale, so there it is only 1e-9 of a usual stage's width.
    """
    fraction = max(NOISE_FRACTION * design.tolerance, _DOUBLE_PRECISION_NOISE)
    if size is None:
        return min(fraction, ARRAY_TOLERANCE) * USUAL_SIZE[design.units]
    return fraction * size


def snapped(numbers: ArrayLike, size: float) -> Array:
    """Numbers of about this `size`, each made a short decimal if only noise parts it from one."""
    given = np.asarray(numbers, dtype=float)
    short = given.round(_SHORT_DIGITS - math.floor(math.log10(size)))
    return np.where(np.abs(short - given) <= _SNAP_DISTANCE * size, short, given)

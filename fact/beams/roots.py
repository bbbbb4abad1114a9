"""Root finding for whole arrays at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from spacelib.vectors import Array

_BISECTIONS = 16
"""The bracket is halved this many times, after which the function is nearly straight in it."""

_CHORD_STEPS = 5
"""The number of steps of the method of false position that follow."""


def rising_root(function: Callable[[Array], Array], low: ArrayLike, high: ArrayLike) -> Array:
    """Where a smooth function rises through zero between `low` and `high`, entry by entry.

    Where it does not, the result lies next to the nearest end of the range: callers check it.
    Where the function is NaN, so is the result.
    """
    low, high = np.asarray(low), np.asarray(high)
    at_low = at_high = np.array(np.nan)
    for step in range(_BISECTIONS + _CHORD_STEPS):
        if step < _BISECTIONS:
            fraction = 0.5
        else:
            with np.errstate(invalid="ignore", divide="ignore"):
                fraction = np.nan_to_num(at_low / (at_low - at_high), nan=0.5)
        guess = low + fraction * (high - low)
        value = function(guess)
        below, above = value <= 0, value > 0
        low, at_low = np.where(below, guess, low), np.where(below, value, at_low)
        high, at_high = np.where(above, guess, high), np.where(above, value, at_high)
    return np.where(np.isfinite(value), guess, np.nan)

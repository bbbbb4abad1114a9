"""Sizes that a designer would choose."""

import math

from fact.values import two_digits

_PREFERRED = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


def round_size(length: float) -> float:
    """The preferred size that is nearest to a positive length, in ratio: 37 becomes 40."""
    decade = 10 ** math.floor(math.log10(length))
    nearest = min(_PREFERRED, key=lambda step: abs(math.log(step * decade / length)))
    return two_digits(decade * nearest)


def rounded_down(length: float) -> float:
    """A positive length, rounded down to two digits, or to three if the first is 1."""
    step = 10 ** (math.floor(math.log10(length / 2)) - 1)
    return float(f"{math.floor(length / step + 1e-9) * step:.4g}")

"""The polynomials along a cell: the hierarchical ones of the p-version of finite elements.

A position in a cell runs from -1 to 1. The first polynomial is 1 at the start and the last is 1 at
the end. Those between, the bubbles, are 0 at both.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from spacelib.vectors import Array

ORDER = 4
"""The degree along the length."""

Index = NDArray[np.intp]


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """The points (count,) from -1 to 1 and the weights of Gauss's rule."""
    return legendre.leggauss(count)


def polynomials_at(positions: Array) -> Array:
    """(..., 2, ORDER + 1): the value of each polynomial, and its derivative by the position."""
    values = legendre.legvander(positions, ORDER) @ _legendre_coefficients()
    return np.asarray(values.reshape(*positions.shape, 2, ORDER + 1))


@cache
def interpolation() -> tuple[Array, Array]:
    """Positions (ORDER + 1,), and the matrix from values there to the polynomials' coefficients."""
    positions = -np.cos(np.linspace(0, np.pi, ORDER + 1))
    return positions, np.asarray(np.linalg.inv(polynomials_at(positions)[:, 0]), dtype=float)


@cache
def _legendre_coefficients() -> Array:
    """A column for each polynomial, and then one for each of their derivatives."""
    shapes = np.zeros((ORDER + 1, ORDER + 1))
    shapes[:2, 0] = 0.5, -0.5
    shapes[:2, -1] = 0.5, 0.5
    for degree in range(2, ORDER + 1):
        shapes[[degree, degree - 2], degree - 1] = 1, -1
    return np.hstack([shapes, np.vstack([legendre.legder(shapes), np.zeros(ORDER + 1)])])

"""Hooke's law for an isotropic material with a Young's modulus of 1.

A stress is six numbers, in the order xx, yy, zz, yz, xz, xy. A gradient of a displacement is a
matrix [component, direction].
"""

from functools import cache

import numpy as np

from spacelib.vectors import AXES, Array

_PAIRS = ((0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1))

AS_TENSOR = np.array([(0, 5, 4), (5, 1, 3), (4, 3, 2)])
"""Where each entry of the stress tensor stands among the six numbers."""


@cache
def elasticity(poisson: float) -> Array:
    """(6, 3, 3): the stress for each entry of a gradient."""
    shear = 1 / (2 * (1 + poisson))
    lame = 2 * shear * poisson / (1 - 2 * poisson)
    tensor = lame * np.multiply.outer(AXES, AXES) + shear * (
        np.einsum("ik,jl->ijkl", AXES, AXES) + np.einsum("il,jk->ijkl", AXES, AXES)
    )
    return np.array([tensor[pair] for pair in _PAIRS])


@cache
def energy_roots(poisson: float) -> Array:
    """Six measures (6, 3, 3) of a gradient, whose squares add up to twice the energy density."""
    values, vectors = np.linalg.eigh(elasticity(poisson)[AS_TENSOR].reshape(9, 9))
    # The three zero eigenvalues are those of the rotations.
    return np.asarray((vectors[:, 3:] * np.sqrt(values[3:])).T.reshape(6, 3, 3))


def squared_mises(stresses: Array) -> Array:
    """The square of von Mises's stress (points, cases), from stresses (points, 6, cases)."""
    differences = stresses[:, :3] - stresses[:, [1, 2, 0]]
    return np.asarray((differences**2).sum(axis=1) / 2 + 3 * (stresses[:, 3:] ** 2).sum(axis=1))

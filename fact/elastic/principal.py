"""What a stiffness matrix says whatever the axes: its centre and its principal screws.

Matrices here take a twist [ω, v] to the moment and the force [m, f], so they are symmetric.
"""

from dataclasses import dataclass

import numpy as np

from spacelib import Twist, Wrench
from spacelib.screws import shifted, swap_halves
from spacelib.vectors import AXES, Array, forward, natural_axes

_ALIKE = 2e-3
"""Principal values that differ by less than this part have no directions of their own."""


@dataclass(frozen=True)
class Eigenwrench:
    """A wrench of unit force that only shifts the stage, and along its own axis."""

    wrench: Wrench
    stiffness: float


@dataclass(frozen=True)
class Eigentwist:
    """A twist of unit turn that a pure moment about its own axis causes."""

    twist: Twist
    stiffness: float


def restated(stiffness: Array, offset: Array) -> Array:
    """At a point so far from its own."""
    back = shifted(-offset)
    return np.asarray(back.T @ stiffness @ back)


def inverse(matrix: Array) -> Array:
    scale = np.outer(*[matrix.diagonal() ** -0.5] * 2)
    found = np.linalg.inv(matrix * scale) * scale
    return np.asarray((found + found.T) / 2)


def center_of(stiffness: Array) -> Array:
    """From its own point: where the coupling of turns and forces is symmetric (Lončarić, 1987)."""
    coupling, shifts = stiffness[3:, :3], stiffness[3:, 3:]
    skew = (coupling - coupling.T)[(1, 2, 0), (2, 0, 1)]
    return np.asarray(np.linalg.solve(np.trace(shifts) * AXES - shifts, skew))


def eigenwrenches(stiffness: Array, at: Array) -> list[Eigenwrench]:
    """The softest first, for a matrix at a point (Lipkin and Patterson, 1992)."""
    found = []
    for way in _principal(stiffness[3:, 3:]):
        load = stiffness[:, 3:] @ way
        value = float(load[3:] @ way)
        wrench = Wrench([*way, *load[:3] / value]).transformed(translation=at)
        found.append(Eigenwrench(wrench, value))
    return found


def eigentwists(compliance: Array, at: Array) -> list[Eigentwist]:
    found = []
    for way in _principal(compliance[:3, :3])[::-1]:
        motion = compliance[:, :3] @ way
        value = float(motion[:3] @ way)
        twist = Twist([*way, *motion[3:] / value]).transformed(translation=at)
        found.append(Eigentwist(twist, 1 / value))
    return found


def _principal(matrix: Array) -> Array:
    """Ascending, and as near to x, y and z as equal values allow."""
    values, vectors = np.linalg.eigh(matrix)
    groups = np.split(vectors.T, np.flatnonzero(np.diff(values) > _ALIKE * values[1:]) + 1)
    return forward(np.vstack([natural_axes(group) for group in groups]))


def spread(stiffness: Array, offset: Array, length: float) -> tuple[Array, Array]:
    """Ascending eigenvalues and their twists, with turns weighed at a length from a point."""
    to_own = shifted(-offset) / np.repeat([length, 1], 3)
    values, vectors = np.linalg.eigh(to_own.T @ stiffness @ to_own)
    return values, (to_own @ vectors).T


def as_published(matrix: Array, *, compliance: bool) -> Array:
    """With the wrench as [f, m]: in the rows of a stiffness, and the columns of a compliance."""
    return swap_halves(matrix) if compliance else swap_halves(matrix.T).T

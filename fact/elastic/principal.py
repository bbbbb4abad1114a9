"""What a stiffness matrix says whatever the axes: its centre and its principal screws.

Matrices here take a twist [ω, v] to the moment and the force [m, f], so they are symmetric.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fact.elastic.polynomials import Index
from spacelib import Twist, Wrench
from spacelib.screws import shifted, swap_halves
from spacelib.vectors import AXES, Array, forward, natural_axes

_ALIKE = 2e-3
"""Principal values that differ by less than this fraction have no directions of their own."""


@dataclass(frozen=True)
class Eigenwrench:
    """A principal direction of translation: a load that moves the stage only along its own axis.

    Attributes
    ----------
    wrench : Wrench
        The load, with a force of 1.
    stiffness : float
        In newtons for a unit of the design's length.

    Examples
    --------
    >>> import fact
    >>> softest = fact.analyze(fact.example("parallelogram")).eigenwrenches[0]
    >>> abs(softest.wrench.axis).round(3).tolist()
    [1.0, 0.0, 0.0]
    """

    wrench: Wrench
    stiffness: float


@dataclass(frozen=True)
class Eigentwist:
    """A principal axis of rotation: the motion that a pure moment about that same axis causes.

    Attributes
    ----------
    twist : Twist
        The motion, with a rotation of 1.
    stiffness : float
        The moment for one radian, in newtons times the design's unit of length.

    Examples
    --------
    >>> import fact
    >>> softest = fact.analyze(fact.example("cross-pivot")).eigentwists[0]
    >>> abs(softest.twist.axis).round(3).tolist()
    [0.0, 1.0, 0.0]
    """

    twist: Twist
    stiffness: float


def restated(stiffness: Array, offset: Array) -> Array:
    """A stiffness matrix, taken at the point that is `offset` from its own."""
    back = shifted(-offset)
    return np.asarray(back.T @ stiffness @ back)


def inverse(matrix: Array) -> Array:
    """The inverse of a positive definite matrix, whatever the units of its rows."""
    factors = matrix.diagonal() ** -0.5
    scale = np.outer(factors, factors)
    found = np.linalg.inv(matrix * scale) * scale
    return np.asarray((found + found.T) / 2)


def center_of(stiffness: Array) -> Array:
    """The centre of stiffness, measured from the point at which the matrix is taken.

    There the coupling between rotations and forces is symmetric (Lončarić, 1987).
    """
    coupling, translations = stiffness[3:, :3], stiffness[3:, 3:]
    skew = (coupling - coupling.T)[(1, 2, 0), (2, 0, 1)]
    return np.asarray(np.linalg.solve(np.trace(translations) * AXES - translations, skew))


def eigenwrenches(stiffness: Array, at: Array) -> list[Eigenwrench]:
    """Those of a matrix that is taken `at` a point, the softest first (Lipkin, Patterson 1992)."""
    found = []
    for direction in _principal(stiffness[3:, 3:]):
        load = stiffness[:, 3:] @ direction
        value = float(load[3:] @ direction)
        wrench = Wrench([*direction, *load[:3] / value]).transformed(translation=at)
        found.append(Eigenwrench(wrench, value))
    return found


def eigentwists(compliance: Array, at: Array) -> list[Eigentwist]:
    """Those of a compliance that is taken `at` a point, the softest first."""
    found = []
    for direction in _principal(compliance[:3, :3])[::-1]:
        motion = compliance[:, :3] @ direction
        value = float(motion[:3] @ direction)
        twist = Twist([*direction, *motion[3:] / value]).transformed(translation=at)
        found.append(Eigentwist(twist, 1 / value))
    return found


def groups_of_equals(ascending: Array, tolerance: float) -> list[Index]:
    """The places of some values, split wherever the next is higher by more than this fraction."""
    is_new = np.diff(ascending) > tolerance * ascending[1:]
    return np.split(np.arange(len(ascending)), np.flatnonzero(is_new) + 1)


def _principal(matrix: Array) -> Array:
    """Eigenvectors as rows, in ascending order, and as near x, y and z as equal values allow."""
    values, vectors = np.linalg.eigh(matrix)
    groups = groups_of_equals(values, _ALIKE)
    return forward(np.vstack([natural_axes(vectors.T[group]) for group in groups]))


def spread(stiffness: Array, offset: Array, length: float) -> tuple[Array, Array]:
    """The six principal stiffnesses, ascending, and their twists (6, 6).

    A rotation counts by how far it moves a point that is `length` from the point at `offset`.
    """
    to_own = shifted(-offset) / np.repeat([length, 1], 3)
    values, vectors = np.linalg.eigh(to_own.T @ stiffness @ to_own)
    return values, (to_own @ vectors).T


def as_published(matrix: Array, *, compliance: bool) -> Array:
    """A matrix with its wrench as [f, m]: in the rows of a stiffness, or else in the columns."""
    return swap_halves(matrix) if compliance else swap_halves(matrix.T).T

"""The constants of a cantilever under a force (-nP, P), and how far they hold."""

from typing import NamedTuple, Self

import numpy as np
from numpy.polynomial.polynomial import polyval

from fact.beams.elastica import Elastica
from spacelib.vectors import Array

_MAX_POSITION_ERROR, _MAX_FORCE_ERROR = 0.005, 0.05
"""The errors at which a model's range ends: fractions of the end's displacement and of the load."""

_MIN_N, _MAX_N = -5, 10
"""The range of n for which the Handbook fits the constants."""

RANGE_OF_N = f"its constants are for n from {_MIN_N} to {_MAX_N}"

_TIP_FRACTIONS = np.linspace(0.002, 0.998, 499)
"""The angles of the end at which the model is compared with the exact beam, as fractions of the
angle of the force."""


class Factors(NamedTuple):
    """The dimensionless constants of the pseudo-rigid-body model of a cantilever."""

    gamma: Array
    """γ: the characteristic radius, as a fraction of the length."""
    stiffness: Array
    """K_Θ: the stiffness coefficient."""
    tip_ratio: Array
    """c_θ: the angle of the end over that of the link."""
    position_limit: Array
    force_limit: Array
    """The rotations of the link, in radians, up to which its position and its load hold."""

    @classmethod
    def of(cls, n: Array) -> Self:
        """The constants for each `n`. Equations A.15 and A.16 give γ and K_Θ."""
        n = n.clip(_MIN_N, _MAX_N)
        gamma = np.select(
            [n > 0.5, n > -1.8316],
            [polyval(n, (0.841655, -0.0067807, 0.000438)), polyval(n, (0.852144, -0.0182867))],
            polyval(n, (0.912364, 0.0145928)),
        ).astype(float)
        stiffness = np.select(
            [n > -1, n > -2.5],
            [
                polyval(n, (2.654855, -0.509896e-1, 0.126749e-1, -0.142039e-2, 0.584525e-4)),
                polyval(n, (1.967647, -2.616021, -3.738166, -2.649437, -0.891906, -0.113063)),
            ],
            polyval(n, (3.024112, 0.121290, 0.003169)),
        ).astype(float)
        return cls(gamma, stiffness, *_fit_to_exact(n, gamma, stiffness))


def _fit_to_exact(n: Array, gamma: Array, stiffness: Array) -> tuple[Array, Array, Array]:
    """The tip ratio and the two limits, from the exact solution.

    The Handbook gives them only for n = 0. Inside, the last axis runs over growing deflections.
    """
    gamma, stiffness = gamma[..., None], stiffness[..., None]
    force_angle = np.arctan2(1, -n)[..., None]
    tip_angles = force_angle * _TIP_FRACTIONS
    k = np.cos((force_angle - tip_angles) / 2)
    complement = np.sin((force_angle - tip_angles) / 2)
    exact = Elastica(k, complement, np.arccos(np.cos(force_angle / 2) / k), np.zeros_like(k))
    end = exact.position(exact.tip)

    link = end - (1 - gamma)
    link_angles = np.angle(link)
    model_force = stiffness * link_angles / np.sin(force_angle - link_angles)
    position_holds = np.abs(abs(link) - gamma) <= _MAX_POSITION_ERROR * abs(end - 1)
    force_holds = np.abs(model_force / exact.sqrt_force**2 - 1) <= _MAX_FORCE_ERROR
    position_limit = np.max(link_angles, axis=-1, where=position_holds, initial=0)
    force_limit = np.max(link_angles, axis=-1, where=force_holds, initial=0)

    # The slope of the least-squares line through the origin.
    within = link_angles <= position_limit[..., None]
    products = np.sum(tip_angles * link_angles, axis=-1, where=within)
    tip_ratio = products / np.sum(link_angles**2, axis=-1, where=within)
    return tip_ratio, position_limit, force_limit


def is_outside_range(n: Array) -> Array:
    """For each `n`, whether it lies outside the range of the constants."""
    return np.asarray((n < _MIN_N) | (n > _MAX_N))

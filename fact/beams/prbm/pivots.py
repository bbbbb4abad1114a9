"""Flexures that stand for a pin joint: A.1.1, A.1.10 and A.1.11."""

from __future__ import annotations

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from fact.beams.beam import Beam
from fact.beams.prbm.model import Model, force_model, moment_model
from fact.planar.arrays import require, warn_outside_range
from spacelib.vectors import Array

_SMALL_LENGTH_LIMIT_DEG, _CROSS_AXIS_LIMIT_DEG, _CARTWHEEL_LIMIT_DEG = 60.0, 45.0, 15.0
"""The Handbook gives no limits of angle. The manual has the errors measured up to these."""


def small_length_pivot(beam: Beam, arm: ArrayLike, n: ArrayLike | None = None) -> Model:
    """The model of a short beam that carries a rigid arm (A.1.1).

    Parameters
    ----------
    beam : Beam
        The short beam, clamped at the origin.
    arm : array_like
        The length of the arm, in mm. The model holds from ten times the beam's length.
    n : array_like, optional
        Without it, the load is a moment. With it, the load is a force at the end of the arm: P
        along y, and nP towards the root.

    Returns
    -------
    Model
        One link on a torsion spring at the middle of the beam.

    Raises
    ------
    DesignError
        If the arm is negative.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> hinge = Beam(length=4, thickness=0.3, width=10, young_gpa=2)
    >>> round(prbm.small_length_pivot(hinge, arm=50).at(30).moment, 1)
    5.9
    """
    has_force = n is not None
    arm, n = beam._broadcast(arm=arm, n=0.0 if n is None else n)
    require(arm >= 0, "the 'arm' must not be negative", arm)
    warn_outside_range(
        arm < 10 * beam.length, "it is for an arm at least ten times as long as the beam"
    )
    pivot = beam.length / 2
    if has_force:
        limits = np.radians([_SMALL_LENGTH_LIMIT_DEG] * 2)
        return force_model(
            beam,
            n,
            pivot=pivot,
            radius=arm + pivot,
            spring_factor=1.0,
            tip_ratio=1.0,
            limits=limits,
        )
    return moment_model(
        pivot=pivot,
        radius=arm + pivot,
        stiffness=beam.rigidity / beam.length,
        stress=beam._stress,
        limit_deg=_SMALL_LENGTH_LIMIT_DEG,
    )


def cross_axis_pivot(beam: Beam, height: ArrayLike) -> Model:
    """The model of two beams that cross at their middles, and are not joined there (A.1.10).

    The Handbook gives no stress. This is that of an even bend under half the moment.

    Parameters
    ----------
    beam : Beam
        Each of the two beams.
    height : array_like
        The distance along x between the two bodies, in mm.

    Returns
    -------
    Model
        One link on a torsion spring. Its load is the moment, in N·mm.

    Raises
    ------
    DesignError
        If the height is not between 0 and the length of the beams.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> round(prbm.cross_axis_pivot(beam, height=70).stiffness)
    450
    """
    (height,) = beam._broadcast(height=height)
    require(
        (height > 0) & (height < beam.length),
        "the 'height' must be between 0 and the beams' length",
        height,
    )
    aspect = height / np.sqrt(beam.length**2 - height**2)
    warn_outside_range(
        (aspect < 0.5) | (aspect > 4), "it is for a height of 0.5 to 4 times the width"
    )
    factor = polyval(aspect.clip(0.5, 4), (5.300, -1.687, 0.885, -0.209, 0.018))
    stiffness = factor * beam.rigidity / (2 * beam.length)
    return _two_beam_pivot(beam, height / 2, stiffness, _CROSS_AXIS_LIMIT_DEG)


def cartwheel(beam: Beam) -> Model:
    """The model of two beams that are joined at their middles, at right angles (A.1.11).

    The Handbook gives no stress. This is that at the hub, for small angles.

    Parameters
    ----------
    beam : Beam
        Each of the two beams, at its whole length.

    Returns
    -------
    Model
        One link on a torsion spring. Its load is the moment, in N·mm.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> round(prbm.cartwheel(beam).stiffness)
    1667
    """
    half_height = beam.length / np.sqrt(8)
    stiffness = 8 * beam.rigidity / beam.length
    return _two_beam_pivot(beam, half_height, stiffness, _CARTWHEEL_LIMIT_DEG)


def _two_beam_pivot(beam: Beam, half_height: Array, stiffness: Array, limit_deg: float) -> Model:
    """A pivot midway between two bodies, in which each of two beams takes half the moment."""
    return moment_model(
        pivot=half_height,
        radius=half_height,
        stiffness=stiffness,
        stress=lambda moment: beam._stress(moment / 2),
        limit_deg=limit_deg,
    )

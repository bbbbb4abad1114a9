"""The tilted fixed-guided beam of a bistable shuttle (the Handbook's section 4.4.2)."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact.beams.beam import Beam, Deflection
from fact.beams.exact import fixed_guided
from fact.planar.arrays import require
from spacelib.vectors import Array

_TRAVEL_FRACTIONS = np.linspace(0, 1, 121)
"""The fractions of the whole travel at which the force is computed."""

_SECANT_STEPS = 2
"""The steps that refine an equilibrium between two samples. The curve is smooth there."""


@dataclass(frozen=True, eq=False)
class ForceCurve:
    """The force against the travel of a tilted beam, as `bistable` returns it.

    Attributes
    ----------
    travel : ndarray, shape (..., n)
        The translation of the shuttle, in mm.
    force : ndarray, shape (..., n)
        The force on one beam, along the travel, in N.
    equilibria : ndarray, shape (..., 2)
        The travel to the unstable equilibrium and to the second stable one, in mm. Both are NaN
        if the beam is not bistable.
    deflection : Deflection
        The shapes, modes and stresses along the travel, in the beam's own axes.

    Examples
    --------
    >>> from fact.beams import Beam, bistable
    >>> curve = bistable(Beam(length=70, thickness=1.5, width=12, material="polypropylene"), 5)
    >>> curve.switching_force.round(1).tolist()
    [2.5, 0.4]
    """

    travel: Array = field(repr=False)
    force: Array = field(repr=False)
    equilibria: Array
    deflection: Deflection = field(repr=False)

    @property
    def bistable(self) -> Any:
        """Whether there is a second stable position."""
        return np.isfinite(self.equilibria[..., 0])[()]

    @property
    def switching_force(self) -> Array:
        """The greatest push on the way there and pull on the way back (..., 2), in N."""
        before_snap = self.travel < self.equilibria[..., :1]
        push = np.where(before_snap, self.force, 0).max(axis=-1)
        pull = -self.force.min(axis=-1)
        return np.where(np.isnan(self.equilibria), np.nan, np.stack([push, pull], axis=-1))


def bistable(beam: Beam, tilt_deg: ArrayLike) -> ForceCurve:
    """The force curve of a fixed-guided beam that is tilted against the motion of a shuttle.

    The shuttle first compresses the beam, which may stretch and buckle. The curve runs until the
    end is at the beam's length from the root again.

    Parameters
    ----------
    beam : Beam
        One beam of the shuttle.
    tilt_deg : array_like
        The angle between the travel and the normal to the beam, in degrees: above 0, up to 45.

    Returns
    -------
    ForceCurve
        The force along the travel, and the equilibria.

    Raises
    ------
    DesignError
        If the tilt is out of range.

    Examples
    --------
    >>> from fact.beams import Beam, bistable
    >>> beam = Beam(length=70, thickness=1.5, width=12, material="polypropylene")
    >>> bistable(beam, tilt_deg=5).equilibria.round(2).tolist()
    [6.1, 8.64]
    """
    (tilt_deg,) = beam._broadcast(tilt_deg=tilt_deg)
    require(
        (tilt_deg > 0) & (tilt_deg <= 45), "'tilt_deg' must be above 0 and at most 45", tilt_deg
    )
    beam = beam._with_last_axis()
    tilt = np.radians(tilt_deg)[..., None]

    def pushed(travel: Array) -> tuple[Array, Deflection]:
        """The force along the travel, and the deflection."""
        found = fixed_guided(
            beam, x=beam.length - travel * np.sin(tilt), y=travel * np.cos(tilt), stretch=True
        )
        return found.force_y * np.cos(tilt) - found.force_x * np.sin(tilt), found

    travel = 2 * beam.length * np.sin(tilt) * _TRAVEL_FRACTIONS
    force, deflection = pushed(travel)
    force[..., 0] = 0

    # The equilibria lie at the two ends of the range in which the force is negative.
    pulling = force < 0
    count = len(_TRAVEL_FRACTIONS)
    first = pulling.argmax(axis=-1)
    last = count - 1 - pulling[..., ::-1].argmax(axis=-1)
    before = np.stack([first - 1, last], axis=-1).clip(0, count - 2)
    old, at_old = (np.take_along_axis(each, before, axis=-1) for each in (travel, force))
    new, at_new = (np.take_along_axis(each, before + 1, axis=-1) for each in (travel, force))
    for _ in range(_SECANT_STEPS):
        guess = _secant(old, new, at_old, at_new).clip(0, travel[..., -1:])
        old, at_old = new, at_new
        new, at_new = guess, pushed(guess)[0]
    is_bistable = pulling.any(axis=-1, keepdims=True)
    equilibria = np.where(is_bistable, _secant(old, new, at_old, at_new), np.nan)
    return ForceCurve(travel, force, equilibria, deflection)


def _secant(one: Array, other: Array, at_one: Array, at_other: Array) -> Array:
    """Where the line through two points of a curve crosses zero; `other` if the line is level."""
    rise = np.where(at_one == at_other, np.inf, at_other - at_one)
    return other - at_other * (other - one) / rise

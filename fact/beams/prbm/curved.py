"""Beams that are arcs at rest: A.1.6 and A.1.7."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from fact.beams.beam import Beam, Deflection
from fact.beams.prbm.model import Model, force_model, joints
from fact.planar.arrays import require, warn_outside_range
from spacelib.vectors import Array

# Table A.5.1, for a cantilever. An arc is the angle that it spans: its length over its radius.
_CANTILEVER_ARCS = 0.0, 0.1, 0.25, 0.5, 1.0, 1.5, 2.0
_CANTILEVER_GAMMAS = 0.85, 0.84, 0.83, 0.81, 0.81, 0.80, 0.79
_CANTILEVER_STIFFNESSES = 2.65, 2.64, 2.56, 2.52, 2.60, 2.80, 2.99

_CANTILEVER_LIMIT = np.radians(20)
"""The Handbook gives no limit of angle. The manual has the errors that are measured up to this."""

# Table A.5.2, for half of a pinned-pinned segment. The limits are in radians.
_PINNED_ARCS = 0.5, 0.75, 1.0, 1.25, 1.5
_PINNED_POSITION_LIMITS = 1.677, 1.456, 1.327, 1.203, 1.070
_PINNED_FORCE_LIMITS = 0.99, 0.86, 0.79, 0.71, 0.63


def curved_cantilever(beam: Beam, radius: ArrayLike, n: ArrayLike = 0.0) -> Model:
    """The model of a cantilever that is an arc towards y, with a force at its end (A.1.6).

    Parameters
    ----------
    beam : Beam
        The beam. Its length is measured along the arc.
    radius : array_like
        The radius of the arc at rest, in mm. The model holds from half the length.
    n : array_like, optional
        The force is P along y, and nP towards the root.

    Returns
    -------
    Model
        One link on a torsion spring. Its load is P, in N. It gives no end angle.

    Raises
    ------
    DesignError
        If the radius is not more than the thickness, or the arc would close.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> prbm.curved_cantilever(beam, radius=200).under([0, 1]).y.round(1).tolist()
    [24.5, 37.1]
    """
    radius, n = beam._broadcast(radius=radius, n=n)
    _check_radius(beam, radius)
    arc = beam.length / radius
    warn_outside_range(arc > _CANTILEVER_ARCS[-1], "it is for a length of up to twice the radius")
    gamma = np.interp(arc, _CANTILEVER_ARCS, _CANTILEVER_GAMMAS)
    stiffness = np.interp(arc, _CANTILEVER_ARCS, _CANTILEVER_STIFFNESSES)
    link = _link_at_rest(arc, gamma)
    force_to_link = np.arctan2(1, -n) - np.angle(link)
    warn_outside_range(
        np.abs(np.sin(force_to_link)) < np.sin(np.radians(45)),
        "it is for a force that is at least 45° from its link",
    )
    return force_model(
        beam,
        n,
        pivot=(1 - gamma) * beam.length,
        radius=abs(link) * beam.length,
        spring_factor=abs(link) * stiffness,
        tip_ratio=np.nan,
        limits=(_CANTILEVER_LIMIT, _CANTILEVER_LIMIT),
        rest_angle=np.angle(link),
    )


def pinned_pinned(beam: Beam, radius: ArrayLike) -> Model:
    """The model of an arc between two pins, which are pushed together along x (A.1.7).

    Parameters
    ----------
    beam : Beam
        The beam. Its length is measured along the arc.
    radius : array_like
        The radius of the arc at rest, in mm. The model holds for 1/3 to 1 of the length.

    Returns
    -------
    Model
        Three links and two springs. Its load is the compression, in N. It gives no end angle.

    Raises
    ------
    DesignError
        If the radius is not more than the thickness, or the arc would close.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> prbm.pinned_pinned(beam, radius=50).under([0, 5]).x.round(1).tolist()
    [84.1, 76.0]
    """
    (radius,) = beam._broadcast(radius=radius)
    _check_radius(beam, radius)
    half = beam.length / 2
    arc = half / radius
    warn_outside_range(
        (arc < _PINNED_ARCS[0]) | (arc > _PINNED_ARCS[-1]),
        "it is for a length of one to three times the radius",
    )
    gamma = np.where(arc <= 0.595, 0.8063 - 0.0265 * arc, 0.8005 - 0.0173 * arc)
    at_rest = half * _link_at_rest(arc, gamma)
    middle_link = 2 * half * (1 - gamma)
    stiffness = abs(at_rest) / half * (2.568 - 0.028 * arc + 0.137 * arc**2) * beam.rigidity / half

    def deflected(rotation: Array) -> tuple[Array, Deflection]:
        link = at_rest * np.exp(1j * rotation)
        force = stiffness * rotation / link.imag
        span = middle_link + 2 * link.real
        return force, Deflection(
            x=span,
            y=0.0,
            angle_deg=np.nan,
            force_x=-force,
            force_y=0.0,
            moment=0.0,
            stress_mpa=beam._stress(force * link.imag, force),
            shape=joints(0, link, link + middle_link, span),
        )

    position_deg = np.degrees(np.interp(arc, _PINNED_ARCS, _PINNED_POSITION_LIMITS))
    force_deg = np.degrees(np.interp(arc, _PINNED_ARCS, _PINNED_FORCE_LIMITS))
    rotations = -np.angle(at_rest), np.pi - np.angle(at_rest)
    return Model(
        at_rest.real, abs(at_rest), stiffness, position_deg, force_deg, deflected, rotations
    )


def _check_radius(beam: Beam, radius: Array) -> None:
    require(radius > beam.thickness, "the 'radius' must be more than the thickness", radius)
    require(
        beam.length < 2 * np.pi * radius,
        "the 'radius' must leave the arc less than a whole circle",
        radius,
    )


def _link_at_rest(arc: Array, gamma: Array) -> np.ndarray:
    """The vector from the pivot to the end of an arc of unit length, as a complex number."""
    return np.asarray((np.sin(arc) + 2j * np.sin(arc / 2) ** 2) / arc - (1 - gamma))

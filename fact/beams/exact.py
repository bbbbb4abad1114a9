"""Fixed-pinned and fixed-guided beams, by elliptic integrals (the Handbook's chapter 4)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from fact.beams.beam import SHAPE_FRACTIONS, Beam, Deflection
from fact.beams.elastica import Elastica
from fact.beams.end_conditions import curve_at_height, curve_to_point, curve_under_force
from fact.errors import DesignError, shown
from fact.planar.arrays import as_points, require
from spacelib.vectors import Array

_TOLERANCE = 1e-7
"""By how much a solution may miss: a fraction of the given force, or of the length."""

_PHASE_ROUNDING = 1e-12
"""The allowance with which a whole wave, of 2π, is recognized as the second mode."""


def fixed_pinned(
    beam: Beam,
    *,
    force_x: ArrayLike | None = None,
    force_y: ArrayLike | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    mode: int | None = None,
    stretch: bool = False,
) -> Deflection:
    """The exact large deflection of a cantilever with a force at its end, and no moment.

    Give `force_x` and `force_y`, or `x` and `y`, or `force_x` and `y`.

    Parameters
    ----------
    beam : Beam
        The beam, clamped at the origin.
    force_x, force_y : array_like, optional
        The force on the end, in N. A component that is left out is zero.
    x, y : array_like, optional
        The position of the end, from the root, in mm.
    mode : {1, 2}, optional
        Only for a given force: a given end has its own mode. Mode 1, the default, is the shape
        that the beam reaches from rest. Mode 2 has an inflection.
    stretch : bool, optional
        Whether the beam also lengthens and shortens under its axial force.

    Returns
    -------
    Deflection
        The position of the end, the loads on it, and the mode.

    Raises
    ------
    DesignError
        If the arguments are none of the three sets, or no shape of the beam meets them.

    Examples
    --------
    >>> from fact.beams import Beam, fixed_pinned
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> fixed_pinned(beam, force_y=[1, 2, 4]).y.round(1).tolist()
    [15.6, 29.2, 48.2]
    """
    return _solve(beam, force_x, force_y, x, y, mode, stretch, guided=False)


def fixed_guided(
    beam: Beam,
    *,
    force_x: ArrayLike | None = None,
    force_y: ArrayLike | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    mode: int | None = None,
    stretch: bool = False,
) -> Deflection:
    """The exact large deflection of a beam whose end keeps its direction.

    Give `force_x` and `force_y`, or `x` and `y`, or `force_x` and `y`.

    Parameters
    ----------
    beam : Beam
        The beam, clamped at the origin.
    force_x, force_y : array_like, optional
        The force on the end, in N. A component that is left out is zero.
    x, y : array_like, optional
        The position of the end, from the root, in mm.
    mode : {1, 2}, optional
        Only for a given force: a given end has its own mode. Mode 1, the default, has one
        inflection, in the middle. Mode 2 has two: it is the buckled beam.
    stretch : bool, optional
        Whether the beam also lengthens and shortens under its axial force.

    Returns
    -------
    Deflection
        The position of the end, the loads on it, and the mode.

    Raises
    ------
    DesignError
        If the arguments are none of the three sets, or no shape of the beam meets them.

    Examples
    --------
    >>> from fact.beams import Beam, fixed_guided
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> bent = fixed_guided(beam, force_y=10)
    >>> round(bent.x, 1), round(bent.y, 1)
    (92.4, 34.9)
    """
    return _solve(beam, force_x, force_y, x, y, mode, stretch, guided=True)


def _solve(
    beam: Beam,
    force_x: ArrayLike | None,
    force_y: ArrayLike | None,
    x: ArrayLike | None,
    y: ArrayLike | None,
    mode: int | None,
    stretch: bool,
    *,
    guided: bool,
) -> Deflection:
    """Choose the solver that suits the arguments that are given."""
    if mode not in (None, 1, 2) or (mode and y is not None):
        raise DesignError(f"'mode' is 1 or 2, and only for a given force; not {shown(mode)}.")
    compliance = beam._axial_compliance if stretch else np.zeros_like(beam.length)
    given_force_x = 0.0 if force_x is None else force_x
    if x is None and y is None:
        given_force_y = 0.0 if force_y is None else force_y
        return _under_force(beam, given_force_x, given_force_y, mode or 1, guided, compliance)
    if y is None or force_y is not None or (x is not None and force_x is not None):
        raise DesignError("give 'force_x' and 'force_y', or 'x' and 'y', or 'force_x' and 'y'.")
    if x is None:
        return _at_height(beam, given_force_x, y, guided, compliance)
    return _at_point(beam, x, y, guided, compliance)


def _under_force(
    beam: Beam, force_x: ArrayLike, force_y: ArrayLike, mode: int, guided: bool, compliance: Array
) -> Deflection:
    force_x, force_y = beam._broadcast(force_x=force_x, force_y=force_y)
    force = (force_x + 1j * abs(force_y)) / beam._unit_force
    curve = curve_under_force(force, guided, mode)
    fault = "too small, or too far off the axis, for mode 2" if mode == 2 else "too great"
    require(np.isclose(curve.sqrt_force**2, abs(force), rtol=_TOLERANCE), f"this force is {fault}")
    side = np.where(force_y < 0, -1, 1)
    if mode == 2 and not guided:
        side = -side  # the further half wave mirrors the curve
    found = _deflection(beam, replace(curve, axial_compliance=compliance), side, guided)
    return replace(found, force_x=force_x, force_y=force_y)


def _at_height(
    beam: Beam, force_x: ArrayLike, y: ArrayLike, guided: bool, compliance: Array
) -> Deflection:
    force_x, y = beam._broadcast(force_x=force_x, y=y)
    height = abs(y) / beam.length
    curve = curve_at_height(force_x / beam._unit_force, height, guided, compliance)
    require(
        np.abs(curve.position(curve.tip).imag - height) < _TOLERANCE,
        "no force along y takes the end there: the beam is too short, or buckles",
    )
    return _deflection(beam, curve, np.where(y < 0, -1, 1), guided)


def _at_point(
    beam: Beam, x: ArrayLike, y: ArrayLike, guided: bool, compliance: Array
) -> Deflection:
    x, y = beam._broadcast(x=x, y=y)
    end = (x + 1j * abs(y)) / beam.length
    require(
        (abs(end) < 1) | (compliance > 0),
        "the end must be nearer to the root than the length, unless the beam may 'stretch'",
    )
    curve = curve_to_point(end, guided, compliance)
    require(
        abs(curve.position(curve.tip) - end) < _TOLERANCE,
        "to reach this end the beam would be pulled too taut, or turn back on itself",
    )
    return _deflection(beam, curve, np.where(y < 0, -1, 1), guided)


def _deflection(beam: Beam, curve: Elastica, side: Array, guided: bool) -> Deflection:
    """A dimensionless curve in mm and N. Where `side` is -1, it is mirrored in the x axis."""
    length, unit_force = beam.length, beam._unit_force

    def stress_at(phase: Array) -> Array:
        compression = curve.sqrt_force**2 * np.cos(curve.slope(phase)) * unit_force
        return beam._stress(curve.curvature(phase) * unit_force * length, compression)

    # The bending is greatest where the beam runs along the force, or failing that at the root.
    crest = np.where(curve.tip < -np.pi, np.pi / 2, np.minimum(curve.root, np.pi / 2))
    shape = as_points(curve.shape(SHAPE_FRACTIONS) * length[..., None])
    shape[..., 1] *= side[..., None]
    end = curve.position(curve.tip)
    if guided:
        angle_deg = np.zeros(())
        is_second_mode = curve.root - curve.tip > 2 * np.pi - _PHASE_ROUNDING
    else:
        angle_deg = np.degrees(curve.slope(curve.tip) - curve.slope(curve.root))
        is_second_mode = curve.root - curve.tip > np.pi
    return Deflection(
        x=end.real * length,
        y=side * end.imag * length,
        angle_deg=side * angle_deg,
        force_x=curve.force.real * unit_force,
        force_y=side * curve.force.imag * unit_force,
        moment=side * curve.curvature(curve.tip) * unit_force * length,
        stress_mpa=np.maximum(stress_at(crest), stress_at(curve.tip)),
        shape=shape,
        mode=np.where(is_second_mode, 2, 1),
    )

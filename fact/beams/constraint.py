"""Awtar's beam constraint model (the Handbook's chapter 3), and the linear model."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact.beams.beam import SHAPE_FRACTIONS, Beam, Deflection
from fact.errors import DesignError
from fact.planar.arrays import require, warn_outside_range
from spacelib.vectors import Array

# The coefficients of table 3.1. They act on the vector (y/L, angle) of the end.
_ELASTIC = np.array([(12, -6), (-6, 4)])
_STIFFENING = np.array([(6 / 5, -1 / 10), (-1 / 10, 2 / 15)])
_KINEMATIC = -_STIFFENING / 2
_ELASTOKINEMATIC = np.array([(1 / 700, -1 / 1400), (-1 / 1400, 11 / 6300)])

_RANGE = "it is for up to 0.1 L sideways, 0.1 rad, and 10 EI/L² along the beam"

_MAX_DEFLECTION, _MAX_ANGLE, _MAX_AXIAL_FORCE = 0.1, 0.1, 10
"""The range of the model: in lengths, in radians, and in EI/L²."""

_ROUNDING = 1e-9
"""The relative allowance that keeps a value on the edge of the range from giving a warning."""

_CLAMPED_BUCKLING_LOAD = 4 * np.pi**2
"""In EI/L², for a beam whose end is held in y and in angle. The model's terms cannot show it."""


@dataclass(frozen=True, eq=False)
class GuidedStage(Deflection):
    """The deflection of the stage of a parallelogram, as `parallelogram` returns it.

    It has the attributes of a `Deflection`. The loads are on the stage; `shape` is of one beam.

    Attributes
    ----------
    support_stiffness : float or ndarray
        The stiffness along x with the stage held in y, in N/mm.

    Examples
    --------
    >>> from fact.beams import Beam, parallelogram
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> parallelogram(beam, spacing=40, y=[0, 5]).support_stiffness.round().tolist()
    [20000.0, 7368.0]
    """

    support_stiffness: Any


def constraint_model(
    beam: Beam,
    *,
    force_x: ArrayLike | None = None,
    force_y: ArrayLike | None = None,
    moment: ArrayLike | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    angle_deg: ArrayLike | None = None,
) -> Deflection:
    """The deflection of a beam by the beam constraint model: equations 3.13 and 3.15.

    Give a load or a position for each of x, y and the angle. A load that is left out is zero.
    Beyond 0.1 L, 0.1 rad or an axial force of 10 EI/L², it gives a `DesignWarning`.

    Parameters
    ----------
    beam : Beam
        The beam, clamped at the origin.
    force_x, force_y : array_like, optional
        The force on the end, in N.
    moment : array_like, optional
        The moment on the end, in N·mm.
    x, y : array_like, optional
        The position of the end, from the root, in mm. `x` needs both `y` and `angle_deg`.
    angle_deg : array_like, optional
        The rotation of the end, in degrees.

    Returns
    -------
    Deflection
        The position of the end and the loads on it.

    Raises
    ------
    DesignError
        If a load is given together with its position, or the beam buckles.

    Examples
    --------
    A guided end that moves 5 mm sideways comes nearer to the root by 0.6 y²/L:

    >>> from fact.beams import Beam, constraint_model
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> round(constraint_model(beam, y=5, angle_deg=0).x, 3)
    99.85
    """
    found = _solve(beam, (force_x, force_y, moment), (x, y, angle_deg), nonlinear=True)
    warn_outside_range(_is_outside_range(beam, found, beam_count=1), _RANGE)
    return found


def linear(
    beam: Beam,
    *,
    force_x: ArrayLike | None = None,
    force_y: ArrayLike | None = None,
    moment: ArrayLike | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    angle_deg: ArrayLike | None = None,
) -> Deflection:
    """The deflection of a beam by linear beam theory: equations 3.7 and 3.8.

    Bending does not shorten this beam, and tension does not stiffen it. Give a load or a position
    for each of x, y and the angle. A load that is left out is zero.

    Parameters
    ----------
    beam : Beam
        The beam, clamped at the origin.
    force_x, force_y : array_like, optional
        The force on the end, in N.
    moment : array_like, optional
        The moment on the end, in N·mm.
    x, y : array_like, optional
        The position of the end, from the root, in mm. `x` needs both `y` and `angle_deg`.
    angle_deg : array_like, optional
        The rotation of the end, in degrees.

    Returns
    -------
    Deflection
        The position of the end and the loads on it.

    Raises
    ------
    DesignError
        If a load is given together with its position.

    Examples
    --------
    >>> from fact.beams import Beam, linear
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> round(linear(beam, force_y=0.1).y, 3)
    1.6
    """
    return _solve(beam, (force_x, force_y, moment), (x, y, angle_deg), nonlinear=False)


def parallelogram(
    beam: Beam,
    spacing: ArrayLike,
    *,
    force_x: ArrayLike = 0.0,
    force_y: ArrayLike | None = None,
    moment: ArrayLike = 0.0,
    y: ArrayLike | None = None,
) -> GuidedStage:
    """The deflection of a stage on two parallel beams, by the constraint model (equations 3.19).

    The loads act midway between the ends of the beams. The range is that of `constraint_model`.

    Parameters
    ----------
    beam : Beam
        Each of the two beams.
    spacing : array_like
        The distance between the beams, in mm. It is twice the Handbook's W.
    force_x, force_y : array_like, optional
        The force on the stage, in N. Give `force_y` or `y`.
    moment : array_like, optional
        The moment on the stage, in N·mm.
    y : array_like, optional
        The travel of the stage, in mm.

    Returns
    -------
    GuidedStage
        The position of the stage, its loads and its support stiffness.

    Raises
    ------
    DesignError
        If both `force_y` and `y` are given, the beams overlap, or they buckle.

    Examples
    --------
    >>> from fact.beams import Beam, parallelogram
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> round(parallelogram(beam, spacing=40, y=5).force_y, 3)
    2.5
    """
    spacing, force_x, moment = beam._broadcast(spacing=spacing, force_x=force_x, moment=moment)
    require(spacing > beam.thickness, "the 'spacing' must be more than the thickness", spacing)
    half_force_y = None if force_y is None else beam._broadcast(force_y=force_y)[0] / 2
    one = _solve(beam, (force_x / 2, half_force_y, None), (None, y, 0.0), nonlinear=True)
    compliance = beam._axial_compliance + _ELASTOKINEMATIC[0, 0] * (one.y / beam.length) ** 2
    axial_stiffness = beam._unit_force / beam.length / compliance
    # The moment that the ends of the beams do not take pulls on one beam and pushes on the other.
    couple_force = (moment - 2 * one.moment) / spacing
    found = GuidedStage(
        x=one.x,
        y=one.y,
        angle_deg=np.degrees(2 * couple_force / (axial_stiffness * spacing)),
        force_x=force_x,
        force_y=2 * one.force_y,
        moment=moment,
        stress_mpa=one.stress_mpa + np.abs(couple_force) / beam.area,
        shape=one.shape,
        support_stiffness=2 * axial_stiffness,
    )
    warn_outside_range(_is_outside_range(beam, found, beam_count=2), _RANGE)
    return found


def _is_outside_range(beam: Beam, found: Deflection, beam_count: int) -> Any:
    fractions_of_range = (
        found.y / beam.length / _MAX_DEFLECTION,
        np.radians(found.angle_deg) / _MAX_ANGLE,
        found.force_x / (beam_count * beam._unit_force) / _MAX_AXIAL_FORCE,
    )
    return np.abs(fractions_of_range).max(axis=0) > 1 + _ROUNDING


def _end_conditions(
    loads: tuple[ArrayLike | None, ...], positions: tuple[ArrayLike | None, ...]
) -> dict[str, ArrayLike]:
    """The position or the load that is given for x, for y and for the angle, by its name."""
    given: dict[str, ArrayLike] = {}
    keys = ("force_x", "x"), ("force_y", "y"), ("moment", "angle_deg")
    for (load_key, position_key), load, position in zip(keys, loads, positions, strict=True):
        if position is None:
            given[load_key] = 0.0 if load is None else load
        elif load is None:
            given[position_key] = position
        else:
            raise DesignError(f"give '{load_key}' or '{position_key}', not both.")
    if "x" in given and not ("y" in given and "angle_deg" in given):
        raise DesignError("'x' can be given only together with 'y' and 'angle_deg'.")
    return given


def _solve(
    beam: Beam,
    loads: tuple[ArrayLike | None, ...],
    positions: tuple[ArrayLike | None, ...],
    *,
    nonlinear: bool,
) -> Deflection:
    """The deflection, from a load or a position for each of x, y and the angle.

    Inside, lengths are in L, forces in EI/L² and moments in EI/L. `bend` is (y, angle) of the end.
    """
    given = _end_conditions(loads, positions)
    length, unit_force = beam.length, beam._unit_force
    weight = 1.0 if nonlinear else 0.0  # of each nonlinear term
    axial, transverse, angular = beam._broadcast(**given)
    transverse = transverse / (length if "y" in given else unit_force)
    angular = np.radians(angular) if "angle_deg" in given else angular / (unit_force * length)
    known = np.stack([transverse, angular], -1)

    def axial_terms(bend: Any) -> tuple[Array, Array]:
        """The end's translation along x with no tension, and its compliance along x."""
        kinematic = weight * ((bend @ _KINEMATIC) * bend).sum(-1)
        elastokinematic = weight * ((bend @ _ELASTOKINEMATIC) * bend).sum(-1)
        return kinematic, beam._axial_compliance + elastokinematic

    if "x" in given:
        kinematic, compliance = axial_terms(known)
        tension = (axial / length - 1 - kinematic) / compliance
    else:
        tension = axial / unit_force

    stiffness = _ELASTIC + weight * tension[..., None, None] * _STIFFENING
    free = np.array(["y" not in given, "angle_deg" not in given])
    stable = np.linalg.eigvalsh(stiffness[..., free, :][..., free]).min(-1, initial=1) > 0
    stable &= weight * tension > -_CLAMPED_BUCKLING_LOAD
    require(stable, "the beam buckles under this compression")

    # A free coordinate has its equation of equilibrium. A held one equals its given value.
    equations = np.where(free[:, None], stiffness, np.eye(2))
    bend = np.linalg.solve(equations, known[..., None])
    force, end_moment = np.moveaxis((stiffness @ bend)[..., 0], -1, 0)
    y, angle = np.moveaxis(bend[..., 0], -1, 0)
    kinematic, compliance = axial_terms(bend[..., 0])
    dx = kinematic + compliance * tension

    root_moment = end_moment + force * (1 + weight * dx) - weight * tension * y
    peak_moment = np.maximum(abs(root_moment), abs(end_moment))
    s = SHAPE_FRACTIONS
    cubic = y[..., None] * s**2 * (3 - 2 * s) + angle[..., None] * s**2 * (s - 1)
    return Deflection(
        x=(1 + dx) * length,
        y=y * length,
        angle_deg=np.degrees(angle),
        force_x=tension * unit_force,
        force_y=force * unit_force,
        moment=end_moment * unit_force * length,
        stress_mpa=beam._stress(peak_moment * unit_force * length, tension * unit_force),
        shape=np.stack([(1 + dx[..., None]) * s, cubic], -1) * length[..., None, None],
    )

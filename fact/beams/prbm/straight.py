"""Straight beams with one load: A.1.2 to A.1.5."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from fact.beams.beam import Beam, Deflection
from fact.beams.prbm.factors import RANGE_OF_N, Factors, is_outside_range
from fact.beams.prbm.model import Model, force_model, joints, moment_model, rotation_range
from fact.planar.arrays import warn_outside_range
from spacelib.vectors import Array


def vertical_force(beam: Beam) -> Model:
    """The model of a cantilever with a force along y, in the Handbook's round numbers (A.1.2).

    Parameters
    ----------
    beam : Beam
        The beam, clamped at the origin.

    Returns
    -------
    Model
        One link on a torsion spring. Its load is the force P along y, in N.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> model = prbm.vertical_force(beam)
    >>> round(model.link_length, 1), round(model.stiffness, 1)
    (85.0, 470.4)
    """
    return force_model(
        beam,
        n=0.0,
        pivot=0.15 * beam.length,
        radius=0.85 * beam.length,
        spring_factor=2.258,
        tip_ratio=1.24,
        limits=np.radians([64.3, 58.5]),
    )


def cantilever(beam: Beam, n: ArrayLike = 0.0) -> Model:
    """The model of a cantilever with a force in any direction at its end (A.1.3).

    Parameters
    ----------
    beam : Beam
        The beam, clamped at the origin.
    n : array_like, optional
        The force is P along y, and nP towards the root. The constants hold for n from -5 to 10.

    Returns
    -------
    Model
        One link on a torsion spring. Its load is the force P along y, in N.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> prbm.cantilever(beam, n=[0, 1]).under(2).y.round(1).tolist()
    [28.5, 39.9]
    """
    (n,) = beam._broadcast(n=n)
    warn_outside_range(is_outside_range(n), RANGE_OF_N)
    factors = Factors.of(n)
    return force_model(
        beam,
        n,
        pivot=(1 - factors.gamma) * beam.length,
        radius=factors.gamma * beam.length,
        spring_factor=factors.gamma * factors.stiffness,
        tip_ratio=factors.tip_ratio,
        limits=(factors.position_limit, factors.force_limit),
    )


def fixed_guided(beam: Beam, n: ArrayLike = 0.0) -> Model:
    """The model of a beam whose end keeps its direction (A.1.4).

    Parameters
    ----------
    beam : Beam
        The beam, clamped at the origin.
    n : array_like, optional
        The force is P along y, and nP towards the root. The constants hold for n from -5 to 10.

    Returns
    -------
    Model
        One link with a torsion spring at each end. Its load is the force P along y, in N.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> round(prbm.fixed_guided(beam).under(10).y, 1)
    34.3
    """
    (n,) = beam._broadcast(n=n)
    warn_outside_range(is_outside_range(n), RANGE_OF_N)
    factors = Factors.of(n)
    pivot = (1 - factors.gamma) * beam.length / 2
    radius = factors.gamma * beam.length
    stiffness = 2 * factors.gamma * factors.stiffness * beam.rigidity / beam.length

    def deflected(rotation: Array) -> tuple[Array, Deflection]:
        second_pivot = pivot + radius * np.exp(1j * rotation)
        end = second_pivot + pivot
        force = 2 * stiffness * rotation / (radius * (np.cos(rotation) + n * np.sin(rotation)))
        moment = -force * (end.real + n * end.imag) / 2
        return force, Deflection(
            x=end.real,
            y=end.imag,
            angle_deg=0.0,
            force_x=-n * force,
            force_y=force,
            moment=moment,
            stress_mpa=beam._stress(moment, n * force),
            shape=joints(0, pivot, second_pivot, end),
        )

    limits = np.degrees(factors.position_limit), np.degrees(factors.force_limit)
    return Model(pivot, radius, stiffness, *limits, deflected, rotation_range(n, 0.0))


def end_moment(beam: Beam) -> Model:
    """The model of a cantilever with a moment at its end (A.1.5).

    The relation between the moment and the angle of the end is exact at any angle.

    Parameters
    ----------
    beam : Beam
        The beam, clamped at the origin.

    Returns
    -------
    Model
        One link on a torsion spring. Its load is the moment, in N·mm.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> round(prbm.end_moment(beam).under(100).angle_deg, 1)
    27.5
    """
    radius = 0.7346 * beam.length
    tip_ratio = 1.5164
    return moment_model(
        pivot=beam.length - radius,
        radius=radius,
        stiffness=tip_ratio * beam.rigidity / beam.length,
        stress=beam._stress,
        limit_deg=82.0,
        tip_ratio=tip_ratio,
    )

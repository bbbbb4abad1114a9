"""A model of one degree of freedom: a rigid link on a torsion spring."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact.beams.beam import Beam, Deflection
from fact.beams.roots import rising_root
from fact.planar.arrays import as_points, broadcast, numbers, require, warn_outside_range
from spacelib.vectors import Array

_LOAD_TOLERANCE = 1e-5
"""The fraction by which a solution may miss the given load."""

_ROUNDING_DEG = 1e-9
"""The allowance that keeps an angle on the edge of the range from giving a warning."""


@dataclass(frozen=True, eq=False)
class Model:
    """A pseudo-rigid-body model of a beam: a rigid link on a torsion spring.

    Each figure is a number, or an array if any input was one.

    Attributes
    ----------
    pivot : float or ndarray
        The position of the pivot along x, from the root, in mm.
    link_length : float or ndarray
        The characteristic radius, in mm.
    stiffness : float or ndarray
        The stiffness of each spring, in N·mm/rad.
    position_limit_deg, force_limit_deg : float or ndarray
        How far the link may rotate from rest, in degrees, before its position or its load is out
        of the model's range. Beyond either, `at` and `under` give a `DesignWarning`.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> model = prbm.cantilever(beam)
    >>> round(model.at(20).force_y, 2), round(model.under(2).y, 1)
    (2.05, 28.5)
    """

    pivot: Any
    link_length: Any
    stiffness: Any
    position_limit_deg: Any
    force_limit_deg: Any
    _deflected: Callable[[Array], tuple[Array, Deflection]] = field(repr=False)
    """From the rotation of the link in radians, to the load and the deflection."""
    _rotation_range: tuple[Any, Any] = field(default=(-np.pi, np.pi), repr=False)
    """The rotations, in radians, between which the load is finite."""

    def __post_init__(self) -> None:
        for key in ("pivot", "link_length", "stiffness", "position_limit_deg", "force_limit_deg"):
            value = np.asarray(getattr(self, key))
            object.__setattr__(self, key, value if value.ndim else value.item())

    def at(self, angle_deg: ArrayLike) -> Deflection:
        """The deflection and the load at a rotation of the link.

        Parameters
        ----------
        angle_deg : array_like
            The rotation from rest, in degrees.

        Raises
        ------
        DesignError
            If no finite load reaches that rotation.
        """
        rotation = np.radians(self._broadcast("angle_deg", angle_deg))
        low, high = self._rotation_range
        rule = "'angle_deg' must be one that a finite load can reach"
        require((rotation > low) & (rotation < high), rule, np.degrees(rotation))
        warn_outside_range(self._is_outside_range(rotation), self._valid_range)
        return self._deflected(rotation)[1]

    def under(self, load: ArrayLike) -> Deflection:
        """The deflection under a load.

        Parameters
        ----------
        load : array_like
            The load that the model was made for: the force along y or the compression of a
            pinned-pinned segment, in N; or the moment, in N·mm.

        Raises
        ------
        DesignError
            If the model cannot carry that load.
        """
        given = self._broadcast("load", load)
        low, high, _ = np.broadcast_arrays(*self._rotation_range, given)
        rotation = rising_root(lambda each: self._deflected(each)[0] - given, low, high)
        rotation = np.where(given == 0, 0.0, rotation)
        carried, deflection = self._deflected(rotation)
        require(
            np.isclose(carried, given, rtol=_LOAD_TOLERANCE, atol=0),
            "the 'load' must be one that the model can carry",
            given,
        )
        warn_outside_range(self._is_outside_range(rotation), self._valid_range)
        return deflection

    def _broadcast(self, key: str, value: ArrayLike) -> Array:
        """The argument `key`, checked, in the shape that it has together with the model."""
        return broadcast(model=np.asarray(self.stiffness), **{key: numbers(key, value)})[1]

    def _is_outside_range(self, rotation: Array) -> Any:
        angle_deg = np.abs(np.degrees(rotation)) - _ROUNDING_DEG
        return (angle_deg > self.position_limit_deg) | (angle_deg > self.force_limit_deg)

    @property
    def _valid_range(self) -> str:
        return (
            f"its position holds until the link has turned {np.min(self.position_limit_deg):.3g}°, "
            f"and its load until {np.min(self.force_limit_deg):.3g}°"
        )


def force_model(
    beam: Beam,
    n: Any,
    *,
    pivot: Array,
    radius: Array,
    spring_factor: Any,
    tip_ratio: Any,
    limits: Any,
    rest_angle: Any = 0.0,
) -> Model:
    """The model of a link with the force (-nP, P) at its end.

    Its spring is `spring_factor` times EI/L. `tip_ratio` is the rotation of the beam's end over
    that of the link. The `limits` of position and of force, and the `rest_angle`, are in radians.
    """
    stiffness = spring_factor * beam.rigidity / beam.length
    stiffness = stiffness + np.zeros(np.broadcast(n, radius).shape)

    def deflected(rotation: Array) -> tuple[Array, Deflection]:
        link = radius * np.exp(1j * (rest_angle + rotation))
        end = pivot + link
        force = stiffness * rotation / (link.real + n * link.imag)
        return force, Deflection(
            x=end.real,
            y=end.imag,
            angle_deg=np.degrees(tip_ratio * rotation),
            force_x=-n * force,
            force_y=force,
            moment=0.0,
            stress_mpa=beam._stress(force * (end.real + n * end.imag), n * force),
            shape=joints(0, pivot, end),
        )

    position_deg, force_deg = map(np.degrees, limits)
    rotations = rotation_range(n, rest_angle)
    return Model(pivot, radius, stiffness, position_deg, force_deg, deflected, rotations)


def moment_model(
    *,
    pivot: Any,
    radius: Any,
    stiffness: Array,
    stress: Callable[[Array], Array],
    limit_deg: float,
    tip_ratio: float = 1.0,
) -> Model:
    """The model of a link with a moment on it. `stress` takes that moment, and returns MPa."""
    stiffness = stiffness + np.zeros_like(radius)

    def deflected(rotation: Array) -> tuple[Array, Deflection]:
        end = pivot + radius * np.exp(1j * rotation)
        moment = stiffness * rotation
        return moment, Deflection(
            x=end.real,
            y=end.imag,
            angle_deg=np.degrees(tip_ratio * rotation),
            force_x=0.0,
            force_y=0.0,
            moment=moment,
            stress_mpa=stress(moment),
            shape=joints(0, pivot, end),
        )

    return Model(pivot, radius, stiffness, limit_deg, limit_deg, deflected)


def rotation_range(n: Any, rest_angle: Any) -> tuple[Any, Any]:
    """The rotations each way, in radians, that bring a link into line with the force (-nP, P)."""
    in_line = np.arctan2(1, -n) - rest_angle
    in_line -= np.pi * np.floor(in_line / np.pi)
    return in_line - np.pi, in_line


def joints(*positions: Any) -> Array:
    """The shape (..., n, 2) of a model, from the positions of its n joints as complex numbers."""
    return as_points(np.stack(np.broadcast_arrays(*positions), axis=-1) + 0j)

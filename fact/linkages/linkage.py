"""Linkages with a spring at each joint: their positions, loads and equilibria."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fact.errors import DesignError, shown
from fact.linkages import loops
from fact.linkages.equilibria import Circuit, Equilibrium
from fact.planar import points as plane
from fact.planar.arrays import as_points, numbers, require
from spacelib.vectors import Array

_MIN_LINK = 1e-9
"""A link that is shorter than this fraction of the longest has no length."""

_DEAD_POINT_SINE = 1e-6
"""With a smaller sine of its transmission angle, a linkage is at a dead point."""


@dataclass(frozen=True, eq=False)
class Positions:
    """A linkage at some rotations of its crank, as its method `at` returns it.

    Each attribute has the shape of the crank's angles, and some have further axes.

    Attributes
    ----------
    angle_deg : float or ndarray
        The rotation of the crank from rest, in degrees.
    joints : ndarray, shape (..., n, 2)
        The positions of the joints, in mm.
    turns_deg : ndarray, shape (..., n)
        The rotation of each pin joint from rest, in degrees.
    point : ndarray, shape (..., 2)
        The position of the loaded point, in mm.
    coupler_deg : float or ndarray
        The rotation of the coupler from rest, in degrees.
    transmission_deg : float or ndarray
        The transmission angle: 90 at best, and 0 at a dead point, where the crank cannot drive.
    energy : float or ndarray
        The energy in the springs, in N·mm.
    torque : float or ndarray
        The torque on the crank that holds it there, in N·mm.
    travel : float or ndarray
        The translation of the loaded point along the linkage's `direction`, in mm.
    force : float or ndarray
        The force on that point, along that direction, that holds it there instead, in N.

    Examples
    --------
    >>> from fact.linkages import SliderCrank
    >>> switch = SliderCrank([(0, 0), (20, 15), (60, 0)], springs=(20, 0, 20, 2))
    >>> switch.at([-10, -20]).torque.round(1).tolist()
    [-126.4, -146.2]
    """

    angle_deg: Any
    joints: Array
    turns_deg: Array
    point: Array
    coupler_deg: Any
    transmission_deg: Any
    energy: Any
    torque: Any
    travel: Any
    force: Any


class Linkage:
    """What a four-bar and a slider-crank share. `positions` and `point` are complex numbers."""

    _crank_range: loops.CrankRange

    def __init__(
        self, positions: Any, springs: ArrayLike, point: complex, direction: ArrayLike
    ) -> None:
        self._positions = positions
        self._point = point
        self._direction = plane.direction("direction", direction)
        self.joints = as_points(positions)
        self.point = plane.pair(point)
        self.direction = plane.pair(self._direction)
        self.springs = _checked_springs(springs)
        links = np.abs(np.diff(positions))
        if len(positions) == 4:  # a slider-crank has no ground link
            links = np.append(links, abs(positions[3] - positions[0]))
        if links.min() <= _MIN_LINK * links.max():
            raise DesignError("two of the 'joints' are in the same place, so a link has no length.")
        with np.errstate(all="ignore"):
            is_drivable = abs(self._loop(0.0).transmission) > _DEAD_POINT_SINE
        if not is_drivable:
            raise DesignError(
                "the linkage is at a dead point, so its branch is not known. Move a joint a "
                "little, or list the joints from the other end."
            )

    def _loop(self, rotation: Any, branch: Any = 1) -> loops.Loop:
        raise NotImplementedError

    def with_springs(self, springs: ArrayLike) -> Self:
        """A copy of the linkage with other springs.

        Parameters
        ----------
        springs : array_like, shape (4,)
            The stiffness of each joint, in N·mm/rad. That of a slide is in N/mm.
        """
        other = copy(self)
        other.joints = self.joints.copy()
        other.springs = _checked_springs(springs)
        return other

    @property
    def limits_deg(self) -> tuple[float, float]:
        """The crank's rotations to a dead point, each way, in degrees. Infinite if it has none."""
        low, high = np.degrees(self._crank_range.limits).tolist()
        return low, high

    def at(self, angle_deg: ArrayLike) -> Positions:
        """The positions, the energy and the loads at some rotations of the crank.

        Parameters
        ----------
        angle_deg : array_like
            The rotations from rest, anticlockwise, in degrees.

        Raises
        ------
        DesignError
            If an angle is not within `limits_deg`.
        """
        angles = numbers("angle_deg", angle_deg)
        low, high = self.limits_deg
        rule = f"'angle_deg' must lie between the dead points at {low:.5g}° and {high:.5g}°"
        require((angles > low) & (angles < high), rule, angles)
        loop = self._loop(np.radians(angles))
        origin, crank_end = self._positions[:2]
        point = loop.coupler_point(self._point - crank_end)
        torque = (loop.deflections * loop.rates) @ self.springs
        speed = plane.dot(self._direction, loop.velocity(point))
        with np.errstate(divide="ignore", invalid="ignore"):
            force = np.where(angles == 0, 0, torque / speed)  # by virtual work
        return Positions(
            angle_deg=angles[()],
            joints=self._joints(loop),
            turns_deg=np.degrees(loop.deflections[..., : len(self.joints)]),
            point=as_points(origin + point),
            coupler_deg=np.degrees(loop.coupler_rotation),
            transmission_deg=np.degrees(np.arcsin(np.abs(loop.transmission).clip(0, 1))),
            energy=loop.deflections**2 @ self.springs / 2,
            torque=torque,
            travel=plane.dot(self._direction, origin + point - self._point),
            force=force[()],
        )

    def _joints(self, loop: loops.Loop) -> Array:
        """The positions (..., n, 2) of the joints of a loop."""
        origin = self._positions[0]
        joints = origin, origin + loop.crank, origin + loop.follower, *self._positions[3:]
        return as_points(np.stack(np.broadcast_arrays(*joints), axis=-1))

    @property
    def equilibria(self) -> list[Equilibrium]:
        """The equilibria that it can reach, through dead points too, with no spring past 180°."""
        if not self.springs.any():
            raise DesignError("a linkage with no 'springs' is at rest everywhere.")
        circuit = Circuit(self._loop, self._joints, self._crank_range, self.joints, self.springs)
        return circuit.equilibria()

    def __repr__(self) -> str:
        joints, springs = (each.round(3).tolist() for each in (self.joints, self.springs))
        return f"<{type(self).__name__} with joints {joints} and springs {springs}>"


class FourBar(Linkage):
    """A rigid four-bar with a torsion spring at each joint, driven by its crank.

    Parameters
    ----------
    joints : array_like, shape (4, 2)
        The positions at rest, in mm: the crank's fixed pivot, the two joints of the coupler, and
        the rocker's fixed pivot.
    springs : array_like, shape (4,), optional
        The stiffness of each joint, in N·mm/rad.
    point : array_like, shape (2,), optional
        The point of the coupler on which a force acts, in mm. By default it is the middle.
    direction : str or array_like, shape (2,), optional
        The direction of that force: a vector, or "x", "y", "-x" or "-y".

    Raises
    ------
    DesignError
        If two joints coincide, a spring is negative, or the linkage is at a dead point.

    Examples
    --------
    >>> from fact.linkages import FourBar
    >>> guide = FourBar([(0, 0), (0, 50), (40, 50), (40, 0)], springs=(100, 100, 100, 100))
    >>> moved = guide.at(-30)
    >>> print(f"{moved.force:.2f} N at {moved.travel:.1f} mm")
    4.84 N at 25.0 mm
    """

    def __init__(
        self,
        joints: ArrayLike,
        springs: ArrayLike = (0, 0, 0, 0),
        *,
        point: ArrayLike | None = None,
        direction: ArrayLike = "x",
    ) -> None:
        positions = plane.points("joints", joints, 4)
        loaded = positions[1:3].mean() if point is None else plane.point("point", point)
        super().__init__(positions, springs, loaded, direction)
        a, b, ground = positions[1:] - positions[0]
        # At a dead point the coupler and the rocker are in line, so the diagonal is one of these.
        diagonals = abs(b - a) + np.array([1, -1]) * abs(b - ground)
        low, high = (abs(a) ** 2 + abs(ground) ** 2 - diagonals**2) / (2 * abs(a * ground))
        self._crank_range = loops.CrankRange(float(np.angle(a / ground)), low, high)

    def _loop(self, rotation: Any, branch: Any = 1) -> loops.Loop:
        a, b, ground = self._positions[1:] - self._positions[0]
        return loops.four_bar(a, b, ground, rotation, branch)


class SliderCrank(Linkage):
    """A rigid slider-crank with a spring at each joint, driven by its crank.

    Parameters
    ----------
    joints : array_like, shape (3, 2)
        The positions at rest, in mm: the fixed pivot, the end of the crank, and the slider.
    springs : array_like, shape (4,), optional
        The stiffness of these three joints in N·mm/rad, and that along the slide in N/mm.
    direction : str or array_like, shape (2,), optional
        The direction of the slide, and of the force on the slider: a vector, or a name such as "x".

    Raises
    ------
    DesignError
        If two joints coincide, a spring is negative, or the linkage is at a dead point.

    Examples
    --------
    >>> from fact.linkages import SliderCrank
    >>> switch = SliderCrank([(0, 0), (20, 15), (60, 0)], springs=(20, 0, 20, 2))
    >>> round(float(switch.at(-20).travel), 2)
    6.02
    """

    def __init__(
        self, joints: ArrayLike, springs: ArrayLike = (0, 0, 0, 0), *, direction: ArrayLike = "x"
    ) -> None:
        positions = plane.points("joints", joints, 3)
        super().__init__(positions, springs, positions[2], direction)
        a, b = positions[1:] - positions[0]
        # At a dead point the coupler is at right angles to the slide.
        low, high = (plane.cross(self._direction, b) + np.array([-1, 1]) * abs(b - a)) / abs(a)
        self._crank_range = loops.CrankRange(float(np.angle(a / (1j * self._direction))), low, high)

    def _loop(self, rotation: Any, branch: Any = 1) -> loops.Loop:
        a, b = self._positions[1:] - self._positions[0]
        return loops.slider_crank(a, b, self._direction, rotation, branch)


@dataclass(frozen=True, eq=False)
class Solution:
    """A synthesized linkage, and the angles at which it meets the precision points.

    Attributes
    ----------
    linkage : FourBar or SliderCrank
        The linkage, with its springs.
    angle_deg : ndarray, shape (n,)
        The rotations of its crank at the precision points, in degrees.
    load_kind : str or None
        What was asked for at those points: "force", "torque", or None for poses.

    Examples
    --------
    >>> from fact.linkages import FourBar, fit_springs
    >>> guide = FourBar([(0, 0), (0, 50), (40, 50), (40, 0)])
    >>> fit_springs(guide, [-30], force=[5], sprung=[0]).positions.force.round(6).tolist()
    [5.0]
    """

    linkage: FourBar | SliderCrank
    angle_deg: Array
    load_kind: str | None = None

    @property
    def positions(self) -> Positions:
        """The positions and the loads at the precision points."""
        return self.linkage.at(self.angle_deg)


def _checked_springs(springs: ArrayLike) -> Array:
    checked = numbers("springs", springs)
    if checked.shape != (4,):
        raise DesignError(f"'springs' must be four numbers, not {shown(springs)}.")
    require(checked >= 0, "'springs' must not be negative", checked)
    return checked

"""Where the energy of a linkage is stationary, along its whole circuit."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from fact.linkages.loops import CrankRange, Loop
from spacelib.vectors import Array

_SAMPLES = 4000
"""The number of positions, each way from rest, between which the slope may change its sign."""

_DIFFERENCE_STEP = 1e-6
"""The step of phase, in radians, over which the slope of the energy is taken."""

_PHASE_TOLERANCE = 1e-13
"""The accuracy, in radians, to which the phase of an equilibrium is sought."""

_CHANGE_POINT_MARGIN = 1e-3
"""The search stops this far, in radians of phase, before all the links fall into one line."""

_SAME_POSITION = 1e-4
"""Equilibria whose joints differ by less than this fraction of the linkage's size are one."""


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A position in which a linkage stays with no load.

    Attributes
    ----------
    angle_deg : float
        The rotation of the crank from rest, in degrees.
    energy : float
        The energy in the springs, in N·mm.
    stable : bool
        Whether the energy has a minimum there.
    joints : ndarray, shape (n, 2)
        The positions of the joints, in mm.
    past_dead_point : bool
        Whether it is on the other branch, which rotating the crank alone does not reach.

    Examples
    --------
    >>> from fact.linkages import SliderCrank
    >>> switch = SliderCrank([(0, 0), (20, 15), (60, 0)], springs=(20, 0, 20, 2))
    >>> [round(each.angle_deg) for each in switch.equilibria if each.stable]
    [-72, 0]
    """

    angle_deg: float
    energy: float
    stable: bool
    joints: Array
    past_dead_point: bool


class Circuit:
    """All the positions of a linkage, as a function of one angle: the phase.

    If the crank goes round, the phase is its rotation. If it rocks, its rotation is a sine of the
    phase, which passes smoothly through the dead points and on to the other branch.

    `loop_at` takes the crank's rotation and the branch, and `joints_of` a `Loop`.
    """

    def __init__(
        self,
        loop_at: Callable[[Any, Any], Loop],
        joints_of: Callable[[Loop], Array],
        crank_range: CrankRange,
        rest_joints: Array,
        springs: Array,
    ) -> None:
        self._loop_at = loop_at
        self._joints_of = joints_of
        self._rest_joints = rest_joints
        self._springs = springs
        self._is_pin = np.arange(4) < len(rest_joints)
        self._has_change_point = crank_range.has_change_point
        self._low, self._high = crank_range.limits
        self._rocks = bool(np.isfinite(self._low))

    def equilibria(self) -> list[Equilibrium]:
        """All equilibria, sorted by branch and by the angle of the crank."""
        found = [Equilibrium(0.0, 0.0, True, self._rest_joints, False)]
        tolerance = _SAME_POSITION * np.ptp(self._rest_joints)
        for sense in (1, -1):
            for new in self._equilibria_ahead(sense):
                if all(np.abs(old.joints - new.joints).max() >= tolerance for old in found):
                    found.append(new)
        return sorted(found, key=lambda each: (each.past_dead_point, each.angle_deg))

    def _equilibria_ahead(self, sense: int) -> Iterator[Equilibrium]:
        """Those that are met from rest as the phase rises (`sense` 1) or falls (-1)."""
        from scipy.optimize import brentq

        phases = self._phases(sense)
        deflections = self._loop(phases).deflections
        deflections[:, self._is_pin] = np.unwrap(deflections[:, self._is_pin], axis=0)
        spring_rotations = np.abs(deflections[:, self._is_pin & (self._springs > 0)])
        reachable = np.logical_and.accumulate((spring_rotations < np.pi).all(axis=1))
        rising = self._slope(phases, deflections) > 0
        for i in np.flatnonzero((rising[1:] != rising[:-1]) & reachable[1:]):
            near = deflections[i]
            phase = brentq(self._slope, phases[i], phases[i + 1], (near,), xtol=_PHASE_TOLERANCE)
            loop = self._loop(phase)
            yield Equilibrium(
                angle_deg=float(np.degrees(loop.deflections[0])),
                energy=float(self._energy(phase, near)),
                stable=bool(rising[i + 1] == (sense > 0)),
                joints=self._joints_of(loop),
                past_dead_point=bool(self._rocks and np.cos(phase) < 0),
            )

    def _phases(self, sense: int) -> Array:
        """Samples from just after rest, once round the circuit or up to a change point."""
        start = 0.0
        if self._rocks:
            start = float(np.arcsin((self._low + self._high) / (self._low - self._high)))
        if self._has_change_point:
            end = sense * (np.pi / 2 - _CHANGE_POINT_MARGIN)
        else:
            end = start + sense * 2 * np.pi
        return np.linspace(start, end, _SAMPLES)[1:]

    def _loop(self, phase: Any) -> Loop:
        if not self._rocks:
            return self._loop_at(phase, 1)
        rotation = (self._low + self._high + (self._high - self._low) * np.sin(phase)) / 2
        return self._loop_at(rotation, np.where(np.cos(phase) < 0, -1, 1))

    def _energy(self, phase: Any, near: Any) -> Any:
        """The energy in N·mm. Each rotation is taken in the revolution closest to `near`."""
        deflections = self._loop(phase).deflections
        revolutions = np.where(self._is_pin, np.round((near - deflections) / (2 * np.pi)), 0)
        return (deflections + 2 * np.pi * revolutions) ** 2 @ self._springs / 2

    def _slope(self, phase: Any, near: Any) -> Any:
        """A number that is proportional to the slope of the energy by the phase."""
        after = self._energy(phase + _DIFFERENCE_STEP, near)
        return after - self._energy(phase - _DIFFERENCE_STEP, near)

"""What `travel` found, and the error that it raises where the equilibrium is lost."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Self

import numpy as np

from fact import values
from fact.elastic.wording import figure
from fact.errors import BuildError, named
from fact.nonlinear import tables
from fact.nonlinear.path import Lost
from fact.nonlinear.system import State, Step, System
from spacelib import Twist
from spacelib.markup import Block, Displayed, as_text
from spacelib.vectors import Array, cross, norm
from spacelib.words import Words


class Station(NamedTuple):
    """One point of the travel."""

    amount: float
    state: State
    load: float
    drive_stiffness: float
    support_stiffness: Array
    stresses: list[float]
    parasitic_hz: float
    held_hz: float

    @classmethod
    def of(cls, step: Step) -> Self:
        system, state = step.system, step.end
        young = 1000 * system.structure.material.young_gpa
        stresses = [
            young * member.solid.peak_stress(own.field, member.link.axes)
            for member, own in zip(system.members, state.members, strict=True)
        ]
        stiffness = step.drive_stiffness, step.support_stiffness
        return cls(step.amount, state, step.load, *stiffness, stresses, *step.frequencies())


class Failure(NamedTuple):
    """Where the equilibrium was lost."""

    kind: str
    """ "buckling", "snap-through" or "no convergence"."""
    travel: float
    message: str


class TravelReport(Displayed):
    """Each array has a row for each point of the travel, in ascending order."""

    blocked = False
    """Whether the ideal flexures forbid the motion, so that it was forced."""

    def __init__(
        self,
        system: System,
        stations: list[Station],
        losses: list[Lost],
        notes: list[str],
        warnings: list[str],
    ) -> None:
        driver, structure = system.driver, system.structure
        self._system, self._stations = system, sorted(stations, key=lambda each: each.amount)
        self._words, rows = Words(structure.frame, structure.design.units), self._stations
        self.design, self.motion = structure.design, driver.motion
        self.at = values.tidy(driver.point)
        """The point of the stage at which it is driven, and at which all is measured."""
        amounts = np.array([row.amount for row in rows])
        self.travel: Array = np.degrees(amounts).round(12) if driver.motion.rotation else amounts
        """In the design's units, or in degrees."""
        self.load = np.array([row.load for row in rows])
        """The force, or for a rotation or a screw the torque."""
        self.drive_stiffness = np.array([row.drive_stiffness for row in rows])
        """The slope of the load, for a unit of length or a radian."""
        errors = [driver.error(r.amount, r.state.turns[0], r.state.shifts[0]) for r in rows]
        turns, shifts = np.reshape(errors, (-1, 2, 3)).swapaxes(0, 1)
        self.parasitic_shift: Array = shifts
        self.parasitic_turn_deg: Array = np.degrees(turns)
        self.center_shift = None if driver.center is None else self._off_axis(driver.center)
        """How far the stage has carried a point of the axis off it; None for a translation."""
        self.supports = [
            Twist.rotation(way[:3], self.at) if way[:3].any() else Twist.translation(way[3:])
            for way in driver.supports
        ]
        """The directions of `support_stiffness`."""
        self.support_stiffness = np.reshape(
            [row.support_stiffness for row in rows], (len(rows), len(self.supports))
        )
        stresses = np.reshape([row.stresses for row in rows], (len(rows), len(system.members)))
        self.stress_mpa: dict[str, Array] = dict(zip(self.design.names, stresses.T, strict=True))
        self.peak_stress_mpa: Array = stresses.max(axis=1)
        self.parasitic_hz = np.array([row.parasitic_hz for row in rows])
        self.held_hz = np.array([row.held_hz for row in rows])
        """The first mode with the drive held, which is never above the first parasitic one."""
        self.failures = sorted(map(self._failure, losses), key=lambda each: abs(each.travel))
        """Empty, but in the report of a `TravelError`. It has one for each way that failed."""
        self.notes, self.warnings = notes, [*warnings, *self._yielding()]

    @property
    def safety_factor(self) -> float:
        """Against yield, over the whole travel."""
        peak = self.peak_stress_mpa.max(initial=0)
        return float(self._system.structure.material.yield_mpa / peak) if peak else np.inf

    @property
    def ok(self) -> bool:
        """Whether the motion is a free one, the whole travel was made, and no flexure yields."""
        return self.safety_factor >= 1 and not self.failures and not self.blocked

    def to_dict(self) -> dict[str, Any]:
        """What `fact travel --json` prints."""
        return tables.as_json(self)

    def to_csv(self) -> str:
        return tables.as_csv(self)

    def __str__(self) -> str:
        return as_text(self._blocks())

    def __repr__(self) -> str:
        return (
            f"<TravelReport of the {self._words.screw(self.motion.twist)}, {len(self.travel)} rows>"
        )

    def _blocks(self) -> Iterable[Block]:
        return tables.as_blocks(self)

    def _failure(self, lost: Lost) -> Failure:
        travel = (np.degrees(lost.place) if self.motion.rotation else lost.place) * bool(
            self._stations
        )
        where = f"at a travel of {figure(travel)}{tables.travel_unit(self)}"
        where = where if self._stations else f"at rest, under {lost.place:.1%} of the force"
        what = {
            "buckling": f"{lost.culprit or 'the design'} buckles",
            "snap-through": "the stage snaps through",
            "no convergence": "no equilibrium was found",
        }
        return Failure(lost.kind, float(travel), f"{what[lost.kind]} {where}.")

    def _off_axis(self, center: Array) -> Array:
        arm = center - self._system.driver.point
        moves = [row.state.shifts[0] + row.state.turns[0] @ arm - arm for row in self._stations]
        return norm(cross(np.reshape(moves, (-1, 3)), self.motion.twist.axis[None]))

    def _yielding(self) -> list[str]:
        if self.safety_factor >= 1:
            return []
        strength, unit = self._system.structure.material.yield_mpa, tables.travel_unit(self)
        over = [name for name, stresses in self.stress_mpa.items() if stresses.max() > strength]
        first = np.abs(self.travel[self.peak_stress_mpa > strength]).min()
        return [
            f"The stress in {named(over, most=5)} is over the yield strength, {strength:g} MPa, by "
            f"a travel of {figure(first)}{unit}. The figures take no account of that."
        ]


class TravelError(BuildError):
    """The stage cannot be taken as far as was asked."""

    report: TravelReport
    """Of the points that were reached, with its `failures`."""

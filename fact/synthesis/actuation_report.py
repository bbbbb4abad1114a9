"""The results of `actuation`, with their text and JSON."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from fact.elastic.wording import coarse, figure
from fact.errors import named
from fact.files.tables import to_table
from fact.kinematics.json_form import wanted
from fact.model.motion import Motion
from fact.model.surroundings import Actuator
from fact.values import Vector
from spacelib import ConstraintSpace, Twist, Wrench
from spacelib.markup import Block, Displayed, Heading, Table, as_text
from spacelib.vectors import norm, unit
from spacelib.words import Words

_NEGLIGIBLE_FORCE = 1e-3
"""A force that is less than this fraction of the largest in its row is printed as 0."""


@dataclass(frozen=True, eq=False)
class Push:
    """How the actuators make one motion: over its range, or else by a unit of length or a degree.

    Attributes
    ----------
    motion : Motion
    wrench : Wrench
        The load that makes just this motion, about the origin: in newtons, and in newtons times the
        design's unit of length.
    forces_n : dict of str to float
        The force of each actuator by its name, in newtons.
    parasitic : Twist
        The motion that those forces cause besides, about the origin.
    parasitic_ratio : float
        The size of that over the size of the motion. A rotation counts by how far it moves a point
        at the edge of the layout.
    at : tuple of three float
        The point of the stage that `parasitic_shift` is of: where `travel` measures by default.
    parasitic_shift : tuple of three float, or None
        How far the flexures themselves take that point off its path at the end of the range, in the
        design's units. It is of second order, as is the drop of a parallelogram. It is None if the
        motion has no range, or if a flexure is folded or curved: there is no estimate for those.

    Examples
    --------
    >>> import fact
    >>> (push,) = fact.actuation(fact.example("parallelogram")).pushes
    >>> round(push.forces_n["actuator1"]), round(push.parasitic_shift[2], 2)
    (12, -0.06)
    """

    motion: Motion
    wrench: Wrench
    forces_n: dict[str, float]
    parasitic: Twist
    parasitic_ratio: float
    at: Vector
    parasitic_shift: Vector | None


@dataclass(frozen=True, eq=False)
class ActuationReport(Displayed):
    """What `actuation` found. Printing it gives what `fact actuate` prints.

    Attributes
    ----------
    space : ConstraintSpace
        The actuation space: the wrenches that drive only the wanted motions.
    actuators : tuple of Actuator
        Each has a name.
    proposed : bool
        Whether they were chosen here, because none were given.
    pushes : list of Push
        One for each wanted motion.
    warnings : list of str
        On the motions whose forces do not hold, because they go too far.

    Examples
    --------
    >>> import fact
    >>> report = fact.actuation(fact.example("parallelogram"))
    >>> report.proposed, report.space.dimension, len(report.actuators)
    (True, 1, 1)
    """

    space: ConstraintSpace
    actuators: tuple[Actuator, ...]
    proposed: bool
    pushes: list[Push]
    _words: Words
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        """What `fact actuate --json` prints."""
        return {
            "space": self.space.matrix.tolist(),
            "actuators": [to_table(actuator) for actuator in self.actuators],
            "proposed": self.proposed,
            "pushes": [_push_dict(push, self._words) for push in self.pushes],
            "warnings": list(self.warnings),
        }

    def __str__(self) -> str:
        return as_text(self._blocks())

    def _blocks(self) -> Iterator[Block]:
        words = self._words
        yield Heading("Proposed actuators" if self.proposed else "Actuators")
        yield Table([_actuator_row(actuator, words) for actuator in self.actuators])
        yield ""
        names = [named([str(actuator.name)]) for actuator in self.actuators]
        headings = ("Motion", "By", *names, "Actuator error")
        yield Table([headings, *(_force_row(push, words) for push in self.pushes)], headed=True)
        yield (
            "The actuator error is the unwanted motion that the actuators' places cause, as a "
            "fraction of the wanted one."
        )
        yield ""
        if any(push.parasitic_shift is not None for push in self.pushes):
            yield Heading("Parasitic motion of the flexures themselves, estimated to second order")
            yield Table([_parasitic_row(push, words) for push in self.pushes])
            yield "'fact travel' follows it over the whole range, by the nonlinear model."
        else:
            yield "The flexures add parasitic motion of their own, which 'fact travel' gives."
        yield from (f"Warning: {warning}" for warning in self.warnings)


def _push_dict(push: Push, words: Words) -> dict[str, Any]:
    return {
        "motion": wanted(push.motion, words.frame),
        "wrench": push.wrench.vector.tolist(),
        "forces_n": push.forces_n,
        "parasitic": push.parasitic.vector.tolist(),
        "parasitic_ratio": push.parasitic_ratio,
        "at": list(push.at),
        "parasitic_shift": None if push.parasitic_shift is None else list(push.parasitic_shift),
    }


def _actuator_row(actuator: Actuator, words: Words) -> tuple[str, str, str]:
    direction = words.direction(unit(np.array(actuator.direction)))
    return named([str(actuator.name)]), f"along {direction}", f"through {words.point(actuator.at)}"


def _force_row(push: Push, words: Words) -> tuple[str, ...]:
    motion = push.motion
    if motion.rotation:
        amount = f"{motion.range_deg or 1:g}°"
    else:
        amount = f"{motion.range or 1:g} {words.units}"
    least = _NEGLIGIBLE_FORCE * max(map(abs, push.forces_n.values()))
    forces = [f"{figure(each)} N" if abs(each) > least else "0" for each in push.forces_n.values()]
    return words.screw(motion.twist), amount, *forces, f"{push.parasitic_ratio:.3%}"


def _parasitic_row(push: Push, words: Words) -> tuple[str, str]:
    motion = words.screw(push.motion.twist)
    if push.parasitic_shift is None:
        return motion, "not estimated, because it has no range"
    shift, point = np.array(push.parasitic_shift), coarse(words).point(push.at)
    if not shift.any():
        return motion, f"none of second order at {point}"
    direction = words.direction(unit(shift).round(2))
    return motion, f"{point} leaves its path by {norm(shift):.2g} {words.units} along {direction}"

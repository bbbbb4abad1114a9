"""`actuation`: the loads that drive only the wanted motions, and how near given actuators come."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fact import values
from fact.elastic.cautions import NOTABLE_STRETCHING
from fact.elastic.guidance import Guidance, measuring_point
from fact.elastic.principal import inverse
from fact.elastic.strength import Strength
from fact.elastic.structure import Structure
from fact.elastic.threads import one_thread
from fact.elastic.wording import coarse, figure
from fact.elements.bent_blade import BentBlade
from fact.elements.element import STAGE
from fact.errors import BuildError, DesignError, named
from fact.files.tables import to_table
from fact.kinematics.json_form import wanted
from fact.kinematics.report import check
from fact.model.design import Design, default_names
from fact.model.motion import Motion
from fact.model.surroundings import Actuator
from fact.parts.part import Part
from fact.values import Vector
from spacelib import ConstraintSpace, Frame, FreedomSpace, Twist, Wrench
from spacelib.markup import Block, Displayed, Heading, Table, as_text
from spacelib.screws import swap_halves
from spacelib.vectors import Array, across, cross, forward, norm, orthonormal, unit
from spacelib.words import Words

_ROUNDING = 1e-9
"""Of the layout's size: a parasitic shift below this is what is left where drops cancel."""

_PLAY = 0.01
"""The tolerance within which a wrench of the space is taken for a force or a moment."""


@dataclass(frozen=True, eq=False)
class Push:
    """How the actuators make one motion: its range, or else a unit of length or a degree."""

    motion: Motion
    wrench: Wrench
    """The load that makes just this motion, about the origin."""
    forces_n: dict[str, float]
    parasitic: Twist
    """What those forces cause besides, about the origin."""
    parasitic_ratio: float
    """Its size beside that of the motion, with turns weighed at the layout's size."""
    at: Vector
    """The point of the stage that `parasitic_shift` is of: where `travel` measures by default."""
    parasitic_shift: Vector | None
    """How far the flexures themselves take that point off its path, at the end of the range.

    It is of second order, as is the drop of a parallelogram. None if the motion has no range, or
    if the design has bent blades, for which there is no such estimate.
    """


@dataclass(frozen=True, eq=False)
class ActuationReport(Displayed):
    space: ConstraintSpace
    """The wrenches that drive only the wanted motions."""
    actuators: tuple[Actuator, ...]
    proposed: bool
    """Whether they were chosen here, since the design has none."""
    pushes: list[Push]
    _words: Words
    warnings: list[str]
    """The motions whose forces do not hold, because they go too far."""

    def to_dict(self) -> dict[str, Any]:
        """What `fact actuate --json` prints."""
        return {
            "space": self.space.matrix.tolist(),
            "actuators": [to_table(actuator) for actuator in self.actuators],
            "proposed": self.proposed,
            "pushes": [
                vars(push)
                | {
                    "motion": wanted(push.motion, self._words.frame),
                    "wrench": push.wrench.vector.tolist(),
                    "parasitic": push.parasitic.vector.tolist(),
                    "at": list(push.at),
                    "parasitic_shift": push.parasitic_shift and list(push.parasitic_shift),
                }
                for push in self.pushes
            ],
            "warnings": list(self.warnings),
        }

    def __str__(self) -> str:
        return as_text(self._blocks())

    def _blocks(self) -> Iterator[Block]:
        words = self._words
        yield Heading("Proposed actuators" if self.proposed else "Actuators")
        yield Table(
            [
                (
                    named([str(a.name)]),
                    f"along {words.direction(unit(np.array(a.direction)))}",
                    f"through {words.point(a.at)}",
                )
                for a in self.actuators
            ]
        )
        rows = [("Motion", "By", *(named([str(a.name)]) for a in self.actuators), "Actuator error")]
        for push in self.pushes:
            motion, largest = push.motion, max(map(abs, push.forces_n.values()))
            amount = (
                f"{motion.range_deg or 1:g}°"
                if motion.rotation
                else f"{motion.range or 1:g} {words.units}"
            )
            forces = (
                f"{figure(f)} N" if abs(f) > 1e-3 * largest else "0" for f in push.forces_n.values()
            )
            rows.append((words.screw(motion.twist), amount, *forces, f"{push.parasitic_ratio:.3%}"))
        yield ""
        yield Table(rows, headed=True)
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


def _parasitic_row(push: Push, words: Words) -> tuple[str, str]:
    motion = words.screw(push.motion.twist)
    if push.parasitic_shift is None:
        return motion, "not estimated, because it has no range"
    shift, point = np.array(push.parasitic_shift), coarse(words).point(push.at)
    if not shift.any():
        return motion, f"none of second order at {point}"
    way = words.direction(unit(shift).round(2))
    return motion, f"{point} leaves its path by {norm(shift):.2g} {words.units} along {way}"


def actuation(design: Design, actuators: Iterable[Actuator] | None = None) -> ActuationReport:
    """The actuation space, and the forces of these actuators, the design's own or proposed ones."""
    design = design if actuators is None else replace(design, actuators=actuators)  # type: ignore[arg-type]
    ideal = check(design)
    if ideal.want and ideal.want.missing:
        raise BuildError("the flexures block a wanted motion, which no actuator can mend.")
    with one_thread():
        structure = Structure(Part(design))
    frame, center = structure.frame, structure.inertias[STAGE].center
    motions = (
        [Motion.of(t, center) for t in ideal.motions] if design.want is None else list(design.want)
    )
    if not motions:
        raise DesignError("there is no motion to drive.")
    # In the frame. The motions are the flexures' own, or rounding would strain their constraints.
    to_own = np.linalg.inv(structure.at(STAGE, frame.origin)) * np.repeat([1, frame.size], 3)
    stiffness = to_own.T @ structure.stage_stiffness @ to_own
    free = orthonormal(frame.to_local(ideal.freedom.matrix))
    amounts = [np.radians(m.range_deg or 1) if m.rotation else m.range or 1 for m in motions]
    twists = (
        np.array(
            [
                amount * frame.to_local(m.twist.vector)
                for amount, m in zip(amounts, motions, strict=True)
            ]
        )
        @ free.T
        @ free
    )
    wrenches = frame.to_world(swap_halves(twists @ stiffness) / frame.size)
    space = ConstraintSpace(wrenches, frame=frame)

    given = list(design.actuators) or list(_proposed(wrenches, frame, center))
    names = default_names((Actuator.KIND, each.name) for each in given)
    if len(set(names)) < len(names):
        raise DesignError("two actuators have the same name. Rename one.")
    given = [replace(each, name=name) for each, name in zip(given, names, strict=True)]
    lines = frame.to_local(Wrench.force([a.direction for a in given], [a.at for a in given]).vector)
    moves = inverse(stiffness) @ swap_halves(frame.size * lines).T
    words, pushes = Words(frame, design.units), []
    strength = Strength(structure, Guidance.along(structure, motions), redundant=False)
    drifts = _second_order_shifts(strength)
    for motion, wrench, twist, drift in zip(motions, wrenches, twists, drifts, strict=True):
        if (forces := _forces(moves, twists, twist, frame)) is None:
            raise BuildError(
                f"the actuators cannot make the {words.screw(motion.twist)} by itself. Add or "
                "move one; with none, lines are proposed."
            )
        rest = moves @ forces - twist
        own = dict(zip(names, forces.tolist(), strict=True))
        pushes.append(
            Push(
                motion,
                Wrench(wrench),
                own,
                Twist(frame.to_world(rest)),
                float(norm(rest) / norm(twist)),
                *drift,
            )
        )
    warnings = list(_cautions(strength, words))
    return ActuationReport(space, tuple(given), not design.actuators, pushes, words, warnings)


def _cautions(strength: Strength, words: Words) -> Iterator[str]:
    """A sentence for each range over which the force is not in proportion to the travel."""
    for index, motion in enumerate(strength.motions):
        if not motion.travel:
            continue
        drive, name = strength.drive(index), words.screw(motion.twist)
        if motion.travel > min(drive.yield_travel, drive.model_travel):
            is_yield = drive.yield_travel < drive.model_travel
            limit = "takes the flexures past yield" if is_yield else "is no small motion"
            yield f"The range of the {name} {limit}, so its forces do not hold."
        elif drive.stretching > NOTABLE_STRETCHING:
            yield (
                f"The flexures must stretch to make the {name}, so it takes about "
                f"{1 / (1 - drive.stretching):.2g} times these forces."
            )


def _second_order_shifts(strength: Strength) -> Iterator[tuple[Vector, Vector | None]]:
    """For each motion, the `at` and the `parasitic_shift` of its `Push`."""
    structure, motions = strength.structure, strength.motions
    space = FreedomSpace([motion.twist for motion in motions], frame=structure.frame)
    has_folds = any(isinstance(link.flexure, BentBlade) for link in structure.links)
    for index, motion in enumerate(motions):
        point = measuring_point(structure, space, motion)
        if has_folds or not motion.travel:
            yield values.tidy(point), None
            continue
        drift = strength.drifts[:, index, index] * strength.ranges[index] ** 2
        shift = (structure.at(STAGE, point) @ drift)[3:]
        shift[np.abs(shift) < _ROUNDING * structure.frame.size] = 0
        yield values.tidy(point), values.point(shift)


def _forces(moves: Array, wanted: Array, twist: Array, frame: Frame) -> Array | None:
    """Those that give all the wanted coordinates exactly, and of the rest as little as they can."""
    _, strengths, ways = np.linalg.svd(unit(wanted), full_matrices=False)
    measures = ways[: frame.rank(strengths)]
    left, gains, right = np.linalg.svd(measures @ moves)
    # A line that only loads the constraints would need absurd forces.
    rank = int((gains > frame.tolerance * np.linalg.norm(moves, 2)).sum())
    forces = right[:rank].T @ (left[:, :rank].T @ measures @ twist / gains[:rank])
    if norm(measures @ (moves @ forces - twist)) > _PLAY * norm(twist):
        return None
    spare = right[rank:].T
    idle = np.linalg.lstsq(moves @ spare, twist - moves @ forces, rcond=1e-6)[0]
    return np.asarray(forces + spare @ idle)


def _proposed(wrenches: Array, frame: Frame, near: Array) -> Iterator[Actuator]:
    """The space's own lines, and for each wrench of it that is no line, two that add up to it."""
    members = ConstraintSpace(wrenches, frame=replace(frame, tolerance=_PLAY)).simplest_basis(near)
    lines = [member for member in members if member.kind == "force"]
    forces = list(lines)
    for member in members:
        axis, side = member.axis, frame.size * across(member.axis)[0]
        if member.kind == "wrench":
            lean = member.pitch * cross(axis, side) / frame.size**2
            lines += [Wrench.force(axis + way * lean, member.point + way * side) for way in (1, -1)]
        elif member.kind == "moment":
            # A force of the space that is square to it can stand to either side of its line.
            force = next((each for each in forces if abs(each.axis @ axis) < _PLAY), None)
            line = Wrench.force(side, near) if force is None else force
            ways = (1, -1) if force is None or force in lines else (1,)
            arm = frame.size / 2 * cross(axis, line.axis)
            lines = [each for each in lines if each is not force]
            lines += [Wrench.force(line.axis, line.point + way * arm) for way in ways]
    for line in lines:
        at = line.point + ((near - line.point) @ line.axis) * line.axis
        at, way = at.round(Words(frame).decimals), forward(line.axis).round(4)
        yield Actuator(values.point(at), values.point(way))

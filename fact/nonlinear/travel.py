"""`travel`: drive a stage along one of its motions, with no assumption that it is small."""

import math
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.elastic.guidance import Guidance, allowed_motions
from fact.elastic.strength import Strength
from fact.elastic.structure import Structure
from fact.elastic.threads import one_thread
from fact.errors import DesignError, shown
from fact.kinematics.report import CheckReport, check, doubts
from fact.model.design import Design, require_design
from fact.model.material_table import material_notes
from fact.model.motion import Motion
from fact.model.physical import required_flexures
from fact.model.sections import default_section_notes
from fact.nonlinear.drive import Driver
from fact.nonlinear.member import Buckled
from fact.nonlinear.path import Lost, Path
from fact.nonlinear.report import Station, TravelError, TravelReport
from fact.nonlinear.system import Step, System
from fact.work import Progress, Work
from spacelib import FreedomSpace
from spacelib.vectors import ORIGIN, Array
from spacelib.words import counted

MAX_FLEXURES = 100

_FURTHEST_POINT = 1000
"""In sizes of the layout. Driven from further away, the stage's stiffness is lost in rounding."""

_USUAL_DEGREES, _USUAL_PART = 10.0, 0.1


def travel(
    design: Design,
    motion: Motion | int = 0,
    *,
    to: float | None = None,
    steps: int = 10,
    at: ArrayLike | None = None,
    force: ArrayLike = ORIGIN,
    progress: Progress | None = None,
) -> TravelReport:
    """The load, parasitic motion, support stiffness, stress and frequency over a large motion.

    `motion` is a wanted one, or its place among them. It goes from rest `to` a travel, in the
    design's units or in degrees; by default both ways over its range. The stage is driven and
    measured `at` a point, where it may also carry a steady `force`. Buckling, a snap-through or a
    failure to converge raises `TravelError`.
    """
    require_design(design)
    required_flexures(design, "stiffness", "take through a travel", MAX_FLEXURES)
    ideal = check(design)
    motions = drivable(ideal)
    driven = _chosen(motions, motion)
    steps = values.option("steps", values.whole(1, 1000), steps)
    point = None if at is None else np.array(values.option("at", values.point, at))
    preload = np.array(values.option("force", values.point, force))
    if to is not None and not values.option("to", values.number, to):
        raise DesignError("'to' must not be zero.")

    with one_thread():
        structure = Structure(design)
        if point is not None:
            _require_near(point, structure)
        motions += [driven] * (driven not in motions)
        wanted = FreedomSpace([each.twist for each in motions], frame=ideal.freedom.frame)
        notes = [*material_notes(design), *default_section_notes(design), *structure.notes]
        reach = to or driven.travel
        if not reach:
            reach = _usual_reach(structure, motions, driven)
            unit = "°" if driven.rotation else f" {design.units}"
            notes.append(f"The motion has no range, so it goes {reach:g}{unit} each way.")
        ends, count = ([reach], steps) if to else ([reach, -reach], math.ceil(steps / 2))
        amounts = np.outer(
            np.radians(ends) if driven.rotation else ends, np.arange(1, count + 1) / count
        )
        system = System(structure, Driver.of(structure, wanted, driven, point, preload))
        stations, losses = _followed(system, amounts.tolist(), Work(None, progress))
        report = TravelReport(system, stations, losses, notes, doubts(ideal))
    report.blocked = driven.twist not in ideal.freedom
    if report.failures:
        error = TravelError(" The other way, ".join(each.message for each in report.failures))
        error.report = report
        raise error
    return report


def drivable(ideal: CheckReport) -> list[Motion]:
    """The wanted motions, even if they are blocked; or, if none are asked for, the stage's own."""
    return allowed_motions(ideal) if ideal.design.want is None else list(ideal.design.want)


def _chosen(motions: list[Motion], motion: Motion | int) -> Motion:
    if isinstance(motion, Motion):
        same = (each for each in motions if each.twist == motion.twist and not motion.travel)
        return next(same, motion)
    if not motions:
        raise DesignError("there is no motion to drive. Say which is wanted, in [[want]].")
    if (
        isinstance(motion, bool)
        or not isinstance(motion, Integral)
        or not 0 <= motion < len(motions)
    ):
        count = counted(len(motions), "motion")
        raise DesignError(f"there is no motion {shown(motion)}: the design has {count}, from 0.")
    return motions[motion]


def _require_near(point: Array, structure: Structure) -> None:
    frame, units = structure.frame, structure.design.units
    distance, limit = math.dist(point, frame.origin), _FURTHEST_POINT * frame.size
    if distance > limit:
        raise DesignError(
            f"'at' is {distance:.3g} {units} from the flexures; the limit is {limit:.2g} {units}."
        )


def _usual_reach(structure: Structure, motions: list[Motion], driven: Motion) -> float:
    """A tenth of the shortest flexure or ten degrees, but short of where it would yield."""
    shortest = min(link.flexure.length for link in structure.links)
    strength = Strength(structure, Guidance.along(structure, motions), redundant=False)
    safe = 0.85 * strength.drive(motions.index(driven)).yield_travel
    return float(f"{min(_USUAL_DEGREES if driven.rotation else _USUAL_PART * shortest, safe):.2g}")


def _followed(
    system: System, ways: list[list[float]], work: Work
) -> tuple[list[Station], list[Lost]]:
    """From rest along each list of amounts, as far as it can go."""
    try:
        start = _preloaded(system)
    except Lost as lost:
        return [], [lost]
    stations, losses, left = [Station.of(start)], [], sum(map(len, ways))
    for amounts in ways:
        path = Path(system, start, lambda amount: (amount, 1.0), amounts[-1])
        try:
            for amount in amounts:
                stations.append(Station.of(path.advance(amount)))
                work.tick("Driving", left := left - 1)
        except Lost as lost:
            losses.append(lost)
    return stations, losses


def _preloaded(system: System) -> Step:
    rest = Step(system, system.at_rest(), 0.0, 0.0)
    try:
        path = Path(system, rest, lambda part: (0.0, part), 1.0)
    except Buckled:  # only rounding can do this
        raise Lost("no convergence", 0.0, None) from None
    return path.advance(1.0) if system.driver.force.any() else rest

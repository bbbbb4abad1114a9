"""Where the elastic model disagrees with the ideal one, or says that the part would fail."""

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from fact.elastic.buckling import NEAR_BUCKLING
from fact.elastic.principal import center_of, spread
from fact.elastic.spring import Spring
from fact.elastic.strength import Drive, buckles_in_range
from fact.elastic.structure import Link, Structure
from fact.elastic.wording import figure, plain_twist
from fact.elements.element import STAGE
from fact.errors import named
from fact.model.motion import Motion
from spacelib.vectors import Array
from spacelib.words import Words

if TYPE_CHECKING:
    from fact.elastic.report import AnalysisReport

LEAST_RATIO = 10.0
"""Of the softest constrained direction to the stiffest free one."""

NOTABLE_STRETCHING = 0.1
"""Of the load at the end of a range. With more from stretching, the linear load is too low."""

_LEAST_FOR_A_WIRE = 100.0
_LEAST_FOR_OTHERS = 10.0
_MOSTLY_BENDING = 0.25
_SAG = 0.25

_FAR_OUTSIDE = 3.0
"""Of the model's limit. The end of a flexure would then move by its whole length."""


def cautions(
    structure: Structure, report: "AnalysisReport", dof: int, blocked: list[Motion]
) -> Iterator[str]:
    words = Words(structure.frame, structure.design.units)
    for motion in blocked:
        yield f"The wanted {words.screw(motion.twist)} is blocked, so it is not analysed."
    yield from _stubby(structure)
    if dof < 6:
        yield from _weak(structure, report, dof, words)
    lowest = report.modes[:dof] if len(report.drives) == dof else []
    for mode in [mode for mode in lowest if mode.kind == "parasitic"][:1]:
        yield f"The {mode.description}, at {figure(mode.frequency_hz)} Hz, is below a wanted mode."
    for drive in report.drives:
        yield from _of_drive(drive, words)
    strength = structure.material.yield_mpa
    if failing := [name for name, stress in (report.stress_mpa or {}).items() if stress > strength]:
        yield f"The wanted travel takes {named(failing)} past yield."
    yield from _sagging(structure, report, words)
    factor = report.gravity.buckling_factor
    if not report.gravity.ok:
        yield "With z up, it cannot carry its own weight."
    elif factor < NEAR_BUCKLING:
        yield (
            f"With z up, its weight is {1 / factor:.0%} of what buckles it. That lowers the "
            f"frequencies by up to {1 - (1 - 1 / factor) ** 0.5:.0%}."
        )


def _sagging(structure: Structure, report: "AnalysisReport", words: Words) -> Iterator[str]:
    ranged = [drive.motion for drive in report.drives]
    twists = structure.frame.to_local(np.reshape([m.twist.vector for m in ranged], (-1, 6)))
    amounts = np.linalg.lstsq(
        twists.T, structure.frame.to_local(report.gravity.twists[STAGE].vector)
    )[0]
    for motion, amount in zip(ranged, np.abs(amounts), strict=True):
        share = (np.degrees(amount) if motion.rotation else amount) / (motion.travel or np.inf)
        if share > _SAG and report.gravity.ok:
            what = words.screw(motion.twist)
            yield f"With z up, its weight uses {share:.0%} of the range of the {what}."


def _of_drive(drive: Drive, words: Words) -> Iterator[str]:
    motion, units = (
        words.screw(drive.motion.twist),
        "°" if drive.motion.rotation else f" {words.units}",
    )
    limit = f"±{figure(drive.model_travel)}{units}"
    if (drive.motion.travel or 0) > drive.model_travel:
        yield (
            f"The range of the {motion} is outside the model of small motions, which ends at "
            f"{limit}. For its load and stress, use 'fact travel'."
        )
    elif not drive.load and drive.yield_travel > _FAR_OUTSIDE * drive.model_travel:
        yield (
            f"The travel at which the {motion} would yield is far outside the model of small "
            f"motions, which ends at {limit}."
        )
    if drive.stretching > (NOTABLE_STRETCHING if drive.load else 0.5):
        end = "yield" if drive.yield_travel <= drive.model_travel else limit
        yield (
            f"The flexures must stretch to make the {motion}, which takes {drive.stretching:.0%} "
            f"of its load{'' if drive.load else f' at {end}'}. Its load and stress are estimates."
        )
    if drive.buckling_travel and (
        buckles_in_range(drive)
        or drive.buckling_travel < min(drive.yield_travel, drive.model_travel)
    ):
        yield (
            f"The flexures draw in unequally, and buckle each other at "
            f"±{figure(drive.buckling_travel)}{units} of the {motion}."
        )


def _own_spread(link: Link) -> tuple[Array, Array]:
    """A notch is a hinge for links that are longer than itself."""
    return _spread(link.spring, 5 if link.flexure.IS_HINGE else 0.5)


@lru_cache(maxsize=32)
def _spread(spring: Spring, lever: float) -> tuple[Array, Array]:
    length = spring.rod.length
    return spread(spring.stiffness, center_of(spring.stiffness), lever * length)


def _freedoms(structure: Structure, link: Link) -> int:
    return 6 - len(link.flexure.constraints(structure.frame))


def _stubby(structure: Structure) -> Iterator[str]:
    groups: dict[tuple[str, str], list[str]] = {}
    for link in structure.links:
        free, (values, _) = _freedoms(structure, link), _own_spread(link)
        if free == 6:
            continue
        ratio = values[free] / values[free - 1]
        if ratio < link.flexure.LEAST_STIFFNESS_RATIO:
            groups.setdefault((link.flexure.KIND.replace("_", " "), f"{ratio:.2g}"), []).append(
                link.name
            )
    for (kind, ratio_text), names in groups.items():
        yield (
            f"Too stubby to act as a {kind}: {named(names)}. The softest way that one should hold "
            f"is only {ratio_text} times as stiff as the stiffest way that it should give. "
            "Make it thinner."
        )


def _weak(structure: Structure, report: "AnalysisReport", dof: int, words: Words) -> Iterator[str]:
    """The softest constrained direction, if it is nearly free or is resisted mainly by bending."""
    frame = structure.frame
    offset = frame.origin - structure.inertias[STAGE].center
    values, twists = spread(structure.stage_stiffness, offset, frame.size)
    strains = structure.gather @ (structure.following @ twists[dof])
    bending = 0.0
    for link in structure.links:
        free, (own, ways) = _freedoms(structure, link), _own_spread(link)
        amounts = np.linalg.solve(ways.T, strains[link.ends])
        bending += structure.modulus * own[:free] @ amounts[:free] ** 2
    ratio = report.stiffness_ratio
    if ratio is not None and ratio < LEAST_RATIO:
        why = f"it is only {ratio:.2g} times as stiff as the stiffest free motion"
    elif bending > _MOSTLY_BENDING * values[dof]:
        why = f"{bending / values[dof]:.0%} of its stiffness is only that of bending flexures"
    else:
        return
    text = plain_twist(structure, STAGE, twists[dof], words)[1]
    yield f"The constraint against the {text} is so weak that it acts as a freedom: {why}."

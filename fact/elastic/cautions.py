"""Where the elastic model disagrees with the ideal one, or says that the part would fail."""

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from fact.elastic.principal import center_of, spread
from fact.elastic.spring import Spring
from fact.elastic.structure import Link, Structure
from fact.elastic.wording import figure, plain_twist
from fact.errors import named
from fact.kinematics.constraints import constraints
from fact.model.bodies import STAGE
from fact.model.notches import Neck
from spacelib.vectors import Array
from spacelib.words import Words

if TYPE_CHECKING:
    from fact.elastic.report import AnalysisReport

LEAST_RATIO = 10.0
"""Of the softest constrained direction to the stiffest free one."""

_LEAST_FOR_A_LINE = 100.0
_LEAST_FOR_OTHERS = 10.0
_MOSTLY_BENDING = 0.25
_STRETCHING = 0.1


def cautions(structure: Structure, report: "AnalysisReport", dof: int) -> Iterator[str]:
    words = Words(structure.frame, structure.design.units)
    yield from _stubby(structure)
    if dof < 6:
        yield from _weak(structure, report, dof, words)
    lowest = report.modes[:dof] if len(report.drives) == dof else []
    for mode in [mode for mode in lowest if mode.kind == "parasitic"][:1]:
        yield f"The {mode.description}, at {figure(mode.frequency_hz)} Hz, is below a wanted mode."
    for drive in report.drives:
        if (drive.stretching or 0) > _STRETCHING:
            yield (
                f"The flexures must stretch to make the {words.screw(drive.motion.twist)}, which "
                f"takes {drive.stretching:.0%} of its load. Its load and stress are rough."
            )
    if report.stress_mpa and not report.ok:
        strength = structure.material.yield_mpa
        failing = [name for name, stress in report.stress_mpa.items() if stress > strength]
        yield f"The wanted travel takes {named(failing)} past yield."
    if report.gravity.buckling_factor < 2 or report.gravity.safety_factor < 1:
        yield (
            f"Under its own weight, with z up, it has a factor of only "
            f"{figure(report.gravity.buckling_factor)} on buckling and "
            f"{figure(report.gravity.safety_factor)} on yield."
        )


def _own_spread(link: Link) -> tuple[Array, Array]:
    """A notch is a hinge for links that are longer than itself."""
    return _spread(link.spring, 5 if isinstance(link.flexure, Neck) else 0.5)


@lru_cache(maxsize=32)
def _spread(spring: Spring, lever: float) -> tuple[Array, Array]:
    length = sum(stretch.length for stretch in spring.rod)
    return spread(spring.stiffness, center_of(spring.stiffness), lever * length)


def _freedoms(structure: Structure, link: Link) -> int:
    return 6 - len(constraints(link.flexure, structure.frame))


def _stubby(structure: Structure) -> Iterator[str]:
    groups: dict[tuple[str, str], list[str]] = {}
    for link in structure.links:
        free, (values, _) = _freedoms(structure, link), _own_spread(link)
        ratio = values[free] / values[free - 1]
        if ratio < (_LEAST_FOR_A_LINE if free == 5 else _LEAST_FOR_OTHERS):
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

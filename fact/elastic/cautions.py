"""Where the elastic model disagrees with the ideal one, or says that the part would fail."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from fact.elastic.buckling import NEAR_BUCKLING
from fact.elastic.fillets import TOO_TIGHT, tightness
from fact.elastic.principal import center_of, spread
from fact.elastic.results import AnalysisResults
from fact.elastic.spring import Spring
from fact.elastic.strength import Drive, buckles_in_range
from fact.elastic.structure import Link, Structure
from fact.elastic.wording import figure, plain_twist
from fact.elements.element import STAGE
from fact.errors import named
from spacelib.vectors import Array
from spacelib.words import Words

LEAST_RATIO = 10.0
"""Of the softest constrained direction to the stiffest free one."""

NOTABLE_STRETCHING = 0.1
"""Of the load at the end of a range. With more from stretching, the linear load is too low."""

_NOTABLE_STRETCHING_AT_YIELD = 0.5
"""The same for a motion with no range, which will seldom be driven as far as it can go."""

_MOSTLY_BENDING = 0.25
"""A constraint that has more than this fraction of its stiffness from bending is a weak one."""

_NOTABLE_SAG = 0.25
"""The fraction of a range that the weight may use up without a warning."""

_FAR_OUTSIDE = 3.0
"""Of the model's limit. The end of a flexure would then move by its whole length."""

_BEAM_LEVER, _HINGE_LEVER = 0.5, 5.0
"""In lengths of a flexure: the arm at which its rotations are compared with its translations.

A notch is the hinge of links that are much longer than itself.
"""


def cautions(found: AnalysisResults) -> Iterator[str]:
    """The warnings of an analysis, each as a sentence."""
    for motion in found.blocked:
        yield f"The wanted {found.words.screw(motion.twist)} is blocked, so it is not analysed."
    yield from _stubby_flexures(found.structure)
    yield from too_tight_fillets(found.structure)
    yield from _weak_constraint(found)
    yield from _low_parasitic_mode(found)
    for drive in found.drives:
        yield from _of_drive(drive, found.words)
    strength = found.structure.material.yield_mpa
    if failing := [name for name, stress in (found.stress_mpa or {}).items() if stress > strength]:
        yield f"The wanted travel takes {named(failing)} past yield."
    yield from _of_weight(found)


def too_tight_fillets(structure: Structure) -> Iterator[str]:
    """A warning if a fillet is too small for its peak stress to be found."""
    names = [link.name for link in structure.links if tightness(link.spring.rod) < TOO_TIGHT]
    if names:
        yield (
            f"The fillets of {named(names)} are under {TOO_TIGHT:.0%} of the thickness, so the "
            "stress in them may be higher than is given. Make them larger."
        )


def _low_parasitic_mode(found: AnalysisResults) -> Iterator[str]:
    dof = found.structure.part.check.dof
    parasitic = [mode for mode in found.modes[:dof] if mode.kind == "parasitic"]
    if parasitic and len(found.drives) == dof:
        mode = parasitic[0]
        yield f"The {mode.description}, at {figure(mode.frequency_hz)} Hz, is below a wanted mode."


def _of_weight(found: AnalysisResults) -> Iterator[str]:
    if not found.gravity.ok:
        yield "With z up, it cannot carry its own weight."
        return
    frame, motions = found.structure.frame, [drive.motion for drive in found.drives]
    twists = frame.to_local(np.reshape([motion.twist.vector for motion in motions], (-1, 6)))
    amounts = np.linalg.lstsq(twists.T, frame.to_local(found.gravity.twists[STAGE].vector))[0]
    for motion, amount in zip(motions, np.abs(amounts).tolist(), strict=True):
        sag = math.degrees(amount) if motion.rotation else amount
        if motion.travel and sag > _NOTABLE_SAG * motion.travel:
            what, used = found.words.screw(motion.twist), sag / motion.travel
            yield f"With z up, its weight uses {used:.0%} of the range of the {what}."
    factor = found.gravity.buckling_factor
    if factor < NEAR_BUCKLING:
        yield (
            f"With z up, its weight is {1 / factor:.0%} of what buckles it. That lowers the "
            f"frequencies by up to {1 - (1 - 1 / factor) ** 0.5:.0%}."
        )


def _of_drive(drive: Drive, words: Words) -> Iterator[str]:
    motion = words.screw(drive.motion.twist)
    unit = "°" if drive.motion.rotation else f" {words.units}"
    limit = f"±{figure(drive.model_travel)}{unit}"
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

    if drive.load:
        notable, where = NOTABLE_STRETCHING, ""
    elif drive.yield_travel <= drive.model_travel:
        notable, where = _NOTABLE_STRETCHING_AT_YIELD, " at yield"
    else:
        notable, where = _NOTABLE_STRETCHING_AT_YIELD, f" at {limit}"
    if drive.stretching > notable:
        yield (
            f"The flexures must stretch to make the {motion}, which takes {drive.stretching:.0%} "
            f"of its load{where}. Its load and stress are estimates."
        )

    usable = min(drive.yield_travel, drive.model_travel)
    if drive.buckling_travel and (buckles_in_range(drive) or drive.buckling_travel < usable):
        yield (
            f"The flexures draw in unequally, and buckle each other at "
            f"±{figure(drive.buckling_travel)}{unit} of the {motion}."
        )


def _stubby_flexures(structure: Structure) -> Iterator[str]:
    """The flexures whose constraints are not much stiffer than their freedoms."""
    groups: dict[tuple[str, str], list[str]] = {}
    for link in structure.links:
        free = _freedoms(structure, link)
        if free == 6:
            continue
        stiffnesses, _ = _own_spread(link)
        ratio = stiffnesses[free] / stiffnesses[free - 1]
        if ratio < link.flexure.LEAST_STIFFNESS_RATIO:
            kind = link.flexure.KIND.replace("_", " ")
            groups.setdefault((kind, f"{ratio:.2g}"), []).append(link.name)
    for (kind, ratio_text), names in groups.items():
        yield (
            f"Too stubby to act as a {kind}: {named(names)}. The softest way that one should hold "
            f"is only {ratio_text} times as stiff as the stiffest way that it should give. "
            "Make it thinner."
        )


def _weak_constraint(found: AnalysisResults) -> Iterator[str]:
    """The softest constrained direction, if it is nearly free or is resisted mainly by bending."""
    structure = found.structure
    frame, dof = structure.frame, structure.part.check.dof
    if dof == 6:
        return
    offset = frame.origin - structure.inertias[STAGE].center
    stiffnesses, twists = spread(structure.stage_stiffness, offset, frame.size)
    strains = structure.gather @ (structure.following @ twists[dof])
    bending = 0.0
    for link in structure.links:
        free, (own_stiffnesses, own_twists) = _freedoms(structure, link), _own_spread(link)
        amounts = np.linalg.solve(own_twists.T, strains[link.ends])
        bending += structure.modulus * own_stiffnesses[:free] @ amounts[:free] ** 2
    ratio = found.stiffness_ratio
    if ratio is not None and ratio < LEAST_RATIO:
        why = f"it is only {ratio:.2g} times as stiff as the stiffest free motion"
    elif bending > _MOSTLY_BENDING * stiffnesses[dof]:
        why = f"{bending / stiffnesses[dof]:.0%} of its stiffness is only that of bending flexures"
    else:
        return
    _, motion = plain_twist(structure, STAGE, twists[dof], found.words)
    yield f"The constraint against the {motion} is so weak that it acts as a freedom: {why}."


def _freedoms(structure: Structure, link: Link) -> int:
    """How many motions the ideal flexure allows."""
    return 6 - len(link.flexure.constraints(structure.frame))


def _own_spread(link: Link) -> tuple[Array, Array]:
    """The six principal stiffnesses of one flexure, ascending, and their twists."""
    return _spread(link.spring, _HINGE_LEVER if link.flexure.IS_HINGE else _BEAM_LEVER)


@lru_cache(maxsize=32)
def _spread(spring: Spring, lever: float) -> tuple[Array, Array]:
    return spread(spring.stiffness, center_of(spring.stiffness), lever * spring.rod.length)

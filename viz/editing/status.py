"""How a design stands, in a few words and in full.

A role is the theme's name for a colour, such as "good" or "fault".
"""

from collections import Counter
from typing import NamedTuple, Self

from fact import Clash, Concept
from fact.elastic.wording import figure
from fact.errors import named
from fact.kinematics.text_form import redundancy
from spacelib.words import Words, counted
from viz.editing.state import ConstraintCount, State, is_blank

_MOST_FINDINGS = 12
"""Of one sort, so that a large design does not fill the screen with them."""

VERDICTS = {
    "independent": ("Independent", "good"),
    "redundant": ("Redundant", "redundant"),
    "outside": ("Blocks a wanted motion", "fault"),
}
"""For each verdict on a line: its words and its role."""


class Status(NamedTuple):
    """The three lines at the top of the design's panel."""

    constraints: str
    present_type: str
    verdict: str
    role: str
    """That of the verdict."""

    @classmethod
    def of(cls, state: State) -> Self:
        report = state.report
        count = count_text(state.constraint_count)
        if len(state.design.body_names) > 2:  # the flexures supply more, to hold the other bodies
            count += " on the stage"
        if report.redundant:
            count += f", {report.redundant} redundant"
        if report.internal_dof:
            count += f", {report.internal_dof} internal DOF"
        return cls(count, f"Now {report.type.type}", *_verdict(state))


def _verdict(state: State) -> tuple[str, str]:
    count = state.constraint_count
    if count.blocked:
        return f"Blocks {counted(len(count.blocked), 'wanted motion')}", "fault"
    if count.unwanted:
        return f"{counted(len(count.unwanted), 'unwanted motion')} left", "unwanted"
    if state.report.want:
        return "Matches the wanted motions", "good"
    if is_blank(state.design):
        return "No motions are asked for yet", "faint"
    return "No motions are asked for", "faint"


def count_text(count: ConstraintCount) -> str:
    """Such as "2 of 3 constraints"."""
    if count.needed is None:
        return counted(count.chosen, "constraint")
    return f"{count.chosen} of {counted(count.needed, 'constraint')}"


def advice(state: State) -> str:
    """What to do next between the bodies that are being joined."""
    count = state.module_count
    if count.needed is None:
        return "No motions are asked for, so these are the design's own spaces."
    if count.blocked:
        return (
            "Move or delete what blocks a wanted motion. Dragging an end takes it into the space."
        )
    if count.unwanted:
        in_series = "These motions need stages in series. Add a body, or have the design completed."
        return state.spaces.type.type.rule or in_series
    if state.module.whole:
        return "Step 4 is optional: more flexures add stiffness and symmetry, but lock in misfits."
    if state.report.ok:
        return "This module is complete."
    return "This module is complete. Choose the next two bodies."


def findings(state: State, clashes: list[Clash]) -> list[tuple[str, str]]:
    """What is wrong or doubtful in a design: sentences with their roles, the worst first."""
    report = state.report
    words = Words(report.freedom.frame, state.design.units)
    found = []
    if report.want:
        for motion in report.want.blocked:
            text = f"The {words.screw(motion.twist)} is blocked by {named(motion.blocked_by)}."
            found.append((text, "fault"))
    found += [(str(clash), "fault") for clash in clashes[:_MOST_FINDINGS]]
    found += [(redundancy(group), "redundant") for group in report.redundant_sets[:_MOST_FINDINGS]]
    if report.internal_dof:
        found.append((f"{named(report.loose_bodies)} can move with the stage held.", "text"))
    return found + [(warning, "text") for warning in report.warnings[:_MOST_FINDINGS]]


def concept_summary(number: int, concept: Concept) -> str:
    """One row of the list of concepts: its flexures, its size and its first parasitic mode."""
    kinds = Counter(element.KIND.replace("_", " ") for element in concept.design.elements)
    parts = [counted(count, kind.removesuffix("s")) for kind, count in kinds.items()]
    if len(concept.modules) > 1:
        parts.append(f"{len(concept.modules)} modules")
    if concept.redundant:
        parts.append(f"{concept.redundant} redundant")
    size = "×".join(f"{length:.3g}" for length in concept.size)
    mode = f"first parasitic mode {figure(concept.parasitic_hz)} Hz"
    return f"{number}. {', '.join(parts)}; {size} {concept.design.units}; {mode}"

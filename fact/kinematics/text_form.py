"""A check's report in words, for people."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from fact.elements.wire import Wire
from fact.errors import named
from fact.kinematics.redundancy import RedundantSet
from fact.kinematics.results import CheckResults
from fact.kinematics.wants import Comparison
from fact.model.design import Design
from spacelib import ConstraintSpace, FreedomSpace, Wrench, classify
from spacelib.words import Words, counted, triple

T = TypeVar("T")

_MOST_LISTED = 8
"""The text lists so many sets, bodies or loads, and counts the rest. The JSON has them all."""

_WIRE_DECIMALS = 12
"""The ends of a suggested wire are already rounded, and are written in full."""


def summary(results: CheckResults) -> list[str]:
    """The lines of the type and the verdict, then of whatever needs attention."""
    if results.supplied:
        redundant = results.redundant or "none"
        verdict = f"{counted(results.supplied, 'constraint')}, {redundant} redundant."
    else:
        verdict = "No constraints."
    if results.want:
        matches = "Matches" if results.want.match else "Does not match"
        verdict += f" {matches} the wanted motions."
    return [results.type.describe(results.design.units), verdict, *_findings(results)]


def _findings(results: CheckResults) -> list[str]:
    lines = _first_few(results.redundant_sets, redundancy, "redundant sets")
    if results.internal_dof:
        loose = named(results.loose_bodies)
        lines.append(f"{results.internal_dof} internal DOF: {loose} can move with the stage held.")
    if results.want and not results.want.match:
        lines += _mismatch(results.want, Words(results.freedom.frame, results.design.units))
    return lines + [f"Warning: {warning}" for warning in results.warnings]


def details(results: CheckResults) -> list[str]:
    """The lines that follow the summary: motions, loose bodies, locked-in loads and the margin."""
    design = results.design
    words = Words(results.freedom.frame, design.units)
    lines = ["", "Motions:" if results.motions else "Motions: none"]
    lines += [f"  {words.screw(twist)}" for twist in results.motions]
    if results.loose_bodies:
        lines.append("With the stage held:")
        loose = list(results.loose_bodies.items())
        lines += _first_few(loose, lambda item: _loose_body(*item, design.units), "bodies")
    if results.redundant:
        lines.append("Loads that a misfit would lock in, to a common scale:")
        loads = [group.loads[0] for group in results.redundant_sets]
        lines += _first_few(loads, lambda load: _load(load, design, words), "sets")
    springs = results._network.without_constraints
    if springs:
        lines.append(f"Compliant in every direction, so no constraint: {named(springs)}.")
    if results.margin:
        tolerance = results.freedom.frame.tolerance
        lines.append(
            f"Rank margin: {results.margin:.2g} (1 is best; rank is lost at {tolerance:.2g})"
        )
    return lines


def freedom(space: FreedomSpace, units: str) -> str:
    """The type and the motions of one body relative to another."""
    words = Words(space.frame, units)
    motions = [f"  {words.screw(twist)}" for twist in space.simplest_basis()]
    return "\n".join([classify(space).describe(units), *motions])


def redundancy(group: RedundantSet) -> str:
    """One sentence on a redundant set, and which of its elements can go."""
    if not group.removable:
        remedy = "removing any of them would free a motion"
    elif group.removable == group.elements:
        remedy = "any one of them can go"
    else:
        remedy = f"{named(group.removable, 'or')} can go"
    return f"{group.count} redundant among {named(group.elements)}; {remedy}."


def _first_few(items: Sequence[T], line: Callable[[T], str], plural: str) -> list[str]:
    lines = [line(item) for item in items[:_MOST_LISTED]]
    if len(items) > _MOST_LISTED:
        lines.append(f"  ... and {len(items) - _MOST_LISTED} more {plural}.")
    return lines


def _loose_body(body: str, space: FreedomSpace, units: str) -> str:
    if space.dimension == 6:
        return f"  {named([body])}: any motion"
    words = Words(space.frame, units)
    return f"  {named([body])}: {'; '.join(map(words.screw, space.simplest_basis()))}"


def _load(load: dict[str, Wrench], design: Design, words: Words) -> str:
    """One locked-in load as a line.

    Forces are in units of the largest, and moments in those times the design's unit of length.
    """
    names = list(load)[:_MOST_LISTED]
    unit_wrenches = {
        name: ConstraintSpace(load[name], frame=words.frame).simplest_basis()[0] for name in names
    }
    sizes = {name: _size_along(load[name], unit_wrenches[name]) for name in names}
    forces = [sizes[name] for name in names if unit_wrenches[name].kind != "moment"]
    largest = max(map(abs, forces or sizes.values()))

    elements = dict(zip(design.names, design.elements, strict=True))
    parts = []
    for name, wrench in unit_wrenches.items():
        element = elements[name]
        size = sizes[name] / largest
        if isinstance(element, Wire):
            pushes = size * (wrench.axis @ element.along) > 0
            sense = "compression" if pushes else "tension"
            parts.append(f"{named([name])} {sense} {abs(size):.3g}")
        else:
            parts.append(f"{named([name])} {size:+.3g} {words.screw(wrench)}")
    if len(load) > _MOST_LISTED:
        parts.append("...")
    return "  " + "; ".join(parts)


def _size_along(load: Wrench, unit_wrench: Wrench) -> float:
    """A load as a multiple of the unit wrench on its own axis."""
    half = load.vector[3:] if unit_wrench.kind == "moment" else load.vector[:3]
    return float(half @ unit_wrench.axis)


def _mismatch(want: Comparison, words: Words) -> list[str]:
    lines = [f"Wanted: {want.type.describe(words.units)}"]
    reason = want.type.type.why_not_parallel
    if reason:
        series = " It takes stages in series." if want.type.dof < 6 else ""
        lines.append(f"That type is not parallel. {reason}{series}")
    for missing in want.blocked:
        lines.append(
            f"Missing: {words.screw(missing.twist)}, blocked by {named(missing.blocked_by)}."
        )
    for extra in want.extra:
        wire = extra.remove_with
        if wire:
            ends = f"{triple(wire.start, _WIRE_DECIMALS)} to {triple(wire.end, _WIRE_DECIMALS)}"
            remedy = f"A wire from {ends} would remove it."
        else:
            remedy = "No further wire can remove it and spare the wanted motions."
        lines.append(f"Extra: {words.screw(extra.twist)}. {remedy}")
    return lines

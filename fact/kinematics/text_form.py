"""A check's report in words, for people."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from fact.elements.wire import Wire
from fact.errors import named
from fact.kinematics.redundancy import RedundantSet
from fact.kinematics.wants import Comparison
from fact.model.design import Design
from spacelib import ConstraintSpace, FreedomSpace, Wrench, classify
from spacelib.words import Words, counted, triple

if TYPE_CHECKING:
    from fact.kinematics.report import CheckReport

T = TypeVar("T")
_MOST = 8


def summary(report: "CheckReport") -> list[str]:
    """The type and the verdict, then whatever needs attention."""
    tally = f"{counted(report.supplied, 'constraint')}, {report.redundant or 'none'} redundant."
    if not report.supplied:
        tally = "No constraints."
    if report.want:
        tally += f" {'Matches' if report.want.match else 'Does not match'} the wanted motions."
    return [report.type.describe(report.design.units), tally, *findings(report)]


def findings(report: "CheckReport") -> list[str]:
    lines = _first(report.redundant_sets, redundancy, "redundant sets")
    if report.internal_dof:
        loose = named(report.loose_bodies)
        lines.append(f"{report.internal_dof} internal DOF: {loose} can move with the stage held.")
    if report.want and not report.want.match:
        lines += _mismatch(report.want, Words(report.freedom.frame, report.design.units))
    return lines + [f"Warning: {warning}" for warning in report.warnings]


def details(report: "CheckReport") -> list[str]:
    words = Words(report.freedom.frame, report.design.units)
    lines = ["", "Motions:" if report.motions else "Motions: none"]
    lines += [f"  {words.screw(twist)}" for twist in report.motions]
    if report.loose_bodies:
        lines.append("With the stage held:")
        lines += _first(
            list(report.loose_bodies.items()), lambda item: _loose(*item, words.units), "bodies"
        )
    if report.redundant:
        lines.append("Loads that a misfit would lock in, to a common scale:")
        lines += _first(
            report.redundant_sets, lambda group: _load(group.loads[0], report.design, words), "sets"
        )
    if report.margin:
        tolerance = report.freedom.frame.tolerance
        lines.append(
            f"Rank margin: {report.margin:.2g} (1 is best; rank is lost at {tolerance:.2g})"
        )
    return lines


def freedom(space: FreedomSpace, units: str) -> str:
    """The motions of one body relative to another."""
    motions = [f"  {Words(space.frame, units).screw(twist)}" for twist in space.simplest_basis()]
    return "\n".join([classify(space).describe(units), *motions])


def _first(items: Sequence[T], line: Callable[[T], str], plural: str) -> list[str]:
    """A line for each of the first few items. The JSON has them all."""
    rest = [f"  ... and {len(items) - _MOST} more {plural}."] if len(items) > _MOST else []
    return [line(item) for item in items[:_MOST]] + rest


def _loose(body: str, space: FreedomSpace, units: str) -> str:
    motions = [Words(space.frame, units).screw(twist) for twist in space.simplest_basis()]
    return f"  {named([body])}: {'any motion' if len(motions) == 6 else '; '.join(motions)}"


def _load(load: dict[str, Wrench], design: Design, words: Words) -> str:
    """Forces in units of the largest; moments in those units times the design's unit of length."""
    elements = dict(zip(design.names, design.elements, strict=True))
    plain = {
        name: ConstraintSpace(w, frame=words.frame).simplest_basis()[0]
        for name, w in list(load.items())[:_MOST]
    }
    sizes = {
        name: float(load[name].vector[3 * (w.kind == "moment") :][:3] @ w.axis)
        for name, w in plain.items()
    }
    forces = [size for name, size in sizes.items() if plain[name].kind != "moment"]
    largest = max(map(abs, forces or sizes.values()))
    parts = []
    for name, wrench in plain.items():
        element, size = elements[name], sizes[name] / largest
        if isinstance(element, Wire):
            pushes = size * (wrench.axis @ element.along) > 0
            parts.append(
                f"{named([name])} {'compression' if pushes else 'tension'} {abs(size):.3g}"
            )
        else:
            parts.append(f"{named([name])} {size:+.3g} {words.screw(wrench)}")
    return "  " + "; ".join(parts) + ("; ..." if len(load) > _MOST else "")


def redundancy(group: RedundantSet) -> str:
    if not group.removable:
        remedy = "removing any of them would free a motion"
    elif group.removable == group.elements:
        remedy = "any one of them can go"
    else:
        remedy = f"{named(group.removable, 'or')} can go"
    return f"{group.count} redundant among {named(group.elements)}; {remedy}."


def _mismatch(want: Comparison, words: Words) -> list[str]:
    lines = [f"Wanted: {want.type.describe(words.units)}"]
    if reason := want.type.type.why_not_parallel:
        series = " It takes stages in series." if want.type.dof < 6 else ""
        lines.append(f"That type is not parallel. {reason}{series}")
    for missing in want.blocked:
        lines.append(
            f"Missing: {words.screw(missing.twist)}, blocked by {named(missing.blocked_by)}."
        )
    for extra in want.extra:
        if wire := extra.remove_with:
            ends = f"{triple(wire.start, 12)} to {triple(wire.end, 12)}"
            remedy = f"A wire from {ends} would remove it."
        else:
            remedy = "No further wire can remove it and spare the wanted motions."
        lines.append(f"Extra: {words.screw(extra.twist)}. {remedy}")
    return lines

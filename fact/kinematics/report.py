"""`check`: the type, motions and redundancy of a design."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from fact.errors import named
from fact.kinematics import json_form, text_form
from fact.kinematics.extent import wanted_space
from fact.kinematics.network import Network
from fact.kinematics.results import CheckResults
from fact.kinematics.wants import Comparison
from fact.model.design import Design, require_design
from spacelib import classify
from spacelib.markup import Block, Displayed, Heading


@dataclass(frozen=True, eq=False, repr=False)
class CheckReport(CheckResults, Displayed):
    """What `check` found. Printing it gives the verdict, and `to_text` gives everything.

    Lengths are in the design's units. Most results are computed when they are first asked for.

    Attributes
    ----------
    design : Design
        The design that was checked.
    type : Classification
        The stage's type in the catalog, with its geometry.
    want : Comparison or None
        The wanted motions beside the stage's: `match`, `missing` and `extra`. None if the design
        states no wanted motions.

    Examples
    --------
    >>> import fact
    >>> report = fact.check(fact.example("nanopositioner"))
    >>> report.dof, report.redundant, report.ok
    (3, 1, True)
    >>> [motion.kind for motion in report.motions]
    ['rotation', 'translation', 'translation']
    >>> report.redundant_sets[0].removable
    ('w1', 'w2', 'w3', 'w4')
    """

    def to_dict(self) -> dict[str, Any]:
        """The results as plain data: what `fact check --json` prints."""
        return json_form.report(self)

    def to_text(self) -> str:
        """The verdict with all its details: what `fact check` prints."""
        return "\n".join(text_form.summary(self) + text_form.details(self))

    def __str__(self) -> str:
        return "\n".join(text_form.summary(self))

    def _blocks(self) -> list[Block]:
        first, *rest = text_form.summary(self) + text_form.details(self)
        return [Heading(first), *rest]

    def __repr__(self) -> str:
        return f"<CheckReport {self.type.type}, {self.redundant} redundant>"


def check(design: Design) -> CheckReport:
    """Find the motions of the stage, and compare them with the wanted ones.

    Each element is taken as ideal: rigid in its constraints, and free in all else. Lines that are
    misplaced by less than the design's `tolerance`, as a fraction of its size, count as aligned.

    Parameters
    ----------
    design : Design
        The elements, and perhaps the wanted motions.

    Returns
    -------
    CheckReport
        The type of the stage, its motions, the redundant constraints, and warnings.

    Raises
    ------
    TypeError
        If `design` is not a Design. A file must first be read with `load`.
    DesignError
        If the bodies are too densely interconnected to be solved for.

    Examples
    --------
    Three wires that are aimed at one point leave the rotations about it.

    >>> from fact import Design, Wire, check, rotation
    >>> tip = (0, 0, 50)
    >>> feet = [(30, 0, 0), (-15, 26, 0), (-15, -26, 0)]
    >>> probe = Design(
    ...     want=[rotation(axis, at=tip) for axis in "xyz"],
    ...     elements=[Wire.toward(tip, start=foot, length=30) for foot in feet],
    ... )
    >>> print(check(probe))
    3 DOF Type 3: sphere of rotations about (0, 0, 50) mm
    3 constraints, none redundant. Matches the wanted motions.
    """
    require_design(design)
    network = Network(design)
    wanted = wanted_space(design, network.frame)
    comparison = None if wanted is None else Comparison(wanted, network)
    return CheckReport(design, classify(network.freedom), comparison, network)


def doubts(report: CheckReport) -> list[str]:
    """The warnings that a result which builds on this check should pass on."""
    warnings = list(report.warnings)
    springs = report.network.without_constraints
    if springs and report.want and not (report.ok or report.want.blocked):
        warnings.append(
            f"No constraint comes from {named(springs)}, so the stage has more motions than are "
            "wanted. Only their stiffness, which 'fact analyze' gives, holds them."
        )
    elif not report.ok:
        warnings.append("This design does not have the wanted motions. Check it to see why.")
    return warnings

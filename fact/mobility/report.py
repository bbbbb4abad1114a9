"""`count`: the mobility of a mechanism, or of a design beside its true mobility."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fact.elements.element import GROUND, STAGE
from fact.errors import named
from fact.kinematics.report import CheckReport, check
from fact.mobility.mechanism import Mechanism
from fact.model.design import Design
from spacelib import FreedomSpace, Twist, classify
from spacelib.markup import Block, Displayed, Heading, Table, as_text
from spacelib.words import counted

_MAX_SETS = 5
"""The most sets of redundant constraints that the notes describe."""

_MAX_JOINTS = 100
"""The common space of a larger set is not sought, because that takes a check of each joint."""


@dataclass(frozen=True, kw_only=True)
class MobilityReport(Displayed):
    """A count of freedoms and its terms, as `count` returns it.

    Attributes
    ----------
    subject : Mechanism or Design
        What was counted. A mechanism has its virtual segments at the loads.
    spatial : bool
        Whether the count is in space.
    segments, fixed : int
        The numbers of segments, with the ground, and of fixed connections.
    pairs, flexures, compliant : dict of int to int
        For each number of freedoms, how many pairs, flexures and compliant segments have it.
    true_dof : int or None
        For a design: the freedoms of all its bodies, from their geometry.
    notes : tuple of str
        Sentences on what the count assumes, or on why it differs from `true_dof`.

    Examples
    --------
    >>> from fact.mobility import Connection, Mechanism, Segment, count
    >>> arch = Mechanism(
    ...     [Segment("ground"), Segment("arch", "full", loads=1)],
    ...     [Connection(("ground", "arch"), "fixed"), Connection(("arch", "ground"), "revolute")],
    ... )
    >>> report = count(arch)
    >>> report.rigid_dof, report.compliance_number, report.dof
    (-2, 6, 4)
    """

    subject: Mechanism | Design
    spatial: bool
    segments: int
    fixed: int
    pairs: dict[int, int]
    flexures: dict[int, int]
    compliant: dict[int, int]
    true_dof: int | None = None
    notes: tuple[str, ...] = ()

    @property
    def _body_dof(self) -> int:
        return 6 if self.spatial else 3

    @property
    def rigid_dof(self) -> int:
        """The count with nothing able to bend: Grübler's and Kutzbach's formula."""
        links = self.segments - self.fixed - sum(self.flexures.values())
        constraints = sum((self._body_dof - dof) * n for dof, n in self.pairs.items())
        return self._body_dof * (links - 1) - constraints

    @property
    def compliance_number(self) -> int:
        """The freedoms that the flexures and the compliant segments add."""
        return sum(dof * n for dof, n in (*self.flexures.items(), *self.compliant.items()))

    @property
    def dof(self) -> int:
        """The count of freedoms: `rigid_dof` plus `compliance_number`."""
        return self.rigid_dof + self.compliance_number

    @property
    def most_inputs(self) -> int:
        """The most independent inputs that the mechanism can take."""
        return max(self.dof, 0) if self.true_dof is None else self.true_dof

    @property
    def least_inputs(self) -> int:
        """The fewest inputs that it needs. With fewer, some motion would meet no stiffness."""
        if self.true_dof is not None:
            return self.true_dof
        return min(max(self.rigid_dof, 1), self.most_inputs)

    def to_dict(self) -> dict[str, Any]:
        """The results as plain data: what ``fact mobility --json`` prints."""
        keys = ("dof", "rigid_dof", "compliance_number", "least_inputs", "most_inputs", "true_dof")
        data = {key: getattr(self, key) for key in (*keys, "spatial", "segments", "fixed")}
        for key in ("pairs", "flexures", "compliant"):
            data[key] = {str(dof): n for dof, n in getattr(self, key).items()}
        return data | {"notes": list(self.notes)}

    def _blocks(self) -> Iterator[Block]:
        heading = f"{self.dof} DOF by count {'in space' if self.spatial else 'in the plane'}"
        if self.true_dof is not None:
            heading += f", and {self.true_dof} by geometry"
        yield Heading(heading)
        rows = [(f"{n * each:+d}", text) for text, n, each in self._terms() if n]
        yield Table(rows, figures=True)
        if self.true_dof is None:
            yield (
                f"Rigid-body DOF {self.rigid_dof}, compliance number {self.compliance_number}. "
                f"It takes {self._inputs_in_words()}."
            )
        yield from self.notes

    def _terms(self) -> Iterator[tuple[str, int, int]]:
        """Each term of the count: its words, how many things it counts, and what each adds."""
        body = self._body_dof
        yield f"{self.segments} segments, one of them the ground", self.segments - 1, body
        yield counted(self.fixed, "fixed connection"), self.fixed, -body
        for noun, tally in (("pair", self.pairs), ("flexure", self.flexures)):
            for dof, n in tally.items():
                yield f"{counted(n, noun)} of {dof} DOF", n, dof - body
        for compliance, n in self.compliant.items():
            yield f"{counted(n, 'segment')} of compliance {compliance}", n, compliance

    def _inputs_in_words(self) -> str:
        if self.most_inputs == 0:
            return "no input"
        most = counted(self.most_inputs, "input")
        return f"{self.least_inputs} to {most}" if self.least_inputs < self.most_inputs else most

    def __str__(self) -> str:
        return as_text(self._blocks())


def count(subject: Mechanism | Design) -> MobilityReport:
    """Count the freedoms of a mechanism, or those of a design beside its true mobility.

    A count cannot see special geometry, such as axes that are parallel or meet in a point.

    Parameters
    ----------
    subject : Mechanism or Design
        In a design, each element counts as an ideal joint with the freedoms that it leaves.

    Returns
    -------
    MobilityReport
        The count, its terms, and the number of inputs.

    Examples
    --------
    Two crossed blades repeat one constraint, so the count misses their rotation:

    >>> import fact
    >>> from fact.mobility import count
    >>> report = count(fact.example("cross-pivot"))
    >>> report.dof, report.true_dof
    (0, 1)
    """
    if isinstance(subject, Design):
        return _of_design(subject)
    if not isinstance(subject, Mechanism):
        raise TypeError(f"count() takes a Mechanism or a Design, not a {type(subject).__name__}.")
    return _of_mechanism(subject)


def _of_mechanism(mechanism: Mechanism) -> MobilityReport:
    whole = mechanism.with_virtual_segments(at_connections=False)
    kinds = [(each.type, whole.freedoms(each)) for each in whole.connections]
    virtual = sum(each.loads for each in mechanism.segments if each.compliance)
    report = MobilityReport(
        subject=whole,
        spatial=whole.spatial,
        segments=len(whole.segments),
        fixed=sum(kind == "fixed" for kind, _ in kinds),
        pairs=_tally(dof for kind, dof in kinds if kind not in ("fixed", "flexure")),
        flexures=_tally(dof for kind, dof in kinds if kind == "flexure"),
        compliant=_tally(each for each in whole.compliances if each > 0),
    )
    notes = []
    if virtual:
        notes.append(f"With {counted(virtual, 'virtual rigid segment')} at the loads.")
    if report.dof < 1:
        notes.append(
            "It moves only if some constraints repeat others, which a count cannot see. "
            "A design file, with the places of the joints, gives the true mobility."
        )
    return replace(report, notes=tuple(notes))


def _tally(freedoms: Iterable[int]) -> dict[int, int]:
    """How often each number of freedoms occurs, in rising order."""
    return dict(sorted(Counter(freedoms).items()))


def _of_design(design: Design) -> MobilityReport:
    checked = check(design)
    constraints = np.bincount(checked._network.owners, minlength=len(design.elements))
    freedoms = (6 - constraints).tolist()
    return MobilityReport(
        subject=design,
        spatial=True,
        segments=len(design.body_names),
        fixed=0,
        pairs=_tally(freedoms),
        flexures={},
        compliant={},
        true_dof=checked.dof + checked.internal_dof,
        notes=tuple(_notes_on_design(checked)),
    )


def _notes_on_design(checked: CheckReport) -> Iterator[str]:
    """Sentences on why the count of a design differs from its true mobility."""
    if checked.internal_dof:
        yield f"The stage has {checked.dof} DOF. With it held, {checked.internal_dof} remain."
    if not checked.redundant:
        yield "The count is right, since no constraint is redundant."
    else:
        yield f"The count is short by {counted(checked.redundant, 'redundant constraint')}."
    elements = dict(zip(checked.design.names, checked.design.elements, strict=True))
    for group in checked.redundant_sets[:_MAX_SETS]:
        text = f"  {group.count} among {named(group.elements)}"
        if len(group.elements) <= _MAX_JOINTS:
            span = _common_space([elements[name] for name in group.elements], checked)
            if span.dimension < 6:
                text += (
                    f". Their motions all lie in {classify(span).describe(checked.design.units)}, "
                    f"so a loop of them takes {span.dimension} freedoms and not 6"
                )
        yield text + "."
    rest = len(checked.redundant_sets) - _MAX_SETS
    if rest > 0:
        yield f"  'fact check' has the other {counted(rest, 'set')}."
    yield from (f"Warning: {warning}" for warning in checked.warnings)


def _common_space(elements: list[Any], checked: CheckReport) -> FreedomSpace:
    """The least space that holds the motions which each of some elements allows alone."""
    twists: list[Twist] = []
    for element in elements:
        alone = Design(elements=[replace(element, between=(GROUND, STAGE))])
        twists += check(alone).motions
    return FreedomSpace(twists, frame=checked.freedom.frame)

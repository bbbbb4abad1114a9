"""`check`: the type, motions and redundancy of a design."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fact.elements.element import GROUND
from fact.errors import DesignError, quoted
from fact.kinematics import json_form, text_form
from fact.kinematics.cautions import cautions
from fact.kinematics.extent import wanted_space
from fact.kinematics.internal_motion import loose_bodies
from fact.kinematics.network import Network
from fact.kinematics.redundancy import RedundantSet, redundant_sets
from fact.kinematics.wants import Comparison
from fact.model.design import Design, require_design
from spacelib import Classification, ConstraintSpace, FreedomSpace, Twist, classify
from spacelib.markup import Block, Displayed, Heading


@dataclass(frozen=True, eq=False, repr=False)
class CheckReport(Displayed):
    """What `check` found. Printing it gives the verdict, and `to_text` gives everything."""

    design: Design
    type: Classification
    """The stage's type in the catalog, with its geometry."""
    want: Comparison | None
    """None if the design asks for nothing."""
    _network: Network

    @property
    def dof(self) -> int:
        """The degrees of freedom of the stage relative to ground."""
        return self.type.dof

    @property
    def freedom(self) -> FreedomSpace:
        return self.type.space

    @property
    def constraint(self) -> ConstraintSpace:
        return self._network.space

    @cached_property
    def motions(self) -> list[Twist]:
        """The simplest basis of the freedom space."""
        return self.freedom.simplest_basis()

    @property
    def supplied(self) -> int:
        """How many constraints the elements supply: one for a wire, three for a blade."""
        return self._network.supplied

    @property
    def redundant(self) -> int:
        """The constraints supplied, less their rank, over the whole system."""
        return self._network.redundant

    @cached_property
    def redundant_sets(self) -> list[RedundantSet]:
        return redundant_sets(self._network)

    @property
    def internal_dof(self) -> int:
        """How many motions are left with the stage held."""
        return self._network.internal_dof

    @cached_property
    def loose_bodies(self) -> dict[str, FreedomSpace]:
        """The bodies that can move with the stage held, each with the motions that it then has."""
        return loose_bodies(self._network)

    @property
    def margin(self) -> float | None:
        """The weakest constraint direction over the strongest; at the tolerance, rank is lost."""
        return self._network.margin

    @cached_property
    def warnings(self) -> list[str]:
        return cautions(self._network, self.type, self.want)

    def freedom_of(self, body: str, relative_to: str = GROUND) -> FreedomSpace:
        """The motions of any body relative to any other, with all the rest free to follow."""
        ends = self.design.body(relative_to).name, self.design.body(body).name
        if body == relative_to:
            raise DesignError(
                f"body {quoted(body)} cannot move relative to itself. Name two bodies."
            )
        return Network(self.design, ends).space.reciprocal()

    @property
    def exactly_constrained(self) -> bool:
        """Whether it has neither redundant constraints nor internal motions."""
        return not (self.redundant or self.internal_dof)

    @property
    def ok(self) -> bool:
        """Whether the design does what was asked of it."""
        return self.want is None or self.want.match

    def to_dict(self) -> dict[str, Any]:
        """What `fact check --json` prints."""
        return json_form.report(self)

    def to_text(self) -> str:
        """What `fact check` prints."""
        return "\n".join(text_form.summary(self) + text_form.details(self))

    def __str__(self) -> str:
        return "\n".join(text_form.summary(self))

    def _blocks(self) -> list[Block]:
        kind, *rest = text_form.summary(self) + text_form.details(self)
        return [Heading(kind), *rest]

    def __repr__(self) -> str:
        return f"<CheckReport {self.type.type}, {self.redundant} redundant>"


def check(design: Design) -> CheckReport:
    """Find the motions of the stage, and compare them with the wanted ones."""
    require_design(design)
    network = Network(design)
    wanted = wanted_space(design, network.frame)
    comparison = None if wanted is None else Comparison(wanted, network)
    return CheckReport(design, classify(network.space), comparison, network)


def doubts(report: CheckReport) -> list[str]:
    """What whoever builds on a check should pass on."""
    wrong = ["This design does not have the wanted motions. Check it to see why."]
    return [*report.warnings, *(wrong if not report.ok else ())]

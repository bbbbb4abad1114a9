"""The results of a check. Most are computed when they are first asked for."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from fact.elements.element import GROUND
from fact.errors import DesignError, quoted
from fact.kinematics.cautions import cautions
from fact.kinematics.internal_motion import loose_bodies
from fact.kinematics.network import Network
from fact.kinematics.redundancy import RedundantSet, redundant_sets
from fact.kinematics.wants import Comparison
from fact.model.design import Design
from spacelib import Classification, ConstraintSpace, FreedomSpace, Twist


@dataclass(frozen=True, eq=False, repr=False)
class CheckResults:
    """What a `CheckReport` holds, without its text and its JSON."""

    design: Design
    type: Classification
    want: Comparison | None
    _network: Network

    @property
    def network(self) -> Network:
        """The bodies and elements from the ground to the stage, for further questions."""
        return self._network

    @property
    def dof(self) -> int:
        """The degrees of freedom of the stage relative to ground."""
        return self.type.dof

    @property
    def freedom(self) -> FreedomSpace:
        """All the motions of the stage relative to ground."""
        return self.type.space

    @property
    def constraint(self) -> ConstraintSpace:
        """All the loads that the elements can carry from the stage to ground."""
        return self._network.space

    @cached_property
    def motions(self) -> list[Twist]:
        """The simplest basis of the freedom space: rotations, then screws, then translations."""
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
        """The groups of elements that repeat each other's constraints."""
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
        """The weakest constraint direction over the strongest; None if there are no constraints.

        1 is best. At the tolerance, the layout loses rank.
        """
        return self._network.margin

    @cached_property
    def warnings(self) -> list[str]:
        """A sentence for each decision that was close, and for each likely mistake in the input."""
        return cautions(self._network, self.type, self.want)

    def freedom_of(self, body: str, relative_to: str = GROUND) -> FreedomSpace:
        """The motions of any body relative to any other, with all the rest free to follow.

        Parameters
        ----------
        body : str
            The name of the body that moves.
        relative_to : str
            The name of the body that is held.

        Raises
        ------
        DesignError
            If the design has no such body, or the two are the same.
        """
        ends = self.design.body(relative_to).name, self.design.body(body).name
        if body == relative_to:
            raise DesignError(
                f"body {quoted(body)} cannot move relative to itself. Name two bodies."
            )
        return Network(self.design, ends).freedom

    @property
    def exactly_constrained(self) -> bool:
        """Whether it has neither redundant constraints nor internal motions."""
        return self.redundant == 0 and self.internal_dof == 0

    @property
    def ok(self) -> bool:
        """Whether the stage has just the wanted motions. True if the design states none."""
        return self.want is None or self.want.match

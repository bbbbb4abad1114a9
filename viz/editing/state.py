"""One step of the history: a design, the bodies being joined, and all that follows from them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from fact import CheckReport, Design, LineReport, Motion, check
from fact.elements.element import GROUND, STAGE, Element
from fact.elements.flexure import Flexure
from fact.kinematics.extent import wanted_space
from fact.kinematics.further_line import check_element
from fact.kinematics.network import Network
from fact.kinematics.placement import WorkingVolume
from fact.kinematics.wants import Comparison
from spacelib import ConstraintSpace, FreedomSpace, Twist
from spacelib.families import natural_radius
from spacelib.vectors import Array
from viz.editing.spaces import Mask, Spaces, contained


class Module(NamedTuple):
    """Two bodies to put flexures between, and which of the wanted motions these must allow.

    Stages in series share the motions out, and each has a constraint space of its own.
    """

    between: tuple[str, str] = (GROUND, STAGE)
    allowed: tuple[int, ...] | None = None
    """Indices of the design's wanted motions; None for all."""

    @property
    def whole(self) -> bool:
        """Whether it joins the ground to the stage, and so is the whole design."""
        return set(self.between) == {GROUND, STAGE}

    @classmethod
    def joining(cls, design: Design, between: tuple[str, str]) -> Self:
        """The module between two bodies.

        It allows the wanted motions that its flexures allow already. If it has no flexures, it
        takes the motions that no other module has, or half of them if it is the first.
        """
        if cls(between).whole or not design.want:
            return cls(between)
        allowed_by = {}
        for layout in Network(design).layouts:
            freedom = layout.space.reciprocal()
            indices = [index for index, each in enumerate(design.want) if each.twist in freedom]
            allowed_by[frozenset(layout.bodies)] = tuple(indices)
        if frozenset(between) in allowed_by:
            return cls(between, allowed_by[frozenset(between)])
        rest = sorted(set(range(len(design.want))).difference(*allowed_by.values()))
        if not allowed_by:
            rest = rest[: (len(rest) + 1) // 2]
        return cls(between, tuple(rest))

    def after(self, old: Design, new: Design) -> Self:
        """The module after a change. It follows a renamed body; if one is deleted, it is whole."""
        before, after = old.body_names, new.body_names
        if set(self.between) <= set(after):
            return self
        if len(before) != len(after):
            return type(self)()
        first, second = (after[before.index(body)] for body in self.between)
        return self._replace(between=(first, second))

    def motions(self, design: Design) -> tuple[Motion, ...] | None:
        """The wanted motions that it must allow; None if the design asks for none."""
        if design.want is None:
            return None
        chosen = range(len(design.want)) if self.allowed is None else self.allowed
        return tuple(design.want[index] for index in chosen)


class ConstraintCount(NamedTuple):
    """How many constraints there are between two bodies, and what is still wrong."""

    chosen: int
    """The independent constraints that take an unwanted motion away."""
    needed: int | None
    """None if no motions are asked for."""
    unwanted: list[Twist]
    blocked: list[Twist]
    blockers: set[str]
    """The names of the elements that block a wanted motion."""

    @classmethod
    def of(cls, present: ConstraintSpace, want: Comparison | None) -> Self:
        if want is None:
            return cls(present.dimension, None, [], [], set())
        needed = 6 - want.space.dimension
        chosen = max(needed - len(want.unwanted), 0)
        blockers = {name for each in want.blocked for name in each.blocked_by}
        blocked = [each.twist for each in want.blocked]
        return cls(chosen, needed, want.unwanted, blocked, blockers)


@dataclass(frozen=True, eq=False)
class State:
    """A design with its check, the module that is being built, and the spaces on show."""

    report: CheckReport
    module: Module
    spaces: Spaces
    """Those of the module: the wanted ones, or the design's own if it wants nothing."""
    volume: WorkingVolume
    """That of the whole design. Those of its modules lie as near to it as their spaces allow."""

    @classmethod
    def of(cls, design: Design, density: float = 1.0) -> Self:
        report = check(design)
        space = report.freedom if report.want is None else report.want.space
        volume = WorkingVolume.of(design, space.geometry)
        return cls(report, Module(), Spaces.of(space, volume, density), volume)

    def changed(self, design: Design) -> Self:
        """The state of a changed design.

        The lines stay where they are if they can, so that the next one to pick does not move.
        """
        module = self.module.after(self.design, design)
        if not _has_same_wants(design, self.design):
            state = self.of(design, self.spaces.density)
            return state if module.whole else state.joining(Module.joining(design, module.between))
        state = replace(self, report=check(design), module=module)
        if module.whole != self.module.whole:
            return state.joining(module)
        if design.want is None and state.present.reciprocal() != self.spaces.type.space:
            return state.joining(module)
        return state

    def joining(self, module: Module, density: float | None = None) -> Self:
        """The state with the spaces of another module on show."""
        state = replace(self, module=module)
        space = state.wanted or state.present.reciprocal()
        shape = space.geometry.near(self.volume.center)
        volume = WorkingVolume(shape.center, natural_radius(shape, self.volume.radius))
        return replace(state, spaces=Spaces.of(space, volume, density or self.spaces.density))

    @property
    def design(self) -> Design:
        return self.report.design

    @cached_property
    def constraint_count(self) -> ConstraintCount:
        """The count from the ground to the stage."""
        return ConstraintCount.of(self.report.constraint, self.report.want)

    @cached_property
    def module_count(self) -> ConstraintCount:
        """The count between the two bodies of the module."""
        if self.module.whole:
            return self.constraint_count
        want = Comparison(self.wanted, self._network) if self.wanted else None
        return ConstraintCount.of(self.present, want)

    @property
    def present(self) -> ConstraintSpace:
        """The constraints that the design has between the module's bodies, by any load path."""
        return self._network.space

    @cached_property
    def wanted(self) -> FreedomSpace | None:
        """The freedom space that the module must have; None if no motions are asked for."""
        if self.module.whole:
            return self.report.want.space if self.report.want else None
        return wanted_space(
            self.module_design, replace(self.volume.frame, tolerance=self.design.tolerance)
        )

    @cached_property
    def repeated(self) -> Mask:
        """For each of `spaces.lines`, whether a wire on it would be redundant."""
        return contained(self.spaces.lines, self.present)

    @cached_property
    def redundant(self) -> set[str]:
        """The names of the elements that are in a redundant set."""
        return {name for group in self.report.redundant_sets for name in group.elements}

    def ends_on(self, body: str) -> Array:
        """(n, 3): where flexures are rooted in a body."""
        ends = [
            end
            for each in self.design.elements
            if isinstance(each, Flexure)
            for end, owner in zip((each.start, each.end), each.between, strict=True)
            if owner == body
        ]
        return np.reshape(ends, (-1, 3))

    def joining_as(self, element: Element) -> Self:
        """The state with the bodies of an element as the ones being joined."""
        if set(element.between) == set(self.module.between):
            return self
        return self.joining(Module.joining(self.design, element.between))

    def judge(self, element: Element) -> LineReport:
        """What an element would do, if it were added or replaced the one that has its name."""
        design = self.joining_as(element).module_design
        if element.name in design.names:
            design = design.without(str(element.name))
        return check_element(design, element)

    @cached_property
    def module_design(self) -> Design:
        """The design, with only the motions that the module must allow as its wanted ones."""
        if self.module.allowed is None:
            return self.design
        return replace(self.design, want=self.module.motions(self.design))

    @cached_property
    def _network(self) -> Network:
        if self.module.whole:
            return self.report.network
        return Network(self.module_design, self.module.between)


def _has_same_wants(first: Design, second: Design) -> bool:
    if first.units != second.units:
        return False
    if first.want is None or second.want is None:
        return first.want is second.want
    return [motion.twist for motion in first.want] == [motion.twist for motion in second.want]


def is_blank(design: Design) -> bool:
    """Whether nothing has been asked for or added yet."""
    return design.want is None and not design.elements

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
    """Places among the design's wants; None for all."""

    @property
    def whole(self) -> bool:
        return set(self.between) == {GROUND, STAGE}

    @classmethod
    def joining(cls, design: Design, between: tuple[str, str]) -> Self:
        """With the motions that its flexures allow already, or else those that no others give."""
        if cls(between).whole or not design.want:
            return cls(between)
        given = {
            frozenset(layout.bodies): {
                index
                for index, motion in enumerate(design.want)
                if motion.twist in layout.space.reciprocal()
            }
            for layout in Network(design).layouts
        }
        rest = sorted(set(range(len(design.want))).difference(*given.values()))
        share = rest if given else rest[: (len(rest) + 1) // 2]
        return cls(between, tuple(sorted(given.get(frozenset(between), share))))

    def after(self, old: Design, new: Design) -> Self:
        """It follows a body that is renamed, and gives way to the whole if one is deleted."""
        before, after = old.body_names, new.body_names
        if set(self.between) <= set(after):
            return self
        if len(before) != len(after):
            return type(self)()
        first, second = (after[before.index(body)] for body in self.between)
        return self._replace(between=(first, second))

    def motions(self, design: Design) -> tuple[Motion, ...] | None:
        if design.want is None:
            return None
        chosen = range(len(design.want)) if self.allowed is None else self.allowed
        return tuple(design.want[index] for index in chosen)


class Tally(NamedTuple):
    """How far the flexures between two bodies have come."""

    chosen: int
    """The independent constraints that take an unwanted motion away."""
    needed: int | None
    """None if no motions are asked for."""
    unwanted: list[Twist]
    blocked: list[Twist]
    blockers: set[str]

    @classmethod
    def of(cls, present: ConstraintSpace, want: Comparison | None) -> Self:
        if want is None:
            return cls(present.dimension, None, [], [], set())
        needed, unwanted = 6 - want.space.dimension, want.unwanted
        blockers = {name for each in want.blocked for name in each.blocked_by}
        blocked = [each.twist for each in want.blocked]
        return cls(max(needed - len(unwanted), 0), needed, unwanted, blocked, blockers)


@dataclass(frozen=True, eq=False)
class State:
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
        """The lines stay where they are if they can, so that the next to pick does not move."""
        twists = [[motion.twist for motion in each.want or ()] for each in (design, self.design)]
        alike = twists[0] == twists[1] and (design.want is None) == (self.design.want is None)
        alike &= design.units == self.design.units
        module = self.module.after(self.design, design)
        if not alike:
            state = self.of(design, self.spaces.density)
            return state if module.whole else state.joining(Module.joining(design, module.between))
        state = replace(self, report=check(design), module=module)
        if module.whole != self.module.whole:
            return state.joining(module)
        if design.want is None and state.present.reciprocal() != self.spaces.type.space:
            return state.joining(module)
        return state

    def joining(self, module: Module, density: float | None = None) -> Self:
        state = replace(self, module=module)
        space = state.wanted or state.present.reciprocal()
        shape = space.geometry.near(self.volume.center)
        volume = WorkingVolume(shape.center, natural_radius(shape, self.volume.radius))
        return replace(state, spaces=Spaces.of(space, volume, density or self.spaces.density))

    @property
    def design(self) -> Design:
        return self.report.design

    @cached_property
    def tally(self) -> Tally:
        """From the ground to the stage."""
        return Tally.of(self.report.constraint, self.report.want)

    @cached_property
    def module_tally(self) -> Tally:
        if self.module.whole:
            return self.tally
        want = Comparison(self.wanted, self._network) if self.wanted else None
        return Tally.of(self.present, want)

    @property
    def present(self) -> ConstraintSpace:
        """What the design already carries between the module's bodies, by any way."""
        return self._network.space

    @cached_property
    def wanted(self) -> FreedomSpace | None:
        if self.module.whole:
            return self.report.want.space if self.report.want else None
        return wanted_space(
            self._asked, replace(self.volume.frame, tolerance=self.design.tolerance)
        )

    @cached_property
    def repeated(self) -> Mask:
        """For each of `spaces.lines`, whether a wire on it would be redundant."""
        return contained(self.spaces.lines, self.present)

    @cached_property
    def redundant(self) -> set[str]:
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

    def about(self, element: Element) -> Self:
        """The state with the bodies of an element as the ones being joined."""
        if set(element.between) == set(self.module.between):
            return self
        return self.joining(Module.joining(self.design, element.between))

    def judge(self, element: Element) -> LineReport:
        """What an element would do, if it were added or put in the place of its namesake."""
        design = self.about(element)._asked
        if element.name in design.names:
            design = design.without(str(element.name))
        return check_element(design, element)

    @cached_property
    def _asked(self) -> Design:
        """The design as the module sees it."""
        if self.module.allowed is None:
            return self.design
        return replace(self.design, want=self.module.motions(self.design))

    @cached_property
    def _network(self) -> Network:
        if self.module.whole:
            return self.report.network
        return Network(self._asked, self.module.between)


def is_blank(design: Design) -> bool:
    return design.want is None and not design.elements

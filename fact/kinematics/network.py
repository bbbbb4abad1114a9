"""A system of bodies, seen from one of them towards another."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fact.elements.element import GROUND, STAGE, Element
from fact.kinematics.extent import Extent, design_frame, typical_size
from fact.kinematics.fronts import Front, strengthening
from fact.kinematics.layout import Layout
from fact.kinematics.reduction import Reduction
from fact.model.design import Design
from spacelib import ConstraintSpace, Frame, Twist
from spacelib.screws import swap_halves
from spacelib.tolerance import MAX_PLAY
from spacelib.vectors import Array, unit


class Network:
    def __init__(self, design: Design, ends: tuple[str, str] = (GROUND, STAGE)) -> None:
        whole = Extent.around(design.elements)
        self.design, self._ends, self._frame = design, ends, design_frame(design, whole)
        groups: dict[frozenset[str], list[Element]] = {}
        for element in design.elements:
            groups.setdefault(frozenset(element.between), []).append(element)
        links = [
            (
                group[0].between,
                whole
                if len(groups) == 1 and whole.solid
                else Extent.around(group, self._frame.origin),
            )
            for group in groups.values()
        ]
        if len(links) > 1:  # a part with no size of its own is judged at the size of a body
            self._frame = replace(self._frame, size=typical_size(links, self._frame))
        self.layouts = [
            Layout.of(bodies, group, extent, self._frame)
            for (bodies, extent), group in zip(links, groups.values(), strict=True)
        ]
        self.direct = groups.keys() <= {frozenset(ends)}
        """Whether every element joins the two ends, so that there is nothing to reduce."""

    @cached_property
    def fronts(self) -> list[Front]:
        return Reduction(self.layouts, self.design.body_names, self._ends, self._frame).fronts

    @cached_property
    def space(self) -> ConstraintSpace:
        """The loads that the system can carry from one end to the other."""
        if self.direct:
            return self.layouts[0].space if self.layouts else ConstraintSpace(frame=self._frame)
        last = self.fronts[-1]
        wrenches = strengthening(last.rows, 1 / MAX_PLAY) @ last.rows[:, 6:]
        return ConstraintSpace.of_layout(wrenches, last.extent.frame(self._frame), lines=False)

    @property
    def frame(self) -> Frame:
        return self.space.frame

    @property
    def supplied(self) -> int:
        return sum(len(layout.rows) for layout in self.layouts)

    @cached_property
    def owners(self) -> NDArray[np.intp]:
        """For each constraint, counted through the layouts, which element of the design has it."""
        places = {name: index for index, name in enumerate(self.design.names)}
        numbers = [
            np.array([places[str(e.name)] for e in each.elements])[each.owners]
            for each in self.layouts
        ]
        return np.concatenate(numbers)

    @cached_property
    def internal_dof(self) -> int:
        if self.direct:
            return 6 * (len(self.design.body_names) - 2)
        return sum(len(front.loose) for front in self.fronts)

    @property
    def redundant(self) -> int:
        held = 6 * (len(self.design.body_names) - 2) - self.internal_dof
        return self.supplied - held - self.space.dimension

    @cached_property
    def noise(self) -> float:
        """The largest singular value that any step took for zero."""
        return max(front.noise for front in self.fronts)

    @cached_property
    def margin(self) -> float | None:
        if self.direct:
            return self.layouts[0].margin if self.layouts else None
        judged = np.concatenate([front.judged for front in self.fronts])
        return float(judged[judged > self._frame.tolerance].min())

    def resisting(self, twist: Twist) -> list[str]:
        """The elements that are loaded when a blocked motion is forced."""
        motion = swap_halves(unit(self.frame.to_local(twist.vector)))
        loads: dict[Layout, Array] = {}
        if self.direct:
            loads = {layout: layout.rows @ motion for layout in self.layouts}
        else:
            last = self.fronts[-1]
            strain = last.rows[:, 6:] @ motion
            waiting = [(last, unit(strain))]
            while waiting:
                front, load = waiting.pop()
                load = front.carry @ load
                if front.layout:
                    loads[front.layout] = load
                waiting += zip(front.children, front.by_child(load), strict=True)
        shares = {
            element.name: share
            for layout, load in loads.items()
            for element, share in zip(
                layout.elements, np.sqrt(np.bincount(layout.owners, load**2)), strict=True
            )
        }
        # Several elements can block together what each alone lets pass.
        most = max(shares.values(), default=0)
        limit = (
            min(self.frame.tolerance, most / 2)
            if self.direct
            else 5 * self.frame.tolerance * min(most, 1)
        )
        return [name for name in self.design.names if shares.get(name, 0) > limit]

"""A system of bodies, seen from one of them towards another."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fact.elements.element import GROUND, STAGE, Element
from fact.kinematics.extent import Extent, design_frame, typical_size
from fact.kinematics.fronts import LEAST_STRENGTH, Front, strengthening
from fact.kinematics.layout import Layout
from fact.kinematics.reduction import Reduction
from fact.model.design import Design
from spacelib import ConstraintSpace, Frame, FreedomSpace, Twist
from spacelib.screws import swap_halves
from spacelib.vectors import Array, unit

_LOADED_IN_TOLERANCES = 5
"""Through several bodies, errors add up: an element counts as loaded above so many tolerances."""


class Network:
    """The constraints of a whole design, as they act between two of its bodies, the `ends`."""

    def __init__(self, design: Design, ends: tuple[str, str] = (GROUND, STAGE)) -> None:
        self.design = design
        self._ends = ends
        by_pair: dict[frozenset[str], list[Element]] = {}
        for element in design.elements:
            by_pair.setdefault(frozenset(element.between), []).append(element)
        groups = list(by_pair.values())

        whole = Extent.around(design.elements)
        frame = design_frame(design, whole)
        if len(groups) == 1 and whole.has_flexure:
            extents = [whole]
        else:
            extents = [Extent.around(group, frame.origin) for group in groups]
        if len(groups) > 1:  # a link with no size of its own is judged at the size of a body
            pairs = [group[0].between for group in groups]
            frame = replace(frame, size=typical_size(zip(pairs, extents, strict=True), frame))
        self._fallback_frame = frame

        self.layouts = [
            Layout.of(group, extent, frame) for group, extent in zip(groups, extents, strict=True)
        ]
        """One for each pair of bodies that has elements between them."""
        self.direct = by_pair.keys() <= {frozenset(ends)}
        """Whether every element joins the two ends, so that there is nothing to reduce."""

    @cached_property
    def fronts(self) -> list[Front]:
        """The steps of the reduction, children first. The last is between the two ends."""
        bodies = self.design.body_names
        return Reduction(self.layouts, bodies, self._ends, self._fallback_frame).fronts

    @cached_property
    def space(self) -> ConstraintSpace:
        """The loads that the system can carry from one end to the other."""
        if not self.layouts:
            return ConstraintSpace(frame=self._fallback_frame)
        if self.direct:
            return self.layouts[0].space
        last = self.fronts[-1]
        wrenches = strengthening(last.rows, LEAST_STRENGTH) @ last.rows[:, 6:]
        _, strengths, directions = np.linalg.svd(wrenches)
        frame = last.extent.frame(self._fallback_frame)
        return ConstraintSpace.of_layout(strengths, directions, frame, lines=False)

    @cached_property
    def freedom(self) -> FreedomSpace:
        """The motions of the second end relative to the first."""
        return self.space.reciprocal()

    @property
    def frame(self) -> Frame:
        """The frame in which `space` and `freedom` are judged."""
        return self.space.frame

    @property
    def supplied(self) -> int:
        """How many constraints all the elements supply."""
        return sum(len(layout.rows) for layout in self.layouts)

    @cached_property
    def owners(self) -> NDArray[np.intp]:
        """For each constraint, counted through the layouts, which element of the design has it."""
        indices = {name: index for index, name in enumerate(self.design.names)}
        owners = []
        for layout in self.layouts:
            in_design = [indices[str(element.name)] for element in layout.elements]
            owners += [in_design[owner] for owner in layout.owners.tolist()]
        return np.array(owners, dtype=np.intp)

    @property
    def without_constraints(self) -> list[str]:
        """The names of the elements that supply no constraint, as a curved ribbon does."""
        supplying = set(self.owners.tolist())
        return [name for index, name in enumerate(self.design.names) if index not in supplying]

    @cached_property
    def internal_dof(self) -> int:
        """How many motions the other bodies have while the two ends are held."""
        if self.direct:
            return self._unconstrained_inner_dof
        return sum(len(front.loose_motions) for front in self.fronts)

    @cached_property
    def redundant(self) -> int:
        """How many constraints are left over, after those that take a motion away."""
        holding_inner_bodies = self._unconstrained_inner_dof - self.internal_dof
        return self.supplied - holding_inner_bodies - self.space.dimension

    @property
    def _unconstrained_inner_dof(self) -> int:
        return 6 * (len(self.design.body_names) - 2)

    @cached_property
    def noise(self) -> float:
        """The largest relative singular value that any step took for zero."""
        return max(front.noise for front in self.fronts)

    @cached_property
    def margin(self) -> float | None:
        """The least relative singular value that any step kept; None with no constraints."""
        if not self.supplied:
            return None
        if self.direct:
            return self.layouts[0].margin
        values = np.concatenate([front.singular_values for front in self.fronts])
        return float(values[values > self._fallback_frame.tolerance].min())

    def resisting(self, twist: Twist) -> list[str]:
        """The names of the elements that are loaded when a blocked motion is forced."""
        element_loads: dict[str | None, float] = {}
        for layout, row_loads in self._row_loads(twist).items():
            squares = np.bincount(layout.owners, row_loads**2, minlength=len(layout.elements))
            for element, square in zip(layout.elements, squares.tolist(), strict=True):
                element_loads[element.name] = square**0.5
        largest = max(element_loads.values(), default=0.0)
        if self.direct:
            # Several elements can block together what each alone lets pass.
            limit = min(self.frame.tolerance, largest / 2)
        else:
            limit = _LOADED_IN_TOLERANCES * self.frame.tolerance * min(largest, 1)
        return [name for name in self.design.names if element_loads.get(name, 0) > limit]

    def _row_loads(self, twist: Twist) -> dict[Layout, Array]:
        """The loads in the rows of each layout, when a unit of a motion is forced."""
        displacement = swap_halves(unit(self.frame.to_local(twist.vector)))
        if self.direct:
            return {layout: layout.rows @ displacement for layout in self.layouts}
        loads = {}
        last = self.fronts[-1]
        waiting = [(last, unit(last.rows[:, 6:] @ displacement))]
        while waiting:
            front, load = waiting.pop()
            loads_below = front.loads_below @ load
            if front.layout:
                loads[front.layout] = loads_below
            waiting += zip(front.children, front.by_child(loads_below), strict=True)
        return loads

"""The constraint matrix of the elements between one pair of bodies, in their own frame."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fact.elements.element import Element
from fact.elements.flexure import Flexure
from fact.kinematics.extent import Extent
from spacelib import ConstraintSpace, Frame, FreedomSpace, Twist
from spacelib.screws import swap_halves
from spacelib.vectors import Array


@dataclass(frozen=True, eq=False)
class Layout:
    """The elements between two bodies, and their constraints. There may be no constraints."""

    bodies: tuple[str, str]
    elements: list[Element]
    extent: Extent
    frame: Frame
    rows: Array
    """(n, 6): every constraint, of unit strength in the frame."""
    owners: NDArray[np.intp]
    """(n,): which of `elements` supplies each row."""

    @classmethod
    def of(cls, elements: list[Element], extent: Extent, fallback: Frame) -> Self:
        """Of elements that all join the same two bodies. `fallback` is for `Extent.frame`."""
        frame = extent.frame(fallback)
        blocks = [element.constraints(frame) for element in elements]
        owners = np.arange(len(blocks)).repeat([len(block) for block in blocks])
        return cls(elements[0].between, elements, extent, frame, np.concatenate(blocks), owners)

    @cached_property
    def space(self) -> ConstraintSpace:
        """The loads that the elements can carry from one body to the other."""
        lines = all(isinstance(element, Flexure) for element in self.elements)
        _, strengths, directions = self._svd
        return ConstraintSpace.of_layout(strengths, directions, self.frame, lines=lines)

    @cached_property
    def _svd(self) -> tuple[Array, Array, Array]:
        left, values, right = np.linalg.svd(self.rows, full_matrices=len(self.rows) < 6)
        return left, values, right

    @cached_property
    def rank(self) -> int:
        """How many of the constraints are independent."""
        return self.frame.rank(self._svd[1])

    @cached_property
    def strengths(self) -> Array:
        """The singular values (min(n, 6),) over the largest, descending."""
        values = self._svd[1]
        return values / values[:1]

    @property
    def directions(self) -> Array:
        """The unit wrenches (6, 6), in the frame. The first go with `strengths`."""
        return self._svd[2]

    @property
    def row_loads(self) -> Array:
        """(n, rank): the least loads in the rows that add up to each of the first `directions`."""
        left, values, _ = self._svd
        return left[:, : self.rank] / values[: self.rank]

    @property
    def noise(self) -> float:
        """The largest of `strengths` that counts as zero."""
        return float(self.strengths[self.rank]) if self.rank < len(self.strengths) else 0.0

    @property
    def margin(self) -> float | None:
        """The least of `strengths` that does not count as zero; None with no constraints."""
        return float(self.strengths[self.rank - 1]) if self.rank else None

    def held_motion(self, index: int) -> Twist:
        """The motion that is held with the strength `strengths[index]`."""
        twist = Twist(self.frame.to_world(swap_halves(self.directions[index])))
        return FreedomSpace(twist, frame=self.frame).simplest_basis()[0]

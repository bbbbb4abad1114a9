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
    bodies: tuple[str, str]
    elements: list[Element]
    extent: Extent
    frame: Frame
    rows: Array
    """(n, 6): every constraint, of unit strength in the frame."""
    owners: NDArray[np.intp]
    """(n,): which of `elements` supplies each row."""

    @classmethod
    def of(
        cls, bodies: tuple[str, str], elements: list[Element], extent: Extent, fallback: Frame
    ) -> Self:
        frame = extent.frame(fallback)
        blocks = [element.constraints(frame) for element in elements]
        owners = np.repeat(np.arange(len(blocks)), [len(block) for block in blocks]).astype(np.intp)
        return cls(bodies, elements, extent, frame, np.vstack([np.zeros((0, 6)), *blocks]), owners)

    @cached_property
    def space(self) -> ConstraintSpace:
        lines = all(isinstance(element, Flexure) for element in self.elements)
        return ConstraintSpace.of_layout(self.rows, self.frame, lines=lines)

    @cached_property
    def _svd(self) -> tuple[Array, Array, Array]:
        left, values, right = np.linalg.svd(self.rows, full_matrices=False)
        return left, values, right

    @property
    def strengths(self) -> Array:
        """The singular values, descending."""
        return self._svd[1]

    @property
    def directions(self) -> Array:
        """The constraint direction, in the frame, that goes with each of `strengths`."""
        return self._svd[2]

    @property
    def shares(self) -> Array:
        """(n, rank): the least loads in the rows that add up to each of the first `directions`."""
        return self._svd[0][:, : self.rank] / self.strengths[: self.rank]

    @cached_property
    def rank(self) -> int:
        return self.frame.rank(self.strengths)

    @property
    def noise(self) -> float:
        """The largest singular value that was taken for zero, over the largest of all."""
        return float(self.strengths[self.rank :].max(initial=0) / self.strengths[0])

    @property
    def margin(self) -> float:
        return float(self.strengths[self.rank - 1] / self.strengths[0])

    def held_motion(self, index: int) -> Twist:
        """The motion that is held with the strength `strengths[index]`."""
        twist = Twist(self.frame.to_world(swap_halves(self.directions[index])))
        return FreedomSpace(twist, frame=self.frame).simplest_basis()[0]

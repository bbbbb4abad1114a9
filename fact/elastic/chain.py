"""A symmetric matrix for a rod: a dense block for each cell, which overlaps the next on a face."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded

from fact.elastic.polynomials import ORDER, Index
from spacelib.vectors import Array


def cell_numbers(cells: int, face: int) -> Index:
    """(cells, unknowns of a cell): their numbers in the rod, if each face has `face` unknowns."""
    return np.asarray(ORDER * face * np.arange(cells)[:, None] + np.arange((ORDER + 1) * face))


def assembled(parts: Array) -> Array:
    """Columns for the whole rod, from those of each cell (cells, unknowns, n), which it changes."""
    face = parts.shape[1] // (ORDER + 1)
    parts[1:, :face] += parts[:-1, -face:]
    return np.vstack([parts[:, :-face].reshape(-1, parts.shape[-1]), parts[-1, -face:]])


@dataclass(frozen=True, eq=False)
class Chain:
    blocks: Array
    """(cells, unknowns of a cell, the same)"""

    @classmethod
    def of_stations(cls, along: Array, sections: Array, used: Array) -> Self:
        """The sum over the stations of each cell, from a matrix for the section at each.

        `along` (cells, stations, k, polynomials) has the polynomials, and for k = 2 their slopes.
        `sections` is (cells, stations, k, k, face, face). `used` (cells, polynomials, face) is 0
        for the unknowns that a cell does not have.
        """
        cells, face = len(sections), sections.shape[-1]
        pairs = np.einsum("cgra,cgsb->cabgrs", along, along).reshape(cells, (ORDER + 1) ** 2, -1)
        sums = pairs @ sections.reshape(cells, -1, face * face)
        blocks = sums.reshape(cells, ORDER + 1, ORDER + 1, face, face).swapaxes(2, 3)
        blocks = blocks.reshape(cells, (ORDER + 1) * face, -1)
        if not used.all():
            blocks *= used.reshape(cells, -1, 1)
            blocks *= used.reshape(cells, 1, -1)
        return cls(blocks)

    @property
    def face(self) -> int:
        """How many unknowns each face has."""
        return int(self.blocks.shape[1] // (ORDER + 1))

    @cached_property
    def numbers(self) -> Index:
        return cell_numbers(len(self.blocks), self.face)

    def __matmul__(self, columns: Array) -> Array:
        return assembled(self.blocks @ columns[self.numbers])

    def solve(self, loads: Array) -> Array:
        """The displacements with both end faces held. Raises `LinAlgError` if that is unstable."""
        found, inner = np.zeros(loads.shape), slice(self.face, -self.face)
        found[inner] = cho_solve_banded((self._factor, True), loads[inner], check_finite=False)
        return found

    @cached_property
    def _factor(self) -> Array:
        width = self.blocks.shape[1]
        band = np.zeros((self.numbers[-1, -1] + 1, width))
        padded = np.zeros(width * (2 * width + 1))
        for start, block in zip(self.numbers[:, 0], self.blocks, strict=True):
            padded[: 2 * width**2].reshape(width, 2 * width)[:, :width] = block
            # Read in rows that are one longer, each row of the block starts at its diagonal.
            band[start : start + width] += padded.reshape(width, -1)[:, :width]
        band[band[:, 0] == 0, 0] = 1  # an unknown that no cell has stays at zero
        inner = band[self.face : -self.face].T
        return np.asarray(cholesky_banded(inner, lower=True, check_finite=False))

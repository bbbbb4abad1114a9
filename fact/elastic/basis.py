"""The functions from which the displacements of a rod are made.

Each is a polynomial N(s) along a cell times a *term* across the section. A plain term is yᵃ zᵇ, and
spans the whole section, so the model is that of a solid with no mesh across it.

A shoulder term is zero within the core. With r for the distance out from the core, it has r, ±r,
r², ±r², ... in place of the powers 0, 1, 2, 3, ... of y or of z, where ± is the sign of that
coordinate. On a round rod it is a plain term times r or r², and its `shoulder` is that power.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fact.elastic.cells import Cells, Places
from fact.elastic.polynomials import Index
from spacelib.vectors import Array

PLAIN, SHOULDER_Y, SHOULDER_Z, SHOULDER_BOTH = range(4)
"""The directions in which a term is zero within the core. They are bits."""


@dataclass(frozen=True, eq=False)
class Basis:
    """Some terms on the cells of a rod."""

    cells: Cells
    terms: Index
    """Rows of (power of y, power of z, shoulder)."""

    @cached_property
    def used(self) -> Array:
        """(cells, polynomials, terms): 1 for the functions that a cell has, and 0 for the rest."""
        of_y, of_z = np.moveaxis(self.cells.shoulder_polynomials, -1, 0)
        by_shoulder = np.stack([np.ones_like(of_y), of_y, of_z, of_y * of_z], axis=-1)
        return by_shoulder[..., self.terms[:, 2]]

    def values(self, at: Places) -> Array:
        """Each term at each place: (..., terms)."""
        return self._with_slopes(at)[0]

    def operators(self, at: Places) -> tuple[Array, Array]:
        """The `values`, and the operator (..., 3, 2 terms) of the gradient in the rod's axes.

        It acts on the coefficients of the terms at a station, followed by their slopes along s.
        """
        values, by_y, by_z = self._with_slopes(at)
        count = len(self.terms)
        gradient = np.empty((*at.y.shape, 3, 2 * count))
        gradient[..., :count] = at.by_z[..., None] * by_z[..., None, :]
        gradient[..., 1, :count] = by_y
        gradient[..., count:] = at.by_s[..., None] * values[..., None, :]
        return values, gradient

    def _with_slopes(self, at: Places) -> tuple[Array, Array, Array]:
        """Each term (..., terms), and its derivatives by y and by z."""
        of_y, slope_y = self._factors(at, at.y, 0)
        of_z, slope_z = self._factors(at, at.z, 1)
        values, by_y, by_z = of_y * of_z, slope_y * of_z, of_y * slope_z
        own = self.terms[:, 2] != PLAIN
        if self.cells.rod.round and own.any():
            radii = np.hypot(at.y, at.z)[..., None]
            ramp, slope = self._ramp(at, radii, 0)
            powers = self.terms[own, 2]
            outwards = values[..., own] * powers * ramp ** (powers - 1) * slope / radii
            ramp = ramp**powers
            by_y[..., own] = by_y[..., own] * ramp + outwards * at.y[..., None]
            by_z[..., own] = by_z[..., own] * ramp + outwards * at.z[..., None]
            values[..., own] *= ramp
        return values, by_y, by_z

    def _factors(self, at: Places, coordinates: Array, axis: int) -> tuple[Array, Array]:
        """The factor (..., terms) of each term along y (0) or z (1), and its derivative."""
        powers, scale = self.terms[:, axis], self.cells.scale[axis]
        table = (coordinates[..., None] / scale) ** np.arange(powers.max() + 1)
        values, slopes = table[..., powers], powers / scale * table[..., powers - 1]
        own = self.terms[:, 2] & (SHOULDER_Y, SHOULDER_Z)[axis] > 0
        if own.any() and not self.cells.rod.round:
            signs = np.sign(coordinates)[..., None]
            ramp, slope = self._ramp(at, np.abs(coordinates)[..., None], axis)
            degrees, is_odd = np.divmod(powers[own], 2)
            lower = np.where(is_odd, signs, 1) * ramp**degrees
            values[..., own] = lower * ramp
            slopes[..., own] = (degrees + 1) * lower * slope * signs
        return values, slopes

    def _ramp(self, at: Places, distances: Array, axis: int) -> tuple[Array, Array]:
        """How far places are out from the core, from their distances (..., 1); and its slope."""
        excess = distances - self.cells.cores[at.cells, axis].reshape(-1, 1, 1, 1)
        slope = (excess > 0) / self.cells.scale[axis]
        return slope * excess, slope

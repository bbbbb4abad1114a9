"""Linear spaces of screws as plain numbers: rank, reciprocal, and what lies inside.

*Local* screws are stated in the space's frame, and *world* screws about the world's origin.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from spacelib.screws import swap_halves
from spacelib.tolerance import ROUNDING, Frame, unit_rows
from spacelib.vectors import Array, complement, norm

_INSENSITIVE = np.ones(6)
_INSENSITIVE.flags.writeable = False


class Split(NamedTuple):
    """The span of n screws in its principal directions, from the furthest from a space inwards."""

    screws: Array
    """(n, 6), local."""
    misfits: Array
    """(n,), descending: how far each screw is from the space."""
    outside_count: int
    """How many of the misfits are above the tolerance."""

    @property
    def inside(self) -> Array:
        """A basis of the part that lies in the space."""
        return self.screws[self.outside_count :]

    @property
    def outside(self) -> Array:
        """A basis of the rest."""
        return self.screws[: self.outside_count]


@dataclass(frozen=True, eq=False)
class Subspace:
    """Six orthonormal rows in a frame, of which the first `dimension` span the space.

    A space spanned by a layout is uncertain where the layout is nearly singular: if the layout
    moves by ε, row i tilts towards row j by up to ε·sensitivity[i]·sensitivity[j]. Dividing by the
    sensitivities turns a distance between spaces into a misplacement of the layout, which is what
    the tolerance limits. That misplacement is called the *misfit*.
    """

    frame: Frame
    rows: Array
    """(6, 6)."""
    dimension: int
    sensitivity: Array
    """(6,), each at least 1."""
    rounding: float = ROUNDING
    """How far floating point alone may have tilted the rows."""

    @classmethod
    def spanned_by(cls, screws: Array, frame: Frame) -> Self:
        """The span of world screws (n, 6), whose sizes mean nothing."""
        local = unit_rows(frame.to_local(unit_rows(screws)))
        _, values, rows = np.linalg.svd(local, full_matrices=len(local) < 6)
        span = cls.of_layout(values, rows, frame)
        return cls(span.frame, span.rows, span.dimension, _INSENSITIVE, span.rounding)

    @classmethod
    def of_layout(cls, strengths: Array, rows: Array, frame: Frame) -> Self:
        """The span of local constraints, from their singular values and right vectors (6, 6)."""
        rank = frame.rank(strengths)
        values = strengths.tolist()
        sensitivity = [values[0] / value for value in values[:rank]] + [1.0] * (6 - rank)
        rounding = ROUNDING * max(sensitivity)  # nearly dependent rows magnify their own rounding
        return cls(frame.no_finer_than(rounding), rows, rank, np.array(sensitivity), rounding)

    @classmethod
    def from_basis(cls, basis: Array, frame: Frame) -> Self:
        """The span of independent local screws (n, 6)."""
        return cls(frame, np.linalg.svd(unit_rows(basis))[2], len(basis), _INSENSITIVE)

    @property
    def basis(self) -> Array:
        """Orthonormal local screws (dimension, 6) that span the space."""
        return self.rows[: self.dimension]

    @property
    def outside(self) -> Array:
        """Orthonormal local screws (6 - dimension, 6) that are perpendicular to the space."""
        return self.rows[self.dimension :]

    @property
    def greatest_sensitivity(self) -> float:
        return float(max(self.sensitivity.tolist()))

    def world_basis(self) -> Array:
        """The basis as world screws, with the components that are only rounding set to 0."""
        basis = self.basis.copy()
        basis[np.abs(basis) < ROUNDING] = 0.0
        return self.frame.to_world(basis)

    def reciprocal(self) -> Self:
        """The space of the screws whose reciprocal product with all of this one is zero."""
        outside_first = np.arange(self.dimension - 6, self.dimension)
        rows = swap_halves(self.rows.take(outside_first, axis=0))
        sensitivity = self.sensitivity[outside_first]
        return type(self)(self.frame, rows, 6 - self.dimension, sensitivity, self.rounding)

    def restated(self, frame: Frame) -> Self:
        """The same space, to be judged in another frame."""
        if frame is self.frame:
            return self
        if (frame.origin, frame.size) == (self.frame.origin, self.frame.size):
            return replace(self, frame=frame)
        moved = self.from_basis(frame.to_local(self.world_basis()), frame)
        stretch = max(frame.size / self.frame.size, self.frame.size / frame.size)
        return replace(moved, rounding=self.rounding * stretch)

    def misfit(self, screws: Array) -> Array:
        """The misfit (...,) of each local screw (..., 6): 0 for a member, and at most 1."""
        error, size = self._error_and_size(screws)
        return norm(error) / norm(size)

    def split(self, screws: Array) -> Split:
        """Divide the span of independent local screws (n, 6) into what is inside, and the rest."""
        error, size = self._error_and_size(screws)
        # Recombine the screws so that their sizes are orthonormal. The singular values of the
        # errors are then the extremes of error over size.
        left, scales, _ = np.linalg.svd(size, full_matrices=False)
        normalize = (left / scales).T
        combinations, values, _ = np.linalg.svd(normalize.dot(error))
        misfits = np.zeros(len(screws))
        misfits[: len(values)] = values
        outside_count = int(np.count_nonzero(misfits > self.frame.tolerance))
        return Split(combinations.T.dot(normalize).dot(screws), misfits, outside_count)

    def worst_misfit(self, screws: Array) -> float:
        """The largest misfit in the span of independent world screws (n, 6)."""
        if not len(screws):
            return 0.0
        span = self.from_basis(self.frame.to_local(screws), self.frame)
        return float(self.split(span.basis).misfits[0])

    def intersection(self, other: Self) -> Self:
        """The part of another space, in the same frame, that lies in this one."""
        return self.from_basis(self.split(other.basis).inside, self.frame)

    def sum(self, other: Self) -> Self:
        """This space, extended by the part of another, in the same frame, that lies outside it."""
        added = self.split(other.basis).outside @ self.outside.T
        still_outside = complement(added) @ self.outside
        return self.from_basis(complement(still_outside), self.frame)

    def _error_and_size(self, screws: Array) -> tuple[Array, Array]:
        """Two weighted sets of components of local screws, whose ratio of norms is the misfit."""
        n = self.dimension
        components = screws.dot(self.rows.T)
        error = components[..., n:] / self.sensitivity[n:]
        components[..., :n] *= self.sensitivity[:n]
        return error, components

"""What a flexure's tension adds to the linear model, from beam theory. It errs on the safe side."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fact.elastic.structure import Link
from fact.model.notches import Neck
from spacelib.vectors import Array


@dataclass(frozen=True)
class Fibres:
    """A straight flexure that twists by θ strains its fibres by (θ r / L)² / 2, less the mean."""

    length: float
    area: float
    gyration: float
    """The least radius of gyration, squared."""
    mean: float
    """Of r², over the section."""
    variance: float
    outermost: float

    @classmethod
    def of(cls, link: Link) -> Self | None:
        """None for a notch, which is too short to matter, or a flexure that folds."""
        if len(link.spring.rod) > 1 or isinstance(link.flexure, Neck):
            return None
        (stretch,) = link.spring.rod
        (y, z), length = np.square(stretch.half).tolist(), stretch.length
        if stretch.round:
            return cls(length, np.pi * y, y / 4, y / 2, y**2 / 12, y)
        return cls(
            length, 4 * (y * z) ** 0.5, min(y, z) / 3, (y + z) / 3, 4 * (y**2 + z**2) / 45, y + z
        )

    def shortening(self, twists: Array) -> Array:
        """As a quadratic form (n, n), for the twists (n,) of some motions."""
        return np.asarray(np.outer(twists, twists) * self.mean / (2 * self.length))

    def stiffening(self, twist: float) -> float:
        """Twice the energy of those strains, for a modulus of 1."""
        return self.area * self.variance * twist**4 / (4 * self.length**3)

    def edge_strain(self, twists: Array) -> Array:
        return np.asarray((twists / self.length) ** 2 / 2 * (self.outermost - self.mean))

    def sharpening(self, stretches: Array, twists: Array) -> Array:
        """How much tension raises the moment at the roots of a guided beam.

        The outer half of a twisted blade has three eighths of the strain of its edge.
        """
        strains = (stretches / self.length + 3 / 8 * self.edge_strain(twists)).clip(0)
        half = np.maximum(self.length / 2 * np.sqrt(strains / self.gyration), 1e-3)
        return np.asarray(half**2 * np.tanh(half) / (3 * (half - np.tanh(half))))

"""Which polynomials a rod's section needs, and the points at which they are integrated."""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from fact.elastic.cells import Index, gauss
from fact.elastic.rods import Rod
from spacelib.vectors import Array

STRETCHING, BENDING_Y, BENDING_Z, TWISTING = range(4)
"""The families. Bit 0 says that the displacement along x is odd in y, and bit 1 that it is in z."""


@dataclass(frozen=True)
class Terms:
    degrees: tuple[int, int]
    total: int
    """The highest sum of the two powers."""
    round: bool
    folded: bool
    """A fold leaves only the symmetry in y."""
    thin: bool
    """A plate needs its faces to stay straight, and its thickness to change as it is strained."""

    @classmethod
    def of(cls, rod: Rod) -> Self:
        """A wide section needs a high degree for its edges, and a flared one for its curve."""
        first, folded = rod[0], bool(rod[-1].heading)
        aspects = np.max([np.divide(stretch.half, stretch.half[::-1]) for stretch in rod], axis=0)
        flaring = np.multiply(first.flaring, bool(first.flares[0].radius))
        y, z = np.select([aspects > 3, (aspects > 1.2) | flaring], [7, 5], 3).tolist()
        z = 3 if folded else z
        thin = z == 3 and min(aspects[0], first.length / first.thickness) > 9 and not flaring[1]
        return cls((y, z), max(y, z) + 2 * thin + (not first.round), first.round, folded, thin)

    @property
    def families(self) -> tuple[int, ...]:
        return (0, 1) if self.folded else (0, 1, 2, 3)

    def of_family(self, family: int) -> Index:
        """Rows of (component, power of y, power of z)."""
        powers = product(range(3), range(self.degrees[0] + 1), range(self.degrees[1] + 1))
        return np.array(
            [
                (component, a, b)
                for component, a, b in powers
                if a + b <= self.total
                and not (self.thin and b > 1 + (component == 2 or self.folded))
                and (a + (component == 1)) % 2 == family % 2
                and (self.folded or (b + (component == 2)) % 2 == family // 2)
            ]
        )

    def quadrature(self) -> tuple[Array, Array]:
        """Points (n, 2) on the part of the unit section that symmetry leaves, and their weights."""
        if self.round:
            count = self.total + 1
            roots, weights = gauss(count // 2)
            angles = (np.arange(count // 2) + 0.5) * np.pi / count
            ring = np.column_stack([np.cos(angles), np.sin(angles)])
            points = np.sqrt((roots + 1) / 2)[:, None, None] * ring
            return points.reshape(-1, 2), np.repeat(weights, len(ring)) * np.pi / count
        (y, wy), (z, wz) = (gauss(degree + 1) for degree in self.degrees)
        y, wy = y[y > 0], 2 * wy[y > 0]
        z, wz = (z, wz) if self.folded else (z[z > 0], 2 * wz[z > 0])
        return np.array(list(product(y, z))), np.outer(wy, wz).ravel()

    def surface(self) -> Array:
        """Points (n, 2) on the edge of that part."""
        if self.round:
            angles = np.linspace(0, np.pi / 2, 9)
            return np.column_stack([np.cos(angles), np.sin(angles)])
        steps = (0, 0.4, 0.7, 0.9)
        points = np.array([(1, 1), *((step, 1) for step in steps), *((1, step) for step in steps)])
        return np.vstack([points, points * [1, -1]]) if self.folded else points

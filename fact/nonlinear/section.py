"""The terms across a rod that bends far, and the points at which they are integrated.

A section that has rotated has no symmetry left, so all three components share all the terms.
"""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from fact.elastic.basis import PLAIN
from fact.elastic.cells import Cells
from fact.elastic.polynomials import Index
from fact.elastic.terms import Terms, line_rule, radial_rule
from spacelib.vectors import Array

_RIGID = [(0, 0, PLAIN), (1, 0, PLAIN), (0, 1, PLAIN)]
"""The terms 1, y and z, which move a section as a rigid body."""

_SLENDER_WIRE = 12
"""A round wire of more than so many diameters has too little shear to need cubic terms."""

_THICKNESS_CHANGE_DEGREE = 3
"""Across a thin plate, the change of its thickness needs no higher power of y than this."""


@dataclass(frozen=True, eq=False)
class Section:
    terms: Index
    """Rows of (power of y, power of z, shoulder). The first three are 1, y and z."""
    points: Array
    """(n, 2), on the unit square or circle."""
    weights: Array
    surface: Array
    """The points of its edge at which the stress is looked at."""

    @classmethod
    def of(cls, cells: Cells) -> Self:
        """With the degrees of the linear model, less those that a slender rod can do without."""
        linear = Terms.of(cells)
        (y, z), total = linear.degrees, linear.total
        is_slender = cells.rod.length > _SLENDER_WIRE * 2 * cells.scale.max()
        if linear.thin:
            z, total = 2, y + 1
        elif linear.round and is_slender and not (cells.rod.is_flared(0) or any(linear.shoulders)):
            y = z = total = 2
        terms = list(_RIGID)
        for a, b, shoulder in linear.across():
            if (a, b, shoulder) in _RIGID or a > y or b > z or a + b > total:
                continue
            if linear.thin and b == 2 and a > _THICKNESS_CHANGE_DEGREE:
                continue
            terms.append((a, b, shoulder))
        mirrored = [linear.surface() * signs for signs in product((1, -1), repeat=2)]
        if linear.round:
            points, weights = _disk(total, linear.shoulders[0])
        else:
            points, weights = _square((y, z), linear.shoulders)
        return cls(np.array(terms), points, weights, np.unique(np.vstack(mirrored), axis=0))


def _square(degrees: tuple[int, int], shoulders: tuple[bool, bool]) -> tuple[Array, Array]:
    ys, y_weights = line_rule(degrees[0] + 1, shoulders[0])
    zs, z_weights = line_rule(degrees[1] + 1, shoulders[1])
    return np.array(list(product(ys, zs))), np.outer(y_weights, z_weights).ravel()


def _disk(degree: int, has_shoulders: bool) -> tuple[Array, Array]:
    radii, weights = radial_rule(degree // 2 + 1, has_shoulders)
    count = 2 * degree + 2
    angles = 2 * np.pi * np.arange(count) / count
    points = radii[:, None, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    return points.reshape(-1, 2), np.repeat(weights, count) / count

"""The terms across a rod that bends far, and the points at which they are integrated.

A section that has rotated has no symmetry left, so all three components share all the terms. That
makes each term dear, and the rod gets fewer than in the linear model.
"""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from fact.elastic.basis import PLAIN, SHOULDER_BOTH, SHOULDER_Y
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

_BROAD_SHOULDER_POWERS = 3
"""A broad shoulder keeps its terms up to ±r², with which it can bend as a plate."""


@dataclass(frozen=True, eq=False)
class Section:
    """The terms of a rod, and the rows of points over which its cells are integrated.

    A plain cell is one row. A cell with shoulders has several times the points, and as many rows.
    """

    terms: Index
    """(terms, 3): the power of y, the power of z and the shoulder. The first are 1, y and z."""
    cells: Index
    """(rows,): the cell of each row."""
    points: Array
    """(rows, n, 2), on the unit square or circle."""
    weights: Array
    """(rows, n)"""
    surface: Array
    """(m, 2): the points of the edge at which the stress is looked at."""

    @classmethod
    def of(cls, cells: Cells) -> Self:
        linear = Terms.of(cells)
        (y, z), total = linear.degrees, linear.total
        is_slender = cells.rod.length > _SLENDER_WIRE * 2 * cells.scale.max()
        if linear.thin:
            z, total = 2, y + 1
        elif linear.round and is_slender and not (cells.rod.is_flared(0) or any(linear.shoulders)):
            y = z = total = 2
        terms = list(_RIGID)
        for a, b, shoulder in linear.across():
            is_within = a <= y and b <= z and a + b <= total
            if is_within and (a, b, shoulder) not in _RIGID and _is_kept(linear, a, b, shoulder):
                terms.append((a, b, shoulder))

        def rule(has_y: bool, has_z: bool) -> tuple[Array, Array]:
            return _disk(total, has_y) if linear.round else _square((y, z), (has_y, has_z))

        count = len(rule(False, False)[1])
        rules = [rule(core_y > 0, core_z > 0) for core_y, core_z in cells.cores.tolist()]
        mirrored = [linear.surface() * signs for signs in product((1, -1), repeat=2)]
        return cls(
            terms=np.array(terms),
            cells=np.repeat(np.arange(len(cells)), [len(each) // count for _, each in rules]),
            points=np.vstack([points for points, _ in rules]).reshape(-1, count, 2),
            weights=np.concatenate([weights for _, weights in rules]).reshape(-1, count),
            surface=np.unique(np.vstack(mirrored), axis=0),
        )


def _is_kept(linear: Terms, a: int, b: int, shoulder: int) -> bool:
    """Whether a term of the linear model is one of those that matter most."""
    if shoulder == PLAIN:
        return not (linear.thin and b == 2 and a > _THICKNESS_CHANGE_DEGREE)
    if linear.round:
        return a + b <= 1
    if shoulder == SHOULDER_BOTH:
        return False
    outwards, along = (a, b) if shoulder == SHOULDER_Y else (b, a)
    return along <= 1 and outwards <= (_BROAD_SHOULDER_POWERS if linear.broad else 1)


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

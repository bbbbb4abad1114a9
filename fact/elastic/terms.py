"""Which terms the section of a rod needs, and the points at which they are integrated."""

import math
from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from fact.elastic.basis import PLAIN, SHOULDER_BOTH, SHOULDER_Y, SHOULDER_Z
from fact.elastic.cells import CORE, Cells
from fact.elastic.polynomials import Index, gauss
from spacelib.vectors import Array

STRETCHING, BENDING_Y, BENDING_Z, TWISTING = range(4)
"""The families. Bit 0 says that the displacement along x is odd in y, and bit 1 that it is in z."""

_BEAM_DEGREE = 3
"""Enough for bending with shear, which is cubic across a section."""

_STOUT_DEGREE, _STOUT_ASPECT = 5, 1.2
"""For the warping of a section that is longer than so much this way, for a flare, or for a step."""

_WIDE_DEGREE, _WIDE_ASPECT = 7, 3
"""For the free edges of a section that is longer than so much this way."""

_THIN_ASPECT = 9
"""A plate that is more than so many thicknesses wide and long needs few terms through it."""

_ROUND_SHOULDER_DEGREE = 2
"""The highest degree of the plain terms from which the shoulder terms of a round rod are made."""

_SHOULDER_POWERS, _BROAD_SHOULDER_POWERS = 3, 5
"""The last of the powers r, ±r, r², ±r², r³, ±r³, counted from 0, that a shoulder has."""

_BROAD_SHOULDER = 6
"""A shoulder that reaches out to more than so many cores bends as a plate, and needs more terms."""

_ALONG_SHOULDER = 3
"""The highest power of the other coordinate in a shoulder term."""

_FINE_SURFACE_STEPS = (0, 0.2, 0.4, 0.45, 0.49, 0.6, 0.7, 0.8, 0.9, 0.95)
_SURFACE_STEPS = (0, 0.4, 0.7, 0.9)
"""Where the stress is looked at on each face, from its middle to its edge at 1."""


@dataclass(frozen=True)
class Terms:
    """The degrees of the polynomials across a rod."""

    degrees: tuple[int, int]
    """The highest powers of y and of z."""
    total: int
    """The highest sum of the two powers."""
    round: bool
    curved: bool
    """A corner or an arc leaves only the symmetry in y."""
    thin: bool
    """A plate needs its faces to stay straight, and its thickness to change as it is strained."""
    shoulders: tuple[bool, bool]
    """Whether some cell has shoulders in y, and in z."""
    broad: bool
    """Whether some shoulder reaches far beyond its core."""
    edge: float = 1.0
    """On the unit section: how far out in y the stress is looked at."""
    along_shoulder: int = _ALONG_SHOULDER

    @classmethod
    def of(cls, cells: Cells) -> Self:
        rod = cells.rod
        halves = np.array([half for s in rod.segments for half in (s.half_start, s.half_end)])
        aspects = halves / halves[:, ::-1]
        has_y, has_z = (bool(column.any()) for column in cells.cores.T)
        y = _degree(aspects[:, 0].max(), rod.is_flared(0) or has_y)
        z = _degree(aspects[:, 1].max(), rod.is_flared(1) or (has_z and has_y))
        # A curved rod has no symmetry in z to halve its terms, so it gets only those of a beam.
        if not rod.is_straight and not rod.is_flared(1):
            z = _BEAM_DEGREE
        free_length = rod.length / (1 + sum(bool(segment.corner) for segment in rod.segments))
        is_plate = min(aspects[:, 0].min(), free_length / (2 * cells.scale[1])) > _THIN_ASPECT
        thin = bool(is_plate and not (rod.is_flared(1) or has_z))
        total = max(y, z)
        if not rod.round:  # the warping of a rectangle has the terms y z³ and y³ z
            total += 1
        if thin:  # every power of y gets all of the few powers of z
            total += 2
        broad = bool(((cells.cores > 0) & (_BROAD_SHOULDER * cells.cores < cells.scale)).any())
        return cls((y, z), total, rod.round, not rod.is_straight, thin, (has_y, has_z), broad)

    @property
    def families(self) -> tuple[int, ...]:
        """The symmetries whose displacements do not act on each other."""
        if self.curved:
            return STRETCHING, BENDING_Y
        return STRETCHING, BENDING_Y, BENDING_Z, TWISTING

    def of_family(self, family: int) -> Index:
        """Rows of (component, power of y, power of z, shoulder)."""
        rows = []
        for component, (a, b, shoulder) in product(range(3), self.across()):
            is_odd_in_y = (a + (component == 1)) % 2
            is_odd_in_z = (b + (component == 2)) % 2
            if is_odd_in_y != family % 2 or (not self.curved and is_odd_in_z != family // 2):
                continue
            if self.thin and b > (2 if component == 2 or self.curved else 1):
                continue
            rows.append((component, a, b, shoulder))
        return np.array(rows)

    def across(self) -> list[tuple[int, int, int]]:
        """Every term, as (power of y, power of z, shoulder)."""
        has_y, has_z = self.shoulders
        most_y, most_z = self.degrees
        outwards = _BROAD_SHOULDER_POWERS if self.broad else _SHOULDER_POWERS
        # For each kind of term: the highest a, the highest b, and the highest sum.
        limits = {PLAIN: (most_y, most_z, self.total)}
        if self.round and has_y:
            for power in (1, 2):
                limits[power] = most_y, most_z, _ROUND_SHOULDER_DEGREE
        elif not self.round:
            if has_y:
                limits[SHOULDER_Y] = outwards, self.along_shoulder, self.total
            if has_z:
                limits[SHOULDER_Z] = self.along_shoulder, outwards, self.total
            if has_y and has_z:
                limits[SHOULDER_BOTH] = 1, 1, self.total
        return [
            (a, b, shoulder)
            for shoulder, (highest_a, highest_b, total) in limits.items()
            for a, b in product(range(highest_a + 1), range(highest_b + 1))
            if a + b <= total
        ]

    def quadrature(self, shoulders: tuple[bool, bool]) -> tuple[Array, Array]:
        """Points (n, 2) on the part of the unit section that symmetry leaves, and their weights.

        They are for a cell that has these `shoulders`, in y and in z.
        """
        if self.round:
            radii, weights = radial_rule((self.total + 1) // 2, shoulders[0])
            count = (self.total + 1) // 2
            angles = (np.arange(count) + 0.5) * math.pi / (2 * count)
            ring = np.column_stack([np.cos(angles), np.sin(angles)])
            return (radii[:, None, None] * ring).reshape(-1, 2), np.repeat(weights, count) / count
        y, y_weights = line_rule(self.degrees[0] + 1, shoulders[0])
        z, z_weights = line_rule(self.degrees[1] + 1, shoulders[1])
        y, y_weights = y[y > 0], 2 * y_weights[y > 0]
        if not self.curved:
            z, z_weights = z[z > 0], 2 * z_weights[z > 0]
        return np.array(list(product(y, z))), np.outer(y_weights, z_weights).ravel()

    def surface(self) -> Array:
        """Points (n, 2) on the edge of that part."""
        if self.round:
            angles = np.linspace(0, math.pi / 2, 9)
            return np.column_stack([np.cos(angles), np.sin(angles)])
        steps = _FINE_SURFACE_STEPS if max(self.degrees) > _WIDE_DEGREE else _SURFACE_STEPS
        on_faces = [point for step in steps for point in ((step, 1), (1, step))]
        points = np.array([(1, 1), *on_faces], dtype=float)
        points[:, 0] = np.minimum(points[:, 0], self.edge)
        return np.vstack([points, points * [1, -1]]) if self.curved else points


def line_rule(count: int, has_shoulders: bool) -> tuple[Array, Array]:
    """Gauss's rule from -1 to 1. With shoulders, the core and each shoulder have their own."""
    points, weights = gauss(count)
    if not has_shoulders:
        return points, weights
    outer, outer_weights = CORE + (1 - CORE) * (points + 1) / 2, (1 - CORE) / 2 * weights
    return (
        np.concatenate([-outer, CORE * points, outer]),
        np.concatenate([outer_weights, CORE * weights, outer_weights]),
    )


def radial_rule(count: int, has_shoulders: bool) -> tuple[Array, Array]:
    """Radii on the unit circle, and the area that each stands for."""
    points, weights = gauss(count)
    fractions, shares = (points + 1) / 2, weights / 2
    if not has_shoulders:
        return np.sqrt(fractions), math.pi * shares
    # The core is integrated over the square of the radius, and the shoulder over the radius.
    points, weights = gauss(2 * count)
    outer = CORE + (1 - CORE) * (points + 1) / 2
    return (
        np.concatenate([CORE * np.sqrt(fractions), outer]),
        math.pi * np.concatenate([CORE**2 * shares, (1 - CORE) * weights * outer]),
    )


def _degree(aspect: float, has_local_strain: bool) -> int:
    if aspect > _WIDE_ASPECT:
        return _WIDE_DEGREE
    if aspect > _STOUT_ASPECT or has_local_strain:
        return _STOUT_DEGREE
    return _BEAM_DEGREE

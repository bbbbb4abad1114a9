"""The cross-sections of a rod as meshes of eight-node quadrilaterals.

At a step, the nodes of the thin side must also be nodes of the thick side. So all the sections are
cut out of one grid. Each reaches out to its own *level* in that grid, and is then stretched to its
true size. The level changes only at a step, and in the same ratio as the size does.
"""

import math
from itertools import pairwise, product

import numpy as np

from fact.geometry.rods import Rod
from spacelib.vectors import Array

_SAME_LEVEL = 1e-9

_MOST_DIVISIONS = 7
"""Of half a section, at a fineness of 1."""

_STOUT = 6
"""A section that is less than so many thicknesses wide needs more bricks for its torsion."""

_SQUARE_CORE = 0.45
"""As a fraction of the radius: half the side of the square in the middle of a round section."""


def section_meshes(rod: Rod, fineness: float) -> list[Array]:
    """For each segment, quadrilaterals (n, 8, 2) on the unit square or circle."""
    levels = _levels(rod)
    if rod.round:
        radii = _distinct(levels[:, 0])
        return [_disk(rod, _up_to(level, radii), fineness) / level for level in levels[:, 0]]
    along_y, along_z = (_grid_lines(rod, levels, axis, fineness) for axis in (0, 1))
    return [_quads(_up_to(y, along_y), _up_to(z, along_z)) / [y, z] for y, z in levels]


def _levels(rod: Rod) -> Array:
    """(segments, 2): how far out in the common grid the section of each segment reaches."""
    levels = [rod.segments[0].least_half]
    for before, after in pairwise(rod.segments):
        levels.append(levels[-1] * after.half_at(0.0) / before.half_at(before.length))
    return np.array(levels)


def _distinct(levels: Array) -> Array:
    ordered = np.sort(levels)
    return np.asarray(ordered[np.diff(ordered, prepend=0) > _SAME_LEVEL * ordered])


def _up_to(level: float, lines: Array) -> Array:
    return np.asarray(lines[np.abs(lines) <= level * (1 + 10 * _SAME_LEVEL)])


def _grid_lines(rod: Rod, levels: Array, axis: int, fineness: float) -> Array:
    """They are closer towards the edges of a wide section, and towards a face with a fillet."""
    thinnest = levels.min()
    needs_more = rod.is_flared(axis) or levels.max() < _STOUT * thinnest
    lines = [0.0]
    for low, high in pairwise([0.0, *_distinct(levels[:, axis])]):
        aspect = high / thinnest
        divisions = min((2 if needs_more else 1) + 1.1 * math.log2(aspect), _MOST_DIVISIONS)
        fractions = np.linspace(0, 1, math.ceil(fineness * divisions - 1e-6) + 1)[1:]
        if aspect > 2 and low:  # a shoulder has an edge on both sides
            fractions = (1 - np.cos(np.pi * fractions)) / 2
        elif aspect > 2 or rod.is_flared(axis):
            fractions = 1 - (1 - fractions) ** 2
        lines += (low + (high - low) * fractions).tolist()
    return np.array([*(-line for line in lines[:0:-1]), *lines])


def _disk(rod: Rod, radii: Array, fineness: float) -> Array:
    """A square core, and rings round it out to each of the `radii` in turn."""
    steps = np.linspace(-1, 1, round(2 * fineness) + 1)
    rings = math.ceil(fineness * (2 if rod.varies(0) else 1) - 1e-6)
    # The first coordinate is 0 on the square, 1 on the first circle, 2 on the next, and so on.
    levels = np.linspace(0, len(radii), rings * len(radii) + 1)
    if rod.is_flared(0) and len(radii) == 1:  # closer towards the surface of a fillet
        levels = 1 - (1 - levels) ** 2
    outwards, around = np.moveaxis(_quads(levels, steps), -1, 0)
    square = _SQUARE_CORE * radii[0] * np.stack([np.ones_like(around), around], axis=-1)
    circle = np.stack([np.cos(np.pi / 4 * around), np.sin(np.pi / 4 * around)], axis=-1)
    circle *= np.interp(outwards, 1 + np.arange(len(radii)), radii)[..., None]
    quarter = square + np.minimum(outwards, 1)[..., None] * (circle - square)
    quads = [_SQUARE_CORE * radii[0] * _quads(steps, steps)]
    for _ in range(4):
        quarter = quarter[..., ::-1] * [-1, 1]
        quads.append(quarter)
    return np.vstack(quads)


def _quads(first: Array, second: Array) -> Array:
    """The cells (n, 8, 2) of a grid: four corners, and then the middles of the four sides."""
    spans = product(pairwise(first), pairwise(second))
    corners = np.array([[(a, c), (b, c), (b, d), (a, d)] for (a, b), (c, d) in spans])
    return np.concatenate([corners, (corners + np.roll(corners, -1, axis=1)) / 2], axis=1)

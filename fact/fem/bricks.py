"""A rod as a graded mesh of twenty-node bricks, for a finite element solver."""

import math
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from fact.elastic.cells import Index
from fact.elastic.rods import Rod, Stretch, corners, stations
from spacelib.vectors import Array


@dataclass(frozen=True, eq=False)
class Bricks:
    nodes: Array
    """In the rod's axes."""
    bricks: Index
    """(n, 20), in the order of Abaqus's C3D20."""
    faces: tuple[Index, Index]
    """The nodes on the first end and on the last."""


def bricks_of(rod: Rod, fineness: float = 1.0) -> Bricks:
    """`fineness` multiplies the number of bricks in each direction."""
    layers = []
    for stretch, start in zip(rod, corners(rod), strict=False):
        quads = _disk(stretch, fineness) if stretch.round else _grid(rod, stretch, fineness)
        cuts = _cuts(rod, stretch, fineness)
        leans = np.zeros(len(cuts))
        # The mitre fades out over a few thicknesses, so that no brick is turned inside out.
        for mitre, depths in zip(stretch.mitres, (cuts, stretch.length - cuts), strict=True):
            reach = min(2 * abs(mitre) * stretch.thickness, stretch.length)
            leans += mitre * np.clip(1 - depths / reach, 0, 1) if mitre else 0
        for (near, far), lean in zip(pairwise(cuts), pairwise(leans), strict=True):
            low, middle, high = (
                start
                + _ring(stretch, quads, near + part * (far - near), np.interp(part, (0, 1), lean))
                for part in (0, 0.5, 1)
            )
            parts = low[:, :4], high[:, :4], low[:, 4:], high[:, 4:], middle[:, :4]
            layers.append(np.concatenate(parts, axis=1))
    points = np.vstack(layers).reshape(-1, 3)
    nodes, numbers = _merged(points, 1e-6 * min(stretch.thickness for stretch in rod))
    bricks = numbers.reshape(-1, 20)
    first = bricks[: len(layers[0]), [0, 1, 2, 3, 8, 9, 10, 11]]
    last = bricks[-len(layers[-1]) :, [4, 5, 6, 7, 12, 13, 14, 15]]
    return Bricks(nodes, bricks, (np.unique(first), np.unique(last)))


def _cuts(rod: Rod, stretch: Stretch, fineness: float) -> Array:
    whole = sum(each.length for each in rod)
    thinnest = min(each.thickness for each in rod)
    first = max(0.4 * thinnest, stretch.length / 400) / fineness
    firsts = [first / 2 if mitre else first for mitre in stretch.mitres]
    return stations(
        stretch, firsts, 1 + 0.7 / fineness, whole / 20 / fineness, round(10 * fineness)
    )


def _ring(stretch: Stretch, quads: Array, distance: float, lean: float) -> Array:
    y, z = np.moveaxis(quads * stretch.half_at(np.array(distance)) / stretch.half, -1, 0)
    return np.asarray(np.stack([distance + lean * z, y, z], axis=-1) @ stretch.axes)


def _grid(rod: Rod, stretch: Stretch, fineness: float) -> Array:
    """Quadrilaterals (n, 8, 2). All the stretches of a rod share their grid lines."""
    y, z = (
        (lines := _lines(rod, axis, fineness))[np.abs(lines) <= stretch.half[axis] * (1 + 1e-9)]
        for axis in (0, 1)
    )
    cells = [
        [(a, c), (b, c), (b, d), (a, d)] for (a, b), (c, d) in product(pairwise(y), pairwise(z))
    ]
    return _with_midpoints(np.array(cells))


def _lines(rod: Rod, axis: int, fineness: float) -> Array:
    """Closer towards the free edges of a wide section, where its shear stress turns."""
    halves = sorted({stretch.half[axis] for stretch in rod})
    thinnest = min(stretch.thickness for stretch in rod)
    lines = [0.0]
    for low, high in pairwise([0, *halves]):
        aspect = 2 * high / thinnest
        flared = any(s.flaring[axis] and s.flares[0].radius + s.flares[1].radius for s in rod)
        stout = max(max(s.half) for s in rod) < 3 * thinnest  # its torsion needs more than two
        count = math.ceil(fineness * min(1 + (flared or stout) + 1.1 * math.log2(aspect), 7) - 1e-6)
        parts = np.linspace(0, 1, count + 1)[1:]
        if aspect > 2:
            parts = (1 - np.cos(np.pi * parts)) / 2 if low else 1 - (1 - parts) ** 2
        lines += (low + (high - low) * parts).tolist()
    return np.array([*(-line for line in lines[:0:-1]), *lines])


def _disk(stretch: Stretch, fineness: float) -> Array:
    """A square core, and rings round it."""
    count = round(2 * fineness)
    rings = math.ceil(fineness * (1 + bool(stretch.flares[0].radius)) - 1e-6)
    steps = np.linspace(-1, 1, count + 1)
    cells = np.array(
        [[(a, c), (b, c), (b, d), (a, d)] for (a, b), (c, d) in product(pairwise(steps), repeat=2)]
    )
    quads = [0.45 * _with_midpoints(cells)]
    outwards = np.linspace(0, 1, rings + 1)
    cells = np.array(
        [
            [(a, c), (b, c), (b, d), (a, d)]
            for (a, b), (c, d) in product(pairwise(outwards), pairwise(steps))
        ]
    )
    out, round_ = np.moveaxis(_with_midpoints(cells), -1, 0)
    square = 0.45 * np.stack([np.ones_like(round_), round_], axis=-1)
    circle = np.stack([np.cos(np.pi / 4 * round_), np.sin(np.pi / 4 * round_)], axis=-1)
    side = square + out[..., None] * (circle - square)
    for _ in range(4):
        quads.append(side := side[..., ::-1] * [-1, 1])
    return np.asarray(np.vstack(quads) * stretch.half)


def _with_midpoints(cells: Array) -> Array:
    return np.concatenate([cells, (cells + np.roll(cells, -1, axis=1)) / 2], axis=1)


def _merged(points: Array, tolerance: float) -> tuple[Array, Index]:
    """The distinct points, and which each of the given ones is."""
    from scipy.spatial import KDTree

    tree = KDTree(points)
    firsts = np.array([min(near) for near in tree.query_ball_point(points, tolerance)])
    kept, numbers = np.unique(firsts, return_inverse=True)
    return points[kept], numbers

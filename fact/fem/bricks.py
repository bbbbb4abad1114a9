"""A rod as a graded mesh of twenty-node bricks, for a finite element solver."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from fact.elastic.polynomials import Index
from fact.elastic.stations import Spacing, abrupt_ends, stations, thinnest_at
from fact.fem.sections import section_meshes
from fact.geometry.rods import Rod
from spacelib.vectors import Array

_FIRST_BRICK = 0.4
"""In thicknesses: the length of the brick at a root or a step."""

_SHORTEST_BRICK = 1 / 400
"""As a fraction of its segment."""

_LONGEST_BRICK = 1 / 20
"""As a fraction of the rod."""

_WIDEST_ARC = math.radians(7.5)
_GROWTH = 0.7
"""Each brick is longer by this fraction than the one that is nearer the root."""

_FLARE_BRICKS = 10

_SAME_NODE = 1e-6
"""As a fraction of the thickness: nodes that are closer than this are one."""

_FIRST_FACE, _LAST_FACE = [0, 1, 2, 3, 8, 9, 10, 11], [4, 5, 6, 7, 12, 13, 14, 15]


@dataclass(frozen=True, eq=False)
class Bricks:
    nodes: Array
    """(nodes, 3), in the rod's axes."""
    bricks: Index
    """(bricks, 20), in the order of Abaqus's C3D20."""
    faces: tuple[Index, Index]
    """The nodes on the first end, and those on the last."""


def bricks_of(rod: Rod, fineness: float = 1.0) -> Bricks:
    """The mesh of a rod. `fineness` multiplies the number of bricks in each direction."""
    layers = []
    for index, quads in enumerate(section_meshes(rod, fineness)):
        cuts = stations(rod.segments[index], _spacing(rod, index, fineness))
        places = np.column_stack([cuts, _leans(rod, index, cuts)])
        for near, far in pairwise(places):
            low, middle, high = (
                _section(rod, index, quads, *place) for place in (near, (near + far) / 2, far)
            )
            parts = low[:, :4], high[:, :4], low[:, 4:], high[:, 4:], middle[:, :4]
            layers.append(np.concatenate(parts, axis=1))
    nodes, numbers = _merged(np.vstack(layers).reshape(-1, 3), _SAME_NODE * rod.thickness)
    bricks = numbers.reshape(-1, 20)
    first, last = bricks[: len(layers[0]), _FIRST_FACE], bricks[-len(layers[-1]) :, _LAST_FACE]
    return Bricks(nodes, bricks, (np.unique(first), np.unique(last)))


def _spacing(rod: Rod, index: int, fineness: float) -> Spacing:
    segment, longest = rod.segments[index], _LONGEST_BRICK * rod.length
    if segment.bend:
        longest = min(longest, segment.length * _WIDEST_ARC / abs(segment.bend))
    firsts = []
    for end in (0, 1):
        first = max(_FIRST_BRICK * thinnest_at(rod, index, end), _SHORTEST_BRICK * segment.length)
        if rod.mitres[index, end]:
            first /= 2
        firsts.append((first if abrupt_ends(rod)[index, end] else longest) / fineness)
    growth, in_flare = 1 + _GROWTH / fineness, round(_FLARE_BRICKS * fineness)
    return Spacing((firsts[0], firsts[1]), growth, longest / fineness, in_flare)


def _leans(rod: Rod, index: int, cuts: Array) -> Array:
    """A mitre fades out over a few thicknesses, so that no brick is turned inside out."""
    segment, leans = rod.segments[index], np.zeros(len(cuts))
    for mitre, depths in zip(rod.mitres[index], (cuts, segment.length - cuts), strict=True):
        if mitre:
            reach = min(4 * abs(mitre) * segment.greatest_half[1], segment.length)
            leans += mitre * np.clip(1 - depths / reach, 0, 1)
    return leans


def _section(rod: Rod, index: int, quads: Array, distance: float, lean: float) -> Array:
    """The nodes (quads, 8, 3) of the section at one distance along a segment."""
    center, axes = rod.center_line(index, np.array(distance))
    y, z = np.moveaxis(quads * rod.segments[index].half_at(distance), -1, 0)
    return np.asarray(center + np.stack([lean * z, y, z], axis=-1) @ axes)


def _merged(points: Array, tolerance: float) -> tuple[Array, Index]:
    """The distinct points, and which of them each of the given ones is."""
    neighbours = KDTree(points).query_ball_point(points, tolerance)
    kept, numbers = np.unique([min(near) for near in neighbours], return_inverse=True)
    return points[kept], numbers

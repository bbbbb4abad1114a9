"""Closing the holes in a surface of triangles."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import manifold3d
import numpy as np

from fact.errors import DesignError
from fact.solids.formats.mesh_edges import Edges, Indices
from spacelib.vectors import Array, cross, norm
from spacelib.words import triple

_FLAT = 1e-3
"""A rim is flat if it strays from its plane by less than this fraction of its width."""

_MAX_CURVED_HOLE = 0.25
"""A fraction of the mesh's width. The cover of a wider hole that is not flat would be a guess."""

_MAX_OPEN_EDGES = 20_000
"""With more, it is a set of loose triangles and not a solid with holes."""


class Rim(NamedTuple):
    """The loop of vertices round a hole, in the direction that its cover must have."""

    loop: Indices
    center: Array
    axes: Array
    """(3, 3), right-handed. The last is the normal of its best plane, on the cover's outer side."""
    width: float
    is_flat: bool


def covers(points: Array, triangles: Indices) -> tuple[Indices, list[Rim]]:
    """The triangles that close a surface, and the rims of its holes.

    Raises `DesignError` for a hole whose cover could only be guessed.
    """
    open_edges = Edges.of(triangles).open_half_edges()
    if len(open_edges) > _MAX_OPEN_EDGES:
        raise _not_closed(points, open_edges[0][0], f"it has {len(open_edges):,} open edges")
    rims = [_rim(points, loop) for loop in _loops(open_edges)]
    widest = _MAX_CURVED_HOLE * np.ptp(points, axis=0).max()
    for rim in rims:
        if not rim.is_flat and rim.width > widest:
            raise _not_closed(points, rim.loop[0], "a wide hole in it is not flat")
    found = [_cover(points, group) for group in _in_common_planes(rims)]
    return np.vstack([np.zeros((0, 3), dtype=np.intp), *found]), rims


def place_in_file(point: Array, points: Array) -> str:
    """A point of a mesh for a message, with the digits that mean something beside all `points`."""
    decimals = 3 - math.floor(math.log10(np.ptp(points, axis=0).max()))
    return f"{triple(point, decimals)} in the file"


def _not_closed(points: Array, vertex: int, reason: str) -> DesignError:
    place = place_in_file(points[vertex], points)
    return DesignError(f"is not a closed solid: {reason}. See its edge at {place}, and repair it.")


def _loops(open_edges: list[tuple[int, int]]) -> Iterator[list[int]]:
    """Closed loops that run against the open half-edges, and pass no vertex twice."""
    onward = defaultdict(list)
    for start, end in open_edges:
        onward[end].append(start)
    for first in list(onward):
        path = [first]
        index_in_path = {first: 0}
        while onward[path[-1]]:
            vertex = onward[path[-1]].pop()
            if vertex in index_in_path:
                loop = path[index_in_path[vertex] :]
                yield loop
                for passed in loop[1:]:
                    del index_in_path[passed]
                del path[index_in_path[vertex] + 1 :]
            else:
                index_in_path[vertex] = len(path)
                path.append(vertex)


def _rim(points: Array, loop: list[int]) -> Rim:
    """The rim of a loop of vertices, with the plane that fits it best."""
    center = points[loop].mean(axis=0)
    offsets = points[loop] - center
    first, second, _ = np.linalg.svd(offsets, full_matrices=False)[2]
    area = cross(offsets, np.roll(offsets, -1, axis=0)).sum(axis=0)
    if area @ cross(first, second) < 0:
        second = -second
    axes = np.array([first, second, cross(first, second)])
    width = 2 * float(norm(offsets).max())
    is_flat = bool(np.abs(offsets @ axes[2]).max() <= _FLAT * width)
    return Rim(np.array(loop), center, axes, width, is_flat)


def _in_common_planes(rims: list[Rim]) -> Iterator[list[Rim]]:
    """Each rim, with those that are islands in it: a missing face may have had holes of its own."""
    rims = sorted(rims, key=lambda rim: -rim.width)
    centers = np.reshape([rim.center for rim in rims], (-1, 3))
    normals = np.reshape([rim.axes[2] for rim in rims], (-1, 3))
    waiting = np.ones(len(rims), dtype=bool)
    for index, rim in enumerate(rims):
        if not waiting[index]:
            continue
        waiting[index] = False
        if not rim.is_flat:
            yield [rim]
            continue
        offsets = centers - rim.center
        runs_opposite = normals @ rim.axes[2] < _FLAT - 1
        in_plane = np.abs(offsets @ rim.axes[2]) <= _FLAT * rim.width
        is_inside = norm(offsets) < rim.width / 2
        islands = waiting & runs_opposite & in_plane & is_inside
        waiting &= ~islands
        yield [rim, *(rims[island] for island in np.flatnonzero(islands))]


def _cover(points: Array, rims: list[Rim]) -> Indices:
    """The triangles (m, 3) that fill the first rim, around the islands that follow it."""
    outer = rims[0]
    if len(rims) == 1 and len(outer.loop) == 3:
        return outer.loop[None]
    polygons = [(points[rim.loop] - outer.center) @ outer.axes[:2].T for rim in rims]
    vertices = np.concatenate([rim.loop for rim in rims])
    return np.asarray(vertices[manifold3d.triangulate(polygons)])

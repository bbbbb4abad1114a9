"""How the triangles of a mesh meet along their edges.

A *half-edge* is one side of one triangle, in the triangle's own direction. Number 3 t + k runs
from corner k of triangle t to its next corner. In a closed surface each half-edge has a *twin*,
which runs the other way in the neighbouring triangle.
"""

from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fact.errors import DesignError
from fact.model.graph import linked
from spacelib.vectors import Array, cross, unit

Indices: TypeAlias = NDArray[np.intp]

_MAX_ON_AN_EDGE = 1000
"""The most triangles on one edge. Sorting them compares each with each."""

_SAME_ANGLE = 1e-3
"""In radians. Two triangles on an edge that are this near each other lie face to face."""


@dataclass(frozen=True, eq=False)
class Edges:
    """The half-edges of some triangles. The first four arrays have one entry for each."""

    starts: Indices
    ends: Indices
    edge: Indices
    """The number of its edge, which it shares with all others between the same two vertices."""
    sense: Indices
    """1 if it runs from the lower vertex to the higher one, and else -1."""
    counts: Indices
    """For each edge, how many half-edges it has."""

    @classmethod
    def of(cls, triangles: Indices) -> Self:
        """The half-edges of triangles (m, 3), which are indices of vertices."""
        starts = triangles.ravel()
        ends = np.roll(triangles, -1, axis=1).ravel()
        keys = np.minimum(starts, ends) * (starts.max(initial=0) + 1) + np.maximum(starts, ends)
        _, edge, counts = np.unique(keys, return_inverse=True, return_counts=True)
        return cls(starts, ends, edge, np.where(starts < ends, 1, -1), counts)

    @property
    def surplus(self) -> Indices:
        """For each edge, its half-edges one way less those the other way. Closed edges have 0."""
        return np.bincount(self.edge, self.sense, len(self.counts)).astype(np.intp)

    def simple_pairs(self) -> Indices:
        """The two half-edges (n, 2) of each edge that has just two."""
        order = np.argsort(self.edge, kind="stable")
        return np.asarray(order[self.counts[self.edge[order]] == 2]).reshape(-1, 2)

    def open_half_edges(self) -> list[tuple[int, int]]:
        """The start and the end of each half-edge that lacks a twin."""
        surplus = self.surplus
        found = []
        for half in np.flatnonzero(surplus[self.edge] * self.sense > 0):
            if surplus[self.edge[half]]:
                surplus[self.edge[half]] -= self.sense[half]
                found.append((int(self.starts[half]), int(self.ends[half])))
        return found


def groups_of(pairs: Indices, count: int) -> Indices:
    """For each of `count` items, the least item that a chain of these pairs (n, 2) joins it to."""
    return linked(np.arange(pairs.size) // 2, pairs.ravel(), count)


def separated(points: Array, triangles: Indices) -> tuple[Array, Indices]:
    """The same closed surface, with vertices of its own for each solid that only touches another.

    Solids that touch along an edge or a face then have two triangles on each of their edges.
    """
    edges = Edges.of(triangles)
    twins = [edges.simple_pairs()]
    patches = groups_of(twins[0] // 3, len(triangles))
    if edges.counts.max() > _MAX_ON_AN_EDGE:
        raise DesignError(f"has more than {_MAX_ON_AN_EDGE} triangles on one edge. Repair it.")
    crowded = np.flatnonzero(edges.counts[edges.edge] > 2)
    crowded = crowded[np.argsort(edges.edge[crowded], kind="stable")]
    if len(crowded):
        next_edge_starts = np.flatnonzero(np.diff(edges.edge[crowded])) + 1
        for halves in np.split(crowded, next_edge_starts):
            twins.append(_twins_on_edge(points, triangles, edges, halves, patches[halves // 3]))
    first, second = np.vstack(twins).T
    # The corner at the start of a half-edge is the corner at the end of its twin.
    joined = np.column_stack([[*first, *second], [*_next(second), *_next(first)]])
    corners, renumbered = np.unique(groups_of(joined, triangles.size), return_inverse=True)
    return points[triangles.ravel()[corners]], renumbered.reshape(-1, 3)


def _next(halves: Indices) -> Indices:
    """The half-edges that follow these in their triangles."""
    return halves - halves % 3 + (halves + 1) % 3


def _twins_on_edge(
    points: Array, triangles: Indices, edges: Edges, halves: Indices, patches: Indices
) -> Indices:
    """Pair the half-edges of an edge that has more than two, so that each pair bounds one solid.

    Two that belong to one patch of surface are a pair. The rest are taken in order round the
    edge, where each triangle begins a wedge of material or ends one, as brackets do.
    """
    pairs = []
    is_unpaired = np.ones(len(halves), dtype=bool)
    for patch in np.unique(patches):
        own = halves[patches == patch]
        if len(own) == 2 and edges.sense[own].sum() == 0:
            pairs.append(tuple(own))
            is_unpaired &= patches != patch
    begun: list[int] = []
    unmatched: list[int] = []
    for half in _in_order_round_edge(
        points, triangles, edges, halves[is_unpaired], patches[is_unpaired]
    ):
        if edges.sense[half] < 0:
            begun.append(half)
        elif begun:
            pairs.append((begun.pop(), half))
        else:
            unmatched.append(half)
    pairs += zip(reversed(begun), unmatched, strict=True)
    return np.array(pairs, dtype=np.intp)


def _in_order_round_edge(
    points: Array, triangles: Indices, edges: Edges, halves: Indices, patches: Indices
) -> list[int]:
    """Half-edges of one edge, in the order of their triangles anticlockwise about it."""
    if not len(halves):
        return []
    low, high = sorted((edges.starts[halves[0]], edges.ends[halves[0]]))
    axis = unit(points[high] - points[low])
    # From the edge to the third corner of each triangle, at right angles to the edge.
    offsets = points[triangles.ravel()[_next(_next(halves))]] - points[low]
    offsets -= np.outer(offsets @ axis, axis)
    reference = offsets[(offsets**2).sum(axis=1).argmax()]
    angles = np.arctan2(offsets @ cross(axis, reference), offsets @ reference)
    # Triangles that lie on each other get one angle, that of the first of them.
    is_same = np.abs(np.angle(np.exp(1j * (angles[:, None] - angles)))) < _SAME_ANGLE
    angles = angles[is_same.argmax(axis=1)]
    senses = edges.sense[halves]
    # Face to face, one solid ends before the other begins. Facing alike, the same patch must be
    # the outer one on all of its edges.
    return [int(half) for half in halves[np.lexsort((senses * patches, -senses, angles))]]

"""Whether a rod that is folded or curved runs into itself."""

import math
from functools import lru_cache

import numpy as np

from fact.geometry.faces import THICKNESS, face_points
from fact.geometry.rods import Rod
from spacelib.vectors import Array, norm

_CHORD_ANGLE = math.radians(5)
"""Arcs are followed by chords of this angle, which stray by 0.1% of the radius."""

_SLACK = 1e-9
"""As a fraction of an edge: edges that miss each other by less than this touch."""

_ROWS_AT_ONCE = 200
"""So many edges are compared with all the others in one step, which bounds the memory."""


@lru_cache(maxsize=64)
def self_contact(rod: Rod) -> Array | None:
    """A point (3,) in the rod's axes at which its outline meets itself; None if there is none."""
    if rod.is_straight:
        return None
    outline = np.vstack([_polyline(rod, -1), _polyline(rod, 1)[::-1]])
    outline = outline[norm(np.roll(outline, -1, axis=0) - outline) > _SLACK * rod.length]
    edges, count = np.roll(outline, -1, axis=0) - outline, len(outline)
    for first in range(0, count, _ROWS_AT_ONCE):
        rows = np.arange(first, min(first + _ROWS_AT_ONCE, count))
        offsets = outline - outline[rows, None]
        turning = _cross(edges[rows, None], edges)
        is_parallel = np.abs(turning) <= _SLACK * np.outer(norm(edges[rows]), norm(edges))
        turning[is_parallel] = 1.0
        # Where the two lines meet, as a fraction of each edge.
        own, other = _cross(offsets, edges) / turning, _cross(offsets, edges[rows, None]) / turning
        meets = np.maximum(np.abs(own - 0.5), np.abs(other - 0.5)) <= 0.5 + _SLACK
        apart = (np.arange(count) - rows[:, None]) % count
        hits = np.argwhere(meets & ~is_parallel & (apart > 1) & (apart < count - 1))
        if len(hits):
            row, column = hits[0]
            x, z = outline[rows[row]] + own[row, column] * edges[rows[row]]
            return np.array([x, 0.0, z])
    return None


def _polyline(rod: Rod, side: int) -> Array:
    parts = []
    for index, segment in enumerate(rod.segments):
        chords = max(1, math.ceil(abs(segment.bend) / _CHORD_ANGLE))
        distances = np.linspace(0, segment.length, chords + 1)
        first, last = segment.flares
        tangents = np.clip([first.run, segment.length - last.run], 0, segment.length)
        parts.append(face_points(rod, index, np.union1d(distances, tangents), THICKNESS, side))
    return np.vstack(parts)


def _cross(first: Array, second: Array) -> Array:
    return np.asarray(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])

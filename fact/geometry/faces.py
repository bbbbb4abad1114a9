"""The faces of a rod, as curves of straight lines and circular arcs in a plane."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from fact.geometry.rods import Rod
from fact.geometry.segments import Segment
from spacelib.vectors import Array, norm

WIDTH, THICKNESS = 0, 1
"""The two axes of a section."""

_TOLERANCE = 2e-4
"""As a fraction of the thickness: how far arcs may stray from a face that is no true circle.

That is a tapered face along a bend or a fillet. The stiffness changes by at most six times this.
"""

_MOST_HALVINGS = 6


def face_points(rod: Rod, index: int, distances: Array, axis: int, side: int) -> Array:
    """Points (n, 2) of one face, at distances (n,) along one segment.

    `side` is -1 or 1. The coordinates are x and y for the `WIDTH`, and x and z for the `THICKNESS`.
    """
    segment = rod.segments[index]
    centers, axes = rod.center_line(index, distances)
    heights = side * segment.half_at(distances)[:, axis]
    points = centers + heights[:, None] * axes[:, 1 + axis]
    if axis == THICKNESS:  # only the very ends of a segment reach into a mitre
        leans = np.select([distances <= 0, distances >= segment.length], rod.mitres[index], 0.0)
        points += (leans * heights)[:, None] * axes[:, 0]
    return np.asarray(points[:, [0, 1 + axis]])


def face(rod: Rod, axis: int, side: int) -> tuple[Array, Array]:
    """One face from root to root: points (n + 1, 2), and the angle (n,) of the edge from each.

    The angle is 0 for a straight edge. A step in the section is a straight edge too.
    """
    points: list[Array] = []
    sweeps: list[float] = []
    for index, segment in enumerate(rod.segments):
        if points:
            sweeps.append(0.0)
        points.append(face_points(rod, index, np.zeros(1), axis, side)[0])
        for near, far, is_curved in _pieces(segment, axis):
            ends = _arcs(rod, index, (near, far), axis, side) if is_curved else [(far, 0.0)]
            for distance, sweep in ends:
                points.append(face_points(rod, index, np.array([distance]), axis, side)[0])
                sweeps.append(sweep)
    return np.array(points), np.array(sweeps)


def _pieces(segment: Segment, axis: int) -> Iterator[tuple[float, float, bool]]:
    """The distances between which a face is smooth, and whether it is curved there."""
    first, last = (flare.run if flare.sides[axis] else 0.0 for flare in segment.flares)
    first_tangent, last_tangent = first, segment.length - last
    inside = [cut for cut in (first_tangent, last_tangent) if 0 < cut < segment.length]
    for near, far in pairwise([0.0, *sorted(inside), segment.length]):
        if far - near > _TOLERANCE * segment.thickness or far == segment.length:
            is_flared = not first_tangent <= (near + far) / 2 <= last_tangent
            yield near, far, is_flared or bool(segment.bend)


def _arcs(
    rod: Rod, index: int, span: tuple[float, float], axis: int, side: int, halvings: int = 0
) -> list[tuple[float, float]]:
    """Arcs along a curved piece of a face: the distance at which each ends, and its angle."""
    near, far = span
    points = face_points(rod, index, np.linspace(near, far, 5), axis, side)
    start, _, middle, _, end = points
    # An arc has the same angle whichever of its points it is measured at.
    sweep = _sweep(start, middle, end)
    errors = [abs(_sweep(start, other, end) - sweep) for other in points[[1, 3]]]
    sagitta_error = max(errors) * float(norm(end - start)) / 8
    if sagitta_error < _TOLERANCE * rod.thickness or halvings == _MOST_HALVINGS:
        return [(far, sweep)]
    halves = (near, (near + far) / 2), ((near + far) / 2, far)
    return [arc for half in halves for arc in _arcs(rod, index, half, axis, side, halvings + 1)]


def _sweep(start: Array, between: Array, end: Array) -> float:
    """The angle of the arc through three points, which is positive if it runs anticlockwise."""
    (x1, y1), (x2, y2) = between - start, end - between
    return 2 * math.atan2(x1 * y2 - y1 * x2, x1 * x2 + y1 * y2)

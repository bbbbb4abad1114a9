"""The exact solid of a flexure, from its geometry."""

import numpy as np

from fact.geometry import Geometry
from fact.geometry.faces import THICKNESS, WIDTH, face
from fact.geometry.rods import Rod
from fact.geometry.segments import axes_at
from fact.solids.primitives import Combined, Prism, Profile, Solid, Turned
from spacelib.vectors import Array, cross, norm

_FACET_TOLERANCE = 1e-3
"""As a fraction of the thickness: how far the facets of a mesh may stray from an arc."""

_NOISE = 1e-9
"""An edge shorter than this fraction of the thickness is none, and so is a turn of this angle."""


def flexure_solid(shape: Geometry, sink: float = 0.0) -> Solid:
    """The free length of a flexure, and a further length `sink` behind each root."""
    rod, start = shape.rod, np.asarray(shape.start, dtype=float)
    if rod.round:
        return Turned(_half_outline(rod, sink), start, shape.axes)
    width, thickness, _ = rod.section
    if not rod.varies(WIDTH):
        return _prism(shape, THICKNESS, sink, width)
    if not rod.varies(THICKNESS):
        return _prism(shape, WIDTH, sink, thickness)
    # It is cut from two sides. Each prism is larger than the other but for its own two faces.
    ample = 3 * max(leg.half.max() for leg in shape.legs())
    prisms = (
        _prism(shape, THICKNESS, sink, ample),
        _prism(shape, WIDTH, sink + rod.thickness, ample),
    )
    return Combined("intersection", prisms)


def _prism(shape: Geometry, axis: int, sink: float, depth: float) -> Prism:
    """The outline between the two faces of one axis, extruded along the other axis."""
    lower, lower_sweeps = _sunk_face(shape.rod, axis, -1, sink)
    upper, upper_sweeps = _sunk_face(shape.rod, axis, 1, sink)
    sweeps = np.concatenate([lower_sweeps, [0], -upper_sweeps[::-1], [0]])
    profile = _profile(shape.rod, np.vstack([lower, upper[::-1]]), sweeps)
    along, up = shape.axes[[0, 1 + axis]]
    axes = np.array([along, up, cross(along, up)])
    return Prism(profile, np.asarray(shape.start, dtype=float), axes, depth)


def _half_outline(rod: Rod, sink: float) -> Profile:
    """From the axis of a round rod out to its surface."""
    surface, sweeps = _sunk_face(rod, THICKNESS, 1, sink)
    axis = surface[[0, -1]] * [1, 0]
    return _profile(
        rod, np.vstack([axis, surface[::-1]]), np.concatenate([[0, 0], -sweeps[::-1], [0]])
    )


def _sunk_face(rod: Rod, axis: int, side: int, sink: float) -> tuple[Array, Array]:
    """As `face`, but continued straight into both bodies."""
    points, sweeps = face(rod, axis, side)
    last_direction = axes_at(rod.headings[-1, 1])[0, [0, 1 + axis]]
    ends = points[0] - [sink, 0], points[-1] + sink * last_direction
    return np.vstack([ends[0], points, ends[1]]), np.concatenate([[0], sweeps, [0]])


def _profile(rod: Rod, points: Array, sweeps: Array) -> Profile:
    """Without the edges that have no length, and the corners that lie on a straight line."""
    has_length = norm(np.roll(points, -1, axis=0) - points) > _NOISE * rod.thickness
    points, sweeps = points[has_length], sweeps[has_length]
    sweeps = np.where(np.abs(sweeps) > _NOISE, sweeps, 0.0)
    leaving = np.roll(points, -1, axis=0) - points
    leaving /= norm(leaving)[:, None]
    turns = norm(leaving - np.roll(leaving, 1, axis=0)) > _NOISE
    is_corner = turns | (sweeps != 0) | (np.roll(sweeps, 1) != 0)
    return Profile(points[is_corner], sweeps[is_corner], _FACET_TOLERANCE * rod.thickness)

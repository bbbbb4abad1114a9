"""Plain meshes: tubes, balls, arrows, and the lines of a family, in a picture of radius 1.

They are made in numpy: VTK's filters cost a millisecond each, which a click cannot afford.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from fact.solids.primitives import Facets
from spacelib import Family, Frame
from spacelib.shapes import circle
from spacelib.vectors import AXES, Array, cross, norm, unit
from viz.scene.arrangement import has_lines
from viz.style import STYLES

LINE_RADIUS = 0.0055
BOLD_LINE_RADIUS = 0.011
FINE_LINE_RADIUS = 0.003
"""Of a line among many, of one that stands alone, and of a rim or a line in the background."""

_DASH_WIDENING = 1.15
"""Dashes are this much thicker than a solid line, so that they show on one in the same place."""

_MOST_MARKS = 2
"""A few marks say what kind a family is. One on every line would hide its shape."""

_MARK_RADIUS = 0.05
_BOLD_MARK_RADIUS = 0.08
"""Of the curl or the helix round a line among many, and round one that stands alone."""

_HEAD_LENGTH = 0.15
"""Of an arrow that stands alone. Those of a family are smaller, and grow with their length."""

_HEAD_SLOPE = 0.36
"""The radius of an arrow's head over its length."""


def merged(meshes: Iterable[Facets]) -> Facets:
    """Any number of meshes as one."""
    parts = [Facets(np.zeros((0, 3)), np.zeros((0, 3), dtype=np.int64)), *meshes]
    starts = np.cumsum([0, *(len(part.vertices) for part in parts)])
    triangles = [part.triangles + start for part, start in zip(parts, starts, strict=False)]
    return Facets(np.vstack([part.vertices for part in parts]), np.vstack(triangles))


def localized(mesh: Facets, frame: Frame) -> Facets:
    """A mesh in the coordinates of a frame."""
    return Facets((mesh.vertices - frame.origin) / frame.size, mesh.triangles)


def grids(points: Array) -> Facets:
    """The surfaces through grids of points (..., u, v, 3)."""
    index = np.arange(points.size // 3, dtype=np.int64).reshape(points.shape[:-1])
    quads = np.stack(
        [index[..., :-1, :-1], index[..., :-1, 1:], index[..., 1:, 1:], index[..., 1:, :-1]], -1
    )
    return Facets(points.reshape(-1, 3), quads[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3))


def tubes(paths: Array, radii: ArrayLike, sides: int = 8) -> Facets:
    """Closed tubes along polylines (n, points, 3). Unlike wide lines, every driver draws them."""
    tangents = unit(np.gradient(paths, axis=1))
    # The rings are oriented by the direction that is furthest from all the tangents of a path.
    reference = np.linalg.eigh(tangents.swapaxes(1, 2) @ tangents)[1][:, None, :, 0]
    first = unit(cross(tangents, reference))
    second = cross(tangents, first)
    angles = np.linspace(0, 2 * np.pi, sides + 1)[:, None]
    rings = np.cos(angles) * first[:, :, None] + np.sin(angles) * second[:, :, None]
    rings *= np.broadcast_to(radii, paths.shape[:2])[..., None, None]
    # A ring with no radius closes each end.
    rings = np.pad(rings, ((0, 0), (1, 1), (0, 0), (0, 0)))
    centers = np.pad(paths, ((0, 0), (1, 1), (0, 0)), "edge")
    return grids(centers[:, :, None] + rings)


def balls(centers: Array, radius: float) -> Facets:
    """Spheres about points (n, 3)."""
    polar = np.linspace(0, np.pi, 11)
    diameters = centers[:, None] - radius * np.outer(np.cos(polar), AXES[2])
    return tubes(diameters, radius * np.sin(polar), sides=16)


def cube(half: float) -> Facets:
    """A cube about the origin, with half this side."""
    face = np.array([[(-1, -1, 1), (1, -1, 1)], [(-1, 1, 1), (1, 1, 1)]]) * half
    faces = [np.roll(side * face, axis, -1) for side in (1, -1) for axis in range(3)]
    return grids(np.array(faces))


def dashed(segments: Array, dashes: int, filled: float = 0.72) -> Array:
    """Segments (n, 2, 3) cut into dashes (n * dashes, 2, 3), which are `filled` of their period."""
    fractions = (np.arange(dashes)[:, None] + [0, filled]) / (dashes - 1 + filled)
    first, last = segments[:, None, None, 0], segments[:, None, None, 1]
    return np.asarray(first + fractions[None, ..., None] * (last - first)).reshape(-1, 2, 3)


def arrows(segments: Array, weight: float, *, ringed: bool = False) -> Facets:
    """Arrows along segments (n, 2, 3), with shafts scaled by `weight`. A moment's is `ringed`."""
    starts, tips = segments[:, 0], segments[:, 1]
    axes, lengths = unit(tips - starts), norm(tips - starts)[:, None]
    if len(segments) == 1:
        head = _HEAD_LENGTH
        radius = 0.085 * weight * head
    else:
        head = 0.04 + 0.1 * float(lengths[0, 0])
        radius = 0.06 * weight * head
    shaft_ends = starts + (lengths - 0.9 * head) * axes  # just inside the head
    parts = [tubes(np.stack([starts, shaft_ends], 1), radius), _heads(tips, axes, head)]
    if ringed:
        angles = np.linspace(0, 2 * np.pi, 33)
        for tip, axis in zip(tips, axes, strict=True):
            ring = tip - 1.6 * head * axis + 0.6 * head * circle(axis, angles)
            parts.append(tubes(ring[None], 0.7 * radius))
    return merged(parts)


def family_lines(family: Family, weight: float) -> Facets:
    """The members of a family in their style. `weight` scales the thickness of lines."""
    style, segments = STYLES[family.kind], family.segments
    if not has_lines(family):
        return arrows(segments, weight, ringed=style.mark == "ring")
    is_single = len(segments) == 1
    radius = weight * (BOLD_LINE_RADIUS if is_single else LINE_RADIUS)
    if style.dashes:
        parts = [tubes(dashed(segments, style.dashes), _DASH_WIDENING * radius)]
    else:
        parts = [tubes(segments, radius)]
    if style.mark:
        count = min(len(segments), _MOST_MARKS)
        size = _BOLD_MARK_RADIUS if is_single else _MARK_RADIUS
        for index in np.linspace(0, len(segments), count, endpoint=False).astype(int):
            parts.append(_mark(segments[index], float(family.pitches[index]), size, radius))
    return merged(parts)


def family_outline(family: Family) -> Facets:
    """The rims that make a translucent surface readable."""
    rims = []
    for grid in family.surfaces:
        if family.shape == "sphere":  # its equator
            rims.append(grid[len(grid) // 2])
        elif grid.shape[:2] == (2, 2):  # the four sides of a rectangle
            rims += [grid[0], grid[1], grid[:, 0], grid[:, 1]]
        else:
            rims += [grid[:, 0], grid[:, -1]]
    with_length = [rim for rim in rims if np.ptp(rim, axis=0).any()]
    return merged(tubes(rim[None], FINE_LINE_RADIUS, sides=6) for rim in with_length)


def _heads(tips: Array, directions: Array, length: float) -> Facets:
    axes = np.stack([tips - length * directions, tips], 1)
    return tubes(axes, [_HEAD_SLOPE * length, 0], sides=16)


def _mark(segment: Array, pitch: float, size: float, line_radius: float) -> Facets:
    """An arrow of radius `size` round a line: a flat curl, or a helix with the hand of `pitch`."""
    start, end = segment
    axis = unit(end - start)
    if pitch:
        revolutions, fraction_along = 2.2, 0.78
    else:
        revolutions, fraction_along = 0.78, 0.92
    turns = np.linspace(0, revolutions, 48)
    advance = np.sign(pitch) * 1.1 * size * (turns - turns.mean())
    center = start + fraction_along * (end - start)
    path = center + size * circle(axis, 2 * np.pi * turns) + np.outer(advance, axis)
    heading = unit(path[-1:] - path[-2])
    head_length = 0.8 * size
    head = _heads(path[-1] + head_length * heading, heading, head_length)
    return merged([tubes(path[None], 0.8 * min(line_radius, 0.12 * size)), head])

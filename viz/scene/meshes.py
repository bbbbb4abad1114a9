"""Meshes for lines, arrows, surfaces and flexures, in a picture of radius 1.

They are made in numpy: VTK's filters cost a millisecond each, which a click cannot afford.
"""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from fact.elements.constraint import Constraint
from fact.elements.element import Element
from fact.elements.flexure import Flexure
from fact.elements.joint import Joint
from fact.parts.flexures import Form
from fact.solids.meshing import facets
from fact.solids.primitives import Facets
from spacelib import Family, Frame, Wrench
from spacelib.shapes import circle
from spacelib.vectors import AXES, Array, as_direction, cross, norm, unit
from viz.style import STYLES

THINNEST = 0.026
"""No wire is drawn thinner."""


def merged(meshes: Iterable[Facets]) -> Facets:
    parts = [Facets(np.zeros((0, 3)), np.zeros((0, 3), dtype=np.int64)), *meshes]
    starts = np.cumsum([0, *(len(part.vertices) for part in parts)])
    triangles = [part.triangles + start for part, start in zip(parts, starts, strict=False)]
    return Facets(np.vstack([part.vertices for part in parts]), np.vstack(triangles))


def grids(points: Array) -> Facets:
    """The surfaces through grids of points (..., u, v, 3)."""
    index = np.arange(points.size // 3, dtype=np.int64).reshape(points.shape[:-1])
    a, b, c, d = index[..., :-1, :-1], index[..., :-1, 1:], index[..., 1:, 1:], index[..., 1:, :-1]
    return Facets(points.reshape(-1, 3), np.stack([a, b, c, a, c, d], -1).reshape(-1, 3))


def tubes(paths: Array, radii: ArrayLike, sides: int = 8) -> Facets:
    """Closed tubes along polylines (n, points, 3). Unlike wide lines, every driver draws them."""
    tangents = unit(np.gradient(paths, axis=1))
    clear = np.linalg.eigh(tangents.swapaxes(1, 2) @ tangents)[1][:, None, :, 0]
    first = unit(cross(tangents, clear))
    angles = np.linspace(0, 2 * np.pi, sides + 1)[:, None]
    rings = np.cos(angles) * first[:, :, None] + np.sin(angles) * cross(tangents, first)[:, :, None]
    rings *= np.broadcast_to(radii, paths.shape[:2])[..., None, None]
    closed = np.pad(rings, ((0, 0), (1, 1), (0, 0), (0, 0)))
    return grids(np.pad(paths, ((0, 0), (1, 1), (0, 0)), "edge")[:, :, None] + closed)


def balls(centers: Array, radius: float) -> Facets:
    polar = np.linspace(0, np.pi, 11)
    return tubes(
        centers[:, None] - radius * np.outer(np.cos(polar), AXES[2]), radius * np.sin(polar), 16
    )


def cube(half: float) -> Facets:
    face = np.array([[(-1, -1, 1), (1, -1, 1)], [(-1, 1, 1), (1, 1, 1)]]) * half
    return grids(np.array([np.roll(side * face, k, -1) for side in (1, -1) for k in range(3)]))


def family_lines(family: Family, weight: float) -> Facets:
    """The members of a family in their style. `weight` scales the thickness of lines."""
    style, segments = STYLES[family.kind], family.segments
    thickness = weight * (0.011 if len(segments) == 1 else 0.0055)
    if np.isinf(family.pitches[0]):
        return arrows(segments, weight, ringed=style.mark == "ring")
    if style.dashes:  # a little thicker, so that they show on a solid line in the same place
        parts = [tubes(dashed(segments, style.dashes), 1.15 * thickness)]
    else:
        parts = [tubes(segments, thickness)]
    if style.mark:
        # A few marks say what kind the family is; one on every line would hide its shape.
        marked = np.linspace(0, len(segments), min(len(segments), 2), endpoint=False).astype(int)
        size = 0.08 if len(segments) == 1 else 0.05
        for index in marked:
            start, end = segments[index]
            hand = float(np.sign(family.pitches[index]))
            center = start + (0.78 if hand else 0.92) * (end - start)
            parts.append(_coil(center, unit(end - start), size, hand, min(thickness, 0.12 * size)))
    return merged(parts)


def family_outline(family: Family) -> Facets:
    """The rims that make a translucent surface readable."""
    rims = []
    for grid in family.surfaces:
        if family.shape == "sphere":
            rims.append(grid[len(grid) // 2])
        elif grid.shape[:2] == (2, 2):
            rims += [grid[0], grid[1], grid[:, 0], grid[:, 1]]
        else:
            rims += [grid[:, 0], grid[:, -1]]
    return merged(tubes(rim[None], 0.003, 6) for rim in rims if np.ptp(rim, axis=0).any())


def localized(mesh: Facets, frame: Frame) -> Facets:
    return Facets((mesh.vertices - frame.origin) / frame.size, mesh.triangles)


@lru_cache(maxsize=2048)
def element_mesh(element: Element, frame: Frame, least: float = THINNEST) -> Facets:
    """The true solid of a flexure, but a wire no thinner than `least`."""
    if not isinstance(element, Flexure):
        return _ideal(element, frame)
    form = Form.of(element, frame)
    if max(form.width, form.thickness) > least and not (
        form.legs[0].round and not form.geometry.rod.varies(0)
    ):
        return facets(form.shape)
    legs = np.array([(leg.point, leg.at(leg.length)) for leg in form.legs])
    core = tubes(legs, max(least, form.width) / 2, 20)
    return merged([core, facets(form.shape)]) if form.geometry.rod.varies(0) else core


def _ideal(element: Element, frame: Frame) -> Facets:
    """A joint as a ball with a pin along each axis; a raw constraint as a pin on each wrench."""
    pins = np.zeros((0, 2, 3))
    at = (np.array(getattr(element, "at", None) or frame.origin) - frame.origin) / frame.size
    if isinstance(element, Joint):
        axes = [as_direction(axis) for axis in (element.axis, element.second_axis) if axis]
        pins = np.reshape([(at - 0.13 * axis, at + 0.13 * axis) for axis in axes], (-1, 2, 3))
    elif isinstance(element, Constraint):
        wrenches = Wrench(frame.to_local(element.wrench.vector), near=at)
        points = np.where(np.isinf(wrenches.pitch)[:, None], at, wrenches.point)
        pins, at = np.stack([points - 0.22 * wrenches.axis, points], 1), points[0]
    return merged([balls(at[None], 0.045), tubes(pins, 0.016)])


def dashed(segments: Array, dashes: int, ink: float = 0.72) -> Array:
    fractions = (np.arange(dashes)[:, None] + [0, ink])[None, ..., None] / (dashes - 1 + ink)
    first, last = segments[:, None, None, 0], segments[:, None, None, 1]
    return np.asarray(first + fractions * (last - first)).reshape(-1, 2, 3)


def _heads(tips: Array, directions: Array, length: float) -> Facets:
    return tubes(np.stack([tips - length * directions, tips], 1), [0.36 * length, 0], 16)


def _coil(center: Array, axis: Array, size: float, hand: float, thickness: float) -> Facets:
    """An arrow that curls round an axis: flat for `hand` 0, else a right- or left-handed helix."""
    turns = np.linspace(0, 2.2 if hand else 0.78, 48)
    path = center + size * circle(axis, 2 * np.pi * turns)
    path += np.outer(hand * size * 1.1 * (turns - turns.mean()), axis)
    heading = unit(path[-1:] - path[-2])
    head = _heads(path[-1] + heading * size * 0.8, heading, size * 0.8)
    return merged([tubes(path[None], 0.8 * thickness), head])


def arrows(segments: Array, weight: float, *, ringed: bool = False) -> Facets:
    starts, axes = segments[:, 0], unit(segments[:, 1] - segments[:, 0])
    lengths = norm(segments[:, 1] - starts)[:, None]
    head = 0.15 if len(segments) == 1 else 0.04 + 0.1 * float(lengths[0, 0])
    thickness = weight * (0.085 if len(segments) == 1 else 0.06) * head
    shafts = np.stack([starts, starts + (lengths - 0.9 * head) * axes], 1)
    parts = [tubes(shafts, thickness), _heads(segments[:, 1], axes, head)]
    for tip, axis in zip(segments[:, 1], axes, strict=True) if ringed else ():
        ring = tip - 1.6 * head * axis + 0.6 * head * circle(axis, np.linspace(0, 2 * np.pi, 33))
        parts.append(tubes(ring[None], 0.7 * thickness))
    return merged(parts)

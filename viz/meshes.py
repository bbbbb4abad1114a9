"""Meshes for lines, arrows, surfaces and flexures, in a picture of radius 1."""

from collections.abc import Iterable

import numpy as np
import pyvista as pv
from manifold3d import Manifold

from fact.cad.flexures import Form
from fact.cad.meshing import facets
from fact.model.elements import Element, Flexure
from fact.model.ideal import Constraint, Joint
from spacelib import Family, Frame, Wrench
from spacelib.shapes import circle
from spacelib.vectors import Array, as_direction, norm, unit
from viz.style import STYLES

_SHARP = 17
"""In degrees: more than between the facets of any arc."""


def tubes(paths: Array, radius: float, sides: int = 8) -> pv.PolyData:
    """Round tubes along polylines (n, points, 3). Unlike wide lines, every driver draws them."""
    count, length = paths.shape[:2]
    cells = np.column_stack([np.full(count, length), np.arange(count * length).reshape(count, -1)])
    lines = pv.PolyData(paths.reshape(-1, 3), lines=cells.ravel())
    return pv.PolyData(lines.tube(radius=radius, n_sides=sides, capping=True))


def merged(meshes: Iterable[pv.PolyData]) -> pv.PolyData:
    first, *rest = (mesh.triangulate() for mesh in meshes)
    return pv.PolyData(first.append_polydata(*rest) if rest else first)


def family_lines(family: Family, weight: float) -> pv.PolyData:
    """The members of a family in their style. `weight` scales the thickness of lines."""
    style, segments = STYLES[family.kind], family.segments
    thickness = weight * (0.013 if len(segments) == 1 else 0.0055)
    if np.isinf(family.pitches[0]):
        return _arrows(segments, weight, ringed=style.mark == "ring")
    if style.dashes:  # a little thicker, so that they show on a solid line in the same place
        parts = [tubes(_dashed(segments, style.dashes), 1.15 * thickness)]
    else:
        parts = [tubes(segments, thickness)]
    if style.mark:
        # A few marks say what kind the family is; one on every line would hide its shape.
        marked = np.linspace(0, len(segments), min(len(segments), 2), endpoint=False).astype(int)
        size = 0.075 if len(segments) == 1 else 0.05
        for index in marked:
            start, end = segments[index]
            hand = float(np.sign(family.pitches[index]))
            parts += _coil(
                start + (0.78 if hand else 0.92) * (end - start),
                unit(end - start),
                size,
                hand,
                min(thickness, 0.1 * size),
            )
    return merged(parts)


def family_surface(family: Family) -> pv.PolyData:
    patches = []
    for grid in family.surfaces:
        index = np.arange(grid[..., 0].size).reshape(grid.shape[:2])
        quads = np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], -1)
        patches.append(_quads(grid.reshape(-1, 3), quads.reshape(-1, 4).tolist()))
    return merged(patches)


def family_outline(family: Family) -> pv.PolyData:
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


def solid_mesh(shape: Manifold, own: Frame, frame: Frame) -> pv.PolyData:
    """A solid that was built in its own frame, with sharp edges."""
    surface = facets(shape)
    points = (np.subtract(own.origin, frame.origin) + own.size * surface.vertices) / frame.size
    mesh = pv.PolyData.from_regular_faces(points, surface.triangles.astype(int))
    return pv.PolyData(mesh.compute_normals(split_vertices=True, feature_angle=_SHARP))


def edges(mesh: pv.PolyData) -> pv.PolyData:
    """Those of a mesh from `solid_mesh`, which is split along them."""
    return pv.PolyData(mesh.extract_feature_edges(feature_edges=False, manifold_edges=False))


def flexure_mesh(flexure: Flexure, frame: Frame, least: float) -> pv.PolyData:
    """Its true solid, but a wire no thinner than `least`."""
    form = Form.of(flexure, frame)
    solid = solid_mesh(form.shape, frame, frame)
    if max(form.width, form.thickness) > least:
        return solid
    core = tubes(np.array([(leg.point, leg.at(leg.length)) for leg in form.legs]), least / 2, 20)
    return merged([core, solid]) if form.flare.radius else core


def ideal_mesh(element: Element, frame: Frame) -> pv.PolyData:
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
    ball = pv.Sphere(radius=0.045, center=at, theta_resolution=16, phi_resolution=12)
    return merged([ball, *([tubes(pins, 0.016)] if len(pins) else [])])


def _quads(points: Array, faces: list[list[int]]) -> pv.PolyData:
    mesh = pv.PolyData.from_regular_faces(points, faces)
    return pv.PolyData(mesh.compute_normals(consistent_normals=False))


def _dashed(segments: Array, dashes: int) -> Array:
    starts = np.arange(dashes) / (dashes - 0.28)
    fractions = np.stack([starts, starts + 0.72 / (dashes - 0.28)], -1)[None, ..., None]
    first, last = segments[:, None, None, 0], segments[:, None, None, 1]
    return np.asarray(first + fractions * (last - first)).reshape(-1, 2, 3)


def _head(tip: Array, direction: Array, length: float) -> pv.PolyData:
    center = tip - direction * length / 2
    return pv.Cone(
        center=center, direction=direction, height=length, radius=0.36 * length, resolution=16
    )


def _coil(
    center: Array, axis: Array, size: float, hand: float, thickness: float
) -> list[pv.PolyData]:
    """An arrow that curls round an axis: flat for `hand` 0, else a right- or left-handed helix."""
    turns = np.linspace(0, 2.2 if hand else 0.78, 48)
    path = center + size * circle(axis, 2 * np.pi * turns)
    path += np.outer(hand * size * 1.1 * (turns - turns.mean()), axis)
    heading = unit(path[-1] - path[-2])
    return [
        tubes(path[None], 0.8 * thickness),
        _head(path[-1] + heading * size * 0.8, heading, size * 0.8),
    ]


def _arrows(segments: Array, weight: float, *, ringed: bool) -> pv.PolyData:
    starts, axes = segments[:, 0], unit(segments[:, 1] - segments[:, 0])
    lengths = norm(segments[:, 1] - starts)[:, None]
    head = 0.15 if len(segments) == 1 else 0.04 + 0.1 * float(lengths[0, 0])
    thickness = weight * (0.085 if len(segments) == 1 else 0.06) * head
    parts = [tubes(np.stack([starts, starts + (lengths - 0.9 * head) * axes], 1), thickness)]
    for tip, axis in zip(segments[:, 1], axes, strict=True):
        parts.append(_head(tip, axis, head))
        if ringed:
            ring = (
                tip - 1.6 * head * axis + 0.6 * head * circle(axis, np.linspace(0, 2 * np.pi, 33))
            )
            parts.append(tubes(ring[None], 0.7 * thickness))
    return merged(parts)

"""The solids of the shapes that a design gives its bodies."""

from functools import singledispatch

import numpy as np

from fact.files.mesh_paths import meshes_of
from fact.model.bodies import Shape
from fact.model.design import Design
from fact.model.shapes import Box, Cylinder, Mesh
from fact.parts.proportions import require_mesh_in_reach
from fact.solids.convex import CUBE
from fact.solids.primitives import Convex, Facets, Prism, Profile, Solid
from spacelib import Frame
from spacelib.vectors import Array, across, norm, unit

_FACETING = 1e-4
"""How far the facets of a given cylinder may stray from it, as a fraction of its diameter."""


@singledispatch
def solid_of(shape: Shape, frame: Frame, units: str) -> Solid:
    """A box, a cylinder or a mesh of a design in these `units`, as a solid in the frame."""
    raise NotImplementedError(shape.KIND)


@solid_of.register
def _(box: Box, frame: Frame, units: str) -> Solid:
    return Convex((np.subtract(box.center, frame.origin) + CUBE * box.size / 2) / frame.size)


@solid_of.register
def _(bar: Cylinder, frame: Frame, units: str) -> Solid:
    start, end = np.subtract([bar.start, bar.end], frame.origin) / frame.size
    return cylinder(start, end, bar.diameter / frame.size, _FACETING)


@solid_of.register
def _(mesh: Mesh, frame: Frame, units: str) -> Solid:
    from fact.solids.formats.mesh_reading import read_mesh  # only now is trimesh needed

    surface = read_mesh(mesh, units)
    require_mesh_in_reach(mesh.file, surface.vertices + mesh.at, frame, units)
    corners = (surface.vertices + np.subtract(mesh.at, frame.origin)) / frame.size
    return Facets(corners, surface.triangles)


def cylinder(start: Array, end: Array, diameter: float, faceting: float) -> Prism:
    """A cylinder between two points. Its facets stray by at most `faceting` diameters."""
    axis = unit(end - start)
    circle = Profile.circle(diameter / 2, faceting * diameter)
    return Prism(
        circle, (start + end) / 2, np.vstack([across(axis), axis]), float(norm(end - start))
    )


def notes_on_meshes(design: Design) -> list[str]:
    """Sentences on what was repaired in the meshes of a design, and on what was assumed of them."""
    meshes = meshes_of(design)
    if not meshes:
        return []
    from fact.solids.formats.mesh_reading import mesh_notes  # only now is trimesh needed

    return list(dict.fromkeys(note for mesh in meshes for note in mesh_notes(mesh)))

"""Solids as exact faces and edges, by build123d and Open CASCADE."""

from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from functools import singledispatch
from typing import Any

import build123d as b3d
import numpy as np
from manifold3d import Manifold
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common, BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.ShapeUpgrade import ShapeUpgrade_ShapeDivideAngle, ShapeUpgrade_UnifySameDomain
from OCP.Standard import Standard_ConstructionError, Standard_Failure, Standard_NullObject
from OCP.StdFail import StdFail_NotDone

from fact.errors import BuildError
from fact.solids.convex import faces
from fact.solids.meshing import cleaned, facets, hull, lumps, meshed, shells, vertices
from fact.solids.primitives import Combined, Convex, Facets, Prism, Profile, Solid, Turned
from spacelib.vectors import Array, across

SIZE = 100.0
"""Open CASCADE's tolerances are absolute, so the frame's unit is built this long."""

MAX_FACETS = 20_000
"""The most triangles of a mesh that are made exact faces. Sewing them together is slow."""

_NARROWEST_FACET = 1e-5
"""In the frame's unit. Open CASCADE cannot sew a narrower triangle to its neighbours."""

_ON_FACE, _COARSE_ON_FACE = 1e-9, 1e-7
"""In the frame's unit: how near a corner of a hull must be to a face, to count as in it; and the
same for a hull that has to be made of triangles."""

_VOLUME_TOLERANCE = 0.004
"""By what fraction an exact volume may differ from that of the mesh, whose arcs are polygons."""

_FUZZY_DISTANCES = 0, 1e-5, 1e-4, 1e-3
"""The distances that a boolean may take for zero, in the order in which they are tried."""

_MAX_FACE_ANGLE = 1.001 * np.pi / 2
"""The angle that one curved face may span: a quarter of a circle, and a little for rounding."""

INVALID = (
    "the exact geometry of this part came out invalid. Move the end of a flexure slightly, "
    "repair a body's mesh if it has one, or write a mesh format."
)

FAILURES = (
    Standard_Failure,
    StdFail_NotDone,
    Standard_ConstructionError,
    Standard_NullObject,
    ValueError,
    TypeError,
    RuntimeError,
)
"""What Open CASCADE and build123d raise on geometry that they cannot make."""

_OPERATIONS = {
    "union": BRepAlgoAPI_Fuse,
    "difference": BRepAlgoAPI_Cut,
    "intersection": BRepAlgoAPI_Common,
}


@singledispatch
def exact(solid: Solid) -> Any:
    """A solid as a shape of build123d, `SIZE` times as large."""
    raise NotImplementedError(type(solid))


@exact.register
def _exact_convex(convex: Convex) -> Any:
    shape = hull(convex.points).simplify(_ON_FACE)
    corners = vertices(shape)
    polygons = []
    for normal, height in zip(*faces(shape), strict=True):
        on_face = corners[corners @ normal > height - _ON_FACE]
        x, y = across(normal) @ (on_face - on_face.mean(axis=0)).T
        polygons.append(on_face[np.argsort(np.arctan2(y, x))])
    # Faces that are nearly in one plane confuse the sorting of corners. Then triangles are used.
    with suppress(*FAILURES):
        solid = _polyhedron(polygons)
        if agrees(solid, shape):
            return solid
    return exact(facets(shape.simplify(_COARSE_ON_FACE)))


@exact.register
def _exact_facets(surface: Facets) -> Any:
    if len(surface.triangles) > MAX_FACETS:
        raise BuildError(
            f"STEP takes a mesh of up to {MAX_FACETS:,} triangles, not {len(surface.triangles):,}. "
            "Simplify it, or give the body boxes and cylinders."
        )
    outer: list[Any] = []
    voids: list[Any] = []
    for shell in shells(cleaned(meshed(surface), _NARROWEST_FACET)):
        triangles = facets(shell)
        solid = _polyhedron(list(triangles.vertices[triangles.triangles])).clean()
        if shell.volume() > 0:
            outer.append(solid)
        else:
            voids.append(solid)
    return _boolean("difference", b3d.Compound(outer), voids, 0) if voids else b3d.Compound(outer)


@exact.register
def _exact_prism(prism: Prism) -> Any:
    face = _face(prism.profile, prism.origin - prism.depth / 2 * prism.axes[2], prism.axes)
    return _quartered(b3d.Solid.extrude(face, _vector(prism.depth * prism.axes[2])))


@exact.register
def _exact_turned(turned: Turned) -> Any:
    axis = b3d.Axis(_vector(turned.origin), _vector(turned.axes[0]))
    face = _face(turned.profile, turned.origin, turned.axes)
    return _quartered(b3d.Solid.revolve(face, 360, axis))


@exact.register
def _exact_combined(combined: Combined) -> Any:
    """Exact booleans can fail silently, so each is checked against that of the meshes."""
    first, *rest = map(exact, combined.operands)
    mesh = meshed(combined)
    for result in _attempts(combined.operation, first, rest):
        if agrees(result, mesh):
            merged = _with_merged_faces(result)
            return merged if agrees(merged, mesh) else result
    raise BuildError(INVALID)


def agrees(shape: Any, mesh: Manifold, unit: float = SIZE) -> bool:
    """Whether an exact shape is valid, and has the pieces and the volume of a mesh.

    The mesh's unit of length is `unit` long in the shape.
    """
    solids = shape.solids()
    volume = sum(solid.volume for solid in solids) / unit**3
    same_pieces = len(solids) == len(lumps(mesh))
    same_volume = abs(volume - mesh.volume()) < _VOLUME_TOLERANCE * volume
    return bool(same_pieces and same_volume and shape.is_valid)


def _quartered(solid: Any) -> Any:
    """A solid with its round faces cut into quarters.

    A coarse mesher flattens a wire or a hole that is one face, but not one that is four.
    """
    divider = ShapeUpgrade_ShapeDivideAngle(_MAX_FACE_ANGLE, solid.wrapped)
    divider.Perform()
    return b3d.Compound.cast(divider.Result())


def _with_merged_faces(shape: Any) -> Any:
    """A copy of a shape in which neighbouring flat faces in one plane are one face."""
    copy = deepcopy(shape)
    merger = ShapeUpgrade_UnifySameDomain(copy.wrapped, True, True, False)
    for face in copy.faces():
        if face.geom_type != b3d.GeomType.PLANE:
            for corner_or_edge in (*face.vertices(), *face.edges()):
                merger.KeepShape(corner_or_edge.wrapped)
    merger.AllowInternalEdges(False)
    merger.Build()
    return b3d.Compound.cast(merger.Shape())


def _attempts(operation: str, first: Any, rest: list[Any]) -> Iterator[Any]:
    """Results of a boolean: of all operands at once and one by one, at each fuzzy distance."""
    for fuzz in _FUZZY_DISTANCES:
        yield _boolean(operation, first, rest, fuzz)
        result = first
        for operand in rest:
            result = _boolean(operation, result, [operand], fuzz)
        yield result


def _boolean(operation: str, first: Any, rest: list[Any], fuzz: float) -> Any:
    """The solids from one boolean, in which distances below `fuzz` are zero. Empty if it fails."""
    algorithm = _OPERATIONS[operation]()
    arguments, tools = algorithm.Arguments(), algorithm.Tools()
    for operands, shapes in ((arguments, [first]), (tools, rest)):
        for shape in shapes:
            for solid in shape.solids():
                operands.Append(solid.wrapped)
    algorithm.SetArguments(arguments)
    algorithm.SetTools(tools)
    algorithm.SetNonDestructive(True)
    algorithm.SetFuzzyValue(fuzz)
    algorithm.Build()
    return b3d.Compound(b3d.Compound.cast(algorithm.Shape()).solids() if algorithm.IsDone() else [])


def _polyhedron(polygons: list[Array]) -> Any:
    """The solid whose faces are these polygons, each (n, 3)."""
    sides = [b3d.Face(b3d.Wire.make_polygon([_vector(p) for p in each])) for each in polygons]
    return b3d.Solid(b3d.Shell(sides))


def _face(profile: Profile, origin: Array, axes: Array) -> Any:
    """The flat face inside a profile, in the plane of the first two `axes` through `origin`."""

    def placed(point: Array) -> Any:
        return _vector(origin + point @ axes[:2])

    edges = []
    for start, end, arc in profile.edges():
        if arc is None:
            edges.append(b3d.Edge.make_line(placed(start), placed(end)))
        else:
            middle = arc.at(np.array(0.5))
            edges.append(b3d.Edge.make_three_point_arc(placed(start), placed(middle), placed(end)))
    return b3d.Face(b3d.Wire(edges))


def _vector(point: Array) -> Any:
    return b3d.Vector(*(SIZE * point).tolist())

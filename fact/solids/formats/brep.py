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

_NARROWEST_FACET = 1e-5
"""In the frame's unit."""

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
    raise NotImplementedError(type(solid))


@exact.register
def _(convex: Convex) -> Any:
    shape = hull(convex.points).simplify(1e-9)
    corners, polygons = vertices(shape), []
    for normal, height in zip(*faces(shape), strict=True):
        on = corners[corners @ normal > height - 1e-9]
        x, y = across(normal) @ (on - on.mean(axis=0)).T
        polygons.append(on[np.argsort(np.arctan2(y, x))])
    # Faces that are all but in one plane confuse the sorting of corners.
    with suppress(*FAILURES):
        if agrees(solid := _polyhedron(polygons), shape):
            return solid
    return exact(facets(shape.simplify(1e-7)))


@exact.register
def _(surface: Facets) -> Any:
    if len(surface.triangles) > MAX_FACETS:
        raise BuildError(
            f"STEP takes a mesh of up to {MAX_FACETS:,} triangles, not {len(surface.triangles):,}. "
            "Simplify it, or give the body boxes and cylinders."
        )
    outer: list[Any] = []
    voids: list[Any] = []
    # A triangle that is narrower than Open CASCADE's tolerance cannot be sewn to its neighbours.
    for shell in shells(cleaned(meshed(surface), _NARROWEST_FACET)):
        triangles = facets(shell)
        solid = _polyhedron(list(triangles.vertices[triangles.triangles])).clean()
        (outer if shell.volume() > 0 else voids).append(solid)
    return _boolean("difference", b3d.Compound(outer), voids, 0) if voids else b3d.Compound(outer)


@exact.register
def _(prism: Prism) -> Any:
    face = _face(prism.profile, prism.origin - prism.depth / 2 * prism.axes[2], prism.axes)
    return _quartered(b3d.Solid.extrude(face, _vector(prism.depth * prism.axes[2])))


@exact.register
def _(turned: Turned) -> Any:
    axis = b3d.Axis(_vector(turned.origin), _vector(turned.axes[0]))
    face = _face(turned.profile, turned.origin, turned.axes)
    return _quartered(b3d.Solid.revolve(face, 360, axis))


@exact.register
def _(combined: Combined) -> Any:
    """Exact booleans can fail without a word, so each is checked against that of the meshes."""
    first, *rest = map(exact, combined.operands)
    mesh = meshed(combined)
    for result in _attempts(combined.operation, first, rest):
        if agrees(result, mesh):
            tidy = _tidied(result)
            return tidy if agrees(tidy, mesh) else result
    raise BuildError(INVALID)


def agrees(shape: Any, mesh: Manifold, unit: float = SIZE) -> bool:
    solids = shape.solids()
    volume = sum(solid.volume for solid in solids) / unit**3
    same = len(solids) == len(lumps(mesh)) and abs(volume - mesh.volume()) < 0.004 * volume
    return bool(same and shape.is_valid)


def _quartered(solid: Any) -> Any:
    """A coarse mesher flattens a wire or a hole that is one face, but not one that is four."""
    divider = ShapeUpgrade_ShapeDivideAngle(1.001 * np.pi / 2, solid.wrapped)
    divider.Perform()
    return b3d.Compound.cast(divider.Result())


def _tidied(shape: Any) -> Any:
    """With flat faces that lie side by side in one plane made one."""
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
    """All at once and then one by one, taking ever larger distances for none."""
    for fuzz in (0, 1e-5, 1e-4, 1e-3):
        yield _boolean(operation, first, rest, fuzz)
        result = first
        for operand in rest:
            result = _boolean(operation, result, [operand], fuzz)
        yield result


def _boolean(operation: str, first: Any, rest: list[Any], fuzz: float) -> Any:
    algorithm = _OPERATIONS[operation]()
    arguments, tools = algorithm.Arguments(), algorithm.Tools()
    for operands, shapes in ((arguments, [first]), (tools, rest)):
        for solid in (solid for shape in shapes for solid in shape.solids()):
            operands.Append(solid.wrapped)
    algorithm.SetArguments(arguments)
    algorithm.SetTools(tools)
    algorithm.SetNonDestructive(True)
    algorithm.SetFuzzyValue(fuzz)
    algorithm.Build()
    return b3d.Compound(b3d.Compound.cast(algorithm.Shape()).solids() if algorithm.IsDone() else [])


def _polyhedron(polygons: list[Array]) -> Any:
    sides = [b3d.Face(b3d.Wire.make_polygon([_vector(p) for p in each])) for each in polygons]
    return b3d.Solid(b3d.Shell(sides))


def _face(profile: Profile, origin: Array, axes: Array) -> Any:
    edges = []
    for start, end, arc in profile.edges():
        flat = [start, arc.at(np.array(0.5)), end] if arc else [start, end]
        points = [_vector(origin + point @ axes[:2]) for point in flat]
        edges.append(b3d.Edge.make_three_point_arc(*points) if arc else b3d.Edge.make_line(*points))
    return b3d.Face(b3d.Wire(edges))


def _vector(point: Array) -> Any:
    return b3d.Vector(*(SIZE * point).tolist())

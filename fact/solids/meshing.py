"""Solids as triangle meshes, and what can be asked of those."""

from collections.abc import Iterable
from functools import singledispatch

import numpy as np
from manifold3d import CrossSection, Manifold, Mesh64, OpType

from fact.model.graph import linked
from fact.solids.primitives import Combined, Convex, Facets, Prism, Solid, Turned
from spacelib.vectors import Array

_SIDES = 32
"""The number of sides of the polygon that stands for the section of a solid of revolution."""

_DUST = 1e-9
"""A piece with less than this fraction of the largest one's volume comes from rounding."""

_BUBBLE = 1e-5
"""A cavity with less than this fraction of the largest volume is a gap between flush faces."""

_OPERATIONS = {"union": OpType.Add, "difference": OpType.Subtract, "intersection": OpType.Intersect}


@singledispatch
def meshed(solid: Solid) -> Manifold:
    """A solid as a closed mesh of triangles."""
    raise NotImplementedError(type(solid))


@meshed.register
def _mesh_convex(convex: Convex) -> Manifold:
    return hull(convex.points)


@meshed.register
def _mesh_prism(prism: Prism) -> Manifold:
    shape = Manifold.extrude(CrossSection([prism.profile.polygon()]), prism.depth)
    return _placed(shape, prism.axes, prism.origin - prism.depth / 2 * prism.axes[2])


@meshed.register
def _mesh_turned(turned: Turned) -> Manifold:
    # A little over the radius, so that each polygon has the area of its circle.
    enlargement = np.sqrt(2 * np.pi / _SIDES / np.sin(2 * np.pi / _SIDES))
    # manifold3d revolves (radius, height) about z. Swapping the coordinates reverses the sense.
    outline = np.ascontiguousarray(turned.profile.polygon()[::-1, ::-1] * [enlargement, 1])
    shape = Manifold.revolve(CrossSection([outline]), _SIDES).rotate((0, 0, 180 / _SIDES))
    return _placed(shape, np.roll(turned.axes, -1, axis=0), turned.origin)


@meshed.register
def _mesh_facets(surface: Facets) -> Manifold:
    return Manifold(
        Mesh64(np.array(surface.vertices), surface.triangles.astype(np.uint64, order="C"))
    )


@meshed.register
def _mesh_combined(combined: Combined) -> Manifold:
    operands = [meshed(operand) for operand in combined.operands]
    return Manifold.batch_boolean(operands, _OPERATIONS[combined.operation])


def _placed(shape: Manifold, axes: Array, origin: Array) -> Manifold:
    """A shape with its x, y and z along the rows of `axes`, and its origin at `origin`."""
    return shape.transform(np.column_stack([axes.T, origin]))


def hull(points: Array) -> Manifold:
    """The convex hull of points (n, 3)."""
    return Manifold.hull_points(np.ascontiguousarray(points))


def fused(shapes: Iterable[Manifold]) -> Manifold:
    """The union of some shapes."""
    return Manifold.batch_boolean(list(shapes), OpType.Add)


def facets(shape: Manifold) -> Facets:
    """The vertices and the triangles of a shape, in 64 bits."""
    mesh = shape.to_mesh64()
    return Facets(np.array(mesh.vert_properties)[:, :3], np.array(mesh.tri_verts, dtype=np.int64))


def vertices(shape: Manifold) -> Array:
    """The vertices (n, 3) of a shape."""
    return facets(shape).vertices


def bounds(shape: Manifold) -> Array:
    """The lowest and the highest corner (2, 3) of a shape's bounding box."""
    return np.array(shape.bounding_box()).reshape(2, 3)


def lumps(shape: Manifold) -> list[Manifold]:
    """The separate pieces of a shape, the largest first, without the specks from rounding."""
    pieces = sorted(shape.decompose(), key=Manifold.volume, reverse=True)
    return [piece for piece in pieces if piece.volume() > _DUST * pieces[0].volume()]


def shells(shape: Manifold) -> list[Manifold]:
    """The closed surfaces that bound a shape. That of a cavity has a negative volume."""
    surface = facets(shape)
    triangles = surface.triangles
    if not len(triangles):
        return []
    labels = linked(np.arange(triangles.size) // 3, triangles.ravel(), len(surface.vertices))
    if not labels.any():  # every vertex is linked to the first
        return [shape]
    owners = labels[triangles[:, 0]]
    return [meshed(Facets(surface.vertices, triangles[owners == own])) for own in np.unique(owners)]


def cleaned(shape: Manifold, tolerance: float = 1e-7) -> Manifold:
    """A shape without the slivers and bubbles that are left where faces are flush.

    Details below the `tolerance` are removed. The default suits a shape whose size is near 1.
    """
    pieces = shells(shape.as_original().simplify(tolerance))
    largest = max((piece.volume() for piece in pieces), default=0)
    kept = [piece for piece in pieces if not -_BUBBLE <= piece.volume() / largest <= _DUST]
    return meshed(_joined([facets(piece) for piece in kept])) if kept else Manifold()


def _joined(shells: list[Facets]) -> Facets:
    """Several closed surfaces as one list of vertices and triangles."""
    starts = np.cumsum([0, *(len(shell.vertices) for shell in shells)])
    triangles = [shell.triangles + start for shell, start in zip(shells, starts, strict=False)]
    return Facets(np.vstack([shell.vertices for shell in shells]), np.vstack(triangles))

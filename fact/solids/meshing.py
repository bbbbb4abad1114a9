"""Solids as triangle meshes, and what can be asked of those."""

from collections.abc import Iterable
from functools import singledispatch

import numpy as np
from manifold3d import CrossSection, Manifold, Mesh64, OpType

from fact.model.graph import linked
from fact.solids.primitives import Combined, Convex, Facets, Prism, Solid, Turned
from spacelib.vectors import Array

_SIDES = 32
"""Of the polygon that stands for the section of a turned solid."""

_OPERATIONS = {"union": OpType.Add, "difference": OpType.Subtract, "intersection": OpType.Intersect}


@singledispatch
def meshed(solid: Solid) -> Manifold:
    raise NotImplementedError(type(solid))


@meshed.register
def _(convex: Convex) -> Manifold:
    return hull(convex.points)


@meshed.register
def _(prism: Prism) -> Manifold:
    shape = Manifold.extrude(CrossSection([prism.profile.polygon()]), prism.depth)
    return _placed(shape, prism.axes, prism.origin - prism.depth / 2 * prism.axes[2])


@meshed.register
def _(turned: Turned) -> Manifold:
    # A little over the radius, so that each polygon has the area of its circle.
    swell = np.sqrt(2 * np.pi / _SIDES / np.sin(2 * np.pi / _SIDES))
    outline = np.ascontiguousarray(turned.profile.polygon()[::-1, ::-1] * [swell, 1])
    shape = Manifold.revolve(CrossSection([outline]), _SIDES).rotate((0, 0, 180 / _SIDES))
    return _placed(shape, np.roll(turned.axes, -1, axis=0), turned.origin)


@meshed.register
def _(facets: Facets) -> Manifold:
    return Manifold(
        Mesh64(np.array(facets.vertices), facets.triangles.astype(np.uint64, order="C"))
    )


@meshed.register
def _(combined: Combined) -> Manifold:
    operands = [meshed(operand) for operand in combined.operands]
    return Manifold.batch_boolean(operands, _OPERATIONS[combined.operation])


def _placed(shape: Manifold, axes: Array, origin: Array) -> Manifold:
    return shape.transform(np.column_stack([axes.T, origin]))


def hull(points: Array) -> Manifold:
    return Manifold.hull_points(np.ascontiguousarray(points))


def fused(shapes: Iterable[Manifold]) -> Manifold:
    return Manifold.batch_boolean(list(shapes), OpType.Add)


def facets(shape: Manifold) -> Facets:
    mesh = shape.to_mesh64()
    return Facets(np.array(mesh.vert_properties)[:, :3], np.array(mesh.tri_verts, dtype=np.int64))


def vertices(shape: Manifold) -> Array:
    return facets(shape).vertices


def bounds(shape: Manifold) -> Array:
    """The lowest and the highest corner, (2, 3)."""
    return np.array(shape.bounding_box()).reshape(2, 3)


def lumps(shape: Manifold) -> list[Manifold]:
    """The separate pieces, the largest first. The dust of rounding is left out."""
    pieces = sorted(shape.decompose(), key=Manifold.volume, reverse=True)
    return [piece for piece in pieces if piece.volume() > 1e-9 * pieces[0].volume()]


def shells(shape: Manifold) -> list[Manifold]:
    """The closed surfaces that bound a shape. That of a cavity has a negative volume."""
    surface = facets(shape)
    triangles = surface.triangles
    if not len(triangles):
        return []
    labels = linked(np.arange(triangles.size) // 3, triangles.ravel(), len(surface.vertices))
    if not labels.any():
        return [shape]
    owners = labels[triangles[:, 0]]
    return [meshed(Facets(surface.vertices, triangles[owners == own])) for own in np.unique(owners)]


def cleaned(shape: Manifold, tolerance: float = 1e-7) -> Manifold:
    """Without the slivers and bubbles that are left where faces are flush. Its size is near 1."""
    pieces = shells(shape.as_original().simplify(tolerance))
    largest = max((piece.volume() for piece in pieces), default=0)
    kept = [piece for piece in pieces if not -1e-5 <= piece.volume() / largest <= 1e-9]
    return meshed(_joined([facets(piece) for piece in kept])) if kept else Manifold()


def _joined(shells: list[Facets]) -> Facets:
    starts = np.cumsum([0, *(len(shell.vertices) for shell in shells)])
    triangles = [shell.triangles + start for shell, start in zip(shells, starts, strict=False)]
    return Facets(np.vstack([shell.vertices for shell in shells]), np.vstack(triangles))

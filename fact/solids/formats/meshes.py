"""A part as triangles: STL, 3MF, OBJ, PLY and GLB."""

import io
from typing import Any

import numpy as np
import trimesh
from manifold3d import Manifold

from fact.errors import BuildError
from fact.model.shapes import Y_UP_AXES
from fact.solids.formats.names import labels
from fact.solids.formats.three_mf import three_mf_bytes
from fact.solids.meshing import cleaned, facets
from spacelib import Frame
from spacelib.vectors import Array, norm

_FAR = 20
"""In sizes of a part: from here on, its distance from the origin would cost it digits."""

_MAX_ROUNDING = 1e-5
"""How far writing may move a vertex, as a fraction of the size of the part."""


def to_mesh(shape: Manifold, frame_mm: Frame, tolerance: float) -> trimesh.Trimesh:
    """The triangles of a shape in millimetres, without details smaller than the `tolerance`.

    The shape and `tolerance` are in the coordinates of `frame_mm`. Readers join triangles by
    their coordinates, so corners that coincide are moved slightly apart.
    """
    surface = facets(cleaned(shape, tolerance))
    mesh = trimesh.Trimesh(surface.vertices, surface.triangles, process=False)
    corners = surface.vertices.copy()
    for index in np.unique(mesh.kdtree.query_pairs(tolerance / 4, output_type="ndarray")):
        away = corners[mesh.vertex_neighbors[index]].mean(axis=0) - corners[index]
        corners[index] += tolerance * away / max(float(norm(away)), tolerance)
    placed = frame_mm.origin + frame_mm.size * corners
    return trimesh.Trimesh(placed, surface.triangles, process=False)


def mesh_bytes(suffix: str, meshes: dict[str, trimesh.Trimesh]) -> bytes:
    """A file of named meshes in mm, in the format of `suffix`. STL and PLY hold one, unnamed."""
    if suffix in (".stl", ".ply"):
        (mesh,) = meshes.values()
        return _checked_bytes(suffix[1:], mesh)
    offset = _far_offset(list(meshes.values()))
    if suffix == ".3mf":
        return three_mf_bytes(meshes, offset)
    root_name = labels([*meshes, "world"], plain=False)[-1]  # one that no mesh has
    scene = trimesh.Scene(base_frame=root_name)
    for name, mesh in meshes.items():
        transform = np.eye(4)
        if suffix == ".glb":  # glTF is in metres, with y up
            transform[:3, 3] = offset @ Y_UP_AXES / 1000
            corners = (mesh.vertices - offset) @ Y_UP_AXES / 1000
            mesh = trimesh.Trimesh(corners, mesh.faces, process=False)
        scene.add_geometry(mesh, node_name=name, geom_name=name, transform=transform)
    options: dict[str, Any] = {"digits": 12, "header": "Units: mm"} if suffix == ".obj" else {}
    return _as_bytes(scene.export(file_type=suffix[1:], **options))  # type: ignore[no-untyped-call]


def _far_offset(meshes: list[trimesh.Trimesh]) -> Array:
    """The centre of a part that is far from the origin, or else the origin.

    Readers of GLB and 3MF keep 32 bits of a coordinate. Such a part needs them all for its shape,
    so its position goes into a transform.
    """
    corners = np.vstack([mesh.bounds for mesh in meshes])
    center: Array = (corners.min(axis=0) + corners.max(axis=0)) / 2
    return center if norm(center) > _FAR * np.ptp(corners, axis=0).max() else np.zeros(3)


def _checked_bytes(kind: str, mesh: trimesh.Trimesh) -> bytes:
    """One mesh as "stl" or "ply". The file is read back, to check that rounding has not harmed it.

    It is binary. If 32 bits are too coarse, STL is written as text instead.
    """
    variants = ["stl", "stl_ascii"] if kind == "stl" else [kind]
    for variant in variants:
        data = _as_bytes(mesh.export(file_type=variant))
        read = trimesh.load_mesh(io.BytesIO(data), file_type=kind)
        rounding = np.abs(read.triangles - mesh.triangles).max()
        is_intact = read.is_watertight and len(read.vertices) == len(mesh.vertices)
        if is_intact and rounding <= _MAX_ROUNDING * mesh.extents.max():
            return data
    raise BuildError(
        f"the numbers of {kind.upper()} are too coarse for this part, which is very small or far "
        "from the origin. Write 3MF or STEP."
    )


def _as_bytes(written: Any) -> bytes:
    return written if isinstance(written, bytes) else str(written).encode()

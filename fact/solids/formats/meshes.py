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


def to_mesh(shape: Manifold, frame_mm: Frame, fine: float) -> trimesh.Trimesh:
    """The triangles of a shape in millimetres, without the details that are smaller than `fine`.

    The shape and `fine` are in the coordinates of `frame_mm`. Readers join triangles by their
    coordinates, so corners that coincide are moved slightly apart.
    """
    surface = facets(cleaned(shape, fine))
    mesh = trimesh.Trimesh(surface.vertices, surface.triangles, process=False)
    corners = surface.vertices.copy()
    for index in np.unique(mesh.kdtree.query_pairs(fine / 4, output_type="ndarray")):
        away = corners[mesh.vertex_neighbors[index]].mean(axis=0) - corners[index]
        corners[index] += fine * away / max(float(norm(away)), fine)
    placed = frame_mm.origin + frame_mm.size * corners
    return trimesh.Trimesh(placed, surface.triangles, process=False)


def mesh_bytes(suffix: str, meshes: dict[str, trimesh.Trimesh]) -> bytes:
    """One file of named meshes. STL and PLY hold one, with no name."""
    if suffix in (".stl", ".ply"):
        (mesh,) = meshes.values()
        return _single(suffix[1:], mesh)
    offset = _far_offset(list(meshes.values()))
    if suffix == ".3mf":
        return three_mf_bytes(meshes, offset)
    scene = trimesh.Scene(base_frame=labels([*meshes, "world"], plain=False)[-1])
    for name, mesh in meshes.items():
        place = np.eye(4)
        if suffix == ".glb":  # glTF is in metres, with y up
            place[:3, 3] = offset @ Y_UP_AXES / 1000
            corners = (mesh.vertices - offset) @ Y_UP_AXES / 1000
            mesh = trimesh.Trimesh(corners, mesh.faces, process=False)
        scene.add_geometry(mesh, node_name=name, geom_name=name, transform=place)
    options: dict[str, Any] = {"digits": 12, "header": "Units: mm"} if suffix == ".obj" else {}
    return _as_bytes(scene.export(file_type=suffix[1:], **options))  # type: ignore[no-untyped-call]


def _far_offset(meshes: list[trimesh.Trimesh]) -> Array:
    """The centre of a part that is far from the origin, or else the origin.

    Readers of GLB and 3MF keep 32 bits of a coordinate. Such a part needs them all for its shape,
    so its place goes into a transform.
    """
    corners = np.vstack([mesh.bounds for mesh in meshes])
    center: Array = (corners.min(axis=0) + corners.max(axis=0)) / 2
    return center if norm(center) > _FAR * np.ptp(corners, axis=0).max() else np.zeros(3)


def _single(kind: str, mesh: trimesh.Trimesh) -> bytes:
    """Binary, or for STL text where 32 bits are too coarse. It is read back as a check."""
    for variant in ("stl", "stl_ascii") if kind == "stl" else (kind,):
        data = _as_bytes(mesh.export(file_type=variant))
        back = trimesh.load_mesh(io.BytesIO(data), file_type=kind)
        coarse = np.abs(back.triangles - mesh.triangles).max() > 1e-5 * mesh.extents.max()
        if back.is_watertight and len(back.vertices) == len(mesh.vertices) and not coarse:
            return data
    raise BuildError(
        f"the numbers of {kind.upper()} are too coarse for this part, which is very small or far "
        "from the origin. Write 3MF or STEP."
    )


def _as_bytes(written: Any) -> bytes:
    return written if isinstance(written, bytes) else str(written).encode()

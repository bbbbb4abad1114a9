"""Reading the mesh file that gives a body its shape."""

import io
import logging
import warnings
from pathlib import Path

import numpy as np
import trimesh
from manifold3d import Manifold
from numpy.typing import NDArray

from fact.cad.meshing import facets, meshed, shells
from fact.cad.solids import Facets
from fact.errors import DesignError, quoted
from fact.model.shapes import Mesh
from fact.model.units import MILLIMETRES
from fact.model.values import LARGEST
from spacelib.vectors import Array

MAX_BYTES = 64_000_000
MAX_TRIANGLES = 200_000

_STATED_UNITS = {"meter": 1000.0, "centimeter": 10.0, "micron": 0.001, "inch": 25.4, "foot": 304.8}

logging.getLogger("trimesh").addHandler(logging.NullHandler())


def read_mesh(mesh: Mesh, units: str) -> Facets:
    """A closed surface that faces outwards, in the design's units."""
    try:
        surface, stated = _surface(Path(mesh.path))
    except DesignError as error:
        raise DesignError(f"the mesh {quoted(mesh.file)} {error.cause}") from None
    millimetres = MILLIMETRES[mesh.units] if mesh.units else stated or MILLIMETRES[units]
    return _united(surface, millimetres / MILLIMETRES[units])


def _united(surface: trimesh.Trimesh, scale: float) -> Facets:
    """Shells may overlap, and face either way. One facing inwards within another is a cavity."""
    middle, size = surface.bounds.mean(axis=0), float(surface.extents.max())
    found = shells(meshed(Facets((surface.vertices - middle) / size, np.array(surface.faces))))
    found.sort(key=lambda shell: -abs(shell.volume()))
    whole, outwards = Manifold(), np.sign(found[0].volume())
    for shell in found:
        own = facets(shell)
        solid = (
            shell if shell.volume() > 0 else meshed(Facets(own.vertices, own.triangles[:, ::-1]))
        )
        inside = (solid - whole).volume() < 1e-9 * solid.volume()
        whole = whole - solid if inside and outwards * shell.volume() < 0 else whole + solid
    result = facets(whole)
    return Facets((middle + size * result.vertices) * scale, result.triangles)


def _surface(path: Path) -> tuple[trimesh.Trimesh, float | None]:
    """With the millimetres in its unit, if the format states them."""
    kind = path.suffix.lower()[1:]
    try:
        if not path.is_file():
            raise DesignError(f"is not a file in {quoted(str(path.parent))}.")
        if path.stat().st_size > MAX_BYTES:
            raise DesignError(f"is larger than {MAX_BYTES // 10**6} MB. Simplify it.")
        data = path.read_bytes()
    except OSError as error:
        raise DesignError(f"cannot be read: {error.strerror}.") from None
    try:
        # From memory, so that no other file that it names is opened.
        with warnings.catch_warnings(action="ignore"):
            scene = trimesh.load_scene(io.BytesIO(data), file_type=kind, process=False)
            whole = scene.to_mesh()
    except Exception:  # the readers raise whatever the bytes happen to cause
        raise DesignError(f"is not a valid {kind.upper()} file.") from None
    stated = {"glb": 1000.0, "3mf": _STATED_UNITS.get(str(scene.units), 1.0)}.get(kind)
    return _closed(whole, kind), stated


def _closed(whole: trimesh.Trimesh, kind: str) -> trimesh.Trimesh:
    if not len(whole.faces):
        raise DesignError(f"has no triangles. Is it a whole {kind.upper()} file?")
    if len(whole.faces) > MAX_TRIANGLES:
        raise DesignError(f"has {len(whole.faces):,} triangles; the limit is {MAX_TRIANGLES:,}.")
    corners = np.array(whole.vertices)
    if not 0 <= whole.faces.min() <= whole.faces.max() < len(corners):
        raise DesignError("has a triangle on a corner that it does not list.")
    if not (np.abs(corners) <= LARGEST).all():
        raise DesignError("has a coordinate that is not a finite number.")
    points, places = np.unique(corners + 0.0, axis=0, return_inverse=True)
    faces = places.ravel()[whole.faces]
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    surface = trimesh.Trimesh(points, _without_shared(faces, points), process=False)
    if not surface.is_watertight:
        surface.merge_vertices(digits_vertex=6 - int(np.log10(np.ptp(points) or 1)))
    if not len(surface.faces):
        raise DesignError("encloses no volume.")
    if not surface.is_watertight:
        edges, counts = np.unique(surface.edges_sorted, axis=0, return_counts=True)
        place = ", ".join(f"{x:.4g}" for x in surface.vertices[edges[counts != 2][0, 0]])
        if (counts % 2).any():
            raise DesignError(f"is not a closed solid: see its edge at ({place}). Repair it first.")
        raise DesignError(f"has solids that share an edge at ({place}). Unite them first.")
    if not surface.is_winding_consistent:
        surface.fix_normals(multibody=True)
    surface.remove_unreferenced_vertices()
    if not (surface.is_winding_consistent and np.linalg.matrix_rank(points - points[0]) == 3):
        raise DesignError("encloses no volume.")
    return surface


def _without_shared(faces: NDArray[np.intp], points: Array) -> NDArray[np.intp]:
    """Without the faces at which solids are stacked: those on edges that have too many."""
    surface = trimesh.Trimesh(points, faces, process=False)
    crowded = np.bincount(surface.edges_unique_inverse)[surface.faces_unique_edges] > 2
    if not crowded.any():
        return faces
    # They are the triangles that lie back to back with another on those same corners.
    rim = np.zeros(len(points), dtype=bool)
    rim[surface.edges_unique[surface.faces_unique_edges[crowded]]] = True
    inner = np.flatnonzero(rim[faces].all(axis=1))
    normals = surface.face_normals[inner]
    planes = np.column_stack(
        [normals, (normals * points[faces[inner, 0]]).sum(axis=1) / np.ptp(points)]
    )
    keys = {tuple(plane) for plane in planes.round(5)}
    shared = [tuple(-plane) in keys for plane in planes.round(5)]
    return np.delete(faces, inner[shared], axis=0)

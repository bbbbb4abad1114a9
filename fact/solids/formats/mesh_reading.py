"""Reading the mesh file that gives a body its shape."""

import io
import logging
import struct
import warnings
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import trimesh

from fact.errors import DesignError, DesignWarning, quoted
from fact.files.encoding import marked_encoding
from fact.model.shapes import Y_UP_AXES, Mesh, file_version, orientation_warning
from fact.model.units import MILLIMETRES
from fact.solids.formats.mesh_edges import Indices
from fact.solids.formats.mesh_limits import (
    MAX_BYTES,
    MAX_TRIANGLES,
    binary_stl_bytes,
    binary_stl_triangles,
    is_text_stl,
    require_few,
    within_limits,
)
from fact.solids.formats.mesh_repair import overlap_fraction, repaired
from fact.solids.primitives import Facets
from fact.values import LARGEST
from spacelib.vectors import Array
from spacelib.words import listed

_STATED_UNITS = {"meter": 1000.0, "centimeter": 10.0, "micron": 0.001, "inch": 25.4, "foot": 304.8}
"""The millimetres in each unit that a 3MF file may state, besides the millimetre itself."""

_NOTABLE_OVERLAP = 1e-3
"""A fraction of the volume. Less is what rounding leaves where faces lie on each other."""

_STL_COUNT = slice(80, 84)
"""Where a binary STL file states how many triangles it has."""

logging.getLogger("trimesh").addHandler(logging.NullHandler())


class _FileSolid(NamedTuple):
    """The solid in a file, in the file's own axes and unit."""

    surface: Facets
    unit_mm: float | None
    """The length of that unit in mm, if the format states it."""
    repairs: list[str]
    overlap: float
    """The fraction of its volume in which its surface passes through itself."""


def read_mesh(mesh: Mesh, units: str) -> Facets:
    """A closed surface that faces outwards, in the design's axes and units.

    What was repaired or assumed is given as a `DesignWarning`.
    """
    solid = _solid_of(mesh)
    for note in mesh_notes(mesh):
        warnings.warn(note, DesignWarning, stacklevel=2)
    if mesh.units:
        unit_mm = MILLIMETRES[mesh.units]
    elif solid.unit_mm is not None:
        unit_mm = solid.unit_mm
    else:
        unit_mm = MILLIMETRES[units]
    corners = solid.surface.vertices * (unit_mm / MILLIMETRES[units])
    if mesh.up == "y":
        corners = corners @ Y_UP_AXES.T
    return Facets(corners, solid.surface.triangles)


def mesh_notes(mesh: Mesh) -> list[str]:
    """Sentences on what was repaired in a mesh, and on what was assumed of it."""
    solid = _solid_of(mesh)
    notes = []
    if solid.repairs:
        notes.append(f"Repaired the mesh {quoted(mesh.file)}: {listed(solid.repairs)}.")
    if solid.overlap > _NOTABLE_OVERLAP:
        notes.append(
            f"The mesh {quoted(mesh.file)} passes through itself, so its mass is wrong by about "
            f"{100 * solid.overlap:.2g}%, and a part made from it may not be valid. Repair it."
        )
    if warning := orientation_warning(mesh):
        notes.append(warning)
    return notes


def _solid_of(mesh: Mesh) -> _FileSolid:
    try:
        return _read(Path(mesh.path), file_version(mesh))
    except DesignError as error:
        raise DesignError(f"the mesh {quoted(mesh.file)} {error.cause}") from None


@lru_cache(maxsize=8)
def _read(path: Path, _version: object) -> _FileSolid:
    """The solid in a file. A search builds one design many times, so each version is read once."""
    kind = path.suffix.lower()[1:]
    repairs: list[str] = []
    data = _bytes_of(path)
    is_text_ply = kind == "ply" and (marked_encoding(data) or b"format ascii" in data[:100])
    if kind in ("stl", "obj") or is_text_ply:
        data = _as_plain_text(data)
    if kind == "stl":
        data = _mended_stl(data, repairs)
    points, triangles, unit_mm = _parsed(kind, data)
    surface, more_repairs = repaired(points, triangles)
    return _FileSolid(surface, unit_mm, repairs + more_repairs, overlap_fraction(surface))


def _parsed(kind: str, data: bytes) -> tuple[Array, Indices, float | None]:
    """The points (n, 3) and the triangles (m, 3) of a file, and its unit in mm if it states one."""
    try:
        checked = io.BytesIO(within_limits(kind, data))
        # From memory, so that no other file that it names is opened.
        with warnings.catch_warnings(action="ignore"):
            scene = trimesh.load_scene(checked, file_type=kind, process=False, skip_materials=True)
            whole = scene.to_mesh()
    except DesignError:
        raise
    except MemoryError:
        raise DesignError("cannot be read: there is not enough memory.") from None
    except Exception:  # the readers raise whatever the bytes happen to cause
        raise DesignError(f"is not a valid {kind.upper()} file.") from None
    points, triangles = np.array(whole.vertices), np.array(whole.faces, dtype=np.intp)
    if not len(triangles):
        raise DesignError(f"has no triangles. Is it a whole {kind.upper()} file?")
    require_few(len(triangles), "triangles", MAX_TRIANGLES)
    if not 0 <= triangles.min() <= triangles.max() < len(points):
        raise DesignError("has a triangle on a corner that it does not list.")
    if not (np.abs(points) <= LARGEST).all():
        raise DesignError("has a coordinate that is not a finite number.")
    unit_mm = None
    if kind == "glb":
        unit_mm = _STATED_UNITS["meter"]
    elif kind == "3mf":
        unit_mm = _STATED_UNITS.get(str(scene.units), 1.0)
    return points, triangles, unit_mm


def _bytes_of(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise DesignError(f"is not a file in {quoted(str(path.parent))}.")
        if path.stat().st_size > MAX_BYTES:
            raise DesignError(f"is larger than the limit of {MAX_BYTES // 10**6} MB. Simplify it.")
        return path.read_bytes()
    except OSError as error:
        raise DesignError(f"cannot be read: {error.strerror}.") from None


def _as_plain_text(data: bytes) -> bytes:
    """A text file as ASCII with plain line ends, however it was saved. Others stay as they are.

    Only names and comments have other characters, and neither is used.
    """
    if encoding := marked_encoding(data):
        data = data.decode(encoding, "replace").encode("ascii", "replace")
    elif not is_text_stl(data):
        return data
    ascii_only = bytes(range(128)) + b"?" * 128
    plain = data.translate(ascii_only)
    return plain.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _mended_stl(data: bytes, repairs: list[str]) -> bytes:
    """An STL file with a right count and end, as slicers read it. Changes go into `repairs`."""
    if is_text_stl(data):
        if data.rstrip()[-len(b"endfacet") :].lower() == b"endfacet":
            repairs.append("added its missing last line")
            return data + b"\nendsolid\n"
        return data
    present = binary_stl_triangles(data)
    if not present:
        return data
    (stated,) = struct.unpack("<I", data[_STL_COUNT])
    spare_bytes = len(data) - binary_stl_bytes(present)
    if stated == present and not spare_bytes:
        return data
    if 0 < stated <= present and spare_bytes:
        repairs.append("ignored the bytes after its last triangle")
        return data[: binary_stl_bytes(stated)]
    if spare_bytes:
        raise DesignError(
            f"is not a valid STL file: it states {stated:,} triangles, and ends after {present:,}."
        )
    repairs.append(f"read its {present:,} triangles, though it states {stated:,}")
    return data[: _STL_COUNT.start] + struct.pack("<I", present) + data[_STL_COUNT.stop :]

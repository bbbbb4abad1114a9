"""The shapes that a design can give its bodies."""

from __future__ import annotations

import math
import os
from dataclasses import KW_ONLY, dataclass, field, replace
from pathlib import Path
from typing import Any, Self

import numpy as np

from fact import values
from fact.errors import DesignError, quoted, shown
from fact.model.units import unit_name
from fact.values import Given, Record, Vector, entry
from spacelib.vectors import ORIGIN
from spacelib.words import listed, triple

MESH_SUFFIXES = (".stl", ".obj", ".ply", ".3mf", ".glb")

Y_UP_AXES = np.array([(1.0, 0.0, 0.0), (0.0, 0.0, -1.0), (0.0, 1.0, 0.0)])
"""The design's x, y and z, as rows, in the axes of a file that has y up and z to the front."""

_COINCIDENT = 1e-11
"""As a fraction of their distance from the origin: points this close differ by rounding alone."""


@dataclass(frozen=True, kw_only=True)
class Box(Record):
    """A box with its edges along x, y and z: the shape of a body, or a volume to keep empty.

    Parameters
    ----------
    center : array_like, shape (3,), optional
        In the design's units. By default the origin.
    size : array_like, shape (3,)
        The whole lengths of its edges, in the design's units.

    Raises
    ------
    DesignError
        If a value is not valid. The message names its key.

    Examples
    --------
    >>> from fact import Body, Box
    >>> Body("stage", Box(center=(0, 0, 5), size=(40, 40, 10))).box.size
    (40.0, 40.0, 10.0)
    """

    KIND = "box"

    center: Given[Vector] = entry(values.point, default=ORIGIN)
    size: Given[Vector] = entry(values.extents)


@dataclass(frozen=True)
class Cylinder(Record):
    """A round bar or disk: the shape of a body, or a volume to keep empty.

    Parameters
    ----------
    start, end : array_like, shape (3,)
        The centres of its two flat faces, in the design's units.
    diameter : float
        In the design's units.

    Raises
    ------
    DesignError
        If a value is not valid. The message names its key.

    Examples
    --------
    >>> from fact import Body, Cylinder
    >>> disk = Cylinder((0, 0, 0), (0, 0, 5), diameter=50)
    >>> Body("stage", cylinder=disk).shapes == (disk,)
    True
    """

    KIND = "cylinder"

    start: Given[Vector] = entry(values.point, "from")
    end: Given[Vector] = entry(values.point, "to")
    _: KW_ONLY
    diameter: float = entry(values.length)

    def __post_init__(self) -> None:
        super().__post_init__()
        shortest = max(values.SMALLEST, _COINCIDENT * math.hypot(*self.end))
        if math.dist(self.start, self.end) <= shortest:
            raise DesignError(
                f"the cylinder has no length: 'from' and 'to' are both {triple(self.end, 15)}."
            )


def _mesh_file(value: Any) -> str:
    file = values.name(os.fspath(value) if isinstance(value, os.PathLike) else value)
    if not file.lower().endswith(MESH_SUFFIXES) or "\0" in file:
        suffixes = listed(list(MESH_SUFFIXES), "or")
        raise DesignError(f"must name a file that ends in {suffixes}, not {shown(file)}.")
    return file


@dataclass(frozen=True)
class Mesh(Record):
    """The shape of a body as a closed surface in a file, which is read when the body is built.

    Parameters
    ----------
    file : str or path
        It ends in .stl, .obj, .ply, .3mf or .glb.
    units : str, optional
        Of the numbers in the file. By default those that its format states, or else the design's.
    at : array_like, shape (3,), optional
        Where the origin of the file goes, in the design's units. By default the origin.
    up : {"y", "z"}, optional
        The axis of the file that becomes the design's z. By default z, though glTF specifies y.
    folder : str, optional
        Where a relative `file` starts. By default the working folder; `load` gives it that of the
        design file.

    Attributes
    ----------
    path : str
        The absolute path of the file.

    Raises
    ------
    DesignError
        If a value is not valid. The message names its key.

    Examples
    --------
    >>> from fact import Body, Mesh
    >>> stage = Body("stage", mesh=Mesh("holder.stl", units="inches", at=(0, 0, 40)))
    >>> stage.mesh.units
    'in'
    """

    KIND = "mesh"

    file: str = entry(_mesh_file, compare=False)
    _: KW_ONLY
    units: str | None = entry(unit_name, default=None)
    at: Given[Vector] = entry(values.point, default=ORIGIN)
    up: str | None = entry(values.one_of("y", "z"), default=None)
    folder: str = field(default="", compare=False, repr=False)
    path: str = field(init=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        # Windows reads forward slashes too, so either kind names the same file everywhere.
        whole = os.path.join(self.folder, self.file.replace("\\", "/"))  # noqa: PTH118
        object.__setattr__(self, "path", os.path.abspath(whole))  # noqa: PTH100

    def seen_from(self, folder: str) -> Self:
        """The same file, named as a design that is kept in `folder` must name it."""
        moved = replace(self, folder=folder)
        if moved.path == self.path:
            return moved
        try:
            return replace(moved, file=os.path.relpath(self.path, folder).replace(os.sep, "/"))
        except ValueError:  # on another drive
            return replace(moved, file=self.path)


def states_units(mesh: Mesh) -> bool:
    """Whether the format of a mesh file says in what unit its numbers are."""
    return mesh.file.lower().endswith((".3mf", ".glb"))


def orientation_warning(mesh: Mesh) -> str | None:
    """The warning for a GLB mesh that does not say which way is up. None for any other mesh."""
    if mesh.up is not None or not mesh.file.lower().endswith(".glb"):
        return None
    return (
        f"The mesh {quoted(mesh.file)} has no 'up', so it is read with its z up, though glTF has y "
        'up. Give it up = "y" to stand it upright, or up = "z" to keep it as it is.'
    )


def file_version(mesh: Mesh) -> tuple[int, ...] | None:
    """Something cheap that changes whenever the file of a mesh does. None if there is no file."""
    try:
        status = Path(mesh.path).stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns

"""A part that is cut from a sheet."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from manifold3d import CrossSection, OpType

from fact import values
from fact.errors import DesignError
from fact.files.atomic import write_atomically
from fact.model.shapes import MESH_SUFFIXES
from fact.output.export import ExportReport, require_writer
from fact.output.writers import OUTLINE_SUFFIXES, STEP_SUFFIXES
from fact.planar.arrays import as_points
from fact.solids.formats.names import labels
from fact.solids.meshing import facets
from fact.solids.primitives import Profile
from spacelib.vectors import Array
from spacelib.words import listed

_OUTLINE_TOLERANCE = 1e-5
"""A corner that changes the outline by less than this fraction of its extent is removed."""

_CIRCLE_SIDES = 48
"""A circle is drawn as a polygon with this many sides."""


@dataclass(frozen=True, eq=False)
class Cutout:
    """The outline of a planar mechanism, to be cut from one sheet.

    It is the `cutout` of a result of `fact.blocks`, `fact.replacement` or `fact.topology`.

    Attributes
    ----------
    depth : float
        The thickness of the sheet, in mm.

    Examples
    --------
    >>> from fact.blocks import Dyad
    >>> dyad = Dyad.bent(60, 40, 90, thickness=1, depth=5, material="pom")
    >>> cutout = dyad.framework.cutout
    >>> cutout.pieces, round(cutout.area), cutout.depth
    (1, 133, 5.0)
    """

    _shape: CrossSection
    depth: float

    def __post_init__(self) -> None:
        bounds = np.reshape(self._shape.bounds(), (2, 2))
        tolerance = _OUTLINE_TOLERANCE * float(np.ptp(bounds, axis=0).max())
        object.__setattr__(self, "_shape", self._shape.simplify(tolerance))

    @property
    def loops(self) -> list[Array]:
        """The outline as polygons (n, 2), in mm: outer ones anticlockwise, holes clockwise."""
        return list(self._shape.to_polygons())

    @property
    def pieces(self) -> int:
        """The number of separate pieces."""
        return len(self._shape.decompose())

    @property
    def area(self) -> float:
        """The area of the material, in mm²."""
        return float(self._shape.area())

    def export(self, path: str | os.PathLike[str]) -> ExportReport:
        """Write the part as an outline, a mesh or a STEP solid.

        Parameters
        ----------
        path : str or path
            The file. Its suffix chooses the format: DXF, SVG, STL, 3MF, OBJ, PLY, GLB or STEP.

        Returns
        -------
        ExportReport
            The file that was written, and the size and volume of the part.

        Raises
        ------
        DesignError
            If the suffix is none of these.
        """
        file = Path(path)
        suffixes = [*OUTLINE_SUFFIXES, *MESH_SUFFIXES, *STEP_SUFFIXES]
        if file.suffix.lower() not in suffixes:
            cause = f"the name of a cutout ends in {listed(suffixes, 'or')}."
            raise DesignError(cause, file=os.fspath(path))
        require_writer(path)
        (title,) = labels([file.stem], plain=True)
        write_atomically(file, self._file_contents(file.suffix.lower(), title))
        size = values.point([*np.ptp(np.vstack(self.loops), axis=0), self.depth])
        notes = (f"Cut it from stock {self.depth:g} mm thick.",)
        return ExportReport((file,), self.pieces, size, self.area * self.depth, notes)

    def _file_contents(self, suffix: str, title: str) -> bytes:
        # Each writer is slow to load, so only the one that is needed is imported.
        if suffix in OUTLINE_SUFFIXES:
            from fact.output.outlines import dxf_bytes, svg_bytes

            loops = [Profile(loop, np.zeros(len(loop))) for loop in self.loops]
            return dxf_bytes(loops) if suffix == ".dxf" else svg_bytes(loops, title)
        if suffix in STEP_SUFFIXES:
            from fact.solids.formats.step import extruded_step_bytes

            return extruded_step_bytes(self._shape, self.depth, title)

        from trimesh import Trimesh

        from fact.solids.formats.meshes import mesh_bytes

        surface = facets(self._shape.extrude(self.depth))
        mesh = Trimesh(surface.vertices, surface.triangles, process=False)
        return mesh_bytes(suffix, {title: mesh})


def union(shapes: Iterable[CrossSection]) -> CrossSection:
    return CrossSection.batch_boolean(list(shapes), OpType.Add)


def hull(points: Any) -> CrossSection:
    """The convex hull of points, which are complex numbers in an array of any shape."""
    return CrossSection.hull_points(as_points(np.ravel(points)))


def bar(start: complex, end: complex, width: float) -> CrossSection:
    """A strip from `start` to `end`, with square ends."""
    side = 0.5j * width * (end - start) / abs(end - start)
    return hull([start - side, start + side, end - side, end + side])


def disc(center: complex, diameter: float) -> CrossSection:
    return hull(_circle(center, diameter))


def rod(start: complex, end: complex, width: float) -> CrossSection:
    """A strip from `start` to `end`, with round ends that are centred on them."""
    return hull([_circle(start, width), _circle(end, width)])


def _circle(center: complex, diameter: float) -> Any:
    return center + diameter / 2 * np.exp(2j * np.pi * np.arange(_CIRCLE_SIDES) / _CIRCLE_SIDES)

"""A part that is cut from a sheet."""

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
from fact.output.export import OUTLINE_SUFFIXES, STEP_SUFFIXES, ExportReport, require_writer
from fact.planar.arrays import as_points
from fact.solids.formats.names import labels
from fact.solids.meshing import facets
from fact.solids.primitives import Profile
from spacelib.vectors import Array
from spacelib.words import listed


@dataclass(frozen=True, eq=False)
class Cutout:
    """In millimetres."""

    _shape: CrossSection
    depth: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "_shape", self._shape.simplify(1e-5 * self._span))

    @property
    def loops(self) -> list[Array]:
        """Polygons (n, 2). Outer ones run anticlockwise, and holes clockwise."""
        return list(self._shape.to_polygons())

    @property
    def pieces(self) -> int:
        return len(self._shape.decompose())

    @property
    def area(self) -> float:
        return float(self._shape.area())

    @property
    def _span(self) -> float:
        return float(np.ptp(np.reshape(self._shape.bounds(), (2, 2)), axis=0).max())

    def export(self, path: str | os.PathLike[str]) -> ExportReport:
        """Write it as an outline, a mesh or a STEP solid, as the suffix of `path` says."""
        file, suffixes = Path(path), [*OUTLINE_SUFFIXES, *MESH_SUFFIXES, *STEP_SUFFIXES]
        suffix, (title,) = file.suffix.lower(), labels([file.stem], plain=True)
        if suffix not in suffixes:
            cause = f"the name of a cutout ends in {listed(suffixes, 'or')}."
            raise DesignError(cause, file=os.fspath(path))
        require_writer(path)
        if suffix in OUTLINE_SUFFIXES:
            from fact.output.outlines import dxf_bytes, svg_bytes

            loops = [Profile(loop, np.zeros(len(loop))) for loop in self.loops]
            data = dxf_bytes(loops) if suffix == ".dxf" else svg_bytes(loops, title)
        elif suffix in STEP_SUFFIXES:
            from fact.solids.formats.step import extruded_step_bytes

            data = extruded_step_bytes(self._shape, self.depth, title)
        else:
            from trimesh import Trimesh

            from fact.solids.formats.meshes import mesh_bytes

            surface = facets(self._shape.extrude(self.depth))
            mesh = Trimesh(surface.vertices, surface.triangles, process=False)
            data = mesh_bytes(suffix, {title: mesh})
        write_atomically(file, data)
        size = values.point([*np.ptp(np.vstack(self.loops), axis=0), self.depth])
        notes = (f"Cut it from stock {self.depth:g} mm thick.",)
        return ExportReport((file,), self.pieces, size, self.area * self.depth, notes)


def union(shapes: Iterable[CrossSection]) -> CrossSection:
    return CrossSection.batch_boolean(list(shapes), OpType.Add)


def hull(places: Any) -> CrossSection:
    return CrossSection.hull_points(as_points(np.ravel(places)))


def bar(start: complex, end: complex, width: float) -> CrossSection:
    """With square ends."""
    side = 0.5j * width * (end - start) / abs(end - start)
    return hull([start - side, start + side, end - side, end + side])


def disc(center: complex, diameter: float) -> CrossSection:
    return hull(_ring(center, diameter))


def rod(start: complex, end: complex, width: float) -> CrossSection:
    """With round ends."""
    return hull([_ring(start, width), _ring(end, width)])


def _ring(center: complex, diameter: float) -> Any:
    return center + diameter / 2 * np.exp(2j * np.pi * np.arange(48) / 48)

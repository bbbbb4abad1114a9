"""`export`: write a design as a part."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from fact import values
from fact.errors import BuildError, DesignError
from fact.files.atomic import write_all_atomically
from fact.files.inputs import input_files, protecting
from fact.model.design import Design
from fact.model.material_table import material_notes
from fact.model.sections import default_section_notes
from fact.model.shapes import MESH_SUFFIXES
from fact.parts.interference import inspect
from fact.parts.notes import build_notes, mesh_doubts
from fact.parts.part import Part, build, require_solids
from fact.solids.formats.names import labels
from fact.solids.meshing import bounds, lumps
from spacelib.markup import Displayed
from spacelib.words import counted, listed

STEP_SUFFIXES = (".step", ".stp")
OUTLINE_SUFFIXES = (".dxf", ".svg")
DECK_SUFFIX = ".inp"
SUFFIXES = (*MESH_SUFFIXES, *STEP_SUFFIXES, *OUTLINE_SUFFIXES, DECK_SUFFIX)

_MOST_TOLD = 8


@dataclass(frozen=True)
class ExportReport(Displayed):
    paths: tuple[Path, ...]
    """One file, or for separate parts in STL or PLY one for each."""
    solids: int
    size_mm: tuple[float, float, float]
    """Along x, y and z."""
    volume_mm3: float
    notes: tuple[str, ...]
    """What was chosen for the design, and what deserves a look before the part is made."""

    @property
    def path(self) -> Path:
        return self.paths[0]

    @property
    def warnings(self) -> list[str]:
        """Those of the notes that are warnings."""
        return [n.removeprefix("Warning: ") for n in self.notes if n.startswith("Warning: ")]

    def __str__(self) -> str:
        size = " x ".join(f"{length:.4g}" for length in self.size_mm)
        more = f" and {len(self.paths) - 1} more" if len(self.paths) > 1 else ""
        solids = counted(self.solids, "solid") if self.solids > 1 else "one solid"
        return f"Wrote {self.path}{more}: {solids}, {size} mm."


def export(
    design: Design,
    path: str | os.PathLike[str],
    *,
    separate: bool = False,
    fillet: float | None = None,
    min_feature: float | None = None,
    force: bool = False,
) -> ExportReport:
    """Write the bodies and flexures as one solid, or as `separate` named ones.

    The suffix gives the format. `fillet` is for the flexures that have none of their own, and
    `min_feature` warns of anything finer; both are in the design's units. A part that could not
    flex raises `BuildError`, unless it is `force`d.
    """
    suffix = _suffix(path, separate)
    require_solids(design)
    if fillet is not None:
        design = _filleted(design, values.option("fillet", values.radius, fillet))
    part = build(design, sheet=suffix in OUTLINE_SUFFIXES)
    found = inspect(part, min_feature)
    if not (found.ok or force or suffix == DECK_SUFFIX):
        blocking = [f"\n  {clash}" for clash in found.clashes if clash.blocking]
        if len(blocking) > _MOST_TOLD:
            blocking[_MOST_TOLD:] = [f"\n  There are {len(blocking) - _MOST_TOLD} more."]
        blocking += [f"\n  {doubt}" for doubt in mesh_doubts(part)]
        raise BuildError(
            f"the part could not flex, so it is written only if forced.{''.join(blocking)}"
        )

    notes = [*default_section_notes(design), *([] if suffix == DECK_SUFFIX else build_notes(part))]
    files = dict(_files(part, Path(path), separate, notes))
    with protecting(input_files(design)):
        write_all_atomically(files)
    notes += [f"Warning: {warning}" for warning in (*found.clashes, *found.warnings)]
    size = np.ptp(bounds(part.whole), axis=0) * part.millimetres
    solids = len(part.bodies) + len(part.site.forms) if separate else len(lumps(part.whole))
    volume = part.whole.volume() * part.millimetres**3
    return ExportReport(tuple(files), solids, values.point(size), volume, tuple(notes))


def _suffix(path: str | os.PathLike[str], separate: bool) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        cause = (
            f"the name of a part ends in {listed(list(SUFFIXES), 'or')}, which gives its format."
        )
    elif suffix in OUTLINE_SUFFIXES and separate:
        cause = "an outline is cut in one piece, so it has no separate parts."
    elif suffix == DECK_SUFFIX and separate:
        cause = "a deck is one model, so it has no separate parts."
    else:
        require_writer(path)
        return suffix
    raise DesignError(cause, file=os.fspath(path))


def require_writer(path: str | os.PathLike[str]) -> None:
    """Raise `DesignError` if the format of this file needs a package that is not installed."""
    if Path(path).suffix.lower() in STEP_SUFFIXES and not find_spec("build123d"):
        cause = (
            'STEP needs the extra "step". Install it with: pip install "build123d>=0.11" '
            '(or, in a clone of fact-flexure: pip install ".[step]")'
        )
        raise DesignError(cause, file=os.fspath(path))


def _filleted(design: Design, radius: float) -> Design:
    plain = {"fillet": radius}
    elements = [
        replace(each, **plain) if getattr(each, "fillet", radius) is None else each  # type: ignore[arg-type]
        for each in design.elements
    ]
    return replace(design, elements=elements)


def _files(
    part: Part, path: Path, separate: bool, notes: list[str]
) -> Iterator[tuple[Path, bytes]]:
    """Each writer is loaded only for its own formats: they take seconds to load."""
    suffix = path.suffix.lower()
    (title,) = labels([part.site.design.name or path.stem], plain=False)
    solids = part.separate() if separate else [(title, part.solid, part.whole)]
    names = labels([name for name, _, _ in solids], plain=suffix in (".stl", ".ply", ".obj"))
    named = {name: (solid, shape) for name, (_, solid, shape) in zip(names, solids, strict=True)}
    if suffix in OUTLINE_SUFFIXES:
        from fact.output import outlines

        axes = outlines.drawing_axes(part)
        loops = outlines.outlines(part, axes)
        notes += outlines.cutting_notes(part, axes)
        yield (
            path,
            outlines.dxf_bytes(loops) if suffix == ".dxf" else outlines.svg_bytes(loops, title),
        )
    elif suffix == DECK_SUFFIX:
        from fact.fem.deck import deck_bytes

        notes += material_notes(part.site.design)
        notes.append(f"The deck has solid flexures and rigid bodies. Run it with: ccx {path.stem}")
        yield path, deck_bytes(part.site.design)
    elif suffix in STEP_SUFFIXES:
        from fact.solids.formats.step import step_bytes

        yield path, step_bytes(named, title, part.frame_mm)
    else:
        from fact.solids.formats.meshes import mesh_bytes, to_mesh

        fine = part.finest_detail
        meshes = {name: to_mesh(shape, part.frame_mm, fine) for name, (_, shape) in named.items()}
        if separate and suffix in (".stl", ".ply"):
            for name, mesh in meshes.items():
                yield path.with_stem(f"{path.stem}-{name}"), mesh_bytes(suffix, {name: mesh})
        else:
            yield path, mesh_bytes(suffix, meshes)

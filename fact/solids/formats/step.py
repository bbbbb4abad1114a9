"""A part as a STEP file, in millimetres."""

import io
import re
import tempfile
from pathlib import Path
from typing import Any

import build123d as b3d
from manifold3d import CrossSection, Manifold

from fact.errors import BuildError
from fact.solids.formats.brep import FAILURES, INVALID, SIZE, agrees, exact
from fact.solids.primitives import Solid
from spacelib import Frame

_LABEL = re.compile(r"'(label\d+)'")
"""Open CASCADE is given these plain labels. The real names replace them in the text."""


def step_bytes(solids: dict[str, tuple[Solid, Manifold]], title: str, frame_mm: Frame) -> bytes:
    """A STEP file of one named solid, or of an assembly of several.

    Each solid comes with its mesh, against which the file is checked. Both are in the coordinates
    of `frame_mm`, whose origin and size are in millimetres.
    """
    shapes = {name: (_placed(solid, frame_mm), mesh) for name, (solid, mesh) in solids.items()}
    return _checked_bytes(shapes, title, frame_mm.size)


def extruded_step_bytes(section: CrossSection, depth: float, title: str) -> bytes:
    """An outline in the plane z = 0, with its holes, extruded to z = `depth`. All is in mm."""
    solids = []
    try:
        for piece in section.decompose():
            loops = [b3d.Wire.make_polygon(loop.tolist()) for loop in piece.to_polygons()]
            outer = max(loops, key=lambda loop: loop.bounding_box().diagonal)
            holes = [loop for loop in loops if loop is not outer]
            solids.append(b3d.Solid.extrude(b3d.Face(outer, holes), b3d.Vector(0, 0, depth)))
    except FAILURES as error:
        raise BuildError(INVALID) from error
    shape = solids[0] if len(solids) == 1 else b3d.Compound(solids)
    return _checked_bytes({title: (shape, section.extrude(depth))}, title, 1.0)


def _checked_bytes(shapes: dict[str, tuple[Any, Manifold]], title: str, unit_mm: float) -> bytes:
    """The file of some named exact shapes. It is read back, and compared with their meshes.

    The unit of the meshes is `unit_mm` millimetres.
    """
    names = {f"label{index}": name for index, name in enumerate([*shapes, title])}
    *own_labels, overall_label = names
    children = [shape for shape, _ in shapes.values()]
    for child, label in zip(children, own_labels, strict=True):
        child.label = label
    is_assembly = len(children) > 1
    whole = b3d.Compound(label=overall_label, children=children) if is_assembly else children[0]
    text = _LABEL.sub(lambda found: f"'{_encoded(names[found[1]])}'", _step_text(whole))
    data = text.encode("ascii")

    read = _read_back(data)
    read_shapes = read.children if is_assembly else [read]
    meshes = [mesh for _, mesh in shapes.values()]
    if len(read_shapes) != len(meshes):
        raise BuildError(INVALID)
    if not all(
        agrees(shape, mesh, unit_mm) for shape, mesh in zip(read_shapes, meshes, strict=True)
    ):
        raise BuildError(INVALID)
    return data


def _step_text(shape: Any) -> str:
    """A shape as STEP. It is written to memory, because Open CASCADE hides why a write failed."""
    memory = io.BytesIO()
    try:
        b3d.export_step(shape, memory)
    except FAILURES as error:
        raise OSError("Open CASCADE failed to write the STEP file. Try a mesh format") from error
    return memory.getvalue().decode("ascii")


def _read_back(data: bytes) -> Any:
    """The shape in a STEP file. The reader needs it on disk."""
    try:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "part.step")
            file.write_bytes(data)
            return b3d.import_step(file)
    except OSError as error:
        cause = "the STEP file is checked in the folder for temporary files, which failed"
        raise OSError(error.errno, f"{cause}: {error.strerror or error}") from error
    except FAILURES as error:
        raise BuildError(INVALID) from error


def _encoded(name: str) -> str:
    """A name with its special characters as escapes of ISO 10303-21. Open CASCADE garbles them."""
    return re.sub(
        r"[^A-Za-z0-9_ .+-]+",
        lambda found: f"\\X2\\{found[0].encode('utf-16-be').hex().upper()}\\X0\\",
        name,
    )


def _placed(solid: Solid, frame_mm: Frame) -> Any:
    """The exact shape of a solid, moved from the coordinates of a frame into millimetres."""
    try:
        solids = exact(solid).solids()
    except BuildError:  # it is a ValueError, so it is among the FAILURES
        raise
    except FAILURES as error:
        raise BuildError(INVALID) from error
    shape = solids[0] if len(solids) == 1 else b3d.Compound(solids)
    shape = shape.scale(frame_mm.size / SIZE, about=(0, 0, 0))
    return shape.translate(tuple(frame_mm.origin), transform=True)

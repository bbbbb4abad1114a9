"""A part as a STEP file, in millimetres."""

import re
import tempfile
from itertools import repeat
from pathlib import Path
from typing import Any

import build123d as b3d
import numpy as np
from manifold3d import Manifold

from fact.cad.formats.brep import FAILURES, INVALID, SIZE, agrees, exact
from fact.cad.part import Part
from fact.cad.solids import Solid
from fact.errors import BuildError

_LABEL = re.compile(r"'(label\d+)'")


def step_bytes(part: Part, solids: dict[str, tuple[Solid, Manifold]], title: str) -> bytes:
    """One named solid, or an assembly of them. It is read back and compared with their meshes."""
    names = {f"label{index}": name for index, name in enumerate([*solids, title])}
    *own, overall = names
    children = [_placed(part, label, solids[names[label]][0]) for label in own]
    whole = children[0] if len(children) == 1 else b3d.Compound(label=overall, children=children)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "part.step")
        b3d.export_step(whole, file)
        text = _LABEL.sub(lambda found: f"'{_encoded(names[found[1]])}'", file.read_text("ascii"))
        file.write_text(text, "ascii")
        back = b3d.import_step(file)
        read = back.children if len(children) > 1 else [back]
        meshes = [mesh for _, mesh in solids.values()]
        if len(read) != len(meshes) or not all(map(agrees, read, meshes, repeat(part.millimetres))):
            raise BuildError(INVALID)
        return file.read_bytes()


def _encoded(name: str) -> str:
    """As ISO 10303-21 spells any character. Open CASCADE garbles all but the plain ones."""
    return re.sub(
        r"[^A-Za-z0-9_ .+-]+",
        lambda found: f"\\X2\\{found[0].encode('utf-16-be').hex().upper()}\\X0\\",
        name,
    )


def _placed(part: Part, label: str, solid: Solid) -> Any:
    try:
        solids = exact(solid).solids()
    except BuildError:
        raise
    except FAILURES as error:
        raise BuildError(INVALID) from error
    shape = solids[0] if len(solids) == 1 else b3d.Compound(solids)
    shape = shape.scale(part.millimetres / SIZE, about=(0, 0, 0))
    shape = shape.translate(tuple(part.to_millimetres(np.zeros(3))), transform=True)
    shape.label = label
    return shape

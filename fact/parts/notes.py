"""What was chosen in building a part, in words."""

from collections.abc import Iterator

import numpy as np

from fact.errors import named, quoted
from fact.parts.growth.bodies import Grown
from fact.parts.growth.free_space import GAP_ON_A_ROOT
from fact.parts.inspection import Inspection
from fact.parts.part_solids import LEAST_SLAB, PartSolids, flattened, is_flimsy
from fact.parts.shapes import notes_on_meshes
from fact.solids.meshing import bounds
from spacelib.words import listed

_MOST_NAMED = 5
"""More bodies than this are counted, and not listed."""

_CRAMPED = 0.5
"""The user is told where there is room for less than this fraction of the gap, or of a body."""

_LIKELY_MESH_SIZES = (0.1, 30)
"""In the frame: a mesh that is smaller or larger than this was probably read in the wrong units."""


def build_notes(solids: PartSolids) -> Iterator[str]:
    """Sentences on what was grown, what was cut, and what was left out."""
    inspection = Inspection(solids)
    grown = {name: body for name, body in solids.bodies.items() if body.pieces}
    if grown:
        yield from _notes_on_growth(inspection, grown)
    for name, body in solids.bodies.items():
        if holes := body.holes:
            size = inspection.length(holes.diameter)
            if holes.screw:
                size += f" (for {holes.screw})"
            places = [inspection.words.point(at) for at in solids.to_design(holes.centers)]
            yield f"The base has mounting holes of {size} at {listed(places)}."
        if body.pockets:
            flexures = named(str(form.flexure.name) for form in body.pockets)
            yield f"Cut a pocket in {quoted(name)} round {flexures}, to keep the free length."
    unused = [body.name for body in solids.site.design.bodies if body.name not in solids.bodies]
    if unused:
        yield f"Left out {named(unused)}, with neither a shape nor a flexure."


def _notes_on_growth(inspection: Inspection, grown: dict[str, Grown]) -> Iterator[str]:
    site = inspection.site
    names = [
        f"pads for {quoted(name)}" if body.given else quoted(name) for name, body in grown.items()
    ]
    what = listed(names) if len(names) <= _MOST_NAMED else f"{len(names)} bodies"
    when = "over the wanted travel" if site.travel.motions else "at rest"
    yield f"Grew {what}, with a gap of {inspection.length(site.gap)} {when}."

    flat = None if site.slab else flattened(site)
    if flat and is_flimsy(flat):
        yield (
            f"Flat bodies under {inspection.length(LEAST_SLAB * site.wall)} thick would bend, so "
            "they are grown in 3D. A DXF or SVG has them flat all the same."
        )

    pieces = [piece for body in grown.values() for piece in body.pieces]
    tightest = min(pieces, key=lambda piece: piece.gap_fraction)
    if GAP_ON_A_ROOT < tightest.gap_fraction < _CRAMPED:  # with less it is reported as a clash
        place = inspection.words.point(inspection.solids.to_design(tightest.center))
        gap = inspection.length(tightest.gap_fraction * site.gap)
        yield f"Near {place} there is room for only {gap}."

    cramped = [
        name
        for name, body in grown.items()
        if all(piece.volume_fraction < _CRAMPED for piece in body.pieces)
    ]
    if cramped:
        yield f"There was little room for {named(cramped)}: see that there is enough of it."


def mesh_doubts(solids: PartSolids) -> Iterator[str]:
    """Sentences on the meshes of the design that were repaired, or that have an unlikely size."""
    site = solids.site
    yield from notes_on_meshes(site.design)
    smallest, largest = _LIKELY_MESH_SIZES
    for name, shape in site.shapes.items():
        if not site.design.body(name).mesh:
            continue
        extent = float(np.ptp(bounds(shape), axis=0).max())
        if not smallest < extent < largest:
            size = Inspection(solids).length(extent)
            yield f"Body {quoted(name)} is {size} across. Are the 'units' of its mesh right?"

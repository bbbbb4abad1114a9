"""What was chosen in building a part, in words."""

from collections.abc import Iterator

import numpy as np

from fact.errors import named, quoted
from fact.parts.clashes import Inspection
from fact.parts.part_solids import LEAST_SLAB, PartSolids, flattened, is_flimsy
from fact.parts.shapes import notes_on_meshes
from fact.solids.meshing import bounds
from spacelib.words import listed


def build_notes(part: PartSolids) -> Iterator[str]:
    seen, site = Inspection(part), part.site
    if grown := {name: body for name, body in part.bodies.items() if body.pieces}:
        when = "over the wanted travel" if site.travel.motions else "at rest"
        names = [f"pads for {quoted(n)}" if b.given else quoted(n) for n, b in grown.items()]
        what = listed(names) if len(names) < 6 else f"{len(names)} bodies"
        yield f"Grew {what}, with a gap of {seen.length(site.gap)} {when}."
        if not site.slab and (flat := flattened(site)) and is_flimsy(flat):
            yield (
                f"Flat bodies under {seen.length(LEAST_SLAB * site.wall)} thick would bend, so "
                "they are grown in 3D. A DXF or SVG has them flat all the same."
            )
        tightest = min((p for body in grown.values() for p in body.pieces), key=lambda p: p.clear)
        if 0.01 < tightest.clear < 0.5:
            near = seen.words.point(part.to_design(tightest.center))
            yield f"Near {near} there is room for only {seen.length(tightest.clear * site.gap)}."
        if slight := [n for n, body in grown.items() if max(p.kept for p in body.pieces) < 0.5]:
            yield f"There was little room for {named(slight)}: see that there is enough of it."
    for name, body in part.bodies.items():
        if holes := body.holes:
            size = seen.length(holes.diameter) + (f" (for {holes.screw})" if holes.screw else "")
            places = [seen.words.point(at) for at in part.to_design(holes.centers)]
            yield f"The base has mounting holes of {size} at {listed(places)}."
        if body.pockets:
            flexures = named(str(form.flexure.name) for form in body.pockets)
            yield f"Cut a pocket in {quoted(name)} round {flexures}, to keep the free length."
    if idle := [body.name for body in site.design.bodies if body.name not in part.bodies]:
        yield f"Left out {named(idle)}, with neither a shape nor a flexure."


def mesh_doubts(part: PartSolids) -> Iterator[str]:
    site = part.site
    yield from notes_on_meshes(site.design)
    for name in (name for name in site.shapes if site.design.body(name).mesh):
        across = float(np.ptp(bounds(site.shapes[name]), axis=0).max())
        if not 0.1 < across < 30:
            size = Inspection(part).length(across)
            yield f"Body {quoted(name)} is {size} across. Are the 'units' of its mesh right?"

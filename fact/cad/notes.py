"""What was chosen in building a part, in words."""

from collections.abc import Iterator

import numpy as np

from fact.cad.clashes import Inspection
from fact.cad.meshing import bounds
from fact.cad.part import Part
from fact.errors import named, quoted
from spacelib.words import listed


def build_notes(part: Part) -> Iterator[str]:
    seen, site = Inspection(part), part.site
    if grown := {name: body for name, body in part.bodies.items() if body.pieces}:
        when = "over the wanted travel" if site.travel.motions else "at rest"
        names = [f"pads for {quoted(n)}" if b.given else quoted(n) for n, b in grown.items()]
        what = listed(names) if len(names) < 6 else f"{len(names)} bodies"
        yield f"Grew {what}, with a gap of {seen.length(site.gap)} {when}."
        tightest = min((p for body in grown.values() for p in body.pieces), key=lambda p: p.clear)
        if 0.01 < tightest.clear < 0.5:
            near = seen.words.point(part.to_design(tightest.center))
            yield f"Near {near} there is room for only {seen.length(tightest.clear * site.gap)}."
    for name, body in part.bodies.items():
        if holes := body.holes:
            size = f"{holes.diameter * part.millimetres:.3g} mm"
            size += f" (for {holes.screw})" if holes.screw else ""
            places = [seen.words.point(at) for at in part.to_design(holes.centers)]
            yield f"The base has mounting holes of {size} at {listed(places)}."
        if body.pockets:
            flexures = named(str(form.flexure.name) for form in body.pockets)
            yield f"Cut a pocket in {quoted(name)} round {flexures}, to keep the free length."
        if name in site.shapes and site.design.body(name).mesh:
            across = float(np.ptp(bounds(site.shapes[name]), axis=0).max())
            if not 0.1 < across < 30:
                yield (
                    f"Warning: {quoted(name)} is {seen.length(across)} across. "
                    "Are the 'units' of its mesh right?"
                )

"""A part that is one extruded profile, as DXF and SVG outlines in millimetres."""

import io
import math
from collections.abc import Iterator
from xml.sax.saxutils import escape

import numpy as np

from fact.errors import BuildError
from fact.parts.clashes import Inspection
from fact.parts.part_solids import PartSolids, is_flimsy
from fact.parts.slabs import best_slab, faces_if_prism
from fact.solids.primitives import Prism, Profile, primitives
from spacelib.vectors import AXES, Array, cross, norm, unit


def drawing_axes(part: PartSolids) -> Array:
    """Across the page, up it and out of it, as a top, front or side view shows them."""
    site = part.site
    through = site.axes[1]
    if not (site.slab and faces_if_prism(part.whole, through)):
        raise BuildError(f"this part is not one extruded profile: {_why_not(part)} Write STEP.")
    if abs(through[2]) > 0.99:
        up = unit(AXES[1] - through[1] * through)
        return np.array([cross(up, through), up, through])
    out = -through if abs(through[1]) > 0.99 else through
    up = unit(AXES[2] - out[2] * out) if np.abs(out).max() > 0.99 else site.axes[2]
    return np.array([cross(up, out), up, out])


def _why_not(part: PartSolids) -> str:
    site = part.site
    slab, first = best_slab(site), site.forms[0].flexure
    if slab is None:
        return f"{first.title} has no constant outline."
    if slab.misfits:
        return f"{slab.misfits[0]} does not run between the same two faces as the rest."
    if site.slab:
        return "a keep-out volume cuts only part of the way through it."
    return "no way was found to join up its bodies within one plane."


def cutting_notes(part: PartSolids, axes: Array) -> Iterator[str]:
    seen, (near, far) = Inspection(part), part.site.slab or (0, 0)
    across, up = map(seen.words.direction, axes[:2])
    yield f"Cut it from stock {seen.length(far - near)} thick."
    yield f"In the drawing, {across} runs to the right and {up} up."
    if is_flimsy(part.site):
        yield "The analysis and the other formats are of bodies that are grown in 3D instead."
        yield "Warning: bodies cut from so thin a sheet bend too. Clamp them to stiffer plates."


def outlines(part: PartSolids, axes: Array) -> list[Profile]:
    """Outer loops run anticlockwise and holes clockwise. Facets of arcs become arcs again."""
    middle = sum(part.site.slab or (0, 0)) / 2 * (axes[2] @ part.site.axes[1])
    section = part.whole.transform(np.column_stack([axes, np.zeros(3)])).slice(middle)
    circles = np.array([*_circles(part, axes), (0, 0, np.inf)])
    shift = part.to_millimetres(np.zeros(3)) @ axes[:2].T
    loops = [_with_arcs(_corners(loop), circles) for loop in section.to_polygons()]
    return [
        Profile(shift + part.millimetres * loop.points, loop.sweeps)
        for loop in loops
        if len(loop.points) > 1
    ]


def _circles(part: PartSolids, axes: Array) -> Iterator[tuple[float, float, float]]:
    solids = [*(b.solid for b in part.bodies.values()), *(f.solid() for f in part.site.forms)]
    for prism in (each for solid in solids for each in primitives(solid)):
        if isinstance(prism, Prism):
            for arc in (arc for _, _, arc in prism.profile.edges() if arc):
                x, y = axes[:2] @ (prism.origin + arc.center @ prism.axes[:2])
                yield x, y, arc.radius


def _corners(loop: Array) -> Array:
    """Without the points at which a slice merely crosses from one triangle to the next."""
    loop = loop[norm(loop - np.roll(loop, 1, axis=0)) > 1e-7]
    before, after = loop - np.roll(loop, 1, axis=0), np.roll(loop, -1, axis=0) - loop
    twice_area = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
    return np.asarray(loop[np.abs(twice_area) > 3e-8 * norm(before + after)])


def _with_arcs(loop: Array, circles: Array) -> Profile:
    offsets = loop[:, None] - circles[:, :2]
    on = np.abs(norm(offsets) - circles[:, 2]) < 3e-7
    angles = np.arctan2(offsets[..., 1], offsets[..., 0])
    turns = (np.roll(angles, -1, axis=0) - angles + np.pi) % (2 * np.pi) - np.pi
    facet = on & np.roll(on, -1, axis=0) & (np.abs(turns) < np.pi / 11.9)
    owners = np.where(facet.any(axis=1), facet.argmax(axis=1), -1)
    order = np.roll(np.arange(len(loop)), -int((owners != np.roll(owners, 1)).argmax()))
    points: list[Array] = []
    sweeps: list[float] = []
    for index in order:
        sweep = float(turns[index, owners[index]]) if owners[index] >= 0 else 0.0
        if (
            sweep
            and points
            and owners[index] == owners[index - 1]
            and abs(sweeps[-1] + sweep) < np.pi + 1e-4
        ):
            sweeps[-1] += sweep
        else:
            points.append(loop[index])
            sweeps.append(sweep)
    return Profile(np.array(points).reshape(-1, 2), np.array(sweeps))


def dxf_bytes(loops: list[Profile]) -> bytes:
    """Closed polylines of lines and arcs."""
    from ezdxf.filemanagement import new

    drawing = new("R2010", units=4)
    for loop in loops:
        rows = np.column_stack([loop.points, np.tan(loop.sweeps / 4)]).round(10)
        drawing.modelspace().add_lwpolyline(rows.tolist(), format="xyb", close=True)
    text = io.StringIO()
    drawing.write(text)
    return text.getvalue().encode()


def svg_bytes(loops: list[Profile], title: str) -> bytes:
    """One path with a hairline and no fill, which is what a laser's driver takes for a cut."""
    corners = np.vstack([loop.polygon() for loop in loops]) * [1, -1]
    low, size = corners.min(axis=0), np.ptp(corners, axis=0)
    steps = []
    for loop in loops:
        steps.append("M {:.10g} {:.10g}".format(*(loop.points[0] * [1, -1] - low).round(9)))
        for _, end, arc in loop.edges():
            way = f"A {arc.radius:.10g} {arc.radius:.10g} 0 0 {int(arc.sweep < 0)}" if arc else "L"
            steps.append("{} {:.10g} {:.10g}".format(way, *(end * [1, -1] - low).round(9)))
        steps.append("Z\n")
    line = min(0.025, math.hypot(*size) / 1000)
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]:.10g}mm" '
        f'height="{size[1]:.10g}mm" viewBox="0 0 {size[0]:.10g} {size[1]:.10g}">\n'
        f"<title>{escape(title)}</title>\n"
        f'<path fill="none" fill-rule="evenodd" stroke="black" stroke-width="{line:.3g}" '
        f'd="{" ".join(steps)}"/>\n</svg>\n'
    ).encode()

"""A part that is one extruded profile, as DXF and SVG outlines in millimetres."""

import io
import math
from collections.abc import Iterator
from xml.sax.saxutils import escape

import numpy as np

from fact.errors import BuildError
from fact.parts.inspection import Inspection
from fact.parts.part_solids import PartSolids, is_flimsy
from fact.parts.slabs import best_slab, faces_if_prism
from fact.solids.primitives import Prism, Profile, primitives
from spacelib.vectors import AXES, Array, cross, norm, unit

_ALONG_AN_AXIS = 0.99
"""A cosine. A profile that is this near to a top, front or side view is drawn as that view."""

# These are in the design's frame, and allow for the rounding in a slice of the mesh.
_SHORTEST_EDGE = 1e-7
_LEAST_CORNER_OFFSET = 3e-8
_ON_A_CIRCLE = 3e-7

_WIDEST_FACET = np.pi / 11.9
"""An edge that spans more than 15° of a circle is a true chord, and no facet of an arc."""

_LONGEST_ARC = np.pi + 1e-4
"""Half a circle, with room for rounding. The SVG path has no flag for longer arcs."""

_NO_CIRCLE = -1

_DXF_MILLIMETRES = 4
"""The code for the unit, in the header variable $INSUNITS."""

_HAIRLINE_MM = 0.025
"""A laser's driver takes a line for a cut if it is no wider than this."""


def drawing_axes(part: PartSolids) -> Array:
    """Unit vectors (3, 3) across the page, up it and out of it, as in a top, front or side view.

    It raises `BuildError` if the part is not one extruded profile.
    """
    site = part.site
    out = site.axes[1]
    if not (site.slab and faces_if_prism(part.whole, out)):
        raise BuildError(f"this part is not one extruded profile: {_why_not(part)} Write STEP.")
    is_along_x, is_along_y, is_along_z = np.abs(out) > _ALONG_AN_AXIS
    if is_along_y:  # a front view is seen from -y
        out = -out
    if is_along_z:
        up = unit(AXES[1] - out[1] * out)
    elif is_along_x or is_along_y:
        up = unit(AXES[2] - out[2] * out)
    else:
        up = site.axes[2]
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
    """Sentences on the stock, and on how a drawing with these `drawing_axes` lies."""
    inspection = Inspection(part)
    near, far = part.site.slab or (0, 0)
    across, up = map(inspection.words.direction, axes[:2])
    yield f"Cut it from stock {inspection.length(far - near)} thick."
    yield f"In the drawing, {across} runs to the right and {up} up."
    if is_flimsy(part.site):
        yield "The analysis and the other formats are of bodies that are grown in 3D instead."
        yield "Warning: bodies cut from so thin a sheet bend too. Clamp them to stiffer plates."


def outlines(part: PartSolids, axes: Array) -> list[Profile]:
    """The loops of a part's profile, in millimetres along the first two of its `drawing_axes`.

    Outer loops run anticlockwise and holes clockwise. Facets of arcs become arcs again.
    """
    middle = sum(part.site.slab or (0, 0)) / 2 * (axes[2] @ part.site.axes[1])
    section = part.whole.transform(np.column_stack([axes, np.zeros(3)])).slice(middle)
    # No point lies on the last circle. It is there so that the array is never empty.
    circles = np.array([*_circles(part, axes), (0, 0, np.inf)])
    origin = part.to_millimetres(np.zeros(3)) @ axes[:2].T
    loops = [_with_arcs(_corners(loop), circles) for loop in section.to_polygons()]
    return [
        Profile(origin + part.millimetres * loop.points, loop.sweeps)
        for loop in loops
        if len(loop.points) > 1
    ]


def _circles(part: PartSolids, axes: Array) -> Iterator[tuple[float, float, float]]:
    """The centre (x, y) on the page and the radius of each arc in the part's exact solids."""
    solids = [body.solid for body in part.bodies.values()]
    solids += [form.solid() for form in part.site.forms]
    prisms = [each for solid in solids for each in primitives(solid) if isinstance(each, Prism)]
    for prism in prisms:
        for _, _, arc in prism.profile.edges():
            if arc:
                x, y = axes[:2] @ (prism.origin + arc.center @ prism.axes[:2])
                yield x, y, arc.radius


def _corners(loop: Array) -> Array:
    """A loop (n, 2), less the points at which a slice only crosses from a triangle to the next."""
    loop = loop[norm(loop - np.roll(loop, 1, axis=0)) > _SHORTEST_EDGE]
    before, after = loop - np.roll(loop, 1, axis=0), np.roll(loop, -1, axis=0) - loop
    twice_area = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
    return np.asarray(loop[np.abs(twice_area) > _LEAST_CORNER_OFFSET * norm(before + after)])


def _with_arcs(loop: Array, circles: Array) -> Profile:
    """A loop (n, 2), with each run of facets of one of the circles (m, 3) made an arc."""
    # These are (points, circles). An edge has the index of the point at which it starts.
    offsets = loop[:, None] - circles[:, :2]
    is_on = np.abs(norm(offsets) - circles[:, 2]) < _ON_A_CIRCLE
    angles = np.arctan2(offsets[..., 1], offsets[..., 0])
    edge_sweeps = (np.roll(angles, -1, axis=0) - angles + np.pi) % (2 * np.pi) - np.pi
    is_facet = is_on & np.roll(is_on, -1, axis=0) & (np.abs(edge_sweeps) < _WIDEST_FACET)
    circle_of = np.where(is_facet.any(axis=1), is_facet.argmax(axis=1), _NO_CIRCLE)

    # Start where the circle changes, so that no arc is cut in two by the start.
    first = int((circle_of != np.roll(circle_of, 1)).argmax())
    points: list[Array] = []
    sweeps: list[float] = []
    for index in np.roll(np.arange(len(loop)), -first):
        circle = circle_of[index]
        sweep = 0.0 if circle == _NO_CIRCLE else float(edge_sweeps[index, circle])
        continues_arc = sweep and sweeps and circle == circle_of[index - 1]
        if continues_arc and abs(sweeps[-1] + sweep) < _LONGEST_ARC:
            sweeps[-1] += sweep
        else:
            points.append(loop[index])
            sweeps.append(sweep)
    return Profile(np.array(points).reshape(-1, 2), np.array(sweeps))


def dxf_bytes(loops: list[Profile]) -> bytes:
    """A DXF file with a closed polyline of lines and arcs for each loop, in millimetres."""
    from ezdxf.filemanagement import new

    drawing = new("R2010", units=_DXF_MILLIMETRES)
    for loop in loops:
        bulges = np.tan(loop.sweeps / 4)
        rows = np.column_stack([loop.points, bulges]).round(10)
        drawing.modelspace().add_lwpolyline(rows.tolist(), format="xyb", close=True)
    text = io.StringIO()
    drawing.write(text)
    return text.getvalue().encode()


def svg_bytes(loops: list[Profile], title: str) -> bytes:
    """An SVG file with all the loops, in millimetres, as one path with a hairline and no fill."""
    y_down = np.array([1, -1])
    corners = np.vstack([loop.polygon() for loop in loops]) * y_down
    low, size = corners.min(axis=0), np.ptp(corners, axis=0)

    def on_page(point: Array) -> str:
        x, y = (point * y_down - low).round(9)
        return f"{x:.10g} {y:.10g}"

    steps = []
    for loop in loops:
        steps.append(f"M {on_page(loop.points[0])}")
        for _, end, arc in loop.edges():
            if arc:
                clockwise = int(arc.sweep < 0)
                steps.append(
                    f"A {arc.radius:.10g} {arc.radius:.10g} 0 0 {clockwise} {on_page(end)}"
                )
            else:
                steps.append(f"L {on_page(end)}")
        steps.append("Z\n")
    line_width = min(_HAIRLINE_MM, math.hypot(*size) / 1000)
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]:.10g}mm" '
        f'height="{size[1]:.10g}mm" viewBox="0 0 {size[0]:.10g} {size[1]:.10g}">\n'
        f"<title>{escape(title)}</title>\n"
        f'<path fill="none" fill-rule="evenodd" stroke="black" stroke-width="{line_width:.3g}" '
        f'd="{" ".join(steps)}"/>\n</svg>\n'
    ).encode()

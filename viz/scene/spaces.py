"""Drawing the spaces: their lines and surfaces, single motions, and the actuators.

Lengths are in radii of the picture.
"""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from fact import ActuationReport
from fact.solids.primitives import Facets
from spacelib import Family, Frame, Twist
from spacelib.vectors import AXES, Array, norm, unit
from viz.editing.spaces import REACH, Mask, Spaces, sampled
from viz.scene import meshes
from viz.scene.arrangement import arrows_aside, extent, has_lines, localized, single_motion, visible
from viz.scene.canvas import BOTH, CONSTRAINT, FREEDOM, Canvas, polydata
from viz.scene.viewpoint import best_eye
from viz.view_options import ViewOptions

_SHARED_DASH_RADIUS = 0.007
"""A little more than that of a line, so that the dashes of one space show on the other's line."""

_OUTSIDE_RADIUS = 0.004
_GUIDE_RADIUS = 0.006
_GUIDE_STRETCH = 1.08
"""A guide is this much longer than the lines round it, so that its ends show."""

_MOST_BOLD_LINES = 2
"""A space with no more constraint lines than this has them in bold."""

_FAINT_OPACITY = 0.13
_PLANE_OPACITY = 0.15
_RULED_SURFACE_OPACITY = 0.16
_VOLUME_OPACITY = 0.06
"""That of a box or a sphere is least, since one looks through two of its faces."""

_MOTION_WEIGHT = 1.15
"""Scales the thickness of a single motion, so that it covers a line in the same place."""

_ACTUATION_SCALE = 0.7
"""The actuation space has this fraction of the radius and of the lines of the other spaces."""

_SAME_LINE = 1e-6
"""Segments whose ends are closer than this are the same."""


@dataclass(frozen=True, eq=False)
class DrawnSpaces:
    """The families to draw. VTK has single precision, so they are in a frame of radius 1."""

    spaces: Spaces
    frame: Frame
    eye: Array
    """(3,): the best direction to look from."""
    freedom: list[Family]
    constraint: list[Family]

    @classmethod
    def of(cls, spaces: Spaces, *, screws: bool, tight: bool) -> Self:
        """With `screws`, all families are kept. A `tight` frame just holds the lines."""
        dof, frame = spaces.type.dof, spaces.volume.frame
        usual = visible(spaces.freedom, dof, frame) + visible(spaces.constraint, 6 - dof, frame)
        if tight:
            frame = replace(frame, size=extent(usual) * frame.size)
        eye = best_eye(usual)
        freedom = arrows_aside(visible(spaces.freedom, dof, frame, screws), eye)
        constraint = arrows_aside(visible(spaces.constraint, 6 - dof, frame, screws), eye)
        return cls(spaces, frame, eye, freedom, constraint)

    def constraints(self, options: ViewOptions) -> list[Family]:
        """The constraints on show. While lines are being chosen, it is only those."""
        if not options.constraint:
            return []
        lines = [family for family in self.constraint if family.kind == "force"]
        if lines and options.fade_redundant and not options.screws:
            return lines
        return self.constraint

    def local(self, points: Array) -> Array:
        """Points (..., 3) of the design in the coordinates of the picture."""
        return np.asarray((points - self.frame.origin) / self.frame.size)


def freedom_side(options: ViewOptions) -> int:
    """The view in which the freedom space is drawn."""
    return FREEDOM if options.split else CONSTRAINT


def draw_spaces(canvas: Canvas, drawn: DrawnSpaces, options: ViewOptions) -> None:
    """Draw both spaces, but for the constraint lines, which change as flexures are added."""
    if options.freedom:
        for family in drawn.freedom:
            lines = _freedom_lines(family, drawn, options)
            _draw_family(canvas, family, lines, freedom_side(options), options)
    for family in drawn.constraints(options):
        if family.kind == "force":
            lines = meshes.merged([])
        else:
            lines = meshes.family_lines(family, options.line_weight)
        _draw_family(canvas, family, lines, CONSTRAINT, options)
    if options.outside:
        dashes = meshes.dashed(drawn.local(drawn.spaces.outside), 14)
        lines = meshes.tubes(dashes, _OUTSIDE_RADIUS)
        canvas.add(lines, options.theme.edge, [CONSTRAINT], ambient=1)
    if not options.overlaid:
        _draw_guides(canvas, drawn, options)


def draw_lines(canvas: Canvas, drawn: DrawnSpaces, options: ViewOptions, faint: Mask) -> None:
    """Draw the constraint lines, of which some are `faint`."""
    lines, color = drawn.local(drawn.spaces.lines), options.theme.force
    radius = meshes.BOLD_LINE_RADIUS if len(lines) <= _MOST_BOLD_LINES else meshes.LINE_RADIUS
    radius *= options.line_weight
    canvas.add(meshes.tubes(lines[~faint], radius), color, [CONSTRAINT], ambient=0.6)
    faded = meshes.tubes(lines[faint], 0.7 * radius, sides=4)
    canvas.add(faded, color, [CONSTRAINT], opacity=_FAINT_OPACITY, ambient=1)


def draw_motions(
    canvas: Canvas,
    frame: Frame,
    twists: list[Twist],
    near: Array,
    options: ViewOptions,
    color: str | None = None,
) -> None:
    """Draw single motions in bold near a point of the picture, by default in their own colours."""
    weight = _MOTION_WEIGHT * options.line_weight
    for twist in twists:
        family = single_motion(twist, frame, near)
        mesh = meshes.family_lines(family, weight)
        if family.kind == "translation":  # both ways, so that one head is always in sight
            backwards = replace(family, segments=2 * near - family.segments)
            mesh = meshes.merged([mesh, meshes.family_lines(backwards, weight)])
        canvas.add(mesh, color or options.theme.color(twist.kind), BOTH, ambient=0.55)


def draw_actuation(
    canvas: Canvas, drawn: DrawnSpaces, report: ActuationReport, options: ViewOptions
) -> None:
    """Draw the actuation space about the actuators, and a named arrow for each of them."""
    color = options.theme.actuation
    points = np.array([actuator.at for actuator in report.actuators])
    radius = _ACTUATION_SCALE * drawn.spaces.volume.radius
    volume = replace(drawn.spaces.volume, center=points.mean(axis=0), radius=radius)
    families = sampled(report.space, volume, _ACTUATION_SCALE)
    inverse_frame = Frame(tuple(-volume.center / radius), 1 / radius)
    for family in visible(families, report.space.dimension, volume.frame):
        placed = localized(localized(family, inverse_frame), drawn.frame)
        canvas.add(meshes.family_lines(placed, 0.55), color, opacity=0.6, ambient=0.8)
        surfaces = meshes.merged(map(meshes.grids, placed.surfaces))
        canvas.add(surfaces, color, opacity=0.12, ambient=1)
    for actuator, point in zip(report.actuators, drawn.local(points), strict=True):
        direction = unit(np.array(actuator.direction))
        line = point + np.outer([-0.75, 0.75], direction)
        arrow = point + np.outer([-0.75, -0.4], direction)
        canvas.add(meshes.tubes(meshes.dashed(line[None], 15), _GUIDE_RADIUS), color, ambient=1)
        canvas.add(meshes.arrows(arrow[None], 1.3), color)
        canvas.write(str(actuator.name), color, point - 0.95 * direction, BOTH, size=12, bold=True)


def _freedom_lines(family: Family, drawn: DrawnSpaces, options: ViewOptions) -> Facets:
    if options.bold_wants and has_lines(family):  # behind the motions in bold
        return meshes.tubes(family.segments, meshes.FINE_LINE_RADIUS)
    if options.overlaid and _lies_on_constraints(family, drawn):  # so that both colours show
        dashes = meshes.dashed(family.segments, 7, filled=0.45)
        return meshes.tubes(dashes, _SHARED_DASH_RADIUS * options.line_weight)
    return meshes.family_lines(family, options.line_weight)


def _lies_on_constraints(family: Family, drawn: DrawnSpaces) -> bool:
    """Whether a family has an axis of rotation that is also drawn as a constraint line."""
    lines = drawn.local(drawn.spaces.lines)
    gaps = norm((family.segments[:, None] - lines).reshape(-1, 6))
    return family.kind == "rotation" and bool((gaps < _SAME_LINE).any())


def _draw_guides(canvas: Canvas, drawn: DrawnSpaces, options: ViewOptions) -> None:
    """Repeat a single line of the smaller space among the many lines that are arranged round it."""
    dof = drawn.spaces.type.dof
    if dof < 3 and options.constraint:
        families, side = drawn.freedom, CONSTRAINT
    elif dof > 3 and options.freedom:
        families, side = drawn.constraint, freedom_side(options)
    else:
        return
    for family in families:
        if family.shape == "line" and (len(families) == 1 or not family.pitches[0]):
            middle = family.segments.mean(axis=1)
            guide = meshes.tubes(
                middle + _GUIDE_STRETCH * (family.segments - middle), _GUIDE_RADIUS
            )
            canvas.add(guide, options.theme.color(family.kind), [side], ambient=1)


def _draw_family(
    canvas: Canvas, family: Family, lines: Facets, side: int, options: ViewOptions
) -> None:
    color = options.theme.color(family.kind)
    canvas.add(lines, color, [side], ambient=0.6)
    if not (family.surfaces and options.surfaces):
        return
    if family.plane:
        opacity = _PLANE_OPACITY
    elif family.shape in ("box", "sphere"):
        opacity = _VOLUME_OPACITY
    else:
        opacity = _RULED_SURFACE_OPACITY
    surface = meshes.merged(map(meshes.grids, family.surfaces))
    canvas.add(_clipped(surface), color, [side], opacity=opacity, ambient=0.6)
    canvas.add(_clipped(meshes.family_outline(family)), color, [side], opacity=0.25, ambient=1)


def _clipped(mesh: Facets) -> Any:
    """The part of a mesh that is inside the cube to which the lines are clipped."""
    if np.abs(mesh.vertices).max(initial=0) <= REACH:
        return mesh
    data = polydata(mesh)
    for normal in np.vstack([AXES, -AXES]):
        if data.n_points:
            data = data.clip(normal, REACH * normal)
    return data

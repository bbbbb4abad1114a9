"""Drawing the spaces: their lines and surfaces, single motions, and where to push."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from fact import ActuationReport
from fact.solids.primitives import Facets
from spacelib import Family, Frame, Twist
from spacelib.vectors import Array, norm, unit
from viz.editing.spaces import REACH, Mask, Spaces, sampled
from viz.look import Look
from viz.scene import meshes
from viz.scene.arrangement import arrows_aside, best_eye, extent, localized, lone, visible
from viz.scene.canvas import BOTH, CONSTRAINT, FREEDOM, Canvas, polydata


@dataclass(frozen=True, eq=False)
class Chart:
    """The families to draw. VTK has single precision, so they are in a frame of radius 1."""

    spaces: Spaces
    frame: Frame
    eye: Array
    freedom: list[Family]
    constraint: list[Family]

    @classmethod
    def of(cls, spaces: Spaces, *, screws: bool, tight: bool) -> Self:
        """A `tight` frame is no larger than the lines need."""
        dof, frame = spaces.type.dof, spaces.volume.frame
        sides = (spaces.freedom, dof), (spaces.constraint, 6 - dof)
        usual = [family for side in sides for family in visible(*side, frame)]
        frame = replace(frame, size=extent(usual) * frame.size) if tight else frame
        eye = best_eye(usual)
        shown = (arrows_aside(visible(*side, frame, screws), eye) for side in sides)
        return cls(spaces, frame, eye, *shown)

    def constraints(self, look: Look) -> list[Family]:
        """While there are lines to choose, what no flexure can supply is left out."""
        lines = [family for family in self.constraint if family.kind == "force"]
        chosen = lines if look.fading and lines and not look.screws else self.constraint
        return chosen if look.constraint else []

    def local(self, points: Array) -> Array:
        return np.asarray((points - self.frame.origin) / self.frame.size)


def draw_spaces(canvas: Canvas, chart: Chart, look: Look) -> None:
    """All but the constraint lines, which change as flexures are added."""
    left = FREEDOM if look.split else CONSTRAINT
    overlaid = look.freedom and look.constraint and not look.split
    for family in chart.freedom if look.freedom else ():
        lines = meshes.family_lines(family, look.weight)
        if look.stated and np.isfinite(family.pitches[0]):  # behind the motions in bold
            lines = meshes.tubes(family.segments, 0.003)
        elif overlaid and _coincide(family, chart):  # so that both colours show
            lines = meshes.tubes(meshes.dashed(family.segments, 7, 0.45), 0.007 * look.weight)
        _draw_family(canvas, family, lines, left, look)
    for family in chart.constraints(look):
        own = [] if family.kind == "force" else [meshes.family_lines(family, look.weight)]
        _draw_family(canvas, family, meshes.merged(own), CONSTRAINT, look)
    if look.outside:
        lines = meshes.tubes(meshes.dashed(chart.local(chart.spaces.outside), 14), 0.004)
        canvas.add(lines, look.theme.edge, [CONSTRAINT], ambient=1)
    # A lone axis is what the many lines of the other space are arranged round.
    dof = chart.spaces.type.dof
    side, few = (CONSTRAINT, chart.freedom) if dof < 3 else (left, chart.constraint)
    shown = look.constraint if dof < 3 else look.freedom
    for family in few if shown and dof != 3 and not overlaid else ():
        if family.shape == "line" and (len(few) == 1 or not family.pitches[0]):
            guide = meshes.tubes(1.08 * family.segments - 0.08 * family.segments.mean(1), 0.006)
            canvas.add(guide, look.theme.color(family.kind), [side], ambient=1)


def draw_lines(canvas: Canvas, chart: Chart, look: Look, faint: Mask) -> None:
    """The constraint lines, of which some are `faint`."""
    lines = chart.local(chart.spaces.lines)
    radius = look.weight * (0.011 if len(lines) < 3 else 0.0055)
    canvas.add(meshes.tubes(lines[~faint], radius), look.theme.force, [CONSTRAINT], ambient=0.6)
    faded = meshes.tubes(lines[faint], 0.7 * radius, 4)
    canvas.add(faded, look.theme.force, [CONSTRAINT], opacity=0.13, ambient=1)


def draw_motions(
    canvas: Canvas,
    frame: Frame,
    twists: list[Twist],
    near: Array,
    look: Look,
    color: str | None = None,
) -> None:
    """In bold; each in the colour of its kind, unless one is given."""
    for twist in twists:
        family = lone(twist, frame, near)
        mesh = meshes.family_lines(family, 1.15 * look.weight)
        if family.kind == "translation":  # either way, so that one head is always in sight
            back = replace(family, segments=2 * near - family.segments)
            mesh = meshes.merged([mesh, meshes.family_lines(back, 1.15 * look.weight)])
        canvas.add(mesh, color or look.theme.color(twist.kind), BOTH, ambient=0.55)


def draw_actuation(canvas: Canvas, chart: Chart, report: ActuationReport, look: Look) -> None:
    """The space about the actuators, and an arrow for each of them."""
    spaces, color = chart.spaces, look.theme.actuation
    points = np.array([actuator.at for actuator in report.actuators])
    volume = replace(spaces.volume, center=points.mean(axis=0), radius=0.7 * spaces.volume.radius)
    families = visible(sampled(report.space, volume, 0.7), report.space.dimension, volume.frame)
    for family in families:
        world = localized(family, Frame(tuple(-volume.center / volume.radius), 1 / volume.radius))
        placed = localized(world, chart.frame)
        canvas.add(meshes.family_lines(placed, 0.55), color, opacity=0.6, ambient=0.8)
        canvas.add(
            meshes.merged(map(meshes.grids, placed.surfaces)), color, opacity=0.12, ambient=1
        )
    for actuator, tip in zip(report.actuators, chart.local(points), strict=True):
        way = unit(np.array(actuator.direction))
        line = tip + np.outer([-0.75, 0.75], way)
        canvas.add(meshes.tubes(meshes.dashed(line[None], 15), 0.006), color, ambient=1)
        canvas.add(meshes.arrows(np.array([[line[0], tip - 0.4 * way]]), 1.3), color)
        canvas.write(str(actuator.name), color, tip - 0.95 * way, BOTH, size=12, bold=True)


def _coincide(family: Family, chart: Chart) -> bool:
    lines = chart.local(chart.spaces.lines)
    gaps = norm((family.segments[:, None] - lines).reshape(-1, 6))
    return family.kind == "rotation" and bool((gaps < 1e-6).any())


def _draw_family(canvas: Canvas, family: Family, lines: Facets, side: int, look: Look) -> None:
    color = look.theme.color(family.kind)
    canvas.add(lines, color, [side], ambient=0.6)
    if family.surfaces and look.surfaces:
        surface = meshes.merged(map(meshes.grids, family.surfaces))
        opacity = 0.15 if family.plane else 0.06 if family.shape in ("box", "sphere") else 0.16
        canvas.add(_clipped(surface), color, [side], opacity=opacity, ambient=0.6)
        canvas.add(_clipped(meshes.family_outline(family)), color, [side], opacity=0.25, ambient=1)


def _clipped(mesh: Facets) -> Any:
    if np.abs(mesh.vertices).max(initial=0) <= REACH:
        return mesh
    data = polydata(mesh)
    for normal in np.vstack([np.eye(3), -np.eye(3)]):
        data = data.clip(normal, REACH * normal) if data.n_points else data
    return data

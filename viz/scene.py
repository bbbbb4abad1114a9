"""The picture: freedom space on the left, constraint space on the right, flexures in both."""

from collections.abc import Collection
from dataclasses import replace
from textwrap import fill
from typing import Any

import numpy as np
import pyvista as pv

from fact import CheckReport, Design, Wire
from fact.model.elements import Flexure
from fact.model.sections import section
from spacelib import Family, Frame
from spacelib.vectors import Array, norm
from viz import meshes, style
from viz.layers import arrows_aside, best_eye, extent, visible
from viz.session import Session, Spaces
from viz.style import STYLES

FREEDOM, CONSTRAINT = 0, 1
PLOTTER_OPTIONS: dict[str, Any] = {"shape": (1, 2), "border": False}


class Scene:
    """Draws into a plotter made with `PLOTTER_OPTIONS`.

    VTK draws in single precision, so everything is moved to the origin and scaled to radius 1.
    """

    def __init__(
        self, plotter: Any, *, captions: bool = True, weight: float = 1.0, pixel_ratio: float = 1.0
    ) -> None:
        self.plotter = plotter
        self._captions, self._weight, self._pixel_ratio = captions, weight, pixel_ratio
        self._spaces: Spaces | None = None
        self._frame, self._eye = Frame(), best_eye([])
        self._reach = 1.0
        """How far from the middle there is something to see."""
        self._actors: dict[str, list[tuple[int, Any]]] = {}
        plotter.set_background(style.BACKGROUND)
        plotter.link_views()
        for renderer in plotter.renderers:
            renderer.enable_parallel_projection()
        if captions:
            plotter.renderers[FREEDOM].add_axes(color=style.TEXT, viewport=(0.0, 0.06, 0.2, 0.26))

    def show(self, session: Session, selected: Collection[str] = ()) -> None:
        """Draw what has changed. New spaces also set the camera."""
        spaces, report = session.spaces, session.report
        new = spaces is not self._spaces
        if new:
            self._spaces = spaces
            self._frame = spaces.volume.frame
            self._draw_spaces(spaces, report.design)
        self._draw_design(report, selected)
        self._draw_bodies(session)
        self.preview(None)
        if new:
            self.reset_camera()

    def preview(self, wire: Wire | None) -> None:
        """Show where a click would put a wire."""
        self._clear("preview")
        if wire:
            self._add("preview", CONSTRAINT, self._flexure(wire, 0.04), color=style.SELECTED)

    def reset_camera(self) -> None:
        camera = self.plotter.renderers[CONSTRAINT].camera
        camera.focal_point, camera.position, camera.up = (
            (0, 0, 0),
            8 * self._reach * self._eye,
            (0, 0, 1),
        )
        width, height = self.plotter.renderers[CONSTRAINT].GetSize()
        camera.parallel_scale = max(1.4 if self._captions else 1.16, 1.16 * height / max(width, 1))
        camera.parallel_scale *= self._reach
        camera.clipping_range = (0.1, 16 * self._reach)
        camera.is_set = True

    def project(self, points: Array) -> Array:
        """World points (..., 3) in the constraint view: pixels from the bottom left, and depth."""
        renderer = self.plotter.renderers[CONSTRAINT]
        aspect = renderer.GetTiledAspectRatio()
        matrix: Any = pv.array_from_vtkmatrix(
            renderer.camera.GetCompositeProjectionTransformMatrix(aspect, -1, 1)
        )
        clip = self._local(points) @ matrix[:, :3].T + matrix[:, 3]
        view = clip[..., :3] / clip[..., 3:]
        pixels = np.array(renderer.GetOrigin()) + (view[..., :2] + 1) / 2 * renderer.GetSize()
        return np.concatenate([pixels, view[..., 2:]], -1)

    def in_constraint_view(self, pixel: Array) -> bool:
        return bool(self.plotter.renderers[CONSTRAINT].IsInViewport(*pixel.astype(int).tolist()))

    def _local(self, points: Array) -> Array:
        return np.asarray((points - self._frame.origin) / self._frame.size)

    def _draw_spaces(self, spaces: Spaces, design: Design) -> None:
        self._clear("spaces")
        entry = spaces.type.type
        sides = (spaces.freedom, entry.dof), (spaces.constraint, 6 - entry.dof)
        freedom, constraint = (visible(families, size, self._frame) for families, size in sides)
        if not (entry.parallel or design.elements):  # wires reach the edge even if the lines do not
            self._frame = replace(self._frame, size=extent(freedom + constraint) * self._frame.size)
            freedom, constraint = (visible(families, size, self._frame) for families, size in sides)
        self._eye = best_eye(freedom + constraint)
        for side, families in ((FREEDOM, freedom), (CONSTRAINT, constraint)):
            for family in arrows_aside(families, self._eye):
                self._draw_family(side, family)
        # A lone axis is what the many lines on the other side are arranged round.
        side, few = (CONSTRAINT, freedom) if entry.dof < 3 else (FREEDOM, constraint)
        for family in few:
            if (
                family.shape == "line"
                and entry.dof != 3
                and (len(few) == 1 or not family.pitches[0])
            ):
                guide = meshes.tubes(1.08 * family.segments - 0.08 * family.segments.mean(1), 0.006)
                self._add("spaces", side, guide, color=STYLES[family.kind].color, lighting=False)
        if self._captions:
            title = "Freedom space" if design.want is None else "Wanted freedom space"
            self._caption(FREEDOM, title, str(entry), freedom)
            self._caption(CONSTRAINT, "Constraint space", entry.constraints, constraint)

    def _draw_family(self, side: int, family: Family) -> None:
        color = STYLES[family.kind].color
        lines = meshes.family_lines(family, self._weight)
        self._add("spaces", side, lines, color=color, ambient=0.55, diffuse=0.5)
        if family.surfaces:
            surface, outline = meshes.family_surface(family), meshes.family_outline(family)
            opacity = 0.17 if family.plane else 0.07 if family.shape in ("box", "sphere") else 0.16
            self._add("spaces", side, surface, color=color, opacity=opacity, ambient=0.5)
            self._add("spaces", side, outline, color=color, lighting=False)

    def _caption(self, side: int, title: str, name: str, families: list[Family]) -> None:
        self._text(side, title, (0.04, 0.975), 20, style.TEXT, bold=True)
        self._text(side, fill(name, 58), (0.04, 0.925), 15, style.FAINT_TEXT)
        kinds = [kind for kind in STYLES if any(family.kind == kind for family in families)]
        for column, kind in enumerate(kinds):
            self._text(
                side, STYLES[kind].label, (0.04 + 0.31 * column, 0.05), 15, STYLES[kind].color
            )

    def _text(
        self,
        side: int,
        text: str,
        at: tuple[float, float],
        size: int,
        color: str,
        bold: bool = False,
        layer: str = "spaces",
    ) -> None:
        actor = pv.Text(text)
        actor.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
        actor.position = at
        actor.prop.color, actor.prop.bold = color, bold
        actor.prop.font_size = round(size * self._pixel_ratio)
        actor.prop.justification_vertical = "top"
        self.plotter.renderers[side].AddViewProp(actor)
        self._actors.setdefault(layer, []).append((side, actor))

    def _draw_design(self, report: CheckReport, selected: Collection[str]) -> None:
        self._clear("design")
        redundant = {name for group in report.redundant_sets for name in group.elements}
        looks: dict[tuple[str, float], list[pv.PolyData]] = {}
        for element in report.design.elements:
            color = style.REDUNDANT if element.name in redundant else style.FLEXURE
            color = style.SELECTED if element.name in selected else color
            if isinstance(element, Flexure):
                width, thickness, _ = section(element)
                opacity = 0.36 if width > 2 * thickness else 1.0  # a blade hides much
                mesh = self._flexure(element, 0.026)
            else:
                opacity, mesh = 1.0, meshes.ideal_mesh(element, self._frame)
            looks.setdefault((color, opacity), []).append(mesh)
        if self._captions and report.design.elements and not report.ok:
            verdict = f"The flexures do not match: they leave {report.type.type.label}"
            if report.want and report.want.missing:
                verdict = "The flexures block a wanted motion"
            self._text(CONSTRAINT, verdict, (0.04, 0.1), 15, style.TEXT, True, "design")
        if self._captions and redundant:
            self._text(
                CONSTRAINT, "redundant set", (0.72, 0.05), 15, style.REDUNDANT, False, "design"
            )
        for side in (FREEDOM, CONSTRAINT):
            for (color, opacity), parts in looks.items():
                self._add(
                    "design", side, meshes.merged(parts), color=color, opacity=opacity, ambient=0.3
                )

    def _draw_bodies(self, session: Session) -> None:
        """Faint, with firm edges, so that the lines behind them can still be picked."""
        self._clear("bodies")
        looks: dict[str, list[pv.PolyData]] = {}
        for name, shape in session.bodies.shapes.items():
            mesh = meshes.solid_mesh(shape, session.bodies.frame, self._frame)
            looks.setdefault(style.BODIES.get(name, style.OTHER_BODY), []).append(mesh)
        self._reach = 1.0
        for color, parts in looks.items():
            mesh = meshes.merged(parts)
            self._reach = max(self._reach, 0.88 * float(norm(np.array(mesh.points)).max()))
            for side in (FREEDOM, CONSTRAINT):
                self._add("bodies", side, mesh, color=color, opacity=0.3, ambient=0.45)
                outline = meshes.edges(mesh)
                self._add(
                    "bodies",
                    side,
                    outline,
                    color=style.EDGE,
                    line_width=self._pixel_ratio,
                    lighting=False,
                )

    def _flexure(self, flexure: Flexure, least: float) -> pv.PolyData:
        return meshes.flexure_mesh(flexure, self._frame, least)

    def _add(self, layer: str, side: int, mesh: pv.PolyData, **look: Any) -> None:
        actor = pv.Actor(mapper=pv.DataSetMapper(mesh))
        actor.mapper.scalar_visibility = False
        for name, value in look.items():
            setattr(actor.prop, name, value)
        actor.prop.interpolation = "gouraud"
        self.plotter.renderers[side].AddActor(actor)
        self._actors.setdefault(layer, []).append((side, actor))

    def _clear(self, layer: str) -> None:
        for side, actor in self._actors.pop(layer, []):
            self.plotter.renderers[side].RemoveViewProp(actor)

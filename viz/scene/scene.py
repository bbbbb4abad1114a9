"""The whole picture: it is told what to show, and draws again only what has changed."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from fact import ActuationReport
from fact.elements.element import STAGE, Element
from fact.elements.flexure import Flexure
from fact.kinematics.extent import layout_points
from spacelib.vectors import Array
from viz.editing.items import Item
from viz.editing.spaces import Mask
from viz.editing.state import State, is_blank
from viz.editing.status import Status
from viz.look import Look
from viz.scene import captions, meshes, parts, spaces
from viz.scene.arrangement import over_base
from viz.scene.camera import Camera
from viz.scene.canvas import CONSTRAINT, Canvas
from viz.scene.gauges import Gauges
from viz.scene.playback import Playback
from viz.scene.spaces import Chart
from viz.style import body_colors
from viz.work.bodies import Bodies
from viz.work.movie import Movie

TWO_VIEWS: dict[str, Any] = {"shape": (1, 2), "border": False}
"""For a plotter that is to show the spaces side by side."""


@dataclass(frozen=True, eq=False)
class Shot:
    """What is to be seen."""

    state: State
    look: Look
    bodies: Bodies | None = None
    """They may be those of an earlier design, while new ones grow."""
    selection: Collection[Item] = ()
    movie: Movie | None = None
    actuation: ActuationReport | None = None
    usable: Mask | None = None
    """Which constraint lines can take the next flexure; by default all."""
    lifted: str | None = None
    """An element that is being dragged, and so is not drawn in its place."""


class Scene:
    def __init__(self, plotter: Any, pixel_ratio: float = 1.0, *, verdict: bool = False) -> None:
        self.canvas = Canvas(plotter, pixel_ratio)
        self.camera = Camera(self.canvas.main)
        self._gauges, self._verdict = Gauges(self.canvas, self.camera), verdict
        self._playback: Playback | None = None
        self.shot: Shot
        self.chart: Chart

    def show(self, shot: Shot) -> None:
        """The camera is left alone: see `reset_camera`."""
        self.shot, canvas, state, look = shot, self.canvas, shot.state, shot.look
        canvas.arrange(split=look.split, background=look.theme.background)
        # Wires reach the edge of the working volume even if the lines do not.
        tight = not (state.spaces.type.parallel or state.design.elements)
        if canvas.begin("chart", state.spaces, look.screws, tight):
            self.chart = Chart.of(state.spaces, screws=look.screws, tight=tight)
        self._show_spaces()
        roles = self._show_design()
        self._show_captions(roles)
        self.preview(None)

    def play(self, phase: float) -> None:
        if self._playback:
            self._playback.show(phase)

    def preview(self, element: Element | None, role: str = "selected") -> None:
        """Show where a flexure would go, in the theme's colour of that name."""
        color = self.shot.look.theme.color(role)
        if self.canvas.begin("preview", element, color, self.chart) and element:
            parts.draw_preview(self.canvas, self.chart.frame, element, color)

    def reset_camera(self, *, turn: bool = True) -> None:
        """Fit everything into the view; with `turn`, from the side that shows it best."""
        shot, chart = self.shot, self.chart
        solids = [shape.vertices for shape in shot.bodies.shapes.values()] if shot.bodies else []
        points = chart.local(np.vstack([layout_points(shot.state.design.elements), *solids]))
        alone = shot.look.solid and len(points) > 0
        if turn:
            self.camera.look_from(
                over_base(chart.eye, shot.bodies.up) if alone and shot.bodies else chart.eye
            )
        center = (points.min(axis=0) + points.max(axis=0)) / 2 if alone else np.zeros(3)
        lines = [f.segments.reshape(-1, 3) for f in chart.freedom + chart.constraint if not alone]
        # It is fitted as it is seen now, with room to turn and to move, and for bodies yet to grow.
        seen = np.abs((np.vstack([points, *lines]) - center) @ self.camera.axes[:2].T).max(
            initial=0
        )
        reach = (
            max(1.2 * seen, 0.2) if alone else max(1.06 * seen, 1.22 if shot.look.fading else 1.12)
        )
        self.camera.fit(center, reach, self.canvas.pixel_ratio * (44 if shot.look.captions else 0))

    def to_design_coordinates(self) -> None:
        """So that a user's own meshes can be added. No other shot can be shown after it."""
        self.canvas.unscale(self.chart.frame)
        self._gauges.size = 1.0

    def project(self, points: Array) -> Array:
        """Points of the design (..., 3) as pixels in the constraint view, and depth."""
        return self.camera.project(self.chart.local(points))

    def ray(self, pixel: Array) -> tuple[Array, Array]:
        """A point of the design that is seen at a pixel, and the direction of sight."""
        point, sight = self.camera.ray(pixel)
        return self.chart.frame.origin + self.chart.frame.size * point, sight

    def _show_spaces(self) -> None:
        canvas, chart, shot = self.canvas, self.chart, self.shot
        state, look, frame = shot.state, shot.look, chart.frame
        shown = not is_blank(state.design)
        if canvas.begin("spaces", chart, look, shown) and shown:
            spaces.draw_spaces(canvas, chart, look)
        faint = state.repeated & look.fading
        faint = faint if shot.usable is None else faint | ~shot.usable
        if canvas.begin("lines", chart, look, faint.tobytes()) and look.constraint:
            spaces.draw_lines(canvas, chart, look, faint)

        stated = state.module.motions(state.design) or () if look.stated else ()
        if canvas.begin("stated", frame, look, stated):
            spaces.draw_motions(canvas, frame, [m.twist for m in stated], np.zeros(3), look)
        unwanted = state.module_tally.unwanted if look.unwanted and not shot.movie else []
        if canvas.begin("unwanted", frame, look, unwanted, near := self._stage_center().tolist()):
            spaces.draw_motions(canvas, frame, unwanted, np.array(near), look, look.theme.unwanted)
        pushes = shot.actuation if look.actuation else None
        if canvas.begin("actuation", chart, look, pushes) and pushes:
            spaces.draw_actuation(canvas, chart, pushes, look)

    def _stage_center(self) -> Array:
        """About where the body is whose motions are drawn."""
        state = self.shot.state
        body = STAGE if state.module.whole else state.module.between[1]
        ends = state.ends_on(body)
        return self.chart.local(ends.mean(axis=0)) if len(ends) else np.zeros(3)

    def _show_design(self) -> set[str]:
        """Returns the names of the colours that its elements have."""
        canvas, frame, shot = self.canvas, self.chart.frame, self.shot
        design, look, bodies = shot.state.design, shot.look, shot.bodies
        movie = shot.movie if bodies else None
        if canvas.begin("movie", frame, look, movie, movie and bodies):
            self._playback = (
                Playback(canvas, frame, movie, bodies, look) if movie and bodies else None
            )
            self.play(1.0)

        chosen = [str(item.key) for item in shot.selection if item.group == "element"]
        roles = {} if movie else parts.roles(shot.state, bodies, chosen)
        elements = [] if movie else [each for each in design.elements if each.name != shot.lifted]
        if canvas.begin("elements", frame, look, elements, roles):
            parts.draw_elements(canvas, frame, elements, roles, look)
        if canvas.begin("handles", frame, look, (handles := self.handles).tobytes()):
            balls = meshes.balls(self.chart.local(handles), 0.036)
            canvas.add(balls, look.theme.selected, [CONSTRAINT], ambient=0.7)

        still = bodies if look.bodies and not movie else None
        picked = [str(item.key) for item in shot.selection if item.group == "body"]
        if canvas.begin("bodies", frame, look, still, picked) and still:
            parts.draw_bodies(canvas, frame, still, picked, look)
        clashes = bodies.clashes_in(design) if bodies and not movie else []
        if canvas.begin("clashes", frame, look, clashes) and clashes:
            parts.draw_clashes(canvas, frame, clashes, look)
        bare = look.stated and not (design.elements or design.bodies)
        if canvas.begin("stand-in", bare) and bare:
            canvas.add(meshes.cube(0.13), body_colors([])[STAGE], ambient=0.4)
        return set(roles.values())

    @property
    def handles(self) -> Array:
        """The ends (2, 3) of the flexure that is selected, if just one is; or else none."""
        shot = self.shot
        if len(shot.selection) == 1 and not (shot.movie or shot.lifted):
            for each in shot.state.design.elements:
                if isinstance(each, Flexure) and Item("element", str(each.name)) in shot.selection:
                    return np.array([each.start, each.end])
        return np.zeros((0, 3))

    def _show_captions(self, roles: set[str]) -> None:
        canvas, shot, look = self.canvas, self.shot, self.shot.look
        color = look.theme.faint if look.captions else None
        self._gauges.show(self.chart.frame.size, shot.state.design.units, color)
        width = canvas.main.GetSize()[0] / canvas.pixel_ratio - 32
        titles = captions.titles(shot.state, look, shot.movie) if look.captions else []
        if canvas.begin("titles", titles, look.theme, width):
            captions.draw_titles(canvas, titles, look, width)
        pushes = bool(look.actuation and shot.actuation)
        keys = captions.legend(shot.state, self.chart, look, roles, pushes)
        keys = keys if look.captions and not shot.movie else []
        if canvas.begin("legend", keys, look.theme):
            captions.draw_legend(canvas, keys, look)
        wrong = (
            self._verdict
            and look.captions
            and shot.state.design.elements
            and not shot.state.report.ok
        )
        status = Status.of(shot.state) if wrong and not shot.movie else None
        if canvas.begin("verdict", status, look.theme) and status:
            captions.draw_verdict(canvas, status, look)

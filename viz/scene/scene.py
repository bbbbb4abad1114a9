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
from viz.scene import captions, parts, spaces
from viz.scene.axes_and_scale import AxesAndScale
from viz.scene.camera import Camera
from viz.scene.canvas import Canvas
from viz.scene.playback import Playback
from viz.scene.spaces import DrawnSpaces
from viz.scene.viewpoint import eye_above_base
from viz.view_options import ViewOptions
from viz.work.bodies import Bodies
from viz.work.movie import Movie

TWO_VIEWS: dict[str, Any] = {"shape": (1, 2), "border": False}
"""For a plotter that is to show the spaces side by side."""

_PART_MARGIN = 1.2
_SPACES_MARGIN = 1.06
"""The radius of the view over that of what is in it. A part needs room to move."""

_LEAST_PART_RADIUS = 0.2
_LEAST_SPACES_RADIUS = 1.12
_LEAST_BUILDING_RADIUS = 1.22
"""In radii of the picture. While flexures are added, there is room for bodies yet to grow."""

_CAPTION_HEIGHT = 44
"""In pixels: the room that is kept above and below for the titles and the legend."""


@dataclass(frozen=True, eq=False)
class SceneContent:
    """All that a scene is to show."""

    state: State
    options: ViewOptions
    bodies: Bodies | None = None
    """They may be those of an earlier design, while new ones grow."""
    selection: Collection[Item] = ()
    movie: Movie | None = None
    actuation: ActuationReport | None = None
    usable: Mask | None = None
    """Which constraint lines can take the next flexure; by default all."""
    dragged: str | None = None
    """An element that is being dragged, and so is not drawn in its place."""


class Scene:
    """The picture in a plotter. With `verdict`, it says so if a design misses its motions."""

    def __init__(self, plotter: Any, pixel_ratio: float = 1.0, *, verdict: bool = False) -> None:
        self.canvas = Canvas(plotter, pixel_ratio)
        self.camera = Camera(self.canvas.main)
        self._axes_and_scale = AxesAndScale(self.canvas, self.camera)
        self._shows_verdict = verdict
        self._playback: Playback | None = None
        self.content: SceneContent
        self.drawn: DrawnSpaces

    def show(self, content: SceneContent) -> None:
        """Draw what has changed. The camera is left alone: see `reset_camera`."""
        self.content = content
        state, options = content.state, content.options
        self.canvas.arrange(split=options.split, background=options.theme.background)
        # Wires reach the edge of the working volume even if the lines do not.
        tight = not (state.spaces.type.parallel or state.design.elements)
        if self.canvas.begin("drawn spaces", state.spaces, options.screws, tight):
            self.drawn = DrawnSpaces.of(state.spaces, screws=options.screws, tight=tight)
        self._show_spaces()
        self._show_motions()
        is_playing = self._show_movie()
        roles = self._show_elements(is_playing)
        self._show_bodies(is_playing)
        self._show_captions(roles)
        self.preview(None)

    def play(self, phase: float) -> None:
        """Move the movie, if there is one, to a phase from -1 to 1."""
        if self._playback:
            self._playback.show(phase)

    def preview(self, element: Element | None, role: str = "selected") -> None:
        """Show where a flexure would go, in the theme's colour of that name."""
        color = self.content.options.theme.color(role)
        if self.canvas.begin("preview", element, color, self.drawn) and element:
            parts.draw_preview(self.canvas, self.drawn.frame, element, color)

    def reset_camera(self, *, rotate: bool = True) -> None:
        """Fit everything into the view; with `rotate`, from the side that shows it best."""
        drawn, bodies, options = self.drawn, self.content.bodies, self.content.options
        solids = [shape.vertices for shape in bodies.shapes.values()] if bodies else []
        points = drawn.local(
            np.vstack([layout_points(self.content.state.design.elements), *solids])
        )
        fits_part = options.part_only and len(points) > 0
        if rotate:
            eye = eye_above_base(drawn.eye, bodies.up) if fits_part and bodies else drawn.eye
            self.camera.look_from(eye)
        if fits_part:
            center = (points.min(axis=0) + points.max(axis=0)) / 2
            radius = max(_PART_MARGIN * self._seen_radius(points - center), _LEAST_PART_RADIUS)
        else:
            center = np.zeros(3)
            ends = [family.segments.reshape(-1, 3) for family in drawn.freedom + drawn.constraint]
            least = _LEAST_BUILDING_RADIUS if options.fade_redundant else _LEAST_SPACES_RADIUS
            radius = max(_SPACES_MARGIN * self._seen_radius(np.vstack([points, *ends])), least)
        margin = _CAPTION_HEIGHT if options.captions else 0
        self.camera.fit(center, radius, self.canvas.pixel_ratio * margin)

    def to_design_coordinates(self) -> None:
        """Rescale the scene, so that a user can add meshes. Nothing else can be shown after it."""
        self.canvas.to_design_coordinates(self.drawn.frame)
        self._axes_and_scale.unit_length = 1.0

    def project(self, points: Array) -> Array:
        """Points of the design (..., 3) as pixels in the constraint view, and depth."""
        return self.camera.project(self.drawn.local(points))

    def ray(self, pixel: Array) -> tuple[Array, Array]:
        """A point of the design that is seen at a pixel, and the direction of sight."""
        point, sight = self.camera.ray(pixel)
        return self.drawn.frame.origin + self.drawn.frame.size * point, sight

    @property
    def handles(self) -> Array:
        """The ends (2, 3) of the flexure that is selected, if just one is; or else none."""
        content = self.content
        if len(content.selection) == 1 and not (content.movie or content.dragged):
            selected = self._selected("element")
            for element in content.state.design.elements:
                if element.name in selected and isinstance(element, Flexure):
                    return np.array([element.start, element.end])
        return np.zeros((0, 3))

    def _seen_radius(self, offsets: Array) -> float:
        """How far some offsets (n, 3) reach sideways or upwards, as the camera sees them now."""
        return float(np.abs(offsets @ self.camera.axes[:2].T).max(initial=0))

    def _selected(self, group: str) -> list[str]:
        return [str(item.key) for item in self.content.selection if item.group == group]

    def _show_spaces(self) -> None:
        canvas, drawn, content = self.canvas, self.drawn, self.content
        options = content.options
        shown = not is_blank(content.state.design)
        if canvas.begin("spaces", drawn, options, shown) and shown:
            spaces.draw_spaces(canvas, drawn, options)
        faint = content.state.repeated & options.fade_redundant
        if content.usable is not None:
            faint |= ~content.usable
        if canvas.begin("lines", drawn, options, faint.tobytes()) and options.constraint:
            spaces.draw_lines(canvas, drawn, options, faint)

    def _show_motions(self) -> None:
        canvas, frame, content = self.canvas, self.drawn.frame, self.content
        state, options = content.state, content.options
        wanted = []
        if options.bold_wants:
            wanted = [motion.twist for motion in state.module.motions(state.design) or ()]
        if canvas.begin("wanted", frame, options, wanted):
            spaces.draw_motions(canvas, frame, wanted, np.zeros(3), options)
        unwanted = state.module_count.unwanted if options.unwanted and not content.movie else []
        near = self._moving_body_center()
        if canvas.begin("unwanted", frame, options, unwanted, near.tolist()):
            spaces.draw_motions(canvas, frame, unwanted, near, options, options.theme.unwanted)
        actuation = content.actuation if options.actuation else None
        if canvas.begin("actuation", self.drawn, options, actuation) and actuation:
            spaces.draw_actuation(canvas, self.drawn, actuation, options)

    def _moving_body_center(self) -> Array:
        """Roughly where in the picture the body is whose motions are drawn."""
        state = self.content.state
        body = STAGE if state.module.whole else state.module.between[1]
        ends = state.ends_on(body)
        return self.drawn.local(ends.mean(axis=0)) if len(ends) else np.zeros(3)

    def _show_movie(self) -> bool:
        """Return whether a movie is playing. It then draws the flexures and the bodies itself."""
        content, frame = self.content, self.drawn.frame
        movie, bodies, options = content.movie, content.bodies, content.options
        if movie is None or bodies is None:
            self.canvas.begin("movie", None)
            self._playback = None
            return False
        if self.canvas.begin("movie", frame, options, movie, bodies):
            self._playback = Playback(self.canvas, frame, movie, bodies, options)
            self.play(1.0)
        return True

    def _show_elements(self, is_playing: bool) -> set[str]:
        """Return the theme's names for the colours that the elements have."""
        canvas, frame, content = self.canvas, self.drawn.frame, self.content
        state, options = content.state, content.options
        roles, elements = {}, []
        if not is_playing:
            roles = parts.roles(state, content.bodies, self._selected("element"))
            elements = [each for each in state.design.elements if each.name != content.dragged]
        if canvas.begin("elements", frame, options, elements, roles):
            parts.draw_elements(canvas, frame, elements, roles, options)
        handles = self.handles
        if canvas.begin("handles", frame, options, handles.tobytes()):
            parts.draw_handles(canvas, self.drawn.local(handles), options)
        return set(roles.values())

    def _show_bodies(self, is_playing: bool) -> None:
        canvas, frame = self.canvas, self.drawn.frame
        design, options = self.content.state.design, self.content.options
        bodies = None if is_playing else self.content.bodies
        shown = bodies if options.bodies else None
        selected = self._selected("body")
        if canvas.begin("bodies", frame, options, shown, selected) and shown:
            parts.draw_bodies(canvas, frame, shown, selected, options)
        clashes = bodies.clashes_in(design) if bodies else []
        if canvas.begin("clashes", frame, options, clashes) and clashes:
            parts.draw_clashes(canvas, frame, clashes, options)
        needs_placeholder = options.bold_wants and not (design.elements or design.bodies)
        if canvas.begin("placeholder", needs_placeholder) and needs_placeholder:
            parts.draw_placeholder(canvas)

    def _show_captions(self, roles: set[str]) -> None:
        canvas, content = self.canvas, self.content
        state, options = content.state, content.options
        color = options.theme.faint if options.captions else None
        self._axes_and_scale.show(self.drawn.frame.size, state.design.units, color)

        titles, rows, status = [], [], None
        if options.captions:
            titles = captions.titles(state, options, content.movie)
        if options.captions and not content.movie:
            has_actuation = bool(options.actuation and content.actuation)
            rows = captions.legend(state, self.drawn, options, roles, has_actuation)
            if self._shows_verdict and state.design.elements and not state.report.ok:
                status = Status.of(state)
        width = canvas.main.GetSize()[0] / canvas.pixel_ratio - 2 * captions.MARGIN
        if canvas.begin("titles", titles, options.theme, width):
            captions.draw_titles(canvas, titles, options, width)
        if canvas.begin("legend", rows, options.theme):
            captions.draw_legend(canvas, rows, options)
        if canvas.begin("verdict", status, options.theme) and status:
            captions.draw_verdict(canvas, status, options)

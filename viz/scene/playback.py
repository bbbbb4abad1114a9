"""Drawing a movie, one phase after another."""

from typing import Any

import numpy as np
import pyvista as pv
from matplotlib import colormaps
from matplotlib.colors import ListedColormap
from vtkmodules.vtkRenderingAnnotation import vtkScalarBarActor

from fact.elements.element import STAGE
from fact.elements.flexure import Flexure
from spacelib import Frame
from spacelib.vectors import Array
from viz.scene import meshes
from viz.scene.canvas import CONSTRAINT, Canvas, polydata
from viz.scene.element_meshes import THINNEST, element_mesh
from viz.scene.parts import draw_bodies, draw_placeholder
from viz.view_options import ViewOptions
from viz.work.bodies import Bodies
from viz.work.movie import Movie
from viz.work.surface_grid import widened, widening

_STRESS_COLORS = ListedColormap(colormaps["turbo"](np.linspace(0.1, 0.95, 256)))
"""Without its darkest ends, which would be lost on a dark background."""

_WHOLE_NUMBERS_FROM = 40
"""A scale of stress that goes higher is labelled without decimals."""


class Playback:
    """The actors of a movie. `show` moves them."""

    def __init__(
        self, canvas: Canvas, frame: Frame, movie: Movie, bodies: Bodies, options: ViewOptions
    ) -> None:
        self._movie = movie
        # From the movie's frame to the scene's.
        self._scale = movie.frame.size / frame.size
        self._offset = np.subtract(movie.frame.origin, frame.origin) / frame.size
        self._rigid_actors = _draw_rigid_parts(canvas, frame, bodies, options)

        at_rest = movie.shapes(0)
        self._widenings = [widening(rings, THINNEST / self._scale) for rings in at_rest]
        self._surfaces = polydata(meshes.merged(map(meshes.grids, at_rest)))
        actor = canvas.add(self._surfaces, options.theme.flexure, ambient=0.45)
        self._shows_stress = options.stress and movie.peaks is not None
        if self._shows_stress:
            self._color_by_stress(canvas, actor, options)

    def show(self, phase: float) -> None:
        """Move everything to a phase, from -1 to 1."""
        to_scene = np.diag([self._scale, self._scale, self._scale, 1.0])
        to_scene[:3, 3] = self._offset
        for body, actors in self._rigid_actors.items():
            pose = to_scene @ self._movie.pose(body, phase) @ np.linalg.inv(to_scene)
            for actor in actors:
                actor.SetUserMatrix(pv.vtkmatrix_from_array(pose))
        if not self._widenings:  # it has no flexures
            return
        grids = map(widened, self._movie.shapes(phase), self._widenings)
        points = np.vstack([grid.reshape(-1, 3) for grid in grids])
        self._surfaces.points = self._scale * points + self._offset
        if self._shows_stress:
            stresses: list[Array] = self._movie.stresses(phase)
            self._surfaces["stress"] = np.concatenate([grid.ravel() for grid in stresses])

    def _color_by_stress(self, canvas: Canvas, actor: Any, options: ViewOptions) -> None:
        assert self._movie.peaks is not None
        table = pv.LookupTable(_STRESS_COLORS, scalar_range=(0, float(self._movie.peaks.max())))
        mapper = actor.GetMapper()
        mapper.SetLookupTable(table)
        mapper.UseLookupTableScalarRangeOn()
        mapper.InterpolateScalarsBeforeMappingOn()
        mapper.ScalarVisibilityOn()
        # There is little shading, so that the colours can be read against the scale.
        actor.GetProperty().SetAmbient(0.7)
        actor.GetProperty().SetDiffuse(0.35)
        if options.captions:
            _draw_scale(canvas, table, self._movie.stress_unit, options.theme.text)


def _draw_rigid_parts(
    canvas: Canvas, frame: Frame, bodies: Bodies, options: ViewOptions
) -> dict[str, list[Any]]:
    """Draw the bodies and the ideal elements, and return the actors that move with each body."""
    actors = draw_bodies(canvas, frame, bodies, (), options) if options.bodies else {}
    if STAGE not in bodies.shapes:  # ideal elements give it no shape
        actors[STAGE] = [draw_placeholder(canvas)]
    for element in bodies.design.elements:
        if not isinstance(element, Flexure):
            actor = canvas.add(element_mesh(element, frame), options.theme.flexure)
            actors.setdefault(element.between[0], []).append(actor)
    return actors


def _draw_scale(canvas: Canvas, table: Any, unit: str, color: str) -> None:
    bar = vtkScalarBarActor()
    bar.SetLookupTable(table)
    bar.SetNumberOfLabels(5)
    bar.SetLabelFormat(" %.0f" if table.scalar_range[1] > _WHOLE_NUMBERS_FROM else " %.3g")
    bar.UnconstrainedFontSizeOn()
    bar.SetPosition(0.03, 0.11)
    bar.SetPosition2(0.1, 0.34)
    bar.SetMaximumWidthInPixels(round(44 * canvas.pixel_ratio))
    canvas.set_font(bar.GetLabelTextProperty(), color, 12)
    canvas.add_actor(bar, [CONSTRAINT])
    canvas.write(f"von Mises stress, {unit}", color, (16, 14))

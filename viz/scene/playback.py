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
from spacelib.vectors import Array, norm
from viz.look import Look
from viz.scene import meshes
from viz.scene.canvas import CONSTRAINT, Canvas, polydata
from viz.scene.parts import draw_bodies
from viz.style import body_colors
from viz.work.bodies import Bodies
from viz.work.movie import Movie

_COLORS = ListedColormap(colormaps["turbo"](np.linspace(0.1, 0.95, 256)))
"""Without its darkest ends, which would be lost on a dark ground."""


class Playback:
    def __init__(
        self, canvas: Canvas, frame: Frame, movie: Movie, bodies: Bodies, look: Look
    ) -> None:
        self._movie = movie
        self._into = np.diag([*[movie.frame.size / frame.size] * 3, 1.0])
        """From the movie's frame to the scene's."""
        self._into[:3, 3] = np.subtract(movie.frame.origin, frame.origin) / frame.size
        self._carried = draw_bodies(canvas, frame, bodies, (), look) if look.bodies else {}
        if STAGE not in bodies.shapes:  # ideal elements give it no shape
            stand_in = meshes.cube(0.13)
            self._carried[STAGE] = [canvas.add(stand_in, body_colors([])[STAGE], ambient=0.4)]
        for element in bodies.design.elements:
            if not isinstance(element, Flexure):
                actor = canvas.add(meshes.element_mesh(element, frame), look.theme.flexure)
                self._carried.setdefault(element.between[0], []).append(actor)
        rests = movie.shapes(0)
        radii = [norm(_offsets(points)).max(axis=1).min() for points in rests]
        self._swelling = [max(1, meshes.THINNEST / (2 * r * self._into[0, 0])) for r in radii]
        self._skins = polydata(meshes.merged(map(meshes.grids, rests)))
        actor = canvas.add(self._skins, look.theme.flexure, ambient=0.45)
        self._stressed = look.stress and movie.peaks is not None
        if self._stressed:
            self._color(canvas, actor, look)

    def show(self, phase: float) -> None:
        for body, actors in self._carried.items():
            pose = self._into @ self._movie.pose(body, phase) @ np.linalg.inv(self._into)
            for actor in actors:
                actor.SetUserMatrix(pv.vtkmatrix_from_array(pose))
        if not self._swelling:
            return
        shapes = zip(self._movie.shapes(phase), self._swelling, strict=True)
        points = np.vstack([(s + (k - 1) * _offsets(s)).reshape(-1, 3) for s, k in shapes])
        self._skins.points = points * self._into[0, 0] + self._into[:3, 3]
        if self._stressed:
            self._skins["stress"] = np.concatenate([s.ravel() for s in self._movie.stresses(phase)])

    def _color(self, canvas: Canvas, actor: Any, look: Look) -> None:
        assert self._movie.peaks is not None
        table = pv.LookupTable(_COLORS, scalar_range=(0, float(self._movie.peaks.max())))
        mapper = actor.GetMapper()
        mapper.SetLookupTable(table)
        mapper.UseLookupTableScalarRangeOn()
        mapper.InterpolateScalarsBeforeMappingOn()
        mapper.ScalarVisibilityOn()
        actor.GetProperty().SetAmbient(0.7)
        actor.GetProperty().SetDiffuse(0.35)
        if not look.captions:
            return
        bar = vtkScalarBarActor()
        bar.SetLookupTable(table)
        bar.SetNumberOfLabels(5)
        bar.SetLabelFormat(" %.0f" if table.scalar_range[1] > 40 else " %.3g")
        bar.UnconstrainedFontSizeOn()
        bar.SetPosition(0.03, 0.11)
        bar.SetPosition2(0.1, 0.34)
        bar.SetMaximumWidthInPixels(round(44 * canvas.pixel_ratio))
        canvas.font(bar.GetLabelTextProperty(), look.theme.text, 12)
        canvas.keep(bar, [CONSTRAINT])
        canvas.write(f"von Mises stress, {self._movie.stress_unit}", look.theme.text, (16, 14))


def _offsets(rings: Array) -> Array:
    """From the middle of each ring, whose last point repeats its first."""
    return np.asarray(rings - rings[:, :-1].mean(axis=1, keepdims=True))

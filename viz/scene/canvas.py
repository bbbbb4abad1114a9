"""The actors of a plotter's two views, in layers that are drawn again only when they change."""

from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkRenderingCore import vtkActor, vtkCoordinate, vtkPolyDataMapper, vtkTextActor

from fact.solids.primitives import Facets
from spacelib import Frame
from spacelib.vectors import Array

FREEDOM, CONSTRAINT = 0, 1
"""The two sides of a canvas: its left and its right view."""

BOTH = FREEDOM, CONSTRAINT

_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
"""VTK's own fonts lack most letters and symbols."""

_PLAIN = str.maketrans({"$": r"\$", "|": "∣"})
"""VTK would take text with these for a formula or a table."""


def polydata(mesh: Facets) -> pv.PolyData:
    """A mesh as VTK takes it."""
    if not len(mesh.triangles):
        return pv.PolyData()
    points: Any = mesh.vertices.astype(np.float32)
    data: pv.PolyData = pv.PolyData.from_regular_faces(points, mesh.triangles.astype(int))
    return data


class Canvas:
    """A plotter with one renderer has only the constraint view, in which all is overlaid."""

    def __init__(self, plotter: Any, pixel_ratio: float) -> None:
        self.pixel_ratio = pixel_ratio
        """The device's pixels for one pixel of text or of a margin."""
        renderers = list(plotter.renderers)
        self.renderers = {CONSTRAINT: renderers[-1]}
        if len(renderers) > 1:
            self.renderers[FREEDOM] = renderers[-2]
        self._actors: dict[str, list[Any]] = {}
        self._keys: dict[str, object] = {}
        self._layer = ""
        for renderer in self.renderers.values():
            renderer.SetActiveCamera(self.main.camera)
            # Plain blending serves for such faint surfaces, and leaves antialiasing on.
            renderer.SetUseOIT(False)
        self.main.camera.parallel_projection = True

    @property
    def main(self) -> Any:
        """The renderer of the constraint view, which is always drawn."""
        return self.renderers[CONSTRAINT]

    def arrange(self, *, split: bool, background: str) -> None:
        """Put the two views side by side if `split`, or else show only the constraint view."""
        for side, renderer in self.renderers.items():
            renderer.SetViewport((side / 2, 0, side / 2 + 0.5, 1) if split else (0, 0, 1, 1))
            renderer.SetDraw(split or side == CONSTRAINT)
            renderer.SetInteractive(split or side == CONSTRAINT)
            renderer.SetBackground(pv.Color(background).float_rgb)

    def begin(self, layer: str, *key: object) -> bool:
        """Return whether a layer is out of date: whether `key` differs from its last one.

        If so the layer is cleared, and what is added from now on goes into it.
        """
        if self._keys.get(layer) == key:
            return False
        self._keys[layer] = key
        self._layer = layer
        for actor in self._actors.pop(layer, []):
            for renderer in self.renderers.values():
                renderer.RemoveViewProp(actor)
        return True

    def add(
        self,
        mesh: Facets | pv.PolyData,
        color: str,
        sides: Iterable[int] = BOTH,
        *,
        opacity: float = 1.0,
        ambient: float = 0.3,
    ) -> Any:
        """Draw a mesh, and return its actor. With an `ambient` of 1 it is not shaded."""
        mapper, actor = vtkPolyDataMapper(), vtkActor()
        mapper.SetInputData(polydata(mesh) if isinstance(mesh, Facets) else mesh)
        mapper.ScalarVisibilityOff()
        actor.SetMapper(mapper)
        surface = actor.GetProperty()
        surface.SetColor(*pv.Color(color).float_rgb)
        surface.SetOpacity(opacity)
        surface.SetAmbient(ambient)
        surface.SetDiffuse(min(1.1 - ambient, 1.0) if ambient < 1 else 0)
        surface.SetLineWidth(self.pixel_ratio)
        return self.add_actor(actor, sides)

    def write(
        self,
        text: str,
        color: str,
        at: Array | tuple[float, float],
        sides: Iterable[int] = (CONSTRAINT,),
        *,
        size: int = 13,
        bold: bool = False,
    ) -> Any:
        """Draw a text, and return its actor.

        It is centred `at` a point (3,) of the scene, or stands `at` pixels (2,) from a corner.
        Negative pixels count from the right or from the top.
        """
        actor = vtkTextActor()
        actor.SetInput(text.translate(_PLAIN))
        font = actor.GetTextProperty()
        self.set_font(font, color, size, bold=bold)
        font.SetBackgroundColor(self.main.GetBackground())  # so that it can be read over the scene
        font.SetBackgroundOpacity(0.75)
        position = actor.GetPositionCoordinate()
        if len(at) == 3:
            position.SetCoordinateSystemToWorld()
            position.SetValue(*at)
            font.SetJustificationToCentered()
            font.SetVerticalJustificationToCentered()
            return self.add_actor(actor, sides)
        from_right, from_top = at[0] < 0, at[1] < 0
        corner = vtkCoordinate()
        corner.SetCoordinateSystemToNormalizedViewport()
        corner.SetValue(1.0 if from_right else 0.0, 1.0 if from_top else 0.0)
        position.SetReferenceCoordinate(corner)
        position.SetValue(at[0] * self.pixel_ratio, at[1] * self.pixel_ratio)
        if from_right:
            font.SetJustificationToRight()
        if from_top:
            font.SetVerticalJustificationToTop()
        return self.add_actor(actor, sides)

    def set_font(self, font: Any, color: str, size: int, *, bold: bool = False) -> None:
        """Give one of VTK's text properties the font of the scene."""
        font.SetFontFamily(VTK_FONT_FILE)
        font.SetFontFile(str(_FONTS / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")))
        font.SetFontSize(round(size * self.pixel_ratio))
        font.SetColor(*pv.Color(color).float_rgb)
        font.SetLineSpacing(1.2)
        font.SetShadow(False)

    def to_design_coordinates(self, frame: Frame) -> None:
        """Take all actors and the camera from the coordinates of a frame to the design's own."""
        origin, size = np.array(frame.origin), frame.size
        for actor in chain.from_iterable(self._actors.values()):
            if isinstance(actor, vtkActor):
                actor.SetScale(size)
                actor.SetPosition(*origin)
                continue
            position = actor.GetPositionCoordinate()
            if position.GetCoordinateSystemAsString() == "World":
                position.SetValue(*origin + size * np.array(position.GetValue()))
        camera = self.main.camera
        eye, focus = origin + size * np.array([camera.position, camera.focal_point])
        camera.position = eye
        camera.focal_point = focus
        camera.parallel_scale *= size
        self.main.ResetCameraClippingRange()

    def add_actor(self, actor: Any, sides: Iterable[int]) -> Any:
        """Put an actor into the present layer of some views, and return it."""
        for side in set(sides) & self.renderers.keys():
            self.renderers[side].AddViewProp(actor)
        self._actors.setdefault(self._layer, []).append(actor)
        return actor

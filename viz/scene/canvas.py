"""The actors of a plotter's two views, in layers that are drawn again only when they change."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkRenderingCore import vtkActor, vtkPolyDataMapper, vtkTextActor

from fact.solids.primitives import Facets
from spacelib import Frame
from spacelib.vectors import Array

FREEDOM, CONSTRAINT = 0, 1
BOTH = FREEDOM, CONSTRAINT

_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
"""VTK's own fonts lack most letters and symbols."""

_PLAIN = str.maketrans({"$": r"\$", "|": "∣"})
"""VTK would take text with these for a formula or a table."""


def polydata(mesh: Facets) -> pv.PolyData:
    if not len(mesh.triangles):
        return pv.PolyData()
    points: Any = mesh.vertices.astype(np.float32)
    data: pv.PolyData = pv.PolyData.from_regular_faces(points, mesh.triangles.astype(int))
    return data


class Canvas:
    """A plotter with one renderer has only the constraint view, in which all is overlaid."""

    def __init__(self, plotter: Any, pixel_ratio: float) -> None:
        self.pixel_ratio = pixel_ratio
        self.renderers = dict(zip(BOTH[::-1], list(plotter.renderers)[::-1], strict=False))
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
        return self.renderers[CONSTRAINT]

    def arrange(self, *, split: bool, background: str) -> None:
        for side, renderer in self.renderers.items():
            renderer.SetViewport((side / 2, 0, side / 2 + 0.5, 1) if split else (0, 0, 1, 1))
            renderer.SetDraw(split or side == CONSTRAINT)
            renderer.SetInteractive(split or side == CONSTRAINT)
            renderer.SetBackground(pv.Color(background).float_rgb)

    def begin(self, layer: str, *key: object) -> bool:
        """Whether a layer is out of date. If so it is cleared, and what is added goes into it."""
        if self._keys.get(layer) == key:
            return False
        self._keys[layer], self._layer = key, layer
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
        """With an `ambient` of 1 it is not shaded."""
        mapper, actor = vtkPolyDataMapper(), vtkActor()
        mapper.SetInputData(polydata(mesh) if isinstance(mesh, Facets) else mesh)
        mapper.ScalarVisibilityOff()
        actor.SetMapper(mapper)
        look = actor.GetProperty()
        look.SetColor(*pv.Color(color).float_rgb)
        look.SetOpacity(opacity)
        look.SetAmbient(ambient)
        look.SetDiffuse(min(1.1 - ambient, 1.0) if ambient < 1 else 0)
        look.SetLineWidth(self.pixel_ratio)
        return self.keep(actor, sides)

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
        """At a point of the scene, or at pixels from a corner: negative from the top or right."""
        actor = vtkTextActor()
        actor.SetInput(text.translate(_PLAIN))
        look = self.font(actor.GetTextProperty(), color, size, bold)
        look.SetBackgroundColor(self.main.GetBackground())  # so that it can be read over the scene
        look.SetBackgroundOpacity(0.75)
        place = actor.GetPositionCoordinate()
        if len(at) == 3:
            place.SetCoordinateSystemToWorld()
            place.SetValue(*at)
            look.SetJustificationToCentered()
            look.SetVerticalJustificationToCentered()
        else:
            corner = type(place)()
            corner.SetCoordinateSystemToNormalizedViewport()
            corner.SetValue(float(at[0] < 0), float(at[1] < 0))
            place.SetReferenceCoordinate(corner)
            place.SetValue(at[0] * self.pixel_ratio, at[1] * self.pixel_ratio)
            look.SetJustification(2 * (at[0] < 0))
            look.SetVerticalJustification(2 * (at[1] < 0))
        return self.keep(actor, sides)

    def font(self, look: Any, color: str, size: int, bold: bool = False) -> Any:
        look.SetFontFamily(VTK_FONT_FILE)
        look.SetFontFile(str(_FONTS / f"DejaVuSans{'-Bold' * bold}.ttf"))
        look.SetFontSize(round(size * self.pixel_ratio))
        look.SetColor(*pv.Color(color).float_rgb)
        look.SetLineSpacing(1.2)
        look.SetShadow(False)
        return look

    def unscale(self, frame: Frame) -> None:
        """Take everything, and the camera, from a frame to the coordinates that it is stated in."""
        origin, size = np.array(frame.origin), frame.size
        for actor in (actor for actors in self._actors.values() for actor in actors):
            if isinstance(actor, vtkActor):
                actor.SetScale(size)
                actor.SetPosition(*origin)
            elif (place := actor.GetPositionCoordinate()).GetCoordinateSystemAsString() == "World":
                place.SetValue(*origin + size * np.array(place.GetValue()))
        camera = self.main.camera
        camera.position, camera.focal_point = origin + size * np.array(
            [camera.position, camera.focal_point]
        )
        camera.parallel_scale *= size
        self.main.ResetCameraClippingRange()

    def keep(self, actor: Any, sides: Iterable[int]) -> Any:
        for side in set(sides) & self.renderers.keys():
            self.renderers[side].AddViewProp(actor)
        self._actors.setdefault(self._layer, []).append(actor)
        return actor

"""The axes and the scale bar in the lower right corner, which follow the camera.

Positions are in pixels.
"""

import math
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkPolyDataMapper2D

from viz.scene.camera import Camera
from viz.scene.canvas import CONSTRAINT, Canvas

_FROM_CORNER = 46.0
_AXIS_LENGTH = 26.0
_LETTER_DISTANCE = 35.0
_LONGEST_BAR = 110.0
_TICK = np.array([0, 6])

_BAR_BESIDE_AXES = (-59.8, -26)
_BAR_ABOVE_AXES = (30, 56)
"""The right end of the bar, from the origin of the axes."""

_LEGEND_ROOM = 320
"""If the axes are nearer than this to the left edge, the bar goes above them."""

_ROUNDING = 1.001
"""So that a bar which is exactly the longest is not lost to rounding."""


class AxesAndScale:
    """They are grey, since red, green and blue mean something else here."""

    def __init__(self, canvas: Canvas, camera: Camera) -> None:
        self.unit_length = 1.0
        """The length, in the design's units, of one unit of the scene."""
        self._canvas = canvas
        self._camera = camera
        self._units = ""
        self._labels: list[Any] = []
        """Those of x, y, z and the bar."""
        # Three axes, the bar and its two ticks.
        self._lines = pv.line_segments_from_points(np.zeros((12, 3)))
        canvas.main.AddObserver("StartEvent", lambda *_: self._follow_camera())

    def show(self, unit_length: float, units: str, color: str | None) -> None:
        """Draw them in a colour, or with None remove them."""
        self.unit_length = unit_length
        self._units = units
        if not self._canvas.begin("axes and scale", color):
            return
        self._labels = []
        if color is None:
            return
        mapper, actor = vtkPolyDataMapper2D(), vtkActor2D()
        mapper.SetInputData(self._lines)
        actor.SetMapper(mapper)
        actor.GetProperty().SetColor(pv.Color(color).float_rgb)
        actor.GetProperty().SetLineWidth(self._canvas.pixel_ratio)
        self._canvas.add_actor(actor, [CONSTRAINT])
        for text in ("x", "y", "z", " "):
            label = self._canvas.write(text, color, (1, 1), size=12)
            label.GetTextProperty().SetJustificationToCentered()
            label.GetTextProperty().SetVerticalJustificationToCentered()
            self._labels.append(label)

    def _follow_camera(self) -> None:
        if not self._labels:
            return
        ratio = self._canvas.pixel_ratio
        origin = np.array([self._canvas.main.GetSize()[0] / ratio - _FROM_CORNER, _FROM_CORNER])
        directions = self._camera.axes[:2].T
        ends = [end for axis in directions for end in (origin, origin + _AXIS_LENGTH * axis)]

        pixel_length = self._camera.pixel_length * self.unit_length * ratio
        length = _round_length(_LONGEST_BAR * pixel_length)
        right = origin + (_BAR_BESIDE_AXES if origin[0] > _LEGEND_ROOM else _BAR_ABOVE_AXES)
        left = right - [length / pixel_length, 0]
        ends += [left, right, left, left + _TICK, right, right + _TICK]
        self._lines.points = np.pad(ratio * np.array(ends), ((0, 0), (0, 1)))

        above_bar = (left + right) / 2 + 2.3 * _TICK
        positions = [*(origin + _LETTER_DISTANCE * directions), above_bar]
        for label, position in zip(self._labels, positions, strict=True):
            label.SetPosition(*ratio * position)
        self._labels[-1].SetInput(f"{length:g} {self._units}")


def _round_length(longest: float) -> float:
    """The largest length up to `longest` that is 1, 2 or 5 times a power of ten."""
    decade = 10.0 ** math.floor(math.log10(longest))
    return max(step * decade for step in (1, 2, 5) if step * decade <= _ROUNDING * longest)

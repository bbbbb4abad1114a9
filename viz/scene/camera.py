"""The one camera of both views: a parallel projection on a turntable, with z up."""

from typing import Any

import numpy as np
import pyvista as pv

from spacelib.vectors import AXES, Array, cross, unit

_STEEPEST = np.radians(89.99)
"""Straight above or below, a turntable would have no direction for up."""

_DISTANCE = 20
"""In radii of what was last fitted: how far away the camera stands. It sees twice as far."""

_MOST_ZOOM_IN = 200
_MOST_ZOOM_OUT = 20


class Camera:
    """Points are in the scene's frame, and pixels count from the bottom left of the plotter."""

    def __init__(self, renderer: Any) -> None:
        self._renderer = renderer
        self._camera = renderer.camera
        self._radius = 1.0
        self._camera.is_set = True

    @property
    def axes(self) -> Array:
        """Unit vectors (3, 3) to the right, upwards and towards the eye."""
        return np.array(pv.array_from_vtkmatrix(self._camera.GetViewTransformMatrix()))[:3, :3]

    @property
    def pixel_length(self) -> float:
        """The length in the scene that one pixel covers."""
        return float(2 * self._camera.parallel_scale / max(self._renderer.GetSize()[1], 1))

    def look_from(self, eye: Array, center: Array | None = None) -> None:
        """Look from the unit direction `eye` at a point, by default the same as before."""
        if center is None:
            center = np.array(self._camera.focal_point)
        self._camera.focal_point = center
        self._camera.position = center + _DISTANCE * self._radius * eye
        self._camera.up = unit(cross(eye, cross(AXES[2], eye)))
        self._camera.clipping_range = (self._radius, 2 * _DISTANCE * self._radius)

    def fit(self, center: Array, radius: float, margin: float) -> None:
        """Make a ball fill the view, but for a `margin` of pixels above and below."""
        width, height = self._renderer.GetSize()
        diameter_in_pixels = max(min(width - margin / 3, height - 2 * margin), height / 4, 1)
        self._radius = radius
        self._camera.parallel_scale = radius * max(height, 1) / diameter_in_pixels
        self.look_from(self.axes[2], center)

    def rotate(self, right: float, up: float) -> None:
        """Rotate the scene by these angles, in radians."""
        x, y, z = self.axes[2]
        azimuth = np.arctan2(y, x) - right
        elevation = np.clip(np.arcsin(np.clip(z, -1, 1)) - up, -_STEEPEST, _STEEPEST)
        self.look_from(unit(np.array([np.cos(azimuth), np.sin(azimuth), np.tan(elevation)])))

    def pan(self, pixels: Array) -> None:
        """Move the scene by pixels (2,) to the right and upwards."""
        axes = self.axes
        self.look_from(axes[2], self._camera.focal_point - self.pixel_length * pixels @ axes[:2])

    def zoom(self, factor: float) -> None:
        """Enlarge the scene by a factor."""
        scale = self._camera.parallel_scale / factor
        limits = self._radius / _MOST_ZOOM_IN, self._radius * _MOST_ZOOM_OUT
        self._camera.parallel_scale = float(np.clip(scale, *limits))

    def project(self, points: Array) -> Array:
        """Points (..., 3) as pixels in the constraint view, and depth."""
        seen = (points - self._camera.focal_point) @ self.axes.T / self.pixel_length
        return np.asarray(seen * [1, 1, -1] + [*self._middle, 0])

    def ray(self, pixel: Array) -> tuple[Array, Array]:
        """A point that is seen at a pixel, and the direction of sight."""
        axes = self.axes
        return self._camera.focal_point + self.pixel_length * (pixel - self._middle) @ axes[
            :2
        ], -axes[2]

    @property
    def _middle(self) -> Array:
        return np.asarray(self._renderer.GetOrigin() + np.array(self._renderer.GetSize()) / 2)

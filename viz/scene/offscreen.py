"""Rendering without a window."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyvista as pv
from PIL import Image

from viz.scene.scene import TWO_VIEWS, Scene, SceneContent

_OVERSAMPLE = 2
"""A picture is drawn this much larger and then reduced. That smooths it, on any driver."""


@contextmanager
def offscreen(size: tuple[int, int], **options: Any) -> Iterator[Any]:
    """A plotter with no window, for pictures of this size in pixels."""
    with pv.vtk_verbosity("error"):  # VTK warns that it has no X server, and carries on
        pixels = [_OVERSAMPLE * length for length in size]
        plotter = pv.Plotter(off_screen=True, window_size=pixels, **options)
        plotter.disable_anti_aliasing()
        try:
            yield plotter
        finally:
            plotter.close()


def snapshot(plotter: Any) -> Image.Image:
    """The picture in a plotter that `offscreen` has made."""
    plotter.render()
    return Image.fromarray(plotter.screenshot(return_img=True)).reduce(_OVERSAMPLE)


def png(image: Image.Image) -> bytes:
    """An image as the contents of a PNG file."""
    data = io.BytesIO()
    image.save(data, "PNG")
    return data.getvalue()


def pictures(contents: list[SceneContent], size: tuple[int, int]) -> Iterator[Image.Image]:
    """A picture of each content. A movie is caught at the end of its travel."""
    with offscreen(size, **TWO_VIEWS) as plotter:
        scene = Scene(plotter, _OVERSAMPLE, verdict=True)
        for content in contents:
            scene.show(content)
            scene.reset_camera()
            yield snapshot(plotter)


def picture(content: SceneContent, size: tuple[int, int] = (1300, 700)) -> Image.Image:
    """As `pictures`, for one content."""
    (image,) = pictures([content], size)
    return image


def frames(content: SceneContent, size: tuple[int, int], count: int) -> list[Image.Image]:
    """The frames of one whole cycle of a movie. The way back repeats those of the way there."""
    with offscreen(size, **TWO_VIEWS) as plotter:
        scene = Scene(plotter, _OVERSAMPLE)
        scene.show(content)
        scene.reset_camera()
        there = []
        for phase in np.cos(np.linspace(0, np.pi, count // 2 + 1)):
            scene.play(float(phase))
            there.append(snapshot(plotter))
    return there + there[-2:0:-1]

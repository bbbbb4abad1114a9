"""Rendering without a window."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pyvista as pv
from PIL import Image

from viz.scene import PLOTTER_OPTIONS, Scene
from viz.session import Session

_OVERSAMPLE = 2
"""Translucent surfaces switch VTK's own antialiasing off."""


@contextmanager
def offscreen(size: tuple[int, int], **options: Any) -> Iterator[Any]:
    with pv.vtk_verbosity("error"):  # VTK warns that it has no X server, and carries on
        pixels = [_OVERSAMPLE * length for length in size]
        plotter = pv.Plotter(off_screen=True, window_size=pixels, **options)
        try:
            yield plotter
        finally:
            plotter.close()


def snapshot(plotter: Any) -> Image.Image:
    return Image.fromarray(plotter.screenshot(return_img=True)).reduce(_OVERSAMPLE)


def picture(session: Session, size: tuple[int, int] = (1300, 700), **options: Any) -> Image.Image:
    """What the window's 3D view shows of a session."""
    with offscreen(size, **PLOTTER_OPTIONS) as plotter:
        Scene(plotter, pixel_ratio=_OVERSAMPLE, **options).show(session)
        return snapshot(plotter)

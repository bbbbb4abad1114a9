"""The 3D view: it shows the controller's content, keeps it framed, and plays its movie."""

import math
import time
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QTimer
from PySide6.QtWidgets import QWidget
from pyvistaqt import QtInteractor

from spacelib.vectors import Array
from viz.scene.scene import TWO_VIEWS, Scene, SceneContent
from viz.window.controller import Controller

_PERIOD = 2.4
"""Of one cycle of a movie, in seconds."""

_FRAME_MILLISECONDS = 25


class View:
    """The widget in the middle of the window, with its scene."""

    def __init__(self, parent: QWidget, controller: Controller) -> None:
        self.controller = controller
        self.widget: Any = QtInteractor(parent, auto_update=False, multi_samples=4, **TWO_VIEWS)
        self.widget.setAcceptDrops(False)
        self.widget.setMinimumSize(360, 300)
        self.scene = Scene(self.widget, parent.devicePixelRatioF())
        self._subject: object = None
        """What the camera was last rotated for."""
        self._framing: object = None
        """What it was last fitted to."""
        self._awaited: object = None
        """The design that was framed before its bodies had grown."""
        self._timer = QTimer(parent, interval=_FRAME_MILLISECONDS)
        self._timer.timeout.connect(self._next_frame)

    def refresh(self) -> None:
        content = self.controller.content
        self.scene.canvas.pixel_ratio = self.widget.devicePixelRatioF()
        self.scene.show(content)
        self._follow_with_camera(content)
        if content.movie:
            self._timer.start()
            self._next_frame()
        else:
            self._timer.stop()
            self.render()

    def hold(self, phase: float) -> None:
        """Stop the movie at a phase, until the next refresh."""
        self._timer.stop()
        self.scene.play(phase)
        self.render()

    def reset(self) -> None:
        """Put the camera back where it shows everything best."""
        self._subject = self._framing = None
        self.refresh()

    def render(self) -> None:
        """Have the picture painted again, when Qt is next idle."""
        self.widget.update()

    def close(self) -> None:
        self._timer.stop()
        self.widget.close()

    def pixel(self, position: QPointF) -> Array:
        """A position in the widget as the scene counts it: in device pixels from the lower left."""
        ratio = self.widget.devicePixelRatioF()
        return np.asarray(ratio * np.array([position.x(), self.widget.height() - position.y()]))

    def position_of(self, point: Array) -> QPointF:
        """Where in the widget a point of the design appears, in the constraint view."""
        x, y, _ = self.scene.project(np.asarray(point)) / self.widget.devicePixelRatioF()
        return QPointF(x, self.widget.height() - y)

    def _follow_with_camera(self, content: SceneContent) -> None:
        """Rotate the camera for another space, and fit it again for another layout.

        A click or a slider leaves it alone.
        """
        state, options, bodies = content.state, content.options, content.bodies
        framed_bodies = bodies if options.part_only else None
        subject: object = "catalog"
        position = None
        if not self.controller.catalog_state:
            motions = [motion.twist for motion in state.module.motions(state.design) or ()]
            # A base that has grown on another side could hide the whole part.
            base_side = framed_bodies.up.round().tolist() if framed_bodies else None
            subject = self.controller.session, motions, base_side
            position = state.spaces.volume.center.tolist(), state.spaces.volume.radius
        size = self.scene.canvas.main.GetSize()
        framing = subject, position, size, options.part_only, options.actuation, framed_bodies
        is_grown = bodies is not None and bodies.design == state.design
        if framing != self._framing or (is_grown and self._awaited is state.design):
            self.scene.reset_camera(rotate=subject != self._subject)
            self._subject = subject
            self._framing = framing
            self._awaited = None if is_grown else state.design

    def _next_frame(self) -> None:
        self.scene.play(math.sin(2 * math.pi * time.monotonic() / _PERIOD))
        self.render()

"""The mouse in the 3D view: pointing, clicking, dragging an end, and moving the camera."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QWheelEvent

from fact import LineReport
from fact.elements.element import Element
from fact.elements.flexure import Flexure
from fact.errors import named
from viz.editing.dragging import Drag, Manner
from viz.editing.items import Item
from viz.editing.picking import Targets, nearest_line
from viz.editing.status import VERDICTS
from viz.window.desk import Step
from viz.window.view import View
from viz.window.widgets import badge, set_role

_REACH = 9
"""In pixels: how near the pointer must be to a line."""
_SLIP = 4
"""In pixels: a press that moves further is no click."""
_TURN = 0.008
"""In radians for each pixel."""

Keys, Buttons, Kind = Qt.KeyboardModifier, Qt.MouseButton, QEvent.Type
_SWALLOWED = Kind.KeyPress, Kind.KeyRelease
"""VTK's own keys would quit, or switch to wireframe or stereo."""


class Pointer(QObject):
    def __init__(self, view: View) -> None:
        super().__init__(view.widget)
        self.view, self.desk, self.scene = view, view.desk, view.scene
        self.badge = badge()
        """The verdict in a word, beside the pointer."""
        self.badge.setParent(view.widget)
        self.badge.setWordWrap(False)
        self.badge.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.badge.hide()
        self._targets: Targets | None = None
        self._state: object = None
        self._aimed: Element | None = None
        self._pressed: QPointF | None = None
        """Until it has moved too far for a click."""
        self._last = QPointF()
        self._drag: Drag | None = None
        view.widget.setMouseTracking(True)
        view.widget.installEventFilter(self)

    def refresh(self) -> None:
        """After the view's, which has cleared the preview."""
        old, self._state = self._state, self.scene.shot.state
        aimed, self._aimed, self._targets = self._aimed, None, None
        if self.badge.isVisible():
            self.badge.hide()
            self.desk.said.emit("")
        if old is not self._state:
            self._drag = None
        elif self._drag and not self._pressed:
            self._show_drag()
        elif aimed:  # bodies that have grown meanwhile must not take it away
            self.hover(self._last)

    def let_go(self) -> bool:
        """End a drag with no change, if there is one."""
        dragging, self._drag, self._pressed = self._drag is not None, None, None
        return dragging

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == Kind.Resize:
            QTimer.singleShot(0, self, self.view.refresh)
        elif event.type() == Kind.Leave and not self._drag:
            self._aim(None)
        elif isinstance(event, QWheelEvent):
            self.scene.camera.zoom(1.0015 ** event.angleDelta().y())
            self.view.render()
            return True
        elif isinstance(event, QMouseEvent):
            if event.type() == Kind.MouseMove:
                self._move(event)
            elif event.button() == Buttons.LeftButton:
                (self._release if event.type() == Kind.MouseButtonRelease else self._press)(event)
            self._last = event.position()
            return True
        return event.type() in _SWALLOWED

    def hover(self, position: QPointF) -> None:
        self._last = position
        self._aim(self._under(position))

    def click(self, position: QPointF, *, adding: bool = False) -> None:
        """`adding` is to the selection."""
        session, element = self.desk.session, self._under(position)
        self._aimed = None
        if element and element.name is None:
            self.desk.step = Step.CONSTRAINTS  # from an earlier step, this has begun the next
            self.desk.edit(session.add, element)
            return
        items = [Item("element", str(element.name))] if element else []
        if adding:
            items = [
                i for i in (*session.selection, *items) if (i in items) != (i in session.selection)
            ]
        self.desk.edit(session.select, items)

    def _press(self, event: QMouseEvent) -> None:
        self.view.widget.setFocus()
        self._pressed, handles = event.position(), self.scene.handles
        spots = np.repeat(self.scene.project(handles)[:, None], 2, axis=1)
        if hit := nearest_line(spots, self.view.pixel(event.position()), 1.3 * self._reach):
            state, (flexure,) = self._ready.state, self.desk.session.selected_elements.values()
            assert isinstance(flexure, Flexure)
            spaces = state.about(flexure).spaces
            free = state.design.want is None
            self._drag = Drag(flexure, hit.line, spaces, state.design.tolerance, free=free)

    def _move(self, event: QMouseEvent) -> None:
        position, keys = event.position(), event.modifiers()
        if not event.buttons():
            self.hover(position)
            return
        if self._pressed and (position - self._pressed).manhattanLength() <= _SLIP:
            return
        self._pressed = None
        if self._drag:
            manner: Manner = "along" if keys & Keys.ShiftModifier else "inside"
            manner = "free" if keys & Keys.ControlModifier else manner
            self._drag.to(*self.scene.ray(self.view.pixel(position)), manner)
            self._show_drag()
            return
        self._aim(None)
        step = self.view.pixel(position) - self.view.pixel(self._last)
        if event.buttons() & Buttons.LeftButton and not keys & Keys.ShiftModifier:
            self.scene.camera.turn(*_TURN * step / self.view.widget.devicePixelRatioF())
        else:
            self.scene.camera.pan(step)
        self.view.render()

    def _release(self, event: QMouseEvent) -> None:
        pressed, drag = self._pressed, self._drag
        self.let_go()
        if drag and not pressed:
            self._aimed = None
            self.desk.edit(self.desk.session.put, drag.flexure)
        elif pressed and not self.desk.browsed:
            self.click(
                pressed,
                adding=bool(event.modifiers() & (Keys.ControlModifier | Keys.ShiftModifier)),
            )

    def _show_drag(self) -> None:
        assert self._drag
        self.scene.show(replace(self.scene.shot, lifted=self._drag.flexure.name))
        self._judge(self._drag.flexure, self._ready.state.judge(self._drag.flexure))
        self.view.render()

    @property
    def _reach(self) -> float:
        return float(_REACH * self.view.widget.devicePixelRatioF())

    @property
    def _ready(self) -> Targets:
        shot = self.scene.shot
        if self._targets is None:
            self._targets = Targets.of(
                shot.state, shot.look, "wire" if shot.usable is None else self.desk.tool
            )
        return self._targets

    def _under(self, position: QPointF) -> Element | None:
        pixel = self.view.pixel(position)
        if (
            self.desk.browsed
            or self.scene.shot.movie
            or pixel[0] < self.scene.canvas.main.GetOrigin()[0]
        ):
            return None
        return self._ready.under(self.scene.project(self._ready.segments), pixel, self._reach)

    def _aim(self, element: Element | None) -> None:
        if element == self._aimed:
            return
        self._aimed = element
        shape = Qt.CursorShape.PointingHandCursor if element else Qt.CursorShape.ArrowCursor
        self.view.widget.setCursor(shape)
        if element and element.name is None:
            self._judge(element, self._ready.state.judge(element))
        else:
            self.scene.preview(None)
            self.badge.hide()
            self.desk.said.emit(f"Click to select {element.title}." if element else "")
            if element:
                self._show_badge(named([str(element.name)]), "text")
        self.view.render()

    def _judge(self, element: Element, report: LineReport) -> None:
        word, role = VERDICTS[report.verdict]
        self.scene.preview(element, role)
        self._show_badge(word, role)
        self.desk.said.emit(str(report).replace("\n", " "))

    def _show_badge(self, text: str, role: str) -> None:
        self.badge.setText(text)
        set_role(self.badge, f"{role} badge")
        self.badge.adjustSize()
        room = self.view.widget.size() - self.badge.size()
        x, y = round(self._last.x()) + 18, round(self._last.y()) + 14
        self.badge.move(max(min(x, room.width()), 0), max(min(y, room.height()), 0))
        self.badge.show()

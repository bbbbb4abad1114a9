"""The mouse in the 3D view: pointing, clicking, dragging an end, and moving the camera."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QWheelEvent

from fact import LineReport
from fact.elements.element import Element
from fact.elements.flexure import Flexure
from fact.errors import named
from viz.editing.dragging import Drag, DragMode
from viz.editing.items import Item
from viz.editing.picking import Targets, nearest_line
from viz.editing.status import VERDICTS
from viz.window.controller import Step
from viz.window.view import View
from viz.window.widgets import badge, set_role

_REACH = 9
"""In pixels: how near the pointer must be to a line."""

_HANDLE_REACH = 1.3
"""The same for the ball at the end of a flexure, as a multiple of that."""

_LONGEST_CLICK = 4
"""In pixels: a press that moves further is a drag."""

_RADIANS_PER_PIXEL = 0.008
_ZOOM_PER_WHEEL_UNIT = 1.0015
"""One notch of the wheel has 120 units."""

_BADGE_OFFSET = 18, 14
"""In pixels, to the right of the pointer and below it."""

Keys, Buttons, Kind = Qt.KeyboardModifier, Qt.MouseButton, QEvent.Type
_SWALLOWED = Kind.KeyPress, Kind.KeyRelease
"""VTK's own keys would quit, or switch to wireframe or stereo."""


class Pointer(QObject):
    """It takes all mouse events of a view, in the place of VTK."""

    def __init__(self, view: View) -> None:
        super().__init__(view.widget)
        self.view = view
        self.controller = view.controller
        self.scene = view.scene
        self.badge = badge()
        """The verdict in a word, beside the pointer."""
        self.badge.setParent(view.widget)
        self.badge.setWordWrap(False)
        self.badge.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.badge.hide()
        self._cached_targets: Targets | None = None
        self._state: object = None
        self._hovered: Element | None = None
        self._pressed: QPointF | None = None
        """Where the button was pressed, until the pointer has moved too far for a click."""
        self._position = QPointF()
        self._drag: Drag | None = None
        view.widget.setMouseTracking(True)
        view.widget.installEventFilter(self)

    def refresh(self) -> None:
        """Bring back the preview, which the view's own refresh has just cleared."""
        has_changed = self._state is not self.scene.content.state
        was_hovering = self._hovered is not None
        self._state = self.scene.content.state
        self._hovered = None
        self._cached_targets = None
        if self.badge.isVisible():
            self.badge.hide()
            self.controller.status_message.emit("")
        if has_changed:
            self._drag = None
        elif self._drag and not self._pressed:
            self._show_drag()
        elif was_hovering:  # bodies that have grown meanwhile must not take it away
            self.hover(self._position)

    def cancel_drag(self) -> bool:
        """End a drag with no change. Return whether there was one."""
        was_dragging = self._drag is not None
        self._drag = None
        self._pressed = None
        return was_dragging

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == Kind.Resize:
            QTimer.singleShot(0, self, self.view.refresh)
        elif event.type() == Kind.Leave and not self._drag:
            self._set_hovered(None)
        elif isinstance(event, QWheelEvent):
            self.scene.camera.zoom(_ZOOM_PER_WHEEL_UNIT ** event.angleDelta().y())
            self.view.render()
            return True
        elif isinstance(event, QMouseEvent):
            if event.type() == Kind.MouseMove:
                self._move(event)
            elif event.button() == Buttons.LeftButton:
                if event.type() == Kind.MouseButtonRelease:
                    self._release(event)
                else:
                    self._press(event)
            self._position = event.position()
            return True
        return event.type() in _SWALLOWED

    def hover(self, position: QPointF) -> None:
        """Show what a click at a position would do."""
        self._position = position
        self._set_hovered(self._under(position))

    def click(self, position: QPointF, *, adding: bool = False) -> None:
        """Add the flexure on a line, or select an element; with `adding`, as well as the others."""
        session, element = self.controller.session, self._under(position)
        self._hovered = None
        if element and element.name is None:
            self.controller.step = Step.CONSTRAINTS  # from an earlier step, this has begun the next
            self.controller.edit(session.add, element)
            return
        clicked = [Item("element", str(element.name))] if element else []
        selection = list(session.selection) if adding else []
        for item in clicked:
            if item in selection:
                selection.remove(item)
            else:
                selection.append(item)
        self.controller.edit(session.select, selection)

    def _press(self, event: QMouseEvent) -> None:
        """Begin a drag if the pointer is on an end of the selected flexure."""
        self.view.widget.setFocus()
        self._pressed = event.position()
        # Each handle is a segment with no length.
        handles = np.repeat(self.scene.project(self.scene.handles)[:, None], 2, axis=1)
        hit = nearest_line(handles, self.view.pixel(event.position()), _HANDLE_REACH * self._reach)
        if hit is None:
            return
        (flexure,) = self.controller.session.selected_elements.values()
        assert isinstance(flexure, Flexure)
        state = self._targets.state
        spaces = state.joining_as(flexure).spaces
        free = state.design.want is None
        self._drag = Drag(flexure, hit.line, spaces, state.design.tolerance, free=free)

    def _move(self, event: QMouseEvent) -> None:
        position, keys = event.position(), event.modifiers()
        if not event.buttons():
            self.hover(position)
            return
        if self._pressed and (position - self._pressed).manhattanLength() <= _LONGEST_CLICK:
            return
        self._pressed = None
        if self._drag:
            point, sight = self.scene.ray(self.view.pixel(position))
            self._drag.to(point, sight, _drag_mode(keys))
            self._show_drag()
            return
        self._set_hovered(None)
        step = self.view.pixel(position) - self.view.pixel(self._position)
        if event.buttons() & Buttons.LeftButton and not keys & Keys.ShiftModifier:
            right, up = _RADIANS_PER_PIXEL * step / self.view.widget.devicePixelRatioF()
            self.scene.camera.rotate(right, up)
        else:
            self.scene.camera.pan(step)
        self.view.render()

    def _release(self, event: QMouseEvent) -> None:
        pressed, drag = self._pressed, self._drag
        self.cancel_drag()
        if drag and not pressed:
            self._hovered = None
            self.controller.edit(self.controller.session.replace_element, drag.flexure)
        elif pressed and not self.controller.catalog_state:
            adding = bool(event.modifiers() & (Keys.ControlModifier | Keys.ShiftModifier))
            self.click(pressed, adding=adding)

    def _show_drag(self) -> None:
        assert self._drag
        self.scene.show(replace(self.scene.content, dragged=self._drag.flexure.name))
        self._show_verdict(self._drag.flexure, self._targets.state.judge(self._drag.flexure))
        self.view.render()

    @property
    def _reach(self) -> float:
        return float(_REACH * self.view.widget.devicePixelRatioF())

    @property
    def _targets(self) -> Targets:
        content = self.scene.content
        if self._cached_targets is None:
            tool = "wire" if content.usable is None else self.controller.tool
            self._cached_targets = Targets.of(content.state, content.options, tool)
        return self._cached_targets

    def _under(self, position: QPointF) -> Element | None:
        """The element at a position, or the flexure with no name that a click there would add."""
        pixel = self.view.pixel(position)
        in_freedom_view = pixel[0] < self.scene.canvas.main.GetOrigin()[0]
        if in_freedom_view or self.controller.catalog_state or self.scene.content.movie:
            return None
        return self._targets.under(self.scene.project(self._targets.segments), pixel, self._reach)

    def _set_hovered(self, element: Element | None) -> None:
        if element == self._hovered:
            return
        self._hovered = element
        shape = Qt.CursorShape.PointingHandCursor if element else Qt.CursorShape.ArrowCursor
        self.view.widget.setCursor(shape)
        if element and element.name is None:
            self._show_verdict(element, self._targets.state.judge(element))
        else:
            self.scene.preview(None)
            self.badge.hide()
            self.controller.status_message.emit(
                f"Click to select {element.title}." if element else ""
            )
            if element:
                self._show_badge(named([str(element.name)]), "text")
        self.view.render()

    def _show_verdict(self, element: Element, report: LineReport) -> None:
        word, role = VERDICTS[report.verdict]
        self.scene.preview(element, role)
        self._show_badge(word, role)
        self.controller.status_message.emit(str(report).replace("\n", " "))

    def _show_badge(self, text: str, role: str) -> None:
        self.badge.setText(text)
        set_role(self.badge, f"{role} badge")
        self.badge.adjustSize()
        room = self.view.widget.size() - self.badge.size()
        x = round(self._position.x()) + _BADGE_OFFSET[0]
        y = round(self._position.y()) + _BADGE_OFFSET[1]
        self.badge.move(max(min(x, room.width()), 0), max(min(y, room.height()), 0))
        self.badge.show()


def _drag_mode(keys: Qt.KeyboardModifier) -> DragMode:
    if keys & Keys.ControlModifier:
        return "free"
    return "along" if keys & Keys.ShiftModifier else "inside"

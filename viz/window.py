"""The window: it passes clicks and keys to a session, and shows what comes of them."""

import signal
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import (
    QApplication,
    QFileDialog,
    QHBoxLayout,
    QMainWindow,
    QMessageBox,
    QWidget,
)
from pyvistaqt import QtInteractor

import fact
from fact import DesignError, Wire
from fact.cad.export import SUFFIXES as PART_SUFFIXES
from fact.files.reading import SUFFIXES
from spacelib import SpaceType
from spacelib.vectors import Array
from viz.panel import Panel
from viz.picking import nearest_line
from viz.scene import PLOTTER_OPTIONS, Scene
from viz.session import Session

_REACH = 9
"""In pixels: how near the pointer must be to a line."""
_DRAG = 4
"""In pixels: a press that moves further turns the view, and is no click."""
_HINT = "Click a blue line to add a wire. Drag to turn, scroll to zoom."
_DESIGN_FILES = "Designs (*.toml *.json)"
_PART_FILES = f"Parts ({' '.join(f'*{suffix}' for suffix in PART_SUFFIXES)})"
_READABLE_FILES = "Designs and tables (*.toml *.json *.csv *.tsv *.tab *.txt)"

Button = QMessageBox.StandardButton


class Window(QMainWindow):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.view = QtInteractor(self, auto_update=False, **PLOTTER_OPTIONS)
        self.view.setAcceptDrops(False)
        self.scene = Scene(self.view, pixel_ratio=self.devicePixelRatioF())
        self.panel = Panel()
        self._pressed: QPointF | None = None
        self._previewed: Wire | None = None

        self.setCentralWidget(middle := QWidget())
        row = QHBoxLayout(middle)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.view, 1)
        row.addWidget(self.panel)
        self.resize(1320, 720)

        self._toolbar = self.addToolBar("Commands")
        self._toolbar.setMovable(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self._command("Open", "Ctrl+O", self.open)
        self._command("Save", "Ctrl+S", self.save)
        self._command("Save as", "Ctrl+Shift+S", self.save_as)
        self._command("Export", "Ctrl+E", self.export)
        self._toolbar.addSeparator()
        self._undo = self._command("Undo", "Ctrl+Z", lambda: self._edit(self.session.undo))
        self._redo = self._command("Redo", "Ctrl+Shift+Z", lambda: self._edit(self.session.redo))
        self._delete = self._command("Delete", "Del", self.delete_selected)
        self._toolbar.addSeparator()
        self._command("Reset view", "Home", self.reset_view)
        self.addAction("Quit", QKeySequence("Ctrl+Q"), self.close)

        self.view.setMouseTracking(True)
        self.view.installEventFilter(self)
        self.panel.type_chosen.connect(self._want)
        self.panel.elements.itemSelectionChanged.connect(self._redraw)
        self._refresh()
        QTimer.singleShot(0, self, self.reset_view)  # once the view has its size

    def open(self) -> None:
        if not self._may_discard():
            return
        if name := QFileDialog.getOpenFileName(self, "Open a design", "", _READABLE_FILES)[0]:

            def load() -> None:
                self.session = Session(fact.load(name), name)

            self._edit(load)

    def save(self) -> bool:
        path = self.session.path
        if path is None or path.suffix.lower() not in SUFFIXES:
            return self.save_as()
        if self.session.changed_on_disk:
            question = f"{path.name} was changed by another program. Overwrite those changes?"
            if self._tell(QMessageBox.Icon.Warning, question, Button.Yes | Button.No) != Button.Yes:
                return False
        return self._save_to(path)

    def save_as(self) -> bool:
        path = self._ask_where("Save the design", _DESIGN_FILES, "toml")
        return path is not None and self._save_to(path)

    def export(self) -> None:
        if path := self._ask_where("Export the part", _PART_FILES, "stl"):

            def write() -> None:
                report = fact.export(self.session.design, path)
                self._tell(QMessageBox.Icon.Information, "\n\n".join([str(report), *report.notes]))

            self._attempt(write)

    def delete_selected(self) -> None:
        self._edit(lambda: self.session.remove(*self.panel.selected))

    def reset_view(self) -> None:
        self.scene.reset_camera()
        self.view.render()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress:
            return True  # VTK's own keys would quit, or switch to wireframe or stereo
        if event.type() == QEvent.Type.Leave:
            self._hover(None)
        if isinstance(event, QMouseEvent):
            left = event.button() == Qt.MouseButton.LeftButton
            if self._pressed and (event.position() - self._pressed).manhattanLength() > _DRAG:
                self._pressed = None
            if event.type() == QEvent.Type.MouseButtonPress and left:
                self._pressed = event.position()
            elif event.type() == QEvent.Type.MouseButtonRelease and left and self._pressed:
                wire, self._pressed = self._wire_under(self._pressed), None
                if wire:
                    self._edit(lambda: self.session.add(wire))
            elif event.type() == QEvent.Type.MouseMove and not event.buttons():
                self._hover(self._wire_under(event.position()))
        return False

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._may_discard())
        if event.isAccepted():
            self.view.close()

    def position_of(self, point: Array) -> QPointF:
        """Where a point of the design appears in the constraint view."""
        x, y, _ = self.scene.project(point) / self.view.devicePixelRatioF()
        return QPointF(x, self.view.height() - y)

    def _wire_under(self, position: QPointF) -> Wire | None:
        ratio = self.view.devicePixelRatioF()
        pixel = ratio * np.array([position.x(), self.view.height() - position.y()])
        if not self.scene.in_constraint_view(pixel):
            return None
        hit = nearest_line(self.scene.project(self.session.spaces.lines), pixel, ratio * _REACH)
        return self.session.wire_at(*hit) if hit else None

    def _hover(self, wire: Wire | None) -> None:
        if wire != self._previewed:
            self._previewed = wire
            self.scene.preview(wire)
            self.statusBar().showMessage(
                str(self.session.judge(wire)).replace("\n", " ") if wire else _HINT
            )
            self.view.render()

    def _want(self, entry: SpaceType) -> None:
        if not self.session.report.want or entry != self.session.spaces.type.type:
            self._edit(lambda: self.session.want(entry))

    def _command(self, name: str, keys: str, run: Callable[[], object]) -> QAction:
        action = self._toolbar.addAction(name)
        action.setShortcut(QKeySequence(keys))
        action.setToolTip(f"{name} ({keys})")
        action.triggered.connect(lambda: run())
        return action

    def _edit(self, change: Callable[[], None]) -> bool:
        done = self._attempt(change)
        self._refresh()
        return done

    def _attempt(self, work: Callable[[], None]) -> bool:
        try:
            work()
        except DesignError as error:
            self._tell(QMessageBox.Icon.Warning, str(error))
        except OSError as error:
            self._tell(QMessageBox.Icon.Warning, f"{error.filename}: {error.strerror}.")
        else:
            return True
        return False

    def _refresh(self) -> None:
        session = self.session
        name = session.path.name if session.path else session.design.name or "Untitled"
        self.setWindowTitle(f"{name}{' *' * session.modified} - fact")
        self.panel.show_session(session)
        self._undo.setEnabled(session.can_undo)
        self._redo.setEnabled(session.can_redo)
        self.statusBar().showMessage(_HINT)
        self._redraw()

    def _redraw(self) -> None:
        self._previewed = None
        self._delete.setEnabled(bool(self.panel.selected))
        self.scene.show(self.session, self.panel.selected)
        self.view.render()

    def _save_to(self, path: Path) -> bool:
        saved = self._edit(lambda: self.session.save(path))
        if saved:
            self.statusBar().showMessage(f"Saved {path}.")
        return saved

    def _ask_where(self, title: str, kinds: str, suffix: str) -> Path | None:
        dialog = QFileDialog(self, title, "", kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.selectFile(str((self.session.path or Path("design")).with_suffix(f".{suffix}")))
        return Path(dialog.selectedFiles()[0]) if dialog.exec() else None

    def _may_discard(self) -> bool:
        if not self.session.modified:
            return True
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = self._tell(QMessageBox.Icon.Question, "Save the changes to this design?", buttons)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def _tell(self, icon: QMessageBox.Icon, text: str, buttons: Button = Button.Ok) -> int:
        box = QMessageBox(icon, "fact", text, buttons, self)
        box.setTextFormat(Qt.TextFormat.PlainText)
        return box.exec()


def run(session: Session) -> None:
    """Open a window, and return when it is closed."""
    app = QApplication.instance() or QApplication(["fact"])
    window = Window(session)
    window.show()
    # Python sees Ctrl-C only when it runs, so the timer wakes it now and then.
    signal.signal(signal.SIGINT, lambda *_: window.close())
    ticks = QTimer(window, interval=250)
    ticks.timeout.connect(lambda: None)
    ticks.start()
    app.exec()

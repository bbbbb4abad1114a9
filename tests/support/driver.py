"""A user at a real window on a real X server: xdotool moves the pointer and presses the keys."""

import subprocess
import time

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, QSettings, QTimer
from PySide6.QtWidgets import QApplication, QCheckBox

from viz.editing.session import Session
from viz.window.window import Window

PATIENCE = 90
"""In seconds: how long a test waits for anything."""


def xdotool(*arguments):
    words = ["xdotool", *map(str, arguments)]
    return subprocess.run(
        words, check=True, capture_output=True, text=True, timeout=PATIENCE
    ).stdout


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it did not happen"
        pause(0.02)


def activate(widget):
    """Give a window the keyboard. There is no window manager to do it."""
    until(lambda: widget.windowHandle() and widget.windowHandle().isExposed())
    xdotool("windowfocus", "--sync", int(widget.winId()))
    until(widget.isActiveWindow)


class User:
    def __init__(self, session, folder):
        QApplication.setStyle("Fusion")
        self.window = Window(session, QSettings(str(folder / "viewer.ini"), QSettings.IniFormat))
        self.controller = self.window.controller
        self.view = self.window.view
        self.panel = self.window.panel
        self.window.show()
        activate(self.window)
        self.wait()

    @property
    def design(self):
        return self.controller.session.design

    def leave(self):
        self.controller.session = Session(self.design)  # nothing to save, so no question is asked
        self.controller.file_job.cancel()
        self.window.close()
        self.window.deleteLater()

    def do(self, *actions):
        """Run commands of xdotool, and return when the window has had their events."""
        xdotool(*actions)
        pause(0.01)
        QApplication.sync()
        QApplication.processEvents()

    def wait(self):
        """Return when all work in the background is done."""
        until(lambda: not any(job.busy for job in self.controller.jobs))
        QApplication.sync()

    def point(self, widget, at=None):
        assert widget.isVisible()
        place = widget.mapToGlobal(widget.rect().center() if at is None else at)
        self.do("mousemove", place.x(), place.y())

    def press(self, widget, at=None):
        assert widget.isEnabled()
        if isinstance(widget, QCheckBox):  # the room beside its text is dead
            at = QPoint(8, widget.height() // 2)
        self.point(widget, at)
        self.do("click", 1)

    def press_row(self, rows, index):
        self.press(rows.viewport(), rows.visualRect(rows.model().index(index, 0)).center())

    def keys(self, *keys):
        self.do("key", *keys)

    def type_in(self, field, text):
        self.press(field)
        self.keys("ctrl+a")
        self.do("type", "--delay", 1, "--", text)
        self.keys("Return")

    def spot(self, point):
        """Where a point of the design appears in the view."""
        return self.view.position_of(np.array(point, dtype=float)).toPoint()

    def point_at(self, point):
        self.point(self.view.widget, self.spot(point))

    def click_at(self, point):
        self.press(self.view.widget, self.spot(point))

    def drag(self, start, end, *, release=True):
        """Drag with the left button between two positions in the view."""
        self.point(self.view.widget, start)
        self.do("mousedown", 1)
        for fraction in (0.3, 0.6, 1):
            self.point(self.view.widget, start + QPoint(end - start) * fraction)
        if release:
            self.do("mouseup", 1)

    def choose(self, opener, text):
        """Choose an entry from the menu of a button."""
        menu = opener.menu()
        (action,) = (each for each in menu.actions() if each.text() == text)
        self.answering(
            lambda: self.press(opener),
            lambda _: self.press(menu, menu.actionGeometry(action).center()),
        )

    def answering(self, act, *answers):
        """Do something that opens dialogs or a menu. Each answer is a function of one of them.

        A dialog runs an event loop of its own, so the answers must come from a timer.
        """
        waiting = list(answers)
        faults = []
        timer = QTimer(interval=20)

        def answer_next():
            dialog = QApplication.activePopupWidget() or QApplication.activeModalWidget()
            if not (dialog and dialog.isVisible()):
                return
            timer.stop()
            try:
                if dialog.isModal():
                    activate(dialog)
                waiting[0](dialog)
                until(lambda: not dialog.isVisible())
            except Exception as error:
                faults.append(error)
                dialog.close()
            del waiting[0]
            if waiting:
                timer.start()

        timer.timeout.connect(answer_next)
        timer.start()
        act()
        until(lambda: faults or not waiting)
        timer.stop()
        if faults:
            raise faults[0]
        activate(self.window)

    def naming(self, path):
        """The answer to a file dialog."""

        def answer(_):
            self.keys("ctrl+a")
            self.do("type", "--delay", 1, path)
            self.keys("Return")

        return answer

    def reading(self, told, button=None):
        """The answer to a message, whose text is added to a list."""

        def answer(box):
            told.append(box.text())
            if button:
                self.press(box.button(button))
            else:
                self.keys("Return")

        return answer

    def screenshot(self, path):
        pause(0.15)
        QApplication.primaryScreen().grabWindow(0).save(str(path))

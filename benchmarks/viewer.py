"""A click and a hover in the real window, as ratios to a plain redraw of it in the same run.

Each is timed from the mouse event until the window has been painted and the picture read back.
"""

import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QSettings, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

import fact
from spacelib import space_type
from viz.editing.session import Session
from viz.editing.wants import example_motions
from viz.window.controller import Step
from viz.window.window import Window

CLICK, HOVER = 3.0, 1.5
"""The targets, as multiples of the time of a redraw."""

TYPES = (3, 3), (3, 2), (1, 2), (3, 7), (1, 3), (4, 1)
ROUNDS = 4
LEFT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton


def seconds(window: Window, action: Callable[[], object]) -> float:
    """The time of an action, until the window has been painted."""
    start = time.perf_counter()
    action()
    QApplication.processEvents()
    window.view.widget.makeCurrent()
    window.view.widget.context().functions().glFinish()
    return time.perf_counter() - start


def send(window: Window, at: QPointF, *kinds: QEvent.Type) -> None:
    """Send events of the left button, or a move, at one position of the view."""
    for kind in kinds:
        button = NONE if kind == QEvent.Type.MouseMove else LEFT
        held = LEFT if kind == QEvent.Type.MouseButtonPress else NONE
        event = QMouseEvent(kind, at, at, button, held, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(window.view.widget, event)


def settle(window: Window) -> float:
    """Wait for the new bodies. Return the longest time that taking them in held up the window."""
    longest = 0.0
    while window.controller.body_job.busy:
        time.sleep(0.02)
        longest = max(longest, seconds(window, lambda: None))
    return longest + seconds(window, lambda: None)


def ratios(window: Window, design: fact.Design) -> dict[str, list[float]]:
    """Complete a design by clicks. Return the seconds of each redraw, and the other ratios."""
    found: dict[str, list[float]] = {"redraw": [], "hover": [], "click": [], "bodies": []}
    controller, rng = window.controller, np.random.default_rng(0)
    for _ in range(ROUNDS):
        controller.begin(Session(design))
        window.go_to(Step.CONSTRAINTS)
        settle(window)
        while not controller.session.state.report.ok:
            state = controller.session.state
            line = state.spaces.lines[rng.choice(np.flatnonzero(~state.repeated))]
            at = window.view.position_of(line[0] + rng.uniform(0.05, 0.3) * (line[1] - line[0]))
            send(window, QPointF(0, 0), QEvent.Type.MouseMove)
            settle(window)
            before = seconds(window, window.view.render)
            hover = seconds(window, partial(send, window, at, QEvent.Type.MouseMove))
            presses = QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonRelease
            click = seconds(window, partial(send, window, at, *presses))
            bodies = settle(window)
            if controller.session.state is not state:  # it may have hit a flexure instead
                after = seconds(window, window.view.render)
                found["redraw"].append(after)
                found["hover"].append(hover / before)
                found["click"].append(click / after)
                found["bodies"].append(bodies / after)
    return found


def main() -> None:
    app = QApplication(["fact"])
    app.setStyle("Fusion")
    with tempfile.TemporaryDirectory() as folder:
        settings = QSettings(str(Path(folder, "viewer.ini")), QSettings.Format.IniFormat)
        window = Window(Session(fact.Design()), settings)
        window.show()
        for entry in (space_type(*numbers) for numbers in TYPES):
            found = ratios(window, fact.Design(want=example_motions(entry)))
            redraw, hover, click, bodies = map(statistics.median, found.values())
            print(
                f"{entry.label}: hover {hover:.2f} (target {HOVER:g}), click {click:.2f} (target "
                f"{CLICK:g}), then bodies {bodies:.2f} x a redraw of {1000 * redraw:.0f} ms"
            )
        window.controller.session = Session(fact.Design())
        window.close()


if __name__ == "__main__":
    main()

"""Work that goes on in another process, and the bar that shows it and can cancel it."""

import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from viz.window.widgets import button, column, label, row
from viz.work.worker import Task, Worker

_PATIENCE = 1.5
"""In seconds: about what a new process costs. A task that has been replaced gets no longer."""

_POLL_MILLISECONDS = 15


class Job(QObject):
    """One line of work. A new task replaces the one before."""

    changed = Signal()

    def __init__(self, parent: QObject, failed: Callable[[BaseException], object]) -> None:
        super().__init__(parent)
        self.activity = ""
        self.progress: tuple[int, int] = 0, 0
        """The steps that are done, and their total or 0."""
        self._worker = Worker()
        self._failed = failed
        self._since = 0.0
        self._done: Callable[[Any], object] = print
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._listen)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def start(
        self, activity: str, task: Task, done: Callable[[Any], object], *, reporting: bool = False
    ) -> None:
        """Run a task, and call `done` with its result. `activity` is the text for the bar."""
        self.activity = activity
        self.progress = 0, 0
        self._done = done
        self._since = time.monotonic()
        self._worker.submit(task, reporting=reporting)
        self._timer.start()
        self.changed.emit()

    def cancel(self) -> None:
        self._worker.stop()
        self._timer.stop()
        self.changed.emit()

    def _listen(self) -> None:
        for kind, value in list(self._worker.messages()):
            if kind == "progress":
                self.activity, steps_done, total = value
                self.progress = steps_done, total or 0
                self.changed.emit()
                continue
            self._timer.stop()
            self.changed.emit()
            if kind == "done":
                self._done(value)
            else:
                self._failed(value)
        if self._worker.behind and time.monotonic() - self._since > _PATIENCE:
            self._worker.restart()


class JobBar(QWidget):
    """The progress of a job and a button to cancel it, which show while it is busy."""

    def __init__(self, job: Job, cancelled: Callable[[], None]) -> None:
        super().__init__()
        self._job = job
        self._text = label()
        self.bar = QProgressBar(textVisible=False)
        self.cancel = button("Cancel", job.cancel)
        self.cancel.clicked.connect(cancelled)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.cancel.setStyleSheet("padding: 0 8px")
        self._text.setWordWrap(False)
        self.bar.setFixedSize(120, 12)
        column(self, row(self._text, self.bar, self.cancel), margin=0)
        job.changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        done, total = self._job.progress
        self._text.setText(f"{self._job.activity} …")
        self._text.setMinimumWidth(self._text.sizeHint().width())
        self.bar.setRange(0, total)
        self.bar.setValue(done)
        self.setVisible(self._job.busy)

"""A process that runs one task at a time.

A thread would not do: the libraries that grow solids hold Python's lock, and cannot be stopped.
"""

import signal
import traceback
import warnings
from collections.abc import Callable, Iterator
from multiprocessing import get_context
from typing import Any, Literal, NamedTuple

from fact.errors import DesignError, DesignWarning

Task = Callable[..., Any]


class Message(NamedTuple):
    """What the process sends back."""

    kind: Literal["progress", "done", "failed"]
    value: Any
    """The arguments of `progress`, the result, or the exception."""


class Worker:
    """The handle of the process. Only the last task submitted sends messages. No method waits."""

    def __init__(self) -> None:
        self._process: Any = None
        self._pipe: Any = None
        self._waiting: tuple[Task, bool] | None = None
        """A task that is not yet sent, and whether it reports its progress."""
        self._is_ready = False
        """Whether the process has started, and has no task."""
        self._is_working = False
        self._result_wanted = False
        """Whether the task that is running has not been replaced."""

    @property
    def busy(self) -> bool:
        """Whether a result is still to come."""
        return self._result_wanted or self._waiting is not None

    @property
    def behind(self) -> bool:
        """Whether it is still at a task that has been replaced."""
        return self._waiting is not None and self._is_working

    def submit(self, task: Task, *, reporting: bool = False) -> None:
        """Run a task in the place of any earlier one.

        It must be picklable. One that is `reporting` takes the argument `progress`.
        """
        self._waiting = task, reporting
        self._result_wanted = False
        if self._process is None:
            self._start()

    def messages(self) -> Iterator[Message]:
        """The messages that have come. It also sends a waiting task, so call it often."""
        try:
            while self._pipe and self._pipe.poll():
                message = self._pipe.recv()
                is_wanted = self._result_wanted
                if message.kind != "progress":
                    self._is_ready = True
                    self._is_working = self._result_wanted = False
                if is_wanted:
                    yield message
            if self._waiting and self._is_ready:
                self._pipe.send(self._waiting)
                self._waiting = None
                self._is_ready = False
                self._is_working = self._result_wanted = True
        except (EOFError, OSError):
            busy = self.busy
            self.stop()
            if busy:
                yield Message("failed", RuntimeError("The process that did the work has ended."))

    def restart(self) -> None:
        """Break off a task that has been replaced, and run the waiting one in a new process."""
        if self._waiting:
            task, reporting = self._waiting
            self.stop()
            self.submit(task, reporting=reporting)

    def stop(self) -> None:
        """End the process and forget all tasks. The next task starts another."""
        if self._process:
            self._process.kill()
            self._process.join()
            self._pipe.close()
        self._process = self._pipe = self._waiting = None
        self._is_ready = self._is_working = self._result_wanted = False

    def _start(self) -> None:
        context = get_context("spawn")
        self._pipe, other_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(other_end,), daemon=True)
        self._process.start()
        other_end.close()


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the window
    warnings.simplefilter("ignore", DesignWarning)  # the results carry them, as notes
    message = Message("done", None)  # it says that the process is ready
    try:
        while True:
            pipe.send(message)
            message = _run(pipe, *pipe.recv())
    except (EOFError, OSError):  # the window has gone
        return


def _run(pipe: Any, task: Task, reporting: bool) -> Message:
    def progress(*state: Any) -> None:
        pipe.send(Message("progress", state))

    try:
        return Message("done", task(progress=progress) if reporting else task())
    except (DesignError, OSError) as error:
        return Message("failed", error)
    except Exception:  # as text, since it may not pickle
        return Message("failed", RuntimeError(traceback.format_exc()))

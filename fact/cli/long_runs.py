"""What the commands that take a while share: progress, worker processes, and saving the result."""

import os
import signal
import sys
import warnings
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from fact import values
from fact.errors import DesignError, DesignWarning
from fact.files.inputs import saves_over_itself
from fact.files.reading import SUFFIXES
from fact.work import Progress

_MAX_JOBS = 256
"""Each job is a process, so a mistyped number must not start thousands."""

_MAX_WORKERS_ON_WINDOWS = 61
"""Windows cannot wait on more processes at once, and `ProcessPoolExecutor` refuses them."""


@contextmanager
def running(jobs: int) -> Iterator[dict[str, Any]]:
    """The options for a long function: `executor` for several jobs, `progress` on a terminal."""
    values.option("--jobs", values.whole(1, _MAX_JOBS), jobs)
    with ExitStack() as stack:
        options: dict[str, Any] = {}
        if jobs > 1:
            pool = ProcessPoolExecutor(worker_count(jobs), get_context("spawn"), _prepare_worker)
            options["executor"] = stack.enter_context(pool)
        if sys.stderr.isatty():
            options["progress"] = stack.enter_context(_progress_bar())
        try:
            yield options
        except BrokenExecutor:
            cause = "a worker process has ended, perhaps for lack of memory. Try fewer --jobs"
            raise ChildProcessError(cause) from None


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    import rich.console
    import rich.progress

    with rich.progress.Progress(console=rich.console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=None)

        def show(what: str, done: int, total: int | None) -> None:
            bar.update(task, description=what, completed=done, total=total)

        yield show


def worker_count(jobs: int) -> int:
    """How many processes are started for `--jobs`. The result does not depend on it."""
    if sys.platform == "win32":
        return min(jobs, _MAX_WORKERS_ON_WINDOWS)
    return jobs


def _prepare_worker() -> None:
    # Ctrl-C is for the main process, which then cancels what the workers have not begun.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The main process has read the same files, and has given their warnings.
    warnings.simplefilter("ignore", DesignWarning)


def design_outputs(output: Path | None, source: Path | None) -> list[Path]:
    """Check that a design can be saved as `output`, before the work and not after it.

    Returns the outputs that must not be inputs: none if the design is saved over its own `source`.
    """
    if output is None:
        return []
    if output.suffix.lower() not in SUFFIXES:
        raise DesignError("a design is saved as .toml or .json.", file=str(output))
    if not Path(os.path.realpath(output)).parent.is_dir():
        raise DesignError("its folder does not exist.", file=str(output))
    return [] if saves_over_itself(source, output) else [output]

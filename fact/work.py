"""Running many evaluations: in turn or on an executor, with progress, and stopping cleanly."""

from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from typing import TypeAlias, TypeVar

Progress: TypeAlias = Callable[[str, int, int | None], None]
"""Is told what is being done, how many steps are done, and how many there are if that is known.

It may raise an exception to stop the work.
"""

T = TypeVar("T")
R = TypeVar("R")


class Work:
    """The steps of one long task. It counts them for `progress`, and may run them in parallel."""

    def __init__(self, executor: Executor | None, progress: Progress | None) -> None:
        self._executor = executor
        self._progress = progress
        self._done: Counter[str] = Counter()

    def tick(self, what: str, left: int | None = None) -> None:
        """Count one more step of `what` as done. `left` is how many remain, if that is known."""
        self._done[what] += 1
        if self._progress:
            done = self._done[what]
            self._progress(what, done, None if left is None else done + left)

    def map(self, what: str, function: Callable[[T], R], items: Sequence[T]) -> list[R]:
        """The result of a function for each item, in order. Each is one step of `what`.

        Whatever stops it, nothing is left waiting in the executor.
        """
        futures = []
        results = []
        try:
            if self._executor:
                for item in items:
                    futures.append(self._executor.submit(function, item))
            for index, item in enumerate(items):
                results.append(futures[index].result() if futures else function(item))
                self.tick(what, left=len(items) - len(results))
        finally:
            for future in futures:
                future.cancel()
        return results

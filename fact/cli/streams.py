"""Standard output and standard error, guarded so that their failure never stops a command."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

_STANDARD_DESCRIPTORS = 3
"""Those of standard input, output and error are 0, 1 and 2."""

_told: set[str] = set()
"""The notes and warnings that the running command has printed."""


class GuardedStream:
    """A text stream that keeps its first error in `error`, and drops what is written after it."""

    def __init__(self, stream: TextIO | None) -> None:
        # Python gives None for a stream that was closed when the program started.
        self._stream = stream
        self.error: OSError | None = None

    def write(self, text: str) -> int:
        if self._stream is None:
            self.error = OSError(errno.EBADF, "it is closed")
        elif self.error is None:
            try:
                self._stream.write(text)
            except OSError as error:
                self._give_up(self._stream, error)
        return len(text)

    def flush(self) -> None:
        if self._stream is not None and self.error is None:
            try:
                self._stream.flush()
            except OSError as error:
                self._give_up(self._stream, error)

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _give_up(self, stream: TextIO, error: OSError) -> None:
        self.error = error
        # Python writes the rest of the buffer as it exits, and that must not fail again.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())

    @property
    def reader_left(self) -> bool:
        """Whether the reader of a pipe, such as `head`, has seen enough. That is no fault."""
        if sys.platform == "win32" and self.error and self.error.errno == errno.EINVAL:
            return True
        return isinstance(self.error, BrokenPipeError)

    @property
    def was_closed(self) -> bool:
        """Whether the caller closed the stream, and so does not expect to read anything."""
        return self.error is not None and self.error.errno == errno.EBADF


@contextmanager
def guarded_streams() -> Iterator[GuardedStream]:
    """Guard both streams for one command. Gives the guard of standard output."""
    originals = sys.stdout, sys.stderr
    output, messages = GuardedStream(sys.stdout), GuardedStream(sys.stderr)
    sys.stdout, sys.stderr = output, messages
    _told.clear()
    try:
        yield output
    finally:
        messages.flush()
        sys.stdout, sys.stderr = originals


def fill_closed_descriptors() -> None:
    """Open the null device in the place of each standard stream that is closed.

    Otherwise the next file would get that number, and a library's messages would go into it.
    """
    descriptor = os.open(os.devnull, os.O_RDWR)  # it gets the lowest number that is free
    while descriptor < _STANDARD_DESCRIPTORS:
        os.set_inheritable(descriptor, True)
        descriptor = os.open(os.devnull, os.O_RDWR)
    os.close(descriptor)


def tell(message: str) -> None:
    """Print a note or a warning on standard error, unless this command has done so already."""
    text = message.removeprefix("Warning: ")
    if text not in _told:
        _told.add(text)
        print(message, file=sys.stderr)

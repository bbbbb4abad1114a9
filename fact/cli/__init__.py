"""The `fact` command."""

import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from fact.cli.status import BAD_INPUT, FAILS, FINE, INTERRUPTED
from fact.cli.streams import fill_closed_descriptors, guarded_streams, tell
from fact.errors import BuildError, DesignError, DesignWarning


def run(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit status.

    The command goes on to its end, and writes its files, whatever becomes of standard output.
    """
    with guarded_streams() as output:
        status = _status_of(arguments)
        output.flush()
        if output.error is None or output.reader_left:
            return status
        cause = output.error.strerror or output.error
        print(f"fact: standard output cannot be written: {cause}.", file=sys.stderr)
        if status == FINE and not output.was_closed:
            return BAD_INPUT  # a script must not go on to read a result that was cut short
        return status


def main() -> NoReturn:
    """Run the command line of this process, and exit with its status."""
    fill_closed_descriptors()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console that lacks θ must not end the run
            stream.reconfigure(errors="backslashreplace")
    sys.exit(run(sys.argv[1:]))


def _status_of(arguments: Sequence[str]) -> int:
    """Run a command, and turn the errors that a user can cause into messages."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", DesignWarning)
        warnings.showwarning = _show_warning
        try:
            return _dispatch(arguments)
        except DesignError as error:
            print(error if error.file else f"fact: {error}", file=sys.stderr)
            return FAILS if isinstance(error, BuildError) else BAD_INPUT
        except OSError as error:
            print(f"{error.filename or 'fact'}: {error.strerror or error}.", file=sys.stderr)
            return BAD_INPUT
        except MemoryError:
            print("fact: there is not enough memory for this design.", file=sys.stderr)
            return BAD_INPUT
        except KeyboardInterrupt:
            return INTERRUPTED


def _dispatch(arguments: Sequence[str]) -> int:
    match list(arguments):
        # Scripts run this one in loops, and loading the parser would add half to its time.
        case ["check", file, *flags] if flags in ([], ["--json"]) and not file.startswith("-"):
            from fact.cli.check import check

            return check(file, json=bool(flags))
    from fact.cli.parser import dispatch

    return dispatch(arguments)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    tell(f"Warning: {message}")

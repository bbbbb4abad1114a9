"""Writing a file whole or not at all."""

import errno
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from fact.files.inputs import require_new_outputs


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Replace a file in one step. If anything fails, the old one is left as it was."""
    write_all_atomically({path: data})


def write_all_atomically(files: Mapping[Any, bytes]) -> None:
    """Write several files. None is replaced until the new contents of all are on the disk.

    A file that is protected as an input raises `DesignError`, and nothing is written.
    """
    require_new_outputs(files)
    temporaries: dict[Any, tuple[Path, Path]] = {}
    try:
        for path, data in files.items():
            target = Path(os.path.realpath(path))  # through a link, not over it
            temporary = target.with_name(f".{os.urandom(6).hex()}.tmp")
            temporaries[path] = temporary, target
            _prepare(temporary, target, data)
        for path in files:
            temporary, target = temporaries[path]
            temporary.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from error
    finally:
        for temporary, _ in temporaries.values():
            with suppress(OSError):  # it has replaced its target, or was never made
                temporary.unlink()


def _prepare(temporary: Path, target: Path, data: bytes) -> None:
    """Write the file that is to replace `target`, with the same permissions."""
    if target.is_dir():
        raise IsADirectoryError(errno.EISDIR, "Is a directory")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "The file is read-only")
    with temporary.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    if target.exists():
        temporary.chmod(target.stat().st_mode & 0o777)

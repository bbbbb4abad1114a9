"""From the bytes of a file to its text, however an editor saved it."""

import codecs
import warnings
from pathlib import Path

from fact.errors import DesignError, DesignWarning

MAX_BYTES = 16 * 2**20
"""A design is parsed whole, so this bounds the memory and the time."""

_BINARY = "holds binary data, not the text of a design."

# UTF-32's marks begin with UTF-16's, so they come first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path) -> bytes:
    """The bytes of a design's file, unless it cannot be read or is too large."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise DesignError(f"cannot be read: {error.strerror or error}.") from None
    if len(data) > MAX_BYTES:
        raise DesignError(f"is larger than the limit of {MAX_BYTES // 2**20} MB for a design.")
    return data


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark at the start of a file names, if it has one."""
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def read_text(path: Path) -> str:
    """The text of a file, with every line ended by "\\n"."""
    data = read_bytes(path)
    text = _decode(data, path).replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise DesignError(_BINARY)
    if not text.strip():
        raise DesignError("is empty.")
    return text


def _decode(data: bytes, path: Path) -> str:
    encoding = marked_encoding(data)
    if encoding is None and data[:2].count(0) == 1:  # an ASCII character in UTF-16
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    try:
        text = data.decode(encoding or "cp1252")
    except UnicodeDecodeError:
        if encoding is None and b"\0" in data:
            raise DesignError(_BINARY) from None
        raise DesignError("is not readable text. Save it as UTF-8.", line=line) from None
    if "\0" not in text:
        advice = "If a name looks wrong, save it as UTF-8."
        warn(path, line, f"not UTF-8, so read as Windows-1252. {advice}")
    return text


def warn(path: Path, line: int, assumption: str) -> None:
    """Tell the user of an assumption that was made in reading a line of a file."""
    warnings.warn(f"{path}:{line}: {assumption}", DesignWarning, stacklevel=2)

"""Loading a design file."""

from __future__ import annotations

import json
import os
import re
import tomllib
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from fact.errors import DesignError, DesignWarning, shown
from fact.files.encoding import read_bytes, read_text, warn
from fact.files.mesh_paths import as_read_from, meshes_of
from fact.files.places import line_of, places, retyped
from fact.files.tables import from_tables, list_keys
from fact.model.design import Design
from fact.model.shapes import orientation_warning

SUFFIXES = (".toml", ".json")
"""Those of design files, which can be written as well as read."""

_TEXT_TABLES = (".csv", ".tsv", ".tab", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm")
_OTHER_WORKBOOKS = (".xls", ".xlsb", ".ods", ".numbers")

_MAX_DEPTH = 32
_TOO_DEEP = f"is nested more than {_MAX_DEPTH} levels deep; a design needs only 6."

_ENDLESS_KEY = re.compile(
    r"""(?:^|[\[{,])[ \t]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){32}""",
    re.MULTILINE,
)
"""A key of `_MAX_DEPTH` dotted parts. The TOML parser takes quadratic time over such keys."""

_LONGEST_CAUSE = 200
_EXCERPT_REACH = 40
"""In characters: how much of a parser's message is shown, and of the line each side of a fault."""

T = TypeVar("T")


def load(path: str | os.PathLike[str]) -> Design:
    """Read a design from a TOML or JSON file, or from a table of flexures.

    Parameters
    ----------
    path : str or path
        A file that ends in .csv, .tsv, .tab, .txt, .xlsx or .xlsm is read as a table. Any other is
        TOML or JSON, by its ending or else by its first character.

    Returns
    -------
    Design

    Raises
    ------
    DesignError
        If the file cannot be read or is not valid. The message has the file, line and cause.

    Warns
    -----
    DesignWarning
        For each assumption that had to be made, such as the unit of a table.

    Examples
    --------
    >>> from pathlib import Path
    >>> import fact
    >>> _ = Path("post.toml").write_text("[[wire]]\\nfrom = [0, 0, 0]\\nto = [0, 0, 30]")
    >>> fact.load("post.toml").elements[0].length
    30.0
    """
    return load_with(path, from_tables)


def load_with(path: str | os.PathLike[str], convert: Callable[[Any], T]) -> T | Design:
    """Read a file as `load` does, but give the tables of TOML or JSON to `convert`."""
    file = Path(path)
    try:
        suffix = file.suffix.lower()
        if suffix in _OTHER_WORKBOOKS:
            raise DesignError("this kind of workbook cannot be read. Save it as .xlsx or .csv.")
        if suffix in (*_TEXT_TABLES, *_WORKBOOKS):
            return _load_table(file)
        text = read_text(file)
        found = _parse_with(text, convert, toml=_is_toml(suffix, text))
        if not isinstance(found, Design):
            return found
        for mesh in meshes_of(found):
            if warning := orientation_warning(mesh):
                warnings.warn(warning, DesignWarning, stacklevel=2)
        return as_read_from(found, file)
    except DesignError as error:
        raise DesignError(error.cause, error.key, os.fspath(path), error.line) from None


def _is_toml(suffix: str, text: str) -> bool:
    if suffix in SUFFIXES:
        return suffix == ".toml"
    return not text.lstrip().startswith("{")


def _load_table(file: Path) -> Design:
    from fact.files.sheets.grid import find_grid
    from fact.files.sheets.reading import design_of

    warn_at = partial(warn, file)
    if file.suffix.lower() in _WORKBOOKS:
        from fact.files.sheets.workbook import workbook_grid  # only now is openpyxl needed

        return design_of(workbook_grid(read_bytes(file), warn_at), warn_at)
    return design_of(find_grid(read_text(file)), warn_at)


def parse(text: str, *, toml: bool) -> Design:
    """The design in a TOML or JSON text. Its errors have a line, and no file."""
    return _parse_with(text, from_tables, toml=toml)


def _parse_with(text: str, convert: Callable[[Any], T], *, toml: bool) -> T:
    text = retyped(text)
    data = _parse_tables(text, toml=toml)
    try:
        return convert(data)
    except DesignError as error:
        line = line_of(text, error.key, toml=toml)
        raise DesignError(error.cause, error.key, line=line) from None


def _parse_tables(text: str, *, toml: bool) -> Any:
    endless = _ENDLESS_KEY.search(text) if toml else None
    if endless:
        raise DesignError(_TOO_DEEP, line=_line_at(text, endless.start()))
    try:
        return tomllib.loads(text) if toml else json.loads(text, object_pairs_hook=_unique_keys)
    except RecursionError:
        deep = (place.line for place in places(text, toml=toml) if len(place.key) > _MAX_DEPTH)
        raise DesignError(_TOO_DEEP, line=next(deep, None)) from None
    except json.JSONDecodeError as error:
        raise _syntax_error("JSON", error.msg, text, error.lineno, error.colno) from None
    except tomllib.TOMLDecodeError as error:
        found = re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", str(error), re.DOTALL)
        if found:
            raise _syntax_error("TOML", found[1], text, int(found[2]), int(found[3])) from None
        last_line = _line_at(text, len(text.rstrip()))
        raise _syntax_error("TOML", str(error), text, last_line, 0) from None
    except DesignError as error:  # from `_unique_keys`
        raise DesignError(error.cause, line=_repeated_key_line(text)) from None
    except ValueError:  # Python refuses to convert integers of thousands of digits
        digits = re.search(r"[\d_]{100}", text)
        line = _line_at(text, digits.start()) if digits else None
        raise DesignError("holds a number with too many digits.", line=line) from None


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _syntax_error(language: str, cause: str, text: str, line: int, column: int) -> DesignError:
    """A parser's complaint, with an excerpt and any hint. `column` is 0 if it is not known."""
    source = text.split("\n")[line - 1]
    character = source[column - 1 : column]
    hint = ""
    if "twice" in cause and source.strip().strip("[]") in list_keys():
        hint = f" Head each entry with [{source.strip()}]."
    elif character > "~":  # it may look like one that is allowed
        hint = f" The character there is {character!r} (U+{ord(character):04X})."
    where = f" at column {column}" if column else ""
    cause = cause[:1].lower() + cause[1:_LONGEST_CAUSE]
    excerpt = source[max(0, column - _EXCERPT_REACH) : column + _EXCERPT_REACH].strip()
    return DesignError(f"not valid {language}{where}: {cause}, in {excerpt!r}.{hint}", line=line)


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise DesignError(f"the key {shown(key)} is given twice in one table.")
        table[key] = value
    return table


def _repeated_key_line(text: str) -> int | None:
    seen = set()
    for place in places(text, toml=False):
        if place.key in seen:
            return place.line
        seen.add(place.key)
    return None

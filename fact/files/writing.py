"""Saving a design file."""

import json
import os
import re
import warnings
from pathlib import Path

from fact.errors import DesignError
from fact.files.atomic import write_atomically
from fact.files.encoding import read_text
from fact.files.mesh_paths import as_written_to
from fact.files.reading import SUFFIXES
from fact.files.tables import to_tables
from fact.model.design import Design
from spacelib.words import listed

_LIST_OF_NUMBERS = re.compile(r"\[\n([-+\d.e,\s]+)\]")


def save(design: Design, path: str | os.PathLike[str]) -> None:
    """Write a design as TOML or JSON, by the suffix. Saving over TOML keeps its comments.

    A write that fails raises `OSError` and leaves the old file whole.
    """
    save_like(design, path, None)


def save_like(design: Design, path: str | os.PathLike[str], source: Path | None) -> None:
    """With the comments and the layout of the file that it was made from, if that is TOML."""
    file = Path(path)
    suffix = file.suffix.lower()
    if suffix not in SUFFIXES:
        cause = f"a design is saved as {listed(list(SUFFIXES), 'or')}. Use one of these endings."
        raise DesignError(cause, file=os.fspath(path))
    design = as_written_to(design, file)
    if suffix == ".json":
        text = json.dumps(to_tables(design), indent=2, ensure_ascii=False) + "\n"
        text = _LIST_OF_NUMBERS.sub(lambda found: f"[{' '.join(found[1].split())}]", text)
    else:
        from fact.files.toml_text import toml_text

        old, windows = _old_text(source if source and source.suffix.lower() == suffix else file)
        text = toml_text(design, old).replace("\n", "\r\n" if windows else "\n")
    write_atomically(path, text.encode())


def _old_text(file: Path) -> tuple[str, bool]:
    """What the file holds now, and whether its lines end as on Windows."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return (read_text(file), b"\r" in file.read_bytes()) if file.is_file() else ("", False)
    except DesignError:
        return "", False

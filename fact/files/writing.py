"""Saving a design file."""

from __future__ import annotations

import json
import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path

from fact.errors import DesignError
from fact.files.atomic import write_atomically
from fact.files.encoding import read_text
from fact.files.inputs import input_files, protecting
from fact.files.mesh_paths import as_written_to
from fact.files.reading import SUFFIXES
from fact.files.tables import to_tables
from fact.model.design import Design
from spacelib.words import listed

_LIST_OF_NUMBERS = re.compile(r"\[\n([-+\d.e,\s]+)\]")
"""As `json.dumps` writes one, with a line for each number."""


def save(design: Design, path: str | os.PathLike[str]) -> None:
    """Write a design as TOML or JSON. Saving over a TOML file keeps its comments and its layout.

    Parameters
    ----------
    design : Design
    path : str or path
        It ends in .toml or .json, which chooses the format.

    Raises
    ------
    DesignError
        If the path has another ending, or leads to one of the design's meshes.
    OSError
        If the file cannot be written. The old file is then left whole.

    Examples
    --------
    >>> import fact
    >>> probe = fact.example("probe")
    >>> fact.save(probe, "probe.json")
    >>> fact.load("probe.json") == probe
    True
    """
    save_like(design, path, None)


def save_like(
    design: Design,
    path: str | os.PathLike[str],
    source: Path | None,
    earlier_texts: Sequence[str] = (),
) -> None:
    """Save a design with the comments and layout of the TOML file `source` that it was made from.

    `earlier_texts` are what that file has held before, the newest first. An entry that the file
    has lost, and that the design has again, gets its comments back from them.
    """
    file = Path(path)
    suffix = file.suffix.lower()
    if suffix not in SUFFIXES:
        cause = f"a design is saved as {listed(list(SUFFIXES), 'or')}. Use one of these endings."
        raise DesignError(cause, file=os.fspath(path))
    written = as_written_to(design, file)
    if suffix == ".json":
        text = _json_text(written)
    else:
        template = source if source and source.suffix.lower() == ".toml" else file
        text = _toml_text_like(written, template, earlier_texts)
    with protecting(input_files(design)):
        write_atomically(path, text.encode())


def _json_text(design: Design) -> str:
    """Indented, but with each list of numbers on one line."""
    text = json.dumps(to_tables(design), indent=2, ensure_ascii=False) + "\n"
    return _LIST_OF_NUMBERS.sub(lambda found: f"[{' '.join(found[1].split())}]", text)


def _toml_text_like(design: Design, template: Path, earlier_texts: Sequence[str]) -> str:
    """The TOML of a design, with the comments, layout and line ends of a file, if that exists."""
    from fact.files.toml_text import toml_text  # only now is tomlkit needed

    old_text = text_of(template)
    if not old_text and earlier_texts:
        old_text = earlier_texts[0]
    text = toml_text(design, old_text, earlier_texts)
    if old_text and template.is_file() and b"\r" in template.read_bytes():
        return text.replace("\n", "\r\n")
    return text


def text_of(file: Path) -> str:
    """The text that a file holds now. It is empty if there is no file, or no readable text."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return read_text(file) if file.is_file() else ""
    except DesignError:
        return ""

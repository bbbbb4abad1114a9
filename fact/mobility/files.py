"""Reading a mechanism from a file."""

from __future__ import annotations

import os
from typing import Any

from fact.errors import DesignError
from fact.files import tables
from fact.files.reading import load_with
from fact.mobility.mechanism import Mechanism
from fact.mobility.segments import Connection, Segment
from fact.model.design import Design

_MECHANISM_KEYS = "segment", "connection", "matrix", "spatial"
"""A file with any of these keys is a mechanism, and not a design."""


def load(path: str | os.PathLike[str]) -> Mechanism | Design:
    """Read a mechanism or a design, for `count`.

    Parameters
    ----------
    path : str or path
        A TOML or JSON file. With segments, connections or a matrix it is a mechanism. Any other
        file is read as a design.

    Returns
    -------
    Mechanism or Design
        What the file describes.

    Raises
    ------
    DesignError
        If the file cannot be read or is not valid. The message gives the line and the cause.

    Examples
    --------
    >>> from pathlib import Path
    >>> from fact.mobility import count, load
    >>> _ = Path("lever.toml").write_text("matrix = [[0, 1], [1, 0]]")
    >>> count(load("lever.toml")).dof
    1
    """
    return load_with(path, _from_tables)


def _from_tables(given: Any) -> Mechanism | Design:
    data = tables.plain_keys(given, ()) if isinstance(given, dict) else {}
    # A plural such as "segments" counts too, so that its error suggests the right key.
    if not any(key.removesuffix("s") in _MECHANISM_KEYS for key in data):
        return tables.from_tables(given)
    data = {key: value for key, value in data.items() if value is not None}
    tables.require_known_format(data.get("format", tables.FORMAT))
    tables.require_known_keys(data, ["format", "name", *_MECHANISM_KEYS], "the mechanism", ())
    options = {key: data[key] for key in ("name", "spatial") if key in data}
    if "matrix" in data:
        if data.keys() & {"segment", "connection"}:
            raise DesignError("give a 'matrix' or segments and connections, not both.", ("matrix",))
        return Mechanism.from_matrix(data["matrix"], **options)

    def records(kind: type[tables.R]) -> list[tables.R]:
        rows = tables.entries(data, kind.KIND) if kind.KIND in data else []
        return [tables.record_of(kind, row, (kind.KIND, i)) for i, row in enumerate(rows)]

    return Mechanism(records(Segment), records(Connection), **options)

"""From a table's cells to a design."""

import math
from dataclasses import fields
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

import numpy as np

from fact import values
from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.elements.kinds import KINDS
from fact.errors import DesignError, quoted, shown
from fact.files.sheets.columns import (
    LENGTHS,
    SIZES,
    VECTORS,
    WORDS,
    as_unit,
)
from fact.files.sheets.grid import Grid
from fact.files.sheets.numbers import DecimalMark, StoredNumber
from fact.files.sheets.records import Warn, read_records
from fact.files.sheets.units import table_unit
from fact.files.tables import from_tables
from fact.model.design import Design
from fact.model.noise import noise_length
from fact.model.units import MILLIMETRES, unit_name
from spacelib.vectors import as_direction, center_and_radius
from spacelib.words import listed

_FLEXURES = [key for key, kind in KINDS.items() if issubclass(kind, Flexure)]
_KIND_BY_VECTOR = {"normal": "blade", "axis": "notch", "corner": "bent_blade"}


def design_of(grid: Grid, warn: Warn) -> Design:
    """The design in a table. `warn` is given the line and the text of each assumption."""
    records, stated = read_records(grid, warn)
    numeric = [
        (line, cell) for line, cells in records for key, cell in cells.items() if key not in WORDS
    ]
    mark = DecimalMark.of(numeric, grid.delimiter)
    if grid.delimiter != "," and not mark.reason and mark.mark == ".":
        doubtful = [(n, c) for n, c in numeric if "." in c and not isinstance(c, StoredNumber)]
        if doubtful:
            line, cell = doubtful[0]
            warn(line, f"read the point in {shown(cell)} as a decimal point, not as thousands.")
    units = table_unit(grid, stated, records, warn)
    if any("body1" in cells for _, cells in records):
        for line in [line for line, cells in records if "body1" not in cells][:1]:
            warn(line, "this row names no bodies, so it joins ground and stage.")

    entries: list[tuple[int, dict[str, Any]]] = []
    for line, cells in records:
        try:
            entries.append((line, _entry(cells, mark, stated, units)))
        except DesignError as error:
            raise DesignError(error.cause, line=line) from None
    _give_lengths(entries, units, warn)
    return _design(entries, units, warn)


def _entry(
    cells: dict[str, str], mark: DecimalMark, stated: dict[str, str], units: str
) -> dict[str, Any]:
    """One row, with the keys of a design file."""
    numbers = {}
    for key, cell in cells.items():
        try:
            if key == "units":
                unit_name(cell)
            elif key not in WORDS:
                number, own = mark.read(cell)
                if own and not (key in LENGTHS and as_unit(own)):
                    raise DesignError(f"must be a number, not {shown(cell)}.")
                unit = (
                    as_unit(own or stated.get(key) or cells.get("units", units))
                    if key in LENGTHS
                    else None
                )
                if unit not in (None, units):
                    number = float(f"{number * MILLIMETRES[str(unit)] / MILLIMETRES[units]:.15g}")
                numbers[key] = values.number(number)
        except DesignError as error:
            raise DesignError(f"{key!r} {error.cause}") from None
    entry: dict[str, Any] = {key: numbers[key] for key in SIZES if key in numbers}
    entry |= {key: cells[key] for key in ("name", "kind", "profile") if key in cells}
    for vector, (usual, _) in VECTORS.items():
        keys = [usual.format(axis) for axis in "xyz"]
        lacking = [repr(key) for key in keys if key not in numbers]
        if not lacking:
            entry[vector] = [numbers[key] for key in keys]
        elif len(lacking) < 3:
            raise DesignError(f"has no value for {listed(lacking)}.")
    if "point" in entry and "from" not in entry:
        entry["from"] = entry.pop("point")
    if "from" not in entry or "point" in entry or ("to" in entry) == ("direction" in entry):
        raise DesignError(
            "must give either both ends (x1 ... z2), or a point and a direction (x ... dz)."
        )
    if ("body1" in cells) != ("body2" in cells):
        raise DesignError("names one body. Give both 'body1' and 'body2', or neither.")
    entry["between"] = [_body(cells.get("body1", GROUND)), _body(cells.get("body2", STAGE))]
    return entry


@lru_cache(maxsize=1024)
def _body(name: str) -> str:
    """A table declares its bodies by naming them, so a slip would make a new one."""
    for close in get_close_matches(name.casefold(), (GROUND, STAGE), n=1, cutoff=0.8):
        if close == name.casefold():
            return close
        if name.isalpha() and close not in name.casefold():
            raise DesignError(f"names the body {quoted(name)}. Did you mean {close!r}?")
    return name


def _give_lengths(entries: list[tuple[int, dict[str, Any]]], units: str, warn: Warn) -> None:
    """Turn each point and direction into two ends."""
    _, spread = center_and_radius(np.array([entry["from"] for _, entry in entries]))
    if spread <= noise_length(Design(units=units)):
        spread = 0.0
    usual = float(f"{spread or 30 / MILLIMETRES[units]:.2g}")
    defaulted = []
    for line, entry in entries:
        length, direction = entry.pop("length", None), entry.pop("direction", None)
        if direction is None:
            apart = math.dist(entry["from"], entry["to"])
            if length and abs(length - apart) > 0.02 * apart:
                cause = f"has 'length' {length:g}, but its ends are {apart:g} apart."
                raise DesignError(cause, line=line)
            continue
        if not any(direction) or (length is not None and length <= 0):
            raise DesignError("needs a direction and a length that are not zero.", line=line)
        defaulted += [line] * (length is None)
        entry["to"] = list(values.tidy(entry["from"] + (length or usual) * as_direction(direction)))
    for line in defaulted[:1]:
        warn(line, f"no 'length' is given, so {usual:g} {units} is used.")


def _is_filler(entry: dict[str, Any], key: str) -> bool:
    """Whether a value is the 0 with which formulas and CAD programs fill a cell that is not needed.

    A notch has a radius, so there 0 means square corners, unless its profile is named as circular.
    """
    if key not in ("normal", "axis", *SIZES) or np.abs(entry[key]).max() >= values.SMALLEST:
        return False
    if key == "radius":
        kind = values.plain_word(entry.get("kind", ""))
        is_notch = kind.endswith("notch") or (not kind and np.any(entry.get("axis", 0)))
        return not is_notch or values.plain_word(entry.get("profile", "")) == "circular"
    return True


def _design(entries: list[tuple[int, dict[str, Any]]], units: str, warn: Warn) -> Design:
    tables: dict[str, list[dict[str, Any]]] = {}
    lines: dict[tuple[str | int, ...], int] = {}
    for line, given in entries:
        entry = {key: value for key, value in given.items() if not _is_filler(given, key)}
        if entry.get("radius") == 0 and "profile" not in entry:
            warn(
                line, "took the 'radius' of 0 for square corners. For a round cut, leave it empty."
            )
        likely = next((kind for key, kind in _KIND_BY_VECTOR.items() if key in entry), "wire")
        try:
            kind = values.one_of(*_FLEXURES)(entry.pop("kind", likely))
        except DesignError as error:
            raise DesignError(f"'kind' {error.cause}", line=line) from None
        takes = {field.name for field in fields(KINDS[kind])} | {"from", "to"}
        if not np.any(entry.get("corner", 0)) and "corner" not in takes:
            entry.pop("corner", None)
        for key in entry.keys() - takes:
            cause = f"is a {kind.replace('_', ' ')}, which has no {key}. Is its 'kind' right?"
            raise DesignError(cause, line=line)
        lines[kind, len(tables.setdefault(kind, []))] = line
        tables[kind].append(entry)
    bodies = dict.fromkeys(body for _, entry in entries for body in entry["between"])
    declared = [{"name": body} for body in bodies if body not in (GROUND, STAGE)]
    try:
        return from_tables({"units": units, "body": declared, **tables})
    except DesignError as error:
        raise DesignError(error.cause, error.key, line=lines.get(error.key[:2])) from None

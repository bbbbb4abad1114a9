"""The unit of a table's lengths, wherever the table says it."""

import re

from fact.errors import DesignError, shown
from fact.files.sheets.columns import as_unit
from fact.files.sheets.grid import Grid
from fact.files.sheets.numbers import NumberText, split_cell
from fact.files.sheets.rows import FlexureRow, Warn
from fact.files.sheets.schema import Schema
from spacelib.words import listed

_DEFAULT_UNIT = "mm"

_LONGEST_NOTE = 500
"""In characters. The rest of a note is not searched for a unit, which bounds the time."""

_UNIT_IN_NOTE = re.compile(
    r"""
    (?: \bunits?\s*[:=,;]?\s* | \bin\s+ | [\[(]\s* )  # "units: ", "in " or a bracket
    ([^\W\d_]+)                                       # a word
    (?= \s*(?:$|[\]).,;]) )                           # that ends its phrase
    """,
    re.IGNORECASE | re.VERBOSE,
)
_UNKNOWN_UNIT = re.compile(r"\b(feet|foot|ft|mils|thou|nm|nanomet(er|re)s?|ips)\b", re.IGNORECASE)


def table_unit(
    grid: Grid, header_units: dict[str, str], rows: list[FlexureRow], schema: Schema, warn: Warn
) -> str:
    """The unit of the design, and of every length that is given none of its own.

    It is the first that is found in the headings of the coordinates, in the first row's column
    "units", in a note, or in the cells of the coordinates.
    """
    of_coordinates = {
        key: as_unit(unit) for key, unit in header_units.items() if key in schema.coordinates
    }
    headed = set(of_coordinates.values())
    if headed:
        _require_rows_agree(rows, headed)
    if len(headed) > 1:
        _require_own_units(_open_lengths(rows, header_units, schema))
    candidates = [
        of_coordinates.get("x1", of_coordinates.get("x")),
        *of_coordinates.values(),
        as_unit(rows[0].words.get("units", "")),
    ]
    unit = next(filter(None, candidates), None) or _from_notes(grid, warn)
    if unit:
        return unit

    lengths = _open_lengths(rows, header_units, schema)
    in_cells = [
        as_unit(number.unit)
        for _, key, number in lengths
        if number.unit and key in schema.coordinates
    ]
    # A unit in some cells says nothing certain about the others.
    if set(in_cells) - {None, _DEFAULT_UNIT}:
        _require_own_units(lengths)
    return next(filter(None, in_cells), _DEFAULT_UNIT)


def is_bare(number: NumberText) -> bool:
    """Whether a length has no unit after it, though it needs one: it is not zero."""
    return not number.unit and bool(number.digits.strip("0.,"))


def _require_rows_agree(rows: list[FlexureRow], headed: set[str | None]) -> None:
    for row in rows:
        unit = as_unit(row.words.get("units", ""))
        if unit is not None and unit not in headed:
            cause = f"gives its units as {shown(row.words['units'])}, but the header gives others."
            raise DesignError(cause, line=row.line)


def _open_lengths(
    rows: list[FlexureRow], header_units: dict[str, str], schema: Schema
) -> list[tuple[int, str, NumberText]]:
    """The lengths that get no unit from their row or their column: (line, column, number)."""
    lengths = []
    for row in rows:
        if "units" in row.words:
            continue
        for key, text, is_length in row.number_texts(schema):
            number = split_cell(text) if is_length and key not in header_units else None
            if number:
                lengths.append((row.line, key, number))
    return lengths


def _require_own_units(lengths: list[tuple[int, str, NumberText]]) -> None:
    for line, key, number in lengths:
        if is_bare(number):
            cause = f"{key!r} has no unit, and other lengths have their own. Put it in the header."
            raise DesignError(cause, line=line)


def _from_notes(grid: Grid, warn: Warn) -> str | None:
    """The unit that the title names, or a row with a single cell."""
    notes = grid.title + [row for row in grid.rows if len(row.filled) == 1]
    lines: dict[str, int] = {}
    for line, cells in notes:
        text = " ".join(cells).strip()[:_LONGEST_NOTE]
        if unknown := _UNKNOWN_UNIT.search(text):
            advice = "Put one in the header: x1 [mm]."
            warn(line, f"{shown(unknown[0])} is no unit known here. {advice}")
        for word in _UNIT_IN_NOTE.findall(text) + cells:
            if unit := as_unit(word):
                lines[unit] = line
    if not lines:
        return None
    if len(lines) > 1:
        cause = f"the notes name both {listed(list(lines))}. Put the unit in the header: x1 [mm]."
        raise DesignError(cause, line=max(lines.values()))
    ((unit, line),) = lines.items()
    if unit != _DEFAULT_UNIT:
        warn(line, f"took the unit, {unit}, from this line.")
    return unit

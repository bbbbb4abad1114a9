"""Finding the table in a text: its delimiter, its header and its rows."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from fact.errors import DesignError
from fact.files.sheets.columns import column
from fact.files.sheets.numbers import StoredNumber
from fact.model.design import MAX_ELEMENTS

_DELIMITERS = ",;\t|"

_HEADER_WITHIN = 100
"""The header is looked for among so many rows that are not empty."""

_LEAST_HEADINGS = 3
"""A row with fewer known headings is a title that happens to hold such words."""

MAX_COLUMNS = 1000

_LEAST_DELIMITERS_OF_ROW = 5
"""A flexure has six cells or more. A quoted cell with so many delimiters has swallowed a row."""

_INVISIBLE = "\u200b\ufeff\x1a"
"""A space of no width, a byte-order mark, and the mark with which DOS ended a file."""


class Row(NamedTuple):
    """The cells of a row that is not empty, and the line of the file on which it starts."""

    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Grid:
    """A table as text: the rows above its header, the header, and the rows below."""

    delimiter: str
    """Empty for a workbook."""
    title: list[Row]
    header: Row
    rows: list[Row]


def find_grid(text: str) -> Grid:
    """The table in a text. Its header is the row, under any delimiter, with most known headings."""
    headers = {each: find_header(_rows(text, each, strict=False)) for each in _DELIMITERS}
    delimiter = max(headers, key=lambda each: headers[each][0])
    known, place = headers[delimiter]
    if not known:
        raise DesignError(
            "has no header. A table needs a row that names its columns, such as x1, y1, z1, x2, "
            "y2, z2 or x, y, z, dx, dy, dz, separated by commas, semicolons or tabs."
        )
    return grid_of(_rows(text, delimiter, strict=True), place, delimiter)


def find_header(rows: Iterator[Row]) -> tuple[int, int]:
    """How many headings are known in the likeliest header, and its place. (0, 0) if none is."""
    most, best_place = 0, 0
    for place, row in enumerate(islice(rows, _HEADER_WITHIN)):
        known = len([cell for cell in row.cells[:MAX_COLUMNS] if column(cell)])
        if known >= _LEAST_HEADINGS and known > most:
            most, best_place = known, place
    return most, best_place


def grid_of(rows: Iterator[Row], header: int, delimiter: str) -> Grid:
    """The table whose header is at this place among the rows."""
    kept = list(islice(rows, MAX_ELEMENTS + _HEADER_WITHIN + 2))
    if len(kept) - header - 1 > MAX_ELEMENTS:
        raise DesignError(f"has more rows than the limit of {MAX_ELEMENTS:,} elements.")
    return Grid(delimiter, kept[:header], kept[header], kept[header + 1 :])


def row_of(line: int, cells: list[str]) -> Row | None:
    """A row with its cells trimmed. None if they are all empty."""
    trimmed = [
        cell if isinstance(cell, StoredNumber) else cell.strip().strip(_INVISIBLE) for cell in cells
    ]
    return Row(line, trimmed) if any(trimmed) else None


def _rows(text: str, delimiter: str, *, strict: bool) -> Iterator[Row]:
    """The rows of a text. Faults are raised only if `strict`, since the delimiter may be wrong."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if strict:
                _require_one_row(cells, delimiter, line)
            if row := row_of(line, cells):
                yield row
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise DesignError(f"is not a valid table: {error}.", line=line) from None


def _require_one_row(cells: list[str], delimiter: str, line: int) -> None:
    if len(cells) > MAX_COLUMNS:
        raise DesignError(f"has more than {MAX_COLUMNS:,} columns.", line=line)
    for cell in cells:
        if "\n" not in cell or cell.count(delimiter) < _LEAST_DELIMITERS_OF_ROW:
            continue
        is_bracketed_list = cell.startswith("[") and cell.rstrip().endswith("]")
        if not is_bracketed_list:
            raise DesignError("has a quote that runs on over further rows. Close it.", line=line)

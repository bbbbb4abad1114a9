"""From the rows of a table to the cells that matter, by column."""

import re
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from typing import NamedTuple, TypeAlias

from fact.errors import DesignError, shown
from fact.files.sheets.columns import Column, as_unit, column
from fact.files.sheets.grid import Grid, Row
from fact.files.sheets.lists import LIST_FORMS, is_list, split_list
from fact.files.sheets.numbers import split_cell
from fact.files.sheets.schema import NOTES, Content, Schema, squeezed
from fact.model.units import MILLIMETRES
from spacelib.words import listed

Warn: TypeAlias = Callable[[int, str], None]
"""Is given the line and the text of an assumption."""

SIMILAR_SPELLING = 0.8
"""From 0 to 1, as `difflib` measures it. A word this like a known one is a misspelling."""

_FEWEST_NUMBERS_OF_FLEXURE = 6
"""Its two ends. A row above the header with so many numbers is no title."""

_DASHES = {"-", "–", "—"}
_BLANK = ("", *_DASHES, "n/a", "na", "nan", "null", "none")

_ERROR_VALUE = re.compile(r"#(N/A|NAME\?|[A-Z/0]+!)")
"""What a spreadsheet shows for a formula that has failed. It is no comment."""

_SUMMARY = re.compile(r"((grand |sub)?totals?|sum|summe|gesamt|average|mean):?", re.IGNORECASE)

_EXTRA_CELL_HINTS = {
    ",": " With decimal commas, separate by semicolons.",
    ";": " Put quotes round a cell that holds semicolons.",
    "|": " Put quotes round a cell that holds a |.",
}


class FlexureRow(NamedTuple):
    """The cells of one flexure, by their usual headings and without the empty ones."""

    line: int
    words: dict[str, str]
    numbers: dict[str, str]
    lists: dict[str, list[list[str]]]
    """The cells that hold rows of numbers."""

    def number_texts(self, schema: Schema) -> Iterator[tuple[str, str, bool]]:
        """Every number, those in lists too: its column, its text, and whether it is a length."""
        for key, cell in self.numbers.items():
            yield key, cell, key in schema.lengths
        for key, rows in self.lists.items():
            are_lengths = LIST_FORMS[schema.columns[key]].are_lengths
            for row in rows:
                for text, is_length in zip(row, are_lengths, strict=True):
                    yield key, text, is_length


def read_rows(grid: Grid, schema: Schema, warn: Warn) -> tuple[list[FlexureRow], dict[str, str]]:
    """The rows of the flexures, and the unit that the header gives each column of lengths."""
    columns = _columns(grid.header, schema, warn)
    units_line = _take_row_of_units(grid, columns, schema)
    header_units = _header_units(columns, schema, units_line or grid.header.line)
    for line, cells in grid.title:
        if _count_numbers(cells) >= _FEWEST_NUMBERS_OF_FLEXURE:
            raise DesignError("is a row of numbers above the header. Move it below.", line=line)
    rows = _data_rows(grid, columns, schema, warn)
    _require_aligned(grid, rows, columns, warn)
    return [_flexure_row(row, columns, schema) for row in rows], header_units


def _columns(header: Row, schema: Schema, warn: Warn) -> dict[int, Column]:
    """The columns that are read, by their index."""
    found: dict[int, Column] = {}
    for index, heading in enumerate(header.cells):
        if not heading:
            continue
        known = column(heading)
        if known is None:
            _refuse_misspelling(heading, schema, header.line)
            warn(header.line, f"ignored the column {shown(heading)}.")
        elif any(other.key == known.key for other in found.values()):
            cause = f"the column {shown(heading)} repeats {known.key!r}."
            raise DesignError(cause, line=header.line)
        elif known.key != NOTES:
            found[index] = known
    return found


def _refuse_misspelling(heading: str, schema: Schema, line: int) -> None:
    without_unit = squeezed(re.split(r"[\[(/]", heading)[0])
    close = get_close_matches(without_unit, schema.headings, n=1, cutoff=SIMILAR_SPELLING)
    if close:
        raise DesignError(f"unknown column {shown(heading)}. Did you mean {close[0]!r}?", line=line)


def _take_row_of_units(grid: Grid, columns: dict[int, Column], schema: Schema) -> int | None:
    """If the first row holds units, move them from the grid to `columns`, and give its line."""
    if not grid.rows:
        return None
    line, cells = grid.rows[0]
    units = {
        index: cell
        for index, cell in enumerate(cells)
        if index in columns and columns[index].key in schema.lengths and not _is_blank(cell)
    }
    if not any(map(as_unit, units.values())) or any(map(split_cell, units.values())):
        return None
    del grid.rows[0]
    for index, unit in units.items():
        key, above = columns[index]
        if above and as_unit(above) != as_unit(unit):
            cause = f"gives {shown(unit)} for {key!r}, but its heading has {shown(above)}."
            raise DesignError(cause, line=line)
        columns[index] = Column(key, unit)
    return line


def _header_units(columns: dict[int, Column], schema: Schema, line: int) -> dict[str, str]:
    units = {key: unit for key, unit in columns.values() if unit and key in schema.lengths}
    for key, unit in units.items():
        if not as_unit(unit):
            known = listed(list(MILLIMETRES), "or")
            raise DesignError(f"the column {key!r} is in {shown(unit)}. Use {known}.", line=line)
    return units


def _data_rows(grid: Grid, columns: dict[int, Column], schema: Schema, warn: Warn) -> list[Row]:
    """The rows below the header, less comments, repeated headers, dashes, notes and totals."""
    numeric = [index for index, each in columns.items() if each.key not in schema.words]

    def has_numbers(row: Row) -> bool:
        return any(split_cell(row.cells[index]) for index in numeric if index < len(row.cells))

    rows = []
    for row in grid.rows:
        if row.cells == grid.header.cells or set(row.filled) <= _DASHES:
            continue
        first = row.cells[0]
        if not first.startswith("#") or _ERROR_VALUE.fullmatch(first):
            rows.append(row)
        elif not has_numbers(row):  # a comment
            continue
        elif re.match(r"#(\s|$)", first):
            warn(row.line, "left out this row, since it starts with '# '.")
        else:  # a name such as "#3"
            rows.append(row)
    while rows and len(rows[-1].filled) == 1 and not has_numbers(rows[-1]):
        note = rows.pop()
        warn(note.line, f"ignored {shown(note.filled[0])}, below the table.")
    while rows and _SUMMARY.fullmatch(rows[-1].filled[0]):
        warn(rows.pop().line, "ignored this row, which sums up the others.")
    if not rows:
        raise DesignError("has a header but no flexures.", line=grid.header.line)
    return rows


def _require_aligned(grid: Grid, rows: list[Row], columns: dict[int, Column], warn: Warn) -> None:
    """Refuse a row whose cells have slid to the right, as an unquoted delimiter makes them."""
    last_headed = max(index for index, heading in enumerate(grid.header.cells) if heading)
    counts = {len(row.cells) for row in rows}
    # Even an empty cell too many shows that the others have slid.
    most_cells = max(len(grid.header.cells), min(counts))
    for line, cells in rows:
        if len(cells) <= last_headed and len(counts) > 1:
            warn(line, "this row has fewer cells than the others. Took the last ones to be empty.")
        if any(cells[last_headed + 1 :]) or len(cells) > most_cells:
            hint = _EXTRA_CELL_HINTS.get(grid.delimiter, "")
            raise DesignError(f"has more cells than the header has columns.{hint}", line=line)
    if last_headed in columns:
        return
    # A column of notes at the end would hide the cell that is pushed out.
    for line, cells in rows:
        if len(cells) > last_headed and split_cell(cells[last_headed]):
            warn(line, "the last column is not used, but holds a number. Have the cells shifted?")
            return


def _flexure_row(row: Row, columns: dict[int, Column], schema: Schema) -> FlexureRow:
    found = FlexureRow(row.line, words={}, numbers={}, lists={})
    for index, cell in enumerate(row.cells):
        if not cell or index not in columns:
            continue
        key = columns[index].key
        content = schema.columns[key]
        if content is Content.WORD:
            found.words[key] = cell
        elif _is_blank(cell):
            continue
        elif is_list(cell, content):
            try:
                found.lists[key] = split_list(cell, content)
            except DesignError as error:
                raise DesignError(f"{key!r} {error.cause}", line=row.line) from None
        elif content is not Content.POINTS:  # there a lone 0 stands for an empty cell
            found.numbers[key] = cell
    return found


def _count_numbers(cells: list[str]) -> int:
    return len([cell for cell in cells if split_cell(cell)])


def _is_blank(cell: str) -> bool:
    return cell.lower() in _BLANK

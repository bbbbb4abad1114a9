"""Finding the table in an Excel workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from fact.errors import DesignError, named, quoted
from fact.files.archives import open_archive, require_small, scan_tags
from fact.files.sheets.columns import as_unit, column
from fact.files.sheets.grid import MAX_COLUMNS, Grid, Row, find_header, grid_of, row_of
from fact.files.sheets.numbers import StoredNumber
from fact.files.sheets.rows import Warn

_MAX_UNPACKED_BYTES = 100_000_000
_MAX_CELLS = 3_000_000
"""These two bound the memory and the time that a small, well packed file can take."""

_WORKBOOK_PART = "xl/workbook.xml"

_NOT_CALCULATED = "=(formula not calculated)"

_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"
"""How an .xls file starts, and an .xlsx file with a password."""

_FORMAT_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*\]|\[[^]]*\]|([0#?]|General)|(;)')
"""In a number format: three ways to write text, a colour or condition, a digit, and the end."""


@dataclass
class _Layout:
    """What a sheet says beside its values. Rows and columns count from 1."""

    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    """Each range as its first column, first row, last column and last row."""
    hidden_rows: set[int] = field(default_factory=set)
    formulas: set[tuple[int, int]] = field(default_factory=set)
    """The row and column of each formula whose result should be a number."""
    is_calculated: bool = True
    """False if the workbook says that the results of its formulas are still to be calculated."""
    _cell: dict[str, str] = field(default_factory=dict)
    """The attributes of the cell that is being read."""
    _cell_count: int = 0

    def read(self, tag: str, attributes: dict[str, str]) -> None:
        """Take note of one XML element: a cell "c", its formula "f", a row, and so on."""
        if tag == "c":
            self._cell = attributes
            self._cell_count += 1
            if self._cell_count > _MAX_CELLS:
                raise DesignError(f"has more cells than the limit of {_MAX_CELLS:,}.")
        elif tag == "f" and "r" in self._cell and self._cell.get("t") != "str":
            self.formulas.add(coordinate_to_tuple(self._cell["r"]))
        elif tag == "row" and attributes.get("hidden") in ("1", "true"):
            self.hidden_rows.add(int(attributes.get("r", 0)))
        elif tag == "calcPr":
            self.is_calculated = attributes.get("fullCalcOnLoad") not in ("1", "true")
        elif tag == "mergeCell":
            self.merged.append(range_boundaries(attributes["ref"]))


def workbook_grid(data: bytes, warn: Warn) -> Grid:
    """The table of flexures in the bytes of an .xlsx file. Its lines are the rows of its sheet.

    Of several sheets with such a table, it is that of the one that was open, or else the first.
    """
    if data.startswith(_OLD_OR_LOCKED):
        raise DesignError("has a password, or is an old .xls file. Save it as a plain .xlsx file.")
    try:
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns of styles that it skips
            tables = list(_tables(data))
    except (DesignError, MemoryError):
        raise
    except Exception:  # the reader raises whatever the bytes happen to cause
        raise DesignError("is not a valid .xlsx workbook.") from None
    if not tables:
        raise DesignError(
            "has no sheet with a header. A table needs a row that names its columns, such as x1, "
            "y1, z1, x2, y2, z2 or x, y, z, dx, dy, dz."
        )
    title, grid, layout = tables[0]
    others = [name for name, _, _ in tables[1:]]
    if others:
        warn(grid.header.line, f"read the sheet {quoted(title)}, and not {named(others, 'or')}.")
    hidden = [row.line for row in grid.rows if row.line in layout.hidden_rows]
    if hidden:
        warn(hidden[0], "this row is hidden. Hidden rows are read like the others.")
    _fill_merged(grid, layout)
    return grid


def _tables(data: bytes) -> Iterator[tuple[str, Grid, _Layout]]:
    """Each visible sheet that has a header, with the open one first."""
    archive = open_archive(data)
    parts = [m for m in archive.infolist() if m.filename.lower().endswith((".xml", ".rels"))]
    require_small(parts, _MAX_UNPACKED_BYTES, "Copy the table into a workbook of its own.")
    options = {"read_only": True, "data_only": True, "keep_links": False}
    with closing(openpyxl.load_workbook(io.BytesIO(data), **options)) as book:
        for sheet in sorted(book.worksheets, key=lambda each: each is not book.active):
            if sheet.sheet_state != "visible":
                continue
            layout = _layout_of(archive, sheet)
            known, header = find_header(_rows(sheet, layout))
            if known:
                yield sheet.title, grid_of(_rows(sheet, layout), header, ""), layout


def _layout_of(archive: zipfile.ZipFile, sheet: Any) -> _Layout:
    # openpyxl gives these only in the mode that makes every cell up to the last formatted one.
    layout = _Layout()
    scan_tags(archive, sheet._worksheet_path, layout.read)
    if layout.formulas and _WORKBOOK_PART in archive.namelist():
        scan_tags(archive, _WORKBOOK_PART, layout.read)
    return layout


def _rows(sheet: Any, layout: _Layout) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state a range that is too small
    for line, cells in enumerate(sheet.iter_rows(), 1):
        texts = [
            _NOT_CALCULATED if _lacks_result(cell, (line, place), layout) else _text(cell)
            for place, cell in enumerate(cells[:MAX_COLUMNS], 1)
        ]
        while texts and not texts[-1]:
            texts.pop()
        if row := row_of(line, texts):
            yield row


def _lacks_result(cell: Any, place: tuple[int, int], layout: _Layout) -> bool:
    """Whether a cell is a formula that a script wrote. Scripts store no result for it, or 0."""
    if place not in layout.formulas:
        return False
    return cell.value is None or (cell.value == 0 and not layout.is_calculated)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return StoredNumber(f"{value!r} {_unit_in(cell.number_format or '')}".strip())


def _unit_in(number_format: str) -> str:
    """The text that a format shows after its digits, if that can be a unit. It may be unknown."""
    text = ""
    for quoted_text, escaped, currency, digit, end in _FORMAT_TOKEN.findall(number_format):
        if end:
            break
        if digit:
            text = ""
        else:
            text += quoted_text + escaped + currency
    text = text.strip().replace("″", '"').replace("''", '"')
    if unit := as_unit(text):
        return unit
    has_letters_or_feet = re.search(r"[^\W\d]|['′]", text)
    return text if has_letters_or_feet else ""


def _fill_merged(grid: Grid, layout: _Layout) -> None:
    """Give each row of the table the value of a cell that is merged down over several rows."""
    rows = {row.line: row.cells for row in grid.rows}
    width = len(grid.header.cells)
    for cells in rows.values():
        cells += [""] * (width - len(cells))
    last_line = max(rows, default=0)
    for left, top, _, bottom in layout.merged:
        if top in rows and left <= width and column(grid.header.cells[left - 1]):
            for line in range(top + 1, min(bottom, last_line) + 1):
                if line in rows:
                    rows[line][left - 1] = rows[top][left - 1]

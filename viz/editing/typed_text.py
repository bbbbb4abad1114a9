"""The values of keys as the text of fields, and back. The check of a key says how it is read."""

import re
from functools import cache
from typing import Any, get_type_hints

from fact import DesignError, values
from fact.errors import shown
from fact.files.sheets.numbers import DecimalMark
from fact.files.tables import file_keys
from fact.model.units import MILLIMETRES, unit_name
from fact.values import Record

_AXIS_NAME = re.compile(r"[+-]?[xyz]", re.IGNORECASE)
_SPACE_BEFORE_UNIT = re.compile(r"(?<=[\d.])\s+(?=[^\W\d]|°)")
_BETWEEN_ROWS = re.compile(r";|[\])]\s*,\s*[\[(]")
"""A semicolon, or the "], [" of a table that is pasted from a design file."""


def as_text(value: Any) -> str:
    """A value as it is typed: commas between numbers, and semicolons between rows."""
    if isinstance(value, tuple):
        separator = "; " if _has_rows(value) else ", "
        return separator.join(map(as_text, value))
    if isinstance(value, float):
        return f"{value:.12g}"
    return "" if value is None else str(value)


def parse_key(record: Record, key: str, text: str, units: str) -> Any:
    """The value for a key of a record from what was typed, in `units`; None for no text."""
    field = file_keys(type(record))[key]
    check, text = field.metadata["check"], text.strip()
    kind: type = type(record)
    if not text or field.name in _text_fields(kind):
        return text or None
    if check is values.direction:
        return parse_direction(key, text, units)
    rows = [row for row in _BETWEEN_ROWS.split(text) if row.strip()]
    if check is values.size:
        if len(rows) > 1:
            return [_size_row(key, row, units) for row in rows]
    elif check is values.points or _has_rows(getattr(record, field.name)):
        return [parse_numbers(key, row, units) for row in rows]
    return parse_numbers(key, text, units)


def parse_direction(key: str, text: str, units: str) -> Any:
    """As `parse_numbers`, or the name of an axis, such as "-z"."""
    if _AXIS_NAME.fullmatch(text.strip()):
        return text.strip().lower()
    return parse_numbers(key, text, units)


def parse_numbers(key: str, text: str, units: str) -> Any:
    """One number or a list of them, in `units`; None for no text. Each may have its own unit."""
    if not text.strip():
        return None
    numbers = [_converted(key, *each, units) for each in _numbers_with_units(key, text, 3)]
    return numbers[0] if len(numbers) == 1 else numbers


def _size_row(key: str, text: str, units: str) -> list[float]:
    """A fraction of the length, and the size there."""
    found = _numbers_with_units(key, text, 2)
    if found and found[0][1]:
        raise DesignError(
            f"'{key}' has a row that starts with a length. Start it with a fraction, which has no "
            "unit, as in 0, 0.8; 1, 0.4."
        )
    return [_converted(key, *each, units) for each in found]


def _numbers_with_units(key: str, text: str, expected: int) -> list[tuple[float, str]]:
    """Each number of a text with its unit, or "". The `expected` count says what commas mean."""
    text = _SPACE_BEFORE_UNIT.sub("", text.strip(" ()[]"))
    # A comma is a decimal mark if spaces or semicolons already part the numbers.
    cells = [cell.strip(",") for cell in re.split(r"[\s;]+", text) if cell.strip(",")]
    if len(cells) != expected and text.count(",") >= expected - 1:
        cells = re.split(r"[\s;,]+", text.strip(","))
    try:
        usual_mark = DecimalMark.of(enumerate(cells), ",").mark
    except DesignError:
        raise DesignError(f"'{key}' is {shown(text)}, whose comma could mark thousands.") from None
    found = []
    for cell in cells:
        mark = DecimalMark("," if "," in cell else usual_mark, "the rest")
        found.append(values.option(key, mark.read, cell))
    return found


def _converted(key: str, value: float, unit: str, units: str) -> float:
    if not unit:
        return value
    if key.endswith("_deg"):
        if unit not in ("°", "deg"):
            raise DesignError(f"'{key}' is in degrees, not in {shown(unit)}.")
        return value
    millimetres = value * MILLIMETRES[values.option(key, unit_name, unit)]
    return float(f"{millimetres / MILLIMETRES[units]:.12g}")


def _has_rows(value: Any) -> bool:
    return isinstance(value, tuple) and any(isinstance(row, tuple) for row in value)


@cache
def _text_fields(kind: type) -> set[str]:
    """The fields of a record that hold a name or a keyword."""
    return {name for name, hint in get_type_hints(kind).items() if hint in (str, str | None)}

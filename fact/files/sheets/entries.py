"""From the cells of one flexure to the keys that it would have in a design file."""

from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from typing import Any, TypeAlias

from fact import values
from fact.elements.element import GROUND, STAGE
from fact.errors import DesignError, quoted, shown
from fact.files.sheets.columns import as_unit
from fact.files.sheets.lists import LIST_FORMS
from fact.files.sheets.numbers import DecimalMark, split_cell
from fact.files.sheets.rows import SIMILAR_SPELLING, FlexureRow
from fact.files.sheets.schema import Content, Schema
from fact.files.sheets.units import is_bare
from fact.model.units import MILLIMETRES, unit_name
from spacelib.words import listed

Entry: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class EntryReader:
    """Reads the rows of one table."""

    schema: Schema
    mark: DecimalMark
    header_units: dict[str, str]
    units: str
    """Those of the design, to which all lengths are converted."""

    def entry(self, row: FlexureRow) -> Entry:
        """The keys that a row gives. It may have a "direction" and a "length" in place of "to"."""
        entry: Entry = dict(row.words)
        row_unit = values.option("units", unit_name, entry.pop("units", self.units))
        for key, cell in (row.numbers | row.lists).items():
            unit = self.header_units.get(key, row_unit)
            try:
                entry[key] = self._value(key, cell, unit)
            except DesignError as error:
                raise DesignError(f"{key!r} {error.cause}") from None
        self._gather_vectors(entry)
        if "point" in entry and "from" not in entry:
            entry["from"] = entry.pop("point")
        has_one_end = ("to" in entry) != ("direction" in entry)
        if "from" not in entry or "point" in entry or not has_one_end:
            raise DesignError(
                "must give either both ends (x1 ... z2), or a point and a direction (x ... dz)."
            )
        if ("body1" in entry) != ("body2" in entry):
            raise DesignError("names one body. Give both 'body1' and 'body2', or neither.")
        entry["between"] = [_body(entry.pop("body1", GROUND)), _body(entry.pop("body2", STAGE))]
        return entry

    def _value(self, key: str, cell: str | list[list[str]], unit: str) -> Any:
        content = self.schema.columns[key]
        if isinstance(cell, list):
            return self._rows(cell, LIST_FORMS[content].are_lengths, unit)
        if key in self.schema.lengths:
            return self._length(cell, unit)
        number = self._number(cell)
        return int(number) if content is Content.WHOLE_NUMBER and number.is_integer() else number

    def _rows(
        self, rows: list[list[str]], are_lengths: tuple[bool, ...], unit: str
    ) -> list[list[float]]:
        table, lengths = [], []
        for place, row in enumerate(rows, 1):
            numbers = []
            for text, is_length in zip(row, are_lengths, strict=True):
                try:
                    numbers.append(self._length(text, unit) if is_length else self._number(text))
                except DesignError as error:
                    raise DesignError(
                        f"has a value in its row {place} that {error.cause}"
                    ) from None
                if is_length:
                    lengths.append(text)
            table.append(numbers)
        _require_all_or_no_units(lengths, unit)
        return table

    def _number(self, text: str) -> float:
        number, own_unit = self.mark.read(text)
        if own_unit:
            raise DesignError(f"must be a number, not {shown(text)}.")
        return values.number(number)

    def _length(self, text: str, default_unit: str) -> float:
        number, own_unit = self.mark.read(text)
        unit = as_unit(own_unit or default_unit)
        if unit is None:
            raise DesignError(f"must be a number, not {shown(text)}.")
        if unit != self.units:
            converted = number * MILLIMETRES[unit] / MILLIMETRES[self.units]
            number = float(f"{converted:.15g}")  # so that 1200 µm is just 1.2 mm
        return values.number(number)

    def _gather_vectors(self, entry: Entry) -> None:
        """Put each point or direction in the place of its three columns."""
        for key, columns in self.schema.vectors.items():
            lacking = [repr(column) for column in columns if column not in entry]
            if not lacking:
                entry[key] = [entry.pop(column) for column in columns]
            elif len(lacking) < len(columns):
                raise DesignError(f"has no value for {listed(lacking)}.")


def _require_all_or_no_units(lengths: list[str], default_unit: str) -> None:
    """In "25 50 0 in", the unit may be meant for the last number or for all of them."""
    numbers = [number for number in map(split_cell, lengths) if number]
    own_units = {as_unit(number.unit) for number in numbers if number.unit}
    if own_units - {as_unit(default_unit)} and any(map(is_bare, numbers)):
        raise DesignError(
            "has a unit after only some of its lengths. Put it after each, or in the header."
        )


@lru_cache(maxsize=1024)
def _body(name: str) -> str:
    """The body that a cell names. Naming a body declares it, so a misspelling would add one."""
    lower = name.casefold()
    if lower in (GROUND, STAGE):
        return lower
    close = get_close_matches(lower, (GROUND, STAGE), n=1, cutoff=SIMILAR_SPELLING)
    if close and name.isalpha() and close[0] not in lower:  # "stage2" and "substage" are meant
        raise DesignError(f"names the body {quoted(name)}. Did you mean {close[0]!r}?")
    return name

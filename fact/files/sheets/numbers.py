"""Numbers as they stand in cells, with either decimal mark."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

from fact.errors import DesignError, shown

_LONGEST_NUMBER = 100
"""In characters. A longer cell is not searched for a number, which bounds the time."""

_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "‑": "-", "’": "'"})

_RAISED_OR_FRACTION = re.compile("[²³¹⁰-₟¼-¾]")
"""Normalizing these would change the value: 10² would become 102."""

_NUMBER = re.compile(
    r"""
    ([+-]?) [ ]?              # the sign
    ([\d.,] [\d.,' ]*?)       # the digits, with marks for decimals and thousands
    ((?:e[+-]?\d{1,3})?) [ ]? # the exponent
    ((?:[^\d\s.,'] [^\d]*)?)  # the unit
    """,
    re.ASCII | re.VERBOSE,
)
_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}


class StoredNumber(str):
    """A number, perhaps with a unit, whose point is surely a decimal one, as in a workbook."""


class NumberText(NamedTuple):
    """The parts of a number as it is written. Each may be empty but for the digits."""

    sign: str
    digits: str
    exponent: str
    unit: str


def split_cell(cell: str) -> NumberText | None:
    """The parts of the number in a cell. None if it does not look like a number."""
    if len(cell) > _LONGEST_NUMBER or _RAISED_OR_FRACTION.search(cell):
        return None
    text = unicodedata.normalize("NFKC", cell).translate(_PLAIN_SIGNS).lower()
    # A spreadsheet writes ="1.5" or '1.5 for a number that it holds as text.
    text = text[2:-1] if re.fullmatch('=".*"', text) else text.removeprefix("'")
    found = _NUMBER.fullmatch(text)
    return NumberText(*found.groups()) if found else None


def _with_point(digits: str, mark: str) -> str | None:
    """The digits as Python writes them. None if they are no number with this decimal mark."""
    whole, _, fraction = digits.partition(mark)
    thousands = re.fullmatch(rf"[1-9]\d{{0,2}}([{_OTHER_MARK[mark]}' ])\d{{3}}(\1\d{{3}})*", whole)
    if thousands:
        whole = whole.replace(thousands[1], "")
    return f"{whole}.{fraction}" if (whole + fraction).isdecimal() else None


@dataclass(frozen=True)
class DecimalMark:
    """Whether a table has decimal points or decimal commas."""

    mark: str
    reason: str
    """The cell that showed it; empty if none does."""

    @classmethod
    def of(cls, cells: Iterable[tuple[int, str]], delimiter: str) -> Self:
        """The mark that the numeric cells (line, text) of a table use."""
        ambiguous: dict[str, tuple[int, str]] = {}  # for each mark, the first cell such as 1,234
        for line, cell in cells:
            number = None if isinstance(cell, StoredNumber) else split_cell(cell)
            if number is None:
                continue
            present = [mark for mark in ".," if mark in number.digits]
            if not present:
                continue
            possible = [mark for mark in ".," if _with_point(number.digits, mark)]
            if len(possible) == 1:
                return cls(possible[0], f"{shown(cell)} on line {line}")
            if possible:
                ambiguous.setdefault(present[0], (line, cell))
        if "," not in ambiguous:
            return cls(".", "")
        # Semicolons are what a spreadsheet uses when the comma is taken by numbers.
        if delimiter == ";" and "." not in ambiguous:
            return cls(",", "")
        line, cell = ambiguous[","]
        raise DesignError(
            f"{shown(cell)} is ambiguous: nothing in the table shows whether its comma marks "
            "decimals or thousands. Write it with a decimal point, or without the comma.",
            line=line,
        )

    def read(self, cell: str) -> tuple[float, str]:
        """The number in a cell, and any unit after it."""
        number = split_cell(cell)
        if number is None:
            raise DesignError(f"must be a number, not {shown(cell)}.")
        sign, digits, exponent, unit = number
        if isinstance(cell, StoredNumber) and digits[-1].isdigit():
            return float(sign + digits + exponent), unit
        plain = _with_point(digits, self.mark)
        if self.mark not in digits:
            # 1.234 among decimal commas could be a thousand, but could as well have been pasted in.
            otherwise = _with_point(digits, _OTHER_MARK[self.mark])
            if otherwise and (plain is None or float(plain) != float(otherwise)):
                raise DesignError(
                    f"is {shown(cell)}, but {self.reason or 'the table'} has a decimal "
                    f"{_MARK_NAMES[self.mark]}. Use one decimal mark, and none for thousands."
                )
        if plain is None:
            raise DesignError(f"must be a number, not {shown(cell)}.")
        return float(sign + plain + exponent), unit

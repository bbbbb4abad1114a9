"""Cells that hold several rows of numbers: a table of sizes, or a list of points."""

import re
from typing import NamedTuple

from fact.errors import DesignError, shown
from fact.files.sheets.numbers import StoredNumber, split_cell
from fact.files.sheets.schema import Content


class ListForm(NamedTuple):
    """What each row of such a cell has."""

    are_lengths: tuple[bool, ...]
    """For each number of a row, whether it has a unit."""
    description: str


LIST_FORMS = {
    Content.SIZE: ListForm(
        (False, True), "a number, or rows of a fraction and a size, as in '0 0.8; 1 0.4'"
    ),
    Content.POINTS: ListForm((True, True, True), "rows of x y z, as in '25 0 0; 25 50 0'"),
}

_ROW_END = re.compile(r"[;|\n]")
_BRACKET = re.compile(r"[\[\]()]")
_INNERMOST_GROUP = re.compile(r"[\[(]([^\[\]()]*)[\])]")
_BETWEEN_GROUPS = re.compile(r"[\s,;|\[\]()]*")

_BETWEEN_NUMBERS = re.compile(r",?[\s;]+")
"""A comma with no space after it is left in its number, since it may be a decimal comma."""

_AS_IN_DESIGN_FILE = re.compile(r"[+-]?\d+\.\d+(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_UNIT_ALONE = re.compile(r'[^\W\d_]+\.?|"')


def is_list(cell: str, content: Content) -> bool:
    """Whether a cell, in a column with this content, is to be read as rows of numbers."""
    if content is Content.SIZE:
        return bool(_ROW_END.search(cell) or cell.startswith(("[", "(")))
    return content is Content.POINTS and not _is_lone_zero(cell)


def _is_lone_zero(cell: str) -> bool:
    number = split_cell(cell)
    return number is not None and bool(re.fullmatch(r"0([.,]0*)?", number.digits))


def split_list(cell: str, content: Content) -> list[list[str]]:
    """The rows of a cell, each as the texts of its numbers. A text includes any unit."""
    form = LIST_FORMS[content]
    width = len(form.are_lengths)
    is_bracketed = bool(_BRACKET.search(cell))
    row_texts = _bracketed_rows(cell) if is_bracketed else _ROW_END.split(cell)
    if row_texts is None:
        raise DesignError(f"has brackets that do not enclose its rows: {shown(cell)}.")
    rows: list[list[str]] = []
    for text in filter(str.strip, row_texts):
        row = _numbers_in(text)
        # Without brackets, the size "0,8; 1,2" is more likely two decimals than two rows.
        commas_may_separate = is_bracketed or (content is Content.POINTS and len(row) == 1)
        if len(row) != width and commas_may_separate:
            row = _numbers_in(text.replace(",", " "))
        if len(row) != width:
            raise DesignError(
                f"must be {form.description}. Its row {len(rows) + 1} is {shown(text.strip())}."
            )
        if is_bracketed:  # as in a design file, whatever the decimal mark of the table is
            row = [
                StoredNumber(each) if _AS_IN_DESIGN_FILE.fullmatch(each) else each for each in row
            ]
        rows.append(row)
    return rows


def _bracketed_rows(cell: str) -> list[str] | None:
    """The text of each row of "[[0, 1], [1, 2]]" or "[0 1; 1 2]". None for any other form."""
    groups = _INNERMOST_GROUP.findall(cell)
    rest = _INNERMOST_GROUP.sub("", cell)
    is_balanced = all(cell.count(left) == cell.count(right) for left, right in ("[]", "()"))
    if not (groups and is_balanced and _BETWEEN_GROUPS.fullmatch(rest)):
        return None
    if len(groups) == 1 and not rest.strip():
        return _ROW_END.split(groups[0])
    return groups


def _numbers_in(row: str) -> list[str]:
    numbers: list[str] = []
    for word in _BETWEEN_NUMBERS.split(f"{row} "):
        if numbers and _UNIT_ALONE.fullmatch(word):
            numbers[-1] += f" {word}"
        elif word:
            numbers.append(word)
    return numbers

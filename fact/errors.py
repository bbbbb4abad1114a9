"""What the package raises when a design is at fault, and how messages quote the user's text."""

from __future__ import annotations

import json
import re
import reprlib
from collections.abc import Iterable
from difflib import get_close_matches
from typing import TypeAlias

from spacelib.words import listed

KeyPath: TypeAlias = tuple[str | int, ...]
"""The way to a value in a design file, such as ("wire", 2, "from")."""

_LONGEST_INTEGER_BITS = 100
"""About 30 digits. A longer integer is described in a message, and not printed."""

_LONGEST_WORD = 100
"""Only so much of an unknown word is compared with the valid ones, which bounds the time."""

_SIMILAR_SPELLING = 0.7
"""From 0 to 1, as `difflib` measures it. A valid word this like an unknown one is suggested."""

_MOST_CHOICES = 20
"""A message lists no more valid words than these."""


class DesignError(ValueError):
    """Bad input. The message gives the file and line, where they are known, and the cause.

    Parameters
    ----------
    cause : str
        What is wrong, and if possible what to do about it.
    key : tuple of str and int, optional
        The way to the value in a design file, such as ("wire", 2, "from").
    file : str, optional
        The path of the file.
    line : int, optional
        The line in that file, counted from 1.

    Attributes
    ----------
    cause, key, file, line
        As they were given.

    Examples
    --------
    >>> import fact
    >>> try:
    ...     fact.Wire((0, 0, 0), (0, 0, 30), diameter=-1)
    ... except fact.DesignError as error:
    ...     print(error.key, error)
    ('diameter',) 'diameter' in the wire must be greater than zero, not -1.
    """

    def __init__(
        self, cause: str, key: KeyPath = (), file: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause, key, file, line)
        self.cause = cause
        self.key = key
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class BuildError(DesignError):
    """A request that is well formed, but cannot be met. A command then exits with 1, not 2.

    Parameters
    ----------
    cause, key, file, line
        As for `DesignError`, of which it is a kind.

    Examples
    --------
    >>> import fact
    >>> try:
    ...     fact.analyze(fact.Design())
    ... except fact.BuildError as error:
    ...     print(error)
    there is nothing to ...: the design has no flexures.
    """


class DesignWarning(UserWarning):
    """The warning that a file was read on an assumption, or a model used outside its range.

    Attributes
    ----------
    args : tuple of one str
        The message. For a file, it starts with the path and the line.

    Examples
    --------
    >>> import pathlib, warnings, fact
    >>> _ = pathlib.Path("legs.csv").write_text("x,y,z,dx,dy,dz\\n0,0,0,0,0,1")
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     design = fact.load("legs.csv")
    >>> print(caught[0].category.__name__, caught[0].message)
    DesignWarning legs.csv:2: no 'length' is given, so 30 mm is used.
    """


def quoted(name: str) -> str:
    """A name in quotes, with nothing in it that a terminal would act on."""
    text = json.dumps(name, ensure_ascii=False)
    return "".join(map(_printable, text))


def _printable(character: str) -> str:
    return character if character.isprintable() else character.encode("unicode_escape").decode()


def named(names: Iterable[str], last: str = "and", most: int = 12) -> str:
    """A list of names for a sentence, in quotes only where they would be hard to make out."""
    items = [name if re.fullmatch(r"[\w.+-]+", name) else quoted(name) for name in names]
    if len(items) > most:
        items[most - 1 :] = [f"{len(items) - most + 1} others"]
    return listed(items, last)


def shown(value: object) -> str:
    """A bad value, cut to a length that suits a message."""
    if isinstance(value, int) and value.bit_length() > _LONGEST_INTEGER_BITS:
        return "a number of more than 30 digits"
    try:
        return reprlib.repr(value)
    except ValueError:  # Python refuses to print integers of thousands of digits
        return "a list with a huge number"


def suggestion(word: str, valid: Iterable[str]) -> str:
    """The sentence that follows an unknown word: the likely one, or else all valid ones."""
    choices = list(valid)
    lower = {choice.lower(): choice for choice in choices}
    unknown = word[:_LONGEST_WORD].strip().lower()
    close = get_close_matches(unknown, lower, n=1, cutoff=_SIMILAR_SPELLING)
    if close:
        return f"Did you mean {lower[close[0]]!r}?"
    return f"Use {listed([repr(choice) for choice in choices[:_MOST_CHOICES]], 'or')}."

"""Where things stand in the text of a TOML or JSON file, which the parsers do not tell."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from fact.errors import KeyPath
from fact.values import plain_word

_QUOTED = r"""
      (?P<comment>\#[^\n]*)
    | (?P<text>"{3}(?:[^"\\]|\\.|"(?!""))*+"{3,5} | '{3}.*?'{3,5}
              | "(?:[^"\\\n]|\\.)*+" | '[^'\n]*+')
"""
"""A comment, or a text in any of the four kinds of quotes of TOML."""

_TOKEN = re.compile(
    _QUOTED + r"""| (?P<mark>[\[\]{}=:,\n]) | (?P<word>[^\s\[\]{}=:,\#"']+)""",
    re.VERBOSE | re.DOTALL,
)

_PLAIN = {"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " "}
"""A word processor's minus sign, dash and fixed spaces, with what they stand for."""

_TYPESET = re.compile(f"[{''.join(_PLAIN)}]")
_QUOTED_OR_TYPESET = re.compile(f"{_QUOTED}|{_TYPESET.pattern}", re.VERBOSE | re.DOTALL)


@dataclass(frozen=True)
class Place:
    """The line on which a key, an item of an array or a table starts."""

    key: KeyPath
    line: int
    header: bool = False
    """Whether this is a `[table]` or `[[table]]` line of TOML."""


@dataclass
class _Container:
    """A table or an array that has been opened and not yet closed."""

    key: KeyPath
    count: int | None = None
    """The items so far, for an array. None for a table."""


def comments(text: str) -> list[str]:
    """The comments of a TOML text, each from its # to the end of its line."""
    return [token.group().rstrip() for token in _TOKEN.finditer(text) if token["comment"]]


def retyped(text: str) -> str:
    """The text with typeset minus signs and spaces made plain, outside quotes and comments."""
    if not _TYPESET.search(text):
        return text
    return _QUOTED_OR_TYPESET.sub(lambda found: _PLAIN.get(found[0], found[0]), text)


def places(text: str, *, toml: bool) -> Iterator[Place]:
    """Every key, array item and table header of a text, in the order written."""
    scanner, line = _Scanner(toml), 1
    for token in _TOKEN.finditer(text):
        if place := scanner.read(token, line):
            yield place
        line += token.group().count("\n")


def line_of(text: str, key: KeyPath, *, toml: bool) -> int | None:
    """The line of a key; for one that is not written, that of the table that lacks it."""
    best, depth = None, 0
    for place in places(text, toml=toml):
        shared = min(len(place.key), len(key))
        if shared > depth and place.key[:shared] == key[:shared]:
            best, depth = place.line, shared
        if depth == len(key):
            break
    return best


class _Scanner:
    """Follows the nesting of a text token by token. It does not check the syntax."""

    def __init__(self, toml: bool) -> None:
        self._toml = toml
        self._open = [_Container(()) if toml else _Container((), count=0)]
        """From the outermost inwards. JSON is taken as an array whose one item is the design."""
        self._parts: list[str] = []
        """Those of the dotted key that is being read."""
        self._value_key: KeyPath | None = None
        """Where the next value goes, once its key has been read."""
        self._header_brackets = 0
        self._entry_counts: Counter[KeyPath] = Counter()
        """How often each `[[table]]` has been opened."""

    def read(self, token: re.Match[str], line: int) -> Place | None:
        """Take the next token, and give the place that it completes, if it does."""
        word, inner = token.group(), self._open[-1]
        is_top_level = len(self._open) == 1
        if word == "\n" or token["comment"]:
            if self._toml:
                self._parts, self._header_brackets = [], 0
        elif word in ("[", "]") and self._toml and is_top_level and self._value_key is None:
            return self._read_header_bracket(word, line)
        elif word in ("]", "}"):
            if not is_top_level:
                self._open.pop()
        elif word in ("=", ":"):
            self._value_key = (*inner.key, *self._parts)
            self._parts = []
            return Place(self._value_key, line)
        elif word == ",":
            self._parts = []
        elif self._value_key is None and inner.count is None:
            written = [_unquoted(word)] if token["text"] else filter(None, word.split("."))
            self._parts += map(plain_word, written)
        else:
            return self._read_value(word, line)
        return None

    def _read_header_bracket(self, bracket: str, line: int) -> Place | None:
        if bracket == "[":
            self._header_brackets += 1
            return None
        if not self._parts:  # the second of two closing brackets
            return None
        key: KeyPath = ()
        for number, part in enumerate(self._parts, 1):
            key += (part,)
            if self._header_brackets == 2 and number == len(self._parts):
                self._entry_counts[key] += 1
            if self._entry_counts[key]:  # a list of tables, of which the last is meant
                key += (self._entry_counts[key] - 1,)
        self._parts = []
        self._open[0].key = key
        return Place(key, line, header=True)

    def _read_value(self, word: str, line: int) -> Place | None:
        """Take a number or a text, or the start of an array or an inline table."""
        inner, key, place = self._open[-1], self._value_key or (), None
        self._value_key = None
        if inner.count is not None:
            is_whole_json = not self._toml and len(self._open) == 1
            key = () if is_whole_json else (*inner.key, inner.count)
            inner.count += 1
            place = Place(key, line)
        if word == "[":
            self._open.append(_Container(key, count=0))
        elif word == "{":
            self._open.append(_Container(key))
        return place


def _unquoted(word: str) -> str:
    try:
        return str(json.loads(word))
    except ValueError:
        return word[1:-1]

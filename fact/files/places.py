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
_TOKEN = re.compile(
    _QUOTED + r"""| (?P<mark>[\[\]{}=:,\n]) | (?P<word>[^\s\[\]{}=:,\#"']+)""",
    re.VERBOSE | re.DOTALL,
)
_PLAIN = {"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " "}
_TYPESET = re.compile(f"[{''.join(_PLAIN)}]")
_QUOTED_OR_TYPESET = re.compile(f"{_QUOTED}|{_TYPESET.pattern}", re.VERBOSE | re.DOTALL)


@dataclass(frozen=True)
class Place:
    key: KeyPath
    line: int
    header: bool = False
    """Whether this is a `[table]` or `[[table]]` line of TOML."""


@dataclass
class _Open:
    """A table or an array that has been opened and not yet closed."""

    key: KeyPath
    count: int | None = None
    """The items so far, for an array."""


def comments(text: str) -> list[str]:
    return [token.group().rstrip() for token in _TOKEN.finditer(text) if token["comment"]]


def retyped(text: str) -> str:
    """With a word processor's minus signs and spaces made plain, outside quotes and comments."""
    if not _TYPESET.search(text):
        return text
    return _QUOTED_OR_TYPESET.sub(lambda found: _PLAIN.get(found[0], found[0]), text)


def places(text: str, *, toml: bool) -> Iterator[Place]:
    """Every key, array item and table header in the order written."""
    stack = [_Open(())] if toml else [_Open((), 0)]
    tables: Counter[KeyPath] = Counter()
    parts: list[str] = []
    value: KeyPath | None = None  # where the next value goes, once its key has been read
    brackets, line = 0, 1
    for token in _TOKEN.finditer(text):
        word, top = token.group(), stack[-1]
        if word == "\n" or token["comment"]:
            parts, brackets = (parts if not toml else []), 0
        elif toml and len(stack) == 1 and value is None and word in "[]":
            brackets += word == "["
            if word == "]" and parts:
                top.key = _header_key(parts, tables, repeated=brackets == 2)
                parts = []
                yield Place(top.key, line, header=True)
        elif word in "]}":
            del stack[max(1, len(stack) - 1) :]
        elif word in "=:":
            value, parts = (*top.key, *parts), []
            yield Place(value, line)
        elif word == ",":
            parts = []
        elif value is None and top.count is None:
            written = [_unquoted(word)] if token["text"] else filter(None, word.split("."))
            parts += map(plain_word, written)
        else:
            if top.count is not None:
                value = (*top.key, top.count) if toml or len(stack) > 1 else ()
                top.count += 1
                yield Place(value, line)
            if word in "[{":
                stack.append(_Open(value or (), 0 if word == "[" else None))
            value = None
        line += word.count("\n")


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


def _header_key(parts: list[str], tables: Counter[KeyPath], *, repeated: bool) -> KeyPath:
    key: KeyPath = ()
    for index, part in enumerate(parts, 1):
        key += (part,)
        tables[key] += repeated and index == len(parts)
        if tables[key]:
            key += (tables[key] - 1,)
    return key


def _unquoted(word: str) -> str:
    try:
        return str(json.loads(word))
    except ValueError:
        return word[1:-1]

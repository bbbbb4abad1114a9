"""Keys and values as TOML text: written anew, or changed in a document that has comments."""

from collections import Counter
from typing import Any, TypeAlias

import tomlkit

from fact.files.places import comments
from fact.files.tables import list_keys
from fact.values import plain_word

Table: TypeAlias = dict[str, Any]

_LONGEST_LINE = 100
"""Rows of numbers that would make a longer line than this get a line each."""

_ESCAPE = "\x1b"


def document_text(tables: Table) -> str:
    """The TOML of the tables of a design, with no comments."""
    settings, entries = {}, []
    for key, value in tables.items():
        if key in list_keys() and value:
            entries += [entry_text(key, row) for row in value]
        else:
            settings[key] = value
    return "\n".join([_pairs(settings), *entries])


def entry_text(key: str, row: Table) -> str:
    """One entry of a list, such as `[[wire]]` and the lines under it."""
    return f"[[{key}]]\n{_pairs(row)}"


def comment_lines(text: str) -> str:
    """The comments of a text, each on a line of its own."""
    return "".join(f"{comment}\n" for comment in comments(text))


def keeping_comments(old: str, new: str) -> str:
    """The new text, under any comments that stood inside the values that were replaced."""
    lost = Counter(comments(old)) - Counter(comments(new))
    return "".join(f"{comment}\n" for comment in lost.elements()) + new


def spellings(table: Any) -> dict[str, str]:
    """How each key is written in a table of tomlkit, by its plain form."""
    return {plain_word(key): key for key in table}


def update(table: Any, old: Table, new: Table) -> None:
    """Change a table of tomlkit that means `old` so that it means `new`. Leave what is the same."""
    spelt = spellings(table)
    for key in old.keys() - new.keys():
        table.pop(spelt.get(key, key), None)
    for key, value in new.items():
        if value == old.get(key):
            continue
        written = spelt.get(key, key)
        forms: tuple[Any, ...] = value, old.get(key), table.get(written)
        if all(isinstance(form, dict) for form in forms):
            update(table[written], old[key], value)
        elif all(_is_rows(form) and len(form) == len(value) for form in forms):
            _update_rows(table[written], old[key], value)
        else:
            table[written] = tomlkit.value(_value_text(written, value))


def _update_rows(array: Any, old: list[Any], new: list[Any]) -> None:
    """Replace only the rows that differ, so that a comment stays beside its row."""
    for index, row in enumerate(new):
        if row != old[index]:
            array[index] = tomlkit.value(_literal(row))


def _pairs(table: Table) -> str:
    return "".join(f"{key} = {_value_text(key, value)}\n" for key, value in table.items())


def _value_text(key: str, value: Any) -> str:
    text = _literal(value)
    if _is_rows(value) and len(f"{key} = {text}") > _LONGEST_LINE:
        return "[\n" + "".join(f"    {_literal(row)},\n" for row in value) + "]"
    return text


def _is_rows(value: Any) -> bool:
    """Whether a value is a list of lists, as a table of sizes and the corners of a ribbon are."""
    return isinstance(value, list) and all(isinstance(row, list) for row in value)


def _literal(value: Any) -> str:
    """A value as TOML, on one line."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_literal(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(_literal(item) for item in value)}]"
    if isinstance(value, str):  # tomlkit writes the escape character as TOML 1.1's \e
        parts = (tomlkit.string(part).as_string()[1:-1] for part in value.split(_ESCAPE))
        return '"' + "\\u001b".join(parts) + '"'
    return str(tomlkit.item(value).as_string())

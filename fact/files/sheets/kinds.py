"""The kind of flexure in a row of a table, and which of the row's values belong to it."""

from typing import Any

from fact import values
from fact.errors import DesignError
from fact.files.sheets.entries import Entry
from fact.files.sheets.schema import Content, Schema

_KIND_BY_KEY = {"through": "ribbon", "normal": "blade", "axis": "notch", "corner": "bent_blade"}
"""For a row that names no kind. The first of these keys that it has decides."""

_DEFAULT_KIND = "wire"


def kind_and_keys(entry: Entry, schema: Schema) -> tuple[str, Entry]:
    """The kind of an entry, and the entry less its "kind" and its fillers.

    A filler is the 0 that formulas and CAD programs put in a cell that is not needed.
    """
    zeros = {key for key, value in entry.items() if _is_zero(key, value, schema)}
    if "kind" in entry:
        kind = values.option("kind", values.one_of(*schema.fields), entry["kind"])
    else:
        # A point at the origin may well be meant.
        telling = [key for key in entry if key not in zeros or _holds_points(key, schema)]
        kind = _likely_kind(telling, schema)
    keys = {}
    for key, value in entry.items():
        if key == "kind" or (key in zeros and not _zero_is_meant(key, entry, kind, schema)):
            continue
        if key not in schema.fields[kind]:
            raise DesignError(
                f"is a {kind.replace('_', ' ')}, which has no {key}. Is its 'kind' right?"
            )
        keys[key] = value
    return kind, keys


def _likely_kind(keys: list[str], schema: Schema) -> str:
    """The kind of a row that names none. A key that no other kind has tells the most."""
    for key in keys:
        kind = schema.only_kind.get(key, _DEFAULT_KIND)
        if kind != _DEFAULT_KIND and key not in _KIND_BY_KEY:
            return kind
    for key, kind in _KIND_BY_KEY.items():
        if key in keys:
            return kind
    return _DEFAULT_KIND


def _is_zero(key: str, value: Any, schema: Schema) -> bool:
    """Whether a value that may be a filler is zero, but for rounding."""
    if key in ("from", "to", "between") or schema.keys[key] is Content.WORD:
        return False
    if isinstance(value, list):
        return all(_is_zero(key, item, schema) for item in value)
    return bool(abs(value) < values.SMALLEST)


def _holds_points(key: str, schema: Schema) -> bool:
    return schema.keys[key] in (Content.POINT, Content.POINTS)


def _zero_is_meant(key: str, entry: Entry, kind: str, schema: Schema) -> bool:
    """Whether zero is a value that this key of this kind can have, and so is no filler."""
    if key not in schema.fields[kind] or schema.keys[key] is Content.DIRECTION:
        return False
    if _holds_points(key, schema):
        return True
    if key == "fillet":  # so that `export` may still give it one
        return False
    if key == "radius" and values.plain_word(entry.get("profile", "")) == "circular":
        return False  # 0 would make the corners square
    try:
        schema.fields[kind][key].metadata["check"](0)
    except DesignError:
        return False
    return True

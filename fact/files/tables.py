"""Between a design and the nested tables that a file holds."""

from dataclasses import MISSING, Field, fields
from typing import Any, TypeVar

from fact.elements.element import Element
from fact.elements.kinds import KINDS
from fact.errors import DesignError, KeyPath, shown, suggestion
from fact.model.bodies import Body
from fact.model.design import MAX_ELEMENTS, Design, default_names
from fact.model.material import Material
from fact.model.motion import Motion
from fact.model.payload import Payload
from fact.model.shapes import Box, Cylinder, Mesh
from fact.model.surroundings import Actuator, KeepOut
from fact.values import Record, plain_word, title
from spacelib.words import listed

FORMAT = 1
"""The newest version of the file format, and the one that is written."""

SETTINGS = ("name", "units", "tolerance", "material", "clearance", "envelope")
LISTS = ("want", "body", "keep_out", "actuator", *KINDS)

_INNER_TABLES: dict[str, type[Record]] = {
    kind.KIND: kind for kind in (Box, Cylinder, Mesh, Material, Payload)
} | {"envelope": Box}

R = TypeVar("R", bound=Record)


def from_tables(data: Any) -> Design:
    if not isinstance(data, dict):
        raise DesignError(f"a design must be a table of keys, not {shown(data)}.")
    data = plain_keys(data, ())
    require_known_format(data.get("format", FORMAT))
    require_known_keys(data, ["format", *SETTINGS, *LISTS], "the design", ())
    lists = {key: entries(data, key) for key in data if key in LISTS and data[key] is not None}
    rows = [(key, i, row) for key in lists if key in KINDS for i, row in enumerate(lists[key])]
    if len(rows) > MAX_ELEMENTS:
        raise DesignError(f"the design has {len(rows):,} elements; the limit is {MAX_ELEMENTS:,}.")
    names = default_names(
        (key, None if row.get("name") is None else _text_or_blank(row["name"]))
        for key, _, row in rows
    )
    elements: list[Element] = [
        record_of(
            KINDS[key], row if row.get("name") is not None else row | {"name": name}, (key, i)
        )
        for (key, i, row), name in zip(rows, names, strict=True)
    ]

    def records(kind: type[R]) -> list[R]:
        return [
            record_of(kind, row, (kind.KIND, i)) for i, row in enumerate(lists.get(kind.KIND, []))
        ]

    return Design(
        **{key: _value(key, data[key], ()) for key in SETTINGS if data.get(key) is not None},
        want=records(Motion) if "want" in lists else None,
        bodies=records(Body),
        keep_out=records(KeepOut),
        actuators=records(Actuator),
        elements=elements,
    )


def to_tables(design: Design) -> dict[str, Any]:
    """The inverse of `from_tables`. Defaults are left out, except for the format and the units."""
    data: dict[str, Any] = {"format": FORMAT}
    for key in SETTINGS:
        value = getattr(design, key)
        if value != file_keys(Design)[key].default or key == "units":
            data[key] = _plain(value)
    if design.want is not None:
        data["want"] = [to_table(motion) for motion in design.want]
    for record in (*design.bodies, *design.keep_out, *design.elements, *design.actuators):
        data.setdefault(record.KIND, []).append(to_table(record))
    return data


def to_table(record: Record) -> dict[str, Any]:
    values = {
        key: (getattr(record, f.name), f.default) for key, f in file_keys(type(record)).items()
    }
    return {key: _plain(value) for key, (value, default) in values.items() if value != default}


def _plain(value: Any) -> Any:
    if isinstance(value, Record):
        table = to_table(value)
        return table["file"] if list(table) == ["file"] else table
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def file_keys(kind: type[Record]) -> dict[str, Field[Any]]:
    """The fields of a record, by the keys that they have in a file."""
    return {f.metadata["key"] or f.name: f for f in fields(kind) if f.metadata}


def plain_keys(table: dict[str, Any], at: KeyPath) -> dict[str, Any]:
    """Letter case and spaces in a key do not matter."""
    plain: dict[str, Any] = {}
    for key, value in table.items():
        word = key if key.isascii() and key.isalpha() and key.islower() else plain_word(key)
        if word in plain:
            raise DesignError(f"the key {shown(key)} is given twice in one table.", (*at, word))
        plain[word] = value
    return plain


def _text_or_blank(value: Any) -> str:
    return value if isinstance(value, str) else ""


def require_known_format(version: Any) -> None:
    if isinstance(version, float) and version.is_integer():
        version = int(version)
    if isinstance(version, bool) or not isinstance(version, int) or version < 1:
        cause = f"'format' must be a whole number such as {FORMAT}, not {shown(version)}."
        raise DesignError(cause, ("format",))
    if version > FORMAT:
        raise DesignError(
            f"this file has format {shown(version)}, newer than the format {FORMAT} that this "
            "version reads. Upgrade fact-flexure to open it.",
            ("format",),
        )


def require_known_keys(table: dict[str, Any], keys: list[str], owner: str, at: KeyPath) -> None:
    for key in table:
        if key not in keys:
            hint = suggestion(key, keys)
            if at and key in ("format", *SETTINGS, "want"):
                hint = "It belongs at the top of the file, above the first table."
            raise DesignError(f"unknown key {shown(key)} in {owner}. {hint}", (*at, key))


def entries(data: dict[str, Any], key: str) -> list[dict[str, Any]]:
    rows = data[key]
    if not isinstance(rows, list):
        cause = f"'{key}' must be a list of tables. In TOML, head each with [[{key}]]."
        raise DesignError(cause, (key,))
    if len(rows) > MAX_ELEMENTS:
        cause = f"'{key}' has {len(rows):,} entries; the limit is {MAX_ELEMENTS:,}."
        raise DesignError(cause, (key,))
    for index, row in enumerate(rows):
        if not isinstance(row, dict):
            raise DesignError(f"each '{key}' must be a table, not {shown(row)}.", (key, index))
    return [plain_keys(row, (key, index)) for row in rows]


def _value(key: str, value: Any, at: KeyPath) -> Any:
    if key not in _INNER_TABLES:
        return value
    if isinstance(value, list):
        return [_inner(key, item, (*at, key, index)) for index, item in enumerate(value)]
    return _inner(key, value, (*at, key))


def _inner(key: str, value: Any, at: KeyPath) -> Any:
    if key == Mesh.KIND and isinstance(value, str):
        value = {"file": value}
    if isinstance(value, dict):
        return record_of(_INNER_TABLES[key], plain_keys(value, at), at)
    return value


def record_of(kind: type[R], table: dict[str, Any], at: KeyPath) -> R:
    keys = file_keys(kind)
    given = {key: value for key, value in table.items() if value is not None}
    missing = [repr(key) for key, f in keys.items() if f.default is MISSING and key not in given]
    if missing or table.keys() - keys.keys():
        owner = title(kind.KIND, table.get("name"))
        require_known_keys(table, list(keys), owner, at)
        raise DesignError(f"{owner} needs {listed(missing)}.", at)
    arguments = {keys[key].name: _value(key, value, at) for key, value in given.items()}
    try:
        return kind(**arguments)
    except DesignError as error:
        raise DesignError(error.cause, (*at, *error.key)) from None

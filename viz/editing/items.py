"""What can be selected in a design, and the keys of it that can be typed."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from fact import Body, Box, Design, DesignError, Motion, Wire, values
from fact.elements.element import GROUND, STAGE, Element
from fact.elements.flexure import Flexure
from fact.errors import shown
from fact.files.sheets.numbers import DecimalMark
from fact.files.tables import file_keys
from fact.model.units import MILLIMETRES, unit_name
from fact.values import Record

_WORDS = ("name", "profile", "type")
_DIRECTIONS = ("rotation", "translation", "normal", "axis", "second_axis")
_SIZES = ("diameter", "side", "width", "thickness", "fillet", "radius")
_BOX_KEYS = {"box center": "center", "box size": "size"}


class Item(NamedTuple):
    group: Literal["want", "body", "element"]
    key: int | str
    """The place of a want, or the name of anything else."""


def items_of(design: Design) -> dict[Item, Record]:
    found: dict[Item, Record] = {Item("element", str(e.name)): e for e in design.elements}
    declared = {body.name: body for body in design.bodies}
    found |= {Item("body", name): declared.get(name) or Body(name) for name in design.body_names}
    return found | {Item("want", index): motion for index, motion in enumerate(design.want or ())}


class Entry(NamedTuple):
    text: str
    default: str = ""
    """What holds while the text is empty."""


def entries(record: Record) -> dict[str, Entry]:
    """By the keys of the design file."""
    if isinstance(record, Body):
        named = {} if record.name in (GROUND, STAGE) else {"name": Entry(record.name)}
        if len(record.boxes) > 1:
            return named
        default = "" if record.shapes else "grown"
        box = {k: Entry(typed(getattr(record.box, a, None)), default) for k, a in _BOX_KEYS.items()}
        return named | box
    chosen = record.default_sizes() if isinstance(record, Flexure) else {}
    return {
        key: Entry(typed(getattr(record, field.name)), typed(chosen.get(key)))
        for key, field in file_keys(type(record)).items()
        if key not in _hidden(record)
    }


def shared_entries(records: list[Record]) -> dict[str, Entry]:
    """Of several records only the sizes that all have: they cannot share a name or a place."""
    each = [entries(record) for record in records]
    if len(each) < 2:
        return each[0] if each else {}
    keys = [key for key in each[0] if key in _SIZES and all(key in own for own in each)]
    found = {key: {own[key] for own in each} for key in keys}
    return {key: own.pop() if len(own) == 1 else Entry("", "various") for key, own in found.items()}


def _hidden(record: Record) -> tuple[str, ...]:
    if isinstance(record, Motion) and record.rotation:
        return "translation", "range"
    return ("rotation", "at", "pitch", "range_deg") if isinstance(record, Motion) else ("between",)


def typed(value: Any) -> str:
    if isinstance(value, tuple):
        return ("; " if isinstance(value[0], tuple) else ", ").join(map(typed, value))
    return f"{value:.12g}" if isinstance(value, float) else value or ""


def parsed(key: str, text: str, units: str) -> Any:
    """A word, a number, or several numbers; None for no text. Lengths may have their unit."""
    if key in _WORDS or not text.strip():
        return text.strip() or None
    if key in _DIRECTIONS and re.fullmatch(r"\s*[+-]?[xyz]\s*", text, re.IGNORECASE):
        return text.strip().lower()
    if key == "wrenches":
        return [parsed("", row, units) for row in text.split(";")]
    text = re.sub(r"(?<=[\d.])\s+(?=[^\W\d]|°)", "", text.strip(" ()[]"))
    # A comma parts numbers, unless spaces or semicolons do so already.
    cells = [cell.strip(",") for cell in re.split(r"[\s;]+", text) if cell.strip(",")]
    if len(cells) != 3 and text.count(",") > 1:
        cells = re.split(r"[\s;,]+", text.strip(","))
    try:
        mark = DecimalMark.of(enumerate(cells), ",")
    except DesignError:
        raise DesignError(f"'{key}' is {shown(text)}, whose comma could mark thousands.") from None
    numbers = [values.option(key, lambda c: _number(c, key, mark, units), cell) for cell in cells]
    return numbers[0] if len(numbers) == 1 else numbers


def _number(cell: str, key: str, mark: DecimalMark, units: str) -> float:
    value, unit = DecimalMark("," if "," in cell else mark.mark, "the rest").read(cell)
    if not unit or (key.endswith("_deg") and unit in ("°", "deg")):
        return value
    if key.endswith("_deg"):
        raise DesignError(f"is in degrees, not in {shown(unit)}.")
    return float(f"{value * MILLIMETRES[unit_name(unit)] / MILLIMETRES[units]:.12g}")


def with_entry(design: Design, items: Iterable[Item], key: str, text: str) -> Design:
    value, records = parsed(key, text, design.units), items_of(design)
    if key == "name" and value is None:
        raise DesignError("a name must not be empty.")
    return with_records(design, {item: _set(records[item], key, value) for item in items})


def _set(record: Record, key: str, value: Any) -> Record:
    if isinstance(record, Body) and key in _BOX_KEYS:
        if value is None:
            return replace(record, box=None)
        if key == "box center" and not record.box:
            raise DesignError("give the box a size first.")
        keys = vars(record.box) if record.box else {}
        return replace(record, box=Box(**keys | {_BOX_KEYS[key]: value}))
    field = file_keys(type(record))[key]
    if value is None and field.default is not None:
        if not isinstance(field.default, float | tuple | str):
            raise DesignError(f"{record.title} needs '{key}'.")
        value = field.default
    changes = {field.name: value}
    if isinstance(record, Wire) and value and key in ("diameter", "side"):
        changes = {"diameter": None, "side": None} | changes
    return replace(record, **changes)


def with_records(design: Design, records: dict[Item, Record]) -> Design:
    """The design with some items replaced. The elements follow a body that is renamed."""
    names = {i.key: r.name for i, r in records.items() if isinstance(r, Body)}
    bodies = {body.name: body for body in design.bodies}
    bodies |= {str(i.key): r for i, r in records.items() if isinstance(r, Body)}
    for old, new in names.items():
        if new != old and new in design.body_names:
            raise DesignError(f"there is a body {shown(new)} already.")

    def followed(element: Any) -> Element:
        ends = tuple(names.get(body, body) for body in element.between)
        return element if ends == element.between else replace(element, between=ends)  # type: ignore[no-any-return]

    wants: Any = design.want and [
        records.get(Item("want", index), motion) for index, motion in enumerate(design.want)
    ]
    elements = [followed(records.get(Item("element", str(e.name)), e)) for e in design.elements]
    return replace(design, want=wants, bodies=list(bodies.values()), elements=elements)

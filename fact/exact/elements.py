"""Elements with exact coordinates, and their constraints, written without roots or division."""

from collections.abc import Callable, Iterable
from dataclasses import MISSING, dataclass, fields
from typing import Any

import numpy as np
from sympy import ImmutableMatrix as Vector
from sympy import eye, zeros

from fact import values
from fact.elements.element import Element
from fact.elements.joint import Joint, require_joint_keys
from fact.elements.kinds import KINDS
from fact.errors import DesignError, shown, suggestion
from fact.exact.field import exact_number

Rows = list[list[Any]]


@dataclass(frozen=True)
class ExactElement:
    """Build it with `element`."""

    kind: str
    name: str | None
    between: tuple[str, str]
    screws: Rows
    """Wrenches that it carries; or, if `allows`, twists that it permits."""
    allows: bool
    count: int
    """How many of `screws` are independent in a sound element."""


def element(kind: type[Element], *arguments: Any, **keys: Any) -> ExactElement:
    """An element such as `fact.Wire`, with its own arguments, in which numbers may be exact."""
    if kind not in KINDS.values():
        raise TypeError(f"element() takes a class such as fact.Wire first, not {shown(kind)}.")
    known = {field.name: field for field in fields(kind)}
    positional = [name for name, field in known.items() if not field.kw_only]
    if len(arguments) > len(positional):
        raise TypeError(f"{kind.__name__} takes {len(positional)} values by position.")
    keys |= dict(zip(positional, arguments, strict=False))
    title = values.title(kind.KIND, keys.get("name"))
    for key in keys.keys() - known.keys():
        raise DesignError(f"unknown key {shown(key)} in {title}. {suggestion(key, known)}")
    given: dict[str, Any] = {}
    for key, field in known.items():
        value = keys.get(key, field.default)
        if value is MISSING or (value is None and field.default is not None):
            raise DesignError(f"{title} needs {key!r}.")
        try:
            given[key] = None if value is None else _exact(key, value, field.metadata["check"])
        except DesignError as error:
            raise DesignError(f"{key!r} in {title} {error.cause}") from None
    if kind is Joint:
        require_joint_keys(title, given)
    if given.get("wrenches") == []:
        raise DesignError(f"{title} has no wrenches.")
    return ExactElement(kind.KIND, given["name"], given["between"], *_SCREWS[kind.KIND](**given))


def from_model(model: Element) -> ExactElement:
    return element(type(model), **{f.name: getattr(model, f.name) for f in fields(model)})


def exact_vector(value: Any, size: int = 3) -> Any:
    items = list(value) if np.iterable(value) or getattr(value, "is_Matrix", False) else []
    if isinstance(value, str) or len(items) != size:
        raise DesignError(f"must be {size} numbers or expressions, not {shown(value)}.")
    return Vector([exact_number(item) for item in items])


def screw(direction: Any, point: Any, pitch: Any = 0) -> list[Any]:
    return [*direction, *(point.cross(direction) + pitch * direction)]


def slide(direction: Any) -> list[Any]:
    return [*zeros(3, 1), *direction]


def _exact(key: str, value: Any, check: values.Check) -> Any:
    if check in (values.point, values.direction):
        named = isinstance(value, str) and check is values.direction
        return exact_vector(check(value) if named else value)
    if key == "wrenches":
        rows: Iterable[Any] = value.tolist() if hasattr(value, "tolist") else value
        return [exact_vector(row, 6) for row in (rows if np.iterable(rows) else [rows])]
    return exact_number(value) if check in values.NUMBER_CHECKS else check(value)


_Screws = tuple[Rows, bool, int]
_AXES = [Vector(eye(3)[:, i]) for i in range(3)]


def _line(start: Any, end: Any, **_: Any) -> _Screws:
    return [screw(end - start, start)], False, 1


def _blade(start: Any, end: Any, normal: Any, **_: Any) -> _Screws:
    side = normal.cross(end - start)
    return [screw(end - start, start), screw(side, start), screw(side, end)], False, 3


def _bent_blade(start: Any, end: Any, corner: Any, **_: Any) -> _Screws:
    return [screw((start - corner).cross(end - corner), corner)], False, 1


def _notch(start: Any, end: Any, axis: Any, **_: Any) -> _Screws:
    run = end - start
    return [screw(run.cross(axis).cross(run), (start + end) / 2)], True, 1


def _spherical_notch(start: Any, end: Any, **_: Any) -> _Screws:
    return [screw(axis, (start + end) / 2) for axis in _AXES], False, 3


def _joint(type: str, at: Any, axis: Any, second_axis: Any, pitch: Any, **_: Any) -> _Screws:
    if type == "spherical":
        return [screw(each, at) for each in _AXES], False, 3
    if type == "planar":
        return [screw(axis, at), *(slide(axis.cross(each)) for each in _AXES)], True, 3
    twists = [slide(axis) if type == "prismatic" else screw(axis, at, pitch or 0)]
    twists += [slide(axis)] if type == "cylindrical" else []
    twists += [screw(second_axis, at)] if type == "universal" else []
    return twists, True, len(twists)


def _constraint(wrenches: list[Any], at: Any, **_: Any) -> _Screws:
    point = Vector([0, 0, 0]) if at is None else at
    return [[*row[:3], *(row[3:, 0] + point.cross(row[:3, 0]))] for row in wrenches], False, 0


_SCREWS: dict[str, Callable[..., _Screws]] = {
    "wire": _line,
    "stacked_blades": _line,
    "blade": _blade,
    "bent_blade": _bent_blade,
    "notch": _notch,
    "spherical_notch": _spherical_notch,
    "joint": _joint,
    "constraint": _constraint,
}

"""Elements whose coordinates are exact numbers or symbols."""

from __future__ import annotations

from dataclasses import MISSING, dataclass, fields
from typing import Any

import numpy as np
from sympy import ImmutableMatrix

from fact import values
from fact.elements.element import Element
from fact.elements.joint import Joint, require_joint_keys
from fact.elements.kinds import KINDS
from fact.errors import DesignError, shown, suggestion
from fact.exact.constraints import SCREWS_OF_KIND, Rows
from fact.exact.field import exact_number


@dataclass(frozen=True)
class ExactElement:
    """An element for `fact.exact.check`. Build it with `fact.exact.element`.

    Attributes
    ----------
    kind : str
        Its key in a design file, such as "wire".
    name : str or None
        As it was given.
    between : tuple of two str
        Its first and its second body.
    screws : list of rows of six sympy expressions
        The wrenches [f, m] that it carries. For a notch, and for a joint that is not spherical,
        the twists [ω, v] that it allows.
    count : int
        How many of `screws` must be independent, or else the element is degenerate.

    Examples
    --------
    >>> from sympy import Symbol
    >>> from fact import Wire, exact
    >>> r = Symbol("r")
    >>> exact.element(Wire, (r, 0, 0), (r, 0, 1)).screws
    [[0, 0, 1, 0, -r, 0]]
    """

    kind: str
    name: str | None
    between: tuple[str, str]
    screws: Rows
    allows: bool
    """Whether `screws` are twists."""
    count: int


def element(kind: type[Element], *arguments: Any, **keys: Any) -> ExactElement:
    """An element in whose coordinates there may be fractions, roots and symbols.

    Parameters
    ----------
    kind : type
        A class of element, such as `fact.Wire`.
    *arguments, **keys
        The arguments of that class. Each number may be a `fractions.Fraction` or a sympy
        expression. A float stands for the decimal that it prints as.

    Returns
    -------
    ExactElement

    Raises
    ------
    DesignError
        If a key is unknown or missing, or a value is not valid. Also if the exact check does not
        know the kind, or if symbols leave open whether the corner of a ribbon is a crease.
    TypeError
        If `kind` is no class of element, or if there are too many `arguments`.

    Examples
    --------
    >>> from sympy import sqrt
    >>> from fact import Blade, exact
    >>> blade = exact.element(Blade, (0, 0, 0), (1, sqrt(3), 0), normal="z")
    >>> exact.check([blade]).dof
    3
    """
    if not (isinstance(kind, type) and issubclass(kind, Element)):
        raise TypeError(f"element() takes a class such as fact.Wire first, not {shown(kind)}.")
    if kind not in KINDS.values() or kind.KIND not in SCREWS_OF_KIND:
        raise DesignError(
            f"the exact check does not know the constraints of the class {kind.__name__}. Put a "
            "raw constraint with the same wrenches in its place, or use the ordinary check."
        )
    positional = [field.name for field in fields(kind) if not field.kw_only]
    if len(arguments) > len(positional):
        raise TypeError(f"{kind.__name__} takes {len(positional)} values by position.")
    keys |= dict(zip(positional, arguments, strict=False))
    title = values.title(kind.KIND, keys.get("name"))
    given = _exact_fields(kind, keys, title)
    if kind is Joint:
        require_joint_keys(title, given)
    try:
        screws = SCREWS_OF_KIND[kind.KIND](**given)
    except DesignError as error:
        raise DesignError(f"{title} {error.cause}") from None
    return ExactElement(
        kind.KIND, given["name"], given["between"], screws.rows, screws.are_twists, screws.rank
    )


def from_model(model: Element) -> ExactElement:
    """An ordinary element, with each float taken as the decimal that it prints as."""
    keys = {field.name: getattr(model, field.name) for field in fields(model)}
    return element(type(model), **keys)


def exact_vector(value: Any, size: int = 3) -> Any:
    """A sympy matrix (size, 1) from so many numbers or expressions."""
    items = list(value) if _is_sequence(value) else []
    if len(items) != size:
        raise DesignError(f"must be {size} numbers or expressions, not {shown(value)}.")
    return ImmutableMatrix([exact_number(item) for item in items])


def _exact_fields(kind: type[Element], keys: dict[str, Any], title: str) -> dict[str, Any]:
    """Every field of a kind, from `keys` or by default, with its numbers made exact."""
    known = {field.name: field for field in fields(kind)}
    for key in keys:
        if key not in known:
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
    return given


def _exact(key: str, value: Any, check: values.Check) -> Any:
    """The value of a field with its numbers made exact. Its `check` tells what it holds."""
    if check is values.direction and isinstance(value, str):
        return exact_vector(check(value))
    if check in (values.point, values.direction):
        return exact_vector(value)
    if check is values.points:
        return _exact_points(value)
    if check is values.size and _is_sequence(value):
        return [exact_vector(row, 2) for row in _rows_of(value)]
    if check is values.size or check in values.NUMBER_CHECKS:
        return exact_number(value)
    if key == "wrenches":
        return [exact_vector(row, 6) for row in _rows_of(value)]
    return check(value)


def _exact_points(value: Any) -> list[Any]:
    rows = _rows_of(value)
    is_column = getattr(value, "shape", None) == (3, 1)
    if is_column or (rows and not any(map(_is_sequence, rows))):
        return [exact_vector(value)]  # one point, without a list round it
    return [exact_vector(row) for row in rows]


def _rows_of(value: Any) -> list[Any]:
    if not _is_sequence(value):
        return [value]
    return list(value.tolist() if hasattr(value, "tolist") else value)


def _is_sequence(value: Any) -> bool:
    if isinstance(value, str):
        return False
    return np.iterable(value) or bool(getattr(value, "is_Matrix", False))

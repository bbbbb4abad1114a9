"""Swapping a wire for an element that constrains the same line."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.elements.bent_blade import BentBlade
from fact.elements.element import Element
from fact.elements.stacked_blades import StackedBlades
from fact.elements.wire import Wire
from fact.errors import DesignError, suggestion
from fact.model.design import Design
from spacelib.vectors import Array, as_direction, cross, norm, unit

EQUIVALENTS = ("bent_blade", "stacked_blades", "wire")


def swap(
    design: Design,
    element: str | Element,
    kind: str,
    *,
    toward: ArrayLike | None = None,
    **section: float,
) -> Design:
    """The design with one element replaced by a "bent_blade", "stacked_blades" or "wire".

    Stacked blades keep the wire's ends, and `toward` is the normal of the first. A bent blade has
    its crease in the middle of the wire, and legs of half its length: the first leaves the crease
    `toward` its body, and the second at a right angle to that.
    """
    rest = set(design.without(element).names)
    (old,) = (each for each in design.elements if each.name not in rest)
    try:
        kind = values.one_of(*EQUIVALENTS)(kind)
    except DesignError as error:
        raise DesignError(f"the equivalent of {old.title} {error.cause}") from None
    sizes = (*(("diameter", "side") if kind == "wire" else ("width", "thickness")), "fillet")
    for key in section.keys() - sizes:
        raise DesignError(f"a {kind.replace('_', ' ')} has no {key!r}. {suggestion(key, sizes)}")
    try:
        side = None if toward is None else as_direction(values.direction(toward))
    except DesignError as error:
        raise DesignError(f"'toward' {error.cause}") from None
    new = _equivalent(as_wire(old), kind, side, section)
    return replace(design, elements=[new if e is old else e for e in design.elements])


def as_wire(element: Element) -> Wire:
    if isinstance(element, Wire | StackedBlades):
        start, end = element.start, element.end
    elif isinstance(element, BentBlade):
        leg = norm(np.subtract([element.start, element.end], element.corner)).mean()
        start, end = map(values.tidy, element.corner + np.outer([-leg, leg], element.crease))
    else:
        raise DesignError(f"{element.title} does not constrain one line, so it has no equivalent.")
    return Wire(start, end, name=element.name, between=element.between)


def _equivalent(wire: Wire, kind: str, toward: Array | None, section: dict[str, Any]) -> Element:
    keys: dict[str, Any] = section | {"name": wire.name, "between": wire.between}
    if kind == "wire":
        return Wire(wire.start, wire.end, **keys)
    second = wire.triad[2] if toward is None else cross(wire.along, toward)
    if norm(second) < 0.01:
        raise DesignError(f"'toward' must point away from the line of {wire.title}.")
    second = unit(second)
    first = cross(second, wire.along)
    if kind == "stacked_blades":
        return StackedBlades(wire.start, wire.end, values.tidy(first), **keys)
    corner = np.add(wire.start, wire.end) / 2
    start, end = (values.tidy(corner + wire.length / 2 * leg) for leg in (first, second))
    return BentBlade(start, end, corner=values.tidy(corner), **keys)

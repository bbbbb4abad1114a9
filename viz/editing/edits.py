"""Changes to the flexures and bodies. Each takes a design and returns another."""

from collections.abc import Collection
from dataclasses import replace
from itertools import count

import numpy as np

from fact import BentBlade, Body, Design, DesignError, StackedBlades, Wire, swap
from fact.elements.element import GROUND, STAGE, Element
from fact.errors import named
from fact.model.equivalents import as_wire
from spacelib.vectors import Array, cross, norm, unit
from viz.editing.items import Item


def removed(design: Design, items: Collection[Item]) -> Design:
    """A body takes its elements with it. The ground and the stage lose only their shapes."""
    gone = {item.key for item in items if item.group == "body"}
    elements = [
        element
        for element in design.elements
        if Item("element", str(element.name)) not in items
        and not (gone - {GROUND, STAGE}).intersection(element.between)
    ]
    wants = [m for i, m in enumerate(design.want or ()) if Item("want", i) not in items]
    want = (wants or None) if design.want else design.want
    bodies = [body for body in design.bodies if body.name not in gone]
    return replace(design, want=want, bodies=bodies, elements=elements)


def with_new_body(design: Design) -> Design:
    names = (f"body{number}" for number in count(1))
    name = next(name for name in names if name not in design.body_names)
    return replace(design, bodies=[*design.bodies, Body(name)])


def can_swap(element: object) -> bool:
    return isinstance(element, Wire | BentBlade | StackedBlades)


def swapped(design: Design, names: Collection[str], kind: str, center: Array) -> Design:
    """With equivalents that face away from a centre, so that a symmetric layout stays so."""
    chosen = [each for each in design.elements if each.name in names and kind != each.KIND]
    if others := [str(each.name) for each in chosen if not can_swap(each)]:
        raise DesignError(f"only what constrains one line has an equivalent, not {named(others)}.")
    middles = [_line(each)[0] for each in design.elements if can_swap(each)]
    for element in chosen:
        middle, axis = _line(element)
        offsets = (cross(axis, cross(middle - p, axis)) for p in (np.mean(middles, axis=0), center))
        outward = next((unit(o) for o in offsets if norm(o) > 1e-3 * norm(middle - center)), None)
        design = swap(design, element, kind, toward=outward)
    return design


def _line(element: Element) -> tuple[Array, Array]:
    """A point and the direction of the one line that an element constrains."""
    wire = as_wire(element)
    return np.add(wire.start, wire.end) / 2, wire.along

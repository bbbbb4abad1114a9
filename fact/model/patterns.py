"""Mirror and circular patterns of elements."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.elements.element import Element
from fact.errors import DesignError, quoted, shown
from fact.model.bodies import Body
from fact.model.design import MAX_ELEMENTS, Design
from fact.model.shapes import Box
from spacelib.vectors import AXES, ORIGIN, Array, as_direction, rotation_matrix

_ROUNDING = 1e-11
"""As a fraction of their size: coordinates that differ by less than this are the same."""


def mirror(
    design: Design,
    normal: ArrayLike,
    at: ArrayLike = ORIGIN,
    *,
    names: Iterable[str] | None = None,
    shared: Iterable[str] = (),
) -> Design:
    """The design plus the mirror image of its elements, or of those named, in a plane.

    A body that only the copied elements touch is copied with them, unless it is ground, stage
    or `shared`. An element that is its own image is not copied.
    """
    across, point = _place(normal, at)
    return _with_copies(design, names, shared, [AXES - 2 * np.outer(across, across)], point)


def circular_pattern(
    design: Design,
    count: int,
    axis: ArrayLike = "z",
    at: ArrayLike = ORIGIN,
    *,
    names: Iterable[str] | None = None,
    shared: Iterable[str] = (),
) -> Design:
    """The design with its elements, or those named, standing `count` times evenly round an axis.

    Bodies are copied as by `mirror`.
    """
    count = values.option("count", values.whole(1, MAX_ELEMENTS), count)
    about, point = _place(axis, at)
    turns = [rotation_matrix(2 * np.pi * step / count * about) for step in range(1, count)]
    return _with_copies(design, names, shared, turns, point)


def _place(direction: ArrayLike, at: ArrayLike) -> tuple[Array, Array]:
    try:
        return as_direction(values.direction(direction)), np.array(values.point(at))
    except DesignError as error:
        raise DesignError(f"the direction or point of a pattern {error.cause}") from None


def _with_copies(
    design: Design,
    names: Iterable[str] | None,
    shared: Iterable[str],
    matrices: list[Array],
    at: Array,
) -> Design:
    if not isinstance(design, Design):
        raise TypeError(
            f"A pattern takes a Design, as in Design(elements=[...]), not {shown(design)}."
        )
    kept = {design.body(name).name for name in ([shared] if isinstance(shared, str) else shared)}
    chosen = set(design.names if names is None else [names] if isinstance(names, str) else names)
    kept |= {body for element in design.without(*chosen).elements for body in element.between}
    originals = [element for element in design.elements if element.name in chosen]
    if len(originals) * len(matrices) > MAX_ELEMENTS:
        raise DesignError(f"the pattern would have more than {MAX_ELEMENTS:,} elements.")
    touched = {body for element in originals for body in element.between} - kept
    own = [body for body in design.bodies if body.name in touched - set(design.body_names[:2])]
    elements, bodies = list(design.elements), list(design.bodies)
    element_names, body_names = set(design.names), set(design.body_names)
    places = _Places(elements)
    for number, matrix in enumerate(matrices, 2):
        renamed = {body.name: _fresh(body.name, number, body_names) for body in own}
        bodies += [_moved_body(body, renamed[body.name], matrix, at) for body in own]
        for element in originals:
            first, second = (renamed.get(body, body) for body in element.between)
            copy = replace(element, between=(first, second), **element.moved_keys(matrix, at))
            if places.take(copy):
                elements.append(
                    replace(copy, name=_fresh(str(element.name), number, element_names))
                )
    return replace(design, elements=elements, bodies=bodies)


class _Places:
    """The elements that are there, by a rough key, so that each copy meets only a few."""

    def __init__(self, elements: list[Element]) -> None:
        self._near: dict[Any, list[Element]] = {}
        self._step = 1e-7 * np.pi * max([np.abs(_points(each)).max() for each in elements] + [1e-9])
        for each in elements:
            self.take(each)

    def take(self, element: Element) -> bool:
        """Whether its place was free."""
        key = element.KIND, element.between, *np.round(_points(element).mean(axis=0) / self._step)
        ways = (f.name for f in fields(element) if f.metadata["check"] is values.direction)
        slants = [round(abs(x) * 1e6 / np.pi) for way in ways for x in getattr(element, way) or ()]
        others = self._near.setdefault((*key, *slants), [])
        if any(_coincide(element, other) for other in others):
            return False
        others.append(element)
        return True


def _points(element: Element) -> Array:
    """The single points among its keys, (n, 3). One that is left out is the origin."""
    keys = values.keys_with(type(element), values.point)
    return np.array([getattr(element, key) or ORIGIN for key in keys], dtype=float)


def _coincide(copy: Element, original: Element) -> bool:
    """Whether they are the same but for names, rounding, and which way their directions point."""
    for field in fields(original):
        new, old = getattr(copy, field.name), getattr(original, field.name)
        if field.name == "name" or new == old:
            continue
        check = field.metadata["check"]
        is_placed = check in (values.point, values.points, values.direction)
        if not is_placed or np.shape(new) != np.shape(old):
            return False
        is_same = np.abs(np.subtract(new, old)).max() <= _ROUNDING * np.abs(old).max()
        is_reversed = check is values.direction and np.allclose(np.negative(new), old, atol=0)
        if not (is_same or is_reversed):
            return False
    return True


def _fresh(name: str, number: int, taken: set[str]) -> str:
    while f"{name}_{number}" in taken:
        number += 1
    taken.add(f"{name}_{number}")
    return f"{name}_{number}"


def _moved_body(body: Body, name: str, matrix: Array, at: Array) -> Body:
    if body.mesh:
        raise DesignError(
            f"the mesh of body {quoted(body.name)} cannot be turned or mirrored. Give the meshes "
            "after making the pattern."
        )
    if body.box and not np.allclose(np.abs(matrix).max(axis=1), 1, rtol=0, atol=1e-12):
        raise DesignError(
            f"the box of body {quoted(body.name)} cannot be copied at this angle, since a box "
            "lies along x, y and z. Give the boxes after making the pattern."
        )
    boxes = [
        Box(size=values.tidy(np.abs(matrix) @ box.size), **values.moved_keys(box, matrix, at))
        for box in body.boxes
    ]
    cylinders = [replace(each, **values.moved_keys(each, matrix, at)) for each in body.cylinders]
    payloads = [
        replace(
            each,
            inertia_kg_m2=each.inertia_kg_m2
            and tuple(map(values.tidy, matrix @ each.tensor @ matrix.T)),
            **values.moved_keys(each, matrix, at),
        )
        for each in body.payloads
    ]
    return Body(name, boxes, cylinder=cylinders, payload=payloads)

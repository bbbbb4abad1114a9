"""Warnings about input that is valid, but was probably not meant."""

import math
from collections.abc import Iterator
from difflib import get_close_matches

import numpy as np

from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.errors import named, quoted
from fact.kinematics.extent import Extent
from fact.model import graph
from fact.model.design import Design
from fact.model.shapes import Box
from fact.values import Vector
from spacelib.tolerance import CLOSE_CALL

_TYPING_SIMILARITY = 0.85
"""A body whose name is this similar to "ground" or "stage", out of 1, may be a typing error."""

_HALF_A_BOX = 0.5001
"""As a fraction of a box's size: how far from its centre a point is still on it, if rounded."""


def likely_mistakes(design: Design) -> Iterator[str]:
    """A sentence for each thing in a design that its author should look at again."""
    boxes = {body.name: body.boxes for body in design.bodies}
    for element in design.elements:
        if isinstance(element, Flexure):
            yield from _skew_direction(element, design.tolerance)
            yield from _swapped_ends(element, boxes)
        yield from element.remarks()
    yield from _unattached_bodies(design)
    if not any(isinstance(element, Flexure) for element in design.elements):
        yield from _nearly_coincident_joints(design)


def _skew_direction(flexure: Flexure, tolerance: float) -> Iterator[str]:
    if flexure.skew > CLOSE_CALL * tolerance:
        yield (
            f"The direction given for {flexure.title} is {math.degrees(flexure.skew):.2g}° from "
            "perpendicular to its length. Only its perpendicular part was used."
        )


def _swapped_ends(flexure: Flexure, boxes: dict[str, tuple[Box, ...]]) -> Iterator[str]:
    first, second = (boxes.get(body, ()) for body in flexure.between)
    if _is_on(first, flexure.start) or _is_on(second, flexure.end):
        return
    if _is_on(first, flexure.end) or _is_on(second, flexure.start):
        yield (
            f"The {flexure.title} has an end on the wrong body's box. 'from' is the end on "
            f"{quoted(flexure.between[0])}: are 'from' and 'to' the wrong way round?"
        )


def _is_on(boxes: tuple[Box, ...], point: Vector) -> bool:
    for box in boxes:
        coordinates = zip(point, box.center, box.size, strict=True)
        if all(abs(x - center) <= _HALF_A_BOX * size for x, center, size in coordinates):
            return True
    return False


def _unattached_bodies(design: Design) -> Iterator[str]:
    neighbours = graph.neighbours(design)
    for body, others in neighbours.items():
        if body in (GROUND, STAGE) or len(others) > 1:
            continue
        if others:
            yield f"Body {quoted(body)} hangs from {named(others)} alone.{_spelling_hint(body)}"
        else:
            yield f"Body {quoted(body)} is attached to nothing.{_spelling_hint(body)}"
    grounded = graph.joined_to(design, GROUND)
    floating = [body for body, others in neighbours.items() if others and body not in grounded]
    if floating:
        yield f"Nothing joins {named(floating)} to the ground."
    elif design.elements and not neighbours[STAGE]:
        yield 'Body "stage" is attached to nothing.'


def _spelling_hint(body: str) -> str:
    name = body.strip().lower()
    meant = get_close_matches(name, [GROUND, STAGE], n=1, cutoff=_TYPING_SIMILARITY)
    return f" Did you mean {quoted(meant[0])}?" if meant else ""


def _nearly_coincident_joints(design: Design) -> Iterator[str]:
    extent = Extent.around(design.elements)
    rounding = design.tolerance * np.abs(extent.center).max() / CLOSE_CALL
    if 0 < extent.radius < rounding:
        yield (
            f"All the joints lie within about {extent.radius:.2g} of one point, and nothing else "
            "gives the design a size. If they should coincide, give them the same digits."
        )

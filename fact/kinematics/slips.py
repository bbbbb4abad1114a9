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


def slips(design: Design) -> Iterator[str]:
    boxes = {body.name: body.boxes for body in design.bodies}
    for element in design.elements:
        if isinstance(element, Flexure):
            yield from _flexure(element, boxes, design.tolerance)
        yield from element.remarks()
    yield from _bodies(design)
    if any(isinstance(element, Flexure) for element in design.elements):
        return
    extent = Extent.around(design.elements)
    if 0 < extent.radius < design.tolerance * np.abs(extent.center).max() / 10:
        yield (
            f"All the joints lie within about {extent.radius:.2g} of one point, and nothing else "
            "gives the design a size. If they should coincide, give them the same digits."
        )


def _bodies(design: Design) -> Iterator[str]:
    neighbours, reached = graph.neighbours(design), graph.joined_to(design, GROUND)
    for body in design.body_names[2:]:
        if len(neighbours[body]) > 1:
            continue
        meant = get_close_matches(body.strip().lower(), [GROUND, STAGE], n=1, cutoff=0.85)
        hint = f" Did you mean {quoted(meant[0])}?" if meant else ""
        if not neighbours[body]:
            yield f"Body {quoted(body)} is attached to nothing.{hint}"
        else:
            yield f"Body {quoted(body)} hangs from {named(neighbours[body])} alone.{hint}"
    if adrift := [body for body in design.body_names if body not in reached and neighbours[body]]:
        yield f"Nothing joins {named(adrift)} to the ground."
    elif design.elements and not neighbours[STAGE]:
        yield 'Body "stage" is attached to nothing.'


def _flexure(
    flexure: Flexure, boxes: dict[str, tuple[Box, ...]], tolerance: float
) -> Iterator[str]:
    if flexure.skew > CLOSE_CALL * tolerance:
        yield (
            f"The direction given for {flexure.title} is {math.degrees(flexure.skew):.2g}° from "
            "perpendicular to its length. Only its perpendicular part was used."
        )
    first, second = (boxes.get(body, ()) for body in flexure.between)
    right = _holds(first, flexure.start) or _holds(second, flexure.end)
    if not right and (_holds(first, flexure.end) or _holds(second, flexure.start)):
        yield (
            f"The {flexure.title} has an end on the wrong body's box. 'from' is the end on "
            f"{quoted(flexure.between[0])}: are 'from' and 'to' the wrong way round?"
        )


def _holds(boxes: tuple[Box, ...], point: Vector) -> bool:
    return any(
        np.all(np.abs(np.subtract(point, box.center)) <= np.multiply(box.size, 0.5001))
        for box in boxes
    )

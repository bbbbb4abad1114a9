"""Rounding the computed points of a design, so that a person might have typed it."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from fact import values
from fact.elements.blade import Blade
from fact.elements.element import Element
from fact.elements.flexure import Flexure
from fact.kinematics.report import CheckReport
from fact.model.bodies import Body
from fact.model.design import Design
from fact.parts.part import Part
from spacelib.tolerance import CLOSE_CALL
from spacelib.vectors import forward

_FEWEST_DIGITS = 4
_MOST_DIGITS = 11
"""Of the shortest flexure's length, and of a direction. Beyond the second, nothing is rounded."""

_LARGEST_CHANGE = 1 / CLOSE_CALL / 2
"""In tolerances: how far rounding may change a motion. It is half of what makes a close call."""


def with_flexures(design: Design, flexures: tuple[Flexure, ...]) -> Part:
    """The part of a design with some more flexures, which are rounded, and with their bodies."""
    names = dict.fromkeys(body for flexure in flexures for body in flexure.between)
    bodies = [*design.bodies, *(Body(name) for name in names if name not in design.body_names)]
    return tidied(design, replace(design, bodies=bodies, elements=[*design.elements, *flexures]))


def tidied(given: Design, exact: Design, like: CheckReport | None = None) -> Part:
    """The part of the design `exact`, with as few digits as leave its motions as they are.

    The points and directions that it has from the design `given` are not rounded. `like` may be a
    check that is known to have the motions of `exact`, which then need not be checked itself.
    """
    unrounded = Part(exact)
    originals = dict(zip(given.names, given.elements, strict=True))
    flexures = [each for each in exact.elements if isinstance(each, Flexure)]
    # A length from 40 up to 400 counts as having two digits before its point.
    whole_digits = 1 + math.floor(math.log10(min(flexure.length for flexure in flexures) / 4))
    for digits in range(_FEWEST_DIGITS, _MOST_DIGITS + 1):
        elements = [
            _rounded(flexure, originals.get(str(flexure.name)), digits - whole_digits, digits)
            for flexure in flexures
        ]
        if elements == flexures:
            break
        rounded = Part(replace(exact, elements=elements))
        if like is not None and _is_as_good(rounded.check, like):
            return rounded
        if _is_as_good(rounded.check, unrounded.check):
            return rounded
    return unrounded


def _is_as_good(rounded: CheckReport, exact: CheckReport) -> bool:
    """Whether a check has the same findings as another, and very nearly the same motions."""

    def findings(report: CheckReport) -> tuple[object, ...]:
        return report.type.type, report.redundant, report.internal_dof, report.ok

    if findings(rounded) != findings(exact) or len(rounded.warnings) > len(exact.warnings):
        return False
    change = exact.freedom.misfits(rounded.freedom).max(initial=0)
    return bool(change < _LARGEST_CHANGE * rounded.design.tolerance)


def _rounded(flexure: Flexure, original: Element | None, decimals: int, digits: int) -> Flexure:
    """A flexure with its new points rounded to `decimals`, and a new normal to `digits`."""
    keys: dict[str, Any] = {}
    for key in values.keys_with(type(flexure), values.point):
        point = getattr(flexure, key)
        if point != getattr(original, key, None):
            keys[key] = np.round(point, decimals)
    # Of the kinds that synthesis adds, only the blade has a direction.
    if original is None and isinstance(flexure, Blade):
        normal = forward(np.array(flexure.normal))
        keys["normal"] = (normal / normal.max()).round(digits)
    return replace(flexure, **keys) if keys else flexure

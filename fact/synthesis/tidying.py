"""A draft as a design that a person might have typed."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from fact.elements.blade import Blade
from fact.elements.element import Element
from fact.elements.flexure import Flexure
from fact.kinematics.report import CheckReport, check
from fact.model.bodies import Body
from fact.model.design import Design
from spacelib.tolerance import CLOSE_CALL
from spacelib.vectors import forward


def with_flexures(design: Design, flexures: tuple[Flexure, ...]) -> Design:
    names = dict.fromkeys(body for flexure in flexures for body in flexure.between)
    bodies = [*design.bodies, *(Body(name) for name in names if name not in design.body_names)]
    return tidied(design, replace(design, bodies=bodies, elements=[*design.elements, *flexures]))


def tidied(given: Design, ideal: Design) -> Design:
    """With about four digits, or as many as leave the motions well within the tolerance.

    The points and directions that were given stay as they are.
    """
    before, exact = dict(zip(given.names, given.elements, strict=True)), check(ideal)
    flexures = [each for each in ideal.elements if isinstance(each, Flexure)]
    coarsest = 3 - math.floor(math.log10(min(flexure.length for flexure in flexures) / 4))
    for more in range(8):
        elements = [
            _rounded(f, before.get(str(f.name)), coarsest + more, 4 + more) for f in flexures
        ]
        if _as_good(check(tidy := replace(ideal, elements=elements)), exact):
            return tidy
    return ideal


def _as_good(tidy: CheckReport, exact: CheckReport) -> bool:
    same = (tidy.type.type, tidy.redundant, tidy.internal_dof, tidy.ok) == (
        exact.type.type,
        exact.redundant,
        exact.internal_dof,
        exact.ok,
    )
    if not same or len(tidy.warnings) > len(exact.warnings):
        return False
    return bool(
        exact.freedom.misfits(tidy.freedom).max(initial=0) < tidy.design.tolerance / CLOSE_CALL / 2
    )


def _rounded(flexure: Flexure, before: Element | None, decimals: int, digits: int) -> Flexure:
    """`digits` are for a direction, whose largest component is made 1."""
    new = (
        k
        for k in ("start", "end", "corner")
        if getattr(flexure, k, None) != getattr(before, k, None)
    )
    keys: dict[str, Any] = {key: np.round(getattr(flexure, key), decimals) for key in new}
    if isinstance(flexure, Blade) and before is None:
        normal = forward(np.array(flexure.normal))
        keys["normal"] = (normal / normal.max()).round(digits)
    return replace(flexure, **keys)

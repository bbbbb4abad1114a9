"""The sizes of each kind of flexure that can change without changing its constraint."""

from dataclasses import dataclass, replace
from functools import singledispatch
from typing import Any

import numpy as np

from fact.elements.bent_blade import BentBlade
from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.elements.necks import Neck
from fact.elements.wire import Wire
from fact.errors import named
from fact.model.design import Design
from spacelib.words import listed


@dataclass(frozen=True)
class Group:
    """The flexures of one kind and of like lengths between two bodies. They are sized alike."""

    flexures: tuple[Flexure, ...]
    sliding: str | None
    """The body on which their ends may slide: the ground or the stage, if it is grown."""
    on_a_shape: bool

    @property
    def names(self) -> list[str]:
        return [str(flexure.name) for flexure in self.flexures]

    @property
    def thickness(self) -> float:
        return min(flexure.geometry().rod.section.thickness for flexure in self.flexures)

    @property
    def freedoms(self) -> tuple[bool, bool]:
        """Whether the length may change, and the width. A notch turns where it is."""
        first = self.flexures[0]
        return self.sliding is not None and not isinstance(first, Neck), hasattr(first, "width")

    def thickest(self, length: float, width: float) -> float:
        """At these scales, the most at which they still act as their kind."""
        limits = [
            length * _free_length(f) / (3 if isinstance(f, Neck) else 12) for f in self.flexures
        ]
        if self.freedoms[1]:
            limits += [
                width * flexure.geometry().rod.section.width / 8 for flexure in self.flexures
            ]
        return min(limits)

    def described(self, design: Design) -> str:
        own = [e for e in design.elements if isinstance(e, Flexure) and e.name in self.names]
        bent = [leg for f in own if isinstance(f, BentBlade) for leg in f.leg_lengths]
        sizes = {"legs": bent} if bent else {"length": [flexure.length for flexure in own]}
        for key in ("diameter", "side", "width", "thickness"):
            if getattr(own[0], key, None):
                sizes[key] = [getattr(flexure, key) for flexure in own]
        spans = {
            key: dict.fromkeys(f"{x:.3g}" for x in (min(v), max(v))) for key, v in sizes.items()
        }
        told = [
            f"{key} {'between ' * (len(span) > 1)}{' and '.join(span)} {design.units}"
            for key, span in spans.items()
        ]
        return f"{named(self.names, most=6)}: {listed(told)}."


def groups_of(design: Design) -> list[Group]:
    members: dict[Any, list[Flexure]] = {}
    for flexure in (each for each in design.elements if isinstance(each, Flexure)):
        members.setdefault((flexure.KIND, frozenset(flexure.between)), []).append(flexure)
    grown = [body for body in (GROUND, STAGE) if not design.body(body).shapes]
    return [
        Group(
            tuple(own),
            next((b for b in grown if b in pair), None),
            any(design.body(b).shapes for b in pair),
        )
        for (_, pair), kin in members.items()
        for own in _by_length(kin)
    ]


def _by_length(flexures: list[Flexure]) -> list[list[Flexure]]:
    """In two groups, if some are much shorter than the rest."""
    lengths = np.sort([_free_length(each) for each in flexures])
    steps = lengths[1:] / lengths[:-1]
    if steps.max(initial=1) < 1.5:
        return [flexures]
    short = lengths[steps.argmax()]
    return [[f for f in flexures if (_free_length(f) <= short) == side] for side in (False, True)]


def resized(
    design: Design, groups: list[Group], scales: tuple[float, ...], thicknesses: list[float]
) -> Design:
    new = {}
    for group, length, width, thickness in zip(
        groups, scales[::2], scales[1::2], thicknesses, strict=True
    ):
        for flexure in group.flexures:
            keys = _section_keys(
                flexure, float(f"{width * flexure.geometry().rod.section.width:.2g}"), thickness
            )
            if group.sliding and length != 1:
                keys |= _length_keys(flexure, group.sliding, length)
            new[flexure.name] = replace(flexure, **keys | _fillet(flexure, keys, length))
    return replace(design, elements=[new[element.name] for element in design.elements])


def _fillet(flexure: Flexure, keys: dict[str, Any], scale: float) -> dict[str, Any]:
    if not (fillet := getattr(flexure, "fillet", None)):
        return {}
    plain: dict[str, Any] = keys | {"fillet": None}
    return {"fillet": min(fillet * min(scale, 1), _free_length(replace(flexure, **plain)) / 5)}


def _free_length(flexure: Flexure) -> float:
    return min(flexure.leg_lengths) if isinstance(flexure, BentBlade) else flexure.length


def _section_keys(flexure: Flexure, width: float, thickness: float) -> dict[str, Any]:
    if hasattr(flexure, "width"):
        return {"width": width, "thickness": thickness}
    return {"side" if isinstance(flexure, Wire) and flexure.side else "diameter": thickness}


@singledispatch
def _length_keys(flexure: Flexure, sliding: str, scale: float) -> dict[str, Any]:
    step = (float(f"{scale * flexure.length:.2g}") - flexure.length) * flexure.along
    return (
        {"start": flexure.start - step}
        if flexure.between[0] == sliding
        else {"end": flexure.end + step}
    )


@_length_keys.register
def _(bent: BentBlade, sliding: str, scale: float) -> dict[str, Any]:
    key = "start" if bent.between[0] == sliding else "end"
    return {key: bent.corner + scale * np.subtract(getattr(bent, key), bent.corner)}

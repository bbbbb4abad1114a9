"""What the designs are put together from."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from fact.elements.blade import Blade
from fact.elements.element import GROUND, STAGE, Element
from fact.model.bodies import Body
from fact.model.design import Design
from fact.model.motion import Motion, rotation, translation
from fact.values import Vector

HANDBOOK = "Handbook of Compliant Mechanisms"
HOPKINS = f"J. B. Hopkins's FACT, in the {HANDBOOK}, chapter 6"
THIRDS = np.exp(2j * np.pi * np.arange(3) / 3)


def at(place: Any, z: float = 0.0) -> Vector:
    """From a complex number for x and y."""
    return float(np.real(place)), float(np.imag(place)), z


def leaf(start: Any, end: Any, between: tuple[str, str] = (GROUND, STAGE), **section: Any) -> Blade:
    """A blade of a part that is cut from a plate in the x-y plane, through which its width runs."""
    normal = at(1j * (end - start) / abs(end - start))
    return Blade(at(start), at(end), normal, between=between, **section)


def assembly(elements: Iterable[Element], want: Sequence[Motion], *bodies: Body) -> Design:
    """With a body declared for each name that the elements use."""
    parts = list(elements)
    named = {
        name: Body(name) for each in parts for name in each.between if name not in (GROUND, STAGE)
    }
    named |= {body.name: body for body in bodies}
    return Design(want=want, elements=parts, bodies=list(named.values()))


def turns(axes: str, turn_deg: float, center: Vector = (0, 0, 0)) -> list[Motion]:
    return [rotation(axis, center, range_deg=turn_deg) for axis in axes]


def shifts(axes: str, travel: float) -> list[Motion]:
    return [translation(axis, range=travel) for axis in axes]

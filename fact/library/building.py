"""What the designs of the library are put together from.

A point or a direction in the x-y plane is a complex number x + iy. So a product with 1j rotates it
by 90° about z, and a product with a direction rotates it from x to that direction.
"""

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
THREE_DIRECTIONS = np.exp(2j * np.pi * np.arange(3) / 3)
"""Unit directions 120° apart, the first along x."""


def xyz(place: Any, z: float = 0.0) -> Vector:
    """The three coordinates of a complex number x + iy at the height z."""
    return float(np.real(place)), float(np.imag(place)), z


def profile_blade(
    start: Any, end: Any, between: tuple[str, str] = (GROUND, STAGE), **section: Any
) -> Blade:
    """A blade of a part that is cut from a plate in the x-y plane, through which its width runs."""
    normal = xyz(1j * (end - start) / abs(end - start))
    return Blade(xyz(start), xyz(end), normal, between=between, **section)


def polar(degrees: float) -> complex:
    """The unit direction at an angle from x."""
    return complex(np.exp(1j * np.radians(degrees)))


def assembly(elements: Iterable[Element], want: Sequence[Motion], *bodies: Body) -> Design:
    """The design of some elements. A body that they name, and is not in `bodies`, has no shape."""
    elements = list(elements)
    names = [name for each in elements for name in each.between if name not in (GROUND, STAGE)]
    by_name = {name: Body(name) for name in names} | {body.name: body for body in bodies}
    return Design(want=want, elements=elements, bodies=list(by_name.values()))


def rotations(axes: str, turn_deg: float, center: Vector = (0, 0, 0)) -> list[Motion]:
    """A wanted rotation about each of some axes, such as "xy", through one point."""
    return [rotation(axis, center, range_deg=turn_deg) for axis in axes]


def translations(axes: str, travel: float) -> list[Motion]:
    """A wanted translation along each of some axes, such as "xy"."""
    return [translation(axis, range=travel) for axis in axes]

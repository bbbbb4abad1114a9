"""Where the material of each kind of element is, roughly: as straight wires and blades."""

from functools import singledispatch

import numpy as np

from fact import values
from fact.model.compound import BentBlade, StackedBlades
from fact.model.elements import Blade, Element, Wire
from fact.model.notches import Notch, SphericalNotch
from fact.model.sections import section
from spacelib.vectors import Array, cross


@singledispatch
def strips(element: Element) -> list[Wire | Blade]:
    """In order from the first body to the second. Ideal elements have none."""
    return []


@strips.register
def _(flexure: Wire | Blade) -> list[Wire | Blade]:
    return [flexure]


@strips.register
def _(bent: BentBlade) -> list[Wire | Blade]:
    legs = np.array([(bent.start, bent.corner), (bent.corner, bent.end)])
    return [_blade(bent, leg, cross(leg[1] - leg[0], bent.crease)) for leg in legs]


@strips.register
def _(stack: StackedBlades) -> list[Wire | Blade]:
    points = np.linspace(stack.start, stack.end, 3)
    return [_blade(stack, points[:2], stack.triad[2]), _blade(stack, points[1:], stack.triad[1])]


@strips.register
def _(notch: Notch) -> list[Wire | Blade]:
    return [_blade(notch, np.array([notch.start, notch.end]), notch.triad[2])]


@strips.register
def _(notch: SphericalNotch) -> list[Wire | Blade]:
    return [Wire(notch.start, notch.end, diameter=section(notch).width, between=notch.between)]


def _blade(whole: BentBlade | StackedBlades | Notch, ends: Array, normal: Array) -> Blade:
    start, end, across = map(values.point, (*ends, normal / np.abs(normal).max()))
    width, thickness, _ = section(whole)
    return Blade(start, end, across, width=width, thickness=thickness, between=whole.between)

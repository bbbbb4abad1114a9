"""The mesh of an element of any kind, in a picture of radius 1."""

import math
from functools import lru_cache

import numpy as np

from fact import values
from fact.elements.element import Element
from fact.elements.flexure import Flexure
from fact.geometry import Geometry
from fact.geometry.faces import THICKNESS, WIDTH
from fact.parts.flexure_solids import flexure_solid
from fact.solids.meshing import facets, meshed
from fact.solids.primitives import Facets
from spacelib import Frame, Wrench
from spacelib.tolerance import ARRAY_TOLERANCE
from spacelib.vectors import Array, as_direction, cross
from viz.scene.meshes import balls, merged, tubes

THINNEST = 0.026
"""No flexure is drawn narrower, so that it stands out from the constraint line that it lies on."""

_TUBE_SIDES = 20
_ARC_STEP = math.radians(10)
"""The most of an arc that one straight piece of a tube covers."""

_BALL_RADIUS = 0.045
_PIN_RADIUS = 0.016
_AXIS_PIN_LENGTH = 0.26
_WRENCH_PIN_LENGTH = 0.22
"""The symbol of an element that has no shape."""


@lru_cache(maxsize=2048)
def element_mesh(element: Element, frame: Frame, least: float = THINNEST) -> Facets:
    """The true solid of a flexure, but a tube where that is narrower than `least`.

    An element with no shape is a ball with pins.
    """
    if not isinstance(element, Flexure):
        return _symbol(element, frame)
    geometry = element.geometry().in_frame(frame)
    rod = geometry.rod
    narrowest = max(rod.section.width, rod.section.thickness)
    is_uniform = not (rod.varies(WIDTH) or rod.varies(THICKNESS))
    if is_uniform and (rod.round or narrowest <= least):  # a tube is far quicker than a solid
        return _tube(geometry, max(least, narrowest))
    solid = facets(meshed(flexure_solid(geometry)))
    return solid if narrowest > least else merged([_tube(geometry, least), solid])


def _tube(geometry: Geometry, diameter: float) -> Facets:
    """A round rod along the centre line of a flexure."""
    pieces = []
    for index, segment in enumerate(geometry.rod.segments):
        steps = max(math.ceil(abs(segment.bend) / _ARC_STEP), 1)
        points, _ = geometry.rod.center_line(index, np.linspace(0, segment.length, steps + 1))
        pieces.append(tubes(geometry.place(points)[None], diameter / 2, _TUBE_SIDES))
    return merged(pieces)


def _symbol(element: Element, frame: Frame) -> Facets:
    """A ball with a pin along each axis that an element names, or else along each constraint."""
    points = _given(element, values.point) or [frame.origin]
    center = np.subtract(points[0], frame.origin) / frame.size
    constraints = element.constraints(frame)
    if axes := _given(element, values.direction):
        halves = _AXIS_PIN_LENGTH / 2 * as_direction(axes)
        pins = np.stack([center - halves, center + halves], 1)
    elif _is_ball_joint(constraints, center):
        pins = np.zeros((0, 2, 3))
    else:
        wrenches = Wrench(constraints, near=center)
        tips = np.where(np.isinf(wrenches.pitch)[:, None], center, wrenches.point)
        pins = np.stack([tips - _WRENCH_PIN_LENGTH * wrenches.axis, tips], 1)
        center = tips[0]
    return merged([balls(center[None], _BALL_RADIUS), tubes(pins, _PIN_RADIUS)])


def _given(element: Element, check: values.Check) -> list[values.Vector]:
    """The values of an element's keys that have a check, but for those that it leaves out."""
    found = (getattr(element, key) for key in values.keys_with(type(element), check))
    return [value for value in found if value is not None]


def _is_ball_joint(constraints: Array, center: Array) -> bool:
    """Whether some constraints (n, 6) are three forces through a point."""
    moments = constraints[:, 3:] - cross(center[None], constraints[:, :3])
    return len(constraints) == 3 and bool(np.abs(moments).max() < ARRAY_TOLERANCE)

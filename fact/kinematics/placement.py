"""Where along a constraint line a new wire goes."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from fact import values
from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.elements.wire import Wire
from fact.geometry.capsules import capsules, segment_distance
from fact.kinematics.extent import design_frame, layout_points, wanted_space
from fact.model.design import Design
from fact.model.noise import noise_length
from fact.model.shapes import Box
from spacelib import Frame, Geometry
from spacelib.families import natural_radius
from spacelib.vectors import Array, norm, unit

_USUAL_RADIUS = {"m": 0.05, "cm": 5.0, "mm": 50.0, "um": 500.0, "in": 2.0}
"""By the design's units: the working radius when nothing in it has a size."""

_STANDOFF = 0.35
"""As a fraction of the radius: the room that a new wire leaves for the stage."""

_LENGTH = 0.65
"""As a fraction of the radius: the length of a new wire, unless it meets the ground first."""

_CLEARANCE = 0.08
"""As a fraction of the radius: a gap to other flexures that is enough, and the shortest wire."""

_PLACES = ((1, 0), (1, 0.25), (-1, 0), (1, 0.5), (-1, 0.25), (1, 1), (-1, 1))
"""Where a wire is tried, best first: on the side asked for (1) or opposite, and how much further
out, as a fraction of the radius."""

_ROUNDING_IN_TOLERANCES = 1 / 40
"""The ends of a new wire are rounded this finely, so that the rounding causes no close call."""

_ALONG_AN_AXIS = 1 - 1e-9
"""A unit vector with a component above this is along x, y or z, but for rounding."""

_LEAST_COMPONENT = 1e-12
"""Stands in for a smaller component of a direction, so that nothing is divided by zero."""


@dataclass(frozen=True, eq=False)
class WorkingVolume:
    """The ball in which a design's spaces are sampled and its new wires placed."""

    center: Array
    radius: float

    @classmethod
    def of(cls, design: Design, shape: Geometry | None = None) -> Self:
        """About the centre of `shape` (by default the wanted space's), reaching over the design."""
        frame = design_frame(design)
        if shape is None:
            wanted = wanted_space(design, frame)
            if wanted is not None:
                shape = wanted.geometry
        if shape is None:
            center = np.array(frame.origin)
            return cls(center, _reach(design, center))
        center = shape.near(frame.origin).center
        return cls(center, natural_radius(shape, _reach(design, center)))

    @property
    def frame(self) -> Frame:
        """The frame in which it is the unit ball."""
        return Frame(values.point(self.center), self.radius)

    def wire_on(self, design: Design, point: Array, direction: Array) -> Wire:
        """A wire from ground to stage on a line, on the side of `point` and clear of others."""
        axis = unit(direction)
        nearest = point + ((self.center - point) @ axis) * axis
        towards_point = axis if (point - nearest) @ axis >= 0 else -axis
        flexures = [element for element in design.elements if isinstance(element, Flexure)]
        others, radii = capsules(flexure.geometry() for flexure in flexures)

        def clearance(ends: Array) -> float:
            gaps = segment_distance(ends, others) - radii
            return float(gaps.min(initial=_CLEARANCE * self.radius))

        options = [
            self._ends(design, nearest, side * towards_point, further * self.radius)
            for side, further in _PLACES
        ]
        resolution = _ROUNDING_IN_TOLERANCES * design.tolerance * self.radius
        start, end = max(options, key=clearance).round(-math.floor(math.log10(resolution)))
        return Wire(values.point(start), values.point(end))

    def _ends(self, design: Design, origin: Array, outward: Array, further: float) -> Array:
        """The ground's and the stage's end (2, 3) of a wire on a ray, given the boxes on it."""
        near = _STANDOFF * self.radius
        stage = _crossing(design.body(STAGE).boxes, origin, outward)
        if stage:
            # Only a wire that is square to the face can start right on it.
            near = stage.leave if is_along_an_axis(outward) else max(near, stage.leave)
        near += further
        far = near + _LENGTH * self.radius
        ground = _crossing(design.body(GROUND).boxes, origin, outward)
        if ground and ground.enter > near + _CLEARANCE * self.radius:
            far = ground.enter
        return origin + np.outer([far, near], outward)


def is_along_an_axis(directions: Array) -> NDArray[np.bool_]:
    """Whether each unit vector (..., 3) is along x, y or z, in either sense."""
    return np.asarray(np.abs(directions).max(axis=-1) > _ALONG_AN_AXIS)


def _reach(design: Design, center: Array) -> float:
    """How far the elements reach from a point, or a radius that suits a design with no size."""
    reach = float(norm(layout_points(design.elements) - center).max(initial=0))
    has_flexure = any(isinstance(element, Flexure) for element in design.elements)
    if has_flexure or reach > noise_length(design):
        return reach
    boxes = design.body(STAGE).boxes
    if not boxes:
        return _USUAL_RADIUS[design.units]
    # Room for wires all round the stage, the more so if it is far from the centre.
    return max(4 * math.dist(box.center, center) + 0.75 * math.hypot(*box.size) for box in boxes)


class _Crossing(NamedTuple):
    """The distances along a line at which it first enters and last leaves some boxes."""

    enter: float
    leave: float


def _crossing(boxes: tuple[Box, ...], point: Array, direction: Array) -> _Crossing | None:
    """Where the line from a point in a unit direction crosses some boxes; None if it misses all."""
    components = np.where(np.abs(direction) < _LEAST_COMPONENT, _LEAST_COMPONENT, direction)
    distances = []
    for box in boxes:
        faces = np.array(box.center) + np.outer([-0.5, 0.5], box.size)
        to_faces = (faces - point) / components
        enter = float(to_faces.min(axis=0).max())
        leave = float(to_faces.max(axis=0).min())
        if enter <= leave:
            distances += [enter, leave]
    return _Crossing(min(distances), max(distances)) if distances else None

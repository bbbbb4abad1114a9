"""Where along a constraint line a new wire goes."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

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
_STANDOFF, _LENGTH, _CLEARANCE = 0.35, 0.65, 0.08  # of the radius


@dataclass(frozen=True, eq=False)
class WorkingVolume:
    """The ball in which a design's spaces are sampled and its new wires placed."""

    center: Array
    radius: float

    @classmethod
    def of(cls, design: Design, shape: Geometry | None = None) -> Self:
        """About the centre of `shape` (by default the wanted space's), reaching over the design."""
        frame = design_frame(design)
        if shape is None and (wanted := wanted_space(design, frame)):
            shape = wanted.geometry
        points = layout_points(design.elements)
        center = np.array(frame.origin)
        center = center if shape is None else shape.near(center).center
        reach = float(norm(points - center).max(initial=0))
        has_flexures = any(isinstance(element, Flexure) for element in design.elements)
        if not has_flexures and reach <= noise_length(design):
            reach = _USUAL_RADIUS[design.units]
            if boxes := design.body(STAGE).boxes:
                reach = max(
                    4 * math.dist(box.center, center) + 0.75 * math.hypot(*box.size)
                    for box in boxes
                )
        return cls(center, reach if shape is None else natural_radius(shape, reach))

    @property
    def frame(self) -> Frame:
        return Frame(values.point(self.center), self.radius)

    def wire_on(self, design: Design, point: Array, direction: Array) -> Wire:
        """A wire from ground to stage on a line, on the side of `point` and clear of others."""
        axis = unit(direction)
        foot = point + ((self.center - point) @ axis) * axis
        outward = axis if (point - foot) @ axis >= 0 else -axis
        others, radii = capsules(e.geometry() for e in design.elements if isinstance(e, Flexure))
        options = []
        for way, extra in [(1, 0), (1, 0.25), (-1, 0), (1, 0.5), (-1, 0.25), (1, 1), (-1, 1)]:
            near, far = self._stretch(design, foot, way * outward, extra * self.radius)
            ends = foot + np.outer([far, near], way * outward)
            gaps = segment_distance(ends, others) - radii
            options.append((min(gaps.min(initial=np.inf), _CLEARANCE * self.radius), ends))
        ends = max(options, key=lambda option: option[0])[1]
        # Rounded far finer than the tolerance, so that no warning comes of it.
        decimals = -math.floor(math.log10(self.radius * design.tolerance / 40))
        start, end = (values.point(end) for end in ends.round(decimals))
        return Wire(start, end)

    def _stretch(
        self, design: Design, foot: Array, out: Array, extra: float
    ) -> tuple[float, float]:
        """From where to where along a ray a wire runs, given the boxes that lie on it."""
        near = _STANDOFF * self.radius
        if stage := _crossing(design.body(STAGE).boxes, foot, out):
            square_on = np.abs(out).max() > 1 - 1e-9
            near = stage[1] if square_on else max(near, stage[1])
        near += extra
        ground = _crossing(design.body(GROUND).boxes, foot, out)
        if ground and ground[0] > near + _CLEARANCE * self.radius:
            return near, ground[0]
        return near, near + _LENGTH * self.radius


def _crossing(boxes: tuple[Box, ...], point: Array, direction: Array) -> tuple[float, float] | None:
    """How far from `point` a line first enters and last leaves some boxes, unless it misses."""
    hits = []
    for box in boxes:
        faces = np.array(box.center) + np.outer([-0.5, 0.5], box.size)
        steps = (faces - point) / np.where(np.abs(direction) < 1e-12, 1e-12, direction)
        enter, leave = float(steps.min(axis=0).max()), float(steps.max(axis=0).min())
        hits += [enter, leave] if enter <= leave else []
    return (min(hits), max(hits)) if hits else None

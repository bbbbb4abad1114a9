"""A flexure in a part: its solid, and the places where it meets its bodies."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from manifold3d import Manifold

from fact.elements.flexure import Flexure
from fact.geometry import Geometry
from fact.geometry.bounds import Leg
from fact.parts.flexure_solids import flexure_solid
from fact.solids.meshing import meshed
from fact.solids.primitives import Solid
from spacelib import Frame
from spacelib.vectors import Array, norm

ROOT_ZONE = 0.15
"""The fraction of a flexure, at each end, in which an overlap stiffens it but lets it bend."""

_SLACK = 0.002
"""The fraction of the length by which an end may miss the face of its body through rounding."""


@dataclass(frozen=True, eq=False)
class Form:
    """A flexure with its geometry in the coordinates of the design's frame."""

    flexure: Flexure
    geometry: Geometry

    @classmethod
    def of(cls, flexure: Flexure, frame: Frame) -> Self:
        return cls(flexure, flexure.geometry().in_frame(frame))

    @property
    def length(self) -> float:
        """Along its centre line."""
        return self.geometry.rod.length

    @property
    def span(self) -> float:
        """Its length; but for one that winds about, twice the greatest distance across it."""
        joints = self.geometry.rod.joints
        return min(self.length, 2 * float(norm(joints[:, None] - joints).max()))

    @property
    def width(self) -> float:
        """At its thinnest section."""
        return self.geometry.rod.section.width

    @property
    def thickness(self) -> float:
        """At its thinnest section."""
        return self.geometry.rod.section.thickness

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        """Boxes that enclose it, from the first body to the second."""
        return self.geometry.legs()

    @cached_property
    def roots(self) -> dict[str, Leg]:
        """Its face on each of its two bodies, seen from that body."""
        return dict(zip(self.flexure.between, self.geometry.roots(), strict=True))

    @cached_property
    def mitre(self) -> float:
        """How far the outside of a corner reaches past the ends of its legs, at most."""
        directions = np.array([leg.axes[0] for leg in self.legs])
        tangents = norm(np.diff(directions, axis=0)) / norm(directions[1:] + directions[:-1])
        half = max(segment.greatest_half[1] for segment in self.geometry.rod.segments)
        return float(half * tangents.max(initial=0))

    @property
    def slack(self) -> float:
        """How far an end may miss the face of its body."""
        return min(_SLACK * self.length, self.thickness / 4)

    @property
    def sink(self) -> float:
        """How far it reaches into a body, so that the two are sure to fuse."""
        return self.slack + self.thickness / 4

    def solid(self, sink: float = 0.0) -> Solid:
        """Its free length, and a further length `sink` behind each root."""
        return flexure_solid(self.geometry, sink)

    @cached_property
    def shape(self) -> Manifold:
        """The mesh of its free length."""
        return meshed(self.solid())

    def progress(self, points: Array) -> Array:
        """How far along it some points (n, 3) lie, from 0 at the first body to 1 at the second."""
        offsets = np.array([points - leg.point for leg in self.legs])
        along = np.array([leg.axes[0] for leg in self.legs])[:, None]
        lengths = np.array([[leg.length] for leg in self.legs])
        distances = np.clip((offsets * along).sum(axis=-1), 0, lengths)
        nearest = norm(offsets - distances[..., None] * along).argmin(axis=0)
        from_start = distances + lengths.cumsum(axis=0) - lengths
        return np.asarray(from_start[nearest, np.arange(len(points))] / lengths.sum())

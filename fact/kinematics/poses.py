"""Where every body goes when the stage makes its wanted motions.

Twists and lengths here are stated in a frame, so lengths are in units of its size.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fact.elements.element import GROUND, STAGE, Element
from fact.elements.flexure import Flexure
from fact.kinematics.extent import Extent
from fact.kinematics.shortening import excess_length
from fact.model.design import Design
from fact.model.motion import Motion
from spacelib import Frame
from spacelib.screws import shifted, swap_halves
from spacelib.vectors import Array, cross, norm, rotation_matrix

_CONSTRAINT_WEIGHT = 300.0
"""A displacement against a constraint costs as much energy as so many times it along a freedom."""

_GROUNDING = 1e-14
"""A spring of this relative stiffness keeps a body that nothing holds where it is."""

_MOST_COMBINED = 6
"""Only so many motions are combined, since each doubles the number of corners."""

_LEAST_ANGLE = 1e-6
"""In radians. It stands in for a smaller angle in ratios that would be 0 / 0."""


@dataclass(frozen=True, eq=False)
class Travel:
    """The motion of every body, for the wanted motions that have a range.

    A *setting* s (n,) says how much of each motion is made, from -1 to 1. A body then moves by the
    twist s·twists + s·drifts·s.
    """

    motions: list[Motion]
    twists: dict[str, Array]
    """For each body (n, 6), at the end of each range."""
    drifts: dict[str, Array]
    """For each body (n, n, 6): what is added because a flexure that bends draws its ends in."""

    @classmethod
    def of(cls, design: Design, frame: Frame) -> Self:
        """The travel of a design's wanted motions, stated in a frame."""
        motions = [motion for motion in design.want or () if motion.travel]
        count = len(motions)
        twists = dict.fromkeys(design.body_names, np.zeros((count, 6)))
        drifts = dict.fromkeys(design.body_names, np.zeros((count, count, 6)))
        if motions:
            springs = _Springs(design, frame)
            stage = np.array([_at_full_range(motion, frame) for motion in motions])
            twists |= springs.following(stage)
            drifts |= springs.drifts(twists)
        return cls(motions, twists, drifts)

    @classmethod
    def along(cls, design: Design, frame: Frame, twists: dict[str, Array]) -> Self:
        """One motion that need not be a wanted one, from the twist (6,) of each body that moves."""
        rows = {body: twists.get(body, np.zeros(6))[None] for body in design.body_names}
        drifts = {GROUND: np.zeros((1, 1, 6))} | _Springs(design, frame).drifts(rows)
        return cls([], rows, drifts)

    @property
    def singles(self) -> Array:
        """The settings (2n, n) at both ends of each motion."""
        count = len(self.motions)
        return np.stack([np.eye(count), -np.eye(count)], axis=1).reshape(2 * count, count)

    @property
    def corners(self) -> Array:
        """The settings (m, n) with several motions at an end at once."""
        return corner_settings(len(self.motions))

    def rate(self, body: str, setting: Array, fraction: float) -> Array:
        """The twist (6,) of a body per whole way to a setting, at a fraction of that way."""
        per_motion = self.twists[body] + 2 * fraction * setting @ self.drifts[body]
        return np.asarray(setting @ per_motion)

    def pose(self, body: str, setting: Array) -> Array:
        """The matrix (4, 4) that moves a body from rest to a setting."""
        # The exponential of the mean twist, which is the rate at half way.
        omega, v = self.rate(body, setting, 0.5).reshape(2, 3)
        angle = max(float(norm(omega)), _LEAST_ANGLE)
        omega_v = cross(omega, v)
        pose = np.eye(4)
        pose[:3, :3] = rotation_matrix(omega)
        pose[:3, 3] = v + 2 * (math.sin(angle / 2) / angle) ** 2 * omega_v
        pose[:3, 3] += (angle - math.sin(angle)) / angle**3 * cross(omega, omega_v)
        return pose

    def relative(self, body: str, seen_from: str, setting: Array) -> Array:
        """The pose (4, 4) of a body at a setting, as it is seen from another body."""
        return np.asarray(np.linalg.solve(self.pose(seen_from, setting), self.pose(body, setting)))

    def reach(self, body: str | None, radius: float) -> float:
        """A bound on how far a point within `radius` of the origin moves, on a body or on any."""
        if not self.motions:
            return 0.0
        bounds = self._bounds.values() if body is None else [self._bounds[body]]
        return max(rotation * radius + translation for rotation, translation in bounds)

    @cached_property
    def _bounds(self) -> dict[str, tuple[float, float]]:
        """For each body, bounds on its rotation and on its translation at the origin."""
        bounds = {}
        for body, twists in self.twists.items():
            terms = np.vstack([twists, *self.drifts[body]])
            bounds[body] = norm(terms[:, :3]).sum(), norm(terms[:, 3:]).sum()
        return bounds


def corner_settings(count: int) -> Array:
    """Each setting (m, count) with the first six motions all at an end; none for one motion."""
    combined = min(count, _MOST_COMBINED)
    if combined < 2:
        return np.zeros((0, count))
    settings = np.zeros((2**combined, count))
    settings[:, :combined] = list(product((1.0, -1.0), repeat=combined))
    return settings


def _at_full_range(motion: Motion, frame: Frame) -> Array:
    twist = frame.to_local(motion.twist.vector)
    if motion.range_deg:
        return np.asarray(twist / norm(twist[:3]) * math.radians(motion.range_deg))
    return np.asarray(twist / norm(twist[3:]) * (motion.range or 0) / frame.size)


class _Springs:
    """Each element as a spring that is stiff in its constraints and soft in its freedoms."""

    def __init__(self, design: Design, frame: Frame) -> None:
        self.design = design
        self.frame = frame
        moving = design.body_names[1:]  # the stage comes first
        self.rows_of = {body: slice(6 * index, 6 * index + 6) for index, body in enumerate(moving)}
        self.springs = [self._spring(element) for element in design.elements]
        self.stiffness = np.zeros((6 * len(moving), 6 * len(moving)))
        for element, spring in zip(design.elements, self.springs, strict=True):
            for (sign, rows), (other_sign, columns) in product(self._ends(element), repeat=2):
                self.stiffness[rows, columns] += sign * other_sign * spring
        self.stiffness += _GROUNDING * np.diag(self.stiffness.diagonal() + 1)

    def following(self, stage: Array) -> dict[str, Array]:
        """The twists (n, 6) of every moving body, given those of the stage.

        The bodies between keep to their constraints, and bend their flexures least.
        """
        others = np.linalg.solve(self.stiffness[6:, 6:], -self.stiffness[6:, :6] @ stage.T)
        return self._by_body(np.vstack([stage.T, others]))

    def drifts(self, twists: dict[str, Array]) -> dict[str, Array]:
        """The second-order motions (n, n, 6) that keep every straight flexure at its own length."""
        count = len(twists[STAGE])
        loads = np.zeros((len(self.stiffness), count * count))
        for element, spring in zip(self.design.elements, self.springs, strict=True):
            if isinstance(element, Flexure):
                end = shifted(np.subtract(element.end, self.frame.origin) / self.frame.size)
                first, second = (twists[body] @ end.T for body in element.between)
                shape = element.geometry().in_frame(self.frame)
                excess = excess_length(shape.rod, shape.axes, first, second)
                for sign, rows in self._ends(element):
                    loads[rows] -= sign * np.outer(spring[:, 3:] @ element.along, excess)
        moved = self._by_body(np.linalg.solve(self.stiffness, loads))
        return {body: rows.reshape(count, count, 6) for body, rows in moved.items()}

    def _spring(self, element: Element) -> Array:
        """The stiffness (6, 6) of an element against a twist of one body relative to the other."""
        frame = self.frame
        own = Extent.around([element], frame.origin).frame(frame)
        center = np.subtract(own.origin, frame.origin) / frame.size
        size = own.size / frame.size
        # From a twist to the rotation, and to the displacement at the element in its own sizes.
        strain = shifted(center) / np.repeat([1, size], 3)[:, None]
        violation = _CONSTRAINT_WEIGHT * swap_halves(element.constraints(own)) @ strain
        return np.asarray((strain.T @ strain + violation.T @ violation) / size)

    def _ends(self, element: Element) -> list[tuple[int, slice]]:
        """The sign and the rows of each of an element's bodies that moves."""
        ends = zip((-1, 1), element.between, strict=True)
        return [(sign, self.rows_of[body]) for sign, body in ends if body != GROUND]

    def _by_body(self, columns: ArrayLike) -> dict[str, Array]:
        matrix = np.asarray(columns, dtype=float)
        return {body: matrix[rows].T for body, rows in self.rows_of.items()}

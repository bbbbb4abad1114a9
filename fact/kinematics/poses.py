"""Where every body goes when the stage makes its wanted motions."""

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

_FIRMNESS = 300.0
"""How much more a constraint resists than a freedom does, as a ratio of displacements."""

_MOST_COMBINED = 6


@dataclass(frozen=True, eq=False)
class Travel:
    """The wanted motions that have a range, in a frame.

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
        motions = [motion for motion in design.want or () if motion.travel]
        count = len(motions)
        twists = dict.fromkeys(design.body_names, np.zeros((count, 6)))
        drifts = dict.fromkeys(design.body_names, np.zeros((count, count, 6)))
        if motions:
            springs = _Springs(design, frame)
            twists |= springs.following(np.array([_at_full_range(m, frame) for m in motions]))
            drifts |= springs.drawn_in(twists)
        return cls(motions, twists, drifts)

    @classmethod
    def along(cls, design: Design, frame: Frame, twists: dict[str, Array]) -> Self:
        """One motion that need not be a wanted one, from the twist (6,) of each body that moves."""
        rows = {body: twists.get(body, np.zeros(6))[None] for body in design.body_names}
        drifts = {GROUND: np.zeros((1, 1, 6))} | _Springs(design, frame).drawn_in(rows)
        return cls([], rows, drifts)

    @property
    def singles(self) -> Array:
        """The settings at both ends of each motion."""
        each = np.eye(len(self.motions))
        return np.stack([each, -each], axis=1).reshape(2 * len(each), len(each))

    @property
    def corners(self) -> Array:
        """The settings with several motions at an end at once."""
        return corner_settings(len(self.motions))

    def rate(self, body: str, setting: Array, part: float) -> Array:
        """The twist of a body per whole way to a setting, when it has gone a part of that way."""
        return np.asarray(setting @ (self.twists[body] + 2 * part * setting @ self.drifts[body]))

    def pose(self, body: str, setting: Array) -> Array:
        """The matrix (4, 4) that moves a body from rest."""
        turn, velocity = self.rate(body, setting, 0.5).reshape(2, 3)
        angle = max(float(norm(turn)), 1e-6)
        swing = cross(turn, velocity)
        pose = np.eye(4)
        pose[:3, :3] = rotation_matrix(turn)
        pose[:3, 3] = velocity + 2 * (math.sin(angle / 2) / angle) ** 2 * swing
        pose[:3, 3] += (angle - math.sin(angle)) / angle**3 * cross(turn, swing)
        return pose

    def reach(self, body: str | None, radius: float) -> float:
        """At most how far a point of a body moves, if it lies so far from the origin.

        For None, that of any body.
        """
        if not self.motions:
            return 0.0
        reaches = self._reaches.values() if body is None else [self._reaches[body]]
        return max(turn * radius + slide for turn, slide in reaches)

    @cached_property
    def _reaches(self) -> dict[str, tuple[float, float]]:
        rows = {b: np.vstack([self.twists[b], *self.drifts[b]]) for b in self.twists}
        return {b: (norm(each[:, :3]).sum(), norm(each[:, 3:]).sum()) for b, each in rows.items()}

    def relative(self, body: str, seen_from: str, setting: Array) -> Array:
        return np.asarray(np.linalg.solve(self.pose(seen_from, setting), self.pose(body, setting)))


def corner_settings(count: int) -> Array:
    """Each way to have several motions at an end of their ranges; of the first six only."""
    combined = min(count, _MOST_COMBINED)
    if combined < 2:
        return np.zeros((0, count))
    return np.pad(
        np.array(list(product((1.0, -1.0), repeat=combined))), ((0, 0), (0, count - combined))
    )


def _at_full_range(motion: Motion, frame: Frame) -> Array:
    twist = frame.to_local(motion.twist.vector)
    if motion.range_deg:
        return np.asarray(twist / norm(twist[:3]) * math.radians(motion.range_deg))
    return np.asarray(twist / norm(twist[3:]) * (motion.range or 0) / frame.size)


class _Springs:
    """Each element as a spring that is firm in its constraints and soft in its freedoms."""

    def __init__(self, design: Design, frame: Frame) -> None:
        self.design, self.frame, self.bodies = design, frame, design.body_names[1:]
        self.places = {body: slice(6 * i, 6 * i + 6) for i, body in enumerate(self.bodies)}
        self.springs = [self._spring(element) for element in design.elements]
        self.stiffness = np.zeros((6 * len(self.bodies), 6 * len(self.bodies)))
        for element, spring in zip(design.elements, self.springs, strict=True):
            for (a, first), (b, second) in product(self._ends(element), repeat=2):
                self.stiffness[first, second] += a * b * spring
        # A body that nothing holds stays where it is.
        self.stiffness += 1e-14 * np.diag(self.stiffness.diagonal() + 1)

    def following(self, stage: Array) -> dict[str, Array]:
        """The bodies between keep to their constraints, and bend their flexures least."""
        moved = np.linalg.solve(self.stiffness[6:, 6:], -self.stiffness[6:, :6] @ stage.T)
        return self._by_body(np.vstack([stage.T, moved]))

    def drawn_in(self, twists: dict[str, Array]) -> dict[str, Array]:
        """The second-order motion that keeps every straight flexure at its own length."""
        count = len(twists[STAGE])
        loads = np.zeros((len(self.stiffness), count * count))
        for element, spring in zip(self.design.elements, self.springs, strict=True):
            if isinstance(element, Flexure):
                end = shifted(np.subtract(element.end, self.frame.origin) / self.frame.size)
                first, second = (twists[body] @ end.T for body in element.between)
                shape = element.geometry().in_frame(self.frame)
                excess = excess_length(shape.rod, shape.axes, first, second)
                for sign, place in self._ends(element):
                    loads[place] -= sign * np.outer(spring[:, 3:] @ element.along, excess)
        moved = self._by_body(np.linalg.solve(self.stiffness, loads))
        return {body: rows.reshape(count, count, 6) for body, rows in moved.items()}

    def _spring(self, element: Element) -> Array:
        frame = self.frame
        own = Extent.around([element], frame.origin).frame(frame)
        center, size = np.subtract(own.origin, frame.origin) / frame.size, own.size / frame.size
        # The turn, and the displacement at the element in its own sizes.
        strain = shifted(center) / np.repeat([1, size], 3)[:, None]
        held = _FIRMNESS * swap_halves(element.constraints(own)) @ strain
        return np.asarray((strain.T @ strain + held.T @ held) / size)

    def _ends(self, element: Element) -> list[tuple[int, slice]]:
        ends = zip((-1, 1), element.between, strict=True)
        return [(sign, self.places[body]) for sign, body in ends if body != GROUND]

    def _by_body(self, columns: ArrayLike) -> dict[str, Array]:
        return {
            body: np.asarray(columns, dtype=float)[place].T for body, place in self.places.items()
        }

"""How the stage is driven: which of its coordinates are held, and where they should be."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fact.elastic.guidance import measuring_point
from fact.elastic.structure import Structure
from fact.elements.element import STAGE
from fact.model.motion import Motion
from spacelib import FreedomSpace
from spacelib.vectors import (
    AXES,
    Array,
    complement,
    cross,
    natural_axes,
    orthonormal,
    rotation_matrix,
)

_ALIKE = 0.02


@dataclass(frozen=True, eq=False)
class Driver:
    """Torques hold every wanted rotation, and forces at one point every wanted translation.

    The stage's coordinates are its twist at that point.
    """

    motion: Motion
    point: Array
    center: Array | None
    """The point of a rotation's axis whose shift is the centre shift."""
    held: Array
    """(n, 6), orthonormal."""
    supports: Array
    """(6 - n, 6): the other translations and then rotations, along their principal axes."""
    force: Array
    """A load at the point that keeps its size and direction."""

    @classmethod
    def of(
        cls,
        structure: Structure,
        wanted: FreedomSpace,
        motion: Motion,
        at: Array | None,
        force: Array,
    ) -> Self:
        shape, point = wanted.geometry, measuring_point(structure, wanted, motion)
        center = point if motion.rotation else None
        point = point if at is None else at
        turns, slides = orthonormal(shape.axes), orthonormal(shape.translations)
        held = np.vstack([np.pad(turns, ((0, 0), (0, 3))), np.pad(slides, ((0, 0), (3, 0)))])
        move, free = np.linalg.inv(structure.at(STAGE, point)), _others(turns, slides)
        stiffness = free @ move.T @ structure.stage_stiffness @ move @ free.T
        compliance = free.T @ np.linalg.inv(stiffness) @ free
        supports = [
            np.pad(_principal(compliance[part, part], complement(own)), ((0, 0), sides))
            for part, own, sides in ((slice(3, 6), slides, (3, 0)), (slice(3), turns, (0, 3)))
        ]
        return cls(motion, point, center, held, np.vstack(supports), force)

    def ideal(self, amount: float) -> tuple[Array, Array]:
        """The turn (3, 3) of the stage and the shift of the point, on the wanted screw."""
        axis = self.motion.twist.axis
        if self.motion.translation:
            return AXES, amount * axis
        turn, arm = rotation_matrix(amount * axis), self.point - self.motion.at
        return turn, turn @ arm - arm + self.motion.pitch * amount * axis

    def rate(self, amount: float) -> Array:
        """The stage's twist there, for a unit of the motion."""
        twist = self.motion.twist
        return np.concatenate(
            [twist.vector[:3], twist.velocity(self.point + self.ideal(amount)[1])]
        )

    def error(self, amount: float, turn: Array, shift: Array) -> Array:
        """The twist from the ideal pose to this one."""
        ideal_turn, ideal_shift = self.ideal(amount)
        return np.concatenate([turn_vector(turn @ ideal_turn.T), shift - ideal_shift])


def turn_vector(matrix: Array) -> Array:
    """The inverse of `rotation_matrix`, for less than half a turn."""
    sines = cross(AXES, matrix.T).sum(axis=0) / 2
    angle = np.arctan2(np.linalg.norm(sines), (np.trace(matrix) - 1) / 2)
    return np.asarray(sines / np.sinc(angle / np.pi))


def _others(turns: Array, slides: Array) -> Array:
    rest = complement(turns), complement(slides)
    return np.vstack([np.pad(rest[0], ((0, 0), (0, 3))), np.pad(rest[1], ((0, 0), (3, 0)))])


def _principal(compliance: Array, span: Array) -> Array:
    """Directions within a span. Those that are about equally stiff lie nearest x, y and z."""
    values, vectors = np.linalg.eigh(span @ compliance @ span.T)
    groups = np.split(vectors.T @ span, np.flatnonzero(np.diff(values) > _ALIKE * values[1:]) + 1)
    ways = np.vstack([natural_axes(group) for group in groups])
    return np.asarray(ways[np.abs(ways).argmax(axis=1).argsort(kind="stable")])

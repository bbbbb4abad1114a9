"""A flexure in its place, reduced at each state to the twists of its two bodies."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh

from fact.elastic.structure import Link
from fact.nonlinear.solid import Solid, Tangent
from spacelib.vectors import AXES, Array, cross

_MODES = 6
"""How many of its own modes, with both ends held, are followed."""

_FIRST_ITERATIONS = 4
"""Of subspace iteration, from random shapes. Later states start from the modes before, with one."""

_TWISTS, _CORRECTION = slice(0, 12), 12
"""The columns of `Reduced.shapes`: one for each coordinate of the two bodies, and one more."""


class Buckled(Exception):
    """The state is not stable. The argument names the flexure, if one is to blame."""


class Strained(NamedTuple):
    """The state of one flexure."""

    field: Array
    strains: Array
    reactions: Array
    """(2, 3, 3): on each end face, the forces that go with the terms 1, y and z."""


class Member:
    """A solid between two bodies."""

    def __init__(self, link: Link, solid: Solid, pivots: Array) -> None:
        """`pivots` (2, 3) are the points of its bodies at which their twists are taken."""
        self.link, self.solid = link, solid
        centers, directions = (each @ link.axes for each in solid.cells.end_faces())
        scale_y, scale_z = solid.cells.scale
        to_faces = link.flexure.start + centers - pivots
        self._arms = np.stack([to_faces, scale_y * link.axes[[1, 1]], scale_z * directions], 1)
        """(2, 3, 3): the vectors that rotate with each body, for the terms 1, y and z."""
        on_first_face = np.arange(3)[:, None] + solid.terms * np.arange(3)
        self._rigid = np.array([on_first_face, solid.size - solid.face + on_first_face])
        """(2, 3, 3): where the components of those three terms are in a field, on each face."""
        self._modes: Array | None = None

    def at_rest(self) -> Strained:
        solid = self.solid
        return Strained(np.zeros(solid.size), np.zeros(solid.strain_shape), np.zeros((2, 3, 3)))

    def reduced(self, state: Strained, rotations: Array, translations: Array) -> "Reduced":
        """Linearized, with its bodies at these rotations (2, 3, 3) and translations (2, 3).

        A face that has lagged behind its body is pulled into place.
        """
        tangent = self.solid.linearized(state.field, self.link.axes, state.strains)
        arms = self._arms @ rotations.swapaxes(1, 2)
        in_place = arms - self._arms
        in_place[:, 0] += translations
        shapes = np.zeros((self.solid.size, _CORRECTION + 1))
        shapes[self._rigid, _CORRECTION] = in_place - state.field[self._rigid]
        stiffening = np.zeros((12, 12))
        for end in (0, 1):
            rotating, translating = slice(6 * end, 6 * end + 3), slice(6 * end + 3, 6 * end + 6)
            rows = self._rigid[end]
            shapes[rows, rotating] = cross(AXES[None], arms[end, :, None]).swapaxes(1, 2)
            shapes[rows[0], translating] = AXES
            # The work of the forces on a face as its body rotates, to second order.
            moments = arms[end].T @ state.reactions[end]
            stiffening[rotating, rotating] = (moments + moments.T) / 2 - np.trace(moments) * AXES
        try:
            shapes -= tangent.stiffness.solve(_loads(tangent, shapes))
        except np.linalg.LinAlgError:
            raise Buckled(self.link.flexure.title) from None
        loads = _loads(tangent, shapes)
        on_bodies = shapes[:, _TWISTS].T @ loads
        stiffness = (on_bodies[:, _TWISTS] + on_bodies[:, _TWISTS].T) / 2 + stiffening
        forces = on_bodies[:, _CORRECTION]
        return Reduced(state, tangent, shapes, loads[self._rigid], stiffness, forces)

    def dynamics(self, reduced: "Reduced") -> tuple[Array, Array]:
        """The mass for its bodies' twists and its own modes, and their squared frequencies."""
        stiffness, mass = reduced.tangent.stiffness, self.solid.mass
        modes, iterations = self._modes, 1
        if modes is None:
            modes = np.random.default_rng(0).normal(size=(self.solid.size, _MODES))
            iterations = _FIRST_ITERATIONS
        for _ in range(iterations):
            loads = mass @ modes
            modes = stiffness.solve(loads)
            squares, mixes = eigh(modes.T @ loads, modes.T @ (mass @ modes))
            modes = modes @ mixes
        self._modes = modes
        shapes = np.hstack([reduced.shapes[:, _TWISTS], modes])
        return shapes.T @ (mass @ shapes), squares


def _loads(tangent: Tangent, shapes: Array) -> Array:
    """The forces that hold each shape. Those of the correction include the present ones."""
    loads = tangent.stiffness @ shapes
    loads[:, _CORRECTION] += tangent.forces
    return loads


@dataclass(frozen=True, eq=False)
class Reduced:
    """A member, linearized at a state."""

    state: Strained
    tangent: Tangent
    shapes: Array
    """(size, 13): the change of field for each twist of its bodies, and then for no twist."""
    reactions: Array
    """(2, 3, 3, 13): those that go with the shapes."""
    stiffness: Array
    """(12, 12)"""
    forces: Array
    """(12,): the moments and forces that its bodies must put on it."""

    def after(self, twists: Array) -> Strained:
        """Its state once the two bodies have made these twists (12,)."""
        amounts = np.append(twists, 1)
        change = self.shapes @ amounts
        strains = self.tangent.strains_after(change)
        return Strained(self.state.field + change, strains, self.reactions @ amounts)

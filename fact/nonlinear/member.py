"""A flexure in its place, reduced at each state to the twists of its two bodies."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh

from fact.elastic.structure import Link
from fact.nonlinear.solid import Solid, Tangent
from spacelib.vectors import AXES, Array, cross

_MODES = 4
"""Of its own, with both ends held."""


class Buckled(Exception):
    """The state is not stable. The argument names the flexure, if one is to blame."""


class Strained(NamedTuple):
    field: Array
    strains: Array
    reactions: Array
    """(2, 3, 3): on each end face, the forces that go with the terms 1, y and z."""


class Member:
    def __init__(self, link: Link, solid: Solid, pivots: Array) -> None:
        """`pivots` (2, 3) are the points of its bodies at which their twists are taken."""
        self.link, self.solid = link, solid
        centers, ways = (each @ link.axes for each in solid.cells.end_faces())
        wide, thin = solid.cells.scale
        arms = link.flexure.start + centers - pivots, wide * link.axes[[1, 1]], thin * ways
        self._arms = np.stack(arms, 1)
        """(2, 3, 3): the vectors that turn with each body, for the terms 1, y and z."""
        own = np.arange(3)[:, None] + solid.terms * np.arange(3)
        self._rigid = np.array([own, solid.size - solid.face + own])
        self._modes: Array | None = None

    def at_rest(self) -> Strained:
        return Strained(
            np.zeros(self.solid.size), np.zeros(self.solid.strain_shape), np.zeros((2, 3, 3))
        )

    def reduced(self, state: Strained, turns: Array, shifts: Array) -> "Reduced":
        """With its bodies at these poses. A face that has lagged behind is pulled into place."""
        tangent = self.solid.linearized(state.field, self.link.axes, state.strains)
        arms = self._arms @ turns.swapaxes(1, 2)
        wanted = arms - self._arms
        wanted[:, 0] += shifts
        shapes, stiffening = np.zeros((self.solid.size, 13)), np.zeros((12, 12))
        shapes[self._rigid, 12] = wanted - state.field[self._rigid]
        for end, (rows, own, forces) in enumerate(
            zip(self._rigid, arms, state.reactions, strict=True)
        ):
            turn = slice(6 * end, 6 * end + 3)
            shapes[rows, turn] = cross(AXES[None], own[:, None]).swapaxes(1, 2)
            shapes[rows[0], 6 * end + 3 : 6 * end + 6] = AXES
            # The work of the forces on a face as its body turns, to second order.
            moments = own.T @ forces
            stiffening[turn, turn] = (moments + moments.T) / 2 - np.trace(moments) * AXES
        loads = tangent.stiffness @ shapes
        loads[:, 12] += tangent.forces
        try:
            shapes -= tangent.stiffness.solve(loads)
        except np.linalg.LinAlgError:
            raise Buckled(self.link.flexure.title) from None
        loads = tangent.stiffness @ shapes
        loads[:, 12] += tangent.forces
        found = shapes[:, :12].T @ loads
        stiffness = (found[:, :12] + found[:, :12].T) / 2 + stiffening
        return Reduced(state, tangent, shapes, loads[self._rigid], stiffness, found[:, 12])

    def dynamics(self, reduced: "Reduced") -> tuple[Array, Array]:
        """The mass for its bodies' twists and a few own modes, and their squared frequencies.

        The modes are iterated from those of the state before.
        """
        stiffness, mass, modes, rounds = reduced.tangent.stiffness, self.solid.mass, self._modes, 1
        if modes is None:
            modes, rounds = np.random.default_rng(0).normal(size=(self.solid.size, _MODES + 2)), 4
        for _ in range(rounds):
            loads = mass @ modes
            modes = stiffness.solve(loads)
            squares, mixes = eigh(modes.T @ loads, modes.T @ (mass @ modes))
            modes = self._modes = modes @ mixes
        shapes = np.hstack([reduced.shapes[:, :12], modes])
        return shapes.T @ (mass @ shapes), squares


@dataclass(frozen=True, eq=False)
class Reduced:
    state: Strained
    tangent: Tangent
    shapes: Array
    """(size, 13): the change of field for each twist of its bodies, and then for none."""
    reactions: Array
    stiffness: Array
    """(12, 12)"""
    forces: Array
    """(12,): the moments and forces that its bodies must put on it."""

    def after(self, twists: Array) -> Strained:
        amounts = np.append(twists, 1)
        change = self.shapes @ amounts
        strains = self.tangent.strains_after(change)
        return Strained(self.state.field + change, strains, self.reactions @ amounts)

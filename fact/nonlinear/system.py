"""The bodies and flexures together: one step of Newton's method, and what its tangent tells."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.linalg import block_diag, cho_factor, cho_solve, eigh

from fact.elastic.structure import Structure
from fact.elements.element import GROUND
from fact.nonlinear.drive import Driver
from fact.nonlinear.member import Buckled, Member, Reduced, Strained
from fact.nonlinear.solid import solid_of
from spacelib.screws import shifted
from spacelib.vectors import AXES, Array, rotation_matrix

_ROUNDING_STRAIN = 1e-10
"""A strain that is only rounding."""


class State(NamedTuple):
    """Where every body and flexure is. The stage is the first body, and the ground the last."""

    rotations: Array
    """(bodies, 3, 3)"""
    translations: Array
    """(bodies, 3): of the pivot of each."""
    members: list[Strained]

    @property
    def stage_pose(self) -> tuple[Array, Array]:
        """The rotation (3, 3) of the stage, and the translation (3,) of its pivot."""
        return self.rotations[0], self.translations[0]

    @classmethod
    def mixed(cls, states: list[Self], weights: Array) -> Self:
        """The weighted sum of some states, with each rotation made a true one again."""

        def mix(values: list[Array]) -> Array:
            return np.tensordot(weights, values, 1)

        left, _, right = np.linalg.svd(mix([state.rotations for state in states]))
        members = [
            Strained(*(mix(list(parts)) for parts in zip(*own, strict=True)))
            for own in zip(*(state.members for state in states), strict=True)
        ]
        return cls(left @ right, mix([state.translations for state in states]), members)


class System:
    """The rigid bodies of a structure, joined by solids that may bend far."""

    def __init__(self, structure: Structure, driver: Driver) -> None:
        self.structure, self.driver = structure, driver
        self.bodies = [*structure.bodies, GROUND]
        centers = [structure.inertias[body].center for body in structure.bodies[1:]]
        self.pivots = np.array([driver.point, *centers, structure.frame.origin])
        """The point of each body at which its twist is taken."""
        self.ends = np.array(
            [list(map(self.bodies.index, each.flexure.between)) for each in structure.links]
        )
        """(members, 2): the two bodies of each."""
        self.members = [
            Member(link, solid_of(link.spring.rod, structure.material.poisson), self.pivots[ends])
            for link, ends in zip(structure.links, self.ends, strict=True)
        ]
        self.places = (6 * self.ends[..., None] + np.arange(6)).reshape(-1, 12)
        """(members, 12): where the twists of its bodies are among those of all the bodies."""
        self.basis = block_diag(
            np.vstack([driver.held, driver.supports]), np.eye(structure.rigid - 6)
        )
        """The coordinates of the moving bodies, the held ones first."""

    def at_rest(self) -> State:
        count = len(self.bodies)
        return State(
            np.tile(AXES, (count, 1, 1)), np.zeros((count, 3)), [m.at_rest() for m in self.members]
        )

    def energy(self, strains: list[Array]) -> float:
        """The energy of some strains of each member, for a modulus of 1."""
        return sum(m.solid.energy(own) for m, own in zip(self.members, strains, strict=True))


@dataclass(frozen=True, eq=False)
class Step:
    """The system linearized at a state, and where that leads. It raises `Buckled` if unstable."""

    system: System
    start: State
    amount: float
    """Of the motion, in radians or the design's units."""
    preload: float
    """The fraction of the driver's `force` that acts."""

    @cached_property
    def _parts(self) -> list[Reduced]:
        system, state = self.system, self.start
        return [
            member.reduced(own, state.rotations[ends], state.translations[ends])
            for member, own, ends in zip(system.members, state.members, system.ends, strict=True)
        ]

    @cached_property
    def _equations(self) -> tuple[Array, Array]:
        """The stiffness and the unbalanced loads, in the system's `basis`."""
        system, size = self.system, 6 * len(self.system.bodies)
        stiffness, loads = np.zeros((size, size)), np.zeros(size)
        for part, places in zip(self._parts, system.places, strict=True):
            stiffness[np.ix_(places, places)] += system.structure.modulus * part.stiffness
            loads[places] += system.structure.modulus * part.forces
        loads[3:6] -= self.preload * system.driver.force
        return system.basis @ stiffness[:-6, :-6] @ system.basis.T, system.basis @ loads[:-6]

    @property
    def _held(self) -> int:
        """How many coordinates the drive holds."""
        return len(self.system.driver.held)

    @cached_property
    def _compliance(self) -> Array:
        """Of the coordinates that are not held."""
        free = self._equations[0][self._held :, self._held :]
        try:
            return np.asarray(cho_solve(cho_factor(free), np.eye(len(free))))
        except np.linalg.LinAlgError:
            raise Buckled from None

    @cached_property
    def _following(self) -> Array:
        """All the coordinates, for a unit of each held one."""
        pull = self._equations[0][self._held :, : self._held]
        return np.vstack([np.eye(self._held), -self._compliance @ pull])

    @cached_property
    def _change(self) -> Array:
        """Newton's correction of the coordinates: the held ones go where the drive wants them."""
        driver = self.system.driver
        change = -self._following @ driver.held @ driver.error(self.amount, *self.start.stage_pose)
        change[self._held :] -= self._compliance @ self._equations[1][self._held :]
        return np.asarray(change)

    @cached_property
    def end(self) -> State:
        """The state after the step."""
        system, start = self.system, self.start
        twists = np.append(self._change @ system.basis, np.zeros(6))
        rotations, translations = twists.reshape(-1, 2, 3).swapaxes(0, 1)
        members = [
            part.after(twists[own]) for part, own in zip(self._parts, system.places, strict=True)
        ]
        return State(
            np.array(list(map(rotation_matrix, rotations))) @ start.rotations,
            start.translations + translations,
            members,
        )

    @property
    def error(self) -> float:
        """The strain that the step changes, as a fraction of all the strain."""
        ends = [member.strains for member in self.end.members]
        changes = [end - part.tangent.strains for end, part in zip(ends, self._parts, strict=True)]
        # A load that the drive takes whole strains nothing, and leaves only rounding to compare.
        least = self.system.energy([np.full_like(end, _ROUNDING_STRAIN) for end in ends])
        return float(np.sqrt(self.system.energy(changes) / max(self.system.energy(ends), least)))

    @property
    def _rate(self) -> Array:
        """How fast the held coordinates change with the amount of the motion."""
        return np.asarray(self.system.driver.held @ self.system.driver.rate(self.amount))

    @property
    def load(self) -> float:
        """The force or torque that does the work."""
        stiffness, loads = self._equations
        return float(self._rate @ (loads + stiffness @ self._change)[: self._held])

    @property
    def drive_stiffness(self) -> float:
        """The slope of the load."""
        shape = self._following @ self._rate
        return float(shape @ self._equations[0] @ shape)

    @property
    def support_stiffness(self) -> Array:
        """In each of the driver's `supports`, with the drive held."""
        return np.asarray(1 / self._compliance.diagonal()[: 6 - self._held])

    def frequencies(self) -> tuple[float, float]:
        """In hertz: the lowest that is no wanted motion, and the lowest with the drive held."""
        stiffness, mass = self._dynamic_matrices()
        squares, modes = eigh(stiffness, mass)
        # The wanted modes are those with the most of their kinetic energy in the wanted motions.
        wanted = np.pad(self._following, ((0, len(mass) - len(self._following)), (0, 0)))
        overlaps = modes.T @ mass @ wanted
        inverse = np.linalg.inv(wanted.T @ mass @ wanted)
        fractions = np.einsum("ki,ij,kj->k", overlaps, inverse, overlaps)
        parasitic = np.delete(squares, fractions.argsort()[len(fractions) - self._held :])
        free = slice(self._held, None)
        held = eigh(stiffness[free, free], mass[free, free], eigvals_only=True)
        lowest = np.sqrt(np.maximum([parasitic.min(), held[0]], 0)) / (2 * np.pi)
        return float(lowest[0]), float(lowest[1])

    def _dynamic_matrices(self) -> tuple[Array, Array]:
        """The stiffness and the mass, for the system's `basis` and then the members' own modes."""
        system, structure = self.system, self.system.structure
        dynamics = [m.dynamics(part) for m, part in zip(system.members, self._parts, strict=True)]
        squares = np.concatenate([own for _, own in dynamics])
        next_mode = 6 * len(system.bodies)
        mass = np.zeros((next_mode + len(squares), next_mode + len(squares)))
        for (own_mass, own_squares), places in zip(dynamics, system.places, strict=True):
            rows = np.concatenate([places, next_mode + np.arange(len(own_squares))])
            mass[np.ix_(rows, rows)] += structure.density * own_mass
            next_mode += len(own_squares)
        for index, (body, place) in enumerate(structure.places.items()):
            inertia, rotation = structure.inertias[body], self.end.rotations[index]
            to_center = shifted(rotation @ (inertia.center - system.pivots[index]))
            in_body_axes = np.kron(np.eye(2), rotation.T) @ to_center
            mass[place, place] += in_body_axes.T @ inertia.matrix @ in_body_axes
        without_ground = np.pad(system.basis, ((0, 0), (0, 6)))
        basis = block_diag(without_ground, np.eye(len(squares)))
        stiffness = block_diag(self._equations[0], np.diag(structure.modulus * squares))
        return stiffness, basis @ mass @ basis.T

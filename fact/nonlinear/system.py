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


class State(NamedTuple):
    """The stage is the first body, and the ground the last."""

    turns: Array
    shifts: Array
    """Of each body's pivot."""
    members: list[Strained]

    @property
    def stage_pose(self) -> tuple[Array, Array]:
        """The rotation (3, 3) of the stage, and the translation (3,) of its pivot."""
        return self.turns[0], self.shifts[0]

    @classmethod
    def mixed(cls, states: list[Self], weights: Array) -> Self:
        def mix(values: list[Array]) -> Array:
            return np.tensordot(weights, values, 1)

        left, _, right = np.linalg.svd(mix([state.turns for state in states]))
        members = [
            Strained(*(mix(list(parts)) for parts in zip(*own, strict=True)))
            for own in zip(*(state.members for state in states), strict=True)
        ]
        return cls(left @ right, mix([state.shifts for state in states]), members)


class System:
    def __init__(self, structure: Structure, driver: Driver) -> None:
        self.structure, self.driver = structure, driver
        self.bodies = [*structure.bodies, GROUND]
        centers = [structure.inertias[body].center for body in structure.bodies[1:]]
        self.pivots = np.array([driver.point, *centers, structure.frame.origin])
        self.ends = np.array(
            [list(map(self.bodies.index, each.flexure.between)) for each in structure.links]
        )
        self.members = [
            Member(link, solid_of(link.spring.rod, structure.material.poisson), self.pivots[ends])
            for link, ends in zip(structure.links, self.ends, strict=True)
        ]
        self.places = (6 * self.ends[..., None] + np.arange(6)).reshape(-1, 12)
        """Of each member's twists among those of all the bodies."""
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
        return sum(m.solid.energy(own) for m, own in zip(self.members, strains, strict=True))


@dataclass(frozen=True, eq=False)
class Step:
    """The system linearized at a state, and where that leads. It raises `Buckled` if unstable."""

    system: System
    start: State
    amount: float
    """Of the motion, in radians or the design's units."""
    preload: float
    """The part of the driver's `force` that acts."""

    @cached_property
    def _parts(self) -> list[Reduced]:
        system, state = self.system, self.start
        return [
            member.reduced(own, state.turns[ends], state.shifts[ends])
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
        driver, start = self.system.driver, self.start
        change = (
            -self._following
            @ driver.held
            @ driver.error(self.amount, start.turns[0], start.shifts[0])
        )
        change[self._held :] -= self._compliance @ self._equations[1][self._held :]
        return np.asarray(change)

    @cached_property
    def end(self) -> State:
        system, start = self.system, self.start
        twists = np.append(self._change @ system.basis, np.zeros(6))
        turns, shifts = twists.reshape(-1, 2, 3).swapaxes(0, 1)
        members = [
            part.after(twists[own]) for part, own in zip(self._parts, system.places, strict=True)
        ]
        return State(
            np.array(list(map(rotation_matrix, turns))) @ start.turns,
            start.shifts + shifts,
            members,
        )

    @property
    def error(self) -> float:
        """The strain that the step changes, as a part of all the strain."""
        ends = [member.strains for member in self.end.members]
        changes = [end - part.tangent.strains for end, part in zip(ends, self._parts, strict=True)]
        # A load that the drive takes whole strains nothing, and leaves only rounding to compare.
        least = self.system.energy([np.full_like(end, 1e-10) for end in ends])
        return float(np.sqrt(self.system.energy(changes) / max(self.system.energy(ends), least)))

    @property
    def _rate(self) -> Array:
        return np.asarray(self.system.driver.held @ self.system.driver.rate(self.amount))

    @property
    def load(self) -> float:
        """The force or torque that does the work."""
        stiffness, loads = self._equations
        return float(self._rate @ (loads + stiffness @ self._change)[: self._held])

    @property
    def drive_stiffness(self) -> float:
        shape = self._following @ self._rate
        return float(shape @ self._equations[0] @ shape)

    @property
    def support_stiffness(self) -> Array:
        return np.asarray(1 / self._compliance.diagonal()[: 6 - self._held])

    def frequencies(self) -> tuple[float, float]:
        """The lowest but for those of the wanted motions, and the lowest with the drive held."""
        system, structure = self.system, self.system.structure
        masses, squares = zip(
            *(m.dynamics(part) for m, part in zip(system.members, self._parts, strict=True)),
            strict=True,
        )
        bodies, counts = 6 * len(system.bodies), np.cumsum([0, *map(len, squares)])
        mass = np.zeros((bodies + counts[-1],) * 2)
        for own, places, first, last in zip(
            masses, system.places, counts, counts[1:], strict=False
        ):
            rows = np.concatenate([places, bodies + np.arange(first, last)])
            mass[np.ix_(rows, rows)] += structure.density * own
        for index, body in enumerate(structure.bodies):
            inertia, turn = structure.inertias[body], self.end.turns[index]
            move = np.kron(np.eye(2), turn.T) @ shifted(
                turn @ (inertia.center - system.pivots[index])
            )
            mass[6 * index : 6 * index + 6, 6 * index : 6 * index + 6] += (
                move.T @ inertia.matrix @ move
            )
        basis = block_diag(np.pad(system.basis, ((0, 0), (0, 6))), np.eye(counts[-1]))
        mass = basis @ mass @ basis.T
        stiffness = block_diag(
            self._equations[0], np.diag(structure.modulus * np.concatenate(squares))
        )
        values, modes = eigh(stiffness, mass)
        wanted = np.pad(self._following, ((0, counts[-1]), (0, 0)))
        overlaps = modes.T @ mass @ wanted
        shares = np.einsum(
            "ki,ij,kj->k", overlaps, np.linalg.inv(wanted.T @ mass @ wanted), overlaps
        )
        others = np.delete(values, shares.argsort()[len(shares) - self._held :])
        rest = slice(self._held, None)
        held = eigh(stiffness[rest, rest], mass[rest, rest], eigvals_only=True)
        free, fixed = np.sqrt(np.maximum([others.min(), held[0]], 0)) / (2 * np.pi)
        return float(free), float(fixed)

"""How a structure answers to a load, to its weight, or to a misfit among its parts."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from fact.elastic import json_form, text_form
from fact.elastic.buckling import Force, buckling_factors
from fact.elastic.spring import RIGID
from fact.elastic.structure import Link, Structure
from fact.model.bodies import GROUND
from spacelib import Twist, Wrench
from spacelib.vectors import Array

GRAVITY = 9.80665
_MOST_TRIED = 12


@dataclass(frozen=True, eq=False, repr=False)
class Response:
    """The small displacements and the stresses that something causes."""

    cause: str
    _structure: Structure
    _coordinates: Array
    _strains: Array
    """The springs' coordinates."""
    _forces: list[Force] = field(default_factory=list)

    @cached_property
    def twists(self) -> dict[str, Twist]:
        """How each body moves, about the origin. `velocity(point)` is the shift of a point."""
        structure = self._structure
        return {
            body: Twist(structure.at(body, (0, 0, 0)) @ self._coordinates[place])
            for body, place in structure.places.items()
        }

    @cached_property
    def loads(self) -> dict[str, Wrench]:
        """What each flexure puts on its second body, about the origin. Its weight is left out."""
        found = {}
        for link in self._structure.links:
            moment, force = -self._structure.end_load(link, self._strains).reshape(2, 3)
            found[link.name] = Wrench([*force, *moment]).transformed(translation=link.end)
        return found

    @cached_property
    def stress_mpa(self) -> dict[str, float]:
        """The peak von Mises stress in each flexure."""
        return dict(
            zip(
                self._structure.design.names,
                self._structure.peak_stresses(self._strains).tolist(),
                strict=True,
            )
        )

    @property
    def safety_factor(self) -> float:
        """Against yield."""
        peak = max(self.stress_mpa.values())
        return self._structure.material.yield_mpa / peak if peak else math.inf

    @cached_property
    def buckling_factor(self) -> float:
        """How many times this the structure takes before it buckles."""
        return buckling_factors(self._structure, self._strains, self._forces)[0]

    def to_dict(self) -> dict[str, Any]:
        return json_form.response(self, self._structure)

    def __str__(self) -> str:
        return "\n".join(text_form.response(self, self._structure))

    def __repr__(self) -> str:
        return f"<Response to {self.cause}>"


def loaded(structure: Structure, cause: str, force: Force, moment: Array) -> Response:
    loads = np.zeros(structure.size)
    loads[structure.places[force.body]] = structure.at(force.body, force.at).T @ [
        *moment,
        *force.vector,
    ]
    coordinates = structure.solve(loads)
    return Response(cause, structure, coordinates, structure.gather @ coordinates, [force])


def weighed(structure: Structure, cause: str, down: Array) -> Response:
    """The flexures' own weight is included."""
    pull = np.concatenate([np.zeros(3), GRAVITY / structure.metres * down])
    falling = np.zeros(structure.gather.shape[0])
    for link in structure.links:
        falling[link.place][RIGID] = link.turned @ pull
    loads = structure.gather.T @ (structure.own_mass @ falling)
    for body, place in structure.places.items():
        loads[place] += structure.inertias[body].matrix @ pull
    coordinates = structure.solve(loads)
    return Response(cause, structure, coordinates, structure.gather @ coordinates)


def misfitted(structure: Structure, cause: str, misfits: Iterable[tuple[Link, Array]]) -> Response:
    """Each misfit is the twist by which a flexure's last end is forced, at that end."""
    forced = np.zeros(structure.gather.shape[0])
    for link, twist in misfits:
        forced[link.ends] = link.turned @ twist
    return Response(cause, structure, *structure.settled(forced))


def heated(
    structure: Structure, cause: str, rises: dict[str, float], flexures: dict[str, float]
) -> Response:
    """Each body and flexure grows evenly by its own rise in temperature."""
    rate = 1e-6 * structure.material.expansion_ppm_k

    def growth(body: str, point: Any) -> Array:
        center = structure.frame.origin if body == GROUND else structure.inertias[body].center
        return np.asarray(rises.get(body, 0) * np.subtract(point, center))

    misfits = []
    for link in structure.links:
        start, end, (first, second) = link.flexure.start, link.end, link.flexure.between
        shift = growth(second, end) - growth(first, start)
        shift -= flexures.get(link.name, 0) * np.subtract(end, start)
        misfits.append((link, np.concatenate([np.zeros(3), rate * shift])))
    return misfitted(structure, cause, misfits)


def worst_misfit(structure: Structure, shift: float, turn: float) -> tuple[Link, Array]:
    """For each flexure, the directions that lock in most energy; and of those, the most stress."""
    candidates = []
    for link in structure.links:
        forced = np.zeros((structure.gather.shape[0], 6))
        forced[link.ends] = link.turned
        strains = structure.settled(forced)[1]
        locked = strains.T @ (structure.own_stiffness @ strains)
        turning, shifting = (
            np.linalg.eigh(locked[p, p])[1][:, -1] for p in (slice(3), slice(3, 6))
        )
        sign = math.copysign(1, turning @ locked[:3, 3:] @ shifting)
        twist = np.concatenate([sign * turn * turning, shift * shifting])
        candidates.append((twist @ locked @ twist, link, twist))
    candidates.sort(key=lambda candidate: -float(f"{candidate[0]:.6g}"))

    def stress(misfit: tuple[Link, Array]) -> float:
        return float(f"{max(misfitted(structure, '', [misfit]).stress_mpa.values()):.4g}")

    return max(((link, twist) for _, link, twist in candidates[:_MOST_TRIED]), key=stress)

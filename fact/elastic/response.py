"""How a structure answers to a load, to its weight, or to a misfit among its parts."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from fact import values
from fact.elastic import json_form, text_form
from fact.elastic.buckling import NEAR_BUCKLING, Force, buckling_factors
from fact.elastic.spring import RIGID
from fact.elastic.structure import Link, Structure
from fact.elastic.validity import bending_level
from fact.elastic.wording import figure
from fact.elements.element import GROUND, STAGE
from fact.values import Vector
from spacelib import Twist, Wrench
from spacelib.markup import Displayed
from spacelib.vectors import Array

GRAVITY = 9.80665


@dataclass(frozen=True, eq=False, repr=False)
class Response(Displayed):
    """The small displacements and the stresses that something causes."""

    cause: str
    _structure: Structure
    _coordinates: Array
    _strains: Array
    """The springs' coordinates."""
    _forces: list[Force] = field(default_factory=list)
    _warnings: tuple[str, ...] = ()

    @property
    def body(self) -> str:
        """The body that `at`, `shift` and `turn_deg` are of: the loaded one, or else the stage."""
        return self._forces[0].body if self._forces else STAGE

    @property
    def at(self) -> Vector:
        """The loaded point, or else the centre of mass of the stage."""
        if self._forces:
            return values.point(self._forces[0].at)
        return values.point(self._structure.inertias[STAGE].center)

    @property
    def shift(self) -> Vector:
        """How far the point `at` moves along x, y and z, in the design's units."""
        x, y, z = self.twists[self.body].velocity(self.at).tolist()
        return x, y, z

    @property
    def turn_deg(self) -> Vector:
        """How far `body` turns about x, y and z."""
        x, y, z = np.degrees(self.twists[self.body].vector[:3]).tolist()
        return x, y, z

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

    @property
    def _usage(self) -> float:
        """Bending grows near buckling, so the two add (Merchant's rule)."""
        return 1 / self.safety_factor + 1 / self.buckling_factor

    @property
    def ok(self) -> bool:
        """Whether it is borne."""
        return self._usage <= 1

    @property
    def warnings(self) -> list[str]:
        found, factor = list(self._warnings), self.buckling_factor
        if (level := bending_level(self._structure, self._strains)) > 1:
            found.append(
                f"A flexure bends {figure(level)} times as far as the model of small motions "
                "allows, so these figures do not hold."
            )
        if 1 < factor < NEAR_BUCKLING:
            growth = factor / (factor - 1)
            found.append(
                f"So near buckling, sideways moves and stress are up to {growth:.3g} times these."
            )
        return found + ["The flexures yield or buckle."] * (not self.ok)

    def to_dict(self) -> dict[str, Any]:
        return json_form.response(self)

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
    found, material = misfitted(structure, cause, misfits), structure.material
    step = max(
        abs(flexures.get(k.name, 0) - rises.get(b, 0))
        for k in structure.links
        for b in k.flexure.between
    )
    root = 1000 * material.young_gpa * abs(rate) * step / (1 - material.poisson)
    warning = f"Between two temperatures, up to {root:.3g} MPa more arises at a flexure's root."
    return replace(found, _warnings=(warning,) * bool(root))

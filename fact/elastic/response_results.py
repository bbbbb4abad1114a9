"""The figures of a `Response`, from which its text and JSON are made."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from fact import values
from fact.elastic.buckling import NEAR_BUCKLING, Force, buckling_factors
from fact.elastic.structure import Structure
from fact.elastic.threads import lazy
from fact.elastic.validity import bending_level
from fact.elastic.wording import figure
from fact.elements.element import STAGE
from fact.values import Vector
from spacelib import Twist, Wrench
from spacelib.vectors import ORIGIN, Array


@dataclass(frozen=True, eq=False, repr=False)
class ResponseResults:
    """A state of a structure, and what follows from it."""

    cause: str
    structure: Structure
    _coordinates: Array
    _strains: Array
    """The coordinates of the springs."""
    forces: list[Force] = field(default_factory=list)
    _warnings: tuple[str, ...] = ()

    @property
    def body(self) -> str:
        """The body that `at`, `shift` and `turn_deg` are of: the loaded one, or else the stage."""
        return self.forces[0].body if self.forces else STAGE

    @property
    def at(self) -> Vector:
        """The loaded point, or else the centre of mass of the stage, in the design's units."""
        if self.forces:
            return values.point(self.forces[0].at)
        return values.point(self.structure.inertias[STAGE].center)

    @property
    def shift(self) -> Vector:
        """How far the point `at` moves along x, y and z, in the design's units."""
        x, y, z = self.twists[self.body].velocity(self.at).tolist()
        return x, y, z

    @property
    def turn_deg(self) -> Vector:
        """How far `body` rotates about x, y and z, in degrees."""
        x, y, z = np.degrees(self.twists[self.body].vector[:3]).tolist()
        return x, y, z

    @lazy
    def twists(self) -> dict[str, Twist]:
        """How each body moves. The `velocity(point)` of a twist is the displacement of a point."""
        return {
            body: Twist(self.structure.at(body, ORIGIN) @ self._coordinates[place])
            for body, place in self.structure.places.items()
        }

    @lazy
    def loads(self) -> dict[str, Wrench]:
        """What each flexure puts on its second body, about the origin. Its weight is left out."""
        found = {}
        for link in self.structure.links:
            moment, force = -self.structure.end_load(link, self._strains).reshape(2, 3)
            found[link.name] = Wrench([*force, *moment]).transformed(translation=link.end)
        return found

    @lazy
    def stress_mpa(self) -> dict[str, float]:
        """The peak von Mises stress in each flexure."""
        peaks = self.structure.peak_stresses(self._strains).tolist()
        return dict(zip(self.structure.design.names, peaks, strict=True))

    @property
    def safety_factor(self) -> float:
        """The yield strength over the highest stress."""
        peak = max(self.stress_mpa.values())
        return self.structure.material.yield_mpa / peak if peak else math.inf

    @lazy
    def buckling_factor(self) -> float:
        """The multiple of the cause at which the structure buckles."""
        return buckling_factors(self.structure, self._strains, self.forces)[0]

    @property
    def utilization(self) -> float:
        """The fractions of yield and of buckling, added: bending grows near buckling (Merchant)."""
        return 1 / self.safety_factor + 1 / self.buckling_factor

    @property
    def ok(self) -> bool:
        """Whether the flexures bear it, and neither yield nor buckle."""
        return self.utilization <= 1

    @property
    def warnings(self) -> list[str]:
        """Where the flexures fail, and where the model of small motions does not hold."""
        found, factor = list(self._warnings), self.buckling_factor
        level = bending_level(self.structure, self._strains)
        if level > 1:
            found.append(
                f"A flexure bends {figure(level)} times as far as the model of small motions "
                "allows, so these figures do not hold."
            )
        if 1 < factor < NEAR_BUCKLING:
            growth = factor / (factor - 1)
            found.append(
                f"So near buckling, sideways moves and stress are up to {growth:.3g} times these."
            )
        if not self.ok:
            found.append("The flexures yield or buckle.")
        return found

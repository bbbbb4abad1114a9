"""The results of an analysis. Each is computed when it is first asked for."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.elastic import load_cases, principal
from fact.elastic.buckling import Buckling, buckling_loads
from fact.elastic.guidance import Guidance
from fact.elastic.modes import Mode, named_modes
from fact.elastic.principal import Eigentwist, Eigenwrench
from fact.elastic.response import Response
from fact.elastic.strength import Drive, Strength, buckles_in_range
from fact.elastic.structure import Structure
from fact.elastic.threads import lazy
from fact.elements.element import STAGE
from fact.model.motion import Motion
from fact.values import Vector
from spacelib.vectors import ORIGIN, Array
from spacelib.words import Words


class AnalysisResults:
    """The figures of an `AnalysisReport`, from which its warnings, text and JSON are made."""

    def __init__(self, structure: Structure) -> None:
        self.design = structure.design
        self.structure = structure
        self.words = Words(structure.frame, structure.design.units)
        self._center = structure.inertias[STAGE].center

    @property
    def stiffness(self) -> Array:
        """The stage's stiffness (6, 6) at the origin: wrench [f, m] = stiffness · twist [ω, v]."""
        return self.stiffness_at(ORIGIN)

    @property
    def compliance(self) -> Array:
        """The inverse (6, 6) of `stiffness`: twist [ω, v] = compliance · wrench [f, m]."""
        return self.compliance_at(ORIGIN)

    def stiffness_at(self, point: ArrayLike) -> Array:
        """The stage's stiffness, with the twist and the wrench both taken at a point.

        Parameters
        ----------
        point : array_like, shape (3,)
            In the design's units.

        Returns
        -------
        ndarray, shape (6, 6)
            Wrench [f, m] = stiffness · twist [ω, v], in newtons, radians and the design's units.
        """
        offset = load_cases.vector("point", point) - self._center
        matrix = principal.restated(self._stage_stiffness, offset)
        return principal.as_published(matrix, compliance=False)

    def compliance_at(self, point: ArrayLike) -> Array:
        """The stage's compliance, with the twist and the wrench both taken at a point.

        Parameters
        ----------
        point : array_like, shape (3,)
            In the design's units.

        Returns
        -------
        ndarray, shape (6, 6)
            Twist [ω, v] = compliance · wrench [f, m], in newtons, radians and the design's units.
        """
        to_point = self.structure.at(STAGE, load_cases.vector("point", point))
        matrix = to_point @ principal.inverse(self._stage_stiffness) @ to_point.T
        return principal.as_published(matrix, compliance=True)

    @lazy
    def center_of_stiffness(self) -> Vector:
        """The point at which forces and rotations are coupled least, in the design's units."""
        return values.point(self._center + principal.center_of(self._stage_stiffness))

    @lazy
    def eigenwrenches(self) -> list[Eigenwrench]:
        """The three principal directions of translation, the softest first."""
        return principal.eigenwrenches(self._stage_stiffness, self._center)

    @lazy
    def eigentwists(self) -> list[Eigentwist]:
        """The three principal axes of rotation, the softest first."""
        return principal.eigentwists(principal.inverse(self._stage_stiffness), self._center)

    @lazy
    def stiffness_ratio(self) -> float | None:
        """The softest constrained direction over the stiffest free one; None if it lacks either."""
        frame, dof = self.structure.frame, self.structure.part.check.dof
        if dof in (0, 6):
            return None
        ascending, _ = principal.spread(
            self._stage_stiffness, frame.origin - self._center, frame.size
        )
        return float(ascending[dof] / ascending[dof - 1])

    @lazy
    def modes(self) -> list[Mode]:
        """The twelve lowest natural modes."""
        return named_modes(self.structure, self.guidance)

    @property
    def frequencies_hz(self) -> Array:
        """The frequency of each of the `modes`."""
        return np.array([mode.frequency_hz for mode in self.modes])

    @property
    def parasitic_hz(self) -> float | None:
        """The frequency of the lowest of the `modes` that is no wanted motion; None if all are."""
        return min(
            (mode.frequency_hz for mode in self.modes if mode.kind != "wanted"), default=None
        )

    @lazy
    def drives(self) -> list[Drive]:
        """The stiffness and the strength of each wanted motion that the flexures allow."""
        return self._strength.drives()

    @lazy
    def stress_mpa(self) -> dict[str, float] | None:
        """The peak stress in each flexure over all the ranges at once; None with no range."""
        return self._strength.together()

    @property
    def safety_factor(self) -> float | None:
        """Against yield, over the wanted travel; None if no motion has a range."""
        if self.stress_mpa is None:
            return None
        return self.structure.material.yield_mpa / max(self.stress_mpa.values())

    @lazy
    def buckling(self) -> list[Buckling]:
        """The load that buckles the flexures in each constrained direction, the least first."""
        free_translations = len(self.structure.part.check.freedom.geometry.translations)
        return buckling_loads(self.structure, self.eigenwrenches[free_translations:])

    @lazy
    def gravity(self) -> Response:
        """The response to its own weight, with z up."""
        return load_cases.weighed(self.structure, "-z")

    @lazy
    def notes(self) -> list[str]:
        """What was chosen for the design: its material, default sizes and grown bodies."""
        return self.structure.notes

    @property
    def ok(self) -> bool:
        """Whether the flexures allow the wanted motions, and neither yield nor buckle in them."""
        if self.blocked or any(map(buckles_in_range, self.drives)):
            return False
        return self.safety_factor is None or self.safety_factor >= 1

    @lazy
    def guidance(self) -> Guidance:
        """The wanted motions, as the elastic flexures guide them."""
        return Guidance.of(self.structure, self.structure.part.check)

    @property
    def blocked(self) -> list[Motion]:
        """The wanted motions that the flexures do not allow."""
        return [motion for motion in self.design.want or () if motion not in self.guidance.motions]

    @lazy
    def _stage_stiffness(self) -> Array:
        return self.structure.stage_stiffness

    @lazy
    def _strength(self) -> Strength:
        is_redundant = self.structure.part.check.redundant > 0
        return Strength(self.structure, self.guidance, redundant=is_redundant)

"""`analyze`: the stiffness, vibration and strength of a design."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.elastic import json_form, principal, response, text_form
from fact.elastic.buckling import Force, buckling_loads
from fact.elastic.cautions import cautions
from fact.elastic.guidance import Guidance
from fact.elastic.misfits import worst_misfit
from fact.elastic.modes import named_modes
from fact.elastic.response import Response
from fact.elastic.strength import Strength, buckles_in_range
from fact.elastic.structure import Link, Structure
from fact.elastic.threads import one_thread
from fact.elastic.wording import figure
from fact.elements.element import GROUND, STAGE
from fact.errors import DesignError, named, quoted, shown, suggestion
from fact.kinematics.report import check, doubts
from fact.model.design import Design, require_design
from fact.model.material_table import material_notes
from fact.model.sections import default_section_notes
from spacelib.markup import Block, Displayed, as_text
from spacelib.vectors import ORIGIN, Array, as_direction
from spacelib.words import Words, triple


class AnalysisReport(Displayed):
    """What `analyze` found. Lengths are in the design's units, and forces in newtons."""

    def __init__(self, structure: Structure) -> None:
        self.design = design = structure.design
        self._structure = structure
        self._words = Words(structure.frame, design.units)
        self._center = center = structure.inertias[STAGE].center
        ideal, stiffness = check(design), structure.stage_stiffness
        guidance = Guidance.of(structure, ideal)
        strength = Strength(structure, guidance, redundant=ideal.redundant > 0)

        self.center_of_stiffness = values.point(center + principal.center_of(stiffness))
        self.eigenwrenches = principal.eigenwrenches(stiffness, center)
        self.eigentwists = principal.eigentwists(principal.inverse(stiffness), center)
        frame = structure.frame
        spread = principal.spread(stiffness, frame.origin - center, frame.size)[0]
        self.stiffness_ratio = (
            float(spread[ideal.dof] / spread[ideal.dof - 1]) if ideal.dof % 6 else None
        )
        """The softest constrained direction over the stiffest free one; None if it lacks either."""
        self.modes = named_modes(structure, guidance)
        self.drives = strength.drives()
        self.stress_mpa = strength.together()
        """The peak in each flexure over all the ranges at once; None if no motion has a range."""
        slides = len(ideal.freedom.geometry.translations)
        self.buckling = buckling_loads(structure, self.eigenwrenches[slides:])
        self.gravity = self.under_gravity()
        self.notes = [*material_notes(design), *default_section_notes(design), *structure.notes]
        """What was chosen for the design."""
        self._blocked = [m for m in design.want or () if m not in guidance.motions]
        self.warnings = [*doubts(ideal), *cautions(structure, self, ideal.dof, self._blocked)]

    @property
    def stiffness(self) -> Array:
        """(6, 6) at the origin: wrench [f, m] = stiffness · twist [ω, v]."""
        return self.stiffness_at(ORIGIN)

    @property
    def compliance(self) -> Array:
        return self.compliance_at(ORIGIN)

    def stiffness_at(self, point: ArrayLike) -> Array:
        offset = _point("point", point) - self._center
        matrix = principal.restated(self._structure.stage_stiffness, offset)
        return principal.as_published(matrix, compliance=False)

    def compliance_at(self, point: ArrayLike) -> Array:
        """(6, 6): twist [ω, v] = compliance · wrench [f, m], both at the point."""
        move = self._structure.at(STAGE, _point("point", point))
        matrix = move @ principal.inverse(self._structure.stage_stiffness) @ move.T
        return principal.as_published(matrix, compliance=True)

    @property
    def frequencies_hz(self) -> Array:
        return np.array([mode.frequency_hz for mode in self.modes])

    @property
    def safety_factor(self) -> float | None:
        """Against yield, over the wanted travel."""
        if self.stress_mpa is None:
            return None
        return self._structure.material.yield_mpa / max(self.stress_mpa.values())

    @property
    def ok(self) -> bool:
        """Whether the flexures allow the wanted motions, and neither yield nor buckle in them."""
        buckles = any(map(buckles_in_range, self.drives))
        return not (self._blocked or buckles) and (self.safety_factor or 1) >= 1

    def loaded(
        self,
        force: ArrayLike = ORIGIN,
        *,
        at: ArrayLike | None = None,
        moment: ArrayLike = ORIGIN,
        body: str = STAGE,
    ) -> Response:
        """By a force and a moment on a body; by default at its centre of mass."""
        structure = self._structure
        if body not in structure.bodies:
            hint = suggestion(str(body), structure.bodies)
            raise DesignError(f"there is no moving body {shown(body)} to load. {hint}")
        place = structure.inertias[body].center if at is None else _point("at", at)
        push, turn = _point("force", force), _point("moment", moment)
        parts = [f"{_triple(push)} N at {self._words.point(place)}"] * bool(
            push.any() or not turn.any()
        )
        parts += [f"{_triple(turn)} N·{self.design.units}"] * bool(turn.any())
        cause = f"{' and '.join(parts)} on {named([body])}"
        return response.loaded(structure, cause, Force(body, push, place), turn)

    def under_gravity(self, direction: ArrayLike = "-z") -> Response:
        down = as_direction(values.option("direction", values.direction, direction))
        return response.weighed(
            self._structure, f"gravity along {self._words.direction(down)}", down
        )

    def misaligned(
        self, flexure: str, *, shift: ArrayLike = ORIGIN, turn_deg: ArrayLike = ORIGIN
    ) -> Response:
        """With a flexure's seat on its second body out of place, by a shift and a turn vector."""
        links = {link.name: link for link in self._structure.links}
        if flexure not in links:
            raise DesignError(
                f"there is no flexure {shown(flexure)}. {suggestion(str(flexure), links)}"
            )
        twist = np.concatenate([np.radians(_point("turn_deg", turn_deg)), _point("shift", shift)])
        return self._misfitted(links[flexure], twist)

    def worst_misalignment(self, *, shift: float = 0.0, turn_deg: float = 0.0) -> Response:
        """The same, for errors of these sizes at whichever flexure and way do the most harm."""
        sizes = (
            values.option(k, values.number, v)
            for k, v in (("shift", shift), ("turn_deg", turn_deg))
        )
        length, angle = map(abs, sizes)
        return self._misfitted(*worst_misfit(self._structure, length, math.radians(angle)))

    def _misfitted(self, link: Link, twist: Array) -> Response:
        turn, shift = twist.reshape(2, 3)
        errors = []
        for vector, words in (
            (shift, f" {self.design.units} along"),
            (np.degrees(turn), "° about"),
        ):
            if size := float(np.linalg.norm(vector)):
                way = self._words.direction((vector / size).round(2))
                errors.append(f"{figure(size)}{words} {way}")
        cause = f"{link.flexure.title} misaligned by {' and '.join(errors) or 'nothing'}"
        return response.misfitted(self._structure, cause, [(link, twist)])

    def heated(self, kelvin: float, parts: Iterable[str] | None = None) -> Response:
        """With some bodies and flexures warmer than the rest; by default all but the ground."""
        rise, design = values.option("kelvin", values.number, kelvin), self.design
        known = [*design.body_names, *design.names]
        chosen = None if parts is None else [parts] if isinstance(parts, str) else list(parts)
        for name in (name for name in chosen or () if name not in known):
            raise DesignError(
                f"there is no body or flexure {quoted(str(name))}. {suggestion(str(name), known)}"
            )
        rises = dict.fromkeys(known if chosen is None else chosen, rise)
        bodies = rises | {GROUND: 0.0} if chosen is None else rises
        what = "all but the ground" if chosen is None else named(chosen) if chosen else "nothing"
        return response.heated(self._structure, f"{what} {rise:+g} K", bodies, rises)

    def to_dict(self) -> dict[str, Any]:
        """What `fact analyze --json` prints."""
        return json_form.report(self, self._structure)

    def __str__(self) -> str:
        return as_text(self._blocks())

    def _blocks(self) -> Iterable[Block]:
        return text_form.report(self, self._structure)

    def __repr__(self) -> str:
        return f"<AnalysisReport, first mode {figure(self.modes[0].frequency_hz)} Hz>"


def analyze(design: Design) -> AnalysisReport:
    """Find the stiffness, the modes and the strength, with rigid bodies and solid flexures."""
    require_design(design)
    with one_thread():
        return AnalysisReport(Structure(design))


def _point(key: str, value: ArrayLike) -> Array:
    return np.array(values.option(key, values.point, value))


def _triple(vector: Array) -> str:
    return triple(vector, 5 - math.floor(math.log10(np.abs(vector).max() or 1)))

"""What a synthesis is asked for, checked and put in the terms that the search needs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from fact import values
from fact.elements.element import STAGE
from fact.elements.flexure import Flexure
from fact.errors import BuildError, DesignError, named
from fact.kinematics.extent import design_frame
from fact.kinematics.report import CheckReport, check
from fact.model.design import Design, require_design
from fact.model.material_table import material_of
from fact.model.noise import noise_length, snapped
from fact.model.units import USUAL_SIZE
from fact.parts.growth.given import convex_parts
from fact.parts.proportions import require_envelope_in_proportion, require_proportions
from fact.parts.shapes import solid_of
from fact.parts.site import Site, part_frame
from fact.solids.convex import faces
from fact.solids.meshing import hull, meshed, vertices
from spacelib import Frame, FreedomSpace
from spacelib.screws import swap_halves
from spacelib.tolerance import CLOSE_CALL, NOISE_FRACTION, TOLERANCE_RANGE
from spacelib.vectors import Array, complement
from spacelib.words import Words

KINDS = ("wire", "blade", "bent_blade")

_MOST_REDUNDANT = 12

_MOST_DEGREES = 90.0
"""For a larger range the search takes many minutes, and the model of small motions is no guide."""

_PITCH_IN_TOLERANCES = 30
"""The tolerance is lowered until a wanted pitch is at least this many times as large."""


@dataclass(frozen=True, eq=False)
class Region:
    """Something convex."""

    points: Array

    @cached_property
    def _faces(self) -> tuple[Array, Array]:
        middle, size = self.points.mean(axis=0), np.ptp(self.points, axis=0).max()
        normals, _ = faces(hull((self.points - middle) / size))
        return normals, (self.points @ normals.T).max(axis=0)

    def crossing(self, starts: Array, ways: Array, margin: Any = 0.0) -> tuple[Array, Array]:
        """How far along each line (..., 3) it is entered and left: in that order, if at all."""
        normals, heights = self._faces
        above = starts @ normals.T - heights - np.asarray(margin)[..., None]
        rates = ways @ normals.T
        level = np.abs(rates) < 1e-9
        steps = -above / np.where(level, 1, rates)
        enter = np.where(
            level, np.where(above > 0, np.inf, -np.inf), np.where(rates < 0, steps, -np.inf)
        )
        return enter.max(axis=-1), np.where(rates >= 1e-9, steps, np.inf).min(axis=-1)


@dataclass(frozen=True, eq=False)
class Brief:
    design: Design
    kinds: tuple[str, ...]
    redundant: int | None
    """How many redundant constraints may be added; None for only those that a blade brings."""
    seed: int
    present: CheckReport
    """Of the design as it was given."""

    @classmethod
    def of(
        cls, design: Design, elements: Iterable[str] | str, redundant: int | None, seed: int
    ) -> Self:
        require_design(design)
        if design.want is None:
            raise DesignError(
                "say which motions are wanted, in [[want]]; 'want = []' asks for none."
            )
        given = [elements] if isinstance(elements, str) else list(elements)
        kinds = {values.option("elements", values.one_of(*KINDS), kind) for kind in given}
        if not kinds:
            raise DesignError(f"'elements' must name at least one of {named(KINDS, 'or')}.")
        if redundant is not None:
            values.option("redundant", values.whole(0, _MOST_REDUNDANT), redundant)
        values.option("seed", values.whole(0, 2**32), seed)
        material_of(design)
        if ideal := [str(each.name) for each in design.elements if not isinstance(each, Flexure)]:
            raise BuildError(f"a concept cannot be built on ideal elements: {named(ideal)}.")
        _require_searchable(design)
        design = _fine_enough(_without_noise(design))
        present = check(design)
        for missing in present.want.missing if present.want else ():
            motion = Words(present.freedom.frame, design.units).screw(missing.twist)
            raise BuildError(
                f"the wanted {motion} is blocked by {named(missing.blocked_by)}. More flexures "
                f"cannot free it: remove or move {'them' if len(missing.blocked_by) > 1 else 'it'}."
            )
        return cls(design, tuple(k for k in KINDS if k in kinds), redundant, seed, present)

    @cached_property
    def flexures(self) -> list[Flexure]:
        return [each for each in self.design.elements if isinstance(each, Flexure)]

    @cached_property
    def radius(self) -> float:
        """Of the stage, unless something sets it: the usual one, or one that suits the travel."""
        travel = max((motion.range or 0 for motion in self.design.want or ()), default=0)
        return max(USUAL_SIZE[self.design.units] / 2, round_size(10 * travel) if travel else 0)

    @cached_property
    def frame(self) -> Frame:
        """About where the stage will be."""
        want = self.design.want or ()
        points = [motion.at for motion in want if motion.rotation] or [(0, 0, 0)]
        spaces = [self.shapes.get(STAGE), [self.envelope] if self.envelope else None]
        for regions in filter(None, spaces[::-1]):
            points = [np.vstack([region.points for region in regions]).mean(axis=0)]
        points = [flexure.end for flexure in self.flexures] or points
        pitches = [abs(motion.pitch) for motion in want if motion.pitch]
        size = min(2 * self.radius, 40 * max(pitches, default=math.inf))
        return Frame(values.point(np.mean(points, axis=0)), size, self.design.tolerance)

    @cached_property
    def wanted(self) -> FreedomSpace:
        return FreedomSpace([motion.twist for motion in self.design.want or ()], frame=self.frame)

    @cached_property
    def supplied(self) -> Array:
        """Independent wrenches (n, 6) that the given flexures carry already."""
        return np.asarray(self.present.constraint.matrix).reshape(-1, 6)

    def beside_given(self) -> FreedomSpace:
        """What a further chain must allow, to repeat none of the given constraints."""
        if not len(self.supplied):
            return self.wanted
        allowed = complement(swap_halves(self.frame.to_local(self.supplied)))
        rest = self.frame.to_world(complement(allowed))
        return FreedomSpace(np.vstack([self.wanted.matrix.reshape(-1, 6), rest]), frame=self.frame)

    @cached_property
    def shapes(self) -> dict[str, list[Region]]:
        site = Site.of(self.design)
        return {
            body: [
                Region(site.frame.origin + site.frame.size * p) for p in convex_parts(site, body)
            ]
            for body in site.given
        }

    @cached_property
    def keep_outs(self) -> list[Region]:
        return [self._region(each.shape) for each in self.design.keep_out]

    @cached_property
    def envelope(self) -> Region | None:
        return self._region(self.design.envelope) if self.design.envelope else None

    def _region(self, shape: Any) -> Region:
        return Region(vertices(meshed(solid_of(shape, Frame(), self.design.units))))


def _require_searchable(design: Design) -> None:
    """Raise `BuildError` for sizes and ranges at which no concept could be built."""
    frame = part_frame(design)
    require_proportions(design, frame)
    require_envelope_in_proportion(design, frame)
    for number, motion in enumerate(design.want or (), 1):
        if (motion.range_deg or 0) > _MOST_DEGREES:
            raise BuildError(
                f"the 'range_deg' of wanted motion {number} is {motion.range_deg:g}. Synthesis "
                f"finds no flexures for more than {_MOST_DEGREES:g}° each way."
            )


def _without_noise(design: Design) -> Design:
    """The design with each wanted pitch that is only noise made zero, so that it sets no size.

    Beside given flexures the check's tolerance is fixed, and a pitch within it is zero too. Axes
    and points lose their noise as well, or it would decide between layouts that are equally good.
    """
    least = noise_length(design, USUAL_SIZE[design.units])
    if design.elements:
        frame = design_frame(design)
        least = frame.tolerance * frame.size / CLOSE_CALL
    size, want = USUAL_SIZE[design.units], []
    for motion in design.want or ():
        key = "rotation" if motion.rotation else "translation"
        axis = getattr(motion, key)
        pitch = float(snapped(motion.pitch, size)) if abs(motion.pitch) > least else 0.0
        keys: dict[str, Any] = {key: snapped(axis, math.hypot(*axis)), "pitch": pitch}
        want.append(replace(motion, at=snapped(motion.at, size), **keys))
    return replace(design, want=want)


def _fine_enough(design: Design) -> Design:
    """With a tolerance at which a fine pitch is no rotation, and a coarse one no translation."""
    size = USUAL_SIZE[design.units]
    pitches = [abs(motion.pitch) for motion in design.want or () if motion.pitch]
    finest = min((min(pitch / size, size / pitch) for pitch in pitches), default=1)
    # A pitch so coarse that its turn is only noise is a translation.
    if design.elements or not NOISE_FRACTION < finest / design.tolerance < _PITCH_IN_TOLERANCES:
        return design
    tolerance = 10.0 ** math.floor(math.log10(finest / _PITCH_IN_TOLERANCES))
    return replace(design, tolerance=max(tolerance, TOLERANCE_RANGE[0]))


def round_size(length: float) -> float:
    """The nearest of the sizes that a designer would choose."""
    decade = 10 ** math.floor(math.log10(length))
    steps = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
    return float(f"{decade * min(steps, key=lambda s: abs(math.log(s * decade / length))):.2g}")

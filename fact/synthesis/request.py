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
from fact.model.bodies import Shape
from fact.model.design import Design, require_design
from fact.model.material_table import material_of
from fact.model.noise import noise_length, snapped
from fact.model.units import USUAL_SIZE
from fact.parts.growth.given import convex_parts
from fact.parts.part import Part
from fact.parts.proportions import require_envelope_in_proportion
from fact.parts.shapes import solid_of
from fact.solids.meshing import meshed, vertices
from fact.synthesis.regions import Region, corners_of
from fact.synthesis.round_sizes import round_size
from spacelib import Frame, FreedomSpace
from spacelib.screws import swap_halves
from spacelib.tolerance import CLOSE_CALL, NOISE_FRACTION, TOLERANCE_RANGE
from spacelib.vectors import Array, complement
from spacelib.words import Words

KINDS = ("wire", "blade", "bent_blade")
"""The kinds of flexure that synthesis can add."""

_MOST_REDUNDANT = 12
"""In one module."""

_MOST_DEGREES = 90.0
"""For a larger range the search takes many minutes, and the model of small motions is no guide."""

_PITCH_IN_TOLERANCES = 30
"""The tolerance is lowered until a wanted pitch is at least this many times as large."""

_RADIUS_PER_TRAVEL = 10
"""The stage's radius over the longest travel, at least. The flexures are two radii long."""

_FRAME_PER_PITCH = 40
"""The size of the frame over the largest pitch, at most, so that a fine pitch stands out in it."""


@dataclass(frozen=True, eq=False)
class Request:
    """The design to complete, and the options. Lengths are in the design's units."""

    given: Part
    """The part of the design as it was given, but with no noise in its wanted motions."""
    kinds: tuple[str, ...]
    redundant: int | None
    """How many redundant constraints may be added; None for only those that a blade brings."""
    seed: int

    @classmethod
    def of(
        cls, design: Design, elements: Iterable[str] | str, redundant: int | None, seed: int
    ) -> Self:
        """The request for the arguments of `concepts`. It raises the errors that that lists."""
        require_design(design)
        if design.want is None:
            raise DesignError(
                "say which motions are wanted, in [[want]]; 'want = []' asks for none."
            )
        names = [elements] if isinstance(elements, str) else list(elements)
        kinds = {values.option("elements", values.one_of(*KINDS), name) for name in names}
        if not kinds:
            raise DesignError(f"'elements' must name at least one of {named(KINDS, 'or')}.")
        if redundant is not None:
            values.option("redundant", values.whole(0, _MOST_REDUNDANT), redundant)
        values.option("seed", values.whole(0, 2**32), seed)
        material_of(design)  # an unknown material is refused before the search, and not after
        ideal = [str(each.name) for each in design.elements if not isinstance(each, Flexure)]
        if ideal:
            raise BuildError(f"a concept cannot be built on ideal elements: {named(ideal)}.")
        given = Part(_with_fine_enough_tolerance(_without_noise(design)))
        _require_searchable(given)
        _require_nothing_blocked(given)
        return cls(given, tuple(kind for kind in KINDS if kind in kinds), redundant, seed)

    @property
    def design(self) -> Design:
        return self.given.design

    @cached_property
    def flexures(self) -> list[Flexure]:
        """Those that are given."""
        return [each for each in self.design.elements if isinstance(each, Flexure)]

    @cached_property
    def radius(self) -> float:
        """The stage's radius if nothing sets it: the usual one, or one that suits the travel."""
        usual = USUAL_SIZE[self.design.units] / 2
        travel = max((motion.range or 0 for motion in self.design.want or ()), default=0)
        return max(usual, round_size(_RADIUS_PER_TRAVEL * travel)) if travel else usual

    @cached_property
    def frame(self) -> Frame:
        """A frame about where the stage will be."""
        want = self.design.want or ()
        points: Any
        if self.flexures:
            points = [flexure.end for flexure in self.flexures]
        elif self.shapes.get(STAGE):
            points = corners_of(self.shapes[STAGE])
        elif self.envelope:
            points = self.envelope.points
        else:
            points = [motion.at for motion in want if motion.rotation] or [(0, 0, 0)]
        pitches = [abs(motion.pitch) for motion in want if motion.pitch]
        size = min(2 * self.radius, _FRAME_PER_PITCH * max(pitches, default=math.inf))
        return Frame(values.point(np.mean(points, axis=0)), size, self.design.tolerance)

    @cached_property
    def wanted(self) -> FreedomSpace:
        return FreedomSpace([motion.twist for motion in self.design.want or ()], frame=self.frame)

    @cached_property
    def supplied(self) -> Array:
        """Independent wrenches (n, 6) that the given flexures carry already."""
        return np.asarray(self.given.check.constraint.matrix).reshape(-1, 6)

    def space_beside_given(self) -> FreedomSpace:
        """The motions that a further chain must allow, to repeat none of the given constraints."""
        if not len(self.supplied):
            return self.wanted
        allowed = complement(swap_halves(self.frame.to_local(self.supplied)))
        blocked = self.frame.to_world(complement(allowed))
        twists = np.vstack([self.wanted.matrix.reshape(-1, 6), blocked])
        return FreedomSpace(twists, frame=self.frame)

    @cached_property
    def shapes(self) -> dict[str, list[Region]]:
        """For each body that is given a shape: convex regions that cover it."""
        site = self.given.site
        origin, size = site.frame.origin, site.frame.size
        return {
            body: [Region(origin + size * points) for points in convex_parts(site, body)]
            for body in site.given
        }

    @cached_property
    def keep_outs(self) -> list[Region]:
        return [self._region(each.shape) for each in self.design.keep_out]

    @cached_property
    def envelope(self) -> Region | None:
        return self._region(self.design.envelope) if self.design.envelope else None

    def _region(self, shape: Shape) -> Region:
        return Region(vertices(meshed(solid_of(shape, Frame(), self.design.units))))


def _require_searchable(given: Part) -> None:
    """Raise `BuildError` for sizes and ranges at which no concept could be built."""
    site = given.site  # this checks all the proportions but those of the envelope
    require_envelope_in_proportion(given.design, site.frame)
    for number, motion in enumerate(given.design.want or (), 1):
        if (motion.range_deg or 0) > _MOST_DEGREES:
            raise BuildError(
                f"the 'range_deg' of wanted motion {number} is {motion.range_deg:g}. Synthesis "
                f"finds no flexures for more than {_MOST_DEGREES:g}° each way."
            )


def _require_nothing_blocked(given: Part) -> None:
    """Raise `BuildError` if the given flexures block a wanted motion."""
    report = given.check
    if not (report.want and report.want.missing):
        return
    missing = report.want.missing[0]
    motion = Words(report.freedom.frame, given.design.units).screw(missing.twist)
    raise BuildError(
        f"the wanted {motion} is blocked by {named(missing.blocked_by)}. More flexures "
        f"cannot free it: remove or move {'them' if len(missing.blocked_by) > 1 else 'it'}."
    )


def _without_noise(design: Design) -> Design:
    """The design with each wanted pitch that is only noise made zero, so that it sets no size.

    Beside given flexures the check's tolerance is fixed, and a pitch within it is zero too. Axes
    and points lose their noise as well, or it would decide between layouts that are equally good.
    """
    size = USUAL_SIZE[design.units]
    if design.elements:
        frame = design_frame(design)
        least_pitch = frame.tolerance * frame.size / CLOSE_CALL
    else:
        least_pitch = noise_length(design, size)
    want = []
    for motion in design.want or ():
        key = "rotation" if motion.rotation else "translation"
        axis = getattr(motion, key)
        pitch = float(snapped(motion.pitch, size)) if abs(motion.pitch) > least_pitch else 0.0
        keys: dict[str, Any] = {key: snapped(axis, math.hypot(*axis)), "pitch": pitch}
        want.append(replace(motion, at=snapped(motion.at, size), **keys))
    return replace(design, want=want)


def _with_fine_enough_tolerance(design: Design) -> Design:
    """The design with a tolerance at which no wanted screw passes for a rotation or a translation.

    One that has flexures keeps the tolerance that it has.
    """
    size = USUAL_SIZE[design.units]
    pitches = [abs(motion.pitch) for motion in design.want or () if motion.pitch]
    finest = min((min(pitch / size, size / pitch) for pitch in pitches), default=1)
    # A screw whose pitch is so coarse that its rotation is only noise is a translation.
    if design.elements or not NOISE_FRACTION < finest / design.tolerance < _PITCH_IN_TOLERANCES:
        return design
    tolerance = 10.0 ** math.floor(math.log10(finest / _PITCH_IN_TOLERANCES))
    return replace(design, tolerance=max(tolerance, TOLERANCE_RANGE[0]))

"""All that is known of how a design moves: its analysis, its actuation, and what can be played."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple, Self

import numpy as np

from fact import (
    ActuationReport,
    AnalysisReport,
    Design,
    DesignError,
    Motion,
    actuation,
    analyze,
    check,
)
from fact.elastic.guidance import allowed_motions
from fact.elastic.modes import plain_vibrations
from fact.elastic.strength import buckles_in_range
from fact.elastic.threads import one_thread
from fact.elastic.wording import figure
from fact.elements.element import STAGE
from fact.errors import BuildError
from fact.files.mesh_paths import mesh_versions
from fact.kinematics.extent import design_frame
from fact.parts.part import MAX_FLEXURES
from spacelib.markup import Block
from spacelib.words import Words, listed
from viz.work.large_motion import of_travel
from viz.work.movie import Movie
from viz.work.small_motion import of_ideal_motion, of_mode, of_motion


class Clip(NamedTuple):
    """Something that can be played."""

    kind: Literal["motion", "mode"]
    place: int
    title: str
    wanted: bool = True
    nonlinear: bool = False
    """Whether a motion follows the path of `travel`."""


@dataclass(frozen=True, eq=False)
class Study:
    design: Design
    clips: list[Clip]
    headlines: list[tuple[str, str]]
    analysis: list[Block]
    """Empty if there is a `refusal`."""
    refusal: str | None
    failing: str
    """A sentence if it yields or buckles within the wanted travel, or under its own weight."""
    warnings: list[str]
    actuation: ActuationReport | None

    @classmethod
    def of(cls, design: Design) -> Self:
        clips = [Clip("motion", i, title) for i, (_, title) in enumerate(_motions(design))]
        if isinstance(found := _analysis(design), str):
            return cls(design, clips, [], [], found, "", [], None)
        clips += [
            Clip(
                "mode",
                index,
                f"{figure(mode.frequency_hz)} Hz: {mode.description}",
                mode.kind == "wanted",
            )
            for index, mode in enumerate(found.modes)
        ]
        try:
            pushes = actuation(design)
        except DesignError:  # nothing to drive, or no way to
            pushes = None
        faults = ["yields"] * ((found.safety_factor or 1) < 1)
        faults += ["buckles"] * any(map(buckles_in_range, found.drives))
        failing = f"It {listed(faults)} within the wanted travel." * bool(faults)
        if not found.gravity.ok:
            failing = f"With z up, it cannot carry its own weight. {failing}".strip()
        blocks = [*found._blocks(), "", *found.notes]
        return cls(design, clips, _headlines(found), blocks, None, failing, found.warnings, pushes)

    @property
    def playable(self) -> bool:
        return 0 < len(self.design.elements) <= MAX_FLEXURES


def movie_of(design: Design, clip: Clip) -> Movie:
    if len(design.elements) > MAX_FLEXURES:
        raise BuildError(f"there are too many elements to animate; the limit is {MAX_FLEXURES}.")
    motions, found = [motion for motion, _ in _motions(design)], _analysis(design)
    if clip.nonlinear:
        return of_travel(design, motions[clip.place], clip.title)
    if isinstance(found, str):
        return of_ideal_motion(design, motions[clip.place], clip.title)
    with one_thread():
        if clip.kind == "motion":
            return of_motion(found.structure, motions, clip.place, clip.title)
        shapes = plain_vibrations(found.structure)[1]
        return of_mode(found.structure, shapes[:, clip.place], clip.title)


def _analysis(design: Design) -> AnalysisReport | str:
    """The analysis of a design, or a sentence that says why it has none."""
    return _cached_analysis(design, mesh_versions(design))


@lru_cache(maxsize=1)
def _cached_analysis(design: Design, _versions: tuple[object, ...]) -> AnalysisReport | str:
    try:
        return analyze(design)
    except BuildError as error:
        return f"No analysis: {error}"


def _motions(design: Design) -> list[tuple[Motion, str]]:
    """Every freedom of the stage, the wanted ones first."""
    report = check(design)
    words, center = Words(report.freedom.frame, design.units), np.array(design_frame(design).origin)
    unwanted = report.want.unwanted if report.want else []
    found = [(motion, words.screw(motion.twist)) for motion in allowed_motions(report)]
    return found + [(Motion.of(t, center), f"unwanted {words.screw(t)}") for t in unwanted]


def _headlines(found: AnalysisReport) -> list[tuple[str, str]]:
    others = [mode.frequency_hz for mode in found.modes if mode.kind != "wanted"]
    figures = {
        "First mode": (found.modes[0].frequency_hz, " Hz"),
        "First parasitic mode": (min(others, default=None), " Hz"),
        "Stiffness ratio": (found.stiffness_ratio, ""),
        "Safety factor over the travel": (found.safety_factor, ""),
        "Least buckling load": (min((each.load_n for each in found.buckling), default=None), " N"),
        "Mass of the stage": (1000 * found.structure.masses[STAGE].mass_kg, " g"),
    }
    return [(name, figure(value) + unit) for name, (value, unit) in figures.items() if value]

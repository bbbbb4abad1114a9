"""`synthesize`: concepts for the wanted motions, each checked, built and analysed."""

import math
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from fact import values
from fact.elastic.cautions import LEAST_RATIO
from fact.elastic.report import AnalysisReport
from fact.elastic.structure import Structure
from fact.elastic.threads import one_thread
from fact.errors import BuildError
from fact.kinematics.report import check
from fact.model.design import Design
from fact.parts.interference import inspect
from fact.parts.part import Part
from fact.parts.part_solids import PartSolids
from fact.solids.meshing import bounds, fused
from fact.synthesis.brief import Brief
from fact.synthesis.drafts import Draft, differ, drafts, unlike
from fact.synthesis.tidying import with_flexures
from fact.values import Vector
from fact.work import Progress, Work
from spacelib import classify
from spacelib.words import listed

MAX_CONCEPTS = 100

_SPARE = 2
"""How many more drafts are analysed than are asked for."""

_MOST_REJECTED = 24
_LEAST_SEPARATION = 3.1
"""Of the first parasitic frequency from the last wanted one."""


@dataclass(frozen=True)
class Concept:
    design: Design = field(repr=False)
    modules: tuple[str, ...]
    """The type of each module in series that was added, from the ground on."""
    symmetry: tuple[str, ...]
    """Of each."""
    redundant: int
    redundant_added: int
    """Those of them that the given flexures did not have already."""
    stiffness_ratio: float | None
    wanted_hz: float | None
    """The highest of the wanted modes."""
    parasitic_hz: float
    """The lowest of all other modes."""
    yield_travel: tuple[float, ...]
    """For each wanted motion, in the design's units or in degrees."""
    size: Vector
    """Of the whole part, along x, y and z."""
    warnings: tuple[str, ...]
    merit: float
    """By which concepts are ranked: see the manual."""
    model_travel: tuple[float, ...]
    """For each wanted motion: a `yield_travel` beyond this is outside the model."""

    def to_dict(self) -> dict[str, Any]:
        data = {
            k: list(v) if isinstance(v, tuple) else v
            for k, v in vars(self).items()
            if k != "design"
        }
        return {"elements": dict(Counter(element.KIND for element in self.design.elements)), **data}


def synthesize(
    design: Design, elements: Iterable[str] = ("wire",), count: int = 1, **options: Any
) -> list[Design]:
    """Designs that have just the wanted motions, the best first. See `concepts` for the options."""
    return [concept.design for concept in concepts(design, elements, count, **options)]


def concepts(
    design: Design,
    elements: Iterable[str] = ("wire",),
    count: int = 1,
    *,
    redundant: int | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[Concept]:
    """Up to `count` really different concepts, the best first, each with its figures.

    `elements` are the kinds that may be added: "wire", "blade" and "bent_blade". `redundant` asks
    for up to so many redundant constraints in each module, for symmetry and stiffness. A request
    that cannot be met raises `BuildError`, with the reason.
    """
    brief, work = Brief.of(design, elements, redundant, seed), Work(executor, progress)
    values.option("count", values.whole(1, MAX_CONCEPTS), count)
    with one_thread():
        complete = bool(brief.flexures) and brief.present.ok and not redundant
        waiting = [Draft()] if complete else drafts(brief, partial(work.tick, "Laying out"))
    if not waiting:
        raise BuildError(_why_no_layout(brief))
    found: list[tuple[Draft, Concept]] = []
    reasons: list[str] = []
    weak: list[Concept] = []
    failures: Counter[float] = Counter()
    while waiting and len(found) < count + _SPARE and len(reasons) + 3 * len(weak) < _MOST_REJECTED:
        batch = unlike(waiting, count + _SPARE - len(found))
        results = work.map(
            "Analysing", partial(_concept, brief.design, brief.present.redundant), batch
        )
        for draft, result in zip(batch, results, strict=True):
            if isinstance(result, str):
                reasons.append(result)
                failures[_radius(draft)] += 1
            elif _is_weak(result):
                weak.append(result)
            else:
                found.append((draft, result))
        waiting = [
            d for d in waiting if d not in batch and all(differ(d, kept) for kept, _ in found)
        ]
        # What is too large fails again and again, so smaller ones get their turn.
        waiting.sort(key=lambda each: failures[_radius(each)] // 3)
    # A weak one is better than none, and its figures say what it is.
    best = sorted([concept for _, concept in found] or weak, key=lambda each: -round(each.merit, 6))
    if not best and complete:
        raise BuildError(
            f"the given flexures have the wanted motions, but do not fit: {reasons[0]}"
        )
    if not best:
        raise BuildError(f"none of the best layouts would do. In the first: {reasons[0]}")
    # The search took noise in the wanted motions for zero. The designs keep what the user wrote.
    kept = best[:count] if found else [_with_shortfall(best[0])]
    return [replace(each, design=replace(each.design, want=design.want)) for each in kept]


def _with_shortfall(concept: Concept) -> Concept:
    """A weak concept, with a warning that the search found none that meets its standard."""
    warning = (
        f"No concept was found whose first parasitic mode is {_LEAST_SEPARATION:g} times its "
        f"wanted ones, with a stiffness ratio of {LEAST_RATIO:g}. This is the nearest."
    )
    return replace(concept, warnings=(*concept.warnings, warning))


def _is_weak(concept: Concept) -> bool:
    crowded = concept.parasitic_hz < _LEAST_SEPARATION * (concept.wanted_hz or 0)
    return crowded or (concept.stiffness_ratio or math.inf) < LEAST_RATIO


def _radius(draft: Draft) -> float:
    return draft.setting.radius if draft.setting else 0


def _concept(given: Design, redundant: int, draft: Draft) -> Concept | str:
    """Or the reason why the draft makes none."""
    design = with_flexures(given, draft.flexures) if draft.flexures else given
    report = check(design)
    if not report.ok or report.internal_dof > check(given).internal_dof:
        return "Its constraints are too nearly dependent to be told from redundant ones."
    part = Part(design)
    for clash in inspect(part, part.solids).clashes:
        if clash.blocking or not set(clash.parts) <= set(given.names) or clash.kind == "envelope":
            return str(clash)
    with one_thread():
        analysis = AnalysisReport(Structure(part))
    wanted, parasitic = frequencies(analysis, report.dof)
    size = (
        np.ptp(bounds(fused(shape for _, _, shape in part.solids.separate())), axis=0)
        * part.site.frame.size
    )
    return Concept(
        design,
        draft.modules,
        draft.symmetries,
        report.redundant,
        report.redundant - redundant,
        analysis.stiffness_ratio,
        wanted,
        parasitic,
        tuple(drive.yield_travel for drive in analysis.drives),
        values.point(size),
        tuple(analysis.warnings),
        math.log(parasitic / (wanted or 1)) / 2 - draft.looks - _flaws(part.solids, analysis),
        tuple(drive.model_travel for drive in analysis.drives),
    )


def _flaws(part: PartSolids, analysis: AnalysisReport) -> float:
    """Its warnings, and the pieces beyond a plate and a post for each end that its bodies need."""
    ends = part.site.roots
    surplus = sum(
        max(len(body.pieces) - len(ends[name]) - 1, 0) for name, body in part.bodies.items()
    )
    return 0.5 * len(analysis.warnings) + 0.04 * surplus


def frequencies(analysis: AnalysisReport, dof: int) -> tuple[float | None, float]:
    """That of the last wanted mode, and of the first other one."""
    wanted = [mode for mode in analysis.modes if mode.kind == "wanted"][:dof]
    other = next(mode for mode in analysis.modes if not any(mode is each for each in wanted))
    return wanted[-1].frequency_hz if wanted else None, other.frequency_hz


def _why_no_layout(brief: Brief) -> str:
    kinds = listed([f"{kind.replace('_', ' ')}s" for kind in brief.kinds], "or")
    limits = {
        "inside the envelope": brief.envelope,
        "outside the keep-out volumes": brief.keep_outs,
        "clear of the given shapes": brief.shapes,
        "clear of the given flexures": brief.flexures,
    }
    where = (
        listed([text for text, limit in limits.items() if limit]) if any(limits.values()) else ""
    )
    cause = (
        f"no set of {kinds} {where + ' ' * bool(where)}gives {classify(brief.wanted).type.label}"
    )
    if brief.kinds == ("blade",) and brief.redundant == 0:
        return f"{cause} exactly. Two blades share a constraint: allow that, or wires too."
    if brief.kinds == ("blade",) and not where:
        return f"{cause}. A blade needs a whole plane of constraint lines: allow wires too."
    return f"{cause}. Its constraint lines lie where 'fact view' shows them: leave room there."

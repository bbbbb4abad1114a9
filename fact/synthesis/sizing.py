"""`size`: the sections and lengths that put the first parasitic mode highest."""

import math
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from fact import values
from fact.elastic.report import AnalysisReport, analyze
from fact.elastic.wording import figure
from fact.errors import BuildError, DesignError, named
from fact.kinematics.report import check
from fact.model.design import Design
from fact.parts.interference import interference
from fact.synthesis.concepts import frequencies
from fact.synthesis.dimensions import Group, groups_of, resized
from fact.synthesis.tidying import tidied
from fact.work import Progress, Work
from spacelib.markup import Displayed

_STEPS = (1.6, 1.25, 1.1)
_SCALES = (0.3, 4.0)
"""How far a length or a width may be changed."""
_WORTHWHILE = 1.01
_MOST_ROUNDS = 14


@dataclass(frozen=True)
class Sizing(Displayed):
    design: Design = field(repr=False)
    parasitic_hz: float
    safety_factor: float
    changes: tuple[str, ...]
    """The new sizes, in words."""
    _before: str = field(repr=False)

    def __str__(self) -> str:
        result = f"First parasitic mode {_figures(self.parasitic_hz, self.safety_factor)}."
        return "\n".join([*self.changes, result, f"Before: {self._before}."])

    def to_dict(self) -> dict[str, Any]:
        return {
            "parasitic_hz": self.parasitic_hz,
            "safety_factor": self.safety_factor,
            "changes": list(self.changes),
        }


@dataclass(frozen=True)
class _Task:
    design: Design
    groups: list[Group]
    safety: float
    least: float


@dataclass(frozen=True, eq=False)
class _Trial:
    scales: tuple[float, ...]
    """Of each group's length, and of its width."""
    thicknesses: tuple[float, ...]
    design: Design
    parasitic_hz: float
    safety: float
    shortfall: float
    """How far it is from the requirements, as a logarithm; 0 if it meets them."""
    why: str

    def beats(self, other: "_Trial") -> bool:
        if self.shortfall or other.shortfall:
            return self.shortfall < other.shortfall - 1e-3 or not self.shortfall
        return self.parasitic_hz > _WORTHWHILE * other.parasitic_hz


def size(
    design: Design,
    *,
    safety_factor: float = 2.0,
    min_feature: float | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Sizing:
    """Resize the flexures along their own lines, for the design's travel, material and payload.

    The safety factor holds on yield over the travel, and on yield and buckling under gravity along
    -z. Nothing is thinner than `min_feature`. A requirement that cannot be met raises `BuildError`.
    """
    safety = values.option("safety_factor", values.between(1, 1000), safety_factor)
    least = 0 if min_feature is None else values.option("min_feature", values.positive, min_feature)
    before = analyze(design)
    if before.stress_mpa is None:
        raise DesignError("sizing needs a travel: give a wanted motion a 'range' or 'range_deg'.")
    if not check(design).ok:
        raise BuildError(
            "the flexures do not leave the wanted motions, and no sizes can mend that."
        )
    task, work = _Task(design, groups_of(design), safety, least), Work(executor, progress)
    free = [i for i, is_free in enumerate(f for g in task.groups for f in g.freedoms) if is_free]
    best = _tried(task, None, (1.0, 1.0) * len(task.groups))
    together = [[index for index in free if index % 2 == which] for which in (0, 1)]
    apart = [[index] for index in free] if len(task.groups) in (2, 3) else []
    seen, stages = {best.scales}, [*((step, together) for step in _STEPS), (_STEPS[1], apart)]
    for _ in range(_MOST_ROUNDS):
        (step, moves), start = stages[0], best
        around = (_moved(task, best.scales, move, step**way) for move in moves for way in (1, -1))
        fresh = [scales for scales in dict.fromkeys(around) if scales not in seen]
        seen.update(fresh)
        for trial in work.map("Sizing", partial(_tried, task, start), fresh):
            best = trial if trial.beats(best) else best
        if not (stages := stages[best is start or moves is apart :]):
            break
    given_hz = frequencies(before, len(before.drives))[1]
    was = _figures(given_hz, before.safety_factor or 0)
    if (best.shortfall or best.parasitic_hz < given_hz) and _meets_requirements(task, before):
        kept = ("No better sizes were found, so the given ones are kept.",)
        return Sizing(design, given_hz, before.safety_factor or 0, kept, was)
    if best.shortfall:
        raise BuildError(f"no sizes meet every requirement. At best, {best.why}")
    changes = tuple(group.described(best.design) for group in task.groups)
    return Sizing(best.design, best.parasitic_hz, best.safety, changes, was)


def _meets_requirements(task: _Task, given: AnalysisReport) -> bool:
    """Whether the design meets the requirements with the sizes that it was given."""
    thicknesses = [group.thickness for group in task.groups]
    shortfall, _ = _shortfall(task, given, thicknesses, [math.inf] * len(thicknesses))
    return not shortfall and min(thicknesses) >= task.least


def _figures(parasitic_hz: float, safety: float) -> str:
    return f"{figure(parasitic_hz)} Hz, safety factor {figure(safety)}"


def _moved(
    task: _Task, scales: tuple[float, ...], which: list[int], factor: float
) -> tuple[float, ...]:
    moved = np.array(scales)
    moved[which] *= factor
    # A flexure that is made wider than it was may overhang a given shape.
    most = [top for g in task.groups for top in (_SCALES[1], 1 if g.on_a_shape else _SCALES[1])]
    return tuple(moved.clip(_SCALES[0], most).round(4).tolist())


def _tried(task: _Task, near: _Trial | None, scales: tuple[float, ...]) -> _Trial:
    """With each group as thick as the travel allows, which nearly always helps."""
    lengths = np.array(scales[::2])
    guess = np.array([group.thickness for group in task.groups])
    if near:  # the stress of a guided beam goes as thickness over length squared
        guess = np.array(near.thicknesses) * (lengths / near.scales[::2]) ** 1.5
    most = [g.thickest(*scales[2 * i : 2 * i + 2]) for i, g in enumerate(task.groups)]
    for attempt in range(7):
        thicknesses = [
            max(_rounded_down(min(t, top)), task.least, top / 100)
            for t, top in zip(guess, most, strict=True)
        ]
        design = tidied(task.design, resized(task.design, task.groups, scales, thicknesses))
        report = analyze(design)
        spare = np.array([_safety(report, group) for group in task.groups]) / task.safety
        guess = np.array(thicknesses) * spare * (1 if attempt < 3 else 0.97)
        settled = (spare >= 1) & (
            (spare < 1.06)
            | (guess >= most) & (np.array(thicknesses) > 0.9 * np.array(most))
            | (attempt > 2)
        )
        if (settled | ((spare < 1) & (np.array(thicknesses) <= task.least))).all():
            break
    shortfall, why = _shortfall(task, report, thicknesses, most)
    parasitic = frequencies(report, len(report.drives))[1]
    return _Trial(
        scales, tuple(thicknesses), design, parasitic, report.safety_factor or 0, shortfall, why
    )


def _safety(report: AnalysisReport, group: Group) -> float:
    stresses = report.stress_mpa or {}
    own = max(stresses[name] for name in group.names)
    return (report.safety_factor or 0) * max(stresses.values()) / max(own, 1e-9)


def _shortfall(
    task: _Task, report: AnalysisReport, thicknesses: list[float], most: list[float]
) -> tuple[float, str]:
    """The sum of all, and the largest in words."""
    units, needed, found = task.design.units, task.safety, []
    for group, thickness, top in zip(task.groups, thicknesses, most, strict=True):
        names, safety = named(group.names, most=4), _safety(report, group)
        limit = f", and the minimum feature is {task.least:g} {units}" * (thickness <= task.least)
        found.append(
            (
                needed / safety,
                f"the travel leaves {names} a safety factor of {safety:.2g}, "
                f"not {needed:g}{limit}.",
            )
        )
        found.append(
            (thickness / top / 1.01, f"the minimum feature makes {names} too stubby to flex.")
        )
    own = 1 / report.gravity.utilization
    found.append(
        (
            needed / own,
            "flexures thin enough for the travel carry the weight with a safety "
            f"factor of {own:.2g}, not {needed:g}.",
        )
    )
    for drive in report.drives:
        if drive.buckling_travel and (travel := drive.motion.travel):
            found.append(
                (
                    needed * (travel / drive.buckling_travel) ** 2,
                    "the flexures buckle each other within the travel.",
                )
            )
    # Nothing else is worth a part that cannot be built.
    clashes = [
        c
        for c in interference(report.design).clashes
        if c.blocking or c.kind in ("envelope", "keep_out")
    ]
    found += [(100.0, f"{clash.message[0].lower()}{clash.message[1:]}") for clash in clashes[:1]]
    return sum(math.log(max(ratio, 1)) for ratio, _ in found), max(found)[1]


def _rounded_down(value: float) -> float:
    """To two digits, or three if the first is 1."""
    step = 10 ** (math.floor(math.log10(value / 2)) - 1)
    return float(f"{math.floor(value / step + 1e-9) * step:.4g}")

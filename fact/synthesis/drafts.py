"""Whole layouts, module by module, before any is built or analysed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.model.graph import joined_to, neighbours
from fact.synthesis.brief import Brief
from fact.synthesis.candidates import Candidates
from fact.synthesis.module import module_choices
from fact.synthesis.settings import Setting, ends_on, first_settings, given_setting, next_settings
from fact.synthesis.splits import splits
from spacelib import FreedomSpace, Twist, classify
from spacelib.vectors import Array, cross, unit

_MOST_MODULES = 3
_NOTHING = np.zeros((0, 6))
_CARRIED_ON = 3
"""How many choices for one module get a next module."""


@dataclass(frozen=True, eq=False)
class Draft:
    flexures: tuple[Flexure, ...] = ()
    modules: tuple[str, ...] = ()
    """The type of each."""
    symmetries: tuple[str, ...] = ()
    marks: tuple[tuple[float, ...], ...] = ()
    """For each module, what tells it from another form of it: see `differ`."""
    looks: float = 0.0
    cost: float = 0.0
    setting: Setting | None = None


def drafts(brief: Brief, tick: Callable[[], None]) -> list[Draft]:
    """The cheapest first, with as few modules as the kinds of flexure allow."""
    found = _continued(brief, tick)
    if brief.flexures and not found:
        found = list(
            _module(brief, brief.wanted, Draft(), (GROUND, STAGE), tick, (), brief.supplied)
        )
    found = found or _in_series(brief, brief.beside_given(), Draft(), GROUND, tick)
    return sorted(found, key=_rank)


def _in_series(
    brief: Brief, space: FreedomSpace, start: Draft, base: str, tick: Callable[[], None]
) -> list[Draft]:
    # Beside given flexures, one module has been tried already.
    for count in range(1 + (base == GROUND and bool(brief.flexures)), _MOST_MODULES + 1):
        ways, bodies = splits(space, count), [base, *_fresh_names(brief, count - 1), STAGE]
        found = [
            d
            for cost, parts in ways
            for d in _chain(brief, parts, bodies, replace(start, cost=cost), tick)
        ]
        # Lines can always be had, so if they found no room, more modules would find none.
        if found or (ways and brief.kinds != ("blade",)):
            return found
    return []


def _continued(brief: Brief, tick: Callable[[], None]) -> list[Draft]:
    """From the last body of a given chain, with the motions that the chain does not make yet."""
    near = neighbours(brief.design)
    leaves = {body for body in joined_to(brief.design, GROUND) - {GROUND} if len(near[body]) == 1}
    tips = (near[STAGE] or leaves) - {STAGE}
    if len(tips) != 1 or GROUND in tips:
        return []
    (tip,) = tips
    made, play = brief.present.freedom_of(tip), brief.present.freedom_of(STAGE, tip)
    rest: list[Twist] = []
    frame = brief.frame
    for twist in (brief.wanted & play).simplest_basis():
        if twist not in made + FreedomSpace(rest, frame=frame):
            rest.append(twist)
    space = FreedomSpace(rest, frame=frame)
    if made + space != brief.wanted:
        return []
    if near[STAGE]:
        return list(
            _module(brief, space, Draft(), (tip, STAGE), tick, (), play.reciprocal().matrix)
        )
    return _in_series(brief, space, Draft(setting=given_setting(brief, tip)), tip, tick)


def differ(one: Draft, other: Draft) -> bool:
    """In their modules, their kinds of flexure, or by 20° in how a flexure or the whole stands."""
    if one.modules != other.modules or list(map(len, one.marks)) != list(map(len, other.marks)):
        return True
    return any(
        np.abs(np.subtract(a, b)).max() > 20 for a, b in zip(one.marks, other.marks, strict=True)
    )


def unlike(found: list[Draft], count: int) -> list[Draft]:
    """The first so many that differ from each other."""
    kept: list[Draft] = []
    for draft in found:
        if len(kept) < count and all(differ(draft, other) for other in kept):
            kept.append(draft)
    return kept


def _rank(draft: Draft) -> float:
    return round(draft.cost, 6)


def _fresh_names(brief: Brief, count: int) -> list[str]:
    names = ["middle"] if count == 1 else ["lower", "upper"][:count]
    while set(names) & set(brief.design.body_names):
        names = [f"{name}_2" for name in names]
    return names


def _chain(
    brief: Brief,
    parts: tuple[FreedomSpace, ...],
    bodies: list[str],
    start: Draft,
    tick: Callable[[], None],
) -> list[Draft]:
    found = [start]
    for index, part in enumerate(parts):
        between = bodies[index], bodies[index + 1]
        grown = [
            d
            for before in unlike(found, _CARRIED_ON)
            for d in _module(brief, part, before, between, tick, parts[index + 1 :])
        ]
        found = sorted(grown, key=_rank)
    return found


def _module(
    brief: Brief,
    space: FreedomSpace,
    before: Draft,
    between: tuple[str, str],
    tick: Callable[[], None],
    later: tuple[FreedomSpace, ...],
    supplied: Array = _NOTHING,
) -> Iterator[Draft]:
    """Each way to add a module for this space to a draft, less the wrenches `supplied` already."""
    upwards, others = before.setting is None, [*brief.flexures, *before.flexures]
    if before.setting is None:
        whole = FreedomSpace(
            np.vstack([s.matrix.reshape(-1, 6) for s in (space, *later)]), frame=space.frame
        )
        settings = first_settings(brief, whole, len(later))
        # A later module that slides along the stack can have only level flexures.
        slides = np.vstack([np.zeros((1, 3)), *(each.geometry.translations for each in later)])
        settings = [replace(s, cost=s.cost + ((slides @ s.axes[2]) ** 2).max()) for s in settings]
    else:
        chain = before.flexures or brief.flexures
        taken = np.array([point for f in chain for point in (f.start, f.end)])
        settings = next_settings(brief, space, before.setting, ends_on(between[0], chain), taken)
    name, good = classify(space).type.label, np.inf
    for setting in settings:
        if setting.cost > 0.5 and not upwards and good < 2.5 and "blade" not in brief.kinds:
            break  # a module stands to the side only if it cannot well stand on top
        for choice in module_choices(
            brief, space, setting, supplied, others, between[::-1] if upwards else between
        ):
            good = min(good, choice.cost)
            yield Draft(
                (*before.flexures, *choice.flexures.flexures(setting, between, upwards=upwards)),
                (*before.modules, name),
                (*before.symmetries, choice.symmetry),
                (*before.marks, _marks(choice.flexures, setting, space)),
                before.looks + choice.looks + setting.cost,
                before.cost + choice.cost + setting.cost,
                setting,
            )
        tick()


def _marks(flexures: Candidates, setting: Setting, space: FreedomSpace) -> tuple[float, ...]:
    """In degrees: how each flexure leans, kind by kind, and how the module stands in the space."""
    shape, up = space.geometry, setting.axes[2]
    pitches = shape.pitches / (np.abs(shape.pitches).max(initial=0) or 1)
    cosines = [*unit(flexures.points[:, 2] - flexures.points[:, 1])[:, 2]]
    cosines += [np.linalg.norm(ways @ up) for ways in (shape.axes, shape.translations)]
    *leans, to_axes, to_slides = np.degrees(np.arccos(np.abs(cosines).clip(0, 1)))
    kinds = 1000 * flexures.kinds
    # Flexures that all lie level can differ only in plan, as spokes do from a pinwheel.
    near, way = flexures.points[:, 0], unit(flexures.points[:, 1] - flexures.points[:, 0])
    swings = np.abs(cross(unit(near * [1, 1, 0] + 1e-9), way)[:, 2]).clip(0, 1) * (min(leans) > 89)
    plan = np.sort(np.degrees(np.arcsin(swings)))
    return (
        *np.sort(leans + kinds),
        *plan,
        to_axes,
        to_slides,
        90 * (shape.axes @ up) ** 2 @ pitches,
    )

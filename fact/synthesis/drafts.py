"""Whole layouts, module by module, before any is built or analysed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fact.model.bodies import GROUND, STAGE
from fact.model.elements import Flexure, Wire
from fact.synthesis.brief import Brief
from fact.synthesis.candidates import BLADE, WIRE, Candidates, on_lines
from fact.synthesis.lines import likely_lines
from fact.synthesis.room import has_room, seated
from fact.synthesis.search import Choice, choices
from fact.synthesis.settings import Setting, first_settings, next_settings
from fact.synthesis.splits import splits
from fact.synthesis.symmetry import SYMMETRIES, Symmetry
from spacelib import FreedomSpace, classify
from spacelib.screws import shifted, swap_halves
from spacelib.vectors import AXES, Array, complement, orthonormal, unit

_MOST_MODULES = 3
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
    if brief.flexures and (
        found := list(_module(brief, brief.wanted, Draft(), (GROUND, STAGE), tick))
    ):
        return sorted(found, key=_rank)
    space = brief.beside_given()
    for count in range(1 + bool(brief.flexures), _MOST_MODULES + 1):
        ways = splits(space, count)
        bodies = [GROUND, *_fresh_names(brief, count - 1), STAGE]
        found = [d for cost, parts in ways for d in _chain(brief, parts, bodies, cost, tick)]
        # Lines can always be had, so if they found no room, more modules would find none.
        if found or (ways and brief.kinds != ("blade",)):
            break
    return sorted(found, key=_rank)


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
    cost: float,
    tick: Callable[[], None],
) -> list[Draft]:
    found = [Draft(cost=cost)]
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
    later: tuple[FreedomSpace, ...] = (),
) -> Iterator[Draft]:
    """Each way to add a module for this space to a draft."""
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
        ends = np.array([f.end for f in before.flexures if f.between[1] == between[0]])
        taken = np.array([point for f in before.flexures for point in (f.start, f.end)])
        settings = next_settings(brief, space, before.setting, ends, taken)
    supplied = brief.supplied if between == (GROUND, STAGE) else brief.supplied[:0]
    name, good = classify(space).type.label, np.inf
    for setting in settings:
        if setting.cost > 0.5 and not upwards and good < 2.5:
            break  # a module stands to the side only if it cannot well stand on top
        for choice in _choices(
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
    """In degrees: how each flexure leans, kind by kind, and how the space's first axis does."""
    shape = space.geometry
    axis = np.vstack([shape.axes, shape.translations, setting.axes[2]])[0]
    ways = [*unit(flexures.points[:, 2] - flexures.points[:, 1]), setting.axes @ axis]
    *leans, whole = np.degrees(np.arccos(np.abs(ways)[:, 2].clip(0, 1)))
    alike = (
        len(shape.axes) in (0, 3)
        and len(shape.translations) in (0, 3)
        and not np.ptp([0, *shape.pitches])
    )
    return (*np.sort(leans + 1000 * flexures.kinds), 0 if alike else whole)


def _choices(
    brief: Brief,
    space: FreedomSpace,
    setting: Setting,
    supplied: Array,
    others: list[Flexure],
    bodies: tuple[str, str],
) -> Iterator[Choice]:
    twists = setting.screws(space.geometry.screws)
    allowed = complement(swap_halves(twists)) if len(twists) else np.eye(6)
    about = shifted(-AXES[2] / 2).T
    needed = orthonormal(allowed @ about)
    if len(supplied):
        given = setting.screws(supplied) @ about @ needed.T
        needed = complement(given) @ needed
    families = space.reciprocal().families(setting.origin, 3 * setting.radius, 2.5)
    more = [setting.local(family.segments) for family in families if family.kind == "force"]
    lines = likely_lines(twists, np.concatenate([np.zeros((0, 2, 3)), *more]))
    pool = on_lines(*lines, twists, brief.kinds, setting.length)
    symmetries = [each for each in SYMMETRIES if each.suits(twists)]
    if len(supplied):
        pool = Candidates.joined([pool, *_images(brief, setting, symmetries, len(needed))])
        symmetries = [replace(each, merit=0) for each in symmetries[-1:]]
    if brief.shapes:
        pool = seated(pool, brief, setting, *bodies)
    if brief.seed:
        noise = np.random.default_rng(brief.seed).uniform(0, 0.25, len(pool))
        pool = replace(pool, costs=pool.costs + noise)
    fits = partial(has_room, brief=brief, setting=setting, others=others)
    for totals, kinds in _totals(brief, space, len(needed)):
        own = pool if kinds is None else pool[pool.kinds == kinds]
        for symmetry in symmetries if len(own) else ():
            for choice in choices(own, symmetry, needed, totals, fits):
                classic = 1.0 * (kinds == BLADE)
                yield replace(choice, looks=choice.looks - classic, cost=choice.cost - classic)


def _totals(brief: Brief, space: FreedomSpace, needed: int) -> Iterator[tuple[range, int | None]]:
    """How many constraints a module may have, and if they must all be of one kind."""
    if brief.redundant:
        yield range(needed + 1, needed + brief.redundant + 1), None
        return
    yield range(needed, needed + 1), None
    # Two blades share a constraint. That is the price of a parallelogram, or of having only blades.
    slides = space.dimension == 1 and not len(space.geometry.axes)
    paired = brief.kinds == ("blade",) or ("blade" in brief.kinds and slides and needed == 5)
    if brief.redundant is None and paired and needed % 3:
        total = 3 * math.ceil(needed / 3)
        yield range(total, total + 1), BLADE


def _images(
    brief: Brief, setting: Setting, symmetries: list[Symmetry], needed: int
) -> Iterator[Candidates]:
    """Copies of the given wires, which would make the layout symmetric."""
    wires = [each for each in brief.flexures if isinstance(each, Wire) and "wire" in brief.kinds]
    ends = np.reshape(
        [
            (w.end, w.start)[:: 1 if w.between[1] == STAGE else -1]
            for w in wires
            if set(w.between) == {GROUND, STAGE}
        ],
        (-1, 2, 3),
    )
    points = setting.local(np.stack([ends[:, 0], ends.mean(axis=1), ends[:, 1]], axis=1))
    for symmetry in symmetries:
        if (len(ends) + needed) % sum(np.linalg.det(m) > 0 for m in symmetry.matrices):
            continue  # there will be too few or too many to go round
        own = Candidates(
            np.full(len(ends), WIRE), points, 0 * points[:, 0], np.full(len(ends), -symmetry.merit)
        )
        yield from (own.turned(matrix) for matrix in symmetry.matrices[1:])

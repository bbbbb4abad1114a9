"""The ways to make one parallel module in one setting."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.elements.wire import Wire
from fact.synthesis.brief import Brief
from fact.synthesis.candidates import BLADE, WIRE, Candidates, on_lines
from fact.synthesis.lines import likely_lines
from fact.synthesis.room import has_room, seated
from fact.synthesis.search import Choice, choices
from fact.synthesis.settings import Setting
from fact.synthesis.symmetry import SYMMETRIES, Symmetry
from spacelib import FreedomSpace
from spacelib.screws import shifted, swap_halves
from spacelib.vectors import AXES, Array, complement, orthonormal, unit


def module_choices(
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
                # Of pairs of blades, those that run side by side are the ones that people draw.
                ways = unit(choice.flexures.points[:, 2] - choice.flexures.points[:, 0])
                classic = float(kinds == BLADE and (ways @ ways[0]).min() > -0.5)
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
    if brief.redundant is None and paired:
        # Two blades never have more than five constraints between them.
        total = 3 * math.ceil(needed / 3) + 3 * (needed == 6)
        yield from [(range(total, total + 1), BLADE)] * (total > needed)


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

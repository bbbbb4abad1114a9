"""The ways to make one parallel module in one frame."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.elements.wire import Wire
from fact.synthesis.candidates import BLADE, MOMENT_CENTER, WIRE, Candidates
from fact.synthesis.clearance import has_room, seated
from fact.synthesis.lines import likely_lines
from fact.synthesis.module_frames import ModuleFrame, ends_on
from fact.synthesis.pool import pool_on_lines
from fact.synthesis.request import Request
from fact.synthesis.search import Choice, choices
from fact.synthesis.symmetry import NO_SYMMETRY, SYMMETRIES, Symmetry
from spacelib import FreedomSpace
from spacelib.screws import shifted, swap_halves
from spacelib.vectors import Array, complement, orthonormal, unit

_SAMPLE_RADIUS = 3
_SAMPLE_DENSITY = 2.5
"""For the lines that the constraint space itself offers: how far out in radii, and how many."""

_SEED_NOISE = 0.25
"""The most that a seed adds at random to the cost of a candidate."""

_SIDE_BY_SIDE = -0.5
"""Blades run side by side if the cosines between their directions are above this."""

_SIDE_BY_SIDE_MERIT = 1.0
"""What is taken off the cost of such blades, which are the ones that people draw."""


def module_choices(
    request: Request,
    space: FreedomSpace,
    frame: ModuleFrame,
    supplied: Array,
    others: list[Flexure],
    bodies: tuple[str, str],
) -> Iterator[Choice]:
    """The best sets of flexures that leave just a `space` of motions, and keep clear of `others`.

    The wrenches `supplied` (n, 6) are constrained already. The first of the two `bodies` has the
    module's face.
    """
    twists = frame.screws(space.geometry.screws)
    needed = _needed_wrenches(twists, frame, supplied)
    pool = _pool(request, space, frame, twists)
    symmetries = [each for each in SYMMETRIES if each.suits(twists)]
    if len(supplied):
        # What is added need not be symmetric by itself, but it may make the whole so.
        pool = Candidates.joined([pool, *_images_of_given(request, frame, symmetries, len(needed))])
        symmetries = [NO_SYMMETRY]
    if request.shapes:
        pool = seated(pool, request, frame, *bodies)
    if request.seed:
        noise = np.random.default_rng(request.seed).uniform(0, _SEED_NOISE, len(pool))
        pool = replace(pool, costs=pool.costs + noise)
    fits = partial(has_room, request=request, frame=frame, others=others)

    def search(candidates: Candidates, least: int, most: int) -> Iterator[Choice]:
        if len(candidates):
            for symmetry in symmetries:
                yield from choices(candidates, symmetry, needed, range(least, most + 1), fits)

    exact = len(needed)
    if request.redundant:
        yield from search(pool, exact + 1, exact + request.redundant)
        return
    yield from search(pool, exact, exact)
    total = _total_with_blades_alone(exact)
    if total > exact and _may_pair_blades(request, space, exact):
        yield from map(_favouring_side_by_side, search(pool[pool.kinds == BLADE], total, total))


def _needed_wrenches(twists: Array, frame: ModuleFrame, supplied: Array) -> Array:
    """An orthonormal basis (n, 6) of the constraints that are lacking, about `MOMENT_CENTER`."""
    reciprocal = complement(swap_halves(twists)) if len(twists) else np.eye(6)
    to_center = shifted(MOMENT_CENTER).T
    needed = orthonormal(reciprocal @ to_center)
    if not len(supplied):
        return needed
    present = frame.screws(supplied) @ to_center @ needed.T
    return np.asarray(complement(present) @ needed)


def _pool(request: Request, space: FreedomSpace, frame: ModuleFrame, twists: Array) -> Candidates:
    """Candidates on the likely lines, and on some that are spread over the constraint space."""
    radius = _SAMPLE_RADIUS * frame.radius
    families = space.reciprocal().families(frame.origin, radius, _SAMPLE_DENSITY)
    segments = [frame.local(family.segments) for family in families if family.kind == "force"]
    points, directions = likely_lines(twists, np.concatenate([np.zeros((0, 2, 3)), *segments]))
    return pool_on_lines(points, directions, twists, request.kinds, frame.length)


def _may_pair_blades(request: Request, space: FreedomSpace, needed: int) -> bool:
    """Whether blades may share a constraint: for a parallelogram, or if only they are allowed."""
    if request.redundant is not None or "blade" not in request.kinds:
        return False
    is_one_translation = space.dimension == 1 and not len(space.geometry.axes)
    return request.kinds == ("blade",) or (is_one_translation and needed == 5)


def _total_with_blades_alone(needed: int) -> int:
    """The count of constraints in the fewest blades that can give so many independent ones."""
    # Two blades never have more than five between them, so six take three blades.
    blades = 3 if needed == 6 else math.ceil(needed / 3)
    return 3 * blades


def _favouring_side_by_side(choice: Choice) -> Choice:
    directions = unit(choice.flexures.points[:, 2] - choice.flexures.points[:, 0])
    if (directions @ directions[0]).min() <= _SIDE_BY_SIDE:
        return choice
    merit = _SIDE_BY_SIDE_MERIT
    return replace(choice, form_cost=choice.form_cost - merit, cost=choice.cost - merit)


def _images_of_given(
    request: Request, frame: ModuleFrame, symmetries: list[Symmetry], needed: int
) -> Iterator[Candidates]:
    """Copies of the given wires that would make the layout symmetric, if wires may be added."""
    if "wire" not in request.kinds:
        return
    wires = [
        flexure
        for flexure in request.flexures
        if isinstance(flexure, Wire) and set(flexure.between) == {GROUND, STAGE}
    ]
    near, far = ends_on(STAGE, wires), ends_on(GROUND, wires)
    points = frame.local(np.stack([near, (near + far) / 2, far], axis=1))
    count = len(wires)
    for symmetry in symmetries:
        if (count + needed) % symmetry.rotation_count:
            continue  # there would be too few or too many to go round
        costs = np.full(count, -symmetry.merit)
        given = Candidates(np.full(count, WIRE), points, np.zeros((count, 3)), costs)
        yield from (given.transformed(matrix) for matrix in symmetry.matrices[1:])

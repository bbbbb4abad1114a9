"""Choosing the flexures of one module: a beam search over the orbits of the candidates.

A set of flexures is judged by two things. Its *form cost* is low if it looks plain and balanced.
Its *conditioning* is good if its constraints are far from dependent, so that it is stiff in every
direction that it should be. Both follow from sums over the flexures, so a set grows by addition.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fact.synthesis.candidates import Candidates
from fact.synthesis.symmetry import Orbits, Symmetry
from spacelib.vectors import Array, norm

_MOST_ORBITS = 110
_BEAM_WIDTH = 5
"""How many orbits are searched, and how many sets are kept for each count of constraints."""

_LEAST_CONDITIONING = 0.02
"""Constraints whose least singular value is a smaller fraction of the greatest are too weak."""

_CONDITIONING_WEIGHT = 0.6
"""The cost of a finished set, for each factor of e that its conditioning is less than 1."""

_STRENGTH_WEIGHT = 0.5
"""What strong constraints take off the cost of an orbit or of an unfinished set."""

_RIDGE = 1e-4
"""Added to the Gram matrix of an unfinished set, which is singular, to give it a determinant."""

_EXTRA_CONSTRAINT_COST = 0.15
_UNEVEN_COST = 0.4  # for each radius of standard deviation in the height of the far ends
_LOPSIDED_COST = 0.4  # for each radius from the axis to the centre of the near ends
_FAR_END_WEIGHT = 0.4  # of the centre of the far ends, beside that of the near ones

# The columns of the sums from which the form cost follows.
_COUNT, _COST, _HEIGHT, _HEIGHT_SQUARED = range(4)
_NEAR_XY, _FAR_XY = slice(4, 6), slice(6, 8)

_FINGERPRINT = np.sqrt(np.arange(2, 11))
"""Unrelated weights. They reduce the nine coordinates of a flexure to one number that tells it."""


@dataclass(frozen=True, eq=False)
class Choice:
    """The flexures of one module."""

    flexures: Candidates
    symmetry: str
    form_cost: float
    cost: float
    """The form cost with that of its conditioning."""


@dataclass(frozen=True, eq=False)
class _Selection:
    """Some orbits that are taken together."""

    indices: tuple[int, ...]
    gram: Array
    """(n, n): the Gram matrix of their constraints, in the basis of the needed wrenches."""
    sums: Array
    can_add: NDArray[np.bool_]
    """For each orbit, whether it is clear of all these."""


class _Extension(NamedTuple):
    """A selection and one more orbit. Only the cheapest are made into selections."""

    cost: float
    selection: _Selection
    orbit: int


def choices(
    pool: Candidates,
    symmetry: Symmetry,
    needed: Array,
    totals: range,
    has_room: Callable[[Candidates], NDArray[np.bool_]],
) -> Iterator[Choice]:
    """The best symmetric sets from a pool that span the orthonormal wrenches `needed` (n, 6).

    Each has one of the `totals` as its count of constraints. `has_room` says which candidates fit.
    """
    orbits = _usable_orbits(pool, symmetry, totals[-1], has_room)
    if len(orbits):
        yield from _BeamSearch(_most_promising(orbits, needed), symmetry, needed, totals).run()


class _BeamSearch:
    def __init__(self, orbits: Orbits, symmetry: Symmetry, needed: Array, totals: range) -> None:
        self._orbits, self._symmetry, self._totals = orbits, symmetry, totals
        rows = np.where(orbits.is_distinct[..., None, None], orbits.images.wrenches @ needed.T, 0)
        rows = rows.reshape(len(orbits), -1, len(needed))
        self._grams = rows.swapaxes(1, 2) @ rows
        self._counts = orbits.constraint_counts
        self._sums = _form_sums(orbits)
        self._clear_of: dict[int, NDArray[np.bool_]] = {}

    def run(self) -> Iterator[Choice]:
        """Go through the counts of constraints from none upwards, and extend the best at each."""
        everything = np.ones(len(self._orbits), dtype=bool)
        empty = _Selection(
            (), np.zeros_like(self._grams[0]), np.zeros_like(self._sums[0]), everything
        )
        waiting: dict[int, list[_Extension]] = {}
        for total in range(self._totals[-1] + 1):
            beam = self._beam(waiting.get(total, []), total) if total else [empty]
            for selection in beam:
                if total in self._totals and (choice := self._finished(selection, total)):
                    yield choice
                for new_total, extension in self._extensions(selection, total):
                    waiting.setdefault(new_total, []).append(extension)

    def _beam(self, extensions: list[_Extension], total: int) -> list[_Selection]:
        """The cheapest extensions that are different sets, as selections."""
        beam: dict[frozenset[int], _Selection] = {}
        for _, before, index in sorted(extensions, key=lambda each: round(each.cost, 6)):
            if len(beam) == _BEAM_WIDTH:
                break
            indices = (*before.indices, index)
            if frozenset(indices) in beam:
                continue
            can_add = before.can_add
            if total < self._totals[-1]:  # otherwise nothing more will be added
                can_add = can_add & self._orbits_clear_of(index)
            gram, sums = before.gram + self._grams[index], before.sums + self._sums[index]
            beam[frozenset(indices)] = _Selection(indices, gram, sums, can_add)
        return list(beam.values())

    def _orbits_clear_of(self, index: int) -> NDArray[np.bool_]:
        if index not in self._clear_of:
            images = self._orbits.images
            # The orbits are symmetric, so one flexure stands for all of its own.
            self._clear_of[index] = np.asarray(images[index, :1].are_clear_of(images).all(axis=1))
        return self._clear_of[index]

    def _finished(self, selection: _Selection, total: int) -> Choice | None:
        """The choice that a selection makes; None if its constraints are nearly dependent."""
        eigenvalues = np.linalg.eigvalsh(selection.gram)
        conditioning = float(np.sqrt(max(eigenvalues[0], 0) / max(eigenvalues[-1], 1)))
        if conditioning <= _LEAST_CONDITIONING:
            return None
        form_cost = float(_form_cost(selection.sums, total, 1)) - self._symmetry.merit
        form_cost += _EXTRA_CONSTRAINT_COST * (total - self._totals[0])
        cost = form_cost - _CONDITIONING_WEIGHT * np.log(conditioning)
        flexures = self._orbits[np.array(selection.indices)].flexures
        return Choice(flexures, self._symmetry.name, form_cost, cost)

    def _extensions(self, selection: _Selection, total: int) -> Iterator[tuple[int, _Extension]]:
        """The best orbits to add, for each count of constraints that results, with that count."""
        options = np.flatnonzero(selection.can_add & (total + self._counts <= self._totals[-1]))
        new_totals = total + self._counts[options]
        # A set that is far from finished may still be lopsided.
        balance = (new_totals / self._totals[0]).clip(0, 1) ** 3
        costs = _form_cost(selection.sums + self._sums[options], new_totals, balance)
        dimension = len(selection.gram)
        grams = selection.gram + self._grams[options] + _RIDGE * np.eye(dimension)
        _, log_determinants = np.linalg.slogdet(grams)
        costs -= _STRENGTH_WEIGHT * log_determinants / np.minimum(new_totals, dimension)
        for new_total in np.unique(new_totals).tolist():
            alike = np.flatnonzero(new_totals == new_total)
            for best in alike[np.argsort(costs[alike].round(6), kind="stable")[:_BEAM_WIDTH]]:
                yield new_total, _Extension(costs[best], selection, int(options[best]))


def _usable_orbits(
    pool: Candidates,
    symmetry: Symmetry,
    most_constraints: int,
    has_room: Callable[[Candidates], NDArray[np.bool_]],
) -> Orbits:
    """The different orbits that have room, and that do not have too many constraints."""
    orbits = Orbits.of(pool, symmetry)
    orbits = orbits[orbits.constraint_counts <= most_constraints]
    if not len(orbits):
        return orbits
    fingerprints = orbits.images.points.reshape(len(orbits), -1, 9) @ _FINGERPRINT
    keys = np.hstack([orbits.images.kinds[:, :1], np.sort(fingerprints, axis=1)])
    orbits = orbits[np.sort(np.unique(keys.round(4), axis=0, return_index=True)[1])]
    images = orbits.images
    is_clear_of_first = images[:, :1].are_clear_of(images) | ~orbits.is_distinct
    fits = is_clear_of_first[:, 1:].all(axis=1) & has_room(images).all(axis=1)
    return orbits[np.flatnonzero(fits)]


def _most_promising(orbits: Orbits, needed: Array) -> Orbits:
    """As many orbits as are searched.

    The cheapest alone might all be upright. So the orbits are ranked once for each needed wrench,
    by their cost and by how well they supply it, and are taken from those rankings in turn.
    """
    firsts = orbits.images[:, 0]
    rankings = []
    for strengths in np.abs(firsts.wrenches @ needed.T).max(axis=1).T:
        costs = firsts.costs - _STRENGTH_WEIGHT * strengths / strengths.max(initial=1e-9)
        rankings.append(np.argsort(costs.round(6), kind="stable"))
    in_turn = dict.fromkeys(np.transpose(rankings).ravel().tolist())
    return orbits[np.array(list(in_turn)[:_MOST_ORBITS], dtype=int)]


def _form_sums(orbits: Orbits) -> Array:
    """For each orbit, the sums (orbits, 8) over its flexures from which the form cost follows."""
    images = orbits.images
    near, far = images.points[..., 0, :], images.points[..., 2, :]
    heights = far[..., 2]
    terms = [np.ones_like(heights), images.costs * images.constraint_counts, heights, heights**2]
    terms += [near[..., 0], near[..., 1], far[..., 0], far[..., 1]]
    is_distinct = orbits.is_distinct[..., None]
    return np.asarray(np.where(is_distinct, np.stack(terms, axis=-1), 0).sum(axis=1))


def _form_cost(sums: Array, total: NDArray[np.intp] | int, balance: Array | int) -> Array:
    """The form cost of sets with these sums (..., 8), and a `total` of constraints.

    It is the mean cost of the flexures, how uneven their far ends are, and how lopsided they
    stand. The last counts only by the fraction `balance`.
    """
    means = sums / sums[..., _COUNT, None]
    uneven = np.sqrt((means[..., _HEIGHT_SQUARED] - means[..., _HEIGHT] ** 2).clip(0))
    lopsided = norm(means[..., _NEAR_XY]) + _FAR_END_WEIGHT * norm(means[..., _FAR_XY])
    mean_cost = sums[..., _COST] / total
    return np.asarray(mean_cost + _UNEVEN_COST * uneven + _LOPSIDED_COST * balance * lopsided)

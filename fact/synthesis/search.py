"""Choosing flexures for one module: a beam search over the symmetric sets of candidates."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from fact.synthesis.candidates import Candidates
from fact.synthesis.symmetry import Symmetry, are_clear, orbits
from spacelib.vectors import Array, norm

_POOL = 110
_BEAM = 5
_LEAST_MARGIN = 0.02


@dataclass(frozen=True, eq=False)
class Choice:
    flexures: Candidates
    symmetry: str
    looks: float
    """The cost of its form alone."""
    cost: float
    """With that of its conditioning."""


@dataclass(frozen=True, eq=False)
class _State:
    chosen: tuple[int, ...]
    gram: Array
    sums: Array
    free: NDArray[np.bool_]


def choices(
    pool: Candidates,
    symmetry: Symmetry,
    needed: Array,
    totals: range,
    fits: Callable[[Candidates], Array],
) -> Iterator[Choice]:
    """The best sets with each of these totals of constraints that span the wrenches `needed`."""
    images, real = _orbits(pool, symmetry, needed, totals[-1], fits)
    if not len(images):
        return
    rows = (images.wrenches @ needed.T * real[..., None, None]).reshape(
        len(images), -1, len(needed)
    )
    grams, counts = rows.swapaxes(1, 2) @ rows, (images.counts * real).sum(axis=1)
    heights = images.points[..., 2, 2]
    # What the looks of a set depend on, in a form that adds up.
    parts = [
        1 + 0 * heights,
        images.costs * images.counts,
        heights,
        heights**2,
        *np.moveaxis(images.points[..., 0, :2], -1, 0),
        *np.moveaxis(images.points[..., 2, :2], -1, 0),
    ]
    sums = (np.stack(parts, axis=-1) * real[..., None]).sum(axis=1)

    @cache
    def clear_of(index: int) -> NDArray[np.bool_]:
        # The sets are symmetric, so one member stands for all.
        return np.asarray(are_clear(images[index, :1], images).all(axis=1))

    start = _State((), 0 * grams[0], 0 * sums[0], np.ones(len(images), dtype=bool))
    found: dict[int, list[tuple[float, _State, int]]] = {}
    for total in range(totals[-1] + 1):
        states, seen = [start] * (not total), set()
        for _, before, index in sorted(found.get(total, []), key=lambda each: round(each[0], 6)):
            if len(states) < _BEAM and (key := frozenset((*before.chosen, index))) not in seen:
                seen.add(key)
                free = before.free & clear_of(index) if total < totals[-1] else before.free
                states.append(
                    _State(
                        (*before.chosen, index),
                        before.gram + grams[index],
                        before.sums + sums[index],
                        free,
                    )
                )
        for state in states:
            if total in totals and (margin := _margin(state.gram)) > _LEAST_MARGIN:
                which = list(state.chosen)
                looks = (
                    float(_looks(state.sums, total, 1))
                    - symmetry.merit
                    + 0.15 * (total - totals[0])
                )
                yield Choice(
                    images[which][real[which]], symmetry.name, looks, looks - 0.6 * np.log(margin)
                )
            (options,) = (state.free & (total + counts <= totals[-1])).nonzero()
            after = total + counts[options]
            strength = np.linalg.slogdet(state.gram + grams[options] + 1e-4 * np.eye(len(needed)))[
                1
            ]
            costs = _looks(state.sums + sums[options], after, (after / totals[0]).clip(0, 1) ** 3)
            costs -= 0.5 * strength / np.minimum(after, len(needed))
            for count in np.unique(after).tolist():
                best = np.flatnonzero(after == count)[
                    np.argsort(costs[after == count].round(6), kind="stable")[:_BEAM]
                ]
                found.setdefault(count, []).extend((costs[i], state, int(options[i])) for i in best)


def _orbits(
    pool: Candidates,
    symmetry: Symmetry,
    needed: Array,
    most: int,
    fits: Callable[[Candidates], Array],
) -> tuple[Candidates, Array]:
    """The cheapest that differ, have room, and do not have too many constraints."""
    images, real = orbits(pool, symmetry)
    good = (images.counts * real).sum(axis=1) <= most
    images, real = images[good], real[good]
    marks = (
        np.hstack(
            [
                images.kinds[:, :1],
                np.sort(
                    images.points.reshape(len(images), -1, 9) @ np.sqrt(np.arange(2, 11)), axis=1
                ),
            ]
        )
        if len(images)
        else np.zeros((0, 1))
    )
    first = np.sort(np.unique(marks.round(4), axis=0, return_index=True)[1])
    images, real = images[first], real[first]
    good = (are_clear(images[:, :1], images) | ~real)[:, 1:].all(axis=1) & fits(images).all(axis=1)
    images, real = images[good], real[good]
    # The cheapest alone might all be upright, so each way of being strong gets its share.
    strengths = np.abs(images.wrenches[:, 0] @ needed.T).max(axis=1)
    order = [
        np.argsort((images.costs[:, 0] - 0.5 * s / s.max(initial=1e-9)).round(6), kind="stable")
        for s in strengths.T
    ]
    kept = np.array(list(dict.fromkeys(np.transpose(order).ravel().tolist()))[:_POOL], dtype=int)
    return images[kept], real[kept]


def _margin(gram: Array) -> float:
    values = np.linalg.eigvalsh(gram)
    return float(np.sqrt(max(values[0], 0) / max(values[-1], 1)))


def _looks(sums: Array, total: Array | int, balance: Array | int) -> Array:
    """The mean cost of its flexures, how uneven their far ends are, and how lopsided it is."""
    means = sums / sums[..., :1]
    uneven = np.sqrt((means[..., 3] - means[..., 2] ** 2).clip(0))
    lopsided = norm(means[..., 4:6]) + 0.4 * norm(means[..., 6:8])
    return np.asarray(sums[..., 1] / total + 0.4 * uneven + 0.4 * balance * lopsided)

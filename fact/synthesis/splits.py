"""A freedom space as a direct sum of parallel ones, which modules in series can then supply."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from spacelib import FreedomSpace, classify
from spacelib.vectors import Array, complement, natural_axes, orthonormal, unit

_MOST_SPLITS = 3
"""How many splits are given. Each is searched in full, so this limits the time."""

_SCREW_COST = 0.15  # of a module that has a screw motion
_IMBALANCE_COST = 0.1  # for each freedom that the largest module has more than the smallest


class Split(NamedTuple):
    """The spaces of some modules in series, from the ground on."""

    cost: float
    spaces: tuple[FreedomSpace, ...]


def splits(space: FreedomSpace, count: int) -> list[Split]:
    """The best few ways to split a space into `count` parallel ones, each into different types.

    The parts share no motion, so the bodies between them cannot move while the stage is held.
    """
    if count == 1:
        return [Split(0.0, (space,))] if classify(space).parallel else []
    best: dict[tuple[tuple[int, int], ...], Split] = {}
    for basis in _bases(space):
        for split in _splits_of_basis(space, basis, count):
            types = map(classify, split.spaces)
            key = tuple(sorted((each.dof, each.number) for each in types))
            if key not in best or split.cost < best[key].cost - 1e-6:
                best[key] = split
    return sorted(best.values(), key=lambda split: round(split.cost, 6))[:_MOST_SPLITS]


def _splits_of_basis(space: FreedomSpace, basis: Array, count: int) -> Iterator[Split]:
    """Each way to deal the twists (n, 6) of a basis out to `count` parallel spaces."""
    frame = space.frame

    @cache
    def span_of(group: tuple[int, ...]) -> FreedomSpace:
        return FreedomSpace(basis[list(group)], frame=frame)

    largest_group = max(3, len(basis) - 2)
    for groups in _partitions(len(basis), count):
        sizes = [len(group) for group in groups]
        if max(sizes) > largest_group:
            continue
        spaces = tuple(map(span_of, groups))
        if not all(classify(each).parallel for each in spaces):
            continue
        rows = np.vstack([orthonormal(frame.to_local(basis[list(group)])) for group in groups])
        independence = np.linalg.svd(rows, compute_uv=False)[-1]
        with_screws = sum(1 for each in spaces if np.any(each.geometry.pitches))
        cost = -np.log(independence) + _SCREW_COST * with_screws + _IMBALANCE_COST * np.ptp(sizes)
        yield Split(float(cost), spaces)


def _partitions(size: int, count: int) -> Iterator[list[tuple[int, ...]]]:
    """Each way to divide the numbers below `size` into `count` groups, none of them empty."""
    for owners in product(range(count), repeat=size):
        # The groups must first appear in order, so that each partition comes only once.
        if list(dict.fromkeys(owners)) == list(range(count)):
            yield [
                tuple(index for index, owner in enumerate(owners) if owner == group)
                for group in range(count)
            ]


def _bases(space: FreedomSpace) -> Iterator[Array]:
    """Two bases (n, 6) of a space: its principal screws with its translations, and its simplest."""
    geometry = space.geometry
    translations = _translations_along_axes(space)
    pure_translations = np.hstack([np.zeros_like(translations), unit(translations)])
    yield np.vstack([geometry.screws[: len(geometry.axes)], pure_translations])
    yield np.array([twist.vector for twist in space.simplest_basis(geometry.center)])


def _translations_along_axes(space: FreedomSpace) -> Array:
    """A basis (n, 3) of a space's translations. Those along its principal axes are first."""
    translations = space.geometry.translations
    along = [axis for axis in space.geometry.axes if np.linalg.norm(translations @ axis) > 1 - 1e-9]
    if not along:
        return translations
    if len(along) >= len(translations):
        return np.array(along)
    rest = natural_axes(complement(np.array(along) @ translations.T) @ translations)
    return np.vstack([along, rest])

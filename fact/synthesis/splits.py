"""A freedom space as a direct sum of parallel ones, which modules in series can then supply."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from spacelib import FreedomSpace, classify
from spacelib.vectors import Array, complement, natural_axes, orthonormal, unit

_MOST = 3


def splits(space: FreedomSpace, count: int) -> list[tuple[float, tuple[FreedomSpace, ...]]]:
    """The best few ways to split a space into so many parallel ones, each with its cost.

    The parts share no motion, so the bodies between them cannot move while the stage is held.
    """
    if count == 1:
        return [(0.0, (space,))] if classify(space).parallel else []
    frame = space.frame
    found: dict[tuple[tuple[int, int], ...], tuple[float, tuple[FreedomSpace, ...]]] = {}
    for basis in _bases(space):
        parts: dict[tuple[int, ...], FreedomSpace] = {}
        for owners in product(range(count), repeat=len(basis)):
            if list(dict.fromkeys(owners)) != list(range(count)):
                continue
            groups = [tuple(np.flatnonzero(np.equal(owners, k)).tolist()) for k in range(count)]
            if max(map(len, groups)) > max(3, len(basis) - 2):
                continue
            for group in groups:
                parts.setdefault(group, FreedomSpace(basis[list(group)], frame=frame))
            types = [classify(parts[group]) for group in groups]
            if not all(each.parallel for each in types):
                continue
            rows = np.vstack([orthonormal(frame.to_local(basis[list(group)])) for group in groups])
            apart = np.linalg.svd(rows, compute_uv=False)[-1]
            screws = sum(bool(np.any(parts[g].geometry.pitches)) for g in groups)
            cost = -np.log(apart) + 0.15 * screws + 0.1 * np.ptp([len(g) for g in groups])
            key = tuple(sorted((each.dof, each.number) for each in types))
            if key not in found or cost < found[key][0] - 1e-6:
                found[key] = float(cost), tuple(parts[group] for group in groups)
    return sorted(found.values(), key=lambda split: round(split[0], 6))[:_MOST]


def _bases(space: FreedomSpace) -> Iterator[Array]:
    """Its principal screws, with translations along them where they can be; and its simplest."""
    shape = space.geometry
    along = [axis for axis in shape.axes if np.linalg.norm(shape.translations @ axis) > 1 - 1e-9]
    rest = shape.translations
    if along:
        rest = (
            natural_axes(complement(np.array(along) @ rest.T) @ rest)
            if len(along) < len(rest)
            else rest[:0]
        )
    slides = np.vstack([np.reshape(along, (-1, 3)), rest])
    yield np.vstack([shape.screws[: len(shape.axes)], np.hstack([0 * slides, unit(slides)])])
    yield np.array([twist.vector for twist in space.simplest_basis(shape.center)])

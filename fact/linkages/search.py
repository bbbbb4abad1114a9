"""The search for shapes of a four-bar whose springs can give some loads.

A shape is seven numbers, with the ground link as the unit of length: the angle of the ground link,
and x and y of the crank, of the rocker, and of the loaded point from the middle of the coupler.
"""

from typing import Any

import numpy as np

from fact.linkages import loops
from fact.linkages.least_squares import levenberg_marquardt, nonnegative_fit
from fact.planar import points as plane
from spacelib.vectors import Array

DRAWN_SHAPES, REFINED_SHAPES = 6000, 60
"""How many shapes are drawn at random, and how many of the best of them are then refined."""

_SPREADS = 3, 0.7, 0.7, 0.8, 0.8, 0.6, 0.6
"""The standard deviation with which each number of a shape is drawn."""

_MIN_TRANSMISSION_SINE = np.sin(np.radians(15))
"""It keeps a linkage away from its dead points."""

_MIN_LINK, _MAX_LINK = 0.2, 3.0
"""The range of lengths that keeps a linkage in proportion."""

_MIN_SPEED = 0.1
"""The least motion of the loaded point along the force, for a radian of the crank. Where that
motion stops, the force is infinite."""

_MARGIN = 1.05
"""The limits above are tightened by this factor while refining, so that the result keeps them."""

_TERM_WEIGHT = 3.0
"""Each polynomial term of the error in the loads weighs this much more than the one before."""

_SPRING_FLOOR = 0.01
"""This fraction of the stiffest spring is added to each at the start. The variables are the roots
of the springs, and a root of zero has no slope."""

_UNDEFINED, _LARGEST = 1e3, 1e6
"""What stands in for NaN, and the bound on all values, so that a degenerate shape is only bad."""


def search_shapes(
    rotations: Array, loads: Array, exact: int, direction: complex | None, sprung: Any, seed: int
) -> tuple[Array, int]:
    """Shapes (n, 7) that may give the `loads` at the crank's `rotations`, in radians.

    The first `exact` loads are to be met, and the others approached. They are forces along the
    `direction`, or torques if that is None. `sprung` is the mask of the joints that have a spring.
    Also returns how many of the shapes that were drawn kept the limits.
    """
    shapes = np.random.default_rng(seed).normal(size=(DRAWN_SHAPES, 7)) * _SPREADS
    unit_loads, violations = _evaluate(shapes, rotations, direction)
    springs, errors = {}, {}
    for index in np.flatnonzero(~violations.any(axis=1)):
        springs[index], errors[index] = nonnegative_fit(unit_loads[index][:, sprung], loads)
    best = sorted(errors, key=lambda index: errors[index])[:REFINED_SHAPES]
    if not best:
        return shapes[:0], 0

    # While refining, the limits are checked at the exact points and at three others.
    others = rotations[exact:]
    checked = np.append(rotations[:exact], others[[0, len(others) // 2, -1]])
    # The errors of a smooth curve are nearly all in its first few terms. Weighing the later ones
    # more keeps the steps from creeping along a narrow valley.
    terms = np.linalg.qr(np.vander(rotations[:exact], exact + 1, increasing=True)[:, 1:])[0]
    terms *= _TERM_WEIGHT ** np.arange(exact)

    def residuals(variables: Array) -> Array:
        shape, spring_roots = variables[..., :7], variables[..., 7:]
        matrix, violation = _evaluate(shape, checked, direction, _MARGIN)
        reached = (matrix[..., :exact, sprung] @ spring_roots[..., None] ** 2)[..., 0]
        return np.concatenate([(reached - loads[:exact]) @ terms, violation], axis=-1)

    best_springs = np.array([springs[index] for index in best])
    roots = np.sqrt(best_springs + _SPRING_FLOOR * best_springs.max(axis=1, keepdims=True))
    refined = levenberg_marquardt(residuals, np.hstack([shapes[best], roots]))[:, :7]
    _, violations = _evaluate(refined, rotations, direction)
    return refined[~violations.any(axis=1)], len(errors)


def points_of(shape: Array) -> tuple[Any, Any, Any, Any]:
    """The three joints after the one at the origin, and the loaded point, as complex numbers."""
    crank, rocker, offset = np.moveaxis(shape[..., 1::2] + 1j * shape[..., 2::2], -1, 0)
    ground = np.exp(1j * shape[..., 0])
    return crank, ground + rocker, ground, (crank + ground + rocker) / 2 + offset


def _evaluate(
    shape: Array, rotations: Array, direction: complex | None, margin: float = 1
) -> tuple[Array, Array]:
    """The loads (..., rotations, 4) from a unit spring at each joint, and the limits' violations.

    A violation is zero where its limit is kept.
    """
    a, b, ground, point = (np.asarray(each)[..., None] for each in points_of(shape))
    with np.errstate(all="ignore"):
        loop = loops.four_bar(a, b, ground, rotations)
        unit_loads = loop.deflections * loop.rates
        coupler, rocker = np.abs(b - a), np.abs(b - ground)
        diagonal = np.abs(ground - loop.crank)
        # Past a dead point the links cannot meet, and this is above 1.
        transmission_cosine = np.abs(coupler**2 + rocker**2 - diagonal**2) / (2 * coupler * rocker)
        links = np.concatenate([np.abs(a), coupler, rocker], axis=-1)
        violations = [
            transmission_cosine - np.sqrt(1 - (margin * _MIN_TRANSMISSION_SINE) ** 2),
            margin * _MIN_LINK - links,
            margin * np.append(links, np.abs(point - a), axis=-1) - _MAX_LINK,
        ]
        if direction is not None:
            speed = plane.dot(direction, loop.velocity(loop.coupler_point(point - a)))
            unit_loads = unit_loads / speed[..., None]
            violations.append(_MIN_SPEED * margin - speed * np.sign(speed[..., :1]))
    return _bounded(unit_loads), _bounded(np.concatenate(violations, axis=-1)).clip(0)


def _bounded(numbers: Array) -> Array:
    return np.nan_to_num(numbers, nan=_UNDEFINED).clip(-_LARGEST, _LARGEST)

"""A four-bar whose load passes through given points as its crank turns."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.errors import BuildError, DesignError
from fact.linkages.linkage import FourBar, SliderCrank, Solution
from fact.linkages.search import POPULATION, REFINED, places, search, springs_for
from fact.planar import points as plane
from fact.planar.arrays import as_points, numbers, require
from spacelib.vectors import Array
from spacelib.words import counted

MOST_POSITIONS = 13
_BETWEEN = 24
_EXACT = 1e-7
"""Of the greatest load: by how much a precision point may be missed."""


class Choices(NamedTuple):
    unknowns: int
    equations: int
    free: int


def free_choices(positions: int) -> Choices:
    """For so many positions, with that at rest.

    Five vectors and four springs are unknown, and two turns for each further position. Each
    position closes a loop, and each but the first balances a load.
    """
    values.option("positions", values.whole(1, MOST_POSITIONS), positions)
    unknowns, equations = 12 + 2 * positions, 3 * positions - 1
    return Choices(unknowns, equations, unknowns - equations)


def _points(angle_deg: ArrayLike, force: Any, torque: Any) -> tuple[Array, Array, str]:
    if (force is None) == (torque is None):
        raise DesignError("give the 'force' or the 'torque' at each angle, and not both.")
    key = "torque" if force is None else "force"
    angles = np.atleast_1d(numbers("angle_deg", angle_deg))
    loads = np.atleast_1d(numbers(key, torque if force is None else force))
    if angles.ndim != 1 or angles.shape != loads.shape:
        raise DesignError(f"'angle_deg' and '{key}' must be two lists of the same length.")
    require(
        (angles != 0) | (loads == 0), f"at rest, at an angle of 0, the '{key}' must be 0", loads
    )
    require(np.abs(angles) < 180, "'angle_deg' must be within ±180", angles)
    if len(np.unique(angles)) < len(angles) or not loads.any():
        raise DesignError(f"the angles must all differ, and some '{key}' must not be 0.")
    angles, loads = angles[angles != 0], loads[angles != 0]
    if len(angles) >= MOST_POSITIONS:
        raise DesignError(
            f"with that at rest, these are {len(angles) + 1} positions. Beyond {MOST_POSITIONS} a "
            "four-bar has more equations than unknowns."
        )
    return angles, loads, key


def _sprung(joints: Sequence[int]) -> Any:
    given = numbers("sprung", joints)
    if not given.size or not np.isin(given, range(4)).all():
        raise DesignError("'sprung' must list some of the joints 0, 1, 2 and 3.")
    return np.isin(range(4), given)


def fit_springs(
    linkage: FourBar | SliderCrank,
    angle_deg: ArrayLike,
    *,
    force: ArrayLike | None = None,
    torque: ArrayLike | None = None,
    sprung: Sequence[int] = (0, 1, 2, 3),
) -> Solution:
    """The springs that give a linkage these loads. The equations are linear in them."""
    angles, loads, key = _points(angle_deg, force, torque)
    used = _sprung(sprung)
    matrix = np.transpose(
        [getattr(linkage.with_springs(k).at(angles), key) for k in np.eye(4)[used]]
    )
    require(np.isfinite(matrix).all(axis=1), "the point must move along the force at each angle")
    springs, missed = springs_for(matrix, loads)
    if missed > _EXACT * np.abs(loads).max():
        signed = np.linalg.lstsq(matrix, loads)[0]
        exact = np.allclose(matrix @ signed, loads, rtol=0, atol=_EXACT * np.abs(loads).max())
        cause = (
            f"it would need a negative spring, at joint {np.flatnonzero(used)[signed.argmin()]}"
            if exact
            else f"its springs can meet only {counted(int(np.linalg.matrix_rank(matrix)), 'point')}"
        )
        raise BuildError(f"this linkage cannot give those loads: {cause}. Try 'for_load'.")
    return Solution(linkage.with_springs(np.eye(4)[:, used] @ springs), angles, key)


def for_load(
    angle_deg: ArrayLike,
    *,
    force: ArrayLike | None = None,
    torque: ArrayLike | None = None,
    direction: ArrayLike = "x",
    ground: float = 100.0,
    sprung: Sequence[int] = (0, 1, 2, 3),
    count: int = 3,
    seed: int = 0,
) -> list[Solution]:
    """Four-bars that take these loads at these angles, with the smoothest curve first.

    The free choices are drawn at random, but for the length of the `ground` link.
    """
    from scipy.interpolate import PchipInterpolator

    angles, loads, key = _points(angle_deg, force, torque)
    ground = values.option("ground", values.positive, ground)
    count = values.option("count", values.whole(1, REFINED), count)
    seed = values.option("seed", values.whole(0, 2**32), seed)
    used, scale = _sprung(sprung), np.abs(loads).max()
    way = plane.direction("direction", direction) if key == "force" else None
    known = np.append(angles, 0)
    between = np.linspace(known.min(), known.max(), _BETWEEN)
    smooth = PchipInterpolator(np.sort(known), np.append(loads, 0)[known.argsort()] / scale)(
        between
    )
    turns, n = np.radians(np.append(angles, between)), len(angles)

    shapes, drivable = search(turns, np.append(loads / scale, smooth), n, way, used, seed)
    found: list[tuple[float, Solution]] = []
    for shape in shapes:
        *joints, place = as_points(ground * np.array(places(shape)))
        linkage = FourBar([(0, 0), *joints], point=place, direction=direction)
        try:
            linkage.at(between)
            solution = fit_springs(linkage, angles, sprung=sprung, **{key: loads})
        except DesignError:
            continue
        found.append(
            (np.abs(getattr(solution.linkage.at(between), key) / scale - smooth).max(), solution)
        )
    if not found:
        raise BuildError(
            f"no four-bar was found for these {counted(n, 'point')}. Of {POPULATION:,} shapes, "
            f"{POPULATION - drivable:,} change branch or come near it, or are out of proportion. "
            f"The best {min(drivable, REFINED)} others miss a point, or need a negative spring."
            + _impossible(np.sort(known), np.append(loads, 0)[known.argsort()], key)
        )
    return [solution for _, solution in sorted(found, key=lambda each: each[0])[:count]]


def _impossible(angles: Array, loads: Array, key: str) -> str:
    work = np.append(0, np.cumsum(np.diff(angles) * (loads[1:] + loads[:-1])))
    if key == "torque" and work.min() < work[angles == 0][0]:
        return " Such a torque would take more energy from the springs than it gave them."
    return " Try fewer points, or another seed."

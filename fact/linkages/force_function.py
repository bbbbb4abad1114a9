"""A four-bar whose load passes through given points as its crank turns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.errors import BuildError, DesignError
from fact.linkages.least_squares import nonnegative_fit
from fact.linkages.linkage import FourBar, SliderCrank, Solution
from fact.linkages.search import DRAWN_SHAPES, REFINED_SHAPES, points_of, search_shapes
from fact.planar import points as plane
from fact.planar.arrays import as_points, numbers, require
from spacelib.vectors import Array
from spacelib.words import counted

_MAX_POSITIONS = 13
"""With more positions, that at rest included, a four-bar has more equations than unknowns."""

_CURVE_SAMPLES = 24
"""The number of angles at which the load is compared with a smooth curve through the points."""

_LOAD_TOLERANCE = 1e-7
"""By how much a precision point may be missed, as a fraction of the greatest load."""


class Choices(NamedTuple):
    """The count of unknowns and equations in the synthesis of a compliant four-bar.

    Attributes
    ----------
    unknowns, equations : int
        How many there are.
    free : int
        Their difference: how many values the designer may choose.

    Examples
    --------
    >>> from fact.linkages import free_choices
    >>> free_choices(13).free
    0
    """

    unknowns: int
    equations: int
    free: int


def free_choices(positions: int) -> Choices:
    """How many values may be chosen freely when a four-bar must give loads at some positions.

    Five vectors and four springs are unknown, and two rotations for each position after the first.
    Each position closes a loop, and each but the first balances a load.

    Parameters
    ----------
    positions : int
        The number of positions, with that at rest: from 1 to 13.

    Returns
    -------
    Choices
        The numbers of unknowns, of equations and of free choices.

    Examples
    --------
    >>> from fact.linkages import free_choices
    >>> free_choices(3)
    Choices(unknowns=18, equations=8, free=10)
    """
    values.option("positions", values.whole(1, _MAX_POSITIONS), positions)
    unknowns = 12 + 2 * positions
    equations = 3 * positions - 1
    return Choices(unknowns, equations, unknowns - equations)


def _precision_points(angle_deg: ArrayLike, force: Any, torque: Any) -> tuple[Array, Array, str]:
    """The checked angles and loads, without the point at rest; and "force" or "torque"."""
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
    if len(angles) >= _MAX_POSITIONS:
        raise DesignError(
            f"with that at rest, these are {len(angles) + 1} positions. Beyond {_MAX_POSITIONS} a "
            "four-bar has more equations than unknowns."
        )
    return angles, loads, key


def _sprung_mask(joints: Sequence[int]) -> Any:
    """For each of the four joints, whether it is listed in `joints`."""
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
    """The springs with which a given linkage takes given loads. The equations are linear in them.

    Parameters
    ----------
    linkage : FourBar or SliderCrank
        The geometry. Its own springs are ignored.
    angle_deg : array_like, shape (n,)
        The rotations of the crank from rest, in degrees.
    force : array_like, shape (n,), optional
        The force on the loaded point at each angle, in N. Give this or `torque`.
    torque : array_like, shape (n,), optional
        The torque on the crank at each angle, in N·mm.
    sprung : sequence of int, optional
        The joints that may have a spring, counted from 0.

    Returns
    -------
    Solution
        The linkage with those springs.

    Raises
    ------
    BuildError
        If the loads need a negative spring, or are more than the springs can meet.

    Examples
    --------
    >>> from fact.linkages import FourBar, fit_springs
    >>> guide = FourBar([(0, 0), (0, 50), (40, 50), (40, 0)])
    >>> fit_springs(guide, [-30], force=[5], sprung=[0]).linkage.springs.round(1).tolist()
    [413.5, 0.0, 0.0, 0.0]
    """
    angles, loads, key = _precision_points(angle_deg, force, torque)
    has_spring = _sprung_mask(sprung)
    unit_springs = np.eye(4)[has_spring]
    unit_loads = np.transpose(
        [getattr(linkage.with_springs(each).at(angles), key) for each in unit_springs]
    )
    require(
        np.isfinite(unit_loads).all(axis=1), "the point must move along the force at each angle"
    )
    springs, error = nonnegative_fit(unit_loads, loads)
    tolerance = _LOAD_TOLERANCE * np.abs(loads).max()
    if error <= tolerance:
        return Solution(linkage.with_springs(springs @ unit_springs), angles, key)

    signed_springs = np.linalg.lstsq(unit_loads, loads)[0]
    if np.allclose(unit_loads @ signed_springs, loads, rtol=0, atol=tolerance):
        joint = np.flatnonzero(has_spring)[signed_springs.argmin()]
        cause = f"it would need a negative spring, at joint {joint}"
    else:
        rank = int(np.linalg.matrix_rank(unit_loads))
        cause = f"its springs can meet only {counted(rank, 'point')}"
    raise BuildError(f"this linkage cannot give those loads: {cause}. Try 'for_load'.")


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
    """Four-bars, with their springs, that take given loads at given angles of the crank.

    It draws shapes at random and refines the best, so a refusal does not prove that there is none.

    Parameters
    ----------
    angle_deg : array_like, shape (n,)
        The rotations of the crank from rest, in degrees.
    force : array_like, shape (n,), optional
        The force on the loaded point at each angle, in N. Give this or `torque`.
    torque : array_like, shape (n,), optional
        The torque on the crank at each angle, in N·mm.
    direction : str or array_like, shape (2,), optional
        The direction of the force: a vector, or "x", "y", "-x" or "-y".
    ground : float, optional
        The distance between the two fixed pivots, in mm. It sets the scale.
    sprung : sequence of int, optional
        The joints that may have a spring, counted from 0.
    count : int, optional
        The most solutions to return, up to 60.
    seed : int, optional
        The seed of the random shapes.

    Returns
    -------
    list of Solution
        The one whose load is nearest to a smooth curve through the points is first.

    Raises
    ------
    BuildError
        If none is found.

    Examples
    --------
    >>> from fact.linkages import for_load
    >>> softening = for_load([10, 20], force=[4.6, 7.6], direction="y")[0]
    >>> softening.linkage.at([10, 20]).force.round(3).tolist()
    [4.6, 7.6]
    """
    from scipy.interpolate import PchipInterpolator

    angles, loads, key = _precision_points(angle_deg, force, torque)
    ground = values.option("ground", values.positive, ground)
    count = values.option("count", values.whole(1, REFINED_SHAPES), count)
    seed = values.option("seed", values.whole(0, 2**32), seed)
    has_spring = _sprung_mask(sprung)
    force_direction = plane.direction("direction", direction) if key == "force" else None

    # The smooth curve passes through the point at rest too. Its greatest load is 1.
    order = np.append(angles, 0).argsort()
    curve_angles = np.append(angles, 0)[order]
    curve_loads = np.append(loads, 0)[order]
    scale = np.abs(loads).max()
    samples = np.linspace(curve_angles[0], curve_angles[-1], _CURVE_SAMPLES)
    smooth = PchipInterpolator(curve_angles, curve_loads / scale)(samples)

    shapes, feasible = search_shapes(
        rotations=np.radians(np.append(angles, samples)),
        loads=np.append(loads / scale, smooth),
        exact=len(angles),
        direction=force_direction,
        sprung=has_spring,
        seed=seed,
    )
    found: list[tuple[float, Solution]] = []
    for shape in shapes:
        *joints, point = as_points(ground * np.array(points_of(shape)))
        linkage = FourBar([(0, 0), *joints], point=point, direction=direction)
        try:
            solution = fit_springs(linkage, angles, sprung=sprung, **{key: loads})
            sampled_loads = getattr(solution.linkage.at(samples), key)
        except DesignError:  # it misses a point, or meets a dead point
            continue
        found.append((np.abs(sampled_loads / scale - smooth).max(), solution))
    if not found:
        raise BuildError(
            f"no four-bar was found for these {counted(len(angles), 'point')}. "
            f"Of {DRAWN_SHAPES:,} shapes, {DRAWN_SHAPES - feasible:,} change branch or come near "
            f"it, or are out of proportion. The best {min(feasible, REFINED_SHAPES)} others miss "
            f"a point, or need a negative spring. {_advice(curve_angles, curve_loads, key)}"
        )
    found.sort(key=lambda each: each[0])
    return [solution for _, solution in found[:count]]


def _advice(angles: Array, loads: Array, key: str) -> str:
    """A sentence for a search that failed. The `angles` are sorted, and one of them is 0."""
    work = np.append(0, np.cumsum(np.diff(angles) * (loads[1:] + loads[:-1])))
    if key == "torque" and work.min() < work[angles == 0][0]:
        return "Such a torque would take more energy from the springs than it gave them."
    return "Try fewer points, or another seed."

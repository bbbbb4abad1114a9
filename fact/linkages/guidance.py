"""Burmester's problem: a four-bar whose coupler passes through three to five poses."""

from collections import Counter
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from fact import values
from fact.errors import BuildError, DesignError
from fact.linkages.linkage import FourBar, Solution
from fact.planar import points as plane
from fact.planar.arrays import as_points, numbers
from spacelib.vectors import Array
from spacelib.words import listed

_FARTHEST = 1000
"""In sizes of the poses. A pivot beyond it is in effect a slider."""


def _poses(poses: ArrayLike) -> tuple[Any, Any]:
    """Their places, and their turns from the first as complex numbers."""
    rows = numbers("poses", poses)
    if rows.ndim != 2 or rows.shape[1] != 3 or not 3 <= len(rows) <= 5:
        raise DesignError("'poses' must be three to five rows of x, y and an angle in degrees.")
    places, turns = rows[:, :2] @ [1, 1j], np.exp(1j * np.radians(rows[:, 2] - rows[0, 2]))
    same = (places == places[:, None]) & np.isclose(turns, turns[:, None], rtol=0, atol=1e-12)
    if same.sum() > len(rows):
        raise DesignError("two of the 'poses' are the same.")
    if np.all(places == places[0]):
        raise DesignError("the 'poses' only turn about one point, so one pin there guides them.")
    return places, turns


def pivots_for(poses: ArrayLike, *, near: ArrayLike | None = None) -> Array:
    """(n, 2, 2): the fixed and the moving pivot of links that fit the poses, in the first pose.

    Five poses have four such links at most. Four have a curve of them, and with three any moving
    pivot will do: these are sampled, or taken `near` the points given.
    """
    places, turns = _poses(poses)
    size = np.abs(places - places[0]).max()
    shifts, turns = (places[1:] - places[0]) / size, turns[1:]
    if near is None:
        moving = np.geomspace(0.2, 4, 80) * np.exp(2.39996j * np.arange(80))
        if len(places) == 5:
            moving = np.append(_burmester_points(shifts, turns), moving)
    else:
        moving = (plane.points("near", near) - places[0]) / size
    state = np.column_stack([0 * moving, moving])
    for step in range(60):
        fixed, moving = state.T[..., None]
        arms, first = shifts + turns * moving - fixed, moving - fixed
        missed = (np.abs(arms) ** 2 - np.abs(first) ** 2) / 2
        # The first step finds the best centre for each moving pivot, and leaves that in place.
        slopes = np.stack([first - arms, (arms / turns - first) * (step > 0)], axis=-1)
        inverse = np.linalg.pinv(as_points(slopes).reshape(len(state), -1, 4), rtol=1e-11)
        change = (inverse @ missed[..., None]).reshape(-1, 2, 2) @ [1, 1j]
        state = state - change
        state = state[np.abs(state).max(axis=1) < 1e6]
        if not len(state) or (step and np.abs(change).max() < 1e-12):
            break
    fixed, moving = state.T[..., None]
    lengths = np.abs(moving - fixed)
    fits = np.abs(np.abs(shifts + turns * moving - fixed) - lengths).max(axis=1) < 1e-10
    state = state[fits & (lengths[:, 0] > 1e-6) & (np.abs(state).max(axis=1) < _FARTHEST)]
    repeated = np.tril(
        np.abs(state[:, None] - state).max(axis=2) < 1e-4 * (1 + np.abs(state).max(axis=1)), -1
    )
    return as_points(places[0] + size * state[~repeated.any(axis=1)])


def _burmester_points(shifts: Any, turns: Any) -> Any:
    """Roughly, the moving pivots w for five poses, whose fixed ones are c.

    The equations are linear in u = conj(c)·w, c and w, which leaves a plane (s, t) of solutions.
    The two parts of conj(c)·w = u are conics in it, and their resultant is a quartic in s.
    """
    rows = as_points(np.column_stack([np.conj(1 - turns), -shifts, shifts / turns])).reshape(4, 6)
    start = np.linalg.lstsq(rows, -(np.abs(shifts) ** 2) / 2)[0]
    u, c, w = (np.vstack([start, np.linalg.svd(rows)[2][4:]]).reshape(3, 3, 2) @ [1, 1j]).T
    form = np.outer(np.conj(c), w)
    form[0] -= u
    form += form.T
    (a1, b1, c1), (a2, b2, c2) = (
        (m[2, 2], Polynomial(2 * m[2, :2]), Polynomial([m[0, 0], 2 * m[0, 1], m[1, 1]]))
        for m in (form.real, form.imag)
    )
    over, under = a1 * c2 - a2 * c1, a1 * b2 - a2 * b1
    s = (over**2 - under * (b1 * c2 - b2 * c1)).roots().real
    s = s[under(s) != 0]
    return w[0] + s * w[1] - over(s) / under(s) * w[2]


def for_poses(poses: ArrayLike, *, near: ArrayLike | None = None, count: int = 3) -> list[Solution]:
    """Four-bars that are at rest in the first pose, and whose crank takes them through the rest.

    Compact ones that keep clear of their dead points come first.
    """
    count = values.option("count", values.whole(1, 100), count)
    (places, turns), links = _poses(poses), pivots_for(poses, near=near) @ [1, 1j]
    if len(links) < 2:
        raise BuildError(
            f"a four-bar needs two links that fit these poses, and there are {len(links)} with "
            "pin joints. Move a pose a little, or leave one out."
        )
    fixed, moving = links[:, :1], places + turns * (links[:, 1:] - places[0])
    arms, couplers = moving - fixed, moving - moving[:, None]
    with np.errstate(all="ignore"):
        sines = np.nan_to_num(plane.cross(couplers, arms) / np.abs(couplers * arms))
        sides = np.stack(
            np.broadcast_arrays(arms[:, 0], arms[:, :1], couplers[..., 0], fixed - fixed.T)
        )
        longest = np.abs(np.append(sides, [moving[:, :1] - places[0] + 0 * fixed.T], 0)).max(axis=0)
    worst = (sines * np.sign(sines[..., :1])).min(axis=2)
    merit = np.minimum(worst, 0.7) * np.abs(sides).min(axis=0) / longest**1.5
    found, faults = list[Solution](), Counter[str]()
    for i, j in zip(*np.unravel_index(np.argsort(-merit, axis=None), merit.shape), strict=True):
        if i == j or len(found) == count:
            continue
        angles = _in_order(np.angle(arms[i] / arms[i, 0]))
        if worst[i, j] < 1e-3 or merit[i, j] <= 0:
            faults["change branch"] += 1
        elif angles is None:
            faults["meet the poses out of order"] += 1
        else:
            joints = as_points(np.append(links[i], links[j, ::-1]))
            linkage = FourBar(joints, point=plane.pair(places[0]))
            low, high = linkage.limits_deg
            if low < angles.min() and angles.max() < high:
                found.append(Solution(linkage, angles))
            else:
                faults["meet a dead point on the way"] += 1
    if not found:
        told = listed([f"{number} {fault}" for fault, number in faults.items()])
        raise BuildError(f"of the {faults.total()} four-bars that fit these poses, {told}.")
    return found


def _in_order(angles: Array) -> Array | None:
    """In degrees, if a crank meets them one after another within a turn."""
    for way in (1, -1):
        if np.all(
            np.diff(ahead := (way * angles) % (2 * np.pi) * (np.arange(len(angles)) > 0)) > 0
        ):
            return np.asarray(way * np.degrees(ahead) + 0.0)
    return None

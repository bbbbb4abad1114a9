"""Motion generation: a four-bar whose coupler passes through three to five poses."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.errors import BuildError
from fact.linkages.burmester import checked_poses, pivots_for
from fact.linkages.linkage import FourBar, Solution
from fact.planar import points as plane
from fact.planar.arrays import as_complex, as_points
from spacelib.vectors import Array
from spacelib.words import listed

_MIN_TRANSMISSION_SINE = 1e-3
"""With less in any pose, a four-bar is at a dead point there, or on its other branch."""

_GOOD_TRANSMISSION_SINE = 0.7
"""A transmission angle of about 45°. A better one does not raise the rank of a four-bar."""

_SIZE_EXPONENT = 1.5
"""The merit is the shortest link over this power of the longest. Above 1, it favours small ones."""


def for_poses(poses: ArrayLike, *, near: ArrayLike | None = None, count: int = 3) -> list[Solution]:
    """Four-bars that are at rest in the first pose, and whose crank takes them through the others.

    Parameters
    ----------
    poses : array_like, shape (n, 3)
        Three to five poses of a body: x and y of one of its points in mm, and its angle in degrees.
    near : array_like, shape (m, 2), optional
        Points in the first pose, in mm, near which the moving pivots are sought.
    count : int, optional
        The most solutions to return, up to 100.

    Returns
    -------
    list of Solution
        Four-bars with no springs. Compact ones that keep clear of their dead points come first.

    Raises
    ------
    BuildError
        If fewer than two links fit, or each four-bar changes branch, meets a dead point or meets
        the poses out of order.

    Examples
    --------
    >>> from fact.linkages import for_poses
    >>> guide = for_poses([(0, 0, 0), (-11, 2, 3), (-23, 0, 9), (-33, -6, 16)])[0]
    >>> guide.positions.coupler_deg[1:].round(3).tolist()
    [3.0, 9.0, 16.0]
    """
    count = values.option("count", values.whole(1, 100), count)
    positions, rotations = checked_poses(poses)
    links = as_complex(pivots_for(poses, near=near))
    if len(links) < 2:
        raise BuildError(
            f"a four-bar needs two links that fit these poses, and there are {len(links)} with "
            "pin joints. Move a pose a little, or leave one out."
        )
    fixed = links[:, :1]
    moving = positions + rotations * (links[:, 1:] - positions[0])
    arms = moving - fixed
    transmission, merit = _rate_pairs(fixed, moving, positions[0])

    found: list[Solution] = []
    faults: Counter[str] = Counter()
    cranks, rockers = np.unravel_index(np.argsort(-merit, axis=None), merit.shape)
    for crank, rocker in zip(cranks, rockers, strict=True):
        if crank == rocker:
            continue
        if transmission[crank, rocker] < _MIN_TRANSMISSION_SINE or merit[crank, rocker] <= 0:
            faults["change branch"] += 1
            continue
        angles_deg = _angles_in_order(np.angle(arms[crank] / arms[crank, 0]))
        if angles_deg is None:
            faults["meet the poses out of order"] += 1
            continue
        joints = as_points(np.append(links[crank], links[rocker, ::-1]))
        linkage = FourBar(joints, point=plane.pair(positions[0]))
        low, high = linkage.limits_deg
        if angles_deg.min() <= low or angles_deg.max() >= high:
            faults["meet a dead point on the way"] += 1
            continue
        found.append(Solution(linkage, angles_deg))
        if len(found) == count:
            break
    if not found:
        causes = listed([f"{number} {fault}" for fault, number in faults.items()])
        raise BuildError(f"of the {faults.total()} four-bars that fit these poses, {causes}.")
    return found


def _rate_pairs(fixed: Any, moving: Any, point: complex) -> tuple[Array, Array]:
    """For each crank and rocker (n, n): the least sine of the transmission angle, and a merit.

    `fixed` (n, 1) and `moving` (n, poses) are the pivots of the links, and `point` is the guided
    point at rest. The sine is negative if the four-bar changes branch.
    """
    arms = moving - fixed
    couplers = moving - moving[:, None]
    with np.errstate(all="ignore"):
        sines = np.nan_to_num(plane.cross(couplers, arms) / np.abs(couplers * arms))
    transmission = (sines * np.sign(sines[..., :1])).min(axis=2)

    rocker, crank, coupler, ground = arms[:, 0], arms[:, :1], couplers[..., 0], fixed - fixed.T
    lengths = np.abs(np.broadcast_arrays(rocker, crank, coupler, ground))
    longest = np.maximum(lengths.max(axis=0), np.abs(moving[:, :1] - point))
    capped = np.minimum(transmission, _GOOD_TRANSMISSION_SINE)
    return transmission, capped * lengths.min(axis=0) / longest**_SIZE_EXPONENT


def _angles_in_order(angles: Array) -> Array | None:
    """Angles in radians as rotations in degrees, all one way; None if they are out of order."""
    for sense in (1, -1):
        ahead = (sense * angles) % (2 * np.pi)
        ahead[0] = 0  # rounding may have made it 2π
        if np.all(np.diff(ahead) > 0):
            return np.asarray(sense * np.degrees(ahead) + 0.0)
    return None

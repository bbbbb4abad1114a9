"""Burmester's problem: the links that guide a body through three to five poses.

Inside, points are complex numbers from the first pose, in units of the spread of the poses.
A pose takes the point w to `translation` + `rotation` · w. A link is a fixed and a moving pivot.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from fact.errors import DesignError
from fact.planar import points as plane
from fact.planar.arrays import as_complex, as_points, numbers
from spacelib.vectors import Array

_FARTHEST = 1000
"""A link with a pivot beyond this distance is in effect a slider, and is left out."""

_DIVERGED = 1e6
"""A trial link with a pivot beyond this distance is given up."""

_SAME_ROTATION = 1e-12
"""Poses at one point are the same if their angles differ by less than this, in radians."""

_SAME_LINK = 1e-4
"""Links whose pivots differ by less than this fraction of their size are one."""

_MIN_LENGTH = 1e-6
"""A shorter link has no length."""

_LENGTH_TOLERANCE = 1e-10
"""A link fits if its length changes by less than this between the poses."""

_MAX_STEPS, _CONVERGED = 60, 1e-12
"""Newton's method ends after this many steps, or when no pivot moves further than this."""

_RANK_TOLERANCE = 1e-11
"""Singular values below this fraction of the greatest count as zero in a step."""

_GOLDEN_ANGLE = 2.39996
_TRIAL_PIVOTS = np.geomspace(0.2, 4, 80) * np.exp(1j * _GOLDEN_ANGLE * np.arange(80))
"""The moving pivots from which the search starts: a spiral that covers all directions evenly."""


def checked_poses(poses: ArrayLike) -> tuple[Any, Any]:
    """The positions of poses in mm, and their rotations from the first, as complex numbers."""
    rows = numbers("poses", poses)
    if rows.ndim != 2 or rows.shape[1] != 3 or not 3 <= len(rows) <= 5:
        raise DesignError("'poses' must be three to five rows of x, y and an angle in degrees.")
    positions = as_complex(rows[:, :2])
    rotations = np.exp(1j * np.radians(rows[:, 2] - rows[0, 2]))
    same_position = positions == positions[:, None]
    same_rotation = np.isclose(rotations, rotations[:, None], rtol=0, atol=_SAME_ROTATION)
    if np.triu(same_position & same_rotation, 1).any():
        raise DesignError("two of the 'poses' are the same.")
    if same_position.all():
        raise DesignError("the 'poses' only turn about one point, so one pin there guides them.")
    return positions, rotations


def pivots_for(poses: ArrayLike, *, near: ArrayLike | None = None) -> Array:
    """The links that can guide a body through some poses: each a fixed and a moving pivot.

    Five poses have four such links at most. Four poses have a curve of them, and with three any
    moving pivot will do: these are sampled, or taken near given points.

    Parameters
    ----------
    poses : array_like, shape (n, 3)
        Three to five poses of a body: x and y of one of its points in mm, and its angle in degrees.
    near : array_like, shape (m, 2), optional
        Points in the first pose, in mm, near which the moving pivots are sought.

    Returns
    -------
    ndarray, shape (links, 2, 2)
        The fixed pivot of each link, and its moving pivot in the first pose, in mm.

    Raises
    ------
    DesignError
        If two poses are the same, or all have the same position.

    Examples
    --------
    >>> from fact.linkages import pivots_for
    >>> poses = [(0, 0, 0), (-11, 2, 3), (-23, 0, 9)]
    >>> pivots_for(poses, near=[(20, 10)]).round(1).tolist()
    [[[1.9, -35.3], [20.0, 10.0]]]
    """
    positions, rotations = checked_poses(poses)
    origin = positions[0]
    spread = np.abs(positions - origin).max()
    translations = (positions[1:] - origin) / spread
    rotations = rotations[1:]
    if near is not None:
        trials = (plane.points("near", near) - origin) / spread
    elif len(positions) == 5:
        trials = np.append(_burmester_points(translations, rotations), _TRIAL_PIVOTS)
    else:
        trials = _TRIAL_PIVOTS
    links = _refined_links(trials, translations, rotations)
    links = links[_fits(links, translations, rotations)]
    return as_points(origin + spread * _without_repeats(links))


def _refined_links(moving_pivots: Any, translations: Any, rotations: Any) -> Any:
    """Links (n, 2) whose length is the same in all poses, by Newton's method from moving pivots."""
    links = np.column_stack([np.zeros_like(moving_pivots), moving_pivots])
    for step in range(_MAX_STEPS):
        fixed, moving = links.T[..., None]
        first_arm = moving - fixed
        arms = translations + rotations * moving - fixed
        errors = (np.abs(arms) ** 2 - np.abs(first_arm) ** 2) / 2
        by_fixed = first_arm - arms
        # The first step finds the best centre for each moving pivot, and leaves that in place.
        by_moving = np.zeros_like(arms) if step == 0 else arms / rotations - first_arm
        jacobian = as_points(np.stack([by_fixed, by_moving], axis=-1)).reshape(len(links), -1, 4)
        inverse = np.linalg.pinv(jacobian, rtol=_RANK_TOLERANCE)
        change = as_complex((inverse @ errors[..., None]).reshape(-1, 2, 2))
        links = links - change
        links = links[np.abs(links).max(axis=1) < _DIVERGED]
        if len(links) == 0 or (step > 0 and np.abs(change).max() < _CONVERGED):
            break
    return links


def _fits(links: Any, translations: Any, rotations: Any) -> Any:
    """For each link, whether it keeps its length in all poses, and can be built with pins."""
    fixed, moving = links.T[..., None]
    length = np.abs(moving - fixed)
    change = np.abs(np.abs(translations + rotations * moving - fixed) - length).max(axis=1)
    is_near = np.abs(links).max(axis=1) < _FARTHEST
    return (change < _LENGTH_TOLERANCE) & (length[:, 0] > _MIN_LENGTH) & is_near


def _without_repeats(links: Any) -> Any:
    distances = np.abs(links[:, None] - links).max(axis=2)
    is_same = distances < _SAME_LINK * (1 + np.abs(links).max(axis=1))
    repeats_earlier = np.tril(is_same, -1).any(axis=1)
    return links[~repeats_earlier]


def _burmester_points(translations: Any, rotations: Any) -> Any:
    """Estimates of the moving pivots w for five poses. Their fixed pivots are c.

    The equations are linear in u = conj(c)·w, c and w, which leaves a plane (s, t) of solutions.
    The two parts of conj(c)·w = u are conics in it, and their resultant is a quartic in s.
    """
    coefficients = [np.conj(1 - rotations), -translations, translations / rotations]
    matrix = as_points(np.column_stack(coefficients)).reshape(4, 6)
    particular = np.linalg.lstsq(matrix, -(np.abs(translations) ** 2) / 2)[0]
    null_space = np.linalg.svd(matrix)[2][4:]
    # Each of u, c and w is held as its coefficients of 1, s and t.
    u, c, w = as_complex(np.vstack([particular, null_space]).reshape(3, 3, 2)).T
    quadratic_form = np.outer(np.conj(c), w)
    quadratic_form[0] -= u
    quadratic_form += quadratic_form.T
    a1, b1, c1 = _conic_in_t(quadratic_form.real)
    a2, b2, c2 = _conic_in_t(quadratic_form.imag)
    # Where both conics hold, t = -numerator / denominator.
    numerator = a1 * c2 - a2 * c1
    denominator = a1 * b2 - a2 * b1
    s = (numerator**2 - denominator * (b1 * c2 - b2 * c1)).roots().real
    s = s[denominator(s) != 0]
    return w[0] + s * w[1] - numerator(s) / denominator(s) * w[2]


def _conic_in_t(form: Array) -> tuple[Any, Any, Any]:
    """A quadratic form (3, 3) in (1, s, t) as a·t² + b·t + c, with polynomials b and c in s."""
    b = Polynomial(2 * form[2, :2])
    c = Polynomial([form[0, 0], 2 * form[0, 1], form[1, 1]])
    return form[2, 2], b, c

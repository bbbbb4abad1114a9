"""The two least-squares solvers that the synthesis of a force function uses."""

from collections.abc import Callable

import numpy as np

from spacelib.vectors import Array

_MAX_STEPS = 250
"""The most steps of Levenberg and Marquardt's method."""

_DIFFERENCE_STEP = 1e-6
"""The step over which the slopes of the residuals are taken."""

_SOLVED, _ENOUGH_SOLVED = 1e-11, 0.25
"""A row is solved if no residual exceeds the first. The search ends when this fraction is."""

_FIRST_DAMPING, _DAMPING_RANGE = 1e-2, (1e-20, 1e6)
_AFTER_SUCCESS, _AFTER_FAILURE = 0.3, 4
"""The factors on the damping after a step that lowers the residuals, and after one that fails."""


def nonnegative_fit(matrix: Array, targets: Array) -> tuple[Array, float]:
    """The x ≥ 0 for which `matrix` @ x is nearest to the `targets`, and the distance."""
    from scipy.optimize import lsq_linear, nnls

    try:
        x = nnls(matrix, targets)[0]
    except RuntimeError:  # it can cycle when the fit is exact
        x = lsq_linear(matrix, targets, (0, np.inf), "bvls", tol=1e-14).x
    return x, float(np.linalg.norm(matrix @ x - targets))


def levenberg_marquardt(residuals_of: Callable[[Array], Array], starts: Array) -> Array:
    """Points (n, k) where the residuals are near zero, from all `starts` (n, k) at once.

    `residuals_of` takes any stack of points. The point with the smallest residuals comes first.
    """
    points = starts.copy()
    offsets = _DIFFERENCE_STEP * np.eye(points.shape[1])
    residuals = residuals_of(points)
    damping = np.full((len(points), 1), _FIRST_DAMPING)
    for _ in range(_MAX_STEPS):
        is_solved = np.abs(residuals).max(axis=1) < _SOLVED
        if is_solved.sum() >= _ENOUGH_SOLVED * len(points):
            break
        slopes = (residuals_of(points[:, None] + offsets) - residuals[:, None]) / _DIFFERENCE_STEP
        u, s, vt = np.linalg.svd(slopes, full_matrices=False)
        components = (vt @ residuals[..., None])[..., 0] * s / (s**2 + damping)
        trials = points - (u @ components[..., None])[..., 0]
        trial_residuals = residuals_of(trials)
        better = np.sum(trial_residuals**2, axis=1) < np.sum(residuals**2, axis=1)
        points[better] = trials[better]
        residuals[better] = trial_residuals[better]
        factors = np.where(better, _AFTER_SUCCESS, _AFTER_FAILURE)
        damping = (damping * factors[:, None]).clip(*_DAMPING_RANGE)
    return np.asarray(points[np.abs(residuals).max(axis=1).argsort()])

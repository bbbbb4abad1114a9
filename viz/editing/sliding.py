"""Moving a whole line through a constraint space, so that one end follows the pointer.

A line is its two ends (..., 2, 3), with the dragged end first. All lengths are in radii of the
working volume.
"""

import math
from dataclasses import dataclass

import numpy as np

from spacelib.vectors import Array, cross, dot, norm, unit

_LONGEST_STEP = 0.15
"""The line is led to the pointer in steps no longer than this, so that it keeps to its family."""

_MOST_STEPS = 30
"""For one move of the pointer, so that the window keeps up with it."""

_WORK_WEIGHT = 1e4
_POINTER_WEIGHT = 20
_STAY_WEIGHT = 0.05
"""The weights of the residuals, where that of the ends' places along the line is 1.

First the line must stay in the space, and then follow the pointer. Staying near where the drag
began only decides what the others leave open.
"""

_ITERATIONS = 12
_FINAL_ITERATIONS = 4
"""Gauss-Newton steps on all the residuals, and then on the work alone, to bring that to zero."""

_DIFFERENCE = 1e-6
"""The step of the finite differences."""

_LEAST_GAIN = 1e-7
"""As a fraction of the largest singular value: smaller ones are noise of the finite differences."""


def work_of(lines: Array, twists: Array) -> Array:
    """The work (..., n) of a unit force along each line on each of the twists (n, 6)."""
    axes = unit(lines[..., 1, :] - lines[..., 0, :])
    return np.asarray(np.concatenate([cross(lines[..., 0, :], axes), axes], -1) @ twists.T)


@dataclass(frozen=True, eq=False)
class Slide:
    """One drag of a line that must do no work on some motions."""

    first: Array
    """(2, 3): the line as the drag began."""
    twists: Array
    """(n, 6): the motions."""

    def toward(self, line: Array, target: Array, screen: Array) -> Array:
        """The line (2, 3) moved until its first end is seen at `target`, as far as it can be.

        `screen` (2, 3) holds two unit vectors across the direction of sight.
        """
        start = screen @ line[0]
        gap = screen @ target - start
        steps = min(max(math.ceil(norm(gap) / _LONGEST_STEP), 1), _MOST_STEPS)
        for step in range(1, steps + 1):
            line = self._nearest(line, start + gap * step / steps, screen)
        return line

    def _nearest(self, line: Array, spot: Array, screen: Array) -> Array:
        """A line of the space near `line`, whose first end is at a spot (2,) of the screen."""
        # The first trial is the line itself. Each of the others has one coordinate changed.
        nudges = _DIFFERENCE * np.eye(7, 6, -1).reshape(7, 2, 3)
        for iteration in range(_ITERATIONS + _FINAL_ITERATIONS):
            residuals = self._residuals(line + nudges, spot, screen)
            if iteration >= _ITERATIONS:
                residuals = residuals[:, : len(self.twists)]
            jacobian = (residuals[1:] - residuals[0]).T / _DIFFERENCE
            change = np.linalg.lstsq(jacobian, -residuals[0], rcond=_LEAST_GAIN)[0].reshape(2, 3)
            largest = np.abs(change).max()
            if largest > _LONGEST_STEP:
                change *= _LONGEST_STEP / largest
            line = line + change
        return line

    def _residuals(self, lines: Array, spot: Array, screen: Array) -> Array:
        """One row for each of the lines (k, 2, 3), with the work first."""
        parts = [
            _WORK_WEIGHT * work_of(lines, self.twists),
            _POINTER_WEIGHT * (lines[:, 0] @ screen.T - spot),
            _places_along(lines) - _places_along(self.first),
            _STAY_WEIGHT * (lines - self.first).reshape(-1, 6),
        ]
        return np.hstack(parts)


def _places_along(lines: Array) -> Array:
    """How far (..., 2) along its line each end is from the point nearest the centre."""
    return dot(lines, unit(lines[..., 1:, :] - lines[..., :1, :]))

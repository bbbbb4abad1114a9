"""When a number counts as zero: the frame in which it is measured, and the threshold.

A screw mixes angles with lengths, so "small" means nothing until an origin and a unit of length
are fixed. Every rank, membership and type in this project is decided in a `Frame`.

*Bare* screws are numbers that come with no layout, and so with no size of their own.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from spacelib.vectors import (
    ORIGIN,
    Array,
    as_rows,
    center_and_radius,
    cross,
    dot,
    meeting_point,
    norm,
    unit,
)

DESIGN_TOLERANCE = 1e-3
"""For layouts with a size of their own, whose coordinates people type and round."""

ARRAY_TOLERANCE = 1e-9
"""For bare screws, relative to the numbers given."""

TOLERANCE_RANGE = (1e-12, 0.1)
"""The tolerances that a user may set. Below them rounding decides; above, all looks aligned."""

CLOSE_CALL = 10.0
"""A decision within this factor of the tolerance deserves a warning."""

NOISE_FRACTION = 1e-3
"""What is below this fraction of the tolerance is the noise of a computation, and is not meant."""

MAX_SENSITIVITY = 10.0
"""How far a nearly singular layout may magnify the tolerance when its type is decided."""

ROUNDING = 16 * float(np.finfo(float).eps)
"""The relative error that a few operations in floating point may leave."""

_FULL_TOLERANCE_SPAN = 8
"""The whole tolerance applies across a structure of up to so many body sizes."""

_NOISE_MARGIN = 100
"""A tolerance that shrinks over a long span stays this many times above the noise."""


@dataclass(frozen=True)
class Frame:
    """An origin, a unit of length, and the relative tolerance that applies there.

    Parameters
    ----------
    origin : array_like, shape (3,)
        The centre of the layout, in any unit of length.
    size : float
        The length that counts as 1, in the same unit. Usually it is the layout's RMS radius.
    tolerance : float
        Between 0 and 1: the fraction of `size` by which a line may be misplaced and count as ideal.

    Raises
    ------
    ValueError
        If the size or the tolerance is out of range.

    Examples
    --------
    Two axes that miss each other by 0.001 meet, when they are judged at a size of 40.

    >>> from spacelib import Frame, FreedomSpace, Twist, classify
    >>> axes = [Twist.rotation("x"), Twist.rotation("y", at=(0, 0, 0.001))]
    >>> classify(FreedomSpace(axes, frame=Frame(size=40))).name
    'disk of rotations'
    >>> classify(FreedomSpace(axes)).name
    'cylindroid with two rotations'
    """

    origin: tuple[float, float, float] = ORIGIN
    size: float = 1.0
    tolerance: float = DESIGN_TOLERANCE

    def __post_init__(self) -> None:
        object.__setattr__(self, "origin", tuple(as_rows(self.origin, 3, "The origin").tolist()))
        if not 0 < self.size < np.inf:
            raise ValueError(f"The size of a frame must be positive, not {self.size!r}.")
        if not 0 < self.tolerance < 1:
            raise ValueError(f"A tolerance must lie between 0 and 1, not {self.tolerance!r}.")

    @classmethod
    def around(cls, points: ArrayLike, tolerance: float = DESIGN_TOLERANCE) -> Self:
        """The frame of a layout: at the centre of its points, with their RMS radius as the size.

        Parameters
        ----------
        points : array_like, shape (n, 3)
            Such as the ends of the flexures. If they all coincide, the size is 1.
        tolerance : float
            As a fraction of the size.
        """
        rows = as_rows(points, 3, "A point").reshape(-1, 3)
        center, radius = center_and_radius(rows)
        coincide = radius <= ROUNDING * np.abs(rows).max()
        return cls(center.tolist(), 1.0 if coincide else radius, tolerance)

    @classmethod
    def of_numbers(cls, screws: Array, tolerance: float = ARRAY_TOLERANCE) -> Self:
        """The frame for bare screws (n, 6): the length at which their two halves weigh the same."""
        rows = unit_rows(screws)
        angular = np.linalg.norm(rows[:, :3])
        linear = np.linalg.norm(rows[:, 3:])
        if min(angular, linear) <= min(tolerance, ARRAY_TOLERANCE) * max(angular, linear):
            return cls(tolerance=tolerance)  # one half is only rounding, which must stay small
        size = max(float(linear / angular), _distance_from_origin(rows))
        return cls(size=size, tolerance=tolerance).no_finer_than(ROUNDING * max(size, 1 / size))

    def no_finer_than(self, rounding: float) -> Self:
        """This frame, with its tolerance raised to `rounding`, but not past `DESIGN_TOLERANCE`."""
        if rounding <= self.tolerance:
            return self
        return replace(self, tolerance=max(self.tolerance, min(rounding, DESIGN_TOLERANCE)))

    def to_local(self, screws: Array) -> Array:
        """Screws restated about this frame's origin, with its size as the unit of length.

        Parameters
        ----------
        screws : ndarray, shape (..., 6)
            Twists or wrenches about the world's origin.
        """
        axis, moment = screws[..., :3], screws[..., 3:]
        return np.concatenate([axis, (moment - cross(np.array(self.origin), axis)) / self.size], -1)

    def to_world(self, screws: Array) -> Array:
        """Screws restated about the world's origin: the inverse of `to_local`.

        Parameters
        ----------
        screws : ndarray, shape (..., 6)
            Twists or wrenches in this frame.
        """
        axis, moment = screws[..., :3], screws[..., 3:]
        return np.concatenate([axis, moment * self.size + cross(np.array(self.origin), axis)], -1)

    def rank(self, singular_values: Array) -> int:
        """How many singular values are above the tolerance times the largest.

        Parameters
        ----------
        singular_values : ndarray, shape (n,)
            Of screws that are stated in this frame, in any order.
        """
        values = singular_values.tolist()
        limit = self.tolerance * max(values, default=0.0)
        return len([value for value in values if value > limit])

    def is_close_call(self, value: float) -> bool:
        """Whether a relative measure is within a factor of ten of the tolerance."""
        return self.tolerance / CLOSE_CALL < value < self.tolerance * CLOSE_CALL


def long_range_allowance(span: float, noise: float, tolerance: float) -> float:
    """The fraction of the tolerance that applies across a structure `span` times a body's size.

    Leverage alone makes real constraints weak over such a span, by up to its square. So the
    tolerance shrinks with it, unless the structure's parts have shown `noise` that calls for more.
    """
    for_leverage = (_FULL_TOLERANCE_SPAN / max(span, _FULL_TOLERANCE_SPAN)) ** 2
    for_noise = _NOISE_MARGIN * max(noise, ROUNDING) / tolerance
    return min(1.0, max(for_leverage, for_noise))


def _distance_from_origin(screws: Array) -> float:
    """How far from the origin the axes of screws (n, 6) meet, but no further than any axis is."""
    with_axis = screws[~is_axis_free(screws).astype(bool)]
    axes, moments = with_axis[:, :3], with_axis[:, 3:]
    center = meeting_point(axes, moments, ARRAY_TOLERANCE)
    furthest = (norm(moments) / norm(axes)).max(initial=0)
    return float(min(np.linalg.norm(center), furthest))


def unit_rows(rows: Array) -> Array:
    """Rows (n, 6) scaled to length 1, without those that vanish in rounding beside the others."""
    peaks = np.abs(rows).max(axis=1)
    keep = peaks > ROUNDING * max(peaks.tolist(), default=0.0)
    if np.count_nonzero(keep) < len(rows):
        rows, peaks = rows[keep], peaks[keep]
    return unit(rows / peaks[:, None])  # scaled first, so that no square overflows


def is_axis_free(screws: Array) -> Array:
    """Whether each bare screw (..., 6) is a translation or a moment."""
    return np.asarray(norm(screws[..., :3]) <= ARRAY_TOLERANCE * norm(screws[..., 3:]))


def is_pitch_free(screws: Array) -> Array:
    """Whether each bare screw (..., 6) with an axis is a pure rotation or a pure force."""
    axis, moment = screws[..., :3], screws[..., 3:]
    limit = ARRAY_TOLERANCE * norm(axis) * norm(moment) + ROUNDING * norm(axis) ** 2
    return np.asarray(np.abs(dot(axis, moment)) <= limit)

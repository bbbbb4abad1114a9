"""Moving one end of a flexure with the pointer, so that it stays in the constraint space."""

import math
from typing import Literal

import numpy as np

from fact import DesignError
from fact.elements.flexure import Flexure
from spacelib.vectors import AXES, Array, across, cross, norm, unit
from viz.editing import end_moves
from viz.editing.sliding import Slide, work_of
from viz.editing.spaces import Spaces

DragMode = Literal["inside", "along", "free"]
"""The end stays inside the constraint space, or on the line through both ends, or is free."""

_SHORTEST = 0.02
_FURTHEST = 3.0
"""In radii of the working volume: the least distance between the ends, and how much further from
the centre an end may go. Beyond these the user could not take hold of it again."""

_PULL = 0.03
"""The weight of a pull towards where the end was. It decides where the pointer's ray does not."""

_PIVOT_MARGIN = 3
"""A direction to pivot in does this many times less work than the design's tolerance allows."""

_ROUNDING_MARGIN = 100
"""Errors of the new ends are this many times below the tolerance, so that they cause no warning."""


class Drag:
    """One drag of an end of a flexure: 0 for its start, or 1 for its end.

    A `free` drag need not stay in the constraint space. Inside this class, ends (2, 3) are in the
    frame of the working volume, with the dragged one first.
    """

    def __init__(
        self, flexure: Flexure, end: int, spaces: Spaces, tolerance: float, *, free: bool = False
    ) -> None:
        self.flexure = flexure
        """As it stands now."""
        self._original = flexure
        self._order = [end, 1 - end]
        self._frame = spaces.volume.frame
        self._twists = spaces.twists
        self._tolerance = tolerance
        self._original_ends = np.array([flexure.start, flexure.end])[self._order]
        self._first = (self._original_ends - self._frame.origin) / self._frame.size
        self._last = self._first
        self._is_line = end_moves.constrains_only_its_axis(flexure)
        self._valid_directions = end_moves.valid_directions(flexure, end)
        if self._is_line:
            self._inside_directions = self._pivot_directions()
        else:
            self._inside_directions = end_moves.neutral_directions(flexure, end)

        self._default_mode: DragMode = "inside"
        if free:
            self._default_mode = "free"
        elif spaces.type.type.line_rank == 1 and self._work(self._first) < tolerance:
            self._default_mode = "along"  # it is on the only line of the space

    def to(self, point: Array, sight: Array, mode: DragMode = "inside") -> Flexure:
        """Bring the end as near as it can come to the ray through `point` along `sight`."""
        if mode == "inside":
            mode = self._default_mode
        target = (point - self._frame.origin) / self._frame.size
        ends = self._ends_toward(target, across(sight), mode)
        too_far = norm(ends[0]) >= norm(self._first[0]) + _FURTHEST
        if too_far or math.dist(*ends) <= _SHORTEST:
            return self.flexure
        try:
            moved = self._with_ends(ends)
        except DesignError:  # such as too short for its fillets, or no longer bent
            return self.flexure
        # A curved flexure gains constraints as it is pulled straight.
        if mode == "free" or self._count(moved) == self._count(self._original):
            self.flexure, self._last = moved, ends
        return self.flexure

    def _ends_toward(self, target: Array, screen: Array, mode: DragMode) -> Array:
        moving, fixed = self._first
        if mode == "free":
            directions = self._valid_directions
        elif mode == "along":
            directions = unit(moving - fixed)[None]
        elif self._is_line and len(self._inside_directions) <= 1:  # it cannot pivot
            line = Slide(self._first, self._twists).toward(self._last, target, screen)
            is_inside = self._work(line) < self._tolerance / _ROUNDING_MARGIN
            return line if is_inside else self._last
        else:
            directions = self._inside_directions

        # A line is measured from its pivot, which also takes one that is outside into the space.
        origin = fixed if self._is_line else moving
        rows = np.vstack([screen, _PULL * AXES])
        aims = np.concatenate([screen @ (target - origin), _PULL * (moving - origin)])
        moved = origin + np.linalg.lstsq(rows @ directions.T, aims)[0] @ directions
        if self._original.IS_HINGE and mode != "free":  # it keeps its middle
            return np.array([moved, fixed - (moved - moving)])
        return np.array([moved, fixed])

    def _pivot_directions(self) -> Array:
        """A basis (k, 3) of the directions of the constraint lines through the fixed end."""
        fixed = self._first[1]
        velocities = self._twists[:, 3:] + cross(self._twists[:, :3], fixed[None])
        _, gains, directions = np.linalg.svd(np.vstack([velocities, np.zeros((3, 3))]))
        return np.asarray(directions[gains < self._tolerance / _PIVOT_MARGIN])

    def _work(self, ends: Array) -> float:
        """The most that a unit force along a line does on any of the motions."""
        return float(np.abs(work_of(ends, self._twists)).max(initial=0))

    def _count(self, flexure: Flexure) -> int:
        return len(flexure.constraints(self._frame))

    def _with_ends(self, ends: Array) -> Flexure:
        """The flexure with these ends, rounded. An end that has not moved keeps its digits."""
        length = min(1, math.dist(*ends)) * self._frame.size
        decimals = -math.floor(math.log10(length * self._tolerance / _ROUNDING_MARGIN))
        placed = (self._frame.origin + self._frame.size * ends).round(decimals)
        unmoved = (ends == self._first).all(axis=1)
        placed[unmoved] = self._original_ends[unmoved]
        # A line can swing far round, so its normal is carried along from one step to the next.
        before = self.flexure if self._is_line else self._original
        return end_moves.with_ends(before, placed[self._order], self._tolerance)

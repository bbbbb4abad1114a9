"""The directions in which an end of any flexure can move, found by trying small moves."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from fact import DesignError, values
from fact.elements.flexure import Flexure
from fact.elements.screws import line_constraint
from spacelib import Frame
from spacelib.vectors import Array, as_direction, norm, orthonormal, unit

_TRIAL_STEP = 1e-5
"""As a fraction of the length. It is far above rounding, and its square is far below `_NO_RATE`."""

_NO_RATE = 1e-3
"""In radians, for a move of one length: a constraint or a skew that changes less is constant."""

_SAME_LINE = 1e-9
"""Two unit wrenches that differ by less than this differ by rounding alone."""

_ALONG_AND_THROUGH = [0, 2]
"""The two axes of a geometry that span the plane of its centre line."""


def with_ends(flexure: Flexure, ends: Array, tolerance: float = 0.0) -> Flexure:
    """A copy of a flexure with other ends (2, 3).

    A direction across its length, such as a normal, rotates with it. It is left as it was given if
    the sine of its skew stays far below `tolerance`. Raises `DesignError` if the copy is not valid.
    """
    keys: dict[str, Any] = {"start": values.point(ends[0]), "end": values.point(ends[1])}
    along = unit(ends[1] - ends[0])
    for key in _keys_across(flexure):
        given = as_direction(getattr(flexure, key))
        if abs(given @ along) <= tolerance / 10:
            continue
        rotated = _perpendicular_part(_perpendicular_part(given, flexure.along), along)
        if tolerance:
            rotated = rotated.round(-math.floor(math.log10(tolerance / 1000)))
        keys[key] = values.point(rotated)
    return replace(flexure, **keys)


def constrains_only_its_axis(flexure: Flexure) -> bool:
    """Whether its one constraint is the line through its two ends, as that of a wire is."""
    frame = _own_frame(flexure)
    constraints = flexure.constraints(frame)
    axis = line_constraint(flexure.along, flexure.start, frame)
    return len(constraints) == 1 and bool(norm(_outside(constraints, axis))[0] < _SAME_LINE)


def valid_directions(flexure: Flexure, end: int) -> Array:
    """Unit vectors (k, 3) along which an end (0 or 1) can move without making the flexure skew."""
    square = _trial(flexure, end, np.zeros(3)) or flexure
    found = []
    for axis in flexure.geometry().axes:
        moved = _trial(flexure, end, axis)
        if moved and abs(moved.skew - square.skew) < _NO_RATE * _TRIAL_STEP:
            found.append(axis)
    return np.reshape(found, (-1, 3))


def neutral_directions(flexure: Flexure, end: int) -> Array:
    """Unit vectors (k, 3) along which an end (0 or 1) can move and change no constraint.

    The other end of a hinge moves the opposite way. A flexure that is folded or curved stays in
    the plane of its centre line.
    """
    geometry, frame = flexure.geometry(), _own_frame(flexure)
    candidates = valid_directions(flexure, end)
    if not geometry.rod.is_straight:
        in_plane = norm(candidates @ geometry.axes[_ALONG_AND_THROUGH].T) > 0.5
        candidates = candidates[in_plane]
    before = flexure.constraints(frame)
    if not len(before):
        return candidates

    axes, rates = [], []
    for axis in candidates:
        moved = _trial(flexure, end, axis)
        assert moved, "it is a valid direction"
        after = moved.constraints(frame)
        if len(after) == len(before):
            step = np.subtract((moved.start, moved.end)[end], (flexure.start, flexure.end)[end])
            axes.append(np.sign(step @ axis) * axis)
            rates.append(_outside(before, after).ravel() / _TRIAL_STEP)
    if not axes:
        return np.zeros((0, 3))
    combinations, gains, _ = np.linalg.svd(np.array(rates), full_matrices=False)
    return np.asarray(combinations.T[gains < _NO_RATE] @ np.array(axes))


def _trial(flexure: Flexure, end: int, direction: Array) -> Flexure | None:
    """The flexure with an end moved a little along a line; None if neither way is valid."""
    moves = np.zeros((2, 3))
    moves[end] = _TRIAL_STEP * flexure.length * direction
    if flexure.IS_HINGE:
        moves[1 - end] = -moves[end]
    for sign in (1, -1):  # a fillet or a bend that only just fits allows one way only
        with suppress(DesignError):
            return with_ends(flexure, np.array([flexure.start, flexure.end]) + sign * moves)
    return None


def _keys_across(flexure: Flexure) -> list[str]:
    """The keys that give a direction across the length, up to the flexure's own skew."""
    most = math.sin(flexure.skew) + _SAME_LINE
    directions = {
        key: getattr(flexure, key) for key in values.keys_with(type(flexure), values.direction)
    }
    return [
        key
        for key, direction in directions.items()
        if direction and abs(as_direction(direction) @ flexure.along) <= most
    ]


def _perpendicular_part(direction: Array, axis: Array) -> Array:
    part = direction - (direction @ axis) * axis
    return unit(part) if part.any() else direction


def _outside(rows: Array, space: Array) -> Array:
    """The components (n, 6) of some wrenches that lie outside the span of others (m, 6)."""
    basis = orthonormal(space)
    return np.asarray(rows - rows @ basis.T @ basis)


def _own_frame(flexure: Flexure) -> Frame:
    return Frame(flexure.start, flexure.length)

"""Wires that take away unwanted motions."""

from itertools import permutations

import numpy as np

from fact.elements.wire import Wire
from fact.kinematics.placement import WorkingVolume, is_along_an_axis
from fact.model.design import Design
from spacelib import ConstraintSpace, Twist, Wrench
from spacelib.screws import swap_halves
from spacelib.vectors import AXES, Array, norm, unit

_GRID_STEP = 0.4
"""As a fraction of the working radius: how far from the centre lines along x, y and z are tried."""

_WELL_INSIDE = 0.01
"""Such a line must be in the allowed space to this fraction of the tolerance, so as not to warn."""

_BONUS_ALONG_AN_AXIS = 4
"""The factor by which a line along x, y or z is preferred."""

_BONUS_LIKE_THE_WIRES = 4
"""A line that is parallel to the design's wires is preferred by a factor of 1 plus this."""

_LEAST_WORK_IN_TOLERANCES = 3
"""A line that resists the motions by less than so many tolerances would not surely remove one."""

_LEAST_WORK_FRACTION = 0.2
"""No preference picks a line that resists less than this fraction of what the best one does."""

_SCORE_DECIMALS = 9
"""Scores that agree to so many decimals tie, so that rounding does not choose among equal lines."""


def remedies(design: Design, allowed: ConstraintSpace, twists: list[Twist]) -> list[Wire | None]:
    """A wire from `allowed` for each motion, or None if no line is left that resists it.

    The wires are independent, so together they remove as many motions as there are wires.
    """
    wires: list[Wire | None] = [None] * len(twists)
    volume = WorkingVolume.of(design)
    lines = _candidates(allowed, volume)
    if not len(lines):
        return wires
    axes = unit(lines[:, 1] - lines[:, 0])
    wrenches = unit(allowed.frame.to_local(Wrench.force(axes, lines[:, 0]).vector))
    motions = unit(allowed.frame.to_local(np.array([twist.vector for twist in twists])))
    work = wrenches @ swap_halves(motions).T

    present = [element for element in design.elements if isinstance(element, Wire)]
    preference = _preference(work, axes, present, design.tolerance)
    chosen = _independent_lines(work, preference, design.tolerance)

    # Independent lines can always be paired off with motions that they resist.
    pairings = permutations(range(len(twists)), len(chosen))
    pairing = max(pairings, key=lambda order: np.abs(work[chosen, list(order)]).prod())
    for motion, line in sorted(zip(pairing, chosen, strict=True)):
        wire = volume.wire_on(design, _ground_side(present, lines[line]), axes[line])
        wires[motion] = wire
        design = design.adding(wire)  # so that the next one keeps clear of it
    return wires


def _candidates(allowed: ConstraintSpace, volume: WorkingVolume) -> Array:
    """Segments (n, 2, 3): lines along x, y and z round the centre, and the sampled families."""
    steps = _GRID_STEP * volume.radius * np.vstack([np.zeros(3), AXES, -AXES])
    points, axes = np.broadcast_arrays((volume.center + steps)[:, None], AXES)
    inside = allowed.misfit(Wrench.force(axes, points)) < _WELL_INSIDE * allowed.frame.tolerance
    halves = volume.radius * axes[inside]
    along_axes = np.stack([points[inside] - halves, points[inside] + halves], 1)
    families = allowed.families(volume.center, volume.radius)
    sampled = [family.segments for family in families if family.kind == "force"]
    return np.concatenate([along_axes, *sampled])


def _preference(work: Array, axes: Array, present: list[Wire], tolerance: float) -> Array:
    """A weight (n,) for each line, given its work (n, motions) and its direction (n, 3).

    It is high for lines that act on one motion, lie along x, y or z, and stand as the wires do.
    """
    preference: Array = np.abs(work).max(axis=1) / np.maximum(norm(work), tolerance)
    preference[is_along_an_axis(axes)] *= _BONUS_ALONG_AN_AXIS
    if present:
        mean_direction = np.mean([wire.along for wire in present], axis=0)
        preference *= 1 + _BONUS_LIKE_THE_WIRES * np.abs(axes @ mean_direction)
    return preference


def _independent_lines(work: Array, preference: Array, tolerance: float) -> list[int]:
    """The indices of preferred lines whose work (n, motions) is independent."""
    chosen = []
    new_work = work  # what each line does that the chosen ones do not
    for _ in range(work.shape[1]):
        strengths = norm(new_work)
        if strengths.max() <= _LEAST_WORK_IN_TOLERANCES * tolerance:
            break
        is_strong = strengths > _LEAST_WORK_FRACTION * strengths.max()
        scores = np.where(is_strong, strengths * preference, 0.0)
        best = int(scores.round(_SCORE_DECIMALS).argmax())
        chosen.append(best)
        direction = unit(new_work[best])
        new_work = new_work - np.outer(new_work @ direction, direction)
    return chosen


def _ground_side(present: list[Wire], segment: Array) -> Array:
    """The end of a segment (2, 3) that is nearer to where the wires start, or else the lower."""
    if present:
        mean_start = np.mean([wire.start for wire in present], axis=0)
        return np.asarray(segment[norm(segment - mean_start).argmin()])
    return np.asarray(segment[segment[:, 2].argmin()])

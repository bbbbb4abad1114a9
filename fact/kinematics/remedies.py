"""Wires that take away unwanted motions."""

from itertools import permutations

import numpy as np

from fact.elements.wire import Wire
from fact.kinematics.placement import WorkingVolume
from fact.model.design import Design
from spacelib import ConstraintSpace, Twist, Wrench
from spacelib.screws import swap_halves
from spacelib.vectors import AXES, Array, norm, unit


def remedies(design: Design, allowed: ConstraintSpace, twists: list[Twist]) -> list[Wire | None]:
    """A wire from `allowed` for each motion. They are independent, so together they remove all."""
    volume = WorkingVolume.of(design)
    standing = [element for element in design.elements if isinstance(element, Wire)]
    lines = _candidates(allowed, volume)
    if not len(lines):
        return [None] * len(twists)
    axes = unit(lines[:, 1] - lines[:, 0])
    wrenches = unit(allowed.frame.to_local(Wrench.force(axes, lines[:, 0]).vector))
    motions = unit(allowed.frame.to_local(np.array([twist.vector for twist in twists])))
    work = wrenches @ swap_halves(motions).T

    # Preferred: lines that act on one motion, lie along x, y or z, and stand as the wires do.
    appeal = np.abs(work).max(axis=1) / np.maximum(norm(work), design.tolerance)
    appeal *= np.where(np.abs(axes).max(axis=1) > 1 - 1e-9, 4, 1)
    if standing:
        appeal *= 1 + 4 * np.abs(axes @ np.mean([wire.along for wire in standing], axis=0))
    chosen: list[int] = []
    fresh = work  # the part of each line's work that those chosen do not do
    while len(chosen) < len(twists) and (strength := norm(fresh)).max() > 3 * design.tolerance:
        score = strength * appeal * (strength > 0.2 * strength.max())
        chosen.append(int(score.round(9).argmax()))
        fresh = fresh - np.outer(fresh @ unit(fresh[chosen[-1]]), unit(fresh[chosen[-1]]))

    # Independent lines can always be paired off with motions that they resist.
    pairings = permutations(range(len(twists)), len(chosen))
    pairing = max(pairings, key=lambda order: np.abs(work[chosen, list(order)]).prod())
    wires: list[Wire | None] = [None] * len(twists)
    for motion, line in sorted(zip(pairing, chosen, strict=True)):
        wires[motion] = wire = volume.wire_on(
            design, _ground_side(standing, lines[line]), axes[line]
        )
        design = design.adding(wire)
    return wires


def _candidates(allowed: ConstraintSpace, volume: WorkingVolume) -> Array:
    """Segments (n, 2, 3): lines along x, y and z round the centre, and the sampled families."""
    steps = 0.4 * volume.radius * np.vstack([np.zeros(3), AXES, -AXES])
    points, axes = np.broadcast_arrays((volume.center + steps)[:, None], AXES)
    inside = allowed.misfit(Wrench.force(axes, points)) < allowed.frame.tolerance / 100
    reach = volume.radius * axes[inside]
    upright = np.stack([points[inside] - reach, points[inside] + reach], 1)
    families = allowed.families(volume.center, volume.radius)
    return np.concatenate([upright, *(f.segments for f in families if f.kind == "force")])


def _ground_side(standing: list[Wire], segment: Array) -> Array:
    """The end of a line that is nearer to where the wires stand, or else the lower one."""
    feet = [wire.start for wire in standing]
    height = norm(segment - np.mean(feet, axis=0)) if feet else segment[:, 2]
    return np.asarray(segment[height.argmin()])

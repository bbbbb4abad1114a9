"""Step 1: the wanted motions, from toggles or from a type of the catalog."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fact import Design, Motion, rotation, screw, translation
from fact.kinematics.placement import WorkingVolume
from fact.model.noise import noise_length
from fact.synthesis.round_sizes import round_size
from fact.values import Vector
from spacelib import FreedomSpace, SpaceType
from spacelib.forms import FORMS
from spacelib.tolerance import ARRAY_TOLERANCE
from spacelib.vectors import ORIGIN, as_direction, cross, norm, rotation_matrix

TOGGLES = ("rx", "ry", "rz", "tx", "ty", "tz")

_CATALOG_RADIUS = 50.0
"""The size of working volume that suits the catalog's examples."""


def is_on(design: Design, toggle: str) -> bool:
    pivot, noise = pivot_of(design), noise_length(design)
    return any(_is_toggle(motion, toggle, pivot, noise) for motion in design.want or ())


def toggled(design: Design, toggle: str, pivot: Vector) -> Design:
    """With a rotation about x, y or z through the pivot, or a translation; or without it again.

    With the last one gone nothing is asked for, which is not to ask for a rigid stage.
    """
    before = design.want or ()
    rest = [each for each in before if not _is_toggle(each, toggle, pivot, noise_length(design))]
    motion = rotation(toggle[1], pivot) if toggle[0] == "r" else translation(toggle[1])
    return replace(design, want=[*rest, motion] if len(rest) == len(before) else rest or None)


def pivot_of(design: Design, default: Vector = ORIGIN) -> Vector:
    return next((motion.at for motion in design.want or () if motion.rotation), default)


def pivoted(design: Design, pivot: Vector) -> Design:
    """With all the axes that go through the old pivot moved to the new one."""
    old, motions = pivot_of(design), []
    for motion in design.want or ():
        through_old = motion.rotation and math.dist(motion.at, old) <= noise_length(design)
        motions.append(replace(motion, at=pivot) if through_old else motion)
    return replace(design, want=motions) if motions else design


def _is_toggle(motion: Motion, toggle: str, pivot: Vector, noise: float) -> bool:
    """Whether a motion is that of a toggle. Lengths up to `noise` count as zero."""
    turns, wanted_axis = toggle[0] == "r", as_direction(toggle[1])
    axis = motion.rotation if turns else motion.translation
    if axis is None or norm(cross(as_direction(axis), wanted_axis)) > ARRAY_TOLERANCE:
        return False
    offset = float(norm(cross(np.subtract(motion.at, pivot), wanted_axis)))
    return not turns or max(offset, abs(motion.pitch)) <= noise


class Parameter(NamedTuple):
    name: str
    value: float
    """That of the type's example."""
    low: float
    high: float
    angle: bool
    """Whether it is in degrees. If not, it is a pitch."""


def parameters(entry: SpaceType) -> list[Parameter]:
    """What the spaces of one type differ in, apart from their place."""
    form = FORMS[min(entry.dof, 6 - entry.dof), entry.number]
    pitches = list(dict.fromkeys(pitch for pitch in form.pitches if pitch))
    names = ["Pitch"] if len(pitches) == 1 else ["Pitch p", "Pitch q", "Pitch r"]
    found = [Parameter(name, p, -40, 40, False) for name, p in zip(names, pitches, strict=False)]
    if 0 < form.angle_deg < 90:
        found.append(Parameter("Lean", form.angle_deg, 0, 90, True))
    if entry.dof % 6 and (
        len(set(form.pitches)) > 1 or 3 not in (len(form.pitches), form.translations)
    ):
        found += [Parameter("Tilt", 0, -90, 90, True), Parameter("Turn", 0, -180, 180, True)]
    return found


def example_motions(
    entry: SpaceType, scale: float = 1.0, settings: Mapping[str, float] | None = None
) -> list[Motion]:
    """A space of a type as wants, with no more digits than a file needs.

    `settings` are for its `parameters`. Where they make pitches equal or zero, the type changes.
    """

    def tidy(value: float, factor: float = 1.0) -> float:
        return float(f"{round(value, 9) * factor:.7g}")

    motions = []
    for twist in _space(entry, settings or {}).simplest_basis():
        axis = [tidy(part) for part in twist.axis]
        if twist.kind == "translation":
            motions.append(translation(axis))
        else:
            at = [tidy(part, scale) for part in twist.point]
            motions.append(screw(axis, tidy(twist.pitch, scale), at))
    return motions


def catalog_scale(design: Design) -> float:
    """By which the catalog's pitches suit a design."""
    return round_size(WorkingVolume.of(replace(design, want=None)).radius / _CATALOG_RADIUS)


def _space(entry: SpaceType, settings: Mapping[str, float]) -> FreedomSpace:
    form, own = FORMS[min(entry.dof, 6 - entry.dof), entry.number], parameters(entry)
    changed = {each.value: settings.get(each.name, each.value) for each in own if not each.angle}
    pitches = tuple(changed.get(pitch, 0) for pitch in form.pitches)
    shape = replace(form, pitches=pitches, angle_deg=settings.get("Lean", form.angle_deg)).example()
    tilt, turn = np.radians([settings.get("Tilt", 0), settings.get("Turn", 0)])
    turned = rotation_matrix(np.array([0, 0, turn])) @ rotation_matrix(np.array([0, tilt, 0]))
    space = FreedomSpace(shape.screws @ np.kron(np.eye(2), turned.T))
    return space if entry.dof <= 3 else FreedomSpace(space.reciprocal().matrix)

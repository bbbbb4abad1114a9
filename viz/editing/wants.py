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

_LARGEST_PITCH = 40
"""The end of a slider for a pitch, at that size."""


def is_on(design: Design, toggle: str) -> bool:
    """Whether the motion of one of the `TOGGLES` is wanted."""
    pivot, noise = pivot_of(design), noise_length(design)
    return any(_is_toggle(motion, toggle, pivot, noise) for motion in design.want or ())


def toggled(design: Design, toggle: str, pivot: Vector) -> Design:
    """The design with the motion of one of the `TOGGLES` added, or removed if it is there.

    With the last one gone nothing is asked for, which is not to ask for a rigid stage.
    """
    before, noise = design.want or (), noise_length(design)
    others = [motion for motion in before if not _is_toggle(motion, toggle, pivot, noise)]
    if len(others) < len(before):
        return replace(design, want=others or None)
    kind, axis = toggle[0], toggle[1]
    added = rotation(axis, pivot) if kind == "r" else translation(axis)
    return replace(design, want=[*others, added])


def pivot_of(design: Design, default: Vector = ORIGIN) -> Vector:
    """The point of the first wanted rotation, through which the toggled axes go."""
    return next((motion.at for motion in design.want or () if motion.rotation), default)


def pivoted(design: Design, pivot: Vector) -> Design:
    """The design with all the axes that go through its pivot moved to a new one."""
    if not design.want:
        return design
    old_pivot = pivot_of(design)
    motions = []
    for motion in design.want:
        through_old = motion.rotation and math.dist(motion.at, old_pivot) <= noise_length(design)
        motions.append(replace(motion, at=pivot) if through_old else motion)
    return replace(design, want=motions)


def _is_toggle(motion: Motion, toggle: str, pivot: Vector, noise: float) -> bool:
    """Whether a motion is that of a toggle. Lengths up to `noise` count as zero."""
    is_rotation, toggle_axis = toggle[0] == "r", as_direction(toggle[1])
    axis = motion.rotation if is_rotation else motion.translation
    if axis is None or norm(cross(as_direction(axis), toggle_axis)) > ARRAY_TOLERANCE:
        return False
    if not is_rotation:
        return True
    offset = float(norm(cross(np.subtract(motion.at, pivot), toggle_axis)))
    return max(offset, abs(motion.pitch)) <= noise


class Parameter(NamedTuple):
    """A slider on the page of a type."""

    name: str
    value: float
    """That of the type's example."""
    low: float
    high: float
    is_angle: bool
    """Whether it is in degrees. If not, it is a pitch."""


def parameters(entry: SpaceType) -> list[Parameter]:
    """What the spaces of one type differ in, apart from their place."""
    form = FORMS[min(entry.dof, 6 - entry.dof), entry.number]
    pitches = list(dict.fromkeys(pitch for pitch in form.pitches if pitch))
    names = ["Pitch"] if len(pitches) == 1 else ["Pitch p", "Pitch q", "Pitch r"]
    found = [
        Parameter(name, pitch, -_LARGEST_PITCH, _LARGEST_PITCH, is_angle=False)
        for name, pitch in zip(names, pitches, strict=False)
    ]
    if 0 < form.angle_deg < 90:
        found.append(Parameter("Lean", form.angle_deg, 0, 90, is_angle=True))
    spans_all_directions = 3 in (len(form.pitches), form.translations)
    is_isotropic = entry.dof in (0, 6) or (spans_all_directions and len(set(form.pitches)) <= 1)
    if not is_isotropic:
        found.append(Parameter("Tilt", 0, -90, 90, is_angle=True))
        found.append(Parameter("Turn", 0, -180, 180, is_angle=True))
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
    """The factor by which the catalog's lengths and pitches are scaled to suit a design."""
    return round_size(WorkingVolume.of(replace(design, want=None)).radius / _CATALOG_RADIUS)


def _space(entry: SpaceType, settings: Mapping[str, float]) -> FreedomSpace:
    """The freedom space of a type, with the values of its sliders by their names."""
    form = FORMS[min(entry.dof, 6 - entry.dof), entry.number]
    new_pitches = {
        parameter.value: settings.get(parameter.name, parameter.value)
        for parameter in parameters(entry)
        if not parameter.is_angle
    }
    pitches = tuple(new_pitches.get(pitch, 0) for pitch in form.pitches)
    shape = replace(form, pitches=pitches, angle_deg=settings.get("Lean", form.angle_deg)).example()
    about_y, about_z = np.radians([settings.get("Tilt", 0), settings.get("Turn", 0)])
    matrix = rotation_matrix(np.array([0, 0, about_z])) @ rotation_matrix(np.array([0, about_y, 0]))
    space = FreedomSpace(shape.screws @ np.kron(np.eye(2), matrix.T))
    # The form of a type with more than three freedoms describes its constraint space.
    return space if entry.dof <= 3 else FreedomSpace(space.reciprocal().matrix)

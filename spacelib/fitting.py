"""The ideal geometry of a known type that lies nearest to a measured space."""

import math
from dataclasses import dataclass, replace

import numpy as np

from spacelib.forms import Form
from spacelib.geometry import Geometry
from spacelib.invariants import LOWER_PAIR, UPPER_PAIR, ScrewSystem
from spacelib.subspace import Subspace
from spacelib.vectors import (
    Array,
    complement,
    cross,
    forward,
    natural_axes,
    nearest_axis,
    norm,
    orthonormal,
    perpendicular_projector,
    rotation_matrix,
    unit,
)

_ALREADY_IDEAL = 1e-12
"""An estimate that is off by less than this is right to within rounding, and is not refined."""

_DIFFERENCE_STEP = 1e-7
"""The step of the finite differences: near the root of the rounding, where their error is least."""

_NO_SLOPE = 1e-5
"""A slope below this fraction of the largest is the error of those differences, and is not used."""

_MOST_STEPS = 4
_LEAST_PROGRESS = 0.99
"""Refining stops after so many steps, or when one leaves more than this fraction of the error."""


@dataclass(frozen=True, eq=False)
class _Placement:
    """The numbers that make a normal form one geometry, in the frame of the space."""

    form: Form
    center: Array
    triad: Array
    """The orthonormal directions on which `Form.placed` lays the axes and translations."""
    pitch_groups: Array
    """(g, k): a row for each distinct pitch other than zero, with 1 for each axis that has it."""
    pitches: Array
    """(g,): those pitches."""
    angle: float
    """In radians, from the last axis to the first translation."""

    def geometry(self) -> Geometry:
        pitches = self.pitches.dot(self.pitch_groups)
        return self.form.placed(self.center, self.triad, pitches, self.angle)

    @property
    def parameter_count(self) -> int:
        return 7 + len(self.pitches)

    def changed(self, step: Array) -> "_Placement":
        """After a translation (3), a rotation (3), and changes of the angle (1) and pitches (g)."""
        return replace(
            self,
            center=self.center + step[:3],
            triad=self.triad @ rotation_matrix(step[3:6]).T,
            angle=self.angle if self.form.is_coaxial else self.angle + step[6],
            pitches=self.pitches + step[7:],
        )


def fit(space: Subspace, system: ScrewSystem, form: Form) -> Geometry:
    """The geometry, in world coordinates, of a space of up to three screws that has this form.

    `system` is made of the space's basis.
    """
    estimate = _estimate(system, form)
    local = estimate.geometry()
    outside = local.screws.dot(space.outside.T)
    if norm(outside.ravel()) >= _ALREADY_IDEAL:
        # The steps may slide the centre away from the layout, so it is brought back.
        local = _refined(estimate, space).geometry().near(np.zeros(3))
    axes, pitches = _aligned_screws(local, form)
    size = space.frame.size
    center = np.array(space.frame.origin) + size * local.center
    return Geometry(center, axes, size * pitches, natural_axes(local.translations))


def _estimate(system: ScrewSystem, form: Form) -> _Placement:
    """Read the placement off the principal screws. For an ideal space this is exact."""
    k = len(form.pitches)
    translations = orthonormal(system.v[k:])
    if k == 0:
        no_groups = np.zeros((0, 0))
        return _Placement(form, np.zeros(3), translations, no_groups, np.zeros(0), math.pi / 2)
    pitches, axes, moments = system.principal_screws(k)
    if form.leans:
        triad, angle = _leaning_triad(axes, translations, form)
        moments = triad[:k] @ axes.T @ moments
        groups = np.eye(k)[np.flatnonzero(form.pitches)]
    else:
        axes = orthonormal(axes.dot(perpendicular_projector(translations)))
        triad = np.concatenate([axes, translations])
        angle = math.pi / 2
        groups = _equal_pitch_groups(system, form)
    shape = form.placed(np.zeros(3), triad, pitches, angle)
    shape = Geometry.located(shape.axes, moments, shape.translations)
    mean_pitches = groups.dot(shape.pitches) / groups.sum(axis=1)
    return _Placement(form, shape.center, triad, groups, mean_pitches, angle)


def _leaning_triad(axes: Array, translations: Array, form: Form) -> tuple[Array, float]:
    """A triad whose last screw axis is the one nearest the translations, and the angle between."""
    to_axes, _, to_translations = np.linalg.svd(axes @ translations.T)
    axes = to_axes.T @ axes
    translations = to_translations @ translations
    axis, translation = axes[0], translations[0]  # the two that are nearest each other

    # `side` is perpendicular to the axis, in the plane of those two.
    others = np.vstack([axes[1:], translations[1:]])  # at most one, perpendicular to both
    if len(others):
        side = cross(others[0], axis)
    elif form.is_coaxial:
        side = complement(axes)[0]
    else:
        side = unit(translation - (translation @ axis) * axis)

    if form.is_coaxial:
        axis = translation
        side = unit(side - (side @ axis) * axis)
        angle = 0.0
    else:
        angle = math.atan2(translation @ side, translation @ axis)
    third = cross(axis, side)
    triad = [third, axis, side] if len(axes) == 2 else [axis, side, third]
    return np.array(triad), angle


def _equal_pitch_groups(system: ScrewSystem, form: Form) -> Array:
    """`pitch_groups`: the form's zeros and equalities, laid on the ascending principal pitches."""
    k = len(form.pitches)
    distinct = len(set(form.pitches) - {0})
    if distinct == 0:
        return np.zeros((0, k))
    signs = system.pitch_signs(k)
    nearest_zero_first = np.abs(signs).argsort()
    nonzero = np.sort(nearest_zero_first[form.pitches.count(0) :])
    groups = np.eye(k)[nonzero]
    if distinct == len(groups):
        return groups
    if distinct == 1:
        return np.asarray(groups.sum(axis=0, keepdims=True))
    # Two of three pitches are equal: the two of one sign, or else the two that are closest.
    if signs[0] * signs[2] < 0:
        upper_pair_is_equal = signs[1] > 0
    else:
        gaps = system.pitch_gaps(3)
        upper_pair_is_equal = gaps[UPPER_PAIR] < gaps[LOWER_PAIR]
    if upper_pair_is_equal:
        return np.array([[1.0, 0, 0], [0, 1, 1]])
    return np.array([[1.0, 1, 0], [0, 0, 1]])


def _refined(placement: _Placement, space: Subspace) -> _Placement:
    """Gauss-Newton steps towards the ideal space that the layout resists least."""
    n = space.dimension
    sensitivity = space.sensitivity[:n, None] * space.sensitivity[n:]

    def error(trial: _Placement) -> Array:
        """How far each row of the space must tilt towards each row outside it, as a misfit."""
        components = trial.geometry().screws.dot(space.rows.T)
        tilts = np.linalg.solve(components[:, :n], components[:, n:])
        return np.asarray(tilts / sensitivity).ravel()

    residual = error(placement)
    steps = _DIFFERENCE_STEP * np.eye(placement.parameter_count)
    changes = np.array([error(placement.changed(step)) - residual for step in steps])
    # The corrections are small, so the slopes at the estimate serve for all of them.
    correction = -np.linalg.pinv(changes.T / _DIFFERENCE_STEP, rcond=_NO_SLOPE)
    for _ in range(_MOST_STEPS):
        trial = placement.changed(correction @ residual)
        remaining = error(trial)
        if norm(remaining) > _LEAST_PROGRESS * norm(residual):
            break
        placement, residual = trial, remaining
    return placement


def _aligned_screws(shape: Geometry, form: Form) -> tuple[Array, Array]:
    """A shape's axes and pitches, as near to x, y and z as its symmetry allows, in that order."""
    screws = list(zip(shape.axes, shape.pitches.tolist(), strict=True))
    if not form.leans:
        # Axes of equal pitch may be rotated among themselves.
        for pitch in set(shape.pitches.tolist()):
            group = [index for index, screw in enumerate(screws) if screw[1] == pitch]
            for index, axis in zip(group, natural_axes(shape.axes.take(group, 0)), strict=True):
                screws[index] = axis, pitch
        screws.sort(key=lambda screw: nearest_axis(screw[0]))
    axes = np.array([forward(axis) for axis, _ in screws]).reshape(-1, 3)
    return axes, np.array([pitch for _, pitch in screws])

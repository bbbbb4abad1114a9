"""The elastica that has a given force on its end, or a given position of its end.

The beam has unit length and rigidity, and bends towards +y. Forces and points are complex numbers.
A `guided` end keeps its direction; any other end is free of moments. `compliance` is the axial
strain under a unit force. Where no curve fits, the nearest is returned, so callers check it.

Each unknown is searched for as a logarithm or a logit, because it spans many powers of ten between
a beam that is nearly straight and one that is pulled taut.
"""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from fact.beams.elastica import Elastica
from fact.beams.roots import rising_root
from spacelib.vectors import Array

_MIN_ANGLE = 1e-9
"""A force or a chord along the axis is rotated by this, in radians, so that it has a side."""

_MIN_FORCE = 1e-20
"""A smaller force is raised to this, because the curve is scaled by the root of the force."""

_MAX_SLOPE = 3.0
"""The greatest slope, in radians, of a curve that is tried for a given end."""

_MAX_PINNED_PHASE = 4.7
"""The greatest phase at the root of a cantilever that is tried: just under 3π/2."""

_MODULUS_LOGITS = -150, 400
"""The range of the search for the modulus under a given force. See `Elastica.with_slope`."""

_BUCKLED_LOGITS = -60.0, 4.0
"""The range of the search for the modulus of a buckled guided beam."""

_LOG_FORCES = -40, 9.5
"""The range of the search for the logarithm of the force along y."""

_MIN_LOG_PHASE_GAP = -230
"""The lower end of the search for the logarithm of `gap` in `_curve_along_chord`."""

_MIN_LOG_EXCESS, _MIN_EXCESS_RANGE = -12, 1e-3
"""The search for `excess` in `_curve_along_chord` starts at this logarithm, and goes at least
this far."""


def curve_under_force(force: Any, guided: bool, mode: int) -> Elastica:
    """The curve under a force with no component along -y. Equation 4.1 gives its modulus."""
    root_slope = np.pi - np.clip(np.angle(force), _MIN_ANGLE, np.pi - _MIN_ANGLE)

    def end_phases(phase: Array) -> tuple[Array, Array]:
        if guided:
            return _whole_wave(phase) if mode == 2 else (phase, -phase)
        root = phase + np.pi if mode == 2 else phase
        return root, np.zeros_like(phase)

    def curve(logit: Array) -> Elastica:
        return Elastica.with_slope(root_slope, logit, end_phases)

    size = np.maximum(abs(force), _MIN_FORCE)
    return curve(rising_root(lambda logit: curve(logit).sqrt_force ** 2 - size, *_MODULUS_LOGITS))


def curve_at_height(force_x: Array, height: Array, guided: bool, compliance: Array) -> Elastica:
    """The curve whose end is at y = `height`, under a given force along x."""

    def curve(log_force_y: Array) -> Elastica:
        found = curve_under_force(force_x + 1j * np.exp(log_force_y), guided, mode=1)
        return replace(found, axial_compliance=compliance)

    def height_error(log_force_y: Array) -> Array:
        found = curve(log_force_y)
        return np.asarray(found.position(found.tip).imag - height)

    return curve(rising_root(height_error, *_LOG_FORCES))


def curve_to_point(end: Any, guided: bool, compliance: Array) -> Elastica:
    """The curve whose end is at the point `end`.

    For each steepest slope, one curve has its chord in the direction of `end`. The steeper that
    slope is, the shorter is the chord, so one search finds the curve with the right chord.
    """
    chord_angle = np.maximum(np.angle(end), _MIN_ANGLE)

    def curve(log_excess: Array) -> Elastica:
        return _curve_along_chord(chord_angle, np.exp(log_excess), guided, compliance)

    def chord_error(log_excess: Array) -> Array:
        found = curve(log_excess)
        return np.asarray(abs(end) - abs(found.chord(found.tip)))

    max_excess = np.maximum(_MAX_SLOPE / chord_angle - 1, _MIN_EXCESS_RANGE)
    unbuckled = curve(rising_root(chord_error, _MIN_LOG_EXCESS, np.log(max_excess)))
    if not guided:
        return unbuckled

    def buckled(logit: Array) -> Elastica:
        """A whole wave. Its chord lies along the force (equation 4.12)."""
        found = Elastica.with_slope(-chord_angle, logit, _whole_wave)
        return replace(found, axial_compliance=compliance)

    def buckled_chord_error(logit: Array) -> Array:
        found = buckled(logit)
        return np.asarray(abs(end) - found.chord(found.tip).real)

    # The beam is buckled if even the flattest whole wave is too long for the given end.
    is_buckled = buckled_chord_error(np.array(_BUCKLED_LOGITS[0])) < 0
    logit = rising_root(buckled_chord_error, *_BUCKLED_LOGITS)
    return _where(is_buckled, buckled(logit), unbuckled)


def _curve_along_chord(
    chord_angle: Array, excess: Array, guided: bool, compliance: Array
) -> Elastica:
    """The curve with this `chord_angle`, whose steepest slope is 1 + `excess` times that angle."""
    half_slope = chord_angle / 2 * (1 + excess)

    def curve(log_gap: Array) -> Elastica:
        gap = np.exp(log_gap)  # by how much the phase at the root exceeds `half_slope`
        rise = np.sin(half_slope)
        run = 2 * np.sin(half_slope + gap / 2) * np.sin(gap / 2)
        size = np.hypot(rise, run)
        root = half_slope + gap
        tip = -root if guided else np.zeros_like(root)
        return Elastica(rise / size, run / size, root, tip, compliance)

    def angle_error(log_gap: Array) -> Array:
        found = curve(log_gap)
        return np.asarray(chord_angle - np.angle(found.chord(found.tip)) + found.slope(found.root))

    max_phase = np.pi if guided else _MAX_PINNED_PHASE
    return curve(rising_root(angle_error, _MIN_LOG_PHASE_GAP, np.log(max_phase - half_slope)))


def _whole_wave(root: Array) -> tuple[Array, Array]:
    return root, root - 2 * np.pi


def _where(condition: Any, one: Elastica, other: Elastica) -> Elastica:
    """Entry by entry, the curve `one` where the `condition` holds, and the `other` elsewhere."""
    keys = [each.name for each in fields(Elastica)]
    return Elastica(*(np.where(condition, getattr(one, key), getattr(other, key)) for key in keys))

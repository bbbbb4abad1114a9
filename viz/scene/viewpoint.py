"""The direction to look from. An eye is a unit vector (3,) from the scene towards the camera."""

import numpy as np

from spacelib import Family
from spacelib.vectors import Array, across, cross, norm, unit

_AZIMUTHS_DEG = np.arange(-144, 36, 3)
_ELEVATIONS_DEG = (15, 18, 24, 30, 36)
"""The directions that are tried."""

_USUAL_AZIMUTH = np.radians(-54)
_USUAL_ELEVATION = np.radians(24)
_AZIMUTH_COST = 0.1
_ELEVATION_COST = 0.3
"""What a radian away from the usual direction takes off the score of an eye."""

_OPEN_PLANE = 0.35
_OPEN_LINE = 0.75
"""The sines of the angles of sight beyond which a plane, or a line, is seen well enough."""

_PLANES_OF_A_STACK = 5
_SAME_NORMAL = 1e-6
"""At least so many planes make a stack, if their sines of sight differ by less than this."""

_STACK_SINE = 0.27
_STACK_SINE_COST = 10
_STACK_AZIMUTH = np.radians(-66)
"""A stack is seen at a low angle, so that its planes stay apart, and along none of its lines."""

_GOOD_HEIGHTS = (0.15, 0.55)
_USUAL_HEIGHT = 0.34
"""Sines of the elevation over a part's base, at which its flexures can be seen."""

_OVERHEAD = 0.01
"""The sine of an angle from the vertical below which an eye has no azimuth."""


def best_eye(families: list[Family]) -> Array:
    """The eye that is near the usual one, but sees no plane edge-on and no line end-on."""
    azimuth, elevation = np.radians(np.meshgrid(_AZIMUTHS_DEG, _ELEVATIONS_DEG)).reshape(2, -1)
    eyes = unit(np.column_stack([np.cos(azimuth), np.sin(azimuth), np.tan(elevation)]))
    sines = [np.abs(eyes @ family.plane.normal) for family in families if family.plane]
    if len(sines) >= _PLANES_OF_A_STACK and np.ptp(sines, axis=0).max() < _SAME_NORMAL:
        costs = _STACK_SINE_COST * np.abs(sines[0] - _STACK_SINE) + np.abs(azimuth - _STACK_AZIMUTH)
        return np.asarray(eyes[costs.argmin()])

    scores = np.minimum(sines, _OPEN_PLANE).mean(axis=0) if sines else np.zeros(len(eyes))
    for family in families:
        if family.shape in ("line", "arrow", "parallel lines", "box"):
            axis = unit(family.segments[0, 1] - family.segments[0, 0])
            scores -= np.maximum(0, _OPEN_LINE - norm(cross(eyes, axis)))
    costs = _AZIMUTH_COST * np.abs(azimuth - _USUAL_AZIMUTH)
    costs += _ELEVATION_COST * np.abs(elevation - _USUAL_ELEVATION)
    return np.asarray(eyes[(scores - costs).argmax()])


def eye_above_base(eye: Array, up: Array) -> Array:
    """The nearest eye from which neither a part's base nor its stage hides the flexures."""
    if _GOOD_HEIGHTS[0] < eye @ up < _GOOD_HEIGHTS[1]:
        return eye
    level = cross(up, cross(eye, up))
    if norm(level) <= _OVERHEAD:
        level = across(up)[0]
    return np.asarray(np.sqrt(1 - _USUAL_HEIGHT**2) * unit(level) + _USUAL_HEIGHT * up)

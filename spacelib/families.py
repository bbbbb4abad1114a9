"""The families of lines, screws and translations that make up a space.

The fractions of the radius and the counts of lines here are the proportions of a picture.
"""

from dataclasses import replace
from typing import TypeAlias

import numpy as np

from spacelib.family import Family
from spacelib.geometry import EXACT, Geometry
from spacelib.pure_lines import lines_along, pure_lines
from spacelib.shapes import Sample, Sampler
from spacelib.vectors import Array, cross, dot, forward, norm, unit

_RADIUS_IN_PITCHES = 2.2
"""The waists and offsets of a shape are about as large as its pitches; this radius shows them."""

_EXAMPLE_PITCH = 0.3
"""As a fraction of the radius: the pitch that is shown where a space holds screws of any pitch."""

_NO_PITCH = 1e-9
"""A member of a cylindroid with less than this fraction of the largest pitch is a pure line."""

_Screws: TypeAlias = tuple[Sample, float | Array]
"""The axes of some screws, with one pitch for all or one for each."""


def families(shape: Geometry, sampler: Sampler, kinds: tuple[str, str, str]) -> list[Family]:
    """All the pure lines, representative screws and all the translations of a geometry.

    `kinds` has the words for zero, finite and infinite pitch.
    """
    zero_pitch, finite_pitch, infinite_pitch = kinds

    def family(kind: str, sample: Sample, pitch: float | Array) -> Family:
        pitches = np.zeros(len(sample.segments)) + pitch
        return Family(kind, sample.shape, sample.segments, pitches, sample.surfaces, sample.plane)

    found = [family(zero_pitch, sample, 0.0) for sample in pure_lines(shape, sampler)]
    found += [family(finite_pitch, sample, pitch) for sample, pitch in _screws(shape, sampler)]
    if len(shape.translations):
        arrows = sampler.arrows(shape.center, shape.translations)
        found.append(family(infinite_pitch, arrows, np.inf))
    return found


def natural_radius(shape: Geometry, least: float = 0.0) -> float:
    """A radius of at least `least` that shows what the pitches cause; 1 if nothing gives a size."""
    radius = max(least, _RADIUS_IN_PITCHES * float(np.abs(shape.pitches).max(initial=0)))
    return radius if radius else 1.0


def _screws(shape: Geometry, sampler: Sampler) -> list[_Screws]:
    """Screws at the principal pitches and between them; all of them where they form a surface."""
    leaning = shape.leaning
    principal = sorted(set(shape.pitches[~leaning].tolist()))
    if shape.dimension == 2 and len(principal) == 2:
        return [_cylindroid(shape, sampler)]
    if len(shape.axes) == 1 and leaning[0]:
        return _leaning_screws(shape, sampler)

    pitches = [pitch for pitch in principal if pitch]
    # With mixed signs, the pure lines already show what lies between the principal pitches.
    if len(principal) > 1 and principal[0] * principal[-1] >= 0:
        widest_gap = int(np.diff(principal).argmax())
        pitches.append((principal[widest_gap] + principal[widest_gap + 1]) / 2)
    if not pitches and leaning.any():
        pitches = [_EXAMPLE_PITCH * sampler.radius]

    found: list[_Screws] = []
    for pitch in pitches:
        if shape.dimension == len(principal) == 3 and pitch == principal[1]:
            # The two disks at the middle pitch would hide the rest: show the line that they share.
            shared = shape.axes[shape.pitches == pitch][0]
            found.append((sampler.line(shape.center, shared), pitch))
        else:
            found += [(sample, pitch) for sample in pure_lines(shape.less_pitch(pitch), sampler)]
    return found


def _cylindroid(shape: Geometry, sampler: Sampler) -> _Screws:
    """The screws of a shape with two unequal pitches, without its pure lines."""

    def rulings(fractions: Array) -> tuple[Array, Array]:
        angles = np.pi * fractions
        directions = np.stack([np.cos(angles), np.sin(angles)], -1) @ shape.axes
        return shape.axis_points(directions), 0.8 * sampler.radius * directions

    sample = sampler.ruled("cylindroid", rulings, 16, closed=True)
    directions = unit(sample.segments[:, 1] - sample.segments[:, 0])
    pitches = (directions @ shape.axes.T) ** 2 @ shape.pitches
    has_pitch = np.abs(pitches) > _NO_PITCH * np.abs(shape.pitches).max()
    return replace(sample, segments=sample.segments[has_pitch]), pitches[has_pitch]


def _leaning_screws(shape: Geometry, sampler: Sampler) -> list[_Screws]:
    """The parallel screws of one leaning axis, whose pitch is in proportion to their offset."""
    axis = shape.axes[0]
    offset_per_pitch = shape.axis_points(axis, pitch=1.0) - shape.center
    if norm(offset_per_pitch) <= EXACT:  # every pitch has the same axes
        return [(lines_along(shape, axis, sampler), _EXAMPLE_PITCH * sampler.radius)]
    if shape.dimension > 2:
        pitches = np.array([-0.7, 0.7]) * sampler.radius / norm(offset_per_pitch)
        smaller = sampler.scaled(0.6, density=0.7)
        return [
            (pure_lines(shape.less_pitch(pitch), smaller)[0], float(pitch)) for pitch in pitches
        ]
    sample = sampler.parallel(shape.center, axis, forward(cross(axis, unit(offset_per_pitch))))
    pure_line = len(sample.segments) // 2
    segments = np.delete(sample.segments, pure_line, axis=0)
    offsets = segments[:, 0] - shape.center
    pitches = offsets @ offset_per_pitch / dot(offset_per_pitch, offset_per_pitch)
    return [(replace(sample, segments=segments), pitches)]

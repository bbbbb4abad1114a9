"""The lines of zero pitch in a geometry, as the shapes of the FACT chart.

The fractions of the radius and the counts of lines here are the proportions of a picture. They
decide which lines are shown, and never whether a line belongs to the space.
"""

import numpy as np

from spacelib.geometry import EXACT, Geometry
from spacelib.shapes import Sample, Sampler, circle
from spacelib.vectors import Array, across, complement, cross, forward, norm, unit

_STEEPEST_RULING = 3.0
"""The largest slope, against the middle one, of the lines that are drawn on a paraboloid."""


def pure_lines(shape: Geometry, sampler: Sampler) -> list[Sample]:
    """Evenly spaced members of zero pitch, with one sample for each shape that they form."""
    if not len(shape.axes):
        return []
    if shape.dimension == 6:
        return [sampler.plane(shape.center, axis) for axis in shape.axes]
    if shape.dimension == 5:
        return _linear_complex(shape, sampler)
    if shape.dimension == 4:
        return _linear_congruence(shape, sampler)
    if len(shape.axes) == 3:
        return _of_three_axes(shape, sampler)
    if len(shape.axes) == 2:
        return _of_two_axes(shape, sampler)
    return _of_one_axis(shape, sampler)


def lines_along(shape: Geometry, direction: Array, sampler: Sampler, lines: int = 7) -> Sample:
    """The line in a direction (3,), and the parallel copies that the translations make of it."""
    point = shape.axis_points(direction)
    # Adding a translation moves the line sideways. One that leans on it would give it a pitch.
    perpendicular = shape.translations
    lean = shape.translations @ direction
    if norm(lean) > EXACT:
        perpendicular = complement(lean[None]) @ shape.translations
    if len(perpendicular) == 0:
        return sampler.line(point, direction)
    if len(perpendicular) == 1:
        return sampler.parallel(point, direction, forward(perpendicular[0]), lines)
    return sampler.box(point, direction)


def _zero_pitch_directions(axes: Array, pitches: Array) -> list[Array]:
    """The directions between two axes in which the pitch p cos²θ + q sin²θ is zero."""
    if pitches[0] * pitches[1] >= 0:
        return list(axes[pitches == 0])
    weights = np.sqrt(np.abs(pitches[::-1]))
    return [unit(weights * (1, sign) @ axes) for sign in (1, -1)]


def _of_one_axis(shape: Geometry, sampler: Sampler) -> list[Sample]:
    if shape.pitches[0]:
        return []
    return [lines_along(shape, shape.axes[0], sampler)]


def _of_two_axes(shape: Geometry, sampler: Sampler) -> list[Sample]:
    normal = forward(cross(*shape.axes))
    has_translation = len(shape.translations) > 0
    if shape.leaning.any():
        perpendicular, leaning = shape.axes[shape.leaning.argsort()]
        if shape.pitches.any():
            return [_paraboloid(shape, perpendicular, leaning, sampler)]
        disk = sampler.scaled(0.6).disk(shape.center, normal)
        return [disk, lines_along(shape, perpendicular, sampler)]
    if not shape.pitches.any():
        if has_translation:
            return [sampler.plane(shape.center, normal)]
        return [sampler.disk(shape.center, normal)]
    if has_translation:  # planes that lie close above each other are drawn smaller
        gap = 2 * np.sqrt(np.abs(shape.pitches.prod()))
        sampler = Sampler(np.clip(gap, 0.5 * sampler.radius, sampler.radius), sampler.density)
    directions = _zero_pitch_directions(shape.axes, shape.pitches)
    return [lines_along(shape, direction, sampler, lines=5) for direction in directions]


def _of_three_axes(shape: Geometry, sampler: Sampler) -> list[Sample]:
    axes, pitches = shape.axes, shape.pitches
    is_zero = pitches == 0
    zero_count = is_zero.sum()
    if zero_count == 3:
        return [sampler.sphere(shape.center, axes[2])]
    if zero_count == 2:
        return [sampler.disk(shape.center, axes[~is_zero][0])]
    if zero_count == 1:
        shared = axes[is_zero][0]
        directions = _zero_pitch_directions(axes[~is_zero], pitches[~is_zero])
        if not directions:
            return [sampler.line(shape.center, shared)]
        smaller = sampler.scaled(0.7)
        return [
            smaller.disk(shape.axis_points(direction), forward(cross(shared, direction)))
            for direction in directions
        ]
    if pitches.min() * pitches.max() > 0:
        return []
    # The hyperboloid lies along the axis whose pitch differs in sign from the other two.
    signs = np.sign(pitches)
    along = int(np.flatnonzero(signs == signs.prod())[0])
    waist = [index for index in range(3) if index != along]
    slopes = np.sqrt(np.abs(pitches[along] / pitches[waist]))
    return [_hyperboloid(shape, axes[along], slopes[:, None] * axes[waist], sampler, lines=24)]


def _hyperboloid(
    shape: Geometry, axis: Array, slopes: Array, sampler: Sampler, lines: int
) -> Sample:
    """The lines whose directions go round the cone `axis + cos φ slopes[0] + sin φ slopes[1]`."""
    half_height = 0.95 * sampler.radius / np.hypot(1, norm(slopes).max())

    def rulings(fractions: Array) -> tuple[Array, Array]:
        angles = 2 * np.pi * fractions
        directions = axis + np.stack([np.cos(angles), np.sin(angles)], -1) @ slopes
        points = shape.axis_points(unit(directions))
        heights = (points - shape.center) @ axis
        return points - heights[:, None] * directions, half_height * directions

    return sampler.ruled("hyperboloid", rulings, lines, closed=True)


def _paraboloid(shape: Geometry, perpendicular: Array, leaning: Array, sampler: Sampler) -> Sample:
    """The lines of a shape with one axis perpendicular to its translation, and one leaning."""
    translation = shape.translations[0]
    pitch = np.abs(shape.pitches).max()
    cosine = leaning @ translation
    slope = min(0.6 * sampler.radius * abs(cosine) / pitch, _STEEPEST_RULING)
    half_length = 0.9 * sampler.radius / np.hypot(1, slope)

    def rulings(fractions: Array) -> tuple[Array, Array]:
        directions = leaning + (slope * (2 * fractions - 1))[:, None] * perpendicular
        points = shape.axis_points(unit(directions))
        past_middle = (points - shape.center) @ translation / cosine
        return points - past_middle[:, None] * directions, half_length * directions

    return sampler.ruled("hyperbolic paraboloid", rulings, 13, closed=False)


def _linear_congruence(shape: Geometry, sampler: Sampler) -> list[Sample]:
    """The lines of a shape of four screws: those that are reciprocal to two screws."""
    reciprocal = shape.reciprocal()
    if len(reciprocal.axes) == 0:
        return _of_one_axis(shape, sampler)
    if len(reciprocal.axes) == 1:
        return _reciprocal_to_screw_and_translation(shape, reciprocal, sampler)
    return _reciprocal_to_two_screws(shape, reciprocal, sampler)


def _reciprocal_to_screw_and_translation(
    shape: Geometry, reciprocal: Geometry, sampler: Sampler
) -> list[Sample]:
    axis, pitch = reciprocal.axes[0], reciprocal.pitches[0]
    normal = reciprocal.translations[0]
    if reciprocal.leaning[0]:
        return _disks_along(reciprocal, shape.center, axis, sampler)
    if not pitch:
        box = sampler.scaled(0.7, density=0.75).box(shape.center, axis)
        return [sampler.plane(shape.center, normal, axis), box]
    # Lines across the axis at the centre, which rotate towards it with their height.
    heights = 0.7 * sampler.radius * sampler.spread(3)
    directions = unit(cross(normal, axis) + (heights / pitch)[:, None] * axis)
    return [lines_along(shape, direction, sampler.scaled(0.6), lines=5) for direction in directions]


def _reciprocal_to_two_screws(
    shape: Geometry, reciprocal: Geometry, sampler: Sampler
) -> list[Sample]:
    center = shape.center
    normal = forward(cross(*reciprocal.axes))
    if not reciprocal.pitches.any():
        sphere = sampler.scaled(0.6, density=0.5).sphere(center, normal)
        return [sphere, sampler.plane(center, normal)]
    directions = _zero_pitch_directions(reciprocal.axes, reciprocal.pitches)
    if len(directions) == 1:
        return _disks_along(reciprocal, center, directions[0], sampler)
    if len(directions) == 2:  # the lines that meet two skew lines
        first, second = (
            sampler.line(reciprocal.axis_points(direction), direction).segments[0]
            for direction in directions
        )
        hubs = first.mean(axis=0) + np.outer(0.4 * sampler.spread(3), first[1] - first[0])
        return [sampler.fan(hub, second) for hub in hubs]
    scales = np.sqrt(np.abs(reciprocal.pitches))
    slopes = reciprocal.axes / scales[:, None] * sampler.radius / scales.max()
    return [
        sampler.line(center, normal),
        _hyperboloid(shape, normal, 0.15 * slopes, sampler, lines=8),
        _hyperboloid(shape, normal, 0.45 * slopes, sampler, lines=16),
    ]


def _disks_along(
    reciprocal: Geometry, middle: Array, direction: Array, sampler: Sampler
) -> list[Sample]:
    """At points along a line, the disk of lines that are reciprocal to a geometry."""
    screws = reciprocal.screws
    smaller = sampler.scaled(0.4)
    disks = []
    for step in sampler.spread(5):
        point = middle + 0.75 * step * sampler.radius * direction
        # A line through a point is reciprocal to a twist when it is across the point's velocity.
        velocities = screws[:, 3:] + cross(screws[:, :3], point)
        normal = forward(unit(velocities[norm(velocities).argmax()]))
        disks.append(smaller.disk(point, normal, lines=4))
    return disks


def _linear_complex(shape: Geometry, sampler: Sampler) -> list[Sample]:
    """The lines of a shape of five screws: those that are reciprocal to one screw."""
    center = shape.center
    reciprocal = shape.reciprocal()
    if len(reciprocal.translations):
        normal = reciprocal.translations[0]
        heights = 0.62 * sampler.radius * sampler.spread(3)
        return [sampler.scaled(0.85).plane(center + height * normal, normal) for height in heights]
    axis, pitch = reciprocal.axes[0], reciprocal.pitches[0]
    if not pitch:
        normals = circle(axis, np.linspace(0, np.pi, sampler.count(3), endpoint=False))
        return [sampler.plane(center, normal, axis) for normal in normals]

    def hyperboloid(waist: float, reach: float, lines: int) -> Sample:
        # A line at distance r from the axis is reciprocal when r tan θ = pitch.
        slopes = abs(pitch) / (waist * sampler.radius) * across(axis)
        return _hyperboloid(shape, axis, slopes, sampler.scaled(reach), lines)

    return [hyperboloid(0.16, reach=0.55, lines=6), hyperboloid(0.55, reach=1.0, lines=18)]

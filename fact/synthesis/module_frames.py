"""Where a module may stand: the face of the body that its flexures meet, and its size."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.synthesis.center_lines import span
from fact.synthesis.regions import corners_of
from fact.synthesis.request import Request
from fact.synthesis.round_sizes import round_size
from spacelib import FreedomSpace
from spacelib.vectors import AXES, Array, across, cross, forward, norm, orthonormal, unit

SIDEWAYS_COST = 1.0
"""Of a module that stands beside the one before it, and not on top."""

_BODY_THICKNESS = 0.65
"""In radii: the thickness of a body between two modules. A plate and its pads fit in it."""

_USUAL_LENGTH = 2.0
"""In radii: the length of a flexure, if nothing that is given sets it."""

_TILT_COST = 0.15
_TILT_COST_BESIDE_GIVEN = 0.5
"""Of a module whose axis is level, and not along z."""

_RESIZING_COST = 0.5
"""For each factor of e by which the radius differs from the usual one."""

_FITS_THE_STAGE_COST = -0.1
"""Of the size that is taken from the given shape of the stage. That one is preferred."""

_COARSE_PITCH = 0.8
_FINE_PITCH = 1 / 8
"""In radii. Outside these limits, a module of a size nearer to the pitch is tried too."""

_RADII_ROUND_KEEP_OUT = (0.8, 1.2)
"""In widths of a keep-out volume: radii at which the flexures can stand round it."""

_RADII_IN_ENVELOPE = (1, 0.8, 0.6, 0.45, 0.3)
"""As fractions of the largest radius that may fit in the envelope."""

_CLEAR_DIRECTION = 0.1
"""The given flexures point one way if the mean of their unit directions is longer than this."""

_SAME_DIRECTION = 1 - 1e-9
"""A cosine."""

_ZERO = 1e-6
"""Of pure numbers: the components of unit vectors, and lengths in radii."""


@dataclass(frozen=True, eq=False)
class ModuleFrame:
    """Coordinates in which a module's face is the disk z = 0 of radius 1, with flexures below."""

    origin: Array
    axes: Array
    """(3, 3): right-handed unit vectors, in the design's coordinates."""
    radius: float
    """In the design's units."""
    length: float
    """Of a flexure, in radii."""
    cost: float

    def local(self, points: Array) -> Array:
        """Points (..., 3) of the design, in these coordinates."""
        return np.asarray((points - self.origin) @ self.axes.T / self.radius)

    def world(self, points: Array) -> Array:
        """Points (..., 3) in these coordinates, in those of the design."""
        return np.asarray(self.origin + self.radius * points @ self.axes)

    def screws(self, rows: Array) -> Array:
        """An orthonormal basis (m, 6) in these coordinates, for twists or wrenches (n, 6)."""
        axis, moment = rows[:, :3], rows[:, 3:] - cross(self.origin[None], rows[:, :3])
        local = np.hstack([axis @ self.axes.T, moment @ self.axes.T / self.radius])
        return orthonormal(unit(local)) if len(local) else local


def first_frames(request: Request, space: FreedomSpace, later: int) -> list[ModuleFrame]:
    """The frames for the module on the ground. `later` modules follow, and all give the `space`."""
    tilt_cost = _TILT_COST_BESIDE_GIVEN if request.flexures else _TILT_COST
    # A given stage is above all the later modules, and the middle of an envelope above half.
    if STAGE in request.shapes:
        modules_above = float(later)
    elif request.envelope:
        modules_above = later / 2
    else:
        modules_above = 0
    found = []
    for axes in _orientations(request, space):
        up = axes[2]
        for radius, length, size_cost in _sizes(request, space, axes, later):
            drop = modules_above * (length + _BODY_THICKNESS) * radius
            for origin, origin_cost in _origins(request, space, up, radius, length):
                cost = tilt_cost * (1 - abs(up[2])) + size_cost + origin_cost
                found.append(ModuleFrame(origin - drop * up, axes, radius, length, cost))
    if request.keep_outs or request.envelope or request.shapes or request.flexures:
        return found
    return _distinct(found, space)


def given_frame(request: Request, body: str) -> ModuleFrame:
    """The frame of the given module that ends on a body."""
    flexures = [flexure for flexure in request.flexures if body in flexure.between]
    axes = request.given.site.axes
    # The axis that is nearest to the flexures' direction is made the last.
    alignments = np.abs(axes[::-1] @ _mean_direction(flexures, body))
    axes = np.roll(axes, int(alignments.round(6).argmax()), axis=0)
    radius = _given_length(request) / _USUAL_LENGTH
    return ModuleFrame(ends_on(body, flexures).mean(axis=0), axes, radius, _USUAL_LENGTH, 0.0)


def next_frames(
    request: Request, space: FreedomSpace, last: ModuleFrame, ends: Array, taken: Array
) -> list[ModuleFrame]:
    """The frames for a further module: on top of the `last`, or at either of two sides.

    It stands on the body that has these `ends` (n, 3) of flexures, and keeps beyond the points
    (m, 3) that are `taken` by the modules so far.
    """

    def beyond(points: Array, middle: Array, direction: Array, cost: float) -> ModuleFrame:
        height = (points @ direction).max() + _BODY_THICKNESS * last.radius
        origin = middle + (height - middle @ direction) * direction
        orientations = _orientations(request, space)
        sides = [axes[0] for axes in orientations if abs(axes[2] @ direction) > _SAME_DIRECTION]
        sides += [axis for axis in last.axes if abs(axis @ direction) < 0.5]
        axes = np.array([sides[0], cross(-direction, sides[0]), -direction])
        return replace(last, origin=origin, axes=axes, cost=cost)

    x, y, z = last.axes
    middle = ends.mean(axis=0)
    onwards = z * np.sign((middle - taken.mean(axis=0)) @ z + 1e-9)
    return [
        beyond(ends, last.origin, onwards, 0.0),
        beyond(taken, middle, x, SIDEWAYS_COST),
        beyond(taken, middle, y, SIDEWAYS_COST),
    ]


def ends_on(body: str, flexures: Sequence[Flexure]) -> Array:
    """The ends (n, 3) that some flexures have on a body."""
    ends = [
        flexure.start if flexure.between[0] == body else flexure.end
        for flexure in flexures
        if body in flexure.between
    ]
    return np.reshape(ends, (-1, 3))


def _mean_direction(flexures: list[Flexure], towards: str) -> Array:
    """The mean (3,) of the flexures' unit directions. Those that start on a body are reversed."""
    directions = [-each.along if each.between[0] == towards else each.along for each in flexures]
    return np.asarray(np.mean(directions, axis=0))


def _given_length(request: Request) -> float:
    """The typical length of the given flexures. That of a hinge says nothing of the layout."""
    lengths = [span(flexure) for flexure in request.flexures if not flexure.IS_HINGE]
    return float(np.median(lengths or [_USUAL_LENGTH * request.radius]))


def _stage_ends(request: Request) -> Array:
    """The given ends (n, 3) on the stage; or, if it has none, the second end of each flexure."""
    ends = ends_on(STAGE, request.flexures)
    return ends if len(ends) else np.array([flexure.end for flexure in request.flexures])


def _orientations(request: Request, space: FreedomSpace) -> Iterator[Array]:
    """Right-handed axes (3, 3) that suit the space or what is given, the most upright first."""
    natural = _natural_directions(space)
    ups = list(natural or AXES)
    if request.envelope or request.shapes:
        ups += list(AXES)
    ups = [_upwards(up) for up in ups]
    if request.flexures:
        mean = _mean_direction(request.flexures, STAGE)
        ups = [-up if up @ mean < -_CLEAR_DIRECTION else up for up in ups]
        if norm(mean) > _CLEAR_DIRECTION:
            ups.append(unit(mean))
    done: list[Array] = []
    for up in sorted(ups, key=lambda each: -round(each[2], 6)):
        if any(up @ other >= _SAME_DIRECTION for other in done):
            continue
        done.append(up)
        sides = [each - (each @ up) * up for each in natural if abs(each @ up) < 1 - _ZERO]
        side = forward(unit(sides[0] if sides else across(up)[0]))
        yield np.array([side, cross(up, side), up])


def _natural_directions(space: FreedomSpace) -> list[Array]:
    """The unit directions of a space's rotations and translations, and those across them."""
    found = [*space.geometry.axes, *space.geometry.translations]
    found += [cross(one, other) for index, one in enumerate(found) for other in found[:index]]
    found = [unit(each) for each in found if norm(each) > _ZERO]
    if found and np.linalg.matrix_rank(found, _ZERO) == 1:
        found += list(across(found[0]))
    return found


def _upwards(direction: Array) -> Array:
    """A unit vector or its opposite, whichever points up. A level one points forward."""
    sign = np.sign(direction[2]) if abs(direction[2]) > 1e-9 else forward(direction) @ direction
    return np.asarray(direction * sign)


def _sizes(
    request: Request, space: FreedomSpace, axes: Array, later: int
) -> Iterator[tuple[float, float, float]]:
    """The radius, the length in radii and the cost of each size that a first module may have."""
    if request.flexures:
        length = _given_length(request)
        arms = (_stage_ends(request) - space.geometry.center) @ axes[:2].T
        radius = float(np.clip(norm(arms).mean(), length / 3, length))
        yield radius, length / radius, 0.0
        return
    usual = request.radius
    if fitted := _size_for_stage_shape(request, axes, later):
        usual, length = fitted
        yield usual, length / usual, _FITS_THE_STAGE_COST
    for radius in dict.fromkeys(_radii(request, space, axes, later, usual)):
        yield radius, _USUAL_LENGTH, _RESIZING_COST * abs(math.log(radius / usual))


def _size_for_stage_shape(request: Request, axes: Array, later: int) -> tuple[float, float] | None:
    """A radius and a length, in the design's units; None if the stage has no shape wide enough."""
    if not request.shapes.get(STAGE):
        return None
    stage = corners_of(request.shapes[STAGE]) @ axes.T
    narrow, wide = np.sort(np.ptp(stage[:, :2], axis=0))
    if narrow <= request.radius / 2:
        return None
    length = _USUAL_LENGTH * request.radius
    if request.shapes.get(GROUND):
        gap = stage[:, 2].min() - (corners_of(request.shapes[GROUND]) @ axes[2]).max()
        if gap > length / 3:  # the modules, with the bodies between them, span the gap
            length = gap / (1 + later * (1 + _BODY_THICKNESS / _USUAL_LENGTH))
    # The flexures should end well out on the stage, but still on it.
    least, most = 0.35 * narrow, max(0.42 * wide, length / 4)
    return round_size(np.clip(length / 2.5, least, most)), length


def _radii(
    request: Request, space: FreedomSpace, axes: Array, later: int, usual: float
) -> list[float]:
    """The usual radius, and others that suit the pitch, the keep-out volumes and the envelope."""
    radii = [usual]
    pitch = float(np.abs(space.geometry.pitches).max(initial=0))
    if pitch > _COARSE_PITCH * usual:
        radii += [round_size(pitch), round_size(2 * pitch)]
    elif 0 < pitch < _FINE_PITCH * usual:
        radii.append(round_size(4 * pitch))
    for region in request.keep_outs:
        width = np.ptp(region.points @ axes[:2].T, axis=0).min()
        around = [factor * width for factor in _RADII_ROUND_KEEP_OUT]
        radii += [round_size(radius) for radius in around if radius > usual]
    if not request.envelope:
        return radii
    # In radii, a part is at least 3 long, 1.25 thick, and 1 high with 2.4 for each later module.
    extents = np.ptp(request.envelope.points @ axes.T, axis=0)
    largest = min(extents[:2].max() / 3, extents.min() / 1.25, extents[2] / (1 + 2.4 * later))
    radii += [round_size(min(usual, largest) * fraction) for fraction in _RADII_IN_ENVELOPE]
    return [radius for radius in radii if radius <= largest]


def _origins(
    request: Request, space: FreedomSpace, up: Array, radius: float, length: float
) -> Iterator[tuple[Array, float]]:
    """The places (3,) that the centre of the stage's face may have, each with its cost."""
    given = _given_origin(request, up, radius * length)
    if given is None:
        # The centre of the space is on the face, beyond it, or among the flexures.
        heights = (0, -1, 1, -2) if request.keep_outs else (0, -1, 1)
        for index, radii in enumerate(heights):
            yield space.geometry.center + radius * radii * up, 0.02 * index
        return
    # The further an origin is from the given one, the more it costs.
    center = space.geometry.near(given).center
    height = (given - center) @ up
    on_axis = center + height * up
    off_axis = float(norm(on_axis - given))
    yield on_axis, min(0.1 * off_axis / radius, 2.0)
    if off_axis > radius / 4:
        yield given, 0.2
    if abs(height) > _ZERO * radius:
        yield center, 0.3 + 0.1 * float(norm(center - given)) / radius
    if not request.flexures and abs(height) < radius / 2:
        yield center - radius * up, 0.3


def _given_origin(request: Request, up: Array, length: float) -> Array | None:
    """Where the given flexures, shape or envelope put the stage's face; None if there are none."""
    if request.flexures:
        return np.asarray(_stage_ends(request).mean(axis=0))
    if request.shapes.get(STAGE):
        points = corners_of(request.shapes[STAGE])
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        return np.asarray(middle + ((points @ up).min() - middle @ up) * up)
    if request.envelope:  # the flexures are then about in its middle
        return np.asarray(request.envelope.points.mean(axis=0) + length / 2.2 * up)
    return None


def _distinct(frames: list[ModuleFrame], space: FreedomSpace) -> list[ModuleFrame]:
    """The frames, but for those in which the space is the same as in a cheaper one of that size."""
    projections: dict[ModuleFrame, Array] = {}
    for frame in sorted(frames, key=lambda each: round(each.cost, 6)):
        rows = frame.screws(space.matrix.reshape(-1, 6))
        projection = rows.T @ rows
        is_repeat = any(
            other.radius == frame.radius and np.abs(projection - theirs).max() < _ZERO
            for other, theirs in projections.items()
        )
        if not is_repeat:
            projections[frame] = projection
    return list(projections)

"""Where a module may stand: the face of the body that its flexures meet, and its size."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.elements.necks import Neck
from fact.parts.site import Site
from fact.synthesis.brief import Brief, round_size
from spacelib import FreedomSpace
from spacelib.vectors import AXES, Array, across, cross, forward, norm, orthonormal, unit

DECK = 0.65
"""The thickness of a body between two modules, in radii. A plate and its pads fit in it."""


@dataclass(frozen=True, eq=False)
class Setting:
    """In its own coordinates the face is z = 0 with radius 1, and the flexures are below it."""

    origin: Array
    axes: Array
    radius: float
    length: float
    """Of a flexure, in radii."""
    cost: float

    def local(self, points: Array) -> Array:
        return np.asarray((points - self.origin) @ self.axes.T / self.radius)

    def world(self, points: Array) -> Array:
        return np.asarray(self.origin + self.radius * points @ self.axes)

    def screws(self, rows: Array) -> Array:
        """Orthonormal ones in its own coordinates, with the span of these."""
        axis, moment = rows[:, :3], rows[:, 3:] - cross(self.origin[None], rows[:, :3])
        own = np.hstack([axis @ self.axes.T, moment @ self.axes.T / self.radius])
        return orthonormal(unit(own)) if len(own) else own


def first_settings(brief: Brief, space: FreedomSpace, later: int) -> list[Setting]:
    """For the module on the ground, given the whole space and how many modules follow."""
    found = []
    for axes in _frames(brief, space):
        tilt = (0.5 if brief.flexures else 0.15) * (1 - abs(axes[2, 2]))
        for radius, length, cost in _sizes(brief, space, axes, later):
            for origin, more in _origins(brief, space, axes, radius, length):
                # What is given is the place of the last module.
                drop = (
                    later
                    * (length + DECK)
                    * (1 if STAGE in brief.shapes else 0.5 if brief.envelope else 0)
                )
                found.append(
                    Setting(
                        origin - drop * radius * axes[2], axes, radius, length, tilt + cost + more
                    )
                )
    free = not (brief.design.keep_out or brief.envelope or brief.shapes or brief.flexures)
    return _distinct(found, space) if free else found


def given_setting(brief: Brief, body: str) -> Setting:
    """That of the given module which ends on a body."""
    length = _given_length(brief)
    axes = Site.of(brief.design).axes
    pull = np.mean(
        [f.along * (1 - 2 * (f.between[0] == body)) for f in brief.flexures if body in f.between],
        axis=0,
    )
    axes = np.roll(axes, int(np.abs(axes[::-1] @ pull).round(6).argmax()), axis=0)
    return Setting(ends_on(body, brief.flexures).mean(axis=0), axes, length / 2, 2.0, 0.0)


def ends_on(body: str, flexures: Sequence[Flexure]) -> Array:
    return np.reshape(
        [(f.start, f.end)[f.between.index(body)] for f in flexures if body in f.between], (-1, 3)
    )


def _given_length(brief: Brief) -> float:
    lengths = [flexure.length for flexure in brief.flexures if not isinstance(flexure, Neck)]
    return float(np.median(lengths or [2 * brief.radius]))


def next_settings(
    brief: Brief, space: FreedomSpace, last: Setting, ends: Array, taken: Array
) -> list[Setting]:
    """For a module that stands on the body with these ends, beyond the points that are taken."""
    onwards = last.axes[2] * np.sign((ends.mean(axis=0) - taken.mean(axis=0)) @ last.axes[2] + 1e-9)
    found = []
    for way, cost in ((onwards, 0.0), (last.axes[0], 1.0), (last.axes[1], 1.0)):
        middle = last.origin if not cost else ends.mean(axis=0)
        beyond = (ends if not cost else taken) @ way
        origin = middle + (beyond.max() + DECK * last.radius - middle @ way) * way
        sides = [axes[0] for axes in _frames(brief, space) if abs(axes[2] @ way) > 1 - 1e-9]
        side = sides[0] if sides else next(a for a in last.axes if abs(a @ way) < 0.5)
        axes = np.array([side, cross(-way, side), -way])
        found.append(replace(last, origin=origin, axes=axes, cost=cost))
    return found


def _frames(brief: Brief, space: FreedomSpace) -> Iterator[Array]:
    """Right-handed axes of the space, or of what is given. The most upright come first."""
    shape = space.geometry
    own = [*shape.axes, *shape.translations]
    own += [cross(a, b) for i, a in enumerate(own) for b in own[:i]]
    own = [unit(way) for way in own if norm(way) > 1e-6]
    own += [*across(own[0])] if own and np.linalg.matrix_rank(own, 1e-6) == 1 else []
    ups = list(own or AXES)
    if brief.envelope or brief.shapes:
        ups += list(AXES)
    ups = [up * (np.sign(up[2]) if abs(up[2]) > 1e-9 else forward(up) @ up) for up in ups]
    if brief.flexures:
        pull = np.mean(
            [f.along * (-1 if f.between[0] == STAGE else 1) for f in brief.flexures], axis=0
        )
        ups = [up * (-1 if up @ pull < -0.1 else 1) for up in ups] + [unit(pull)] * bool(
            norm(pull) > 0.1
        )
    seen: list[Array] = []
    for up in sorted(ups, key=lambda way: -round(way[2], 6)):
        if all(up @ other < 1 - 1e-9 for other in seen):
            seen.append(up)
            side = next((w - (w @ up) * up for w in own if abs(w @ up) < 1 - 1e-6), across(up)[0])
            side = forward(unit(side))
            yield np.array([side, cross(up, side), up])


def _sizes(
    brief: Brief, space: FreedomSpace, axes: Array, later: int
) -> Iterator[tuple[float, float, float]]:
    """Radii, each with a length and a cost."""
    if brief.flexures:
        length = _given_length(brief)
        arms = (_stage_ends(brief) - space.geometry.center) @ axes[:2].T
        radius = float(np.clip(norm(arms).mean(), length / 3, length))
        yield radius, length / radius, 0.0
        return
    usual, pitch = brief.radius, float(np.abs(space.geometry.pitches).max(initial=0))
    length = 2 * usual
    if regions := brief.shapes.get(STAGE):
        stage = np.vstack([region.points for region in regions]) @ axes.T
        if ground := brief.shapes.get(GROUND):
            gap = stage[:, 2].min() - max((region.points @ axes[2]).max() for region in ground)
            length = gap / (1 + later * (1 + DECK / 2)) if gap > length / 3 else length
        narrow, wide = np.sort(np.ptp(stage[:, :2], axis=0))
        if narrow > usual / 2:
            usual = round_size(np.clip(length / 2.5, 0.35 * narrow, max(0.42 * wide, length / 4)))
            yield usual, length / usual, -0.1
    radii = [usual]
    if pitch > 0.8 * usual:
        radii += [round_size(pitch), round_size(2 * pitch)]
    elif 0 < pitch < usual / 8:
        radii.append(round_size(4 * pitch))
    for region in brief.keep_outs:  # the flexures may have to stand round it
        width = np.ptp(region.points @ axes[:2].T, axis=0).min()
        radii += [round_size(k * width) for k in (0.8, 1.2) if k * width > usual]
    if brief.envelope:
        room = np.ptp(brief.envelope.points @ axes.T, axis=0)
        most = min(room[:2].max() / 3, room[2] / (1 + 2.4 * later), room.min() / 1.25)
        ladder = (round_size(min(usual, most) * k) for k in (1, 0.8, 0.6, 0.45, 0.3))
        radii = [r for r in (*radii, *ladder) if r <= most]
    for radius in dict.fromkeys(radii):
        yield radius, 2.0, 0.5 * abs(math.log(radius / usual))


def _origins(
    brief: Brief, space: FreedomSpace, axes: Array, radius: float, length: float
) -> Iterator[tuple[Array, float]]:
    up, given = axes[2], None
    if brief.flexures:
        given = _stage_ends(brief).mean(axis=0)
    elif regions := brief.shapes.get(STAGE):
        points = np.vstack([region.points for region in regions])
        given = (points.min(axis=0) + points.max(axis=0)) / 2
        given = given + ((points @ up).min() - given @ up) * up
    elif brief.envelope:
        given = brief.envelope.points.mean(axis=0) + radius * length / 2.2 * up
    center = space.geometry.center if given is None else space.geometry.near(given).center
    if given is None:
        # The centre of the space is on the face, beyond it, or among the flexures.
        heights = (0, -1, 1, -2)[: 4 if brief.keep_outs else 3]
        yield from (
            (center + radius * height * up, 0.02 * index) for index, height in enumerate(heights)
        )
        return
    on_axis = center + ((given - center) @ up) * up
    yield on_axis, min(0.1 * float(norm(on_axis - given)) / radius, 2.0)
    if norm(on_axis - given) > radius / 4:
        yield given, 0.2
    if abs((center - given) @ up) > 1e-6 * radius:
        yield center, 0.3 + 0.1 * float(norm(center - given)) / radius
    if not brief.flexures and abs((center - given) @ up) < radius / 2:
        yield center - radius * up, 0.3


def _stage_ends(brief: Brief) -> Array:
    ends = ends_on(STAGE, brief.flexures)
    return ends if len(ends) else np.array([flexure.end for flexure in brief.flexures])


def _distinct(settings: list[Setting], space: FreedomSpace) -> list[Setting]:
    """Without those in which the space looks the same as in a cheaper one."""
    kept: list[tuple[Setting, Array]] = []
    for setting in sorted(settings, key=lambda each: round(each.cost, 6)):
        rows = setting.screws(space.matrix.reshape(-1, 6))
        view = rows.T @ rows
        if not any(
            s.radius == setting.radius and np.abs(view - seen).max() < 1e-6 for s, seen in kept
        ):
            kept.append((setting, view))
    return [setting for setting, _ in kept]

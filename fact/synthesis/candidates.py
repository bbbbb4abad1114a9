"""Flexures that a module could have, in its setting's coordinates, each with a cost of its own."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from fact.elements.bent_blade import BentBlade
from fact.elements.blade import Blade
from fact.elements.flexure import Flexure
from fact.elements.wire import Wire
from fact.synthesis.brief import KINDS
from fact.synthesis.lines import velocities
from fact.synthesis.settings import Setting
from fact.values import point
from spacelib.vectors import AXES, Array, cross, dot, norm, unit

WIRE, BLADE, BENT_BLADE = range(len(KINDS))

_LEG = 0.6
"""Of a bent blade, as a part of the length of a straight flexure."""


@dataclass(frozen=True, eq=False)
class Candidates:
    kinds: NDArray[np.intp]
    points: Array
    """(..., 3, 3): the end on the setting's face, the middle or the corner, and the far end."""
    sides: Array
    """Along the width of a blade."""
    costs: Array

    def __getitem__(self, which: Any) -> Self:
        return type(self)(*(getattr(self, field.name)[which] for field in fields(self)))

    def __len__(self) -> int:
        return len(self.kinds)

    @classmethod
    def joined(cls, parts: list[Self], axis: int = 0) -> Self:
        return cls(
            *(np.concatenate([getattr(p, f.name) for p in parts], axis) for f in fields(cls))
        )

    def turned(self, matrix: Array) -> Self:
        return replace(self, points=self.points @ matrix.T, sides=self.sides @ matrix.T)

    @property
    def counts(self) -> NDArray[np.intp]:
        """Of constraints."""
        return np.where(self.kinds == BLADE, 3, 1)

    @property
    def lengths(self) -> Array:
        return np.asarray(norm(np.diff(self.points, axis=-2)).sum(axis=-1))

    @property
    def wrenches(self) -> Array:
        """(..., 3, 6), about a point among the flexures. Those beyond its count are zero."""
        middle = self.points[..., 1, :] + AXES[2] / 2
        along = unit(self.points[..., 2, :] - self.points[..., 1, :])
        way = np.where((self.kinds == BENT_BLADE)[..., None], self.sides, along)
        rows = np.stack([np.concatenate([w, cross(middle, w)], -1) for w in (way, self.sides)], -2)
        couple = np.concatenate([0 * along, cross(along, self.sides) / 2], -1)[..., None, :]
        return np.asarray(
            np.concatenate([rows, couple], -2) * (np.arange(3) < self.counts[..., None])[..., None]
        )

    @property
    def segments(self) -> Array:
        """(..., 2, 2, 3): its two halves, each reaching on over its pad."""
        ends, middle = self.points[..., ::2, :], self.points[..., 1:2, :]
        pads = ends + 0.12 * self.lengths[..., None, None] * unit(ends - middle)
        return np.stack([pads, np.broadcast_to(middle, pads.shape)], axis=-2)

    @property
    def radii(self) -> Array:
        """Of the room that it needs round those."""
        return np.asarray(self.lengths * np.array([0.085, 0.3, 0.15])[self.kinds])

    def flexures(
        self, setting: Setting, between: tuple[str, str], *, upwards: bool
    ) -> Iterator[Flexure]:
        """`upwards` if the setting's face is that of the second body."""
        for kind, own, side in zip(self.kinds, self.points, self.sides @ setting.axes, strict=True):
            start, corner, end = map(point, setting.world(own[::-1] if upwards else own))
            if kind == WIRE:
                yield Wire(start, end, between=between)
            elif kind == BLADE:
                yield Blade(
                    start, end, point(unit(cross(np.subtract(end, start), side))), between=between
                )
            else:
                yield BentBlade(start, end, corner=corner, between=between)


def on_lines(
    points: Array, ways: Array, twists: Array, kinds: tuple[str, ...], length: float
) -> Candidates:
    near, out = _footings(points, ways)
    wires = _straight(WIRE, near, out, length, np.zeros_like(out))
    made = {
        "wire": lambda: wires,
        "blade": lambda: _blades(near, out, twists, length),
        "bent_blade": lambda: _bent(near, out, length),
    }
    return Candidates.joined([made[kind]() for kind in kinds])


def _footings(points: Array, ways: Array) -> tuple[Array, Array]:
    """Where each line leaves the face, and which way. A level one leaves either side of it."""
    steep = np.abs(ways[:, 2]) > 0.3
    down = ways[steep] * -np.sign(ways[steep, 2:])
    near, out = [points[steep] - points[steep, 2:] / down[:, 2:] * down], [down]
    level = ways[~steep] * [1, 1, 0]
    nearest = (
        points[~steep] - (dot(points[~steep], level) / dot(level, level))[:, None] * ways[~steep]
    )
    inside = np.sqrt((1 - dot(nearest[:, :2], nearest[:, :2])).clip(0))[:, None]
    for sign in (1, -1):
        near.append(nearest + sign * inside * ways[~steep])
        out.append(sign * ways[~steep])
    near_all, out_all = np.vstack(near), np.vstack(out)
    close = (norm(near_all[:, :2]) < 3) & (near_all[:, 2] < 0.6) & (near_all[:, 2] > -1.6)
    return near_all[close], out_all[close]


def _straight(kind: int, near: Array, out: Array, length: float, sides: Array) -> Candidates:
    points = near[:, None] + np.array([0, length / 2, length])[:, None] * out[:, None]
    lean = np.degrees(np.arccos(np.abs(out[:, 2]).clip(0, 1)))
    level = lean > 90 - 1e-3
    costs = np.where(level, 0.25, 0.1 * (lean > 1e-3) + (lean / 90) ** 2 * 0.35)
    costs += 0.15 * (lean > 62) * ~level + 0.5 * np.abs(near[:, 2]) + _place_costs(near)
    # Seen from above, it is best along an axis, or straight or square to its radius.
    plan = unit(out[:, :2] + 1e-12)
    plain = np.abs([*plan.T, dot(plan, unit(near[:, :2] + 1e-12))])
    costs += 0.08 * ((lean > 1e-3) & (np.minimum(plain, 1 - plain).min(axis=0) > 1e-6))
    return Candidates(np.full(len(near), kind), points, sides, costs)


def _place_costs(near: Array) -> Array:
    radius = norm(near[:, :2])
    unround = (np.abs(near * 2 - (near * 2).round()).max(axis=1) > 1e-6) & (
        np.abs(radius - 1) > 1e-6
    )
    return np.asarray(
        0.6 * (radius - 1.42).clip(0) + 0.12 * np.abs(radius - 1).clip(0, 1) + 0.03 * unround
    )


def _blades(near: Array, out: Array, twists: Array, length: float) -> Candidates:
    """A plane is all constraints if every motion moves all its points square to it."""
    moves = np.concatenate([velocities(twists, near + step * out) for step in (0, 1)], axis=1)
    hints = [
        moves,
        1e-3 * cross(out[:, None], twists[None, :, :3]),
        1e-6 * cross(out, near * [1, 1, 0])[:, None],
        1e-7 * cross(out[:, None], AXES[None]),
    ]
    if not len(twists):  # any plane will do: it stands along the rim
        hints[2] = 1e-6 * cross(out, cross(AXES[2:], near))[:, None]
    options = np.concatenate(hints, axis=1)
    normals = unit(options[np.arange(len(near)), norm(options).argmax(axis=1)])
    sides = unit(cross(normals, out) + 1e-30)
    beside = velocities(twists, near + sides)
    slips = np.hstack(
        [dot(moves, sides[:, None]), dot(beside, out[:, None]), dot(beside, sides[:, None])]
    )
    flat = np.abs(slips).max(axis=1, initial=0) < 1e-5
    blades = _straight(BLADE, near[flat], out[flat], length, sides[flat])
    # Its root should lie along the face, or stand square to it.
    slope = np.abs(sides[flat, 2])
    return replace(blades, costs=blades.costs + 0.8 * np.minimum(slope, 1 - slope) - 0.3)


def _bent(near: Array, out: Array, length: float) -> Candidates:
    """The crease lies on the line. One leg runs in to the stage, and the other away."""
    leg, parts = _LEG * length, []
    for step in (0, length / 2):
        corners = near + step * out
        inwards = -corners + dot(corners, out)[:, None] * out
        usable = norm(inwards) > 0.3
        corners, creases, inwards = corners[usable], out[usable], unit(inwards[usable])
        for sign in (1, -1):
            for first in (inwards, unit(inwards + sign * cross(creases, inwards))):
                away = sign * cross(creases, first)
                points = np.stack([corners + leg * first, corners, corners + leg * away], axis=1)
                ends = points[:, 0]
                plain = np.abs(np.stack([creases, first])[..., 2])
                costs = (
                    0.1 + 0.5 * np.abs(ends[:, 2]) + _place_costs(ends) + 0.6 * away[:, 2].clip(0)
                )
                costs += 0.4 * np.minimum(plain, 1 - plain).sum(axis=0) + (
                    0.5 - norm(ends[:, :2])
                ).clip(0)
                costs += 0.5 * (dot(first[:, :2], ends[:, :2]) > 0.3)
                parts.append(Candidates(np.full(len(ends), BENT_BLADE), points, creases, costs))
    return Candidates.joined(parts)

"""The ground: a flat base under everything, or a frame round a profile, with holes to bolt it."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from fact.model.units import MILLIMETRES
from fact.parts.growth.decks import Plan, deck_axes, flush_or_proud, footprint, on_posts
from fact.parts.growth.pads import Pad
from fact.parts.growth.piece import Piece
from fact.parts.growth.plans import best_plan
from fact.parts.growth.posts import Level
from fact.parts.growth.room import Room
from fact.parts.shapes import cylinder
from fact.parts.site import Site
from fact.solids.convex import block
from fact.solids.meshing import hull, vertices
from fact.solids.primitives import Solid
from spacelib.vectors import Array

# The medium clearance holes of ISO 273, in millimetres.
_SCREWS = {
    "M1": 1.2, "M1.2": 1.4, "M1.6": 1.8, "M2": 2.4, "M2.5": 2.9, "M3": 3.4, "M4": 4.5, "M5": 5.5,
    "M6": 6.6, "M8": 9.0, "M10": 11.0, "M12": 13.5, "M16": 17.5, "M20": 22.0, "M24": 26.0,
}  # fmt: skip

_EAR = 1.5
"""The room for a screw's head, in walls."""


@dataclass(frozen=True, eq=False)
class Holes:
    centers: Array
    axis: Array
    depth: float
    diameter: float
    screw: str | None
    """None if no standard one suits the size of the part."""

    def solids(self) -> list[Solid]:
        reach = 0.51 * self.depth * self.axis
        return [cylinder(at - reach, at + reach, self.diameter, 1e-3) for at in self.centers]


def based(room: Room, pads: list[Pad]) -> tuple[Plan, Holes]:
    site = room.site
    others = np.vstack([vertices(obstacle.zone) for obstacle in room.for_a_plate.obstacles()])
    if site.slab:
        return _profile_base(room, pads, others)
    spans = np.array([pad.piece.center for pad in pads]) @ site.axes.T
    thickness = max(site.wall, np.ptp(spans, axis=0).max() / 12)
    level = _under(site, pads, others, site.axes[2], thickness)
    plan = on_posts(room, pads, level, elbows=True)
    feet = footprint(plan, level) @ level.axes.T
    low, high = _with_ears(room, plan, level, feet)
    holes = _holes(site, level.axes, low, high, 2)
    corner = 0.4 * site.wall
    insets = (np.array([corner, 0, 0]), np.array([0, corner, 0]))
    plate = Piece.of(np.vstack([block(level.axes, low + each, high - each) for each in insets]))
    return Plan([plate, *plan.pieces], plan.loose), holes


def hub(room: Room, pads: list[Pad]) -> tuple[Plan, Holes | None]:
    """A ground that the rest of a profile surrounds. It gets as many as two holes, if they fit."""
    site, plan = room.site, best_plan(room, pads)
    for piece in plan.pieces[:1]:
        normals, heights = piece.faces
        sides = np.abs(normals @ site.axes[1]) < 0.5
        spans = piece.points @ site.axes.T
        low, high = spans.min(axis=0), spans.max(axis=0)
        for apart in (0.5, 0):
            half = (high - low) / 2 * [0, 1, 0]
            longer = 2 * int(high[2] - low[2] > high[0] - low[0])
            half[longer] = apart * (high - low)[longer] / 2 + _EAR * site.wall / 2
            middle = piece.center @ site.axes.T
            holes = _holes(site, site.axes, middle - half, middle + half, 1)
            room_left = (heights - holes.centers @ normals.T)[:, sides].min()
            if room_left > 0.8 * holes.diameter and (not apart or half[longer] > 1.3 * site.wall):
                return plan, holes
    return plan, None


def _under(site: Site, pads: list[Pad], others: Array, up: Array, thickness: float) -> Level:
    ends = [(pad.root.ring(0) @ up).min() for pad in pads]
    top = flush_or_proud(site, pads, up, min(float((others @ up).min()), *ends))
    deepest = min((pad.core @ up).min() for pad in pads) - site.wall / 4
    return Level(deck_axes(site, up), min(top - thickness, deepest), top)


def _with_ears(room: Room, plan: Plan, level: Level, feet: Array) -> tuple[Array, Array]:
    """The least rectangle round the feet with room for a screw and its driver in each corner."""
    wall = room.site.wall
    middle = (feet.min(axis=0) + feet.max(axis=0)) / 2
    half = np.ptp(feet, axis=0) / 2 + wall / 4
    middle[2], half[2] = level.middle, (level.high - level.low) / 2
    sizes = [
        np.maximum(half + wall * np.array([x, y, 0]), [_EAR * wall, _EAR * wall, 0])
        for x, y in product((0, 0.625, 1.25, 2.5, 4), repeat=2)
    ]
    sizes.sort(key=lambda size: size[0] * size[1])

    def is_free(corner: Array, head: float, height: float) -> bool:
        reach = np.array([head * wall, head * wall, 0])
        above = hull(block(level.axes, corner - reach, corner + reach + [0, 0, height]))
        own = ((above ^ piece.shape).volume() > 1e-9 for piece in [*plan.pieces, *plan.loose])
        return not any(own) and not any(room.in_the_way(above))

    for height, size in product((50, wall), sizes):
        corners = middle + _corners(2) * (size - _EAR * wall / 2)
        corners[:, 2] = level.high
        if all(is_free(corner, 0.5, height) for corner in corners):
            break
    return middle - size, middle + size


def _profile_base(room: Room, pads: list[Pad], others: Array) -> tuple[Plan, Holes]:
    """One bar if every pad can stand on it, and else a frame of four."""
    site, axes = room.site, room.site.axes
    thickness = _EAR * site.wall
    sides = [axes[2], -axes[2], axes[0], -axes[0]]
    levels = [_under(site, pads, others, up, thickness) for up in sides]
    plan = on_posts(room, pads, levels[0], elbows=False)
    pulls = np.array([pad.root.axes[0] for pad in pads])
    if plan.loose or (pulls @ axes[2]).min() < -0.1 or (pulls @ pulls.T).min() < -0.45:
        return _frame(room, pads, levels)
    feet = site.flat(footprint(plan, levels[0])) @ axes.T
    low, high = feet.min(axis=0), feet.max(axis=0)
    ears = max(0, 2 * thickness - (high[0] - low[0]) / 2)
    low[0], high[0] = low[0] - ears, high[0] + ears
    low[2], high[2] = levels[0].low, levels[0].high
    bar = Piece.of(block(axes, low, high))
    return Plan([bar, *plan.pieces]), _holes(site, axes, low, high, 1)


def _frame(room: Room, pads: list[Pad], levels: list[Level]) -> tuple[Plan, Holes]:
    site, axes = room.site, room.site.axes
    near, far = site.slab or (0, 0)
    low = np.array([levels[2].low, near, levels[0].low])
    high = np.array([-levels[3].low, far, -levels[1].low])
    whole = Piece.of(block(axes, low, high))
    pieces, loose = [whole.beyond(-level.up, -level.high) for level in levels], []
    for pad in pads:
        order = sorted(
            levels,
            key=lambda each: (
                each.height_of(pad.piece.center) - site.wall * pad.root.axes[0] @ each.up
            ),
        )
        plans = (on_posts(room, [pad], level, elbows=False) for level in order)
        plan = next((each for each in plans if not each.loose), Plan([], [pad.piece]))
        for piece in plan.pieces:
            for level in levels:
                piece = piece.beyond(level.up, level.middle)
            pieces.append(piece)
        loose += plan.loose
    return Plan(pieces, loose), _holes(site, axes, low, high, 1)


def _corners(through: int) -> Array:
    return np.insert(np.array(list(product((-1.0, 1.0), repeat=2))), through, 0, axis=1)


def _holes(site: Site, axes: Array, low: Array, high: Array, through: int) -> Holes:
    """In the corners of a box, a round number of millimetres apart."""
    millimetre = 1 / (site.frame.size * MILLIMETRES[site.design.units])
    wanted = 0.55 * site.wall / millimetre
    screw = min(_SCREWS, key=lambda name: abs(math.log(_SCREWS[name] / wanted)))
    suits = abs(math.log(_SCREWS[screw] / wanted)) < 0.2
    step = 10 ** math.floor(math.log10(site.wall / 3.99 / millimetre)) * millimetre
    apart = np.round(np.maximum(high - low - _EAR * site.wall, 0) / step + 1e-6) * step
    centers = np.unique((low + high) / 2 + _corners(through) * apart / 2, axis=0) @ axes
    diameter = (_SCREWS[screw] if suits else wanted) * millimetre
    return Holes(centers, axes[through], (high - low)[through], diameter, screw if suits else None)

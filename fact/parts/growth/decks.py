"""A body as a flat plate, with a post to each of its pads."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from manifold3d import CrossSection

from fact.parts.growth.links import bar
from fact.parts.growth.pads import Pad
from fact.parts.growth.piece import Piece
from fact.parts.growth.posts import Level, post
from fact.parts.growth.room import Room
from fact.parts.site import Site
from fact.solids.convex import block
from fact.solids.meshing import vertices
from spacelib.vectors import Array, cross, norm, unit

_FURTHEST = 6
"""How far from its pads a deck is looked for, in walls."""


@dataclass(frozen=True, eq=False)
class Plan:
    """One way to make a body."""

    pieces: list[Piece]
    """Joined to each other."""
    loose: list[Piece] = field(default_factory=list)
    """Pads that are still to be joined to them."""


def deck_axes(site: Site, up: Array) -> Array:
    """Axes with `up` last, which keep the second axis of the site where they can."""
    second = site.axes[1] if abs(site.axes[1] @ up) < 0.9 else site.axes[2]
    second = unit(second - (second @ up) * up)
    return np.array([cross(second, up), second, up])


def on_posts(room: Room, pads: list[Pad], level: Level, *, elbows: bool) -> Plan:
    """The pads and their posts, without the deck."""
    pieces, loose, uprights = [], [], []
    for pad in pads:
        # Nothing may come through the far face.
        above = pad.piece.center @ level.up > level.middle - 1e-9
        side = level.up if above else -level.up
        far = (level.low if above else -level.high) + (level.high - level.low) / 4
        pad = pad.beyond(side, far)
        legs = post(room, pad, level, elbows=elbows)
        if legs is None:
            loose.append(pad.piece)
        else:
            pieces += [pad.piece, *legs]
            uprights += legs[-1:] if level.height_of(pad.piece.center) > room.site.wall / 3 else []
    return Plan([*pieces, *_webs(room, uprights)], loose)


def _webs(room: Room, posts: list[Piece]) -> Iterator[Piece]:
    """Posts that stand close together become one wall, where nothing passes between them."""
    for first, second in combinations(posts, 2):
        if first.shape.min_gap(second.shape, 2 * room.site.wall) < 1.9 * room.site.wall:
            web = bar(room, first, second, 0.97)
            if web and web.volume < 2 * (first.volume + second.volume):
                yield web


def footprint(plan: Plan, level: Level) -> Array:
    """Points that the deck must reach to."""
    feet = (p.beyond(level.up, level.low).beyond(-level.up, -level.high) for p in plan.pieces)
    return level.dropped(np.vstack([piece.points for piece in (*feet, *plan.loose)]))


def flush_or_proud(site: Site, pads: list[Pad], up: Array, top: float) -> float:
    """The height of a deck's face, lowered if a pad would stand out of it by a mere sliver."""
    proud = np.array([(pad.piece.points @ up).max() for pad in pads]) - top
    slivers = proud[(proud > 1e-9) & (proud < site.wall / 10)]
    return top - site.wall / 5 if len(slivers) else top


def decked(room: Room, pads: list[Pad], up: Array, *, one_sided: bool) -> Plan | None:
    """The plate goes where its posts are shortest. If `one_sided`, they all stand on one face."""
    site = room.site
    axes = deck_axes(site, up)
    centers = np.array([pad.piece.center for pad in pads])
    margin = site.wall * (0.5 if one_sided and len(pads) == 1 else 0 if site.slab else 0.125)
    heights = centers @ up
    deepest = min((pad.core @ up).min() for pad in pads) + 0.4 * site.wall
    wanted = min(heights.min(), deepest) if one_sided else float(np.median(heights))
    outline = _outline(site, centers, np.vstack([p.piece.points for p in pads]), axes, margin)
    for low, high in _slots(room.for_a_plate, outline, up, wanted, one_sided):
        lowered = high - flush_or_proud(site, pads, up, high)
        level = Level(axes, low - lowered, high - lowered)
        plan = on_posts(room, pads, level, elbows=False)
        plate = _outline(site, centers, footprint(plan, level), axes, margin)
        plate = plate.beyond(up, level.low).beyond(-up, -level.high)
        middle = level.dropped(plate.center[None])
        deck = room.for_a_plate.fit(plate.points, middle + 0.5 * (plate.points - middle), 1, 0.9)
        if deck and all((piece.shape ^ deck.shape).volume() > 0 for piece in _feet(plan, level)):
            return Plan([deck, *plan.pieces], plan.loose)
    return None


def _feet(plan: Plan, level: Level) -> Iterator[Piece]:
    for piece in plan.pieces:
        heights = piece.points @ level.up
        if heights.min() <= level.middle + 1e-9 and heights.max() >= level.middle - 1e-9:
            yield piece


def _outline(site: Site, centers: Array, points: Array, axes: Array, margin: float) -> Piece:
    """A tall prism round the points: a rectangle, or a polygon like the pads' if far smaller."""
    spans = points @ axes.T
    reach = np.array([margin, margin, _FURTHEST * site.wall])
    low, high = spans.min(axis=0) - reach, spans.max(axis=0) + reach
    rectangle = Piece.of(site.flat(block(axes, low, high)))
    if site.slab or len(centers) < 2:
        return rectangle
    spare = 2 * (high - low)[:2].max() * np.array([1, 1, 0])
    polygon = Piece.of(block(axes, low - spare, high + spare))
    for normal in _side_normals(centers @ axes[:2].T, site.wall) @ axes[:2]:
        polygon = polygon.beyond(-normal, -(points @ normal).max() - margin)
    worthwhile = 0.8 if len(centers) > 2 else 0.5
    return polygon if polygon.volume < worthwhile * rectangle.volume else rectangle


def _side_normals(centers: Array, wall: float) -> Array:
    """Those of the long sides of the hull of some points (n, 2), and one more at sharp corners."""
    polygons = CrossSection.hull_points(centers).to_polygons()
    far = centers[norm(centers - centers[0]).argmax()]
    corners = polygons[0] if polygons else np.array([far, centers[norm(centers - far).argmax()]])
    sides = np.roll(corners, -1, axis=0) - corners
    sides = sides[norm(sides) > 1.5 * wall]
    angles = np.sort(np.arctan2(-sides[:, 0], sides[:, 1]))
    steps = np.diff(angles, append=angles[:1] + 2 * np.pi)
    angles = np.concatenate([angles, (angles + steps / 2)[steps > np.radians(100)]])
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def _slots(
    room: Room, outline: Piece, up: Array, wanted: float, one_sided: bool
) -> list[tuple[float, float]]:
    """The two free layers of an outline whose middles are nearest to a height."""
    wall = room.site.wall
    taken = sorted(
        (heights.min(), heights.max())
        for obstacle in room.in_the_way(outline.shape)
        if len(heights := vertices(outline.shape ^ obstacle.zone) @ up)
    )
    ends = outline.points @ up
    layers, floor = [], ends.min()
    for low, high in [*taken, (ends.max(), np.inf)]:
        if (thickness := min(wall, low - floor)) >= 0.45 * wall:
            middle = float(np.clip(wanted, floor + thickness / 2, low - thickness / 2))
            if not one_sided or middle <= wanted + wall / 4:
                layers.append((middle - thickness / 2, middle + thickness / 2))
        floor = max(floor, high)
    return sorted(layers, key=lambda layer: abs(sum(layer) / 2 - wanted))[:2]

"""A body as a flat plate, with a post to each of its pads."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from manifold3d import CrossSection

from fact.parts.growth.free_space import FreeSpace
from fact.parts.growth.links import bar
from fact.parts.growth.pads import Pad, centers_of
from fact.parts.growth.piece import ROUNDING, Piece
from fact.parts.growth.posts import Layer, post
from fact.parts.site import Site
from fact.solids.convex import block
from fact.solids.meshing import vertices
from spacelib.vectors import Array, cross, norm, unit

_FURTHEST = 6
"""In walls: how far above and below its pads a plate is looked for."""

_THINNEST = 0.45
"""In walls: the least thickness of a plate. It is one wall thick where there is room."""

_LAYERS_TRIED = 2

_LEAST_VOLUME = 0.9
"""The fraction of a plate for which there must be room."""

_MARGIN = 0.125
_MARGIN_ROUND_ONE_PAD = 0.5
"""In walls: how far a plate stands out round its posts, and round a single pad on its face."""

_CORE_DEPTH = 0.4
"""In walls: how far above the bottom of any pad's core the middle of a one-sided plate may be."""

_SLIVER = 0.1
"""In walls: a pad that stands out of a plate by less than this makes too fine a step."""

_WEB_SPAN = 1.9
"""In walls: posts that are closer together than this get a web between them."""

_WEB_VOLUME = 0.97
"""The fraction of a web for which there must be room: nothing may pass between its posts."""

_POLYGON_VOLUME = 0.8
_STRIP_VOLUME = 0.5
"""A polygon replaces the rectangle if it has less than this fraction of its volume.

The second figure is for two pads, whose polygon is a slanting strip.
"""

_SHORTEST_SIDE = 1.5
"""In walls: a side of the polygon through the pads that is shorter gets no side of the plate."""

_SHARP_CORNER = np.radians(100)
"""A corner at which the outline changes direction by more than this is cut off."""

_NEARLY_PARALLEL = 0.9
"""A cosine. An axis that is this near to the normal of a plate is no good guide to its sides."""


@dataclass(frozen=True, eq=False)
class Plan:
    """One way to make a body."""

    pieces: list[Piece]
    """Those that are joined to each other. The plate or the block is first."""
    loose: list[Piece] = field(default_factory=list)
    """Pads that are still to be joined to them."""


def plate_axes(site: Site, up: Array) -> Array:
    """Axes (3, 3) with `up` last, which keep the second axis of the site where they can."""
    second = site.axes[1] if abs(site.axes[1] @ up) < _NEARLY_PARALLEL else site.axes[2]
    second = unit(second - (second @ up) * up)
    return np.array([cross(second, up), second, up])


def on_posts(space: FreeSpace, pads: list[Pad], layer: Layer, *, elbows: bool) -> Plan:
    """The pads and their posts to a layer, without the plate. A pad with no post is left loose."""
    pieces, loose, columns = [], [], []
    for pad in pads:
        pad = _short_of_far_face(pad, layer)
        own = post(space, pad, layer, elbows=elbows)
        if own is None:
            loose.append(pad.piece)
            continue
        pieces += [pad.piece, *own]
        if own and layer.distance_to(pad.piece.center) > space.site.wall / 3:
            columns.append(own[-1])
    return Plan([*pieces, *_webs(space, columns)], loose)


def _short_of_far_face(pad: Pad, layer: Layer) -> Pad:
    """A pad, cut back so that it leaves the far quarter of the plate alone."""
    if pad.piece.center @ layer.up > layer.middle - ROUNDING:
        return pad.beyond(layer.up, layer.low + layer.thickness / 4)
    return pad.beyond(-layer.up, -layer.high + layer.thickness / 4)


def _webs(space: FreeSpace, columns: list[Piece]) -> Iterator[Piece]:
    """Pieces that make one wall of columns that stand close together."""
    wall = space.site.wall
    for first, second in combinations(columns, 2):
        if first.shape.min_gap(second.shape, 2 * wall) < _WEB_SPAN * wall:
            web = bar(space, first, second, _WEB_VOLUME)
            if web and web.volume < 2 * (first.volume + second.volume):
                yield web


def footprint(plan: Plan, layer: Layer) -> Array:
    """The points (n, 3) in the middle of a layer that its plate must cover."""
    feet = [layer.part_of(piece) for piece in plan.pieces]
    return layer.projected(np.vstack([piece.points for piece in (*feet, *plan.loose)]))


def without_slivers(site: Site, pads: list[Pad], up: Array, top: float) -> float:
    """The height `top` of a plate's face, lowered if a pad would stand out of it by a sliver."""
    steps = np.array([(pad.piece.points @ up).max() for pad in pads]) - top
    if ((steps > ROUNDING) & (steps < _SLIVER * site.wall)).any():
        return top - site.wall / 5
    return top


def plate_plan(space: FreeSpace, pads: list[Pad], up: Array, *, one_sided: bool) -> Plan | None:
    """A plate across `up` (3,) where its posts are shortest, with them; None if there is no room.

    If `one_sided`, all the posts stand on its upper face, so that the other one is flat.
    """
    site = space.site
    axes, centers = plate_axes(site, up), centers_of(pads)
    if one_sided and len(pads) == 1:
        margin = _MARGIN_ROUND_ONE_PAD * site.wall
    else:
        margin = 0.0 if site.slab else _MARGIN * site.wall
    if one_sided:
        lowest_core = min((pad.core @ up).min() for pad in pads)
        best_height = min((centers @ up).min(), lowest_core + _CORE_DEPTH * site.wall)
    else:
        best_height = float(np.median(centers @ up))

    corners = np.vstack([pad.piece.points for pad in pads])
    outline = _outline(site, centers, corners, axes, margin)
    for low, high in _free_layers(space.for_a_plate, outline, up, best_height, one_sided):
        lowering = high - without_slivers(site, pads, up, high)
        layer = Layer(axes, low - lowering, high - lowering)
        plan = on_posts(space, pads, layer, elbows=False)
        full = layer.part_of(_outline(site, centers, footprint(plan, layer), axes, margin))
        middle = layer.projected(full.center[None])
        core = middle + 0.5 * (full.points - middle)
        plate = space.for_a_plate.fit(full.points, core, least_gap=1, least_volume=_LEAST_VOLUME)
        if plate and all((foot.shape ^ plate.shape).volume() > 0 for foot in _feet(plan, layer)):
            return Plan([plate, *plan.pieces], plan.loose)
    return None


def _feet(plan: Plan, layer: Layer) -> Iterator[Piece]:
    """The pieces that reach the middle of the layer."""
    for piece in plan.pieces:
        heights = piece.points @ layer.up
        if heights.min() <= layer.middle + ROUNDING and heights.max() >= layer.middle - ROUNDING:
            yield piece


def _outline(site: Site, centers: Array, points: Array, axes: Array, margin: float) -> Piece:
    """A tall prism round some points (n, 3).

    It is a rectangle, or a polygon like that of the pads' `centers` if that is much smaller.
    """
    local = points @ axes.T
    reach = np.array([margin, margin, _FURTHEST * site.wall])
    low, high = local.min(axis=0) - reach, local.max(axis=0) + reach
    rectangle = Piece.of(site.through_slab(block(axes, low, high)))
    if site.slab or len(centers) < 2:
        return rectangle
    spare = 2 * (high - low)[:2].max() * np.array([1, 1, 0])
    polygon = Piece.of(block(axes, low - spare, high + spare))
    for normal in _side_normals(centers @ axes[:2].T, site.wall) @ axes[:2]:
        polygon = polygon.beyond(-normal, -(points @ normal).max() - margin)
    worthwhile = _POLYGON_VOLUME if len(centers) > 2 else _STRIP_VOLUME
    return polygon if polygon.volume < worthwhile * rectangle.volume else rectangle


def _side_normals(centers: Array, wall: float) -> Array:
    """Normals (m, 2) of the long sides of the hull of points (n, 2), and of its sharp corners."""
    polygons = CrossSection.hull_points(centers).to_polygons()
    if polygons:
        corners = polygons[0]
    else:  # the points lie on one line
        one_end = centers[norm(centers - centers[0]).argmax()]
        corners = np.array([one_end, centers[norm(centers - one_end).argmax()]])
    sides = np.roll(corners, -1, axis=0) - corners
    sides = sides[norm(sides) > _SHORTEST_SIDE * wall]
    angles = np.sort(np.arctan2(-sides[:, 0], sides[:, 1]))
    steps = np.diff(angles, append=angles[:1] + 2 * np.pi)
    angles = np.concatenate([angles, (angles + steps / 2)[steps > _SHARP_CORNER]])
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def _free_layers(
    space: FreeSpace, outline: Piece, up: Array, best_height: float, one_sided: bool
) -> list[tuple[float, float]]:
    """The bottom and the top of the free layers of a prism that are nearest to a height."""
    wall = space.site.wall
    blocked = []
    for obstacle in space.in_the_way(outline.shape):
        heights = vertices(outline.shape ^ obstacle.zone) @ up
        if len(heights):
            blocked.append((heights.min(), heights.max()))
    ends = outline.points @ up
    layers = []
    floor = ends.min()
    for ceiling, next_floor in [*sorted(blocked), (ends.max(), np.inf)]:
        thickness = min(wall, ceiling - floor)
        if thickness >= _THINNEST * wall:
            middle = float(np.clip(best_height, floor + thickness / 2, ceiling - thickness / 2))
            if not one_sided or middle <= best_height + wall / 4:
                layers.append((middle - thickness / 2, middle + thickness / 2))
        floor = max(floor, next_floor)
    layers.sort(key=lambda layer: abs(sum(layer) / 2 - best_height))
    return layers[:_LAYERS_TRIED]

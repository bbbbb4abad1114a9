"""The ground: a flat base under everything, or a bar, a frame or a hub in an extruded profile."""

from itertools import product

import numpy as np

from fact.parts.growth.free_space import FreeSpace
from fact.parts.growth.holes import SCREW_SEAT, Holes, corner_holes, square_corners
from fact.parts.growth.pads import Pad, centers_of
from fact.parts.growth.piece import ROUNDING, Piece
from fact.parts.growth.plans import best_plan
from fact.parts.growth.plates import Plan, footprint, on_posts, plate_axes, without_slivers
from fact.parts.growth.posts import Layer
from fact.parts.site import Site
from fact.solids.convex import block
from fact.solids.meshing import hull, vertices
from spacelib.vectors import Array

_BASE_SLENDERNESS = 12
"""The span of the pads over the thickness of the base, at most. This keeps a wide base stiff."""

_CHAMFER = 0.4
"""In walls: how much is cut off each corner of the base."""

_BASE_EXTENSIONS = (0, 0.625, 1.25, 2.5, 4)
"""In walls: how far the base may be extended on each side, to make room for its screws."""

_DRIVER_HEIGHT = 50
"""In the frame: so high above a screw that a screwdriver can come from outside the part."""

_MOST_DOWNWARD = -0.1
_MOST_OPPOSED = -0.45
"""Cosines. A single bar will not do if a flexure points down, or two point against each other."""

_HUB_HOLE_OFFSETS = (0.5, 0)
"""Where a hub has its holes, as fractions of its half length: two holes, or else one."""

_LEAST_HALF_FOR_TWO_HOLES = 1.3
"""In walls: half the length of two screw seats with the space between them, at least."""

_LEAST_EDGE_DISTANCE = 0.8
"""In diameters: from the centre of a hole to the edge of a hub."""


def outer_ground(space: FreeSpace, pads: list[Pad]) -> tuple[Plan, Holes]:
    """A ground that lies under or round all the other bodies, and its mounting holes."""
    site = space.site
    obstacles = np.vstack([vertices(each.zone) for each in space.for_a_plate.obstacles()])
    if site.slab:
        return _bar_or_frame(space, pads, obstacles)
    span = np.ptp(centers_of(pads) @ site.axes.T, axis=0).max()
    thickness = max(site.wall, span / _BASE_SLENDERNESS)
    layer = _layer_under(site, pads, obstacles, site.axes[2], thickness)
    plan = on_posts(space, pads, layer, elbows=True)
    low, high = _base_with_screw_seats(space, plan, layer)
    # The hull of a shorter box and a narrower one is a box with chamfered corners.
    insets = _CHAMFER * site.wall * np.eye(3)[:2]
    base = Piece.of(np.vstack([block(layer.axes, low + each, high - each) for each in insets]))
    return Plan([base, *plan.pieces], plan.loose), corner_holes(site, layer.axes, low, high, 2)


def inner_ground(space: FreeSpace, pads: list[Pad]) -> tuple[Plan, Holes | None]:
    """A hub that the rest of a profile surrounds, and as many as two holes if they fit."""
    plan = best_plan(space, pads)
    if not plan.pieces:
        return plan, None
    return plan, _hub_holes(space.site, plan.pieces[0])


def _hub_holes(site: Site, hub: Piece) -> Holes | None:
    normals, heights = hub.faces
    is_side = np.abs(normals @ site.axes[1]) < 0.5
    extents = np.ptp(hub.points @ site.axes.T, axis=0)
    longer = 2 if extents[2] > extents[0] else 0
    middle = hub.center @ site.axes.T
    for offset in _HUB_HOLE_OFFSETS:
        half = np.array([0, extents[1] / 2, 0])
        half[longer] = offset * extents[longer] / 2 + SCREW_SEAT * site.wall / 2
        if offset and half[longer] <= _LEAST_HALF_FOR_TWO_HOLES * site.wall:
            continue
        holes = corner_holes(site, site.axes, middle - half, middle + half, 1)
        edge_distance = (heights - holes.centers @ normals.T)[:, is_side].min()
        if edge_distance > _LEAST_EDGE_DISTANCE * holes.diameter:
            return holes
    return None


def _layer_under(
    site: Site, pads: list[Pad], obstacles: Array, up: Array, thickness: float
) -> Layer:
    """The highest layer that is under all the roots and all the `obstacles`, which are points."""
    roots = [(pad.root.ring(0) @ up).min() for pad in pads]
    top = without_slivers(site, pads, up, min(float((obstacles @ up).min()), *roots))
    under_cores = min((pad.core @ up).min() for pad in pads) - site.wall / 4
    return Layer(plate_axes(site, up), min(top - thickness, under_cores), top)


def _base_with_screw_seats(space: FreeSpace, plan: Plan, layer: Layer) -> tuple[Array, Array]:
    """The low and the high corner, along the layer's axes, of the least box that will do as a base.

    It covers the feet, and has room in each corner for a screw and its driver; or failing that, for
    the head alone. If no box has, it is the largest that was tried.
    """
    wall = space.site.wall
    feet = footprint(plan, layer) @ layer.axes.T
    middle = (feet.min(axis=0) + feet.max(axis=0)) / 2
    middle[2] = layer.middle
    least_half = np.ptp(feet, axis=0) / 2 + wall / 4
    least_half[2] = layer.thickness / 2
    seat = SCREW_SEAT * wall
    halves = [
        np.maximum(least_half + wall * np.array([x, y, 0]), [seat, seat, 0])
        for x, y in product(_BASE_EXTENSIONS, repeat=2)
    ]
    halves.sort(key=lambda half: half[0] * half[1])

    def is_free_above(point: Array, height: float) -> bool:
        head = np.array([wall / 2, wall / 2, 0])
        above = hull(block(layer.axes, point - head, point + head + [0, 0, height]))
        if any((above ^ each.shape).volume() > ROUNDING for each in [*plan.pieces, *plan.loose]):
            return False
        return not any(space.in_the_way(above))

    for height, half in product((_DRIVER_HEIGHT, wall), halves):
        screws = middle + square_corners(2) * (half - seat / 2)
        screws[:, 2] = layer.high
        if all(is_free_above(screw, height) for screw in screws):
            break
    return middle - half, middle + half


def _bar_or_frame(space: FreeSpace, pads: list[Pad], obstacles: Array) -> tuple[Plan, Holes]:
    """The ground of a profile: one bar if every pad can stand on it, and else a frame of four."""
    site, axes = space.site, space.site.axes
    thickness = SCREW_SEAT * site.wall
    inwards = [axes[2], -axes[2], axes[0], -axes[0]]
    layers = [_layer_under(site, pads, obstacles, up, thickness) for up in inwards]
    bottom = layers[0]
    plan = on_posts(space, pads, bottom, elbows=False)
    directions = np.array([pad.direction for pad in pads])
    points_down = (directions @ axes[2]).min() < _MOST_DOWNWARD
    are_opposed = (directions @ directions.T).min() < _MOST_OPPOSED
    if plan.loose or points_down or are_opposed:
        return _frame(space, pads, layers)
    feet = site.through_slab(footprint(plan, bottom)) @ axes.T
    low, high = feet.min(axis=0), feet.max(axis=0)
    extension = max(0, 2 * thickness - (high[0] - low[0]) / 2)  # so that two screws have room
    low[0] -= extension
    high[0] += extension
    low[2], high[2] = bottom.low, bottom.high
    bar = Piece.of(block(axes, low, high))
    return Plan([bar, *plan.pieces]), corner_holes(site, axes, low, high, 1)


def _frame(space: FreeSpace, pads: list[Pad], layers: list[Layer]) -> tuple[Plan, Holes]:
    """Four bars in the layers at the bottom, top, left and right. Each pad stands on one."""
    site = space.site
    bottom, top, left, right = layers
    near, far = site.slab or (0, 0)
    low = np.array([left.low, near, bottom.low])
    high = np.array([-right.low, far, -top.low])
    whole = Piece.of(block(site.axes, low, high))
    pieces = [whole.beyond(-layer.up, -layer.high) for layer in layers]
    loose = []
    for pad in pads:
        plan = _on_nearest_bar(space, pad, layers)
        for piece in plan.pieces:
            for layer in layers:  # nothing may stand out of the frame
                piece = piece.beyond(layer.up, layer.middle)
            pieces.append(piece)
        loose += plan.loose
    return Plan(pieces, loose), corner_holes(site, site.axes, low, high, 1)


def _on_nearest_bar(space: FreeSpace, pad: Pad, layers: list[Layer]) -> Plan:
    """A pad with its post to the nearest layer that it can reach. One behind it is preferred."""

    def cost(layer: Layer) -> float:
        distance = layer.distance_to(pad.piece.center)
        return float(distance - space.site.wall * pad.direction @ layer.up)

    for layer in sorted(layers, key=cost):
        plan = on_posts(space, [pad], layer, elbows=False)
        if not plan.loose:
            return plan
    return Plan([], [pad.piece])

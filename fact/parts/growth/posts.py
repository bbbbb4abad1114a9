"""The post: a column that carries a pad to a flat plate."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fact.parts.growth.free_space import FreeSpace
from fact.parts.growth.pads import UPRIGHT, Pad
from fact.parts.growth.piece import INHERITED_GAP, Piece
from fact.solids.convex import CUBE, block
from spacelib.vectors import Array, cross, norm, unit

_LEAST_VOLUME = 0.45
"""A post with room for less than this fraction of its volume is too weak."""

_AMPLE_VOLUME = 0.8
"""If there is room for this fraction of a post's volume, no better post is looked for."""

_LEAST_FOOT = 0.32
"""The least width of a post's foot, as a fraction of its height."""

_LEAST_WIDENING = 1.2
"""A foot is widened only if it must grow by this factor. Otherwise the post stays a plain prism."""

_LEANS = (0.25, 0.5)
"""How far the foot of a leaning post stands to the side, as fractions of its height."""

_ARM_LENGTHS = (1.25, 2.0, 3.0, 4.5, 7.0)
"""In walls: the lengths that are tried for the level arm of an elbow."""

_HALF_ELBOW = 0.6
"""In walls: half the side of the cube in which an arm meets its column."""

_STEEP = 0.6
"""The least sine of a flexure's angle to the plate, for its pad to be continued into the plate."""

_LOW_PAD = 1.5
"""In walls: the greatest height of a pad that is continued into the plate."""

_NO_POINTS = np.zeros((0, 3))


@dataclass(frozen=True, eq=False)
class Layer:
    """Where a plate lies: between two heights along the last of some right-handed axes (3, 3)."""

    axes: Array
    low: float
    high: float

    @property
    def up(self) -> Array:
        return np.asarray(self.axes[2])

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def thickness(self) -> float:
        return self.high - self.low

    def distance_to(self, point: Array) -> float:
        """How far a point is above the layer or below it; 0 within it."""
        return max(abs(float(point @ self.up) - self.middle) - self.thickness / 2, 0.0)

    def projected(self, points: Array) -> Array:
        """Points (n, 3), moved straight onto the middle plane of the layer."""
        return np.asarray(points + np.outer(self.middle - points @ self.up, self.up))

    def part_of(self, piece: Piece) -> Piece:
        """The part of a piece that lies within the layer."""
        return piece.beyond(self.up, self.low).beyond(-self.up, -self.high)


def post(space: FreeSpace, pad: Pad, layer: Layer, *, elbows: bool) -> list[Piece] | None:
    """The pieces that join a pad to a layer, the column last; None if there is no room.

    A post is straight if it can be, and else it leans. With `elbows` it may also have an arm that
    reaches round what is below. A pad within the layer needs no pieces.
    """
    if not layer.distance_to(pad.piece.center):
        return []
    best, best_fraction = None, 0.0
    for pieces in _candidates(space, pad, layer, elbows):
        # Less is asked of a post whose pad had little room itself.
        fraction = min(piece.volume_fraction for piece in pieces) / pad.piece.volume_fraction**0.5
        if fraction >= _AMPLE_VOLUME:
            return pieces
        if fraction > best_fraction:
            best, best_fraction = pieces, fraction
    return best


def _candidates(space: FreeSpace, pad: Pad, layer: Layer, elbows: bool) -> Iterator[list[Piece]]:
    """The posts for which there is room, the plainest first."""
    site, top = space.site, pad.piece
    axes = _post_axes(space, pad, layer)
    height = layer.distance_to(top.center)
    if straight := _column(space, top, layer, axes, np.zeros(3), _boss(space, pad, layer)):
        yield [straight]
    directions = [each for each in _level_directions(pad, axes) if site.in_plane(each)]
    if height > site.wall:
        for lean in _LEANS:
            for direction in directions:
                if leaning := _column(space, top, layer, axes, lean * height * direction):
                    yield [leaning]
    if elbows:
        for arm_length in _ARM_LENGTHS:
            for direction in directions:
                if pieces := _with_elbow(space, top, layer, axes, direction, arm_length):
                    yield pieces


def _with_elbow(
    space: FreeSpace, top: Piece, layer: Layer, axes: Array, direction: Array, arm_length: float
) -> list[Piece] | None:
    """A level arm of so many walls, and a column from its end; None if there is no room."""
    site = space.site
    center = top.center + arm_length * site.wall * direction
    cube = center + _HALF_ELBOW * site.wall * CUBE @ axes
    elbow = Piece.of(site.through_slab(cube), top.gap_fraction)
    arm = space.fit(
        np.vstack([top.points, elbow.points]),
        np.vstack([top.anchor(site), elbow.anchor(site)]),
        least_gap=INHERITED_GAP * top.gap_fraction,
        least_volume=_LEAST_VOLUME,
    )
    if arm is None:
        return None
    offset = _LEAST_FOOT / 2 * layer.distance_to(top.center) * direction
    column = _column(space, elbow, layer, axes, offset)
    return [arm, column] if column else None


def _post_axes(space: FreeSpace, pad: Pad, layer: Layer) -> Array:
    """The layer's axes (3, 3), rotated so that the first points behind the pad."""
    along, width, _ = pad.root.axes
    for hint in (-along, width, layer.axes[0]):
        back = hint - (hint @ layer.up) * layer.up
        if norm(back) > UPRIGHT and space.site.in_plane(unit(back)):
            break
    return np.array([unit(back), cross(layer.up, unit(back)), layer.up])


def _level_directions(pad: Pad, axes: Array) -> list[Array]:
    """Eight directions. Those that lead back from the flexure and out from the middle are first."""
    angles = np.arange(8) * np.pi / 4
    directions = np.outer(np.cos(angles), axes[0]) + np.outer(np.sin(angles), axes[1])
    preferred = pad.piece.center - pad.direction
    return list(directions[np.argsort(-(directions @ preferred).round(6))])


def _boss(space: FreeSpace, pad: Pad, layer: Layer) -> Array:
    """Points (n, 3) that continue a low pad under a steep flexure into the plate.

    The back of the pad and that of its post are then one face.
    """
    along, points = pad.direction, pad.piece.points
    rise = along @ layer.up
    side = np.sign(pad.piece.center @ layer.up - layer.middle)
    if rise * side < _STEEP or layer.distance_to(pad.piece.center) > _LOW_PAD * space.site.wall:
        return _NO_POINTS
    surface = layer.high if rise > 0 else layer.low
    depths = (points @ layer.up - surface) / rise
    return np.asarray((points - np.outer(depths, along))[depths > 0])


def _column(
    space: FreeSpace, top: Piece, layer: Layer, axes: Array, offset: Array, boss: Array = _NO_POINTS
) -> Piece | None:
    """The hull of a piece and a foot in the layer, which is `offset` (3,) from straight below."""
    site = space.site
    above = np.vstack([top.points, boss])
    shadow = layer.projected(above + offset) @ axes.T
    middle = (shadow.min(axis=0) + shadow.max(axis=0)) / 2
    half = np.ptp(shadow, axis=0) / 2
    least_half = _LEAST_FOOT / 2 * layer.distance_to(top.center)
    half[:2] = np.where(least_half > _LEAST_WIDENING * half[:2], least_half, half[:2])
    anchor = top.anchor(site)
    foot_anchor = middle @ axes + (anchor - top.center) * max(1, half[:2].min() / site.wall)
    return space.fit(
        np.vstack([above, block(axes, middle - half, middle + half)]),
        np.vstack([anchor, layer.projected(foot_anchor)]),
        least_gap=INHERITED_GAP * top.gap_fraction,
        least_volume=_LEAST_VOLUME,
    )

"""The post that carries a pad to a flat deck."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fact.parts.growth.pads import Pad
from fact.parts.growth.piece import Piece
from fact.parts.growth.room import Room
from fact.solids.convex import CUBE, block
from spacelib.vectors import Array, cross, norm, unit

_KEPT = 0.45
"""A post with room for less than this part of its volume is too weak."""

_TAPER = 0.32
"""The least width of a post's foot, as a part of its height."""


@dataclass(frozen=True, eq=False)
class Level:
    """Where a deck lies: between two heights along the last of some right-handed axes."""

    axes: Array
    low: float
    high: float

    @property
    def up(self) -> Array:
        return np.asarray(self.axes[2])

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def height_of(self, point: Array) -> float:
        """Above the deck or below it; 0 within it."""
        return max(abs(float(point @ self.up) - self.middle) - (self.high - self.low) / 2, 0.0)

    def dropped(self, points: Array) -> Array:
        """Straight onto the middle of the deck."""
        return np.asarray(points + np.outer(self.middle - points @ self.up, self.up))


def post(room: Room, pad: Pad, level: Level, *, elbows: bool) -> list[Piece] | None:
    """Straight if it can be, else leaning, else with an arm that reaches round what is below."""
    if not level.height_of(pad.piece.center):
        return []
    best: tuple[float, list[Piece] | None] = (0, None)
    for pieces in _candidates(room, pad, level, elbows):
        kept = min(piece.kept for piece in pieces) / pad.piece.kept**0.5
        if kept >= 0.8:
            return pieces
        best = max(best, (kept, pieces), key=lambda each: each[0])
    return best[1]


def _candidates(room: Room, pad: Pad, level: Level, elbows: bool) -> Iterator[list[Piece]]:
    site, top = room.site, pad.piece
    axes = _facing(room, pad, level)
    height = level.height_of(top.center)
    if straight := _column(room, top, level, axes, np.zeros(3), _boss(room, pad, level)):
        yield [straight]
    ways = [way for way in _ways(pad, axes) if site.in_plane(way)]
    for lean in (0.25, 0.5) if height > site.wall else ():
        for way in ways:
            if leaning := _column(room, top, level, axes, lean * height * way):
                yield [leaning]
    for reach in (1.25, 2.0, 3.0, 4.5, 7.0) if elbows else ():
        for way in ways:
            shift = reach * site.wall * way
            knee = Piece.of(
                site.flat(top.center + shift + 0.6 * site.wall * CUBE @ axes), top.clear
            )
            spine = np.vstack([top.anchor(site), knee.anchor(site)])
            arm = room.fit(np.vstack([top.points, knee.points]), spine, 0.9 * top.clear, _KEPT)
            if arm and (upright := _column(room, knee, level, axes, _TAPER / 2 * height * way)):
                yield [arm, upright]


def _facing(room: Room, pad: Pad, level: Level) -> Array:
    """The deck's axes, turned so that the first points behind the pad."""
    along, width, _ = pad.root.axes
    for hint in (-along, width, level.axes[0]):
        back = hint - (hint @ level.up) * level.up
        if norm(back) > 0.02 and room.site.in_plane(unit(back)):
            break
    return np.array([unit(back), cross(level.up, unit(back)), level.up])


def _ways(pad: Pad, axes: Array) -> list[Array]:
    """Level directions, those that lead back from the flexure and out from the middle first."""
    angles = np.arange(8) * np.pi / 4
    ways = np.outer(np.cos(angles), axes[0]) + np.outer(np.sin(angles), axes[1])
    return list(ways[np.argsort(-(ways @ (pad.piece.center - pad.root.axes[0])).round(6))])


def _boss(room: Room, pad: Pad, level: Level) -> Array:
    """A low pad under a steep flexure runs on into the deck, so that its back is one face."""
    along, points = pad.root.axes[0], pad.piece.points
    slope = along @ level.up * np.sign(pad.piece.center @ level.up - level.middle)
    if slope < 0.6 or level.height_of(pad.piece.center) > 1.5 * room.site.wall:
        return np.zeros((0, 3))
    surface = level.high if along @ level.up > 0 else level.low
    depths = (points @ level.up - surface) / (along @ level.up)
    return np.asarray((points - np.outer(depths, along))[depths > 0])


def _column(
    room: Room, top: Piece, level: Level, axes: Array, shift: Array, more: Array | None = None
) -> Piece | None:
    site = room.site
    above = top.points if more is None else np.vstack([top.points, more])
    spans = level.dropped(above + shift) @ axes.T
    middle = (spans.min(axis=0) + spans.max(axis=0)) / 2
    half = np.ptp(spans, axis=0) / 2
    least = _TAPER / 2 * level.height_of(top.center)
    half[:2] = np.where(least > 1.2 * half[:2], least, half[:2])
    anchor = top.anchor(site)
    foot = middle @ axes + (anchor - top.center) * max(1, half[:2].min() / site.wall)
    spine = np.vstack([anchor, level.dropped(foot)])
    return room.fit(
        np.vstack([above, block(axes, middle - half, middle + half)]), spine, 0.9 * top.clear, _KEPT
    )

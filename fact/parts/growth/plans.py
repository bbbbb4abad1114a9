"""The ways to make a moving body, and the choice between them."""

from collections.abc import Iterator

import numpy as np

from fact.elements.element import STAGE
from fact.parts.growth.decks import Plan, decked
from fact.parts.growth.links import neighbours
from fact.parts.growth.pads import Pad
from fact.parts.growth.piece import Piece
from fact.parts.growth.room import Room
from fact.solids.meshing import fused
from spacelib.vectors import Array

# How much the volume of each form counts against it, beside that of a plate with posts.
_PLAIN_BLOCK = 0.6
_BLOCK = 1.2
_FRAMEWORK = 2.2


def best_plan(room: Room, pads: list[Pad]) -> Plan:
    """A plate with posts, a solid block or a framework, whichever is lightest for its merit."""
    faces = _faces(room, pads)
    best: tuple[float, Plan | None] = (np.inf, None)
    for plan, weight in _plans(room, pads, faces):
        if plan is None or len(plan.loose) > len(pads) / 2:
            continue
        volume = fused(piece.shape for piece in plan.pieces).volume()
        if weight == 1 and not plan.loose and volume < 1.001 * plan.pieces[0].volume:
            return plan  # nothing is plainer than a plate alone
        best = min(best, (volume * weight * 2 ** len(plan.loose), plan), key=lambda each: each[0])
    pieces = [pad.piece for pad in pads]
    if best[1] and best[0] <= _FRAMEWORK * (1 + _needs_a_face(room)) * _framework(pieces):
        return best[1]
    return (_table(room, pads, faces) if _needs_a_face(room) else None) or Plan([], pieces)


def _framework(pads: list[Piece]) -> float:
    """About the volume of bars between neighbouring pads."""
    bars = (Piece((pads[a].shape + pads[b].shape).hull()) for a, b in neighbours(pads))
    return float(fused(piece.shape for piece in [*pads, *bars]).volume())


def _needs_a_face(room: Room) -> bool:
    """Every body of a profile has two already."""
    return room.body == STAGE and not room.site.slab


def _weight(room: Room, face: Array) -> float:
    """The face of the stage is of most use on top, and of least towards the base."""
    return round(1.5 - float(face @ room.site.axes[2]) / 2, 6) if _needs_a_face(room) else 1


def _faces(room: Room, pads: list[Pad]) -> list[Array]:
    """The ways that a flat face may look, the most promising first."""
    site = room.site
    centers = np.array([pad.piece.center for pad in pads])
    pulls = np.array([pad.root.axes[0] for pad in pads])

    def trouble(face: Array) -> float:
        """A plate wants level pads, and the stage's wants no flexure that points through it."""
        against = (
            max((pulls @ face).max(), 0) if _needs_a_face(room) else (pulls @ face).mean() / 10
        )
        cost = np.std(centers @ face) + site.wall * (2 * against + _weight(room, face))
        return round(float(cost), 6)

    faces = [sign * axis for axis in site.axes[::-1] for sign in (1, -1) if site.in_plane(axis)]
    return sorted(faces, key=trouble)


def _plans(room: Room, pads: list[Pad], faces: list[Array]) -> Iterator[tuple[Plan | None, float]]:
    """Each with how much its volume counts against it."""
    faced, centers = _needs_a_face(room), np.array([pad.piece.center for pad in pads])
    for face in faces[:2] if faced or len(pads) > 1 else ():
        yield (plan := decked(room, pads, -face, one_sided=faced)), _weight(room, face)
        if plan and not plan.loose and np.ptp(centers @ face) < room.site.wall / 2:
            break  # no other plate would have shorter posts
    points = np.vstack([pad.piece.points for pad in pads])
    if faced:
        heights = points @ faces[0]
        points = np.vstack([points, points + np.outer(heights.max() - heights, faces[0])])
    anchors = np.vstack([pad.piece.anchor(room.site) for pad in pads])
    if whole := room.fit(points, anchors, 0.9 * min(pad.piece.clear for pad in pads), 0.6):
        plain = not faced or np.ptp(points @ faces[0]) < 1.3 * room.site.wall
        weight = (_PLAIN_BLOCK if plain else _BLOCK) * _weight(room, faces[0])
        yield Plan([whole, *(pad.piece for pad in pads)]), weight


def _table(room: Room, pads: list[Pad], faces: list[Array]) -> Plan | None:
    """A small plate on the outermost pad, so that even a framework has a flat face."""
    for face in faces:
        outer = max(pads, key=lambda pad: float(pad.piece.center @ face))
        plan = decked(room, [outer], -face, one_sided=True)
        if plan and not plan.loose and plan.pieces[0].distance(outer.piece) < 2.5 * room.site.wall:
            return Plan(plan.pieces, [pad.piece for pad in pads if pad is not outer])
    return None

"""The ways to make a moving body, and the choice between them."""

from collections.abc import Iterator

import numpy as np

from fact.elements.element import STAGE
from fact.parts.growth.free_space import FreeSpace
from fact.parts.growth.links import neighbours
from fact.parts.growth.pads import Pad, centers_of
from fact.parts.growth.piece import INHERITED_GAP, Piece
from fact.parts.growth.plates import Plan, plate_plan
from fact.solids.meshing import fused
from spacelib.vectors import Array

# The cost of a plan is its volume times a penalty for its form. That of a plate with posts is 1.
_PLAIN_BLOCK_PENALTY = 0.6
_BLOCK_PENALTY = 1.2
_FRAMEWORK_PENALTY = 2.2
_LOOSE_PAD_PENALTY = 2

_PLATE_ALONE = 1.001
"""A plan whose volume is within this factor of its plate's has nothing that stands out of it."""

_LEAST_BLOCK_VOLUME = 0.6
"""The fraction of a solid block for which there must be room."""

_THICKEST_PLAIN_BLOCK = 1.3
"""In walls: a block for the stage that is no thicker than this is as plain as a plate."""

_FURTHEST_TABLE = 2.5
"""In walls: how far the small plate on a framework may be from its pad."""

_PLATES_TRIED = 2


def best_plan(space: FreeSpace, pads: list[Pad]) -> Plan:
    """A plate with posts, a solid block or a framework for some pads, whichever costs least.

    A framework is a plan whose pads are loose: its bars are added later.
    """
    normals = _face_normals(space, pads)
    best, least_cost = None, np.inf
    for plan, penalty in _plans(space, pads, normals):
        if len(plan.loose) > len(pads) / 2:
            continue
        volume = fused(piece.shape for piece in plan.pieces).volume()
        if penalty == 1 and not plan.loose and volume < _PLATE_ALONE * plan.pieces[0].volume:
            return plan  # nothing is plainer than a plate alone
        cost = volume * penalty * _LOOSE_PAD_PENALTY ** len(plan.loose)
        if cost < least_cost:
            best, least_cost = plan, cost

    pieces = [pad.piece for pad in pads]
    framework_cost = _FRAMEWORK_PENALTY * _framework_volume(pieces)
    if _needs_a_face(space):
        framework_cost *= 2
    if best and least_cost <= framework_cost:
        return best
    if _needs_a_face(space) and (with_table := _framework_with_table(space, pads, normals)):
        return with_table
    return Plan([], pieces)


def _framework_volume(pads: list[Piece]) -> float:
    """About the volume of some pads with bars between neighbours."""
    bars = (Piece((pads[a].shape + pads[b].shape).hull()) for a, b in neighbours(pads))
    return float(fused(piece.shape for piece in [*pads, *bars]).volume())


def _needs_a_face(space: FreeSpace) -> bool:
    """The stage needs a flat face to mount things on. In an extruded profile it has two already."""
    return space.body == STAGE and not space.site.slab


def _face_penalty(space: FreeSpace, normal: Array) -> float:
    """For the stage: 1 if its flat face is on top, 1.5 at a side, and 2 towards the base."""
    if not _needs_a_face(space):
        return 1
    return round(1.5 - float(normal @ space.site.axes[2]) / 2, 6)


def _face_normals(space: FreeSpace, pads: list[Pad]) -> list[Array]:
    """The outward normals that the flat face of a body may have, the most promising first."""
    site, centers = space.site, centers_of(pads)
    directions = np.array([pad.direction for pad in pads])

    def cost(normal: Array) -> float:
        """The pads should be level, and the flexures should not point through the face."""
        if _needs_a_face(space):
            through_face = max((directions @ normal).max(), 0)
        else:
            through_face = (directions @ normal).mean() / 10
        unevenness = np.std(centers @ normal)
        total = unevenness + site.wall * (2 * through_face + _face_penalty(space, normal))
        return round(float(total), 6)

    normals = [sign * axis for axis in site.axes[::-1] for sign in (1, -1) if site.in_plane(axis)]
    return sorted(normals, key=cost)


def _plans(space: FreeSpace, pads: list[Pad], normals: list[Array]) -> Iterator[tuple[Plan, float]]:
    """The plates and the block for which there is room, each with its penalty."""
    needs_a_face = _needs_a_face(space)
    if needs_a_face or len(pads) > 1:
        for normal in normals[:_PLATES_TRIED]:
            plan = plate_plan(space, pads, -normal, one_sided=needs_a_face)
            if plan is None:
                continue
            yield plan, _face_penalty(space, normal)
            if not plan.loose and np.ptp(centers_of(pads) @ normal) < space.site.wall / 2:
                break  # no other plate would have shorter posts
    if solid_block := _block_plan(space, pads, normals[0]):
        yield solid_block


def _block_plan(space: FreeSpace, pads: list[Pad], normal: Array) -> tuple[Plan, float] | None:
    """The hull of all the pads, with its penalty. That of the stage is filled up to a flat face."""
    points = np.vstack([pad.piece.points for pad in pads])
    penalty = _PLAIN_BLOCK_PENALTY
    if _needs_a_face(space):
        heights = points @ normal
        points = np.vstack([points, points + np.outer(heights.max() - heights, normal)])
        if np.ptp(heights) >= _THICKEST_PLAIN_BLOCK * space.site.wall:
            penalty = _BLOCK_PENALTY
    whole = space.fit(
        points,
        np.vstack([pad.piece.anchor(space.site) for pad in pads]),
        least_gap=INHERITED_GAP * min(pad.piece.gap_fraction for pad in pads),
        least_volume=_LEAST_BLOCK_VOLUME,
    )
    if whole is None:
        return None
    return Plan([whole, *(pad.piece for pad in pads)]), penalty * _face_penalty(space, normal)


def _framework_with_table(space: FreeSpace, pads: list[Pad], normals: list[Array]) -> Plan | None:
    """A small plate on the outermost pad, so that even a framework has a flat face."""
    for normal in normals:
        outer = max(pads, key=lambda pad: float(pad.piece.center @ normal))
        plan = plate_plan(space, [outer], -normal, one_sided=True)
        if plan is None or plan.loose:
            continue
        if plan.pieces[0].distance(outer.piece) < _FURTHEST_TABLE * space.site.wall:
            return Plan(plan.pieces, [pad.piece for pad in pads if pad is not outer])
    return None

"""Choosing a form for each body, from the plainest that has room."""

from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from fact.elements.element import GROUND, STAGE
from fact.parts.flexures import Form
from fact.parts.growth.base import Holes, based, hub
from fact.parts.growth.decks import Plan
from fact.parts.growth.given import convex_parts, pockets, sound_parts
from fact.parts.growth.links import Group, braces, join
from fact.parts.growth.pads import Pad, is_held, place_pads
from fact.parts.growth.piece import Piece
from fact.parts.growth.plans import best_plan
from fact.parts.growth.room import Room, Yard
from fact.parts.site import Site
from fact.solids.meshing import bounds, cleaned, fused, meshed, shells
from fact.solids.primitives import Convex, Solid, difference, union
from spacelib.vectors import AXES, center_and_radius


class Manner(Enum):
    """The ways to grow a whole part, in the order in which they are tried."""

    USUAL = "the ground comes last, and goes under or round all the rest"
    HUB = "the ground of a profile comes first, and the rest goes round it"
    LEAN = "the moving bodies are mere frameworks, which leave the most room for each other"


@dataclass(frozen=True, eq=False)
class Grown:
    """A body in the design's frame."""

    given: list[Solid]
    pockets: dict[Form, Convex]
    pieces: list[Piece]
    holes: Holes | None = None
    apertures: tuple[Solid, ...] = ()
    """The keep-out volumes that pass through its grown pieces."""

    @cached_property
    def solid(self) -> Solid:
        own = [difference(union(*self.given), *self.pockets.values())] if self.given else []
        added: list[Solid] = [Convex(piece.points) for piece in self.pieces]
        whole = union(
            *own, *([difference(union(*added), *self.apertures)] if self.apertures else added)
        )
        return difference(whole, *(self.holes.solids() if self.holes else ()))

    @cached_property
    def shape(self) -> Manifold:
        return cleaned(meshed(self.solid))


def grow(site: Site, manner: Manner) -> dict[str, Grown]:
    """Small bodies come first, since a large one can go round a small one."""
    yard = Yard(site)
    for body in site.given:
        for index, points in enumerate(convex_parts(site, body)):
            yard.claim((body, index), body, points)
    pads = place_pads(yard)

    def rank(body: str) -> tuple[bool, bool, float]:
        centers = np.array([pad.piece.center for pad in pads[body]] or [np.zeros(3)])
        late = (body == GROUND) != (manner is Manner.HUB)
        return late, body == STAGE and not site.slab, center_and_radius(centers)[1]

    bodies = {}
    for body in sorted(site.roots, key=rank):
        bodies[body] = _body(yard.room(body), pads[body], manner)
        for piece in bodies[body].pieces:
            yard.claim(piece, body, piece.points)
    return {body: bodies[body] for body in site.roots}


def is_complete(site: Site, body: str) -> bool:
    """Whether a body's given shape needs nothing added or cut away."""
    held = body in site.given and all(is_held(site, body, *end) for end in site.roots[body])
    return held and not pockets(site, body) and len(sound_parts(site, body, [])) == 1


def _body(room: Room, pads: list[Pad], manner: Manner) -> Grown:
    site, body = room.site, room.body
    cuts = pockets(site, body) if body in site.given else {}
    given = sound_parts(site, body, list(cuts.values()))
    holes, braced = None, False
    if given and (not pads or _can_carry(site, given[0])):
        plan = Plan([], [_within(pad, site.shapes[body]).piece for pad in pads])
    elif body == GROUND:
        plan, holes = (hub if manner is Manner.HUB else based)(room, pads)
    elif manner is Manner.LEAN:
        plan = Plan([], [pad.piece for pad in pads])
    else:
        plan = best_plan(room, pads)
        braced = bool(plan.loose)

    loose = [*plan.loose, *(braces(room, [pad.piece for pad in pads]) if braced else ())]
    groups = [Group(large=[lump]) for lump in given] + [Group([piece]) for piece in loose]
    if plan.pieces:
        small = [piece for piece in plan.pieces[1:] if piece.volume < 12 * site.wall**3]
        groups.append(Group(small, [piece.shape for piece in plan.pieces if piece not in small]))
    pieces = [*plan.pieces, *loose]
    pieces += join(room, _merged(site, groups))
    pieces += _fillings(pieces)
    pieces = _needed(site, pieces)
    apertures = tuple(
        solid
        for solid in site.keep_outs
        if (meshed(solid) ^ fused(piece.shape for piece in pieces)).volume() > 1e-9
    )
    return Grown(site.given.get(body, []), cuts, pieces, holes, apertures)


def _can_carry(site: Site, shape: Manifold) -> bool:
    """A rod, such as a stylus, is only fixed to a body that is grown as usual."""
    low, high = bounds(shape)
    return bool(np.median(high - low) >= site.wall)


def _within(pad: Pad, shape: Manifold) -> Pad:
    """A pad does not come through the far side of the shape that it stands on."""
    low, high = bounds(shape)
    for normal, height in zip([*AXES, *-AXES], [*low, *-high], strict=True):
        if normal @ pad.root.axes[0] > 0.3:
            pad = pad.beyond(normal, height)
    return pad


def _merged(site: Site, groups: list[Group]) -> list[Group]:
    """Groups that overlap soundly already are one."""
    merged: list[tuple[Group, Manifold]] = []
    for group in groups:
        shape = fused([*group.large, *(piece.shape for piece in group.small)])
        for other, theirs in list(merged):
            least = min(shape.volume(), theirs.volume(), site.wall**3)
            if (shape ^ theirs).volume() > 0.2 * least:
                merged.remove((other, theirs))
                group = replace(
                    other, small=other.small + group.small, large=other.large + group.large
                )
                shape += theirs
        merged.append((group, shape))
    return [group for group, shape in sorted(merged, key=lambda each: -each[1].volume())]


def _needed(site: Site, pieces: list[Piece]) -> list[Piece]:
    """Without those that lie inside another, or stand out of it only as rounded numbers do."""
    slack = min((form.slack for form in site.forms), default=0) / 4
    kept: list[Piece] = []
    for piece in sorted(pieces, key=lambda each: -each.volume):
        if not any(
            other.holds(piece.points, slack) and other.clear <= piece.clear for other in kept
        ):
            kept.append(piece)
    return kept


def _fillings(pieces: list[Piece]) -> list[Piece]:
    """Pieces that overlap can shut in a speck of air."""
    surfaces = shells(fused(piece.shape for piece in pieces))
    voids = [Piece(shell) for shell in surfaces if shell.volume() < -1e-15]
    return [Piece.of(void.center + 1.01 * (void.points - void.center)) for void in voids]

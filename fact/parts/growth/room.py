"""What each body must keep clear of, and the fitting of a piece into the room that is left."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from manifold3d import Manifold

from fact.geometry.bounds import Leg
from fact.parts.flexures import ROOT_ZONE, Form
from fact.parts.growth.piece import Piece
from fact.parts.site import Site
from fact.solids.convex import faces, grown, separation
from fact.solids.meshing import bounds, hull, meshed, vertices
from spacelib.vectors import Array, norm


@dataclass(frozen=True, eq=False)
class Obstacle:
    """Something convex, swept over the travel as one body sees it."""

    points: Array
    zone: Manifold
    """With the gap round it."""
    root: Leg | None = None
    """Where it is a flexure that ends on that body."""
    gives_way: bool = False
    """A pad that is still to be fitted: `points` are the least that it needs."""
    piercing: bool = False
    """A keep-out volume. It gets a hole through a plate, and all else keeps clear of it."""

    @cached_property
    def center(self) -> Array:
        return np.asarray(self.points.mean(axis=0))

    @cached_property
    def normals(self) -> Array:
        return faces(hull(self.points))[0]


@dataclass(frozen=True, eq=False)
class _Claim:
    owner: str | None
    seen_from: Callable[[str], Obstacle]


class Yard:
    """The space that the flexures and the bodies have claimed so far."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self._places: dict[Hashable, int] = {}
        self._claims: dict[int, _Claim] = {}
        self._boxes = np.zeros((0, 2, 3))
        self._seen: dict[tuple[_Claim, str], Obstacle] = {}
        for form in site.forms:
            for leg in form.legs:
                extent = leg.corners(0, leg.length)
                self._add(leg, None, extent, partial(self._flexure, form, leg))
        for solid in site.keep_outs:
            points = vertices(meshed(solid))
            self._add(solid, None, points, partial(self._keep_out, points))

    def claim(self, key: Hashable, body: str, points: Array, least: Array | None = None) -> None:
        """With `least`, the claim gives way down to that. A later one with its key replaces it."""
        self._add(key, body, points, partial(self._body, body, points, least))

    def room(self, body: str) -> "Room":
        return Room(self.site, body, self)

    def near(self, body: str, box: Array) -> Iterator[Obstacle]:
        """What may reach into a box (2, 3) that belongs to a body."""
        reach = self.site.travel.reach(body, float(norm(np.abs(box).max(axis=0))))
        boxes = self._boxes
        close = ((boxes[:, 0] < box[1] + reach) & (boxes[:, 1] > box[0] - reach)).all(axis=1)
        for claim in (self._claims[index] for index in np.flatnonzero(close).tolist()):
            if claim.owner != body:
                if (claim, body) not in self._seen:
                    self._seen[claim, body] = claim.seen_from(body)
                yield self._seen[claim, body]

    def _add(
        self, key: Hashable, owner: str | None, points: Array, make: Callable[[str], Obstacle]
    ) -> None:
        margin = 2 * self.site.gap + self.site.travel.reach(owner, float(norm(points).max()))
        box = np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])
        place = self._places.setdefault(key, len(self._places))
        self._claims[place] = _Claim(owner, make)
        self._boxes = np.concatenate([self._boxes[:place], [box], self._boxes[place + 1 :]])

    def _body(self, body: str, points: Array, least: Array | None, seen_from: str) -> Obstacle:
        full = _corners(self.site.swept(points, body, seen_from))
        core = full if least is None else _corners(self.site.swept(least, body, seen_from))
        return Obstacle(core, self._zone(full), gives_way=least is not None)

    def _keep_out(self, points: Array, seen_from: str) -> Obstacle:
        return Obstacle(points, hull(points), piercing=True)

    def _flexure(self, form: Form, leg: Leg, seen_from: str) -> Obstacle:
        """The gap runs all round it, but stops at the face of the body that it stands on."""
        site, root = self.site, _root_behind(form, leg, seen_from, self.site.gap)
        is_first = root is not None and leg is _legs_from(form, seen_from)[0]
        if root and seen_from == form.flexure.between[1]:
            leg = leg.reversed()
        stations = np.linspace(0, leg.length, 5 if site.travel.motions else 2)
        stations[[0, -1]] += [0 if is_first else -form.mitre, form.mitre]
        bare = np.vstack([leg.ring(station) for station in stations])
        stations[[0, -1]] += [0 if is_first else -site.gap, site.gap]
        wide = np.vstack([leg.ring(station, site.gap) for station in stations])
        points, corners = (_corners(site.swept_flexure(form, p, seen_from)) for p in (bare, wide))
        zone = hull(corners)
        if root and (site.travel.motions or len(form.legs) > 1):
            zone = zone.trim_by_plane(root.axes[0], root.point @ root.axes[0])
        return Obstacle(points, zone, root)

    def _zone(self, points: Array) -> Manifold:
        return hull(grown(points, self.site.gap * self.site.ball))


def _legs_from(form: Form, body: str) -> tuple[Leg, ...]:
    return form.legs if body == form.flexure.between[0] else form.legs[::-1]


def _root_behind(form: Form, leg: Leg, body: str, gap: float) -> Leg | None:
    """The root on a body, if this leg stands on it or is so near that its gap would reach it."""
    if body not in form.roots:
        return None
    root, legs = form.roots[body], _legs_from(form, body)
    before = legs[: legs.index(leg)]
    if not before:
        return root
    is_near = sum(each.length for each in before) < 2 * gap + form.mitre
    is_in_front = ((leg.corners(0, leg.length) - root.point) @ root.axes[0]).min() > 0
    return root if is_near and is_in_front else None


def _corners(swept: Array) -> Array:
    return swept[0] if len(swept) == 1 else vertices(hull(swept.reshape(-1, 3)))


@dataclass(frozen=True, eq=False)
class Room:
    """The yard as one body sees it."""

    site: Site
    body: str
    yard: Yard
    pierced: bool = False

    @property
    def for_a_plate(self) -> "Room":
        return replace(self, pierced=True)

    def obstacles(self, within: Manifold | None = None) -> Iterator[Obstacle]:
        box = np.outer([-1e6, 1e6], np.ones(3)) if within is None else bounds(within)
        return (o for o in self.yard.near(self.body, box) if not (self.pierced and o.piercing))

    def in_the_way(self, shape: Manifold) -> Iterator[Obstacle]:
        return (each for each in self.obstacles(shape) if self._meets(shape, each))

    def fit(
        self,
        points: Array,
        core: Array,
        clear: float = 0,
        kept: float = 0,
        *,
        crowded: bool = False,
    ) -> Piece | None:
        """The hull of `points`, cut back by one plane from each thing that is in its way.

        It keeps all of `core`, at the cost of the gap if need be. It is None if even the core is in
        the way, or if less than `clear` of the gap or `kept` of the volume would be left.
        A `crowded` piece may stand on the roots of its body's own flexures.
        """
        core = self.site.flat(core)
        shape = hull(np.vstack([self.site.flat(points), core]))
        wanted, least = shape.volume(), 1.0
        for obstacle in self.obstacles(shape):
            if not self._meets(shape, obstacle):
                continue
            cuts = [
                (share, shape.trim_by_plane(normal, height))
                for normal, height, share in self._planes(core, obstacle, crowded)
                if share >= clear
            ]
            if not cuts:
                return None
            share, shape = max(cuts, key=lambda cut: cut[0] * cut[1].volume())
            least = min(least, share)
            if shape.volume() < kept * wanted:
                return None
        return Piece(shape, least, shape.volume() / wanted)

    def _meets(self, shape: Manifold, obstacle: Obstacle) -> bool:
        return bool((shape ^ obstacle.zone).volume() > 1e-7 * self.site.gap**3)

    def _planes(
        self, core: Array, obstacle: Obstacle, crowded: bool
    ) -> Iterator[tuple[Array, float, float]]:
        """Planes between the two: the normal, the height, and the part of the gap that is left."""
        gap, root = self.site.gap, obstacle.root
        if root:
            back, face = -root.axes[0], float(-root.axes[0] @ root.point)
            lowest = float((core @ back).min())
            if lowest >= face - 1e-9:
                yield back, face, 1.0
                return
            if crowded and face - lowest < 0.9 * ROOT_ZONE * root.length:
                yield back, lowest, 0.01
        normal, distance = separation(core, obstacle.points)
        if distance > 1e-3 * gap:
            left = min(gap, distance)
            offset = (distance + left) / 2 if obstacle.gives_way else left
            yield normal, float((obstacle.points @ normal).max()) + offset, left / gap

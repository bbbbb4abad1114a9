"""What a body must keep clear of: flexures, other bodies and keep-out volumes, over the travel."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from manifold3d import Manifold

from fact.geometry.bounds import Leg
from fact.parts.flexures import Form
from fact.parts.site import Site
from fact.solids.convex import faces, grown
from fact.solids.meshing import hull, meshed, vertices
from spacelib.vectors import Array, norm

_SECTIONS_WHEN_BENT = 5
"""How many cross-sections of a leg are followed over the travel. At rest its two ends will do."""


@dataclass(frozen=True, eq=False)
class Obstacle:
    """Something convex, swept over the travel relative to one body."""

    points: Array
    """Its corners (n, 3)."""
    zone: Manifold
    """The obstacle with the gap round it."""
    root: Leg | None = None
    """For a flexure that ends on that body: its root there."""
    is_provisional: bool = False
    """Whether it is a pad that is still to be fitted. Then `points` are the least that it needs."""
    is_keep_out: bool = False
    """A keep-out volume gets a hole through a plate. All other pieces keep clear of it."""

    @cached_property
    def center(self) -> Array:
        return np.asarray(self.points.mean(axis=0))

    @cached_property
    def normals(self) -> Array:
        """The outward normals (n, 3) of its faces, the largest first."""
        return faces(hull(self.points))[0]


@dataclass(frozen=True, eq=False)
class _Entry:
    owner: str | None
    """The body to which it belongs; None for a flexure or a keep-out volume."""
    obstacle_for: Callable[[str], Obstacle]
    """Takes the name of the body that must keep clear of it."""


class Obstacles:
    """All that takes up space so far. It starts with the flexures and the keep-out volumes."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self._indices: dict[Hashable, int] = {}
        self._entries: dict[int, _Entry] = {}
        self._boxes = np.zeros((0, 2, 3))
        self._cache: dict[tuple[_Entry, str], Obstacle] = {}
        for form in site.forms:
            for leg in form.legs:
                extent = leg.corners(0, leg.length)
                self._add(leg, None, extent, partial(_flexure_obstacle, site, form, leg))
        for solid in site.keep_outs:
            points = vertices(meshed(solid))
            self._add(solid, None, points, partial(_keep_out_obstacle, points))

    def add(self, key: Hashable, body: str, points: Array, least: Array | None = None) -> None:
        """Add a convex piece (n, 3) of a body, in place of any earlier one with the same key.

        With `least` (m, 3) it is provisional: other bodies may take its space, but for that part.
        """
        self._add(key, body, points, partial(_body_obstacle, self.site, body, points, least))

    def near(self, body: str, box: Array) -> Iterator[Obstacle]:
        """The obstacles that may reach into a box (2, 3) which moves with a body."""
        reach = self.site.travel.reach(body, float(norm(np.abs(box).max(axis=0))))
        lows, highs = self._boxes[:, 0], self._boxes[:, 1]
        overlaps = ((lows < box[1] + reach) & (highs > box[0] - reach)).all(axis=1)
        for index in np.flatnonzero(overlaps).tolist():
            entry = self._entries[index]
            if entry.owner == body:
                continue
            if (entry, body) not in self._cache:
                self._cache[entry, body] = entry.obstacle_for(body)
            yield self._cache[entry, body]

    def _add(
        self, key: Hashable, owner: str | None, points: Array, make: Callable[[str], Obstacle]
    ) -> None:
        margin = 2 * self.site.gap + self.site.travel.reach(owner, float(norm(points).max()))
        box = np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])
        index = self._indices.setdefault(key, len(self._indices))
        self._entries[index] = _Entry(owner, make)
        self._boxes = np.concatenate([self._boxes[:index], [box], self._boxes[index + 1 :]])


def _body_obstacle(
    site: Site, owner: str, points: Array, least: Array | None, relative_to: str
) -> Obstacle:
    full = _corners(site.swept(points, owner, relative_to))
    zone = hull(grown(full, site.gap * site.ball))
    if least is None:
        return Obstacle(full, zone)
    return Obstacle(_corners(site.swept(least, owner, relative_to)), zone, is_provisional=True)


def _keep_out_obstacle(points: Array, relative_to: str) -> Obstacle:
    return Obstacle(points, hull(points), is_keep_out=True)


def _flexure_obstacle(site: Site, form: Form, leg: Leg, relative_to: str) -> Obstacle:
    """One leg of a flexure. The gap runs all round it, but stops at the face of its own body."""
    root = _root_behind(form, leg, relative_to, site.gap)
    starts_at_root = root is not None and leg is _legs_from(form, relative_to)[0]
    if root and relative_to == form.flexure.between[1]:
        leg = leg.reversed()

    def swept_corners(margin: float) -> Array:
        stations = np.linspace(0, leg.length, _SECTIONS_WHEN_BENT if site.travel.motions else 2)
        stations[-1] = stations[-1] + form.mitre + margin
        if not starts_at_root:
            stations[0] -= form.mitre + margin
        rings = np.vstack([leg.ring(station, margin) for station in stations])
        return _corners(site.swept_flexure(form, rings, relative_to))

    zone = hull(swept_corners(site.gap))
    if root and (site.travel.motions or len(form.legs) > 1):
        zone = zone.trim_by_plane(root.axes[0], root.point @ root.axes[0])
    return Obstacle(swept_corners(0.0), zone, root)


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
    """The corners (m, 3) of the hull of a convex piece in several poses (poses, n, 3)."""
    return swept[0] if len(swept) == 1 else vertices(hull(swept.reshape(-1, 3)))

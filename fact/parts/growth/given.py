"""The shapes that a design gives: as obstacles, and with pockets round the roots that they bury."""

from collections.abc import Iterator

import numpy as np
from manifold3d import Manifold

from fact.parts.flexures import ROOT_ZONE, Form
from fact.parts.site import Site
from fact.solids.meshing import bounds, hull, lumps, meshed, vertices
from fact.solids.primitives import Convex, difference
from spacelib.vectors import AXES, Array

_MOST_CUTS = 8


def convex_parts(site: Site, body: str) -> Iterator[Array]:
    """Convex pieces that together cover a body's shapes, and little else."""
    for solid in site.given[body]:
        yield from _split(meshed(solid), site.gap / 4, _MOST_CUTS)


def _split(shape: Manifold, excess: float, cuts: int) -> Iterator[Array]:
    cover = shape.hull()
    if not cuts or cover.volume() - shape.volume() < excess * cover.surface_area() / 6:
        yield vertices(cover)
        return
    low, high = bounds(shape)

    def halves(axis: int) -> list[Manifold]:
        sides = shape.split_by_plane(AXES[axis], (low + high)[axis] / 2)
        return [lump for side in sides for lump in lumps(side)]

    longest = np.flatnonzero(high - low > (high - low).max() / 3).tolist()
    for half in min(map(halves, longest), key=lambda cut: sum(h.hull().volume() for h in cut)):
        yield from _split(half, excess, cuts - 1)


def sound_parts(site: Site, body: str, cuts: list[Convex]) -> list[Manifold]:
    """A body's shapes, the largest first, each united with those that it more than grazes."""

    def section(shape: Manifold) -> float:
        return float(shape.volume() / np.ptp(bounds(shape), axis=0).max())

    parts: list[Manifold] = []
    for solid in site.given.get(body, ()):
        for lump in lumps(meshed(difference(solid, *cuts))):
            for other in list(parts):
                both = lump + other
                contact = (lump.surface_area() + other.surface_area() - both.surface_area()) / 2
                if contact > 0.2 * min(site.wall**2, section(lump), section(other)):
                    parts.remove(other)
                    lump = both
            parts.append(lump)
    return sorted(parts, key=Manifold.volume, reverse=True)


def pockets(site: Site, body: str) -> dict[Form, Convex]:
    """For each flexure that leaves the body's shape at a slant, or from just under its surface."""
    shape, found = site.shapes[body], {}
    for form, root in site.roots[body]:
        zone = ROOT_ZONE * form.length
        around = hull(root.corners(form.slack, zone, form.thickness))
        if (around ^ shape).is_empty():
            continue
        near = form.shape ^ around
        beyond = hull(root.corners(zone, min(1.1 * zone, root.length)))
        if (near ^ shape).volume() > 1e-6 * near.volume() and (beyond ^ shape).is_empty():
            room = root.corners(0, min(3 * zone, root.length), site.gap / 2)
            found[form] = Convex(room)
    return found

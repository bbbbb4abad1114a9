"""The shapes that a design gives: as obstacles, and with pockets round the roots that they bury."""

from collections.abc import Iterator

import numpy as np
from manifold3d import Manifold

from fact.parts.flexures import ROOT_ZONE, Form
from fact.parts.site import Site
from fact.solids.meshing import bounds, hull, lumps, meshed, vertices
from fact.solids.primitives import Convex, difference
from spacelib.vectors import AXES, Array

SOUND_JOINT = 0.2
"""Two parts are soundly joined if they share this fraction of the smaller, or of a wall."""

_MOST_HALVINGS = 8
"""How often a shape is cut in two on the way to convex pieces. This limits their number."""

_BURIED = 1e-6
"""A root is buried if more than this fraction of its zone lies within the shape."""


def convex_parts(site: Site, body: str) -> Iterator[Array]:
    """The corners (n, 3) of convex pieces that together cover a body's shapes, and little else."""
    for solid in site.given[body]:
        yield from _convex_cover(meshed(solid), site.gap / 4, _MOST_HALVINGS)


def _convex_cover(shape: Manifold, excess: float, halvings: int) -> Iterator[Array]:
    """Halve a shape until each hull adds less than a layer of depth `excess` on one side in six."""
    cover = shape.hull()
    if not halvings or cover.volume() - shape.volume() < excess * cover.surface_area() / 6:
        yield vertices(cover)
        return
    low, high = bounds(shape)

    def halves(axis: int) -> list[Manifold]:
        sides = shape.split_by_plane(AXES[axis], (low + high)[axis] / 2)
        return [lump for side in sides for lump in lumps(side)]

    def covered_volume(parts: list[Manifold]) -> float:
        return sum(part.hull().volume() for part in parts)

    long_axes = np.flatnonzero(high - low > (high - low).max() / 3).tolist()
    for half in min(map(halves, long_axes), key=covered_volume):
        yield from _convex_cover(half, excess, halvings - 1)


def sound_parts(site: Site, body: str, cuts: list[Convex]) -> list[Manifold]:
    """A body's shapes less the `cuts`, the largest first. Those that are soundly joined are one."""

    def mean_section(shape: Manifold) -> float:
        return float(shape.volume() / np.ptp(bounds(shape), axis=0).max())

    parts: list[Manifold] = []
    for solid in site.given.get(body, ()):
        for lump in lumps(meshed(difference(solid, *cuts))):
            for other in list(parts):
                both = lump + other
                contact = (lump.surface_area() + other.surface_area() - both.surface_area()) / 2
                full_contact = min(site.wall**2, mean_section(lump), mean_section(other))
                if contact > SOUND_JOINT * full_contact:
                    parts.remove(other)
                    lump = both
            parts.append(lump)
    return sorted(parts, key=Manifold.volume, reverse=True)


def pockets(site: Site, body: str) -> dict[Form, Convex]:
    """The pockets to cut from a body's shape, so that its flexures keep their free length.

    A flexure gets one if it leaves the shape at a slant, or from just under its surface. One that
    is buried beyond its root zone gets none: that is a clash.
    """
    shape = site.shapes[body]
    found = {}
    for form, root in site.roots[body]:
        zone = ROOT_ZONE * form.length
        round_zone = hull(root.corners(form.slack, zone, form.thickness))
        if (round_zone ^ shape).is_empty():
            continue
        in_zone = form.shape ^ round_zone
        just_beyond = hull(root.corners(zone, min(1.1 * zone, root.length)))
        is_buried = (in_zone ^ shape).volume() > _BURIED * in_zone.volume()
        if is_buried and (just_beyond ^ shape).is_empty():
            found[form] = Convex(root.corners(0, min(3 * zone, root.length), site.gap / 2))
    return found

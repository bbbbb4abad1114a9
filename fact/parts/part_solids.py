"""The solids of a whole design: its flexures, and the bodies that are grown to hold them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from fact.model.units import MILLIMETRES
from fact.parts.flexures import Form
from fact.parts.growth.bodies import Grown, Strategy, grow
from fact.parts.site import Site
from fact.parts.slabs import best_slab
from fact.solids.meshing import cleaned, fused, hull, lumps, meshed
from fact.solids.primitives import Solid, difference, union
from spacelib import Frame
from spacelib.vectors import Array

LEAST_SLAB = 0.6
"""In walls: how thick a flat part must be for its bodies to count as rigid."""

_SEAT_MARGIN = 0.2
"""As a fraction of half its thickness: the rim of a root, which the test of its seat leaves out."""

_SEAT_ERROR = 1e-4
"""The fraction of the volume at a root that may be on the wrong side of the body's face."""

_FINEST_DETAIL = 1e-5
"""In the frame. A mesh may drop what is smaller, unless its flexures are very thin."""

_DETAILS_PER_THICKNESS = 2000


@dataclass(frozen=True, eq=False)
class PartSolids:
    """The flexures and bodies of a site, in the coordinates of its frame."""

    site: Site
    bodies: dict[str, Grown]

    @property
    def solid(self) -> Solid:
        """The exact union of all the bodies and flexures."""
        flexures = (form.solid(form.sink) for form in self.site.forms)
        return union(*(body.solid for body in self.bodies.values()), *flexures)

    @cached_property
    def whole(self) -> Manifold:
        """The mesh of that union."""
        flexures = (meshed(form.solid(form.sink)) for form in self.site.forms)
        return cleaned(fused([*(body.shape for body in self.bodies.values()), *flexures]))

    def separate(self) -> list[tuple[str, Solid, Manifold]]:
        """The name, the solid and the mesh of each body and flexure. They touch without overlap."""
        found = [(name, body.solid, body.shape) for name, body in self.bodies.items()]
        for form in self.site.forms:
            solid, shape = form.solid(), form.shape
            if not all(self._is_seated(form, body) for body in form.roots):
                own_bodies = [self.bodies[body].solid for body in form.roots]
                solid = difference(form.solid(form.sink), *own_bodies)
                shape = cleaned(meshed(solid))
            found.append((str(form.flexure.name), solid, shape))
        return found

    def _is_seated(self, form: Form, body: str) -> bool:
        """Whether an end lies exactly on a face, and does not miss it as rounded numbers do."""
        root, shape = form.roots[body], self.bodies[body].shape
        margin = -_SEAT_MARGIN * root.half.min()
        behind = hull(root.corners(0, -form.slack, margin))
        in_front = hull(root.corners(0, form.slack, margin))
        misplaced = (behind - shape).volume() + (in_front ^ shape).volume()
        return bool(misplaced < _SEAT_ERROR * behind.volume())

    @property
    def millimetres(self) -> float:
        """How many millimetres the frame's unit of length has."""
        return self.site.frame.size * MILLIMETRES[self.site.design.units]

    @property
    def frame_mm(self) -> Frame:
        """The frame of the solids, with its origin and size in millimetres."""
        x, y, z = self.to_millimetres(np.zeros(3)).tolist()
        return Frame((x, y, z), self.millimetres)

    @property
    def finest_detail(self) -> float:
        """In the frame: the size below which a mesh of the part may drop a detail."""
        thinnest = min(form.thickness for form in self.site.forms)
        return min(_FINEST_DETAIL, thinnest / _DETAILS_PER_THICKNESS)

    def to_design(self, points: Array) -> Array:
        """Points (..., 3) of the frame, in the design's coordinates."""
        return np.asarray(self.site.frame.origin + self.site.frame.size * points)

    def to_millimetres(self, points: Array) -> Array:
        """The same, in millimetres."""
        return self.to_design(points) * MILLIMETRES[self.site.design.units]


def build(site: Site, *, sheet: bool = False) -> PartSolids:
    """Grow every body, even where there is no room for it: `clashes` is the judge of that.

    A design whose flexures are profiles of one slab gets bodies of that slab too, unless they would
    be flimsy. For a `sheet` they get them all the same.
    """
    attempts = []
    for trial_site, strategy in _attempts(site, sheet):
        bodies = grow(trial_site, strategy)
        faults = sum(not piece.gap_fraction for body in bodies.values() for piece in body.pieces)
        faults += sum(len(lumps(body.shape)) - 1 for body in bodies.values() if body.apertures)
        attempts.append((faults, PartSolids(trial_site, bodies)))
        if not faults:
            break
    return min(attempts, key=lambda attempt: attempt[0])[1]


def is_flimsy(site: Site) -> bool:
    """Whether the slab of a site is too thin for the bodies to count as rigid."""
    return site.slab is not None and site.slab[1] - site.slab[0] < LEAST_SLAB * site.wall


def flattened(site: Site) -> Site | None:
    """The site with the slab of which all its flexures are profiles; None if there is none."""
    slab = best_slab(site)
    return slab.applied_to(site) if slab and not slab.misfits else None


def _attempts(site: Site, sheet: bool) -> Iterator[tuple[Site, Strategy]]:
    """The ways to grow the bodies, the most preferred first."""
    flat = flattened(site)
    if flat and (sheet or not is_flimsy(flat)):
        yield from ((flat, strategy) for strategy in Strategy)
        yield replace(flat, wall=site.wall / 2, gap=site.gap / 2), Strategy.FRAMEWORKS
    yield site, Strategy.GROUND_LAST
    yield site, Strategy.FRAMEWORKS
    yield replace(site, wall=site.wall / 2, gap=site.gap / 2), Strategy.FRAMEWORKS

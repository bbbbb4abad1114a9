"""The solids of a whole design."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from fact.model.design import Design, require_design
from fact.model.physical import required_flexures
from fact.model.units import MILLIMETRES
from fact.parts.flexures import Form
from fact.parts.growth.bodies import Grown, Manner, grow
from fact.parts.site import Site
from fact.parts.slabs import best_slab
from fact.solids.meshing import cleaned, fused, hull, lumps, meshed
from fact.solids.primitives import Solid, difference, union
from spacelib import Frame
from spacelib.vectors import Array

MAX_FLEXURES = 500

LEAST_SLAB = 0.6
"""In walls: how thick a flat part must be for its bodies to count as rigid."""


@dataclass(frozen=True, eq=False)
class Part:
    """The flexures and bodies of a site, in its frame."""

    site: Site
    bodies: dict[str, Grown]

    @property
    def solid(self) -> Solid:
        flexures = (form.solid(form.sink) for form in self.site.forms)
        return union(*(body.solid for body in self.bodies.values()), *flexures)

    def separate(self) -> list[tuple[str, Solid, Manifold]]:
        """Each body and flexure by name. They touch, and do not overlap."""
        found = [(name, body.solid, body.shape) for name, body in self.bodies.items()]
        for form in self.site.forms:
            solid, shape = form.solid(), form.shape
            if not all(self._is_seated(form, body) for body in form.roots):
                solid = difference(
                    form.solid(form.sink), *(self.bodies[b].solid for b in form.roots)
                )
                shape = cleaned(meshed(solid))
            found.append((str(form.flexure.name), solid, shape))
        return found

    def _is_seated(self, form: Form, body: str) -> bool:
        """Whether the end lies exactly on a face, and does not miss it as rounded numbers do."""
        root, shape = form.roots[body], self.bodies[body].shape
        behind, before = (
            hull(root.corners(0, way * form.slack, -0.2 * root.half[1])) for way in (-1, 1)
        )
        return bool((behind - shape).volume() + (before ^ shape).volume() < 1e-4 * behind.volume())

    @cached_property
    def whole(self) -> Manifold:
        flexures = (meshed(form.solid(form.sink)) for form in self.site.forms)
        return cleaned(fused([*(body.shape for body in self.bodies.values()), *flexures]))

    @property
    def millimetres(self) -> float:
        """In the frame's unit of length."""
        return self.site.frame.size * MILLIMETRES[self.site.design.units]

    @property
    def frame_mm(self) -> Frame:
        """The frame of the solids, with its origin and size in millimetres."""
        x, y, z = self.to_millimetres(np.zeros(3)).tolist()
        return Frame((x, y, z), self.millimetres)

    @property
    def finest_detail(self) -> float:
        """In the frame: the size below which a mesh of the part may drop a detail."""
        return min(1e-5, *(form.thickness / 2000 for form in self.site.forms))

    def to_design(self, points: Array) -> Array:
        return np.asarray(self.site.frame.origin + self.site.frame.size * points)

    def to_millimetres(self, points: Array) -> Array:
        return self.to_design(points) * MILLIMETRES[self.site.design.units]


def require_solids(design: Design) -> None:
    require_design(design)
    required_flexures(design, "solid form", "build", MAX_FLEXURES)


def build(design: Design, *, sheet: bool = False) -> Part:
    """Every body gets a shape, even where there is no room: `clashes` is the judge of that.

    A design whose flexures are profiles of one slab gets bodies of that slab too, unless they would
    be flimsy. For a `sheet` they get them all the same.
    """
    attempts = []
    for site, manner in _attempts(Site.of(design), sheet):
        bodies = grow(site, manner)
        faults = sum(not piece.clear for body in bodies.values() for piece in body.pieces)
        faults += sum(len(lumps(body.shape)) - 1 for body in bodies.values() if body.apertures)
        attempts.append((faults, Part(site, bodies)))
        if not faults:
            break
    return min(attempts, key=lambda attempt: attempt[0])[1]


def is_flimsy(site: Site) -> bool:
    """Whether its slab is too thin for the bodies to count as rigid."""
    return site.slab is not None and site.slab[1] - site.slab[0] < LEAST_SLAB * site.wall


def flattened(site: Site) -> Site | None:
    """With the slab of which all its flexures are profiles, if there is one."""
    slab = best_slab(site)
    return slab.applied_to(site) if slab and not slab.misfits else None


def _attempts(site: Site, sheet: bool) -> Iterator[tuple[Site, Manner]]:
    if (flat := flattened(site)) and (sheet or not is_flimsy(flat)):
        yield from ((flat, manner) for manner in Manner)
        yield replace(flat, wall=site.wall / 2, gap=site.gap / 2), Manner.LEAN
    yield site, Manner.USUAL
    yield site, Manner.LEAN
    yield replace(site, wall=site.wall / 2, gap=site.gap / 2), Manner.LEAN

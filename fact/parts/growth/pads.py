"""The block on which each end of a flexure stands."""

from dataclasses import dataclass, replace

import numpy as np

from fact.geometry.bounds import Leg
from fact.parts.flexures import Form
from fact.parts.growth.piece import Piece
from fact.parts.growth.room import Room, Yard
from fact.parts.site import Site
from fact.solids.meshing import hull
from spacelib.vectors import Array, cross, norm, unit


@dataclass(frozen=True, eq=False)
class Pad:
    piece: Piece
    root: Leg
    core: Array
    """The part of it that the flexure cannot do without."""

    def beyond(self, normal: Array, height: float) -> "Pad":
        """Cut back to a plane, or as nearly so as leaves the flexure firm."""
        height = min(height, float((self.core @ normal).min()))
        return replace(self, piece=self.piece.beyond(normal, height))


def place_pads(yard: Yard) -> dict[str, list[Pad]]:
    """A pad for every end that no given shape holds. Pads that are too close share their room."""
    site = yard.site
    ends = [
        (body, form, _squared(site, root))
        for body, roots in site.roots.items()
        for form, root in roots
        if not is_held(site, body, form, root)
    ]
    for body, form, root in ends:
        yard.claim(
            (body, root), body, site.flat(_block(site, form, root)), _cores(site, form, root)[-1]
        )
    pads: dict[str, list[Pad]] = {body: [] for body in site.roots}
    for body, form, root in ends:
        pads[body].append(_fitted(yard.room(body), form, root))
        yard.claim((body, root), body, pads[body][-1].piece.points)
    return pads


def is_held(site: Site, body: str, form: Form, root: Leg) -> bool:
    if body not in site.shapes:
        return False
    # The corners of the bounds are cut, so that a round flexure is held by a bar of its own size.
    stub = hull(root.corners(-form.sink, -form.slack, -0.1 * root.half[1] * root.round))
    return bool((stub ^ site.shapes[body]).volume() > 0.98 * stub.volume())


def _squared(site: Site, root: Leg) -> Leg:
    """A round flexure lets its pad stand square to the base."""
    if not root.round:
        return root
    along = root.axes[0]
    level = cross(site.axes[2], along)
    level = unit(level if norm(level) > 0.02 else site.axes[0] - (site.axes[0] @ along) * along)
    return replace(root, axes=np.array([along, level, cross(along, level)]))


def _half(site: Site, form: Form, root: Leg) -> Array:
    # A notch is as thick as its link already where it ends, so it needs no margin of its own.
    thin = np.array([form.width, form.thickness]) / 2
    return np.asarray(np.maximum(root.half, thin + site.wall / 4).clip(site.wall / 2))


def _block(site: Site, form: Form, root: Leg) -> Array:
    return replace(root, half=_half(site, form, root), round=False).corners(-site.wall, 0)


def _cores(site: Site, form: Form, root: Leg) -> list[Array]:
    """From ample to the least that will do."""
    cores = []
    for margin in (site.wall / 6, site.wall / 16, min(form.thickness / 6, site.wall / 40)):
        half = np.minimum(root.half + margin, _half(site, form, root))
        depth = max(3 * margin, 1.5 * form.sink)
        cores.append(site.flat(replace(root, half=half).corners(-depth, 0)))
    return cores


def _fitted(room: Room, form: Form, root: Leg) -> Pad:
    """As much of the gap and as much of the pad as may be, in balance."""
    full, cores = _block(room.site, form, root), _cores(room.site, form, root)
    for core, needed in zip(cores, (0.7, 0.25, 0.0), strict=True):
        if piece := room.fit(full, core, needed):
            return Pad(piece, root, core)
    piece = room.fit(full, cores[-1], crowded=True) or Piece.of(cores[1], clear=0.0)
    return Pad(piece, root, cores[-1])

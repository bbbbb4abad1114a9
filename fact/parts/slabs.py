"""Whether the flexures and given shapes are all profiles of one slab, to the design's tolerance."""

from dataclasses import dataclass, replace

import numpy as np
from manifold3d import Manifold

from fact.errors import quoted
from fact.geometry import Geometry
from fact.parts.flexures import Form
from fact.parts.orientation import upright_axes
from fact.parts.site import Site
from fact.solids.meshing import bounds
from spacelib.vectors import AXES, Array, across, cross, forward, norm, unit


@dataclass(frozen=True, eq=False)
class Slab:
    through: Array
    middle: float
    depth: float
    misfits: list[str]
    """The titles of what does not fit it."""

    def applied_to(self, site: Site) -> Site:
        """With the flexures set exactly into it, so that rounded coordinates leave no steps."""
        forms = [replace(form, geometry=self._laid(form.geometry)) for form in site.forms]
        faces = self.middle - self.depth / 2, self.middle + self.depth / 2
        return replace(site, forms=forms, axes=upright_axes(forms, self.through), slab=faces)

    def _laid(self, shape: Geometry) -> Geometry:
        """Moved into the middle plane, and rotated so that its nearest axis points through it."""
        start = shape.place(np.zeros(3))
        start -= (start @ self.through - self.middle) * self.through
        along = unit(shape.axes[0] - (shape.axes[0] @ self.through) * self.through)
        width, thickness = shape.axes[1:] @ self.through
        if abs(width) > abs(thickness):
            side = np.sign(width) * self.through
        else:
            side = cross(np.sign(thickness) * self.through, along)
        return Geometry(start, np.array([along, side, cross(along, side)]), shape.rod)


def best_slab(site: Site) -> Slab | None:
    """Through the first flexure's width or its thickness, whichever more of the rest agree with."""
    first = site.forms[0].legs[0].axes[1:] if site.forms else ()
    slabs = (_slab(site, guess) for guess in first if _own_way(site.forms[0], guess))
    return min(slabs, key=lambda slab: len(slab.misfits), default=None)


def _own_way(form: Form, guess: Array) -> tuple[Array, float] | None:
    """The axis of a flexure that is nearest a direction, and its depth, if it is a prism so."""
    axes = form.legs[0].axes[1:]
    axis = axes[np.abs(axes @ guess).argmax()]
    faces = faces_if_prism(form.shape, axis)
    return (axis, faces[1] - faces[0]) if faces else None


def _slab(site: Site, guess: Array) -> Slab:
    ways = [_own_way(form, guess) for form in site.forms]
    depth = ways[0][1] if ways[0] else 0.0
    play = min(2 * site.frame.tolerance, depth / 20)
    ends = [np.array([leg.at(s) for leg in f.legs for s in (0, leg.length)]) for f in site.forms]
    through = _fitted(site, guess, np.vstack(ends), play)
    middle = float(np.median(np.vstack(ends) @ through))
    shapes = {body: faces_if_prism(shape, through) for body, shape in site.shapes.items()}
    for faces in shapes.values():  # a given face is exact
        middle = sum(faces) / 2 if faces and abs(sum(faces) / 2 - middle) < play else middle
    misfits = [
        form.flexure.title
        for form, way, points in zip(site.forms, ways, ends, strict=True)
        if not way
        or norm(cross(way[0], through)) > 5 * site.frame.tolerance
        or abs(way[1] - depth) > 1e-6 * depth
        or np.abs(points @ through - middle).max() > play
    ]
    misfits += [
        f"the shape of {quoted(body)}"
        for body, faces in shapes.items()
        if not faces or np.abs(np.subtract(faces, middle) - [-depth / 2, depth / 2]).max() > 1e-6
    ]
    return Slab(through, middle, depth, misfits)


def _fitted(site: Site, guess: Array, ends: Array, play: float) -> Array:
    """The guess, put right by the ends if they nearly lie square to it; or x, y or z if near."""
    rows = np.vstack([ends - ends.mean(axis=0), 0.1 * across(guess)])
    best = forward(np.linalg.svd(rows, full_matrices=False)[2][2])
    best = best if norm(cross(best, guess)) < 5 * site.frame.tolerance else forward(guess)
    plain = AXES[best.argmax()]
    return np.asarray(plain if norm(cross(best, plain)) < play / 4 else best)


def faces_if_prism(shape: Manifold, axis: Array) -> tuple[float, float] | None:
    """A prism fills the whole of its own shadow."""
    turned = shape.transform(np.column_stack([np.vstack([across(axis), axis]), np.zeros(3)]))
    low, high = bounds(turned)[:, 2].tolist()
    return (
        (low, high) if shape.volume() >= 0.9999 * turned.project().area() * (high - low) else None
    )

"""Whether the flexures and given shapes are all profiles of one slab, to the design's tolerance."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from fact.errors import quoted
from fact.geometry import Geometry
from fact.parts.flexures import Form
from fact.parts.orientation import upright_axes
from fact.parts.site import Site
from fact.solids.meshing import bounds
from spacelib.vectors import AXES, Array, across, cross, forward, norm, unit

_MOST_SKEW = 5
"""In tolerances of the design: the angle by which a flexure may be off the slab's normal."""

_SAME_SIZE = 1e-6
"""Depths and given faces are typed, not computed, so they must agree to within this."""

_ACROSS_GUESS_WEIGHT = 0.1
"""How strongly a fitted plane is drawn to the guess. It decides where the ends lie on one line."""

_PRISM_FILL = 0.9999
"""A prism fills this fraction of the extrusion of its own shadow, allowing for rounding."""


@dataclass(frozen=True, eq=False)
class Slab:
    """The space between two parallel planes, in the design's frame."""

    through: Array
    """The unit normal (3,) of the planes."""
    middle: float
    """The height of its middle plane along `through`."""
    depth: float
    misfits: list[str]
    """The titles of what does not fit it."""

    def applied_to(self, site: Site) -> Site:
        """The site with its flexures set exactly in the slab, so that rounding leaves no steps."""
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
    """The slab across the first flexure's width or its thickness, whichever has fewer misfits.

    It is None if that flexure is a prism in neither direction.
    """
    if not site.forms:
        return None
    first = site.forms[0]
    slabs = []
    for guess in first.legs[0].axes[1:]:
        if extrusion := _extrusion(first, guess):
            slabs.append(_slab(site, guess, extrusion.depth))
    return min(slabs, key=lambda slab: len(slab.misfits), default=None)


class _Extrusion(NamedTuple):
    axis: Array
    depth: float


def _extrusion(form: Form, guess: Array) -> _Extrusion | None:
    """A flexure as a prism along its own axis that is nearest to `guess`; None if it is not one."""
    axes = form.legs[0].axes[1:]
    axis = axes[np.abs(axes @ guess).argmax()]
    faces = faces_if_prism(form.shape, axis)
    return _Extrusion(axis, faces[1] - faces[0]) if faces else None


def _slab(site: Site, guess: Array, depth: float) -> Slab:
    """The slab of this depth, with a normal near `guess`, that best fits the flexures' ends."""
    slack = min(2 * site.frame.tolerance, depth / 20)
    ends = [
        np.array([leg.at(distance) for leg in form.legs for distance in (0, leg.length)])
        for form in site.forms
    ]
    through = _fitted_normal(site, guess, np.vstack(ends), slack)
    middle = float(np.median(np.vstack(ends) @ through))
    shape_faces = {body: faces_if_prism(shape, through) for body, shape in site.shapes.items()}
    for faces in shape_faces.values():
        if faces and abs(sum(faces) / 2 - middle) < slack:
            middle = sum(faces) / 2  # a given shape cannot be moved into the slab

    misfits = []
    for form, points in zip(site.forms, ends, strict=True):
        own = _extrusion(form, guess)
        fits = (
            own is not None
            and norm(cross(own.axis, through)) <= _MOST_SKEW * site.frame.tolerance
            and abs(own.depth - depth) <= _SAME_SIZE * depth
            and np.abs(points @ through - middle).max() <= slack
        )
        if not fits:
            misfits.append(form.flexure.title)
    slab_faces = middle - depth / 2, middle + depth / 2
    for body, faces in shape_faces.items():
        if not faces or np.abs(np.subtract(faces, slab_faces)).max() > _SAME_SIZE:
            misfits.append(f"the shape of {quoted(body)}")
    return Slab(through, middle, depth, misfits)


def _fitted_normal(site: Site, guess: Array, ends: Array, slack: float) -> Array:
    """The normal (3,) of the plane through the ends (n, 3), if it is near `guess`, or else that.

    One that is very nearly x, y or z is made exactly so.
    """
    rows = np.vstack([ends - ends.mean(axis=0), _ACROSS_GUESS_WEIGHT * across(guess)])
    normal = forward(np.linalg.svd(rows, full_matrices=False)[2][2])
    if norm(cross(normal, guess)) >= _MOST_SKEW * site.frame.tolerance:
        normal = forward(guess)
    nearest_axis = AXES[normal.argmax()]
    return np.asarray(nearest_axis if norm(cross(normal, nearest_axis)) < slack / 4 else normal)


def faces_if_prism(shape: Manifold, axis: Array) -> tuple[float, float] | None:
    """The heights of a shape's two faces along a unit `axis`; None unless it is such a prism."""
    upright = shape.transform(np.column_stack([np.vstack([across(axis), axis]), np.zeros(3)]))
    low, high = bounds(upright)[:, 2].tolist()
    if shape.volume() < _PRISM_FILL * upright.project().area() * (high - low):
        return None
    return low, high

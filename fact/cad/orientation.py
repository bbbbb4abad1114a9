"""Which way is up for a part, and whether it is one extruded profile."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from fact.cad.flexures import Form
from fact.cad.meshing import bounds
from fact.errors import quoted
from fact.model.bodies import GROUND, STAGE
from spacelib.vectors import AXES, Array, across, cross, forward, norm, unit

_ODD = 2.5
"""How much better than x, y or z a direction must suit the layout before it is preferred."""


def upright_axes(forms: list[Form], through: Array | None = None) -> Array:
    """Right-handed axes. The last points from the ground's ends to the rest, and levels them.

    If `through` is given, it is the second.
    """
    if not forms:
        return AXES
    up = min(_directions(forms, through), key=lambda each: _tilt(forms, each))
    if through is not None:
        return np.array([cross(through, up), through, up])
    ends = np.array([root.point for form in forms for root in form.roots.values()])
    widths = [leg.axes[1] for form in forms for leg in form.legs if not leg.round]
    hints = np.array([*across(up)[:1], *widths[:8], *(ends[1:12] - ends[0])])
    level = hints - np.outer(hints @ up, up)
    sides = unit(np.where(norm(level)[:, None] > 1e-3, level, level[0]))
    outline = np.vstack([leg.stretch(0, leg.length, 0.1) for form in forms for leg in form.legs])
    areas = np.ptp(outline @ sides.T, axis=0) * np.ptp(outline @ cross(up[None], sides).T, axis=0)
    areas[0] *= 0.7 if _is_plain(up) else 1.001
    areas[1 : 1 + len(widths[:8])] *= 0.7
    side = sides[areas.round(9).argmin()]
    return np.array([side, cross(up, side), up])


def _directions(forms: list[Form], through: Array | None) -> Iterator[Array]:
    found = [AXES[2], AXES[1], AXES[0], *(axis for form in forms[:4] for axis in form.legs[0].axes)]
    for body in (GROUND, STAGE):
        roots = [form.roots[body] for form in forms if body in form.roots]
        if roots:
            found.append(np.mean([root.axes[0] for root in roots], axis=0))
            points = np.array([root.point for root in roots])
            spread = np.linalg.svd(points - points.mean(axis=0))[2]
            found += [spread[2], found[-1] - (found[-1] @ spread[0]) * spread[0]]
    for direction in found:
        level = direction if through is None else direction - (direction @ through) * through
        if norm(level) > 1e-3:
            yield from (forward(unit(level)), -forward(unit(level)))


def _tilt(forms: list[Form], up: Array) -> float:
    """How unevenly the ends would stand on the base and under the stage."""
    score, middles = 0.01, []
    for body in (GROUND, STAGE):
        if roots := [form.roots[body] for form in forms if body in form.roots]:
            score += float(np.std([root.point @ up for root in roots]))
            middles.append(np.mean([root.point for root in roots], axis=0))
            if body == GROUND:
                pull = np.mean([root.axes[0] for root in roots], axis=0)
                score += float(norm(pull) - pull @ up) / 4
    for rise in np.diff(middles, axis=0):
        score += float(norm(rise) - rise @ up) / 4
    return round(score * (1 if _is_plain(up) else _ODD), 6)


def _is_plain(direction: Array) -> bool:
    return bool(np.abs(direction).max() > 1 - 1e-12)


class Slab(NamedTuple):
    """The slab of which the first flexure is a profile, and what does not fit it."""

    through: Array
    faces: tuple[float, float]
    misfits: list[str]


def best_slab(forms: list[Form], shapes: dict[str, Manifold], tolerance: float) -> Slab | None:
    """Through the first flexure's width or its thickness, whichever more of the rest agree with."""
    others = [(form.flexure.title, form.shape) for form in forms[1:]]
    others += [(f"the shape of {quoted(body)}", shape) for body, shape in shapes.items()]
    slabs = []
    for through in forward(forms[0].legs[0].axes[1:]) if forms else ():
        if faces := extent_if_prism(forms[0].shape, through, tolerance):
            misfits = [
                title
                for title, shape in others
                if not (own := extent_if_prism(shape, through, tolerance))
                or np.abs(np.subtract(own, faces)).max() > tolerance * (faces[1] - faces[0])
            ]
            slabs.append(Slab(through, faces, misfits))
    return min(slabs, key=lambda slab: len(slab.misfits), default=None)


def extent_if_prism(shape: Manifold, axis: Array, tolerance: float) -> tuple[float, float] | None:
    """A prism fills the whole of its own shadow."""
    turned = shape.transform(np.column_stack([np.vstack([across(axis), axis]), np.zeros(3)]))
    low, high = bounds(turned)[:, 2].tolist()
    full = turned.project().area() * (high - low)
    return (low, high) if shape.volume() >= (1 - max(10 * tolerance, 1e-4)) * full else None

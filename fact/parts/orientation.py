"""Which way is up for a part."""

import numpy as np

from fact.elements.element import GROUND, STAGE
from fact.parts.flexures import Form
from spacelib.vectors import AXES, Array, across, cross, forward, norm, unit

_ODD = 2.5
"""How much better than x, y or z a direction must suit the layout before it is preferred."""


def upright_axes(forms: list[Form], through: Array | None = None) -> Array:
    """Right-handed axes. The last points from the ground's ends to the rest, and levels them.

    If `through` is given, it is the second.
    """
    if not forms:
        return AXES
    ups = _directions(forms, through)
    up = ups[_tilts(forms, ups).argmin()]
    if through is not None:
        return np.array([cross(through, up), through, up])
    ends = np.array([root.point for form in forms for root in form.roots.values()])
    widths = [leg.axes[1] for form in forms for leg in form.legs if not leg.round]
    hints = np.array([*across(up)[:1], *widths[:8], *(ends[1:12] - ends[0])])
    level = hints - np.outer(hints @ up, up)
    sides = unit(np.where(norm(level)[:, None] > 1e-3, level, level[0]))
    outline = np.vstack([leg.corners(0, leg.length, 0.1) for form in forms for leg in form.legs])
    areas = np.ptp(outline @ sides.T, axis=0) * np.ptp(outline @ cross(up[None], sides).T, axis=0)
    areas[0] *= 0.7 if _is_plain(up) else 1.001
    areas[1 : 1 + len(widths[:8])] *= 0.7
    side = sides[areas.round(9).argmin()]
    return np.array([side, cross(up, side), up])


def _roots(forms: list[Form], body: str) -> tuple[Array, Array]:
    """Where the flexures leave a body (n, 3), and which way."""
    rows = [(f.roots[body].point, f.roots[body].axes[0]) for f in forms if body in f.roots]
    points, ways = np.reshape(rows, (-1, 2, 3)).swapaxes(0, 1)
    return points, ways


def _directions(forms: list[Form], through: Array | None) -> Array:
    found = [*AXES[::-1], *(axis for form in forms[:4] for axis in form.legs[0].axes)]
    for points, ways in (_roots(forms, body) for body in (GROUND, STAGE)):
        if len(points):
            spread = np.linalg.svd(points - points.mean(axis=0), full_matrices=len(points) < 3)[2]
            pull = ways.mean(axis=0)
            found += [pull, spread[2], pull - (pull @ spread[0]) * spread[0]]
    level = np.array(found)
    level -= 0 if through is None else np.outer(level @ through, through)
    level = forward(unit(level[norm(level) > 1e-3]))
    return np.stack([level, -level], axis=1).reshape(-1, 3)


def _tilts(forms: list[Form], ups: Array) -> Array:
    """How unevenly the ends would stand on the base and under the stage."""
    (feet, ways), (heads, _) = _roots(forms, GROUND), _roots(forms, STAGE)
    scores = np.full(len(ups), 0.01)
    for points in (each for each in (feet, heads) if len(each)):
        scores += (points @ ups.T).std(axis=0)
    leads = [ways.mean(axis=0)] if len(feet) else []
    leads += [heads.mean(axis=0) - feet.mean(axis=0)] if len(feet) and len(heads) else []
    for lead in leads:
        scores += (norm(lead) - ups @ lead) / 4
    return np.asarray(scores * np.where(_is_plain(ups), 1, _ODD)).round(6)


def _is_plain(directions: Array) -> Array:
    return np.asarray(np.abs(directions).max(axis=-1) > 1 - 1e-12)

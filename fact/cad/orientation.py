"""Which way is up for a part."""

from collections.abc import Iterator

import numpy as np

from fact.cad.flexures import Form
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

"""Which way is up for a part, and how its base is turned about that direction."""

import numpy as np

from fact.elements.element import GROUND, STAGE
from fact.parts.flexures import Form
from spacelib.vectors import AXES, Array, across, cross, forward, norm, unit

_OBLIQUE_PENALTY = 2.5
"""How much better than x, y or z a direction must suit the layout before it is taken for up."""

_LEAST_COST = 0.01
"""Every direction costs this much, so that the penalty still decides between two perfect ones."""

_NATURAL_SIDE = 0.7
"""The factor on the area of a base whose side is along x, y or z, or along a blade's width."""

_ARBITRARY_SIDE = 1.001
"""The same for a side that nothing in the layout suggests, so that it loses a tie."""

_SHORTEST_HINT = 1e-3
"""A vector that is shorter than this suggests no direction."""

_OUTLINE_MARGIN = 0.1
"""In the frame: what is added round each flexure, to stand for its pads."""

# Only the first few flexures suggest directions, so that a large design takes no longer.
_FLEXURES_FOR_UP = 4
_WIDTHS_FOR_SIDE = 8
_ENDS_FOR_SIDE = 12


def upright_axes(forms: list[Form], through: Array | None = None) -> Array:
    """Right-handed axes (3, 3) for a part. The last is up, and the base lies across it.

    Up points from the ground's ends to the rest, and makes the ends as level as they can be. If the
    unit vector `through` (3,) is given, it is the second axis.
    """
    if not forms:
        return AXES
    ups = _possible_ups(forms, through)
    up = ups[_costs_of_ups(forms, ups).argmin()]
    if through is not None:
        return np.array([cross(through, up), through, up])
    side = _side(forms, up)
    return np.array([side, cross(up, side), up])


def _side(forms: list[Form], up: Array) -> Array:
    """The level direction (3,) along which a rectangle round the flexures is smallest."""
    legs = [leg for form in forms for leg in form.legs]
    ends = np.array([root.point for form in forms for root in form.roots.values()])
    widths = [leg.axes[1] for leg in legs if not leg.round][:_WIDTHS_FOR_SIDE]
    hints = np.array([across(up)[0], *widths, *(ends[1:_ENDS_FOR_SIDE] - ends[0])])
    level = hints - np.outer(hints @ up, up)
    sides = unit(np.where(norm(level)[:, None] > _SHORTEST_HINT, level, level[0]))
    outline = np.vstack([leg.corners(0, leg.length, _OUTLINE_MARGIN) for leg in legs])
    areas = np.ptp(outline @ sides.T, axis=0) * np.ptp(outline @ cross(up[None], sides).T, axis=0)
    areas[0] *= _NATURAL_SIDE if _is_along_an_axis(up) else _ARBITRARY_SIDE
    areas[1 : 1 + len(widths)] *= _NATURAL_SIDE
    return np.asarray(sides[areas.round(9).argmin()])


def _roots(forms: list[Form], body: str) -> tuple[Array, Array]:
    """The points (n, 3) at which the flexures leave a body, and their directions (n, 3) there."""
    roots = [form.roots[body] for form in forms if body in form.roots]
    points = np.reshape([root.point for root in roots], (-1, 3))
    directions = np.reshape([root.axes[0] for root in roots], (-1, 3))
    return points, directions


def _possible_ups(forms: list[Form], through: Array | None) -> Array:
    """Unit vectors (n, 3) that the layout suggests, each with its opposite."""
    found = [*AXES[::-1]]
    for form in forms[:_FLEXURES_FOR_UP]:
        found += list(form.legs[0].axes)
    for body in (GROUND, STAGE):
        points, directions = _roots(forms, body)
        if not len(points):
            continue
        centered = points - points.mean(axis=0)
        widest, _, normal = np.linalg.svd(centered, full_matrices=len(points) < 3)[2]
        mean = directions.mean(axis=0)
        found += [mean, normal, mean - (mean @ widest) * widest]
    ups = np.array(found)
    if through is not None:
        ups -= np.outer(ups @ through, through)
    ups = forward(unit(ups[norm(ups) > _SHORTEST_HINT]))
    return np.stack([ups, -ups], axis=1).reshape(-1, 3)


def _costs_of_ups(forms: list[Form], ups: Array) -> Array:
    """For each direction (n, 3): how uneven the ends are along it, and how far they lean."""
    on_ground, directions = _roots(forms, GROUND)
    on_stage, _ = _roots(forms, STAGE)
    costs = np.full(len(ups), _LEAST_COST)
    for points in (on_ground, on_stage):
        if len(points):
            costs += (points @ ups.T).std(axis=0)
    should_rise = []
    if len(on_ground):
        should_rise.append(directions.mean(axis=0))
        if len(on_stage):
            should_rise.append(on_stage.mean(axis=0) - on_ground.mean(axis=0))
    for vector in should_rise:
        costs += (norm(vector) - ups @ vector) / 4
    return np.asarray(costs * np.where(_is_along_an_axis(ups), 1, _OBLIQUE_PENALTY)).round(6)


def _is_along_an_axis(directions: Array) -> Array:
    return np.asarray(np.abs(directions).max(axis=-1) > 1 - 1e-12)

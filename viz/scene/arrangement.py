"""Which families of a space to draw, and where, so that its shape is complete and still readable.

Lengths are in radii of the picture.
"""

from dataclasses import replace

import numpy as np

from spacelib import ConstraintSpace, Family, Frame, Twist
from spacelib.tolerance import ARRAY_TOLERANCE
from spacelib.vectors import AXES, Array, cross, norm, unit

_FURTHEST_AXIS = 1.1
"""The axis of a single motion is out of sight if it is further than this from its body."""

_SINGLE_AXIS = (-0.75, 0.95)
_SINGLE_ARROW = (0, 0.6)
"""Where the axis or the arrow of a single motion starts and ends."""

_MARGIN = 1.1
"""The radius of a picture over that of its lines."""

_PARALLEL = 0.1
"""The sine of the angle below which a line could hide an arrow."""

_CORNER = (0.88, -0.86)
"""To the right and upwards: where a disk or a sphere of arrows goes, to keep clear of lines."""

_BESIDE_FEW_LINES = 0.3
_BESIDE_MANY_LINES = 1.05
"""How far to the right an arrow goes that is parallel to lines."""

_ARROW_IN_CORNER = 0.28
_ARROW_BESIDE = 0.55
_ARROW_IN_MIDDLE = 0.9
"""The length of an arrow in each of these places."""


def localized(family: Family, frame: Frame) -> Family:
    """The family moved to the origin and scaled to radius 1."""
    return replace(
        family,
        segments=(family.segments - frame.origin) / frame.size,
        pitches=family.pitches / frame.size,
        surfaces=tuple((grid - frame.origin) / frame.size for grid in family.surfaces),
    )


def has_lines(family: Family) -> bool:
    """Whether the members of a family have a position. Translations and moments have none."""
    return bool(np.isfinite(family.pitches[0]))


def visible(
    families: list[Family], dimension: int, frame: Frame, every: bool = False
) -> list[Family]:
    """The families to draw of a space of some dimension, in the coordinates of the frame.

    As in the chart, pure lines and translations are always drawn, and the rest where those do not
    span the space. Screws are drawn too where they give a space its shape: with two motions, or in
    stacked planes. With `every`, nothing is left out.
    """
    families = [localized(family, frame) for family in families]

    def of_kind(*kinds: str) -> list[Family]:
        return [family for family in families if family.kind in kinds]

    def spans_space(chosen: list[Family]) -> bool:
        rows = np.vstack([np.zeros((0, 6)), *(family.screws for family in chosen)])
        return ConstraintSpace(rows, frame=Frame(tolerance=ARRAY_TOLERANCE)).dimension == dimension

    shown = of_kind("rotation", "force", "translation")
    if every or not spans_space(shown):
        shown += of_kind("moment")
    screws = of_kind("screw", "wrench")
    is_stacked = len(screws) > 1 and any(family.shape == "disk of arrows" for family in shown)
    screws_give_shape = dimension == 2 or (dimension == 3 and is_stacked)
    if every or screws_give_shape or not spans_space(shown):
        shown = screws + shown
    return shown


def single_motion(twist: Twist, frame: Frame, near: Array) -> Family:
    """One motion as a family of one member, near a point of the frame.

    If its axis is out of sight, it is an arrow in the direction in which it moves that point.
    """
    rotation, velocity_at_origin = frame.to_local(twist.vector).reshape(2, 3)
    velocity = velocity_at_origin + cross(rotation, near)
    squared_rate = rotation @ rotation
    if norm(cross(rotation, velocity)) >= _FURTHEST_AXIS * squared_rate:
        arrow = near + np.outer(_SINGLE_ARROW, unit(velocity))
        return Family("translation", "arrow", arrow[None], np.array([np.inf]), (), None)
    on_axis = near + cross(rotation, velocity) / squared_rate
    line = on_axis + np.outer(_SINGLE_AXIS, unit(rotation))
    return Family(twist.kind, "line", line[None], np.array([twist.pitch / frame.size]), (), None)


def extent(families: list[Family]) -> float:
    """The fraction of the picture's radius that the lines need."""
    radii = [float(norm(family.segments).max()) for family in families if has_lines(family)]
    return min(1.0, _MARGIN * max(radii)) if radii else 1.0


def arrows_aside(families: list[Family], eye: Array) -> list[Family]:
    """The families, with the arrows moved to where they hide nothing, as seen from `eye` (3,)."""
    lines = [family for family in families if has_lines(family)]
    arrows = [
        replace(family, segments=extent(families) * _placed_arrows(family, lines, eye))
        for family in families
        if not has_lines(family)
    ]
    return lines + arrows


def _placed_arrows(family: Family, lines: list[Family], eye: Array) -> Array:
    right = unit(cross(AXES[2], eye))
    up = cross(eye, right)
    arrows = family.segments - family.segments[:, :1]
    arrows /= norm(arrows[0, 1])
    direction = arrows[0, 1]
    is_single = len(arrows) == 1
    if lines and not is_single:
        return np.asarray(_ARROW_IN_CORNER * arrows + _CORNER[0] * right + _CORNER[1] * up)
    centered = arrows - direction / 2
    if any(norm(cross(each.screws[:, :3], direction)).min() < _PARALLEL for each in lines):
        is_crowded = len(lines) > 2 or lines[0].surfaces
        offset = _BESIDE_MANY_LINES if is_crowded else _BESIDE_FEW_LINES
        return np.asarray(_ARROW_BESIDE * centered + offset * right)
    return np.asarray(_ARROW_IN_MIDDLE * (centered if is_single and not lines else arrows))

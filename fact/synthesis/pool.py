"""The pool of candidates for a module: flexures on its constraint lines, each with its own cost.

All is in the module's frame, where the face is z = 0 with radius 1 and the flexures are below it.
"""

from dataclasses import replace

import numpy as np

from fact.synthesis.candidates import BENT_BLADE, BLADE, WIRE, Candidates
from fact.synthesis.lines import LARGEST_STRETCH, velocities
from spacelib.vectors import AXES, Array, cross, dot, norm, unit

_STEEP = 0.3
"""A line whose direction has a larger z than this starts on the face. Others start at its rim."""

_FURTHEST_OUT = 3
_HIGHEST = 0.6
_LOWEST = -1.6
"""In radii: the limits of the place at which a flexure may start."""

_LEG = 0.6
"""The length of each leg of a bent blade, as a fraction of that of a straight flexure."""

_LEAST_CREASE_DISTANCE = 0.3
"""In radii: a crease that passes nearer to the origin leaves no room for a leg that runs in."""

_ROUNDING_DEG = 1e-3
_ROUNDING = 1e-6

# The costs of where a flexure starts:
_OFF_FACE_COST = 0.5  # for each radius above or below the face
_OFF_RIM_COST = 0.12  # for each radius from the rim, up to one
_OVERHANG_COST = 0.6  # for each radius beyond _SQUARE_CORNER
_ODD_PLACE_COST = 0.03  # if it is neither on the rim nor on the grid of half radii
_SQUARE_CORNER = 1.42

# The costs of how a straight flexure stands. An upright one has none.
_LEVEL_COST = 0.25
_TILTED_COST = 0.1
_TILT_SQUARED_COST = 0.35  # times the square of the tilt, in right angles
_SHALLOW_COST = 0.15  # if it is tilted by more than _SHALLOW_DEG, but is not level
_ODD_AZIMUTH_COST = 0.08  # if, from above, it is neither along x or y, nor radial or tangential
_SHALLOW_DEG = 62

# The further costs of a blade:
_BLADE_COST = -0.3
_SLANTED_ROOT_COST = 0.8  # times the obliqueness of its width

# The further costs of a bent blade:
_BENT_BLADE_COST = 0.1
_RISING_LEG_COST = 0.6  # times the rise of its far leg
_SLANTED_LEG_COST = 0.4  # times the obliqueness of its crease and of its near leg
_INWARD_LEG_COST = 0.5  # if its near leg leaves the face towards the axis


def pool_on_lines(
    points: Array, directions: Array, twists: Array, kinds: tuple[str, ...], length: float
) -> Candidates:
    """The flexures of these kinds on lines, which have points (n, 3) and unit directions (n, 3).

    They all allow the `twists` (m, 6). The straight ones have this `length`, in radii.
    """
    starts, directions = _starts(points, directions)
    parts = []
    if "wire" in kinds:
        parts.append(_straight(WIRE, starts, directions, length, np.zeros_like(directions)))
    if "blade" in kinds:
        parts.append(_blades(starts, directions, twists, length))
    if "bent_blade" in kinds:
        parts.append(_bent_blades(starts, directions, length))
    return Candidates.joined(parts)


def _starts(points: Array, directions: Array) -> tuple[Array, Array]:
    """The points (k, 3) at which lines leave the face, and their directions (k, 3) from there.

    A steep line leaves it downwards. A shallow one leaves its rim, on both sides.
    """
    is_steep = np.abs(directions[:, 2]) > _STEEP
    down = directions[is_steep] * -np.sign(directions[is_steep, 2:])
    on_face = points[is_steep] - points[is_steep, 2:] / down[:, 2:] * down

    points, shallow = points[~is_steep], directions[~is_steep]
    level = shallow * [1, 1, 0]
    nearest = points - (dot(points, level) / dot(level, level))[:, None] * shallow
    to_rim = np.sqrt((1 - dot(nearest[:, :2], nearest[:, :2])).clip(0))[:, None] * shallow

    starts = np.vstack([on_face, nearest + to_rim, nearest - to_rim])
    outwards = np.vstack([down, shallow, -shallow])
    heights = starts[:, 2]
    is_near = (norm(starts[:, :2]) < _FURTHEST_OUT) & (heights < _HIGHEST) & (heights > _LOWEST)
    return starts[is_near], outwards[is_near]


def _obliqueness(cosines: Array) -> Array:
    """0 for directions that are parallel or perpendicular, and up to 0.5 for those in between."""
    return np.asarray(np.minimum(np.abs(cosines), 1 - np.abs(cosines)))


def _start_costs(starts: Array) -> Array:
    """The costs (n,) of the places (n, 3) at which flexures meet the body that has the face."""
    radii = norm(starts[:, :2])
    is_on_grid = np.abs(starts * 2 - (starts * 2).round()).max(axis=1) <= _ROUNDING
    is_on_rim = np.abs(radii - 1) <= _ROUNDING
    costs = _OFF_FACE_COST * np.abs(starts[:, 2])
    costs += _OVERHANG_COST * (radii - _SQUARE_CORNER).clip(0)
    costs += _OFF_RIM_COST * np.abs(radii - 1).clip(0, 1)
    costs[~is_on_grid & ~is_on_rim] += _ODD_PLACE_COST
    return np.asarray(costs)


def _straight(
    kind: int, starts: Array, directions: Array, length: float, width_axes: Array
) -> Candidates:
    distances = np.array([0, length / 2, length])
    points = starts[:, None] + distances[:, None] * directions[:, None]

    tilts_deg = np.degrees(np.arccos(np.abs(directions[:, 2]).clip(0, 1)))
    is_tilted = tilts_deg > _ROUNDING_DEG
    costs = _TILT_SQUARED_COST * (tilts_deg / 90) ** 2
    costs[is_tilted] += _TILTED_COST
    costs[tilts_deg > _SHALLOW_DEG] += _SHALLOW_COST
    costs[tilts_deg > 90 - _ROUNDING_DEG] = _LEVEL_COST

    # The small sums keep the unit vectors defined for an upright flexure, and for one on the axis.
    from_above, radial = unit(directions[:, :2] + 1e-12), unit(starts[:, :2] + 1e-12)
    cosines = np.array([*from_above.T, dot(from_above, radial)])
    costs[is_tilted & (_obliqueness(cosines).min(axis=0) > _ROUNDING)] += _ODD_AZIMUTH_COST
    return Candidates(np.full(len(starts), kind), points, width_axes, costs + _start_costs(starts))


def _blades(starts: Array, directions: Array, twists: Array, length: float) -> Candidates:
    """A blade on each line that lies in a whole plane of constraint lines.

    Every twist moves all the points of such a plane along its normal.
    """
    on_line = np.concatenate(
        [velocities(twists, starts), velocities(twists, starts + directions)], axis=1
    )
    # If any plane will do, the blade stands along the rim. Otherwise a radial one is preferred.
    in_plane = starts * [1, 1, 0] if len(twists) else cross(AXES[2:], starts)
    # The longest of these is the normal. The factors make each count only if those before vanish.
    hints = [
        on_line,
        1e-3 * cross(directions[:, None], twists[None, :, :3]),
        1e-6 * cross(directions, in_plane)[:, None],
        1e-7 * cross(directions[:, None], AXES[None]),
    ]
    options = np.concatenate(hints, axis=1)
    normals = unit(options[np.arange(len(starts)), norm(options).argmax(axis=1)])
    width_axes = unit(cross(normals, directions) + 1e-30)

    off_line = velocities(twists, starts + width_axes)
    speeds_in_plane = np.hstack(
        [
            dot(on_line, width_axes[:, None]),
            dot(off_line, directions[:, None]),
            dot(off_line, width_axes[:, None]),
        ]
    )
    fits = np.abs(speeds_in_plane).max(axis=1, initial=0) < LARGEST_STRETCH
    blades = _straight(BLADE, starts[fits], directions[fits], length, width_axes[fits])
    costs = blades.costs + _SLANTED_ROOT_COST * _obliqueness(width_axes[fits, 2]) + _BLADE_COST
    return replace(blades, costs=costs)


def _bent_blades(starts: Array, directions: Array, length: float) -> Candidates:
    """Bent blades with their creases on the lines. One leg runs in to the face, the other away."""
    parts = []
    for distance in (0, length / 2):
        corners = starts + distance * directions
        inwards = -corners + dot(corners, directions)[:, None] * directions
        usable = norm(inwards) > _LEAST_CREASE_DISTANCE
        corners, creases, inwards = corners[usable], directions[usable], unit(inwards[usable])
        for sign in (1, -1):
            diagonal = unit(inwards + sign * cross(creases, inwards))
            for near_legs in (inwards, diagonal):
                far_legs = sign * cross(creases, near_legs)
                parts.append(_bent(corners, creases, near_legs, far_legs, _LEG * length))
    return Candidates.joined(parts)


def _bent(
    corners: Array, creases: Array, near_legs: Array, far_legs: Array, leg_length: float
) -> Candidates:
    """The legs are unit vectors (n, 3) that point away from the corners."""
    starts = corners + leg_length * near_legs
    points = np.stack([starts, corners, corners + leg_length * far_legs], axis=1)
    costs = _BENT_BLADE_COST + _start_costs(starts)
    costs += _RISING_LEG_COST * far_legs[:, 2].clip(0)
    costs += _SLANTED_LEG_COST * (_obliqueness(creases[:, 2]) + _obliqueness(near_legs[:, 2]))
    costs += (0.5 - norm(starts[:, :2])).clip(0)  # near the axis it would crowd the others
    costs[dot(near_legs[:, :2], starts[:, :2]) > 0.3] += _INWARD_LEG_COST
    return Candidates(np.full(len(starts), BENT_BLADE), points, creases, costs)

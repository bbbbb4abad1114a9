"""The constraints of each kind of element, in exact numbers and without roots or division.

They are written apart from those in `fact.elements`, so that each is a test of the other. Every
point and direction here is a sympy matrix of shape (3, 1).
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from sympy import ImmutableMatrix, Rational, eye, zeros

from fact.elements.ribbon import LONGEST_CREASE
from fact.errors import DesignError
from fact.exact.signs import is_zero, sign_of

Rows: TypeAlias = list[list[Any]]

DEGENERATE = (
    "is degenerate: a length or a direction is zero, or two directions that must differ are "
    "parallel."
)

_AXES = [ImmutableMatrix(eye(3)[:, i]) for i in range(3)]


class Screws(NamedTuple):
    """What an element does, as rows of six."""

    rows: Rows
    rank: int
    """How many of the rows must be independent, or else the element is degenerate."""
    are_twists: bool = False
    """Whether the rows are the twists that it allows, and not the wrenches that it carries."""


def screw(direction: Any, point: Any, pitch: Any = 0) -> list[Any]:
    """The six coordinates of a screw along a direction and through a point."""
    return [*direction, *(point.cross(direction) + pitch * direction)]


def translation(direction: Any) -> list[Any]:
    """The six coordinates of a translation along a direction."""
    return [*zeros(3, 1), *direction]


def _across(direction: Any, chord: Any) -> Any:
    """A multiple of the component of a direction that is perpendicular to a chord."""
    return chord.cross(direction).cross(chord)


def _line(start: Any, end: Any, **_: Any) -> Screws:
    return Screws([screw(end - start, start)], rank=1)


def _plane(start: Any, end: Any, width: Any) -> Screws:
    return Screws([screw(end - start, start), screw(width, start), screw(width, end)], rank=3)


def _blade(start: Any, end: Any, normal: Any, **_: Any) -> Screws:
    return _plane(start, end, normal.cross(end - start))


def _bent_blade(start: Any, end: Any, corner: Any, **_: Any) -> Screws:
    crease = (start - corner).cross(end - corner)
    return Screws([screw(crease, corner)], rank=1)


def _ribbon(start: Any, end: Any, axis: Any, through: list[Any], radius: Any, **_: Any) -> Screws:
    width = _across(axis, end - start)
    corners = _corners([start, *through, end], width)
    if not corners:
        return _plane(start, end, width)
    if len(corners) == 1 and _is_crease(corners[0] - start, end - corners[0], width, radius):
        return Screws([screw(width, corners[0])], rank=1)
    return Screws([], rank=0)


def _corners(points: list[Any], width: Any) -> list[Any]:
    """Those points of a path at which it changes direction, as it is seen along `width`."""
    # The cross product projects each leg into the plane of the path, and rotates all legs alike.
    legs = [(after - before).cross(width) for before, after in pairwise(points)]
    if any(all(map(is_zero, leg)) for leg in legs):
        raise DesignError(DEGENERATE)
    corners = []
    for point, (before, after) in zip(points[1:-1], pairwise(legs), strict=True):
        if not is_zero(before.cross(after).dot(width)):
            corners.append(point)
        elif sign_of(before.dot(after)) == -1:
            raise DesignError(f"turns straight back at {tuple(point)}. A U has two corners.")
    return corners


def _is_crease(first: Any, second: Any, width: Any, radius: Any) -> bool:
    """Whether the arc that rounds the corner between two legs is short enough to be a crease."""
    if is_zero(radius):
        return True
    # The arc takes r tan(θ/2) of each leg, and may take up to s. Since tan²(θ/2) is
    # (1 - cos θ) / (1 + cos θ), it fits if (s² + r²) cos θ ≥ r² - s². Here cos θ = u·v / (|u||v|).
    u, v = first.cross(width), second.cross(width)
    fits = []
    for leg in (first, second):
        s2, r2 = Rational(LONGEST_CREASE) ** 2 * leg.dot(leg), radius**2
        fits.append(_is_at_least((s2 + r2) * u.dot(v), r2 - s2, u.dot(u) * v.dot(v)))
    if False in fits:
        return False
    if None in fits:
        raise DesignError(
            "constrains its crease only if the bend takes at most a quarter of each leg, and its "
            "symbols leave that open. Give 'radius' as 0 for a crease, or give it and the legs "
            "numbers, or multiples of one positive symbol."
        )
    return True


def _is_at_least(a: Any, b: Any, n: Any) -> bool | None:
    """Whether a ≥ b √n, for a positive n. None if the symbols leave that open."""
    sign_a, sign_b = sign_of(a), sign_of(b)
    if sign_a is not None and sign_b is not None and sign_a * sign_b <= 0:
        return sign_a >= sign_b
    # Otherwise the side of the greater magnitude decides.
    excess = sign_of(a**2 - b**2 * n)
    if excess == 1 and sign_a is not None:
        return sign_a > 0
    if excess == -1 and sign_b is not None:
        return sign_b < 0
    if excess == 0 and (sign_a == 1 or sign_b == -1):
        return True
    return None


def _notch(start: Any, end: Any, axis: Any, **_: Any) -> Screws:
    hinge = screw(_across(axis, end - start), (start + end) / 2)
    return Screws([hinge], rank=1, are_twists=True)


def _lines_through(point: Any) -> Screws:
    return Screws([screw(axis, point) for axis in _AXES], rank=3)


def _spherical_notch(start: Any, end: Any, **_: Any) -> Screws:
    return _lines_through((start + end) / 2)


def _joint(type: str, at: Any, axis: Any, second_axis: Any, pitch: Any, **_: Any) -> Screws:
    match type:
        case "spherical":
            return _lines_through(at)
        case "planar":
            # Three translations span the plane whatever its normal is. No two of them always do.
            in_plane = [translation(axis.cross(each)) for each in _AXES]
            return Screws([screw(axis, at), *in_plane], rank=3, are_twists=True)
        case "prismatic":
            twists = [translation(axis)]
        case "cylindrical":
            twists = [screw(axis, at), translation(axis)]
        case "universal":
            twists = [screw(axis, at), screw(second_axis, at)]
        case _:  # revolute or helical
            twists = [screw(axis, at, pitch or 0)]
    return Screws(twists, rank=len(twists), are_twists=True)


def _constraint(wrenches: list[Any], at: Any, **_: Any) -> Screws:
    if not wrenches:
        raise DesignError("has no wrenches.")
    point = zeros(3, 1) if at is None else at
    rows = []
    for wrench in wrenches:
        force, moment = wrench[:3, 0], wrench[3:, 0]
        rows.append([*force, *(moment + point.cross(force))])
    return Screws(rows, rank=0)  # its rows may depend on each other


SCREWS_OF_KIND: dict[str, Callable[..., Screws]] = {
    "wire": _line,
    "stacked_blades": _line,
    "blade": _blade,
    "bent_blade": _bent_blade,
    "ribbon": _ribbon,
    "notch": _notch,
    "spherical_notch": _spherical_notch,
    "joint": _joint,
    "constraint": _constraint,
}
"""Each takes the fields of its kind by name. The text of its errors follows the element's title."""

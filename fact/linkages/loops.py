"""The position analysis of four-bars and slider-cranks.

Points are complex numbers, measured from the crank's fixed pivot, and angles are in radians.
Everything broadcasts, over linkages as well as positions.
"""

from typing import Any, NamedTuple

import numpy as np

from fact.planar.points import cross, dot

COSINE_ROUNDING = 1e-9
"""A cosine within this of ±1 counts as ±1."""


class Loop(NamedTuple):
    """A linkage at some rotations of its crank."""

    crank: Any
    follower: Any
    """The positions of the two moving joints."""
    coupler_rotation: Any
    deflections: Any
    """(..., 4): the rotation of each joint from rest. For a slider the last is its translation."""
    normal: Any
    """The direction in which the follower cannot move."""
    follower_gradient: Any
    """The last deflection grows by the dot product of this with the follower's velocity."""
    slides: bool

    @property
    def transmission(self) -> Any:
        """The sine of the transmission angle. Its sign tells the two branches apart."""
        coupler = self.follower - self.crank
        return cross(coupler, self.normal) / np.abs(coupler * self.normal)

    def coupler_point(self, from_crank: Any) -> Any:
        """The position of the point of the coupler that is `from_crank` away from it at rest."""
        return self.crank + from_crank * np.exp(1j * self.coupler_rotation)

    def velocity(self, position: Any) -> Any:
        """The velocity of the coupler's point at `position`, for a radian of the crank."""
        return 1j * (self.crank + self._coupler_rate * (position - self.crank))

    @property
    def _coupler_rate(self) -> Any:
        return -cross(self.crank, self.normal) / cross(self.follower - self.crank, self.normal)

    @property
    def rates(self) -> Any:
        """(..., 4): the rates of the deflections, for a radian of the crank."""
        follower_rate = dot(self.follower_gradient, self.velocity(self.follower))
        return _deflections(1, self._coupler_rate, follower_rate, self.slides)


class CrankRange(NamedTuple):
    """The loop closes while the cosine of an angle of the crank stays between two bounds."""

    rest_angle: float
    min_cosine: float
    max_cosine: float

    @property
    def limits(self) -> tuple[float, float]:
        """The crank's rotations from rest to a dead point, each way. Infinite if it has none."""
        dead_points = [
            sign * np.arccos(np.clip(cosine, -1, 1))
            for cosine in (self.min_cosine, self.max_cosine)
            if abs(cosine) < 1 + COSINE_ROUNDING
            for sign in (1, -1)
        ]
        if not dead_points:
            return -np.inf, np.inf
        ahead = (np.array(dead_points) - self.rest_angle) % (2 * np.pi)
        return float(ahead.max() - 2 * np.pi), float(ahead.min())

    @property
    def has_change_point(self) -> bool:
        """Whether all links can fall into one line, from where they may go on in two ways."""
        cosines = np.abs([self.min_cosine, self.max_cosine])
        return bool(np.isclose(cosines, 1, rtol=0, atol=COSINE_ROUNDING).any())


def four_bar(a: Any, b: Any, ground: Any, rotation: Any, branch: Any = 1) -> Loop:
    """The four-bar with joints at 0, a, b and `ground` at rest, after a `rotation` of its crank.

    A `branch` of 1 is that of the position at rest, and -1 is the other one.
    """
    coupler, rocker = np.abs(b - a), np.abs(b - ground)
    rest_side = np.sign(cross(ground - a, b - a))

    def link_angles(crank_rotation: Any, side: Any) -> tuple[Any, Any]:
        """The directions of the coupler and of the rocker, each up to a constant."""
        crank = a * np.exp(1j * crank_rotation)
        diagonal = np.abs(ground - crank)
        # Written so that the diagonal's angle never jumps by 2π.
        diagonal_angle = np.where(
            np.abs(a) < np.abs(ground),
            np.angle(ground) + np.angle(1 - crank / ground),
            np.angle(-a) + crank_rotation + np.angle(1 - ground / crank),
        )
        return (
            diagonal_angle + side * _triangle_angle(coupler, diagonal, rocker),
            diagonal_angle - side * _triangle_angle(rocker, diagonal, coupler),
        )

    coupler_angle, rocker_angle = link_angles(rotation, rest_side * branch)
    coupler_at_rest, rocker_at_rest = link_angles(0.0, rest_side)
    coupler_rotation = coupler_angle - coupler_at_rest
    rocker_rotation = rocker_angle - rocker_at_rest
    arm = (b - ground) * np.exp(1j * rocker_rotation)
    return Loop(
        crank=a * np.exp(1j * rotation),
        follower=ground + arm,
        coupler_rotation=coupler_rotation,
        deflections=_deflections(rotation, coupler_rotation, rocker_rotation, slides=False),
        normal=arm,
        follower_gradient=1j / np.conj(arm),
        slides=False,
    )


def slider_crank(a: Any, b: Any, slide: Any, rotation: Any, branch: Any = 1) -> Loop:
    """The slider-crank with joints at 0, a and b at rest, after a `rotation` of its crank.

    The joint b moves along the unit vector `slide`. `branch` is as for `four_bar`.
    """

    def coupler_angle(crank: Any) -> Any:
        return np.arcsin(np.clip(cross(slide, b - crank) / abs(b - a), -1, 1))

    crank = a * np.exp(1j * rotation)
    angle = coupler_angle(crank)
    angle = np.where(np.equal(branch, 1), angle, np.pi - angle)
    coupler_rotation = np.sign(dot(slide, b - a)) * (angle - coupler_angle(a))
    slider = crank + (b - a) * np.exp(1j * coupler_rotation)
    return Loop(
        crank=crank,
        follower=slider,
        coupler_rotation=coupler_rotation,
        deflections=_deflections(rotation, coupler_rotation, dot(slide, slider - b), slides=True),
        normal=1j * slide,
        follower_gradient=slide,
        slides=True,
    )


def _deflections(crank: Any, coupler: Any, follower: Any, slides: bool) -> Any:
    """The deflections (..., 4) of the joints, from the motions of the three moving links."""
    third = -coupler if slides else follower - coupler
    return np.stack(np.broadcast_arrays(crank, coupler - crank, third, follower), axis=-1)


def _triangle_angle(one: Any, other: Any, opposite: Any) -> Any:
    """The angle between two sides of a triangle, from the lengths of all three."""
    return np.arccos(np.clip((one**2 + other**2 - opposite**2) / (2 * one * other), -1, 1))

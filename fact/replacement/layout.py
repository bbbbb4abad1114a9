"""The shape of a compliant four-bar in one plane. A pin is a knuckle in an open socket.

The crank and the rocker are the side links; the ground and the coupler are the bodies. Points are
complex numbers. Unless they say otherwise, the sizes below are in widths of the bodies.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from manifold3d import CrossSection

from fact.errors import BuildError
from fact.linkages import FourBar
from fact.planar.arrays import as_complex
from fact.planar.cutout import bar, disc, hull, rod, union
from fact.planar.points import cross, dot, pair
from fact.replacement.flexures import LINK_SIGNS, Flexure
from fact.replacement.types import CLAMP, PIN, PIVOT

_OTHER_END = 1, 0, 3, 2
"""For each joint, the joint at the other end of its side link."""

_PART_NAMES = "ground", "crank", "coupler", "rocker"
_PART_OF_SIDE_LINK = 1, 1, 3, 3
"""For each joint, the index of its side link among those parts."""

_KNUCKLE, _SOCKET = 0.7, 1.4
"""The diameter of a pin's knuckle, and the outer diameter of its socket."""

_LINK_WIDTH, _NECK_WIDTH = 0.6, 0.22
"""The width of a rigid side link, and of the neck between it and a knuckle."""

_OVERLAP = 0.1
"""How far a flexure reaches into the body that holds it, so that the two are one piece."""

_BODY_SETBACK = 0.7
"""The least distance from the end of a side link to the centre line of its body."""

_FURTHER_SETBACKS = 4
"""A body may be set back by 0, 1, ... further widths to clear the others: this many choices."""

_WIDTH_DIVISORS = 5, 4, 7
"""The shortest side of the four-bar is divided by each in turn, for the width that is tried."""

_MIN_BODY_WIDTH, _MIN_LINK_WIDTH = 4, 3
"""The least widths of the parts that count as rigid, in thicknesses of a flexure."""

_MAX_MOUTH = 0.97
"""The widest opening of a socket that still holds its knuckle, in diameters of the knuckle."""

_ON_COUPLER = 0.05
"""A loaded point needs no arm if it is this near the coupler's line, in lengths of the coupler."""

_COLLISION_AREA = 1e-6
"""Parts collide if they overlap by more than this, in squares of the width."""

_TRAVEL_SAMPLES, _SWEEP_SAMPLES = 13, 9
"""The numbers of positions in which collisions are sought, and from which a socket is cut."""


def lay_out(
    linkage: FourBar,
    configuration: str,
    flexures: Sequence[Flexure],
    travel_deg: tuple[float, float],
    gap: float,
) -> CrossSection:
    """The first shape of the whole four-bar in which nothing collides. Else raises `BuildError`."""
    joints, point = as_complex(linkage.joints), complex(*linkage.point)
    sides = joints - np.roll(joints, 1)
    off_coupler = abs(cross(sides[2], point - joints[1])) / abs(sides[2]) ** 2
    arm_to = None if off_coupler < _ON_COUPLER else point
    min_width = _MIN_BODY_WIDTH * max(each.thickness for each in flexures)
    setbacks = sorted(np.ndindex(_FURTHER_SETBACKS, _FURTHER_SETBACKS), key=sum)
    causes = []
    for divisor in _WIDTH_DIVISORS:
        width = max(np.abs(sides).min() / divisor, min_width)
        layout = _Layout(linkage, configuration, flexures, travel_deg, gap, width)
        crank, rocker = layout.side_link(0), layout.side_link(3)
        for ground_setback, coupler_setback in setbacks:
            try:
                ground = layout.body((0, 3), ground_setback, None)
                coupler = layout.body((1, 2), coupler_setback, arm_to)
            except BuildError as error:  # a pin would slip out, whatever the setback
                causes.append(error.cause)
                break
            parts = [ground, crank, coupler, rocker]
            if len(ground.decompose()) + len(coupler.decompose()) > 2:
                causes.append("a socket would cut its body in two")
            elif collision := layout.collision(parts):
                causes.append(collision)
            else:
                return union(parts)
    raise BuildError(f"this four-bar cannot be cut from one sheet: {causes[0]}.")


class _Layout:
    """The shapes of the four parts, for one `width` of the bodies."""

    def __init__(
        self,
        linkage: FourBar,
        configuration: str,
        flexures: Sequence[Flexure],
        travel_deg: tuple[float, float],
        gap: float,
        width: float,
    ) -> None:
        self.letters = configuration
        self.gap = gap
        self.width = width
        self.joints = as_complex(linkage.joints)
        spans = self.joints[list(_OTHER_END)] - self.joints
        self.inward = spans / np.abs(spans)
        self.flexures = {joint: each for each in flexures for joint in each.joints}
        self.positions = linkage.at(np.linspace(*travel_deg, _TRAVEL_SAMPLES))
        self.overhang = np.zeros(4)
        """How far each flexure reaches past its joint, towards its body."""
        for joint, flexure in self.flexures.items():
            if flexure.kind == "pivot":
                self.overhang[joint] = flexure.length / 2
            else:
                self.overhang[joint] = (flexure.length - abs(spans[joint])) / len(flexure.joints)

    def along(self, joint: int, distance: Any) -> Any:
        """The point `distance` from a joint along its side link, or across it if imaginary."""
        return self.joints[joint] + self.inward[joint] * distance

    def neck_width(self, pin: int) -> float:
        if self.letters[_OTHER_END[pin]] == CLAMP:
            return self.flexures[_OTHER_END[pin]].thickness
        return _NECK_WIDTH * self.width

    def side_link(self, first: int) -> CrossSection:
        """The crank or the rocker, with its knuckles and flexures, from one of its joints."""
        ends = first, _OTHER_END[first]
        pins = [joint for joint in ends if self.letters[joint] == PIN]
        clamps = [joint for joint in ends if self.letters[joint] == CLAMP]
        knuckles = [disc(self.joints[joint], _KNUCKLE * self.width) for joint in pins]
        if clamps:
            start, end = (self._anchor(joint) for joint in ends)
            return union([*knuckles, bar(start, end, self.flexures[clamps[0]].thickness)])
        return union([*knuckles, *self._rigid_link(ends)])

    def _anchor(self, joint: int) -> Any:
        """Where a side link ends: at the centre of a pin, or just inside the body."""
        if self.letters[joint] == PIN:
            return self.joints[joint]
        return self.along(joint, -self.overhang[joint] - _OVERLAP * self.width)

    def _rigid_link(self, ends: tuple[int, int]) -> list[CrossSection]:
        """A neck or a flexural pivot at each end, and a bar with tapered ends between them."""
        strips = []
        corners: list[complex] = []
        for joint in ends:
            if self.letters[joint] == PIN:
                strip_width = self.neck_width(joint)
                start = _SOCKET * self.width / 2 + 3 * self.gap
            else:
                strip_width = self.flexures[joint].thickness
                start = self.overhang[joint]
            inside_link = self.along(joint, start + self.width / 4)
            strips.append(bar(self._anchor(joint), inside_link, strip_width))
            narrow, wide = sorted([_MIN_LINK_WIDTH * strip_width, _LINK_WIDTH * self.width])
            for distance, width in ((start, narrow), (start + self.width / 2, wide)):
                corners += [self.along(joint, distance + side * width) for side in (0.5j, -0.5j)]
        return [*strips, hull(corners)]

    def body(self, ends: tuple[int, int], setback: float, arm_to: complex | None) -> CrossSection:
        """The ground or the coupler: a post at each joint, a bar between them, and any arm."""
        shapes, feet = [], []
        for joint in ends:
            foot = self.along(joint, -self.overhang[joint] - self.width * (_BODY_SETBACK + setback))
            feet.append(foot)
            shapes.append(bar(foot, self.along(joint, -self.overhang[joint]), self.width))
            if self.letters[joint] == PIN:
                shapes.append(disc(self.joints[joint], _SOCKET * self.width + 2 * self.gap))
        start, end = feet
        shapes.append(rod(start, end, self.width))
        if arm_to is not None:
            fraction = np.clip(dot(end - start, arm_to - start) / abs(end - start) ** 2, 0, 1)
            shapes.append(rod(start + fraction * (end - start), arm_to, _LINK_WIDTH * self.width))
        sockets = [self.socket(joint) for joint in ends if self.letters[joint] == PIN]
        return union(shapes) - union(sockets)

    def socket(self, pin: int) -> CrossSection:
        """What is cut from a body for a pin: room for the knuckle, and for its neck to swing."""
        rotations = np.radians(self.positions.turns_deg[:, pin]) * LINK_SIGNS[pin]
        further = 0.0
        if self.letters[_OTHER_END[pin]] == CLAMP:
            # The end of a cantilever rotates a quarter further than its link.
            further = np.radians(self.flexures[_OTHER_END[pin]].turn_deg / 4)
        sweep = np.linspace(rotations.min() - further, rotations.max() + further, _SWEEP_SAMPLES)
        half_slot = self.neck_width(pin) / 2 + self.gap
        knuckle_radius = _KNUCKLE * self.width / 2
        radius = knuckle_radius + self.gap
        half_mouth = np.ptp(sweep) / 2 + np.arcsin(min(half_slot / radius, 1))
        if half_mouth > np.pi / 2 or radius * np.sin(half_mouth) > _MAX_MOUTH * knuckle_radius:
            raise BuildError(
                f"the pin at joint {pin} would slip out of its socket. Shorten the travel, "
                "lessen the 'gap', or make that joint a flexure"
            )
        slot = np.add.outer([0, self.width + 2 * self.gap], [1j * half_slot, -1j * half_slot])
        swept_slot = np.outer(np.exp(1j * sweep), slot)
        return disc(self.joints[pin], 2 * radius) + hull(self.along(pin, swept_slot))

    def collision(self, parts: list[CrossSection]) -> str | None:
        """Which two of the four parts would hit each other over the travel, in words; or None.

        Each part moves as a rigid one, without the lengths in which it bends or meets its body.
        """
        cores = list(parts)
        for joint, flexure in self.flexures.items():
            outer = self.along(joint, -self.overhang[joint] - 2 * _OVERLAP * self.width)
            inner = self.along(joint, self.overhang[joint] if self.letters[joint] == PIVOT else 0)
            cores[_PART_OF_SIDE_LINK[joint]] -= bar(outer, inner, 1.1 * flexure.thickness)
        for joints in as_complex(self.positions.joints):
            # Part i lies between the joints i - 1 and i.
            rotations_deg = np.angle(np.diff(joints) / np.diff(self.joints), deg=True)
            moved = [cores[0]]
            for i, rotation_deg in enumerate(rotations_deg, start=1):
                rotated = cores[i].translate(pair(-self.joints[i])).rotate(rotation_deg)
                moved.append(rotated.translate(pair(joints[i])))
            for i, j in combinations(range(4), 2):
                if (moved[i] ^ moved[j]).area() > _COLLISION_AREA * self.width**2:
                    return f"the {_PART_NAMES[j]} would hit the {_PART_NAMES[i]}"
        return None

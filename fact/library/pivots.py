"""Designs that only rotate."""

import numpy as np

from fact.elements.blade import Blade
from fact.elements.element import GROUND, STAGE
from fact.elements.notch import Notch
from fact.elements.spherical_notch import SphericalNotch
from fact.elements.wire import Wire
from fact.library.building import (
    HANDBOOK,
    HOPKINS,
    THREE_DIRECTIONS,
    assembly,
    polar,
    profile_blade,
    rotations,
    xyz,
)
from fact.library.listing import listed_as
from fact.model.bodies import Body
from fact.model.design import Design
from fact.model.shapes import Box, Cylinder


@listed_as("Notch hinge", "FRH", f"{HANDBOOK}, EM-11")
def notch_hinge(
    length: float = 8, thickness: float = 0.4, width: float = 15, turn_deg: float = 1
) -> Design:
    """Two round cuts leave a neck. It is stiff and its axis is sharp, but it turns little."""
    neck = Notch((0, -length / 2, 0), (0, length / 2, 0), "z", thickness=thickness, width=width)
    return assembly([neck], rotations("z", turn_deg))


@listed_as("Cross-axis pivot", "FRH RT", f"{HANDBOOK}, EM-13")
def cross_axis_pivot(
    length: float = 40, thickness: float = 0.4, width: float = 10, turn_deg: float = 10
) -> Design:
    """Two blades pass each other at right angles. It turns far, and its axis wanders as it does."""
    blades = [
        Blade(
            xyz(-length / 2 * direction, z),
            xyz(length / 2 * direction, z),
            xyz(1j * direction),
            thickness=thickness,
            width=width,
        )
        for direction, z in ((polar(45), 0.7 * width), (polar(135), -0.7 * width))
    ]
    return assembly(blades, rotations("z", turn_deg))


@listed_as("Cartwheel pivot", "FRH RTP", f"{HANDBOOK}, A.1.11")
def cartwheel_pivot(
    length: float = 20, thickness: float = 0.4, width: float = 10, turn_deg: float = 4
) -> Design:
    """Four spokes meet in a small hub, so it is cut as one profile. Its axis stays put."""
    hub_radius = max(4 * thickness, length / 12)
    spokes = [
        profile_blade(
            hub_radius * direction,
            (hub_radius + length) * direction,
            ("hub", body),
            thickness=thickness,
            width=width,
        )
        for body, side in ((GROUND, -1j), (STAGE, 1j))
        for direction in (side * polar(45), side * polar(-45))
    ]
    middle = Cylinder((0, 0, -width / 2), (0, 0, width / 2), diameter=2 * hub_radius)
    return assembly(spokes, rotations("z", turn_deg), Body("hub", cylinder=middle))


@listed_as("Remote-centre pivot", "RTP BF", f"{HANDBOOK}, M-52")
def remote_centre_pivot(
    length: float = 40,
    reach: float = 25,
    thickness: float = 0.4,
    width: float = 10,
    turn_deg: float = 4,
) -> Design:
    """Two blades form a trapezoid, and it turns where their planes meet: out in free space."""
    blades = [
        profile_blade(
            (reach + length) * direction, reach * direction, thickness=thickness, width=width
        )
        for direction in (polar(-60), polar(-120))
    ]
    return assembly(blades, rotations("z", turn_deg))


@listed_as(
    "Butterfly pivot", "FRH RTL", "S. Henein and others, Flexure Pivot for Aerospace Mechanisms"
)
def butterfly_pivot(
    length: float = 40,
    radius: float = 16,
    thickness: float = 0.4,
    width: float = 12,
    turn_deg: float = 12,
) -> Design:
    """Four trapezoids in series share the turn, and their errors cancel. The three bodies between
    them are loose, which lowers its first mode."""
    # Each trapezoid: the direction of its middle, its half angle, and its outer and inner body.
    trapezoids = [
        (-1j, 15, (GROUND, "lower")),
        (-1j, 45, ("wings", "lower")),
        (1j, 15, (STAGE, "upper")),
        (1j, 45, ("wings", "upper")),
    ]
    blades = []
    for side, angle, bodies in trapezoids:
        for direction in (side * polar(angle), side * polar(-angle)):
            start, end = (radius + length) * direction, radius * direction
            blades.append(profile_blade(start, end, bodies, thickness=thickness, width=width))
    return assembly(blades, rotations("z", turn_deg))


@listed_as("Four-spoke pivot", "FRT RTP", f"{HANDBOOK}, EM-30")
def spoked_pivot(
    length: float = 40,
    radius: float = 10,
    thickness: float = 0.4,
    width: float = 12,
    turn_deg: float = 1,
) -> Design:
    """Symmetry holds the axis still. The spokes must stretch as it turns, so it stiffens soon."""
    spokes = [
        profile_blade(
            (radius + length) * direction, radius * direction, thickness=thickness, width=width
        )
        for direction in (1, 1j, -1, -1j)
    ]
    return assembly(spokes, rotations("z", turn_deg))


@listed_as("Five-wire pivot", "RTP", HOPKINS)
def five_wire_pivot(
    length: float = 40,
    radius: float = 10,
    height: float = 40,
    diameter: float = 1,
    turn_deg: float = 3,
) -> Design:
    """Three wires point at one place on the axis and two at another. Nothing is redundant."""
    cone = [np.array(xyz(0.8 * direction, -0.6)) for direction in THREE_DIRECTIONS]
    wires = [
        Wire((radius + length) * direction, radius * direction, diameter=diameter)
        for direction in cone
    ]
    wires += [
        Wire(
            xyz((radius + length) * direction, height),
            xyz(radius * direction, height),
            diameter=diameter,
        )
        for direction in (polar(45), polar(-45))
    ]
    far = radius + length
    base = Box(center=(0, 0, -0.6 * far - length / 5), size=(2.2 * far, 2.2 * far, length / 6))
    return assembly(wires, rotations("z", turn_deg), Body(GROUND, base))


@listed_as("Skew double rotary", "FU RTO", f"{HANDBOOK}, EM-42")
def skew_double_rotary(
    height: float = 50, spacing: float = 70, diameter: float = 1, turn_deg: float = 3
) -> Design:
    """Each of four wires meets two axes that are at right angles, one above the other."""
    lines = [
        (np.array([x, 0, 0]), np.array([0, y, height]))
        for x in (-spacing / 2, spacing / 2)
        for y in (-spacing / 2, spacing / 2)
    ]
    # The wires stop short of the axes, where they would meet each other.
    wires = [
        Wire(0.85 * low + 0.15 * high, 0.15 * low + 0.85 * high, diameter=diameter)
        for low, high in lines
    ]
    return assembly(wires, [*rotations("x", turn_deg), *rotations("y", turn_deg, (0, 0, height))])


@listed_as("Tip-tilt mount", "FU RTO", f"{HANDBOOK}, M-21")
def tip_tilt_mount(
    length: float = 40, radius: float = 20, diameter: float = 1, turn_deg: float = 2
) -> Design:
    """Three wires in a plane and one along the axis leave two tilts about a point of that plane."""
    wires = [
        Wire(xyz((radius + 1j * length) * direction), xyz(radius * direction), diameter=diameter)
        for direction in THREE_DIRECTIONS
    ]
    wires.append(Wire((0, 0, -1.1 * length), (0, 0, -0.1 * length), diameter=diameter))
    return assembly(wires, rotations("xy", turn_deg))


@listed_as("Tripod", "FU RTO", f"{HANDBOOK}, EM-43")
def tripod(
    length: float = 35, reach: float = 20, diameter: float = 0.8, turn_deg: float = 2
) -> Design:
    """Three wires point at one place, which becomes a ball joint with nothing in it."""
    directions = [np.array(xyz(0.6 * direction, -0.8)) for direction in THREE_DIRECTIONS]
    wires = [
        Wire((reach + length) * direction, reach * direction, diameter=diameter)
        for direction in directions
    ]
    return assembly(wires, rotations("xyz", turn_deg))


@listed_as("Necked ball joint", "FU", f"{HANDBOOK}, EM-11")
def necked_ball_joint(length: float = 8, diameter: float = 0.8, turn_deg: float = 0.5) -> Design:
    """A rod turned down to a neck: the end of a strut, or of an actuator."""
    neck = SphericalNotch((0, 0, -length / 2), (0, 0, length / 2), diameter=diameter)
    return assembly([neck], rotations("xyz", turn_deg))

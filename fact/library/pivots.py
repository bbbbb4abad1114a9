"""Designs that only turn."""

import numpy as np

from fact.elements.blade import Blade
from fact.elements.element import GROUND, STAGE
from fact.elements.notch import Notch
from fact.elements.spherical_notch import SphericalNotch
from fact.elements.wire import Wire
from fact.library.listing import listed_as
from fact.library.parts import HANDBOOK, HOPKINS, THIRDS, assembly, at, leaf, turns
from fact.model.bodies import Body
from fact.model.design import Design
from fact.model.shapes import Box, Cylinder


@listed_as("Notch hinge", "FRH", f"{HANDBOOK}, EM-11")
def notch_hinge(
    length: float = 8, thickness: float = 0.4, width: float = 15, turn_deg: float = 1
) -> Design:
    """Two round cuts leave a neck. It is stiff and its axis is sharp, but it turns little."""
    neck = Notch((0, -length / 2, 0), (0, length / 2, 0), "z", thickness=thickness, width=width)
    return assembly([neck], turns("z", turn_deg))


@listed_as("Cross-axis pivot", "FRH RT", f"{HANDBOOK}, EM-13")
def cross_axis_pivot(
    length: float = 40, thickness: float = 0.4, width: float = 10, turn_deg: float = 10
) -> Design:
    """Two blades pass each other at right angles. It turns far, and its axis wanders as it does."""
    blades = [
        Blade(
            at(-length / 2 * way, z),
            at(length / 2 * way, z),
            at(1j * way),
            thickness=thickness,
            width=width,
        )
        for way, z in (((1 + 1j) / 2**0.5, 0.7 * width), ((-1 + 1j) / 2**0.5, -0.7 * width))
    ]
    return assembly(blades, turns("z", turn_deg))


@listed_as("Cartwheel pivot", "FRH RTP", f"{HANDBOOK}, A.1.11")
def cartwheel_pivot(
    length: float = 20, thickness: float = 0.4, width: float = 10, turn_deg: float = 4
) -> Design:
    """Four spokes meet in a small hub, so it is cut as one profile. Its axis stays put."""
    hub = max(4 * thickness, length / 12)
    spokes = [
        leaf(hub * way, (hub + length) * way, ("hub", body), thickness=thickness, width=width)
        for body, side in ((GROUND, -1j), (STAGE, 1j))
        for way in side * np.exp(1j * np.radians([45, -45]))
    ]
    middle = Cylinder((0, 0, -width / 2), (0, 0, width / 2), diameter=2 * hub)
    return assembly(spokes, turns("z", turn_deg), Body("hub", cylinder=middle))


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
        leaf((reach + length) * way, reach * way, thickness=thickness, width=width)
        for way in -1j * np.exp(1j * np.radians([30, -30]))
    ]
    return assembly(blades, turns("z", turn_deg))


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
    blades = [
        leaf(
            (radius + length) * way, radius * way, (outer, inner), thickness=thickness, width=width
        )
        for end, inner, side in ((GROUND, "lower", -1j), (STAGE, "upper", 1j))
        for outer, angle in ((end, 15), ("wings", 45))
        for way in side * np.exp(1j * np.radians([angle, -angle]))
    ]
    return assembly(blades, turns("z", turn_deg))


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
        leaf((radius + length) * way, radius * way, thickness=thickness, width=width)
        for way in (1, 1j, -1, -1j)
    ]
    return assembly(spokes, turns("z", turn_deg))


@listed_as("Five-wire pivot", "RTP", HOPKINS)
def five_wire_pivot(
    length: float = 40,
    radius: float = 10,
    height: float = 40,
    diameter: float = 1,
    turn_deg: float = 3,
) -> Design:
    """Three wires point at one place on the axis and two at another. Nothing is redundant."""
    cone = [np.array(at(0.8 * way, -0.6)) for way in THIRDS]
    wires = [Wire((radius + length) * way, radius * way, diameter=diameter) for way in cone]
    wires += [
        Wire(at((radius + length) * way, height), at(radius * way, height), diameter=diameter)
        for way in np.exp(1j * np.radians([45, -45]))
    ]
    far = radius + length
    base = Box(center=(0, 0, -0.6 * far - length / 5), size=(2.2 * far, 2.2 * far, length / 6))
    return assembly(wires, turns("z", turn_deg), Body(GROUND, base))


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
    wires = [Wire(0.85 * a + 0.15 * b, 0.15 * a + 0.85 * b, diameter=diameter) for a, b in lines]
    return assembly(wires, [*turns("x", turn_deg), *turns("y", turn_deg, (0, 0, height))])


@listed_as("Tip-tilt mount", "FU RTO", f"{HANDBOOK}, M-21")
def tip_tilt_mount(
    length: float = 40, radius: float = 20, diameter: float = 1, turn_deg: float = 2
) -> Design:
    """Three wires in a plane and one along the axis leave two tilts about a point of that plane."""
    wires = [
        Wire(at((radius + 1j * length) * way), at(radius * way), diameter=diameter)
        for way in THIRDS
    ]
    wires.append(Wire((0, 0, -1.1 * length), (0, 0, -0.1 * length), diameter=diameter))
    return assembly(wires, turns("xy", turn_deg))


@listed_as("Tripod", "FU RTO", f"{HANDBOOK}, EM-43")
def tripod(
    length: float = 35, reach: float = 20, diameter: float = 0.8, turn_deg: float = 2
) -> Design:
    """Three wires point at one place, which becomes a ball joint with nothing in it."""
    ways = [np.array(at(0.6 * way, -0.8)) for way in THIRDS]
    wires = [Wire((reach + length) * way, reach * way, diameter=diameter) for way in ways]
    return assembly(wires, turns("xyz", turn_deg))


@listed_as("Necked ball joint", "FU", f"{HANDBOOK}, EM-11")
def necked_ball_joint(length: float = 8, diameter: float = 0.8, turn_deg: float = 0.5) -> Design:
    """A rod turned down to a neck: the end of a strut, or of an actuator."""
    neck = SphericalNotch((0, 0, -length / 2), (0, 0, length / 2), diameter=diameter)
    return assembly([neck], turns("xyz", turn_deg))

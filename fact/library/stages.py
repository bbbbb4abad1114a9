"""Designs that both rotate and translate, and those that hold still."""

import numpy as np

from fact.elements.blade import Blade
from fact.elements.constraint import Constraint
from fact.elements.element import GROUND, STAGE
from fact.elements.wire import Wire
from fact.library.building import (
    HANDBOOK,
    HOPKINS,
    THREE_DIRECTIONS,
    assembly,
    rotations,
    translations,
    xyz,
)
from fact.library.guides import bent_legs
from fact.library.listing import listed_as
from fact.model.bodies import Body
from fact.model.design import Design
from fact.model.motion import Motion, screw
from fact.model.shapes import Box


def _out_of_plane(travel: float, turn_deg: float) -> list[Motion]:
    return [*rotations("xy", turn_deg), *translations("z", travel)]


@listed_as("Screw", "TRP", HOPKINS)
def screw_stage(
    pitch: float = 15,
    length: float = 40,
    radius: float = 30,
    diameter: float = 1,
    turn_deg: float = 2,
) -> Design:
    """Five leaning wires couple a turn to a rise. One at a distance r and a lean a allows the pitch
    r tan a, so those nearer the axis lean further."""
    outer, inner = radius * THREE_DIRECTIONS, 0.4j * radius * THREE_DIRECTIONS[:2]
    wires = []
    for top in (*outer, *inner):
        # It rises by 1 as it goes back along the tangent by tan a = pitch / r.
        slope = np.array(xyz(-1j * pitch * top / abs(top) ** 2, 1))
        foot = xyz(top) - length * slope / np.linalg.norm(slope)
        wires.append(Wire(foot, xyz(top), diameter=diameter))
    return assembly(wires, [screw("z", pitch, range_deg=turn_deg)])


@listed_as("Cylindrical joint", "TRP", HOPKINS)
def cylindrical_joint(
    length: float = 40,
    radius: float = 8,
    height: float = 40,
    diameter: float = 1,
    travel: float = 1.5,
    turn_deg: float = 3,
) -> Design:
    """Four wires point squarely at a rod, which may turn and slide."""
    wires = [
        Wire(xyz((radius + length) * direction, z), xyz(radius * direction, z), diameter=diameter)
        for z in (0, height)
        for direction in (1, 1j)
    ]
    return assembly(wires, [*rotations("z", turn_deg), *translations("z", travel)])


def _on_posts(
    feet: list[complex], length: float, diameter: float, travel: float, turn_deg: float
) -> Design:
    """A stage on upright wires, which moves in its plane."""
    wires = [Wire(xyz(foot, -length), xyz(foot), diameter=diameter) for foot in feet]
    return assembly(wires, [*rotations("z", turn_deg), *translations("xy", travel)])


@listed_as("Three-wire stage", "TRP SP", HOPKINS)
def three_wire_stage(
    length: float = 40,
    radius: float = 25,
    diameter: float = 0.8,
    travel: float = 1.5,
    turn_deg: float = 2,
) -> Design:
    """A table on three parallel wires moves in its plane, and needs no accuracy to assemble."""
    return _on_posts(list(radius * THREE_DIRECTIONS), length, diameter, travel, turn_deg)


@listed_as("Four-wire stage", "TRP SPP", f"{HANDBOOK}, chapter 6 and M-34")
def four_wire_stage(
    length: float = 40,
    spacing: float = 40,
    diameter: float = 0.8,
    travel: float = 1.5,
    turn_deg: float = 2,
) -> Design:
    """A fourth wire is redundant, but makes a square table symmetric."""
    feet = [spacing * (0.5 + 0.5j) * 1j**corner for corner in range(4)]
    return _on_posts(feet, length, diameter, travel, turn_deg)


@listed_as("Tip-tilt-piston stage", "TRP SPP", HOPKINS)
def tip_tilt_piston(
    length: float = 22,
    radius: float = 18,
    thickness: float = 0.4,
    width: float = 12,
    travel: float = 1,
    turn_deg: float = 1.5,
) -> Design:
    """Three bent blades have their creases in one plane, as for a mirror. Nothing is redundant."""
    legs = bent_legs(radius, 0, length, thickness=thickness, width=width)
    return assembly(legs, _out_of_plane(travel, turn_deg))


@listed_as("Diaphragm", "FTL FUL", f"{HANDBOOK}, M-79")
def diaphragm(
    length: float = 40,
    radius: float = 14,
    thickness: float = 0.6,
    width: float = 5,
    travel: float = 1.5,
    turn_deg: float = 2,
) -> Design:
    """Three flat arms leave a hub along its tangents. It twists a little as it rises."""
    arms = [
        Blade(
            xyz((radius + 1j * length) * direction),
            xyz(radius * direction),
            "z",
            thickness=thickness,
            width=width,
        )
        for direction in THREE_DIRECTIONS
    ]
    return assembly(arms, _out_of_plane(travel, turn_deg))


@listed_as(
    "Ortho-planar spring",
    "ES FTL",
    f"J. J. Parise and others, in the {HANDBOOK}, M-79",
)
def ortho_planar_spring(
    length: float = 36,
    radius: float = 20,
    thickness: float = 0.6,
    width: float = 4,
    travel: float = 3,
    turn_deg: float = 2,
) -> Design:
    """Each of three flat legs folds back on itself, so the platform rises without twisting.
    Its DXF is the flat sheet."""
    arms = []
    for index, direction in enumerate(THREE_DIRECTIONS, 1):
        for distance, body in ((radius, STAGE), (radius + 3 * width, GROUND)):
            start = xyz((distance - 0.5j * length) * direction)
            end = xyz((distance + 0.5j * length) * direction)
            bodies = body, f"fold{index}"
            arms.append(Blade(start, end, "z", between=bodies, thickness=thickness, width=width))
    return assembly(arms, _out_of_plane(travel, turn_deg))


@listed_as(
    "Lamina-emergent torsion joint",
    "FRL FUL",
    f"J. O. Jacobsen and others, in the {HANDBOOK}, EM-35",
)
def torsion_joint(
    length: float = 30,
    spacing: float = 10,
    thickness: float = 0.6,
    width: float = 4,
    travel: float = 0.5,
    turn_deg: float = 12,
) -> Design:
    """Four bars in a sheet twist to make a hinge about x. They can bend too, so the check also
    finds a tilt and a rise, which are stiffer."""
    bars = [
        Blade(
            (direction * spacing / 2, y, 0),
            (direction * (spacing / 2 + length), y, 0),
            "z",
            between=(body, link),
            thickness=thickness,
            width=width,
        )
        for direction, link in ((-1, "left"), (1, "right"))
        for y, body in ((-spacing / 2, GROUND), (spacing / 2, STAGE))
    ]
    want = [*rotations("x", turn_deg), *rotations("y", turn_deg / 10), *translations("z", travel)]
    panels = [
        Body(
            name,
            Box(center=(0, side * 1.45 * spacing, 0), size=(spacing, 2.4 * spacing, thickness)),
        )
        for name, side in ((GROUND, -1), (STAGE, 1))
    ]
    return assembly(bars, want, *panels)


@listed_as(
    "Six-axis stage", "SPP", f"the HexFlex of M. L. Culpepper and others, in the {HANDBOOK}, M-59"
)
def six_axis_stage(
    length: float = 30,
    radius: float = 12,
    side: float = 0.8,
    travel: float = 0.3,
    turn_deg: float = 0.5,
) -> Design:
    """Three tabs in one plane each hold the stage by a wire. Six actuators on the tabs, in the
    plane and out of it, steer all six motions."""
    half_tab = length / 5
    wires = []
    for index, direction in enumerate(THREE_DIRECTIONS, 1):
        tab = f"tab{index}"
        start, end = xyz((radius + length) * direction), xyz(radius * direction)
        wires.append(Wire(start, end, side=side, between=(tab, STAGE)))
        tab_middle = radius + length + half_tab
        for across in (1j, -1j):
            start = xyz((tab_middle + across * (half_tab + length)) * direction)
            end = xyz((tab_middle + across * half_tab) * direction)
            wires.append(Wire(start, end, side=side, between=(GROUND, tab)))
    return assembly(wires, [*rotations("xyz", turn_deg), *translations("xyz", travel)])


@listed_as("Bipod mount", "SPP", HOPKINS)
def bipod_mount(length: float = 30, radius: float = 30, diameter: float = 1.5) -> Design:
    """Three pairs of wires hold a part still, yet let it grow with heat and stay centred."""
    wires = [
        Wire(
            xyz((radius + lean * 0.7 * length) * direction, -0.8 * length),
            xyz((radius + lean * 0.1 * length) * direction),
            diameter=diameter,
        )
        for direction in THREE_DIRECTIONS
        for lean in (1j, -1j)
    ]
    return assembly(wires, [])


@listed_as(
    "Kinematic coupling", "RO SPP", "J. C. Maxwell, as told by L. C. Hale and A. H. Slocum, 2001"
)
def kinematic_coupling(radius: float = 40) -> Design:
    """Three balls rest in three grooves that point at the centre. These are contacts and not
    flexures, so it can be checked but not analysed or exported."""
    balls = []
    for index, direction in enumerate(THREE_DIRECTIONS, 1):
        # Each flank of a groove pushes upwards at 45°, with no moment about the ball.
        forces = tuple((*xyz(flank * direction, 1), 0, 0, 0) for flank in (1j, -1j))
        balls.append(Constraint(forces, at=xyz(radius * direction), name=f"ball{index}"))
    return assembly(balls, [])

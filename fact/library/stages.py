"""Designs that both turn and translate, and those that hold still."""

import numpy as np

from fact.elements.blade import Blade
from fact.elements.constraint import Constraint
from fact.elements.element import GROUND, STAGE
from fact.elements.wire import Wire
from fact.library.guides import bent_legs
from fact.library.listing import listed_as
from fact.library.parts import (
    HANDBOOK,
    HOPKINS,
    THIRDS,
    assembly,
    at,
    shifts,
    turns,
)
from fact.model.bodies import Body
from fact.model.design import Design
from fact.model.motion import Motion, screw
from fact.model.shapes import Box


def _out_of_plane(travel: float, turn_deg: float) -> list[Motion]:
    return [*turns("xy", turn_deg), *shifts("z", travel)]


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
    wires = []
    for place in (*(radius * THIRDS), *(0.4j * radius * THIRDS[:2])):
        lean = np.array(at(-1j * pitch * place / abs(place) ** 2, 1))
        wires.append(
            Wire(at(place) - length * lean / np.linalg.norm(lean), at(place), diameter=diameter)
        )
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
        Wire(at((radius + length) * way, z), at(radius * way, z), diameter=diameter)
        for z in (0, height)
        for way in (1, 1j)
    ]
    return assembly(wires, [*turns("z", turn_deg), *shifts("z", travel)])


def _on_posts(
    feet: list[complex], length: float, diameter: float, travel: float, turn_deg: float
) -> Design:
    wires = [Wire(at(foot, -length), at(foot), diameter=diameter) for foot in feet]
    return assembly(wires, [*turns("z", turn_deg), *shifts("xy", travel)])


@listed_as("Three-wire stage", "TRP SP", HOPKINS)
def three_wire_stage(
    length: float = 40,
    radius: float = 25,
    diameter: float = 0.8,
    travel: float = 1.5,
    turn_deg: float = 2,
) -> Design:
    """A table on three parallel wires moves in its plane, and needs no accuracy to assemble."""
    return _on_posts(list(radius * THIRDS), length, diameter, travel, turn_deg)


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
    legs = bent_legs(radius, 0, 1, length, thickness=thickness, width=width)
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
            at((radius + 1j * length) * way),
            at(radius * way),
            "z",
            thickness=thickness,
            width=width,
        )
        for way in THIRDS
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
    for index, way in enumerate(THIRDS, 1):
        for r, ends in (
            (radius, (STAGE, f"fold{index}")),
            (radius + 3 * width, (GROUND, f"fold{index}")),
        ):
            start, end = (at((r + side * 0.5j * length) * way) for side in (-1, 1))
            arms.append(Blade(start, end, "z", between=ends, thickness=thickness, width=width))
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
            (way * spacing / 2, y, 0),
            (way * (spacing / 2 + length), y, 0),
            "z",
            between=(body, link),
            thickness=thickness,
            width=width,
        )
        for way, link in ((-1, "left"), (1, "right"))
        for y, body in ((-spacing / 2, GROUND), (spacing / 2, STAGE))
    ]
    want = [*turns("x", turn_deg), *turns("y", turn_deg / 10), *shifts("z", travel)]
    leaves = [
        Body(
            name,
            Box(center=(0, side * 1.45 * spacing, 0), size=(spacing, 2.4 * spacing, thickness)),
        )
        for name, side in ((GROUND, -1), (STAGE, 1))
    ]
    return assembly(bars, want, *leaves)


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
    wires, half = [], length / 5
    for index, way in enumerate(THIRDS, 1):
        tab, middle = f"tab{index}", radius + length + half
        wires.append(
            Wire(at((radius + length) * way), at(radius * way), side=side, between=(tab, STAGE))
        )
        for across in (1j, -1j):
            start, end = (at((middle + across * far) * way) for far in (half + length, half))
            wires.append(Wire(start, end, side=side, between=(GROUND, tab)))
    return assembly(wires, [*turns("xyz", turn_deg), *shifts("xyz", travel)])


@listed_as("Bipod mount", "SPP", HOPKINS)
def bipod_mount(length: float = 30, radius: float = 30, diameter: float = 1.5) -> Design:
    """Three pairs of wires hold a part still, yet let it grow with heat and stay centred."""
    wires = [
        Wire(
            at((radius + lean * 0.7 * length) * way, -0.8 * length),
            at((radius + lean * 0.1 * length) * way),
            diameter=diameter,
        )
        for way in THIRDS
        for lean in (1j, -1j)
    ]
    return assembly(wires, [])


@listed_as(
    "Kinematic coupling", "RO SPP", "J. C. Maxwell, as told by L. C. Hale and A. H. Slocum, 2001"
)
def kinematic_coupling(radius: float = 40) -> Design:
    """Three balls rest in three grooves that point at the centre. These are contacts and not
    flexures, so it can be checked but not analysed or exported."""
    balls = [
        Constraint(
            tuple((*at(flank * way, 1), 0, 0, 0) for flank in (1j, -1j)),
            at=at(radius * way),
            name=f"ball{index}",
        )
        for index, way in enumerate(THIRDS, 1)
    ]
    return assembly(balls, [])

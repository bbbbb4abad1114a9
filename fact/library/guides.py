"""Designs that only translate."""

from itertools import product
from typing import Any

from fact.elements.bent_blade import BentBlade
from fact.elements.blade import Blade
from fact.elements.element import GROUND, STAGE
from fact.elements.notch import Notch
from fact.elements.wire import Wire
from fact.library.building import (
    HANDBOOK,
    HOPKINS,
    THREE_DIRECTIONS,
    assembly,
    profile_blade,
    translations,
    xyz,
)
from fact.library.listing import listed_as
from fact.model.design import Design


@listed_as("Parallelogram", "FT TSP PM", f"{HANDBOOK}, M-16")
def parallelogram(
    length: float = 40,
    spacing: float = 40,
    thickness: float = 0.4,
    width: float = 15,
    travel: float = 3,
) -> Design:
    """Two parallel blades. The stage keeps its direction, and drops by 0.6 u²/L as it travels."""
    section: dict[str, Any] = {"thickness": thickness, "width": width}
    blades = [
        profile_blade(x, x + 1j * length, (GROUND, STAGE), **section)
        for x in (-spacing / 2, spacing / 2)
    ]
    return assembly(blades, translations("x", travel))


@listed_as("Notched parallelogram", "TSP PM BF", f"{HANDBOOK}, M-35")
def notched_parallelogram(
    length: float = 6,
    height: float = 40,
    spacing: float = 50,
    thickness: float = 0.4,
    width: float = 12,
    travel: float = 0.7,
) -> Design:
    """Two stiff links on four notches carry more load than blades do, over less travel."""
    section: dict[str, Any] = {"thickness": thickness, "width": width}
    notches = []
    for x, link in ((-spacing / 2, "left"), (spacing / 2, "right")):
        for y, bodies in ((0, (GROUND, link)), (height, (link, STAGE))):
            notches.append(Notch((x, y, 0), (x, y + length, 0), "z", between=bodies, **section))
    return assembly(notches, translations("x", travel))


def _folded(
    side: complex, body: str, start: float, length: float, spacing: float, **section: Any
) -> list[Blade]:
    """Two blades from the ground out to a body, and two between them back to the stage.

    They begin at the distance `start` from the x axis, and run in the direction `side`.
    """
    near, far = start * side, (start + length) * side
    outer = [
        profile_blade(x + near, x + far, (GROUND, body), **section)
        for x in (-1.5 * spacing, 1.5 * spacing)
    ]
    inner = [
        profile_blade(x + far, x + near, (body, STAGE), **section)
        for x in (-spacing / 2, spacing / 2)
    ]
    return outer + inner


@listed_as("Folded parallelogram", "TSL SL PM", f"{HANDBOOK}, M-18")
def folded_parallelogram(
    length: float = 40,
    spacing: float = 20,
    thickness: float = 0.4,
    width: float = 15,
    travel: float = 5,
) -> Design:
    """A second parallelogram hangs back from the first, so that their drops cancel. The body
    between them is loose, and support stiffness falls fast with travel."""
    blades = _folded(1j, "middle", 0, length, spacing, thickness=thickness, width=width)
    return assembly(blades, translations("x", travel))


@listed_as("Mirrored parallelogram", "TSP SL", f"{HANDBOOK}, M-11")
def mirrored_parallelogram(
    length: float = 40,
    spacing: float = 40,
    thickness: float = 0.4,
    width: float = 10,
    travel: float = 0.5,
) -> Design:
    """Blades on both sides make the path straight. They must stretch, so it stiffens once it has
    moved by about their thickness."""
    blades = [
        profile_blade(
            x + 1.2 * length * side, x + 0.2 * length * side, thickness=thickness, width=width
        )
        for x in (-spacing / 2, spacing / 2)
        for side in (1j, -1j)
    ]
    return assembly(blades, translations("x", travel))


@listed_as("Double folded parallelogram", "TSL SL", f"{HANDBOOK}, M-18")
def double_folded_parallelogram(
    length: float = 40,
    spacing: float = 20,
    thickness: float = 0.4,
    width: float = 10,
    travel: float = 4,
) -> Design:
    """A folded parallelogram and its mirror image: straight, long in travel, and free to expand."""
    section: dict[str, Any] = {"thickness": thickness, "width": width}
    blades = _folded(1j, "upper", length / 4, length, spacing, **section)
    blades += _folded(-1j, "lower", length / 4, length, spacing, **section)
    return assembly(blades, translations("x", travel))


@listed_as("Five-wire guide", "TSP", HOPKINS)
def five_wire_guide(
    length: float = 40, spacing: float = 40, diameter: float = 1, travel: float = 2
) -> Design:
    """Three upright wires and two level ones, all across the travel. Nothing is redundant."""
    half = spacing / 2
    feet = half + 0.6j * half, half - 0.6j * half, -half
    wires = [Wire(xyz(foot, -length), xyz(foot), diameter=diameter) for foot in feet]
    wires += [
        Wire((x, half + length, 3 * diameter), (x, half, 3 * diameter), diameter=diameter)
        for x in (-0.8 * half, 0.8 * half)
    ]
    return assembly(wires, translations("x", travel))


def bent_legs(radius: float, z: float, length: float, **section: Any) -> list[BentBlade]:
    """Three bent blades round the z axis. Each rises to a level crease at the height z."""
    return [
        BentBlade(
            xyz((radius + length) * direction, z - length),
            xyz(radius * direction, z),
            corner=xyz((radius + length) * direction, z),
            **section,
        )
        for direction in THREE_DIRECTIONS
    ]


@listed_as("Bent-blade guide", "TSP SL", HOPKINS)
def bent_blade_guide(
    length: float = 25,
    radius: float = 12,
    height: float = 50,
    thickness: float = 0.4,
    width: float = 12,
    travel: float = 1.5,
) -> Design:
    """Two levels of three bent blades guide a rod along a straight line, and none stretches."""
    legs = bent_legs(radius, 0, length, thickness=thickness, width=width)
    legs += bent_legs(radius, height, length, thickness=thickness, width=width)
    return assembly(legs, translations("z", travel))


def _stack(bodies: list[str], length: float, spacing: float, **section: Any) -> list[Blade]:
    """A parallelogram that moves along x, and on it one along y, between three bodies."""
    lowest, middle, top = bodies
    blades = []
    for direction, bottom, joined in ((1, 0, (lowest, middle)), (1j, 1.2 * length, (middle, top))):
        for offset in (-spacing / 2, spacing / 2):
            start, end = xyz(offset * direction, bottom), xyz(offset * direction, bottom + length)
            blades.append(Blade(start, end, xyz(direction), between=joined, **section))
    return blades


@listed_as("Stacked XY stage", "TSO PM", HOPKINS)
def xy_stage(
    length: float = 40,
    spacing: float = 50,
    thickness: float = 0.5,
    width: float = 20,
    travel: float = 2,
) -> Design:
    """One parallelogram stands on another, at right angles."""
    blades = _stack([GROUND, "middle", STAGE], length, spacing, thickness=thickness, width=width)
    return assembly(blades, translations("xy", travel))


@listed_as("Nested XY stage", "TSO SP", f"{HANDBOOK}, M-58")
def nested_xy_stage(
    length: float = 35, thickness: float = 0.4, width: float = 10, travel: float = 0.5
) -> Design:
    """One mirrored parallelogram lies within another, so it is flat and cut as one profile."""
    # For each: its direction of travel, half its spacing, where its blades end, and its bodies.
    outer = 1, 0.85 * length, 1.4 * length, (GROUND, "frame")
    inner = 1j, 0.35 * length, 0.35 * length, ("frame", STAGE)
    blades = []
    for direction, half, near, bodies in (outer, inner):
        for x, side in product((-half, half), (1j, -1j)):
            start = direction * (x + side * (near + length))
            end = direction * (x + side * near)
            blades.append(profile_blade(start, end, bodies, thickness=thickness, width=width))
    return assembly(blades, translations("xy", travel))


@listed_as("XYZ stage", "TSO SP", HOPKINS)
def xyz_stage(
    length: float = 40,
    spacing: float = 50,
    thickness: float = 0.5,
    width: float = 20,
    travel: float = 1.5,
) -> Design:
    """A third parallelogram lies on top of a stacked XY stage."""
    blades = _stack([GROUND, "first", "second"], length, spacing, thickness=thickness, width=width)
    blades += [
        Blade(
            (-length / 2, 0, z),
            (length / 2, 0, z),
            "z",
            between=("second", STAGE),
            thickness=thickness,
            width=width,
        )
        for z in (2.7 * length, 2.7 * length + 0.6 * spacing)
    ]
    return assembly(blades, translations("xyz", travel))

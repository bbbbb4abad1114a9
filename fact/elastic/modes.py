"""The natural modes of a structure, each named by where its strain energy lies."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fact.elastic.guidance import Guidance
from fact.elastic.principal import groups_of_equals
from fact.elastic.spectrum import lowest
from fact.elastic.spring import MODES
from fact.elastic.structure import Structure
from fact.elastic.wording import plain_twist
from fact.elements.element import STAGE
from fact.errors import named
from spacelib import FreedomSpace, Twist
from spacelib.vectors import ORIGIN, Array, norm
from spacelib.words import Words

COUNT = 12
"""How many modes are reported."""

_CUT_OFF = 6.0
"""A flexure's modes count up to this many times the highest frequency that is asked for."""

_SAME_FREQUENCY = 1e-3
"""Modes whose frequencies differ by less than this fraction have no shapes of their own."""

_AXIS_ORDER = np.arange(1, 7)
"""Unequal weights for the stage's six coordinates, which part such modes along x, y and z."""

_FOREMOST = 0.2
"""A mode is named after the parts that have over this fraction of the greatest energy."""

_NOTABLE = 0.1
"""Of a wanted motion: from this size on, another motion in its mode is named apart."""


@dataclass(frozen=True)
class Mode:
    """One natural mode of vibration. Printing it gives its frequency and its description.

    Attributes
    ----------
    frequency_hz : float
    kind : str
        "wanted" or "parasitic" for a motion of the stage, "body" for one of the bodies between, and
        "flexure" for a flexure that vibrates between its ends.
    parts : tuple of str
        The names of the bodies or flexures that it is of.
    twist : Twist or None
        The motion of the first of those bodies, with its small components left out; None for a
        flexure. For a wanted mode it is the wanted motion, without any that is mixed with it.
    description : str

    Examples
    --------
    >>> import fact
    >>> fact.analyze(fact.example("parallelogram")).modes[0].description
    'wanted translation along x'
    """

    frequency_hz: float
    kind: str
    parts: tuple[str, ...]
    twist: Twist | None
    description: str

    def __str__(self) -> str:
        return f"{self.frequency_hz:.4g} Hz: {self.description}"


def vibrations(structure: Structure, count: int = COUNT) -> tuple[Array, Array]:
    """Frequencies in hertz, ascending, and the coordinates (size, n) of their shapes."""
    own = np.concatenate([link.spring.squares for link in structure.links])
    # With its bodies held a structure is stiffer, so this is above the frequencies asked for.
    highest_asked = np.sort(own)[:count][-1]
    limit = _CUT_OFF**2 * highest_asked
    kept = np.concatenate(
        [np.arange(structure.rigid), structure.rigid + np.flatnonzero(own <= limit)]
    )
    mass, stiffness = (matrix[kept][:, kept] for matrix in (structure.mass, structure.stiffness))
    squares, vectors = lowest(stiffness, mass, count, limit * structure.modulus / structure.density)
    shapes = np.zeros((structure.size, len(squares)))
    shapes[kept] = vectors
    return np.sqrt(squares) / (2 * np.pi), shapes


def plain_vibrations(structure: Structure) -> tuple[Array, Array]:
    """As `vibrations`. Of modes with one frequency, it gives the mixes nearest x, y and z."""
    frequencies, shapes = vibrations(structure)
    weights = _AXIS_ORDER * np.repeat([structure.frame.size**2, 1], 3)
    for group in groups_of_equals(frequencies, _SAME_FREQUENCY):
        stage = shapes[:6, group]
        shapes[:, group] = shapes[:, group] @ np.linalg.eigh(stage.T * weights @ stage)[1]
    return frequencies, shapes


def named_modes(structure: Structure, guidance: Guidance) -> list[Mode]:
    """The lowest modes, in ascending order."""
    frequencies, shapes = plain_vibrations(structure)
    return [
        _named(structure, guidance, frequency, shape)
        for frequency, shape in zip(frequencies.tolist(), shapes.T, strict=True)
    ]


def _named(structure: Structure, guidance: Guidance, frequency: float, shape: Array) -> Mode:
    """A mode, named after the greatest of the three parts of its strain energy, which is 1.

    Those are the energy of moving the stage while the other bodies follow freely; that of moving
    those bodies from there; and that of the flexures' own modes.
    """
    words = Words(structure.frame, structure.design.units)
    stage, stiffness = shape[:6], structure.stage_stiffness
    of_stage = stage @ stiffness @ stage
    of_flexures = structure.stiffness.diagonal()[structure.rigid :] * shape[structure.rigid :] ** 2
    of_other_bodies = 1 - of_stage - of_flexures.sum()
    if of_flexures.sum() > max(of_stage, of_other_bodies):
        return _of_flexures(structure, frequency, of_flexures)
    if of_stage <= of_other_bodies:
        return _of_other_bodies(structure, frequency, shape - structure.following @ stage, words)
    wanted = guidance.projection @ stage
    if wanted @ stiffness @ wanted > of_stage / 2:
        twist, text = _wanted_motion(structure, guidance, stage, words)
        return Mode(frequency, "wanted", (STAGE,), twist, f"wanted {text}")
    twist, text = plain_twist(structure, STAGE, stage, words)
    return Mode(frequency, "parasitic", (STAGE,), twist, f"parasitic {text}")


def _of_other_bodies(structure: Structure, frequency: float, shape: Array, words: Words) -> Mode:
    """A mode of the bodies between ground and stage, from their motion with the stage held."""
    kinetic_energies = {
        body: float(shape[place] @ structure.inertias[body].matrix @ shape[place])
        for body, place in structure.places.items()
    }
    bodies = _foremost(kinetic_energies)
    twist, text = plain_twist(structure, bodies[0], shape[structure.places[bodies[0]]], words)
    if len(bodies) == 1:
        return Mode(frequency, "body", bodies, twist, f"intermediate body {named(bodies)}: {text}")
    return Mode(frequency, "body", bodies, twist, f"intermediate bodies {named(bodies, most=5)}")


def _wanted_motion(
    structure: Structure, guidance: Guidance, stage: Array, words: Words
) -> tuple[Twist, str]:
    """The wanted motion in a mode, from the stage's coordinates, and the same in words.

    A weakly held stage also moves in other ways. Those are named apart, and never as wanted.
    """
    frame = structure.frame
    to_origin = structure.at(STAGE, ORIGIN)
    amounts = np.linalg.lstsq(guidance.shapes, guidance.projection @ stage)[0]
    ideal = amounts @ np.array([motion.twist.vector for motion in guidance.motions])
    rest = to_origin @ stage - ideal
    stray = float(norm(frame.to_local(rest)) / norm(frame.to_local(ideal)))
    twist, text = plain_twist(structure, STAGE, stage, words)
    space = FreedomSpace([motion.twist for motion in guidance.motions], frame=frame)
    if stray < _NOTABLE and space.misfit(twist) < _NOTABLE:
        return twist, text
    twist, text = plain_twist(structure, STAGE, np.linalg.solve(to_origin, ideal), words)
    other = plain_twist(structure, STAGE, np.linalg.solve(to_origin, rest), words)[1]
    return twist, f"{text}, mixed with a parasitic {other}"


def _of_flexures(structure: Structure, frequency: float, energies: Array) -> Mode:
    """A mode of flexures, from the energy in each of the own modes of each."""
    counts = [len(link.spring.squares) for link in structure.links]
    by_link = dict(zip(structure.links, np.split(energies, np.cumsum(counts)[:-1]), strict=True))
    names = _foremost({link.name: float(own.sum()) for link, own in by_link.items()})
    link = max(by_link, key=lambda each: by_link[each].sum())
    by_family = np.bincount(link.spring.families[MODES], by_link[link])
    deformation = link.spring.deformation(int(by_family.argmax()))
    return Mode(frequency, "flexure", names, None, f"{deformation} of {named(names, most=5)}")


def _foremost(energies: dict[str, float]) -> tuple[str, ...]:
    least = _FOREMOST * max(energies.values())
    return tuple(name for name, energy in energies.items() if energy > least)

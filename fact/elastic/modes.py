"""The natural modes of a structure, each named by where its strain energy lies."""

from dataclasses import dataclass

import numpy as np

from fact.elastic.guidance import Guidance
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

_CUT_OFF = 6.0
"""A flexure's modes count up to this many times the highest frequency that is asked for."""

_ALIKE = 1e-3

_NOTABLE = 0.1
"""Of a wanted motion: from this size on, another motion in its mode is named apart."""


@dataclass(frozen=True)
class Mode:
    frequency_hz: float
    kind: str
    """ "wanted" or "parasitic" for the stage, "body" for others between, or "flexure"."""
    parts: tuple[str, ...]
    """The bodies or flexures that it is of."""
    twist: Twist | None
    """The motion of the first of those bodies, tidied to two digits; None for a flexure.

    Of a wanted mode it is the wanted motion, without a parasitic one that is mixed with it.
    """
    description: str

    def __str__(self) -> str:
        return f"{self.frequency_hz:.4g} Hz: {self.description}"


def vibrations(structure: Structure, count: int = COUNT) -> tuple[Array, Array]:
    """Frequencies in hertz, ascending, and the coordinates (size, n) of their shapes."""
    own = np.concatenate([link.spring.squares for link in structure.links])
    limit = _CUT_OFF**2 * np.sort(own)[:count][-1]
    (kept,) = np.concatenate([np.ones(structure.rigid), own <= limit]).nonzero()
    mass, stiffness = (matrix[kept][:, kept] for matrix in (structure.mass, structure.stiffness))
    squares, vectors = lowest(stiffness, mass, count, limit * structure.modulus / structure.density)
    shapes = np.zeros((structure.size, len(squares)))
    shapes[kept] = vectors
    return np.sqrt(squares) / (2 * np.pi), shapes


def plain_vibrations(structure: Structure) -> tuple[Array, Array]:
    """Any mix of modes with one frequency is a mode. These are the ones nearest x, y and z."""
    frequencies, shapes = vibrations(structure)
    weights = np.array([1, 2, 3, 4, 5, 6]) * np.repeat([structure.frame.size**2, 1], 3)
    for group in np.split(
        np.arange(len(frequencies)),
        np.flatnonzero(np.diff(frequencies) > _ALIKE * frequencies[1:]) + 1,
    ):
        stage = shapes[:6, group]
        shapes[:, group] = shapes[:, group] @ np.linalg.eigh(stage.T * weights @ stage)[1]
    return frequencies, shapes


def named_modes(structure: Structure, guidance: Guidance) -> list[Mode]:
    frequencies, shapes = plain_vibrations(structure)
    return [
        _named(structure, guidance, f, shape)
        for f, shape in zip(frequencies.tolist(), shapes.T, strict=True)
    ]


def _named(structure: Structure, guidance: Guidance, frequency: float, shape: Array) -> Mode:
    """The energy is that of the stage's place, plus that of the others' from there, plus the
    flexures' own. The three are orthogonal."""
    words = Words(structure.frame, structure.design.units)
    stage, stiffness = shape[:6], structure.stage_stiffness
    own = structure.stiffness.diagonal()[structure.rigid :] * shape[structure.rigid :] ** 2
    placed, inner = (
        stage @ stiffness @ stage,
        (shape - structure.following @ stage)[: structure.rigid],
    )
    between = 1 - placed - own.sum()
    if own.sum() > max(placed, between):
        return _of_flexures(structure, frequency, own)
    if placed > between:
        wanted = guidance.projection @ stage
        if wanted @ stiffness @ wanted > placed / 2:
            twist, text = _wanted_motion(structure, guidance, stage, words)
            return Mode(frequency, "wanted", (STAGE,), twist, f"wanted {text}")
        twist, text = plain_twist(structure, STAGE, stage, words)
        return Mode(frequency, "parasitic", (STAGE,), twist, f"parasitic {text}")
    energies = {
        body: float(inner[place] @ structure.inertias[body].matrix @ inner[place])
        for body, place in structure.places.items()
    }
    bodies = _foremost(energies)
    twist, text = plain_twist(structure, bodies[0], inner[structure.places[bodies[0]]], words)
    what = (
        f"body {named(bodies)}: {text}" if len(bodies) == 1 else f"bodies {named(bodies, most=5)}"
    )
    return Mode(frequency, "body", bodies, twist, f"intermediate {what}")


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


def _of_flexures(structure: Structure, frequency: float, own: Array) -> Mode:
    counts = [len(link.spring.squares) for link in structure.links]
    shares = dict(zip(structure.links, np.split(own, np.cumsum(counts)[:-1]), strict=True))
    names = _foremost({link.name: float(share.sum()) for link, share in shares.items()})
    link = max(shares, key=lambda each: shares[each].sum())
    way = link.spring.deformation(
        int(np.bincount(link.spring.families[MODES], shares[link]).argmax())
    )
    return Mode(frequency, "flexure", names, None, f"{way} of {named(names, most=5)}")


def _foremost(energies: dict[str, float]) -> tuple[str, ...]:
    return tuple(name for name, energy in energies.items() if energy > max(energies.values()) / 5)

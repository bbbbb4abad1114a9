"""Linear buckling: the multiple of a state of stress at which the stiffness gives out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fact import values
from fact.elastic.principal import Eigenwrench
from fact.elastic.spectrum import extremes
from fact.elastic.structure import Structure, diagonal_blocks
from fact.elements.element import GROUND, STAGE
from fact.values import Vector
from spacelib import Wrench
from spacelib.vectors import AXES, Array, cross

NEAR_BUCKLING = 10.0
"""With a smaller factor than this, a load changes the stiffness enough to matter."""


class Force(NamedTuple):
    """It keeps its direction, and moves with a point of a body."""

    body: str
    vector: Array
    at: Array


@dataclass(frozen=True)
class Buckling:
    """The least load along an eigenwrench at which the structure buckles."""

    load_n: float
    wrench: Wrench
    """Of unit force, the way that the load pushes."""
    at: Vector
    """Where it acts: the point of its axis that is nearest the stage's centre of mass."""


def buckling_factors(
    structure: Structure, strains: Array, forces: Sequence[Force]
) -> tuple[float, float]:
    """For this state and for its opposite, given the springs' coordinates and the outer forces."""
    moments = {body: np.zeros((3, 3)) for body in structure.bodies}
    for body, vector, at in forces:
        moments[body] -= np.outer(at - structure.inertias[body].center, vector)
    blocks = []
    for link in structure.links:
        own = structure.modulus * strains[link.ends]
        blocks.append(np.tensordot(own, link.spring.stiffening, 1))
        pull = structure.end_load(link, strains)[3:]
        faces = link.axes.T @ (link.spring.face_moments @ own) @ link.axes
        ends = np.array([link.flexure.start, link.end])
        for body, point, face, sign in zip(link.flexure.between, ends, faces, (-1, 1), strict=True):
            if body != GROUND:
                moments[body] += face + np.outer(
                    point - structure.inertias[body].center, sign * pull
                )
    # A body that turns by θ also moves its points by θ × (θ × r) / 2, against the forces on them.
    bodies = [np.zeros((6, 6)) for _ in moments]
    for matrix, moment in zip(bodies, moments.values(), strict=True):
        matrix[:3, :3] = (moment + moment.T) / 2 - np.trace(moment) * AXES
    least, most = extremes(
        structure.assembled(diagonal_blocks(blocks), bodies), structure.stiffness
    )
    return -1 / least if least < 0 else math.inf, 1 / most if most > 0 else math.inf


def buckling_loads(structure: Structure, held: list[Eigenwrench]) -> list[Buckling]:
    """Ascending, for the eigenwrenches that the flexures constrain, which move no freedom."""
    center, found = structure.inertias[STAGE].center, []
    for each in held:
        force, moment = each.wrench.transformed(translation=-center).vector.reshape(2, 3)
        loads = np.zeros(structure.size)
        loads[:6] = *moment, *force
        at = center + cross(force, moment)
        strains = structure.gather @ structure.solve(loads)
        pushed, pulled = buckling_factors(structure, strains, [Force(STAGE, force, at)])
        wrench = -each.wrench if pulled < 0.999 * pushed else each.wrench
        if (load := min(pushed, pulled)) < math.inf:
            found.append(Buckling(load, wrench, values.point(at)))
    return sorted(found, key=lambda each: float(f"{each.load_n:.4g}"))

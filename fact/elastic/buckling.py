"""Linear buckling: the multiple of a state of stress at which the stiffness gives out."""

from __future__ import annotations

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

_SAME_LOAD = 1e-3
"""Buckling loads that differ by less than this fraction are equal, as symmetry makes them."""


class Force(NamedTuple):
    """A force that keeps its direction, and moves with a point of a body."""

    body: str
    vector: Array
    at: Array


@dataclass(frozen=True)
class Buckling:
    """The least load along one principal direction at which a design buckles.

    Attributes
    ----------
    load_n : float
        In newtons.
    wrench : Wrench
        The line of the load, with a force of 1 in the direction in which it pushes.
    at : tuple of three float
        Where it acts: the point of that line that is nearest the stage's centre of mass.

    Examples
    --------
    >>> import fact
    >>> loads = [each.load_n for each in fact.analyze(fact.example("parallelogram")).buckling]
    >>> len(loads), loads[0] < loads[1]
    (2, True)
    """

    load_n: float
    wrench: Wrench
    at: Vector


def buckling_factors(
    structure: Structure, strains: Array, forces: Sequence[Force]
) -> tuple[float, float]:
    """The multiple of a state at which the structure buckles, and that of its opposite.

    The state is given by the coordinates of the springs, and the outer forces that cause them.
    """
    # For each body: the sum of r ⊗ f over the forces that it exerts, from its centre of mass.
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
                arm = point - structure.inertias[body].center
                moments[body] += face + np.outer(arm, sign * pull)
    # A body that rotates by θ also moves its points by θ × (θ × r) / 2, against those forces.
    bodies = [np.zeros((6, 6)) for _ in moments]
    for matrix, moment in zip(bodies, moments.values(), strict=True):
        matrix[:3, :3] = (moment + moment.T) / 2 - np.trace(moment) * AXES
    least, most = extremes(
        structure.assembled(diagonal_blocks(blocks), bodies), structure.stiffness
    )
    forwards = -1 / least if least < 0 else math.inf
    backwards = 1 / most if most > 0 else math.inf
    return forwards, backwards


def buckling_loads(structure: Structure, held: list[Eigenwrench]) -> list[Buckling]:
    """The buckling load along each of the eigenwrenches that are `held`, the least first."""
    center, found = structure.inertias[STAGE].center, []
    for each in held:
        force, moment = each.wrench.transformed(translation=-center).vector.reshape(2, 3)
        loads = np.zeros(structure.size)
        loads[:6] = *moment, *force
        at = center + cross(force, moment)
        strains = structure.gather @ structure.solve(loads)
        pushed, pulled = buckling_factors(structure, strains, [Force(STAGE, force, at)])
        wrench = -each.wrench if pulled < (1 - _SAME_LOAD) * pushed else each.wrench
        if (load := min(pushed, pulled)) < math.inf:
            found.append(Buckling(load, wrench, values.point(at)))
    # Rounding keeps equal loads in the order of their directions.
    return sorted(found, key=lambda each: float(f"{each.load_n:.4g}"))

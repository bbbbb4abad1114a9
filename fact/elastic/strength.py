"""The loads and stresses that the wanted motions take."""

import math
from dataclasses import dataclass

import numpy as np

from fact.elastic.guidance import Guidance
from fact.elastic.spring import ENDS, RIGID
from fact.elastic.structure import Structure
from fact.kinematics.travel import corner_settings, excess_length
from fact.model.motion import Motion
from spacelib.vectors import AXES, Array

_TRIALS = 1.15 ** np.arange(8)


@dataclass(frozen=True)
class Drive:
    """One motion, with the other wanted ones held.

    Loads are forces for a translation, and torques for a rotation or a screw.
    """

    motion: Motion
    stiffness: float
    """At rest, for a unit of length or a radian."""
    yield_travel: float
    """In the design's units, or in degrees."""
    load: float | None
    """This and the rest are at the end of the range, and None if it has none."""
    stress_mpa: dict[str, float] | None
    safety_factor: float | None
    stretching: float | None
    """The part of the load that comes of flexures that cannot draw their ends in."""


class Strength:
    """The strains are of first order in the travel, and of second where the flexures stretch."""

    def __init__(self, structure: Structure, guidance: Guidance) -> None:
        self.structure, self.motions = structure, guidance.motions
        self.linear = structure.gather @ (structure.following @ guidance.shapes)
        count = len(self.motions)
        forced = np.zeros((len(self.linear), count * count))
        for link in structure.links:
            own = self.linear[link.place].T
            first, second = own[:, RIGID], own[:, RIGID] + own[:, ENDS]
            # In the rod's own axes, and at its last end.
            excess = excess_length(link.flexure, AXES[0], link.flexure.length, first, second)
            forced[link.ends.start + 3] = excess.ravel()
        self.quadratic = structure.settled(forced)[1].reshape(len(forced), count, count)
        self.ranges = np.array([m.range or math.radians(m.range_deg or 0) for m in self.motions])

    def stresses(self, amounts: Array) -> Array:
        """(k, flexures), for amounts (k, n) of the motions."""
        second = np.einsum("cij,ki,kj->kc", self.quadratic, amounts, amounts)
        return self.structure.peak_stresses(amounts @ self.linear.T + second)

    def drives(self) -> list[Drive]:
        return [self._drive(index) for index in range(len(self.motions))]

    def together(self) -> dict[str, float] | None:
        """The peak stress of each flexure anywhere in the ranges, with all motions made at once."""
        (ranged,) = self.ranges.nonzero()
        if not len(ranged):
            return None
        each = np.eye(len(ranged))
        settings = np.vstack([each, -each, corner_settings(len(ranged))])
        return self._by_name(self.stresses(settings @ np.diag(self.ranges)[ranged]).max(axis=0))

    def _by_name(self, stresses: Array) -> dict[str, float]:
        return dict(zip(self.structure.design.names, stresses.tolist(), strict=True))

    def _drive(self, index: int) -> Drive:
        structure, motion, travel = self.structure, self.motions[index], float(self.ranges[index])
        orders = np.array([self.linear[:, index], self.quadratic[:, index, index]])
        stiffness, cubic = (float(order @ (structure.own_stiffness @ order)) for order in orders)
        strength = structure.material.yield_mpa
        # The two orders can at worst add up, which gives a travel that is surely safe.
        first, second = structure.peak_stresses(orders).max(axis=1)
        safe = 2 * strength / (first + math.sqrt(first**2 + 4 * second * strength))
        travels = np.outer([1, -1], [travel, *(safe * _TRIALS)])
        amounts = np.outer(travels, np.eye(len(self.motions))[index])
        found = self.stresses(amounts).reshape(2, len(_TRIALS) + 1, -1).max(axis=0)
        limit = safe * float(np.interp(strength, found[1:].max(axis=1), _TRIALS))
        limit = math.degrees(limit) if motion.rotation else limit
        if not travel:
            return Drive(motion, stiffness, limit, None, None, None, None)
        load = stiffness * travel + 2 * cubic * travel**3
        safety, stretching = strength / float(found[0].max()), 1 - stiffness * travel / load
        return Drive(motion, stiffness, limit, load, self._by_name(found[0]), safety, stretching)

"""The loads and stresses that the wanted motions take."""

import math
from dataclasses import dataclass

import numpy as np

from fact.elastic.buckling import buckling_factors
from fact.elastic.guidance import Guidance
from fact.elastic.spring import ENDS, RIGID
from fact.elastic.stretching import Fibres
from fact.elastic.structure import Structure
from fact.elastic.validity import bending_level
from fact.kinematics.poses import corner_settings
from fact.kinematics.shortening import excess_length
from fact.model.motion import Motion
from spacelib.vectors import AXES, Array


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
    buckling_travel: float | None
    """At which flexures that draw in unequally buckle each other; None if they never do."""
    stretching: float
    """The part of the load that comes of stretching, at the end of the range.

    With no range it is at yield, or at `model_travel` if that is less.
    """
    load: float | None
    """This and the rest are at the end of the range, and None if it has none."""
    stress_mpa: dict[str, float] | None
    safety_factor: float | None
    model_travel: float
    """The travel beyond which the model of small motions does not hold. Its unit is the range's."""


def buckles_in_range(drive: Drive) -> bool:
    return (drive.buckling_travel or math.inf) < (drive.motion.travel or 0)


class Strength:
    """The strains are of first order in the travel, and of second where the flexures stretch."""

    def __init__(self, structure: Structure, guidance: Guidance, *, redundant: bool) -> None:
        self.structure, self.motions, self.redundant = structure, guidance.motions, redundant
        self.fibres = {link: own for link in structure.links if (own := Fibres.of(link))}
        self.linear = structure.gather @ (structure.following @ guidance.shapes)
        count = len(self.motions)
        forced = np.zeros((len(self.linear), count * count))
        for link in structure.links:
            own = self.linear[link.place].T
            first, second = own[:, RIGID], own[:, RIGID] + own[:, ENDS]
            # In the rod's own axes, and at its last end.
            excess = excess_length(link.spring.rod, AXES, first, second)
            if link in self.fibres:
                excess += self.fibres[link].shortening(own[:, ENDS.start])
            forced[link.ends.start + 3] = excess.ravel()
        places, strains = structure.settled(forced)
        self.quadratic = strains.reshape(len(forced), count, count)
        self.drifts = (places[:6] - guidance.projection @ places[:6]).reshape(6, count, count)
        """How the stage leaves its ideal path, as a quadratic form in the motions' amounts."""
        self.ranges = np.array([m.range or math.radians(m.range_deg or 0) for m in self.motions])

    def stresses(self, amounts: Array) -> Array:
        """(k, flexures), for amounts (k, n) of the motions."""
        second = np.einsum("cij,ki,kj->kc", self.quadratic, amounts, amounts)
        first, edges = amounts @ self.linear.T, np.zeros((len(amounts), len(self.structure.links)))
        for index, link in enumerate(self.structure.links):
            if fibres := self.fibres.get(link):
                twists, stretches = first[:, link.ends.start], second[:, link.ends.start + 3]
                edges[:, index] = (
                    1000 * self.structure.material.young_gpa * fibres.edge_strain(twists)
                )
                first[:, link.place] *= fibres.sharpening(stretches, twists)[:, None]
        return np.asarray(self.structure.peak_stresses(first + second) + edges)

    def drives(self) -> list[Drive]:
        return [self.drive(index) for index in range(len(self.motions))]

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

    def drive(self, index: int) -> Drive:
        structure, motion, travel = self.structure, self.motions[index], float(self.ranges[index])
        orders = np.array([self.linear[:, index], self.quadratic[:, index, index]])
        stiffness, cubic = (float(order @ (structure.own_stiffness @ order)) for order in orders)
        cubic += structure.modulus * sum(
            f.stiffening(orders[0, link.ends.start]) for link, f in self.fibres.items()
        )
        strength, scale = structure.material.yield_mpa, math.degrees(1) if motion.rotation else 1
        limit = self._yield_travel(
            index, strength / float(structure.peak_stresses(orders[0]).max())
        )
        factor = buckling_factors(structure, orders[1], [])[0] if self.redundant else math.inf
        buckling = scale * math.sqrt(factor) if factor < (3 * max(limit, travel)) ** 2 else None
        valid = 1 / bending_level(structure, orders[0])
        stretching = 1 - stiffness / (stiffness + 2 * cubic * (travel or min(limit, valid)) ** 2)
        always = motion, stiffness, scale * limit, buckling, stretching
        if not travel:
            return Drive(*always, None, None, None, scale * valid)
        (found,) = self._either_way(index, np.array([travel]))
        load = stiffness * travel + 2 * cubic * travel**3
        safety = strength / float(found.max())
        return Drive(*always, load, self._by_name(found), safety, scale * valid)

    def _either_way(self, index: int, travels: Array) -> Array:
        amounts = np.outer([*travels, *-travels], np.eye(len(self.motions))[index])
        return np.asarray(self.stresses(amounts).reshape(2, len(travels), -1).max(axis=0))

    def _yield_travel(self, index: int, linear: float) -> float:
        """By the secant method on logarithms, in which stress against travel is nearly straight."""
        travel, slope, last = linear, 1.5, None
        for _ in range(12):
            over = math.log(
                self._either_way(index, np.array([travel])).max()
                / self.structure.material.yield_mpa
            )
            if abs(over) < 1e-3:
                break
            if last:
                slope = float(np.clip((over - last[1]) / math.log(travel / last[0]), 0.7, 3))
            last, travel = (travel, over), travel * math.exp(-over / slope)
        return travel

"""The loads and stresses that the wanted motions take."""

from __future__ import annotations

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

_TWIST, _STRETCH = ENDS.start, ENDS.start + 3
"""Among a spring's coordinates: the rotation about its length, and the translation along it."""

_FURTHEST_BUCKLING = 3
"""Buckling is reported up to so many times the range, or the travel at yield if that is more."""

_YIELD_TOLERANCE = 1e-3
"""The travel at yield is found to this fraction of the strength."""

_MOST_YIELD_STEPS = 12

_FIRST_EXPONENT, _EXPONENTS = 1.5, (0.7, 3)
"""The stress grows as a power of the travel: 1 in bending, and 2 in stretching."""


@dataclass(frozen=True)
class Drive:
    """The stiffness and the strength of one wanted motion, with the other wanted ones held.

    A travel is in the design's units, or in degrees for a rotation or a screw. A load is a force in
    newtons, or for those a torque.

    Attributes
    ----------
    motion : Motion
    stiffness : float
        At rest: the load for a unit of length, or for a radian.
    yield_travel : float
        The travel at which a flexure yields.
    buckling_travel : float or None
        The travel at which flexures that draw in unequally buckle each other, if they do.
    stretching : float
        The fraction of the load that comes of stretching, at the end of the range. With no range it
        is at `yield_travel`, or at `model_travel` if that is less.
    load, safety_factor : float or None
        At the end of the range; None if the motion has none.
    stress_mpa : dict of str to float, or None
        The peak in each flexure there.
    model_travel : float
        The travel beyond which the model of small motions does not hold.

    Examples
    --------
    >>> import fact
    >>> (drive,) = fact.analyze(fact.example("parallelogram")).drives
    >>> drive.yield_travel > drive.motion.range
    True
    """

    motion: Motion
    stiffness: float
    yield_travel: float
    buckling_travel: float | None
    stretching: float
    load: float | None
    stress_mpa: dict[str, float] | None
    safety_factor: float | None
    model_travel: float


def buckles_in_range(drive: Drive) -> bool:
    """Whether the flexures buckle each other within the range of the motion."""
    return (drive.buckling_travel or math.inf) < (drive.motion.travel or 0)


class Strength:
    """The strains of some motions: of first order in the travel, and of second by stretching.

    An *amount* of a motion is in radians or in the design's units. Only a `redundant` design can
    load its own flexures as they draw in, so only there is buckling looked for.
    """

    def __init__(self, structure: Structure, guidance: Guidance, *, redundant: bool) -> None:
        self.structure, self.motions, self.redundant = structure, guidance.motions, redundant
        self.ranges = np.array([m.range or math.radians(m.range_deg or 0) for m in self.motions])
        self.fibres = {link: own for link in structure.links if (own := Fibres.of(link))}
        self.linear = structure.gather @ (structure.following @ guidance.shapes)
        """The springs' coordinates (coordinates, motions), for a unit amount of each motion."""
        count = len(self.motions)
        places, strains = structure.settled(self._excess_lengths())
        self.quadratic = strains.reshape(len(strains), count, count)
        """Their part of second order, as a quadratic form in the amounts."""
        stage = places[:6]
        self.drifts = (stage - guidance.projection @ stage).reshape(6, count, count)
        """How the stage leaves its ideal path, as a quadratic form in the amounts."""

    def _excess_lengths(self) -> Array:
        """The springs' coordinates if the bodies kept to their screws: (coordinates, motions²)."""
        forced = np.zeros((len(self.linear), len(self.motions) ** 2))
        for link in self.structure.links:
            own = self.linear[link.place].T
            first, second = own[:, RIGID], own[:, RIGID] + own[:, ENDS]
            excess = excess_length(link.spring.rod, AXES, first, second)
            if link in self.fibres:
                excess += self.fibres[link].shortening(own[:, _TWIST])
            forced[link.first + _STRETCH] = excess.ravel()
        return forced

    def stresses(self, amounts: Array) -> Array:
        """The peak stresses (k, flexures) in MPa, for amounts (k, motions)."""
        structure = self.structure
        first_order = amounts @ self.linear.T
        second_order = np.einsum("cij,ki,kj->kc", self.quadratic, amounts, amounts)
        edge_strains = np.zeros((len(amounts), len(structure.links)))
        for index, link in enumerate(structure.links):
            if fibres := self.fibres.get(link):
                twists = first_order[:, link.first + _TWIST]
                stretches = second_order[:, link.first + _STRETCH]
                edge_strains[:, index] = fibres.edge_strain(twists)
                first_order[:, link.place] *= fibres.sharpening(stretches, twists)[:, None]
        at_edges = 1000 * structure.material.young_gpa * edge_strains
        return np.asarray(structure.peak_stresses(first_order + second_order) + at_edges)

    def drives(self) -> list[Drive]:
        """The `drive` of each motion."""
        return [self.drive(index) for index in range(len(self.motions))]

    def together(self) -> dict[str, float] | None:
        """The peak stress of each flexure anywhere in the ranges, with all motions made at once."""
        (ranged,) = self.ranges.nonzero()
        if not len(ranged):
            return None
        each = np.eye(len(ranged))
        fractions = np.vstack([each, -each, corner_settings(len(ranged))])
        return self._by_name(self.stresses(fractions @ np.diag(self.ranges)[ranged]).max(axis=0))

    def drive(self, index: int) -> Drive:
        """One of the motions, with the others held."""
        structure, motion, end = self.structure, self.motions[index], float(self.ranges[index])
        first_order, second_order = self.linear[:, index], self.quadratic[:, index, index]
        # At an amount x the energy is (stiffness x² + quartic x⁴) / 2.
        stiffness = float(first_order @ (structure.own_stiffness @ first_order))
        quartic = float(second_order @ (structure.own_stiffness @ second_order))
        for link, fibres in self.fibres.items():
            quartic += structure.modulus * fibres.stiffening(first_order[link.first + _TWIST])

        at_yield = self._yield_amount(index)
        model_limit = 1 / bending_level(structure, first_order)
        at_buckling = math.inf
        if self.redundant:
            at_buckling = math.sqrt(buckling_factors(structure, second_order, [])[0])
        can_buckle = at_buckling < _FURTHEST_BUCKLING * max(at_yield, end)
        by_stretching = 2 * quartic * (end or min(at_yield, model_limit)) ** 2

        load = stress_mpa = safety_factor = None
        if end:
            stresses = self._either_way(index, end)
            load = (stiffness + by_stretching) * end
            stress_mpa = self._by_name(stresses)
            safety_factor = structure.material.yield_mpa / float(stresses.max())
        to_travel = math.degrees(1) if motion.rotation else 1
        return Drive(
            motion=motion,
            stiffness=stiffness,
            yield_travel=to_travel * at_yield,
            buckling_travel=to_travel * at_buckling if can_buckle else None,
            stretching=by_stretching / (stiffness + by_stretching),
            load=load,
            stress_mpa=stress_mpa,
            safety_factor=safety_factor,
            model_travel=to_travel * model_limit,
        )

    def _by_name(self, stresses: Array) -> dict[str, float]:
        return dict(zip(self.structure.design.names, stresses.tolist(), strict=True))

    def _either_way(self, index: int, amount: float) -> Array:
        """The higher stress (flexures,) of one motion at this amount, forwards or backwards."""
        amounts = np.outer([amount, -amount], np.eye(len(self.motions))[index])
        return np.asarray(self.stresses(amounts).max(axis=0))

    def _yield_amount(self, index: int) -> float:
        """By the secant method on logarithms, in which stress against travel is nearly straight."""
        strength = self.structure.material.yield_mpa
        amount = strength / float(self.structure.peak_stresses(self.linear[:, index]).max())
        exponent, previous = _FIRST_EXPONENT, None
        for _ in range(_MOST_YIELD_STEPS):
            excess = math.log(self._either_way(index, amount).max() / strength)
            if abs(excess) < _YIELD_TOLERANCE:
                break
            if previous:
                previous_amount, previous_excess = previous
                slope = (excess - previous_excess) / math.log(amount / previous_amount)
                exponent = float(np.clip(slope, *_EXPONENTS))
            previous = amount, excess
            amount *= math.exp(-excess / exponent)
        return amount

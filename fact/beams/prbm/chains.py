"""Models with several springs, for a force and a moment together: A.1.8 and A.1.9."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.beams.beam import Beam, Deflection
from fact.beams.prbm.factors import Factors
from fact.planar.arrays import as_points, require, warn_outside_range
from fact.planar.points import cross, dot
from spacelib.vectors import Array

# Table A.5.3: the lengths of the four links in L, and the three springs in EI/L.
_THREE_SPRING_CONSTANTS = {
    "chen": ((0.125, 0.351, 0.388, 0.136), (3.25, 2.84, 2.95)),
    "su": ((0.1, 0.35, 0.40, 0.15), (3.51, 2.99, 2.58)),
    "moment": ((0.1, 0.35, 0.40, 0.15), (3.52, 2.79, 2.80)),
    "force": ((0.1, 0.35, 0.40, 0.15), (3.72, 2.87, 2.26)),
}

_LOAD_FRACTIONS = np.linspace(0, 1, 41)[1:] ** 2
"""The load is raised in these steps, so that the solution stays on the path from rest."""

_NEWTON_STEPS = 4
"""The number of steps of Newton's method at each load."""

_MAX_NEWTON_STEP = 0.3
"""In radians. A longer step is shortened, so that it does not jump to another equilibrium."""

_TOLERANCE = 1e-8
"""In radians. If the last step of Newton's method is longer, no equilibrium was found."""


@dataclass(frozen=True, eq=False)
class LinkChain:
    """A pseudo-rigid-body model of a beam: rigid links in a row, with a spring at each pivot.

    Attributes
    ----------
    beam : Beam
        The beam that it stands for.
    pivots : ndarray, shape (..., n)
        The position of each pivot along x, from the root, in mm.
    stiffness : ndarray, shape (..., n)
        The stiffness of each spring, in N·mm/rad.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> prbm.three_springs(beam).pivots.round(1).tolist()
    [12.5, 47.6, 86.4]
    """

    beam: Beam
    pivots: Array
    stiffness: Array
    _is_outside_range: Callable[[Array], Any] = field(repr=False)
    """From the rotations (..., n) of the pivots in radians, to whether the model fails there."""
    _valid_range: str = field(repr=False)

    def under(
        self, force_x: ArrayLike = 0.0, force_y: ArrayLike = 0.0, moment: ArrayLike = 0.0
    ) -> Deflection:
        """The equilibrium that the chain reaches as the loads are raised together from zero.

        Parameters
        ----------
        force_x, force_y : array_like, optional
            The force on the end, in N.
        moment : array_like, optional
            The moment on the end, in N·mm.

        Raises
        ------
        DesignError
            If the model buckles or snaps through on the way.
        """
        force_x, force_y, moment = self.beam._broadcast(
            force_x=force_x, force_y=force_y, moment=moment
        )
        force = (force_x + 1j * force_y)[..., None]
        rotations = self._equilibrium(force, moment[..., None])
        warn_outside_range(self._is_outside_range(rotations), self._valid_range)
        joints = self._joints(rotations)
        end = joints[..., -1]
        bending_moments = moment[..., None] + cross(end[..., None] - joints, force)
        return Deflection(
            x=end.real,
            y=end.imag,
            angle_deg=np.degrees(rotations.sum(axis=-1)),
            force_x=force_x,
            force_y=force_y,
            moment=moment,
            stress_mpa=self.beam._stress(np.abs(bending_moments).max(axis=-1), force_x),
            shape=as_points(joints),
        )

    def _equilibrium(self, force: Any, moment: Array) -> Array:
        """The rotations (..., n) of the pivots, under a complex force and a moment (..., 1)."""
        count = self.pivots.shape[-1]
        rotations = np.zeros((*moment.shape[:-1], count))
        # The rotation of one pivot changes the moment at another by the arm of the later of them.
        later_pivot = np.maximum.outer(np.arange(count), np.arange(count))
        for fraction in np.repeat(_LOAD_FRACTIONS, _NEWTON_STEPS):
            joints = self._joints(rotations)
            arms = joints[..., -1:] - joints[..., 1:-1]
            unbalanced = self.stiffness * rotations - fraction * (cross(arms, force) + moment)
            load_stiffness = fraction * dot(arms, force)[..., later_pivot]
            tangent = self.stiffness[..., None] * np.eye(count) + load_stiffness
            stable = np.linalg.eigvalsh(tangent)[..., 0] > 0
            require(stable, "the model buckles or snaps through under this load")
            step = np.linalg.solve(tangent, unbalanced[..., None])[..., 0]
            longest = np.abs(step).max(axis=-1)
            rotations = rotations - step / np.maximum(longest[..., None] / _MAX_NEWTON_STEP, 1)
        require(longest < _TOLERANCE, "the model snaps through under this load")
        return rotations

    def _joints(self, rotations: Array) -> Any:
        """The positions (..., n + 2) of the root, the pivots and the end, as complex numbers."""
        lengths = np.diff(self.pivots, prepend=0, append=self.beam.length[..., None])
        leading_zero = [(0, 0)] * (rotations.ndim - 1) + [(1, 0)]
        link_angles = np.pad(rotations.cumsum(axis=-1), leading_zero)
        return np.pad(np.cumsum(lengths * np.exp(1j * link_angles), axis=-1), leading_zero)


def two_springs(beam: Beam) -> LinkChain:
    """The model of a beam that bends as an S, under a force and a moment (A.1.8).

    It has the springs of `fixed_guided`, but its end is free to rotate.

    Parameters
    ----------
    beam : Beam
        The beam, clamped at the origin.

    Returns
    -------
    LinkChain
        Three links and two springs.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> round(prbm.two_springs(beam).under(force_y=2, moment=-100).y, 1)
    7.6
    """
    factors = Factors.of(np.zeros(()))
    end_link = (1 - factors.gamma) / 2
    spring = 2 * factors.gamma * factors.stiffness

    def is_outside_range(rotations: Array) -> Any:
        link_angle = np.abs(rotations[..., 0])
        end_angle = np.abs(rotations.sum(axis=-1))
        return (end_angle > link_angle / 4) | (link_angle > factors.force_limit)

    valid = "it is for an S-bend, whose end turns by at most a quarter of what its link does"
    return _chain(beam, [end_link, 1 - end_link], [spring, spring], is_outside_range, valid)


def three_springs(beam: Beam, constants: str = "chen") -> LinkChain:
    """Su's 3R model of a beam with no inflection, under a force and a moment (A.1.9).

    Parameters
    ----------
    beam : Beam
        The beam, clamped at the origin.
    constants : {"chen", "su", "moment", "force"}, optional
        The set of constants. The first two suit any load, and the others one kind of load alone.

    Returns
    -------
    LinkChain
        Four links and three springs.

    Examples
    --------
    >>> from fact.beams import Beam, prbm
    >>> beam = Beam(length=100, thickness=0.5, width=10, young_gpa=200)
    >>> round(prbm.three_springs(beam).under(force_y=1, moment=50).y, 1)
    26.7
    """
    links, springs = _THREE_SPRING_CONSTANTS[
        values.option("constants", values.one_of(*_THREE_SPRING_CONSTANTS), constants)
    ]

    def is_outside_range(rotations: Array) -> Any:
        has_inflection = rotations.min(axis=-1) * rotations.max(axis=-1) < 0
        return has_inflection | (np.abs(rotations.sum(axis=-1)) > np.radians(270))

    valid = "it is for a beam with no inflection, whose end turns by up to 270°"
    return _chain(beam, np.cumsum(links)[:-1], springs, is_outside_range, valid)


def _chain(
    beam: Beam, pivots: Any, springs: Any, is_outside_range: Callable[[Array], Any], valid: str
) -> LinkChain:
    """The chain with `pivots` in L from the root, and `springs` in EI/L."""
    positions = np.multiply.outer(beam.length, pivots)
    stiffness = np.multiply.outer(beam.rigidity / beam.length, springs)
    return LinkChain(beam, positions, stiffness, is_outside_range, valid)

"""The result of a topology optimization."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from fact.errors import BuildError
from fact.planar.framework import Framework
from fact.topology.problem import Problem
from spacelib.markup import Displayed
from spacelib.vectors import Array

if TYPE_CHECKING:
    from fact.planar.cutout import Cutout

_MIN_GAIN = 1e-3
"""With a lower gain the output stands still or moves the wrong way, so the search has failed."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Optimum(Displayed):
    """An optimized mechanism, as `simp` and `ground_structure` return it.

    Attributes
    ----------
    problem : Problem
        What was asked for.
    cutout : Cutout
        The whole part, with its mirror image.
    input_motion, output_motion : float
        The translation of each port along its direction, against both springs, in mm for 1 N at
        the input.
    history : ndarray, shape (steps,)
        The objective at each step.
    density : ndarray, shape (rows, columns), or None
        From `simp`: the density of each cell, from 0 to 1, with a row for each y.
    framework : Framework or None
        From `ground_structure`: the beams that are left, without their mirror images.

    Examples
    --------
    >>> from fact.topology import Port, Problem, ground_structure
    >>> inverter = Problem(
    ...     size=(100, 50),
    ...     depth=5,
    ...     material="pom",
    ...     mirror=True,
    ...     input=Port((0, 0), "x", stiffness=1000),
    ...     output=Port((100, 0), "-x", stiffness=50),
    ...     fixed=[((0, 42), (0, 50))],
    ... )
    >>> found = ground_structure(inverter, cells=2)
    >>> found.output_motion > 0, found.cutout.pieces
    (True, 1)
    """

    problem: Problem
    cutout: Cutout
    input_motion: float
    output_motion: float
    history: Array
    density: Array | None = None
    framework: Framework | None = None

    def __post_init__(self) -> None:
        if self.output_motion < _MIN_GAIN * self.input_motion:
            raise BuildError(
                "no layout was found that moves the output the wanted way. Allow more "
                "'volume_fraction', hold it in another place, or soften the output's spring."
            )

    @property
    def gain(self) -> float:
        """The motion of the output over that of the input."""
        return self.output_motion / self.input_motion

    @property
    def volume_fraction(self) -> float:
        """The fraction of the design space that the cutout fills."""
        width, height = self.problem._size
        halves = 2 if self.problem.mirror else 1
        return self.cutout.area / (width * height * halves)

    def __str__(self) -> str:
        return (
            f"1 N moves the input {self.input_motion:.3g} mm and the output "
            f"{self.output_motion:.3g} mm: a gain of {self.gain:.3g}. "
            f"It fills {self.volume_fraction:.0%} of the space."
        )

"""A frame that passes a motion from an input to an output, and its gain."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fact.planar.framework import Deformation, Framework
from spacelib.markup import Displayed
from spacelib.vectors import Array

_MAX_STAGE_GAIN = 3
"""A stage with a higher gain costs stress and stiffness, so the text warns of it."""


@dataclass(frozen=True, eq=False)
class Amplifier(Displayed):
    """A chain of compliant four-bars, as `four_bar` and `amplifier` return it.

    Attributes
    ----------
    framework : Framework
        The frame. Its first nodes are the guided points, from the input to the output.
    directions : ndarray, shape (n, 2)
        The unit vector along which each guided point moves.
    stage_gains : tuple of float
        The gain of each four-bar, from its instant centre.
    instant_centers : tuple
        The point (x, y) about which each floating beam rotates, in mm; None if it only translates.
    shortfall : str or None
        A sentence, if the gain that was asked for could not be reached.

    Examples
    --------
    >>> from fact.blocks import four_bar
    >>> bend = four_bar([(0, 0), (60, 30)], ("x", "y"), thickness=0.5, depth=5, material="pom")
    >>> [round(each, 3) for each in bend.instant_centers[0]]
    [0.0, 30.0]
    """

    framework: Framework
    directions: Array
    stage_gains: tuple[float, ...]
    instant_centers: tuple[tuple[float, float] | None, ...]
    shortfall: str | None = None

    @property
    def ideal_gain(self) -> float:
        """The output's motion over the input's, from the instant centres."""
        return float(np.prod(self.stage_gains))

    @cached_property
    def deformation(self) -> Deformation:
        """The deformation under 1 N at the input."""
        return self.framework.under({0: (*self.directions[0], 0)})

    def _motion(self, index: int) -> float:
        """The translation of a guided point along its direction, in mm for 1 N at the input."""
        return float(self.deformation.moves[index, :2] @ self.directions[index])

    @property
    def gain(self) -> float:
        """The output's motion over the input's, in the elastic frame with no load on the output."""
        return self._motion(len(self.directions) - 1) / self._motion(0)

    @property
    def input_stiffness(self) -> float:
        """The stiffness at the input, with no load on the output, in N/mm."""
        return 1 / self._motion(0)

    def __str__(self) -> str:
        stress = self.deformation.stress_mpa.max() * self.input_stiffness
        lines = [
            f"Gain {self.gain:.4g} as a frame, and {self.ideal_gain:.4g} by instant centres.",
            f"Each mm of input takes {self.input_stiffness:.4g} N and adds {stress:.4g} MPa.",
        ]
        if max(map(abs, self.stage_gains)) > _MAX_STAGE_GAIN:
            lines.append(
                f"Warning: a stage has a gain above {_MAX_STAGE_GAIN}, "
                "which costs stress and stiffness."
            )
        if self.shortfall:
            lines.append(f"Warning: {self.shortfall}")
        return "\n".join(lines)

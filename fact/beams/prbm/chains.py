"""Models with several springs, for a force and a moment together: A.1.8 and A.1.9."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.beams.beam import Beam, Deflection
from fact.beams.prbm.factors import Factors
from fact.planar.arrays import as_points, caution, require
from spacelib.vectors import Array

# Table A.5.3: the links, and then the springs.
_THREE = {
    "chen": ((0.125, 0.351, 0.388, 0.136), (3.25, 2.84, 2.95)),
    "su": ((0.1, 0.35, 0.40, 0.15), (3.51, 2.99, 2.58)),
    "moment": ((0.1, 0.35, 0.40, 0.15), (3.52, 2.79, 2.80)),
    "force": ((0.1, 0.35, 0.40, 0.15), (3.72, 2.87, 2.26)),
}
_LOAD_STEPS, _ITERATIONS = 40, 4


@dataclass(frozen=True, eq=False)
class LinkChain:
    """Rigid links in a row, with a torsion spring at each pivot. The last axis runs along it."""

    beam: Beam
    pivots: Array
    """Along x, from the root."""
    stiffness: Array
    """In N·mm/rad."""
    _beyond: Callable[[Array], tuple[Any, str]] = field(repr=False)

    def under(
        self, force_x: ArrayLike = 0.0, force_y: ArrayLike = 0.0, moment: ArrayLike = 0.0
    ) -> Deflection:
        """The equilibrium that it reaches as the loads are raised together."""
        force_x, force_y, moment = self.beam._with(force_x=force_x, force_y=force_y, moment=moment)
        force, count = (force_x + 1j * force_y)[..., None], self.pivots.shape[-1]
        turns, later = np.zeros((*moment.shape, count)), np.maximum.outer(*[np.arange(count)] * 2)
        for part in np.repeat(np.linspace(0, 1, _LOAD_STEPS + 1)[1:] ** 2, _ITERATIONS):
            # The real part is the work of the force along each pivot's arm, the other its moment.
            work = (
                part
                * force
                * (self._places(turns)[..., -1:] - self._places(turns)[..., 1:-1]).conj()
            )
            excess = self.stiffness * turns - work.imag - part * moment[..., None]
            tangent = self.stiffness[..., None] * np.eye(count) + work.real[..., later]
            stable = np.linalg.eigvalsh(tangent)[..., 0] > 0
            require(stable, "the model buckles or snaps through under this load")
            change = np.linalg.solve(tangent, excess[..., None])[..., 0]
            turns = turns - change / np.maximum(np.abs(change).max(axis=-1, keepdims=True) / 0.3, 1)
        require(np.abs(change).max(axis=-1) < 1e-8, "the model snaps through under this load")
        caution(*self._beyond(turns))
        places = self._places(turns)
        end = places[..., -1]
        bending = np.abs(moment[..., None] + (force * (end[..., None] - places).conj()).imag).max(
            axis=-1
        )
        stress, angle = self.beam._stress(bending, force_x), np.degrees(turns.sum(axis=-1))
        return Deflection(
            end.real, end.imag, angle, force_x, force_y, moment, stress, as_points(places)
        )

    def _places(self, turns: Array) -> Any:
        """Of the root, the pivots and the end, as complex numbers."""
        links = np.diff(self.pivots, prepend=0, append=self.beam.length[..., None])
        start = [(0, 0)] * (turns.ndim - 1) + [(1, 0)]
        return np.pad(
            np.cumsum(links * np.exp(1j * np.pad(turns.cumsum(axis=-1), start)), axis=-1), start
        )


def two_springs(beam: Beam) -> LinkChain:
    """A.1.8: the springs of `fixed_guided`, with the end free to turn."""
    factors = Factors.of(np.zeros(()))
    stub = (1 - factors.gamma) / 2

    def beyond(turns: Array) -> tuple[Any, str]:
        first, second = np.moveaxis(turns, -1, 0)
        far = (np.abs(first + second) > 0.25 * np.abs(first)) | (
            np.abs(first) > factors.force_limit
        )
        return (
            far,
            "it is for an S-bend, whose end turns by at most a quarter of what its link does",
        )

    return _chain(beam, [stub, 1 - stub], [2 * factors.gamma * factors.stiffness] * 2, beyond)


def three_springs(beam: Beam, constants: str = "chen") -> LinkChain:
    """A.1.9: Su's 3R model. `constants` is "chen" or "su" for any load, "moment" or "force"."""
    links, springs = _THREE[values.option("constants", values.one_of(*_THREE), constants)]

    def beyond(turns: Array) -> tuple[Any, str]:
        inflected = turns.min(axis=-1) * turns.max(axis=-1) < 0
        far = np.abs(turns.sum(axis=-1)) > 1.5 * np.pi
        return inflected | far, "it is for a beam with no inflection, whose end turns by up to 270°"

    return _chain(beam, np.cumsum(links)[:-1], springs, beyond)


def _chain(
    beam: Beam, places: Any, factors: Any, beyond: Callable[[Array], tuple[Any, str]]
) -> LinkChain:
    stiffness = np.multiply.outer(beam.rigidity / beam.length, factors)
    return LinkChain(beam, np.multiply.outer(beam.length, places), stiffness, beyond)

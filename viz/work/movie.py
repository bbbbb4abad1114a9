"""A design in motion: where its bodies go, how its flexures bend, and their stress."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

from spacelib import Frame
from spacelib.vectors import Array


@dataclass(frozen=True, eq=False)
class Movie(ABC):
    """A motion from phase -1 to 1 and back. Its points and poses are in `frame`."""

    title: str
    note: str
    frame: Frame
    peaks: Array | None
    """(phases, flexures): the greatest stresses at evenly spaced phases, or None if unknown."""
    stress_unit: str = field(default="MPa", kw_only=True)

    @abstractmethod
    def pose(self, body: str, phase: float) -> Array:
        """The matrix (4, 4) that takes a body from rest to a phase."""

    @abstractmethod
    def shapes(self, phase: float) -> list[Array]:
        """For each flexure, the points (rings, n, 3) of its `SurfaceGrid` at a phase."""

    @abstractmethod
    def stresses(self, phase: float) -> list[Array]:
        """For each flexure, the stresses (rings, n) at those points."""

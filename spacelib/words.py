"""Numbers, points and screws as people write them."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from spacelib.screws import Screw
from spacelib.tolerance import NOISE_FRACTION, Frame
from spacelib.vectors import AXIS_NAMES

_FINEST_LENGTH = 1e-5
"""Lengths are written to the tolerance, but no finer than this fraction of the frame's size."""

_DIRECTION_DECIMALS = 4
"""The components of a direction are written with at least so many decimals."""


def number(value: float, decimals: int) -> str:
    """A number rounded to so many decimals, without trailing zeros or a negative zero."""
    return f"{round(value, decimals) + 0.0:.15g}"


def triple(values: ArrayLike, decimals: int) -> str:
    """Numbers in brackets, such as "(0, 0, 50)"."""
    return "(" + ", ".join(number(value, decimals) for value in np.asarray(values).tolist()) + ")"


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 wire" or "3 wires"."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def listed(items: list[str], last: str = "and") -> str:
    """Items as in a sentence: "a", "a and b", or "a, b and c"."""
    if len(items) <= 1:
        return "".join(items)
    return f"{', '.join(items[:-1])} {last} {items[-1]}"


@dataclass(frozen=True)
class Words:
    """Writes lengths with the digits that mean something in a frame."""

    frame: Frame
    units: str = ""

    @property
    def decimals(self) -> int:
        """How many decimals a length is written with."""
        resolution = self.frame.size * max(self.frame.tolerance, _FINEST_LENGTH)
        return -math.floor(math.log10(resolution))

    def point(self, point: ArrayLike) -> str:
        """A point with its unit, such as "(0, 0, 50) mm"."""
        return f"{triple(point, self.decimals)} {self.units}".rstrip()

    def direction(self, direction: ArrayLike) -> str:
        """A unit vector by its name, such as "-z", or else by its components."""
        values = np.asarray(direction, dtype=float)
        relative_decimals = self.decimals + math.ceil(math.log10(self.frame.size)) - 1
        decimals = max(_DIRECTION_DECIMALS, relative_decimals)
        (nonzero,) = values.round(decimals).nonzero()
        if len(nonzero) == 1:
            sign = "-" if values[nonzero[0]] < 0 else ""
            return sign + AXIS_NAMES[nonzero[0]]
        return triple(values, decimals)

    def pitches(self, pitches: list[float]) -> str:
        """Pitches with their unit, such as "2 and 5 mm/rad"."""
        values = listed([number(pitch, self.decimals) for pitch in pitches])
        return values + (f" {self.units}/rad" if self.units else "")

    def screw(self, screw: Screw) -> str:
        """A twist or wrench in words, such as "rotation about z through (0, 0, 50) mm"."""
        zero_pitch, finite_pitch, infinite_pitch = screw.KINDS
        kind = screw.kind
        if abs(screw.pitch) < NOISE_FRACTION * self.frame.tolerance * self.frame.size:
            kind = zero_pitch
        preposition = "about" if kind in ("rotation", "screw", "moment") else "along"
        text = f"{kind} {preposition} {self.direction(screw.axis)}"
        if kind != infinite_pitch:
            text += f" through {self.point(screw.point)}"
        if kind == finite_pitch:
            text += f", pitch {self.pitches([screw.pitch])}"
        return text

"""What the flexures that are made of thin plates share."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fact import values
from fact.elements.flexure import Flexure
from fact.geometry.sections import Size, greatest, least
from fact.values import Given, Vector, entry, two_digits
from spacelib.vectors import Array, as_direction, cross, unit

_DEFAULT_SLENDERNESS = 60
"""The length over the thickness, for a plate that is given no thickness."""

_LEAST_DEFAULT_ASPECT = 10
"""The width over the thickness. Default sizes keep it at least this, as a thin plate has."""


@dataclass(frozen=True)
class Plate(Flexure):
    """A straight flexure that is thin along `normal`, at least where it starts."""

    normal: Given[Vector] = entry(values.direction)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_across("normal", self.normal, "through the thickness")

    @property
    def skew(self) -> float:
        return self._skew_of(self.normal)

    @property
    def triad(self) -> Array:
        along = self.along
        width = unit(cross(as_direction(self.normal), along))
        return np.array([along, width, cross(along, width)])


def plate_sizes(length: float, width: Size | None, thickness: Size | None) -> dict[str, Size]:
    """The width and the thickness of a plate. One that is None follows from the `length`."""
    if not width:
        width = two_digits(max(length / 2, _LEAST_DEFAULT_ASPECT * least(thickness or 0.0)))
    if not thickness:
        thinnest = min(length / _DEFAULT_SLENDERNESS, greatest(width) / _LEAST_DEFAULT_ASPECT)
        thickness = two_digits(thinnest)
    return {"width": width, "thickness": thickness}


def remarks_on_plate(title: str, sizes: dict[str, Size]) -> list[str]:
    """A warning if a plate is nowhere twice as wide as it is thick."""
    width, thickness = greatest(sizes["width"]), least(sizes["thickness"])
    if thickness < width / 2:
        return []
    return [
        f"The {title} is {thickness:g} thick and {width:g} wide, "
        "so it will not act as the thin plate that was checked."
    ]

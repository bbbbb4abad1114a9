"""Notch hinges, which turn about the middle of their neck."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from fact import values
from fact.errors import DesignError
from fact.model.elements import Flexure
from fact.values import Given, Vector, entry
from spacelib.vectors import Array, as_direction, cross, unit


@dataclass(frozen=True)
class Neck(Flexure):
    """A bar that is cut thin between `start` and `end`."""

    _: KW_ONLY
    profile: str = entry(values.one_of("circular", "corner-filleted"), default="circular")
    radius: float | None = entry(values.radius, default=None)
    """Of the circular cut, or of the fillets. With 0 the corners are square, in either profile."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.radius:
            return
        # An arc must span the free length, and two fillets must fit in it.
        ratio, circular = 2 * self.radius / self.length, self.profile == "circular"
        if ratio < 0.999 if circular else ratio > 1.001:
            raise DesignError(
                f"'radius' in {self.title} must be at {'least' if circular else 'most'} half its "
                f"length, {self.length / 2:g}, for a {self.profile} profile.",
                ("radius",),
            )

    @property
    def center(self) -> Array:
        return np.asarray(np.add(self.start, self.end) / 2)


@dataclass(frozen=True)
class Notch(Neck):
    """A hinge about one axis: five constraints."""

    KIND = "notch"

    axis: Given[Vector] = entry(values.direction)
    """Along the width. Any part of it along the length is ignored."""
    _: KW_ONLY
    width: float | None = entry(values.length, default=None)
    thickness: float | None = entry(values.length, default=None)
    """At the thinnest point."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_across("axis", self.axis, "along the width")

    @property
    def skew(self) -> float:
        return self._skew(self.axis)

    @property
    def triad(self) -> Array:
        along = self.along
        normal = unit(cross(along, as_direction(self.axis)))
        return np.array([along, cross(normal, along), normal])


@dataclass(frozen=True)
class SphericalNotch(Neck):
    """A neck cut all round, which turns about every axis: three constraints."""

    KIND = "spherical_notch"

    _: KW_ONLY
    diameter: float | None = entry(values.length, default=None)
    """At the thinnest point."""

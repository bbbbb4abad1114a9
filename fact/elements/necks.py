"""What both kinds of notch share: a bar that is cut thin, and that turns about its middle."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

import numpy as np

from fact import values
from fact.elements.flexure import Flexure
from fact.errors import DesignError
from fact.geometry import Flare
from fact.values import entry, two_digits
from spacelib.vectors import Array

_ROUNDING = 0.001
"""The fraction by which a radius may miss its limit, as rounded coordinates make it do."""

_DEFAULT_FILLET = 0.2
"""As a fraction of the length, for a corner-filleted notch that is given no radius."""


@dataclass(frozen=True)
class Neck(Flexure):
    """A bar that is cut thin between `start` and `end`."""

    IS_HINGE = True

    _: KW_ONLY
    profile: str = entry(values.one_of("circular", "corner-filleted"), default="circular")
    radius: float | None = entry(values.radius, default=None)
    """Of the circular cut, or of the fillets. With 0 the corners are square, in either profile."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.radius:
            return
        half = self.length / 2
        if self.profile == "circular":  # the arc must span the free length
            fits, limit = self.radius >= (1 - _ROUNDING) * half, "least"
        else:  # both fillets must fit in it
            fits, limit = self.radius <= (1 + _ROUNDING) * half, "most"
        if not fits:
            raise DesignError(
                f"'radius' in {self.title} must be at {limit} half its length, {half:g}, for a "
                f"{self.profile} profile.",
                ("radius",),
            )

    @property
    def center(self) -> Array:
        """The point (3,) midway between its ends, about which it turns."""
        return np.asarray(np.add(self.start, self.end) / 2)

    def _cut(self, sides: tuple[bool, bool]) -> Flare:
        """The arc by which it thickens towards each end."""
        half = self.length / 2
        if self.radius == 0:
            return Flare()
        if self.profile == "circular":
            return Flare(max(self.radius or 0, half), half, sides)
        radius = self.radius or two_digits(_DEFAULT_FILLET * self.length)
        return Flare.fillet(min(radius, half), sides)

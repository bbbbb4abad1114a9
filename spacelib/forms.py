"""The normal form of each type of up to three screws, and its placement in space."""

from dataclasses import dataclass

import numpy as np

from spacelib.geometry import Geometry
from spacelib.vectors import AXES, Array


@dataclass(frozen=True)
class Form:
    """Screws on the first axes of a triad, and translations on those that follow.

    The numbers are an example. What defines the type is which pitches are zero or equal, and
    whether the angle is right, zero or oblique.
    """

    pitches: tuple[float, ...] = ()
    """One for each screw with an axis."""
    translations: int = 0
    """How many there are."""
    angle_deg: float = 90.0
    """From the last screw's axis to the first translation."""

    @property
    def leans(self) -> bool:
        """Whether the first translation has a component along the last axis."""
        return self.angle_deg != 90

    @property
    def is_coaxial(self) -> bool:
        """Whether the first translation is along the last axis."""
        return self.angle_deg == 0

    def placed(self, center: Array, triad: Array, pitches: Array, angle: float) -> Geometry:
        """The form about a centre, on the rows of a triad, with its angle in radians."""
        k = len(self.pitches)
        translations = triad[k : k + self.translations].copy()
        if self.leans:
            translations[0] = np.cos(angle) * triad[k - 1] + np.sin(angle) * triad[k]
        return Geometry(center, triad[:k], pitches, translations)

    def example(self) -> Geometry:
        """The form at the origin, with its one special direction along z."""
        has_one_axis = len(self.pitches) == 1
        is_one_translation = not self.pitches and self.translations == 1
        triad = AXES[[2, 0, 1]] if has_one_axis or is_one_translation else AXES
        pitches = np.array(self.pitches, dtype=float)
        return self.placed(np.zeros(3), triad, pitches, np.radians(self.angle_deg))


FORMS: dict[tuple[int, int], Form] = {
    (0, 1): Form(),
    (1, 1): Form((0,)),
    (1, 2): Form((15,)),
    (1, 3): Form((), 1),
    (2, 1): Form((0, 0)),
    (2, 2): Form((0,), 1),
    (2, 3): Form((20, -10)),
    (2, 4): Form((15, 15)),
    (2, 5): Form((15,), 1),
    (2, 6): Form((0, 20)),
    (2, 7): Form((6, 26)),
    (2, 8): Form((0,), 1, angle_deg=0),
    (2, 9): Form((0,), 1, angle_deg=30),
    (2, 10): Form((), 2),
    (3, 1): Form((0, 0), 1),
    (3, 2): Form((0,), 2),
    (3, 3): Form((0, 0, 0)),
    (3, 4): Form((0, 0), 1, angle_deg=20),
    (3, 5): Form((20, 0), 1, angle_deg=20),
    (3, 6): Form((24, -16), 1),
    (3, 7): Form((15, 15, -20)),
    (3, 8): Form((6, 24, -20)),
    (3, 9): Form((0, 20, -20)),
    (3, 10): Form((17, 24, 0)),
    (3, 11): Form((20, 26, 5)),
    (3, 12): Form((0, 0, 20)),
    (3, 13): Form((20, 20, 0)),
    (3, 14): Form((24, 24, 8)),
    (3, 15): Form((0, 24), 1),
    (3, 16): Form((6, 28), 1),
    (3, 17): Form((15, 15), 1),
    (3, 18): Form((15,), 2),
    (3, 19): Form((15, 15, 15)),
    (3, 20): Form((), 3),
    (3, 21): Form((0,), 2, angle_deg=0),
    (3, 22): Form((0,), 2, angle_deg=40),
}
"""By the number of screws and the type number."""

"""Two beams in series, and those that have a wanted compliance."""

from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.blocks.compliance import Compliance
from fact.errors import BuildError
from fact.model.material import Material
from fact.model.material_table import properties
from fact.planar import points as plane
from fact.planar.arrays import as_points
from fact.planar.framework import Framework

SLENDER = 8
"""The least length of a beam, in thicknesses, for which beam theory is trusted here."""


class Dyad:
    """Its three `points` are the clamped root, the elbow and the tip."""

    def __init__(
        self, points: ArrayLike, *, thickness: float, depth: float, material: str | Material
    ) -> None:
        self._places = plane.points("points", points, 3)
        self.points, self.thickness = as_points(self._places), thickness
        sizes: dict[str, Any] = {"thickness": thickness, "depth": depth, "material": material}
        self.framework = Framework(self.points, [(0, 1), (1, 2)], fixed=[0], **sizes)

    @classmethod
    def bent(cls, first: float, second: float, angle_deg: float, **section: Any) -> Self:
        """From the origin along x, and then turned anticlockwise: 0 is a straight one."""
        first = values.option("first", values.positive, first)
        second = values.option("second", values.positive, second)
        turn = np.exp(1j * np.radians(values.option("angle_deg", values.number, angle_deg)))
        return cls(as_points(np.array([0, first, first + second * turn])), **section)

    @property
    def lengths(self) -> tuple[float, float]:
        first, second = np.abs(np.diff(self._places)).tolist()
        return first, second

    @property
    def angle_deg(self) -> float:
        first, second = np.diff(self._places)
        return float(np.angle(second / first, deg=True))

    @cached_property
    def compliance(self) -> Compliance:
        """At the tip."""
        return Compliance.of(self.framework, 2)

    def __repr__(self) -> str:
        first, second = self.lengths
        shape = f"{first:.4g} and {second:.4g} mm at {self.angle_deg:.4g}°"
        return f"<Dyad of {shape}, {self.thickness:.4g} mm thick>"


def dyads_for(wanted: Compliance, *, depth: float, material: str | Material) -> list[Dyad]:
    """Those with equal beams that have this compliance, shortest first: two shapes, each both ways.

    With half its base b and its height h, a dyad's compliances at its centre are b²/3k across the
    base and h²/12k along it, where k = EI/2l is its rotational stiffness. Stretching adds a little.
    """
    section: dict[str, Any] = {
        "depth": values.option("depth", values.positive, depth),
        "material": material,
    }
    modulus = 1000 * properties(material).young_gpa * depth
    center, k = complex(*wanted.center), wanted.rotational_stiffness
    major, minor, angle = wanted.about(wanted.center).ellipse
    found = []
    for across, along, turn in ((major, minor, angle), (minor, major, angle + 90)):
        stretch = np.zeros(2)
        for _ in range(200):
            base, height = np.sqrt(
                np.maximum(k * np.array([3, 12]) * ([across, along] - stretch), 0)
            )
            leg = np.hypot(base, height)
            thickness = (24 * k * leg / modulus) ** (1 / 3)
            if leg <= SLENDER * thickness:
                break
            stretch = (
                stretch + 2 * np.array([height, base]) ** 2 / (leg * modulus * thickness)
            ) / 2
        if leg > SLENDER * thickness and min(base, height) > 0 and 2 * base > 4 * thickness:
            shape = np.array([-height / 2 - 1j * base, height / 2, -height / 2 + 1j * base])
            for way in np.exp(1j * np.radians([turn, turn + 180])):
                found.append(
                    Dyad(as_points(center + way * shape), thickness=float(thickness), **section)
                )
    if not found:
        raise BuildError(
            f"no slender dyad is as stiff as {minor:.3g} mm/N with {k:.3g} N·mm/rad. Take a deeper "
            "sheet or a stiffer material, raise the rotational stiffness, or use two in parallel."
        )
    return sorted(found, key=lambda dyad: round(dyad.lengths[0], 6))

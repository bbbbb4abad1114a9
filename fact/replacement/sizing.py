"""The flexures of a compliant four-bar, from their pseudo-rigid-body models."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.beams import Beam, prbm
from fact.errors import BuildError, DesignError, DesignWarning
from fact.linkages import FourBar, Positions
from fact.model.material import Material
from fact.model.material_table import properties
from fact.planar.arrays import numbers
from fact.replacement.types import CLAMP, PIVOT, buildable
from spacelib.markup import Block, Displayed, Heading, Table, as_text

if TYPE_CHECKING:
    from fact.planar.cutout import Cutout

LINK_SIGNS = np.array([1, -1, 1, 1])
"""From the turn of each joint to that of its side link, against the ground or the coupler."""

_THIN, _STOUTEST = 1e-3, 4
"""A flexure's first trial thickness, in lengths; and its least length, in thicknesses."""


class Flexure(NamedTuple):
    kind: str
    """"pivot", "fixed-pinned" or "fixed-guided"."""
    joints: tuple[int, ...]
    """At which it has a spring."""
    length: float
    thickness: float
    stiffness: float
    """Of each spring, in N·mm/rad."""
    turn_deg: float
    stress_mpa: float
    """The greatest over the travel, from bending."""

    def _thickened(self, thickness: float) -> "Flexure":
        ratio = thickness / self.thickness
        stiffness, stress = self.stiffness * ratio**3, self.stress_mpa * ratio
        return self._replace(thickness=thickness, stiffness=stiffness, stress_mpa=stress)


@dataclass(frozen=True, eq=False, kw_only=True)
class CompliantFourBar(Displayed):
    configuration: str
    linkage: FourBar
    """The pseudo-rigid-body model, with its springs."""
    flexures: tuple[Flexure, ...]
    travel_deg: tuple[float, float]
    depth: float
    material: str | Material
    gap: float
    """Round a pin, and between parts that move."""
    warnings: tuple[str, ...]

    @property
    def positions(self) -> Positions:
        """Over the travel."""
        return self.linkage.at(np.linspace(*self.travel_deg, 41))

    @property
    def stress_mpa(self) -> float:
        return max(each.stress_mpa for each in self.flexures)

    @property
    def safety_factor(self) -> float:
        return properties(self.material).yield_mpa / self.stress_mpa

    @property
    def flexure_mass_kg(self) -> float:
        volume = self.depth * sum(each.length * each.thickness for each in self.flexures)
        return 1e-9 * properties(self.material).density_kg_m3 * volume

    @cached_property
    def cutout(self) -> "Cutout":
        """Raises `BuildError` if its links would collide in one plane."""
        from fact.replacement.layout import cutout

        return cutout(self)

    def _blocks(self) -> Iterator[Block]:
        low, high = self.travel_deg
        yield Heading(
            f"{self.configuration}, {self.depth:g} mm deep, from {low:.3g}° to {high:.3g}°"
        )
        head = ("Flexure", "Joints", "Length, mm", "Thickness, mm", "N·mm/rad", "Turn, deg", "MPa")
        rows = [
            (kind, " ".join(map(str, joints)), *(f"{value:.4g}" for value in figures))
            for kind, joints, *figures in self.flexures
        ]
        yield Table([head, *rows], headed=True)
        torque = np.abs(self.positions.torque).max()
        yield f"Safety factor {self.safety_factor:.3g}. Torque up to {torque:.4g} N·mm."
        yield from (f"Warning: {warning}" for warning in self.warnings)

    def __str__(self) -> str:
        return as_text(self._blocks())


def make_compliant(
    linkage: FourBar,
    configuration: str,
    *,
    travel_deg: ArrayLike,
    depth: float,
    material: str | Material,
    safety_factor: float = 2.0,
    thickness: float | None = None,
    torque: float | None = None,
    pivot_length: float | None = None,
    gap: float = 0.2,
) -> CompliantFourBar:
    """Size the flexures for a travel of the crank: one end of it, or both.

    Each is as thick as the `safety_factor` allows, unless all have the given `thickness`, or are
    thinned to need no more than the `torque`. A pivot is by default a twelfth of its link.
    """
    if not isinstance(linkage, FourBar):
        raise TypeError(f"make_compliant() takes a FourBar, not a {type(linkage).__name__}.")
    code, ends = buildable(configuration), np.append(numbers("travel_deg", travel_deg), 0)
    if len(ends) > 3 or not ends.any():
        raise DesignError("'travel_deg' must be one angle or two, and not only 0.")
    if thickness is not None and torque is not None:
        raise DesignError("give the 'thickness' or the 'torque', and not both.")
    sizes = {"depth": depth, "safety_factor": safety_factor, "thickness": thickness, "gap": gap}
    for key, value in (sizes | {"torque": torque, "pivot_length": pivot_length}).items():
        if value is not None or key in ("depth", "safety_factor", "gap"):
            values.option(key, values.positive, value)
    low, high = linkage.limits_deg
    if ends.min() <= low or ends.max() >= high:
        raise DesignError(
            f"'travel_deg' must stay within the dead points, {low:.4g}° and {high:.4g}°."
        )
    angles = np.linspace(ends.min(), ends.max(), 41)
    turns, cautions = linkage.at(angles).turns_deg, list[str]()
    flexures = list(_thin(linkage, code, turns, depth, material, pivot_length, cautions))
    allowed = properties(material).yield_mpa / safety_factor
    flexures = [
        each._thickened(
            thickness
            or min(
                each.thickness * allowed / each.stress_mpa,
                each.length / (_STOUTEST if each.kind == "pivot" else 20),
            )
        )
        for each in flexures
    ]
    if torque is not None:
        most = np.abs(_sprung(linkage, flexures).at(angles).torque).max()
        if most < torque:
            raise BuildError(
                f"at a safety factor of {safety_factor:g} it takes {most:.4g} N·mm at most. For "
                f"{torque:g} N·mm, make it {depth * torque / most:.3g} mm deep."
            )
        flexures = [
            each._thickened(each.thickness * (torque / most) ** (1 / 3)) for each in flexures
        ]
    for each in flexures:
        where = f"the flexure at joint {each.joints[0]}"
        if each.thickness > each.length / _STOUTEST:
            raise DesignError(
                f"{where} is {each.length:.3g} mm long, too short for that thickness."
            )
        if each.stress_mpa > allowed * (1 + 1e-9):
            cautions.append(f"{where} falls short of a safety factor of {safety_factor:g}.")
        if each.thickness < 0.1:
            cautions.append(f"{where} is only {each.thickness:.2g} mm thick.")
    return CompliantFourBar(
        configuration=code,
        linkage=_sprung(linkage, flexures),
        flexures=tuple(flexures),
        travel_deg=(float(ends.min()), float(ends.max())),
        depth=depth,
        material=material,
        gap=gap,
        warnings=tuple(cautions),
    )


def _sprung(linkage: FourBar, flexures: list[Flexure]) -> FourBar:
    springs = np.zeros(4)
    for each in flexures:
        springs[list(each.joints)] = each.stiffness
    return linkage.with_springs(springs)


def _thin(
    linkage: FourBar,
    code: str,
    turns: Any,
    depth: float,
    material: str | Material,
    pivot_length: float | None,
    cautions: list[str],
) -> Iterator[Flexure]:
    """Thin ones, which scale exactly: stress as the thickness, and stiffness as its cube."""

    def beam(length: float) -> Beam:
        return Beam(length=length, thickness=_THIN * length, width=depth, material=material)

    def flexure(kind: str, joints: tuple[int, ...], length: float, model: prbm.Model) -> Flexure:
        turn = float(np.abs(turns[:, joints]).max())
        if turn >= 85:
            raise BuildError(f"joint {joints[0]} turns by {turn:.0f}°, too far for a flexure.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DesignWarning)
            stress = model.at(turn).stress_mpa
        if turn > (limit := min(model.position_limit_deg, model.force_limit_deg)):
            cautions.append(
                f"joint {joints[0]} turns {turn:.0f}°; its model holds to {limit:.0f}°."
            )
        return Flexure(kind, joints, length, _THIN * length, model.stiffness, turn, stress)

    for side in ((0, 1), (2, 3)):
        link = float(np.linalg.norm(np.diff(linkage.joints[list(side)], axis=0)))
        clamps = tuple(joint for joint in side if code[joint] == CLAMP)
        if clamps:
            kind, model = (("fixed-pinned", prbm.cantilever), ("fixed-guided", prbm.fixed_guided))[
                len(clamps) - 1
            ]
            length = link / model(beam(1)).link_length
            yield flexure(kind, clamps, length, model(beam(length)))
        uneven = np.abs(np.diff((turns * LINK_SIGNS)[:, side])).max()
        if len(clamps) == 2 and uneven > 0.25 * np.abs(turns[:, side]).max():
            cautions.append(
                f"the link between joints {side[0]} and {side[1]} does not bend as an even S, so "
                "its stiffness and the path are rough. Use FF, or a pin at one end."
            )
        for joint in (joint for joint in side if code[joint] == PIVOT):
            length = pivot_length or link / 12
            if length > link / 3:
                raise DesignError(
                    f"'pivot_length' must be a third of a link at most: {link / 3:.3g} mm."
                )
            if length > link / 10:
                cautions.append(f"the pivot at joint {joint} is over a tenth of its link long.")
            yield flexure(
                "pivot", (joint,), length, prbm.small_length_pivot(beam(length), 10 * length + link)
            )

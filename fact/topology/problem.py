"""What is asked of a topology optimization, and what it gives."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.errors import BuildError, DesignError, shown
from fact.model.material import Material
from fact.model.material_table import properties
from fact.planar import points as plane
from fact.planar.arrays import require
from fact.planar.framework import Framework
from spacelib.markup import Displayed
from spacelib.vectors import Array

if TYPE_CHECKING:
    from manifold3d import CrossSection

    from fact.planar.cutout import Cutout


@dataclass(frozen=True)
class Port:
    """Where the mechanism is pushed, or should move, and which way."""

    at: ArrayLike
    direction: ArrayLike
    _: KW_ONLY
    stiffness: float
    """In N/mm: of the actuator at the input, or of the workpiece at the output."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "at", plane.pair(self._place))
        object.__setattr__(self, "direction", plane.pair(self._way))
        values.option("stiffness", values.positive, self.stiffness)

    @property
    def _place(self) -> complex:
        return plane.point("at", self.at)

    @property
    def _way(self) -> complex:
        return plane.direction("direction", self.direction)


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A rectangle of this `size` from the origin, in mm. A region is two opposite corners."""

    size: ArrayLike
    depth: float
    material: str | Material
    input: Port
    output: Port
    fixed: Sequence[ArrayLike]
    """Regions, which may be lines, in which the part is held."""
    solid: Sequence[ArrayLike] = ()
    void: Sequence[ArrayLike] = ()
    mirror: bool = False
    """Whether this is the upper half of a part that is symmetric about y = 0."""

    def __post_init__(self) -> None:
        width, height = plane.pair(self._corner)
        require(min(width, height) > 0, "'size' must be two lengths greater than zero")
        values.option("depth", values.positive, self.depth)
        properties(self.material)
        for key in ("fixed", "solid", "void"):
            given = getattr(self, key)
            if not isinstance(given, list | tuple | np.ndarray) or (
                key == "fixed" and not len(given)
            ):
                raise DesignError(f"'{key}' must be a list of regions, not {shown(given)}.")
            for region in self._regions(key):
                if np.any(region[0] > (width, height)) or np.any(region[1] < 0):
                    raise DesignError(
                        f"the {key} region {region.tolist()} lies outside the 'size'."
                    )
                if key != "fixed" and np.any(region[0] == region[1]):
                    raise DesignError(f"the {key} region {region.tolist()} has no area.")
        for key, port in (("input", self.input), ("output", self.output)):
            if not isinstance(port, Port):
                raise DesignError(f"'{key}' must be a Port, not {shown(port)}.")
            x, y = plane.pair(port._place)
            if not (0 <= x <= width and 0 <= y <= height):
                raise DesignError(f"the {key} at {port.at!s} lies outside the 'size'.")
            around = port._place + 1e-6 * width * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
            inside = (abs(around.real - width / 2) < width / 2) & (
                abs(around.imag - height / 2) < height / 2
            )
            if self._within("fixed", port._place) or self._within("void", around[inside]).all():
                raise DesignError(f"the {key} at {port.at!s} lies in a fixed or a void region.")
            if self._share(port) < 1 and port._way.imag:
                raise DesignError(f"the {key} is on the mirror line, so it can move only along x.")
        if self.input._place == self.output._place:
            raise DesignError("the input and the output are at the same point.")

    @property
    def _corner(self) -> complex:
        return plane.point("size", self.size)

    def _regions(self, key: str) -> list[Array]:
        corners = (plane.points(key, region, 2) for region in getattr(self, key))
        return [np.sort([each.real, each.imag]).T for each in corners]

    def _within(self, key: str, places: Any, margin: float = 0.0) -> Any:
        found, xy = (
            np.zeros(np.shape(places), dtype=bool),
            np.stack([np.real(places), np.imag(places)], -1),
        )
        for low, high in self._regions(key):
            found |= np.all((xy >= low - margin) & (xy <= high + margin), axis=-1)
        return found

    def _share(self, port: Port) -> float:
        """Of the port's force and spring, that the half which is modelled takes."""
        return 0.5 if self.mirror and port._place.imag == 0 else 1.0

    @property
    def _modulus(self) -> float:
        return 1000 * properties(self.material).young_gpa * self.depth

    def _held(self, nodes: Any, each: int, margin: float) -> Any:
        """The coordinates that are held, for so many at `each` node: x, y and perhaps a turn."""
        held = np.repeat(self._within("fixed", nodes, margin)[:, None], each, axis=1)
        held[:, 1:] |= (self.mirror & (nodes.imag == 0))[:, None]
        return np.flatnonzero(held)

    def _ports(self, nodes: Any, each: int) -> tuple[Array, Array]:
        """For each port: a unit load at the nearest node, and its spring for E·depth = 1."""
        loads, ports = np.zeros((2, len(nodes), each)), (self.input, self.output)
        for load, port in zip(loads, ports, strict=True):
            load[np.abs(nodes - port._place).argmin(), :2] = port.direction
        springs = [self._share(port) * port.stiffness / self._modulus for port in ports]
        return loads.reshape(2, -1), np.array(springs)

    def _cutout(self, shape: "CrossSection", clipped: bool = True) -> "Cutout":
        """The piece that has the ports, with its mirror image. Beams on an edge are not clipped."""
        from fact.planar.cutout import Cutout, disc, hull, union

        def rectangles(regions: list[Array]) -> "CrossSection":
            return union(hull(np.add.outer(each[:, 0], 1j * each[:, 1])) for each in regions)

        near = 1e-3 * abs(self._corner)
        shape += rectangles(self._regions("solid"))
        if clipped:
            shape -= rectangles(self._regions("void"))
            shape ^= rectangles([np.array([(0, 0), plane.pair(self._corner)])])
        needed = [disc(port._place, near) for port in (self.input, self.output)]
        needed.append(rectangles([each + near * np.c_[[-1, 1]] for each in self._regions("fixed")]))
        for piece in shape.decompose():
            if all((piece ^ each).area() for each in needed):
                return Cutout(piece + piece.mirror((0, 1)) if self.mirror else piece, self.depth)
        raise BuildError(
            "the optimum does not join the input, the output and a fixed region in one piece. "
            "Allow more 'volume_fraction', stiffen the output's spring, or take a finer grid."
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Optimum(Displayed):
    problem: Problem
    cutout: "Cutout"
    """The whole part, with its mirror image."""
    input_motion: float
    output_motion: float
    """In mm for 1 N at the input, along each port's direction, against both springs."""
    history: Array
    """The objective at each step."""
    density: Array | None = None
    """From `simp`: of each cell, with a row for each y."""
    framework: Framework | None = None
    """From `ground_structure`: the members that are left, without their mirror images."""

    def __post_init__(self) -> None:
        if self.output_motion < 1e-3 * self.input_motion:
            raise BuildError(
                "no layout was found that moves the output the wanted way. Allow more "
                "'volume_fraction', hold it in another place, or soften the output's spring."
            )

    @property
    def gain(self) -> float:
        return self.output_motion / self.input_motion

    @property
    def volume_fraction(self) -> float:
        """The part of the rectangle that the cutout fills."""
        whole = self.problem._corner.real * self.problem._corner.imag
        return self.cutout.area / whole / (1 + self.problem.mirror)

    def __str__(self) -> str:
        return (
            f"1 N moves the input {self.input_motion:.3g} mm and the output "
            f"{self.output_motion:.3g} mm: a gain of {self.gain:.3g}. "
            f"It fills {self.volume_fraction:.0%} of the space."
        )

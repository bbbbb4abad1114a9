"""What every element has, and the two plainest flexures: the wire and the blade."""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.errors import DesignError, quoted, shown
from fact.model.bodies import GROUND, STAGE
from fact.values import SMALLEST, Given, Record, Vector, entry
from spacelib.vectors import Array, across, as_direction, cross, unit
from spacelib.words import triple


def _two_bodies(value: Any) -> tuple[str, str]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise DesignError(f'must name 2 bodies, as ["ground", "stage"] does, not {shown(value)}.')
    first, second = values.name(value[0]), values.name(value[1])
    if first == second:
        raise DesignError(f"must name 2 different bodies, not {quoted(first)} twice.")
    return first, second


@dataclass(frozen=True, kw_only=True)
class Element(Record):
    """Anything that constrains one body relative to another."""

    name: str | None = entry(values.name, default=None)
    """A design numbers those that have none: wire1, wire2, ..."""
    between: tuple[str, str] = entry(_two_bodies, default=(GROUND, STAGE))


@dataclass(frozen=True)
class Flexure(Element):
    """An element that is free to bend from `start` on its first body to `end` on its second."""

    start: Vector = entry(values.point, "from")
    end: Vector = entry(values.point, "to")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.length <= max(SMALLEST, 1e-11 * math.hypot(*self.start)):
            raise DesignError(
                f"{self.title} has no length: 'from' and 'to' are both {triple(self.end, 15)}."
            )

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def along(self) -> Array:
        """The unit vector from `start` to `end`."""
        return np.asarray(np.subtract(self.end, self.start) / self.length)

    @property
    def triad(self) -> Array:
        """Right-handed unit vectors (3, 3): along the length, the width and the thickness."""
        return np.vstack([self.along, across(self.along)])

    @property
    def skew(self) -> float:
        """In radians: how far a direction that should be across the length is from that."""
        return 0.0

    def _require_across(self, key: str, direction: Vector, way: str) -> None:
        if (skew := self._skew(direction)) > math.radians(45.001):
            raise DesignError(
                f"'{key}' in {self.title} points along the {self.KIND.replace('_', ' ')}: "
                f"{triple(direction, 6)} is {90 - math.degrees(skew):.0f}° from the line between "
                f"'from' and 'to'. It must point {way}, at 90°.",
                (key,),
            )

    def _require_room(self, fillet: float | None, length: float) -> None:
        if fillet and fillet > 0.2001 * length:
            raise DesignError(
                f"'fillet' in {self.title} must be at most {length / 5:.4g}, a fifth of the length "
                f"that it stands on, not {fillet:g}.",
                ("fillet",),
            )

    def _skew(self, direction: Vector) -> float:
        return math.asin(min(1.0, abs(float(as_direction(direction) @ self.along))))


@dataclass(frozen=True)
class Wire(Flexure):
    """A slender rod, round or square: one constraint, along its axis."""

    KIND = "wire"

    _: KW_ONLY
    diameter: float | None = entry(values.length, default=None)
    side: float | None = entry(values.length, default=None)
    fillet: float | None = entry(values.radius, default=None)
    """The radius of the fillet at each root. It lies within the free length."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_room(self.fillet, self.length)
        if self.diameter and self.side:
            raise DesignError(
                f"{self.title} has both 'diameter' and 'side'. Keep the first for a round wire, "
                "or the second for a square one.",
                ("side",),
            )

    @classmethod
    def toward(cls, target: ArrayLike, *, start: ArrayLike, length: float, **options: Any) -> Self:
        """The wire of this length that leaves `start` pointing at `target`."""
        aim = cls(start, target, name=options.get("name"))  # type: ignore[arg-type]
        try:
            end = np.add(aim.start, values.positive(length) * aim.along)
        except DesignError as error:
            raise DesignError(f"the length of {aim.title} {error.cause}") from None
        return cls(aim.start, values.point(end), **options)


@dataclass(frozen=True)
class Plate(Flexure):
    """A flexure that is thin along `normal`, at least where it starts."""

    normal: Given[Vector] = entry(values.direction)
    """Through the thickness. Any part of it along the length is ignored."""
    _: KW_ONLY
    width: float | None = entry(values.length, default=None)
    thickness: float | None = entry(values.length, default=None)
    fillet: float | None = entry(values.radius, default=None)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_room(self.fillet, self.length)
        self._require_across("normal", self.normal, "through the thickness")

    @property
    def skew(self) -> float:
        return self._skew(self.normal)

    @property
    def triad(self) -> Array:
        along = self.along
        width = unit(cross(as_direction(self.normal), along))
        return np.array([along, width, cross(along, width)])


@dataclass(frozen=True)
class Blade(Plate):
    """A thin plate: three constraints, the lines in its plane."""

    KIND = "blade"

"""The motions that a stage is asked to have."""

from dataclasses import dataclass
from typing import Self

from numpy.typing import ArrayLike

from fact import values
from fact.errors import DesignError
from fact.values import Given, Record, Vector, entry
from spacelib import Twist
from spacelib.vectors import ORIGIN, Array

_NO_PITCH = 1e-9
"""A script may give a translation a pitch up to this, in any unit, where it means none."""


@dataclass(frozen=True, kw_only=True)
class Motion(Record):
    """One `[[want]]`. Build it with `rotation`, `screw` or `translation`."""

    KIND = "want"

    rotation: Given[Vector | None] = entry(values.direction, default=None)
    translation: Given[Vector | None] = entry(values.direction, default=None)
    at: Given[Vector] = entry(values.point, default=ORIGIN)
    pitch: float = entry(values.signed_length, default=0.0)
    range_deg: float | None = entry(values.positive, default=None)
    range: float | None = entry(values.length, default=None)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.rotation is None and self.translation is None:
            raise DesignError("a want needs 'rotation' or 'translation'.")
        if self.rotation and self.translation:
            raise DesignError(
                "a want has both 'rotation' and 'translation'. Give each a want of its own, "
                "or give the rotation a 'pitch' to couple them.",
                ("translation",),
            )
        if self.rotation and self.range:
            raise DesignError("the travel of a rotation is 'range_deg', not 'range'.", ("range",))
        if self.translation and self.range_deg:
            cause = "the travel of a translation is 'range', not 'range_deg'."
            raise DesignError(cause, ("range_deg",))
        if self.translation and abs(self.pitch) > _NO_PITCH:
            cause = "a translation has no 'pitch'. For a screw, write 'rotation' and 'pitch'."
            raise DesignError(cause, ("pitch",))

    @classmethod
    def of(cls, twist: Twist, near: Array | None = None) -> Self:
        """The want for a twist, stated at the point of its axis that is nearest `near`."""
        if twist.kind == "translation":
            return cls(translation=values.point(twist.axis))
        axis, at = twist.axis, twist.point
        if near is not None:
            at = at + ((near - at) @ axis) * axis
        return cls(rotation=values.point(axis), at=values.point(at), pitch=twist.pitch)

    @property
    def travel(self) -> float | None:
        """Its `range` or `range_deg`, whichever it has."""
        return self.range or self.range_deg

    @property
    def twist(self) -> Twist:
        if self.rotation:
            return Twist.screw(self.rotation, self.pitch, self.at)
        return Twist.translation(self.translation or ORIGIN)


def rotation(axis: ArrayLike, at: ArrayLike = ORIGIN, *, range_deg: float | None = None) -> Motion:
    """A rotation about `axis` ("x", "y", "z" or a vector) through the point `at`."""
    return screw(axis, 0.0, at, range_deg=range_deg)


def screw(
    axis: ArrayLike, pitch: float, at: ArrayLike = ORIGIN, *, range_deg: float | None = None
) -> Motion:
    """A rotation that advances by `pitch` per radian, positive for a right-handed screw."""
    return Motion(rotation=axis, at=at, pitch=pitch, range_deg=range_deg)


def translation(direction: ArrayLike, *, range: float | None = None) -> Motion:
    """A translation along `direction` ("x", "y", "z" or a vector)."""
    return Motion(translation=direction, range=range)

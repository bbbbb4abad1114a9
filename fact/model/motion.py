"""The motions that a stage is asked to have."""

from __future__ import annotations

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
    """A motion that is wanted of the stage. `rotation`, `screw` and `translation` build one.

    Parameters
    ----------
    rotation, translation : array_like, shape (3,), or "x", "y", "z"
        The direction of its axis, or that in which it translates. Give one of the two.
    at : array_like, shape (3,), optional
        A point of the axis, in the design's units. By default the origin.
    pitch : float, optional
        The advance of a rotation for one radian, in the design's units. By default 0.
    range_deg : float, optional
        The travel of a rotation either way, in degrees.
    range : float, optional
        The travel of a translation either way, in the design's units.

    Raises
    ------
    DesignError
        If a value is not valid. The message names its key.

    Examples
    --------
    >>> from fact import Motion, rotation
    >>> Motion(rotation="z", range_deg=2) == rotation("z", range_deg=2)
    True
    """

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
        """The motion of a twist, with no range.

        Parameters
        ----------
        twist : Twist
        near : ndarray, shape (3,), optional
            The motion's `at` is the point of the axis that is nearest this. By default the origin.

        Returns
        -------
        Motion
        """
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
        """The same motion as a twist about the origin."""
        if self.rotation:
            return Twist.screw(self.rotation, self.pitch, self.at)
        return Twist.translation(self.translation or ORIGIN)


def rotation(axis: ArrayLike, at: ArrayLike = ORIGIN, *, range_deg: float | None = None) -> Motion:
    """A wanted rotation about a line.

    Parameters
    ----------
    axis : array_like, shape (3,), or "x", "y", "z"
        The direction of the axis.
    at : array_like, shape (3,), optional
        A point of the axis, in the design's units. By default the origin.
    range_deg : float, optional
        The travel either way, in degrees.

    Returns
    -------
    Motion

    Raises
    ------
    DesignError
        If a value is not valid. The message names its key.

    Examples
    --------
    >>> from fact import rotation
    >>> rotation("x", at=(0, 0, 50)).twist.vector.tolist()
    [1.0, 0.0, 0.0, 0.0, 50.0, 0.0]
    """
    return screw(axis, 0.0, at, range_deg=range_deg)


def screw(
    axis: ArrayLike, pitch: float, at: ArrayLike = ORIGIN, *, range_deg: float | None = None
) -> Motion:
    """A wanted screw motion: a rotation that is coupled to a translation along its axis.

    Parameters
    ----------
    axis : array_like, shape (3,), or "x", "y", "z"
        The direction of the axis.
    pitch : float
        The advance for one radian, in the design's units. It is positive for a right-handed screw.
    at : array_like, shape (3,), optional
        A point of the axis, in the design's units. By default the origin.
    range_deg : float, optional
        The travel either way, in degrees.

    Returns
    -------
    Motion

    Raises
    ------
    DesignError
        If a value is not valid. The message names its key.

    Examples
    --------
    >>> from fact import screw
    >>> screw("z", 15).twist.vector.tolist()
    [0.0, 0.0, 1.0, 0.0, 0.0, 15.0]
    """
    return Motion(rotation=axis, at=at, pitch=pitch, range_deg=range_deg)


def translation(direction: ArrayLike, *, range: float | None = None) -> Motion:
    """A wanted translation.

    Parameters
    ----------
    direction : array_like, shape (3,), or "x", "y", "z"
    range : float, optional
        The travel either way, in the design's units.

    Returns
    -------
    Motion

    Raises
    ------
    DesignError
        If a value is not valid. The message names its key.

    Examples
    --------
    >>> from fact import translation
    >>> translation("y", range=0.5).twist.vector.tolist()
    [0.0, 0.0, 0.0, 0.0, 1.0, 0.0]
    """
    return Motion(translation=direction, range=range)

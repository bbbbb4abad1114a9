"""The ideal joint, which has constraints and no shape."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from fact import values
from fact.elements.element import NOWHERE, Element
from fact.elements.screws import allowing, lines, translations
from fact.errors import DesignError
from fact.values import Given, Vector, entry
from spacelib import Frame
from spacelib.vectors import AXES, ORIGIN, Array, across, as_direction, cross, norm

_PARALLEL = 0.01
"""The sine of the angle below which the two axes of a universal joint count as parallel."""

JOINT_KEYS = {
    "revolute": ("axis",),
    "prismatic": ("axis",),
    "helical": ("axis", "pitch"),
    "cylindrical": ("axis",),
    "universal": ("axis", "second_axis"),
    "spherical": (),
    "planar": ("axis",),
}
"""What each type of joint needs."""


def require_joint_keys(title: str, keys: dict[str, Any]) -> None:
    """A joint has just the keys that its type needs."""
    for key in ("axis", "second_axis", "pitch"):
        given = keys[key] is not None
        if given != (key in JOINT_KEYS[keys["type"]]):
            verb = "takes no" if given else "needs"
            raise DesignError(f"{title} is {keys['type']}, so it {verb} '{key}'.", (key,))


@dataclass(frozen=True)
class Joint(Element):
    """An ideal joint. It serves the check alone, since it has no stiffness and no solid.

    Parameters
    ----------
    type : str
        "revolute", "prismatic", "helical", "cylindrical", "universal", "spherical" or "planar".
    at : array_like, shape (3,), optional
        A point of its axis, or its centre, in the design's units. By default the origin.
    axis : array_like, shape (3,), or "x", "y", "z"
        For all but a spherical joint. That of a planar joint is the normal of its plane.
    second_axis : array_like, shape (3,), or "x", "y", "z"
        For a universal joint only.
    pitch : float
        For a helical joint only: its advance for one radian, in the design's units.
    name : str, optional
        Unique in its design. By default the design numbers it.
    between : tuple of two str, optional
        Its first and its second body. By default ("ground", "stage").

    Raises
    ------
    DesignError
        If a value is not valid. The message names its key.

    Examples
    --------
    >>> from fact import Design, Joint, check
    >>> check(Design(elements=[Joint("cylindrical", axis="z")])).dof
    2
    """

    KIND = "joint"

    type: str = entry(values.one_of(*JOINT_KEYS))
    _: KW_ONLY
    at: Given[Vector] = entry(values.point, default=ORIGIN)
    axis: Given[Vector | None] = entry(values.direction, default=None)
    second_axis: Given[Vector | None] = entry(values.direction, default=None)
    pitch: float | None = entry(values.signed_length, default=None)

    def __post_init__(self) -> None:
        super().__post_init__()
        require_joint_keys(self.title, vars(self))
        if self.axis and self.second_axis:
            sine = norm(cross(*as_direction([self.axis, self.second_axis])))
            if sine < _PARALLEL:
                raise DesignError(f"the two axes of {self.title} are parallel.", ("second_axis",))

    def constraints(self, frame: Frame) -> Array:
        if self.axis is None:
            return allowing(lines(AXES, self.at, frame))
        axis = as_direction(self.axis)
        rotation, translation = lines(axis, self.at, frame), translations(axis)
        match self.type:
            case "prismatic":
                return allowing(translation)
            case "cylindrical":
                return allowing(rotation, translation)
            case "planar":
                return allowing(rotation, translations(across(axis)))
        if self.second_axis:
            return allowing(rotation, lines(as_direction(self.second_axis), self.at, frame))
        return allowing(rotation + (self.pitch or 0) / frame.size * translation)

    def landmarks(self) -> Array:
        if self.type in ("prismatic", "planar"):
            return NOWHERE
        if self.pitch:  # the pitch is a length, so it gives the joint a size
            return np.asarray(self.at + self.pitch * np.vstack([AXES, -AXES]))
        return np.array([self.at])

    def moved_keys(self, matrix: Array, at: Array) -> dict[str, Any]:
        keys = super().moved_keys(matrix, at)
        if self.pitch and np.linalg.det(matrix) < 0:  # a mirror changes the hand of a screw
            keys["pitch"] = -self.pitch
        return keys

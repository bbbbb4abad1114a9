"""Elements that have a constraint and no form: ideal joints, and raw wrenches."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.errors import DesignError, shown
from fact.model.elements import Element
from fact.values import Given, Vector, entry
from spacelib import Wrench
from spacelib.vectors import ORIGIN, as_direction, cross, norm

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
    """An ideal joint at the point `at`. The `axis` of a planar one is the normal of its plane."""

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
        if (
            self.axis
            and self.second_axis
            and norm(cross(*as_direction([self.axis, self.second_axis]))) < 0.01
        ):
            raise DesignError(f"the two axes of {self.title} are parallel.", ("second_axis",))


def _wrenches(value: Any) -> tuple[tuple[float, ...], ...]:
    if isinstance(value, Wrench):
        value = value.vector.reshape(-1, 6)
    rows = []
    for row in (
        value if isinstance(value, list | tuple | np.ndarray) and np.iterable(value) else [None]
    ):
        items = row.vector.tolist() if isinstance(row, Wrench) else row
        items = items.tolist() if isinstance(items, np.ndarray) else items
        if not isinstance(items, list | tuple) or len(items) != 6:
            raise DesignError(
                f"must be a list of rows [fx, fy, fz, mx, my, mz], not {shown(value)}."
            )
        rows.append((*values.point(items[:3]), *values.point(items[3:])))
        if max(map(abs, rows[-1])) < values.SMALLEST:
            raise DesignError(f"has a row of zeros, number {len(rows)}.")
    if not 0 < len(rows) <= 100:
        raise DesignError(f"must have from 1 to 100 rows, not {len(rows)}.")
    return tuple(rows)


@dataclass(frozen=True)
class Constraint(Element):
    """Any constraint, as the wrenches that it can carry: one constraint a row."""

    KIND = "constraint"

    wrenches: tuple[tuple[float, ...], ...] = entry(_wrenches)
    _: KW_ONLY
    at: Given[Vector | None] = entry(values.point, default=None)
    """Where it acts, and the point about which its moments are taken; by default the origin."""

    def __post_init__(self) -> None:
        given: Any = self.wrenches
        super().__post_init__()
        if self.at and (isinstance(given, Wrench) or any(isinstance(row, Wrench) for row in given)):
            # A Wrench is about the origin, and a row of numbers about `at`.
            rows = np.array(self.wrenches)
            moved = Wrench(rows).transformed(translation=np.negative(self.at)).vector
            own = True if isinstance(given, Wrench) else [[isinstance(r, Wrench)] for r in given]
            object.__setattr__(self, "wrenches", _wrenches(np.where(own, moved, rows)))

    @classmethod
    def contact(cls, at: ArrayLike, normal: ArrayLike, **options: Any) -> Self:
        """A frictionless point contact."""
        try:
            force = values.direction(normal)
        except DesignError as error:
            raise DesignError(f"the normal of a contact {error.cause}") from None
        return cls(((*force, *ORIGIN),), at=at, **options)

    @property
    def wrench(self) -> Wrench:
        """The rows as a stack of wrenches about the origin."""
        return Wrench(self.wrenches).transformed(translation=self.at or ORIGIN)

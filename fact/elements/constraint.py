"""The raw constraint: any set of wrenches, with no shape."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.elements.element import NOWHERE, Element
from fact.errors import DesignError, shown
from fact.values import Given, Vector, entry
from spacelib import Frame, Wrench
from spacelib.vectors import ORIGIN, Array, dot, unit

_MOST_ROWS = 100


def _wrenches(value: Any) -> tuple[tuple[float, ...], ...]:
    if isinstance(value, Wrench):
        value = value.vector.reshape(-1, 6)
    not_rows = f"must be a list of rows [fx, fy, fz, mx, my, mz], not {shown(value)}."
    if not (isinstance(value, list | tuple | np.ndarray) and np.iterable(value)):
        raise DesignError(not_rows)
    rows = []
    for row in value:
        items = row.vector if isinstance(row, Wrench) else row
        if isinstance(items, np.ndarray):
            items = items.tolist()
        if not isinstance(items, list | tuple) or len(items) != 6:
            raise DesignError(not_rows)
        rows.append((*values.point(items[:3]), *values.point(items[3:])))
        if max(map(abs, rows[-1])) < values.SMALLEST:
            raise DesignError(f"has a row of zeros, number {len(rows)}.")
    if not 0 < len(rows) <= _MOST_ROWS:
        raise DesignError(f"must have from 1 to {_MOST_ROWS} rows, not {len(rows)}.")
    return tuple(rows)


@dataclass(frozen=True)
class Constraint(Element):
    """Any constraint, as the wrenches that it can carry. It serves the check alone.

    Parameters
    ----------
    wrenches : array_like, shape (n, 6), or Wrench
        One constraint a row: [fx, fy, fz, mx, my, mz], with the moments about `at`. The moments of
        a `Wrench` are about the origin, as always.
    at : array_like, shape (3,), optional
        Where it acts, in the design's units. By default the origin.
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
    A bellows along z holds only the rotation about z:

    >>> from fact import Constraint, Design, check
    >>> check(Design(elements=[Constraint([(0, 0, 0, 0, 0, 1)])])).dof
    5
    """

    KIND = "constraint"

    wrenches: tuple[tuple[float, ...], ...] = entry(_wrenches)
    _: KW_ONLY
    at: Given[Vector | None] = entry(values.point, default=None)

    def __post_init__(self) -> None:
        given: Any = self.wrenches
        super().__post_init__()
        if isinstance(given, Wrench):
            about_origin = np.ones(len(self.wrenches), dtype=bool)
        else:
            about_origin = np.array([isinstance(row, Wrench) for row in given])
        if self.at and about_origin.any():
            rows = np.array(self.wrenches)
            moved = Wrench(rows).transformed(translation=np.negative(self.at)).vector
            rows[about_origin] = moved[about_origin]
            object.__setattr__(self, "wrenches", _wrenches(rows))

    @classmethod
    def contact(cls, at: ArrayLike, normal: ArrayLike, **options: Any) -> Self:
        """A point contact without friction. It counts as holding both ways.

        Parameters
        ----------
        at : array_like, shape (3,)
            The point of contact, in the design's units.
        normal : array_like, shape (3,), or "x", "y", "z"
            The normal of the surfaces that touch.
        **options
            `name` and `between`.

        Returns
        -------
        Constraint
        """
        try:
            force = values.direction(normal)
        except DesignError as error:
            raise DesignError(f"the normal of a contact {error.cause}") from None
        return cls(((*force, *ORIGIN),), at=at, **options)

    @property
    def wrench(self) -> Wrench:
        """The rows as a stack of wrenches about the origin."""
        return Wrench(self.wrenches).transformed(translation=self.at or ORIGIN)

    def constraints(self, frame: Frame) -> Array:
        return unit(frame.to_local(self.wrench.vector))

    def landmarks(self) -> Array:
        if self.at is None:
            return NOWHERE
        return np.vstack([self.at, nearest_axis_points(self.wrench, np.array(self.at))])

    def moved_keys(self, matrix: Array, at: Array) -> dict[str, Any]:
        hand = round(np.linalg.det(matrix))  # a mirror reverses the moments
        rows = np.reshape(self.wrenches, (-1, 2, 3)) @ matrix.T * [[1], [hand]]
        if self.at is None:  # the moments stay about the origin
            rows[:, 1] += np.cross(at - matrix @ at, rows[:, 0])
        wrenches = [(*values.tidy(force), *values.tidy(moment)) for force, moment in rows]
        return super().moved_keys(matrix, at) | {"wrenches": wrenches}


def nearest_axis_points(wrenches: Wrench, near: Array) -> Array:
    """The point of each axis that is nearest a given one, moved both ways by the pitch: (n, 3)."""
    finite = np.isfinite(wrenches.pitch)
    points, axes = wrenches.point[finite], wrenches.axis[finite]
    feet = points + dot(near - points, axes)[:, None] * axes
    reach = wrenches.pitch[finite, None] * axes
    return np.vstack([feet - reach, feet + reach])

"""Freedom spaces and constraint spaces."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from spacelib.basis import natural_point, simplest_basis
from spacelib.decision import Decision, decide
from spacelib.family import Family
from spacelib.geometry import Geometry
from spacelib.screws import Screw, Twist, Wrench
from spacelib.subspace import Subspace
from spacelib.tolerance import ARRAY_TOLERANCE, Frame
from spacelib.vectors import (
    AXES,
    ORIGIN,
    Array,
    across,
    as_direction,
    as_rows,
    complement,
    cross,
    natural_axes,
    norm,
    one,
    orthonormal,
)

S = TypeVar("S", bound=Screw)

_DRAWN_RADIUS = 1.5
"""In sizes of the frame: the least default radius of families, so that they reach past a layout."""

_MAX_DENSITY = 20
"""Limits the number of lines in a family, which grows with the square of the density."""


@dataclass(frozen=True)
class _Source:
    """Where a space came from, which says how to judge it."""

    bare: bool = False
    """From numbers with no size of their own, so that its frame is only a guess."""
    lines: bool = False
    """Whether pure forces are known to span the constraint space."""


class Space(Generic[S]):
    """What freedom and constraint spaces share. Use `FreedomSpace` or `ConstraintSpace`."""

    _member: ClassVar[type[Screw]]

    def __init__(
        self,
        screws: S | Iterable[S] | ArrayLike = (),
        *,
        frame: Frame | None = None,
        tolerance: float | None = None,
    ) -> None:
        rows = self._rows(screws)
        self._source = _Source(bare=frame is None)
        if frame is None:
            frame = Frame.of_numbers(rows, ARRAY_TOLERANCE if tolerance is None else tolerance)
        elif tolerance is not None:
            frame = replace(frame, tolerance=tolerance)
        self._span = Subspace.spanned_by(rows, frame)

    @classmethod
    def _of(cls, span: Subspace, source: _Source) -> Self:
        space = cls.__new__(cls)
        space._span = span
        space._source = source
        return space

    @classmethod
    def _rows(cls, screws: Any) -> Array:
        """Whatever the constructor accepts, as an array (n, 6)."""
        items = screws
        if not isinstance(screws, np.ndarray | str):
            if isinstance(screws, Screw | Space):
                items = cls._without_screw_objects([screws])
            elif isinstance(screws, Iterable):
                items = cls._without_screw_objects(list(screws))
        is_empty = isinstance(items, list | np.ndarray) and np.shape(items[:1]) == (0,)
        if is_empty:
            return np.zeros((0, 6))
        rows = as_rows(items, 6, f"Each {cls._member.__name__.lower()}")
        if rows.ndim > 2:
            raise ValueError(f"Expected an array of shape (n, 6), not {rows.shape}.")
        return rows.reshape(-1, 6)

    @classmethod
    def _without_screw_objects(cls, items: list[Any]) -> list[Any] | Array:
        """A list of plain numbers as it is, or a list with screws in it as an array (n, 6)."""
        objects = [item for item in items if isinstance(item, Screw | Space)]
        if not objects:
            return items
        for item in objects:
            if not isinstance(item, cls._member):
                raise TypeError(
                    f"A {cls.__name__} is made of {cls._member.__name__} objects, "
                    f"not of a {type(item).__name__}."
                )
        return np.vstack([as_rows(item, 6, "A screw").reshape(-1, 6) for item in items])

    @property
    def dimension(self) -> int:
        """How many independent screws the space holds, from 0 to 6."""
        return self._span.dimension

    @property
    def frame(self) -> Frame:
        """The origin, size and tolerance with which this space is judged."""
        return self._span.frame

    @property
    def matrix(self) -> Array:
        """A basis, shape (dimension, 6), about the origin. It is orthonormal in `frame`."""
        return self._span.world_basis()

    @cached_property
    def geometry(self) -> Geometry:
        """The centre, principal axes, pitches and translations (or moments) of the space."""
        shape = self._decision.geometry
        return shape if isinstance(self, FreedomSpace) else shape.reciprocal()

    def simplest_basis(self, near: ArrayLike | None = None) -> list[S]:
        """A basis of pure lines and translations where they exist, along x, y and z if possible.

        Parameters
        ----------
        near : array_like, shape (3,), optional
            An axis that may lie anywhere goes as near to this point as it can. By default that is
            the origin, or the centre of the layout if the origin is far from it.
        """
        anchor = natural_point(self.frame) if near is None else one(as_rows(near, 3, "A point"))
        kind: Any = self._member
        members = simplest_basis(self.geometry.near(anchor), self._span)
        return [kind._unchecked(*member) for member in members]

    def families(
        self, near: ArrayLike | None = None, radius: float | None = None, density: float = 1.0
    ) -> list[Family]:
        """The space as the FACT chart draws it: evenly spaced lines, screws and arrows.

        Parameters
        ----------
        near : array_like, shape (3,), optional
            Shapes that extend without end are sampled near this point; by default, the centre.
        radius : float, optional
            About how far they extend, as a length. By default, past the layout and the pitches.
        density : float
            Scales the number of lines. It is above 0, and at most 20.
        """
        # Imported here, so that a check does not spend the time to load what only pictures need.
        from spacelib.families import families, natural_radius
        from spacelib.shapes import Sampler

        shape = self.geometry if near is None else self.geometry.near(as_rows(near, 3, "A point"))
        if radius is None:
            least = 0.0 if self._source.bare else _DRAWN_RADIUS * self.frame.size
            radius = natural_radius(shape, least)
        if not (0 < radius < np.inf and 0 < density <= _MAX_DENSITY):
            raise ValueError(
                f"The radius must be positive and the density between 0 and {_MAX_DENSITY}, "
                f"not {radius!r} and {density!r}."
            )
        return families(shape, Sampler(radius, density), self._member.KINDS)

    def lines_through(self, point: ArrayLike) -> list[S]:
        """Independent pure lines of the space through a point.

        One is the only such line; two span a disk of them; three mean that every line will do.

        Parameters
        ----------
        point : array_like, shape (3,)
            In the space's unit of length.
        """
        at = one(as_rows(point, 3, "A point"))
        every_line = np.hstack([AXES, cross(at, AXES)])
        span = self._judged_with(every_line)
        inside = span.split(span.frame.to_local(every_line)).inside
        kind: Any = self._member
        return [kind.screw(axis, 0.0, at) for axis in natural_axes(orthonormal(inside[:, :3]))]

    def lines_along(self, direction: ArrayLike) -> list[S]:
        """Independent pure lines of the space in a direction.

        One is the only such line; two span a plane of them; three mean that every line will do.

        Parameters
        ----------
        direction : str or array_like, shape (3,)
            A name such as "x" or "-z", or a vector of any length.
        """
        axis = one(as_direction(direction))
        sides = across(axis)
        every_line = np.block([[axis, np.zeros(3)], [np.zeros((2, 3)), cross(sides, axis)]])
        # In these coordinates (1, a, b) is the line through a·sides[0] + b·sides[1].
        inside = orthonormal(self._span.split(every_line).inside @ every_line.T)
        weights = inside[:, 0]
        if norm(weights) <= self.frame.tolerance:
            return []
        nearest = weights @ inside[:, 1:] / (weights @ weights) @ sides
        offsets = natural_axes(complement(weights[None]) @ inside[:, 1:] @ sides)
        local_points = np.vstack([nearest, nearest + offsets])
        points = np.array(self.frame.origin) + self.frame.size * local_points
        kind: Any = self._member
        return [kind.screw(axis, 0.0, point) for point in points]

    def misfit(self, screw: S | ArrayLike) -> Any:
        """How far a screw is from the space, as a fraction of its size: 0 inside, at most 1.

        Parameters
        ----------
        screw : Twist, Wrench or array_like, shape (..., 6)
            Of the kind that the space holds. A stack gives an array of misfits.
        """
        rows = self._member(screw).vector
        if not norm(rows).all():
            raise ValueError(f"A zero {self._member.__name__.lower()} has no direction to judge.")
        span = self._judged_with(rows.reshape(-1, 6))
        return span.misfit(span.frame.to_local(rows))

    def misfits(self, other: Self) -> Array:
        """How far each principal direction of another space is from this one, descending."""
        mine, theirs, _ = self._in_common_frame(other)
        return mine.split(theirs.basis).misfits

    def __contains__(self, screw: S | ArrayLike) -> bool:
        return type(self)(screw, frame=None if self._source.bare else self.frame) <= self

    def __add__(self, other: Self) -> Self:
        """The smallest space that holds both: freedoms in series, constraints in parallel."""
        first, second, source = self._more_sensitive_first(other)
        return self._of(first.sum(second), source)

    def __and__(self, other: Self) -> Self:
        """What both spaces hold: freedoms in parallel, constraints in series."""
        first, second, source = self._more_sensitive_first(other)
        return self._of(first.intersection(second), source)

    def __le__(self, other: Self) -> bool:
        return overlap(self, other).dimension == self.dimension

    def __ge__(self, other: Self) -> bool:
        return overlap(self, other).dimension == other.dimension

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Space):
            return NotImplemented
        return self <= other and self.dimension == other.dimension

    __hash__ = None  # type: ignore[assignment]  # equality within a tolerance has no hash

    def transformed(self, rotation: ArrayLike = AXES, translation: ArrayLike = ORIGIN) -> Self:
        """The space carried along by the rigid motion x → rotation · x + translation.

        Parameters
        ----------
        rotation : array_like, shape (3, 3)
            A rotation matrix.
        translation : array_like, shape (3,)
            In the space's unit of length.
        """
        rows = self._member(self._span.rows).transformed(rotation).vector
        origin = np.asarray(rotation) @ self.frame.origin + as_rows(translation, 3, "A translation")
        frame = replace(self.frame, origin=origin.tolist())
        return self._of(replace(self._span, frame=frame, rows=rows), self._source)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.simplest_basis()})"

    def _in_common_frame(self, other: Self) -> tuple[Subspace, Subspace, _Source]:
        """Both spaces in one frame: a layout's if there is one, and the looser of two."""
        if type(other) is not type(self):
            raise TypeError(
                f"A {type(self).__name__} does not combine with a {type(other).__name__}. "
                "Did you mean its reciprocal()?"
            )
        sized = [space._span for space in (self, other) if not space._source.bare]
        if sized:
            frame = max(sized, key=_frame_priority).frame
        else:
            tolerance = max(self.frame.tolerance, other.frame.tolerance)
            frame = Frame.of_numbers(np.vstack([self.matrix, other.matrix]), tolerance)
        mine, theirs = self._span.restated(frame), other._span.restated(frame)
        frame = frame.no_finer_than(max(mine.rounding, theirs.rounding))
        return mine.restated(frame), theirs.restated(frame), _Source(bare=not sized)

    def _more_sensitive_first(self, other: Self) -> tuple[Subspace, Subspace, _Source]:
        """Both spaces in one frame, led by the one that a misplacement tilts more easily."""
        mine, theirs, source = self._in_common_frame(other)
        if theirs.greatest_sensitivity > mine.greatest_sensitivity:
            return theirs, mine, source
        return mine, theirs, source

    def _judged_with(self, rows: Array) -> Subspace:
        """The space in a frame that suits these further screws (n, 6) too."""
        if not self._source.bare:
            return self._span
        frame = Frame.of_numbers(np.vstack([self.matrix, rows]), self.frame.tolerance)
        return self._span.restated(frame)

    @cached_property
    def _decision(self) -> Decision:
        return self._decide(self.frame.tolerance)

    def _decide(self, tolerance: float) -> Decision:
        freedom = self._span if isinstance(self, FreedomSpace) else self._span.reciprocal()
        return decide(freedom, tolerance, lines=self._source.lines)


def _frame_priority(span: Subspace) -> tuple[bool, float, float]:
    is_of_a_layout = span.greatest_sensitivity > 1
    return is_of_a_layout, span.frame.tolerance, span.frame.size


class Overlap(NamedTuple):
    """How much two spaces have in common."""

    dimension: int
    """Of their intersection."""
    misfits: Array
    """How far each principal direction of the less sensitive one is from the other, descending."""


def overlap(space: Space[S], other: Space[S]) -> Overlap:
    """Compare two spaces as `space & other` does, without building their intersection."""
    first, second, _ = space._more_sensitive_first(other)
    split = first.split(second.basis)
    return Overlap(len(split.inside), split.misfits)


class FreedomSpace(Space[Twist]):
    """All the motions that a stage may make: the span of some twists.

    `a + b` is the freedom of two stages in series, and `a & b` in parallel. `twist in a`, `a <= b`
    and `a == b` are decided within the tolerance.

    Parameters
    ----------
    screws : Twist, iterable of Twist, or array_like, shape (n, 6)
        Twists `[ω, v]` about the origin, in any unit of length. They need not be independent.
    frame : Frame, optional
        Where, and at what size, the space is judged. By default it follows from the numbers.
    tolerance : float, optional
        Relative. By default it is the frame's, or 1e-9 if no frame is given.

    Raises
    ------
    TypeError
        If a wrench is among the twists.
    ValueError
        If the twists are not rows of six finite numbers.

    Examples
    --------
    Two parallel hinges in series allow the translation across their plane.

    >>> from spacelib import FreedomSpace, Twist
    >>> hinges = FreedomSpace([Twist.rotation("z"), Twist.rotation("z", at=(10, 0, 0))])
    >>> Twist.translation("y") in hinges, Twist.translation("x") in hinges
    (True, False)
    >>> hinges.dimension, hinges.reciprocal().dimension
    (2, 4)
    """

    _member = Twist

    def reciprocal(self) -> ConstraintSpace:
        """The loads that do no work on these motions: where the flexures may go."""
        return ConstraintSpace._of(self._span.reciprocal(), self._source)


class ConstraintSpace(Space[Wrench]):
    """All the loads that the flexures can carry: the span of some wrenches.

    `a + b` is the constraint of two flexures in parallel, and `a & b` in series. `wrench in a`,
    `a <= b` and `a == b` are decided within the tolerance.

    Parameters
    ----------
    screws : Wrench, iterable of Wrench, or array_like, shape (n, 6)
        Wrenches `[f, m]` about the origin, in any unit of length. They need not be independent.
    frame : Frame, optional
        Where, and at what size, the space is judged. By default it follows from the numbers.
    tolerance : float, optional
        Relative. By default it is the frame's, or 1e-9 if no frame is given.

    Raises
    ------
    TypeError
        If a twist is among the wrenches.
    ValueError
        If the wrenches are not rows of six finite numbers.

    Examples
    --------
    Three wires through one point leave the rotations about it.

    >>> from spacelib import ConstraintSpace, Wrench
    >>> wires = ConstraintSpace(Wrench.force(axis, at=(0, 0, 50)) for axis in "xyz")
    >>> [motion.kind for motion in wires.reciprocal().simplest_basis()]
    ['rotation', 'rotation', 'rotation']
    """

    _member = Wrench

    @classmethod
    def of_layout(cls, strengths: Array, directions: Array, frame: Frame, *, lines: bool) -> Self:
        """The space of physical constraints in a frame, from their singular value decomposition.

        `strengths` are the singular values, and `directions` (6, 6) all the right vectors. The
        tolerance then limits how far the constraints are misplaced. `lines` promises that pure
        forces span them.
        """
        return cls._of(Subspace.of_layout(strengths, directions, frame), _Source(lines=lines))

    def reciprocal(self) -> FreedomSpace:
        """The motions on which these loads do no work."""
        return FreedomSpace._of(self._span.reciprocal(), self._source)

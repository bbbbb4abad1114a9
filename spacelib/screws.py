"""Twists and wrenches: six numbers about the origin, alone or stacked along leading axes."""

from __future__ import annotations

import math
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from spacelib.tolerance import ROUNDING, is_axis_free, is_pitch_free
from spacelib.vectors import AXES, ORIGIN, Array, as_direction, as_rows, cross, dot, norm, unit

_ROTATION_MATRIX_TOLERANCE = 1e-6
"""How far from orthonormal a rotation matrix may be, so that rounded entries are accepted."""


class Screw:
    """What twists and wrenches share. Use `Twist` or `Wrench`."""

    KINDS: ClassVar[tuple[str, str, str]]
    """The words for zero, finite and infinite pitch."""

    __array_ufunc__ = None  # so that `numpy.float64(2) * twist` stays a twist

    def __init__(self, vector: ArrayLike, *, near: ArrayLike = ORIGIN) -> None:
        if isinstance(vector, Screw):
            self._require_same_type(vector)
        self._vector = as_rows(vector, 6, f"A {type(self).__name__.lower()}")
        self._vector.flags.writeable = False
        self._near = np.zeros(3) if near is ORIGIN else as_rows(near, 3, "A point")
        # The pitch of a screw that was built from its axis, on which `_near` then lies. It is kept
        # because rounding would blur it in the six numbers, far from the origin.
        self._pitch: Array | None = None

    @classmethod
    def screw(cls, axis: ArrayLike, pitch: ArrayLike, at: ArrayLike = ORIGIN) -> Self:
        """The unit screw with an axis and a pitch.

        Parameters
        ----------
        axis : str or array_like, shape (..., 3)
            The direction of the axis: a name such as "x" or "-z", or a vector of any length.
        pitch : array_like, shape (...,)
            Length per radian, positive for a right-handed screw.
        at : array_like, shape (..., 3)
            A point of the axis.

        Raises
        ------
        ValueError
            If the axis is zero, or a number is not finite.
        """
        direction = as_direction(axis, "An axis")
        point = as_rows(at, 3, "A point")
        pitches = np.asarray(pitch, dtype=float)[..., None]
        if not np.isfinite(pitches).all():
            raise ValueError(f"A pitch must be finite. For infinite pitch, use {cls.KINDS[2]}().")
        pitches = np.where(np.abs(pitches) > _pitch_rounding(point)[..., None], pitches, 0.0)
        moment = cross(point, direction) + pitches * direction
        made = cls(np.concatenate(np.broadcast_arrays(direction, moment), -1), near=point)
        return made._with_pitch(pitches[..., 0])

    @classmethod
    def _without_axis(cls, direction: ArrayLike) -> Self:
        along = as_direction(direction)
        return cls(np.concatenate([np.zeros_like(along), along], -1))._with_pitch(np.array(np.inf))

    @classmethod
    def _unchecked(cls, direction: Array, point: Array | None, pitch: float) -> Self:
        """One screw from a computed unit direction (3,). Without a point, its pitch is infinite."""
        made = cls.__new__(cls)
        if point is None:
            point = np.zeros(3)
            pitch = math.inf
        elif abs(pitch) <= _pitch_rounding(point):
            pitch = 0.0
        made._vector = screw_vector(direction, point, pitch)
        made._vector.flags.writeable = False
        made._near = point.copy()
        made._pitch = np.array(pitch)
        return made

    def _with_pitch(self, pitch: Array | None) -> Self:
        self._pitch = None if pitch is None else pitch + np.zeros(self._vector.shape[:-1])
        return self

    @property
    def vector(self) -> Array:
        """The components, shape (..., 6), read-only."""
        return self._vector

    @property
    def kind(self) -> Any:
        """One of `KINDS`, for zero, finite or infinite pitch; an array of them for a stack."""
        pitch = self.pitch
        if self._vector.ndim == 1:
            return self._kind_of(pitch)
        return np.frompyfunc(self._kind_of, 1, 1)(pitch)

    @classmethod
    def _kind_of(cls, pitch: float) -> str:
        zero, finite, infinite = cls.KINDS
        if math.isinf(pitch):
            return infinite
        return finite if pitch else zero

    @property
    def axis(self) -> Array:
        """The unit direction of the axis, or of the translation or moment; shape (..., 3)."""
        pitch, rows = self.pitch, self._vector
        if rows.ndim == 1:
            return unit(rows[3:] if math.isinf(pitch) else rows[:3])
        return unit(np.where(np.isinf(pitch)[..., None], rows[..., 3:], rows[..., :3]))

    @property
    def pitch(self) -> Any:
        """Length per radian: 0 for a rotation or force, `inf` for a translation or moment."""
        # Indexing with () makes the pitch of a single screw a number, and leaves a stack alone.
        if self._pitch is not None:
            return self._pitch.copy()[()]
        rows = self._vector
        if not norm(rows).all():
            raise ValueError(f"A zero {type(self).__name__.lower()} has no axis, pitch or kind.")
        with np.errstate(divide="ignore", invalid="ignore"):
            pitch = dot(rows[..., :3], rows[..., 3:]) / dot(rows[..., :3], rows[..., :3])
        pitch = np.where(is_pitch_free(rows), 0.0, pitch)
        return np.where(is_axis_free(rows), np.inf, pitch)[()]

    @property
    def point(self) -> Array:
        """The point of the axis that the screw was built at, or else the one nearest the origin.

        Its shape is (..., 3). Translations and moments have no place, and give NaN.
        """
        pitch, rows = self.pitch, self._vector
        if self._pitch is not None and rows.ndim == 1 and math.isfinite(pitch):
            return self._near + 0.0
        axis = np.where(np.isinf(pitch)[..., None], np.nan, rows[..., :3])
        moment = rows[..., 3:] - cross(self._near, axis)
        return self._near + cross(axis, moment) / dot(axis, axis)[..., None]

    def transformed(self, rotation: ArrayLike = AXES, translation: ArrayLike = ORIGIN) -> Self:
        """The screw carried along by the rigid motion x → rotation · x + translation.

        Parameters
        ----------
        rotation : array_like, shape (..., 3, 3)
            A rotation matrix.
        translation : array_like, shape (..., 3)
            In the screw's unit of length.
        """
        matrix = _as_rotation(rotation)
        offset = as_rows(translation, 3, "A translation")

        def rotated(vectors: Array) -> Array:
            return (matrix @ vectors[..., None])[..., 0]

        axis = rotated(self._vector[..., :3])
        moment = rotated(self._vector[..., 3:]) + cross(offset, axis)
        vector = np.concatenate(np.broadcast_arrays(axis, moment), -1)
        return type(self)(vector, near=rotated(self._near) + offset)._with_pitch(self._pitch)

    def __add__(self, other: Self) -> Self:
        self._require_same_type(other)
        return type(self)(self._vector + other._vector)

    def __sub__(self, other: Self) -> Self:
        return self + -other

    def __neg__(self) -> Self:
        return self * -1.0

    def __mul__(self, factor: ArrayLike) -> Self:
        if isinstance(factor, Screw):
            raise TypeError("Screws do not multiply. For the reciprocal product use work().")
        scaled = self._vector * np.asarray(factor, float)[..., None]
        product = type(self)(scaled, near=self._near)
        return product._with_pitch(self._pitch) if norm(scaled).all() else product

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and np.array_equal(self._vector, np.asarray(other))

    def __hash__(self) -> int:
        return hash((type(self), (self._vector + 0.0).tobytes()))  # adding 0 turns -0 into 0

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self._vector, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({(self._vector + 0.0).tolist()})"

    def _require_same_type(self, other: object) -> None:
        if type(other) is not type(self):
            raise TypeError(f"Expected a {type(self).__name__}, not a {type(other).__name__}.")


class Twist(Screw):
    """A small motion `[ω, v]`, with `v = c × ω + pω` for an axis through `c` and pitch `p`.

    `rotation`, `translation` and `screw` build one from its axis. Twists add, and scale by numbers.

    Parameters
    ----------
    vector : array_like, shape (..., 6)
        The rotation ω in radians, then the displacement v of the point at the origin, in any unit
        of length. Leading axes make a stack of twists.
    near : array_like, shape (..., 3)
        `point` gives the point of the axis that is nearest to this one. It changes nothing else.

    Raises
    ------
    ValueError
        If `vector` is not six finite numbers.

    Examples
    --------
    >>> from spacelib import Twist
    >>> hinge = Twist.rotation("z", at=(2, 0, 0))
    >>> hinge
    Twist([0.0, 0.0, 1.0, 0.0, -2.0, 0.0])
    >>> (hinge - Twist.rotation("z")).kind
    'translation'
    """

    KINDS = ("rotation", "screw", "translation")

    @classmethod
    def rotation(cls, axis: ArrayLike, at: ArrayLike = ORIGIN) -> Self:
        """The unit rotation about a line.

        Parameters
        ----------
        axis : str or array_like, shape (..., 3)
            The direction of the line: a name such as "x" or "-z", or a vector of any length.
        at : array_like, shape (..., 3)
            A point of the line.
        """
        return cls.screw(axis, 0.0, at)

    @classmethod
    def translation(cls, direction: ArrayLike) -> Self:
        """The unit translation in a direction.

        Parameters
        ----------
        direction : str or array_like, shape (..., 3)
            A name such as "x" or "-z", or a vector of any length.
        """
        return cls._without_axis(direction)

    def velocity(self, point: ArrayLike) -> Array:
        """The displacement `v + ω × point` of a point of the moving body, shape (..., 3).

        Parameters
        ----------
        point : array_like, shape (..., 3)
            In the twist's unit of length.
        """
        return self._vector[..., 3:] + cross(self._vector[..., :3], as_rows(point, 3, "A point"))


class Wrench(Screw):
    """A load `[f, m]`, with `m = r × f + qf` for a line through `r` and pitch `q`.

    `force`, `moment` and `screw` build one from its axis. Wrenches add, and scale by numbers.

    Parameters
    ----------
    vector : array_like, shape (..., 6)
        The force f, then the moment m about the origin, in that unit of force times any unit of
        length. Leading axes make a stack of wrenches.
    near : array_like, shape (..., 3)
        `point` gives the point of the axis that is nearest to this one. It changes nothing else.

    Raises
    ------
    ValueError
        If `vector` is not six finite numbers.

    Examples
    --------
    A wire along x at a height of 4 resists a rotation about y, and allows one about z.

    >>> from spacelib import Twist, Wrench
    >>> wire = Wrench.force("x", at=(0, 0, 4))
    >>> float(wire.work(Twist.rotation("y"))), float(wire.work(Twist.rotation("z")))
    (4.0, 0.0)
    """

    KINDS = ("force", "wrench", "moment")

    @classmethod
    def force(cls, direction: ArrayLike, at: ArrayLike = ORIGIN) -> Self:
        """The unit force on a line: a constraint line.

        Parameters
        ----------
        direction : str or array_like, shape (..., 3)
            The direction of the line: a name such as "x" or "-z", or a vector of any length.
        at : array_like, shape (..., 3)
            A point of the line.
        """
        return cls.screw(direction, 0.0, at)

    @classmethod
    def moment(cls, direction: ArrayLike) -> Self:
        """The unit moment about a direction.

        Parameters
        ----------
        direction : str or array_like, shape (..., 3)
            A name such as "x" or "-z", or a vector of any length.
        """
        return cls._without_axis(direction)

    def work(self, twist: Twist) -> Any:
        """The reciprocal product `f·v + m·ω`: zero when this load allows the motion.

        Parameters
        ----------
        twist : Twist
            The motion. A stack of twists broadcasts against a stack of wrenches.
        """
        if not isinstance(twist, Twist):
            raise TypeError(f"A wrench does work on a Twist, not on a {type(twist).__name__}.")
        return dot(self._vector, swap_halves(twist.vector))


def screw_vector(direction: Array, point: Array, pitch: float) -> Array:
    """The six numbers of one unit screw. With an infinite pitch, the point does not matter."""
    if math.isinf(pitch):
        return np.array([0.0, 0.0, 0.0, *direction.tolist()])
    u, v, w = direction.tolist()
    x, y, z = point.tolist()
    # The moment is point × direction + pitch · direction.
    return np.array(
        [u, v, w, y * w - z * v + pitch * u, z * u - x * w + pitch * v, x * v - y * u + pitch * w]
    )


def swap_halves(screws: Array) -> Array:
    """Screws `[a, b]` (..., 6) as `[b, a]`, which makes the reciprocal product a dot product."""
    return np.concatenate([screws[..., 3:], screws[..., :3]], -1)


def shifted(offset: Array) -> Array:
    """The matrix (6, 6) that restates a screw about a point at `offset` (3,) from its own."""
    matrix = np.eye(6)
    matrix[3:, :3] = cross(AXES, offset[None]).T
    return matrix


def _pitch_rounding(point: Array) -> Array:
    """The pitch that rounding alone can give to a pure line through each point (..., 3)."""
    return ROUNDING * (1 + norm(point))


def _as_rotation(value: ArrayLike) -> Array:
    matrix = as_rows(value, 3, "Each row of a rotation matrix")
    if (
        matrix.shape[-2:] != (3, 3)
        or not np.allclose(matrix @ matrix.swapaxes(-1, -2), AXES, atol=_ROTATION_MATRIX_TOLERANCE)
        or np.any(np.linalg.det(matrix) < 0)
    ):
        raise ValueError("A rotation must be a 3×3 orthonormal matrix with determinant +1.")
    return matrix

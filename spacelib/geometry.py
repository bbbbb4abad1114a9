"""The shape of a space of screws: a centre, principal axes with their pitches, and translations.

An axis *leans* if a translation of the space has a component along it. Adding that translation to
a screw on the axis gives it any pitch.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spacelib.vectors import (
    AXES,
    Array,
    complement,
    cross,
    dot,
    natural_axes,
    norm,
    perpendicular_projector,
)

EXACT = 1e-11
"""A geometry is ideal, so a cosine or a sine up to this is rounding, and counts as zero."""

_CROSS_MATRICES = cross(AXES[None], AXES[:, None]).swapaxes(1, 2).reshape(3, 9)
"""`a @ _CROSS_MATRICES`, reshaped to (3, 3), is the matrix that takes c to c × a."""


class Plane(NamedTuple):
    """A plane, by a point and a normal.

    Attributes
    ----------
    point : ndarray, shape (3,)
        A point of the plane, in the space's unit of length.
    normal : ndarray, shape (3,)
        A unit vector.

    Examples
    --------
    >>> from spacelib import Twist, classify
    >>> disk = classify([Twist.rotation("x", at=(0, 0, 5)), Twist.rotation("y", at=(0, 0, 5))])
    >>> (plane,) = disk.planes
    >>> plane.normal.round(6).tolist(), round(float(plane.point[2]), 6)
    ([0.0, 0.0, 1.0], 5.0)
    """

    point: Array
    normal: Array


@dataclass(frozen=True, eq=False)
class Geometry:
    """Screws along perpendicular `axes` through `center`, and `translations`: together a basis.

    In the geometry of a constraint space, read wrenches for screws and moments for translations.

    Attributes
    ----------
    center : ndarray, shape (3,)
        In the space's unit of length. Where the shape leaves it free to slide, it is the choice
        nearest the layout.
    axes : ndarray, shape (k, 3)
        The orthonormal directions of the principal screws.
    pitches : ndarray, shape (k,)
        Length per radian. It is zero for an axis that has a translation partly along it, which can
        give that axis any pitch.
    translations : ndarray, shape (t, 3)
        Orthonormal directions.

    Examples
    --------
    >>> from spacelib import FreedomSpace, Twist
    >>> shape = FreedomSpace(Twist.screw(axis, 2, at=(3, 4, 5)) for axis in "xy").geometry
    >>> shape.center.round(6).tolist(), shape.pitches.round(6).tolist()
    ([3.0, 4.0, 5.0], [2.0, 2.0])
    """

    center: Array
    axes: Array
    pitches: Array
    translations: Array

    @classmethod
    def located(cls, axes: Array, moments: Array, translations: Array) -> Self:
        """From principal screws `[axes, moments]`, each known only up to the translations.

        Of the centres that suit them best, it has the one nearest the origin.
        """
        if not len(axes):
            return cls(np.zeros(3), axes, np.zeros(0), translations)
        pitches = dot(axes, moments)
        pitches[_leaning(axes, translations)] = 0.0
        # Least squares on center × axis = moment - pitch · axis.
        offsets = moments - pitches[:, None] * axes
        left, values, right = _center_to_moments(axes, translations)
        center = (offsets.ravel().dot(left) / values).dot(right)
        return cls(center, axes, pitches, translations)

    @property
    def dimension(self) -> int:
        """How many screws and translations make the basis."""
        return len(self.axes) + len(self.translations)

    @property
    def leaning(self) -> NDArray[np.bool_]:
        """For each axis, whether a translation has a component along it; shape (k,)."""
        return _leaning(self.axes, self.translations)

    @property
    def screws(self) -> Array:
        """The basis as rows (dimension, 6) about the origin, with the translations last."""
        k = len(self.axes)
        rows = np.zeros((self.dimension, 6))
        if k:
            rows[:k, :3] = self.axes
            rows[:k, 3:] = cross(self.center, self.axes) + self.pitches[:, None] * self.axes
        rows[k:, 3:] = self.translations
        return rows

    def near(self, point: ArrayLike) -> Self:
        """The same shape, with its centre slid as near to a point as the shape allows.

        Parameters
        ----------
        point : array_like, shape (3,)
            In the space's unit of length.
        """
        target = np.asarray(point, dtype=float)
        center = target + self._fixed_part(self.center - target)
        return type(self)(center, self.axes, self.pitches, self.translations)

    def _fixed_part(self, offset: Array) -> Array:
        """The part of an offset (3,) in the directions in which the centre cannot slide."""
        axes, translations = self.axes, self.translations
        if not len(axes):
            return np.zeros(3)
        if not len(translations):  # the centre can slide only along a single axis
            return perpendicular_projector(axes).dot(offset) if len(axes) == 1 else offset
        if any(self.leaning):
            _, _, directions = _center_to_moments(axes, translations)
        elif len(translations) == 1:  # it can slide in the plane across the translation
            directions = translations
        else:  # the one axis may lie anywhere
            return np.zeros(3)
        return np.asarray(directions.dot(offset).dot(directions))

    def reciprocal(self) -> Self:
        """The geometry of the reciprocal space, about the same centre."""
        # An axis that does not lean stays, with the opposite pitch. Each direction that is
        # perpendicular to those and to the translations is a further axis.
        kept = ~self.leaning
        further = natural_axes(complement(np.concatenate([self.axes[kept], self.translations])))
        return type(self)(
            self.center,
            np.concatenate([self.axes[kept], further]),
            np.concatenate([0.0 - self.pitches[kept], np.zeros(len(further))]),
            natural_axes(complement(self.axes)),
        )

    def less_pitch(self, pitch: float) -> Self:
        """The shape whose pure lines are the screws of this pitch in the present one."""
        moments = (self.pitches - pitch)[:, None] * self.axes
        offset = self.located(self.axes, moments, self.translations).center
        pitches = np.where(self.leaning, 0.0, self.pitches - pitch)
        return type(self)(self.center + offset, self.axes, pitches, self.translations)

    def axis_points(self, directions: Array, pitch: ArrayLike = 0.0) -> Array:
        """For unit directions (..., 3) among the axes, a point (..., 3) of the screw of a pitch.

        Of all such screws this is the one nearest the centre. Where no translation leans on a
        direction its pitch is fixed, and `pitch` is ignored.
        """
        moments = (directions @ self.axes.T * self.pitches) @ self.axes
        if len(self.translations):
            # Add as much of the nearest translation as brings the pitch to the one asked for.
            translation = directions @ self.translations.T @ self.translations
            lean = norm(translation)
            missing_pitch = np.asarray(pitch, dtype=float) - dot(directions, moments)
            amount = missing_pitch / np.where(lean > EXACT, lean**2, np.inf)
            moments = moments + amount[..., None] * translation
        return self.center + cross(directions, moments)


def _leaning(axes: Array, translations: Array) -> NDArray[np.bool_]:
    return norm(axes.dot(translations.T)) > EXACT


def _center_to_moments(axes: Array, translations: Array) -> tuple[Array, Array, Array]:
    """The singular value decomposition, without its zeros, of a matrix (3k, 3).

    The matrix takes a displacement of the centre to the changes in the k moments, less what the
    translations can undo. Its right vectors are the directions in which the centre cannot slide.
    """
    matrices = perpendicular_projector(translations) @ axes.dot(_CROSS_MATRICES).reshape(-1, 3, 3)
    left, values, right = np.linalg.svd(matrices.reshape(-1, 3), full_matrices=False)
    rank = np.count_nonzero(values > EXACT)
    return left[:, :rank], values[:rank], right[:rank]

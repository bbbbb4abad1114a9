"""Points and directions in three dimensions.

Most calls here are on a handful of numbers, where numpy's cost per call outweighs the arithmetic.
Some functions therefore treat a single vector as plain floats.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]

AXES: Array = np.eye(3)
AXES.flags.writeable = False
AXIS_NAMES = "xyz"
ORIGIN = (0.0, 0.0, 0.0)

_TIE = 5e-7
"""Numbers of order 1 that are this close tie, so that rounding picks no winner."""

_NEGLIGIBLE_COMPONENT = 1e-14
"""A component of a unit vector below this is rounding, and is written as 0."""

_SMALL_ARRAY = 300
"""Up to so many numbers `numpy.vecdot` is quicker than `numpy.einsum`."""

_FEW_VECTORS = 6
"""Up to so many cross products are quicker in plain floats than in numpy."""

_NEXT = np.array([1, 2, 0])
_AFTER_NEXT = np.array([2, 0, 1])


def as_rows(value: Any, width: int, what: str) -> Array:
    """Copy `value` into a finite array of shape (..., width). `what` names it in an error."""
    try:
        array = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{what} must be {width} numbers, not {value!r}.") from None
    if array.ndim == 0 or array.shape[-1] != width:
        raise ValueError(f"{what} must be {width} numbers, but its shape is {array.shape}.")
    if np.count_nonzero(np.isfinite(array)) < array.size:
        raise ValueError(f"{what} must be finite, but holds NaN or infinity.")
    return array


def as_direction(value: ArrayLike, what: str = "A direction") -> Array:
    """Unit vectors (..., 3) from vectors of any length, or from a name such as "x" or "-z"."""
    if isinstance(value, str):
        return _named_direction(value, what)
    vectors = as_rows(value, 3, what)
    largest = np.abs(vectors).max(axis=-1, keepdims=True)
    if np.count_nonzero(largest) < largest.size:
        raise ValueError(f"{what} must not be (0, 0, 0).")
    return unit(vectors / largest)  # scaled first, so that no square overflows


def _named_direction(text: str, what: str) -> Array:
    name = text.strip().lower()
    letter = name[1:] if name.startswith(("+", "-")) else name
    if letter not in tuple(AXIS_NAMES):
        raise ValueError(f'{what} must be "x", "y", "z" or three numbers, not {text!r}.')
    axis = np.zeros(3)
    axis[AXIS_NAMES.index(letter)] = -1.0 if name.startswith("-") else 1.0
    return axis


def one(vector: Array) -> Array:
    """The vector itself. Raises ValueError if it is a stack of vectors."""
    if vector.ndim != 1:
        raise ValueError(f"Expected one vector here, not a stack of shape {vector.shape}.")
    return vector


def dot(a: Array, b: Array) -> Array:
    """The dot products (...,) of vectors (..., n), broadcast over the leading axes."""
    if a.ndim == 1 and b.ndim == 1:
        product: Array = a.dot(b)
    elif a.size <= _SMALL_ARRAY and b.size <= _SMALL_ARRAY:
        product = np.vecdot(a, b)
    else:
        product = np.einsum("...i,...i", a, b)
    return product


def cross(a: Array, b: Array) -> Array:
    """The cross products of vectors (..., 3), as `numpy.cross` but quicker for small arrays."""
    if a.ndim == 1 and b.ndim == 1:
        x, y, z = a.tolist()
        u, v, w = b.tolist()
        return np.array([y * w - z * v, z * u - x * w, x * v - y * u])
    if a.ndim == 1 and b.ndim == 2 and 0 < len(b) <= _FEW_VECTORS:
        x, y, z = a.tolist()
        return np.array([(y * w - z * v, z * u - x * w, x * v - y * u) for u, v, w in b.tolist()])
    return a.take(_NEXT, -1) * b.take(_AFTER_NEXT, -1) - a.take(_AFTER_NEXT, -1) * b.take(_NEXT, -1)


def norm(a: Array) -> Array:
    """The lengths (...,) of vectors (..., n)."""
    return np.sqrt(dot(a, a))


def unit(a: Array) -> Array:
    """Vectors (..., n) scaled to length 1."""
    length = math.sqrt(a.dot(a)) if a.ndim == 1 else norm(a)[..., None]
    return a / length


def center_and_radius(points: Array) -> tuple[Array, float]:
    """The mean of points (n, 3), and their RMS distance from it."""
    center = points.sum(axis=0) / len(points)
    offsets = (points - center).ravel()
    return center, math.sqrt(offsets.dot(offsets) / len(points))


def meeting_point(axes: Array, moments: Array, rcond: float) -> Array:
    """The point where lines `[axes, moments]`, each (n, 3), come closest, by least squares.

    Lines that are within `rcond` of parallel do not fix the point along their direction.
    """
    point_to_moments = cross(AXES[:, None], axes).reshape(3, -1).T
    point = np.linalg.lstsq(point_to_moments, moments.ravel(), rcond=rcond)[0]
    return np.asarray(point, dtype=float)


def complement(rows: Array) -> Array:
    """Orthonormal rows (m - n, m) that are perpendicular to independent `rows` (n, m)."""
    if rows.ndim == 2 and len(rows) in (0, rows.shape[1]):
        return np.eye(rows.shape[1])[len(rows) :]
    return np.asarray(np.linalg.svd(rows)[2][len(rows) :], dtype=float)


def perpendicular_projector(directions: Array) -> Array:
    """The matrix (3, 3) that removes from a vector its part along independent directions (n, 3)."""
    if len(directions) == 0:
        return AXES
    if len(directions) == 1:
        along = unit(directions[0])
        return AXES - along[:, None] * along
    if len(directions) == 2:
        normal = unit(cross(directions[0], directions[1]))
        return normal[:, None] * normal
    return np.zeros((3, 3))


def orthonormal(rows: Array) -> Array:
    """The orthonormal rows that are nearest to independent `rows` (n, m)."""
    if rows.ndim == 2 and len(rows) <= 1:
        return unit(rows)
    left, _, right = np.linalg.svd(rows, full_matrices=False)
    return np.asarray(left @ right, dtype=float)


def first_largest(values: list[float]) -> int:
    """The index of the largest of a few numbers of order 1. In a near tie, the first wins."""
    least_winner = max(values) - _TIE
    for index, value in enumerate(values):
        if value >= least_winner:
            return index
    return 0  # they are NaN


def nearest_axis(direction: Array) -> int:
    """Which of x, y and z (0, 1 or 2) a unit vector (3,) is nearest to, in either sense."""
    x, y, z = direction.tolist()
    return first_largest([abs(x), abs(y), abs(z)])


def forward(directions: Array) -> Array:
    """Unit vectors (..., 3), each flipped so that its largest component is positive."""
    if directions.ndim == 1:
        is_backward = directions[nearest_axis(directions)] < 0
        return 0.0 - directions if is_backward else directions + 0.0  # with no negative zeros
    sizes = np.abs(directions)
    largest = np.argmax(sizes >= sizes.max(axis=-1, keepdims=True) - _TIE, axis=-1, keepdims=True)
    flipped: Array = directions * np.sign(np.take_along_axis(directions, largest, axis=-1)) + 0.0
    return flipped


def natural_axes(span: Array) -> Array:
    """Orthonormal rows with the same span as orthonormal `span` (n, 3), nearest to x, y and z.

    Each is the projection of a coordinate axis on what is left of the span.
    """
    if len(span) in (0, 3):
        return AXES[: len(span)].copy()
    projector = span.T.dot(span)
    chosen = {}
    for remaining in reversed(range(len(span))):
        index = first_largest(projector.diagonal().tolist())
        axis = unit(projector[index])
        chosen[index] = [0.0 if abs(x) < _NEGLIGIBLE_COMPONENT else x for x in axis.tolist()]
        if remaining:
            projector = projector - axis[:, None] * axis
    return np.array([chosen[index] for index in sorted(chosen)])


def across(direction: Array) -> Array:
    """Two unit vectors (2, 3), near x, y or z, that make a right-handed triad with `direction`."""
    first = natural_axes(complement(direction[None]))[0]
    return np.array([first, cross(direction, first)])


def rotation_matrix(rotation: Array) -> Array:
    """The matrix (3, 3) of a rotation vector (3,), in radians (Rodrigues's formula)."""
    angle = float(norm(rotation))
    if not angle:
        return AXES
    skew = cross(AXES, rotation / angle)
    matrix: Array = AXES + math.sin(angle) * skew + 2 * math.sin(angle / 2) ** 2 * skew @ skew
    return matrix

"""Points and directions in a plane, as complex numbers x + iy."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact.errors import DesignError, shown
from fact.geometry.capsules import segment_distance
from fact.planar.arrays import as_complex, numbers

_NAMED_DIRECTIONS = {"x": 1 + 0j, "y": 1j, "-x": -1 + 0j, "-y": -1j}


def points(key: str, value: ArrayLike, count: int | None = None) -> Any:
    """The argument `key`, a list of points (n, 2), as complex numbers (n,). `count` fixes n."""
    given = numbers(key, value)
    if given.ndim != 2 or given.shape[1] != 2 or (count and len(given) != count):
        many = f"{count} points" if count else "a list of points"
        raise DesignError(f"'{key}' must be {many} (x, y), not {shown(value)}.")
    return as_complex(given)


def point(key: str, value: ArrayLike) -> complex:
    """The argument `key`, a pair (x, y), as a complex number."""
    given = numbers(key, value)
    if given.shape != (2,):
        raise DesignError(f"'{key}' must be two numbers (x, y), not {shown(value)}.")
    return complex(*given)


def direction(key: str, value: ArrayLike) -> complex:
    """The argument `key`, a pair or a name such as "-y", as a complex number of length 1."""
    vector = _NAMED_DIRECTIONS.get(value, 0) if isinstance(value, str) else point(key, value)
    if not vector:
        raise DesignError(f"'{key}' must be x, y, -x, -y or a direction, not {shown(value)}.")
    return vector / abs(vector)


def pair(position: complex) -> tuple[float, float]:
    """A complex number as (x, y). Adding 0.0 removes the sign of a negative zero."""
    return float(position.real) + 0.0, float(position.imag) + 0.0


def dot(first: Any, second: Any) -> Any:
    """The dot product of plane vectors."""
    return np.real(np.conj(first) * second)


def cross(first: Any, second: Any) -> Any:
    """The cross product of plane vectors: positive if `second` is to the left of `first`."""
    return np.imag(np.conj(first) * second)


def segment_gap(a: Any, b: Any, c: Any, d: Any) -> Any:
    """The least distance from the segment ab to the segment cd. Either may be a point."""
    ends = np.stack(np.broadcast_arrays(a, b, c, d), axis=-1) + 0j
    spatial = np.stack([ends.real, ends.imag, np.zeros(ends.shape)], axis=-1)
    return segment_distance(spatial[..., :2, :], spatial[..., 2:, :])

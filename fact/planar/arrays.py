"""Checks of arguments that may be arrays, and warnings about them."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact.errors import DesignError, DesignWarning, shown
from spacelib.vectors import Array
from spacelib.words import listed


def numbers(key: str, value: ArrayLike, *, positive: bool = False) -> Array:
    """The argument `key` as an array of finite floats. Raises `DesignError` if it is not one."""
    try:
        given = np.asarray(value)
    except ValueError:  # rows of different lengths
        given = np.asarray(None)
    if given.dtype.kind not in "iuf":
        raise DesignError(f"'{key}' must be a number or an array of numbers, not {shown(value)}.")
    found = given.astype(float)
    require(np.isfinite(found), f"'{key}' must be finite", found)
    if positive:
        require(found > 0, f"'{key}' must be greater than zero", found)
    return found


def require(holds: Any, rule: str, values: ArrayLike | None = None) -> None:
    """Raise a `DesignError` that states the `rule`, unless all of the array `holds` is true.

    The message names the first entry that fails: its index, and its value in `values`.
    """
    if np.all(holds):
        return
    index = tuple(np.argwhere(~np.asarray(holds))[0].tolist())
    message = rule
    if values is not None:
        message += f", not {np.broadcast_to(values, np.shape(holds))[index]:g}"
    if index:
        message += f" (at index {', '.join(map(str, index))})"
    raise DesignError(f"{message}.")


def broadcast(**named: Array) -> list[Array]:
    """The arrays in their common shape. Raises `DesignError`, with their names, if none fits."""
    try:
        return list(np.broadcast_arrays(*named.values()))
    except ValueError:
        shapes = [f"{key} {value.shape}" for key, value in named.items() if value.ndim]
        raise DesignError(f"the shapes of {listed(shapes)} do not broadcast.") from None


def warn_outside_range(outside: Any, valid_range: str) -> None:
    """Give a `DesignWarning` that states the `valid_range`, if any entry of `outside` is true.

    Call it directly from a public function, so that the warning points to the user's line.
    """
    if not np.any(outside):
        return
    count = f" in {np.sum(outside)} of {np.size(outside)} cases" if np.size(outside) > 1 else ""
    warnings.warn(f"Outside the model's range{count}: {valid_range}.", DesignWarning, stacklevel=3)


def as_points(positions: Any) -> Array:
    """Complex numbers (...) as pairs of x and y (..., 2)."""
    return np.stack([positions.real, positions.imag], axis=-1)


def as_complex(points: Any) -> Any:
    """Pairs of x and y (..., 2) as complex numbers (...)."""
    return points @ [1, 1j]

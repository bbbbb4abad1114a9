"""`sweep`: the type and margin of every layout in a stack."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fact import values
from fact.errors import DesignError
from spacelib.stacks import classify_layouts
from spacelib.tolerance import DESIGN_TOLERANCE, TOLERANCE_RANGE
from spacelib.vectors import Array, cross, dot, unit

_CHUNK = 8192
"""Layouts at a time: few enough for the cache, and enough to hide Python's cost per call."""

_COINCIDENT = 1e-11
"""As a fraction of their distance from the origin: ends this close differ by rounding alone."""


@dataclass(frozen=True, eq=False)
class SweepReport:
    """What `sweep` found: arrays with one entry for each layout, as `check` would give them.

    Each has the shape of the leading axes of the ends that were given.

    Attributes
    ----------
    dof : ndarray of int
        The degrees of freedom of the stage.
    number : ndarray of int
        The number of the type: the layout is "`dof` DOF Type `number`".
    margin : ndarray of float
        The weakest constraint direction over the strongest. 1 is best.

    Examples
    --------
    >>> import fact
    >>> crossed = [[(-1, 0, 0), (1, 0, 0)], [(0, -1, 0), (0, 1, 0)]]
    >>> report = fact.sweep([crossed])
    >>> report.dof.tolist(), report.number.tolist(), report.margin.round(3).tolist()
    ([4], [1], [1.0])
    """

    dof: NDArray[np.intp]
    number: NDArray[np.intp]
    margin: Array


def sweep(ends: ArrayLike, *, tolerance: float = DESIGN_TOLERANCE) -> SweepReport:
    """Check many layouts of wires between ground and stage, far quicker than one by one.

    Parameters
    ----------
    ends : array_like, shape (..., wires, 2, 3)
        The two ends of each wire of each layout, in any unit of length.
    tolerance : float
        The fraction of a layout's size by which a wire may be misplaced and count as aligned.

    Returns
    -------
    SweepReport
        The DOF, type number and rank margin of each layout, in arrays of shape (...).

    Raises
    ------
    DesignError
        If the shape is wrong, or a wire is not finite or has no length. The message says which.

    Examples
    --------
    Two wires meet when the height between them is 0, and are skew otherwise.

    >>> import fact
    >>> layouts = [[[(10, 0, 0), (40, 0, 0)], [(0, 10, h), (0, 40, h)]] for h in (0, 5, 10)]
    >>> fact.sweep(layouts).number.tolist()
    [1, 3, 3]
    """
    try:
        tolerance = values.between(*TOLERANCE_RANGE)(tolerance)
    except DesignError as error:
        raise DesignError(f"the tolerance {error.cause}") from None
    stack = _checked(ends)
    layouts = stack.reshape(-1, *stack.shape[-3:])
    chunks = np.split(layouts, range(_CHUNK, len(layouts), _CHUNK))
    results = [classify_layouts(_local_wrenches(chunk), tolerance) for chunk in chunks]
    dof, number, margin = (
        np.concatenate(pieces).reshape(stack.shape[:-3]) for pieces in zip(*results, strict=True)
    )
    return SweepReport(dof, number, margin)


def wire_wrenches(ends: Array) -> Array:
    """Unit wrenches (..., 6) of wires whose ends (..., 2, 3) are given in a frame."""
    start = ends[..., 0, :]
    span = ends[..., 1, :] - start
    return unit(np.concatenate([span, cross(start, span)], -1))


def _local_wrenches(ends: Array) -> Array:
    """The unit wrenches (n, wires, 6) of layouts (n, wires, 2, 3), each in its own frame."""
    end_count = 2 * ends.shape[1]
    centers = np.einsum("nwek->nk", ends) / end_count
    offsets = ends - centers[:, None, None]
    sizes = np.sqrt(np.einsum("nwek,nwek->n", offsets, offsets) / end_count)
    return wire_wrenches(offsets / sizes[:, None, None, None])


def _checked(ends: ArrayLike) -> Array:
    try:
        stack = np.asarray(ends, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise DesignError("the ends must be numbers, with as many wires in every layout.") from None
    if stack.ndim < 3 or stack.shape[-2:] != (2, 3) or not stack.shape[-3]:
        raise DesignError(f"the ends must have shape (..., wires, 2, 3), not {stack.shape}.")

    in_range = np.abs(stack) <= values.LARGEST  # false for NaN too
    if not in_range.all():
        wire = _first_wire(~in_range.all(axis=(-2, -1)))
        raise DesignError(f"{wire} is not finite and within ±{values.LARGEST:g}.")
    start = stack[..., 0, :]
    span = stack[..., 1, :] - start
    least_square = np.maximum(values.SMALLEST**2, _COINCIDENT**2 * dot(start, start))
    too_short = dot(span, span) <= least_square
    if too_short.any():
        raise DesignError(f"{_first_wire(too_short)} has no length.")
    return stack


def _first_wire(is_bad: NDArray[np.bool_]) -> str:
    """The place of the first true entry of an array (..., wires), in words."""
    *layout, wire = np.argwhere(is_bad)[0].tolist()
    return f"wire {wire} of layout {layout}"

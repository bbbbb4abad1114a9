"""`sweep`: the type and margin of every layout in a stack."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fact import values
from fact.errors import DesignError
from spacelib.stacks import classify_layouts
from spacelib.tolerance import DESIGN_TOLERANCE, TOLERANCE_RANGE
from spacelib.vectors import Array, cross, dot, unit

_CHUNK = 8192
"""Layouts at a time: few enough for the cache, and enough to hide Python."""


@dataclass(frozen=True, eq=False)
class SweepReport:
    """Arrays with one entry for each layout, as `check` would give them."""

    dof: NDArray[np.intp]
    number: NDArray[np.intp]
    """Of the type: the layout is "`dof` DOF Type `number`"."""
    margin: Array


def sweep(ends: ArrayLike, *, tolerance: float = DESIGN_TOLERANCE) -> SweepReport:
    """Check stages on wires. `ends` has shape (..., wires, 2, 3): `from` and `to` of each."""
    try:
        tolerance = values.between(*TOLERANCE_RANGE)(tolerance)
    except DesignError as error:
        raise DesignError(f"the tolerance {error.cause}") from None
    stack = _checked(ends)
    flat = stack.reshape(-1, *stack.shape[-3:])
    parts = [
        classify_layouts(_own_wrenches(chunk), tolerance)
        for chunk in np.split(flat, range(_CHUNK, len(flat), _CHUNK))
    ]
    dof, number, margin = (
        np.concatenate(part).reshape(stack.shape[:-3]) for part in zip(*parts, strict=True)
    )
    return SweepReport(dof, number, margin)


def wire_wrenches(ends: Array) -> Array:
    """Unit wrenches (..., 6) of wires whose ends (..., 2, 3) are given in a frame."""
    start, run = ends[..., 0, :], ends[..., 1, :] - ends[..., 0, :]
    return unit(np.concatenate([run, cross(start, run)], -1))


def _own_wrenches(ends: Array) -> Array:
    """Each layout (n, wires, 2, 3) in its own frame."""
    count = 2 * ends.shape[1]
    ends = ends - np.einsum("nwek->nk", ends)[:, None, None] / count
    sizes = np.sqrt(np.einsum("nwek,nwek->n", ends, ends) / count)
    return wire_wrenches(ends / sizes[:, None, None, None])


def _checked(ends: ArrayLike) -> Array:
    try:
        stack = np.asarray(ends, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise DesignError("the ends must be numbers, with as many wires in every layout.") from None
    if stack.ndim < 3 or stack.shape[-2:] != (2, 3) or not stack.shape[-3]:
        raise DesignError(f"the ends must have shape (..., wires, 2, 3), not {stack.shape}.")

    def refuse(bad: NDArray[np.bool_], cause: str) -> None:
        if bad.any():
            *layout, wire = np.argwhere(bad)[0][: stack.ndim - 2].tolist()
            raise DesignError(f"wire {wire} of layout {layout} {cause}.")

    refuse(~(np.abs(stack) <= values.LARGEST), f"is not finite and within ±{values.LARGEST:g}")
    start, run = stack[..., 0, :], stack[..., 1, :] - stack[..., 0, :]
    refuse(
        dot(run, run) <= np.maximum(values.SMALLEST**2, 1e-22 * dot(start, start)), "has no length"
    )
    return stack

"""The smallest groups of constraints that can load each other: the circuits of their matroid.

A *basis* is a largest independent choice of constraints, and the others are *spare*. Each spare
constraint closes one circuit with the constraints of the basis that it repeats.
"""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fact.kinematics.fronts import Front
from fact.kinematics.layout import Layout
from fact.kinematics.network import Network
from spacelib.vectors import Array, dot, norm

Index: TypeAlias = NDArray[np.intp]

_LEAST_LOAD_RANGE = (0.5, 3.0)
"""In tolerances: the bounds on the fraction of a circuit's load that counts as no load."""

_NOISE_MARGIN = 10
"""Between those bounds, it is this many times the noise that the layout has shown."""

_MANY_COLUMNS = 24
"""With more columns than this, pivots are found by scipy: far quicker, but slow to load."""


class Circuit(NamedTuple):
    """Loads in some constraints that balance each other, to an arbitrary scale."""

    rows: Index
    """The constraints, counted through the network's layouts in order."""
    loads: Array
    """The load in each, as it acts on the second body of its layout."""


def circuits(network: Network) -> list[Circuit]:
    """Independent circuits, one for each redundant constraint."""
    layouts = network.layouts
    starts = accumulate((len(layout.rows) for layout in layouts), initial=0)
    first_rows = dict(zip(layouts, starts, strict=False))
    bases = {layout: _pivots(layout.row_loads) for layout in layouts}
    found: list[Circuit] = []
    for layout in layouts:
        if len(layout.rows) > layout.rank:
            found += _within(layout, bases[layout], first_rows[layout])
    if len(found) < network.redundant:
        found += _across(network, bases, first_rows)
    return found


def _within(layout: Layout, basis: Index, first_row: int) -> Iterator[Circuit]:
    """The circuits among the constraints between one pair of bodies."""
    dual = _dual(layout.rows[basis])
    dual_sizes = norm(dual).tolist()
    least_load = _least_load(layout.frame.tolerance, layout.noise)
    basis_rows = basis.tolist()
    owners = layout.owners[basis].tolist()
    for spare in range(len(layout.rows)):
        if spare in basis_rows:
            continue
        weights = dual.dot(layout.rows[spare]).tolist()
        # A row of the basis is in the circuit if the spare one could take its place: if the spare
        # one is far enough from the span of the other rows.
        distances = [abs(weight) / size for weight, size in zip(weights, dual_sizes, strict=True)]
        limit = min(least_load, max(distances))
        loaded = {owners[index] for index, distance in enumerate(distances) if distance >= limit}
        members = [index for index, owner in enumerate(owners) if owner in loaded]
        rows = [basis_rows[index] for index in members] + [spare]
        loads = [-weights[index] for index in members] + [1.0]
        yield Circuit(first_row + np.array(rows), np.array(loads))


def _across(
    network: Network, bases: dict[Layout, Index], first_rows: dict[Layout, int]
) -> Iterator[Circuit]:
    """The circuits that pass through more than two bodies."""
    least_load = _least_load(network.frame.tolerance, network.noise)
    # For each front: the constraints of a basis below it, and the loads (constraints, rank) in
    # them that make up each of its rows.
    supports: dict[Front, tuple[Index, Array]] = {}
    for front in network.fronts:
        layout = front.layout
        if layout:
            basis = bases[layout]
            loads = _dual(layout.rows[basis]) @ layout.rows.T @ front.loads_below
            supports[front] = first_rows[layout] + basis, loads
            continue
        rows, loads, stresses = _in_constraints(front, supports)
        if stresses.size:
            # Each self-stress gets one spare constraint, which no other circuit loads.
            spare = _pivots(np.linalg.qr(stresses)[0])
            stresses = stresses @ np.linalg.inv(stresses[spare])
            owners = network.owners[rows]
            for stress in stresses.T:
                # An element that is loaded in one of its constraints counts with all of them.
                is_loaded = np.bincount(owners, np.abs(stress) > least_load) > 0
                members = is_loaded[owners]
                yield Circuit(rows[members], stress[members])
            loads = np.delete(loads - stresses @ loads[spare], spare, axis=0)
            rows = np.delete(rows, spare)
        supports[front] = rows, loads


def _in_constraints(
    front: Front, supports: dict[Front, tuple[Index, Array]]
) -> tuple[Index, Array, Array]:
    """The constraints below a front, and the loads in them for its rows and its self-stresses.

    The children's entries are taken out of `supports`, which frees their memory.
    """
    on_children = np.hstack([front.loads_below, front.self_stresses])
    rows = [np.zeros(0, np.intp)]
    blocks = [on_children[:0]]
    for child, on_child in zip(front.children, front.by_child(on_children), strict=True):
        child_rows, child_loads = supports.pop(child)
        rows.append(child_rows)
        blocks.append(child_loads @ on_child)
    loads = np.vstack(blocks)
    rank = len(front.rows)
    return np.concatenate(rows), loads[:, :rank], loads[:, rank:]


def _dual(rows: Array) -> Array:
    """For independent rows (n, 6), the rows (n, 6) that give a wrench's weight on each of them."""
    left, values, right = np.linalg.svd(rows, full_matrices=False)
    return np.asarray((left / values).dot(right))


def _least_load(tolerance: float, noise: float) -> float:
    """Below this fraction of a circuit's load, an element may be loaded by rounding alone."""
    low, high = _LEAST_LOAD_RANGE
    return min(max(low * tolerance, _NOISE_MARGIN * noise), high * tolerance)


def _pivots(matrix: Array) -> Index:
    """The indices of m well separated rows of a matrix (n, m), whatever the order of its rows."""
    count = matrix.shape[1]
    if count > _MANY_COLUMNS:
        from scipy.linalg import lu

        return np.asarray(lu(matrix, p_indices=True)[0].argsort()[:count], np.intp)
    chosen: list[int] = []
    for _ in range(count):
        if chosen:  # keep what is perpendicular to the row that was last chosen
            pivot = matrix[chosen[-1]]
            matrix = matrix - matrix.dot(pivot / pivot.dot(pivot))[:, None] * pivot
        chosen.append(int(dot(matrix, matrix).argmax()))
    return np.array(chosen, dtype=np.intp)

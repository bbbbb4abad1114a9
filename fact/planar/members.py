"""The stiffness matrices of the members of a plane frame, and their assembly.

Each node has three coordinates: x, y and a rotation. `members` (m, 2) holds the indices of the
nodes at the ends of each member. `spans` (m,) holds the vectors between them, as complex numbers.
"""

from typing import Any

import numpy as np

from fact.model.graph import linked
from fact.planar.arrays import as_points
from spacelib.vectors import Array


def unit_stiffness(spans: Any) -> tuple[Array, Array]:
    """Two stiffness matrices (m, 6, 6): of stretching with EA = 1, and of bending with EI = 1."""
    stretch, first, second = strain_matrices(spans).transpose(1, 0, 2)
    lengths = np.abs(spans)[:, None, None]

    def outer(row: Array) -> Array:
        return np.asarray(row[:, :, None] * row[:, None] / lengths)

    return outer(stretch), 3 * outer(first + second) + outer(first - second)


def strain_matrices(spans: Any) -> Array:
    """The matrices (m, 3, 6) from the six coordinates of a member to its three deformations.

    These are its stretch, and the rotation of each end from its chord.
    """
    along = as_points(spans / np.abs(spans))
    across = as_points(1j * spans / np.abs(spans) ** 2)
    rows = np.zeros((len(spans), 3, 6))
    rows[:, 0, :2] = -along
    rows[:, 0, 3:5] = along
    rows[:, 1:, :2] = across[:, None]
    rows[:, 1:, 3:5] = -across[:, None]
    rows[:, 1, 2] = rows[:, 2, 5] = 1
    return rows


def coordinates(members: Any) -> Any:
    """The indices (m, 6) of the coordinates of each member, among those of the whole frame."""
    return (3 * members[:, :, None] + np.arange(3)).reshape(-1, 6)


def assembled(members: Any, matrices: Array, node_count: int) -> Array:
    """The stiffness matrix of the whole frame, from the `matrices` (m, 6, 6) of its members."""
    whole = np.zeros((3 * node_count, 3 * node_count))
    indices = coordinates(members)
    np.add.at(whole, (indices[:, :, None], indices[:, None]), matrices)
    return whole


def grounded(members: Any, fixed: Any, node_count: int) -> Any:
    """For each node, whether members lead from it to one of the `fixed` nodes."""
    labels = linked(np.arange(members.size) // 2, members.ravel(), node_count)
    return np.isin(labels, labels[fixed])

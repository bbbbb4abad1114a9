"""The extreme eigenvalues of a structure: densely when it is small, and else by Lanczos."""

from typing import Any

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, eigsh

from fact.elastic.structure import factorized
from spacelib.vectors import Array

_DENSE = 300
_NEGLIGIBLE = 1e-4


def lowest(stiffness: Any, mass: Any, count: int, high: float) -> tuple[Array, Array]:
    """The least λ with stiffness · x = λ · mass · x, ascending, and x of unit energy.

    It is solved for 1 / λ, which makes the least the most exact. `high` is no less than the rest.
    """
    size = mass.shape[0]
    count = min(count, size)
    if size <= max(_DENSE, 3 * count):
        # The shift keeps the digits of the others, however heavy a payload makes the first.
        shifted = (stiffness + 1e-9 * high * mass).toarray()
        _, vectors = eigh(mass.toarray(), shifted, subset_by_index=(size - count, size - 1))
    else:
        _, vectors = _lanczos(mass, stiffness, count, "LA", 1e-7)
    energies, masses = ((vectors * (matrix @ vectors)).sum(axis=0) for matrix in (stiffness, mass))
    order = np.argsort(energies / masses)
    return (energies / masses)[order], (vectors / np.sqrt(energies))[:, order]


def extremes(matrix: Any, stiffness: Any) -> tuple[float, float]:
    """The least and greatest μ with matrix · x = μ · stiffness · x. A negligible one is 0."""
    if not matrix.count_nonzero():
        return 0.0, 0.0
    if matrix.shape[0] <= _DENSE:
        values = eigh(matrix.toarray(), stiffness.toarray(), eigvals_only=True, driver="gv")
        ends = values[[0, -1]]
    else:
        # Shifted, the other end need only be found to a part of this one, among however many.
        (far,), _ = _lanczos(matrix, stiffness, 1, "LM", 1e-5)
        (span,), _ = _lanczos(matrix - far * stiffness, stiffness, 1, "LM", _NEGLIGIBLE)
        ends = np.sort([far, far + span])
    least, most = np.where(np.abs(ends) > _NEGLIGIBLE * np.abs(ends).max(), ends, 0).tolist()
    return least, most


def _lanczos(matrix: Any, stiffness: Any, count: int, which: str, tolerance: float) -> Any:
    size = matrix.shape[0]
    inverse = LinearOperator(matrix.shape, factorized(stiffness).solve, dtype=float)
    start = np.random.default_rng(0).normal(size=size) / np.sqrt(stiffness.diagonal())
    options = {"which": which, "v0": start, "ncv": min(size, 3 * count + 20), "tol": tolerance}
    return eigsh(matrix, count, stiffness, Minv=inverse, **options)

"""Eigenvalues of symmetric matrices of up to 3×3.

In a large stack, LAPACK's cost per matrix would outweigh the arithmetic. Jacobi's method rotates
all the matrices at once instead.
"""

from itertools import combinations

import numpy as np

from spacelib.vectors import Array

MANY = 200
"""A stack of at least so many matrices goes to Jacobi's method."""

_SWEEPS = 4
"""Passes over the off-diagonal entries of a 3×3. Convergence is quadratic: four reach rounding."""

_TINY = 1e-150
"""Keeps the rotation of a matrix that is already a multiple of the identity from being 0 / 0."""


def eigvalsh(matrices: Array) -> Array:
    """The ascending eigenvalues (..., n) of matrices (..., n, n), as `numpy.linalg.eigvalsh`."""
    n = matrices.shape[-1]
    if n == 1:
        return matrices[..., 0]
    if not is_large_stack(matrices):
        return np.asarray(np.linalg.eigvalsh(matrices), dtype=float)
    no_vectors = np.zeros((0, n, len(matrices)))
    return np.sort(_diagonalize(matrices, no_vectors))


def eigh(matrices: Array) -> tuple[Array, Array]:
    """Ascending eigenvalues (..., n), and eigenvectors as columns, as `numpy.linalg.eigh`."""
    n = matrices.shape[-1]
    if n == 1:
        return matrices[..., 0], np.ones(matrices.shape)
    if not is_large_stack(matrices):
        values, vectors = np.linalg.eigh(matrices)
        return values, vectors
    vectors = np.eye(n)[..., None].repeat(len(matrices), -1)
    values = _diagonalize(matrices, vectors)
    order = values.argsort(axis=1)
    each = np.arange(len(values))[:, None]
    return values[each, order], vectors.transpose(2, 1, 0)[each, order].swapaxes(1, 2)


def is_large_stack(matrices: Array) -> bool:
    """Whether an array is a stack (N, n, m) of enough matrices for Jacobi's method to pay."""
    return matrices.ndim == 3 and len(matrices) >= MANY


def _diagonalize(matrices: Array, v: Array) -> Array:
    """The eigenvalues (N, n) of matrices (N, n, n), in no order.

    The same rotations are applied, in place, to the columns of `v` (rows, n, N).
    """
    n = matrices.shape[-1]
    a = np.moveaxis(matrices, 0, -1).copy()
    sweeps = _SWEEPS if n > 2 else 1  # one rotation diagonalizes a 2×2
    for _ in range(sweeps):
        for p, q in combinations(range(n), 2):
            _rotate(a, v, p, q)
    return np.diagonal(a)


def _rotate(a: Array, v: Array, p: int, q: int) -> None:
    """Rotate the matrices `a` (n, n, N) and the columns of `v`, so that `a[p, q]` becomes 0."""
    half_gap = (a[q, q] - a[p, p]) / 2
    root = np.sqrt(half_gap**2 + a[p, q] ** 2) + _TINY
    tangent = a[p, q] / (half_gap + np.copysign(root, half_gap))
    cos = 1 / np.sqrt(1 + tangent**2)
    sin = tangent * cos
    change = tangent * a[p, q]
    a[p, p] -= change
    a[q, q] += change
    a[p, q] = a[q, p] = 0
    for r in set(range(len(a))) - {p, q}:
        a[r, p], a[r, q] = cos * a[r, p] - sin * a[r, q], sin * a[r, p] + cos * a[r, q]
        a[p, r], a[q, r] = a[r, p], a[r, q]
    v[:, p], v[:, q] = cos * v[:, p] - sin * v[:, q], sin * v[:, p] + cos * v[:, q]

"""Convex pieces, each given by its corner points."""

from itertools import product

import numpy as np
from manifold3d import Manifold

from fact.solids.meshing import facets
from spacelib.vectors import AXES, Array, cross, norm, unit

CUBE: Array = np.array(list(product((-1.0, 1.0), repeat=3)))
"""The corners of the cube from -1 to 1."""

BALL: Array = np.vstack([CUBE * np.where(axis, 1.0, np.sqrt(2) - 1) for axis in AXES])
"""A rhombicuboctahedron: every face is at least 1 from its centre, and no corner more than 1.16."""


def block(axes: Array, low: Array, high: Array) -> Array:
    """The corners of a box, from its least and greatest coordinates along some axes."""
    return np.asarray(np.where(CUBE < 0, low, high) @ axes)


def grown(points: Array, offsets: Array) -> Array:
    """The Minkowski sum of two pieces."""
    return np.asarray(points[:, None] + offsets).reshape(-1, 3)


def faces(shape: Manifold) -> tuple[Array, Array]:
    """The outward unit normals (n, 3) of a convex shape's faces, and their heights (n,)."""
    surface = facets(shape)
    corners = surface.vertices[surface.triangles]
    areas = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = areas[np.argsort(-norm(areas))]
    areas = areas[norm(areas) > 1e-9 * norm(areas[0])]
    normals = areas / norm(areas)[:, None]
    normals = normals[~np.tril(normals @ normals.T > 1 - 1e-12, -1).any(axis=1)]
    return normals, (surface.vertices @ normals.T).max(axis=0)


def separation(first: Array, second: Array) -> tuple[Array, float]:
    """The unit direction in which the first piece lies furthest beyond the second, and how far.

    The distance is 0 if they meet.
    """
    from scipy.optimize import nnls  # only cramped layouts pay for loading it

    # The point of their difference that is nearest the origin, as weights that add up to 1.
    difference = grown(first, -second)
    weights, _ = nnls(np.vstack([difference.T, np.ones(len(difference))]), [0, 0, 0, 1])
    nearest = weights @ difference / weights.sum()
    if norm(nearest) < 1e-9:
        return AXES[2], 0.0
    return unit(nearest), max(float((difference @ unit(nearest)).min()), 0.0)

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

_SLIVER = 1e-9
"""A triangle with less than this fraction of the largest area has no reliable normal."""

_PARALLEL = 1e-12
"""Two normals are the same if the cosine between them is within this of 1."""

_TOUCHING = 1e-9
"""Pieces that are nearer than this meet, and have no direction between them."""


def block(axes: Array, low: Array, high: Array) -> Array:
    """The corners (8, 3) of a box, from its least and greatest coordinates along `axes` (3, 3)."""
    return np.asarray(np.where(CUBE < 0, low, high) @ axes)


def grown(points: Array, offsets: Array) -> Array:
    """Points (n·m, 3) whose hull is the Minkowski sum of two pieces, (n, 3) and (m, 3)."""
    return np.asarray(points[:, None] + offsets).reshape(-1, 3)


def faces(shape: Manifold) -> tuple[Array, Array]:
    """The outward unit normals (n, 3) of a convex shape's faces, and their heights (n,)."""
    surface = facets(shape)
    corners = surface.vertices[surface.triangles]
    area_vectors = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    # Each face takes the normal of its largest triangle, which is the most accurate.
    area_vectors = area_vectors[np.argsort(-norm(area_vectors))]
    areas = norm(area_vectors)
    area_vectors = area_vectors[areas > _SLIVER * areas[0]]
    normals = area_vectors / norm(area_vectors)[:, None]
    repeats_earlier = np.tril(normals @ normals.T > 1 - _PARALLEL, -1).any(axis=1)
    normals = normals[~repeats_earlier]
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
    if norm(nearest) < _TOUCHING:
        return AXES[2], 0.0
    return unit(nearest), max(float((difference @ unit(nearest)).min()), 0.0)

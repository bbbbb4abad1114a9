"""Making one closed solid of the triangles in a file, as a slicer does, and listing the repairs.

Each step takes the list `repairs`, and adds a phrase to it if it changed anything.
"""

from typing import NamedTuple

import numpy as np
from manifold3d import Error, Manifold
from scipy.spatial import KDTree

from fact.errors import DesignError
from fact.solids.formats.mesh_edges import Edges, Indices, groups_of, separated
from fact.solids.formats.mesh_holes import covers, place_in_file
from fact.solids.meshing import facets, fused, meshed
from fact.solids.primitives import Facets
from spacelib.vectors import Array, cross, norm
from spacelib.words import counted

_WELD_DISTANCES = (1e-6, 1e-5, 1e-4)
"""Fractions of the mesh's width. Vertices on open edges that are this near are joined, in turn."""

_WELD_NEIGHBORS = 8
"""A few neighbours of each vertex are enough to chain a cluster, and keep a dense one cheap."""

_NO_THICKNESS = 1e-7
"""A fraction of the mesh's width. In 32-bit numbers, a shell that is thinner is a sheet."""

_NEGLIGIBLE_VOLUME = 1e-4
"""The fraction of a shell's volume that rounding may leave outside a shell that contains it."""

_SAME_DECIMALS = 9
"""At unit size, two shells on the same triangles agree in volume and bounds to these."""

_OVERLAP_SAMPLES = 20_000
"""The number of random points from which the overlap of a surface with itself is estimated."""

_NO_VOLUME = "encloses no volume."


class _Shell(NamedTuple):
    """One closed surface."""

    volume: float
    """Negative if it faces inwards."""
    solid: Manifold
    """What lies inside it."""


def repaired(points: Array, triangles: Indices) -> tuple[Facets, list[str]]:
    """The solid that some triangles (m, 3) on points (n, 3) bound, and the repairs in words.

    Raises `DesignError` if they bound none, or if its shape would be a guess.
    """
    repairs: list[str] = []
    corners = points[triangles.ravel()] + 0.0  # so that -0.0 equals 0.0
    points, indices = np.unique(corners, axis=0, return_inverse=True)
    triangles = _without_degenerate(indices.reshape(-1, 3))
    if not len(triangles):
        raise DesignError(_NO_VOLUME)
    triangles = _without_second_copies(triangles, repairs)
    if Edges.of(triangles).surplus.any():
        triangles = _welded(points, triangles, repairs)
        triangles = _without_repeats(triangles, repairs)
        triangles = _oriented_alike(points, triangles, repairs)
        triangles = _closed(points, triangles, repairs)
    shared = int((Edges.of(triangles).counts > 2).sum())
    if shared:
        repairs.append(f"joined solids that touch at {counted(shared, 'edge')}")
    points, triangles = separated(points, triangles)
    # Booleans are done near the origin and at unit size, where their tolerances are right.
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    width = np.ptp(points, axis=0).max()
    solid = facets(_united((points - middle) / width, triangles, repairs))
    return Facets(middle + width * solid.vertices, solid.triangles), repairs


def overlap_fraction(surface: Facets) -> float:
    """About how much of the volume of a closed surface is inside it twice, or is inside out.

    That happens where the surface passes through itself, which no repair here can mend.
    """
    low, high = surface.vertices.min(axis=0), surface.vertices.max(axis=0)
    samples = np.random.default_rng(0).uniform(low, high, (_OVERLAP_SAMPLES, 3))
    windings = np.array(meshed(surface).winding_number(samples))
    wrong = np.abs(windings - windings.clip(0, 1)).sum()
    return float(wrong / max((windings > 0).sum(), 1))


def _without_degenerate(triangles: Indices) -> Indices:
    """Without the triangles that have one vertex twice. They have no area, and join nothing."""
    return np.asarray(triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)])


def _without_second_copies(triangles: Indices, repairs: list[str]) -> Indices:
    """Without the triangles that are listed again, if the surface is closed without them.

    Where it is not, they may belong to two solids that overlap and have a face in common.
    """
    lowest_first = (triangles.argmin(axis=1)[:, None] + np.arange(3)) % 3
    canonical = np.take_along_axis(triangles, lowest_first, axis=1)
    _, firsts = np.unique(canonical, axis=0, return_index=True)
    single = triangles[np.sort(firsts)]
    if len(single) == len(triangles) or Edges.of(single).surplus.any():
        return triangles
    repairs.append(f"removed {counted(len(triangles) - len(single), 'repeated triangle')}")
    return single


def _areas(points: Array, triangles: Indices) -> Array:
    first, second, third = points[triangles].swapaxes(0, 1)
    return norm(cross(second - first, third - first)) / 2


def _welded(points: Array, triangles: Indices, repairs: list[str]) -> Indices:
    """The triangles without the cracks that come from one vertex being rounded in two ways."""
    width = np.ptp(points, axis=0).max()
    joined = 0
    for distance in _WELD_DISTANCES:
        edges = Edges.of(triangles)
        on_open_edge = edges.counts[edges.edge] % 2 == 1
        loose = np.unique([edges.starts[on_open_edge], edges.ends[on_open_edge]])
        if not len(loose):
            break
        _, near = KDTree(points[loose]).query(
            points[loose], _WELD_NEIGHBORS, distance_upper_bound=distance * width
        )
        own, column = (near < len(loose)).nonzero()
        targets = groups_of(loose[np.column_stack([own, near[own, column]])], len(points))
        joined += int((targets != np.arange(len(points))).sum())
        triangles = _without_degenerate(targets[triangles])
    if joined:
        repairs.append(f"closed cracks at {counted(joined, 'corner')}")
    return triangles


def _without_repeats(triangles: Indices, repairs: list[str]) -> Indices:
    """Without the copies of a triangle that leave its edges with an odd number of triangles."""
    edges = Edges.of(triangles)
    _, firsts = np.unique(np.sort(triangles, axis=1), axis=0, return_index=True)
    counts = edges.counts.copy()
    edges_of_triangle = edges.edge.reshape(-1, 3)
    surplus = []
    # Two solids may rightly share a triangle, and then its edges are even.
    for copy in np.setdiff1d(np.arange(len(triangles)), firsts):
        own = edges_of_triangle[copy]
        if (edges.counts[own] % 2).any() and (counts[own] > 2).all():
            counts[own] -= 1
            surplus.append(copy)
    if surplus:
        repairs.append(f"removed {counted(len(surplus), 'repeated triangle')}")
    return np.delete(triangles, surplus, axis=0)


def _oriented_alike(points: Array, triangles: Indices, repairs: list[str]) -> Indices:
    """The triangles, with each patch of surface facing the way that most of its area faces."""
    edges = Edges.of(triangles)
    count = len(triangles)
    first, second = edges.simple_pairs().T
    # Item t is triangle t as it is, and item count + t is the same triangle flipped. Neighbours
    # face alike if their common edge runs both ways. If it does not, one of them must be flipped.
    flip = np.where(edges.sense[first] == edges.sense[second], count, 0)
    as_is = np.column_stack([first // 3, second // 3 + flip])
    flipped = np.column_stack([first // 3 + count, second // 3 + count - flip])
    sides = groups_of(np.vstack([as_is, flipped]), 2 * count)
    areas = np.bincount(sides[:count], _areas(points, triangles), 2 * count)
    own, other = sides[:count], sides[count:]
    wrong = (areas[other] > areas[own]) | ((areas[other] == areas[own]) & (other < own))
    if wrong.any():
        repairs.append(f"turned {counted(int(wrong.sum()), 'triangle')} the right way out")
    return np.where(wrong[:, None], triangles[:, ::-1], triangles)


def _closed(points: Array, triangles: Indices, repairs: list[str]) -> Indices:
    """The triangles, and those that cover their holes."""
    if not len(triangles):
        raise DesignError(_NO_VOLUME)
    added, rims = covers(points, triangles)
    if rims:
        fraction = _areas(points, added).sum() / (_areas(points, triangles).sum() or 1)
        place = place_in_file(max(rims, key=lambda rim: rim.width).center, points)
        percent = float(f"{100 * round(fraction, 6):.2g}")
        repairs.append(
            f"closed {counted(len(rims), 'hole')}, the widest at {place}, which adds "
            f"{percent:g}% to its area"
        )
    closed = np.vstack([triangles, _without_degenerate(added)])
    if Edges.of(closed).surplus.any():
        raise DesignError("is not a closed solid, and its holes cannot be covered. Repair it.")
    return closed


def _united(points: Array, triangles: Indices, repairs: list[str]) -> Manifold:
    """The solid that all the shells bound. They may overlap, and face either way.

    A shell that faces against the largest one, and lies within the others, is a cavity.
    """
    shells = _without_back_sides(_shells(points, triangles, repairs), repairs)
    outwards = np.sign(shells[0].volume)
    whole = Manifold()
    waiting: list[Manifold] = []  # these are fused together, which is quicker than one by one
    for volume, solid in shells:
        if volume * outwards > 0:
            waiting.append(solid)
            continue
        whole = fused([whole, *waiting])
        waiting = []
        is_cavity = (solid - whole).volume() < _NEGLIGIBLE_VOLUME * solid.volume()
        whole = whole - solid if is_cavity else whole + solid
    whole = fused([whole, *waiting])
    if whole.is_empty():
        raise DesignError(_NO_VOLUME)
    return whole


def _without_back_sides(shells: list[_Shell], repairs: list[str]) -> list[_Shell]:
    """Without each shell that faces inwards and lies on one that faces outwards.

    Such a pair is a solid with double-sided triangles, or a cavity that another solid fills.
    """

    def signature(solid: Manifold) -> tuple[float, ...]:
        return tuple(np.round([solid.volume(), *solid.bounding_box()], _SAME_DECIMALS).tolist())

    fronts = {signature(solid) for volume, solid in shells if volume > 0}
    kept = [each for each in shells if each.volume > 0 or signature(each.solid) not in fronts]
    if len(kept) < len(shells):
        repairs.append(f"took {counted(len(shells) - len(kept), 'double-sided shell')} as solid")
    return kept


def _shells(points: Array, triangles: Indices, repairs: list[str]) -> list[_Shell]:
    """Each closed surface, the largest first."""
    sides = np.column_stack([triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()])
    owners = groups_of(sides, len(points))[triangles[:, 0]]
    order = np.argsort(owners, kind="stable")
    next_shell_starts = np.flatnonzero(np.diff(owners[order])) + 1
    found = []
    sheets = 0
    for own in np.split(triangles[order], next_shell_starts):
        used, renumbered = np.unique(own, return_inverse=True)
        corners, faces = points[used], renumbered.reshape(-1, 3)
        volume = float(np.linalg.det(corners[faces] - corners[0]).sum() / 6)
        if abs(volume) <= _NO_THICKNESS * _areas(corners, faces).sum():
            sheets += 1
            continue
        solid = meshed(Facets(corners, faces if volume > 0 else faces[:, ::-1]))
        if solid.status() != Error.NoError:
            raise DesignError("has triangles that cannot be joined into a solid. Repair it.")
        found.append(_Shell(volume, solid))
    if not found:
        raise DesignError(_NO_VOLUME)
    if sheets:
        repairs.append(f"left out {counted(sheets, 'sheet')} with no thickness")
    return sorted(found, key=lambda shell: -abs(shell.volume))

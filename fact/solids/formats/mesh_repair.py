"""Making one closed solid of the triangles in a file, as a slicer does, and saying what it took."""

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
"""Of the mesh's width. Vertices on open edges that are this near are joined, the nearest first."""

_NO_THICKNESS = 1e-7
"""Of the mesh's width. A shell that is thinner on average is a sheet, in 32-bit numbers."""

_NEGLIGIBLE_VOLUME = 1e-4
"""Of a shell's volume: what rounding leaves outside another shell that contains it."""

_SAME_DECIMALS = 9
"""At unit size, two shells on the same triangles agree in volume and bounds to these."""

_Shell = tuple[float, Manifold]
"""The volume of a closed surface, negative if it faces inwards, and the solid inside it."""

_OVERLAP_SAMPLES = 20_000

_NO_VOLUME = "encloses no volume."


def repaired(points: Array, triangles: Indices) -> tuple[Facets, list[str]]:
    """The solid that some triangles (m, 3) on points (n, 3) bound, and the repairs in words.

    Raises `DesignError` if they bound none, or if its shape would be a guess.
    """
    repairs: list[str] = []
    points, places = np.unique(points[triangles.ravel()] + 0.0, axis=0, return_inverse=True)
    triangles = _without_slivers(places.reshape(-1, 3))
    if not len(triangles):
        raise DesignError(_NO_VOLUME)
    triangles = _without_second_copies(triangles, repairs)
    if Edges.of(triangles).surplus.any():
        triangles = _welded(points, triangles, repairs)
        triangles = _without_repeats(triangles, repairs)
        triangles = _turned_alike(points, triangles, repairs)
        triangles = _closed(points, triangles, repairs)
    if shared := int((Edges.of(triangles).counts > 2).sum()):
        repairs.append(f"joined solids that touch at {counted(shared, 'edge')}")
    points, triangles = separated(points, triangles)
    # Booleans are done near the origin and at unit size, where their tolerances are right.
    middle, width = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max()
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


def _without_slivers(triangles: Indices) -> Indices:
    """Without the triangles that have one vertex twice. They have no area, and join nothing."""
    return np.asarray(triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)])


def _without_second_copies(triangles: Indices, repairs: list[str]) -> Indices:
    """Without the triangles that are listed again, if the surface is closed without them.

    Where it is not, they may belong to two solids that overlap and have a face in common.
    """
    turns = (triangles.argmin(axis=1)[:, None] + np.arange(3)) % 3
    _, firsts = np.unique(np.take_along_axis(triangles, turns, axis=1), axis=0, return_index=True)
    single = triangles[np.sort(firsts)]
    if len(single) == len(triangles) or Edges.of(single).surplus.any():
        return triangles
    repairs.append(f"removed {counted(len(triangles) - len(single), 'repeated triangle')}")
    return single


def _areas(points: Array, triangles: Indices) -> Array:
    first, second, third = points[triangles].swapaxes(0, 1)
    return norm(cross(second - first, third - first)) / 2


def _welded(points: Array, triangles: Indices, repairs: list[str]) -> Indices:
    """With the cracks closed that come of one vertex being written with different rounding."""
    width, joined = np.ptp(points, axis=0).max(), 0
    for distance in _WELD_DISTANCES:
        edges = Edges.of(triangles)
        on_open_edge = edges.counts[edges.edge] % 2 == 1
        loose = np.unique([edges.starts[on_open_edge], edges.ends[on_open_edge]])
        if not len(loose):
            break
        # A few neighbours each are enough to chain a cluster, and keep a dense one cheap.
        _, near = KDTree(points[loose]).query(
            points[loose], 8, distance_upper_bound=distance * width
        )
        own, column = (near < len(loose)).nonzero()
        targets = groups_of(loose[np.column_stack([own, near[own, column]])], len(points))
        joined += int((targets != np.arange(len(points))).sum())
        triangles = _without_slivers(targets[triangles])
    if joined:
        repairs.append(f"closed cracks at {counted(joined, 'corner')}")
    return triangles


def _without_repeats(triangles: Indices, repairs: list[str]) -> Indices:
    """Without the copies of a triangle that leave its edges with an odd number of triangles."""
    edges = Edges.of(triangles)
    _, firsts = np.unique(np.sort(triangles, axis=1), axis=0, return_index=True)
    counts, of_triangle = edges.counts.copy(), edges.edge.reshape(-1, 3)
    surplus = []
    # Two solids may rightly share a triangle, and then its edges are even.
    for copy in np.setdiff1d(np.arange(len(triangles)), firsts):
        if (edges.counts[of_triangle[copy]] % 2).any() and (counts[of_triangle[copy]] > 2).all():
            counts[of_triangle[copy]] -= 1
            surplus.append(copy)
    if surplus:
        repairs.append(f"removed {counted(len(surplus), 'repeated triangle')}")
    return np.delete(triangles, surplus, axis=0)


def _turned_alike(points: Array, triangles: Indices, repairs: list[str]) -> Indices:
    """With each patch of surface facing one way: the way that most of its area faces."""
    edges, count = Edges.of(triangles), len(triangles)
    first, second = edges.simple_pairs().T
    # Item t is triangle t as it is, and item count + t is the same triangle turned over.
    shift = count * (edges.way[first] == edges.way[second])
    as_is = np.column_stack([first // 3, second // 3 + shift])
    turned = np.column_stack([first // 3 + count, second // 3 + count - shift])
    sides = groups_of(np.vstack([as_is, turned]), 2 * count)
    areas = np.bincount(sides[:count], _areas(points, triangles), 2 * count)
    own, other = sides[:count], sides[count:]
    wrong = (areas[other] > areas[own]) | ((areas[other] == areas[own]) & (other < own))
    if wrong.any():
        repairs.append(f"turned {counted(int(wrong.sum()), 'triangle')} the right way out")
    return np.where(wrong[:, None], triangles[:, ::-1], triangles)


def _closed(points: Array, triangles: Indices, repairs: list[str]) -> Indices:
    if not len(triangles):
        raise DesignError(_NO_VOLUME)
    added, rims = covers(points, triangles)
    if rims:
        share = _areas(points, added).sum() / (_areas(points, triangles).sum() or 1)
        place = place_in_file(max(rims, key=lambda rim: rim.width).center, points)
        percent = float(f"{100 * round(share, 6):.2g}")
        repairs.append(
            f"closed {counted(len(rims), 'hole')}, the widest at {place}, which adds "
            f"{percent:g}% to its area"
        )
    closed = np.vstack([triangles, _without_slivers(added)])
    if Edges.of(closed).surplus.any():
        raise DesignError("is not a closed solid, and its holes cannot be covered. Repair it.")
    return closed


def _united(points: Array, triangles: Indices, repairs: list[str]) -> Manifold:
    """Shells may overlap, and face either way. One facing inwards within another is a cavity."""
    shells = _without_back_sides(_shells(points, triangles, repairs), repairs)
    outwards = np.sign(shells[0][0])
    whole, waiting = Manifold(), list[Manifold]()
    for volume, solid in shells:
        if volume * outwards > 0:
            waiting.append(solid)
            continue
        whole, waiting = fused([whole, *waiting]), []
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

    def place(solid: Manifold) -> tuple[float, ...]:
        return tuple(np.round([solid.volume(), *solid.bounding_box()], _SAME_DECIMALS).tolist())

    fronts = {place(solid) for volume, solid in shells if volume > 0}
    kept = [(volume, solid) for volume, solid in shells if volume > 0 or place(solid) not in fronts]
    if len(kept) < len(shells):
        repairs.append(f"took {counted(len(shells) - len(kept), 'double-sided shell')} as solid")
    return kept


def _shells(points: Array, triangles: Indices, repairs: list[str]) -> list[_Shell]:
    """Each closed surface, the largest first."""
    sides = np.column_stack([triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()])
    owners = groups_of(sides, len(points))[triangles[:, 0]]
    order = np.argsort(owners, kind="stable")
    found, sheets = [], 0
    for own in np.split(triangles[order], np.flatnonzero(np.diff(owners[order])) + 1):
        used, renumbered = np.unique(own, return_inverse=True)
        corners, faces = points[used], renumbered.reshape(-1, 3)
        volume = float(np.linalg.det(corners[faces] - corners[0]).sum() / 6)
        if abs(volume) <= _NO_THICKNESS * _areas(corners, faces).sum():
            sheets += 1
            continue
        solid = meshed(Facets(corners, faces if volume > 0 else faces[:, ::-1]))
        if solid.status() != Error.NoError:
            raise DesignError("has triangles that cannot be joined into a solid. Repair it.")
        found.append((volume, solid))
    if not found:
        raise DesignError(_NO_VOLUME)
    if sheets:
        repairs.append(f"left out {counted(sheets, 'sheet')} with no thickness")
    return sorted(found, key=lambda shell: -abs(shell[0]))

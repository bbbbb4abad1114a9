"""Meshes with the faults that slicers overlook, each with its volume in closed form."""

import numpy as np
import trimesh

TUBE = trimesh.creation.annulus(r_min=1, r_max=2, height=3, sections=24)
TUBE_VOLUME = 12 * np.sin(np.pi / 12) * (2**2 - 1**2) * 3


def cube(*corner, size=1):
    return trimesh.creation.box(bounds=[corner, np.add(corner, size)]).triangles


def stl(triangles):
    soup = trimesh.Trimesh(**trimesh.triangles.to_kwargs(np.array(triangles)), process=False)
    return soup.export(file_type="stl")


def split_at_one_edge():
    """A cube in which one triangle is halved and its neighbour is not: a T-junction."""
    (a, b, c), *rest = cube(0, 0, 0)
    return [(a, (a + b) / 2, c), ((a + b) / 2, b, c), *rest]


FIN = [[(0, 0, 0), (0, 0, 1), (-1, -1, 0.5)]]

FAULTS = {
    "an edge in common": ([*cube(0, 0, 0), *cube(1, 1, 0)], 2, "touch at 1 edge"),
    "a face in common": ([*cube(0, 0, 0), *cube(1, 0, 0)], 2, "touch at"),
    "overlapping, with a face in common": (
        [*cube(0, 0, 0), *cube(0, 0, 0, size=(1, 1, 2))],
        2,
        "touch",
    ),
    "a cavity that touches an edge": (
        [*cube(0, 0, 0, size=(2, 2, 1)), *cube(0, 0, 0)[:, ::-1]],
        3,
        "touch",
    ),
    "all of it twice": ([*cube(0, 0, 0), *cube(0, 0, 0)], 1, "removed 12 repeated triangles"),
    "double-sided": (
        [*TUBE.triangles, *TUBE.triangles[:, ::-1]],
        TUBE_VOLUME,
        "1 double-sided shell",
    ),
    "partly double-sided": (
        [*cube(0, 0, 0, size=2), *cube(1.5, 0.5, 0.5), *cube(1.5, 0.5, 0.5)[:, ::-1]],
        8.5,
        "double-sided",
    ),
    "a missing triangle": (cube(0, 0, 0)[1:], 1, "closed 1 hole"),
    "a missing face with a bore": (
        TUBE.triangles[TUBE.face_normals[:, 2] < 0.9],
        TUBE_VOLUME,
        "closed 2 holes",
    ),
    "a T-junction": (split_at_one_edge(), 1, "adds 0% to its area"),
    "a fin": ([*cube(0, 0, 0), *FIN], 1, "left out 1 sheet"),
    "a loose triangle": ([*cube(2, 2, 2), *FIN], 1, "left out 1 sheet"),
}

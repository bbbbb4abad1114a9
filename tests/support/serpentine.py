"""A printed spring of four arms, each with eleven sharp corners and legs of a few thicknesses."""

from fact import Body, Box, Design, Ribbon, mirror

POINTS = [
    (7.5, 4.5), (7.6, 5.9), (5.1, 7.8), (5.7, 9.4), (9.8, 8.7), (11.1, 6.9), (10.2, 3.7),
    (12.2, 2.5), (15.6, 2.7), (16.2, 4.8), (14.6, 9.6), (11.3, 13.9), (7.1, 16.2),
]  # fmt: skip
"""The x and the z of one arm."""


def arm():
    start, *through, end = [(x, 2, z) for x, z in POINTS]
    ribbon = Ribbon(start, end, "y", through=through, width=4, thickness=0.5)
    return Design(elements=[ribbon], material="pla")


def spring():
    ground = Body("ground", Box(center=(0, 2, 0), size=(8, 4, 8)))
    stage = Body("stage", [Box(center=(0, 2, z), size=(13, 4, 4)) for z in (17, -17)])
    arms = mirror(mirror(arm(), "z"), "x").elements
    return Design(elements=arms, bodies=[ground, stage], material="pla")

"""The STEP files of tapers, steps and ribbons, meshed by gmsh and solved by CalculiX.

That model knows only the file. Its bodies are made nearly rigid, as those of `analyze` are.
"""

import pytest
import whole_part

import fact
from fact import Blade, Body, Box, Design, Ribbon, Wire

STEPS = [(0, 0.8), (0.2, 0.8), (0.2, 2), (0.8, 2), (0.8, 0.8), (1, 0.8)]
START, END = (0, 0, 0), (0, 0, 30)
MEANDER = [(0, 0, 7), (12, 0, 7), (12, 0, 15), (-8, 0, 15), (-8, 0, 23), (0, 0, 23)]
FLEXURES = {
    "reinforced blade": Blade(START, END, "x", width=6, thickness=STEPS, fillet=0.8),
    "waisted blade": Blade(
        START, END, "x", width=[(0, 9), (0.5, 4), (1, 9)], thickness=[(0, 1), (1, 0.6)]
    ),
    "reinforced wire": Wire(START, END, diameter=STEPS),
    "meander": Ribbon(
        START, END, "y", through=MEANDER, radius=3, width=5, thickness=[(0, 1), (1, 0.6)]
    ),
    "sharp meander": Ribbon(START, END, "y", through=MEANDER, width=5, thickness=0.6),
}
BODIES = [
    Body("ground", Box(center=(0, 0, -2), size=(12, 12, 4))),
    Body("stage", Box(center=(0, 0, 32), size=(12, 12, 4))),
]


@pytest.mark.long
@pytest.mark.parametrize("name", FLEXURES)
def test_six_modes(name, ccx):
    design = Design(elements=[FLEXURES[name]], bodies=BODIES)
    solid = whole_part.frequencies(design, stiffer=1000, fineness=2)
    assert fact.analyze(design).frequencies_hz[:6] == pytest.approx(solid[:6], rel=0.02)

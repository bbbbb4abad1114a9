"""A plate on slender wires, for which closed forms hold."""

import numpy as np
import pytest

from fact import Body, Box, Design, Material, Wire

E, NU, RHO, SY = 200e3, 0.3, 8000, 1000
STEEL = Material(young_gpa=200, poisson=NU, density_kg_m3=RHO, yield_mpa=SY, expansion_ppm_k=10)
LENGTH, DIAMETER = 100, 0.5
AREA, SECOND = np.pi * DIAMETER**2 / 4, np.pi * DIAMETER**4 / 64


def table(*places, payload=None, **keys):
    """A plate of 0.2 kg on slender upright wires, so that beam theory is all but exact."""
    wires = [Wire((x, y, -LENGTH), (x, y, 0), diameter=DIAMETER) for x, y in places]
    stage = Body("stage", Box(center=(0, 0, 5), size=(50, 50, 10)), payload=payload)
    return Design(elements=wires, bodies=[stage], material=STEEL, **keys)


SQUARE = [(x, y) for x in (-20, 20) for y in (-20, 20)]


def near(value, rel=0.005):
    return pytest.approx(value, rel=rel)

"""The peak stress in a tight fillet, which needs a finer model than the stiffness does."""

import numpy as np

from fact.elastic.cells import Cells, Places
from fact.elastic.integration import zones_of
from fact.elastic.ritz import Family
from fact.elastic.terms import Terms
from fact.geometry.rods import Rod
from spacelib.vectors import Array

TIGHT = 4.0
"""In thicknesses: with a smaller radius, the terms for the stiffness miss the peak stress."""

TOO_TIGHT = 0.15
"""In thicknesses: with a smaller radius, even the finer model gives too low a stress."""


def tightness(rod: Rod) -> float:
    """The radius of a rod's fillets in thicknesses; infinite if it has none."""
    radius = rod.flares[0].radius
    return radius / rod.thickness if radius else np.inf


def end_gradients(cells: Cells, terms: Terms, poisson: float, at: Places) -> Array:
    """The gradients (points, 3, 3, 6) at some places, for each unit twist of the last end."""
    zones, found = zones_of(cells, terms), np.zeros((at.y.size, 3, 3, 6))
    for number in terms.families:
        family = Family(cells, terms.of_family(number), poisson, zones)
        rigid = family.rigid(cells.rod.end)
        twists = np.flatnonzero(rigid.any(axis=0))
        found[..., twists] = family.gradients(family.following(rigid[:, twists]), at)
    return found

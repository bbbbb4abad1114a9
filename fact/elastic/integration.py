"""The points at which the energy of a rod is integrated."""

from typing import NamedTuple

import numpy as np

from fact.elastic.cells import Cells, Places
from fact.elastic.polynomials import ORDER, gauss
from fact.elastic.terms import Terms
from spacelib.vectors import Array

_CELLS_AT_ONCE = 16
"""The most cells in a zone. Arrays for many more would be large, and slow to make."""


class Zone(NamedTuple):
    """Some cells that have the same points across their sections."""

    places: Places
    weights: Array
    """The volume that each of the places stands for."""


def zones_of(cells: Cells, terms: Terms) -> list[Zone]:
    """Cells with shoulders need several times as many points, so they are zones of their own."""
    positions, along_weights = gauss(ORDER + 1)
    alike: dict[tuple[bool, bool], list[int]] = {}
    for cell, (core_y, core_z) in enumerate(cells.cores.tolist()):
        alike.setdefault((core_y > 0, core_z > 0), []).append(cell)
    zones = []
    for shoulders, members in alike.items():
        across, across_weights = terms.quadrature(shoulders)
        for first in range(0, len(members), _CELLS_AT_ONCE):
            own = np.array(members[first : first + _CELLS_AT_ONCE])
            places = cells.places(own, np.tile(positions, (len(own), 1)), across)
            station_lengths = np.outer(cells.lengths[own] / 2, along_weights)
            zones.append(Zone(places, station_lengths[..., None] * across_weights * places.volumes))
    return zones

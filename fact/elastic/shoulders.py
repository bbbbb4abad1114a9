"""Shoulders: the material beside a step, which stands out beyond the thin side.

The thin side loads only the core of the thick side, so the strain has a kink at the edge of that
core. No one polynomial across the section can follow it. The cells next to a step therefore get
further terms, which are zero in the core.

                  +--------------
                  |   shoulder
    --------------+ - - - - - - -
      thin side       core
    --------------+ - - - - - - -
                  |   shoulder
                  +--------------
"""

from collections.abc import Iterator

import numpy as np

from fact.elastic.stations import SAME_SIZE, STEEP, slopes_of
from fact.geometry.rods import Rod
from spacelib.vectors import Array

_LEAST_STEP = 1.05
"""The thick side over the thin side. The polynomials alone follow a smaller step well enough."""

_REACH = 1.5
"""In half sizes of the thick side: how far from a step its disturbance has died away."""


def cores(rod: Rod, spans: Array, halves: Array) -> Array:
    """(cells, 2): half the width and the thickness of each cell's core; 0 where it has no shoulder.

    `spans` (cells, 2) are the distances of the cells' ends along the whole rod, and `halves`
    (cells, 2, 2) are half the width and the thickness at each of those ends.
    """
    found, nearest = np.zeros((len(spans), 2)), np.full((len(spans), 2), np.inf)
    middles = spans.mean(axis=1)
    for axis in (0, 1):
        for place, way, core, reach in _steps(rod, axis):
            is_thicker = halves[..., axis].min(axis=1) > (1 - SAME_SIZE) * core
            is_thicker &= halves[..., axis].max(axis=1) > (1 + SAME_SIZE) * core
            distances = way * (middles - place)
            in_reach = (distances > 0) & ((way * (spans - place)).min(axis=1) < reach)
            chosen = is_thicker & in_reach & (distances < nearest[:, axis])
            found[chosen, axis], nearest[chosen, axis] = core, distances[chosen]
    return found


def _steps(rod: Rod, axis: int) -> Iterator[tuple[float, int, float, float]]:
    """Each step or steep slope: its foot, the way up, the half size at the foot, and its reach."""
    start = 0.0
    for index, segment in enumerate(rod.segments):
        first, last = segment.half_at([0, segment.length])[:, axis].tolist()
        rises = []
        if index:
            previous = rod.segments[index - 1]
            rises.append((start, start, float(previous.half_at(previous.length)[axis]), first))
        if abs(slopes_of(segment)[axis]) > STEEP:
            rises.append((start, start + segment.length, first, last))
        for near, far, before, after in rises:
            if after > _LEAST_STEP * before:
                yield near, 1, before, far - near + _REACH * after
            elif before > _LEAST_STEP * after:
                yield far, -1, after, far - near + _REACH * before
        start += segment.length

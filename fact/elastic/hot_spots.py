"""Where along a rod its peak stress is looked for.

In a sharp corner the stress of a solid has no limit. There the hot-spot stress is reported, as for
welds: it is taken at one and at three thicknesses from the corner, and extrapolated to it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import block_diag

from fact.elastic.cells import Cells
from fact.elastic.fillets import needs_finer_model
from fact.elastic.polynomials import Index
from fact.elastic.stations import abrupt_ends, thinnest_at
from spacelib.vectors import Array

_EXTRAPOLATION = np.array([(1.5, -0.5)])
"""The straight line through the values at one step and at three steps, at no step."""

_LEAST_STEP = 1 / 150
"""As a fraction of a segment. The stress swings in the first cell, which is at least 1/250."""

_GREATEST_STEP = 1 / 6
"""As a fraction of a segment, so that three steps from either end do not pass its middle."""

_PER_CELL, _PER_FLARED_CELL, _PER_TIGHT_CELL = 3, 6, 12

_NEAR_ROOT = 0.25
"""This fraction of a flare, next to the body, is left out. It is thick, but on a blade its sides
meet the body in a sharp corner."""


class Samples(NamedTuple):
    """Sections of a rod, and how the reported stresses are made from the stresses there."""

    cells: Index
    positions: Array
    """Each from -1 to 1 in its cell."""
    blend: Array
    """(reported, sections)"""
    in_flare: NDArray[np.bool_]
    """(reported,): whether each is in a fillet, or in the cut of a notch."""


def samples(cells: Cells) -> Samples:
    """The sections at which the stress of a rod is looked at."""
    owners: list[int] = []
    distances: list[float] = []
    blends = []
    segments = cells.rod.segments
    # A segment that is shorter than thick, such as the plate of stacked blades, is no beam.
    beams = [index for index, segment in enumerate(segments) if not _is_block(cells, index)]
    for index in beams or range(len(segments)):
        length = segments[index].length
        first_step, last_step = (_step(cells, index, end) for end in (0, 1))
        own = [each for each in _within(cells, index) if first_step <= each <= length - last_step]
        blends.append(np.eye(len(own)))
        for step, end in ((first_step, 0.0), (-last_step, length)):
            if step:
                own += [end + step, end + 3 * step]
                blends.append(_EXTRAPOLATION)
        owners += [index] * len(own)
        distances += own
    along = np.array(distances)
    reached = (cells.owners == np.c_[owners]) & (cells.spans[:, 1] >= along[:, None])
    which = reached.argmax(axis=1)
    positions = 2 * (along - cells.spans[which, 0]) / cells.lengths[which] - 1
    blend = block_diag(*blends)
    from_start = cells.whole_spans[which, 0] + along - cells.spans[which, 0]
    depths = np.column_stack([from_start, cells.rod.length - from_start])
    runs = np.array([flare.run for flare in cells.rod.flares])
    # An extrapolation to a root comes to a depth of zero but for rounding, hence the `abs`.
    blend = blend[(np.abs(blend @ depths) >= _NEAR_ROOT * runs).all(axis=1)]
    return Samples(which, positions, blend, (blend @ depths < runs).any(axis=1))


def _is_block(cells: Cells, index: int) -> bool:
    segment = cells.rod.segments[index]
    return bool(abrupt_ends(cells.rod)[index].all() and segment.thickness > segment.length)


def _step(cells: Cells, index: int, end: int) -> float:
    """The step of the extrapolation to one end of a segment; 0 if no sharp corner is there."""
    rod, segment = cells.rod, cells.rod.segments[index]
    is_root = index + end in (0, len(rod.segments))
    if not abrupt_ends(rod)[index, end] or (is_root and segment.flares[end].radius):
        return 0.0
    step = max(thinnest_at(rod, index, end), _LEAST_STEP * segment.length)
    return min(step, _GREATEST_STEP * segment.length)


def _within(cells: Cells, index: int) -> list[float]:
    """Evenly spread distances in each cell of a segment. The two roots are left out."""
    segment, found = cells.rod.segments[index], []
    first_flare, last_flare = segment.flares
    per_flared_cell = _PER_TIGHT_CELL if needs_finer_model(cells.rod) else _PER_FLARED_CELL
    for near, far in cells.spans[cells.owners == index].tolist():
        is_flared = not first_flare.run <= (near + far) / 2 <= segment.length - last_flare.run
        count = per_flared_cell if is_flared else _PER_CELL
        found += np.linspace(near, far, count, endpoint=False).tolist()
    if index < len(cells.rod.segments) - 1:
        found.append(segment.length)
    return found if index else found[1:]

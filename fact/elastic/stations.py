"""Where a rod is cut across, into the cells of the elastic model or the bricks of a mesh.

The cuts are closest where the strain changes fastest: at sharp corners, at steps and in flares.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from fact.geometry.rods import Rod
from fact.geometry.sections import Flare
from fact.geometry.segments import Segment
from spacelib.vectors import Array

STEEP = 0.2
"""A face whose slope is more than this disturbs the strain as a step does."""

SAME_SIZE = 1e-4
"""As a fraction: two sizes that differ by less than this make no step."""

_SHORTEST_GAP = 1e-3
"""As a fraction of the thickness: cuts that are closer than this are one."""


@dataclass(frozen=True)
class Spacing:
    """How finely a segment is cut."""

    firsts: tuple[float, float]
    """The length of the cell at its start, and of that at its end."""
    growth: float
    """Each further cell is this many times as long as the one before."""
    longest: float
    flare_cells: int
    """How many cells the arc of a flare gets."""


@lru_cache(maxsize=64)
def abrupt_ends(rod: Rod) -> NDArray[np.bool_]:
    """(segments, 2): whether each end of each segment is at a root, a sharp corner or a step."""
    joints = [True]
    for before, after in zip(rod.segments, rod.segments[1:], strict=False):
        is_step = not np.allclose(before.half_end, after.half_start, rtol=SAME_SIZE, atol=0)
        is_kink = np.abs(slopes_of(after) - slopes_of(before)).max() > STEEP
        joints.append(bool(after.corner or is_step or is_kink))
    joints.append(True)
    return np.column_stack([joints[:-1], joints[1:]])


def slopes_of(segment: Segment) -> Array:
    """(2,): how fast half the width and half the thickness grow along a segment."""
    return np.asarray(np.subtract(segment.half_end, segment.half_start) / segment.length)


def thinnest_at(rod: Rod, index: int, end: int) -> float:
    """The smallest size at the start (0) or the end (1) of a segment, on either side of it."""
    joint = index + end
    halves = [segment.half_end for segment in rod.segments[:joint][-1:]]
    halves += [segment.half_start for segment in rod.segments[joint : joint + 1]]
    return 2 * min(min(half) for half in halves)


def stations(segment: Segment, spacing: Spacing) -> Array:
    """The distances along a segment at which it is cut, with both of its ends."""
    gap = min(_SHORTEST_GAP * segment.thickness, segment.length / 4)
    from_start, from_end = (
        _graded(segment, flare, first, spacing)
        for flare, first in zip(segment.flares, spacing.firsts, strict=True)
    )
    near = [cut for cut in from_start if cut < segment.length - gap]
    far = [segment.length - cut for cut in from_end if segment.length - cut > near[-1] + gap][::-1]
    count = math.ceil((far[0] - near[-1]) / spacing.longest - 1e-9)
    return np.array([*near[:-1], *np.linspace(near[-1], far[0], count + 1), *far[1:]])


def _graded(segment: Segment, flare: Flare, first: float, spacing: Spacing) -> list[float]:
    """Distances from one end: over its flare, and then in growing steps towards the middle."""
    cuts, size = [0.0], first
    if flare.radius:
        # At √(radius · thickness) from the tangent point, the thickness has doubled.
        scale = math.sqrt(flare.radius * segment.thickness)
        angles = np.linspace(math.asinh(flare.run / scale), 0, spacing.flare_cells + 1)
        from_tangent = scale * np.sinh(angles)
        cuts += (flare.run - from_tangent[1:]).tolist()
        size = max(first, float(from_tangent[-2]))
    # Half a cell is left over, so that the middle is no sliver.
    while cuts[-1] + 1.5 * size < segment.length / 2 and size < spacing.longest:
        cuts.append(cuts[-1] + size)
        size *= spacing.growth
    return cuts

"""The outline of a plane frame: its beams, its rigid links, and blocks to clamp it by."""

from typing import Any

import numpy as np

from fact.planar.cutout import Cutout, bar, disc, rod, union
from fact.planar.points import segment_gap
from spacelib.vectors import Array

_SLOT_WIDTH = 3
"""The width of the slot that keeps a beam free inside a block, in thicknesses of the beam."""

_BOSS_DIAMETER = 1.5
"""The diameter of the round end of a rigid link, in thicknesses of the link."""

_CLAMP_DIAMETER = 1 / 8
"""The usual diameter of a clamp's block, as a fraction of the longest member."""

_CLAMP_CLEARANCE = 1.25
"""A clamp's block stays this many thicknesses from the centre line of each other member."""

_CLAMP_FILL = 0.9
"""The radius of a clamp's block is at most this fraction of the free distance around its node."""


def frame_cutout(
    nodes: Any, members: Any, thickness: Array, fixed: Any, stout: Any, depth: float
) -> Cutout:
    """The cutout of a frame, from the fields of a `Framework`. `nodes` are complex numbers."""
    ends = nodes[members]
    slender = np.ones(len(members), dtype=bool)
    slender[stout] = False

    blocks = [rod(ends[i, 0], ends[i, 1], thickness[i]) for i in stout]
    blocks += [disc(end, _BOSS_DIAMETER * thickness[i]) for i in stout for end in ends[i]]
    usual_diameter = max(
        _CLAMP_DIAMETER * np.abs(np.diff(ends)).max(),
        _SLOT_WIDTH * thickness[slender].max(initial=0),
        _BOSS_DIAMETER * thickness.max(),
    )
    for node in fixed:
        others = ~(members == node).any(axis=1)
        distances = segment_gap(nodes[node], nodes[node], *ends[others].T)
        free_distance = (distances - _CLAMP_CLEARANCE * thickness[others]).min(initial=np.inf)
        diameter = min(usual_diameter, 2 * _CLAMP_FILL * free_distance)
        if diameter > 0:
            blocks.append(disc(nodes[node], diameter))

    beams = list(zip(*ends[slender].T, thickness[slender], strict=True))
    slots = union(bar(start, end, _SLOT_WIDTH * width) for start, end, width in beams)
    shape = union([union(blocks) - slots, *(rod(*beam) for beam in beams)])
    return Cutout(shape, depth)

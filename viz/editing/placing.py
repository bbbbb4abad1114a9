"""The flexure that a click on a line adds."""

import numpy as np

from fact import Blade, Wire, values
from fact.elements.element import GROUND
from spacelib.vectors import Array, norm
from viz.editing.state import State

_NORMAL_DECIMALS = 6
"""Enough for any usual tolerance, and few enough to read in a file."""

_NEW_BODY_DISTANCE = 0.9
"""In radii of the working volume: where a body with no flexures is taken to be."""


def wire_on(state: State, line: Array, fraction: float) -> Wire:
    """A wire between the module's bodies, on a line (2, 3) that is clicked at a fraction of it.

    It stands on the side of the centre where the click is.
    """
    run = line[1] - line[0]
    wire = state.spaces.volume.wire_on(state.design, line[0] + fraction * run, run)
    first, second = state.module.between
    if _distance_from_center(state, first) >= _distance_from_center(state, second):
        start, end = wire.start, wire.end
    else:  # the nearer body takes the inner end
        start, end = wire.end, wire.start
    return Wire(start, end, between=state.module.between)


def blade_on(state: State, index: int, fraction: float) -> Blade | None:
    """As `wire_on`, a blade on one of `spaces.lines`; None if no plane of lines holds that."""
    normal = state.spaces.normals[index]
    if not normal.any():
        return None
    wire = wire_on(state, state.spaces.lines[index], fraction)
    return Blade(
        wire.start, wire.end, values.point(normal.round(_NORMAL_DECIMALS)), between=wire.between
    )


def _distance_from_center(state: State, body: str) -> float:
    """The mean distance of a body's flexures from the centre, in radii of the working volume."""
    if body == GROUND:
        return np.inf
    if state.module.whole:
        return 0.0
    volume, ends = state.spaces.volume, state.ends_on(body)
    if not len(ends):
        return _NEW_BODY_DISTANCE
    return float(norm(ends - volume.center).mean() / volume.radius)

"""The flexure that a click on a line adds."""

import numpy as np

from fact import Blade, Wire, values
from fact.elements.element import GROUND
from spacelib.vectors import Array, norm
from viz.editing.state import State


def wire_on(state: State, line: Array, fraction: float) -> Wire:
    """Between the module's bodies, on that side of a line (2, 3) which is so far along it."""
    run = line[1] - line[0]
    wire = state.spaces.volume.wire_on(state.design, line[0] + fraction * run, run)
    first, second = state.module.between
    inward = _remoteness(state, first) >= _remoteness(state, second)
    start, end = (wire.start, wire.end) if inward else (wire.end, wire.start)
    return Wire(start, end, between=state.module.between)


def blade_on(state: State, index: int, fraction: float) -> Blade | None:
    """The same along one of `spaces.lines`, if the constraint space has a plane through it."""
    normal = state.spaces.normals[index]
    if not normal.any():
        return None
    wire = wire_on(state, state.spaces.lines[index], fraction)
    return Blade(wire.start, wire.end, values.point(normal.round(6)), between=wire.between)


def _remoteness(state: State, body: str) -> float:
    """How far from the centre a body is, in radii. Of two, the nearer takes the inner end."""
    if body == GROUND or state.module.whole:
        return np.inf if body == GROUND else 0.0
    volume, ends = state.spaces.volume, state.ends_on(body)
    return float(norm(ends - volume.center).mean() / volume.radius) if len(ends) else 0.9

"""What is under the pointer. VTK's own pickers do badly on thin lines."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

import numpy as np

from fact.elements.element import Element
from fact.elements.flexure import Flexure
from fact.geometry.capsules import capsules
from fact.kinematics.extent import layout_points
from spacelib.vectors import Array, dot, norm
from viz.editing.placing import blade_on, wire_on
from viz.editing.spaces import NO_LINES, Mask
from viz.editing.state import State, is_blank
from viz.look import Look

Tool = Literal["wire", "blade"]

_MOST_ELEMENTS = 2000
"""Beyond this they are selected in the table only."""


class Hit(NamedTuple):
    line: int
    fraction: float
    """How far along it, from 0 to 1."""


def nearest_line(
    segments: Array, pointer: Array, reach: float, handicaps: Array | float = 0.0
) -> Hit | None:
    """Among segments (n, 2, 3) in pixels and depth, the nearest within `reach` of the pointer."""
    if not len(segments):
        return None
    start, run = segments[:, 0], segments[:, 1] - segments[:, 0]
    along = dot(pointer - start[:, :2], run[:, :2]) / np.maximum(dot(run[:, :2], run[:, :2]), 1e-9)
    fractions = np.clip(along, 0, 1)
    points = start + fractions[:, None] * run
    distances = norm(points[:, :2] - pointer)
    if distances.min() > reach:
        return None
    scores = np.where(distances > reach, np.inf, distances + handicaps * reach)
    # Where lines lie on top of each other, the one in front is meant.
    line = int(np.where(scores <= scores.min() + 0.75, points[:, 2], np.inf).argmin())
    return Hit(line, float(fractions[line]))


@dataclass(frozen=True, eq=False)
class Targets:
    """The lines on show in the constraint view, and then the elements."""

    state: State
    tool: Tool
    segments: Array
    handicaps: Array
    """In reaches. A faint line gives way to a firm one, and that to a flexure."""
    owners: list[Element | int | None]
    """An element, a place among the constraint lines, or None for another line."""

    @classmethod
    def of(cls, state: State, look: Look, tool: Tool) -> Self:
        spaces, shown = state.spaces, not is_blank(state.design)
        places = np.flatnonzero(usable(state, tool) & (look.constraint and shown))
        others = [NO_LINES]
        if tool == "wire" and shown and look.constraint:
            others += [spaces.outside] * look.outside + [spaces.axes] * (
                look.freedom and not look.split
            )
        lines = np.concatenate(others)
        segments = [spaces.lines[places], lines]
        handicaps = [0.2 * (state.repeated[places] & look.fading), np.full(len(lines), 0.2)]
        owners: list[Element | int | None] = [*places.tolist(), *[None] * len(lines)]
        for element in state.design.elements[:_MOST_ELEMENTS]:
            for own, handicap in zip(_outline(element), (-0.4, 0.5), strict=True):
                segments.append(own)
                handicaps.append(np.full(len(own), handicap))
                owners += [element] * len(own)
        return cls(state, tool, np.concatenate(segments), np.concatenate(handicaps), owners)

    def under(self, projected: Array, pointer: Array, reach: float) -> Element | None:
        """An element of the design, or the flexure that a click would add, which has no name."""
        hit = nearest_line(projected, pointer, reach, self.handicaps)
        if hit is None:
            return None
        owner = self.owners[hit.line]
        if isinstance(owner, Element):
            return owner
        if self.tool == "blade" and owner is not None:
            return blade_on(self.state, owner, hit.fraction)
        return wire_on(self.state, self.segments[hit.line], hit.fraction)


def usable(state: State, tool: Tool) -> Mask:
    """Which of the constraint lines can take a flexure of this kind."""
    spaces = state.spaces
    return norm(spaces.normals) > 0 if tool == "blade" else np.ones(len(spaces.lines), bool)


def _outline(element: Element) -> tuple[Array, Array]:
    """Segments along its middle, and over the rest of its width."""
    if not isinstance(element, Flexure):
        return np.repeat(layout_points([element])[:1, None], 2, axis=1), NO_LINES
    shape = element.geometry()
    middle = np.array([(leg.point, leg.at(leg.length)) for leg in shape.legs(flared=False)])
    return middle, NO_LINES if element.KIND == "wire" else capsules([shape])[0]

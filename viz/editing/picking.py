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
from viz.view_options import ViewOptions

Tool = Literal["wire", "blade"]
"""What a click on a line adds."""

_MOST_ELEMENTS = 2000
"""Beyond this they are selected in the table only."""

_CENTER_LINE_PENALTY = -0.4
_FAINT_LINE_PENALTY = 0.2
_FACE_PENALTY = 0.5
"""As fractions of the pointer's reach: what is added to the distance of a target.

The centre line of a flexure wins over a constraint line, that over a faint line, and that over the
face of a blade, so that lines can be picked through it.
"""

_TIE = 0.75
"""In pixels: lines whose distances differ by less lie on top of each other."""

_SHORTEST_SQUARED = 1e-9
"""In square pixels. It avoids a division by zero for a line that is seen end-on."""


class Hit(NamedTuple):
    """A point of one of several lines."""

    line: int
    fraction: float
    """How far along it, from 0 to 1."""


def nearest_line(
    segments: Array, pointer: Array, reach: float, penalties: Array | float = 0.0
) -> Hit | None:
    """Among segments (n, 2, 3) in pixels and depth, the nearest within `reach` of the pointer.

    Of lines that lie on top of each other, it is the one in front.
    """
    if not len(segments):
        return None
    starts = segments[:, 0]
    runs = segments[:, 1] - starts
    squared_lengths = np.maximum(dot(runs[:, :2], runs[:, :2]), _SHORTEST_SQUARED)
    fractions = np.clip(dot(pointer - starts[:, :2], runs[:, :2]) / squared_lengths, 0, 1)
    points = starts + fractions[:, None] * runs
    distances = norm(points[:, :2] - pointer)
    if distances.min() > reach:
        return None
    scores = np.where(distances > reach, np.inf, distances + penalties * reach)
    depths = np.where(scores <= scores.min() + _TIE, points[:, 2], np.inf)
    line = int(depths.argmin())
    return Hit(line, float(fractions[line]))


@dataclass(frozen=True, eq=False)
class Targets:
    """All that can be clicked in the constraint view: the lines on show, and the elements."""

    state: State
    tool: Tool
    segments: Array
    """(n, 2, 3), in the design's coordinates."""
    penalties: Array
    """(n,), as fractions of the pointer's reach."""
    owners: list[Element | int | None]
    """For each segment: its element, its index among the constraint lines, or else None."""

    @classmethod
    def of(cls, state: State, options: ViewOptions, tool: Tool) -> Self:
        segments, penalties = [NO_LINES], []
        owners: list[Element | int | None] = []

        def add(lines: Array, penalty: float, owner: Element | int | None) -> None:
            segments.append(lines)
            penalties.extend([penalty] * len(lines))
            owners.extend([owner] * len(lines))

        if options.constraint and not is_blank(state.design):
            for index in np.flatnonzero(usable(state, tool)).tolist():
                is_faint = options.fade_redundant and state.repeated[index]
                penalty = _FAINT_LINE_PENALTY if is_faint else 0.0
                add(state.spaces.lines[index : index + 1], penalty, index)
            if tool == "wire" and options.outside:
                add(state.spaces.outside, _FAINT_LINE_PENALTY, None)
            if tool == "wire" and options.overlaid:
                add(state.spaces.axes, _FAINT_LINE_PENALTY, None)
        for element in state.design.elements[:_MOST_ELEMENTS]:
            center_line, face = _outline(element)
            add(center_line, _CENTER_LINE_PENALTY, element)
            add(face, _FACE_PENALTY, element)
        return cls(state, tool, np.concatenate(segments), np.array(penalties), owners)

    def under(self, projected: Array, pointer: Array, reach: float) -> Element | None:
        """The element at the pointer, or else the flexure that a click adds, which has no name.

        `projected` is `segments` in pixels and depth.
        """
        hit = nearest_line(projected, pointer, reach, self.penalties)
        if hit is None:
            return None
        owner = self.owners[hit.line]
        if isinstance(owner, Element):
            return owner
        if self.tool == "blade" and owner is not None:
            return blade_on(self.state, owner, hit.fraction)
        return wire_on(self.state, self.segments[hit.line], hit.fraction)


def usable(state: State, tool: Tool) -> Mask:
    """Which of the constraint lines can take the flexure that a tool adds."""
    if tool == "blade":
        return norm(state.spaces.normals) > 0
    return np.ones(len(state.spaces.lines), bool)


def _outline(element: Element) -> tuple[Array, Array]:
    """Segments (n, 2, 3) along the centre line of an element, and others that cover its faces."""
    if not isinstance(element, Flexure):  # one segment with no length
        return np.repeat(layout_points([element])[:1, None], 2, axis=1), NO_LINES
    geometry = element.geometry()
    center_line = np.array([(leg.point, leg.at(leg.length)) for leg in geometry.legs(flared=False)])
    if geometry.rod.round:
        return center_line, NO_LINES
    return center_line, capsules([geometry])[0]

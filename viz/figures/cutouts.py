"""Parts that are cut from a sheet, and the optimizations that give them."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from fact.planar.cutout import Cutout
from fact.topology import Optimum, Problem
from viz.figures.drawing import COLORS, draw, panels
from viz.style import LIGHT

_MATERIAL_COLOR = "#aab4c2"

_PORT_ARROW = 0.09
"""Half the length of the arrow at a port, as a fraction of the extent of the part."""


def extent_of(cutout: Cutout) -> float:
    """The longer side of a cutout's bounding box, in mm."""
    return float(np.ptp(np.vstack(cutout.loops), axis=0).max())


def draw_cutout(axes: Any, cutout: Cutout) -> None:
    """Draw a cutout to scale, as a filled shape with its holes."""
    path = Path.make_compound_path(*(Path([*loop, loop[0]], closed=True) for loop in cutout.loops))
    axes.add_patch(
        PathPatch(path, facecolor=_MATERIAL_COLOR, edgecolor=LIGHT.text, linewidth=0.5, zorder=1.8)
    )
    axes.autoscale_view()
    axes.set(xlabel="x, mm", ylabel="y, mm", axisbelow=True)
    axes.set_aspect("equal", "datalim")


def draw_arrow(axes: Any, center: Any, half: Any, color: str) -> None:
    """Draw an arrow from `center` - `half` to `center` + `half`."""
    start, end = np.subtract(center, half), np.add(center, half)
    axes.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": color, "linewidth": 2})
    axes.update_datalim([start, end])
    axes.autoscale_view()


@draw.register
def _draw_cutouts(first: Cutout, named: dict[str, Any], sheet: Figure) -> None:
    for axes, (name, cutout) in zip(panels(sheet, 1, len(named)), named.items(), strict=True):
        draw_cutout(axes, cutout)
        axes.set_title(name or f"{cutout.depth:g} mm deep")


@draw.register
def _draw_optima(first: Optimum, named: dict[str, Any], sheet: Figure) -> None:
    """Each part with its supports and ports. A single one has its history beside it."""
    all_axes = panels(sheet, 1, max(len(named), 2))
    sheet.set_figheight(4.2)
    for axes, (name, optimum) in zip(all_axes, named.items(), strict=False):
        draw_cutout(axes, optimum.cutout)
        _draw_supports_and_ports(axes, optimum.problem, _PORT_ARROW * extent_of(optimum.cutout))
        axes.set_title(f"{name or 'Optimum'}: gain {optimum.gain:.2f}")
    if len(named) == 1:
        all_axes[1].plot(first.history)
        all_axes[1].set(title="Objective", xlabel="Step")


def _draw_supports_and_ports(axes: Any, problem: Problem, half_arrow: float) -> None:
    reflections = [(1, 1), (1, -1)] if problem.mirror else [(1, 1)]
    for reflection in np.array(reflections):
        for region in problem.fixed:
            (x0, y0), (x1, y1) = region * reflection
            axes.fill([x0, x1, x1, x0], [y0, y0, y1, y1], color=LIGHT.text, linewidth=4, zorder=2)
        for port, color in ((problem.input, COLORS[0]), (problem.output, COLORS[1])):
            draw_arrow(axes, port.at * reflection, half_arrow * reflection * port.direction, color)

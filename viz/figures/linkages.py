"""Linkages: their positions, load and energy."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.markers import CARETUP

from fact.errors import BuildError
from fact.linkages import Positions, Solution
from fact.linkages.linkage import Linkage
from fact.replacement import CompliantFourBar
from viz.figures.cutouts import draw_cutout
from viz.figures.drawing import COLORS, color_of, draw, explain, panels
from viz.style import LIGHT

_SHOWN_RANGE = 0.97
"""The fraction of the way to a dead point that is plotted. At that point the torque is infinite."""

_CURVE_TITLES = {
    "force": "Force, N",
    "torque": "Torque, N·mm",
    "energy": "Energy, N·mm",
    "transmission_deg": "Transmission angle, deg",
}


@draw.register
def _draw_linkages(first: Linkage, named: dict[str, Any], sheet: Figure) -> None:
    """A row for each linkage: its stable positions, its energy and its torque."""
    rows = np.reshape(panels(sheet, len(named), 3), (-1, 3))
    for (name, linkage), row in zip(named.items(), rows, strict=True):
        shape_axes, energy_axes, torque_axes = row
        low, high = _SHOWN_RANGE * np.clip(linkage.limits_deg, -180, 180)
        positions = linkage.at(np.linspace(low, high, 241))
        shape_axes.plot(*positions.point.T, color=LIGHT.faint, linestyle=":")
        _draw_links(shape_axes, linkage.joints, linkage.point, color=COLORS[0], label="at rest")
        _draw_curve(energy_axes, positions, "energy")
        _draw_curve(torque_axes, positions, "torque")
        equilibria = linkage.equilibria if linkage.springs.any() else []
        for each in equilibria:
            if each.stable and each.energy > 0:
                _draw_links(shape_axes, each.joints, color=COLORS[1], label="also stable")
            if not each.past_dead_point:
                style = {
                    "color": COLORS[0],
                    "markerfacecolor": COLORS[0] if each.stable else "white",
                }
                energy_axes.plot(each.angle_deg, each.energy, "o", **style)
                torque_axes.plot(each.angle_deg, 0, "o", **style)
        shape_axes.set_title(name or "Linkage")
        explain(shape_axes)


@draw.register
def _draw_positions(first: Positions, named: dict[str, Any], sheet: Figure) -> None:
    """The first and the last position, and the force and the energy along the travel."""
    shape_axes, force_axes, energy_axes = panels(sheet, 1, 3)
    for index, (name, positions) in enumerate(named.items()):
        color = color_of(index)
        joints = positions.joints.reshape(-1, *positions.joints.shape[-2:])
        _draw_links(shape_axes, joints[0], color=color, alpha=0.35)
        _draw_links(shape_axes, joints[-1], color=color, label=name)
        shape_axes.plot(*positions.point.reshape(-1, 2).T, color=color, linestyle=":")
        force_axes.plot(np.ravel(positions.travel), np.ravel(positions.force))
        energy_axes.plot(np.ravel(positions.travel), np.ravel(positions.energy))
    shape_axes.set_title("First and last position")
    force_axes.set(title="Force, N", xlabel="Travel of the point, mm")
    energy_axes.set(title="Energy, N·mm", xlabel="Travel of the point, mm")
    explain(shape_axes)


@draw.register
def _draw_solutions(first: Solution, named: dict[str, Any], sheet: Figure) -> None:
    """A row for each solution: its precision points, and its load or its transmission angle."""
    rows = np.reshape(panels(sheet, len(named), 2), (-1, 2))
    for (name, solution), (shape_axes, curve_axes) in zip(named.items(), rows, strict=True):
        linkage, precise = solution.linkage, solution.positions
        angles = np.append(solution.angle_deg, 0)
        between = linkage.at(np.linspace(angles.min(), angles.max(), 121))
        for joints, point in zip(precise.joints, precise.point, strict=True):
            _draw_links(shape_axes, joints, point, color=COLORS[0], alpha=0.25)
        _draw_links(shape_axes, linkage.joints, linkage.point, color=COLORS[0])
        shape_axes.plot(*between.point.T, color=COLORS[1], linestyle=":")
        shape_axes.plot(*precise.point.T, "o", color=COLORS[1])
        shape_axes.set_title(name or "At rest, and at the precision points")
        key = solution.load_kind or "transmission_deg"
        _draw_curve(curve_axes, between, key)
        _draw_curve(curve_axes, precise, key, linestyle="", marker="o")


@draw.register
def _draw_compliant_four_bars(
    first: CompliantFourBar, named: dict[str, Any], sheet: Figure
) -> None:
    """The outline of each part with its model at the end of the travel, and all their torques."""
    *shape_axes, torque_axes = panels(sheet, 1, len(named) + 1)
    sheet.set_figheight(4.2)
    for axes, (name, part) in zip(shape_axes, named.items(), strict=True):
        try:
            draw_cutout(axes, part.cutout)
        except BuildError:  # its model can still be shown
            _draw_links(axes, part.linkage.joints, color=COLORS[0])
        positions = part.positions
        furthest = np.abs(positions.angle_deg).argmax()
        _draw_links(axes, positions.joints[furthest], color=COLORS[1], alpha=0.6)
        axes.set_title(f"{name or part.configuration}: safety factor {part.safety_factor:.3g}")
        _draw_curve(torque_axes, positions, "torque", label=name)
    explain(torque_axes)


def _draw_links(axes: Any, joints: Any, point: Any = None, **style: Any) -> None:
    """Draw a linkage from its `joints` (n, 2). With a `point`, a four-bar's coupler is shaded."""
    axes.plot(*joints.T, linestyle="-", marker="o", markerfacecolor="white", **style)
    if point is not None and len(joints) == 4:
        axes.fill(
            *np.transpose([joints[1], joints[2], point]),
            color=style["color"],
            linewidth=0,
            linestyle="-",  # older matplotlib fails on dashes of no width
            alpha=0.12 * style.get("alpha", 1),
        )
    fixed_pivots = joints[::3]
    axes.plot(
        *fixed_pivots.T, linestyle="", marker=CARETUP, markersize=11, color=LIGHT.text, zorder=1
    )
    axes.set(xlabel="x, mm", ylabel="y, mm", xmargin=0.1, ymargin=0.1)
    axes.set_aspect("equal", "datalim")


def _draw_curve(axes: Any, positions: Positions, key: str, **style: Any) -> None:
    """Plot the attribute `key` against the angle of the crank."""
    axes.plot(positions.angle_deg, getattr(positions, key), **style)
    axes.set(title=_CURVE_TITLES[key], xlabel="Turn of the crank, deg")

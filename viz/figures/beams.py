"""The shapes and the loads of planar beams."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fact.beams import Deflection, ForceCurve, GuidedStage
from viz.figures.drawing import COLORS, color_of, draw, explain, line_style, panels
from viz.style import LIGHT

_MAX_SHAPES = 7
"""The most shapes that are drawn of one result."""

_MAX_JOINTS = 8
"""A shape with no more points than this is a pseudo-rigid-body model, so its joints are marked."""

_LOAD_TITLES = {
    "force_y": "Force along y, N",
    "force_x": "Force along x, N",
    "moment": "Moment, N·mm",
}
_STAGE_TITLES = {
    "x": "Place of the stage along x, mm",
    "angle_deg": "Turn of the stage, deg",
    "support_stiffness": "Support stiffness, N/mm",
}
_BUCKLED_STYLE = {"linestyle": "-", "linewidth": 5, "alpha": 0.25}


@draw.register
def _draw_deflections(first: Deflection, named: dict[str, Any], sheet: Figure) -> None:
    """The shapes, the load and the stress. A curve runs along the last axis of a result."""
    are_stages = all(isinstance(each, GuidedStage) for each in named.values())
    shape_axes, *curve_axes = panels(sheet, 2 if are_stages else 1, 3)
    load = next((key for key in _LOAD_TITLES if np.any(getattr(first, key))), "force_y")
    titles = {load: _LOAD_TITLES[load], "stress_mpa": "Peak stress, MPa"}
    if are_stages:
        titles |= _STAGE_TITLES
    abscissa = "y" if np.any(first.y) else "x"
    shape_count = _MAX_SHAPES if len(named) == 1 else 1
    for index, (name, result) in enumerate(named.items()):
        style = line_style(index)
        _draw_shapes(shape_axes, result, shape_count, label=name, **style)
        marker = "o" if np.size(result.x) == 1 else ""
        travel = _columns(getattr(result, abscissa))
        for axes, (key, title) in zip(curve_axes, titles.items(), strict=True):
            axes.plot(travel, _columns(getattr(result, key)), marker=marker, **style)
            axes.set(title=title, xlabel=f"{abscissa} of the end, mm")
    shape_axes.set_aspect("equal", "datalim")
    explain(shape_axes)


@draw.register
def _draw_force_curves(first: ForceCurve, named: dict[str, Any], sheet: Figure) -> None:
    """The shapes, the force with its equilibria, and the stress of bistable beams."""
    shape_axes, force_axes, stress_axes = panels(sheet, 1, 3)
    for index, (name, curve) in enumerate(named.items()):
        color = color_of(index)
        style = {"color": color, "linestyle": "-"}
        _draw_shapes(shape_axes, curve.deflection, _MAX_SHAPES, label=name, **style)
        travel, force = _columns(curve.travel), _columns(curve.force)
        buckled_force = np.where(_columns(curve.deflection.mode) == 2, force, np.nan)
        force_axes.plot(travel, force, **style)
        force_axes.plot(travel, buckled_force, color=color, **_BUCKLED_STYLE)
        stress_axes.plot(travel, _columns(curve.deflection.stress_mpa), **style)
        unstable, stable = np.reshape(curve.equilibria, (-1, 2)).T
        for at, fill in ((unstable, "white"), (stable, color)):
            force_axes.plot(at, np.zeros_like(at), "o", color=color, markerfacecolor=fill)
    force_axes.axhline(0, color=LIGHT.faint, linestyle="-", linewidth=0.8)
    # These empty curves only make the entries of the legend.
    force_axes.plot([], [], color=COLORS[0], label="mode 2", **_BUCKLED_STYLE)
    force_axes.plot([], [], "o", color=COLORS[0], label="unstable", markerfacecolor="white")
    force_axes.plot([], [], "o", color=COLORS[0], label="stable")
    force_axes.set(title="Force on one beam, N", xlabel="Travel, mm")
    stress_axes.set(title="Peak stress, MPa", xlabel="Travel, mm")
    shape_axes.set_title("Shapes, with y stretched")
    explain(shape_axes)
    explain(force_axes)


def _columns(values: Any) -> Any:
    """An array (..., n), or one number, as a table with a column for each curve."""
    values = np.atleast_1d(values)
    return values.reshape(-1, values.shape[-1]).T


def _draw_shapes(axes: Any, result: Deflection, count: int, label: str, **style: Any) -> None:
    """Draw `count` shapes of a result at most: the last in full, and some before it faintly."""
    shapes = result.shape.reshape(-1, *result.shape.shape[-2:])
    if shapes.shape[1] <= _MAX_JOINTS:
        style |= {"marker": "o", "markersize": 4, "markerfacecolor": "white"}
    spread = np.linspace(len(shapes) - 1, 0, min(count, len(shapes)))
    *earlier, last = np.unique(spread.round().astype(int))
    for index in earlier:
        axes.plot(*shapes[index].T, alpha=0.4, **style)
    axes.plot(*shapes[last].T, label=label, **style)
    axes.set(title="Shape", xlabel="x, mm", ylabel="y, mm")

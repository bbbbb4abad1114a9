"""Building blocks, with their compliance or their motion."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse

from fact.blocks import Amplifier, Compliance, Deformation, Dyad, DyadPair, Framework
from viz.figures.cutouts import draw_arrow, draw_cutout, extent_of
from viz.figures.drawing import COLORS, draw, explain, line_style, panels
from viz.style import LIGHT

# These are fractions of the extent of the part.
_ELLIPSE_RADIUS = 0.14
"""The major radius with which the ellipse of the whole compliance is drawn."""

_DEFLECTION = 0.08
"""The size to which the greatest displacement is magnified."""

_MIN_ARROW, _ARROW_RANGE = 0.02, 0.08
"""Half the length of an arrow of motion at least, and what the fastest point has in addition."""

_MAX_CENTER_DISTANCE = 2
"""An instant centre that is further away is left out, or the part would be drawn too small."""


@draw.register
def _draw_compliances(first: Compliance, named: dict[str, Any], sheet: Figure) -> None:
    at_point, at_center = panels(sheet, 1, 2)
    for index, (name, compliance) in enumerate(named.items()):
        style = line_style(index)
        _draw_ellipse(at_point, compliance, (0, 0), 1, label=name, **style)
        _draw_ellipse(at_center, compliance.about(compliance.center), (0, 0), 1, **style)
    for axes, title in ((at_point, "At its point"), (at_center, "At its centre of elasticity")):
        axes.set(title=title, xlabel="x, mm/N", ylabel="y, mm/N")
        axes.set_aspect("equal", "datalim")
    explain(at_point)


@draw.register
def _draw_frames(
    first: Dyad | DyadPair | Amplifier | Framework | Deformation,
    named: dict[str, Any],
    sheet: Figure,
) -> None:
    """The outline of each frame, with its compliance or its motion if it has one."""
    all_axes = panels(sheet, 1, len(named))
    sheet.set_size_inches(5.2 * len(named), 4.6)
    for axes, (name, block) in zip(all_axes, named.items(), strict=True):
        framework = block if isinstance(block, Framework) else block.framework
        draw_cutout(axes, framework.cutout)
        extent = extent_of(framework.cutout)
        summary = ""
        if isinstance(block, Dyad | DyadPair):
            _draw_dyad_ellipses(axes, block, extent)
            major, minor, _ = block.compliance.ellipse
            summary = f"{minor:.3g} to {major:.3g} mm/N"
        elif isinstance(block, Amplifier):
            _draw_instant_centers(axes, block, extent)
            _draw_motions(axes, block, extent)
            _draw_deformation(axes, block.deformation, extent)
            summary = f"gain {block.gain:.3g}"
        elif isinstance(block, Deformation):
            _draw_deformation(axes, block, extent)
        axes.set_title(f"{name}: {summary}".strip(": "))
        explain(axes)


def _draw_ellipse(axes: Any, compliance: Compliance, at: Any, scale: float, **style: Any) -> None:
    major, minor, angle = compliance.ellipse
    width, height = 2 * scale * major, 2 * scale * minor
    style |= {"fill": False, "linewidth": 1.5, "zorder": 3}
    axes.add_patch(Ellipse(at, width, height, angle=angle, **style))
    axes.autoscale_view()


def _draw_dyad_ellipses(axes: Any, block: Dyad | DyadPair, extent: float) -> None:
    whole = block.compliance
    scale = _ELLIPSE_RADIUS * extent / whole.ellipse.major
    _draw_ellipse(axes, whole, whole.at, scale, color=COLORS[1], label="compliance at the point")
    dyads = block.dyads if isinstance(block, DyadPair) else [block]
    for index, dyad in enumerate(dyads):
        center = dyad.compliance.center
        central = dyad.compliance.about(center)
        label = "of a dyad, at its centre" if index == 0 else ""
        _draw_ellipse(axes, central, center, scale, color=COLORS[0], linestyle="--", label=label)
        axes.plot(*center, "+", color=COLORS[0])
    axes.margins(y=0.15)


def _draw_instant_centers(axes: Any, amplifier: Amplifier, extent: float) -> None:
    nodes = amplifier.framework.nodes
    for index, center in enumerate(amplifier.instant_centers):
        if center is None or np.abs(center - nodes[index]).max() >= _MAX_CENTER_DISTANCE * extent:
            continue
        rays = np.transpose([nodes[index], center, nodes[index + 1]])
        axes.plot(*rays, color=LIGHT.faint, linestyle=":")
        axes.plot(*center, "x", color=COLORS[2], label="instant centre" if index == 0 else "")


def _draw_motions(axes: Any, amplifier: Amplifier, extent: float) -> None:
    """An arrow at each guided point, which is longer where the point moves faster."""
    speeds = np.cumprod([1, *amplifier.stage_gains])
    nodes = amplifier.framework.nodes
    for node, direction, speed in zip(nodes, amplifier.directions, speeds, strict=False):
        half_length = (_MIN_ARROW + _ARROW_RANGE * abs(speed) / np.abs(speeds).max()) * extent
        draw_arrow(axes, node, half_length * np.sign(speed) * direction, COLORS[1])


def _draw_deformation(axes: Any, deformation: Deformation, extent: float) -> None:
    greatest = np.abs(deformation.shapes() - deformation.shapes(0)).max()
    scale = _DEFLECTION * extent / (greatest or 1)
    axes.plot(*deformation.shapes(scale).T, color=COLORS[0], linestyle="--", linewidth=1)

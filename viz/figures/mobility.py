"""The graph of a mechanism."""

from collections import Counter
from typing import Any

import networkx as nx
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from fact.mobility import Mechanism, MobilityReport
from viz.figures.drawing import COLORS, PALE_GREY, draw, panels
from viz.style import LIGHT

_Edge = tuple[tuple[str, str], str]
"""The names of two segments, and the kind of connection between them."""

_EDGE_STYLES: dict[str, dict[str, Any]] = {
    "pair": {"color": COLORS[0], "linestyle": "-", "linewidth": 1.3},
    "flexure": {"color": COLORS[1], "linestyle": "--", "linewidth": 1.5},
    "fixed": {"color": LIGHT.text, "linestyle": "-", "linewidth": 3.0},
}
_RIGID_COLOR, _COMPLIANT_COLOR = PALE_GREY, "#d9f2df"

_FAN = 0.7
"""The range of curvatures over which the edges between the same two nodes are spread."""

_MAX_NAME_LENGTH = 24
"""A longer name is cut short, so that it does not cover the graph."""


@draw.register
def _draw_counts(first: MobilityReport, named: dict[str, Any], sheet: Figure) -> None:
    """The graph of each mechanism, with its count as the title."""
    all_axes = panels(sheet, 1, len(named))
    sheet.set_size_inches(4.6 * len(named), 4.4)
    for axes, (name, report) in zip(all_axes, named.items(), strict=True):
        _draw_graph(axes, *_graph_of(report))
        axes.set_title(f"{name}\n{str(report).splitlines()[0]}".strip())
    # These empty curves only make the entries of the legend.
    for kind, style in _EDGE_STYLES.items():
        all_axes[0].plot([], [], label=kind, **style)
    for label, marker, fill in (
        ("rigid", "s", _RIGID_COLOR),
        ("compliant (in n ways)", "o", _COMPLIANT_COLOR),
    ):
        all_axes[0].plot(
            [], [], marker, color=LIGHT.text, markerfacecolor=fill, markersize=9, label=label
        )
    sheet.legend(loc="outside lower center", ncols=5 if len(named) > 1 else 3)


def _graph_of(report: MobilityReport) -> tuple[dict[str, int], list[_Edge]]:
    """The compliance of each segment by its name, and the connections."""
    subject = report.subject
    if not isinstance(subject, Mechanism):
        joints = [(element.between, "pair") for element in subject.elements]
        return dict.fromkeys(subject.body_names, 0), joints
    names = [segment.name for segment in subject.segments]
    edges = [
        (each.between, each.type if each.type in _EDGE_STYLES else "pair")
        for each in subject.connections
    ]
    return dict(zip(names, subject.compliances, strict=True)), edges


def _draw_graph(axes: Any, compliances: dict[str, int], edges: list[_Edge]) -> None:
    graph = nx.Graph([ends for ends, _ in edges])
    graph.add_nodes_from(compliances)
    positions = nx.kamada_kawai_layout(graph)
    totals = Counter(frozenset(ends) for ends, _ in edges)
    drawn: Counter[frozenset[str]] = Counter()
    for ends, kind in edges:
        key = frozenset(ends)
        curvature = _FAN * (drawn[key] - (totals[key] - 1) / 2) / totals[key]
        drawn[key] += 1
        start, end = (positions[name] for name in sorted(ends))
        style: dict[str, Any] = {"arrowstyle": "-", "connectionstyle": f"arc3,rad={curvature}"}
        axes.add_patch(FancyArrowPatch(start, end, **(_EDGE_STYLES[kind] | style)))
    for name, compliance in compliances.items():
        text = name[:_MAX_NAME_LENGTH]
        if compliance:
            text += f" ({compliance})"
            box = {"boxstyle": "round,pad=0.5,rounding_size=0.9", "facecolor": _COMPLIANT_COLOR}
        else:
            box = {"boxstyle": "square,pad=0.45", "facecolor": _RIGID_COLOR}
        box["edgecolor"] = LIGHT.text
        axes.text(*positions[name], text, ha="center", va="center", bbox=box)
    axes.set(xlim=(-1.35, 1.35), ylim=(-1.2, 1.2))
    axes.set_axis_off()

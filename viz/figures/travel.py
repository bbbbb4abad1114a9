"""What a stage does over its travel."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fact import TravelReport
from fact.elastic.wording import figure
from fact.errors import DesignError
from fact.nonlinear import tables
from viz.figures.drawing import draw, explain, panels
from viz.style import LIGHT


@draw.register
def _(first: TravelReport, named: dict[str, Any], sheet: Figure) -> None:
    load, shift, turn, support, stress, frequency = every = panels(sheet, 2, 3)
    places = {
        "drive": load,
        "support": support,
        "stress": stress,
        "frequency": frequency,
        "held": frequency,
    }
    for name, report in named.items():
        if not len(report.travel):
            raise DesignError(f"there is nothing to plot: {report.failures[0].message}")
        travel, *columns = tables.notable(tables.columns(report), report.words.frame.size)
        for column in columns:
            axes = places.get(column.group) or (turn if column.unit == "deg" else shift)
            values, label = column.values, column.name * (axes in (shift, turn, support))
            label = {"frequency": "first parasitic", "held": "first with the drive held"}.get(
                column.group, label
            )
            if axes is support:
                rest = values[np.abs(travel.values).argmin()]
                values, label = 100 * values / rest, f"{label}: {figure(rest)} {column.unit}"
            axes.plot(
                travel.values, values, marker=".", label=", ".join(filter(None, (name, label)))
            )
        for axes in every:
            axes.set_xlabel(travel.title)
            for each in report.failures:
                axes.axvline(each.travel, color=LIGHT.fault, linestyle="-", linewidth=1)
        for each in report.failures:
            load.text(
                each.travel,
                0.03,
                each.kind,
                color=LIGHT.fault,
                rotation=90,
                ha="right",
                transform=load.get_xaxis_transform(),
            )
    strength = first.system.structure.material.yield_mpa
    if first.peak_stress_mpa.max(initial=0) > strength / 2:
        stress.axhline(strength, color=LIGHT.fault, linestyle="--", label="yield")
    titles = (
        f"Drive torque, N·{first.design.units}" if first.motion.rotation else "Drive force, N",
        f"Parasitic shift, {first.design.units}",
        "Parasitic turn, deg",
        "Support stiffness, % of that at rest",
        "Peak stress, MPa",
        "Modes, Hz",
    )
    for axes, title in zip(every, titles, strict=True):
        axes.set_title(title)
        explain(axes)
        if not any(line.get_marker() == "." for line in axes.lines):
            axes.text(
                0.5,
                0.5,
                "none to speak of",
                ha="center",
                color=LIGHT.faint,
                transform=axes.transAxes,
            )
            axes.set(yticks=[], xlim=load.get_xlim())
    for axes in (support, stress, frequency):
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    sheet.suptitle(": ".join(filter(None, (first.design.name, tables.title(first)))))

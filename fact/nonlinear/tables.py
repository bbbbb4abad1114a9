"""The results over a travel as columns, and those as text, CSV and JSON."""

import csv
import io
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from fact.elastic.wording import coarse, figure
from fact.kinematics.extent import design_frame
from fact.kinematics.json_form import motion, wanted
from fact.nonlinear.results import TravelResults
from spacelib.markup import Block, Heading, Table
from spacelib.vectors import Array

_NOISE = 1e-7
"""As a fraction of the travel: what the solution does not resolve."""

_NOTABLE = 1e-3
"""As a fraction of the greatest parasitic motion: a smaller one is not printed."""

_CSV_PREFIXES = {"support": "Stiffness", "held": "Held"}


class Column(NamedTuple):
    group: str
    name: str
    unit: str
    values: Array

    @property
    def title(self) -> str:
        return f"{self.name}, {self.unit}"


def columns(report: TravelResults) -> list[Column]:
    """Every result as a column. Parasitic motions that are mere rounding are given as zero."""
    units, size = report.design.units, report.words.frame.size
    if report.motion.rotation:
        travel = Column("travel", "Travel", "deg", report.travel)
        drive = Column("drive", "Torque", f"N·{units}", report.load)
    else:
        travel = Column("travel", "Travel", units, report.travel)
        drive = Column("drive", "Force", "N", report.load)
    parasitic = []
    for axis, values in zip("xyz", report.parasitic_shift.T, strict=True):
        parasitic.append(Column("parasitic", f"Shift {axis}", units, values))
    for axis, values in zip("xyz", report.parasitic_turn_deg.T, strict=True):
        parasitic.append(Column("parasitic", f"Turn {axis}", "deg", values))
    if report.center_shift is not None:
        parasitic.append(Column("parasitic", "Centre shift", units, report.center_shift))
    noise = _NOISE * _as_lengths(travel, size).max(initial=0)
    return [
        travel,
        drive,
        *(
            column._replace(values=np.where(_as_lengths(column, size) > noise, column.values, 0))
            for column in parasitic
        ),
        *_support_columns(report),
        Column("stress", "Stress", "MPa", report.peak_stress_mpa),
        Column("frequency", "Parasitic mode", "Hz", report.parasitic_hz),
        Column("held", "First mode", "Hz", report.held_hz),
    ]


def _support_columns(report: TravelResults) -> Iterator[Column]:
    units = report.design.units
    for twist, values in zip(report.supports, report.support_stiffness.T, strict=True):
        direction = report.words.direction(twist.axis.round(2))
        if twist.kind == "translation":
            yield Column("support", f"Along {direction}", f"N/{units}", values)
        else:
            yield Column("support", f"About {direction}", f"N·{units}/rad", values)


def _as_lengths(column: Column, size: float) -> Array:
    """The sizes of some motions. A rotation counts by how far it moves a point at `size`."""
    return np.abs(np.radians(column.values) * size if column.unit == "deg" else column.values)


def notable(found: list[Column], size: float) -> list[Column]:
    """The columns without the parasitic motions that are negligible beside the greatest."""
    parasitic = [column for column in found if column.group == "parasitic"]
    greatest = {column.name: _as_lengths(column, size).max(initial=0) for column in parasitic}
    least = _NOTABLE * max(greatest.values())
    return [each for each in found if each.group != "parasitic" or greatest[each.name] > least]


def title(report: TravelResults) -> str:
    words = report.words
    verb = "measured" if report.motion.rotation else "driven and measured"
    text = f"{words.screw(report.motion.twist)}, {verb} at {coarse(words).point(report.at)}"
    return text[0].upper() + text[1:]


def as_blocks(report: TravelResults) -> Iterator[Block]:
    found = notable(columns(report), report.words.frame.size)
    yield Heading(title(report))
    yield _table([each for each in found if each.group not in ("support", "held")])
    yield ""
    yield Heading("With the drive held: support stiffness, and the first mode")
    yield _table([each for each in found if each.group in ("travel", "support", "held")])
    yield from (f"Warning: {warning}" for warning in report.warnings)


def _table(found: list[Column]) -> Table:
    rows = zip(*([figure(value + 0.0) for value in each.values] for each in found), strict=True)
    return Table([tuple(each.title for each in found), *rows], headed=True, figures=True)


def as_csv(report: TravelResults) -> str:
    """Every column, under a heading that can be read without the rest of the report."""
    text, found = io.StringIO(), columns(report)
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_csv_heading, found))
    for row in zip(*(column.values for column in found), strict=True):
        writer.writerow(f"{value + 0.0:.7g}" for value in row)  # adding 0.0 turns -0 into 0
    return text.getvalue()


def _csv_heading(column: Column) -> str:
    name = column.name
    if column.group in _CSV_PREFIXES:
        name = f"{_CSV_PREFIXES[column.group]} {name.lower()}"
    return f"{name} [{column.unit.replace('·', '*')}]"


def as_json(report: TravelResults) -> dict[str, Any]:
    center_shift = report.center_shift
    return {
        "motion": wanted(report.motion, design_frame(report.design)),
        "units": report.design.units,
        "blocked": report.blocked,
        "at": list(report.at),
        "travel": report.travel.tolist(),
        "load": report.load.tolist(),
        "drive_stiffness": report.drive_stiffness.tolist(),
        "parasitic_shift": report.parasitic_shift.tolist(),
        "parasitic_turn_deg": report.parasitic_turn_deg.tolist(),
        "center_shift": None if center_shift is None else center_shift.tolist(),
        "support_stiffness": report.support_stiffness.tolist(),
        "peak_stress_mpa": report.peak_stress_mpa.tolist(),
        "parasitic_hz": report.parasitic_hz.tolist(),
        "held_hz": report.held_hz.tolist(),
        "supports": [motion(twist, report.words.frame) for twist in report.supports],
        "stress_mpa": {name: values.tolist() for name, values in report.stress_mpa.items()},
        "safety_factor": report.safety_factor if math.isfinite(report.safety_factor) else None,
        "ok": report.ok,
        "failures": [each._asdict() for each in report.failures],
        "notes": report.notes,
        "warnings": report.warnings,
    }

"""An analysis in words and tables."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from fact import values
from fact.elastic.structure import Structure
from fact.elastic.wording import BEYOND_MODEL, coarse, figure, yield_figure
from fact.elements.element import STAGE
from fact.errors import named
from spacelib import Twist, Wrench
from spacelib.markup import Block, Heading, Table
from spacelib.vectors import Array, cross, norm
from spacelib.words import Words

if TYPE_CHECKING:
    from fact.elastic.report import AnalysisReport
    from fact.elastic.response import Response

_NEGLIGIBLE = 2e-3
"""Of a motion: a component that is smaller is written as 0."""


def report(found: "AnalysisReport", structure: Structure) -> Iterator[Block]:
    words = Words(structure.frame, found.design.units)
    if found.drives:
        yield from _drives(found, words)
        yield ""
    yield from _stiffness(found, coarse(words))
    yield ""
    yield Heading(f"Modes, with a stage of {figure(1000 * structure.masses[STAGE].mass_kg)} g")
    yield Table(
        [(f"{figure(m.frequency_hz)} Hz", m.description) for m in found.modes], figures=True
    )
    yield ""
    for each in found.buckling:
        way = words.direction(each.wrench.axis.round(3))
        place = coarse(words).point(each.at)
        yield f"It buckles under {figure(each.load_n)} N along {way} at {place}."
    yield from response(found.gravity, structure)
    yield from (f"Warning: {warning}" for warning in found.warnings)


def _drives(found: "AnalysisReport", words: Words) -> Iterator[Block]:
    units = words.units
    rows = [("Motion", "Stiffness", "Yields at", "Range", "Takes", "Stress", "Safety")]
    for drive in found.drives:
        turns = bool(drive.motion.rotation)
        travel, load, per = ("°", f"N·{units}", "rad") if turns else (f" {units}", "N", units)
        row = (
            words.screw(drive.motion.twist),
            f"{figure(drive.stiffness)} {load}/{per}",
            yield_figure(drive.yield_travel, drive.model_travel, travel),
        )
        rest = "", "", "", ""
        if drive.load and drive.stress_mpa and drive.safety_factor:
            rest = (
                f"±{drive.motion.travel:g}{travel}",
                f"{figure(drive.load)} {load}",
                f"{figure(max(drive.stress_mpa.values()))} MPa",
                figure(drive.safety_factor),
            )
        rows.append((*row, *rest))
    yield Table([row[: 7 if found.stress_mpa else 3] for row in rows], headed=True)
    if any(drive.yield_travel > drive.model_travel for drive in found.drives):
        yield BEYOND_MODEL
    if found.stress_mpa and found.safety_factor:
        when = "the whole travel" + ", all at once" * (sum(bool(d.load) for d in found.drives) > 1)
        safety = figure(found.safety_factor)
        yield f"Over {when}: {_stresses(found.stress_mpa)}. Safety factor {safety}."


def _stresses(stresses: dict[str, float]) -> str:
    """The highest, with the flexures that have the same taken together."""
    groups: dict[str, list[str]] = {}
    for name in sorted(stresses, key=lambda each: -float(f"{stresses[each]:.3g}")):
        groups.setdefault(figure(stresses[name]), []).append(name)
    told = [f"{stress} MPa in {named(names, most=4)}" for stress, names in groups.items()]
    return "; ".join(told[:4]) + "; less in the rest" * (len(told) > 4)


def _stiffness(found: "AnalysisReport", words: Words) -> Iterator[Block]:
    units, near = words.units, np.array(found.center_of_stiffness)
    yield Heading(f"Stiffness, with its centre at {words.point(near)}")
    rows = [
        (f"{figure(e.stiffness)}", f"N/{units}", f"along {_axis(e.wrench, near, words)}")
        for e in found.eigenwrenches
    ]
    rows += [
        (f"{figure(e.stiffness)}", f"N·{units}/rad", f"about {_axis(e.twist, near, words)}")
        for e in found.eigentwists
    ]
    yield Table(rows, figures=True)
    if found.stiffness_ratio:
        ratio = figure(found.stiffness_ratio)
        yield f"The softest constraint is {ratio} times as stiff as the stiffest freedom."


def _axis(screw: Twist | Wrench, near: Array, words: Words) -> str:
    way, moment = screw.transformed(translation=-near).vector.reshape(2, 3)
    offset, pitch, least = cross(way, moment), float(way @ moment), 0.01 * words.frame.size
    text = words.direction(way.round(3))
    text += f" through {words.point(near + offset)}" * bool(norm(offset) > least)
    return text + f", pitch {words.pitches([pitch])}" * (abs(pitch) > least)


def response(found: "Response", structure: Structure) -> Iterator[str]:
    words = Words(structure.frame, structure.design.units)
    point = np.array(found.at)
    owner = _body_name(found.body)
    if found._forces and found._forces[0].vector.any():
        where = "the loaded point"
    elif found.at == values.point(structure.inertias[found.body].center):
        where = f"the centre of mass of {owner}, at {coarse(words).point(point)},"
    else:
        where = f"the point of {owner} at {coarse(words).point(point)}"
    yield f"With {found.cause}, {_motion_of(found, found.body, point, where, structure)}."
    if found.body != STAGE:
        center = structure.inertias[STAGE].center
        where = f"The centre of mass of the stage, at {coarse(words).point(center)},"
        yield f"  {_motion_of(found, STAGE, center, where, structure)}."
    if found.safety_factor > 1e9:
        yield "  Nothing is locked in."
        yield from (f"  Warning: {warning}" for warning in found.warnings)
        return
    yield f"  {_stresses(found.stress_mpa)}."
    safety, buckling = figure(found.safety_factor), figure(found.buckling_factor)
    yield f"  Factors of safety: {safety} on yield, {buckling} on buckling."
    yield from (f"  Warning: {warning}" for warning in found.warnings)


def _motion_of(found: "Response", body: str, point: Array, where: str, structure: Structure) -> str:
    """How far a point of a body moves, and how far the body turns. `where` names the point."""
    twist, size = found.twists[body], structure.frame.size
    shift, turn = twist.velocity(point), twist.vector[:3]
    scale = max(float(norm(shift)), float(norm(turn)) * size)
    text = f"{where} moves by {_vector(shift, scale)} {structure.design.units}"
    if norm(turn) * size > _NEGLIGIBLE * scale:
        degrees = _vector(np.degrees(turn), math.degrees(norm(turn)))
        text += f", and {_body_name(body)} turns by {degrees}°"
    return text


def _body_name(body: str) -> str:
    return "the stage" if body == STAGE else named([body])


def _vector(vector: Array, scale: float) -> str:
    parts = [figure(x) if abs(x) > _NEGLIGIBLE * scale else "0" for x in vector.tolist()]
    return f"({', '.join(parts)})"

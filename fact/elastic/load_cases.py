"""The causes of a `Response`: a load, the weight, a misalignment or a change of temperature.

The arguments are the user's, as `AnalysisReport` explains them, and are checked here.
"""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.elastic.buckling import Force
from fact.elastic.misfits import worst_misfit
from fact.elastic.response import Response
from fact.elastic.spring import RIGID
from fact.elastic.structure import Link, Structure
from fact.elastic.wording import figure
from fact.elements.element import GROUND
from fact.errors import DesignError, named, quoted, shown, suggestion
from spacelib.vectors import Array, as_direction
from spacelib.words import Words, triple

GRAVITY = 9.80665
"""In metres a second squared."""

_LOAD_DIGITS = 6
"""A load is repeated to the user with so many significant digits."""


def vector(key: str, value: ArrayLike) -> Array:
    """The three numbers of an argument, which an error names by its `key`."""
    return np.array(values.option(key, values.point, value))


def loaded(
    structure: Structure, force: ArrayLike, at: ArrayLike | None, moment: ArrayLike, body: str
) -> Response:
    """A force at a point of a body, and a moment on it."""
    if body not in structure.bodies:
        hint = suggestion(str(body), structure.bodies)
        raise DesignError(f"there is no moving body {shown(body)} to load. {hint}")
    point = structure.inertias[body].center if at is None else vector("at", at)
    force, moment = vector("force", force), vector("moment", moment)
    told = []
    if force.any() or not moment.any():
        told.append(f"{_triple(force)} N at {_words(structure).point(point)}")
    if moment.any():
        told.append(f"{_triple(moment)} N·{structure.design.units}")
    loads = np.zeros(structure.size)
    loads[structure.places[body]] = structure.at(body, point).T @ np.concatenate([moment, force])
    cause = f"{' and '.join(told)} on {named([body])}"
    return _under(structure, cause, loads, [Force(body, force, point)])


def weighed(structure: Structure, direction: ArrayLike) -> Response:
    """The weight of the bodies, and that of the flexures too."""
    down = as_direction(values.option("direction", values.direction, direction))
    acceleration = np.concatenate([np.zeros(3), GRAVITY / structure.metres * down])
    of_springs = np.zeros(structure.gather.shape[0])
    for link in structure.links:
        of_springs[link.place][RIGID] = link.to_own_axes @ acceleration
    loads = structure.gather.T @ (structure.own_mass @ of_springs)
    for body, place in structure.places.items():
        loads[place] += structure.inertias[body].matrix @ acceleration
    return _under(structure, f"gravity along {_words(structure).direction(down)}", loads, [])


def misaligned(
    structure: Structure, flexure: str, shift: ArrayLike, turn_deg: ArrayLike
) -> Response:
    """The seat of one flexure on its second body, translated and rotated."""
    links = {link.name: link for link in structure.links}
    if flexure not in links:
        hint = suggestion(str(flexure), links)
        raise DesignError(f"there is no flexure {shown(flexure)}. {hint}")
    twist = np.concatenate([np.radians(vector("turn_deg", turn_deg)), vector("shift", shift)])
    return _misaligned(structure, links[flexure], twist)


def worst_misaligned(structure: Structure, shift: float, turn_deg: float) -> Response:
    """The misalignment of these sizes that causes the highest stress."""
    distance = abs(values.option("shift", values.number, shift))
    angle = math.radians(abs(values.option("turn_deg", values.number, turn_deg)))
    return _misaligned(structure, *worst_misfit(structure, distance, angle))


def heated(structure: Structure, kelvin: float, parts: Iterable[str] | None) -> Response:
    """Some bodies and flexures expand evenly; by default all but the ground."""
    rise, design = values.option("kelvin", values.number, kelvin), structure.design
    known = [*design.body_names, *design.names]
    if parts is None:
        what, flexures = "all but the ground", dict.fromkeys(known, rise)
        bodies = flexures | {GROUND: 0.0}
    else:
        chosen = [parts] if isinstance(parts, str) else list(parts)
        for name in chosen:
            if name not in known:
                hint = suggestion(str(name), known)
                raise DesignError(f"there is no body or flexure {quoted(str(name))}. {hint}")
        what = named(chosen) if chosen else "nothing"
        bodies = flexures = dict.fromkeys(chosen, rise)
    return _expanded(structure, f"{what} {rise:+g} K", bodies, flexures)


def _expanded(
    structure: Structure, cause: str, bodies: dict[str, float], flexures: dict[str, float]
) -> Response:
    """Each body and flexure grows by its own rise in temperature, which is given by name."""
    material = structure.material
    rate = 1e-6 * material.expansion_ppm_k

    def growth(body: str, point: ArrayLike) -> Array:
        center = structure.frame.origin if body == GROUND else structure.inertias[body].center
        return np.asarray(bodies.get(body, 0) * np.subtract(point, center))

    misfits, greatest_step = [], 0.0
    for link in structure.links:
        start, (first, second) = link.flexure.start, link.flexure.between
        own_rise = flexures.get(link.name, 0)
        excess = growth(second, link.end) - growth(first, start) - own_rise * (link.end - start)
        misfits.append((link, np.concatenate([np.zeros(3), rate * excess])))
        for body in (first, second):
            greatest_step = max(greatest_step, abs(own_rise - bodies.get(body, 0)))
    response = _misfitted(structure, cause, misfits)
    # A root cannot expand across its section where its body does not.
    at_root = 1000 * material.young_gpa * abs(rate) * greatest_step / (1 - material.poisson)
    if not at_root:
        return response
    warning = f"Between two temperatures, up to {at_root:.3g} MPa more arises at a flexure's root."
    return replace(response, _warnings=(warning,))


def _misaligned(structure: Structure, link: Link, twist: Array) -> Response:
    rotation, translation = twist.reshape(2, 3)
    told = []
    for error, words in (
        (translation, f" {structure.design.units} along"),
        (np.degrees(rotation), "° about"),
    ):
        if size := float(np.linalg.norm(error)):
            direction = _words(structure).direction((error / size).round(2))
            told.append(f"{figure(size)}{words} {direction}")
    cause = f"{link.flexure.title} misaligned by {' and '.join(told) or 'nothing'}"
    return _misfitted(structure, cause, [(link, twist)])


def _misfitted(structure: Structure, cause: str, misfits: list[tuple[Link, Array]]) -> Response:
    """Each misfit is the twist by which the last end of a flexure is forced, at that end."""
    forced = np.zeros(structure.gather.shape[0])
    for link, twist in misfits:
        forced[link.ends] = link.to_own_axes @ twist
    return Response(cause, structure, *structure.settled(forced))


def _under(structure: Structure, cause: str, loads: Array, forces: list[Force]) -> Response:
    coordinates = structure.solve(loads)
    return Response(cause, structure, coordinates, structure.gather @ coordinates, forces)


def _words(structure: Structure) -> Words:
    return Words(structure.frame, structure.design.units)


def _triple(load: Array) -> str:
    return triple(load, _LOAD_DIGITS - 1 - math.floor(math.log10(np.abs(load).max() or 1)))

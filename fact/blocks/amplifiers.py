"""Compliant four-bars that pass a motion on, laid out by their instant centres."""

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.errors import BuildError, DesignError, DesignWarning
from fact.model.material import Material
from fact.planar import points as plane
from fact.planar.arrays import as_points
from fact.planar.framework import Deformation, Framework
from spacelib.markup import Displayed
from spacelib.vectors import Array

_Section = dict[str, Any]

_USUAL_GUIDE = 0.6
"""The length of a guide, as a fraction of the mean length of the floating beams."""

_GUIDE_SCALES = 1, 1.5, 2.25
"""Of that length, tried in turn. A longer guide is softer, so it costs less of the gain."""

_LEAST_COSINE = 0.02
"""Between a floating beam and the motion of its end. With less, the beam passes nothing on."""

_GAIN_STEP, _MOST_GAIN_STEPS = 1.1, 20
"""The ideal gain is changed by this factor, up to so many times, to find the elastic one."""

_GAIN_TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Amplifier(Displayed):
    framework: Framework
    """Its first nodes are the guided points, from the input to the output."""
    directions: Array
    """In which each of them moves."""
    stage_gains: tuple[float, ...]
    instant_centers: tuple[tuple[float, float] | None, ...]
    """Of each floating beam; None for one that only translates."""
    shortfall: str | None = None
    """A sentence, if the gain that was asked for could not be reached."""

    @property
    def ideal_gain(self) -> float:
        """From the instant centres."""
        return float(np.prod(self.stage_gains))

    @cached_property
    def deformation(self) -> Deformation:
        """Under 1 N at the input."""
        return self.framework.under({0: (*self.directions[0], 0)})

    def _motion(self, index: int) -> float:
        return float(self.deformation.moves[index, :2] @ self.directions[index])

    @property
    def gain(self) -> float:
        """From the analysis of the frame, with no load on the output."""
        return self._motion(len(self.directions) - 1) / self._motion(0)

    @property
    def input_stiffness(self) -> float:
        return 1 / self._motion(0)

    def __str__(self) -> str:
        stress = self.deformation.stress_mpa.max() * self.input_stiffness
        text = (
            f"Gain {self.gain:.4g} as a frame, and {self.ideal_gain:.4g} by instant centres.\n"
            f"Each mm of input takes {self.input_stiffness:.4g} N and adds {stress:.4g} MPa."
        )
        if max(map(abs, self.stage_gains)) > 3:
            text += "\nWarning: a stage has a gain above 3, which costs stress and stiffness."
        if self.shortfall:
            text += f"\nWarning: {self.shortfall}"
        return text


def four_bar(
    ports: ArrayLike,
    directions: tuple[ArrayLike, ArrayLike],
    *,
    thickness: float,
    depth: float,
    material: str | Material,
    guide: float | None = None,
) -> Amplifier:
    """A floating beam from the input to the output, each on a cantilever of length `guide`.

    The gain follows from the geometry. It is negative if the output moves against its direction.
    """
    section = {"thickness": thickness, "depth": depth, "material": material}
    return _roomiest_chain(plane.points("ports", ports, 2), _directions(directions), guide, section)


def amplifier(
    ports: ArrayLike,
    directions: tuple[ArrayLike, ArrayLike],
    *,
    gain: float,
    via: ArrayLike,
    thickness: float,
    depth: float,
    material: str | Material,
    guide: float | None = None,
) -> Amplifier:
    """Two four-bars that meet at the point `via`, which is guided so as to give the `gain`.

    The beams bend and stretch, so a layout by instant centres falls short of its gain. The guide
    at `via` is therefore turned until the elastic frame has the `gain`. If that is not enough, and
    no `guide` length is given, the guides are lengthened. If no layout has the gain, the nearest is
    returned, with a `DesignWarning`.
    """
    (start, end), (push, out) = plane.points("ports", ports, 2), _directions(directions)
    gain, middle = values.option("gain", values.positive, gain), plane.point("via", via)
    places = np.array([start, middle, end])
    beams = np.diff(places)
    if abs(plane.cross(*beams)) <= 1e-3 * abs(beams.prod()):
        raise BuildError("'via' is in line with the ports, where it cannot change the gain.")
    section = {"thickness": thickness, "depth": depth, "material": material}

    def ways_for(ideal_gain: float) -> Any:
        """The direction of each point, if neither floating beam stretches."""
        along_beams = plane.dot(beams, np.array([push, ideal_gain * out]))
        velocity = complex(*np.linalg.solve(as_points(beams), along_beams))
        return np.array([push, velocity / (abs(velocity) or 1), out])

    nearest = _roomiest_chain(places, ways_for(gain), guide, section)
    for scale in _GUIDE_SCALES if guide is None else (1,):
        length = scale * _guide_length(places, guide)
        for sides in _sides_by_room(places, ways_for(gain), length):
            layout = partial(_chain_for_gain, ways_for, places, length * sides, section)
            for found in _corrected(layout, gain):
                nearest = min(nearest, found, key=lambda each: abs(each.gain - gain))
            if math.isclose(nearest.gain, gain, rel_tol=_GAIN_TOLERANCE):
                return nearest
    shortfall = (
        f"The gain of {gain:g} cannot be reached with these points: the nearest is "
        f"{nearest.gain:.3g}. Take thinner beams or longer guides, or move 'via'."
    )
    warnings.warn(shortfall, DesignWarning, stacklevel=2)
    return replace(nearest, shortfall=shortfall)


def _chain_for_gain(
    ways_for: Callable[[float], Any], places: Any, guides: Any, section: _Section, ideal_gain: float
) -> Amplifier:
    return _chain(places, ways_for(ideal_gain), guides, section)


def _corrected(layout: Callable[[float], Amplifier], gain: float) -> Iterator[Amplifier]:
    """Layouts for other ideal gains. The last has `gain` as its elastic one, if any has.

    `layout` makes the amplifier for an ideal gain, or raises `BuildError` if there is none.
    """
    from scipy.optimize import brentq

    with suppress(BuildError):
        ideal, last = gain, layout(gain)
        step = _GAIN_STEP if last.gain < gain else 1 / _GAIN_STEP
        for _ in range(_MOST_GAIN_STEPS):
            yield last
            following = layout(ideal * step)
            if (last.gain < gain) != (following.gain < gain):
                yield layout(brentq(lambda each: layout(each).gain - gain, ideal, ideal * step))
                return
            ideal, last = ideal * step, following


def _directions(given: Any) -> Any:
    if not isinstance(given, list | tuple | np.ndarray) or len(given) != 2:
        raise DesignError("'directions' must be two: that of the input, and that of the output.")
    return np.array([plane.direction("directions", each) for each in given])


def _guide_length(places: Any, guide: float | None) -> float:
    if guide is None:
        return float(_USUAL_GUIDE * abs(np.diff(places)).mean())
    return float(values.option("guide", values.positive, guide))


def _members(count: int) -> Any:
    """The floating beams between so many guided points, and then the guide of each point."""
    floating = [(index, index + 1) for index in range(count - 1)]
    return np.array([*floating, *((count + index, index) for index in range(count))])


def _nodes(places: Any, ways: Any, guides: Any) -> Any:
    """The guided points and the roots of their guides, whose signed lengths are `guides`."""
    return np.append(places, places + 1j * ways * guides)


def _room(nodes: Any) -> float:
    """How far apart the beams are. Their ends are left out, since they are joined there."""
    starts, ends = nodes[_members(len(nodes) // 2)].T
    starts, ends = starts + (ends - starts) / 10, ends - (ends - starts) / 10
    gaps = plane.apart(starts[:, None], ends[:, None], starts, ends)
    return float(1 / np.sum(1 / (gaps[np.triu_indices(len(starts), 1)] + 1e-12)))


def _sides_by_room(places: Any, ways: Any, length: float) -> list[Any]:
    """Each choice of the side, 1 or -1, on which each guide stands. The roomiest is first."""
    choices = [np.array(sides) for sides in product((1, -1), repeat=len(places))]
    return sorted(choices, key=lambda sides: -_room(_nodes(places, ways, length * sides)))


def _roomiest_chain(places: Any, ways: Any, guide: float | None, section: _Section) -> Amplifier:
    if not np.diff(places).all():
        raise DesignError("the 'ports' must be apart.")
    length = _guide_length(places, guide)
    return _chain(places, ways, length * _sides_by_room(places, ways, length)[0], section)


def _chain(places: Any, ways: Any, guides: Any, section: _Section) -> Amplifier:
    """Floating beams between points that move in `ways`, on `guides` of these signed lengths."""
    beams, count = np.diff(places), len(places)
    driving, driven = (plane.dot(beams / abs(beams), each) for each in (ways[:-1], ways[1:]))
    if np.abs([driving, driven]).min() < _LEAST_COSINE:
        raise BuildError(
            "a floating beam is at right angles to the motion of one of its ends, so it passes "
            "nothing on. Move a point, or turn a direction."
        )
    centers = tuple(
        plane.pair(start + 1j * a * plane.dot(b, beam) / plane.cross(a, b))
        if abs(plane.cross(a, b)) > 1e-9
        else None
        for start, beam, a, b in zip(places, beams, ways, ways[1:], strict=False)
    )
    nodes = _nodes(places, ways, guides)
    if _room(nodes) < 1e-9:
        raise BuildError("the beams would cross. Shorten the 'guide', or move a point.")
    fixed = range(count, 2 * count)
    framework = Framework(as_points(nodes), _members(count), fixed=fixed, **section)
    return Amplifier(framework, as_points(ways), tuple((driving / driven).tolist()), centers)

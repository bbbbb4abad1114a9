"""Movies of freedoms and modes, from the linear model."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fact import Design, Motion
from fact.elastic.guidance import Guidance
from fact.elastic.spring import ENDS
from fact.elastic.strength import Strength
from fact.elastic.structure import Link, Structure
from fact.elastic.wording import figure
from fact.elements.flexure import Flexure
from fact.kinematics.extent import design_frame
from fact.kinematics.poses import Travel
from fact.parts.site import moved
from fact.synthesis.round_sizes import round_size
from spacelib import Frame
from spacelib.vectors import Array, cross, norm
from viz.work.movie import Movie
from viz.work.skin import Skin

PHASES = np.linspace(-1, 1, 17)

_SHIFT, _TURN, _BEND = 0.3, 0.25, 0.2
"""What is easy to see: in sizes of the layout, in radians, and in lengths of a flexure."""


@dataclass(frozen=True, eq=False)
class Bending:
    """One flexure. The grids (rings, n, 3) are in the design's frame."""

    between: tuple[str, str]
    points: Array
    progress: Array
    moves: Array
    """From its first body, at phase 1."""
    carried: Array
    """What `moves` would be if it were part of its second body."""
    pattern: Array
    """(rings, n): the stress, as a part of its peak."""

    @classmethod
    def slack(cls, flexure: Flexure, frame: Frame) -> Self:
        """With no elastic model: it merely joins its ends smoothly."""
        shape = flexure.geometry()
        skin = Skin.of(shape.rod.rounded())
        points = (shape.place(skin.points) - frame.origin) / frame.size
        return cls(
            flexure.between, points, skin.progress, 0 * points, 0 * points, points[..., 0] * 0
        )

    @classmethod
    def elastic(cls, link: Link, coordinates: Array, frame: Frame) -> Self:
        spring, skin = link.spring, Skin.of(link.spring.rod)
        moves, stresses = spring.strained(coordinates, skin.places)
        turn, shift = coordinates[ENDS].reshape(2, 3)
        carried = shift + cross(turn[None, None], skin.points - spring.rod.end)
        # In a sharp corner the stress has no limit, so it is cut off at the reported peak.
        peak = float(spring.peak_stress(coordinates[None])[0])
        pattern = np.minimum(stresses / peak, 1) if peak else np.ones(len(stresses))
        return replace(
            cls.slack(link.flexure, frame),
            moves=moves.reshape(skin.points.shape) @ link.axes / frame.size,
            carried=carried @ link.axes / frame.size,
            pattern=pattern.reshape(skin.points.shape[:2]),
        )

    def at(self, phase: float, first: Array, second: Array) -> Array:
        """Given the poses of its bodies. What the linear shape misses is blended in."""
        blend = (self.progress**2 * (3 - 2 * self.progress))[:, None, None]
        missed = moved(self.points, second) - moved(self.points + phase * self.carried, first)
        return np.asarray(moved(self.points + phase * self.moves, first) + blend * missed)


@dataclass(frozen=True, eq=False)
class SmallMotion(Movie):
    travel: Travel
    flexures: list[Bending]

    def pose(self, body: str, phase: float) -> Array:
        return self.travel.pose(body, np.array([phase]))

    def shapes(self, phase: float) -> list[Array]:
        poses = {body: self.pose(body, phase) for body in self.travel.twists}
        return [f.at(phase, *(poses[body] for body in f.between)) for f in self.flexures]

    def stresses(self, phase: float) -> list[Array]:
        assert self.peaks is not None
        peaks = (np.interp(phase, PHASES, column) for column in self.peaks.T)
        return [peak * flexure.pattern for peak, flexure in zip(peaks, self.flexures, strict=True)]


def of_motion(structure: Structure, motions: list[Motion], index: int, title: str) -> Movie:
    """One of the stage's motions, with the others held. The stresses are those of `analyze`."""
    guidance, motion = Guidance.along(structure, motions), motions[index]
    strength = Strength(structure, guidance, redundant=False)
    shape = structure.following @ guidance.shapes[:, index]
    per = math.degrees(1) if motion.rotation else 1
    visible = per * _visible(structure, shape)
    drive, unit = strength.drive(index), "°" if motion.rotation else f" {structure.design.units}"
    limit = drive.yield_travel
    amount = motion.travel or min(limit, round_size(visible))
    larger = round_size(visible / amount) if visible > 2 * amount else 1
    note = f"±{figure(amount)}{unit}" + ", where it yields" * (amount == limit)
    note += f", drawn {larger:,g} times as far" * (larger > 1)
    if amount > limit and limit <= drive.model_travel:
        note += f". It yields at ±{figure(limit)}{unit}"
    elif amount > drive.model_travel:
        note += f". The model of small motions ends at ±{figure(drive.model_travel)}{unit}"
    peaks = strength.stresses(np.outer(PHASES * amount / per, np.eye(len(motions))[index]))
    return _elastic(structure, larger * amount / per * shape, title, note, peaks)


def of_mode(structure: Structure, shape: Array, title: str) -> Movie:
    peaks = structure.peak_stresses(structure.gather @ shape)
    relative = np.outer(np.abs(PHASES), 100 * peaks / peaks.max())
    note = "A mode has no size of its own"
    movie = _elastic(structure, _visible(structure, shape) * shape, title, note, relative)
    return replace(movie, stress_unit="% of peak")


def of_ideal_motion(design: Design, motion: Motion, title: str) -> Movie:
    """For a design that cannot be analysed."""
    frame = design_frame(design)
    twist = frame.to_local(motion.twist.vector)
    amount = float(1 / (norm(twist.reshape(2, 3)) / [_TURN, _SHIFT]).max())
    ranged = {"range_deg": math.degrees(amount)} if motion.rotation else {"range": amount}
    travel = Travel.of(replace(design, want=[replace(motion, **ranged)]), frame)
    flexures = [Bending.slack(e, frame) for e in design.elements if isinstance(e, Flexure)]
    return SmallMotion(title, "Kinematics only", frame, None, travel, flexures)


def _twists(structure: Structure, shape: Array) -> dict[str, Array]:
    frame = structure.frame
    scale = np.repeat([1, frame.size], 3)
    return {
        b: structure.at(b, frame.origin) @ shape[p] / scale for b, p in structure.places.items()
    }


def _bendings(structure: Structure, shape: Array) -> list[Bending]:
    strains = structure.gather @ shape
    return [Bending.elastic(link, strains[link.place], structure.frame) for link in structure.links]


def _visible(structure: Structure, shape: Array) -> float:
    """How much of a shape is easy to see, and not grotesque."""
    twists = np.array(list(_twists(structure, shape).values()))
    bends = [
        norm(each.moves).max() * structure.frame.size / link.flexure.length
        for each, link in zip(_bendings(structure, shape), structure.links, strict=True)
    ]
    turn, shift = norm(twists[:, :3]).max(), norm(twists[:, 3:]).max()
    return float(1 / np.max([turn / _TURN, shift / _SHIFT, max(bends) / _BEND]))


def _elastic(structure: Structure, shape: Array, title: str, note: str, peaks: Array) -> Movie:
    travel = Travel.along(structure.design, structure.frame, _twists(structure, shape))
    return SmallMotion(title, note, structure.frame, peaks, travel, _bendings(structure, shape))

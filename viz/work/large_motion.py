"""The movie of a path that `travel` has followed, at its true size."""

from dataclasses import dataclass

import numpy as np

from fact import BuildError, Design, Motion, TravelError, travel
from fact.elastic.wording import figure
from fact.nonlinear.results import travel_unit
from spacelib.vectors import Array
from viz.work.movie import Movie
from viz.work.skin import POSITIONS, Skin


@dataclass(frozen=True, eq=False)
class LargeMotion(Movie):
    """The first axis of each array runs along the travel."""

    poses: dict[str, Array]
    skins: list[Array]
    patterns: list[Array]

    def pose(self, body: str, phase: float) -> Array:
        return _between(self.poses[body], phase) if body in self.poses else np.eye(4)

    def shapes(self, phase: float) -> list[Array]:
        return [_between(skin, phase) for skin in self.skins]

    def stresses(self, phase: float) -> list[Array]:
        return [_between(pattern, phase) for pattern in self.patterns]


def of_travel(design: Design, motion: Motion, title: str) -> Movie:
    try:
        report = travel(design, motion, steps=12)
    except TravelError as error:  # its report is too large to send to the window
        raise BuildError(str(error)) from None
    system, states = report.system, [station.state for station in report.stations]
    frame, young = system.structure.frame, 1000 * system.structure.material.young_gpa
    poses = np.tile(np.eye(4), (len(states), len(system.bodies), 1, 1))
    poses[..., :3, :3] = turns = np.array([state.rotations for state in states])
    arms = (system.pivots - frame.origin)[..., None]
    poses[..., :3, 3] = (
        [state.translations for state in states] + (arms - turns @ arms)[..., 0]
    ) / frame.size
    skins, patterns = [], []
    peaks = np.transpose(list(report.stress_mpa.values()))
    for index, member in enumerate(system.members):
        link, solid, fields = member.link, member.solid, [s.members[index].field for s in states]
        skin = Skin.of(link.spring.rod)
        moves = np.reshape(
            [solid.displacements(f, skin.places) for f in fields], (-1, *skin.points.shape)
        )
        skins.append(
            (link.flexure.start + skin.points @ link.axes + moves - frame.origin) / frame.size
        )
        stresses = young * np.array(
            [solid.stresses(f, link.axes, skin.ring, POSITIONS) for f in fields]
        )
        patterns.append(np.minimum(stresses.reshape(moves.shape[:3]), peaks[:, index, None, None]))
    note = f"±{figure(report.travel[-1])}{travel_unit(report)}, by the nonlinear model"
    note += ". It yields" * (not report.ok)
    return LargeMotion(
        title,
        note,
        frame,
        peaks,
        dict(zip(system.bodies, poses.swapaxes(0, 1), strict=True)),
        skins,
        patterns,
    )


def _between(rows: Array, phase: float) -> Array:
    place = (phase + 1) / 2 * (len(rows) - 1)
    low = min(int(place), len(rows) - 2)
    return np.asarray(rows[low] + (place - low) * (rows[low + 1] - rows[low]))

"""Each pseudo-rigid-body model against the integrated beam equation, over its whole range.

At each of its angles, the exact beam is given the load that takes its end as far round the pivot.
The errors are the worst of: the distance between the ends over the exact displacement, and the
relative errors of the load and the stress. An end with a second spring is
held at the model's angle. The 3R model and the exact beam get the same loads.
"""

import warnings

import numpy as np
from planar import cantilever, integrated
from scipy.optimize import fsolve

from fact.beams import Beam, prbm

BEAM = Beam(length=1, thickness=0.01, width=12_000, young_gpa=1)
"""Of unit length and rigidity."""

PARTS = np.linspace(0.1, 1, 7)


def stress(rows, force):
    axial = force[0] * np.cos(rows[2]) + force[1] * np.sin(rows[2])
    return (np.abs(rows[3]) * 0.005 / BEAM.second_moment + np.abs(axial) / BEAM.area).max()


def worst(rows):
    return np.abs(rows).max(axis=0)


def limits(model, way=1):
    return way * PARTS * min(model.position_limit_deg, model.force_limit_deg)


def one_link(model, *, curved=0.0, arm=0.0, way=1):
    def end_of(rows):
        return complex(*rows[:2, -1]) + arm * np.exp(1j * rows[2, -1])

    errors, rest = [], end_of(integrated((0, 0), 0, curved=curved))
    for angle in limits(model, way):
        found = model.at(angle)
        force, end = np.array([found.force_x, found.force_y]), complex(found.x, found.y)

        def misses(guess, found=found, force=force, end=end):
            rows = integrated(guess[0] * force, guess[1], curved=curved, points=2)
            lever = arm * (np.cos(rows[2, -1]) * force[1] - np.sin(rows[2, -1]) * force[0])
            turn = np.angle((end_of(rows) - model.pivot) / (end - model.pivot))
            return turn, rows[3, -1] - guess[0] * (found.moment + lever)

        scale, root = fsolve(misses, [1, found.moment + force[1] * found.x - force[0] * found.y])
        rows = integrated(scale * force, root, curved=curved)
        place = abs(end - end_of(rows)) / abs(end_of(rows) - rest)
        errors.append((place, 1 / scale - 1, found.stress_mpa / stress(rows, scale * force) - 1))
    return worst(errors)


def held_end(found):
    """With the exact end at the model's angle, and as far round the first pivot."""
    _, pivot, elbow, tip = found.shape @ [1, 1j]
    force = np.array([found.force_x, found.force_y])

    def misses(guess):
        x, y, slope, _ = integrated(guess[0] * force, guess[1], points=2)[:, -1]
        link = complex(x, y) - (tip - elbow) - pivot
        return slope - np.radians(found.angle_deg), np.angle(link / (elbow - pivot))

    scale, root = fsolve(misses, [1, found.moment + force[1] * found.x - force[0] * found.y])
    rows = integrated(scale * force, root)
    end = complex(*rows[:2, -1])
    place = abs(complex(found.x, found.y) - end) / abs(end - 1)
    return place, 1 / scale - 1, found.stress_mpa / stress(rows, scale * force) - 1


def guided(n):
    model = prbm.fixed_guided(BEAM, n)
    return worst([held_end(model.at(angle)) for angle in limits(model)])


def pinned(arc):
    """Half of it is a cantilever from its middle, pushed along its tangent there."""
    model, errors = (
        prbm.pinned_pinned(Beam(length=2, thickness=0.01, width=12_000, young_gpa=1), 1 / arc),
        [],
    )
    rest = complex(*integrated((0, 0), 0, curved=arc)[:2, -1])
    for angle in limits(model):
        found = model.at(angle)
        end, pivot = complex(found.x / 2, found.shape[1, 1]), found.x / 2 - found.shape[1, 0]

        def misses(guess, found=found, end=end, pivot=pivot):
            x, y, _, moment = integrated(
                (guess[0] * found.force_x, 0), guess[1], curved=arc, points=2
            )[:, -1]
            return moment, np.angle((complex(x, y) - pivot) / (end - pivot))

        scale, root = fsolve(misses, [1, -found.force_x * end.imag])
        rows = integrated(force := (scale * found.force_x, 0), root, curved=arc)
        exact = complex(*rows[:2, -1])
        errors.append(
            (
                abs(end - exact) / abs(exact - rest),
                1 / scale - 1,
                found.stress_mpa / stress(rows, force) - 1,
            )
        )
    return worst(errors)


def in_range(model, loads):
    kept = []
    for load in loads:
        with warnings.catch_warnings(record=True, action="always") as told:
            found = model.under(*load)
        kept += [found] * (not told)
    assert len(kept) > 9
    return kept


def same_loads(found):
    force = found.force_x, found.force_y
    rows = cantilever(force, found.moment)
    end = complex(*rows[:2, -1])
    place = abs(complex(found.x, found.y) - end) / abs(end - 1)
    return place, 0, found.stress_mpa / stress(rows, force) - 1


def s_bends():
    for force in (1, 4, 8):
        moment = prbm.fixed_guided(BEAM).under(force).moment
        yield from ((0, force, part * moment) for part in (0.89, 0.92, 1, 1.05, 1.08))


def arcs():
    for arc, n in (
        (0.1, -0.5),
        (0.25, 1),
        (0.5, 0),
        (0.5, 1.5),
        (1, 0.5),
        (1.5, 2),
        (2, 3),
        (2, 5),
    ):
        model = prbm.curved_cantilever(BEAM, 1 / arc, n)
        yield from (one_link(model, curved=arc, way=way) for way in (1, -1))


def any_loads():
    return np.random.default_rng(5).uniform((-1.5, 0, 0), (3, 4, 2.5), (14, 3))


CASES = {
    "A.1.1, a moment": lambda: one_link(prbm.small_length_pivot(BEAM, 10), arm=10),
    "A.1.1, a force": lambda: worst(
        [one_link(prbm.small_length_pivot(BEAM, 10, n), arm=10) for n in (0, 1)]
    ),
    "A.1.2": lambda: one_link(prbm.vertical_force(BEAM)),
    "A.1.3": lambda: worst([one_link(prbm.cantilever(BEAM, n)) for n in (-5, -2, -1, 0, 1, 3, 10)]),
    "A.1.4": lambda: worst([guided(n) for n in (-1, 0, 2)]),
    "A.1.5": lambda: one_link(prbm.end_moment(BEAM)),
    "A.1.6": lambda: worst(list(arcs())),
    "A.1.7": lambda: worst([pinned(arc) for arc in (0.5, 1, 1.5)]),
    "A.1.8": lambda: worst(list(map(held_end, in_range(prbm.two_springs(BEAM), s_bends())))),
    "A.1.9": lambda: worst(list(map(same_loads, in_range(prbm.three_springs(BEAM), any_loads())))),
}

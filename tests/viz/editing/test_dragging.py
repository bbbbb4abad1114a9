"""However an end is dragged, its flexure lets every wanted motion through."""

import numpy as np
import pytest

import fact
from fact import Design
from spacelib import TYPES, space_type
from viz.editing.dragging import Drag
from viz.editing.placing import blade_on, wire_on
from viz.editing.state import State
from viz.editing.wants import example_motions

SIGHT = np.array([-0.48, 0.8, -0.36])


def dragging(design, flexure, end=0):
    return Drag(flexure, end, State.of(design).spaces, design.tolerance)


def off_ray(point, through):
    return np.linalg.norm(np.cross(np.subtract(point, through), SIGHT))


def stretch_rates(wire, motions, size):
    """How fast each wanted motion would lengthen a wire, from the velocity of its end."""
    rates = [
        wire.along @ np.array(m.translation)
        if m.translation
        else wire.along
        @ (np.cross(m.rotation, np.subtract(wire.end, m.at)) + m.pitch * np.array(m.rotation))
        / size
        for m in motions
    ]
    return np.abs(rates).max(initial=0)


@pytest.mark.parametrize("entry", [entry for entry in TYPES if entry.line_rank], ids=str)
def test_a_wire_stays_in_the_space(entry):
    rng = np.random.default_rng([entry.dof, entry.number])
    settings, scale = {"Tilt": rng.uniform(-60, 60), "Turn": rng.uniform(-90, 90)}, 1
    state = State.of(Design(want=example_motions(entry, scale, settings)))
    size, moved = state.spaces.volume.radius, 0
    for end in (0, 1):
        wire = wire_on(state, rng.choice(state.spaces.lines), rng.uniform())
        drag, point = dragging(state.design, wire, end), np.array((wire.start, wire.end)[end])
        for _ in range(5):
            point = point + 0.12 * size * rng.normal(size=3)
            found = drag.to(point, SIGHT)
            assert stretch_rates(found, state.design.want, size) < 5e-5
            moved += found != wire
        assert not fact.check(state.design.adding(found)).want.missing
    assert moved > 7


def test_in_a_box_a_wire_follows_the_pointer_and_keeps_its_ends_on_the_bodies():
    design = fact.example("nanopositioner")
    target = np.array([8.0, 3, 0])
    found = dragging(design, design.elements[0], 1).to(target + 40 * SIGHT, SIGHT)
    np.testing.assert_allclose([found.start, found.end], [(8, 3, -40), target], atol=0.3)


def test_in_a_sphere_it_swings_about_the_centre():
    design = fact.example("probe")
    target = np.array([0, -36.0, 2])
    found = dragging(design, design.elements[0]).to(target, SIGHT)
    assert off_ray(found.start, target) < 0.05
    assert found.length == pytest.approx(35, rel=0.02)


def test_in_a_plane_the_other_end_stays():
    design = fact.example("six-wire-plane")
    wire = design.elements[0]
    target = np.add(wire.start, (7, -9, 0))
    found = dragging(design, wire).to(target, SIGHT)
    assert (found.end, found.start[2]) == (wire.end, wire.start[2])
    assert off_ray(found.start, target) < 0.1


def test_one_that_blocks_is_taken_into_the_space():
    design = fact.example("probe")
    astray = fact.Wire((36, 9, 2), (15, 0, 30))
    found = dragging(design, astray).to(np.array(astray.start), SIGHT)
    assert stretch_rates(astray, design.want, 50) > 0.05
    assert stretch_rates(found, design.want, 50) < 5e-5


def test_along_its_line_and_freely():
    design = fact.example("probe")
    wire, target = design.elements[0], np.array([45.0, 0, -10])
    longer = dragging(design, wire).to(target, SIGHT, "along")
    np.testing.assert_allclose(longer.start, target, atol=0.05)
    free = dragging(design, wire).to(target + 9, SIGHT, "free")
    assert (free.end, off_ray(free.start, target + 9) < 0.05) == (wire.end, True)
    assert State.of(design).judge(free).verdict == "outside"


def other_kinds():
    state = State.of(Design(want=example_motions(space_type(1, 1))))
    yield state.design.adding(blade_on(state, 2, 0.1))
    for kind in ("stacked_blades", "bent_blade"):
        yield fact.swap(fact.example("probe"), "w1", kind)
    yield state.design.adding(fact.Notch((-5, 0, 0), (5, 0, 0), "z"))
    yield state.design.adding(fact.SphericalNotch((-5, 0, 0), (5, 0, 0)))


@pytest.mark.parametrize("design", list(other_kinds()), ids=lambda design: design.elements[0].KIND)
def test_every_kind_of_flexure_stays_in_the_space(design):
    flexure, rng = design.elements[0], np.random.default_rng(3)
    drag = dragging(design, flexure)
    for _ in range(6):
        found = drag.to(flexure.start + 0.3 * flexure.length * rng.normal(size=3), SIGHT)
        report = fact.check(design.without(flexure).adding(found))
        assert (found != flexure, report.want.missing, report.warnings) == (True, [], [])

"""The planar beam models, against the Handbook's figures and the integrated beam equation."""

import re

import numpy as np
import pytest
from checkout import ROOT
from planar import cantilever, integrated
from prbm_errors import BEAM, CASES, stress
from scipy.optimize import fsolve

from fact import DesignError, DesignWarning
from fact.beams import (
    Beam,
    bistable,
    constraint_model,
    fixed_guided,
    fixed_pinned,
    linear,
    parallelogram,
    prbm,
)

pytestmark = pytest.mark.filterwarnings("error::fact.DesignWarning")
ENDS = pytest.mark.parametrize("solve", [fixed_pinned, fixed_guided])


def assert_integrates(found, give=0.0):
    """From the root's loads, the equation must lead to the same end, moment, shape and stress."""
    for i in range(len(found.x)):
        force = found.force_x[i], found.force_y[i]
        root = found.moment[i] + force[1] * found.x[i] - force[0] * found.y[i]
        if give:  # the bending is that of the beam before it stretches
            angle = np.radians(found.angle_deg[i])
            (root,) = fsolve(
                lambda m, f=force, a=angle: integrated(f, m[0], points=2)[2, -1] - a, root
            )
        rows = integrated(force, root, give=give)
        end = found.x[i], found.y[i], np.radians(found.angle_deg[i]), found.moment[i]
        np.testing.assert_allclose(rows[:, -1], end, rtol=0, atol=1e-6)
        np.testing.assert_allclose(rows[:2].T, found.shape[i], rtol=0, atol=1e-6)
        assert found.stress_mpa[i] == pytest.approx(stress(rows, force), rel=0.002, abs=1e-6)
        if np.abs(rows[3]).max() > 1e-3:
            inflections = np.count_nonzero(np.diff(np.sign(rows[3, :-1]))) + (found.moment[i] == 0)
            assert found.mode[i] == inflections


@ENDS
def test_forward_and_back(solve):
    force = np.random.default_rng(1).normal(size=(2, 25)) * 6
    found = solve(BEAM, force_x=force[0], force_y=force[1])
    assert_integrates(found)
    assert (np.sign(found.y) == np.sign(force[1])).all()
    for given in ({"x": found.x}, {"force_x": force[0]}):
        back = solve(BEAM, y=found.y, **given)
        np.testing.assert_allclose([back.force_x, back.force_y], force, atol=1e-6)


@ENDS
def test_the_second_mode(solve):
    rng = np.random.default_rng(2)
    found = solve(BEAM, force_x=-rng.uniform(42, 48, 8), force_y=rng.normal(size=8) * 3, mode=2)
    assert_integrates(found)
    assert set(found.mode) == {2}


@ENDS
@pytest.mark.parametrize("stretch", [False, True])
def test_any_end_is_reached_in_one_mode_or_the_other(solve, stretch):
    rng = np.random.default_rng(3)
    ends = (1 - 10 ** rng.uniform(-1.2, -0.5, 24)) * np.exp(0.8j * rng.uniform(-1, 1, 24) ** 3)
    ends[0] = 0.9
    found = solve(BEAM, x=ends.real, y=ends.imag, stretch=stretch)
    np.testing.assert_allclose(found.x + 1j * found.y, ends, atol=1e-8)
    assert_integrates(found, stretch * 0.01**2 / 12)
    assert set(found.mode) == {1, 2}


def test_eulers_loads_and_no_load():
    nearly = {"x": 1 - 1e-7, "y": 0}
    assert fixed_pinned(BEAM, **nearly).force_x == pytest.approx(-(4.4934**2), rel=1e-4)
    assert fixed_guided(BEAM, **nearly).force_x == pytest.approx(-4 * np.pi**2, rel=1e-4)
    column = fixed_pinned(BEAM, force_x=np.array([3, 0, -0.99, -1.01]) * np.pi**2 / 4)
    assert (column.y > 0.01).tolist() == [False, False, False, True]
    assert_integrates(column)


def test_the_bistable_beam():
    beam = Beam(length=70, thickness=1.5, width=12, material="polypropylene")
    curve = bistable(beam, [5, 2])
    assert curve.equilibria[0].round(1).tolist() == [6.1, 8.6]
    assert curve.bistable.tolist() == [True, False]
    modes = curve.deflection.mode[0]
    assert modes[np.flatnonzero(np.diff(modes, prepend=0))].tolist() == [1, 2, 1]

    # Each is an equilibrium of the beam whose stretch also changes its bending.
    sin, cos = np.sin(np.radians(5)), np.cos(np.radians(5))
    for travel in curve.equilibria[0] / 70:
        start = fixed_guided(beam, x=70 * (1 - travel * sin), y=70 * travel * cos, stretch=True)

        def misses(guess):
            push, root, far = guess
            rows = integrated(
                (-push * cos, -push * sin),
                root,
                give=(1.5 / 70) ** 2 / 12,
                exact_stretch=True,
                points=2,
            )
            return rows[:3, -1] - (1 - far * sin, far * cos, 0)

        root = (
            (start.moment + start.force_y * start.x - start.force_x * start.y) * 70 / beam.rigidity
        )
        push = -start.force_x * 70**2 / beam.rigidity / cos
        assert fsolve(misses, [push, root, travel])[2] == pytest.approx(travel, rel=0.002)


def test_equations_3_19():
    beam, t, w = Beam(length=250, thickness=5, width=50, young_gpa=210), 5 / 250, 75 / 250
    fx, fy, m = np.random.default_rng(4).uniform(-1, 1, (3, 30)) * [[5], [1.6], [3]]
    unit = 210_000 * 50 * 5**3 / 12 / 250**2
    found = parallelogram(beam, 150, force_x=fx * unit, force_y=fy * unit, moment=m * unit * 250)
    uy = fy / (24 + 1.2 * fx)
    np.testing.assert_allclose(found.y / 250, uy)
    np.testing.assert_allclose(found.x / 250 - 1, fx * t**2 / 24 - 0.6 * uy**2 + uy**2 * fx / 1400)
    turn = (t**2 / 12 + uy**2 / 700) * (m + uy * (12 + 0.1 * fx)) / (2 * w**2)
    np.testing.assert_allclose(np.radians(found.angle_deg), turn)
    np.testing.assert_allclose(1 / found.support_stiffness, (t**2 / 24 + uy**2 / 1400) * 250 / unit)


def test_the_constraint_model_is_near_the_exact_beam_and_inverts():
    loads = np.random.default_rng(5).uniform(-1, 1, (3, 6)) * [[1], [0.06], [0.03]]
    found = constraint_model(BEAM, force_x=loads[0], force_y=loads[1], moment=loads[2])
    for i, (*force, moment) in enumerate(loads.T):
        x, y, angle, _ = cantilever(force, moment, steps=1)[:, -1]
        shortening = 1 + force[0] * 0.01**2 / 12 - found.x[i]
        np.testing.assert_allclose(
            [shortening, found.y[i], np.radians(found.angle_deg[i])], [1 - x, y, angle], rtol=0.03
        )
    back = constraint_model(BEAM, x=found.x, y=found.y, angle_deg=found.angle_deg)
    np.testing.assert_allclose([back.force_x, back.force_y, back.moment], loads, atol=1e-9)


def test_the_linear_beam():
    rod = Beam(length=[50, 100], thickness=2, young_gpa=200)
    found, second = linear(rod, force_y=3, force_x=40), np.pi * 2**4 / 64
    np.testing.assert_allclose(found.y, 3 * rod.length**3 / (3 * 200_000 * second))
    np.testing.assert_allclose(found.stress_mpa, 3 * rod.length / second + 40 / np.pi)
    assert linear(BEAM, y=0.3, angle_deg=0).force_y == pytest.approx(3.6)


@pytest.mark.parametrize("case", CASES)
def test_the_manual_gives_the_errors_of_the_pseudo_rigid_body_models(case):
    page = (ROOT / "docs" / "beams.md").read_text(encoding="utf-8")
    (row,) = re.findall(rf"^\| {re.escape(case)} \|.*\|(.*)\|(.*)\|(.*)\|$", page, re.MULTILINE)
    stated = [float(cell.strip(" %") or 0) for cell in row]
    np.testing.assert_allclose(100 * CASES[case](), stated, atol=0.06)


def test_the_handbooks_constants():
    model = prbm.cantilever(BEAM)
    assert (model.link_length, model.stiffness) == pytest.approx((0.85, 2.258), rel=0.003)
    assert (model.position_limit_deg, model.at(10).angle_deg) == pytest.approx(
        (64.3, 12.4), rel=0.005
    )
    assert prbm.fixed_guided(BEAM).at(30).force_y == pytest.approx(
        4 * 2.655 * np.pi / 6 / 0.75**0.5, rel=1e-3
    )
    assert prbm.cross_axis_pivot(BEAM, 0.5**0.5).stiffness == pytest.approx(4.31 / 2, rel=1e-3)
    assert prbm.pinned_pinned(BEAM, 0.5).link_length == pytest.approx(0.775 / 2, rel=0.002)
    assert prbm.curved_cantilever(BEAM, 2).link_length == pytest.approx(0.807, rel=0.002)


BEAMS = Beam(length=[[30], [40]], thickness=0.5, width=5, young_gpa=100)
MODELS = {
    "small_length_pivot": (500, 0.5),
    "vertical_force": (),
    "cantilever": ([-1, 0, 3],),
    "fixed_guided": ([-1, 0, 3],),
    "end_moment": (),
    "curved_cantilever": (60,),
    "pinned_pinned": (25,),
    "cross_axis_pivot": (25,),
    "cartwheel": (),
}


@pytest.mark.parametrize("name", MODELS)
def test_models_take_arrays_invert_and_warn_beyond_their_range(name):
    model = getattr(prbm, name)(BEAMS, *MODELS[name])
    found = model.at([-4, 0, 12])
    load = next(each for each in (found.force_y, found.moment, -found.force_x) if each.any())
    np.testing.assert_allclose(model.under(load).shape, found.shape, atol=1e-8)
    assert found.stress_mpa.shape == (2, 3)
    with pytest.warns(DesignWarning, match="Outside the model's range in [1-6] of"):
        model.at(
            np.minimum(model.position_limit_deg, model.force_limit_deg) + np.array([1, -9, -9])
        )


@pytest.mark.parametrize(
    "call",
    [
        lambda: constraint_model(BEAM, y=0.2, angle_deg=0),
        lambda: parallelogram(BEAM, 0.3, force_x=30),
        lambda: prbm.cantilever(BEAM, 11),
        lambda: prbm.small_length_pivot(BEAM, 3),
        lambda: prbm.curved_cantilever(BEAM, 0.4, 5),
        lambda: prbm.curved_cantilever(BEAM, 1, -1),
        lambda: prbm.pinned_pinned(BEAM, 2),
        lambda: prbm.cross_axis_pivot(BEAM, 0.2),
        lambda: prbm.two_springs(BEAM).under(moment=1),
        lambda: prbm.three_springs(BEAM).under(0, 4, -2),
    ],
)
def test_other_limits_are_warned_of_at_the_callers_line(call):
    with pytest.warns(DesignWarning, match="Outside the model's range") as told:
        call()
    assert told[0].filename == __file__


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (
            lambda: Beam(length=[9, -1], thickness=1, young_gpa=1),
            r"greater than zero, not -1 \(at index 1\)",
        ),
        (lambda: Beam(length=1, thickness=2, young_gpa=1), "less than its length"),
        (lambda: Beam(length="9", thickness=1, young_gpa=1), "'length' must be a number"),
        (lambda: Beam(length=[8, 9], thickness=[1, 1, 1], young_gpa=1), "do not broadcast"),
        (lambda: Beam(length=9, thickness=1), "'young_gpa' or a 'material'"),
        (lambda: Beam(length=9, thickness=1, material="steal-1010"), "Did you mean"),
        (lambda: fixed_pinned(BEAM, x=1, y=0.2), "nearer to the root"),
        (lambda: fixed_pinned(BEAM, x=0.1, y=0), "turn back on itself"),
        (lambda: fixed_pinned(BEAM, y=1.1), "too short"),
        (lambda: fixed_pinned(BEAM, x=0.9), "give 'force_x' and 'force_y', or"),
        (lambda: fixed_pinned(BEAM, force_y=np.nan), "must be finite"),
        (lambda: fixed_guided(BEAM, force_x=-30, mode=2), "too small"),
        (lambda: fixed_guided(BEAM, force_x=-30, mode=3), "'mode' is 1 or 2"),
        (lambda: bistable(BEAM, 0), "above 0"),
        (lambda: constraint_model(BEAM, force_x=-2.5), "buckles"),
        (lambda: constraint_model(BEAM, force_y=1, y=0.1), "not both"),
        (lambda: parallelogram(BEAM, 0.005), "more than the thickness"),
        (lambda: prbm.cantilever(BEAM).at(95), "finite load"),
        (lambda: prbm.end_moment(BEAM).under(9), "can carry"),
        (lambda: prbm.pinned_pinned(BEAM, 0.1), "whole circle"),
        (lambda: prbm.cross_axis_pivot(BEAM, 1.2), "between 0 and"),
        (lambda: prbm.three_springs(BEAM).under(-4), "buckles"),
    ],
)
def test_what_is_impossible_is_refused(call, words):
    with pytest.raises(DesignError, match=words):
        call()

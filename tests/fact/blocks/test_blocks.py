import warnings
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from plane_stress import flexibility

import fact
import viz
from fact.blocks import (
    Compliance,
    Dyad,
    Framework,
    amplifier,
    dyads_for,
    four_bar,
    pair_for,
    parallel,
    series,
)

STEEL = {"depth": 10, "material": "spring-steel"}
THIN = {"thickness": 0.5, **STEEL}
EI = 205_000 * 10 * 0.5**3 / 12
SENSOR = Compliance.principal(0.15, rotational_stiffness=3.75e4)


def by_castigliano(path, thickness):
    """At the last point, by Gauss's rule along each beam."""
    matrix = np.zeros((3, 3))
    for start, end in pairwise(path):
        length = np.linalg.norm(end - start)
        pull = np.append((end - start) / length, 0)
        matrix += length * np.outer(pull, pull) / (205_000 * 10 * thickness)
        for s in 0.5 + np.array([-1, 1]) / np.sqrt(12):
            x, y = path[-1] - start - s * (end - start)
            matrix += (
                length / 2 * np.outer([-y, x, 1], [-y, x, 1]) / (205_000 * 10 * thickness**3 / 12)
            )
    return matrix


def assert_same(found, matrix):
    scale = np.sqrt(np.outer(*[np.diagonal(matrix)] * 2))
    np.testing.assert_allclose(found / scale, matrix / scale, atol=1e-6)


def test_the_straight_dyad_of_the_handbook():
    found = Dyad.bent(60, 60, 0, **THIN).compliance
    ellipsoid = found.ellipsoid(10)
    assert (round(ellipsoid.psi_deg, 1), round(ellipsoid.n2, 3)) == (82.8, 0.005)
    assert ellipsoid.gamma_deg == 90
    assert (*found.center, found.rotational_stiffness) == pytest.approx((60, 0, EI / 120))
    assert found.ellipse == pytest.approx((120**3 / 3 / EI, 120 / 205_000 / 5, 90))


@given(st.integers(0, 10**6))
def test_series_and_parallel_against_whole_frames(seed):
    path = np.random.default_rng(seed).normal(size=(5, 2)) * 50
    first, second = Dyad(path[:3], **THIN), Dyad(path[2:], **THIN)
    assert_same(series(first.compliance, second.compliance).matrix, by_castigliano(path, 0.5))
    arch = Framework(path, [(0, 1), (1, 2), (2, 3), (3, 4)], fixed=[0, 4], **THIN)
    both = parallel(first.compliance, Dyad(path[:1:-1], **THIN).compliance)
    assert_same(both.matrix, Compliance.of(arch, 2).matrix)
    centroid = np.average([path[:2].mean(0), path[1:3].mean(0)], axis=0, weights=first.lengths)
    np.testing.assert_allclose(first.compliance.center, centroid, atol=1e-4)


@given(st.floats(0.05, 5), st.floats(0.03, 1), st.floats(0, 180), st.floats(5e3, 1e5))
def test_dyads_have_the_wanted_compliance(major, ratio, angle, k):
    wanted = Compliance.principal(
        major, ratio * major, angle_deg=angle, rotational_stiffness=k, center=(7, -9)
    )
    for dyad in dyads_for(wanted, **STEEL):
        assert_same(
            by_castigliano(dyad.points, dyad.thickness), wanted.about(dyad.points[2]).matrix
        )


def test_the_force_sensor(ccx, tmp_path):
    found = pair_for(SENSOR, offset=(60, 0), **STEEL)
    assert_same(found.compliance.matrix, np.diag([0.15, 0.15, 1 / 3.75e4]))
    for dyad in found.dyads:
        described = *np.abs(dyad.compliance.center), dyad.compliance.rotational_stiffness
        assert described == pytest.approx((60, 0, 7.5e4), abs=1e-4)
    root, path = found.framework.nodes[0], found.framework.cutout.export(tmp_path / "s.dxf").path
    back = (root - found.framework.nodes[1]) / found.dyads[0].lengths[0]
    solid = flexibility(
        path,
        size=5,
        depth=10,
        young_mpa=205_000,
        poisson=0.29,
        held=lambda x, y: np.linalg.norm(np.c_[x, y] - root - 11 * back, axis=1) < 10,
        ports=[((0, 0), way, 15) for way in np.eye(2)],
    )
    np.testing.assert_allclose(solid, 0.15 * np.eye(2), atol=0.15 * 0.035)


def test_an_anchor_keeps_clear_of_the_other_links():
    wanted = Compliance.principal(
        0.3, 0.1, rotational_stiffness=2e4, angle_deg=-35, center=(12, -7)
    )
    found = pair_for(wanted, offset=(-10.6, 10.6), depth=8, material="spring-steel")
    assert len(found.framework.cutout.loops) == 1


def test_the_inverter(ccx, tmp_path):
    found = amplifier([(0, 0), (0, 100)], ("y", "-y"), gain=4, via=(40, 80), **THIN)
    # The Handbook's layout has two stages of 2, which give 3.9 once the beams are elastic.
    assert found.stage_gains == pytest.approx((2, 2), rel=0.03)
    assert found.directions[1] == pytest.approx((1, 0), abs=0.01)
    np.testing.assert_allclose(found.instant_centers, [(40, 0), (40, 100)], atol=1)
    assert found.gain == pytest.approx(4, rel=1e-6)
    roots = found.framework.nodes[3:]
    solid = flexibility(
        found.framework.cutout.export(tmp_path / "inverter.dxf").path,
        size=1,
        depth=10,
        young_mpa=205_000,
        poisson=0.29,
        held=lambda x, y: (x < roots[0, 0]) | (y > roots[1, 1]),
        ports=[((0, 0), (0, 1), 0.6), ((0, 100), (0, -1), 0.6)],
    )
    assert solid[1, 0] / solid[0, 0] == pytest.approx(found.gain, rel=0.01)
    assert 1 / solid[0, 0] == pytest.approx(found.input_stiffness, rel=0.01)


def test_an_amplifier_has_its_gain_or_says_that_it_has_not():
    random, outcomes = np.random.default_rng(0), []
    for _ in range(16):
        gain, via = random.uniform(1, 8), random.uniform((20, 55), (60, 90))
        section = THIN | {"thickness": random.choice([0.5, 1, 2])}
        with warnings.catch_warnings(record=True, action="always") as told:
            found = amplifier([(0, 0), (0, 100)], ("y", "-y"), gain=gain, via=via, **section)
        outcomes.append(found.gain == pytest.approx(gain, rel=1e-6))
        assert outcomes[-1] == (not told) == (found.shortfall is None)
    assert sum(outcomes) >= 14
    with pytest.warns(fact.DesignWarning, match="The gain of 40 cannot be reached"):
        found = amplifier(
            [(0, 0), (0, 100)], ("y", "-y"), gain=40, via=(40, 80), **THIN | {"thickness": 2}
        )
    assert f"the nearest is {found.gain:.3g}" in str(found)


@pytest.mark.parametrize(("out", "gain"), [("x", 2), ("-x", -2), ("y", 1)])
def test_a_four_bar_has_the_gain_of_its_instant_centre(out, gain):
    found = four_bar([(0, 0), (30, 60)], ("y", out), **THIN | {"thickness": 0.1})
    assert (found.ideal_gain, found.gain) == pytest.approx((gain, gain), rel=2e-3)
    assert found.instant_centers == ((None,) if out == "y" else (pytest.approx((30, 0)),))


def test_the_stress_and_shape_of_a_cantilever():
    bent = Framework([(0, 0), (0, 80)], [(0, 1)], fixed=[0], **THIN).under({1: (2, 5, 0)})
    assert bent.stress_mpa == pytest.approx([6 * 160 / (10 * 0.25) + 1])
    assert bent.shapes()[0, 8, 0] == pytest.approx(5 / 48 * 2 * 80**3 / EI)
    for each in (bent, SENSOR, Dyad.bent(60, 30, 70, **THIN), bent.framework.cutout):
        assert viz.figure(each).axes[0].patches


PORTS = [(0, 0), (0, 100)], ("y", "-y")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Compliance(np.ones((3, 3))), "positive definite"),
        (lambda: Compliance.principal(-1, rotational_stiffness=1), "'major' must be greater"),
        (
            lambda: dyads_for(Compliance.principal(1e-6, rotational_stiffness=1e4), **STEEL),
            "no slender",
        ),
        (lambda: pair_for(SENSOR, offset=(80, 0), **STEEL), "below 75 mm"),
        (lambda: amplifier(*PORTS, gain=4, via=(0, 50), **THIN), "in line"),
        (lambda: amplifier(*PORTS, gain=4, via=(40, 0), **THIN), "right angles"),
        (
            lambda: Framework([(0, 0), (1, 0), (2, 0)], [(0, 1)], fixed=[0], **THIN),
            "lead to a fixed one",
        ),
        (lambda: Framework([(0, 0), (1, 0)], [(0, 2)], fixed=[0], **THIN), "from 0 to 1"),
        (lambda: Dyad.bent(9, 9, 9, **THIN).framework.cutout.export("a.inp"), "ends in .dxf"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(fact.DesignError, match=words):
        call()

import numpy as np
import pytest

import viz
from fact import BuildError, DesignError
from fact.linkages import (
    FourBar,
    SliderCrank,
    burmester,
    fit_springs,
    for_load,
    for_poses,
    free_choices,
    pivots_for,
)

ROCKER = FourBar([(0, 0), (10, 30), (70, 50), (80, 0)], (500, 0, 200, 900), point=(30, 70))


def afresh(linkage, angle_deg):
    """The energy and the coupler's point and turn, by Newton's method in small steps."""
    o, a, b, g = linkage.joints @ [1, 1j]
    turns = np.zeros(2)
    for crank in np.radians(np.linspace(0, angle_deg, 40)):
        for _ in range(5):
            arms = np.array([b - a, g - b]) * np.exp(1j * turns)
            gap = (a - o) * np.exp(1j * crank) + arms.sum() - (g - o)
            turns -= np.linalg.solve([-arms.imag, arms.real], [gap.real, gap.imag])
    assert abs(gap) < 1e-9
    strains = np.array([crank, turns[0] - crank, turns[1] - turns[0], turns[1]])
    point = o + (a - o) * np.exp(1j * crank) + (complex(*linkage.point) - a) * np.exp(1j * turns[0])
    return np.array(
        [linkage.springs @ strains**2 / 2, point.real, point.imag, np.degrees(turns[0])]
    )


def loads_afresh(linkage, angle_deg):
    change = afresh(linkage, angle_deg + 1e-4) - afresh(linkage, angle_deg - 1e-4)
    return {
        "torque": change[0] / np.radians(2e-4),
        "force": change[0] / (change[1:3] @ linkage.direction),
    }


@pytest.mark.parametrize("seed", range(12))
def test_any_four_bar_against_newtons_method(seed):
    rng = np.random.default_rng(seed)
    places = rng.normal(size=(6, 2)) * 50
    linkage = FourBar(places[:4], rng.uniform(0, 9, 4), point=places[4], direction=places[5])
    for angle in 0.9 * np.clip(linkage.limits_deg, -350, 350):
        found = linkage.at(angle)
        np.testing.assert_allclose(
            [found.energy, *found.point, found.coupler_deg], afresh(linkage, angle), atol=1e-7
        )
        assert {"torque": found.torque, "force": found.force} == pytest.approx(
            loads_afresh(linkage, angle), rel=1e-5
        )
    if np.isfinite(linkage.limits_deg).all():
        assert linkage.at(np.multiply(linkage.limits_deg, 1 - 1e-12)).transmission_deg.max() < 0.01


@pytest.mark.parametrize("way", [1, -1, 1j, np.exp(2j)])
def test_the_slider_crank_of_constant_force(way):
    """With equal links and a spring at the slider alone, F = k θ / (2 r sin θ)."""
    start = 1e-4
    places = way * np.array([0, 40 * np.exp(1j * start), 80 * np.cos(start)])
    linkage = SliderCrank(
        np.c_[places.real, places.imag], (0, 0, 300, 0), direction=(-way.real, -way.imag)
    )
    turn = np.radians([10, 30, 60])
    found = linkage.at(np.degrees(turn))
    np.testing.assert_allclose(found.force, 300 * turn / (80 * np.sin(turn + start)))
    np.testing.assert_allclose(found.travel, 80 * (np.cos(start) - np.cos(turn + start)))
    np.testing.assert_allclose(
        linkage.limits_deg, np.array([-90, 90]) - np.degrees(start), atol=1e-5
    )


def test_a_slider_on_a_spring_is_stable_at_the_mirror_image():
    found = SliderCrank([(0, 0), (20, 15), (60, 0)], (0, 0, 0, 2)).equilibria
    rest = np.degrees(np.arctan2(15, 20))
    stable = sorted(each.angle_deg % 360 for each in found if each.stable)
    assert stable == pytest.approx([0, 360 - 2 * rest])
    least = min(each.energy for each in found if not each.stable)
    assert least == pytest.approx((25 + np.hypot(40, 15) - 60) ** 2)


def test_a_spring_on_the_crank_is_at_rest_again_past_the_dead_point():
    linkage = FourBar([(0, 0), (10, 40), (45, 30), (50, 0)], (100, 0, 0, 0))
    (other,) = [each for each in linkage.equilibria if each.stable and each.past_dead_point]
    a, b, g = linkage.joints[1:] @ [1, 1j]
    mirrored = a + (g - a) * np.conj((b - a) / (g - a))
    assert (other.energy, other.joints[2] @ [1, 1j]) == pytest.approx((0, mirrored), abs=1e-6)
    peaks = [each.angle_deg for each in linkage.equilibria if not each.stable]
    assert sorted(peaks) == pytest.approx(linkage.limits_deg)


def test_a_parallelogram_stops_where_it_folds():
    linkage = FourBar([(0, 0), (0, 30), (50, 30), (50, 0)], (1, 1, 1, 1))
    assert linkage.limits_deg == pytest.approx((-90, 90))
    assert linkage.at(-30).force == pytest.approx(
        4 * np.radians(30) / (30 * np.cos(np.radians(30)))
    )
    assert len(linkage.equilibria) == 1


def test_the_lectures_count():
    assert [free_choices(n) for n in (1, 2, 3, 13)] == [
        (14, 2, 12),
        (16, 5, 11),
        (18, 8, 10),
        (38, 38, 0),
    ]


@pytest.mark.parametrize("count", [3, 4, 5])
@pytest.mark.parametrize(
    ("key", "function"),
    [("force", lambda a: 10 * np.tanh(a / 20)), ("torque", lambda a: 20 * a + 0.01 * a**3)],
)
def test_synthesis_passes_through_the_precision_points(count, key, function):
    angles = np.linspace(0, 40, count + 1)[1:]
    for found in for_load(angles, direction=(1, 2), count=2, **{key: function(angles)}):
        assert found.linkage.springs.min() >= 0
        loads = [loads_afresh(found.linkage, angle)[key] for angle in angles]
        np.testing.assert_allclose(loads, function(angles), rtol=1e-6)
    assert len(viz.figure(found).axes) == 2


@pytest.mark.parametrize("key", ["force", "torque"])
def test_six_points_of_a_known_linkage_and_of_a_straight_line(key):
    angles = np.linspace(5, 30, 6)
    loads = ROCKER.at(angles).force if key == "force" else 2 * angles
    found = for_load(angles, **{key: loads})[0].linkage
    np.testing.assert_allclose([loads_afresh(found, a)[key] for a in angles], loads, rtol=1e-5)


def test_springs_are_found_again_and_negative_ones_refused():
    angles = [-20, 10, 25, 40]
    bare = FourBar(ROCKER.joints, point=ROCKER.point)
    found = fit_springs(bare, angles, force=ROCKER.at(angles).force)
    np.testing.assert_allclose(found.linkage.springs, ROCKER.springs, atol=1e-5)
    assert not bare.springs.any()
    negative = ROCKER.at(angles).torque - FourBar(ROCKER.joints, (0, 90, 0, 0)).at(angles).torque
    with pytest.raises(BuildError, match="negative spring, at joint 1"):
        fit_springs(bare, angles, torque=negative)
    with pytest.raises(BuildError, match="only 1 point"):
        fit_springs(bare, angles, torque=negative, sprung=[0])


@pytest.mark.parametrize("count", [3, 4, 5])
@pytest.mark.parametrize("seed", range(4))
def test_guidance_passes_through_the_poses(count, seed, monkeypatch):
    monkeypatch.setattr(burmester, "_FARTHEST", 1e5)  # so that real solutions come in pairs
    rng = np.random.default_rng(seed)
    source = FourBar(ROCKER.joints + rng.normal(size=(4, 2)) * 5, point=rng.normal(size=2) * 50)
    given = source.at(np.linspace(0, 60, count))
    poses = np.column_stack([given.point, given.coupler_deg + 17])
    for found in for_poses(poses):
        reached = [
            afresh(found.linkage, angle)[1:] + np.array([0, 0, 17]) for angle in found.angle_deg
        ]
        np.testing.assert_allclose(reached, poses, atol=1e-6)
    links = pivots_for(poses, near=None if count == 5 else source.joints[1:3])
    assert len(links) in (2, 4)
    for link in (source.joints[:2], source.joints[:1:-1]):
        assert np.abs(links - link).max(axis=(1, 2)).min() < 1e-4


def test_poses_that_only_translate_get_a_parallelogram():
    joints = for_poses([(0, 0, 0), (10, 2, 0), (20, 8, 0)])[0].linkage.joints
    np.testing.assert_allclose(joints[1] - joints[0], joints[2] - joints[3], atol=1e-6)


def shuffled():
    given = ROCKER.at([0, 40, 20, 80, 60])
    return np.column_stack([given.point, given.coupler_deg])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: FourBar([(0, 0), (1, 1), (2, 0)]), "must be 4 points"),
        (lambda: FourBar([(0, 0), (1, 1), (1, 1), (2, 0)]), "no length"),
        (lambda: FourBar([(0, 0), (0, 2), (1, 1), (2, 0)]), "dead point"),
        (lambda: FourBar(ROCKER.joints, (1, -1, 0, 0)), "must not be negative"),
        (
            lambda: FourBar([(0, 0), (10, 40), (45, 30), (50, 0)]).at([0, 90]),
            "between the dead points",
        ),
        (lambda: for_load(np.arange(1, 14), force=np.ones(13)), "Beyond 13"),
        (lambda: for_load([0, 10], force=[1, 2]), "at rest"),
        (lambda: for_load([10, 20, 30], torque=[-5, -10, -15]), "more energy"),
        (lambda: for_poses([(0, 0, 0), (1, 0, 0)]), "three to five"),
        (lambda: for_poses([(0, 0, 0), (10, 0, 0), (20, 0, 0)]), "there are 0"),
        (lambda: for_poses(shuffled()), "out of order"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(DesignError, match=words):
        call()

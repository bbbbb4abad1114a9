from collections import Counter
from itertools import combinations

import numpy as np
import pytest
import spaces_by_hand as hand
from numpy.testing import assert_allclose

from spacelib import TYPES, FreedomSpace, Twist, classify, space_type

every_type = pytest.mark.parametrize("key", hand.KEYS, ids=str)


def test_the_chart_has_fifty_types():
    assert Counter(entry.dof for entry in TYPES) == {0: 1, 1: 3, 2: 10, 3: 22, 4: 10, 5: 3, 6: 1}
    assert [(entry.dof, entry.number) for entry in TYPES] == hand.KEYS
    assert len({entry.name for entry in TYPES}) == 50
    for entry in TYPES:
        assert classify(entry.example).type is entry
        assert bool(entry.rule) == entry.parallel
        assert bool(entry.why_not_parallel) != entry.parallel


@every_type
def test_number_survives_rigid_motion_scale_and_change_of_basis(key):
    rng = np.random.default_rng(key)
    for scale in np.logspace(-6, 3, 10):
        for reach in (0, 1, 30, 1000):
            found = classify(hand.random_pose(hand.definitions(rng)[key], rng, scale, reach))
            assert (found.dof, found.number) == key


@every_type
def test_number_survives_dependent_rows_and_unit_translations(key):
    rng = np.random.default_rng(key)
    for scale in (1e-6, 1e3):
        rows = hand.definitions(rng)[key].copy()
        rows[np.abs(rows[:, :3]).max(axis=1) < 1e-12] /= scale
        rows = hand.random_pose(rows, rng, scale)
        found = classify(np.vstack([rows, rows.sum(axis=0), np.zeros(6)]))
        assert (found.dof, found.number) == key


def test_parallel_types_are_those_whose_constraint_space_is_spanned_by_lines():
    rng = np.random.default_rng(0)
    derived = []
    for key, twists in sorted(hand.definitions(rng).items()):
        attempts = 300 if key[0] < 6 else 0
        lines = [hand.random_line(twists, rng) for _ in range(attempts)]
        wrenches = [hand.screw(direction, at=point) for point, direction in filter(None, lines)]
        rank = np.linalg.matrix_rank(wrenches, tol=1e-6) if wrenches else 0
        assert space_type(*key).line_rank == rank
        if rank == 6 - key[0] > 0:
            derived.append(key)
    assert len(derived) == 26
    assert derived == [(e.dof, e.number) for e in TYPES if e.parallel] == hand.PARALLEL


def test_the_numbers_that_the_handbook_gives_in_words():
    x, y, z = (Twist.rotation(axis) for axis in "xyz")
    dx, dy, dz = (Twist.translation(axis) for axis in "xyz")
    named = [classify(twists) for twists in ([z], [x, y, dz], [z, dx, dy], [x, y, z])]
    assert [(found.dof, found.number) for found in named] == [(1, 1), (3, 1), (3, 2), (3, 3)]


@every_type
def test_geometry_is_a_basis_of_the_space(key):
    rng = np.random.default_rng(key)
    rows = hand.random_pose(hand.definitions(rng)[key], rng)
    shape = classify(rows).geometry
    assert shape.dimension == key[0]
    assert_allclose(shape.screws @ np.roll(hand.reciprocal(rows), 3, axis=1).T, 0, atol=1e-9)
    for vectors in (shape.axes, shape.translations):
        assert_allclose(vectors @ vectors.T, np.eye(len(vectors)), atol=1e-12)


@every_type
def test_a_centre_slides_as_near_to_a_point_as_the_space_allows(key):
    rng = np.random.default_rng(key)
    rows = hand.random_pose(hand.definitions(rng)[key], rng)
    shape = classify(rows).geometry
    target = rng.normal(size=3)
    # The centre may move by d if no moment d × axis does work against a reciprocal wrench.
    forces = hand.reciprocal(rows)[:, :3]
    fixed = np.cross(shape.axes[:, None], forces).reshape(-1, 3)
    sizes, directions = np.linalg.eigh(fixed.T @ fixed)
    sliding = directions[:, sizes < 1e-12] @ directions[:, sizes < 1e-12].T
    assert_allclose(shape.near(target).center, shape.center + sliding @ (target - shape.center))


def test_geometry_gives_centre_axes_and_pitches():
    rng = np.random.default_rng(1)
    turn, center = hand.random_rotation(rng), [10, -20, 5]
    rows = [hand.screw(axis, p, center) for axis, p in zip(turn, (-4, 2, 9), strict=True)]
    shape = classify(rng.normal(size=(3, 3)) @ rows).geometry
    assert_allclose(shape.center, center)
    assert_allclose(np.sort(shape.pitches), [-4, 2, 9])
    assert_allclose(np.abs(shape.axes[shape.pitches.argsort()] @ turn.T), np.eye(3), atol=1e-12)


def test_geometry_gives_planes():
    slide = Twist.translation("z")
    found = classify([Twist.rotation("x", (0, 0, 2)), Twist.rotation("y", (0, 0, 8)), slide])
    assert found.number == 6
    assert_allclose(sorted(plane.point[2] for plane in found.planes), [2, 8])
    assert_allclose([plane.normal for plane in found.planes], [(0, 0, 1)] * 2, atol=1e-12)


@pytest.mark.parametrize("offset", [1e3, 1e5, 1e7])
def test_an_axis_through_the_origin_does_not_hide_how_remote_the_space_is(offset):
    for pitch, number in ((1, 4), (2, 7)):
        at = (offset, 0, 0)
        assert classify([hand.screw(hand.X, 1, at), hand.screw(hand.Y, pitch, at)]).number == number


def test_tolerance_of_bare_numbers():
    rows = [hand.screw(hand.X, at=(0, 0, 1)), hand.screw(hand.Y, at=(0, 0, 1 + 1e-6))]
    assert classify(rows).number == 3
    assert classify(rows, tolerance=1e-4).number == 1
    assert classify([[0, 0, 1, 1e-17, 0, 3e-17]]).name == "rotation"
    assert classify([[1e-17, 0, 0, 0, 0, 1]]).name == "translation"
    assert classify([]).type is space_type(0, 1)


def _lines(key):
    families = space_type(*key).example.reciprocal().families()
    return [f.screws for f in families if f.kind == "force" and len(f.screws) > 1]


def _independent(*groups):
    rows = np.vstack(groups)
    return np.linalg.matrix_rank(rows, tol=1e-7) == len(rows)


@pytest.mark.parametrize("key", [(2, 3), (2, 8), (2, 9)], ids=str)
def test_rule_two_from_one_and_two_from_another(key):
    for first, second in combinations(_lines(key), 2):
        assert not _independent(first[:3])
        for a in combinations(first, 2):
            assert all(_independent(a, b) for b in combinations(second, 2))


@pytest.mark.parametrize("key", [(3, 5), (3, 7), (3, 8)], ids=str)
def test_rule_any_three(key):
    (family,) = _lines(key)
    assert all(_independent(three) for three in combinations(family, 3))


def test_rules_for_hyperboloids():
    for key in ((2, 4), (2, 7)):
        inner, outer = _lines(key)
        assert not _independent(inner[:4])
        assert all(_independent(inner[:3], line) for line in outer)
    inner, outer = _lines((1, 2))
    opposite = len(outer) // 2
    for index in range(1, len(outer)):
        assert _independent(inner[:3], outer[[0, index]]) == (index != opposite)


@pytest.mark.parametrize("key", [(2, 5), (2, 6)], ids=str)
def test_rule_two_from_one_and_one_each_from_two_others(key):
    a, b, c = (lines[np.abs(lines[:, 0]) < 0.99] for lines in _lines(key)[:3])
    assert not _independent(a[:2], b[:2])
    assert all(_independent(a[:2], one, other) for one in b for other in c)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: space_type(3, 23), "Types 1 to 22"),
        (lambda: space_type(7, 1), "0 to 6"),
        (lambda: classify(np.ones((2, 5))), "6 numbers"),
        (lambda: classify(np.ones((2, 2, 6))), r"\(n, 6\)"),
        (lambda: classify([[np.nan] * 6]), "finite"),
        (lambda: FreedomSpace(np.eye(6)).families(radius=0), "radius"),
    ],
)
def test_bad_input(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()

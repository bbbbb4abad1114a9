import numpy as np
import pytest
import spaces_by_hand as hand
import sympy
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from spacelib import ConstraintSpace, Frame, FreedomSpace, Twist, Wrench, classify

every_type = pytest.mark.parametrize("key", hand.KEYS, ids=str)
small_integers = st.lists(st.lists(st.integers(-2, 2), min_size=6, max_size=6), max_size=6)


def posed(key, count):
    rng = np.random.default_rng(key)
    return [hand.random_pose(hand.definitions(rng)[key], rng) for _ in range(count)]


def rank(rows):
    return np.linalg.matrix_rank(np.reshape(rows, (-1, 6)), tol=1e-8) if len(rows) else 0


@every_type
def test_reciprocal_does_no_work_and_its_reciprocal_is_the_space(key):
    for rows in posed(key, 5):
        space = FreedomSpace(rows)
        wrenches = space.reciprocal().matrix
        assert rank(wrenches) == 6 - key[0]
        assert_allclose(rows @ np.roll(wrenches, 3, axis=1).T, 0, atol=1e-10)
        again = ConstraintSpace(wrenches).reciprocal()
        assert again == space
        assert rank(np.vstack([again.matrix, rows])) == again.dimension == key[0]


@given(small_integers, small_integers)
def test_sum_intersection_and_membership_agree_with_exact_ranks(a, b):
    first, second = FreedomSpace(a), FreedomSpace(b)
    ra, rb, both = (sympy.Matrix(rows).rank() for rows in (a, b, a + b))
    total, common = first + second, first & second
    assert (first.dimension, total.dimension, common.dimension) == (ra, both, ra + rb - both)
    assert common <= first <= total
    assert total >= second >= common
    assert (first == second) == (ra == rb == both)
    assert total.reciprocal() == first.reciprocal() & second.reciprocal()
    for row in b:
        assert (Twist(row) in first) == (sympy.Matrix([*a, row]).rank() == ra)


@pytest.mark.parametrize("scale", [1e-6, 1, 1e3])
def test_membership_does_not_depend_on_the_unit(scale):
    sphere = FreedomSpace(Twist.rotation(np.eye(3), at=(0, 0, scale)))
    assert Twist.rotation((1, 2, 3), at=(0, 0, scale)) in sphere
    assert Twist.rotation("x", at=(0, 0, 1.0001 * scale)) not in sphere
    assert Twist.translation("z") not in sphere
    assert Twist.rotation("x", at=(0, scale, 0)) not in FreedomSpace(Twist.rotation("x"))


@every_type
def test_a_transformed_space_is_the_span_of_the_transformed_screws(key):
    rng = np.random.default_rng(5)
    rows, turn, shift = posed(key, 1)[0], hand.random_rotation(rng), rng.normal(size=3)
    moved = FreedomSpace(rows).transformed(turn, shift)
    assert moved == FreedomSpace(hand.moved(rows, turn, shift))
    assert classify(moved).number == key[1]


def test_a_frame_around_points_has_their_centre_and_rms_radius():
    assert Frame.around([(1, 2, 0), (7, 10, 0)]) == Frame((4, 6, 0), 5)
    assert Frame.around([(1, 2, 3)] * 2) == Frame((1, 2, 3), 1)


def test_freedom_and_constraint_do_not_mix():
    freedom, constraint = FreedomSpace(Twist.rotation("x")), ConstraintSpace(Wrench.force("x"))
    mistakes = [
        lambda: freedom + constraint,
        lambda: freedom & constraint,
        lambda: freedom == constraint,
        lambda: Wrench.force("x") in freedom,
        lambda: ConstraintSpace([Wrench.force("y"), Twist.rotation("x")]),
        lambda: classify([Wrench.force("x")]),
    ]
    for mistake in mistakes:
        with pytest.raises(TypeError):
            mistake()


@every_type
def test_simplest_basis_spans_with_as_few_screws_as_can_be(key):
    rng = np.random.default_rng(0)
    for rows in posed(key, 4):
        basis = FreedomSpace(rows).simplest_basis()
        vectors = [twist.vector for twist in basis]
        assert len(basis) == rank(vectors) == rank([*vectors, *rows]) == key[0]
        translations = key[0] - (np.linalg.matrix_rank(rows[:, :3], tol=1e-8) if key[0] else 0)
        kinds = [twist.kind for twist in basis]
        assert kinds.count("translation") == translations
    rows = hand.definitions(rng)[key]
    attempts = 200 if key[0] else 0
    lines = [hand.random_line(hand.reciprocal(rows), rng) for _ in range(attempts)]
    directions = [np.r_[line[1], 0, 0, 0] for line in lines if line]
    assert kinds.count("rotation") == rank(directions)


def test_simplest_basis_is_what_a_person_would_write():
    rng = np.random.default_rng(3)

    def written(*twists):
        rows = rng.normal(size=(len(twists),) * 2) @ [twist.vector for twist in twists]
        return [
            (t.kind, t.axis.tolist(), np.nan_to_num(t.point).round(9).tolist())
            for t in FreedomSpace(rows).simplest_basis()
        ]

    x, y, z, tip, origin = [1, 0, 0], [0, 1, 0], [0, 0, 1], [3, 4, 50], [0, 0, 0]
    assert written(*(Twist.rotation(axis, tip) for axis in rng.normal(size=(3, 3)))) == [
        ("rotation", axis, tip) for axis in (x, y, z)
    ]
    assert written(Twist.rotation(z, tip), Twist.translation(x), Twist.translation((1, 1, 0))) == [
        ("rotation", z, origin),
        ("translation", x, origin),
        ("translation", y, origin),
    ]
    assert written(Twist.rotation(x, (0, 0, 7)), Twist.rotation(y)) == [
        ("rotation", x, [0, 0, 7]),
        ("rotation", y, origin),
    ]


@every_type
def test_families_lie_in_the_space_and_span_it(key):
    for rows in posed(key, 3):
        freedom = FreedomSpace(rows)
        for space, others in ((freedom, hand.reciprocal(rows)), (freedom.reciprocal(), rows)):
            families = space.families(radius=3)
            screws = np.vstack([np.zeros((0, 6)), *(family.screws for family in families)])
            assert_allclose(screws @ np.roll(others, 3, axis=1).T, 0, atol=1e-8)
            assert rank(screws) == space.dimension
            for family in families:
                assert set(space._member(family.screws).kind) == {family.kind}


def test_families_are_evenly_spaced_and_follow_the_density():
    disk = FreedomSpace([Twist.rotation("x"), Twist.rotation("y")])
    for density, count in ((1, 6), (2, 12)):
        (family,) = disk.families(density=density)
        axes = family.screws[:, :3]
        assert (family.shape, len(axes)) == ("disk", count)
        assert_allclose((axes[1:] * axes[:-1]).sum(1), np.cos(np.pi / count))


@every_type
def test_lines_through_a_point_and_along_a_direction(key):
    rng = np.random.default_rng(key)
    rows = posed(key, 1)[0]
    space = FreedomSpace(rows).reciprocal()
    places = [rng.normal(size=(2, 3)), *(f.segments[0] for f in space.families())]
    for point, other in places:
        direction = (other - point) / np.linalg.norm(other - point)
        through, along = space.lines_through(point), space.lines_along(direction)
        for line in through + along:
            assert line.kind == "force"
            assert_allclose(rows @ np.roll(line.vector, 3), 0, atol=1e-7)
        assert all(np.allclose(line.point, point) for line in through)
        assert all(np.allclose(line.axis, direction) for line in along)
        # A line is reciprocal to a twist when it is across the velocity of any of its points.
        velocities = rows[:, 3:] + np.cross(rows[:, :3], point)
        assert len(through) == 3 - rank(np.hstack([velocities, 0 * velocities]))
        levers = np.cross(direction, rows[:, :3])
        system = np.hstack([levers, rows[:, 3:] @ direction[:, None], 0 * levers[:, :2]])
        free = rank(np.hstack([levers, 0 * levers]))
        assert len(along) == (3 - free if rank(system) == free else 0)
        assert rank([line.vector for line in along]) == len(along)

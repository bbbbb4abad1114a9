import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from spaces_by_hand import random_rotation

from spacelib import Twist, Wrench

rngs = st.integers(0, 2**32).map(np.random.default_rng)
both = pytest.mark.parametrize("kind", [Twist, Wrench])


def test_components_follow_the_convention():
    assert Twist.rotation("z", at=(2, 0, 0)).vector.tolist() == [0, 0, 1, 0, -2, 0]
    assert Twist.screw((0, 0, 5), 3).vector.tolist() == [0, 0, 1, 0, 0, 3]
    assert Twist.translation("-y").vector.tolist() == [0, 0, 0, 0, -1, 0]
    assert Wrench.force("x", at=(0, 0, 4)).vector.tolist() == [1, 0, 0, 0, 4, 0]
    assert Wrench.moment("z").vector.tolist() == [0, 0, 0, 0, 0, 1]


def test_positive_pitch_is_right_handed():
    assert Twist.screw("z", 2).velocity((1, 0, 0)).tolist() == [0, 1, 2]


@both
@given(rng=rngs)
def test_axis_pitch_and_point_come_back(kind, rng):
    axis, at, pitch = rng.normal(size=(4, 3)), rng.normal(size=(4, 3)), rng.normal(size=4)
    made = kind.screw(axis, pitch, at)
    bare = kind(2.5 * made.vector)
    assert_allclose(bare.pitch, pitch)
    assert_allclose(bare.axis * np.linalg.norm(axis, axis=1)[:, None], axis)
    assert_allclose(made.point, at)
    assert_allclose(np.cross(bare.point - at, axis), 0, atol=1e-12)
    assert_allclose((bare.point * axis).sum(1), 0, atol=1e-12)


def test_kinds():
    rows = [[1, 0, 0, 0, 3, 0], [1, 0, 0, 1e-6, 0, 0], [0, 0, 0, 0, 2, 0]]
    assert Twist(rows).kind.tolist() == ["rotation", "screw", "translation"]
    assert Wrench(rows).kind.tolist() == ["force", "wrench", "moment"]
    assert Twist(rows).pitch.tolist() == [0, 1e-6, np.inf]
    assert Twist(rows[2]).axis.tolist() == [0, 1, 0]


@both
@given(rng=rngs)
def test_a_rigid_motion_carries_the_axis_and_keeps_the_pitch(kind, rng):
    axis, at, shift = rng.normal(size=(3, 3))
    turn = random_rotation(rng)
    carried = kind.screw(axis, 0.7, at).transformed(turn, shift)
    assert_allclose(carried.vector, kind.screw(turn @ axis, 0.7, turn @ at + shift).vector)


@given(rngs)
def test_work_is_force_times_velocity_in_any_frame(rng):
    twist, (direction, at, shift) = Twist(rng.normal(size=6)), rng.normal(size=(3, 3))
    force, turn = Wrench.force(direction, at), random_rotation(rng)
    assert force.work(twist) == pytest.approx(force.axis @ twist.velocity(at))
    moved = force.transformed(turn, shift).work(twist.transformed(turn, shift))
    assert moved == pytest.approx(force.work(twist))


def test_two_opposite_rotations_make_a_translation():
    couple = Twist.rotation("z", at=(0, 1, 0)) - Twist.rotation("z")
    assert couple == Twist.translation("x")
    assert np.float64(2) * couple == Twist([0, 0, 0, 2, 0, 0])


def test_twists_and_wrenches_do_not_mix():
    twist, wrench = Twist.rotation("x"), Wrench.force("x")
    assert twist != wrench
    for mix in (lambda: twist + wrench, lambda: wrench.work(wrench), lambda: Twist(wrench)):
        with pytest.raises(TypeError, match="Twist"):
            mix()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Twist([1, 2, 3]), "6 numbers"),
        (lambda: Twist([np.nan] * 6), "finite"),
        (lambda: Twist.rotation((0, 0, 0)), r"not be \(0, 0, 0\)"),
        (lambda: Twist.rotation("xy"), '"x", "y", "z"'),
        (lambda: Twist.screw("x", np.inf), "use translation"),
        (lambda: Twist([0] * 6).pitch, "zero twist"),
        (lambda: (0 * Twist.rotation("x")).axis, "zero twist"),
        (lambda: Twist.rotation("x").transformed(np.diag([1, 1, -1])), "determinant"),
    ],
)
def test_bad_input(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()

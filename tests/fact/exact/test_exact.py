import json
from fractions import Fraction

import numpy as np
import pytest
import spaces_by_hand as hand
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Matrix, Rational, cos, pi, sin, sqrt, symbols, tan
from systems import random_system

import fact
from fact import Blade, Constraint, DesignError, Joint, Wire, exact
from spacelib import TYPES, FreedomSpace, classify

r, h, a, b = symbols("r h a b", positive=True)
UP = Matrix([0, 0, 1])


def wire(start, end):
    return exact.element(Wire, start, end)


def spokes(count=3):
    """Unit vectors outward and onward, round a circle."""
    angles = [2 * pi * k / count for k in range(count)]
    return [(Matrix([cos(t), sin(t), 0]), Matrix([-sin(t), cos(t), 0])) for t in angles]


def leaning_wires():
    return [wire(r * out, r * out + cos(a) * UP - sin(a) * on) for out, on in spokes()]


def test_the_pitch_of_a_screw_flexure_is_r_tan_angle():
    report = exact.check([*leaning_wires(), wire((1, 0, 0), (2, 0, 0)), wire((0, 1, 0), (0, 2, 0))])
    assert (report.dof, report.type.name, report.pitches) == (1, "screw", [r * tan(a)])
    assert report.rank_loss == [(r,), (cos(a),)]
    assert "Pitch: r*tan(a)" in str(report)


def test_three_leaning_wires_make_a_circular_hyperboloid():
    report = exact.check(leaning_wires())
    assert (report.type.number, report.pitches) == (7, [-r / tan(a), -r / tan(a), r * tan(a)])


def test_a_tripod_loses_rank_when_it_lies_flat_or_stands_on_one_point():
    report = exact.check(
        [wire(r * out, (0, 0, h)) for out, _ in spokes()],
        want=[(1, 0, 0, 0, h, 0), (0, 1, 0, -h, 0, 0), fact.rotation("z")],
    )
    assert (report.type.name, report.ok) == ("sphere of rotations", True)
    assert report.rank_loss == [(h,), (r,)]
    by_angle = exact.check([wire(cos(a) * out - sin(a) * UP, (0, 0, 0)) for out, _ in spokes()])
    assert by_angle.rank_loss == [(sin(a),), (cos(a),)]


def test_rank_can_be_lost_only_where_two_things_happen_at_once():
    posts = [wire((x, y, 0), (x, y, 1)) for x, y in ((0, 0), (1, 0), (r, h), (a, b))]
    assert exact.check(posts).rank_loss == [(b, h)]


def test_a_parallelogram_linkage_gains_a_motion_when_it_folds_flat():
    corners = [(0, 0, 0), (cos(a), sin(a), 0), (3 + cos(a), sin(a), 0), (3, 0, 0)]
    names = ["ground", "left", "stage", "right", "ground"]
    hinges = [
        exact.element(Joint, "revolute", at=at, axis="z", between=names[i : i + 2])
        for i, at in enumerate(corners)
    ]
    report = exact.check(hinges)
    assert (report.type.name, report.redundant, report.rank_loss) == ("translation", 3, [(sin(a),)])
    assert report.freedom_of("left") == Matrix([[0, 0, 1, 0, 0, 0]])


def test_a_type_that_turns_on_an_open_sign_is_not_guessed():
    def types(pitch):
        wrenches = [(1, 0, 0, 1, 0, 0), (0, 1, 0, 0, pitch, 0)]
        return [entry.number for entry in exact.check([exact.element(Constraint, wrenches)]).types]

    assert (types(r), types(-r), types(r - h), types(1), types(0)) == ([7], [3], [3, 7], [4], [6])


@pytest.mark.parametrize(
    "zero",
    [
        sqrt(2) * sqrt(3) - sqrt(5 + 2 * sqrt(6)) ** 2 / 2 + Rational(5, 2),
        sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2),
        sin(a) ** 2 + cos(a) ** 2 - 1,
        sin(a) - 2 * sin(a / 2) * cos(a / 2),
        tan(a + b) * (1 - tan(a) * tan(b)) - tan(a) - tan(b),
        cos(pi / 7) - cos(2 * pi / 7) + cos(3 * pi / 7) - Rational(1, 2),
        (r**2 - h**2) / (r - h) - r - h,
        sympy.Float(0.1) * r - Rational(1, 10) * r + Fraction(0),
    ],
    ids=str,
)
def test_a_zero_in_disguise_is_zero_and_nothing_else_is(zero):
    for offset, dof in ((zero, 5), (zero + Rational(1, 10**40), 4)):
        assert (
            exact.check([wire((0, 0, 0), (0, 0, 1)), wire((offset, 0, 0), (offset, 0, 1))]).dof
            == dof
        )


@pytest.mark.parametrize("entry", TYPES[:-1], ids=str)
def test_every_type_exactly_in_a_slanted_pose(entry):
    small = entry.example if entry.dof <= 3 else entry.example.reciprocal()
    screws = Matrix(small.geometry.screws.round(9)).applyfunc(lambda x: Rational(str(x)))
    screws = screws.reshape(small.dimension, 6)
    turn, shift = Matrix([[1, 2, 2], [2, 1, -2], [-2, 2, -1]]) / 3, Matrix([3, -1, 2])
    rows = [
        [*(w := turn * row[:3, 0]), *(turn * row[3:, 0] + shift.cross(w))]
        for row in map(Matrix, screws.tolist())
    ]
    if entry.dof <= 3:
        swapped = Matrix(len(rows), 6, [x for row in rows for x in row[3:] + row[:3]])
        rows = [list(vector) for vector in swapped.nullspace()]
    report = exact.check([exact.element(Constraint, rows)])
    assert report.type is entry
    shape = small.geometry
    expected = shape.pitches[~shape.leaning] * (1 if entry.dof <= 3 else -1)
    assert sorted(map(float, report.pitches)) == pytest.approx(sorted(expected), abs=1e-6)


@given(
    st.lists(
        st.lists(st.sampled_from([0, 0, 0, 1, -1, 2]), min_size=6, max_size=6).filter(any),
        min_size=1,
        max_size=5,
    )
)
def test_floating_point_types_agree_with_exact_ones(wrenches):
    report = exact.check([Constraint(wrenches)])
    assert classify(hand.reciprocal(np.array(report.constraint, dtype=float))).type is report.type


@pytest.mark.parametrize("seed", range(40))
def test_floating_point_systems_agree_with_exact_ones(seed):
    rng = np.random.default_rng([seed, 1])
    design = random_system(rng, rng.integers(2, 6), rng.integers(1, 8))
    rough, sure = fact.check(design), exact.check(design)
    assert (rough.type.type, rough.redundant, rough.internal_dof) == (
        sure.type,
        sure.redundant,
        sure.internal_dof,
    )
    assert [group.elements for group in rough.redundant_sets] == sure.redundant_sets
    assert rough.freedom == FreedomSpace(np.array(sure.freedom, dtype=float))
    assert rough.loose_bodies == {
        body: FreedomSpace(np.array(twists, dtype=float))
        for body, twists in sure.loose_bodies.items()
    }


def test_the_command_takes_decimals_at_their_word(cli):
    status, out, _ = cli("check", "example:xy-stage", "--exact", "--json")
    assert (status, json.loads(out)["type"]["number"]) == (0, 10)
    status, out, _ = cli("check", "example:probe", "--exact", "--json")  # 31.177 is not 18√3
    want = json.loads(out)["want"]
    assert (status, len(want["missing"]), len(want["extra"])) == (1, 1, 1)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: wire(("1/0", 0, 0), (0, 0, 1)), "must be a finite number or a sympy expression"),
        (lambda: wire("xyz", (0, 0, 1)), "3 numbers"),
        (lambda: wire((0, 0), (0, 0, 1)), "3 numbers"),
        (lambda: wire((sympy.oo, 0, 0), (0, 0, 1)), "real and finite"),
        (lambda: exact.element(Wire, (0, 0, 0)), "needs 'end'"),
        (lambda: exact.element(Joint, "revolute", axis="z", pitch=2), "takes no 'pitch'"),
        (lambda: exact.check([wire((sin(a / b), 0, 0), (0, 0, 1))]), "angle a/b cannot"),
        (
            lambda: exact.check([wire((sin(0.333 * a), sin(a), 0), (0, 0, 1))]),
            "too large a multiple",
        ),
        (lambda: exact.check([wire((cos(37 * pi / 180), 0, 0), (0, 0, 1))]), "steps of 1°"),
        (lambda: exact.check([wire((sqrt(r), 0, 0), (0, 0, 1))]), r"sqrt\(r\) cannot be handled"),
        (lambda: exact.check([wire((sin(1), 0, 0), (0, 0, 1))]), r"sin\(1\) cannot be handled"),
        (lambda: exact.check([wire((sin(a) ** 2, 0, 0), (1 - cos(a) ** 2, 0, 0))]), "degenerate"),
        (lambda: exact.check([exact.element(Blade, (0, 0, 0), (0, 0, r), "z")]), "degenerate"),
    ],
)
def test_bad_input(make, cause):
    with pytest.raises(DesignError, match=cause):
        make()


def test_text_in_a_file_is_never_evaluated(cli, tmp_path):
    mark = tmp_path / "ran"
    (tmp_path / "d.toml").write_text(
        f"[[wire]]\nfrom = [0, 0, 0]\nto = [0, 0, \"open('{mark}', 'w')\"]"
    )
    assert cli("check", tmp_path / "d.toml", "--exact")[0] == 2
    assert not mark.exists()

import json
from dataclasses import replace

import numpy as np
import pytest
import spaces_by_hand as hand
import systems
from numpy.testing import assert_allclose
from systems import Whole, chain, lattice, parallelogram, random_system, system

import fact
from fact import Blade, Body, Design, Joint, Wire, check, rotation, translation
from spacelib import FreedomSpace, Twist, classify


def assert_spans(space, rows):
    assert space.dimension == len(rows)
    assert not len(rows) or space.misfit(rows).max() < 1e-7


def counts(design):
    report = check(design)
    return report.dof, report.redundant, report.internal_dof


def seeded_system(seed):
    rng = np.random.default_rng(seed)
    bodies = rng.integers(2, 9)
    return random_system(rng, bodies, rng.integers(1, int(2.5 * bodies)))


@pytest.mark.parametrize("seed", range(80))
def test_random_systems_agree_with_the_exact_null_space(seed):
    design = seeded_system(seed)
    whole, report = Whole(design), check(design)
    assert_spans(report.freedom, whole.freedom("stage", "ground"))
    assert report.redundant == len(whole.rows) - whole.rank
    assert report.internal_dof == len(whole.motions("ground", "stage"))
    assert {frozenset(group.elements) for group in report.redundant_sets} == whole.redundant_sets()
    assert sum(group.count for group in report.redundant_sets) == report.redundant
    assert {name for group in report.redundant_sets for name in group.removable} == {
        name for name in design.names if whole.rank_without(name) == whole.rank
    }
    for body in design.body_names[2:]:
        own = report.loose_bodies.get(body, FreedomSpace())
        assert_spans(own, whole.freedom(body, "ground", "stage"))
    first, second = np.random.default_rng(seed).choice(design.body_names, 2, replace=False)
    assert_spans(report.freedom_of(second, relative_to=first), whole.freedom(second, first))
    assert json.loads(json.dumps(report.to_dict()))["dof"] == report.dof


@pytest.mark.parametrize("seed", range(80, 120))
def test_locked_in_loads_balance_on_every_body_and_are_loads_that_elements_carry(seed):
    design = seeded_system(seed)
    elements = dict(zip(design.names, design.elements, strict=True))
    for group in check(design).redundant_sets:
        assert len(group.loads) == min(group.count, 6)
        for load in group.loads:
            totals = {body: np.zeros(6) for body in design.body_names}
            for name, wrench in load.items():
                rows = systems.integer_wrenches(elements[name])
                assert np.linalg.matrix_rank([*rows, wrench.vector], tol=1e-7) == len(rows)
                totals[elements[name].between[0]] -= wrench.vector
                totals[elements[name].between[1]] += wrench.vector
            assert max(np.abs(wrench.vector).max() for wrench in load.values()) > 0.1
            assert_allclose(list(totals.values()), 0, atol=1e-7)


def posed(design, rng, scale, decimals=12):
    """Turned, moved, scaled, rounded and shuffled."""
    turn, shift = hand.random_rotation(rng), 100 * rng.normal(size=3)
    elements = []
    for element in design.elements:
        given = {key: value for key, value in vars(element).items() if value}
        keys = {
            k: (scale * (turn @ given[k] + shift)).round(decimals)
            for k in given.keys() & {"start", "end", "at"}
        }
        keys |= {
            k: (turn @ given[k]).round(decimals + 2) for k in given.keys() & {"normal", "axis"}
        }
        elements.append(replace(element, **keys))
    shuffled = [elements[i] for i in rng.permutation(len(elements))]
    return replace(design, elements=shuffled, bodies=design.bodies[::-1])


@pytest.mark.parametrize("seed", range(120, 160))
def test_pose_scale_order_and_rounding_change_nothing(seed):
    def answers(design):
        report = check(design)
        sets = {frozenset(group.elements) for group in report.redundant_sets}
        loose = {body: space.dimension for body, space in report.loose_bodies.items()}
        return report.type.type, report.redundant, report.internal_dof, sets, loose

    design, rng = seeded_system(seed), np.random.default_rng(seed)
    for scale, decimals in ((1e-4, 17), (1e3, 9), (20, 2)):
        assert answers(posed(design, rng, scale, decimals)) == answers(design)


def test_the_folded_parallelogram_in_words(cli):
    status, out, _ = cli("check", "example:folded-parallelogram")
    assert status == 0
    assert "12 constraints, 2 redundant. Matches" in out
    assert "1 internal DOF: middle can move with the stage held." in out
    assert "With the stage held:\n  middle: translation along x\n" in out
    assert "  outer-left +1 moment about x; outer-right -1 moment about x\n" in out


def test_four_posts_lock_in_tension_and_compression_by_turns():
    text = check(fact.example("nanopositioner")).to_text()
    words = [part.split()[1:] for part in text.splitlines()[-2].split("; ")]
    assert words[0] == words[2] != words[1] == words[3]
    assert sorted(words[:2]) == [["compression", "1"], ["tension", "1"]]


@pytest.mark.parametrize(("name", "status"), [("probe", 0), ("parallelogram", 1), ("loose", 1)])
def test_strict(cli, tmp_path, name, status):
    hinges = chain(2, lambda _, pair: [Joint("revolute", axis="z", between=pair)])
    fact.save(hinges if name == "loose" else fact.example(name), tmp_path / "d.toml")
    assert cli("check", tmp_path / "d.toml")[0] == 0
    assert cli("check", tmp_path / "d.toml", "--strict")[0] == status
    assert cli("check", tmp_path / "d.toml", "--strict", "--exact")[0] == 1


def test_any_body_relative_to_any_other(cli):
    out = cli("check", "example:xy-stage", "--between", "middle", "stage")[1]
    assert out == "1 DOF Type 3: translation along y\n  translation along y\n"
    out = cli("check", "example:xy-stage", "--between", "ground", "middle", "--json")[1]
    assert json.loads(out)["motions"] == [{"translation": [1, 0, 0]}]
    status, _, err = cli("check", "example:xy-stage", "--between", "ground", "midle")
    assert (status, "Did you mean 'middle'?" in err) == (2, True)


def test_a_bridge_that_no_series_parallel_reduction_solves():
    def slider(first, second, axis):
        return Joint("prismatic", axis=axis, between=(first, second))

    # Five rates, and two loops that must each close in x and y, leave one motion.
    sliders = [
        slider("ground", "a", "x"),
        slider("ground", "b", "y"),
        slider("a", "b", (1, -1, 0)),
        slider("a", "stage", "y"),
        slider("b", "stage", (1, 1, 0)),
    ]
    report = check(system(sliders))
    assert report.freedom == FreedomSpace(Twist.translation((1, 2, 0)))
    assert (report.redundant, report.internal_dof) == (25 - 17, 0)


def test_a_spherical_four_bar_moves_although_it_counts_minus_two():
    names = ["ground", "a", "stage", "b", "ground"]
    axes = [(1, 0, 0.2), (0.3, 1, 0), (0, 0.2, 1), (1, 1, 1)]
    hinges = [
        Joint("revolute", at=np.multiply(axis, 30), axis=axis, between=names[i : i + 2])
        for i, axis in enumerate(axes)
    ]
    assert counts(system(hinges)) == (1, 3, 0)


def test_a_large_system_does_not_blur_its_small_parts():
    tiny = [
        Wire((x, y, 0), (x, y, 0.03), between=("ground", "a"))
        for x, y in ((0, 0), (0.02, 0), (0, 0.02))
    ]
    clamps = [
        Blade((x, 0, 9), (x, 0, 900), n, between=("a", "stage"))
        for x, n in ((0, "x"), (800, "x"), (400, "y"))
    ]
    report = check(system(tiny + clamps))
    assert (report.dof, report.type.number, report.redundant, report.warnings) == (3, 2, 3, [])


def test_wants_name_the_elements_that_block_in_each_stage():
    design = fact.example("xy-stage").adding(Wire((-60, 0, 90), (-30, 0, 90), name="stop"))
    (missing,) = check(design).want.missing
    assert (missing.twist.axis.tolist(), missing.blocked_by) == ([1, 0, 0], ("stop",))
    turning = replace(fact.example("xy-stage"), want=[rotation("z"), translation("x")])
    want = check(turning).want
    assert want.missing[0].blocked_by == ("x1", "x2", "y1", "y2")
    assert not check(turning.adding(want.extra[0].remove_with)).want.extra
    assert fact.check_line(fact.example("xy-stage"), (0, 0, 0), (0, 0, 88)).verdict == "redundant"


def test_bodies_that_are_adrift_are_reported():
    def wire(*between):
        return Wire((0, 0, 0), (0, 0, 9), between=between)

    report = check(
        Design(
            bodies=[Body(name) for name in ("lid", "a", "b", "stge")],
            elements=[wire("ground", "stge"), wire("a", "b")],
        )
    )
    assert (report.dof, report.internal_dof) == (6, 6 + 11 + 5)
    assert report.warnings[0] == 'Body "lid" is attached to nothing.'
    assert 'Body "stge" hangs from ground alone. Did you mean "stage"?' in report.warnings
    assert "Nothing joins a and b to the ground." in report.warnings
    assert [space.dimension for space in report.loose_bodies.values()] == [6, 6, 6, 5]


def test_joints_that_differ_only_by_rounding_coincide():
    def arm(x):
        pivot = [
            Joint("spherical", at=(17.32, 10, 0), between=("ground", "a")),
            Joint("revolute", at=(x, 10, 0), axis="z", between=("ground", "a")),
        ]
        return system([*pivot, Joint("revolute", at=(100, 0, 0), axis="z", between=("a", "stage"))])

    assert [counts(arm(x))[0] for x in (17.32, 17.321, 19)] == [2, 2, 1]
    alone = [replace(joint, between=("ground", "stage")) for joint in arm(17.321).elements[:2]]
    assert "give them the same digits" in check(Design(elements=alone)).warnings[0]


def test_a_lead_screw_keeps_its_pitch_in_a_long_machine():
    joints = [
        Joint("revolute", axis="x", between=("ground", "screw")),
        Joint("helical", at=(500, 0, 0), axis="x", pitch=0.159, between=("screw", "stage")),
        Joint("prismatic", axis="x"),
    ]
    report = check(system(joints))
    assert (report.type.name, report.internal_dof, report.warnings) == ("translation", 0, [])


@pytest.mark.parametrize("shift", [0, 100, 1e4, 1e7])
def test_bare_wrenches_do_not_depend_on_the_origin(shift):
    rows = [
        ([1, 0, 0, 0, 0, 0], "ground"),
        ([1, 0, 0, 0, 0, -1], "stage"),
        ([0, 1, 0, -1, 0, shift], "stage"),
    ]
    design = system([fact.Constraint([row], between=(end, "m")) for row, end in rows])
    assert counts(design) == (6, 0, 3)


@pytest.mark.parametrize("offset", [1e-6, 1e-3, 1])
def test_a_lone_hinge_is_not_a_hinge_elsewhere_in_any_unit(offset):
    design = Design(elements=[Joint("revolute", axis="z")], want=[rotation("z", (offset, 0, 0))])
    assert not check(design).ok


def test_a_close_call_between_bodies_is_told():
    hinges = chain(
        2,
        lambda i, pair: [
            Joint("revolute", at=(0, 0, 50 * i), axis=(0.004 * i, 0, 1), between=pair)
        ],
    )
    assert "links round b1 are nearly aligned" in check(hinges).warnings[0]


def test_a_chain_of_a_thousand_keeps_its_counts_and_its_small_pitch():
    design = chain(
        1000, lambda i, pair: parallelogram((0, 0, 40 * i), (0, 0, 30), (10, 0, 0), pair)
    )
    report = check(posed(design, np.random.default_rng(0), 1, 2))
    assert report.type.type.label == "1 DOF Type 3"
    assert (report.redundant, report.internal_dof) == (1000, 999)
    assert {space.dimension for space in report.loose_bodies.values()} == {1}

    def link(i, pair):
        rigid = fact.Constraint(np.eye(6), at=(0, 0, 40 * i), between=pair)
        return [Joint("helical", axis="z", pitch=0.5, between=pair) if i == 0 else rigid]

    assert classify(check(chain(1000, link)).freedom).geometry.pitches == pytest.approx([0.5])


@pytest.mark.parametrize(
    ("shape", "link"),
    [
        ((10, 10, 10), systems.blade_link),
        ((32, 32, 1), systems.ball_link),
        ((500, 2, 1), systems.blade_link),
        ((250, 2, 2), systems.ball_link),
        ((10, 10, 10), systems.wire_link),
    ],
    ids=lambda value: getattr(value, "__name__", str(value)),
)
@pytest.mark.long
def test_lattices_of_a_thousand_bodies(shape, link):
    design = lattice(shape, link)
    assert counts(design) == systems.counts_modulo(design)


def test_a_stage_on_many_jointed_legs():
    legs = []
    for i in range(100):
        x, y = 5 * (i % 10), 5 * (i // 10)
        legs += [
            Joint("spherical", at=(x, y, z), between=(end, f"leg{i}"))
            for end, z in (("ground", 0), ("stage", 40))
        ]
    report = check(system(legs))
    assert report.type.name == "box of parallel rotations"
    assert (report.redundant, report.internal_dof) == (97, 100)
    assert [len(group.elements) for group in report.redundant_sets] == [200]


def test_a_tangle_too_dense_to_solve_is_refused(monkeypatch):
    monkeypatch.setattr("fact.kinematics.reduction.MAX_CUT", 10)
    with pytest.raises(fact.DesignError, match="too densely interconnected"):
        check(lattice((4, 4, 4), systems.wire_link))


def test_a_lattice_too_big_for_one_step_has_the_exact_sets_and_motions():
    design = lattice((3, 3, 3), systems.blade_link)
    whole, report = Whole(design), check(design)
    assert {frozenset(group.elements) for group in report.redundant_sets} == whole.redundant_sets()
    motions = whole.motions("ground", "stage").astype(float)
    for index, body in enumerate(design.body_names):
        own = motions[:, index] / np.abs(motions).max(axis=(1, 2))[:, None]
        assert report.loose_bodies.get(body, FreedomSpace()) == FreedomSpace(own)

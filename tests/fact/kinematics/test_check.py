import json
import runpy
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import spaces_by_hand as hand
import sympy
from checkout import ROOT
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from solids import wires

import fact
from fact import Blade, Body, Design, Motion, Wire, check, check_line, rotation, translation
from fact.model.units import MILLIMETRES
from spacelib import TYPES, FreedomSpace, Twist

every_parallel_type = pytest.mark.parametrize("key", hand.PARALLEL, ids=str)
NOT_PARALLEL = [entry for entry in TYPES if not entry.parallel]
TIP = (0, 0, 50)
FEET = [(30, 0, 10), (-15, 25.98, 10), (-15, -25.98, 10)]

lattice_points = st.tuples(*[st.integers(-1, 1)] * 3)
lattice_wires = st.tuples(lattice_points, lattice_points).filter(lambda ends: ends[0] != ends[1])


def tripod(miss=0.0):
    aims = [(0, miss, 50), TIP, TIP]
    legs = [Wire.toward(aim, start=foot, length=30) for aim, foot in zip(aims, FEET, strict=True)]
    return Design(want=[rotation(axis, at=TIP) for axis in "xyz"], elements=legs)


def posts(*places):
    return wires([((x, y, -30), (x, y, 0)) for x, y in places])


def test_the_report_reads_as_promised():
    assert str(check(tripod())) == (
        "3 DOF Type 3: sphere of rotations about (0, 0, 50) mm\n"
        "3 constraints, none redundant. Matches the wanted motions."
    )


@every_parallel_type
def test_rounded_and_distant_layouts_keep_their_type(key):
    rng = np.random.default_rng(key)
    for redundant in (0, 1, 2) * 3:
        ends, _ = hand.wire_layout(key, rng, redundant)
        far = 1000 * 100 * hand.random_rotation(rng)[0]
        for placed in (ends.round(2), ends + far, (ends + far).round(2)):
            report = check(wires(placed))
            assert (report.dof, report.type.number, report.redundant) == (*key, redundant)


@pytest.mark.long
@pytest.mark.parametrize("margin", [0.1, 0.03])
def test_none_of_the_rounded_layouts_in_the_manual_is_wrong(margin):
    benchmark = runpy.run_path(str(ROOT / "benchmarks" / "robustness.py"))
    tally = benchmark["rounded_layouts"](margin)
    assert (tally["layouts"], tally["wrong"]) == (1560, 0)


@every_parallel_type
def test_motions_are_the_true_ones_and_can_be_pasted_as_wants(key):
    ends, twists = hand.wire_layout(key, np.random.default_rng(key), redundant=1)
    data = check(wires(ends)).to_dict()
    motions = np.reshape([Motion(**entry).twist.vector for entry in data["motions"]], (-1, 6))
    for rows in (motions, np.reshape(data["freedom"], (-1, 6))):
        assert len(rows) == key[0]
        assert_allclose(rows @ np.roll(hand.reciprocal(twists), 3, axis=1).T, 0, atol=1e-7)
    assert_allclose(twists @ np.roll(data["constraint"], 3, axis=1).T, 0, atol=1e-7)
    rounded = wires(ends.round(2))
    want = [Motion(**entry) for entry in check(rounded).to_dict()["motions"]]
    assert check(replace(rounded, want=want)).want.match


@every_parallel_type
def test_no_answer_depends_on_units_pose_or_order(key):
    rng = np.random.default_rng(key)
    ends = hand.wire_layout(key, rng, redundant=2)[0].round(1)  # coarse, so that calls are close
    names = np.array([f"w{i}" for i in range(len(ends))])

    def answers(ends, names, units="mm"):
        elements = [Wire(*e, name=str(name)) for e, name in zip(ends, names, strict=True)]
        report = check(Design(elements=elements, units=units))
        sets = {(frozenset(s.elements), s.count) for s in report.redundant_sets}
        return report.type.type, sets, len(report.warnings), pytest.approx(report.margin)

    expected = answers(ends, names)
    for units, millimetres in MILLIMETRES.items():
        order = rng.permutation(len(ends))
        moved = (ends @ hand.random_rotation(rng) + 500 * rng.normal(size=3)) / millimetres
        assert answers(moved[order], names[order], units) == expected


@given(st.lists(lattice_wires, min_size=1, max_size=7))
def test_rank_and_redundant_sets_agree_with_exact_arithmetic(ends):
    rows = [[*np.subtract(b, a).tolist(), *np.cross(a, b).tolist()] for a, b in ends]
    matrix = sympy.Matrix(rows)
    sets = []
    for circuit in matrix.T.nullspace():  # fundamental circuits
        members = {f"wire{i + 1}" for i, weight in enumerate(circuit) if weight}
        joined = [other for other in sets if other & members]
        sets = [other for other in sets if other not in joined] + [members.union(*joined)]
    report = check(wires(ends))
    assert (report.dof, report.redundant) == (6 - matrix.rank(), len(ends) - matrix.rank())
    assert {frozenset(s.elements) for s in report.redundant_sets} == set(map(frozenset, sets))
    assert sum(s.count for s in report.redundant_sets) == report.redundant
    assert report.type.parallel


def test_a_blade_is_any_three_lines_in_its_plane():
    blade = Blade((1, 2, 3), (21, 2, 33), (3, 5, -2))
    side = np.cross(blade.normal, blade.along)
    lines = [(blade.start + a * side, blade.end + b * side) for a, b in ((0, 0), (1, 0), (2, 5))]
    assert check(Design(elements=[blade])).freedom == check(wires(lines)).freedom


def test_a_wire_in_the_plane_of_a_blade_can_go_but_the_blade_cannot():
    blade = Blade((0, 0, 0), (0, 0, 30), "y", name="b")
    design = Design(elements=[blade, Wire((20, 0, 0), (25, 0, 30)), Wire((0, 9, 0), (0, 9, 30))])
    (group,) = check(design).redundant_sets
    assert (group.elements, group.count, group.removable) == (("b", "wire1"), 1, ("wire1",))
    assert "1 redundant among b and wire1; wire1 can go." in str(check(design))


def test_margin_falls_as_three_posts_come_into_line():
    for offset in (20, 2, 0.2):
        design = posts((-20, 0), (20, 0), (0, offset))
        ends = np.array([(wire.start, wire.end) for wire in design.elements])
        assert check(design).margin == pytest.approx(hand.margin(ends)[2])


@pytest.mark.parametrize(
    ("offset", "dof", "nearly"),
    [(2, 3, None), (0.2, 3, "4 DOF Type 2"), (0.02, 4, "3 DOF Type 2"), (0.0002, 4, None)],
)
def test_a_close_rank_says_what_the_design_nearly_is(offset, dof, nearly):
    report = check(posts((-20, 0), (20, 0), (0, offset)))
    assert report.dof == dof
    if nearly:
        (warning,) = report.warnings
        assert f"nearly {nearly}" in warning
    else:
        assert report.warnings == []


def test_a_close_type_says_what_the_design_nearly_is():
    exact, within, beyond, far = (check(tripod(miss)) for miss in (0.0005, 0.03, 0.3, 10))
    assert (exact.type.number, exact.ok, exact.warnings) == (3, True, [])
    assert (within.type.number, within.ok) == (3, True)
    assert "counts as 3 DOF Type 3 only within the tolerance" in within.warnings[0]
    assert (beyond.type.number != 3, beyond.ok) == (True, False)
    assert "nearly 3 DOF Type 3: sphere of rotations" in beyond.warnings[0]
    assert (far.type.number != 3, far.warnings) == (True, [])
    assert check(replace(tripod(0.3), tolerance=0.02)).type.number == 3


@every_parallel_type
def test_wires_are_never_given_a_type_that_wires_cannot_make(key):
    rng = np.random.default_rng(key)
    ends, _ = hand.wire_layout(key, rng)
    for error in np.geomspace(0.01, 0.5, 25):
        report = check(wires(ends + error * rng.normal(size=ends.shape)))
        assert report.type.parallel
        assert len(report.motions) == report.dof
        assert not any(f"{entry}" in text for text in report.warnings for entry in NOT_PARALLEL)
        assert report.freedom.misfits(FreedomSpace(report.motions)).max(initial=0) < 1.2e-3


@pytest.mark.parametrize(
    "ends",
    [
        [
            [(10, 0, 0), (30, 0.002, 0)],
            [(0, 0, -10), (0, 0, 10)],
            [(20, 0, 0), (20, 10, 10)],
            [(-20, 0, 0), (-20, 10, -10)],
        ],
        [[(-0.05, 0, 0), (0, 0, 50)], [(20, 0, 0), (20, 0, 50)], [(0, 20, 0), (0.2, 20, 50)]],
        [
            [(0, 0, 0), (0, 30, 0)],
            [(-0.05, 0, 20), (0, 30, 20)],
            [(20, 0, 0), (20, 20, 20)],
            [(-19.9, 0, 0), (-20, 20, -20)],
        ],
        [[(0, 0, 0), (0, 0, 60)], [(-0.5, 0.2, 0), (0.5, 0.2, 60)]],
    ],
)
def test_a_layout_near_several_types_has_the_motions_that_it_reports(ends):
    design = wires(ends)
    assert check(replace(design, want=check(design).motions)).ok


def test_a_very_distant_hinge_is_still_a_hinge():
    design = fact.example("cross-pivot")
    far = [
        replace(b, start=np.add(b.start, 1e10), end=np.add(b.end, 1e10)) for b in design.elements
    ]
    (motion,) = check(Design(elements=far)).motions
    assert (motion.kind, motion.axis.tolist()) == ("rotation", [0, 1, 0])


@pytest.mark.parametrize("shift", [0, 1e4, 1e6])
def test_wanted_twists_keep_their_type_far_from_the_origin(shift):
    want = [Twist([0, 0, 1, 0, -shift, 0]), Twist([1, 0, 0, 0, 0, -5])]
    assert check(Design(want=want)).want.type.number == 3


@given(st.lists(lattice_wires, min_size=1, max_size=6), st.integers(0, 5))
def test_an_achievable_want_always_gets_its_wires(ends, kept):
    design = replace(wires(ends[:kept]), want=check(wires(ends)).motions)
    assert check(design.adding(*(extra.remove_with for extra in check(design).want.extra))).ok


def test_missing_motions_name_what_blocks_them():
    stray = Wire((20, -30, 0), (20, 0, 0), name="stray")
    design = posts((20, 20), (-20, 20), (0, -20)).adding(stray)
    design = replace(design, want=[translation("x"), translation("y"), rotation("z", (20, 0, 0))])
    want = check(design).to_dict()["want"]
    assert (want["match"], want["extra"]) == (False, [])
    assert want["missing"] == [{"translation": [0, 1, 0], "blocked_by": ["stray"]}]


def test_one_lost_freedom_can_block_two_stated_motions():
    design = posts((20, 20), (-20, 20), (0, -20)).adding(Wire((-30, -30, 0), (0, 0, 0), name="d"))
    report = check(replace(design, want=[translation("x"), translation("y"), rotation("z")]))
    assert len(report.want.missing) == 1
    assert "Missing: translation along x, blocked by d." in str(report)
    assert "Missing: translation along y, blocked by d." in str(report)


@every_parallel_type
def test_the_suggested_wires_remove_the_extra_motions(key):
    ends, twists = hand.wire_layout(key, np.random.default_rng(key))
    for kept in range(len(ends)):
        design = replace(wires(ends[:kept]), want=[Twist(row) for row in twists])
        report = check(design)
        assert (len(report.want.extra), report.want.missing) == (len(ends) - kept, [])
        for extra in report.want.extra:
            assert extra.twist in report.freedom
            assert extra.twist not in check(design.adding(extra.remove_with)).freedom
        done = check(design.adding(*(extra.remove_with for extra in report.want.extra)))
        assert (done.ok, done.redundant, done.type.number) == (True, 0, key[1])


@pytest.mark.parametrize("entry", [e for e in TYPES if not e.parallel and e.dof < 6], ids=str)
def test_a_type_that_is_not_parallel_says_so_and_why(entry):
    report = check(Design(want=entry.example))
    want = report.to_dict()["want"]
    assert (want["type"]["number"], want["type"]["parallel"]) == (entry.number, False)
    assert sum(extra["remove_with"] is not None for extra in want["extra"]) == entry.line_rank
    assert f"not parallel. It needs {6 - entry.dof} constraint" in str(report)
    assert "stages in series" in str(report)


def test_asking_nothing_differs_from_asking_for_no_motion():
    assert check(replace(tripod(), want=None)).to_dict()["want"] is None
    held = check(replace(tripod(), want=[])).to_dict()["want"]
    assert (held["type"]["dof"], held["match"], len(held["extra"])) == (0, False, 3)
    empty = check(Design())
    assert (empty.dof, empty.redundant, empty.margin, empty.ok) == (6, 0, None, True)


def test_further_lines():
    pair = tripod().without("wire3")
    assert check_line(pair, FEET[2], (-6, -10.392, 34)).verdict == "independent"
    between = check_line(pair, (7.5, 12.99, 10), TIP)
    assert (between.verdict, between.repeats) == ("redundant", ("wire1", "wire2"))
    outside = check_line(pair, (10, 0, 0), (10, 0, 30))
    assert outside.to_dict()["blocks"] == [{"rotation": [0, 1, 0], "at": [0, 0, 50]}]
    assert str(outside).startswith("Outside the constraint space: it would block the rotation")
    assert check_line(replace(pair, want=None), (10, 0, 0), (10, 0, 30)).verdict == "independent"


def test_a_further_line_is_outside_only_if_the_check_would_then_fail():
    probe = fact.example("probe")
    for miss in np.geomspace(0.01, 1, 20):
        ends = (miss, 0, 0), (miss, 0, 20)
        is_inside = check_line(probe, *ends).verdict != "outside"
        assert is_inside == check(probe.adding(Wire(*ends))).ok


def test_any_three_of_the_four_posts_hold_the_nanopositioner():
    design = fact.example("nanopositioner")
    assert all(check(design.without(name)).ok for name in design.names)
    assert not any(check(design.without(*names)).ok for names in combinations(design.names, 2))


def test_input_that_was_probably_not_meant_is_pointed_out():
    def warning(**keys):
        (only,) = check(Design(**keys)).warnings
        return only

    assert "5.7° from" in warning(elements=[Blade((0, 0, 0), (0, 0, 9), (1, 0, 0.1))])
    assert "not independent" in warning(want=[rotation("x"), rotation((-2, 0, 0))])
    assert '"lid" is attached to nothing' in warning(bodies=[Body("lid")])
    assert 'Did you mean "stage"?' in warning(bodies=[Body("Stage")])
    ends = (0, 0, 0), (0, 0, 40)
    assert "thin plate" in warning(elements=[Blade(*ends, "x", width=0.5, thickness=8)])
    assert "hardly bend" in warning(elements=[Wire(*ends, diameter=25)])
    stage = Body("stage", fact.Box(center=(0, 0, -2), size=(9, 9, 4)))
    assert "wrong way round" in warning(elements=[Wire(*ends)], bodies=[stage])


def test_names_cannot_drive_the_terminal():
    design = Design(elements=[Wire((0, 0, 0), (0, 0, 9), name=n) for n in ("a\x1b[2J", "[b]\n")])
    assert r'among "a\u001b[2J" and "[b]\n"' in check(design).to_text()
    (group,) = json.loads(json.dumps(check(design).to_dict()))["redundant_sets"]
    assert group["elements"] == design.names

from dataclasses import replace

import numpy as np
import pytest
import spaces_by_hand as hand
from plain_shapes import strips
from solids import wires
from systems import system

import fact
from fact import (
    BentBlade,
    Blade,
    Body,
    Box,
    Constraint,
    Design,
    DesignError,
    Joint,
    Notch,
    Ribbon,
    SphericalNotch,
    StackedBlades,
    Wire,
    check,
    circular_pattern,
    exact,
    mirror,
    swap,
)
from fact.elements.kinds import KINDS
from spacelib import FreedomSpace, Twist, Wrench

AT, AXIS, SIDE, THIRD = (3, 4, 5), (1, 2, 2), (2, 1, -2), (2, -2, 1)
START, END = np.subtract(AT, SIDE), np.add(AT, SIDE)
TURN, BALL = Twist.rotation(AXIS, AT), Twist.rotation(np.eye(3), AT)

CASES = [
    (Wire(START, END), [BALL, Twist.translation([AXIS, THIRD])]),
    (Blade(START, END, THIRD), [TURN, Twist.rotation(SIDE, AT), Twist.translation(THIRD)]),
    (StackedBlades(START, END, AXIS), [BALL, Twist.translation([AXIS, THIRD])]),
    (BentBlade(START, np.add(AT, THIRD), corner=AT), [BALL, Twist.translation([SIDE, THIRD])]),
    (Ribbon(START, END, AXIS), [TURN, Twist.rotation(SIDE, AT), Twist.translation(THIRD)]),
    (
        Ribbon(START, np.add(AT, THIRD), AXIS, through=[AT], radius=0.5),
        [BALL, Twist.translation([SIDE, THIRD])],
    ),
    (Notch(START, END, AXIS, radius=4, thickness=0.2), [TURN]),
    (Notch(START, END, AXIS, profile="Corner filleted", radius=1), [TURN]),
    (SphericalNotch(START, END, diameter=0.5), [BALL]),
    (Joint("revolute", at=AT, axis=AXIS), [TURN]),
    (Joint("prismatic", axis=AXIS), [Twist.translation(AXIS)]),
    (Joint("helical", at=AT, axis=AXIS, pitch=-2), [Twist.screw(AXIS, -2, AT)]),
    (Joint("cylindrical", at=AT, axis=AXIS), [TURN, Twist.translation(AXIS)]),
    (Joint("universal", at=AT, axis=AXIS, second_axis=SIDE), [TURN, Twist.rotation(SIDE, AT)]),
    (Joint("spherical", at=AT), [BALL]),
    (Joint("planar", axis="z"), [Twist.rotation("z"), Twist.translation(np.eye(3)[:2])]),
    (Joint("planar", axis=AXIS), [TURN, Twist.translation([SIDE, THIRD])]),
    (Constraint.contact(AT, AXIS), [BALL, Twist.translation([SIDE, THIRD])]),
    (
        Constraint([Wrench.moment(AXIS)]),
        [Twist.rotation([SIDE, THIRD]), Twist.translation(np.eye(3))],
    ),
    (
        Constraint([[1, 2, 2, 2, 4, 4]], at=AT),
        [
            Twist.rotation([SIDE, THIRD], AT),
            Twist.screw(AXIS, -2, AT),
            Twist.translation([SIDE, THIRD]),
        ],
    ),
    (Constraint([[1, 0, 0, 0, 5, -4]]), [BALL, Twist.translation([(0, 1, 0), (0, 0, 1)])]),
]
every_element = pytest.mark.parametrize(
    ("element", "twists"), CASES, ids=[case[0].KIND for case in CASES]
)


def freedom(*elements):
    return check(system(list(elements))).freedom


def test_every_released_kind_has_a_case():
    released = {key for key, kind in KINDS.items() if kind.__name__ in fact.__all__}
    assert {element.KIND for element, _ in CASES} == released


@every_element
def test_motions_in_floating_point_and_exactly(element, twists):
    report = check(Design(elements=[element]))
    assert report.freedom == FreedomSpace(twists)
    assert (report.redundant, report.warnings) == (0, [])
    exactly = np.array(exact.check([element]).freedom, dtype=float)
    assert FreedomSpace(exactly) == FreedomSpace(twists)


@every_element
def test_files_keep_every_kind(element, twists, tmp_path):
    design = Design(elements=[element])
    for name in ("d.toml", "d.json"):
        fact.save(design, tmp_path / name)
        assert fact.load(tmp_path / name) == design


@every_element
def test_copies_have_the_moved_motions(element, twists):
    design, space, point = Design(elements=[element]), FreedomSpace(twists), np.array([7, -1, 2])
    quarter = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
    turned = circular_pattern(design, 4, "z", point).elements[:2][-1]
    assert freedom(turned) == space.transformed(quarter, point - quarter @ point)
    # In the plane x = 7, a twist's ω is reflected as an axial vector.
    image = Twist(space.matrix * [1, -1, -1, -1, 1, 1]).transformed(translation=(14, 0, 0))
    assert freedom(mirror(design, "x", point).elements[-1]) == FreedomSpace(image)


@pytest.mark.parametrize("pair", [CASES[2][0], CASES[3][0]], ids=["stacked", "bent"])
def test_a_compound_is_its_two_blades_in_series(pair):
    first, second = strips(pair)
    series = replace(first, between=("ground", "fold")), replace(second, between=("fold", "stage"))
    assert freedom(*series) == freedom(pair)


@pytest.mark.parametrize("kind", ["bent_blade", "Stacked blades"])
@pytest.mark.parametrize("key", [(1, 2), (2, 7), (3, 3)], ids=str)
def test_swapping_wires_changes_no_motion(key, kind):
    design = swapped = wires(hand.wire_layout(key, np.random.default_rng(1), redundant=1)[0])
    for name in design.names:
        swapped = swap(swapped, name, kind, toward=(1, 2, 3), width=8)
    assert {element.KIND for element in swapped.elements} == {kind.lower().replace(" ", "_")}
    back = swap(swapped, "wire1", "wire", diameter=1)
    for other in (swapped, back):
        assert (check(other).freedom, check(other).redundant) == (check(design).freedom, 1)
        assert other.names == design.names


def test_a_tripod_and_a_parallelogram_are_one_call_each():
    leg = Wire.toward((0, 0, 50), start=(30, 0, 10), length=30, name="leg")
    tripod = circular_pattern(Design(elements=[leg]), 3)
    assert (tripod.names, check(tripod).type.name) == (
        ["leg", "leg_2", "leg_3"],
        "sphere of rotations",
    )
    pair = mirror(Design(elements=[Blade((20, 0, 0), (20, 0, 30), "x")]), "x")
    assert (pair.elements[1].start, check(pair).type.name) == ((-20, 0, 0), "translation")


def test_half_a_design_mirrors_into_the_whole():
    half = fact.example("folded-parallelogram").without("outer-left", "inner-left")
    half = half.adding(Wire((0, 9, -30), (0, 9, 0), name="on the plane"))
    whole = mirror(half, "x", shared=["middle"])
    assert (len(whole.elements), whole.body_names) == (5, half.body_names)
    assert (check(whole).ok, check(whole).internal_dof) == (True, 1)


def test_a_limb_is_copied_with_its_own_bodies_but_not_with_shared_ones():
    folded = fact.example("folded-parallelogram")
    folded = replace(folded, bodies=[Body("middle", Box(center=(0, 0, 43), size=(70, 20, 6)))])
    double = mirror(folded, "z", at=(0, 0, -5))
    assert double.body("middle_2").box.center == (0, 0, -53)
    assert (check(double).dof, check(double).internal_dof) == (1, 2)
    assert mirror(folded, "y", (0, 30, 0), names=["outer-left"]).body_names == folded.body_names


@pytest.mark.parametrize("shift", [0, 1e5])
def test_a_coupling_as_bare_wrenches_anywhere(shift):
    rows = np.vstack([ball.wrench.vector for ball in fact.example("kinematic-coupling").elements])
    rows = Wrench(rows).transformed(translation=(shift, -shift, 0)).vector
    for elements in ([Constraint(rows)], [Constraint([row]) for row in rows]):
        report = check(Design(elements=elements))
        assert (report.dof, report.redundant) == (0, 0)
        assert report.margin == pytest.approx(
            check(fact.example("kinematic-coupling")).margin, rel=0.05
        )
    assert check(Design(elements=[Constraint([*rows, rows[0] + rows[1]])])).redundant == 1


ONE_WIRE = Design(elements=[Wire((0, 0, 0), (0, 0, 9), name="w"), Joint("spherical", name="j")])


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: BentBlade((0, 0, 0), (0, 0, 9), corner=(0, 0, 4)), "is not bent"),
        (lambda: BentBlade((0, 0, 0), (0, 0, 9), corner=(0, 0, 0)), "is not bent"),
        (lambda: Notch((0, 0, 0), (0, 0, 9), "z"), "points along the notch"),
        (lambda: Notch((0, 0, 0), (0, 0, 9), "x", radius=1), "at least half"),
        (lambda: Notch((0, 0, 0), (0, 0, 9), "x", profile="round"), "'circular' or"),
        (lambda: Joint("revolut", axis="z"), "Did you mean 'revolute'"),
        (lambda: Joint("helical", axis="z"), "needs 'pitch'"),
        (lambda: Joint("revolute", axis="z", pitch=1), "takes no 'pitch'"),
        (lambda: Joint("universal", axis="z", second_axis="-z"), "parallel"),
        (lambda: Constraint([1, 0, 0, 0, 0, 0]), "list of rows"),
        (lambda: Constraint([[0] * 6]), "row of zeros"),
        (lambda: Constraint([]), "from 1 to 100"),
        (lambda: swap(ONE_WIRE, "j", "wire"), "no equivalent"),
        (lambda: swap(ONE_WIRE, ONE_WIRE.elements[0], "bent_blade", side=1), "has no 'side'"),
        (lambda: swap(ONE_WIRE, "x", "wire"), "no element"),
        (lambda: swap(ONE_WIRE, "w", "blade"), "'stacked_blades'"),
        (lambda: swap(ONE_WIRE, "w", "bent_blade", toward="z"), "away from the line"),
        (lambda: circular_pattern(ONE_WIRE, 2.5), "whole number"),
        (lambda: circular_pattern(ONE_WIRE, 90_000), "more than 100,000"),
        (lambda: mirror(ONE_WIRE, (0, 0, 0)), "must be a direction"),
        (lambda: mirror(ONE_WIRE, "x", names=["v"]), "no element"),
    ],
)
def test_bad_input(make, cause):
    with pytest.raises(DesignError, match=cause):
        make()


def test_a_wrench_is_about_the_origin_wherever_its_constraint_is():
    from spacelib import Wrench

    push = Wrench.force("z", at=(10, 0, 0))
    for given in (push, [push], [[0, 0, 1, 0, 0, 0]]):
        assert fact.Constraint(given, at=(10, 0, 0)).wrench.vector[0] == pytest.approx(push.vector)


def test_a_pattern_makes_no_copy_where_the_element_already_stands():
    pair = fact.Design(elements=[fact.Wire((x, 0, -30), (x, 0, 0)) for x in (-10, 10)])
    assert fact.mirror(pair, "x") == pair
    assert len(fact.circular_pattern(pair, 4).elements) == 4
    central = fact.Design(elements=[fact.Blade((0, 0, -30), (0, 0, 0), "x")])
    assert len(fact.circular_pattern(central, 4).elements) == 2


def test_an_element_with_no_name_can_be_taken_out_again():
    one, other = (fact.Wire((x, 0, -30), (x, 0, 0)) for x in (-10, 10))
    design = fact.Design(elements=[one, other])
    assert design.without(other).names == ["wire1"]
    assert fact.swap(design, other, "bent_blade").elements[1].KIND == "bent_blade"
    with pytest.raises(fact.DesignError, match="does not have that wire"):
        design.without(other).without(other)


def test_a_fillet_is_judged_on_the_wire_and_not_on_its_aim():
    assert fact.Wire.toward((0, 0, 1), start=(0, 0, 0), length=30, fillet=1).fillet == 1

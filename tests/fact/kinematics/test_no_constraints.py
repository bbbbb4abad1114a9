"""Elements that supply no constraint, as a ribbon in the shape of a U does."""

import json
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from systems import Whole, lattice, parallelogram, random_system, system, wire_link

import fact
from fact import Design, Ribbon, check, translation
from fact.kinematics.further_line import check_element
from fact.kinematics.poses import Travel
from fact.mobility import count
from spacelib import Frame, FreedomSpace, Twist

pytestmark = pytest.mark.filterwarnings("error")


def spring(at=(0, 0, 0), between=("ground", "stage"), size=10, name=None):
    start, *through, end = at + size * np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)])
    return Ribbon(start, end, "z", through=through, between=between, name=name)


def counts(report):
    return report.dof, report.supplied, report.redundant, report.internal_dof


def assert_it_prints(report):
    assert json.loads(json.dumps(report.to_dict(), allow_nan=False))["dof"] == report.dof
    assert report.to_text().startswith(report.type.type.label)
    assert report._repr_html_()


def test_alone_it_leaves_the_stage_free():
    report = check(Design(elements=[spring(name="u")]))
    assert counts(report) == (6, 0, 0, 0)
    assert (report.margin, report.redundant_sets, report.warnings) == (None, [], [])
    assert str(report) == "6 DOF Type 1: free\nNo constraints."
    assert "Compliant in every direction, so no constraint: u." in report.to_text()
    assert_it_prints(report)


def test_the_remedies_for_a_stage_on_springs_give_the_wanted_motion():
    design = Design(elements=[spring(), spring((30, 0, 0))], want=[translation("x")])
    report = check(design)
    assert (report.ok, report.want.missing, len(report.want.extra)) == (False, [], 5)
    assert_it_prints(report)
    mended = check(design.adding(*(extra.remove_with for extra in report.want.extra)))
    assert mended.ok
    assert counts(mended) == (1, 5, 0, 0)


@pytest.mark.parametrize("place", [0, 2, 4])
def test_beside_wires_it_is_in_no_redundant_set_and_blocks_nothing(place):
    elements = list(fact.example("nanopositioner").elements)
    elements.insert(place, spring(name="u"))
    report = check(Design(elements=elements, want=[translation("z")]))
    wires = ("w1", "w2", "w3", "w4")
    assert counts(report) == (3, 4, 1, 0)
    (group,) = report.redundant_sets
    assert group.elements == group.removable == tuple(group.loads[0]) == wires
    assert [missing.blocked_by for missing in report.want.missing] == [wires]
    assert_it_prints(report)


def test_a_body_between_two_springs_is_loose_in_every_way():
    design = system([spring(between=("ground", "a")), spring((0, 20, 0), ("a", "stage"))])
    report = check(design)
    assert counts(report) == (6, 0, 0, 6)
    assert (report.margin, report.warnings) == (None, [])
    assert report.loose_bodies["a"].dimension == report.freedom_of("a").dimension == 6
    assert_it_prints(report)


def test_in_series_with_a_guide_it_frees_the_stage_and_leaves_the_guide_loose():
    guide = parallelogram((0, 0, 0), (0, 0, 30), (10, 0, 0), ("ground", "a"))
    report = check(system([*guide, spring((0, 0, 40), ("a", "stage"))]))
    assert counts(report) == (6, 6, 1, 1)
    assert report.loose_bodies["a"] == FreedomSpace(Twist.translation("x"))
    assert [group.elements for group in report.redundant_sets] == [("blade1", "blade2")]
    assert_it_prints(report)


@pytest.mark.parametrize("seed", range(40))
def test_springs_anywhere_in_a_system_change_no_count(seed):
    rng = np.random.default_rng(seed)
    bodies = rng.integers(2, 8)
    plain = random_system(rng, bodies, rng.integers(1, int(2.5 * bodies)))
    elements = list(plain.elements)
    for _ in range(rng.integers(1, 6)):
        between = tuple(rng.choice(plain.body_names, 2, replace=False).tolist())
        extra = spring(rng.integers(-3, 4, 3), between, size=2)
        elements.insert(rng.integers(len(elements) + 1), extra)
    wants = [translation(axis) for axis in "xyz"]
    report = check(replace(plain, elements=elements, want=wants))

    whole = Whole(plain)
    assert report.freedom == FreedomSpace(whole.freedom("stage", "ground"))
    assert report.redundant == len(whole.rows) - whole.rank
    assert report.internal_dof == len(whole.motions("ground", "stage"))
    assert {frozenset(group.elements) for group in report.redundant_sets} == whole.redundant_sets()
    removable = {name for group in report.redundant_sets for name in group.removable}
    assert removable == {name for name in plain.names if whole.rank_without(name) == whole.rank}
    for body in plain.body_names[2:]:
        loose = report.loose_bodies.get(body, FreedomSpace())
        assert loose == FreedomSpace(whole.freedom(body, "ground", "stage"))
    for missing in report.want.missing:
        assert set() < set(missing.blocked_by) <= set(plain.names)
    assert_it_prints(report)


def test_a_lattice_of_springs_and_wires_has_only_the_constraints_of_its_wires():
    def link(middle, axes, between):
        is_along_x = axes[0][0] != 0
        return wire_link(middle, axes, between) if is_along_x else [spring(middle, between)]

    # Nine separate rows of two wires each, on 26 moving bodies.
    report = check(lattice((3, 3, 3), link))
    assert counts(report) == (6, 18, 0, 6 * 26 - 18 - 6)
    assert_it_prints(report)


def test_as_a_further_element_it_repeats_nothing():
    report = check_element(fact.example("nanopositioner"), spring())
    assert (report.verdict, report.repeats, report.blocks) == ("redundant", (), ())
    assert str(report) == "It supplies no constraint: it would change no motion."


def test_a_wire_beside_it_is_independent():
    report = fact.check_line(Design(elements=[spring()]), (0, 0, -30), (0, 0, 0))
    assert report.verdict == "independent"


def test_the_count_of_freedoms_takes_it_as_a_pair_with_six():
    assert count(Design(elements=[spring()])).pairs == {6: 1}
    assert count(fact.example("nanopositioner").adding(spring())).pairs == {5: 4, 6: 1}


def test_a_body_between_two_equal_springs_travels_half_way():
    springs = [spring(between=("ground", "a")), spring((0, 20, 0), ("a", "stage"))]
    design = replace(system(springs), want=[translation("y", range=2)])
    travel = Travel.of(design, Frame())
    assert_allclose(travel.twists["stage"], [[0, 0, 0, 0, 2, 0]], atol=1e-9)
    assert_allclose(travel.twists["a"], [[0, 0, 0, 0, 1, 0]], atol=1e-9)
    assert_allclose(list(travel.drifts.values()), 0, atol=1e-12)


def test_beside_a_guide_it_does_not_change_the_travel():
    guide = parallelogram((0, 0, 0), (0, 0, 30), (10, 0, 0), ("ground", "stage"))
    design = Design(elements=[*guide, spring((20, 0, 0))], want=[translation("x", range=2)])
    pose = Travel.of(design, Frame()).pose("stage", np.ones(1))
    # A guided blade of length L that deflects by d shortens by 0.6 d² / L.
    assert_allclose(pose[:3, 3], (2, 0, -0.6 * 2**2 / 30), atol=1e-4)

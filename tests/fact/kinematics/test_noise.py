"""Rounding noise in a request sets no size, no tolerance and no type."""

from dataclasses import replace

import numpy as np
import pytest

import fact
from fact import Body, Constraint, Design, Joint, Motion, Wire, rotation, screw
from fact.kinematics.placement import WorkingVolume
from fact.synthesis.request import Request
from spacelib import TYPES, Twist, classify, space_type
from viz.editing import wants

LEVELS = [1e-15, 1e-12, 1e-9]


def noisy(motions, level, seed=0):
    """Lengths are off by about `level`, and directions by a hundredth of that."""
    random = np.random.default_rng(seed)

    def near(value, size):
        return np.add(value, size * random.normal(size=np.shape(value)))

    return [
        screw(near(m.rotation, level / 100), float(near(m.pitch, level)), near(m.at, level))
        if m.rotation
        else Motion(translation=near(m.translation, level / 100), pitch=1e-15)
        for m in motions
    ]


@pytest.mark.parametrize("entry", TYPES, ids=lambda entry: entry.label)
def test_every_type_is_asked_for_alike_with_noise(entry):
    clean = Design(want=wants.example_motions(entry))
    frame, radius = Request.of(clean, "wire", None, 0).frame, WorkingVolume.of(clean).radius
    for level in LEVELS:
        design = Design(want=noisy(clean.want, level))
        report, request = fact.check(design), Request.of(design, "wire", None, 0)
        assert (report.want.type.type, classify(request.wanted).type) == (entry, entry)
        assert report.warnings == fact.check(clean).warnings
        assert request.frame.tolerance == frame.tolerance
        assert request.frame.size == pytest.approx(frame.size)
        assert WorkingVolume.of(design).radius == pytest.approx(radius, rel=1e-4)


@pytest.mark.parametrize("pitch", [4.4e-16, -1e-6])
def test_a_noisy_pitch_gives_the_concepts_of_none(pitch):
    axis, at = (0.6, 0, 0.8), (12, 3, -9)
    (expected,) = fact.synthesize(Design(want=[rotation(axis, at)]))
    (found,) = fact.synthesize(asked := Design(want=[screw(axis, pitch, at)]))
    assert (found.elements, found.tolerance) == (expected.elements, expected.tolerance)
    assert found.want == asked.want
    assert "screw" not in str(fact.analyze(found)).splitlines()[1]


def test_noise_in_axes_and_points_does_not_choose_the_concept():
    clean = wants.example_motions(space_type(2, 1))
    found = [fact.synthesize(Design(want=want))[0] for want in (clean, noisy(clean, 1e-13))]
    assert found[0].elements == found[1].elements


def test_noise_does_not_hide_a_fine_pitch_that_is_meant():
    fine = screw("z", 0.08)
    tolerances = [
        Request.of(Design(want=[fine, screw("x", pitch)]), "wire", None, 0).design.tolerance
        for pitch in (0, 1e-15)
    ]
    assert tolerances == [1e-5, 1e-5]


def test_a_twist_with_a_pitch_of_mere_rounding_is_a_rotation():
    assert list(Twist.screw("z", [4.4e-16, 1e-9], (12, 3, -9)).kind) == ["rotation", "screw"]


@pytest.mark.parametrize("level", LEVELS)
def test_ideal_elements_that_meet_but_for_noise(level):
    random = np.random.default_rng(1)

    def point():
        return level * random.normal(size=3)

    contacts = [Constraint.contact(point(), axis) for axis in np.eye(3)]
    assert fact.check(Design(elements=contacts)).type.type.label == "3 DOF Type 3"
    names = ["ground", *(f"b{i}" for i in range(11)), "stage"]
    gimbals = [
        Joint("revolute", at=point(), axis="xyz"[i % 3], between=names[i : i + 2])
        for i in range(12)
    ]
    report = fact.check(Design(bodies=[Body(name) for name in names[1:-1]], elements=gimbals))
    assert (report.type.type.label, report.internal_dof) == ("3 DOF Type 3", 9)
    hinge = fact.check(Design(elements=[Joint("helical", axis="z", pitch=level)]))
    assert (hinge.type.type.label, hinge.freedom.frame.tolerance) == ("1 DOF Type 1", 0.001)


def test_a_noisy_joint_does_not_tighten_the_tolerance_of_rounded_wires():
    joint = Joint("helical", at=(0, 0, 50), axis="z", pitch=1e-15)
    wire = Wire((-18, 31.177, 2), (-7.5, 12.99, 30))
    report = fact.check(Design(elements=[joint, wire]))
    assert (report.type.type.label, report.redundant) == ("1 DOF Type 1", 1)


def test_the_viewer_knows_its_toggles_through_noise():
    design = Design(want=noisy([rotation((1, 0, 0)), rotation((0, 1, 0))], 1e-13))
    assert [wants.is_on(design, toggle) for toggle in ("rx", "ry", "rz")] == [True, True, False]
    assert {motion.at for motion in wants.pivoted(design, (0, 0, 9)).want} == {(0, 0, 9)}
    assert not wants.is_on(replace(design, want=[screw("x", 0.01)]), "rx")


def test_noise_sets_no_length_in_a_table(tmp_path):
    (tmp_path / "t.csv").write_text("x,y,z,dx,dy,dz\n0,0,0,1,0,0\n1e-14,0,0,0,1,0\n")
    with pytest.warns(fact.DesignWarning, match="30 mm is used"):
        assert fact.load(tmp_path / "t.csv").elements[0].length == 30

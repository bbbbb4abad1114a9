import json
from dataclasses import replace

import mechanisms
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm
from solids import read_solid, wires

import fact
from fact import Body, Box, BuildError, Cylinder, Design, Joint
from fact.kinematics.poses import Travel
from spacelib import Frame


def boxed(*more_ground, want=None):
    """A parallelogram between boxes: the stage reaches to x = ±30, from z = 40 to 48."""
    ground = [Box(center=(0, 0, -4), size=(90, 20, 8)), *more_ground]
    bodies = [Body("ground", ground), Body("stage", Box(center=(0, 0, 44), size=(60, 20, 8)))]
    return replace(fact.example("parallelogram"), bodies=bodies, want=want)


def only(report):
    (clash,) = report.clashes
    return clash


def test_a_clear_part_says_what_was_checked():
    assert str(fact.interference(boxed())).endswith("at rest. No wanted motion has a range.")
    assert str(fact.interference(fact.example("xy-stage"))).endswith("the range of 2 motions.")


@pytest.mark.parametrize(("offset", "crosses"), [(0, True), (0.9, True), (1.1, False)])
def test_wires_cross_when_they_are_nearer_than_their_diameter(offset, crosses):
    ends = [((-15, 0, -10), (15, 0, 20)), ((15, offset, -10), (-15, offset, 20))]
    report = fact.interference(wires(ends, diameter=1))
    assert report.ok != crosses
    if crosses:
        assert (only(report).kind, only(report).parts) == ("crossing", ("wire1", "wire2"))
        assert_allclose(only(report).at, (0, offset / 2, 5), atol=0.05)


def test_blades_whose_edges_touch_are_welded():
    front, back = fact.example("cross-pivot").elements
    design = Design(elements=[replace(front, width=14), replace(back, width=14)])
    assert_allclose(fact.interference(design).clashes[0].at, (0, 0, 0), atol=0.05)


@pytest.mark.parametrize("x", [25, 26.25])
def test_a_body_in_or_against_a_free_length(x):
    clash = only(fact.interference(boxed(Box(center=(x, 0, 10), size=(2, 10, 20)))))
    assert (clash.kind, clash.parts, clash.blocking) == ("free_length", ("ground", "right"), True)
    assert str(clash).endswith('Move or shrink the shape of "ground".')
    assert_allclose(clash.at, (25, 0, 13), atol=0.3)


def test_a_root_that_is_buried_a_little_gets_a_pocket_and_one_that_is_buried_deep_is_refused(
    tmp_path,
):
    report = fact.export(boxed(Box(center=(25, 0, 0), size=(10, 20, 4))), tmp_path / "a.stl")
    assert 'Cut a pocket in "ground" round right, to keep the free length.' in report.notes
    assert not fact.interference(boxed(Box(center=(25, 0, 0), size=(10, 20, 16)))).ok


def test_a_hub_with_no_room_eats_a_little_of_each_blade():
    spokes = [
        mechanisms.leaf((20 * x, 20 * y), (0, 0), ("ground" if y < 0 else "stage", "hub"))
        for x in (-1, 1)
        for y in (-1, 1)
    ]
    report = fact.interference(mechanisms.design_of(spokes))
    eaten = {clash.parts for clash in report.clashes if clash.kind == "free_length"}
    assert report.ok
    assert eaten == {("hub", f"blade{number}") for number in range(1, 5)}


@pytest.mark.parametrize("thickness", [4, 0.01])
@pytest.mark.parametrize(("travel", "collides"), [(1.4, False), (1.6, True), (30, True)])
def test_a_stop_that_is_within_the_travel(travel, collides, thickness, tmp_path):
    stop = Box(center=(-31.5 - thickness / 2, 0, 22), size=(thickness, 20, 48))
    design = boxed(stop, want=[fact.translation("x", range=travel)])
    report = fact.interference(design)
    assert report.ok != collides
    if collides:
        clash = report.clashes[0]
        assert (clash.kind, clash.parts) == ("travel", ("ground", "stage"))
        assert_allclose(clash.at, (-31.5, 0, 43), atol=0.05)
        assert float(str(clash).split("after ")[1].split()[0]) == pytest.approx(-1.5, abs=0.031)
        with pytest.raises(BuildError, match=f"of the wanted ±{travel} mm along x"):
            fact.export(design, tmp_path / "part.stl")
        fact.export(design, tmp_path / "part.stl", force=True)
        read_solid(tmp_path / "part.stl")


def test_a_blade_meets_a_stop_when_its_middle_has_gone_half_the_way():
    stop = Box(center=(28.25, 0, 10), size=(4, 20, 20))
    clash = only(fact.interference(boxed(stop, want=[fact.translation("x", range=3)])))
    assert clash.parts == ("ground", "right")
    assert float(str(clash).split("after ")[1].split()[0]) == pytest.approx(2, abs=0.05)


def test_a_turning_stage_meets_the_ground_at_the_angle_that_geometry_gives():
    """The corner of an arm, at radius r, drops by r sin θ, less the rise of the pivot, 5 θ²."""
    arm = [Box(center=(0, 0, 22), size=(44, 30, 6)), Box(center=(0, 20, 11), size=(10, 10, 22))]
    arm += [Box(center=(30, 20, 1), size=(60, 10, 2))]
    floor = [
        Box(center=(0, 0, -22), size=(130, 60, 6)),
        Box(center=(58, 20, -12), size=(14, 10, 16)),
    ]
    design = replace(
        fact.example("cross-pivot"), bodies=[Body("stage", arm), Body("ground", floor)]
    )
    clash = only(fact.interference(design))
    angle = float(str(clash).split("after ")[1].split("°")[0])
    assert 60 * np.sin(np.radians(angle)) - 5 * np.radians(angle) ** 2 == pytest.approx(
        4, abs=0.015
    )


def test_a_stage_drops_onto_what_is_just_below_it():
    """By 0.6 u² / L, which is 0.15 at u = √10."""
    pillar = Box(center=(0, 0, 19.85), size=(10, 10, 40))
    assert fact.interference(boxed(pillar, want=[fact.translation("x", range=3.1)])).ok
    clash = only(fact.interference(boxed(pillar, want=[fact.translation("x", range=4)])))
    assert abs(float(str(clash).split("after ")[1].split()[0])) == pytest.approx(10**0.5, abs=0.01)


def test_drifts_against_closed_forms():
    frame = Frame()
    folded = Travel.of(fact.example("folded-parallelogram"), frame).drifts
    assert_allclose(folded["middle"].ravel(), [0, 0, 0, 0, 0, -0.6 * 2**2 / 40], atol=1e-4)
    assert_allclose(folded["stage"], 0, atol=1e-4)
    # The centre of blades that cross at right angles in their middles rises by √2 L θ² / 12.
    shift = 2**0.5 * np.hypot(30, 30) * np.radians(10) ** 2 / 12
    pivot = Travel.of(fact.example("cross-pivot"), frame).drifts["stage"].ravel()
    assert_allclose(pivot, [0, 0, 0, 0, 0, shift], atol=1e-4)
    # A link drops as if hinged at the middles of its notches, less a little for their bending.
    link = Travel.of(mechanisms.four_bar(), frame).drifts["stage"].ravel()
    assert 0.98 < link[4] / (-(1.5**2) / (2 * 40)) < 1


def test_a_collision_of_two_motions_at_once_is_a_warning():
    base = fact.example("nanopositioner")
    post = Cylinder((27, 27, -42), (27, 27, 6), diameter=4)
    want = [fact.translation(axis, range=2) for axis in "xy"]
    bodies = [base.body("stage"), replace(base.body("ground"), cylinder=post)]
    report = fact.interference(replace(base, bodies=bodies, want=want))
    assert report.ok
    assert "+1.59 mm of the wanted ±2 mm along y at once" in str(only(report))


def test_bodies_that_nothing_holds_are_named(tmp_path):
    design = replace(boxed(), bodies=[Body("payload", Box(center=(0, 0, 90), size=(5, 5, 5)))])
    with pytest.raises(BuildError, match=r'Nothing joins body "payload" at \(0, 0, 90\) mm to'):
        fact.export(design, tmp_path / "part.stl")
    assert fact.export(design, tmp_path / "part.stl", force=True).solids == 2


def test_ideal_elements_are_refused_by_name(tmp_path):
    design = boxed().adding(Joint("spherical", name="ball"))
    for call in (
        fact.interference,
        fact.mass_properties,
        lambda d: fact.export(d, tmp_path / "a.stl", force=True),
    ):
        with pytest.raises(BuildError, match="no solid form: ball"):
            call(design)


def test_features_finer_than_the_process():
    fin = Box(center=(0, 0, 5), size=(0.3, 10, 10))
    stop = Box(center=(32.4, 0, 22), size=(4, 20, 48))
    comb = [Box(center=(x, 0, 5), size=(2, 10, 10)) for x in (-10, -12.7)]
    design = boxed(fin, stop, *comb)

    def found(least):
        report = fact.interference(design, min_feature=least)
        assert report.ok
        return {(clash.kind, *clash.parts): str(clash) for clash in report.clashes}

    assert found(0.29) == {}
    assert found(0.3) == {}
    assert found(0.35).keys() == {("thin", "ground")}
    assert found(0.5).keys() == {("thin", "ground"), ("narrow", "ground", "stage")}
    coarse = found(0.8)
    assert "is 0.3 mm thick at (0, " in coarse["thin", "ground"]
    assert "are 0.4 mm apart at (30.2" in coarse["narrow", "ground", "stage"]
    assert "has an opening 0.7 mm wide at (-11.35, " in coarse["narrow", "ground"]
    assert coarse["thin", "left"].startswith('Blade "left" is 0.5 mm thick at (-25, 0, 20) mm')
    with pytest.raises(fact.DesignError, match="'min_feature' must be greater than zero"):
        fact.interference(design, min_feature=0)


def test_a_blocked_motion_is_no_reassurance():
    report = fact.interference(boxed(want=[fact.translation("z", range=3)]))
    assert "does not have the wanted motions" in str(report)


def test_the_command(cli, tmp_path):
    design = boxed(Box(center=(25, 0, 10), size=(2, 10, 20)))
    fact.save(design, tmp_path / "a.toml")
    status, out, _ = cli("interference", tmp_path / "a.toml", "--json")
    assert (status, json.loads(out)) == (1, fact.interference(design).to_dict())
    status, out, _ = cli("interference", "example:parallelogram", "--min-feature", "0.8")
    assert (status, out.count("Warning: Blade")) == (0, 2)


def test_the_bodies_between_follow_the_stage():
    frame = Frame((3, 4, 5), 7)
    folded = Travel.of(fact.example("folded-parallelogram"), frame)
    assert_allclose(7 * folded.twists["middle"], [[0, 0, 0, 2, 0, 0]], atol=1e-3)
    stacked = Travel.of(fact.example("xy-stage"), frame)
    assert_allclose(7 * stacked.twists["middle"], [[0, 0, 0, 2, 0, 0], [0] * 6], atol=1e-3)
    # A link turns about its lower notch, by the travel over the distance between its notches.
    link = frame.to_world(Travel.of(mechanisms.four_bar(), frame).twists["left"])
    turn = fact.rotation("z", at=(-25, 3, 0)).twist.vector
    assert_allclose(link, [-1.5 / 40 * turn], atol=1e-3)


def test_a_pose_is_the_exponential_of_its_twist():
    rng = np.random.default_rng(0)
    for size in (0, 1e-9, 1e-4, 1, 3):
        twist = rng.normal(size=6) * np.repeat([size, 1], 3)
        matrix = np.zeros((4, 4))
        matrix[:3] = np.column_stack([np.cross(np.eye(3), twist[:3]), twist[3:]])
        pose = Travel([], {"a": twist[None]}, {"a": np.zeros((1, 1, 6))}).pose("a", np.ones(1))
        assert_allclose(pose, expm(matrix), atol=1e-9)

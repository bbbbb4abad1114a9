"""The analysis against closed forms, and the laws that it must keep."""

import json
from dataclasses import replace

import mechanisms
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import fact
from fact import Blade, Body, Box, BuildError, Design, DesignError, Material, Payload, Wire
from fact.elastic import spectrum
from fact.model.material_table import HANDBOOK, MATERIALS

E, NU, RHO, SY = 200e3, 0.3, 8000, 1000
STEEL = Material(young_gpa=200, poisson=NU, density_kg_m3=RHO, yield_mpa=SY, expansion_ppm_k=10)
LENGTH, DIAMETER = 100, 0.5
AREA, SECOND = np.pi * DIAMETER**2 / 4, np.pi * DIAMETER**4 / 64


def table(*places, payload=None, **keys):
    """A plate of 0.2 kg on slender upright wires, so that beam theory is all but exact."""
    wires = [Wire((x, y, -LENGTH), (x, y, 0), diameter=DIAMETER) for x, y in places]
    stage = Body("stage", Box(center=(0, 0, 5), size=(50, 50, 10)), payload=payload)
    return Design(elements=wires, bodies=[stage], material=STEEL, **keys)


SQUARE = [(x, y) for x in (-20, 20) for y in (-20, 20)]


def near(value, rel=0.005):
    return pytest.approx(value, rel=rel)


def test_a_slender_wire_has_the_textbook_matrix():
    k, bending = fact.analyze(table((0, 0))).stiffness, E * SECOND
    expected = np.zeros((6, 6))
    expected[[0, 1], [3, 4]] = 12 * bending / LENGTH**3
    expected[[3, 4], [0, 1]] = 4 * bending / LENGTH
    expected[[0, 1, 3, 4], [1, 0, 4, 3]] = 6 * bending / LENGTH**2 * np.array([-1, 1, 1, -1])
    expected[2, 5], expected[5, 2] = E * AREA / LENGTH, bending / (1 + NU) / LENGTH
    assert_allclose(k, expected, rtol=0.002, atol=1e-7)


def test_the_centre_and_the_principal_screws_of_a_table():
    report, sway = fact.analyze(table(*SQUARE)), 4 * 12 * E * SECOND / LENGTH**3
    axial = 4 * E * AREA / LENGTH
    assert_allclose(report.center_of_stiffness, (0, 0, -LENGTH / 2), atol=1e-6)
    assert [e.stiffness for e in report.eigenwrenches] == near([sway, sway, axial])
    assert_allclose(report.eigenwrenches[0].wrench.vector, [1, 0, 0, 0, -50, 0], atol=1e-6)
    twist = sway * 800 + 4 * E * SECOND / (1 + NU) / LENGTH
    assert [e.stiffness for e in report.eigentwists] == near([twist, 400 * axial, 400 * axial])
    size = np.sqrt(800 + 50**2)
    assert report.stiffness_ratio == near(400 * axial / size**2 / sway)


def test_principal_screws_keep_their_definitions():
    report = fact.analyze(mechanisms.random_stage((1, 2), np.random.default_rng(3)))
    assert_allclose(report.compliance @ report.stiffness, np.eye(6), atol=1e-7)
    for each in report.eigenwrenches:
        move = report.compliance @ each.wrench.vector * each.stiffness
        assert_allclose(move, [0, 0, 0, *each.wrench.axis], atol=1e-6)
    for each in report.eigentwists:
        load = report.stiffness @ each.twist.vector / each.stiffness
        assert_allclose(load, [0, 0, 0, *each.twist.axis], atol=1e-6)
    coupling = report.stiffness_at(report.center_of_stiffness)[:3, :3]
    assert_allclose(coupling, coupling.T, atol=1e-8 * np.abs(coupling).max())
    assert_allclose(
        report.compliance_at((5, 6, 7)) @ report.stiffness_at((5, 6, 7)), np.eye(6), atol=1e-7
    )


def test_stages_in_series_add_their_compliances():
    design = replace(fact.example("xy-stage"), want=None)
    halves = (
        Design(
            elements=[replace(e, between=("ground", "stage")) for e in design.elements[i : i + 2]]
        )
        for i in (0, 2)
    )
    total = sum(fact.analyze(half).compliance for half in halves)
    assert_allclose(fact.analyze(design).compliance, total, rtol=1e-6, atol=1e-12)


@pytest.mark.parametrize("name", ["piston", "struts", "stacked blades"])
def test_nothing_depends_on_place_orientation_order_or_which_end_is_which(name):
    design, turn = mechanisms.DRAWN[name](), Rotation.from_rotvec([0.3, 1.2, -0.8])

    def moved(flexure):
        keys = {"start": turn.apply(flexure.end) + 1e4, "end": turn.apply(flexure.start) + 1e4}
        if hasattr(flexure, "corner"):
            keys["corner"] = turn.apply(flexure.corner) + 1e4
        if hasattr(flexure, "normal"):
            keys["normal"] = turn.apply(flexure.triad[1])
        return replace(flexure, between=flexure.between[::-1], **keys)

    before = fact.analyze(design)
    after = fact.analyze(replace(design, elements=map(moved, design.elements[::-1])))
    assert_allclose(
        after.center_of_stiffness, turn.apply(before.center_of_stiffness) + 1e4, atol=1e-3
    )
    assert after.stiffness_ratio == near(before.stiffness_ratio, 1e-3)
    assert [e.stiffness for e in after.eigentwists] == near(
        [e.stiffness for e in before.eigentwists], 1e-3
    )
    assert after.frequencies_hz == near(before.frequencies_hz, 0.01)


@pytest.mark.parametrize(("units", "scale"), [("m", 1e-3), ("um", 1e3), ("in", 1 / 25.4)])
def test_nothing_depends_on_the_units(units, scale):
    def design(units, scale):
        wires = [
            Wire(scale * np.array(w.start), scale * np.array(w.end), diameter=scale * 1.2)
            for w in fact.example("screw").elements
        ]
        return Design(elements=wires, units=units, want=[fact.screw("z", 15 * scale, range_deg=1)])

    one, other = fact.analyze(design("mm", 1)), fact.analyze(design(units, scale))
    levers = np.outer(np.repeat([1, scale], 3), np.repeat([1, 1 / scale], 3))
    assert_allclose(
        other.stiffness / levers, one.stiffness, atol=1e-3 * np.abs(one.stiffness).max()
    )
    assert other.frequencies_hz == near(one.frequencies_hz, 1e-3)
    assert other.stress_mpa == near(one.stress_mpa, 1e-3)
    assert other.drives[0].load == near(scale * one.drives[0].load, 1e-3)
    assert [b.load_n for b in other.buckling] == near([b.load_n for b in one.buckling], 1e-3)
    assert other.gravity.stress_mpa == near(one.gravity.stress_mpa, 1e-3)


def test_the_modes_of_a_table_and_their_names():
    modes = fact.analyze(table(*SQUARE)).modes
    wire = RHO * 1e-9 * AREA * LENGTH
    sway = np.sqrt(48e3 * E * SECOND / LENGTH**3 / (0.2 + 4 * 13 / 35 * wire)) / (2 * np.pi)
    assert [mode.frequency_hz for mode in modes[:2]] == near([sway, sway])
    assert [mode.description for mode in modes[:3]] == [
        "wanted translation along x",
        "wanted translation along y",
        "wanted rotation about z through (0, 0, -50) mm",
    ]
    clamped = 22.373 * np.sqrt(1e3 * E * SECOND / (wire * LENGTH**3)) / (2 * np.pi)
    own = [mode for mode in modes if mode.kind == "flexure"]
    assert [mode.frequency_hz for mode in own[:8]] == near([clamped] * 8, 0.01)
    assert all(mode.description.startswith("bending of wire") for mode in own)


def test_each_kind_of_mode_is_told_apart():
    modes = fact.analyze(fact.example("folded-parallelogram")).modes
    assert [(mode.kind, mode.parts) for mode in modes[:3]] == [
        ("wanted", ("stage",)),
        ("body", ("middle",)),
        ("parasitic", ("stage",)),
    ]
    assert modes[1].twist == fact.translation("x").twist
    assert any(mode.description.startswith("twisting of") for mode in modes)
    left, right = fact.example("parallelogram").elements
    thin = fact.analyze(Design(elements=[left, replace(right, thickness=0.1)]))
    assert thin.modes[1].description == "bending of right"
    only_x = fact.analyze(table(*SQUARE, want=[fact.translation("x")]))
    assert [mode.kind for mode in only_x.modes[:3]] == ["wanted", "parasitic", "parasitic"]


def test_a_payload_adds_its_mass_and_its_inertia():
    bare = fact.analyze(table(*SQUARE)).frequencies_hz
    own = 0.2 * 2 * 0.05**2 / 12
    load = Payload(mass_kg=0.6, inertia_kg_m2=(own, own, 2 * own))
    assert fact.analyze(table(*SQUARE, payload=load)).frequencies_hz[:3] == near(
        bare[:3] / [2, 2, 3**0.5]
    )
    aside = [Payload(mass_kg=0.1, center=(x, 0, 5)) for x in (0, 100)]
    found = fact.mass_properties(table(*SQUARE, payload=aside))["stage"]
    assert (found.mass_kg, found.center) == (near(0.4), pytest.approx((25, 0, 5)))
    assert found.inertia_kg_m2[2, 2] == near(own + 0.3 * 0.025**2 + 0.1 * 0.075**2, 1e-9)


@pytest.mark.parametrize("inertia", [(1, 1, 3), (-1, 1, 1), [(1, 1, 0), (0, 1, 0), (0, 0, 1)], 3])
def test_impossible_inertias_are_refused(inertia):
    with pytest.raises(DesignError, match="'inertia_kg_m2' in the payload"):
        Payload(mass_kg=1, inertia_kg_m2=inertia)


def test_a_payload_is_saved_and_patterned(tmp_path):
    load = Payload(mass_kg=0.1, center=(30, 0, 25), inertia_kg_m2=(1e-6, 2e-6, 2e-6))
    design = mechanisms.design_of(mechanisms.struts().elements[:2], Body("strut", payload=load))
    design = fact.circular_pattern(design, 4)
    assert_allclose(design.body("strut_2").payload.tensor, np.diag([2e-6, 1e-6, 2e-6]))
    fact.save(design, tmp_path / "a.toml")
    assert fact.load(tmp_path / "a.toml") == design


def test_load_stress_and_yield_of_guided_wires():
    want = [*(fact.translation(axis, range=2) for axis in "xy"), fact.rotation("z")]
    report, stress = fact.analyze(table(*SQUARE, want=want)), 3 * E * DIAMETER * 2 / LENGTH**2
    along, _, about = report.drives
    assert along.load == near(2 * 48 * E * SECOND / LENGTH**3)
    assert along.stress_mpa == near(dict.fromkeys(report.design.names, stress), 0.02)
    assert (along.safety_factor, along.yield_travel) == near((SY / stress, 2 * SY / stress), 0.02)
    assert report.safety_factor == near(SY / stress / 2**0.5, 0.02)
    assert (about.load, about.stress_mpa) == (None, None)
    brittle = replace(table(*SQUARE, want=want), material=replace(STEEL, yield_mpa=1))
    per_radian = np.hypot(stress / 2 * 800**0.5, 3**0.5 * E / 2.6 * DIAMETER / 2 / LENGTH)
    assert fact.analyze(brittle).drives[2].yield_travel == near(np.degrees(1 / per_radian), 0.02)


@pytest.mark.parametrize("neck", [0.15, 0.3, 0.6, 1.2])
def test_the_stress_in_a_circular_notch(neck):
    """Against Peterson's factor for a bar in bending, in the form (1 + t / 2r)^0.45."""
    notch = fact.Notch((-3, 0, 0), (3, 0, 0), "y", width=neck * 1.5, thickness=neck)
    found = fact.analyze(Design(elements=[notch])).loaded(moment=(0, 1, 0)).stress_mpa["notch1"]
    assert found == near((1 + neck / 6) ** 0.45 * 6 / (1.5 * neck**3), 0.03)


def test_flexures_that_cannot_draw_in_stiffen_and_yield_early():
    """A guided beam that is held at its length adds 0.72 EA u³ / L³."""
    wires = [Wire((0, 0, s * (LENGTH + 5)), (0, 0, s * 5), diameter=DIAMETER) for s in (-1, 1)]
    want = [
        fact.translation("x", range=1),
        *(fact.rotation(axis) for axis in "xyz"),
        fact.translation("y"),
    ]
    report = fact.analyze(Design(elements=wires, material=STEEL, want=want))
    assert report.drives[0].load == near(2 * (12 * E * SECOND + 0.72 * E * AREA) / LENGTH**3)
    # Under the tension N, its roots take N u / 2 · tanh(k) / (k - tanh k), with 2k = L √(N/EI).
    pull = 0.6 * E / LENGTH**2
    k = LENGTH / 2 * np.sqrt(pull * AREA / (E * SECOND))
    bending = pull * AREA / 2 * np.tanh(k) / (k - np.tanh(k)) * DIAMETER / 2 / SECOND
    assert report.stress_mpa["wire1"] == near(bending + pull, 0.02)
    want[0] = fact.translation("x", range=report.drives[0].yield_travel)
    assert fact.analyze(replace(report.design, want=want)).safety_factor == near(1)
    assert "must stretch to make the translation along x, which takes 79%" in report.warnings[0]


def test_a_twisted_blade_stretches_its_edges():
    """Wagner's torque, E t w⁵ θ'³ / 360, and the strain (w θ')² / 12 of the edges."""
    blade = Blade((0, 0, -200), (0, 0, 0), "x", width=20, thickness=0.2)
    report = fact.analyze(
        Design(elements=[blade], material=STEEL, want=[fact.rotation("z", range_deg=60)])
    )
    (drive,), rate = report.drives, np.radians(60) / 200
    assert drive.load - drive.stiffness * np.radians(60) == near(E * 0.2 * 20**5 * rate**3 / 360)
    assert report.stress_mpa["blade1"] > E * (20 * rate) ** 2 / 12 + 3**0.5 * E / 2.6 * 0.2 * rate
    assert "must stretch" in " ".join(report.warnings)


def test_opposed_notches_do_not_stretch():
    notches = [
        fact.Notch((-3 * way, y, 0), (3 * way, y, 0), "y", width=5, thickness=0.2)
        for way, y in ((1, -10), (-1, 0), (1, 10))
    ]
    (drive,) = fact.analyze(Design(elements=notches, want=[fact.rotation("y", range_deg=2)])).drives
    assert drive.stretching < 0.03


def test_flexures_that_draw_in_unequally_buckle():
    """The short ones drop by 0.6 u² / L, twice as far as the long one, and so push it."""
    blades = [
        Blade((x, 0, -length), (x, 0, 0), "x", width=2, thickness=thickness)
        for x, length, thickness in ((-20, 50, 0.5), (0, 100, 0.1), (20, 50, 0.5))
    ]
    report = fact.analyze(
        Design(elements=blades, material=STEEL, want=[fact.translation("x", range=1)])
    )
    strain = np.pi**2 / 3 * (0.1 / 100) ** 2
    assert report.drives[0].buckling_travel == near(np.sqrt(strain * 100 * 1.05 / 0.006), 0.02)
    assert (report.ok, report.safety_factor > 1) == (False, True)
    assert "buckle each other at ±0.24" in " ".join(report.warnings)


def test_a_load_near_buckling_is_not_called_safe():
    report = fact.analyze(fact.example("parallelogram"))
    assert report.loaded((20, 0, 0)).ok
    assert report.loaded((0, 0, -150)).ok
    both = report.loaded((20, 0, -150))
    assert (both.ok, both.safety_factor > 1, both.buckling_factor > 1) == (False, True, True)
    assert "up to 4.09" in both.warnings[0]
    heavy = fact.analyze(table(*SQUARE, payload=Payload(mass_kg=0.01)))
    assert "its weight is 85% of what buckles it" in heavy.warnings[-1]


def test_the_worst_misalignment_is_no_less_than_any_tried():
    blades = [Blade((x, 0, -40), (x, 0, 0), "x") for x in range(-100, 100, 10)]
    report = fact.analyze(Design(elements=[*blades, Wire((5, 0, -10), (5, 0, 0), diameter=0.3)]))
    worst, rng = (
        max(report.worst_misalignment(shift=0.02).stress_mpa.values()),
        np.random.default_rng(0),
    )
    assert worst == near(71700 * 0.02 / 10, 0.05)
    for name, way in zip(report.design.names, rng.normal(size=(21, 3)), strict=True):
        tried = report.misaligned(name, shift=0.02 * way / np.linalg.norm(way))
        assert max(tried.stress_mpa.values()) <= 1.01 * worst


def test_rounded_coordinates_lock_in_no_stress():
    exact = replace(
        mechanisms.tripod(diameter=0.4),
        want=[fact.rotation(a, (0, 0, 50), range_deg=1) for a in "xyz"],
    )
    rough = [replace(w, start=np.round(w.start, 2), end=np.round(w.end, 2)) for w in exact.elements]
    found = fact.analyze(replace(exact, elements=rough)).drives
    assert [d.load for d in found] == near([d.load for d in fact.analyze(exact).drives], 0.01)


def test_buckling_of_a_table_a_column_and_a_pendulum():
    euler = np.pi**2 * E * SECOND / LENGTH**2
    (sway,) = fact.analyze(table(*SQUARE)).buckling
    assert (sway.load_n, *sway.wrench.axis) == near((4 * euler, 0, 0, -1))
    column = fact.analyze(table((0, 0)))
    assert column.loaded((0, 0, -1), at=(0, 0, 0)).buckling_factor == near(euler / 4)
    # With a rigid extension of height h, k L tan(k L) = L / h.
    assert column.loaded((0, 0, -1), at=(0, 0, LENGTH)).buckling_factor == near(
        0.86033**2 * euler / np.pi**2
    )
    assert fact.analyze(table(*SQUARE)).loaded((0, 0, 1)).buckling_factor == np.inf


def test_a_narrow_cantilever_tips_over_at_prandtls_load():
    blade = Blade((0, 0, -400), (0, 0, 0), "x", width=4, thickness=0.2)
    found = fact.analyze(Design(elements=[blade], material=STEEL)).loaded((0, 1, 0), at=(0, 0, 0))
    bending, twisting = E * 4 * 0.2**3 / 12, E / 2.6 * 4 * 0.2**3 / 3 * (1 - 0.63 * 0.05)
    assert found.buckling_factor == near(4.013 * np.sqrt(bending * twisting) / 400**2, 0.025)


def test_loads_are_in_equilibrium_and_gravity_takes_the_flexures_too():
    report = fact.analyze(table(*SQUARE))
    found = report.loaded((1, 2, 3), at=(4, 5, 6), moment=(7, 8, 9))
    wrench = np.array([1, 2, 3, *np.cross((4, 5, 6), (1, 2, 3)) + np.array([7, 8, 9])])
    assert_allclose(sum(load.vector for load in found.loads.values()), -wrench, atol=1e-7)
    assert_allclose(found.twists["stage"].vector, report.compliance @ wrench, atol=1e-9)
    light = replace(
        table((0, 0)), bodies=[Body("stage", Box(center=(0, 0, 0.15), size=(0.6, 0.6, 0.3)))]
    )
    sag = fact.analyze(light).under_gravity("x").twists["stage"].velocity((0, 0, 0))[0]
    weight = RHO * 1e-9 * 9.80665 * np.array([AREA * LENGTH, 0.108])
    assert sag == near(weight @ [1 / 8, 1 / 3] * LENGTH**3 / (E * SECOND))


def test_what_a_misfit_locks_in():
    """One leg of four that is too long by δ loads each with k δ / 4. Three legs take no load."""
    report, stress = fact.analyze(table(*SQUARE)), E * 0.01 / LENGTH / 4
    found = report.misaligned("wire1", shift=(0, 0, 0.01))
    assert [load.vector[2] for load in found.loads.values()] == near(
        AREA * stress * np.array([-1, 1, 1, -1])
    )
    assert max(found.stress_mpa.values()) == near(stress, 0.1)
    assert report.worst_misalignment(shift=0.01).stress_mpa == near(found.stress_mpa)
    assert report.heated(10, "wire1").stress_mpa == near(found.stress_mpa)
    assert report.heated(10, report.design.names).safety_factor > 1e9
    three = fact.analyze(table(*SQUARE[:3])).misaligned("wire1", shift=(0, 0, 0.01))
    assert max(abs(load.vector[2]) for load in three.loads.values()) < 1e-3 * AREA * stress


def test_a_part_that_is_warmer_than_its_base():
    wires = [Wire((0, 0, s * 105), (0, 0, s * 5), diameter=DIAMETER) for s in (-1, 1)]
    report = fact.analyze(Design(elements=wires, material=STEEL))
    found = report.heated(2)
    assert "up to 5.71 MPa more arises at a flexure's root" in found.warnings[0]
    assert found.loads["wire1"].vector[2] == near(E * AREA * 2e-5 * 1.05)
    assert found.buckling_factor == near(np.pi**2 * SECOND / LENGTH**2 / (AREA * 2e-5 * 1.05))
    assert report.heated(50, ["ground", "stage", "wire1", "wire2"]).safety_factor > 1e9


@pytest.mark.parametrize("name", [n for n in fact.example_names() if n != "kinematic-coupling"])
def test_the_examples_get_no_false_warning(name):
    warnings = fact.analyze(fact.example(name)).warnings
    assert [w[:25] for w in warnings] == ["The flexures must stretch"] * (name == "six-wire-plane")


@pytest.mark.parametrize("name", ["four-bar", "piston", "struts", "stacked blades"])
def test_sound_flexures_of_each_kind_get_no_warning(name):
    assert not [w for w in fact.analyze(mechanisms.DRAWN[name]()).warnings if "stubby" in w]


def test_where_the_elastic_model_disagrees_with_the_ideal_one():
    (stubby,) = (w for w in fact.analyze(mechanisms.tripod(diameter=6)).warnings if "stubby" in w)
    assert stubby.startswith("Too stubby to act as a wire: leg, leg_2 and leg_3.")
    in_a_row = fact.analyze(table((-20, 0), (20, 0), (0, 0.8)))
    assert "against the rotation about x through (0, 0.3, -50" in " ".join(in_a_row.warnings)
    assert "so weak that it acts as a freedom" in " ".join(in_a_row.warnings)
    fixed = table(*SQUARE[:3])
    braces = [((-125, y, 5), (-25, y, 5)) for y in (-0.2, 0.2)] + [((0, -125, 5), (0, -25, 5))]
    fixed = fixed.adding(*(Wire(*ends, diameter=DIAMETER) for ends in braces))
    assert fact.check(fixed).dof == 0
    assert any("only that of bending" in warning for warning in fact.analyze(fixed).warnings)


def test_a_blocked_motion_has_no_drive():
    report = fact.analyze(table(*SQUARE, want=[fact.translation(axis, range=1) for axis in "xz"]))
    assert [drive.motion.translation for drive in report.drives] == [(1, 0, 0)]
    assert "The wanted translation along z is blocked, so it is not analysed." in report.warnings
    assert not report.ok


def test_large_structures_are_solved_as_small_ones_are(monkeypatch):
    design = fact.example("xy-stage")
    dense = fact.analyze(design)
    monkeypatch.setattr(spectrum, "_DENSE", 0)
    monkeypatch.setattr("fact.elastic.modes._CUT_OFF", 100)
    sparse = fact.analyze(design)
    assert sparse.frequencies_hz == near(dense.frequencies_hz, 1e-3)
    assert [b.load_n for b in sparse.buckling] == near([b.load_n for b in dense.buckling], 1e-4)


def test_a_long_chain_has_the_modes_of_masses_on_springs():
    count = 60
    names = ["ground", *(f"floor{i}" for i in range(1, count)), "stage"]
    blades = [
        Blade(
            (x, 0, 60 * i),
            (x, 0, 60 * i + 50),
            "x",
            width=20,
            thickness=0.05,
            between=names[i : i + 2],
        )
        for i in range(count)
        for x in (-900, 900)
    ]
    floors = [
        Body(n, Box(center=(0, 0, 60 * i + 55), size=(1820, 20, 10)))
        for i, n in enumerate(names[1:])
    ]
    one = fact.analyze(
        Design(
            elements=[replace(b, between=("ground", "stage")) for b in blades[:2]],
            bodies=[replace(floors[0], name="stage")],
        )
    )
    report = fact.analyze(Design(elements=blades, bodies=floors))
    assert report.stiffness_at((0, 0, 1800))[0, 3] == near(one.stiffness[0, 3] / count)
    expected = 2 * one.frequencies_hz[0] * np.sin((2 * np.arange(3) + 1) * np.pi / (4 * count + 2))
    found = report.frequencies_hz
    assert found[np.abs(found - expected[:, None]).argmin(axis=1)] == near(expected)


@pytest.mark.parametrize(
    ("design", "error", "cause"),
    [
        (fact.example("kinematic-coupling"), BuildError, "no stiffness: ball1, ball2 and ball3"),
        (Design(), BuildError, "no flexures"),
        (
            mechanisms.design_of([Wire((0, 0, 0), (1, 0, 0), between=("a", "stage"))]),
            BuildError,
            "nothing joins stage and a to the ground",
        ),
        (
            Design(elements=[Wire((0, 0, 0), (1, 0, 0), diameter=1e-7)]),
            BuildError,
            'wire "wire1" are too extreme',
        ),
        (
            replace(fact.example("probe"), material="alu-7075"),
            DesignError,
            "Did you mean 'aluminium-7075'",
        ),
        (replace(fact.example("probe"), material="wood"), DesignError, "fact materials"),
    ],
)
def test_what_cannot_be_analysed(design, error, cause):
    with pytest.raises(error, match=cause):
        fact.analyze(design)


def test_bad_questions():
    report = fact.analyze(fact.example("probe"))
    for ask, cause in [
        (lambda: report.loaded((1, 2)), "'force' must be 3 numbers"),
        (lambda: report.loaded((1, 2, 3), body="ground"), "no moving body 'ground'"),
        (lambda: report.under_gravity((0, 0, 0)), "'direction' must be a direction"),
        (lambda: report.misaligned("w11"), "Did you mean 'w1'"),
        (lambda: report.worst_misalignment(shift=float("nan")), "'shift' must be a finite"),
        (lambda: report.heated(5, ["stag"]), "Did you mean 'stage'"),
        (lambda: report.stiffness_at("x"), "'point' must be 3 numbers"),
    ]:
        with pytest.raises(DesignError, match=cause):
            ask()


def test_defaults_are_stated():
    wire = [Wire((0, 0, 0), (30, 0, 0))]
    assert fact.analyze(Design(elements=wire)).notes == [
        "Default material: aluminium-7075.",
        "Default section for wire1: diameter 1 mm.",
        "The mass of stage is that of the shape that export grows.",
    ]
    partial = Design(elements=wire, material=replace(STEEL, yield_mpa=None))
    assert fact.analyze(partial).notes[0] == "The material takes yield_mpa 503 from aluminium-7075."


def test_the_command(cli, tmp_path):
    status, out, _ = cli("analyze", "example:cross-pivot", "--json")
    data = json.loads(out, parse_constant=pytest.fail)
    assert (status, data) == (0, fact.analyze(fact.example("cross-pivot")).to_dict())
    assert data["frequencies_hz"] == sorted(data["frequencies_hz"])
    asked = "--force 0 0 -100 --at 0 0 40 --gravity 1 0 0 --misalignment 0.1 --temperature -20"
    status, out, _ = cli("analyze", "example:parallelogram", "--json", *asked.split())
    assert (status, len(json.loads(out)["responses"])) == (0, 4)
    assert cli("analyze", "example:parallelogram", "--force", 0, 0, -300)[0] == 1
    fact.save(replace(fact.example("parallelogram"), material="stainless-304"), tmp_path / "a.toml")
    status, out, _ = cli("analyze", tmp_path / "a.toml")
    assert (status, "Warning: The wanted travel takes left and right past yield." in out) == (
        1,
        True,
    )


def test_the_materials_against_the_handbooks_ratios(cli):
    ratios = [0.87, 7.9, 0.48, 7.0, 1.8, 10, 7.5, 9.2, 5.5, 20, 20, 25, 18, 29]
    resilience = [77, 6500, 8.1, 1800, 190, 6000, 2100, 5300, 2600, 280, 540, 410, 13000, 24000]
    listed = json.loads(cli("materials", "--json")[1])
    assert [1000 * row["yield_strain"] for row in listed if row["handbook"]] == near(ratios, 0.035)
    assert [row["resilience_kj_m3"] for row in listed[: len(HANDBOOK)]] == near(resilience, 0.035)
    assert all(name in cli("materials")[1] for name in MATERIALS)

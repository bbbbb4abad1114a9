import numpy as np
import pytest
import trimesh
from plane_stress import area, flexibility, loops_in

import fact
from fact.linkages import FourBar
from fact.replacement import configurations, make_compliant

SQUARE = FourBar([(0, 0), (0, 60), (50, 60), (50, 0)])
SKEW = FourBar([(0, 0), (8, 50), (66, 62), (70, 0)], point=(30, 90))
POM = {"depth": 6, "material": "pom"}


def test_the_counts():
    counts = [
        len(configurations(mirror_images=m, mixed=x)) for x in (False, True) for m in (False, True)
    ]
    assert counts == [28, 49, 45, 81]
    merged = {min(code, code[::-1]) for code in configurations(mirror_images=True)}
    assert merged == {min(code, code[::-1]) for code in configurations()}
    # The Handbook keeps those with three rigid links and two pins or more, and finds two kinds.
    assert [c for c in configurations() if "C" in c and "F" not in c and c[:2] == "PP"] == [
        "PPCP",
        "PPPC",
        "PPCC",
    ]


def test_the_derailleur_by_the_handbooks_equations():
    link, stroke, b, h, gamma, factor, young, strength = (
        1.75,
        1.5,
        0.6,
        0.03,
        0.8517,
        2.6762,
        1.43e6,
        2.6e5,
    )
    moment, length, turn = b * h**3 / 12, link / gamma, np.arcsin(stroke / link)
    stiffness = 2 * gamma * factor * young * moment / length
    force = 2 * stiffness * turn / (link * np.cos(turn))
    stress = force * length * (1 - gamma * (1 - np.cos(turn))) * h / (4 * moment)
    psi, pound = 0.006894757, 4.448222
    found = make_compliant(
        FourBar(25.4 * np.array([(0, 0), (0, link), (1.5, link), (1.5, 0)])),
        "ccpp",
        travel_deg=-np.degrees(turn),
        depth=25.4 * b,
        thickness=25.4 * h,
        material=fact.Material(
            young_gpa=young * psi / 1000, yield_mpa=strength * psi, density_kg_m3=2577
        ),
    )
    end = found.linkage.at(found.travel_deg[0])
    assert (end.travel / 25.4, found.flexures[0].length / 25.4) == pytest.approx(
        (stroke, length), rel=1e-3
    )
    # Its K_Θ is 2.6762, where equation A.16 gives 2.655.
    assert (end.force / pound, found.safety_factor) == pytest.approx(
        (force, strength / stress), rel=0.01
    )
    assert found.flexure_mass_kg == pytest.approx(0.4536 * 0.0931 * b * h * length, rel=2e-3)
    assert not found.warnings


@pytest.mark.parametrize("linkage", [SQUARE, SKEW], ids=["square", "skew"])
@pytest.mark.parametrize("code", configurations()[1:])
def test_every_configuration_is_sized_and_cut(linkage, code, tmp_path):
    found = make_compliant(linkage, code, travel_deg=(-10, 15), **POM)
    assert found.safety_factor > 1.999
    assert (found.linkage.springs > 0).tolist() == [letter != "P" for letter in code]
    report = found.cutout.export(tmp_path / "part.stl")
    mesh = trimesh.load_mesh(report.path)
    assert (mesh.is_watertight, mesh.body_count) == (True, max(code.count("P"), 1))
    assert mesh.volume == pytest.approx(report.volume_mm3, rel=1e-5)


@pytest.mark.parametrize(
    ("linkage", "code"),
    [(SQUARE, "CCCC"), (SKEW, "FFFF"), (SKEW, "FFCC")],
)
def test_the_cut_part_has_the_stiffness_of_its_model(linkage, code, ccx, tmp_path):
    found = make_compliant(linkage, code, travel_deg=5, thickness=0.4, **POM)
    path = found.cutout.export(tmp_path / "part.dxf").path
    assert sum(map(area, loops_in(path))) == pytest.approx(found.cutout.area)
    top = np.vstack(found.cutout.loops)
    top = top[top[:, 1].argmax()]
    solid = flexibility(
        path,
        size=1,
        depth=6,
        young_mpa=2900,
        poisson=0.37,
        held=lambda x, y: y < -8,
        ports=[(top, (1, 0), 1.5)],
    )
    model = FourBar(linkage.joints, found.linkage.springs, point=top).at(1e-3)
    assert solid[0, 0] == pytest.approx(model.travel / model.force, rel=0.05)


def test_force_and_stress_against_the_solid_model():
    found = make_compliant(SQUARE, "CCCC", travel_deg=-25, thickness=0.5, depth=2, material="pom")
    end, length = found.linkage.at(-25), found.flexures[0].length
    blades = [fact.Blade((x, 0, 0), (x, length, 0), "x", width=2, thickness=0.5) for x in (0, 50)]
    design = fact.Design(want=[fact.translation("x")], elements=blades, material="pom")
    solid = fact.travel(design, to=end.travel, steps=2, at=(25, length / 2, 0))
    assert end.force == pytest.approx(solid.load[-1], rel=0.05)
    assert found.stress_mpa == pytest.approx(solid.peak_stress_mpa[-1], rel=0.07)


def test_sizing_for_a_torque():
    found = make_compliant(SKEW, "CPPC", travel_deg=20, torque=30, **POM)
    assert found.linkage.at(20).torque == pytest.approx(30)
    with pytest.raises(fact.BuildError, match="mm deep") as refusal:
        make_compliant(SKEW, "CPPC", travel_deg=20, torque=3000, **POM)
    depth = 1.01 * float(refusal.value.cause.split()[-3])
    assert make_compliant(
        SKEW, "CPPC", travel_deg=20, torque=3000, depth=depth, material="pom"
    ).safety_factor == pytest.approx(2, rel=0.01)


def test_warnings():
    assert (
        "falls short"
        in make_compliant(SQUARE, "FFFF", travel_deg=30, thickness=1, **POM).warnings[0]
    )
    assert not make_compliant(SQUARE, "CCCC", travel_deg=10, **POM).warnings
    trapezoid = FourBar([(0, 0), (20, 50), (50, 50), (70, 0)])
    for code in ("CCPP", "PPCC"):
        assert "even S" in make_compliant(trapezoid, code, travel_deg=10, **POM).warnings[0]


@pytest.mark.parametrize(
    ("linkage", "code", "options", "words"),
    [
        (SQUARE, "PPPP", {}, "rigid four-bar itself"),
        (SQUARE, "CFPP", {}, "no model"),
        (SQUARE, "CCX", {}, "four letters"),
        (SQUARE, "CCPP", {"travel_deg": 95}, "dead points"),
        (SQUARE, "CCPP", {"travel_deg": (-55, 55)}, "slip out"),
        (SQUARE, "FFFF", {"thickness": 3}, "too short"),
        (SQUARE, "FFFF", {"depth": -1}, "'depth' must be greater"),
        (FourBar([(0, 0), (50, 50), (0, 50), (50, 0)]), "FFFF", {}, "would hit"),
    ],
)
def test_refusals(linkage, code, options, words):
    with pytest.raises(fact.DesignError, match=words):
        assert make_compliant(linkage, code, **{"travel_deg": 10, **POM, **options}).cutout

import runpy

import numpy as np
import pytest
from checkout import ROOT
from PIL import Image
from solids import assert_flexes, read_solid

import fact

X, Y, Z, ORIGIN = [1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0]
SCRIPTS = ROOT / "examples"

# name: (dof, type number, redundant, motions)
EXPECTED = {
    "probe": (3, 3, 0, [{"rotation": axis, "at": [0, 0, 50]} for axis in (X, Y, Z)]),
    "nanopositioner": (
        3,
        2,
        1,
        [{"rotation": Z, "at": ORIGIN}, {"translation": X}, {"translation": Y}],
    ),
    "six-wire-plane": (
        3,
        1,
        3,
        [{"rotation": X, "at": ORIGIN}, {"rotation": Y, "at": ORIGIN}, {"translation": Z}],
    ),
    "folded-parallelogram": (1, 3, 2, [{"translation": X}]),
    "xy-stage": (2, 10, 2, [{"translation": X}, {"translation": Y}]),
    "kinematic-coupling": (0, 1, 0, []),
    "parallelogram": (1, 3, 1, [{"translation": X}]),
    "cross-pivot": (1, 1, 1, [{"rotation": Y, "at": ORIGIN}]),
    "screw": (1, 2, 0, [{"rotation": Z, "at": ORIGIN, "pitch": 15}]),
}


@pytest.mark.parametrize("name", fact.example_names())
def test_example(name, tmp_path):
    dof, number, redundant, motions = EXPECTED[name]
    design = fact.example(name)
    data = fact.check(design).to_dict()
    assert (data["dof"], data["type"]["number"], data["redundant"]) == (dof, number, redundant)
    assert (data["want"]["match"], data["warnings"]) == (True, [])
    assert data["internal_dof"] == (name == "folded-parallelogram")
    assert data["motions"] == [
        {key: pytest.approx(value, abs=0.005) for key, value in motion.items()}
        for motion in motions
    ]
    if name == "kinematic-coupling":
        with pytest.raises(fact.BuildError, match="no solid form: ball1, ball2 and ball3"):
            fact.export(design, tmp_path / "part.stl")
    else:
        notes = fact.export(design, tmp_path / "part.stl").notes
        assert not any(note.startswith("Warning") for note in notes)
        assert_flexes(design, tmp_path / "part.stl")


def test_all_examples_ship():
    assert fact.example_names() == sorted(EXPECTED)


def test_script_design_a_probe(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(SCRIPTS / "design_a_probe.py"))
    assert "3 DOF Type 3: sphere of rotations about (0, 0, 50) mm" in capsys.readouterr().out
    assert fact.check(fact.load("probe.toml")).ok
    read_solid("probe.stl")


def test_script_explore_a_space(capsys):
    runpy.run_path(str(SCRIPTS / "explore_a_space.py"))
    out = capsys.readouterr().out
    assert "2 DOF Type 3: cylindroid with two rotations about (0, 0, 10)" in out
    assert "pitches -10 and 10" in out
    assert "[0.6, 0.0, 0.8]" in out


@pytest.mark.parametrize(
    ("script", "printed"),
    [
        ("travel_of_a_pivot", "With the drive held: support stiffness"),
        ("parallelogram_by_constraint_model", "takes 4200 N, and drops 1.50 mm"),
        ("large_deflections", "To hold it there takes 8000 N"),
        ("bistable_beam", "unstable at 6.1 mm, and stable again at 8.6 mm"),
        ("pseudo_rigid_bodies", "fixed-guided: 0.34 N, 14.1 MPa"),
        ("compare_beam_models", "exact              (83.94, 49.35) mm"),
        ("count_freedoms", "-2 DOF by count in space, and 1 by geometry"),
        ("compliant_four_bars", "-71.80°,  21.17 N·mm, stable"),
        ("derailleur", "Force at the end of the stroke: 49.2 N"),
        ("building_blocks", "Gain 4 as a frame, and 4.118 by instant centres."),
    ],
)
@pytest.mark.filterwarnings("error::fact.DesignWarning")
def test_scripts_that_plot(script, printed, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(SCRIPTS / f"{script}.py"))
    assert printed in capsys.readouterr().out
    pictures = [Image.open(path).convert("RGB") for path in tmp_path.glob("*.png")]
    colored = [np.ptp(np.asarray(each), axis=2) > 100 for each in pictures]
    assert min(each.sum() for each in colored) > 500

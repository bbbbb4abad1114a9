import json
import os
import subprocess
import sys

import pytest
from solids import read_solid

import fact


@pytest.fixture
def unfinished(tmp_path):
    fact.save(fact.example("probe").without("w3"), tmp_path / "two.toml")
    return tmp_path / "two.toml"


def test_check_prints_type_motions_and_margin(cli):
    status, out, err = cli("check", "example:nanopositioner")
    assert (status, err) == (0, "")
    assert out.splitlines() == [
        "3 DOF Type 2: box of parallel rotations along z",
        "4 constraints, 1 redundant. Matches the wanted motions.",
        "1 redundant among w1, w2, w3 and w4; any one of them can go.",
        "",
        "Motions:",
        "  rotation about z through (0, 0, 0) mm",
        "  translation along x",
        "  translation along y",
        "Loads that a misfit would lock in, to a common scale:",
        "  w1 compression 1; w2 tension 1; w3 compression 1; w4 tension 1",
        "Rank margin: 0.58 (1 is best; rank is lost at 0.001)",
    ]


def test_json_equals_the_report_and_a_mismatch_exits_1(cli, unfinished):
    status, out, _ = cli("check", unfinished, "--json")
    data = json.loads(out)
    assert (status, data) == (1, fact.check(fact.load(unfinished)).to_dict())
    promised = "dof type freedom constraint motions redundant internal_dof want warnings"
    assert data.keys() >= set(promised.split())
    assert data["type"].keys() == {"dof", "number", "name", "parallel"}
    assert data["want"].keys() >= {"type", "match", "missing", "extra"}


def test_a_further_line(cli, unfinished):
    assert cli("check", unfinished, "--line", -18, -31.177, 2, 0, 0, 50)[:2] == (
        0,
        "Independent: it would take away one degree of freedom.\n",
    )
    status, out, _ = cli("check", unfinished, "--line", 9, 0, 0, 9, 0, 50, "--json")
    assert (status, json.loads(out)["verdict"]) == (1, "outside")


def test_catalog(cli):
    lines = cli("catalog")[1].splitlines()
    assert (len(lines), sum(line[15:].startswith("parallel") for line in lines)) == (50, 26)
    assert len(json.loads(cli("catalog", 2, "--json")[1])) == 10
    assert "three lines through the centre" in cli("catalog", 3, 3)[1]
    assert "Not parallel. It needs 4 constraints" in cli("catalog", 2, 10)[1]
    for entry in json.loads(cli("catalog", "--json")[1]):
        design = fact.Design(want=[fact.Motion(**motion) for motion in entry["example"]])
        assert fact.check(design).want.type.to_dict().items() <= entry.items()


def test_examples_are_listed_and_printed(cli, tmp_path):
    assert "example:probe                 3 DOF Type 3   Ball-joint probe" in cli("examples")[1]
    (tmp_path / "copy.toml").write_text(cli("examples", "screw")[1])
    assert fact.load(tmp_path / "copy.toml") == fact.example("screw")


def test_export(cli, tmp_path):
    status, out, err = cli("export", "example:probe", "-o", tmp_path / "probe.stl")
    assert (status, out.startswith("Wrote"), err.startswith("Grew ")) == (0, True, True)
    read_solid(tmp_path / "probe.stl")
    (tmp_path / "empty.toml").write_text("format = 1")
    assert cli("export", tmp_path / "empty.toml", "-o", tmp_path / "x.stl")[0] == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("check", "FILE"),
        ("chek x", "check"),
        ("check nowhere.toml", "nowhere.toml: cannot be read"),
        ("check .", "cannot be read"),
        ("check probe", "write example:probe"),
        ("check example:prob", "Did you mean 'probe'?"),
        ("check example:probe --jsno", "--jsno"),
        ("check example:probe --line 1 2 3", "--line"),
        ("check example:probe --line 1 2 3 1 2 3", "the line has no length"),
        ("check example:probe --line 1 2 3 1 2 nan", "finite"),
        ("catalog 3 40", "Types 1 to 22"),
        ("catalog 3.2", "two whole numbers"),
        ("export example:probe -o part.xyz", "part.xyz: the name of a part ends in .stl, "),
        ("export example:probe -o no/folder/part.stl", "part.stl: No such file"),
        ("view --type 9 1", "0 to 6"),
        ("view example:probe --screenshot out.gif", ".png"),
    ],
)
def test_bad_arguments_exit_2(cli, arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, err = cli(*arguments.split())
    assert (status, out) == (2, "")
    assert cause in err


def test_help_says_what_commands_and_options_do(cli):
    assert "List the 50 types" in cli("--help")[1]
    assert "Print JSON for programs" in cli("check", "--help")[1]


def test_check_loads_nothing_heavy():
    program = (
        "import sys; from fact.cli import run; run(['check', 'example:probe']); print(*sys.modules)"
    )
    out = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout
    heavy = {"scipy", "sympy", "trimesh", "manifold3d", "pyvista", "vtkmodules", "PySide6", "viz"}
    assert "numpy" in out.split()
    assert not (heavy | {"rich", "tomlkit", "matplotlib"}) & set(out.split())


def test_a_console_without_unicode_still_gets_the_answer(command):
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*command, "catalog", "1", "2"], capture_output=True, env=ascii_only)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.startswith(b"1 DOF Type 2: screw")

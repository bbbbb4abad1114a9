"""Bodies that are read from mesh files."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
import trimesh

import fact
from fact import Body, DesignError, Mesh

INCH = 25.4

SHAPED = """\
units = "in"
clearance = 0.1

[[body]]
name = "stage"  # from the CAD model
mesh = "shapes/top.stl"

[[body]]
name = "ground"
cylinder = { from = [0, 0, -2], to = [0, 0, -1], diameter = 3 }
box = [{ size = [1, 1, 1], center = [0, 0, -2] }, { size = [4, 1, 1], center = [0, 0, -2] }]

[[wire]]
from = [0, 0, -1]
to = [0, 0, 0]
"""


@pytest.fixture
def shaped(tmp_path):
    (tmp_path / "shapes").mkdir()
    trimesh.creation.box(bounds=[(-1, -1, 0), (1, 1, 0.5)]).export(tmp_path / "shapes/top.stl")
    (tmp_path / "design.toml").write_text(SHAPED)
    return tmp_path / "design.toml"


def test_a_design_finds_its_mesh_wherever_it_is_saved(shaped, tmp_path):
    design = fact.load(shaped)
    assert fact.mass_properties(design)["stage"].volume_mm3 == pytest.approx(2 * INCH**3)
    fact.save(design, shaped)
    assert shaped.read_text() == SHAPED
    fact.save(design, other := tmp_path / "shapes" / "other.json")
    assert json.loads(other.read_text())["body"][0]["mesh"] == "top.stl"
    assert fact.load(other) == design
    stage = replace(design.body("stage"), mesh=replace(design.body("stage").mesh, units="mm"))
    fact.save(changed := replace(design, bodies=[stage, design.body("ground")]), shaped)
    assert fact.load(shaped) == changed
    assert "# from the CAD model" in shaped.read_text()


@pytest.mark.parametrize(
    ("suffix", "scale", "units"),
    [(".obj", 1, None), (".ply", INCH, "mm"), (".3mf", INCH, None), (".glb", 0.0254, None)],
)
def test_a_mesh_comes_in_at_its_own_scale(suffix, scale, units, shaped, tmp_path):
    mesh = trimesh.creation.box(bounds=scale * np.array([(-1, -1, 0), (1, 1, 0.5)]))
    mesh.invert()
    mesh.export(path := tmp_path / f"top{suffix}")
    design = replace(
        fact.load(shaped), bodies=[Body("stage", mesh=Mesh(path, units=units, up="z"))]
    )
    assert fact.mass_properties(design)["stage"].volume_mm3 == pytest.approx(2 * INCH**3, rel=1e-5)


@pytest.mark.parametrize(
    ("second", "inverted", "volume"),
    [
        ([(0, -1, 0.25), (2, 1, 0.75)], False, 3.5),
        ([(0, -1, 0.25), (2, 1, 0.75)], True, 3.5),
        ([(-0.5, -0.5, 0.1), (0.5, 0.5, 0.4)], False, 2),
        ([(-0.5, -0.5, 0.1), (0.5, 0.5, 0.4)], True, 1.7),
        ([(-1, -1, 0.5), (1, 1, 1)], False, 4),
    ],
)
@pytest.mark.filterwarnings("ignore:Repaired the mesh")
def test_the_shells_of_a_mesh_are_united(second, inverted, volume, shaped, tmp_path):
    first, second = (trimesh.creation.box(bounds=b) for b in ([(-1, -1, 0), (1, 1, 0.5)], second))
    if inverted:
        second.invert()
    (first + second).export(tmp_path / "shapes/top.stl")
    found = fact.mass_properties(fact.load(shaped))["stage"]
    assert found.volume_mm3 == pytest.approx(volume * INCH**3)


def test_a_mesh_of_the_wrong_size_is_doubted_and_no_mesh_is_overwritten(shaped, tmp_path):
    design, path = fact.load(shaped), tmp_path / "shapes/top.stl"
    before = path.read_bytes()
    with pytest.raises(DesignError, match='this is the mesh of body "stage"'):
        fact.export(design, path)
    assert path.read_bytes() == before
    for low in (0, 9000):
        trimesh.creation.box(bounds=[(-900, -900, low), (900, 900, 9900)]).export(path)
        assert "Are the 'units' of its mesh right?" in str(fact.interference(design))


def test_bad_meshes_are_named_with_the_cause(shaped, tmp_path, cli):
    path, box = tmp_path / "shapes/top.stl", trimesh.creation.box()
    whole = box.export(file_type="stl")
    open_box = trimesh.Trimesh(box.vertices, box.faces[:4]).export(file_type="stl")
    sheet = trimesh.Trimesh(np.eye(3), [(0, 1, 2), (0, 2, 1)]).export(file_type="stl")
    for data, cause in [
        (b"", "has no triangles"),
        (whole[:-30], "has no triangles|is not a valid STL"),
        (open_box, r"is not a closed solid: .* See its edge at \(-?0.5, "),
        (sheet, "encloses no volume"),
        (whole[:96] + np.float32("nan").tobytes() + whole[100:], "not a finite number"),
    ]:
        path.write_bytes(data)
        with pytest.raises(DesignError, match=cause):
            fact.interference(fact.load(shaped))
    path.unlink()
    status, _, error = cli("export", shaped, "-o", tmp_path / "part.stl")
    assert status == 2
    assert 'design.toml: the mesh "shapes/top.stl" is not a file in' in error
    assert cli("check", shaped)[0] == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("top.stl", "top.step", ":6: 'file' in the mesh must name a file that ends in .stl, "),
        ("diameter = 3", "radius = 3", ":10: unknown key 'radius' in the cylinder"),
        ("to = [0, 0, -1], d", "to = [0, 0, -2], d", ":10: the cylinder has no length"),
        ("[4, 1, 1]", "[4, 0, 1]", ":11: 'size' in the box must be 3 lengths greater than zero"),
        ("box = [", "box = [3, ", ":11: 'box' in body \"ground\" must be a box with"),
        ("clearance = 0.1", "clearance = 0", ":2: 'clearance' in the design must be greater"),
    ],
)
def test_bad_shapes_are_refused_with_their_line(old, new, message, shaped):
    shaped.write_text(SHAPED.replace(old, new))
    with pytest.raises(DesignError, match=re.escape(message)):
        fact.load(shaped)

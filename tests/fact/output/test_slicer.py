"""What PrusaSlicer makes of the files that are written, and of the meshes that are repaired."""

import re
import shutil
import subprocess

import pytest
import trimesh
from faulty_meshes import FAULTS, stl

import fact
from fact.solids.formats.mesh_reading import read_mesh

pytestmark = pytest.mark.long


@pytest.fixture
def slicer_info(tmp_path):
    if not shutil.which("prusa-slicer"):
        pytest.skip("needs the program prusa-slicer")

    def info(path):
        line = ["prusa-slicer", "--datadir", tmp_path / "settings", "--info", path]
        out = subprocess.run(line, capture_output=True, text=True, check=True).stdout
        return dict(re.findall(r"^(\w+) = +(.*)", out, re.MULTILINE))

    return info


@pytest.mark.parametrize("name", ["parallelogram", "probe", "xy-stage"])
def test_an_exported_3mf_is_one_manifold_part(name, slicer_info, tmp_path):
    report = fact.export(fact.example(name), tmp_path / "part.3mf")
    info = slicer_info(report.path)
    assert (info["manifold"], info["number_of_parts"]) == ("yes", "1")
    assert float(info["volume"]) == pytest.approx(report.volume_mm3, rel=1e-4)
    assert [float(info[f"size_{axis}"]) for axis in "xyz"] == pytest.approx(
        report.size_mm, rel=1e-5
    )


@pytest.mark.filterwarnings("ignore:Repaired the mesh")
@pytest.mark.parametrize("fault", FAULTS)
def test_a_repaired_mesh_is_manifold_to_the_slicer(fault, slicer_info, tmp_path):
    triangles, volume, _ = FAULTS[fault]
    (tmp_path / "faulty.stl").write_bytes(stl(triangles))
    surface = read_mesh(fact.Mesh(tmp_path / "faulty.stl"), "mm")
    trimesh.Trimesh(surface.vertices, surface.triangles, process=False).export(tmp_path / "a.obj")
    info = slicer_info(tmp_path / "a.obj")
    assert (info["manifold"], float(info["volume"])) == ("yes", pytest.approx(volume, rel=1e-5))

"""Meshes with the faults that slicers overlook. The volumes are known in closed form."""

import re
import struct
import warnings

import numpy as np
import pytest
import trimesh
from faulty_meshes import FAULTS, TUBE, TUBE_VOLUME, cube, split_at_one_edge, stl
from scipy.spatial.transform import Rotation

import fact
from fact import DesignError, DesignWarning, Mesh
from fact.solids.formats.mesh_reading import read_mesh


@pytest.fixture
def read(tmp_path):
    """From the bytes of an STL file to the volume of its solid, and what was said of it."""

    def call(data):
        (path := tmp_path / f"{len(list(tmp_path.iterdir()))}.stl").write_bytes(data)
        with warnings.catch_warnings(record=True, action="always") as told:
            surface = read_mesh(Mesh(path), "mm")
        solid = trimesh.Trimesh(surface.vertices, surface.triangles, process=False)
        assert (solid.is_watertight, solid.is_winding_consistent) == (True, True)
        assert all(each.category is DesignWarning for each in told)
        return solid.volume, " ".join(str(each.message) for each in told)

    return call


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_mended_and_told(read, fault):
    triangles, volume, words = FAULTS[fault]
    oblique = Rotation.from_rotvec((0.3, -0.7, 1.1)).as_matrix()
    for turned in (np.array(triangles), np.array(triangles) @ oblique):
        found, told = read(stl(turned))
        assert found == pytest.approx(volume, rel=1e-5)
        assert (words in told, "through itself" in told) == (True, False)


def test_a_sound_mesh_gets_no_word(read):
    assert read(stl(TUBE.triangles)) == (pytest.approx(TUBE_VOLUME), "")


@pytest.mark.parametrize("seed", range(12))
def test_cubes_of_a_random_lattice(read, seed):
    """They touch at faces, edges and corners. Every other lattice has only its outer faces."""
    random = np.random.default_rng(seed)
    cells = np.argwhere(random.random((4, 4, 4)) < 0.5)
    triangles = np.vstack([cube(*cell) for cell in cells])
    if seed % 2:
        squares = (triangles.min(axis=1) + triangles.max(axis=1)).round()
        _, square, counts = np.unique(squares, axis=0, return_inverse=True, return_counts=True)
        triangles = triangles[counts[square.ravel()] == 2]
    assert read(stl(random.permutation(triangles)))[0] == pytest.approx(len(cells))


@pytest.mark.parametrize("seed", range(12))
def test_a_tube_with_random_damage(read, seed):
    random = np.random.default_rng(seed)
    triangles = random.permutation(TUBE.subdivide().triangles)[3:]
    triangles[:30] = triangles[:30, ::-1]
    triangles = np.vstack([triangles, triangles[40:44]])
    volume, told = read(stl(triangles + 1e-6 * random.normal(size=triangles.shape)))
    assert volume == pytest.approx(TUBE_VOLUME, rel=1e-3)
    assert all(words in told for words in ("cracks", "4 repeated", "turned 30 triangles", "hole"))


def test_a_surface_that_passes_through_itself_is_told(read):
    """A square bar that is wound one and a quarter times round, in one plane."""
    angles = np.radians(np.arange(0, 451, 18))[:, None]
    radii, heights = np.array([2, 3, 3, 2]), np.array([0, 0, 1, 1]) + 1e-3 * angles
    rings = np.stack([radii * np.cos(angles), radii * np.sin(angles), heights], axis=-1)
    rings[..., :2] *= 1 + 1e-3 * angles[..., None]
    a, b = rings[:-1], rings[1:]
    c, d = np.roll(b, -1, axis=1), np.roll(a, -1, axis=1)
    sides = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)
    told = read(stl(sides))[1]
    assert float(re.search(r"wrong by about (\d+)%", told)[1]) == pytest.approx(25, abs=5)


def test_a_shape_that_would_be_a_guess_is_refused(read):
    ball = trimesh.creation.icosphere(2).triangles
    x, _, z = ball.mean(axis=1).T
    with pytest.raises(DesignError, match=r"a wide hole in it is not flat\. See its edge at"):
        read(stl(ball[(x < 0) | (z < 0)]))


def test_faults_in_the_frame_of_an_stl_file(read):
    binary = stl(cube(0, 0, 0))
    text = trimesh.creation.box().export(file_type="stl_ascii")
    for data, words in [
        (binary + b"\r\n", "ignored the bytes after"),
        (binary[:80] + struct.pack("<I", 0) + binary[84:], "though it states 0"),
        (b"solid".ljust(80) + binary[80:], ""),
        (text[: text.index("endsolid")].encode(), "missing last line"),
        (text.upper().replace("\n", "\r").encode("utf-16"), ""),
        (text.replace("solid", "solid Träger").encode("cp1252"), ""),
    ]:
        volume, told = read(data)
        assert (volume, words in told, bool(told)) == (pytest.approx(1), True, bool(words))


@pytest.mark.filterwarnings("ignore:Repaired the mesh")
def test_a_repaired_mesh_with_a_sliver_goes_to_step(tmp_path):
    (tmp_path / "top.stl").write_bytes(stl(np.array(split_at_one_edge()) * (60, 20, 8)))
    stage = fact.Body("stage", mesh=Mesh(tmp_path / "top.stl", at=(-30, -10, 40)))
    design = fact.Design(elements=fact.example("parallelogram").elements, bodies=[stage])
    assert fact.export(design, tmp_path / "part.step").solids == 1


@pytest.mark.parametrize("suffix", ["obj", "ply"])
def test_a_text_mesh_as_an_editor_saves_it(suffix, tmp_path):
    text = TUBE.export(file_type=suffix, **({"encoding": "ascii"} if suffix == "ply" else {}))
    text = text if isinstance(text, str) else text.decode()
    (path := tmp_path / f"tube.{suffix}").write_bytes(text.replace("\n", "\r").encode("utf-16"))
    surface = read_mesh(Mesh(path), "mm")
    assert trimesh.Trimesh(surface.vertices, surface.triangles).volume == pytest.approx(TUBE_VOLUME)


def test_each_result_tells_of_the_repair_and_a_command_does_so_once(cli, tmp_path):
    (tmp_path / "top.stl").write_bytes(stl(cube(-30, -10, 40, size=(60, 20, 8))[1:]))
    stage = fact.Body("stage", mesh=Mesh(tmp_path / "top.stl"))
    design = fact.Design(elements=fact.example("parallelogram").elements, bodies=[stage])
    fact.save(design, tmp_path / "a.toml")
    with pytest.warns(DesignWarning, match="Repaired the mesh"):
        told = fact.analyze(design).notes + list(fact.interference(design).warnings)
    assert sum("closed 1 hole" in text for text in told) == 2
    for command in (["analyze"], ["actuate"], ["export", "-o", tmp_path / "part.3mf"]):
        status, _, err = cli(command[0], tmp_path / "a.toml", *command[1:])
        assert (status, err.count("closed 1 hole")) == (0, 1)

"""3MF and glTF against their specifications, and the limits on every mesh file that is read."""

import io
import json
import struct
import tracemalloc
import zipfile
from dataclasses import replace

import lib3mf
import numpy as np
import pytest
import trimesh
from numpy.testing import assert_allclose

import fact
from fact import Body, DesignError, DesignWarning, Mesh
from fact.blocks import Dyad
from fact.solids.formats.mesh_reading import read_mesh

GUIDE = fact.example("parallelogram")


def read_strictly(path):
    """The objects of a 3MF file by name, as the 3MF Consortium's own library reads them."""
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(path))
    assert (reader.GetWarningCount(), model.GetUnit()) == (0, lib3mf.ModelUnit.MilliMeter)
    found, items = {}, model.GetBuildItems()
    while items.MoveNext():
        item = items.GetCurrent()
        mesh = model.GetMeshObjectByID(item.GetObjectResourceID())
        assert mesh.IsManifoldAndOriented()
        corners = np.array([list(vertex.Coordinates) for vertex in mesh.GetVertices()])
        corners += list(item.GetObjectTransform().Fields[3])
        faces = [list(triangle.Indices) for triangle in mesh.GetTriangleIndices()]
        found[mesh.GetName()] = trimesh.Trimesh(corners, faces, process=False)
    return found


def test_a_3mf_passes_lib3mf_in_strict_mode(tmp_path):
    name = 'Träger <1> & "2"'
    report = fact.export(replace(GUIDE, name=name), tmp_path / "one.3mf")
    assert read_strictly(report.path)[name].volume == pytest.approx(report.volume_mm3, rel=1e-5)
    parts = read_strictly(fact.export(GUIDE, tmp_path / "all.3mf", separate=True).path)
    assert parts.keys() == {"ground", "stage", "left", "right"}
    assert parts["left"].volume == pytest.approx(40 * 20 * 0.5, rel=1e-5)
    cutout = Dyad.bent(30, 20, 90, thickness=1, depth=5, material="pla").framework.cutout
    (mesh,) = read_strictly(cutout.export(tmp_path / "dyad.3mf").path).values()
    assert mesh.volume == pytest.approx(5 * cutout.area, rel=1e-5)


def test_a_3mf_far_from_the_origin_keeps_its_blades(tmp_path):
    far = [
        replace(e, start=np.add(e.start, 1e6 + 0.1), end=np.add(e.end, 1e6 + 0.1), thickness=0.3)
        for e in GUIDE.elements
    ]
    path = fact.export(replace(GUIDE, elements=far), tmp_path / "far.3mf", separate=True).path
    blade = read_strictly(path)["left"]
    assert_allclose(blade.extents, (0.3, 20, 40), rtol=1e-4)
    assert_allclose(blade.bounds.mean(axis=0), np.add((-25, 0, 20), 1e6), atol=0.2)


def test_a_glb_has_y_up_and_comes_back_as_it_was(tmp_path):
    fact.export(GUIDE, tmp_path / "part.stl")
    fact.export(GUIDE, path := tmp_path / "part.glb")
    (x0, y0, z0), (x1, y1, z1) = bounds = trimesh.load_mesh(tmp_path / "part.stl").bounds
    data = path.read_bytes()
    tree = json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])
    positions = tree["accessors"][tree["meshes"][0]["primitives"][0]["attributes"]["POSITION"]]
    in_file = 1000 * np.array([positions["min"], positions["max"]])
    assert_allclose(in_file, [(x0, z0, -y1), (x1, z1, -y0)], atol=1e-4)
    corners = read_mesh(Mesh(path, up="y"), "mm").vertices
    assert_allclose([corners.min(axis=0), corners.max(axis=0)], bounds, atol=1e-4)


def test_up_turns_a_mesh_and_a_glb_without_it_is_as_before_with_a_warning(tmp_path, cli):
    trimesh.creation.box(bounds=[(0, 0.01, 0.03), (0.01, 0.03, 0.06)]).export(tmp_path / "a.glb")

    def center(up):
        return read_mesh(Mesh(tmp_path / "a.glb", up=up), "mm").vertices.mean(axis=0)

    assert_allclose([center("z"), center("y")], [(5, 20, 45), (5, -45, 20)], rtol=1e-6)
    with pytest.warns(DesignWarning, match="has no 'up'"):
        assert_allclose(center(None), center("z"))
    fact.save(
        replace(GUIDE, bodies=[Body("stage", mesh=Mesh(tmp_path / "a.glb"))]), tmp_path / "a.toml"
    )
    for command in ("check", "analyze"):
        assert cli(command, tmp_path / "a.toml")[2].count('Give it up = "y"') == 1


def three_mf(resources, build='<item objectid="1"/>', head=""):
    memory = io.BytesIO()
    model = f"{head}<model><resources>{resources}</resources><build>{build}</build></model>"
    with zipfile.ZipFile(memory, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("3D/3dmodel.model", model)
    return memory.getvalue()


def mesh_object(triangles):
    faces = '<triangle v1="0" v2="0" v3="0"/>' * triangles
    vertices = '<vertices><vertex x="0" y="0" z="0"/></vertices>'
    return f'<object id="1"><mesh>{vertices}<triangles>{faces}</triangles></mesh></object>'


def doubling(levels):
    """Objects that each hold the one before twice."""
    return "".join(
        f'<object id="{n + 1}"><components>'
        + f'<component objectid="{n}"/>' * 2
        + "</components></object>"
        for n in range(1, levels)
    )


def glb(corners, nodes):
    meshes = [{"primitives": [{"attributes": {"POSITION": 0}}]}]
    text = json.dumps(
        {"accessors": [{"count": corners}], "meshes": meshes, "nodes": nodes}
    ).encode()
    return struct.pack("<4sIII4s", b"glTF", 2, 20 + len(text), len(text), b"JSON") + text


def ply(faces, body):
    head = f"ply\nformat binary_little_endian 1.0\nelement face {faces}\n"
    return f"{head}property list uint uchar vertex_indices\nend_header\n".encode() + body


TOO_LARGE = {
    "binary.stl": lambda: bytes(80) + struct.pack("<I", 200_001) + bytes(50 * 200_001),
    "text.stl": lambda: b"solid\n" + b"vertex 0 0 0\n" * 600_003,
    "faces.obj": lambda: b"f 1 2 3 4\n" * 100_001,
    "polygon.obj": lambda: b"f" + b" 1" * 3_000_000,
    "lines.obj": lambda: b"v 0 0 0\n" * 2_000_001,
    "faces.ply": lambda: ply(10**9, b""),
    "polygon.ply": lambda: ply(1, struct.pack("<I", 5_000_000) + bytes(5_000_000)),
    "zeros.glb": lambda: glb(3 * 10**9, [{"mesh": 0}]),
    "copies.glb": lambda: glb(3000, [{"mesh": 0}] * 300),
    "packed.3mf": lambda: three_mf(mesh_object(2_100_000)),
    "triangles.3mf": lambda: three_mf(mesh_object(200_001)),
    "copies.3mf": lambda: three_mf(mesh_object(1000), '<item objectid="1"/>' * 201),
    "doubling.3mf": lambda: three_mf(mesh_object(1) + doubling(60), '<item objectid="60"/>'),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_a_mesh_that_is_too_large_is_refused_before_it_is_parsed(name, tmp_path, monkeypatch):
    (tmp_path / name).write_bytes(TOO_LARGE[name]())
    monkeypatch.setattr("trimesh.load_scene", lambda *_, **__: pytest.fail("it was parsed"))
    with pytest.raises(DesignError, match="the limit"):
        read_mesh(Mesh(tmp_path / name), "mm")


def test_a_packed_3mf_is_refused_in_little_memory(tmp_path):
    (tmp_path / "a.3mf").write_bytes(TOO_LARGE["packed.3mf"]())
    tracemalloc.start()
    with pytest.raises(DesignError, match="unpacks to 67 MB"):
        read_mesh(Mesh(tmp_path / "a.3mf"), "mm")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6


def test_lack_of_memory_and_entities_are_not_called_invalid(tmp_path, monkeypatch):
    (tmp_path / "a.3mf").write_bytes(
        three_mf(mesh_object(1), head='<!DOCTYPE model [<!ENTITY a "b">]>')
    )
    with pytest.raises(DesignError, match="has a DOCTYPE"):
        read_mesh(Mesh(tmp_path / "a.3mf"), "mm")

    def exhaust(*_, **__):
        raise MemoryError

    (tmp_path / "b.3mf").write_bytes(three_mf(mesh_object(1)))
    monkeypatch.setattr("trimesh.load_scene", exhaust)
    with pytest.raises(DesignError, match="not enough memory"):
        read_mesh(Mesh(tmp_path / "b.3mf"), "mm")


def test_a_3mf_in_inches_from_lib3mf_with_a_slicers_large_attachment(tmp_path):
    model = lib3mf.get_wrapper().CreateModel()
    model.SetUnit(lib3mf.ModelUnit.Inch)
    box, mesh = trimesh.creation.box((1, 2, 3)), model.AddMeshObject()
    mesh.SetGeometry(
        [lib3mf.Position(tuple(corner)) for corner in box.vertices],
        [lib3mf.Triangle(tuple(face)) for face in box.faces],
    )
    model.AddBuildItem(mesh, lib3mf.get_wrapper().GetIdentityTransform())
    model.QueryWriter("3mf").WriteToFile(str(tmp_path / "a.3mf"))
    with zipfile.ZipFile(tmp_path / "a.3mf", "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("Metadata/plate_1.gcode", bytes(70_000_000))
    corners = read_mesh(Mesh(tmp_path / "a.3mf"), "mm").vertices
    assert_allclose(np.ptp(corners, axis=0), (25.4, 50.8, 76.2))

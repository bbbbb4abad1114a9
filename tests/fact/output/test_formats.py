"""Each format, read back by a reader other than the code that wrote it."""

import re
import sys
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import gmsh
import mechanisms
import numpy as np
import pytest
import pyvista
import svgpathtools
import trimesh
from numpy.testing import assert_allclose
from solids import free_volume, read_solid

import fact
from fact import Body, Box, BuildError, Cylinder, Design, Mesh

INCH = 25.4
PHYSICAL = [name for name in fact.example_names() if name != "kinematic-coupling"]


def inch_design():
    """3 by 0.5 by 2.75 inches, from (-0.5, 0.75, -0.5), and its volume in cubic inches."""
    blades = [
        fact.Blade((x, 1, 0), (x, 1, 2), "x", width=0.5, thickness=0.02, fillet=0.1) for x in (0, 2)
    ]
    bodies = [
        Body("ground", Box(center=(1, 1, -0.25), size=(3, 0.5, 0.5))),
        Body("stage", Box(center=(1, 1, 2.125), size=(2.5, 0.5, 0.25))),
    ]
    volume = 3 * 0.25 + 2.5 * 0.125 + sum(map(free_volume, blades))
    return Design(units="in", elements=blades, bodies=bodies), volume


INCH_BOUNDS = INCH * np.array([(-0.5, 0.75, -0.5), (2.5, 1.25, 2.25)])


def read_step(path, mesh=True):
    """The names, volumes and bounds of the solids. gmsh meshes them with its default settings."""
    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        solids = gmsh.model.occ.importShapes(str(path))
        gmsh.model.occ.synchronize()
        assert {dimension for dimension, _ in solids} == {3}
        if mesh:
            gmsh.model.mesh.generate(3)
            assert all(len(gmsh.model.mesh.getElements(*solid)[1][0]) for solid in solids)
        volumes = {
            gmsh.model.getEntityName(*solid).rsplit("/", 1)[-1]: gmsh.model.occ.getMass(*solid)
            for solid in solids
        }
        assert len(volumes) == len(solids)
        kinds = {gmsh.model.getType(*face) for face in gmsh.model.getEntities(2)}
        return volumes, np.reshape(gmsh.model.getBoundingBox(-1, -1), (2, 3)), kinds
    finally:
        gmsh.finalize()


def signed_area(loop):
    """Of a closed polyline of (x, y, bulge): its polygon, and a circular segment for each arc."""
    points, angles = loop[:, :2], 4 * np.arctan(loop[:, 2])
    after = np.roll(points, -1, axis=0)
    polygon = (points[:, 0] * after[:, 1] - points[:, 1] * after[:, 0]).sum() / 2
    chords, angles = np.linalg.norm(after - points, axis=1)[angles != 0], angles[angles != 0]
    return polygon + ((chords / np.sin(angles / 2)) ** 2 / 8 * (angles - np.sin(angles))).sum()


def read_dxf(path):
    drawing = ezdxf.readfile(path)
    assert (drawing.units, drawing.audit().errors) == (ezdxf.units.MM, [])
    assert all(line.closed for line in drawing.modelspace())
    return [np.array(line.get_points("xyb")) for line in drawing.modelspace()]


def read_svg(path):
    (outline,), _, page = svgpathtools.svg2paths2(str(path))
    size = [float(page[key].removesuffix("mm")) for key in ("width", "height")]
    assert [float(number) for number in page["viewBox"].split()] == [0, 0, *size]
    return size, abs(sum(loop.area(chord_length=0.01) for loop in outline.continuous_subpaths()))


@pytest.mark.parametrize("suffix", [".stl", ".obj", ".ply", ".3mf", ".glb", ".STL"])
def test_an_inch_design_as_a_mesh(suffix, tmp_path):
    design, volume = inch_design()
    report = fact.export(design, path := tmp_path / f"part{suffix}")
    mesh, millimetres = read_solid(path), 1000 if suffix == ".glb" else 1
    expected = INCH_BOUNDS
    if suffix == ".glb":  # y is up, and z is to the front
        expected = np.sort(INCH_BOUNDS[:, [0, 2, 1]] * [1, 1, -1], axis=0)
    assert_allclose(mesh.bounds * millimetres, expected, atol=1e-4)
    assert_allclose([mesh.volume * millimetres**3, report.volume_mm3], volume * INCH**3, rtol=1e-4)
    if suffix == ".3mf":
        assert b'unit="millimeter"' in zipfile.ZipFile(path).read("3D/3dmodel.model")
    else:
        bounds = np.reshape(pyvista.read(path).bounds, (3, 2)).T
        assert_allclose(bounds * millimetres, expected, atol=1e-4)


def test_an_inch_design_as_step_and_as_outlines(tmp_path):
    design, volume = inch_design()
    for suffix in ("stp", "dxf", "svg"):
        notes = fact.export(design, tmp_path / f"part.{suffix}").notes
    volumes, bounds, _ = read_step(tmp_path / "part.stp")
    assert volumes == {"part": pytest.approx(volume * INCH**3, rel=1e-9)}
    assert_allclose(bounds, INCH_BOUNDS, atol=1e-5)
    area, loops = volume / 0.5 * INCH**2, read_dxf(tmp_path / "part.dxf")
    assert sum(map(signed_area, loops)) == pytest.approx(area, rel=1e-7)
    corners = np.vstack(loops)[:, :2]
    assert_allclose([corners.min(axis=0), corners.max(axis=0)], INCH_BOUNDS[:, ::2], atol=1e-6)
    assert [(len(loop), np.count_nonzero(loop[:, 2])) for loop in loops] in (
        [(16, 4), (8, 4)],
        [(8, 4), (16, 4)],
    )
    size, drawn = read_svg(tmp_path / "part.svg")
    assert_allclose([*size, drawn], [3 * INCH, 2.75 * INCH, area], rtol=1e-5)
    assert "Cut it from stock 0.5 in thick." in notes


def step_agrees_with_stl(design, folder):
    fact.export(design, folder / "part.stl")
    fact.export(design, folder / "part.step")
    volumes, _, kinds = read_step(folder / "part.step")
    assert [*volumes.values()] == [pytest.approx(read_solid(folder / "part.stl").volume, rel=1e-3)]
    return kinds


@pytest.mark.parametrize("name", PHYSICAL)
def test_step_of_the_examples(name, tmp_path):
    assert step_agrees_with_stl(fact.example(name), tmp_path) == {"Plane", "Cylinder"}


@pytest.mark.parametrize("name", mechanisms.DRAWN)
def test_step_of_every_kind_of_flexure(name, tmp_path):
    step_agrees_with_stl(mechanisms.DRAWN[name](), tmp_path)


@pytest.mark.parametrize("key", [(0, 1), (1, 2), (2, 6), (3, 8), (4, 3)], ids=str)
def test_step_of_random_layouts(key, tmp_path):
    step_agrees_with_stl(mechanisms.random_stage(key, np.random.default_rng(key), True), tmp_path)


@pytest.mark.parametrize("name", ["struts", "square fillets", "stacked blades", "piston"])
def test_separate_step_solids_are_named_and_exact(name, tmp_path):
    design = mechanisms.DRAWN[name]()
    fact.export(design, tmp_path / "part.step", separate=True)
    volumes, _, _ = read_step(tmp_path / "part.step", mesh=False)
    assert volumes.keys() == {*design.body_names, *design.names}
    for flexure in design.elements:
        assert volumes[flexure.name] == pytest.approx(free_volume(flexure), rel=1e-6)


def test_separate_solids_touch_although_coordinates_are_rounded(tmp_path):
    fact.export(fact.example("six-wire-plane"), tmp_path / "part.step", separate=True)
    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        first, *rest = gmsh.model.occ.importShapes(str(tmp_path / "part.step"))
        assert (len(rest), len(gmsh.model.occ.fuse([first], rest)[0])) == (7, 1)
    finally:
        gmsh.finalize()


def test_a_hollow_mesh_stays_hollow(tmp_path):
    cavity = trimesh.creation.box((40, 10, 4))
    cavity.invert()
    (trimesh.creation.box((60, 20, 8)) + cavity).export(tmp_path / "hollow.stl")
    stage = Body("stage", mesh=Mesh(tmp_path / "hollow.stl", at=(0, 0, 44)))
    design = replace(fact.example("parallelogram"), bodies=[stage])
    fact.export(design, tmp_path / "part.step", separate=True)
    assert read_step(tmp_path / "part.step")[0]["stage"] == pytest.approx(8000)
    assert fact.mass_properties(design)["stage"].volume_mm3 == pytest.approx(8000)


def test_step_without_the_extra_gives_the_command_that_installs_it(cli, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "build123d", None)
    status, _, error = cli("export", "example:probe", "-o", tmp_path / "part.step")
    assert (status, 'pip install ".[step]"' in error) == (2, True)


@pytest.mark.parametrize("suffix", [".stl", ".ply", ".obj", ".3mf", ".glb"])
def test_separate_meshes_are_named_and_add_up(suffix, tmp_path):
    design = fact.example("xy-stage")
    report = fact.export(design, tmp_path / f"part{suffix}", separate=True)
    if suffix in (".stl", ".ply"):
        meshes = {path.stem.removeprefix("part-"): read_solid(path) for path in report.paths}
    else:
        meshes = trimesh.load_scene(report.path, split_objects=True, group_material=False).geometry
    assert meshes.keys() == {"ground", "middle", "stage", "x1", "x2", "y1", "y2"}
    volume = sum(mesh.volume for mesh in meshes.values()) * (1e9 if suffix == ".glb" else 1)
    assert (report.solids, volume) == (7, pytest.approx(report.volume_mm3, rel=1e-5))


def test_names_stay_text(tmp_path):
    names = ["../up", "a'); #9=X('<&\"\nf 1 2 3", "stage", "World", "Größe 轴"]
    design = fact.example("screw")
    elements = [replace(wire, name=name) for wire, name in zip(design.elements, names, strict=True)]
    design = replace(design, name="</title><script>\x1b", elements=elements)
    paths = fact.export(design, tmp_path / "a.stl", separate=True).paths
    assert {path.parent for path in paths} == {tmp_path}
    assert len({path.name.lower() for path in paths}) == 7
    for suffix in ("obj", "3mf", "glb", "step"):
        fact.export(design, tmp_path / f"a.{suffix}", separate=True)
    assert len(re.findall("^o ", (tmp_path / "a.obj").read_text("utf-8"), re.MULTILINE)) == 7
    for suffix in ("3mf", "glb"):
        assert len(trimesh.load_scene(tmp_path / f"a.{suffix}").dump()) == 7
    read = read_step(tmp_path / "a.step", mesh=False)[0]
    assert {"a'); #9=X('<&\" f 1 2 3", "stage_2", "Größe 轴"} < read.keys()
    fact.export(replace(fact.example("parallelogram"), name=design.name), tmp_path / "a.svg")
    assert ElementTree.parse(tmp_path / "a.svg").getroot()[0].text == "</title><script>"


def test_no_file_is_replaced_unless_all_can_be(tmp_path):
    (tmp_path / "a-ground.stl").write_text("old")
    (tmp_path / "a-w3.stl").mkdir()
    with pytest.raises(IsADirectoryError):
        fact.export(fact.example("probe"), tmp_path / "a.stl", separate=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a-ground.stl", "a-w3.stl"]
    assert (tmp_path / "a-ground.stl").read_text() == "old"


@pytest.mark.parametrize(
    ("name", "depth"),
    [
        ("four-bar", 12),
        ("filleted four-bar", 12),
        ("shuttle", 10),
        ("nested xy", 10),
        ("folded suspension", 10),
        ("turned four-bar", 12),
    ],
)
def test_an_outline_is_the_profile_of_the_solid(name, depth, tmp_path):
    design = mechanisms.DRAWN[name]()
    for suffix in ("step", "dxf", "svg"):
        fact.export(design, tmp_path / f"part.{suffix}")
    (volume,) = read_step(tmp_path / "part.step", mesh=False)[0].values()
    areas = [signed_area(loop) for loop in read_dxf(tmp_path / "part.dxf")]
    assert sum(area > 0 for area in areas) == 1
    assert sum(areas) == pytest.approx(volume / depth, rel=1e-6)
    assert read_svg(tmp_path / "part.svg")[1] == pytest.approx(volume / depth, rel=1e-4)


def test_an_outline_is_not_mirrored(tmp_path):
    """Seen from +z, the stage is above and to the right, in both drawings."""
    stage = Body("stage", cylinder=Cylinder((30, 40, -5), (30, 40, 5), diameter=20))
    design = mechanisms.design_of([mechanisms.leaf((0, 0), (24, 32))], stage)
    fact.export(design, tmp_path / "part.dxf")
    fact.export(design, tmp_path / "part.svg")
    outline = max(read_dxf(tmp_path / "part.dxf"), key=signed_area)
    assert_allclose(np.linalg.norm(outline[outline[:, 2] != 0, :2] - (30, 40), axis=1), 10)
    (path,), _, page = svgpathtools.svg2paths2(str(tmp_path / "part.svg"))
    arc = next(step for step in path if isinstance(step, svgpathtools.Arc) and step.radius.real > 9)
    assert arc.center == pytest.approx(float(page["width"][:-2]) - 10 + 10j, abs=0.02)


def test_flat_blades_are_cut_from_sheet_with_a_warning(tmp_path):
    notes = fact.export(mechanisms.flat_spring(), tmp_path / "part.dxf").notes
    assert "Cut it from stock 0.8 mm thick." in notes
    assert notes[-1].startswith("Warning: bodies cut from so thin a sheet bend too.")
    assert sum(signed_area(loop) > 0 for loop in read_dxf(tmp_path / "part.dxf")) == 1


@pytest.mark.parametrize(
    ("design", "cause"),
    [
        (fact.example("probe"), 'wire "w1" has no constant outline'),
        (fact.example("cross-pivot"), 'blade "back" does not run between the same two faces as'),
        (
            replace(
                fact.example("parallelogram"),
                bodies=[Body("stage", Box(center=(0, 0, 44), size=(60, 30, 8)))],
            ),
            'the shape of "stage" does not run between',
        ),
    ],
)
def test_other_parts_have_no_outline(design, cause, tmp_path):
    with pytest.raises(BuildError, match=f"not one extruded profile: {cause}"):
        fact.export(design, tmp_path / "part.svg")


def test_a_profile_that_is_too_thin_says_that_its_formats_differ(tmp_path):
    design = fact.library.entry("nested-xy-stage").design(length=60)
    solid, flat = (fact.export(design, tmp_path / name) for name in ("a.stl", "a.dxf"))
    assert solid.size_mm[2] > flat.size_mm[2] == pytest.approx(10)
    assert all(any("grown in 3D" in note for note in each.notes) for each in (solid, flat))


def test_a_cutout_as_step(tmp_path):
    """A closed frame, so that its outline has a hole."""
    nodes = [(-20, 0), (0, 0), (40, 0), (40, 30), (0, 30)]
    members = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 1)]
    frame = fact.blocks.Framework(nodes, members, fixed=[0], thickness=1, depth=5, material="pla")
    assert len(frame.cutout.loops) == 2
    volumes, bounds, _ = read_step(frame.cutout.export(tmp_path / "frame.step").path)
    assert volumes == {"frame": pytest.approx(5 * frame.cutout.area, rel=1e-6)}
    assert_allclose(bounds[:, 2], (0, 5), atol=1e-5)

"""The bodies and flexures of an exported part, judged from the STL."""

from dataclasses import replace

import mechanisms
import numpy as np
import pytest
import spaces_by_hand as hand
import trimesh
from manifold3d import Manifold
from numpy.testing import assert_allclose
from scipy.optimize import lsq_linear
from scipy.spatial.transform import Rotation
from solids import assert_flexes, cut_apart, envelope, read_solid, wires

import fact
from fact import Blade, Body, Box, BuildError, Cylinder, Design, Mesh, Wire
from fact.geometry.capsules import segment_distance
from fact.solids.convex import separation


@pytest.fixture
def stl(tmp_path):
    return tmp_path / "part.stl"


def exported(design, stl, **options):
    """The bodies as the file has them, in the design's coordinates."""
    fact.export(design, stl, **options)
    bodies, origin = cut_apart(design, read_solid(stl))
    return {name: body.translate(origin) for name, body in bodies.items()}


def flat_area(shape, normal):
    """Of the outermost face that looks this way."""
    mesh = shape.to_mesh64()
    mesh = trimesh.Trimesh(mesh.vert_properties, mesh.tri_verts, process=False)
    heights = mesh.triangles @ normal
    return mesh.area_faces[(heights > heights.max() - 1e-4).all(axis=1)].sum()


@pytest.mark.parametrize("careless", [False, True])
@pytest.mark.parametrize("key", hand.PARALLEL, ids=str)
def test_random_layouts_flex(key, careless, stl):
    design = mechanisms.random_stage(key, np.random.default_rng([*key, careless]), careless)
    fact.export(design, stl)
    assert_flexes(design, stl)


@pytest.mark.parametrize("seed", range(4))
def test_tangled_stages_in_series_flex(seed, stl):
    design = mechanisms.random_chain(np.random.default_rng(seed))
    fact.export(design, stl)
    assert_flexes(design, stl)


@pytest.mark.parametrize("name", mechanisms.DRAWN)
def test_every_kind_of_flexure_has_its_closed_form_volume_and_flexes(name, stl):
    design = mechanisms.DRAWN[name]()
    assert not [note for note in fact.export(design, stl).notes if note.startswith("Warning")]
    assert_flexes(design, stl)


@pytest.mark.parametrize("profile", ["circular", "corner-filleted"])
def test_a_notch_is_as_thin_as_it_says_and_no_thinner(profile, stl):
    fact.export(mechanisms.four_bar(profile=profile), stl)
    neck = read_solid(stl).section((0, 1, 0), (0, 3, 0)).vertices[:, 0]
    assert_allclose(np.unique(neck.round(4))[[0, -1]], [-25.3, 25.3])
    assert np.abs(neck).min() == pytest.approx(24.7)


def test_the_fillet_option_leaves_given_fillets_alone(stl):
    left, right = fact.example("parallelogram").elements
    fact.export(Design(elements=[replace(left, fillet=3), right]), stl, fillet=1)
    assert_flexes(Design(elements=[replace(left, fillet=3), replace(right, fillet=1)]), stl)
    with pytest.raises(fact.DesignError, match="'fillet' in blade \"left\" must be at most 8"):
        fact.export(Design(elements=[left]), stl, fillet=9)


@pytest.mark.parametrize("name", ["probe", "screw", "cross-pivot", "six-wire-plane", "xy-stage"])
def test_the_base_is_flat_lowest_and_has_four_holes_and_the_stage_has_a_face(name, stl):
    design = replace(fact.example(name), bodies=[Body("middle")] * (name == "xy-stage"))
    bodies = exported(design, stl)
    ground, stage = bodies["ground"], bodies["stage"]
    assert ground.genus() == 4
    assert flat_area(ground, (0, 0, -1)) == pytest.approx(ground.project().area(), rel=1e-3)
    assert flat_area(stage, (0, 0, 1)) == pytest.approx(stage.project().area(), rel=0.02)
    assert ground.bounding_box()[2] < stage.bounding_box()[2]


def test_the_mounting_holes_are_where_the_note_says(stl):
    design = fact.example("parallelogram")
    notes = fact.export(design, stl).notes
    assert (
        "The base has mounting holes of 4.5 mm (for M4) at (-23, 0, -6) mm and (23, 0, -6) mm."
        in notes
    )
    ground = exported(design, stl)["ground"]
    for x in (-23, 23):
        screws = (Manifold.cylinder(99, r, center=True).rotate((90, 0, 0)) for r in (2.2, 2.4))
        assert [(ground ^ s.translate((x, 0, -6))).is_empty() for s in screws] == [True, False]


@pytest.mark.parametrize("name", ["probe", "cross-pivot", "xy-stage", "folded-parallelogram"])
def test_a_part_keeps_its_shape_when_it_is_moved_and_turned(name):
    design = replace(fact.example(name), want=None)
    design = replace(design, bodies=[Body(body.name) for body in design.bodies])
    turn = Rotation.from_rotvec([0.7, -1.1, 0.4])

    def moved(flexure):
        keys = {key: turn.apply(getattr(flexure, key)) + 300 for key in ("start", "end")}
        if isinstance(flexure, Blade):
            keys["normal"] = turn.apply(flexure.normal)
        return replace(flexure, **keys)

    before = fact.mass_properties(design)
    after = fact.mass_properties(replace(design, elements=map(moved, design.elements)))
    for body in before.keys() - {"ground"}:
        assert after[body].mass_kg == pytest.approx(before[body].mass_kg, rel=0.01)
        assert_allclose(after[body].center, turn.apply(before[body].center) + 300, atol=0.05)


@pytest.mark.parametrize("travel", [1, 6])
def test_the_gap_is_left_at_the_end_of_the_travel(travel, stl):
    """Of a folded parallelogram, whose middle body goes half as far as its stage."""
    folded = fact.example("folded-parallelogram")
    design = replace(folded, want=[fact.translation("x", range=travel)], clearance=3)
    bodies = exported(design, stl)
    for way in (-1, 1):
        stage = bodies["stage"].translate((way * travel, 0, 0))
        assert stage.min_gap(bodies["ground"], 9) > 3 - 1e-2


def test_the_gap_is_left_when_all_motions_are_made_at_once(stl):
    want = [*(fact.rotation(axis, range_deg=8) for axis in "xy"), fact.translation("z", range=3)]
    bodies = exported(replace(fact.example("six-wire-plane"), want=want, clearance=1), stl)
    gaps = [
        bodies["stage"].rotate((x, y, 0)).translate((0, 0, -3)).min_gap(bodies["ground"], 9)
        for x in (-8, 8)
        for y in (-8, 8)
    ]
    assert 0.9 < min(gaps) < 3


def test_bodies_keep_the_clearance_from_the_flexures(stl):
    design = replace(mechanisms.random_stage((0, 1), np.random.default_rng(5)), clearance=1.5)
    bodies = exported(design, stl).values()
    for wire in design.elements:  # a box with these corners lies within the clearance
        room = envelope(wire, np.zeros(3), 0.9, 0.01, 0.99)
        assert all((room ^ body).is_empty() for body in bodies)


def test_a_body_of_several_shapes_is_joined_up(stl):
    halves = [Box(center=(x, 0, 46), size=(14, 24, 6)) for x in (-25, 25)]
    design = replace(fact.example("parallelogram"), bodies=[Body("stage", halves)])
    stage = exported(design, stl)["stage"]
    assert stage.bounding_box()[3:] == pytest.approx((32, 12, 49), abs=0.01)


def test_shapes_that_barely_touch_get_a_bar(stl):
    halves = [Box(center=(x, 0, z), size=(30.1, 20, 8)) for x, z in ((-15, 44), (15, 51.95))]
    left, right = fact.example("parallelogram").elements
    elements = [left, replace(right, end=(25, 0, 47.95))]
    stage = exported(Design(elements=elements, bodies=[Body("stage", halves)]), stl)["stage"]
    waist = stage.rotate((0, 90, 0)).slice(0.2) ^ stage.rotate((0, 90, 0)).slice(-0.2)
    assert waist.area() > 4 * 20 * 0.5  # four times a blade's


def test_a_stage_moves_inside_a_ground_that_is_a_mesh_of_a_ring(stl, tmp_path):
    trimesh.creation.annulus(48, 60, 12).export(tmp_path / "ring.stl")
    ground = Body("ground", mesh=Mesh(tmp_path / "ring.stl"))
    bodies = exported(replace(fact.example("six-wire-plane"), bodies=[ground]), stl)
    assert bodies["ground"].bounding_box() == pytest.approx((-60, -60, -6, 60, 60, 6), abs=1e-3)
    assert bodies["stage"].genus() == 0


def test_masses_against_closed_forms():
    design = replace(
        fact.example("nanopositioner"),
        material=fact.Material(density_kg_m3=2000),
        units="in",
        bodies=[
            Body("stage", cylinder=Cylinder((0, 0, 0), (0, 0, 6), diameter=70)),
            Body("ground", Box(center=(1, 2, -43), size=(60, 80, 6))),
        ],
    )
    found, inch = fact.mass_properties(design), 0.0254
    disk, box = 2000 * inch**3 * np.array([np.pi * 35**2 * 6, 60 * 80 * 6])
    assert found["stage"].mass_kg == pytest.approx(disk, rel=5e-4)
    turning = np.diag([35**2 / 4 + 3, 35**2 / 4 + 3, 35**2 / 2])
    assert_allclose(found["stage"].inertia_kg_m2 / (disk * inch**2), turning, rtol=1e-3, atol=1e-9)
    assert (found["ground"].mass_kg, found["ground"].center) == (
        pytest.approx(box),
        pytest.approx((1, 2, -43)),
    )
    turning = np.diag([80**2 + 36, 60**2 + 36, 60**2 + 80**2]) / 12
    assert_allclose(found["ground"].inertia_kg_m2 / (box * inch**2), turning, atol=1e-9)


def test_masses_of_grown_bodies_against_their_files(tmp_path):
    design = replace(mechanisms.random_stage((1, 2), np.random.default_rng(1)), material="PLA")
    fact.export(design, tmp_path / "part.stl", separate=True)
    for name, found in fact.mass_properties(design).items():
        mesh = read_solid(tmp_path / f"part-{name}.stl")
        assert found.mass_kg == pytest.approx(1240e-9 * mesh.volume, rel=1e-4)
        assert_allclose(found.center, mesh.center_mass, atol=1e-3)
        inertia = 1240e-15 * mesh.moment_inertia
        assert_allclose(found.inertia_kg_m2, inertia, atol=1e-4 * inertia.max())


@pytest.mark.parametrize(("units", "millimetres"), [("in", 25.4), ("m", 1000), ("um", 0.001)])
def test_the_file_is_in_millimetres(units, millimetres, stl):
    design = replace(fact.example("nanopositioner"), units=units)
    report = fact.export(design, stl)
    mesh = assert_flexes(design, stl)
    assert_allclose(mesh.extents, millimetres * np.array([60, 60, 52]), rtol=1e-6)
    volume = 48 * 48 * 6 + 60 * 60 * 6 + 4 * 40 * np.pi * 0.6**2
    assert_allclose([mesh.volume, report.volume_mm3], volume * millimetres**3, rtol=1e-5)


def test_a_distant_part_keeps_its_thin_features(stl):
    far = np.array([1e6, -2e6, 3e5]) + 0.123
    blades = [Blade(far + np.array([x, 0, 0]), far + np.array([x, 0, 40]), "x") for x in (0, 30)]
    report = fact.export(Design(elements=blades), stl)
    assert_flexes(Design(elements=blades), stl)
    assert (
        "Default section for blade1 and blade2: width 20 mm and thickness 0.67 mm." in report.notes
    )


def test_square_wires_reversed_ends_and_a_box_that_needs_pads(stl):
    design = Design(
        bodies=[Body("stage", Box(center=(0, 0, 15), size=(20, 20, 4)))],
        elements=[
            Wire((20, 0, -30), (20, 0, 0), side=1),
            Wire((-20, 0, 0), (-20, 0, -30), side=1, between=("stage", "ground")),
            Blade((0, 20, -30), (0, 20, 0), "y", width=20, thickness=0.4),
        ],
    )
    fact.export(design, stl)
    assert assert_flexes(design, stl).bounds[1, 2] == pytest.approx(17)


def test_a_wire_that_leaves_a_box_at_a_slant_keeps_its_whole_length(stl):
    design = wires([((40, 0, -30), (10, 0, 0)), ((-40, 0, -30), (-10, 0, 0))])
    design = replace(design, bodies=[Body("stage", Box(center=(0, 0, 5), size=(40, 40, 10)))])
    fact.export(design, stl)
    assert_flexes(design, stl)


def test_a_stage_held_from_all_sides_is_not_sealed_in(stl):
    corners = np.array([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)])
    design = wires([(40 * corner, 5 * corner) for corner in corners], diameter=1)
    fact.export(design, stl)
    mesh = assert_flexes(design, stl)
    assert mesh.volume < 0.5 * mesh.convex_hull.volume


def test_flexures_that_cross_are_refused_unless_forced(stl):
    design = wires([((-15, 0, -15), (15, 0, 15)), ((15, 0, -15), (-15, 0, 15))])
    with pytest.raises(BuildError, match=r'"wire1" and wire "wire2" cross at \(0, 0, 0\) mm'):
        fact.export(design, stl)
    assert not stl.exists()
    assert "welded" in fact.export(design, stl, force=True).notes[-1]
    read_solid(stl)


def test_wires_may_share_an_end(stl):
    design = wires([(foot, (0, 0, 50)) for foot in [(30, 0, 0), (-15, 26, 0), (-15, -26, 0)]])
    assert any("is fused with" in note for note in fact.export(design, stl).notes)
    read_solid(stl)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"elements": []}, "no flexures"),
        (
            {"bodies": [Body("stage", Box(size=(60, 60, 30)))]},
            '"stage" is in the free length of wire "w1"',
        ),
        (
            {"bodies": [Body(b, Box(size=(5, 5, 5))) for b in ("stage", "ground")]},
            '"ground" and body "stage" collide',
        ),
    ],
)
def test_parts_that_cannot_flex_are_refused(change, cause, stl):
    stl.write_text("old")
    with pytest.raises(BuildError, match=cause):
        fact.export(replace(fact.example("nanopositioner"), **change), stl)
    assert stl.read_text() == "old"


def test_an_end_with_no_room_for_its_body_is_named(stl):
    design = wires([((0, 0, -30), (0, 0, 0)), ((-20, 0, 0.6), (20, 0, 0.6))], diameter=1)
    with pytest.raises(BuildError, match='no room where wire "wire1" joins "stage"'):
        fact.export(design, stl)


def test_a_part_with_the_wrong_motions_comes_with_a_warning(stl):
    notes = fact.export(fact.example("probe").without("w1"), stl).notes
    assert notes[-1].startswith("Warning: This design does not have the wanted motions.")


def test_segment_distance_against_bounded_least_squares():
    rng = np.random.default_rng(0)
    for first, second in rng.integers(-2, 3, size=(300, 2, 2, 3)).astype(float):
        runs = np.column_stack([first[1] - first[0], second[0] - second[1]])
        best = lsq_linear(runs, second[0] - first[0], bounds=(0, 1), method="bvls")
        assert segment_distance(first, second) == pytest.approx(np.linalg.norm(best.fun), abs=1e-7)


def test_separation_against_the_gap_between_meshes():
    rng = np.random.default_rng(0)
    for _ in range(100):
        first, second = rng.normal(size=(2, 9, 3)) + 2 * rng.normal(size=(2, 1, 3))
        normal, distance = separation(first, second)
        gap = Manifold.hull_points(first).min_gap(Manifold.hull_points(second), 99)
        assert distance == pytest.approx(gap, abs=1e-7)
        assert not gap or (first @ normal).min() - (second @ normal).max() == pytest.approx(gap)

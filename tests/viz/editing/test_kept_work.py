"""What the viewer must not lose: comments, the size of a design, and the truth of its figures."""

import os
import shutil
from dataclasses import replace

import numpy as np
import promises
import pytest
import trimesh

import fact
from fact import Body, DesignError, Mesh, Wire
from fact.files.tables import to_tables
from fact.model.conversion import in_units
from viz.editing.items import Item
from viz.editing.session import Session
from viz.work.study import Study

COMMENTED = """\
# The probe of the lab.
format = 1

# The stylus must tilt.
[[want]]
rotation = "x"  # first
at = [0, 0, 50]

# Bought from the usual shop.
[[wire]]
from = [36, 0, 2]  # measured
to = [15, 0, 30]

# The spare one.
[[wire]]
from = [-18, 31.177, 2]
to = [-7.5, 12.99, 30]
"""


@pytest.fixture
def session(tmp_path):
    (tmp_path / "a.toml").write_text(COMMENTED)
    return Session(fact.load(tmp_path / "a.toml"), tmp_path / "a.toml")


def delete_and_save(session, item):
    session.select([item])
    session.delete()
    session.save(session.path)


@pytest.mark.parametrize("item", [Item("element", "wire1"), Item("want", 0)])
def test_delete_save_undo_save_gives_the_file_back(session, item):
    delete_and_save(session, item)
    assert session.path.read_text().count("#") == COMMENTED.count("#") - 2
    session.undo()
    session.save(session.path)
    assert session.path.read_text() == COMMENTED


def test_comments_come_back_beside_later_edits_and_comments(session):
    delete_and_save(session, Item("element", "wire1"))
    session.path.write_text("# Added in an editor.\n" + session.path.read_text())
    session.reload()
    session.undo()
    session.select([Item("element", "wire1")])
    session.enter("diameter", "0.8")
    session.save(session.path)
    text = session.path.read_text()
    assert "# Bought from the usual shop.\n[[wire]]\nfrom = [36, 0, 2]  # measured\n" in text
    assert (text.count("#"), fact.load(session.path)) == (COMMENTED.count("#") + 1, session.design)


def test_a_new_flexure_with_an_old_name_gets_no_old_comments(session):
    delete_and_save(session, Item("element", "wire2"))
    session.add(Wire((0, 9, 0), (0, 9, 30)))
    session.save(session.path)
    assert (session.design.names[-1], "spare" in session.path.read_text()) == ("wire2", False)


def test_comments_outlast_their_file_and_a_detour_through_json(session, tmp_path):
    session.path.unlink()
    session.save(tmp_path / "a.json")
    session.save(tmp_path / "b.toml")
    assert (tmp_path / "b.toml").read_text() == COMMENTED


def test_no_output_of_the_viewer_replaces_the_design(session, tmp_path):
    for name in ("report.html", "copy.json"):
        (tmp_path / name).symlink_to(session.path)
    with pytest.raises(DesignError, match="another name"):
        session.require_new_output(tmp_path / "report.html")
    with pytest.raises(DesignError, match="another name"):
        session.save(tmp_path / "copy.json")


def test_every_length_of_every_key_is_converted_and_comes_back(tmp_path):
    design = fact.load(
        shutil.copytree(promises.FOLDER / "format-1", tmp_path / "f") / "every-key.toml"
    )
    other = "um" if design.units != "um" else "mm"
    there = in_units(design, other)
    ratio = there.clearance / design.clearance
    assert ratio != 1
    lengths = (
        "from to corner at center size width thickness diameter side fillet radius pitch range"
    )

    def compare(old, new, key=""):
        if isinstance(old, dict):
            for key in old.keys() - {"units", "wrenches"}:
                compare(old[key], new[key], key)
        elif isinstance(old, list):
            for pair in zip(old, new, strict=True):
                compare(*pair, key)
        elif key in [*lengths.split(), "clearance"]:
            assert new == pytest.approx(old * ratio, rel=1e-14), key
        else:
            assert new == old, key

    compare(to_tables(design), to_tables(there))
    ratio = 1
    compare(to_tables(design), to_tables(in_units(in_units(design, "in"), design.units)))
    ratio = there.clearance / design.clearance
    raw = [each.elements[-1].wrench.vector for each in (design, there)]
    np.testing.assert_allclose(raw[1], raw[0] * np.repeat([1, ratio], 3))


@pytest.fixture
def meshed_guide(tmp_path):
    trimesh.creation.box(bounds=[(-30, -10, 40), (30, 10, 48)]).export(tmp_path / "top.stl")
    stage = Body("stage", mesh=Mesh(tmp_path / "top.stl"))
    return replace(fact.example("parallelogram"), bodies=[stage])


def test_a_part_is_the_same_in_other_units(meshed_guide):
    design = replace(
        meshed_guide, elements=[replace(e, thickness=None) for e in meshed_guide.elements]
    )
    inches = in_units(design, "in")
    assert inches.want[0].range == pytest.approx(2 / 25.4)
    reports = [fact.analyze(each) for each in (design, inches)]
    assert reports[1].frequencies_hz == pytest.approx(reports[0].frequencies_hz, rel=1e-3)


def test_the_analysis_follows_a_mesh_that_changes(meshed_guide, tmp_path):
    path = tmp_path / "top.stl"
    before, times = dict(Study.of(meshed_guide).key_figures), path.stat()
    trimesh.creation.box(bounds=[(-30, -10, 40), (30, 10, 72)]).export(path)
    os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))  # as a copy that keeps its date does
    after = dict(Study.of(meshed_guide).key_figures)
    assert (before["Mass of the stage"], after["Mass of the stage"]) == ("27 g", "108 g")

"""The editing session, with no window."""

import subprocess
import sys

import numpy as np
import pytest
from solids import assert_flexes

import fact
from fact import Design, DesignError
from spacelib import TYPES, classify, space_type
from viz.editing import wants
from viz.editing.items import Item, field_texts, shared_field_texts
from viz.editing.picking import Targets, nearest_line
from viz.editing.placing import blade_on, wire_on
from viz.editing.session import Session
from viz.editing.spaces import REACH
from viz.editing.status import Status
from viz.editing.typed_text import parse_key
from viz.view_options import ViewOptions

PARALLEL = [entry for entry in TYPES if entry.parallel]
ENDS = (0, 0, 0), (0, 0, 40)


def session_for(entry):
    return Session(Design(want=wants.example_motions(entry)))


def selecting(design, *names):
    session = Session(fact.example(design) if isinstance(design, str) else design)
    session.select(Item("element", name) for name in names)
    return session


def test_it_loads_neither_qt_nor_vtk():
    modules = "session", "picking", "dragging", "status", "wants"
    program = "".join(f"import viz.editing.{name}\n" for name in modules)
    program += "import sys; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout
    assert "viz.editing.session" in loaded
    assert not {"PySide6", "vtkmodules", "pyvista"} & set(loaded.split())


@pytest.mark.parametrize("entry", PARALLEL, ids=str)
def test_the_lines_on_show_complete_every_parallel_type(entry, tmp_path):
    """A line has faded, and is called redundant, just when a wire on it changes nothing."""
    rng = np.random.default_rng([entry.dof, entry.number])
    session = session_for(entry)
    for line in rng.permutation(len(session.state.spaces.lines)):
        before = session.state
        wire = wire_on(before, before.spaces.lines[line], rng.uniform())
        session.add(wire)
        after, idle = session.state, session.state.report.dof == before.report.dof
        assert before.judge(wire).verdict == ("redundant" if idle else "independent")
        assert before.repeated[line] == idle
        assert after.spaces is before.spaces
        assert after.constraint_count[:2] == (6 - after.report.dof, 6 - entry.dof)
        assert len(after.constraint_count.unwanted) == after.report.dof - entry.dof
        if idle:
            session.undo()
        if after.report.ok:
            break
    assert (session.state.report.type.type, session.state.report.redundant) == (entry, 0)
    assert session.state.repeated.all()
    fact.export(session.design, tmp_path / "part.stl")
    assert_flexes(session.design, tmp_path / "part.stl")


def test_blades_are_offered_for_just_the_types_that_have_a_plane_of_lines():
    offered = set()
    for entry in TYPES:
        state = session_for(entry).state
        blades = [blade_on(state, i, 0.2) for i in range(len(state.spaces.lines))]
        for blade in list(filter(None, blades))[::3]:
            assert not fact.check(state.design.adding(blade)).want.missing, entry
            offered.add((entry.dof, entry.number))
    # A blade leaves two rotations in its plane and the translation across it: these lie in that.
    assert offered == {(0, 1), (1, 1), (1, 3), (2, 1), (2, 2), (3, 1)}


def test_a_second_blade_repeats_one_constraint():
    session = session_for(space_type(1, 3))
    session.add(blade_on(session.state, 0, 0.1))
    last = blade_on(session.state, len(session.state.spaces.lines) - 1, 0.1)
    assert "2 degrees of freedom, and repeat 1 constraint" in str(session.state.judge(last))
    session.add(last)
    assert Status.of(session.state)[::2] == (
        "5 of 5 constraints, 1 redundant",
        "Matches the wanted motions",
    )


@pytest.mark.parametrize("entry", TYPES[1:], ids=str)
def test_the_lines_outside_block_a_wanted_motion(entry):
    state = session_for(entry).state
    assert len(state.spaces.outside)
    for line in state.spaces.outside[::4]:
        wire = wire_on(state, line, 0.1)
        assert state.judge(wire).verdict == "outside"
        assert state.changed(state.design.adding(wire)).constraint_count.blockers == {"wire1"}


def test_lines_are_clipped_to_the_working_volume():
    rng = np.random.default_rng(7)
    for count in rng.integers(1, 6, 40):
        motions = [
            fact.screw(rng.normal(size=3), rng.choice([0, 9]), rng.normal(size=3) * 40)
            for _ in range(count)
        ]
        spaces = Session(Design(want=motions)).state.spaces
        for family in spaces.freedom + spaces.constraint:
            reach = np.abs(family.segments - spaces.volume.center).max() / spaces.volume.radius
            assert reach <= REACH + 1e-9


def test_stages_in_series_are_built_one_module_after_another(tmp_path):
    session = Session(Design(want=[fact.translation("x"), fact.translation("y")]))
    session.add_body()
    for between, motion, side in ((("ground", "body1"), 0, -1), (("body1", "stage"), 1, 1)):
        session.join(between)
        assert session.state.module.allowed == (motion,)
        assert session.state.spaces.type.type == space_type(1, 3)
        lines = session.state.spaces.lines
        upright = np.flatnonzero(np.abs(np.ptp(lines, axis=1)[:, :2]).max(axis=1) < 1e-9)
        for index in upright[[0, -1]]:
            fraction = float((lines[index, :, 2] * side).argmax())
            blade = blade_on(session.state, index, fraction)
            assert session.state.judge(blade).verdict == "independent"
            session.add(blade)
        assert session.state.module_count[:2] == (5, 5)
    assert (session.state.report.ok, session.state.report.internal_dof) == (True, 0)
    fact.export(session.design, tmp_path / "part.stl")
    assert_flexes(session.design, tmp_path / "part.stl")

    session.select([Item("body", "body1")])
    session.enter("name", "carriage")
    assert session.state.module == (("carriage", "stage"), (1,))
    assert {each.between for each in session.design.elements} == {
        ("ground", "carriage"),
        ("carriage", "stage"),
    }
    session.delete()
    assert (session.design.body_names, session.design.elements) == (["ground", "stage"], ())


def test_switching_off_takes_one_motion_and_the_last_leaves_nothing_asked():
    both = Design(want=[fact.rotation("z"), fact.rotation("z", (9, 0, 0))])
    one = wants.toggled(both, "rz", (0, 0, 5))
    assert one.want == both.want[1:]
    assert wants.toggled(one, "rz", wants.pivot_of(one)).want is None
    session = Session(one)
    session.select([Item("want", 0)])
    session.delete()
    assert session.design.want is None


def test_toggles_and_the_pivot():
    design = Design()
    for toggle in ("rx", "tz", "ry", "rz", "rz"):
        design = wants.toggled(design, toggle, (0, 0, 5))
    assert [toggle for toggle in wants.TOGGLES if wants.is_on(design, toggle)] == ["rx", "ry", "tz"]
    moved = wants.pivoted(design, (1, 2, 3))
    assert moved.want == (
        fact.rotation("x", (1, 2, 3)),
        fact.translation("z"),
        fact.rotation("y", (1, 2, 3)),
    )
    assert not wants.is_on(Design(want=[fact.screw("x", 2), fact.rotation((1, 1, 0))]), "rx")


@pytest.mark.parametrize("entry", TYPES, ids=str)
def test_sliders_change_the_space_and_keep_its_type(entry):
    def space(settings):
        return fact.check(Design(want=wants.example_motions(entry, 1, settings))).want.space

    own = wants.parameters(entry)
    assert classify(space({})).type == entry
    for each in own:
        moved = space({each.name: each.value + 2})
        assert classify(moved).type == entry
        assert each.name == "Turn" or moved != space({}), each.name


def test_a_slider_can_reach_a_neighbouring_type():
    motions = wants.example_motions(space_type(3, 8), 1, {"Pitch p": 24})
    assert fact.check(Design(want=motions)).want.type.type == space_type(3, 7)


def test_undo_redo_and_modified(tmp_path):
    session = selecting("probe", "w1")
    session.delete()
    session.change(wants.toggled(session.design, "tz", (0, 0, 0)))
    assert (session.modified, session.state.spaces.type.dof) == (True, 4)
    session.undo()
    session.undo()
    assert (session.modified, session.can_undo, session.state.spaces.type.dof) == (False, False, 3)
    session.redo()
    session.save(tmp_path / "two.toml")
    assert (session.modified, fact.load(session.path).names) == (False, ["w2", "w3"])
    session.add(wire_on(session.state, session.state.spaces.lines[0], 0))
    assert not session.can_redo


def test_saving_elsewhere_keeps_comments_and_reloading_can_be_undone(tmp_path):
    first, second = tmp_path / "a.toml", tmp_path / "b.toml"
    first.write_text(fact.examples.example_path("probe").read_text())
    session = Session(fact.load(first), first)
    session.save(second)
    assert "# The stylus." in second.read_text()
    second.write_text(second.read_text().replace('"w3"', '"last"'))
    assert session.changed_on_disk
    session.reload()
    assert (session.design.names[-1], session.modified, session.changed_on_disk) == (
        "last",
        False,
        False,
    )
    second.write_text("[[wire]\n")
    with pytest.raises(DesignError, match=r"b\.toml:1"):
        session.reload()
    session.undo()
    assert (session.design.names[-1], session.modified) == ("w3", True)


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("diameter", " 0.8 ", 0.8),
        ("diameter", "0,8", 0.8),
        ("diameter", "0.05 in", 1.27),
        ("diameter", "", None),
        ("from", "1, -2.5, 3e1", [1, -2.5, 30]),
        ("from", "1,2,3", [1, 2, 3]),
        ("from", "(1 2 −3) ", [1, 2, -3]),
        ("from", "[1,5; 2; 3,25]", [1.5, 2, 3.25]),
        ("from", "1 cm, 2, 3 mm", [10, 2, 3]),
        ("normal", "-Z", "-z"),
        ("range_deg", "2°", 2),
        ("name", " 1, 2 ", "1, 2"),
        ("thickness", "0, 0.8; 1, 0.4", [[0, 0.8], [1, 0.4]]),
        ("thickness", "0,0.8;1,0.4;", [[0, 0.8], [1, 0.4]]),
        ("thickness", "0 0,8; 0,5 0,6; 1 0,4", [[0, 0.8], [0.5, 0.6], [1, 0.4]]),
        ("thickness", "[[0, 0.8], [1, 0.4]]", [[0, 0.8], [1, 0.4]]),
        ("diameter", "0, 0.05 in; 1, 1 mm", [[0, 1.27], [1, 1]]),
    ],
)
def test_what_people_type(key, text, value):
    records = fact.Wire(*ENDS), fact.Blade(*ENDS, "x"), fact.rotation("z")
    record = next(each for each in records if key in field_texts(each))
    assert parse_key(record, key, text, "mm") == value


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("diameter", "x", "must be a number, not 'x'.$"),
        ("diameter", "-1", "greater than zero"),
        ("diameter", "1,000", "could mark thousands"),
        ("diameter", "1 parsec", "cannot be 'parsec'"),
        ("diameter", "0 mm, 0.8; 1, 0.4", "a fraction, which has no unit"),
        ("diameter", "0, 0.8; 0.5, 0.4", "must run from the fraction 0 to the fraction 1"),
        ("diameter", "0, 0.8; 1", "A row is"),
        ("diameter", "0, 0.8; []", "A row is"),
        ("side", "-1", "greater than zero"),
        ("from", "1, 2", "3 numbers"),
        ("from", "1,2", "3 numbers"),
        ("from", "", "needs 'from'"),
        ("from", "15, 0, 30", "has no length"),
        ("name", "w2", "Rename one"),
        ("name", " ", "must not be empty"),
    ],
)
def test_a_bad_entry_changes_nothing(key, text, words):
    session = selecting("probe", "w1")
    with pytest.raises(DesignError, match=words):
        session.enter(key, text)
    assert (session.can_undo, list(session.selected_elements)) == (False, ["w1"])


@pytest.mark.parametrize("name", fact.example_names())
def test_every_entry_reads_back_as_it_was(name):
    session = Session(fact.example(name))
    session.select([])
    items = [Item("element", n) for n in session.design.names]
    items += [Item("body", body.name) for body in session.design.bodies]
    for item in items + [Item("want", i) for i in range(len(session.design.want))]:
        session.select([item])
        for key, entry in field_texts(session.selection[item]).items():
            session.enter(key, entry.text)
    assert not session.can_undo


def test_several_are_resized_at_once():
    session = selecting("probe", "w1", "w3")
    assert list(shared_field_texts(list(session.selection.values()))) == [
        "diameter",
        "side",
        "fillet",
    ]
    session.enter("side", "0.9")
    assert [(e.diameter, e.side) for e in session.design.elements] == [
        (None, 0.9),
        (1.2, None),
        (None, 0.9),
    ]


@pytest.mark.parametrize("kind", ["stacked_blades", "bent_blade"])
@pytest.mark.parametrize("name", ["probe", "nanopositioner"])
def test_swaps_keep_the_motions(name, kind):
    session = Session(fact.example(name))
    session.select_all()
    session.swap(kind)
    assert {each.KIND for each in session.design.elements} == {kind}
    assert session.state.report.ok
    session.swap("wire")
    for new, old in zip(session.design.elements, fact.example(name).elements, strict=True):
        np.testing.assert_allclose(
            sorted([new.start, new.end]), sorted([old.start, old.end]), atol=1e-9
        )


def test_a_mirror_image_is_made_once():
    session = selecting(fact.example("probe").without("w3"), "w2")
    session.mirror("y")
    assert session.design.elements[-1].start == (-18, -31.177, 2)
    assert session.state.report.ok
    with pytest.raises(DesignError, match="there already"):
        session.mirror("y")


def test_a_wire_goes_on_the_side_that_was_clicked():
    state = session_for(space_type(3, 3)).state
    for fraction, end in ((0.1, 0), (0.9, 1)):
        wire = wire_on(state, state.spaces.lines[3], fraction)
        np.testing.assert_allclose(wire.start, state.spaces.lines[3, end], atol=1e-3)


def test_a_wire_runs_from_box_to_box():
    state = Session(fact.example("nanopositioner").without("w1", "w2", "w3", "w4")).state
    lines = state.spaces.lines
    wire = wire_on(state, lines[np.abs(lines[:, 0, :2]).max(axis=1).argmin()], 0)
    assert (wire.start[2], wire.end[2]) == (-40, 0)


def test_picking_takes_the_nearest_line_and_then_the_front_one():
    lines = np.array([[(0, 0, 5), (100, 0, 5)], [(0, 0, 1), (100, 0, 1)], [(0, 8, 0), (100, 8, 0)]])
    assert nearest_line(lines, np.array([25, 2]), 9) == (1, 0.25)
    assert nearest_line(lines, np.array([50, 6]), 9) == (2, 0.5)
    assert nearest_line(lines, np.array([50, 30]), 9) is None
    assert nearest_line(lines[:0], np.array([0, 0]), 9) is None


def test_a_flexure_is_picked_before_its_own_line_and_hidden_lines_never():
    session = session_for(space_type(4, 2))
    line = session.state.spaces.lines[0]
    session.add(wire_on(session.state, line, 0))
    wire, seen = session.design.elements[0], np.array([(0.8, 0.6, 0), (0, 0, 1), (0, 0, 0)]).T

    def under(point, options):
        targets = Targets.of(session.state, options, "wire")
        return targets.under(9 * targets.segments @ seen, 9 * (point @ seen)[:2], 9)

    assert under(np.add(wire.start, wire.end) / 2, ViewOptions()) == wire
    assert under(line[1], ViewOptions()).name is None
    assert under(line[1], ViewOptions(constraint=False)) is None

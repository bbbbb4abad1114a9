"""Tables of sizes and the corners of ribbons: in files, in other units, in patterns and swapped."""

from dataclasses import replace

import numpy as np
import pytest
from promises import FOLDER

import fact
from fact import BentBlade, Design, DesignError, Ribbon, Wire
from fact.model.conversion import in_units
from fact.model.equivalents import as_wire, has_equivalent

SAMPLE = FOLDER / "format-1" / "ribbons-and-tapers.toml"
TEXT = SAMPLE.read_text()
DESIGN = fact.load(SAMPLE)
ELEMENTS = dict(zip(DESIGN.names, DESIGN.elements, strict=True))


def changed(name, **keys):
    elements = ELEMENTS | {name: replace(ELEMENTS[name], **keys)}
    return replace(DESIGN, elements=list(elements.values()))


@pytest.fixture
def saved_over(tmp_path):
    """The text of the sample once a design has been saved over it."""

    def save(design, text=TEXT):
        (tmp_path / "d.toml").write_text(text)
        fact.save(design, tmp_path / "d.toml")
        assert fact.load(tmp_path / "d.toml") == design
        return (tmp_path / "d.toml").read_text()

    return save


@pytest.mark.parametrize("name", ["d.toml", "d.json"])
def test_round_trip_with_each_row_on_one_line(tmp_path, name):
    fact.save(DESIGN, tmp_path / name)
    assert fact.load(tmp_path / name) == DESIGN
    text = (tmp_path / name).read_text()
    assert "[25, 50, 0]" in text
    assert "[0.2, 1.5]" in text


def test_a_long_table_has_a_line_for_each_row(saved_over):
    rows = [(step / 10, round(1 + step / 7, 3)) for step in range(11)]
    for old_text in ("", TEXT):
        text = saved_over(changed("spike", side=rows), old_text)
        assert "side = [\n    [0, 1],\n    [0.1, 1.143],\n" in text
        assert "width = [[0, 16], [1, 8]]\n" in text
        assert max(map(len, text.splitlines())) <= 100


def test_a_changed_row_keeps_its_comment_beside_it(saved_over):
    assert saved_over(DESIGN) == TEXT
    waist = changed("taper", thickness=[(0, 0.8), (0.5, 0.3), (1, 0.8)])
    assert saved_over(waist) == TEXT.replace("[0.5, 0.4]", "[0.5, 0.3]")
    wider = changed("arc", through=[(30, 0, 0), (30, 50, 0)])
    assert saved_over(wider) == TEXT.replace("[25, ", "[30, ")


@pytest.mark.parametrize("thickness", [0.5, None, [(0, 0.8), (1, 0.4)]], ids=str)
def test_comments_outlast_their_rows(saved_over, thickness):
    text = saved_over(changed("taper", thickness=thickness))
    assert '# at the ground\n# the waist\n[[blade]]\nname = "taper"' in text


def test_one_corner_may_be_written_without_a_list(saved_over):
    text = TEXT.replace("through = [[-30, 0, 0]]", "through = [-30, 0, 0] # bare")
    assert saved_over(DESIGN, text) == text
    corners = [(-30, 20, 0), (-30, 10, 0), (-30, 0, 0)]
    assert "[-30, 0, 0]] # bare" in saved_over(changed("elbow", through=corners), text)


@pytest.mark.parametrize(
    ("good", "bad", "cause"),
    [
        ("[0.5, 0.4]", "[0.5, -4]", "has a size in row 2 that must be greater than zero"),
        ("[0.5, 0.4]", "[50, 0.4]", "has a fraction in row 2 that must lie between 0 and 1"),
        ("[0.5, 0.4]", "[0.5, 0, 4]", "as row 2"),
        ("[0.5, 0.4]", "[0, 0.45]", "has a step at its end"),
        ("[1, 0.6]", "[0.9, 0.6]", "must run from the fraction 0 to the fraction 1"),
        ("[0.8, 1.5]", "[0.1, 1.5]", "goes back from the fraction 0.2 to 0.1 in row 4"),
        ("[25, 50, 0]", "[25, 50]", "has a point, number 2, that must be 3 numbers"),
        ("[25, 50, 0]", '[25, "50", 0]', "Write it without quotes"),
    ],
)
@pytest.mark.parametrize("name", ["d.toml", "d.json"])
def test_an_error_has_the_line_of_its_row(tmp_path, name, good, bad, cause):
    fact.save(DESIGN, tmp_path / name)
    text = TEXT if name == "d.toml" else (tmp_path / name).read_text()
    line = text[: text.index(good)].count("\n") + 1
    (tmp_path / name).write_text(text.replace(good, bad))
    with pytest.raises(DesignError, match=f"{name}:{line}: .*{cause}"):
        fact.load(tmp_path / name)


def test_a_key_after_a_table_of_several_lines_has_its_own_line(tmp_path):
    (tmp_path / "d.toml").write_text(TEXT.replace("radius = 25", "radius = 26"))
    line = TEXT.splitlines().index("radius = 25") + 1
    with pytest.raises(DesignError, match=f"d.toml:{line}: 'radius' in ribbon \"arc\" must be at"):
        fact.load(tmp_path / "d.toml")


def test_other_units_change_lengths_and_not_fractions():
    arc = in_units(DESIGN, "cm").elements[4]
    assert (arc.through, arc.radius) == (((2.5, 0, 0), (2.5, 5, 0)), 2.5)
    assert arc.thickness == ((0, 0.08), (0.5, 0.05), (1, 0.08))
    back = in_units(in_units(DESIGN, "in"), "mm")
    for before, after in zip(DESIGN.elements, back.elements, strict=True):
        assert after == replace(before, **before.default_sizes())


def test_patterns_move_the_corners_and_keep_the_sizes():
    arc = replace(ELEMENTS["arc"], between=("ground", "stage"))
    _, image = fact.mirror(Design(elements=[arc]), "x").elements
    assert image == replace(arc, name="arc_2", through=[(-25, 0, 0), (-25, 50, 0)])
    assert fact.mirror(Design(elements=[arc]), "z").names == ["arc"]
    _, second, _, _ = fact.circular_pattern(Design(elements=[arc]), 4, "y").elements
    assert (second.through, second.axis) == (((0, 0, -25), (0, 50, -25)), (1, 0, 0))
    assert second.thickness == arc.thickness
    taper = ELEMENTS["taper"]
    assert fact.mirror(Design(elements=[taper]), "x").names == ["taper"]
    assert fact.mirror(Design(elements=[taper]), "y").elements[1].width == taper.width


@pytest.mark.parametrize("kind", ["wire", "bent_blade", "stacked_blades"])
@pytest.mark.parametrize("name", ["reinforced", "bent", "elbow"])
def test_whatever_constrains_one_line_can_be_swapped(name, kind):
    alone = Design(elements=[replace(ELEMENTS[name], between=("ground", "stage"))])
    assert has_equivalent(alone.elements[0])
    assert fact.check(fact.swap(alone, name, kind)).freedom == fact.check(alone).freedom


def test_the_wire_of_a_crease_is_as_long_as_both_legs():
    ends, corner = ((-30, 30, 7), (-10, 0, 7)), (-30, 0, 7)
    for element in (BentBlade(*ends, corner=corner), Ribbon(*ends, "z", through=corner, radius=2)):
        wire = as_wire(element)
        assert sorted([wire.start, wire.end]) == [(-30, 0, -18), (-30, 0, 32)]
    far = Wire(np.full(3, 1e6), np.add(1e6, (0.1, 0.2, 0.3)))
    assert as_wire(far) == far


@pytest.mark.parametrize("name", ["arc", "straight", "taper"])
def test_nothing_else_can(name):
    assert not has_equivalent(ELEMENTS[name])
    with pytest.raises(DesignError, match="does not constrain one line"):
        fact.swap(DESIGN, name, "wire")


def test_swap_takes_a_table_of_sizes():
    taper = (0, 0.5), (1, 0.25)
    assert fact.swap(DESIGN, "spike", "bent_blade", thickness=taper).elements[1].thickness == taper

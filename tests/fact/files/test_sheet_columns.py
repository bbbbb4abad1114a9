"""Cells that hold lists, and columns that follow from the kinds."""

import csv
import warnings
from dataclasses import KW_ONLY, dataclass

import openpyxl
import pytest

import fact
from fact import Blade, DesignError, Ribbon, Wire, values
from fact.elements.flexure import Flexure
from fact.elements.kinds import KINDS
from fact.values import entry

ENDS = {"x1": 0, "y1": 0, "z1": 0, "x2": 0, "y2": 50, "z2": 0}
AXIS = {"ax": 0, "ay": 0, "az": 1}
START, END = (0, 0, 0), (0, 50, 0)
TAPER = (0, 0.8), (0.25, 0.8), (1, 0.4)
CORNERS = (25.5, 0, 0), (25.5, 50, 0)


@pytest.fixture
def read(tmp_path):
    """The flexure in a table of one row, which must be read without a warning."""

    def flexure(cells, delimiter=","):
        cells = {"name": "a"} | ENDS | cells
        with (tmp_path / "t.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=delimiter).writerows([cells, cells.values()])
        with warnings.catch_warnings(action="error"):
            return fact.load(tmp_path / "t.csv").elements[0]

    return flexure


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize(
    "cell",
    [
        "0 0.8; 0.25 0.8; 1 0.4",
        "0  0.8|.25\u00a00.8 | 1 4e-1;",
        "0 0,8; 0,25 0,8; 1 0,4",
        "0, 0.8; 0.25, 0.8; 1, 0.4",
        "0 0.8\n0.25 0.8\n1 0.4",
        "0 800 µm; 0.25 0.08cm; 1 0.4 mm",
        "0 0.8; 0.25 0.8; 1 0.4 mm",
        "[[0, 0.8], [0.25, 0.8], [1, 0.4]]",
        "[[0,0.8],[0.25,0.8],[1,0.4]]",
        "[\n  [0, 0.8],\n  [0.25, 0.8],\n  [1, 0.4],\n]",
        "[[0; 0,8]; [0,25; 0,8]; [1; 0,4]]",
        "[0 0.8; 0.25 0.8; 1 0.4]",
        "(0, 0.8), (0.25, 0.8), (1, 0.4)",
    ],
)
def test_a_table_of_sizes(read, cell, delimiter):
    assert read({"diameter": cell}, delimiter) == Wire(START, END, diameter=TAPER, name="a")


@pytest.mark.parametrize(
    "cell",
    [
        "25.5 0 0; 25.5 50 0",
        "25,5 0 0 | 25,5 50 −0",
        "25.5,0,0;25.5,50,0",
        "25.5 mm 0 0; 25.5mm 50 0",
        "[[25.5, 0, 0], [25.5, 50, 0]]",
    ],
)
def test_corners_make_a_ribbon(read, cell):
    found = read(AXIS | {"through": cell, "radius": 0})
    assert found == Ribbon(START, END, "z", through=CORNERS, name="a")


def test_one_corner_and_none(read):
    assert read(AXIS | {"through": "20 0 0"}).through == ((20, 0, 0),)
    assert read(AXIS | {"through": "[20, 0, 0]"}).through == ((20, 0, 0),)
    assert read(AXIS | {"x1": 20, "through": "0 0 0"}).through == ((0, 0, 0),)
    assert read(AXIS | {"through": "[]"}) == Ribbon(START, END, "z", name="a")
    assert read(AXIS | {"kind": "ribbon"}) == Ribbon(START, END, "z", name="a")
    for filler in ("", "-", "0", "0.0"):
        assert read(AXIS | {"through": filler}).KIND == "notch"


def test_a_heading_converts_lengths_and_not_fractions(read):
    assert read({"diameter [µm]": "0 800; 0.25 800; 1 400"}).diameter == TAPER
    assert read({"units": "cm", "side": "0 8 mm; 0.25 8 mm; 1 4 mm"}).side == TAPER


def test_brackets_have_decimal_points_among_decimal_commas(read):
    found = read({"fillet": "1,5", "diameter": "[[0, 1.250], [1, 0.4]]"}, ";")
    assert (found.fillet, found.diameter) == (1.5, ((0, 1.25), (1, 0.4)))


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"diameter": "0,8; 1,2"}, "rows of a fraction and a size, .* Its row 1 is '0,8'"),
        ({"diameter": "0 0.8; 1"}, "Its row 2 is '1'"),
        ({"diameter": "0 0.8 1 0.4"}, "'diameter' must be a number"),
        ({"diameter": "0 0.8; 1 mm 0.4"}, "row 2 that must be a number, not '1 mm'"),
        ({"diameter": "0 0.8; 100% 0.4"}, "row 2 that must be a number"),
        ({"diameter": "0 0.8; 1 0,4"}, "'0,4', but '0.8' on line 2 has a decimal point"),
        ({"diameter": "0 1,250; 1 2"}, "'1,250' is ambiguous"),
        ({"diameter": "0 800; 1 400 um"}, "a unit after only some"),
        ({"diameter": "[[0, 0.8], [1, 0.4]"}, "brackets that do not enclose"),
        ({"diameter": "[[0, 0.8], [1, 0.4]] in"}, "brackets that do not enclose"),
        ({"diameter": "0 0.8; 0.5 0.4"}, "must run from the fraction 0 to the fraction 1"),
        ({"fillet": "0 0.8; 1 0.4"}, "'fillet' must be a number"),
        (AXIS | {"width": "0 8; 1 4"}, "'width' in notch \"a\" must be one number"),
        (AXIS | {"through": "25 0; 25 50"}, "rows of x y z"),
        (AXIS | {"through": "25 0 0 in"}, "has no unit, and other lengths have their own"),
        (AXIS | {"through": "25 0 0", "kind": "notch"}, "is a notch, which has no through"),
        ({"through": "25 0 0"}, "ribbon \"a\" needs 'axis'"),
    ],
)
def test_bad_lists_get_line_and_cause(read, cells, cause):
    with pytest.raises(DesignError, match=rf"t\.csv:2: .*{cause}"):
        read(cells)


def test_a_list_that_lacks_its_quotes(tmp_path):
    (tmp_path / "t.csv").write_text("x1;y1;z1;x2;y2;z2;side\n0;0;0;0;0;9;0 0,8; 1 0,4\n")
    with pytest.raises(DesignError, match=r"t\.csv:2: has more cells .* Put quotes round"):
        fact.load(tmp_path / "t.csv")


def test_lists_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([*ENDS, *AXIS, "nx", "ny", "nz", "through", "thickness"])
    book.active.append([*ENDS.values(), 0, 0, 1, 0, 0, 0, "25,5 0 0\n25,5 50 0", 0.5])
    book.active.append([*ENDS.values(), 0, 0, 0, 1, 0, 0, 0, "0 0,8; 0,25 0,8; 1 0,4"])
    book.save(tmp_path / "t.xlsx")
    ribbon = Ribbon(START, END, "z", through=CORNERS, thickness=0.5)
    blade = Blade(START, END, "x", thickness=TAPER)
    assert fact.load(tmp_path / "t.xlsx") == fact.Design(elements=[ribbon, blade])


@dataclass(frozen=True)
class Coil(Flexure):
    """A kind with a key of every sort, none of which another kind has."""

    KIND = "coil"

    _: KW_ONLY
    hook: tuple | None = entry(values.point, default=None)
    lean: tuple | None = entry(values.direction, default=None)
    guides: tuple = entry(values.points, default=())
    wire_size: object = entry(values.size, default=None)
    lead: float = entry(values.signed_length, default=1.0)
    ratio: float = entry(values.between(0, 9), default=1.0)
    loops: int = entry(values.whole(1, 99), default=3)
    hand: str = entry(values.one_of("left", "right"), default="right")


def test_a_new_kind_is_read_by_its_fields(read, monkeypatch):
    monkeypatch.setitem(KINDS, "coil", Coil)
    cells = {"units": "mm", "Hook X": "1 cm", "hook_2": 2, "hook.z": 3}
    cells |= {"lean x": 0, "lean y": 2, "lean z": 0, "guides": "1 cm 0 0; 0 2 cm 0"}
    cells |= {"Wire size (um)": "0 800; 0.25 800; 1 400", "lead [in]": -1, "ratio": 0}
    cells |= {"loops": "7", "hand": "Left", "diameter": 0}
    assert read(cells) == Coil(
        START,
        END,
        name="a",
        hook=(10, 2, 3),
        lean=(0, 2, 0),
        guides=[(10, 0, 0), (0, 20, 0)],
        wire_size=TAPER,
        lead=-25.4,
        ratio=0,
        loops=7,
        hand="left",
    )
    assert read({"kind": "coil", "lead": 0, "loops": 0}) == Coil(START, END, name="a", lead=0)
    assert read({"lead": 0, "loops": 0}) == Wire(START, END, name="a")
    with pytest.raises(DesignError, match="'ratio' must be a number, not '2 mm'"):
        read({"ratio": "2 mm"})
    with pytest.raises(DesignError, match="has no value for 'hook_y' and 'hook_z'"):
        read({"hook x": 1})


def test_a_key_cannot_be_a_length_in_one_kind_and_no_length_in_another(read, monkeypatch):
    @dataclass(frozen=True)
    class Odd(Flexure):
        KIND = "odd"
        width: float = entry(values.number)

    monkeypatch.setitem(KINDS, "odd", Odd)
    with pytest.raises(TypeError, match="'width' has another meaning in the kind 'odd'"):
        read({})

import re
import warnings
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fact
from fact import BentBlade, Blade, Body, Design, DesignError, DesignWarning, Notch, Wire

CLEAN = """\
name,x1,y1,z1,x2,y2,z2,diameter
w1,36,0,2,15,0,30,1.2
w2,-18,31.177,2,-7.5,12.99,30,1.2
w3,-18,-31.177,2,-7.5,-12.99,30,1.2
"""
HEADER, BODY = CLEAN.split("\n", 1)
PROBE = Design(elements=fact.example("probe").elements)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def load(tmp_path):
    def read(text, name="t.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        with warnings.catch_warnings(record=True) as read.warnings:
            warnings.simplefilter("always", DesignWarning)
            return fact.load(tmp_path / name)

    return read


def headed(form, text=CLEAN):
    return re.sub(r"[xyz][12]|diameter", lambda found: form.format(found[0]), text)


SAME = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "decimal commas and tabs": GERMAN.replace(";", "\t"),
    "decimal commas in quotes": re.sub(r"[^;\n]+", r'"\g<0>"', GERMAN).replace(";", ","),
    "excel hint": "sep=;\n" + GERMAN,
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "title": '"Probe, rev. B; made in Delft",,,\n\n' + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,,,,,\n\n"),
    "empty columns": re.sub(r"(?m)^(.+)$", r",\1,,", CLEAN),
    "comments": "# wires\n" + CLEAN.replace("\nw2", "\n#to do\nw2"),
    "repeated header": CLEAN.replace("\nw3", f"\n{HEADER}\nw3"),
    "case": HEADER.upper() + "\n" + BODY,
    "spaces": CLEAN.replace(",", " ,\u00a0"),
    "other names": "ID,From X,from_y,FromZ,to x,to.y,End z,Dia\n" + BODY,
    "matlab": "name,from_1,from_2,from_3,to_1,to_2,to_3,diameter_mm_\n" + BODY,
    "numpy": "# " + CLEAN,
    "unused columns": CLEAN.replace("diameter", "diameter,width,side").replace(
        "1.2\n", "1.2,0,NaN\n"
    ),
    "brackets": headed("{} [mm]"),
    "parentheses": headed("{} (MM)"),
    "suffix": headed("{}_mm"),
    "slash": headed("{} / mm"),
    "row of units": CLEAN.replace("\nw1", "\n" + ",[mm]" * 7 + "\nw1"),
    "row of no units": CLEAN.replace("\nw1", "\n" + ",-" * 7 + "\nw1"),
    "micrometres in one column": CLEAN.replace("diameter", "diameter [µm]").replace(
        "1.2\n", "1200\n"
    ),
    "unit in the cell": CLEAN.replace("1.2\n", "1200 μm\n"),
    "thousands": CLEAN.replace("1.2\n", '"1,200.0 um"\n'),
    "minus": CLEAN.replace("-", "−"),
    "exponent": CLEAN.replace("12.99", "1.299E+01"),
    "notes": CLEAN.replace("diameter", "diameter,notes").replace("1.2\n", '1.2,"a, b\nc"\n'),
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_clean_result_in_silence(load, form):
    assert load(SAME[form]) == PROBE
    assert load.warnings == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(load, encoding):
    assert load(headed("{} [µm]", GERMAN), "t.TSV", encoding) == replace(PROBE, units="um")


@pytest.mark.parametrize(
    ("text", "units", "told"),
    [
        ("All dimensions in inches\n" + CLEAN, "in", "t.csv:1: took the unit, in,"),
        (CLEAN.replace("diameter", "diameter,supplier"), "mm", "ignored the column 'supplier'"),
        (CLEAN + "Total,0,0,6,0,0,90,3.6\n", "mm", "t.csv:5: ignored this row"),
        (CLEAN + "# w0,1,2,3,4,5,6,1\n", "mm", "t.csv:5: left out this row"),
        (",inches,,,inches,,,\n" + CLEAN, "in", "took the unit, in,"),
        ("Dimensions in feet\n" + CLEAN, "mm", "'feet' is no unit known here"),
        (CLEAN.replace("diameter", "diameter,notes").replace("1.2\n", "1.2,30\n"), "mm", "shifted"),
        (CLEAN + "Exported on Monday\n", "mm", "t.csv:5: ignored 'Exported on Monday'"),
    ],
)
def test_what_is_assumed_is_told(load, text, units, told):
    assert load(text) == replace(PROBE, units=units)
    assert [told in str(warning.message) for warning in load.warnings] == [True]


def test_a_name_that_starts_like_a_comment_is_kept(load):
    assert load(CLEAN.replace("w2", "#N/A").replace("w3", "#3a")).names == ["w1", "#N/A", "#3a"]


def test_three_decimals_after_a_semicolons_comma(load):
    (wire,) = load("x1;y1;z1;x2;y2;z2\n25,981;0;0;0;0;50\n").elements
    assert wire.start == (25.981, 0, 0)


def test_point_and_direction(load):
    (wire,) = load("x [in],y [in],z [in],dx,dy,dz,length [mm]\n1,2,3,0,3,4,127\n").elements
    assert (wire.start, wire.end) == ((1, 2, 3), (1, 5, 7))
    design = load("x,y,z,dx,dy,dz\n20,0,0,0,0,1\n-20,0,0,0,0,1\n0,30,0,0,0,2\n")
    assert fact.check(design).type.name == "box of parallel rotations"
    assert "no 'length' is given, so 22 mm" in str(load.warnings[0].message)


def test_kinds_and_bodies(load):
    text = """\
Type,Body 1,Body 2,x1,y1,z1,x2,y2,z2,nx,ny,nz,ax,ay,az,cx,cy,cz,width
,Ground,arm,0,0,0,0,0,9,1,0,0,,,,,,,5
Wire,arm,STAGE,0,0,0,0,0,9,0,0,0,,,,,,,-
Bent blade,,,0,0,0,9,0,9,,,,,,,0,0,9,
notch,,,0,0,0,0,0,9,,,,0,1,0,,,,
"""
    ends = (0, 0, 0), (0, 0, 9)
    assert load(text) == Design(
        bodies=[Body("arm")],
        elements=[
            Blade(*ends, "x", width=5, between=("ground", "arm")),
            Wire(*ends, between=("arm", "stage")),
            BentBlade((0, 0, 0), (9, 0, 9), corner=(0, 0, 9)),
            Notch(*ends, "y"),
        ],
    )


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (CLEAN.replace(".", ","), 2, "more cells than the header"),
        (CLEAN.replace("31.177", "31,177").replace("1.2\n", "\n"), 3, "decimal commas"),
        ("x1\ty1\tz1\tx2\ty2\tz2\n1,234\t0\t0\t0\t0\t9\n", 2, "'1,234' is ambiguous"),
        (GERMAN.replace("31,177", "31.177"), 3, "but '1,2' on line 2 has a decimal comma"),
        (CLEAN.replace("36", "3 6"), 2, "'x1' must be a number, not '3 6'"),
        (CLEAN.replace("36", "10²"), 2, "must be a number"),
        (CLEAN.replace("36", "=A1*2"), 2, "must be a number"),
        (CLEAN.replace("36", "#REF!"), 2, "must be a number"),
        (CLEAN.replace("36", "nan"), 2, "no value for 'x1'"),
        (CLEAN.replace("36", "36 kg"), 2, "must be a number"),
        (CLEAN.replace("36", "1e99"), 2, "within ±1e+12"),
        (CLEAN.replace("36", ""), 2, "no value for 'x1'"),
        (CLEAN.replace("36,0,2", "15,0,30"), 2, 'wire "w1" has no length'),
        (CLEAN.replace("w3", "w1"), 4, "name of an earlier wire"),
        (CLEAN.replace("\nw2", '\n"w2'), 3, "quote"),
        (CLEAN.replace("\nw3", "\nw4,,,,,,,\nw3"), 4, "must give either both ends"),
        (CLEAN.replace("diameter", "diamter"), 1, "Did you mean 'diameter'?"),
        (CLEAN.replace("diameter", "from x"), 1, "repeats 'x1'"),
        (CLEAN.replace("diameter", "length"), 2, "its ends are 35 apart"),
        (CLEAN.replace("x1", "x1 [ft]"), 1, "'x1' is in 'ft'"),
        (CLEAN.replace("x1", "x1 [mm]").replace("y1", "y1 [in]"), 2, "has no unit"),
        (CLEAN.replace("36", "1 in"), 2, "has no unit, and other lengths have their own"),
        ("w0,1,2,3,4,5,6,1\n" + CLEAN, 1, "row of numbers above the header"),
        (CLEAN.replace("diameter", "thickness"), 2, "is a wire, which has no thickness"),
        ("x1 [mm],y1,z1,x2,y2,z2,units\n0,0,0,0,0,1,in", 2, "but the header gives others"),
        (CLEAN.replace("name", "kind"), 2, "'kind' cannot be 'w1'"),
        ("body1,body2,x1,y1,z1,x2,y2,z2\nground,stge,0,0,0,0,0,1", 2, "Did you mean 'stage'?"),
        (
            headed("{} [in]").replace("\nw1", "\n" + ",mm" * 7 + "\nw1"),
            2,
            "but its heading has 'in'",
        ),
        (HEADER, 1, "no flexures"),
        (BODY, None, "has no header"),
        (HEADER + "\n1" * 100_001, None, "limit of 100,000"),
    ],
    ids=lambda value: ascii(value)[-30:],
)
def test_bad_tables_get_file_line_and_cause(cli, tmp_path, text, line, cause):
    (tmp_path / "t.csv").write_text(text, encoding="utf-8")
    status, out, err = cli("check", tmp_path / "t.csv")
    assert (status, out) == (2, "")
    assert err.startswith(f"{tmp_path / 't.csv'}{f':{line}' if line else ''}: ")
    assert cause in err


@given(
    st.floats(-1e6, 1e6),
    st.sampled_from(["{:.3f}", "{:.0f}", "{:.4e}", "{!r}", "{:,.2f}", "{:,.0f}"]),
    st.sampled_from(",;\t"),
    st.booleans(),
)
@pytest.mark.filterwarnings("ignore::fact.DesignWarning")
def test_a_number_is_read_as_meant_or_refused(tmp_path_factory, value, form, delimiter, comma):
    cells = [form.format(value), "0.5"]
    meant = float(cells[0].replace(",", ""))
    cells = [f'"{cell.translate(str.maketrans(",.", ".,")) if comma else cell}"' for cell in cells]
    path = tmp_path_factory.mktemp("sheet") / "t.csv"
    rows = [["x1", "y1", "z1", "x2", "y2", "z2"], [*cells, "0", "0", "0", "9"]]
    path.write_text("\n".join(delimiter.join(row) for row in rows))
    try:
        read = fact.load(path).elements[0].start[0]
    except DesignError:
        read = None
    assert read == meant or (read is None and form == "{:,.0f}" and abs(meant) >= 1000)


def test_toml_and_json_forgive_case_spaces_and_typeset_signs(load, tmp_path):
    text = '# a − sign\nUnits = "MM"\n[[Bent-Blade]]\nName = "a−b"\n'
    text += "FROM = [−9,\u00a00, 0] # here\nto = [0, 0, 9]\ncorner = [0, 0, 0]\n"
    design = Design(elements=[BentBlade((-9, 0, 0), (0, 0, 9), corner=(0, 0, 0), name="a−b")])
    assert load(text, "t.toml") == design
    fact.save(
        replace(design, elements=[replace(design.elements[0], start=(-8, 0, 0))]),
        tmp_path / "t.toml",
    )
    assert "FROM = [-8, 0, 0] # here" in (tmp_path / "t.toml").read_text(encoding="utf-8")
    assert load('{" Units ": "µm"}', "t.json").units == "um"
    with pytest.raises(DesignError, match=r"t\.toml:1: the key 'UNITS' is given twice"):
        load('units = "m"\nUNITS = "mm"', "t.toml")

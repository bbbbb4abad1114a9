"""The exact check of ribbons, of sizes that vary, and of kinds that it does not know."""

import json
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pytest
from sympy import Matrix, Rational, cos, sin, sqrt, symbols

import fact
from fact import Blade, Design, DesignError, Ribbon, Wire, exact
from fact.elements.kinds import KINDS
from fact.exact.constraints import SCREWS_OF_KIND
from spacelib import FreedomSpace

r, h, a = symbols("r h a", positive=True)
ORIGIN = (0, 0, 0)
TINY = Rational(1, 10**30)

PATHS = {
    "straight": ([], (40, 0, 0), 0, 3),
    "straight through points": ([(3, 4, 0), (9, 12, 0)], (30, 40, 0), 2, 3),
    "sharp corner": ([(30, 0, 0)], (30, 40, 0), 0, 1),
    "corner among points": ([(10, 0, 0), (30, 0, 0), (30, 20, 0)], (30, 40, 0), 0, 1),
    "tight bend": ([(30, 0, 0)], (30, 40, 0), 7, 1),
    "wide bend": ([(30, 0, 0)], (30, 40, 0), 8, 0),
    "tight shallow bend": ([(40, 0, 0)], (80, 30, 0), 29, 1),
    "wide shallow bend": ([(40, 0, 0)], (80, 30, 0), 31, 0),
    "tight acute bend": ([(40, 0, 0)], (0, 30, 0), 3.3, 1),
    "wide acute bend": ([(40, 0, 0)], (0, 30, 0), 3.4, 0),
    "corner a little out of plane": ([(30, 0, 0.5)], (30, 40, 1), 2, 1),
    "half circle": ([(25, 0, 0), (25, 50, 0)], (0, 50, 0), 25, 0),
}


def ribbon(through, end, radius=0):
    return exact.element(Ribbon, ORIGIN, end, "z", through=through, radius=radius)


@pytest.mark.parametrize("path", PATHS)
def test_a_ribbon_has_the_constraints_of_its_path(path):
    through, end, radius, count = PATHS[path]
    design = Design(elements=[Ribbon(ORIGIN, end, "z", through=through, radius=radius)])
    report = exact.check(design)
    assert (report.dof, report.redundant) == (6 - count, 0)
    assert fact.check(design).freedom == FreedomSpace(np.array(report.freedom, dtype=float))


def test_there_is_no_allowance():
    assert len(ribbon([(1, TINY, 0)], (2, 0, 0)).screws) == 1
    assert len(ribbon([(1, sqrt(2), 0)], (sqrt(2), 2, 0)).screws) == 3
    for radius, count in ((1, 1), (1 + TINY, 0)):
        assert len(ribbon([(4, 0, 0)], (4, 9, 0), radius).screws) == count
    # A corner of 60° takes r / √3 of each leg.
    for radius, count in ((sqrt(3), 1), (sqrt(3) + TINY, 0)):
        assert len(ribbon([(4, 0, 0)], (7, 3 * sqrt(3), 0), radius).screws) == count
    # One of 120° takes r √3.
    for radius, count in ((1 / sqrt(3), 1), (1 / sqrt(3) + TINY, 0)):
        assert len(ribbon([(4, 0, 0)], (1, 3 * sqrt(3), 0), radius).screws) == count


def test_symbols_that_decide_the_rule():
    crease = exact.check([ribbon([(r, 0, 0)], (r + h * cos(a), h * sin(a), 0))])
    assert crease.constraint == Matrix([[0, 0, 1, 0, -r, 0]])
    assert len(ribbon([(5 * r, 0, 0)], (5 * r, 4 * r + h, 0), r).screws) == 1
    assert len(ribbon([(r, 0, 0)], (r, h, 0), r / 2).screws) == 0
    assert len(ribbon([(r, 0, 0), (r, h, 0)], (0, h, 0), a).screws) == 0
    assert len(ribbon([(cos(a), sin(a), 0)], (3 * cos(a), 3 * sin(a), 0), r).screws) == 3


@pytest.mark.parametrize("corner", [(3, 0, 0), Matrix([3, 0, 0]), Matrix([[3, 0, 0]])], ids=str)
def test_one_corner_needs_no_list(corner):
    assert ribbon(corner, (3, 4, 0)) == ribbon([(3, 0, 0)], (3, 4, 0))


@pytest.mark.parametrize(
    ("through", "end", "radius", "cause"),
    [
        ([(h, 0, 0)], (h, h, 0), r, "the ribbon constrains its crease only if .* leave that open"),
        ([(3, 0, 0), (3, 0, 0)], (3, 4, 0), 0, "the ribbon is degenerate"),
        ([], (0, 0, 1), 0, "the ribbon is degenerate"),
        ([(3, 0, 0), (1, 0, 0)], (1, 4, 0), 0, r"turns straight back at \(3, 0, 0\)"),
        ([(3, 0)], (3, 4, 0), 0, "'through' in the ribbon must be 3 numbers"),
        ("xyz", (3, 4, 0), 0, "'through' in the ribbon must be 3 numbers"),
    ],
)
def test_bad_ribbons(through, end, radius, cause):
    with pytest.raises(DesignError, match=cause):
        ribbon(through, end, radius)


def test_an_element_without_constraints_holds_nothing():
    keys = {"through": [(r, 0, 0), (r, h, 0)], "between": ("stage", "bob")}
    spring = exact.element(Ribbon, ORIGIN, (0, h, 0), "z", **keys)
    alone = exact.check([spring])
    assert (alone.dof, alone.internal_dof, alone.redundant, alone.rank_loss) == (6, 6, 0, [])
    assert "0 constraints, none redundant" in str(alone)
    posts = [exact.element(Wire, ORIGIN, (0, 0, r), name=name) for name in "ab"]
    report = exact.check([posts[0], spring, posts[1]])
    assert (report.dof, report.redundant_sets, report.rank_loss) == (5, [("a", "b")], [(r,)])
    assert list(report.loose_bodies) == ["bob"]


def test_tables_of_sizes_make_no_difference():
    plain = exact.element(Blade, ORIGIN, (0, 0, h), "x")
    for size in (r, [(0, r), (Fraction(1, 3), r), (1, r / 2)], np.array([[0, 2], [1, 1]])):
        assert exact.element(Blade, ORIGIN, (0, 0, h), "x", thickness=size) == plain
    with pytest.raises(DesignError, match="'width' in the blade must be 2 numbers"):
        exact.element(Blade, ORIGIN, (0, 0, h), "x", width=[1, 2])


def test_the_command_takes_both(cli, tmp_path):
    arc = Ribbon(ORIGIN, (0, 50, 0), "z", through=[(25, 0, 0), (25, 50, 0)], radius=25)
    taper = Wire(ORIGIN, (0, 0, 30), diameter=[(0, 1), (1, 0.5)])
    fact.save(Design(elements=[arc, taper]), tmp_path / "d.toml")
    status, out, _ = cli("check", tmp_path / "d.toml", "--exact", "--json")
    assert (status, json.loads(out)["dof"], json.loads(out)["redundant"]) == (0, 5, 0)


def test_every_released_kind_has_exact_constraints():
    released = {key for key, kind in KINDS.items() if kind.__name__ in fact.__all__}
    assert released <= SCREWS_OF_KIND.keys()


def test_a_kind_without_them_is_refused(monkeypatch):
    @dataclass(frozen=True)
    class Thread(Wire):
        KIND = "thread"

    monkeypatch.setitem(KINDS, "thread", Thread)
    with pytest.raises(DesignError, match="does not know the constraints of the class Thread"):
        exact.check([Thread(ORIGIN, (0, 0, 1))])

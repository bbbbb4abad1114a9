"""Tapered and stepped flexures against beam theory, and what a table of sizes may be."""

import math
import re
from dataclasses import dataclass, replace

import build123d as b3d
import numpy as np
import pytest
from scipy.integrate import quad

import fact
from fact import Blade, Design, DesignError, DesignWarning, Material, Notch, Wire
from fact.geometry import Flare, Geometry, arc_path, rod_along, straight_path
from fact.kinematics.poses import Travel
from spacelib import Frame

YOUNG, LENGTH = 200e3, 100
STEEL = Material(young_gpa=200, poisson=0.0, yield_mpa=2000)
START, END = (0, 0, 0), (0, 0, LENGTH)
REINFORCED = [(0, 0.2), (0.2, 0.2), (0.2, 0.8), (0.8, 0.8), (0.8, 0.2), (1, 0.2)]


def guide(thickness, **keys):
    blades = [
        Blade((x, 0, 0), (x, 0, LENGTH), "x", width=10, thickness=thickness, **keys)
        for x in (-30, 30)
    ]
    return Design(want=[fact.translation("x", range=5)], elements=blades, material=STEEL)


def size_at(table, distance):
    return np.interp(distance / LENGTH, *np.transpose(table))


def integral(function):
    return quad(function, 0, LENGTH, points=[20, 50, 80])[0]


@pytest.mark.parametrize(
    "table", [REINFORCED, [(0, 0.6), (0.5, 0.2), (1, 0.6)]], ids=["stepped", "tapered"]
)
def test_a_guide_against_beam_theory(table):
    def curvature(s):
        """For a unit force on one blade."""
        return (LENGTH / 2 - s) / (YOUNG * 10 * size_at(table, s) ** 3 / 12)

    deflection = integral(lambda s: (LENGTH / 2 - s) * curvature(s))
    (drive,) = fact.analyze(guide(table)).drives
    assert drive.stiffness == pytest.approx(2 / deflection, rel=0.015)
    places = np.linspace(0, LENGTH / 2, 2001)
    strains = curvature(places) * size_at(table, places) / 2
    assert max(drive.stress_mpa.values()) == pytest.approx(
        YOUNG * strains.max() * 5 / deflection, rel=0.02
    )
    slopes = (curvature(places).cumsum() - curvature(places) / 2) * places[1] * 5 / deflection
    drop = np.trapezoid(slopes**2, places)
    kinematic = Travel.of(guide(table), Frame(START, 1.0)).pose("stage", np.ones(1))
    assert kinematic[2, 3] == pytest.approx(-drop, rel=0.01)
    assert fact.travel(guide(table), to=5, steps=1).parasitic_shift[-1, 2] == pytest.approx(
        -drop, rel=0.01
    )


def test_a_tapered_wire_stretches_and_twists_as_a_cone():
    design = Design(elements=[Wire(START, END, diameter=[(0, 2), (1, 1)])], material=STEEL)
    compliance = np.roll(fact.analyze(design).compliance_at(END), 3, axis=0).diagonal()
    assert compliance[2] == pytest.approx(4 * LENGTH / (math.pi * YOUNG * 2 * 1), rel=0.001)
    twist = integral(lambda s: 32 / (math.pi * YOUNG / 2 * (2 - s / LENGTH) ** 4))
    assert compliance[5] == pytest.approx(twist, rel=0.001)


@pytest.mark.parametrize(
    ("flexure", "volume"),
    [
        (Blade(START, END, "x", width=10, thickness=REINFORCED), 10 * (8 + 48)),
        (Blade(START, END, "x", width=[(0, 20), (1, 10)], thickness=[(0, 2), (1, 1)]), 7000 / 3),
        (Wire(START, END, diameter=REINFORCED), math.pi / 4 * (40 * 0.04 + 60 * 0.64)),
        (Wire(START, END, side=REINFORCED), 40 * 0.04 + 60 * 0.64),
    ],
)
def test_the_step_file_has_the_true_volume(flexure, volume, tmp_path):
    path = fact.export(
        Design(elements=[replace(flexure, name="leg")]), tmp_path / "a.step", separate=True
    ).path
    (leg,) = (each for each in b3d.import_step(path).children if each.label == "leg")
    assert leg.volume == pytest.approx(volume, rel=1e-6)


def test_a_table_of_one_size_is_that_size():
    even, table = (fact.analyze(guide(each)) for each in (0.5, [(0, 0.5), (0.37, 0.5), (1, 0.5)]))
    assert table.frequencies_hz == pytest.approx(even.frequencies_hz, rel=0.005)
    assert table.safety_factor == pytest.approx(even.safety_factor, rel=0.01)


def test_a_fillet_may_be_longer_than_the_first_row():
    plain, split = (
        fact.analyze(guide(each, fillet=3)) for each in (0.5, [(0, 0.5), (0.01, 0.5), (1, 0.5)])
    )
    assert split.drives[0].stiffness == pytest.approx(plain.drives[0].stiffness, rel=0.001)
    assert split.safety_factor == pytest.approx(plain.safety_factor, rel=0.05)


def test_both_models_give_the_peak_stress_of_a_tight_fillet_and_say_when_it_is_too_tight():
    design = guide(0.5, fillet=0.1)
    linear, large = fact.analyze(design), fact.travel(design, to=5, steps=1)
    assert large.safety_factor == pytest.approx(linear.safety_factor, rel=0.03)
    assert linear.safety_factor < fact.analyze(guide(0.5)).safety_factor / 1.2
    assert not any("fillets" in warning for warning in linear.warnings)
    assert any(
        "under 15% of the thickness" in each
        for each in fact.analyze(guide(0.5, fillet=0.05)).warnings
    )


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ([0.4, 0.8], "has 0.4 as row 1. A row is [fraction of the length, size]"),
        ([(0, 0.4)], "from 2 to 100 rows"),
        ([(0, 0.4), (40, 0.8)], "has a fraction in row 2 that must lie between 0 and 1"),
        ([(0, 0.4), (1, 0)], "has a size in row 2 that must be greater than zero"),
        ([(0, 1), (0.6, 1), (0.4, 2), (1, 1)], "goes back from the fraction 0.6 to 0.4 in row 3"),
        ([(0.1, 1), (0.9, 2)], "must run from the fraction 0 to the fraction 1"),
        ([(0, 1), (0, 2), (1, 2)], "has a step at its end"),
        ([(0, 1), (0.5, 1), (0.5, 3), (0.5, 2), (1, 2)], "has 3 rows at the fraction 0.5"),
        ([(0, 2), (0.5, 2), (0.50002, 0.1), (0.50004, 2), (1, 2)], "3 rows at the fraction 0.5"),
    ],
)
def test_a_table_that_makes_no_sense(table, cause):
    with pytest.raises(DesignError, match=f"'thickness' in the blade .*{re.escape(cause)}"):
        Blade(START, END, "x", thickness=table)


def test_a_notch_has_one_thickness():
    with pytest.raises(DesignError, match="must be one number"):
        Notch(START, END, "x", thickness=REINFORCED)


@dataclass(frozen=True, kw_only=True)
class WithTip(Blade):
    tip: float = 0.2


class Tapered(WithTip):
    def geometry(self):
        table = (0.0, self.thickness), (1.0, self.tip)
        return Geometry(
            self.start, self.triad, rod_along(straight_path(self.length), self.width, table)
        )


def test_a_subclass_gets_the_stiffness_of_its_own_geometry_or_a_warning():
    sizes = {"width": 10, "thickness": 0.6}
    with pytest.warns(DesignWarning, match="WithTip adds 'tip' but does not define geometry"):
        WithTip(START, END, "x", **sizes)
    by_table = Blade(START, END, "x", width=10, thickness=[(0, 0.6), (1, 0.2)])
    own, expected = (
        fact.analyze(Design(elements=[e])) for e in (Tapered(START, END, "x", **sizes), by_table)
    )
    assert own.stiffness == pytest.approx(expected.stiffness)


@pytest.mark.parametrize(
    ("axes", "rod", "fault"),
    [
        (
            np.eye(3),
            rod_along(straight_path(LENGTH), 5, 1),
            "has an end at (100, 0, 0), and not at",
        ),
        (np.eye(3)[::-1], rod_along(straight_path(LENGTH), 5, 1), "not right-handed"),
        (
            np.eye(3)[[2, 0, 1]],
            rod_along(straight_path(LENGTH), 5, 1, (Flare.fillet(60),) * 2),
            "longer than itself",
        ),
    ],
)
def test_a_kind_whose_geometry_is_wrong_is_refused(axes, rod, fault, tmp_path):
    class Faulty(Blade):
        def geometry(self):
            return Geometry(self.start, axes, rod)

    design = Design(elements=[Faulty(START, END, "x")])
    for step in (fact.analyze, fact.travel, lambda each: fact.export(each, tmp_path / "a.stl")):
        with pytest.raises(fact.BuildError, match=re.escape(fault)):
            step(design)


def test_an_arc_path_ends_where_its_circle_says():
    rod = rod_along(arc_path(10, -math.pi / 3), 5, 1)
    assert rod.end == pytest.approx([10 * math.sin(math.pi / 3), 0, -5])

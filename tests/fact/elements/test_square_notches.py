"""A notch with a radius of 0, which is what people print."""

from dataclasses import replace

import numpy as np
import pytest
from solids import assert_flexes

import fact
from fact import Blade, Design, DesignWarning, Notch, SphericalNotch

HINGE = Notch((0, 0, 0), (0, 0, 1.5), "y", radius=0, width=4, thickness=0.75)
TURN = [fact.rotation("y", (0, 0, 0.75), range_deg=1)]


@pytest.mark.parametrize("profile", ["circular", "corner-filleted"])
def test_it_is_a_hinge_with_the_solid_of_a_short_blade(profile):
    design = Design(want=TURN, elements=[replace(HINGE, profile=profile)], material="pla")
    blade = Blade(HINGE.start, HINGE.end, "x", width=4, thickness=0.75)
    report = fact.analyze(design)
    assert fact.check(design).ok
    same = fact.analyze(replace(design, elements=[blade])).stiffness
    np.testing.assert_allclose(report.stiffness, same, atol=1e-9 * np.abs(same).max())
    # EI / L, and stiffer by up to the constrained modulus where the clamps hold back its width.
    assert 1 < report.drives[0].stiffness / (3500 * 4 * 0.75**3 / 12 / 1.5) < 1.3
    assert fact.travel(design, steps=2).load[-1] == pytest.approx(report.drives[0].load, rel=0.01)


@pytest.mark.parametrize(
    "neck", [HINGE, SphericalNotch((0, 0, 0), (0, 0, 3), radius=0, diameter=1)]
)
def test_it_is_saved_and_exported(neck, tmp_path):
    fact.save(design := Design(elements=[neck]), tmp_path / "a.toml")
    assert fact.load(tmp_path / "a.toml").elements[0].radius == 0
    assert_flexes(design, fact.export(design, tmp_path / "a.stl").path)
    assert fact.export(design, tmp_path / "a.step").solids == 1


def test_a_fillet_of_0_stays_sharp(tmp_path):
    guide = fact.example("parallelogram")
    sharp = replace(guide, elements=[replace(each, fillet=0) for each in guide.elements])
    volume = fact.export(guide, tmp_path / "a.stl").volume_mm3
    assert fact.export(sharp, tmp_path / "b.stl", fillet=2).volume_mm3 == pytest.approx(volume)


def test_in_a_table(tmp_path):
    rows = [f"0,0,0,0,0,2,0,1,0,0,{profile}" for profile in ("", "corner-filleted", "circular")]
    lines = ["x1,y1,z1,x2,y2,z2,ax,ay,az,radius,profile", *rows, "9,0,0,9,0,9,0,0,0,0,"]
    (tmp_path / "a.csv").write_text("\n".join(lines))
    with pytest.warns(DesignWarning, match=":2: took the 'radius' of 0 for square corners"):
        *notches, wire = fact.load(tmp_path / "a.csv").elements
    assert ([each.radius for each in notches], wire.KIND) == ([0, 0, None], "wire")

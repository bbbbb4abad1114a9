"""Three springs for a switch that must move 12 mm, as in the Handbook's section 5.3."""

import numpy as np

import viz
from fact.beams import Beam, prbm

long = Beam(length=55, thickness=0.8, width=6, material="polypropylene")
short = Beam(length=5, thickness=0.8, width=6, material="polypropylene")
models = {
    "small-length pivot": prbm.small_length_pivot(short, arm=50, n=0),
    "cantilever": prbm.cantilever(long),
    "fixed-guided": prbm.fixed_guided(long),
}
travel = np.linspace(0, 12, 25)
springs = {}
for name, model in models.items():
    angle_deg = np.degrees(np.arcsin(travel / model.link_length))
    spring = model.at(angle_deg)
    springs[name] = spring
    print(f"{name}: {spring.force_y[-1]:.2f} N, {spring.stress_mpa[-1]:.1f} MPa")
viz.figure(springs).savefig("switch.png")

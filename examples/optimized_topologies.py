"""An inverter by SIMP, which needs the extra "topology", and pliers from a ground structure."""

import viz
from fact.topology import Port, Problem, ground_structure, simp

inverting = Problem(
    size=(100, 50),
    depth=5,
    material="pom",
    mirror=True,
    input=Port((0, 0), "x", stiffness=1000),
    output=Port((100, 0), "-x", stiffness=50),
    fixed=[((0, 42), (0, 50))],
)
inverter = simp(inverting, cells=60, steps=100)

gripping = Problem(
    size=(120, 40),
    depth=5,
    material="pom",
    mirror=True,
    input=Port((0, 40), "-y", stiffness=20),
    output=Port((120, 10), "-y", stiffness=20),
    fixed=[((40, 0), (60, 0))],
    void=[((90, 0), (120, 9))],
)
pliers = ground_structure(gripping)

print(inverter)
print(pliers)
print(inverter.cutout.export("inverter.dxf"))
print(pliers.cutout.export("pliers.stl"))
viz.figure({"Inverter": inverter, "Pliers": pliers}).savefig("topology.png")

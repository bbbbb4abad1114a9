"""The Handbook's derailleur (section 8.3): one link becomes a strip, which is also the spring."""

import math

import fact
import viz
from fact.linkages import FourBar
from fact.replacement import make_compliant

INCH = 25.4  # mm
PSI = 0.006894757  # MPa
link = 1.75 * INCH
stroke = 1.5 * INCH
glass = fact.Material(young_gpa=1_430_000 * PSI / 1000, yield_mpa=260_000 * PSI, density_kg_m3=2577)

rigid = FourBar([(0, 0), (0, link), (40, link), (40, 0)], direction="x")
sweep = -math.degrees(math.asin(stroke / link))
# The crank is clamped at both ends (CC), and the rocker keeps its pins (PP).
derailleur = make_compliant(
    rigid, "CCPP", travel_deg=sweep, depth=15, material=glass, thickness=0.8
)
print(derailleur)
print(f"Force at the end of the stroke: {derailleur.linkage.at(sweep).force:.1f} N")
for name in ("derailleur.dxf", "derailleur.stl"):
    print(derailleur.cutout.export(name))

one_piece = make_compliant(rigid, "FFFF", travel_deg=-20, depth=15, material=glass, thickness=0.4)
viz.figure({"CCPP": derailleur, "FFFF": one_piece}).savefig("derailleur.png")

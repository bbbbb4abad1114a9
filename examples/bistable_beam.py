"""The polypropylene beam of the Handbook's section 4.4.2, tilted by 5° against a shuttle."""

import viz
from fact.beams import Beam, bistable

beam = Beam(length=70, thickness=1.5, width=12, material="polypropylene")
curve = bistable(beam, tilt_deg=5)
unstable, stable = curve.equilibria
push, pull = curve.switching_force
print(f"It is unstable at {unstable:.1f} mm, and stable again at {stable:.1f} mm.")
print(f"It takes {push:.1f} N to switch, and {pull:.2f} N to switch back.")
viz.figure(curve).savefig("bistable.png")

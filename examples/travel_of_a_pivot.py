"""How a crossed-blade pivot's centre drifts and its support stiffness falls as it rotates."""

import fact
import viz

report = fact.travel(fact.example("cross-pivot"), to=20)
print(report)
viz.figure(report).savefig("pivot.png")

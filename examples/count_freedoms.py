"""Two counts: a compliant crimper, and a spherical four-bar, which the formula gets wrong."""

import fact
import viz
from fact.mobility import Connection, Mechanism, Segment, count

crimper = Mechanism(
    [Segment("ground"), Segment("arch", "full", loads=1), Segment("slider")],
    [
        Connection(("ground", "arch"), "fixed"),
        Connection(("arch", "slider"), "fixed"),
        Connection(("slider", "ground"), "prismatic"),
    ],
)

# Joint i lies between links i and i + 1. All four axes pass through the origin.
links = ["ground", "crank", "stage", "rocker", "ground"]
axes = [(1, 0, 0), (1, 1, 1), (0, 1, 2), (-1, 2, 0)]
spherical = fact.Design(
    bodies=[fact.Body("crank"), fact.Body("rocker")],
    elements=[
        fact.Joint("revolute", at=[20 * x for x in axis], axis=axis, between=links[i : i + 2])
        for i, axis in enumerate(axes)
    ],
)

counts = {"Half of a crimper": count(crimper), "Spherical four-bar": count(spherical)}
print(*counts.values(), sep="\n\n")
viz.figure(counts).savefig("mobility.png")

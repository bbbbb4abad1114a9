"""A bistable slider-crank, a four-bar for a softening spring, and one through five poses."""

import viz
from fact.linkages import SliderCrank, for_load, for_poses

switch = SliderCrank([(0, 0), (20, 15), (60, 0)], springs=(20, 0, 20, 2))
for each in switch.equilibria:
    stability = "stable" if each.stable else "unstable"
    print(f"{each.angle_deg:7.2f}°, {each.energy:6.2f} N·mm, {stability}")
viz.figure(switch).savefig("switch.png")

spring = for_load([8, 16, 24, 32, 40], force=[4.0, 6.6, 8.2, 9.1, 9.5], direction="y")[0]
print(spring.linkage)

# Each pose is x and y in mm, and an angle in degrees.
poses = [(0, 0, 0), (-11, 2, 3), (-23, 0, 9), (-33, -6, 16), (-40, -14, 24)]
guide = for_poses(poses)[0]
print(guide.linkage)
viz.figure({"For five forces": spring, "For five poses": guide}).savefig("precision.png")

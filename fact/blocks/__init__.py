"""Building blocks: planar compliance, and dyads and four-bars that give a wanted one.

Lengths are in millimetres and forces in newtons. All motions are small.
"""

from fact.blocks.amplifier_result import Amplifier
from fact.blocks.amplifiers import amplifier, four_bar
from fact.blocks.compliance import Compliance, Ellipse, Ellipsoid, parallel, series
from fact.blocks.dyads import Dyad, dyads_for
from fact.blocks.pairs import DyadPair, pair_for
from fact.planar.framework import Deformation, Framework

__all__ = [
    "Amplifier",
    "Compliance",
    "Deformation",
    "Dyad",
    "DyadPair",
    "Ellipse",
    "Ellipsoid",
    "Framework",
    "amplifier",
    "dyads_for",
    "four_bar",
    "pair_for",
    "parallel",
    "series",
]

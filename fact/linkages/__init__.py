"""Pseudo-rigid-body four-bars and slider-cranks: their analysis, and precision-point synthesis.

Lengths are in millimetres, forces in newtons, and angles anticlockwise from rest.
"""

from fact.linkages.burmester import pivots_for
from fact.linkages.equilibria import Equilibrium
from fact.linkages.force_function import Choices, fit_springs, for_load, free_choices
from fact.linkages.guidance import for_poses
from fact.linkages.linkage import FourBar, Positions, SliderCrank, Solution

__all__ = [
    "Choices",
    "Equilibrium",
    "FourBar",
    "Positions",
    "SliderCrank",
    "Solution",
    "fit_springs",
    "for_load",
    "for_poses",
    "free_choices",
    "pivots_for",
]

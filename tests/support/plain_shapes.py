"""The sizes and the straight pieces of an even flexure, read from its keys alone."""

from typing import NamedTuple

import numpy as np

import fact


class Section(NamedTuple):
    width: float
    thickness: float
    round: bool


def section(flexure):
    sizes = flexure.sizes()
    if "width" in sizes:
        return Section(sizes["width"], sizes["thickness"], False)
    size = sizes.get("diameter") or sizes["side"]
    return Section(size, size, "diameter" in sizes)


def flare(flexure):
    """The radius of the arc at each root, and its run along the length."""
    if hasattr(flexure, "profile"):
        radius = flexure.sizes()["radius"]
        return radius, min(radius, flexure.length / 2)
    return flexure.fillet or 0.0, flexure.fillet or 0.0


def strips(flexure):
    """As wires and blades, from the first body to the second."""
    if isinstance(flexure, fact.BentBlade):
        legs = np.array([(flexure.start, flexure.corner), (flexure.corner, flexure.end)])
        return [fact.Blade(a, b, np.cross(b - a, flexure.crease)) for a, b in legs]
    if isinstance(flexure, fact.StackedBlades):
        start, middle, end = np.linspace(flexure.start, flexure.end, 3)
        _, across, through = flexure.triad
        return [fact.Blade(start, middle, through), fact.Blade(middle, end, across)]
    return [flexure]

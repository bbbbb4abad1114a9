"""What synthesis and sizing need to know of the centre line of any kind of flexure."""

import numpy as np

from fact import values
from fact.elements.flexure import Flexure
from spacelib.vectors import norm


def has_own_path(flexure: Flexure) -> bool:
    """Whether its centre line is the designer's choice: it has arcs, or a key that lists points."""
    has_arcs = any(segment.bend for segment in flexure.geometry().rod.segments)
    return has_arcs or bool(values.keys_with(type(flexure), values.points))


def leg_lengths(flexure: Flexure) -> list[float]:
    """The lengths of its centre line between the ends and the sharp corners, in order."""
    rod = flexure.geometry().rod
    if rod.is_straight:
        return [flexure.length]
    lengths = [0.0]
    for segment in rod.segments:
        if segment.corner:
            lengths.append(0.0)
        lengths[-1] += segment.length
    return lengths


def span(flexure: Flexure) -> float:
    """The distance between its ends; or across all its path, if that may lead back, as a U does."""
    if not has_own_path(flexure):
        return flexure.length
    points = flexure.landmarks()
    return float(np.max(norm(points[:, None] - points)))

"""The misalignment of a given size that does the most harm."""

import numpy as np

from fact.elastic.structure import Link, Structure
from spacelib.vectors import AXES, Array

_MOST_TRIED = 16


def _hemisphere(count: int) -> Array:
    """Evenly spread directions, on a Fibonacci spiral."""
    steps = np.arange(count) + 0.5
    rings, turns = np.sqrt(1 - (steps / count) ** 2), np.pi * (3 - np.sqrt(5)) * steps
    return np.column_stack([rings * np.cos(turns), rings * np.sin(turns), steps / count])


def worst_misfit(structure: Structure, shift: float, turn: float) -> tuple[Link, Array]:
    """The flexure, and the twist of its last end.

    Of many flexures, only those that a misfit of their own stresses most are followed further.
    """
    trials: list[tuple[float, Link, Array, list[Array]]] = []
    for link in structure.links:
        forced = np.zeros((structure.gather.shape[0], 6))
        forced[link.ends] = np.eye(6)
        strains = structure.settled(forced)[1]
        locked = strains.T @ (structure.own_stiffness @ strains)
        options = [
            size
            * np.vstack([AXES, np.linalg.eigh(locked[part, part])[1].T, _hemisphere(60)])
            @ np.eye(6)[part]
            for size, part in ((turn, slice(3)), (shift, slice(3, 6)))
        ]
        own = sum(
            link.spring.peak_stress(each[:6] @ strains[link.place].T).max() for each in options
        )
        trials = sorted(
            [*trials, (own, link, strains, options)], key=lambda each: -float(f"{each[0]:.4g}")
        )[:_MOST_TRIED]

    def worst(strains: Array, twists: Array) -> tuple[float, Array]:
        peaks = (
            structure.peak_stresses(twists @ strains.T).max(axis=1) if twists.any() else np.zeros(1)
        )
        return float(f"{peaks.max():.4g}"), twists[(peaks >= 0.9999 * peaks.max()).argmax()]

    found = []
    for _, link, strains, options in trials:
        turning, shifting = (worst(strains, each)[1] for each in options)
        peak, twist = worst(strains, np.array([shifting + turning, shifting - turning]))
        found.append((peak, link, link.to_own_axes.T @ twist))
    return max(found, key=lambda each: each[0])[1:]

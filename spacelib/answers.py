"""Following a decision tree, for one space or for a stack of them.

A nearly singular layout magnifies its own misplacement. Where that could change an answer, or
make it a close call, the distance is divided by the magnification.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spacelib.decision_tree import Question, Tree
from spacelib.invariants import Measure, ScrewSystem
from spacelib.subspace import Subspace
from spacelib.tolerance import CLOSE_CALL, MAX_SENSITIVITY
from spacelib.vectors import Array, norm

_LARGEST_TILT = 1e-6
"""The step, in radians, of the finite differences that give the slope of a measure."""

_TILTS_IN_A_DISTANCE = 100
"""The step is also this many times less than the distance, since a distance has a kink at zero."""

_TINY = 1e-300
"""Keeps the magnification from being 0 / 0 where a measure has no slope."""


class Answer(NamedTuple):
    """The type number of a space, and how clear its questions were."""

    number: int
    largest_yes: float
    """The largest distance that counted as zero."""
    smallest_no: float
    """The smallest that did not."""


class Answers(NamedTuple):
    """The fields of `Answer` for a stack of spaces, each of shape (N,)."""

    number: NDArray[np.intp]
    largest_yes: Array
    smallest_no: Array


def ask(tree: Tree, space: Subspace, system: ScrewSystem, tolerance: float) -> Answer:
    """The answer for one space of up to three screws, whose basis makes `system`.

    It is what `ask_all` gives, without the cost of sorting a stack into branches.
    """
    sensitivity = min(space.greatest_sensitivity, MAX_SENSITIVITY)
    lowest = tolerance / CLOSE_CALL
    highest = tolerance * CLOSE_CALL * sensitivity
    largest_yes = 0.0
    smallest_no = math.inf
    while isinstance(tree, Question):
        distance = float(tree.distance(system))
        if lowest < distance < highest and sensitivity > 1:
            as_stack = np.array([distance]), space.rows[None], space.sensitivity[None]
            distance /= float(_magnification(tree.distance, *as_stack, space.dimension)[0])
        if distance <= tolerance:
            largest_yes = max(largest_yes, distance)
            tree = tree.yes
        else:
            smallest_no = min(smallest_no, distance)
            tree = tree.no
    return Answer(tree, largest_yes, smallest_no)


def ask_all(
    tree: Tree, rows: Array, sensitivity: Array, n: int, tolerance: float, *, thorough: bool = True
) -> Answers:
    """The answers for N spaces of n screws, given as `rows` (N, 6, 6) and `sensitivity` (N, 6).

    Unless `thorough`, a magnification is found only where it could change the number. Elsewhere
    the distances are bounds, which make a call look closer than it is.
    """
    numbers = np.zeros(len(rows), dtype=np.intp)
    largest_yes = np.zeros(len(rows))
    smallest_no = np.full(len(rows), np.inf)
    greatest = np.minimum(sensitivity.max(axis=1), MAX_SENSITIVITY)
    band = CLOSE_CALL if thorough else 1.0
    waiting = [(tree, np.arange(len(rows)), ScrewSystem.of(rows[:, :n]))]
    while waiting:
        node, index, systems = waiting.pop()
        if not isinstance(node, Question):
            numbers[index] = node
            continue
        distance = node.distance(systems).copy()
        limit = greatest[index]
        close = (distance > tolerance / band) & (distance < tolerance * band * limit) & (limit > 1)
        if close.any():
            spaces = index[close]
            distance[close] /= _magnification(
                node.distance, distance[close], rows[spaces], sensitivity[spaces], n
            )
        yes = distance <= tolerance
        at_least = distance if thorough else np.where(close, distance, distance / limit)
        largest_yes[index] = np.maximum(largest_yes[index], np.where(yes, distance, 0))
        smallest_no[index] = np.minimum(smallest_no[index], np.where(yes, np.inf, at_least))
        for branch, chosen in ((node.yes, yes), (node.no, ~yes)):
            if not chosen.any():
                continue
            if isinstance(branch, Question):
                waiting.append((branch, index[chosen], systems.take(chosen)))
            else:
                numbers[index[chosen]] = branch
    return Answers(numbers, largest_yes, smallest_no)


def _magnification(
    measure: Measure, distance: Array, rows: Array, sensitivity: Array, n: int
) -> Array:
    """How much (N,) each layout magnifies a misplacement, in the direction that a measure feels.

    Each of the n rows of the space is tilted towards each row outside it. The slopes of the measure
    are then weighted by how easily the layout causes each tilt.
    """
    weights = (sensitivity[:, :n, None] * sensitivity[:, None, n:]).reshape(len(rows), -1)
    tilts = np.eye(n * (6 - n)).reshape(-1, n, 6 - n) @ rows[:, None, n:]
    steps = np.minimum(_LARGEST_TILT, distance / _TILTS_IN_A_DISTANCE)
    tilted = rows[:, None, :n] + steps[:, None, None, None] * tilts
    distances = measure(ScrewSystem.of(tilted.reshape(-1, n, 6))).reshape(weights.shape)
    slopes = distances - distance[:, None]
    magnification = norm(slopes * weights) / (norm(slopes) + _TINY)
    return np.asarray(np.clip(magnification, 1, MAX_SENSITIVITY))

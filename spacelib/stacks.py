"""The types of many layouts of lines at once."""

import numpy as np
from numpy.typing import NDArray

from spacelib.answers import Answers, ask_all
from spacelib.decision import decide, is_doubtful, line_rank
from spacelib.decision_tree import Tree, tree_for
from spacelib.screws import swap_halves
from spacelib.subspace import Subspace
from spacelib.tolerance import Frame
from spacelib.vectors import Array


def classify_layouts(
    wrenches: Array, tolerance: float
) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
    """The DOF, type number and rank margin, each (N,), of layouts (N, lines, 6).

    Each layout is made of unit wrenches of pure force, stated in its own frame.
    """
    _, strengths, rows = np.linalg.svd(wrenches, full_matrices=wrenches.shape[1] < 6)
    strengths = strengths / strengths[:, :1]
    ranks = (strengths > tolerance).sum(axis=1)
    numbers = np.ones(len(ranks), dtype=np.intp)  # ranks 0 and 6 have only Type 1
    for rank in range(1, 6):
        chosen = np.flatnonzero(ranks == rank)
        if len(chosen):
            sensitivity = np.ones((len(chosen), 6))
            sensitivity[:, :rank] = 1 / strengths[chosen, :rank]
            numbers[chosen] = _type_numbers(rows[chosen], sensitivity, rank, tolerance)
    margins = strengths[np.arange(len(ranks)), ranks - 1]
    return 6 - ranks, numbers, margins


def _type_numbers(rows: Array, sensitivity: Array, rank: int, tolerance: float) -> NDArray[np.intp]:
    """The numbers (N,) of constraint spaces of one rank, given as the fields of `Subspace`."""
    dof = 6 - rank
    tree = tree_for(dof, lines=True)
    # The tree is asked of whichever of the two spaces has up to three screws.
    screw_count = min(dof, rank)
    smaller_rows, smaller_sensitivity = rows, sensitivity
    if dof <= 3:
        outside_first = np.arange(rank - 6, rank)
        smaller_rows = swap_halves(rows[:, outside_first])
        smaller_sensitivity = sensitivity[:, outside_first]

    # The quick pass errs towards doubt. The few that a thorough one leaves in doubt are fitted.
    quick = ask_all(tree, smaller_rows, smaller_sensitivity, screw_count, tolerance, thorough=False)
    again = np.flatnonzero(_needs_fitting(tree, dof, quick, tolerance))
    thorough = ask_all(
        tree, smaller_rows[again], smaller_sensitivity[again], screw_count, tolerance
    )
    numbers = quick.number
    for index in again[_needs_fitting(tree, dof, thorough, tolerance)]:
        constraints = Subspace(Frame(tolerance=tolerance), rows[index], rank, sensitivity[index])
        numbers[index] = decide(constraints.reciprocal(), tolerance, lines=True).number
    return numbers


def _needs_fitting(tree: Tree, dof: int, answers: Answers, tolerance: float) -> NDArray[np.bool_]:
    """Whether each answer is doubtful, or is a type that no lines can make."""
    needs_fitting = np.ones(len(answers.number), dtype=bool)
    for number in np.flatnonzero(np.bincount(answers.number)).tolist():
        if line_rank(dof, number) == 6 - dof:
            chosen = answers.number == number
            distances = answers.largest_yes[chosen], answers.smallest_no[chosen]
            needs_fitting[chosen] = is_doubtful(tree, dof, number, *distances, tolerance)
    return needs_fitting

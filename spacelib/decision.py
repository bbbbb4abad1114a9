"""The type of a freedom space, checked against the ideal geometry that it implies.

The decision tree asks one question at a time. Near the tolerance, its answers can add up to a
type that the space is not near at all, or that no layout of lines can have. A doubtful answer
is therefore fitted, and stands only if the fitted motions are free within the tolerance.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from spacelib.answers import Answer, ask
from spacelib.decision_tree import TWO_LINES, Tree, tree_for
from spacelib.fitting import fit
from spacelib.forms import FORMS
from spacelib.geometry import Geometry
from spacelib.invariants import ScrewSystem
from spacelib.subspace import Subspace
from spacelib.tolerance import ROUNDING
from spacelib.vectors import Array

_ONE_CONDITION = {0: (), 1: (1,), 2: (6,), 3: (5, 9, 10), 4: (6,), 5: (1,), 6: ()}
"""By DOF: the types that one condition defines, so that its distance is the whole misfit."""

_CLEAR_GAP_ONE_CONDITION = 8
_CLEAR_GAP = 30
"""An answer is fitted unless each distance that was a no is so many times each that was a yes."""

_CLEAR_YES = 1 / 5
"""Distances of several conditions add up, so each is trusted to this fraction of the tolerance."""

_JUST_BELOW = 0.99
"""A tolerance of this fraction of a distance turns its answer from yes to no."""

_EXACT_YES = 100 * ROUNDING
"""A distance up to this is rounding, and no tighter tolerance is tried on it."""

_LOOSER_FACTORS = (2, 4, 8, 16, 32)
"""Multiples of the tolerance that are tried when no type fits within it."""


@dataclass(frozen=True, eq=False)
class Decision:
    """A freedom space with its type number. The ideal geometry is fitted when it is asked for."""

    freedom: Subspace
    smaller: Subspace
    """Whichever of the freedom space and its reciprocal has up to three screws."""
    system: ScrewSystem
    """Of `smaller`."""
    answer: Answer

    @property
    def number(self) -> int:
        return self.answer.number

    @cached_property
    def geometry(self) -> Geometry:
        """The ideal geometry of the freedom space."""
        shape = fit(self.smaller, self.system, FORMS[self.smaller.dimension, self.number])
        return shape if self.freedom.dimension <= 3 else shape.reciprocal()

    @cached_property
    def misfit(self) -> float:
        """How far the layout must be misplaced to have exactly that geometry."""
        return self.freedom.worst_misfit(self.geometry.screws)


def decide(freedom: Subspace, tolerance: float, *, lines: bool) -> Decision:
    """The most special type within the tolerance. `lines` admits only the parallel types."""
    dof = freedom.dimension
    smaller = freedom if dof <= 3 else freedom.reciprocal()
    system = ScrewSystem.of(smaller.basis)
    tree = tree_for(dof, lines=lines)

    def decision_at(limit: float) -> Decision:
        return Decision(freedom, smaller, system, ask(tree, smaller, system, limit))

    def is_possible(decision: Decision) -> bool:
        return not lines or line_rank(dof, decision.number) == 6 - dof

    def less_and_less_special(decision: Decision) -> Iterator[Decision]:
        yield decision
        while decision.answer.largest_yes > _EXACT_YES:
            decision = decision_at(_JUST_BELOW * decision.answer.largest_yes)
            yield decision

    first = decision_at(tolerance)
    if is_possible(first) and not is_doubtful(tree, dof, *first.answer, tolerance):
        return first
    tried = []
    for decision in filter(is_possible, less_and_less_special(first)):
        if decision.misfit <= tolerance:
            return decision
        tried.append(decision)
    # Only a layout whose rank was rounded down gets here: lines no longer quite span its space.
    tried += filter(is_possible, (decision_at(tolerance * factor) for factor in _LOOSER_FACTORS))
    return min(tried, key=lambda decision: decision.misfit, default=first)


def is_doubtful(
    tree: Tree,
    dof: int,
    number: int,
    largest_yes: float | Array,
    smallest_no: float | Array,
    tolerance: float,
) -> bool | np.ndarray:
    """Whether an answer must be fitted before it stands. The distances may be arrays."""
    one_condition = (1,) if tree is TWO_LINES else _ONE_CONDITION[dof]
    if number in one_condition:
        return smallest_no < _CLEAR_GAP_ONE_CONDITION * largest_yes
    return (smallest_no < _CLEAR_GAP * largest_yes) | (largest_yes > _CLEAR_YES * tolerance)


@cache
def line_rank(dof: int, number: int) -> int:
    """How many independent lines of pure force the constraint space of a type holds."""
    example = FORMS[min(dof, 6 - dof), number].example()
    constraints = example if dof > 3 else example.reciprocal()
    pitches = constraints.pitches.tolist()
    moments = len(constraints.translations)
    if not pitches:
        return 0
    leans = constraints.leaning.any()
    if leans and len(pitches) == 1:
        # Its lines are parallel, and span everything but the one moment that gives them a pitch.
        return constraints.dimension - 1
    if leans or min(pitches) < 0 < max(pitches):
        # The pitch changes sign within the space, and the cone on which it is zero spans it.
        return constraints.dimension
    # Only the principal axes of zero pitch are lines, with the copies that the moments make.
    pure_axes = pitches.count(0)
    return pure_axes + moments if pure_axes else 0

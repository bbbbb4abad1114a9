"""Following the equilibrium along the travel, and finding where it is lost."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from fact.nonlinear.member import Buckled
from fact.nonlinear.system import State, Step, System

Kind = Literal["buckling", "snap-through", "no convergence"]

_TOLERANCE = 3e-4
"""The last correction, as a fraction of the strain. Newton's method leaves about its square."""

_MOST_ITERATIONS = 9
_FINEST = 1 / 1024
"""The least step, as a fraction of the way to the end."""

_DIVERGED = 1.0
"""A strain that shows that the iteration is lost."""

_GROWTH = 1.5
"""After a step that succeeds, the next may be so much longer. After one that fails it is halved."""

_LAST_STEP = 1.01
"""A step may be this much longer than planned if it then reaches the goal."""

_STATES_KEPT = 4
"""The next state is predicted by the cubic through so many."""


class Lost(Exception):
    """No stable equilibrium was found beyond a `place`. The `culprit` is a flexure's title."""

    def __init__(self, kind: Kind, place: float, culprit: str | None) -> None:
        self.kind, self.place, self.culprit = kind, place, culprit


class _Setback(NamedTuple):
    """Why one step failed."""

    kind: Kind
    culprit: str | None = None


class Path:
    """The states along one parameter from 0, each predicted from the last few."""

    def __init__(
        self,
        system: System,
        start: Step,
        setting: Callable[[float], tuple[float, float]],
        end: float,
    ) -> None:
        """`setting` gives the amount of the motion and the preload for a value of the parameter."""
        self._system, self._setting, self._finest = system, setting, _FINEST * abs(end)
        self._known = [(0.0, start.end)]
        self.step, self._stride = start, np.inf

    def advance(self, goal: float) -> Step:
        """Go on to this value of the parameter. Raises `Lost` if the path ends before it."""
        while (here := self._known[-1][0]) != goal:
            place = goal
            if abs(goal - here) > _LAST_STEP * self._stride:
                place = here + np.copysign(self._stride, goal - here)
            found = self._solved(place)
            if isinstance(found, Step):
                self.step = found
                self._known = [*self._known, (place, found.end)][-_STATES_KEPT:]
                self._stride *= _GROWTH
            elif abs(place - here) > self._finest:
                self._stride = abs(place - here) / 2
            else:
                raise Lost(found.kind, (here + place) / 2, found.culprit)
        return self.step

    def _solved(self, place: float) -> Step | _Setback:
        """The equilibrium at one value of the parameter, by Newton's method."""
        state = guess = self._predicted(place)
        try:
            for _ in range(_MOST_ITERATIONS):
                step = Step(self._system, state, *self._setting(place))
                state, error = step.end, step.error
                strain = max(np.abs(member.strains).max() for member in state.members)
                if np.isnan(strain) or strain >= _DIVERGED:
                    break
                if error < _TOLERANCE:
                    return self._judged(step, guess)
        except Buckled as error:
            return _Setback("buckling", *error.args)
        return _Setback("no convergence")

    def _judged(self, step: Step, guess: State) -> Step | _Setback:
        """The equilibrium, unless a force could not hold it or it lies on another branch."""
        if step.drive_stiffness <= 0:
            return _Setback("snap-through" if step.amount else "buckling")
        _, latest = self._known[-1]
        if len(self._known) > 1 and _distance(step.end, guess) > _distance(guess, latest):
            return _Setback("snap-through")
        return step

    def _predicted(self, place: float) -> State:
        """The state at this value, by Lagrange's polynomial through the last few."""
        places = np.array([each for each, _ in self._known])
        gaps = places[:, None] - places + np.eye(len(places))
        weights = ((place - places) / gaps).prod(axis=1, where=~np.eye(len(places), dtype=bool))
        return State.mixed([state for _, state in self._known], weights)


def _distance(one: State, other: State) -> float:
    """The greatest difference between the displacements of two states."""
    pairs = zip(one.members, other.members, strict=True)
    return float(max(np.abs(a.field - b.field).max() for a, b in pairs))

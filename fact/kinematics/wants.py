"""The motions that a stage has, set against those that were asked of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fact.elements.wire import Wire
from fact.kinematics.network import Network
from spacelib import Classification, FreedomSpace, Twist, classify
from spacelib.spaces import Overlap, overlap
from spacelib.vectors import Array, complement, norm, unit

_NEARLY_WANTED = 0.1
"""A motion with less than this misfit to the wanted space is a wanted one that is a little off."""

_ADDS_ENOUGH = 0.3
"""A twist may be named if it adds this fraction of what the best one would add to a space."""


@dataclass(frozen=True)
class MissingMotion:
    """A wanted motion that the stage cannot make."""

    twist: Twist
    blocked_by: tuple[str, ...]
    """The names of the elements that it would load."""


@dataclass(frozen=True)
class ExtraMotion:
    """A motion that the stage can make, but that was not asked for."""

    twist: Twist
    remove_with: Wire | None
    """A wire that takes this motion away and spares the wanted ones, if there can be one."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """The wanted motions beside those that the stage has."""

    space: FreedomSpace
    """The wanted freedom space."""
    _network: Network

    @cached_property
    def type(self) -> Classification:
        """The type of the wanted space."""
        return classify(self.space)

    @property
    def match(self) -> bool:
        """Whether the stage has all the wanted motions, and no others."""
        return self._missing_count == 0 and self._extra_count == 0

    @cached_property
    def blocked(self) -> list[MissingMotion]:
        """Every wanted motion, as it was stated, that the stage cannot make."""
        if not self._missing_count:
            return []
        twists = list(self._stated_and_blocked)
        twists += [motion.twist for motion in self.missing if motion.twist not in twists]
        return [self._as_missing(twist) for twist in twists]

    @cached_property
    def missing(self) -> list[MissingMotion]:
        """One wanted motion for each degree of freedom that the stage lacks."""
        if not self._missing_count:
            return []
        # Stated motions can each be all but free, when they are nearly the same motion.
        candidates = self._stated_and_blocked + self.space.simplest_basis()
        twists = _beyond(self._wanted_and_free, candidates, self._missing_count)
        return [self._as_missing(twist) for twist in twists]

    @cached_property
    def extra(self) -> list[ExtraMotion]:
        """One motion for each degree of freedom that is not wanted, with its remedy."""
        twists = self.unwanted
        if not twists:
            return []
        from fact.kinematics.remedies import remedies  # a design that matches never needs it

        wires = remedies(self._network.design, self.space.reciprocal(), twists)
        return [ExtraMotion(twist, wire) for twist, wire in zip(twists, wires, strict=True)]

    @cached_property
    def unwanted(self) -> list[Twist]:
        """The twists of `extra`, without the search for their remedies."""
        if not self._extra_count:
            return []
        # A wanted motion that is a little off is extra too, but is the last that one would name.
        basis = self._network.freedom.simplest_basis()
        basis.sort(key=lambda twist: bool(self.space.misfit(twist) < _NEARLY_WANTED))
        return _beyond(self._wanted_and_free, basis, self._extra_count)

    @property
    def misfits(self) -> Array:
        """How much the flexures resist each principal direction of the wanted space."""
        return self._overlap.misfits

    @cached_property
    def _overlap(self) -> Overlap:
        return overlap(self._network.freedom, self.space)

    @property
    def _missing_count(self) -> int:
        return self.space.dimension - self._overlap.dimension

    @property
    def _extra_count(self) -> int:
        return self._network.freedom.dimension - self._overlap.dimension

    @cached_property
    def _wanted_and_free(self) -> FreedomSpace:
        return self._network.freedom & self.space

    @cached_property
    def _stated_and_blocked(self) -> list[Twist]:
        stated = [motion.twist for motion in self._network.design.want or ()]
        return [twist for twist in stated if twist not in self._network.freedom]

    def _as_missing(self, twist: Twist) -> MissingMotion:
        return MissingMotion(twist, tuple(self._network.resisting(twist)))


def _beyond(space: FreedomSpace, twists: list[Twist], count: int) -> list[Twist]:
    """The first `count` twists that are well outside a space, and independent of each other."""
    local = unit(space.frame.to_local(np.array([twist.vector for twist in twists])))
    outside = local @ complement(space.frame.to_local(space.matrix)).T
    chosen = []
    for _ in range(count):
        sizes = norm(outside)
        first = int(np.argmax(sizes >= _ADDS_ENOUGH * sizes.max()))
        chosen.append(first)
        direction = unit(outside[first])
        outside = outside - np.outer(outside @ direction, direction)
    return [twists[index] for index in sorted(chosen)]

"""The motions that a stage has, set against those that were asked of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fact.elements.wire import Wire
from fact.kinematics.network import Network
from spacelib import Classification, FreedomSpace, Twist, classify
from spacelib.vectors import Array, complement, norm, unit


@dataclass(frozen=True)
class MissingMotion:
    twist: Twist
    blocked_by: tuple[str, ...]


@dataclass(frozen=True)
class ExtraMotion:
    twist: Twist
    remove_with: Wire | None
    """A wire that takes this motion away and spares the wanted ones, if there can be one."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """`missing` and `extra` are bases: each has one entry for each degree of freedom at fault."""

    space: FreedomSpace
    """The wanted freedom space."""
    _network: Network

    @cached_property
    def type(self) -> Classification:
        return classify(self.space)

    @property
    def match(self) -> bool:
        return self._kept.dimension == self.space.dimension == self._freedom.dimension

    @cached_property
    def blocked(self) -> list[MissingMotion]:
        """Every wanted motion, as it was stated, that the stage cannot make."""
        if self._kept.dimension == self.space.dimension:
            return []
        twists = [twist for twist in self._stated if twist not in self._freedom]
        twists += [m.twist for m in self.missing if m.twist not in twists]
        return [MissingMotion(twist, tuple(self._network.resisting(twist))) for twist in twists]

    @cached_property
    def missing(self) -> list[MissingMotion]:
        count = self.space.dimension - self._kept.dimension
        if not count:
            return []
        # Stated motions can each be all but free, when they are nearly the same motion.
        stated = [twist for twist in self._stated if twist not in self._freedom]
        twists = _beyond(self._kept, stated + self.space.simplest_basis(), count)
        return [MissingMotion(twist, tuple(self._network.resisting(twist))) for twist in twists]

    @cached_property
    def extra(self) -> list[ExtraMotion]:
        if not (twists := self._unwanted):
            return []
        from fact.kinematics.remedies import remedies  # a design that matches never needs it

        wires = remedies(self._network.design, self.space.reciprocal(), twists)
        return [ExtraMotion(*pair) for pair in zip(twists, wires, strict=True)]

    @cached_property
    def _unwanted(self) -> list[Twist]:
        """The twists of `extra`, without the search for their remedies."""
        count = self._freedom.dimension - self._kept.dimension
        if not count:
            return []
        # A wanted motion that is a little off is extra too, but is the last that one would name.
        basis = self._freedom.simplest_basis()
        basis.sort(key=lambda twist: bool(self.space.misfit(twist) < 0.1))
        return _beyond(self._kept, basis, count)

    @cached_property
    def misfits(self) -> Array:
        """How much the flexures resist each principal direction of the wanted space."""
        return self._freedom.misfits(self.space)

    @cached_property
    def _freedom(self) -> FreedomSpace:
        return self._network.space.reciprocal()

    @cached_property
    def _kept(self) -> FreedomSpace:
        return self._freedom & self.space

    @property
    def _stated(self) -> list[Twist]:
        return [motion.twist for motion in self._network.design.want or ()]


def _beyond(space: FreedomSpace, twists: list[Twist], count: int) -> list[Twist]:
    """The first `count` twists that add well to a space and to each other."""
    local = unit(space.frame.to_local(np.array([twist.vector for twist in twists])))
    rest = local @ complement(space.frame.to_local(space.matrix)).T
    chosen = []
    for _ in range(count):
        lengths = norm(rest)
        chosen.append(int((lengths >= 0.3 * lengths.max()).argmax()))
        pivot = unit(rest[chosen[-1]])
        rest = rest - np.outer(rest @ pivot, pivot)
    return [twists[index] for index in sorted(chosen)]

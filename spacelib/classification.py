"""Which of the 50 types a space is, and where it lies."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from spacelib.basis import natural_point
from spacelib.catalog import SpaceType, space_type
from spacelib.geometry import Geometry, Plane
from spacelib.markup import Block, Displayed, Heading
from spacelib.screws import Twist
from spacelib.spaces import ConstraintSpace, FreedomSpace
from spacelib.tolerance import CLOSE_CALL
from spacelib.vectors import cross, forward
from spacelib.words import Words, listed

SpaceOrTwists: TypeAlias = FreedomSpace | ConstraintSpace | Twist | Iterable[Twist] | ArrayLike


class CloseCall(NamedTuple):
    """The type that a tolerance ten times looser or tighter would have given."""

    type: SpaceType
    distance: float
    """The misplacement that separates the two types, relative to the size of the layout."""
    looser: bool
    """Whether it is the looser tolerance that gives this type."""


@dataclass(frozen=True, eq=False)
class Classification(Displayed):
    """A freedom space with its type in the catalog. `classify` makes one.

    Attributes
    ----------
    type : SpaceType
        The entry in the catalog.
    space : FreedomSpace
        The motions that were classified.

    Examples
    --------
    >>> from spacelib import Twist, classify
    >>> found = classify(Twist.rotation(axis, at=(0, 0, 50)) for axis in "xyz")
    >>> found.dof, found.number, found.parallel
    (3, 3, True)
    >>> found.describe("mm")
    '3 DOF Type 3: sphere of rotations about (0, 0, 50) mm'
    """

    type: SpaceType
    space: FreedomSpace

    @property
    def dof(self) -> int:
        """The degrees of freedom, from 0 to 6."""
        return self.type.dof

    @property
    def number(self) -> int:
        """The number of the type, among those with as many degrees of freedom."""
        return self.type.number

    @property
    def name(self) -> str:
        """The freedom space in a few words, such as "sphere of rotations"."""
        return self.type.name

    @property
    def parallel(self) -> bool:
        """Whether wires and blades between one stage and ground can give these motions."""
        return self.type.parallel

    @property
    def geometry(self) -> Geometry:
        """The centre, axes, pitches and translations of the freedom space."""
        return self.space.geometry

    @property
    def planes(self) -> list[Plane]:
        """The planes that hold the type's rotations, or its screws if it has no such rotations.

        From 4 DOF up, the type is known by its constraint space, and these are planes of that.
        """
        space = self.space if self.dof <= 3 else self.space.reciprocal()
        flat = [family for family in space.families() if family.plane]
        pure = [family for family in flat if not family.pitches.any()]
        return [family.plane for family in pure or flat if family.plane]

    @property
    def close_calls(self) -> list[CloseCall]:
        """The other types that a tolerance ten times looser or tighter gives; usually none."""
        tolerance = self.space.frame.tolerance
        decision = self.space._decision
        calls = []
        if decision.answer.smallest_no < tolerance * CLOSE_CALL:
            looser = self.space._decide(tolerance * CLOSE_CALL)
            if looser.number != self.number:
                other = space_type(self.dof, looser.number)
                calls.append(CloseCall(other, looser.misfit, looser=True))
        if decision.answer.largest_yes > tolerance / CLOSE_CALL:
            tighter = self.space._decide(tolerance / CLOSE_CALL)
            if tighter.number != self.number:
                other = space_type(self.dof, tighter.number)
                calls.append(CloseCall(other, decision.misfit, looser=False))
        return calls

    def describe(self, units: str = "") -> str:
        """The type and where it lies, such as "1 DOF Type 3: translation along x".

        Parameters
        ----------
        units : str
            The name of the unit of length, which is written after points and pitches.
        """
        words = Words(self.space.frame, units)
        if self.dof in (0, 6):
            return str(self.type)
        if self.dof == 1:
            return f"{self.type.label}: {words.screw(self.space.simplest_basis()[0])}"
        shape = self.geometry.near(natural_point(self.space.frame))
        if self.dof <= 3:
            return f"{self.type}{_where(shape, words, 'translation')}"
        where = _where(shape.reciprocal(), words, "moment")
        return f"{self.type}, held by {self.type.constraints}{where}"

    def to_dict(self) -> dict[str, Any]:
        """The type as plain data: `dof`, `number`, `name` and `parallel`."""
        return self.type.to_dict()

    def __str__(self) -> str:
        return self.describe()

    def _blocks(self) -> list[Block]:
        words = Words(self.space.frame)
        motions = [f"  {words.screw(twist)}" for twist in self.space.simplest_basis()]
        _, *about_the_type = self.type._blocks()
        return [Heading(self), *motions, *about_the_type]

    def __repr__(self) -> str:
        return f"<Classification {self}>"


def classify(twists: SpaceOrTwists, *, tolerance: float | None = None) -> Classification:
    """Find which of the 50 types a space is, or the span of some twists.

    Parameters
    ----------
    twists : FreedomSpace, ConstraintSpace, Twist, iterable of Twist, or array_like
        An array has shape (n, 6), with rows `[ω, v]` about the origin, in any unit of length. The
        twists need not be independent. A constraint space has the type of the motions it leaves.
    tolerance : float, optional
        For twists only, relative to the numbers given; 1e-9 by default. A space has its own.

    Returns
    -------
    Classification
        The type, with the centre, axes and pitches of the space.

    Raises
    ------
    TypeError
        If wrenches are given for twists, or a tolerance together with a space.
    ValueError
        If the twists are not rows of six finite numbers.

    Examples
    --------
    >>> from spacelib import Twist, classify
    >>> print(classify([Twist.rotation("z"), Twist.translation("x"), Twist.translation("y")]))
    3 DOF Type 2: box of parallel rotations along z
    >>> classify([[0, 0, 1, 0, 0, 2]]).name
    'screw'
    """
    if isinstance(twists, FreedomSpace | ConstraintSpace):
        if tolerance is not None:
            raise TypeError("A space has its own tolerance: give it when you build the space.")
        space = twists if isinstance(twists, FreedomSpace) else twists.reciprocal()
    else:
        space = FreedomSpace(twists, tolerance=tolerance)
    return Classification(space_type(space.dimension, space._decision.number), space)


def _where(shape: Geometry, words: Words, free_kind: str) -> str:
    """Where a shape of up to three screws lies, as the end of a sentence.

    `free_kind` is the word for its members of infinite pitch: "translation" or "moment".
    """
    translations = shape.translations
    if not len(shape.axes):
        if len(translations) == 1:
            return f" about {words.direction(translations[0])}"
        if len(translations) == 2:
            return f" normal to {words.direction(forward(cross(*translations)))}"
        return ""
    text = _where_axes_lie(shape, words)
    pitches = sorted(set(shape.pitches[~shape.leaning].tolist()))
    if any(pitches):
        noun = "pitches" if len(pitches) > 1 else "pitch"
        text += f", {noun} {words.pitches(pitches)}"
    # Otherwise the directions of the axes already say where the translations point.
    if len(translations) and (shape.leaning.any() or shape.dimension == 2):
        preposition = "along" if free_kind == "translation" else "about"
        directions = [words.direction(direction) for direction in translations]
        text += f"; {free_kind} {preposition} {listed(directions)}"
    return text


def _where_axes_lie(shape: Geometry, words: Words) -> str:
    center = words.point(shape.center)
    leans = shape.leaning.any()
    if len(shape.axes) == 1:
        along = f" along {words.direction(shape.axes[0])}"
        may_lie_anywhere = len(shape.translations) == 2 and not leans
        return along if may_lie_anywhere else f"{along} through {center}"
    if len(shape.axes) == 2:
        fill_a_plane = len(shape.translations) == 1 and not leans
        preposition = "through" if fill_a_plane else "about"
        return f" {preposition} {center}, normal to {words.direction(forward(cross(*shape.axes)))}"
    return f" about {center}"

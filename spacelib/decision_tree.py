"""The decision trees that give a system of up to three screws its FACT number.

The same trees are set out as a table in docs/conventions.md.
"""

from dataclasses import dataclass
from typing import TypeAlias

from spacelib.invariants import (
    Measure,
    any_pair_equal,
    axis_in_plane_of_translations,
    axis_normal_to_translations,
    equal_pitches,
    like_signed_pair_equal,
    middle_pitch_zero,
    mixed_signs,
    perpendicular_pitch_zero,
    translation_along_axis,
    translation_perpendicular,
    translations,
    zero_pitches,
)


@dataclass(frozen=True)
class Question:
    """A distance, and what follows if it is within the tolerance (`yes`) and if it is not."""

    distance: Measure
    yes: "Tree"
    no: "Tree"


Tree: TypeAlias = Question | int
"""The next question, or the number of the type."""


def _two_pitches(both_zero: int, one_zero: int, opposite: int, equal: int, unequal: int) -> Tree:
    return Question(
        zero_pitches(1, of=2),
        yes=Question(zero_pitches(2, of=2), yes=both_zero, no=one_zero),
        no=Question(
            mixed_signs(of=2),
            yes=opposite,
            no=Question(equal_pitches(of=2), yes=equal, no=unequal),
        ),
    )


_THREE_AXES = Question(
    zero_pitches(1, of=3),
    yes=Question(
        zero_pitches(2, of=3),
        yes=Question(zero_pitches(3, of=3), yes=3, no=12),
        no=Question(middle_pitch_zero, yes=9, no=Question(like_signed_pair_equal, yes=13, no=10)),
    ),
    no=Question(
        mixed_signs(of=3),
        yes=Question(like_signed_pair_equal, yes=7, no=8),
        no=Question(any_pair_equal, yes=Question(equal_pitches(of=3), yes=19, no=14), no=11),
    ),
)
_TWO_AXES_AND_A_TRANSLATION = Question(
    translation_perpendicular,
    yes=_two_pitches(both_zero=1, one_zero=15, opposite=6, equal=17, unequal=16),
    no=Question(perpendicular_pitch_zero, yes=4, no=5),
)
_AN_AXIS_AND_TWO_TRANSLATIONS = Question(
    axis_normal_to_translations,
    yes=Question(zero_pitches(1, of=1), yes=2, no=18),
    no=Question(axis_in_plane_of_translations, yes=21, no=22),
)
_AN_AXIS_AND_A_TRANSLATION = Question(
    translation_perpendicular,
    yes=Question(zero_pitches(1, of=1), yes=2, no=5),
    no=Question(translation_along_axis, yes=8, no=9),
)

_ONE_SCREW = Question(translations(1), yes=3, no=Question(zero_pitches(1, of=1), yes=1, no=2))
_TWO_SCREWS = Question(
    translations(1),
    yes=Question(translations(2), yes=10, no=_AN_AXIS_AND_A_TRANSLATION),
    no=_two_pitches(both_zero=1, one_zero=6, opposite=3, equal=4, unequal=7),
)
_THREE_SCREWS = Question(
    translations(1),
    yes=Question(
        translations(2),
        yes=Question(translations(3), yes=20, no=_AN_AXIS_AND_TWO_TRANSLATIONS),
        no=_TWO_AXES_AND_A_TRANSLATION,
    ),
    no=_THREE_AXES,
)
_BY_SCREW_COUNT: tuple[Tree, ...] = (1, _ONE_SCREW, _TWO_SCREWS, _THREE_SCREWS)

TWO_LINES = Question(
    zero_pitches(2, of=2),
    yes=Question(translations(1), yes=2, no=1),
    no=Question(mixed_signs(of=2), yes=3, no=1),
)
"""For a space that two lines are known to span: they are parallel, meet, or are skew."""


def tree_for(dof: int, *, lines: bool) -> Tree:
    """The tree for a freedom space. `lines` says that pure forces span its constraint space.

    It is asked of whichever of the two spaces has up to three screws.
    """
    if lines and dof == 4:
        return TWO_LINES
    return _BY_SCREW_COUNT[min(dof, 6 - dof)]

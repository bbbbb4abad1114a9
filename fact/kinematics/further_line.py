"""`check_line`: what one more constraint line would do."""

from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import ArrayLike

from fact.elements.element import Element
from fact.elements.wire import Wire
from fact.errors import DesignError, named
from fact.kinematics import json_form
from fact.kinematics.cautions import close_ranks
from fact.kinematics.extent import wanted_space
from fact.kinematics.network import Network
from fact.kinematics.redundancy import redundant_sets
from fact.model.design import Design
from spacelib import ConstraintSpace, Twist
from spacelib.markup import Displayed
from spacelib.words import Words, counted, listed


@dataclass(frozen=True)
class LineReport(Displayed):
    verdict: Literal["independent", "redundant", "outside"]
    """"outside" the wanted constraint space comes first; with no wants, no line is outside."""
    repeats: tuple[str, ...]
    """For a redundant line, the elements that it would be redundant with."""
    blocks: tuple[Twist, ...]
    """For a line outside, the wanted motions that it would block."""
    warnings: tuple[str, ...]
    """If the rank, with the line added, is a close call."""
    _words: Words
    _counts: tuple[int, int] = (1, 0)
    """How many of its constraints are independent, and how many are not."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "repeats": list(self.repeats),
            "blocks": [json_form.motion(twist, self._words.frame) for twist in self.blocks],
            "warnings": list(self.warnings),
        }

    def __str__(self) -> str:
        return "\n".join([self._sentence(), *(f"Warning: {text}" for text in self.warnings)])

    def _sentence(self) -> str:
        if self.verdict == "outside":
            motions = listed([f"the {self._words.screw(twist)}" for twist in self.blocks])
            return f"Outside the constraint space: it would block {motions}."
        if self.verdict == "redundant":
            return f"Redundant with {named(self.repeats)}: it would change no motion."
        new, repeated = self._counts
        taken = "one degree" if new == 1 else f"{new} degrees"
        also = f", and repeat {counted(repeated, 'constraint')}" * bool(repeated)
        return f"Independent: it would take away {taken} of freedom{also}."


def check_line(design: Design, start: ArrayLike, end: ArrayLike) -> LineReport:
    """Judge a further wire from `start` to `end`, as `check` would once it was added."""
    try:
        wire = Wire(start, end)  # type: ignore[arg-type]
    except DesignError as error:
        raise DesignError(error.cause.replace("the wire", "the line")) from None
    return check_element(design, wire)


def check_element(design: Design, element: Element) -> LineReport:
    """The same for any element. The wanted motions are taken to be those between its bodies."""
    after = Network(design.adding(element), element.between)
    words = Words(after.frame, design.units)
    wanted = wanted_space(design, after.frame)
    rows = after.frame.to_world(element.constraints(after.frame))
    alone = ConstraintSpace(rows, frame=after.frame).reciprocal()
    warnings = tuple(close_ranks(after))
    # A line that is a little off passes if the layout as a whole still lets every want through.
    if wanted and not wanted <= alone and not wanted <= after.space.reciprocal():
        twists = [motion.twist for motion in design.want or ()]
        blocked = [twist for twist in twists if twist not in alone]
        return LineReport("outside", (), tuple(blocked or twists), warnings, words)
    if (new := after.space.dimension - Network(design, element.between).space.dimension) > 0:
        return LineReport("independent", (), (), warnings, words, (new, max(len(rows) - new, 0)))
    *others, name = after.design.names
    sets = (group.elements[:-1] for group in redundant_sets(after) if name in group.elements)
    return LineReport("redundant", next(sets, tuple(others)), (), warnings, words)

"""`check_line`: what one more constraint line would do."""

from __future__ import annotations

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
from spacelib.vectors import Array
from spacelib.words import Words, counted, listed


@dataclass(frozen=True)
class LineReport(Displayed):
    """What `check_line` found. Printing it gives the verdict as a sentence.

    Attributes
    ----------
    verdict : str
        "outside" if the line would block a wanted motion. Otherwise "independent" if it would take
        a motion away, and "redundant" if not. If the design states no wants, no line is outside.
    repeats : tuple of str
        For a redundant line, the names of the elements that it would be redundant with.
    blocks : tuple of Twist
        For a line outside, the wanted motions that it would block.
    warnings : tuple of str
        A sentence for each rank that would be a close call, with the line added.

    Examples
    --------
    >>> import fact
    >>> report = fact.check_line(fact.example("nanopositioner"), (30, 0, 0), (70, 0, 0))
    >>> report.verdict, [motion.kind for motion in report.blocks]
    ('outside', ['translation'])
    """

    verdict: Literal["independent", "redundant", "outside"]
    repeats: tuple[str, ...]
    blocks: tuple[Twist, ...]
    warnings: tuple[str, ...]
    _words: Words
    _supplied: int
    """How many constraints the element has."""
    _independent: int = 0
    """How many of them would take a motion away."""

    def to_dict(self) -> dict[str, Any]:
        """The results as plain data: what `fact check --line --json` prints."""
        return {
            "verdict": self.verdict,
            "repeats": list(self.repeats),
            "blocks": [json_form.motion(twist, self._words.frame) for twist in self.blocks],
            "warnings": list(self.warnings),
        }

    def __str__(self) -> str:
        return "\n".join([self._sentence(), *(f"Warning: {text}" for text in self.warnings)])

    def _sentence(self) -> str:
        if not self._supplied:
            return "It supplies no constraint: it would change no motion."
        if self.verdict == "outside":
            motions = listed([f"the {self._words.screw(twist)}" for twist in self.blocks])
            return f"Outside the constraint space: it would block {motions}."
        if self.verdict == "redundant":
            return f"Redundant with {named(self.repeats)}: it would change no motion."
        degrees = "one degree" if self._independent == 1 else f"{self._independent} degrees"
        effect = f"it would take away {degrees} of freedom"
        repeated = self._supplied - self._independent
        if repeated > 0:
            effect += f", and repeat {counted(repeated, 'constraint')}"
        return f"Independent: {effect}."


def check_line(design: Design, start: ArrayLike, end: ArrayLike) -> LineReport:
    """Judge a further wire between ground and stage, as `check` would once it was added.

    Parameters
    ----------
    design : Design
        The design so far. It is not changed.
    start, end : array_like, shape (3,)
        The ends of the wire on the ground and on the stage, in the design's units.

    Returns
    -------
    LineReport
        Whether the wire would take a motion away, repeat other elements, or block a wanted motion.

    Raises
    ------
    DesignError
        If the ends are not two different points.

    Examples
    --------
    >>> import fact
    >>> design = fact.example("nanopositioner").without("w3", "w4")
    >>> print(fact.check_line(design, (0, -20, -40), (0, -20, 0)))
    Independent: it would take away one degree of freedom.
    >>> print(fact.check_line(design, (0, 20, -40), (0, 20, 0)))
    Redundant with w1 and w2: it would change no motion.
    """
    try:
        wire = Wire(start, end)  # type: ignore[arg-type]
    except DesignError as error:
        raise DesignError(error.cause.replace("the wire", "the line")) from None
    return check_element(design, wire)


def check_element(design: Design, element: Element) -> LineReport:
    """As `check_line`, for any element. The wanted motions are taken as those between its bodies.

    An element that supplies no constraint is "redundant", and repeats nothing.
    """
    after = Network(design.adding(element), element.between)
    words = Words(after.frame, design.units)
    warnings = tuple(close_ranks(after))
    wrenches = after.frame.to_world(element.constraints(after.frame))
    supplied = len(wrenches)
    if not supplied:
        return LineReport("redundant", (), (), warnings, words, supplied)
    blocked = _blocked_wants(after, wrenches)
    if blocked:
        return LineReport("outside", (), blocked, warnings, words, supplied)
    before = Network(design, element.between)
    independent = after.space.dimension - before.space.dimension
    if independent > 0:
        return LineReport("independent", (), (), warnings, words, supplied, independent)
    return LineReport("redundant", _repeated_by_last(after), (), warnings, words, supplied)


def _blocked_wants(after: Network, wrenches: Array) -> tuple[Twist, ...]:
    """The wanted motions that are blocked by the wrenches (n, 6) of an element of the network."""
    wanted = wanted_space(after.design, after.frame)
    if wanted is None:
        return ()
    allowed = ConstraintSpace(wrenches, frame=after.frame).reciprocal()
    # A line that is a little off passes if the layout as a whole still lets every want through.
    if wanted <= allowed or wanted <= after.freedom:
        return ()
    twists = [motion.twist for motion in after.design.want or ()]
    blocked = [twist for twist in twists if twist not in allowed]
    return tuple(blocked or twists)  # it may block a combination, and no single one


def _repeated_by_last(after: Network) -> tuple[str, ...]:
    """The names of the elements that the design's last element is redundant with."""
    *others, last = after.design.names
    for group in redundant_sets(after):
        if last in group.elements:
            return group.elements[:-1]
    return tuple(others)

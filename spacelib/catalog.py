"""The 50 types of freedom and constraint space, numbered as in Hopkins's FACT chart."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from spacelib.decision import line_rank
from spacelib.forms import FORMS
from spacelib.markup import Block, Displayed, Heading
from spacelib.spaces import FreedomSpace
from spacelib.words import counted


@dataclass(frozen=True)
class SpaceType(Displayed):
    """One of the 50 pairs of a freedom space and its constraint space.

    Attributes
    ----------
    dof : int
        The degrees of freedom, from 0 to 6.
    number : int
        The place among the types with that many, from 1.
    name : str
        The freedom space in a few words.
    constraints : str
        The constraint space in a few words.
    rule : str or None
        For a parallel type, how to choose independent constraint lines.

    Examples
    --------
    >>> from spacelib import TYPES
    >>> len(TYPES), sum(entry.parallel for entry in TYPES)
    (50, 26)
    >>> print(TYPES[3])
    1 DOF Type 3: translation
    """

    dof: int
    number: int
    name: str
    constraints: str
    rule: str | None = None

    @property
    def label(self) -> str:
        """The type's short name, such as "3 DOF Type 3"."""
        return f"{self.dof} DOF Type {self.number}"

    @property
    def line_rank(self) -> int:
        """How many independent lines of pure force the constraint space holds."""
        return line_rank(self.dof, self.number)

    @property
    def parallel(self) -> bool:
        """Whether wires and blades between one stage and ground can give these motions."""
        return self.dof < 6 and self.line_rank == 6 - self.dof

    @property
    def why_not_parallel(self) -> str | None:
        """Why wires and blades cannot give these motions; None for a parallel type."""
        if self.parallel:
            return None
        if self.dof == 6:
            return "Any flexure between the stage and ground would take a motion away."
        lines = "no line"
        if self.line_rank:
            lines = f"only {counted(self.line_rank, 'independent line')}"
        return (
            f"It needs {counted(6 - self.dof, 'constraint')}, but its constraint space holds "
            f"{lines} of pure force, and wires and blades supply nothing else."
        )

    @property
    def example(self) -> FreedomSpace:
        """A freedom space of this type at the origin, with pitches of about 20."""
        shape = FORMS[min(self.dof, 6 - self.dof), self.number].example()
        return FreedomSpace((shape if self.dof <= 3 else shape.reciprocal()).screws)

    def to_dict(self) -> dict[str, Any]:
        """The type as plain data: `dof`, `number`, `name` and `parallel`."""
        return {
            "dof": self.dof,
            "number": self.number,
            "name": self.name,
            "parallel": self.parallel,
        }

    def __str__(self) -> str:
        return f"{self.label}: {self.name}"

    def _blocks(self) -> list[Block]:
        use = f"Parallel. {self.rule}" if self.rule else f"Not parallel. {self.why_not_parallel}"
        return [Heading(self), f"Constraint space: {self.constraints}.", use]


_FOUR_FROM_DISKS = (
    "Choose four lines, at most two from any one disk: for example two from one, and two from "
    "another that is centred on the same axis."
)
_ANY_THREE = "Choose any three different lines of the family."

# fmt: off
TYPES: tuple[SpaceType, ...] = (
    SpaceType(0, 1, "fixed", "every line in space",
        "Choose six lines that leave no screw free: for example three through one point and not "
        "in one plane, and three in a plane that misses that point, forming a triangle."),

    SpaceType(1, 1, "rotation", "every line that meets the axis or is parallel to it",
        "Choose five lines: for example three that meet the axis at one point and are not in one "
        "plane, and two that meet it at another and are not in one plane with it. Two blades "
        "whose planes cross on the axis also do, with one constraint redundant."),
    SpaceType(1, 2, "screw",
        "nested hyperboloids of the lines with distance × tan(angle) to the axis = pitch",
        "Choose five lines: for example three from one hyperboloid, and two from a hyperboloid "
        "of another radius that are not directly opposite each other."),
    SpaceType(1, 3, "translation", "every line perpendicular to the translation",
        "Choose five lines: for example three that form a triangle in one plane across the "
        "motion, and two that are not parallel in another such plane. Two parallel blades also "
        "do, with one constraint redundant."),

    SpaceType(2, 1, "disk of rotations",
        "a sphere of lines through the centre, and the disk's plane",
        "Choose four lines: three through the centre that are not in one plane, and one in the "
        "disk's plane that misses the centre; or a triangle in that plane, and one line through "
        "the centre that leaves it."),
    SpaceType(2, 2, "plane of parallel rotations",
        "a box of lines parallel to the axes, and the plane of the axes",
        "Choose four lines: three parallel to the axes that are not in one plane, and one that "
        "crosses the axes; or a triangle in the plane of the axes, and one parallel line "
        "outside it."),
    SpaceType(2, 3, "cylindroid with two rotations", "disks of the lines that meet both rotations",
        _FOUR_FROM_DISKS),
    SpaceType(2, 4, "disk of screws", "nested circular hyperboloids, and their axis",
        "Choose four lines, at most three from one hyperboloid: three from one, and the axis or "
        "a line from another, always work."),
    SpaceType(2, 5, "plane of parallel screws",
        "stacked planes of parallel lines, whose direction turns from plane to plane",
        "Choose four lines from at least three planes: for example two from one plane, and one "
        "each from two others."),
    SpaceType(2, 6, "cylindroid with one rotation",
        "disks of lines centred on the rotation axis, whose planes turn along it",
        "Choose four lines from at least three disks: for example two from "
        "one disk and one each from two others, none of them the rotation axis."),
    SpaceType(2, 7, "cylindroid of screws", "nested elliptic hyperboloids, and their axis",
        "Choose four lines, at most three from one hyperboloid: three from one, and the axis or "
        "a line from another, always work."),
    SpaceType(2, 8, "coaxial rotation and translation",
        "stacked disks of the lines that meet the axis at right angles", _FOUR_FROM_DISKS),
    SpaceType(2, 9, "rotation and oblique translation",
        "stacked disks of the lines that meet the axis, perpendicular to the translation",
        _FOUR_FROM_DISKS),
    SpaceType(2, 10, "disk of translations", "a box of lines normal to the disk, and all moments"),

    SpaceType(3, 1, "plane of rotations", "every line in the same plane",
        "Choose three lines in the plane that are not all parallel and do not all meet in one "
        "point. One blade in the plane also does."),
    SpaceType(3, 2, "box of parallel rotations", "a box of lines parallel to the rotations",
        "Choose three parallel lines that are not in one plane."),
    SpaceType(3, 3, "sphere of rotations", "a sphere of lines through the same point",
        "Choose three lines through the centre that are not in one plane."),
    SpaceType(3, 4, "disk and plane of parallel rotations", "a disk, and a plane of parallel lines",
        "Choose two lines from the disk and one from the plane, or one and two. The lone line "
        "must not be the one that they share."),
    SpaceType(3, 5, "hyperbolic paraboloid of rotations",
        "the other family of lines on the same paraboloid", _ANY_THREE),
    SpaceType(3, 6, "two planes of parallel rotations",
        "the same two planes, each with the other's direction",
        "Choose two lines from one plane and one from the other."),
    SpaceType(3, 7, "circular hyperboloid of rotations",
        "the other family of lines on the same hyperboloid", _ANY_THREE),
    SpaceType(3, 8, "elliptic hyperboloid of rotations",
        "the other family of lines on the same hyperboloid", _ANY_THREE),
    SpaceType(3, 9, "two disks of rotations", "two disks with the same centres, planes exchanged",
        "Choose two lines from one disk and one from the other. The lone line must not be the "
        "one that joins the centres."),
    SpaceType(3, 10, "rotation in elliptic hyperboloids of screws",
        "one line, in elliptic hyperboloids of wrenches"),
    SpaceType(3, 11, "elliptic hyperboloids of screws", "elliptic hyperboloids of wrenches"),
    SpaceType(3, 12, "disk of rotations with a normal screw",
        "a disk of lines and a normal wrench"),
    SpaceType(3, 13, "disk of screws with a normal rotation",
        "a disk of wrenches and a normal line"),
    SpaceType(3, 14, "circular hyperboloids of screws", "circular hyperboloids of wrenches"),
    SpaceType(3, 15, "plane of parallel rotations among planes of screws",
        "a plane of parallel lines among planes of wrenches, and a moment"),
    SpaceType(3, 16, "planes of parallel screws", "planes of parallel wrenches, and a moment"),
    SpaceType(3, 17, "plane of screws", "a plane of wrenches, and a moment"),
    SpaceType(3, 18, "box of parallel screws", "a box of parallel wrenches, and a disk of moments"),
    SpaceType(3, 19, "sphere of screws", "a sphere of wrenches"),
    SpaceType(3, 20, "sphere of translations", "all moments"),
    SpaceType(3, 21, "plane of parallel rotations and axial translation",
        "a plane of parallel lines, and a disk of moments"),
    SpaceType(3, 22, "plane of parallel rotations and oblique translation",
        "a plane of parallel lines among planes of wrenches, and a disk of moments"),

    SpaceType(4, 1, "sphere and plane of rotations", "a disk of lines",
        "Choose any two different lines of the disk."),
    SpaceType(4, 2, "box and plane of rotations", "a plane of parallel lines",
        "Choose any two different lines of the plane."),
    SpaceType(4, 3, "rotations that meet two skew lines",
        "two skew lines on a cylindroid of wrenches",
        "Take both lines."),
    SpaceType(4, 4, "nested circular hyperboloids of rotations", "a disk of wrenches"),
    SpaceType(4, 5, "twisted stack of planes of parallel rotations",
        "a moment and a plane of parallel wrenches"),
    SpaceType(4, 6, "twisted row of disks of rotations", "one line on a cylindroid of wrenches"),
    SpaceType(4, 7, "nested elliptic hyperboloids of rotations", "a cylindroid of wrenches"),
    SpaceType(4, 8, "square stack of disks of rotations", "a coaxial moment and line"),
    SpaceType(4, 9, "oblique stack of disks of rotations", "an oblique moment and a line"),
    SpaceType(4, 10, "box of parallel rotations with all translations", "a disk of moments"),

    SpaceType(5, 1, "rotations that meet one line", "one line", "Take the line."),
    SpaceType(5, 2, "rotations tangent to helices", "one wrench"),
    SpaceType(5, 3, "stacked planes of rotations", "one moment"),

    SpaceType(6, 1, "free", "nothing"),
)
# fmt: on

_BY_NUMBER = {(entry.dof, entry.number): entry for entry in TYPES}


def space_type(dof: int, number: int) -> SpaceType:
    """The catalog's entry for "`dof` DOF Type `number`".

    Parameters
    ----------
    dof : int
        The degrees of freedom, from 0 to 6.
    number : int
        The number in the FACT chart, from 1.

    Returns
    -------
    SpaceType

    Raises
    ------
    ValueError
        If there is no such type. The message gives the valid numbers.

    Examples
    --------
    >>> from spacelib import space_type
    >>> sphere = space_type(3, 3)
    >>> sphere.name, sphere.parallel
    ('sphere of rotations', True)
    >>> sphere.rule
    'Choose three lines through the centre that are not in one plane.'
    """
    if (dof, number) not in _BY_NUMBER:
        count = sum(entry.dof == dof for entry in TYPES)
        if not count:
            raise ValueError(f"A stage has 0 to 6 degrees of freedom, not {dof!r}.")
        valid = f"Types 1 to {count}" if count > 1 else "only Type 1"
        raise ValueError(f"There is no {dof} DOF Type {number!r}: {dof} DOF has {valid}.")
    return _BY_NUMBER[dof, number]

"""What the searches for clashes share: the members of a part, and the wording of a finding."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from fact import values
from fact.errors import quoted
from fact.parts.contact import Member
from fact.parts.part_solids import PartSolids
from fact.values import Vector
from spacelib.vectors import Array
from spacelib.words import Words


@dataclass(frozen=True)
class Clash:
    """One finding of `interference`. Printing it gives its message.

    Attributes
    ----------
    kind : str
        "crossing", "free_length", "collision", "travel", "apart", "keep_out", "envelope", "thin"
        or "narrow".
    parts : tuple of str
        The names of the bodies and flexures that it concerns.
    at : tuple of three float
        Where it is, in the design's units.
    blocking : bool
        Whether the part could not flex as wanted, so that `export` refuses it.
    message : str
        What is wrong, and what to try.

    Examples
    --------
    >>> from fact import Design, Wire, interference
    >>> wires = [Wire((-10, 0, 0), (10, 0, 30)), Wire((10, 0, 0), (-10, 0, 30))]
    >>> clash = interference(Design(elements=wires)).clashes[0]
    >>> clash.kind, clash.parts, round(clash.at[2]), clash.blocking
    ('crossing', ('wire1', 'wire2'), 15, True)
    """

    kind: str
    parts: tuple[str, ...]
    at: Vector
    blocking: bool
    message: str

    def __str__(self) -> str:
        return self.message


class Inspection:
    """The solids of a part, with the words for its members, places and lengths."""

    def __init__(self, solids: PartSolids) -> None:
        self.solids = solids
        self.site = solids.site
        self.words = Words(solids.site.frame, solids.site.design.units)

    @cached_property
    def members(self) -> list[Member]:
        """The bodies, and then the flexures."""
        bodies = self.solids.bodies.items()
        members = [Member(name, f"body {quoted(name)}", body.shape) for name, body in bodies]
        for form in self.site.forms:
            members.append(Member(str(form.flexure.name), form.flexure.title, form.shape, form))
        return members

    def length(self, length: float) -> str:
        """A length in the frame, as text in the design's units."""
        return f"{length * self.site.frame.size:.3g} {self.words.units}"

    def clash(
        self,
        kind: str,
        members: list[Member],
        at: Array,
        what: str,
        ending: str = ".",
        *,
        blocking: bool = False,
    ) -> Clash:
        """A clash at a point (3,) of the frame. Its message is `what`, the place, and `ending`."""
        place = values.point(self.solids.to_design(at))
        message = f"{what[0].upper()}{what[1:]} at {self.words.point(place)}{ending}"
        return Clash(kind, tuple(member.name for member in members), place, blocking, message)

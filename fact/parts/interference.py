"""`interference`: what is in the way of what, at rest and over the wanted travel."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

from fact import values
from fact.kinematics.report import doubts
from fact.model.design import Design
from fact.parts.clashes import clashes
from fact.parts.features import fine_features
from fact.parts.inspection import Clash, Inspection
from fact.parts.notes import mesh_doubts
from fact.parts.part import Part, as_part
from fact.parts.part_solids import PartSolids
from spacelib.markup import Displayed
from spacelib.words import counted


@dataclass(frozen=True)
class InterferenceReport(Displayed):
    """What `interference` found. Printing it gives a sentence for each finding.

    Attributes
    ----------
    clashes : tuple of Clash
        Those that block the part come first.
    motions_checked : int
        How many wanted motions have a range.
    warnings : tuple of str
        Reasons to doubt that the right thing was checked.

    Examples
    --------
    >>> import fact
    >>> fact.interference(fact.example("probe")).clashes
    ()
    """

    clashes: tuple[Clash, ...]
    motions_checked: int
    warnings: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether the part can flex, so that export accepts it."""
        return not any(clash.blocking for clash in self.clashes)

    def to_dict(self) -> dict[str, Any]:
        """What `fact interference --json` prints."""
        found = [asdict(c) | {"parts": list(c.parts), "at": list(c.at)} for c in self.clashes]
        return {
            "ok": self.ok,
            "motions_checked": self.motions_checked,
            "clashes": found,
            "warnings": list(self.warnings),
        }

    def __str__(self) -> str:
        lines = [str(each) if each.blocking else f"Warning: {each}" for each in self.clashes]
        if self.ok and self.motions_checked:
            motions = counted(self.motions_checked, "motion")
            lines.insert(0, f"Nothing is in the way, at rest or over the range of {motions}.")
        elif self.ok:
            lines.insert(0, "Nothing is in the way at rest. No wanted motion has a range.")
        return "\n".join([*lines, *(f"Warning: {warning}" for warning in self.warnings)])


def interference(design: Design | Part, *, min_feature: float | None = None) -> InterferenceReport:
    """Find flexures that cross, bodies in a free length, and collisions over the wanted travel.

    Parameters
    ----------
    design : Design or Part
        A design whose elements are all flexures.
    min_feature : float, optional
        In the design's units. Walls and gaps that are finer than this are reported too.

    Returns
    -------
    InterferenceReport

    Raises
    ------
    BuildError
        If the design has an ideal element, or cannot be built.

    Examples
    --------
    >>> from fact import Design, Wire, interference
    >>> wires = [Wire((-10, 0, 0), (10, 0, 30)), Wire((10, 0, 0), (-10, 0, 30))]
    >>> interference(Design(elements=wires)).clashes[0].kind
    'crossing'
    """
    part = as_part(design)
    part.require_solids()
    return inspect(part, part.solids, min_feature)


def inspect(part: Part, solids: PartSolids, min_feature: float | None = None) -> InterferenceReport:
    """The interference in some solids of a part: its usual ones, or those for a sheet."""
    inspection = Inspection(solids)
    found = list(clashes(inspection))
    if min_feature is not None:
        least = values.option("min_feature", values.positive, min_feature)
        found += fine_features(inspection, least)
    found.sort(key=lambda clash: not clash.blocking)
    warnings = [*mesh_doubts(solids), *doubts(part.check)]
    return InterferenceReport(tuple(found), len(solids.site.travel.motions), tuple(warnings))

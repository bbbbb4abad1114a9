"""`interference`: what is in the way of what, at rest and over the wanted travel."""

from dataclasses import asdict, dataclass
from typing import Any

from fact import values
from fact.kinematics.report import check, doubts
from fact.model.design import Design
from fact.parts.clashes import Clash, Inspection, clashes
from fact.parts.features import fine_features
from fact.parts.notes import mesh_doubts
from fact.parts.part import Part, build, require_solids
from spacelib.markup import Displayed
from spacelib.words import counted


@dataclass(frozen=True)
class InterferenceReport(Displayed):
    clashes: tuple[Clash, ...]
    """Those that block the part come first."""
    motions_checked: int
    """How many wanted motions have a range."""
    warnings: tuple[str, ...] = ()
    """Reasons to doubt that the right thing was checked."""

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
        lines = [f"{'' if c.blocking else 'Warning: '}{c}" for c in self.clashes]
        if self.ok and self.motions_checked:
            motions = counted(self.motions_checked, "motion")
            lines.insert(0, f"Nothing is in the way, at rest or over the range of {motions}.")
        elif self.ok:
            lines.insert(0, "Nothing is in the way at rest. No wanted motion has a range.")
        return "\n".join([*lines, *(f"Warning: {warning}" for warning in self.warnings)])


def interference(design: Design, *, min_feature: float | None = None) -> InterferenceReport:
    """Find flexures that cross, bodies in a free length, and collisions over the wanted travel.

    With `min_feature`, in the design's units, also find walls and gaps that are finer than that.
    """
    require_solids(design)
    return inspect(build(design), min_feature)


def inspect(part: Part, min_feature: float | None = None) -> InterferenceReport:
    seen = Inspection(part)
    found = list(clashes(seen))
    if min_feature is not None:
        found += fine_features(seen, values.option("min_feature", values.positive, min_feature))
    found.sort(key=lambda clash: not clash.blocking)
    warnings = [*mesh_doubts(part), *doubts(check(part.site.design))]
    return InterferenceReport(tuple(found), len(part.site.travel.motions), tuple(warnings))

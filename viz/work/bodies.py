"""The bodies that export would write, and what is in the way of what."""

from dataclasses import dataclass, replace
from typing import Self

from fact import BuildError, Clash, Design, Part
from fact.elements.flexure import Flexure
from fact.parts.clashes import clashes
from fact.parts.inspection import Inspection
from fact.parts.part import MAX_FLEXURES, as_part
from fact.solids.meshing import facets
from fact.solids.primitives import Facets
from spacelib.vectors import AXES, Array


@dataclass(frozen=True, eq=False)
class Bodies:
    """The meshes and the interferences of a part, as plain data."""

    design: Design
    shapes: dict[str, Facets]
    """By the name of the body, in the design's own coordinates."""
    up: Array
    """(3,): the direction away from the base."""
    inspected: bool
    """Whether interference was looked for. That needs a design whose elements are all flexures."""
    clashes: list[Clash]
    refusal: str | None = None
    """Why there are no bodies."""

    @classmethod
    def of(cls, subject: Design | Part) -> Self:
        """The bodies of a part. With too many flexures to grow them, only the given shapes."""
        part = as_part(subject)
        design = part.design
        if len(design.elements) > MAX_FLEXURES:
            part = Part(replace(design, elements=[]))
        solids, shapes = part.solids, {}
        for name, body in solids.bodies.items():
            surface = facets(body.shape)
            if len(surface.triangles):
                shapes[name] = Facets(solids.to_design(surface.vertices), surface.triangles)
        elements = part.design.elements
        inspected = bool(elements) and all(isinstance(each, Flexure) for each in elements)
        found = list(clashes(Inspection(solids))) if inspected else []
        return cls(design, shapes, solids.site.axes[2], inspected, found)

    @classmethod
    def if_possible(cls, part: Part) -> Self:
        """As `of`; but if the part cannot be built, no bodies and the `refusal`."""
        try:
            return cls.of(part)
        except BuildError as error:
            return cls(part.design, {}, AXES[2], False, [], f"No bodies: {error}")

    def clashes_in(self, design: Design) -> list[Clash]:
        """The interferences to show with a design; none if these are an earlier design's bodies."""
        if design != self.design:
            return []
        # A design that is not finished may well be in several pieces.
        return [clash for clash in self.clashes if clash.kind != "apart"]

"""The bodies that export would write, and what is in the way of what."""

from dataclasses import dataclass, replace
from typing import Self

from fact import BuildError, Clash, Design
from fact.elements.flexure import Flexure
from fact.parts.clashes import clashes
from fact.parts.inspection import Inspection
from fact.parts.part import MAX_FLEXURES, Part
from fact.solids.meshing import facets
from fact.solids.primitives import Facets
from spacelib.vectors import AXES, Array


@dataclass(frozen=True, eq=False)
class Bodies:
    design: Design
    shapes: dict[str, Facets]
    """In the design's own coordinates."""
    up: Array
    """Away from the base."""
    inspected: bool
    """Only a design that is all flexures can be."""
    clashes: list[Clash]
    refusal: str | None = None

    @classmethod
    def of(cls, design: Design) -> Self:
        """Where there are too many flexures to grow bodies for, only the given shapes."""
        few = len(design.elements) <= MAX_FLEXURES
        part = Part(design if few else replace(design, elements=[])).solids
        surfaces = {name: facets(body.shape) for name, body in part.bodies.items()}
        shapes = {
            name: Facets(part.to_design(surface.vertices), surface.triangles)
            for name, surface in surfaces.items()
            if len(surface.triangles)
        }
        real = few and {isinstance(each, Flexure) for each in design.elements} == {True}
        return cls(
            design, shapes, part.site.axes[2], real, list(clashes(Inspection(part))) if real else []
        )

    @classmethod
    def if_possible(cls, design: Design) -> Self:
        """The same; but where no part can be built, no bodies and the `refusal`."""
        try:
            return cls.of(design)
        except BuildError as error:
            return cls(design, {}, AXES[2], False, [], f"No bodies: {error}")

    def clashes_in(self, design: Design) -> list[Clash]:
        """None if these are the bodies of an earlier design. An unfinished one may be apart."""
        return (
            [each for each in self.clashes if each.kind != "apart"] if design == self.design else []
        )

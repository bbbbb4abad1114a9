"""What a design must make room for, and what drives it."""

from dataclasses import KW_ONLY, dataclass

from fact import values
from fact.errors import DesignError
from fact.model.shapes import Box, Cylinder
from fact.values import Given, Record, Vector, entry


@dataclass(frozen=True, kw_only=True)
class KeepOut(Record):
    """A volume that flexures and grown bodies must leave empty: a box or a cylinder."""

    KIND = "keep_out"

    name: str | None = entry(values.name, default=None)
    box: Box | None = entry(values.record(Box, "a 'center' and a 'size'"), default=None)
    cylinder: Cylinder | None = entry(
        values.record(Cylinder, "'from', 'to' and a 'diameter'"), default=None
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if (self.box is None) == (self.cylinder is None):
            raise DesignError(f"{self.title} needs a 'box' or a 'cylinder', and not both.")

    @property
    def shape(self) -> Box | Cylinder:
        return next(shape for shape in (self.box, self.cylinder) if shape)


@dataclass(frozen=True)
class Actuator(Record):
    """A force on the stage, along a line. It adds no stiffness."""

    KIND = "actuator"

    at: Given[Vector] = entry(values.point)
    direction: Given[Vector] = entry(values.direction)
    _: KW_ONLY
    name: str | None = entry(values.name, default=None)

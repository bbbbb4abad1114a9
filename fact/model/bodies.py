"""Rigid bodies."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

from fact import values
from fact.errors import DesignError, shown
from fact.model.payload import Payload
from fact.model.shapes import Box, Cylinder, Mesh
from fact.values import Check, Record, entry

MAX_SHAPES = 200

Shape: TypeAlias = Box | Cylinder | Mesh


def _one_or_more(kind: type[Record], keys: str) -> Check:
    def check(value: Any) -> Any:
        items = tuple(value) if isinstance(value, list | tuple) else (value,)
        if not all(isinstance(item, kind) for item in items):
            raise DesignError(
                f"must be a {kind.KIND} with {keys}, or a list of them, not {shown(value)}."
            )
        if len(items) > MAX_SHAPES:
            raise DesignError(f"has {len(items):,} entries; the limit is {MAX_SHAPES}.")
        return items[0] if len(items) == 1 else items or None

    return check


@dataclass(frozen=True)
class Body(Record):
    """A rigid body. "ground" and "stage" exist without being declared.

    Its shape is the union of those given: one of each kind, or a list.
    """

    KIND = "body"

    name: str = entry(values.name)
    box: Box | Sequence[Box] | None = entry(
        _one_or_more(Box, "a 'center' and a 'size'"), default=None
    )
    _: KW_ONLY
    cylinder: Cylinder | Sequence[Cylinder] | None = entry(
        _one_or_more(Cylinder, "'from', 'to' and a 'diameter'"), default=None
    )
    mesh: Mesh | Sequence[Mesh] | None = entry(_one_or_more(Mesh, "a 'file'"), default=None)
    payload: Payload | Sequence[Payload] | None = entry(
        _one_or_more(Payload, "a 'mass_kg'"), default=None
    )

    @property
    def payloads(self) -> tuple[Payload, ...]:
        return _all(self.payload)

    @property
    def boxes(self) -> tuple[Box, ...]:
        return _all(self.box)

    @property
    def cylinders(self) -> tuple[Cylinder, ...]:
        return _all(self.cylinder)

    @property
    def meshes(self) -> tuple[Mesh, ...]:
        return _all(self.mesh)

    @property
    def shapes(self) -> tuple[Shape, ...]:
        return (*self.boxes, *self.cylinders, *self.meshes)


def _all(given: Any) -> tuple[Any, ...]:
    return given if isinstance(given, tuple) else () if given is None else (given,)

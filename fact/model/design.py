"""The design: wanted motions, bodies and the elements between them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from fact import values
from fact.elements.element import GROUND, STAGE, Element
from fact.errors import DesignError, KeyPath, quoted, shown, suggestion
from fact.model.bodies import Body
from fact.model.material import Material
from fact.model.motion import Motion
from fact.model.shapes import Box
from fact.model.surroundings import Actuator, KeepOut
from fact.model.units import unit_name
from fact.values import Record, entry
from spacelib import FreedomSpace, Twist
from spacelib.tolerance import DESIGN_TOLERANCE, TOLERANCE_RANGE

MAX_ELEMENTS = 100_000


def tuple_of(kind: type, value: Any) -> tuple[Any, ...]:
    if isinstance(value, str | dict) or not isinstance(value, Iterable):
        raise DesignError(f"must be a list, not {shown(value)}.")
    items = tuple(value)
    if len(items) > MAX_ELEMENTS:
        raise DesignError(f"has {len(items):,} entries; the limit is {MAX_ELEMENTS:,}.")
    for item in items:
        if not isinstance(item, kind):
            raise DesignError(f"must hold {kind.__name__} objects, not a {type(item).__name__}.")
    return items


def _motions(value: Any) -> tuple[Motion, ...]:
    if isinstance(value, FreedomSpace):
        return tuple(Motion.of(twist) for twist in value.simplest_basis())
    items = tuple_of(object, value)
    # A bare twist has no point of its own. One near the origin could be far from all the others.
    twists = [item for item in items if isinstance(item, Twist)]
    center = FreedomSpace(twists).geometry.center if twists else None
    return tuple_of(Motion, (Motion.of(i, center) if isinstance(i, Twist) else i for i in items))


def _material(value: Any) -> str | Material:
    return value if isinstance(value, Material) else values.name(value)


@dataclass(frozen=True, kw_only=True)
class Design(Record):
    """A flexure system. Changes return copies; `dataclasses.replace` works too."""

    KIND = "design"

    name: str | None = entry(values.text, default=None)
    units: str = entry(unit_name, default="mm")
    tolerance: float = entry(values.between(*TOLERANCE_RANGE), default=DESIGN_TOLERANCE)
    material: str | Material | None = entry(_material, default=None)
    clearance: float | None = entry(values.length, default=None)
    """What grown bodies leave round the flexures and each other, at the end of their travel."""
    envelope: Box | None = entry(values.record(Box, "a 'center' and a 'size'"), default=None)
    """The box within which the whole part must lie."""
    want: Sequence[Motion] | None = entry(_motions, default=None)
    """The motions asked of the stage. None asks nothing; an empty list asks for no motion."""
    bodies: Sequence[Body] = entry(lambda value: tuple_of(Body, value), default=())
    keep_out: Sequence[KeepOut] = entry(lambda value: tuple_of(KeepOut, value), default=())
    actuators: Sequence[Actuator] = entry(lambda value: tuple_of(Actuator, value), default=())
    elements: Sequence[Element] = entry(
        lambda value: tuple_of(Element, value), default=(), compare=False
    )
    # A file groups the elements by kind, so equality overlooks how the kinds were interleaved.
    _grouped: tuple[Element, ...] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        names = default_names((element.KIND, element.name) for element in self.elements)
        elements = tuple(
            element if element.name else replace(element, name=name)
            for element, name in zip(self.elements, names, strict=True)
        )
        object.__setattr__(self, "elements", elements)
        object.__setattr__(self, "_grouped", tuple(sorted(elements, key=lambda e: e.KIND)))
        _require_unique_names(self.bodies)
        _require_unique_names(elements)
        known = dict.fromkeys(self.body_names)
        for key, element in _keyed(elements):
            for body in element.between:
                if body not in known:
                    raise DesignError(
                        f"{element.title} joins an unknown body, {quoted(body)}. "
                        f"{suggestion(body, known)} Other bodies need a [[body]] entry.",
                        (*key, "between"),
                    )

    @property
    def title(self) -> str:
        return "the design"

    @property
    def names(self) -> list[str]:
        """The names of the elements, in order."""
        return [str(element.name) for element in self.elements]

    @property
    def body_names(self) -> list[str]:
        return list(dict.fromkeys([GROUND, STAGE, *(body.name for body in self.bodies)]))

    def body(self, name: str) -> Body:
        if name not in self.body_names:
            raise DesignError(
                f"there is no body {quoted(name)}. {suggestion(name, self.body_names)}"
            )
        return next((body for body in self.bodies if body.name == name), Body(name))

    def adding(self, *elements: Element) -> Self:
        return replace(self, elements=(*self.elements, *elements))

    def without(self, *elements: str | Element) -> Self:
        """The design less these elements, given themselves or by name."""
        names = [self._name_of(e) if isinstance(e, Element) else e for e in elements]
        if not all(isinstance(name, str) for name in names):
            raise TypeError("without() takes names or elements, one by one. For a list, use *.")
        for name in map(str, set(names) - set(self.names)):
            hint = suggestion(name, self.names) if self.elements else "The design has none."
            raise DesignError(f"there is no element {quoted(name)}. {hint}")
        return replace(self, elements=[e for e in self.elements if e.name not in names])

    def _name_of(self, element: Element) -> str:
        """One that was given with no name has got one here."""
        twins = (e.name for e in self.elements if replace(e, name=None) == element)
        if name := element.name or next(twins, None):
            return name
        raise DesignError(f"the design does not have that {element.KIND.replace('_', ' ')}.")


def require_design(design: object) -> None:
    if not isinstance(design, Design):
        raise TypeError(f"This takes a Design, not a {type(design).__name__}. Use fact.load().")


def default_names(kinds_and_names: Iterable[tuple[str, str | None]]) -> list[str]:
    """Each name as given, or else the kind and its place among that kind, skipping names in use."""
    items = list(kinds_and_names)
    taken = {name for _, name in items}
    places: Counter[str] = Counter()
    latest: Counter[str] = Counter()
    names = []
    for kind, name in items:
        places[kind] += 1
        if name is None:
            latest[kind] = max(latest[kind] + 1, places[kind])
            while f"{kind}{latest[kind]}" in taken:
                latest[kind] += 1
        names.append(f"{kind}{latest[kind]}" if name is None else name)
    return names


def _keyed(records: Iterable[Any]) -> Iterator[tuple[KeyPath, Any]]:
    places: Counter[str] = Counter()
    for record in records:
        yield (record.KIND, places[record.KIND]), record
        places[record.KIND] += 1


def _require_unique_names(records: Iterable[Body | Element]) -> None:
    seen: dict[str, str] = {}
    for key, record in _keyed(records):
        if record.name in seen:
            cause = f"{record.title} has the name of an earlier {seen[record.name]}. Rename one."
            raise DesignError(cause, (*key, "name"))
        seen[record.name] = record.KIND

"""The checks that turn what a user gave into the plain values of the model."""

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cache
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fact.errors import DesignError, quoted, shown, suggestion
from spacelib.vectors import as_direction

Vector: TypeAlias = tuple[float, float, float]
Check: TypeAlias = Callable[[Any], Any]

T = TypeVar("T")


class Given(Generic[T]):
    """For type checkers: a field that takes any array, or a name such as "z", and holds a T."""

    if TYPE_CHECKING:

        def __get__(self, owner: object, kind: object = None) -> T: ...

        def __set__(self, owner: object, value: ArrayLike | T) -> None: ...


LARGEST = 1e12
SMALLEST = 1e-15
MAX_NAME_LENGTH = 500


def number(value: Any) -> float:
    if type(value) is not float and (isinstance(value, bool) or not isinstance(value, Real)):
        hint = " Write it without quotes or a unit." if isinstance(value, str) else ""
        raise DesignError(f"must be a number, not {shown(value)}.{hint}")
    if not -LARGEST <= float(min(max(value, -2 * LARGEST), 2 * LARGEST)) <= LARGEST:
        raise DesignError(f"must be a finite number within ±{LARGEST:g}, not {shown(value)}.")
    return float(value) + 0.0


def positive(value: Any) -> float:
    if number(value) <= 0:
        raise DesignError(f"must be greater than zero, not {shown(value)}.")
    if value < SMALLEST:
        raise DesignError(f"must be at least {SMALLEST:g}, not {shown(value)}.")
    return float(value)


def length(value: Any) -> float:
    """A length above zero. A field with this check is converted with the design's units."""
    return positive(value)


def signed_length(value: Any) -> float:
    """A length of either sign, such as a pitch. It is converted with the design's units."""
    return number(value)


def radius(value: Any) -> float:
    """The radius of a rounded corner, or 0 for a sharp one. It is converted as lengths are."""
    if number(value) < 0:
        raise DesignError(f"must be zero or greater, not {shown(value)}.")
    return float(value) if value >= SMALLEST else 0.0


NUMBER_CHECKS = (number, positive, length, signed_length, radius)
"""The checks of the fields that hold one number."""


def between(low: float, high: float) -> Check:
    def check(value: Any) -> float:
        if not low <= number(value) <= high:
            raise DesignError(f"must lie between {low:g} and {high:g}, not {shown(value)}.")
        return float(value)

    return check


def whole(low: int, high: int) -> Check:
    def check(value: Any) -> int:
        if (
            isinstance(value, bool)
            or not isinstance(value, Integral)
            or not low <= int(value) <= high
        ):
            raise DesignError(f"must be a whole number from {low} to {high}, not {shown(value)}.")
        return int(value)

    return check


def record(kind: type["Record"], keys: str) -> Check:
    def check(value: Any) -> Any:
        if not isinstance(value, kind):
            raise DesignError(f"must be a {kind.KIND} with {keys}, not {shown(value)}.")
        return value

    return check


def point(value: Any) -> Vector:
    items = value.tolist() if isinstance(value, np.ndarray) else value
    if not isinstance(items, list | tuple) or len(items) != 3:
        count = f", which has {len(items)}" if isinstance(items, list | tuple) else ""
        raise DesignError(f"must be 3 numbers [x, y, z], not {shown(items)}{count}.")
    try:
        return number(items[0]), number(items[1]), number(items[2])
    except DesignError as error:
        raise DesignError(f"has a component that {error.cause}") from None


def tidy(vector: Any) -> Vector:
    """A computed vector without the rounding in its last digits."""
    largest = float(np.abs(vector).max())
    return point(
        np.round(vector, 13 - math.ceil(math.log10(largest))) if largest > 1e-30 else 0 * vector
    )


def extents(value: Any) -> Vector:
    size = point(value)
    if min(size) < SMALLEST:
        raise DesignError(f"must be 3 lengths greater than zero, not {shown(value)}.")
    return size


def direction(value: Any) -> Vector:
    """A direction keeps the length that it was given, so that a saved file reads the same."""
    if isinstance(value, str):
        try:
            return point(as_direction(value))
        except ValueError:
            raise DesignError(f'must be "x", "y", "z" or 3 numbers, not {shown(value)}.') from None
    vector = point(value)
    if math.hypot(*vector) == 0:
        raise DesignError("must be a direction, not (0, 0, 0).")
    return vector


def one_of(*choices: str) -> Check:
    """A word from a list, in any letter case and with spaces, hyphens or underscores."""

    def check(value: Any) -> str:
        for choice in choices:
            if plain_word(text(value)) == plain_word(choice):
                return choice
        raise DesignError(f"cannot be {shown(value)}. {suggestion(value, choices)}")

    return check


def plain_word(word: str) -> str:
    """A key or keyword as it is compared: "Bent blade " is "bent_blade"."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", word).strip().casefold())


def text(value: Any) -> str:
    if not isinstance(value, str):
        raise DesignError(f"must be text in quotes, not {shown(value)}.")
    if len(value) > MAX_NAME_LENGTH:
        raise DesignError(f"is {len(value)} characters long; the limit is {MAX_NAME_LENGTH}.")
    if any("\ud800" <= character <= "\udfff" for character in value):
        raise DesignError(f"holds half of a Unicode character: {shown(value)}.")
    return str(value)


def name(value: Any) -> str:
    if not text(value).strip():
        raise DesignError("must not be empty.")
    return str(value)


def option(key: str, check: Check, value: Any) -> Any:
    """The checked value of an argument, which its error names."""
    try:
        return check(value)
    except DesignError as error:
        raise DesignError(f"'{key}' {error.cause}") from None


def entry(check: Check, key: str | None = None, **options: Any) -> Any:
    """A field of the model, with its check and, if it differs, its key in a design file."""
    return field(metadata={"check": check, "key": key}, **options)


@dataclass(frozen=True)
class Record:
    """A table of a design file. Its fields are made with `entry`, and checked when it is built."""

    KIND: ClassVar[str]

    def __post_init__(self) -> None:
        kind: type = type(self)
        for attribute, key, check, optional in _checks(kind):
            value = getattr(self, attribute)
            if value is None and optional:
                continue
            try:
                object.__setattr__(self, attribute, check(value))
            except DesignError as error:
                raise DesignError(f"'{key}' in {self.title} {error.cause}", (key,)) from None

    @property
    def title(self) -> str:
        """How messages refer to it, such as `wire "w2"`."""
        return title(self.KIND, getattr(self, "name", None))


def title(kind: str, name: object) -> str:
    if isinstance(name, str) and name.strip() and len(name) <= MAX_NAME_LENGTH:
        return f"{kind} {quoted(name)}"
    return f"the {kind}"


@cache
def _checks(cls: type) -> list[tuple[str, str, Check, bool]]:
    return [
        (f.name, f.metadata["key"] or f.name, f.metadata["check"], f.default is None)
        for f in fields(cls)
        if f.metadata
    ]

"""One design of the library."""

import inspect
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cached_property
from typing import Any

from fact import values
from fact.errors import DesignError, shown, suggestion
from fact.kinematics.report import check
from fact.library.classes import CLASSES
from fact.model.design import Design
from fact.model.material_table import DEFAULT, material_of
from spacelib import SpaceType

MEANINGS = {
    "length": "free length of each flexure",
    "thickness": "of each flexure, where it bends",
    "width": "of each flexure",
    "diameter": "of each wire or neck",
    "side": "of each square wire",
    "spacing": "between neighbouring flexures",
    "radius": "from the axis to the nearest ends of the flexures",
    "height": "between the two levels",
    "reach": "from the flexures to the point about which it turns",
    "pitch": "advance for a radian of turn; negative for a left hand",
    "travel": "wanted either way",
    "turn_deg": "wanted either way",
}
"""Of the parameters. Lengths are in millimetres."""

_DECIMALS = 6


@dataclass(frozen=True)
class Entry:
    name: str
    title: str
    classes: tuple[str, ...]
    """Codes of the Handbook's classes."""
    credit: str
    """For the idea. The geometry is ours."""
    _build: Callable[..., Design] = field(repr=False)

    @property
    def description(self) -> str:
        return " ".join((self._build.__doc__ or "").split())

    @property
    def parameters(self) -> dict[str, float]:
        """With their defaults."""
        return {k: each.default for k, each in inspect.signature(self._build).parameters.items()}

    @cached_property
    def type(self) -> SpaceType:
        return check(self._build()).type.type

    def design(self, *, material: str = DEFAULT, **sizes: float) -> Design:
        for key, value in sizes.items():
            if key not in self.parameters:
                hint = suggestion(key, [*self.parameters, "material"])
                raise DesignError(f"{self.name} has no parameter {shown(key)}. {hint}")
            values.option(
                key, values.number if key == "pitch" else values.between(0.01, 1e5), value
            )
        design: Design = replace(_rounded(self._build(**sizes)), name=self.title, material=material)
        material_of(design)
        found = check(design)
        if not found.ok or found.type.type != self.type:
            raise DesignError(
                f"with these sizes {self.name} is not the {self.type.label} that it should be. "
                "Keep them nearer to the proportions of the defaults."
            )
        return design

    def describe(self, **options: Any) -> str:
        """What it is, what a check says of it, and its parameters."""
        verdict = str(check(self.design(**options))).splitlines()[:2]
        hint = f"For other sizes, in mm: fact new {self.name} KEY=VALUE ..."
        return "\n".join(self._lines(verdict, hint, options))

    def to_toml(self, **options: Any) -> str:
        """The design file, under a comment that stays true when the design is changed."""
        from fact.files.toml_text import toml_text

        text = toml_text(self.design(**options))
        origin = [
            f"This file began as the library's {self.name}, which is {self.type.label}.",
            "For what it is now, run 'fact check' on it.",
        ]
        hint = f"It began with these sizes, in mm. For others: fact new {self.name} KEY=VALUE ..."
        comment = (f"# {line}".rstrip() for line in self._lines(origin, hint, options))
        return "\n".join([*comment, "", text])

    def _lines(self, facts: list[str], hint: str, options: dict[str, Any]) -> list[str]:
        """The description, some facts, the credit, and the parameters under a hint."""
        lines = [*textwrap.wrap(f"{self.title}. {self.description}", 96), ""]
        lines += [*facts, f"Idea: {self.credit}."]
        lines += ["Classes: " + "; ".join(CLASSES[code] for code in self.classes) + ".", ""]
        lines.append(hint)
        for key, default in self.parameters.items():
            lines.append(f"  {f'{key}={options.get(key, default):g}':<16}{MEANINGS[key]}")
        return lines

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "title": self.title,
            "description": self.description,
            "type": {"dof": self.type.dof, "number": self.type.number},
            "classes": list(self.classes),
            "credit": self.credit,
            "parameters": self.parameters,
        }


def _rounded(value: Any) -> Any:
    """So that a file has no numbers of seventeen digits."""
    if is_dataclass(value) and not isinstance(value, type):
        given = (each.name for each in fields(value) if each.init)
        return replace(value, **{key: _rounded(getattr(value, key)) for key in given})
    if isinstance(value, tuple):
        return tuple(map(_rounded, value))
    return round(value, _DECIMALS) + 0.0 if isinstance(value, float) else value


def listed_as(title: str, classes: str, credit: str) -> Callable[[Callable[..., Design]], Entry]:
    """The function's name is the entry's, and its docstring the description."""
    return lambda build: Entry(
        build.__name__.replace("_", "-"), title, tuple(classes.split()), credit, build
    )

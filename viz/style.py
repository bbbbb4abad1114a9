"""FACT's colours, each with a line style or mark that says the same without colour."""

from dataclasses import dataclass
from itertools import cycle
from typing import NamedTuple

from fact.elements.element import GROUND, STAGE


class Style(NamedTuple):
    """How one kind of screw is drawn, apart from its colour."""

    label: str
    symbol: str
    """For the legend."""
    dashes: int = 0
    """How many dashes make up a line; 0 for a solid one."""
    mark: str | None = None
    """The mark round the line: a "curl", a "helix" or a "ring"."""


STYLES = {
    "rotation": Style("rotation", "━↻━", mark="curl"),
    "screw": Style("screw", "╍╍╍", dashes=9, mark="helix"),
    "translation": Style("translation", "━━▶"),
    "force": Style("constraint line", "━━━"),
    "wrench": Style("wrench", "┉┉┉", dashes=19),
    "moment": Style("moment", "━⊙▶", mark="ring"),
}


@dataclass(frozen=True)
class Theme:
    """A set of colours. The name of a field is called a role."""

    background: str
    panel: str
    text: str
    faint: str
    edge: str
    rotation: str
    screw: str
    translation: str
    force: str
    wrench: str
    moment: str
    unwanted: str
    flexure: str
    redundant: str
    fault: str
    good: str
    actuation: str
    selected: str = "#f2b400"

    def color(self, role: str) -> str:
        """The colour of a role, such as the kind of a family."""
        return str(getattr(self, role))


# fmt: off
LIGHT = Theme(
    background="#ffffff", panel="#f3f4f6", text="#23282e", faint="#59616b", edge="#7b838d",
    rotation="#d7262c", screw="#1c9a48", translation="#111111",
    force="#1f5fd0", wrench="#ee8500", moment="#111111",
    unwanted="#c2188f", flexure="#464d57", redundant="#7b4bc4", fault="#d9380b", good="#19753a",
    actuation="#008c8c",
)
DARK = Theme(
    background="#1b1e23", panel="#272b32", text="#e8eaed", faint="#a9b1bb", edge="#8d96a1",
    rotation="#ff5f5f", screw="#3fcf72", translation="#f4f4f4",
    force="#5c9dff", wrench="#ffa333", moment="#f4f4f4",
    unwanted="#ff6ad0", flexure="#d0d6de", redundant="#b78cff", fault="#ff7a4d", good="#62d68a",
    actuation="#2fd0d0",
)
# fmt: on
THEMES = {"light": LIGHT, "dark": DARK}

_BODIES = {GROUND: "#8f969e", STAGE: "#d9c08c"}
_OTHER_BODIES = ("#7fb9b3", "#a9c47f", "#c9a0b4", "#9fb0d9")


def body_colors(names: list[str]) -> dict[str, str]:
    """The colour of each body, given a design's `body_names`."""
    others = [name for name in names if name not in _BODIES]
    return _BODIES | dict(zip(others, cycle(_OTHER_BODIES)))

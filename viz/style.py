"""FACT's colours, each with a line style or mark that says the same without colour."""

from typing import NamedTuple


class Style(NamedTuple):
    color: str
    label: str
    dashes: int = 0
    """How many dashes make up a line; 0 for a solid one."""
    mark: str | None = None
    """What the line wears: a "curl", a "helix" or a "ring"."""


STYLES = {
    "rotation": Style("#d7262c", "rotation (curl)", mark="curl"),
    "screw": Style("#1c9a48", "screw (dashed)", dashes=9, mark="helix"),
    "translation": Style("#111111", "translation (arrow)"),
    "force": Style("#1f5fd0", "constraint line"),
    "wrench": Style("#ee8500", "wrench (dotted)", dashes=19),
    "moment": Style("#111111", "moment (ring)", mark="ring"),
}

BACKGROUND = "#ffffff"
TEXT = "#23282e"
FAINT_TEXT = "#4d555e"
FLEXURE = "#464d57"
EDGE = "#7b838d"
REDUNDANT = "#8a56b0"
SELECTED = "#f2b400"
GOOD, UNFINISHED = "#cdeed6", "#fdeec2"
BODIES = {"ground": "#8f969e", "stage": "#d9c08c"}
OTHER_BODY = "#7fb9b3"

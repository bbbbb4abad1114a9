"""The units of length that a design may use."""

import re
import unicodedata
from typing import Any

from fact import values
from fact.errors import DesignError, shown, suggestion

MILLIMETRES = {"m": 1000.0, "cm": 10.0, "mm": 1.0, "um": 0.001, "in": 25.4}
"""The length of each unit, in millimetres."""

USUAL_SIZE = {"m": 0.04, "cm": 4.0, "mm": 40.0, "um": 400.0, "in": 1.6}
"""The width of an ordinary stage, for a design in each unit that has no size of its own."""

_UNIT_NAMES = {
    "m": r"m|met(er|re)s?",
    "cm": r"cm|centimet(er|re)s?",
    "mm": r"mm|millimet(er|re)s?",
    "um": r"[uμ]m|microns?|micromet(er|re)s?",
    "in": r'in|inch(es)?|zoll|"',
}


def unit_name(value: Any) -> str:
    """The key of `MILLIMETRES` for a unit of length, however it is spelt."""
    spelt = unicodedata.normalize("NFKC", values.text(value)).casefold().strip().removesuffix(".")
    for name, pattern in _UNIT_NAMES.items():
        if re.fullmatch(pattern, spelt):
            return name
    raise DesignError(f"cannot be {shown(value)}. {suggestion(value, MILLIMETRES)}")

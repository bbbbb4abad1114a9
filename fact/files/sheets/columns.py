"""What the headings of a table mean."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from fact.errors import DesignError
from fact.files.sheets.schema import current_schema, squeezed
from fact.model.units import unit_name

_LONGEST_HEADING = 100
"""No known heading is as long. The rest of a cell is not searched, which bounds the time."""

_UNIT_IN_BRACKETS = re.compile(r"(.*?)[\[(]([^\[\]()]*)[\])]\s*")
"""As in "x1 [mm]" or "x1 (mm)"."""

_UNIT_AS_SUFFIX = re.compile(r"(.*?)(?:\s+in\s+|\s*[/,_ ]\s*)([^\s/,_]+)\s*")
"""As in "x1 in mm", "x1 / mm" or "x1_mm"."""


class Column(NamedTuple):
    """What a heading says."""

    key: str
    """The usual heading, such as "x1"; or `NOTES`."""
    unit: str | None = None
    """As it is written."""


def column(heading: str) -> Column | None:
    """The column that a heading names, with any unit. None for a heading that is not known."""
    known = current_schema().headings
    heading = unicodedata.normalize("NFKC", heading[:_LONGEST_HEADING]).strip(" _#")
    if squeezed(heading) in known:
        return Column(known[squeezed(heading)])
    found = _UNIT_IN_BRACKETS.fullmatch(heading)
    if found and squeezed(found[1]) in known:
        return Column(known[squeezed(found[1])], found[2].strip(" -") or None)
    found = _UNIT_AS_SUFFIX.fullmatch(heading)
    if found and squeezed(found[1]) in known and as_unit(found[2]):
        return Column(known[squeezed(found[1])], found[2])
    return None


@lru_cache(maxsize=256)
def as_unit(text: str) -> str | None:
    """The unit of length that a text such as "[mm]" or "in inches" names, or None."""
    with suppress(DesignError):
        return unit_name(text.strip().strip("[]()").removeprefix("in "))
    return None

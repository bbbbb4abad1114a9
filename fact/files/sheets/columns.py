"""What the headings of a table mean."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from fact.errors import DesignError
from fact.model.units import unit_name


class Column(NamedTuple):
    key: str
    """The usual heading, such as "x1"."""
    unit: str | None = None
    """As written."""


VECTORS = {
    "from": ("{}1", ("from{}", "{}from", "start{}", "{}start", "p1{}")),
    "to": ("{}2", ("to{}", "{}to", "end{}", "{}end", "p2{}")),
    "point": ("{}", ("p{}", "point{}", "at{}", "{}0")),
    "direction": ("d{}", ("dir{}", "direction{}", "u{}")),
    "normal": ("n{}", ("normal{}",)),
    "axis": ("a{}", ("axis{}",)),
    "corner": ("c{}", ("corner{}",)),
}
"""For each vector: its usual headings, and others that mean the same."""

SIZES = ("length", "diameter", "side", "width", "thickness", "radius", "fillet")
WORDS = ("name", "kind", "body1", "body2", "profile", "units")
LENGTHS = {
    *SIZES,
    *(VECTORS[v][0].format(c) for v in ("from", "to", "point", "corner") for c in "xyz"),
}

HEADINGS = {key: key for key in (*SIZES, *WORDS)} | {
    spelling.format(c): usual.format(c)
    for usual, others in VECTORS.values()
    for spelling in (usual, *others)
    for c in "xyz"
}
HEADINGS |= {"id": "name", "label": "name", "type": "kind", "unit": "units", "len": "length"}
HEADINGS |= {  # as MATLAB writes a column of vectors
    f"{vector}{place}": usual.format(c)
    for vector, (usual, _) in VECTORS.items()
    for place, c in enumerate("xyz", 1)
}
HEADINGS |= {"dia": "diameter", "diam": "diameter", "ø": "diameter"}
HEADINGS |= {"frombody": "body1", "tobody": "body2", "bodya": "body1", "bodyb": "body2"}
HEADINGS |= dict.fromkeys(("note", "notes", "comment", "comments", "remark", "remarks"), "")

_BRACKETED = re.compile(r"(.*?)[\[(]([^\[\]()]*)[\])]\s*")
_SUFFIXED = re.compile(r"(.*?)(?:\s+in\s+|\s*[/,_ ]\s*)([^\s/,_]+)\s*")


def squeezed(heading: str) -> str:
    return re.sub(r"[\s_.:*\-\u200b\ufeff]+", "", unicodedata.normalize("NFKC", heading).casefold())


def column(heading: str) -> Column | None:
    """None for a heading that is not known. A column of notes has an empty key."""
    heading = unicodedata.normalize("NFKC", heading[:100]).strip(" _#")
    if squeezed(heading) in HEADINGS:
        return Column(HEADINGS[squeezed(heading)])
    if (found := _BRACKETED.fullmatch(heading)) and squeezed(found[1]) in HEADINGS:
        return Column(HEADINGS[squeezed(found[1])], found[2].strip(" -") or None)
    if (
        (found := _SUFFIXED.fullmatch(heading))
        and squeezed(found[1]) in HEADINGS
        and as_unit(found[2])
    ):
        return Column(HEADINGS[squeezed(found[1])], found[2])
    return None


@lru_cache(maxsize=256)
def as_unit(text: str) -> str | None:
    with suppress(DesignError):
        return unit_name(text.strip().strip("[]()").removeprefix("in "))
    return None

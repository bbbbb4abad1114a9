"""The columns that a table may have. They follow from the fields of the kinds of flexure."""

import re
import unicodedata
from dataclasses import Field
from enum import Enum, auto
from functools import lru_cache
from typing import Any

from fact import values
from fact.elements.element import Element
from fact.elements.flexure import Flexure
from fact.elements.kinds import KINDS
from fact.files.tables import file_keys


class Content(Enum):
    """What a key holds. A point or a direction has three columns, and anything else has one."""

    WORD = auto()
    NUMBER = auto()
    """It has no unit."""
    WHOLE_NUMBER = auto()
    LENGTH = auto()
    SIZE = auto()
    """A length, or rows of a fraction and a length."""
    POINT = auto()
    POINTS = auto()
    DIRECTION = auto()


_CONTENT_BY_CHECK: dict[values.Check, Content] = {
    values.length: Content.LENGTH,
    values.signed_length: Content.LENGTH,
    values.radius: Content.LENGTH,
    values.even_size: Content.LENGTH,
    values.size: Content.SIZE,
    values.point: Content.POINT,
    values.extents: Content.POINT,
    values.points: Content.POINTS,
    values.direction: Content.DIRECTION,
}

_KEYS_OF_TABLES = {
    "from": Content.POINT,
    "to": Content.POINT,
    "point": Content.POINT,
    "direction": Content.DIRECTION,
    "length": Content.LENGTH,
    "kind": Content.WORD,
    "body1": Content.WORD,
    "body2": Content.WORD,
    "units": Content.WORD,
}
"""The keys that every table knows. A point, a direction and a length may stand for both ends."""

_SHORT_HEADINGS = {
    "from": ("{}1", "{}from", "start{}", "{}start", "p1{}"),
    "to": ("{}2", "{}to", "end{}", "{}end", "p2{}"),
    "point": ("{}", "p{}", "at{}", "{}0"),
    "direction": ("d{}", "dir{}", "u{}"),
    "normal": ("n{}",),
    "axis": ("a{}",),
    "corner": ("c{}",),
}
"""Besides those that every vector has, with {} for x, y or z. The first is the usual heading."""

_SYNONYMS = {
    "name": ("id", "label"),
    "kind": ("type",),
    "units": ("unit",),
    "length": ("len",),
    "diameter": ("dia", "diam", "ø"),
    "body1": ("frombody", "bodya"),
    "body2": ("tobody", "bodyb"),
}

NOTES = ""
"""In the place of a usual heading, for a column of notes."""

_HEADINGS_OF_NOTES = ("note", "notes", "comment", "comments", "remark", "remarks")


class Schema:
    """The keys of some kinds of element, and the columns that give them.

    A column is known by its usual heading: "x1" for the x of the key "from", or else its key.
    """

    def __init__(self, kinds: tuple[type[Element], ...]) -> None:
        self.fields = {kind.KIND: file_keys(kind) for kind in kinds if issubclass(kind, Flexure)}
        """For each kind of flexure, its fields by their keys."""
        self.keys = _contents(self.fields)
        """What each key holds."""
        self.vectors: dict[str, list[str]] = {}
        """The three columns of each key that is a point or a direction."""
        self.columns: dict[str, Content] = {}
        """What the key of each column holds."""
        self.headings = dict.fromkeys(_HEADINGS_OF_NOTES, NOTES)
        """The column for each spelling of a heading, once that is `squeezed`."""
        for key, content in self.keys.items():
            if content in (Content.POINT, Content.DIRECTION):
                self._add_vector(key, content)
            else:
                self._add_column(key, content, [key, *_SYNONYMS.get(key, ())])
        self.words = self._columns_with(Content.WORD)
        self.coordinates = self._columns_with(Content.POINT, Content.POINTS)
        self.lengths = self.coordinates | self._columns_with(Content.LENGTH, Content.SIZE)
        self.only_kind: dict[str, str] = {}
        """For each key that just one kind has, that kind."""
        for key in self.keys:
            owners = [kind for kind, fields in self.fields.items() if key in fields]
            if len(owners) == 1:
                self.only_kind[key] = owners[0]

    def _add_vector(self, key: str, content: Content) -> None:
        forms = [*_SHORT_HEADINGS.get(key, ()), key + "_{}"]
        self.vectors[key] = []
        for number, axis in enumerate("xyz", 1):
            usual, *others = (form.format(axis) for form in forms)
            as_matlab_writes = f"{key}_{number}"
            self._add_column(usual, content, [usual, *others, as_matlab_writes])
            self.vectors[key].append(usual)

    def _add_column(self, usual: str, content: Content, spellings: list[str]) -> None:
        self.columns[usual] = content
        for spelling in map(squeezed, spellings):
            if spelling in self.headings:
                raise TypeError(f"Two keys would have the heading {spelling!r}. Rename one.")
            self.headings[spelling] = usual

    def _columns_with(self, *contents: Content) -> set[str]:
        return {column for column, content in self.columns.items() if content in contents}


def current_schema() -> Schema:
    """The schema of the kinds that are in `KINDS` now."""
    kinds: tuple[type, ...] = tuple(KINDS.values())
    return _schema_of(kinds)


def squeezed(heading: str) -> str:
    """A heading as it is compared: in lower case, and without spaces or punctuation."""
    return re.sub(r"[\s_.:*\-\u200b\ufeff]+", "", unicodedata.normalize("NFKC", heading).casefold())


@lru_cache(maxsize=1)
def _schema_of(kinds: tuple[type[Element], ...]) -> Schema:
    return Schema(kinds)


def _contents(fields_of_kinds: dict[str, dict[str, Field[Any]]]) -> dict[str, Content]:
    """What each key holds. It has one column for all the kinds, so they must agree on that."""
    contents = dict(_KEYS_OF_TABLES)
    for kind, fields in fields_of_kinds.items():
        for key, field in fields.items():
            if key == "between":  # it is given as body1 and body2
                continue
            content = _content_of(field)
            known = contents.setdefault(key, content)
            if {content, known} == {Content.LENGTH, Content.SIZE}:
                contents[key] = Content.SIZE  # a kind whose size cannot vary says so itself
            elif content != known or (key in _KEYS_OF_TABLES and key not in ("from", "to")):
                raise TypeError(f"The key {key!r} has another meaning in the kind {kind!r}.")
    return contents


def _content_of(field: Field[Any]) -> Content:
    """What a field holds, by its check; or by its annotation, for any other check."""
    if field.metadata["check"] in _CONTENT_BY_CHECK:
        return _CONTENT_BY_CHECK[field.metadata["check"]]
    types = re.findall(r"\w+", str(field.type))
    if "float" in types:
        return Content.NUMBER
    if "int" in types:
        return Content.WHOLE_NUMBER
    return Content.WORD

"""A mechanism with no dimensions: its segments, and how they are connected."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np

from fact import values
from fact.errors import DesignError, named, quoted, shown, suggestion
from fact.model.design import tuple_of
from fact.model.graph import linked
from fact.values import Record, entry

FULL = "full"
FREEDOMS: dict[str, tuple[int | None, int]] = {
    "revolute": (1, 1),
    "prismatic": (1, 1),
    "helical": (None, 1),
    "cylindrical": (None, 2),
    "universal": (None, 2),
    "spherical": (None, 3),
    "planar": (None, 3),
    "cam": (2, 5),
    "pair": (1, 1),
    "flexure": (1, 1),
    "fixed": (0, 0),
}
"""Of each type of connection, in the plane and in space. A pair or a flexure may say its own."""

_CODES = {1: "pair", 2: "flexure", 3: "fixed"}
_MOST_SEGMENTS = 10_000


def _label(value: Any) -> str:
    """Segments are often numbered."""
    numbered = isinstance(value, int | np.integer) and not isinstance(value, bool)
    return str(values.whole(0, 10**9)(value)) if numbered else values.name(value)


def _compliance(value: Any) -> int | str:
    check = values.one_of(FULL) if isinstance(value, str) else values.whole(0, 600)
    return check(value)  # type: ignore[no-any-return]


def _two(value: Any) -> tuple[str, str]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise DesignError(f"must name two segments, not {shown(value)}.")
    if _label(value[0]) == _label(value[1]):
        raise DesignError(f"names {quoted(_label(value[0]))} twice. Split that segment in two.")
    return _label(value[0]), _label(value[1])


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise DesignError(f"must be true or false, not {shown(value)}.")
    return value


@dataclass(frozen=True)
class Segment(Record):
    KIND = "segment"

    name: str = entry(_label)
    compliance: int | str = entry(_compliance, default=0)
    """In how many ways it deforms: 0 if rigid, 1 for a spring, or "full" for every way."""
    _: KW_ONLY
    loads: int = entry(values.whole(0, 100), default=0)
    """At how many points between its connections it is loaded."""


@dataclass(frozen=True)
class Connection(Record):
    KIND = "connection"

    between: tuple[str, str] = entry(_two)
    type: str = entry(values.one_of(*FREEDOMS), default="revolute")
    _: KW_ONLY
    dof: int | None = entry(values.whole(1, 5), default=None)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.dof and self.type not in ("pair", "flexure"):
            cause = f"a {self.type} connection takes no 'dof'. Only a pair or a flexure does."
            raise DesignError(cause, ("dof",))


@dataclass(frozen=True)
class Mechanism(Record):
    """The ground is one of the segments. Those that only a connection names are an error."""

    KIND = "mechanism"

    segments: Sequence[Segment] = entry(lambda value: tuple_of(Segment, value))
    connections: Sequence[Connection] = entry(lambda value: tuple_of(Connection, value))
    _: KW_ONLY
    spatial: bool = entry(_flag, default=False)
    name: str | None = entry(values.text, default=None)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 2 <= len(self.segments) <= _MOST_SEGMENTS:
            cause = f"a mechanism has from 2 to {_MOST_SEGMENTS:,} segments, with the ground."
            raise DesignError(cause, ("segment",))
        neighbors: dict[str, list[str]] = {}
        for index, segment in enumerate(self.segments):
            if segment.name in neighbors:
                cause = f"two segments are named {quoted(segment.name)}."
                raise DesignError(cause, ("segment", index, "name"))
            neighbors[segment.name] = []
        for index, connection in enumerate(self.connections):
            self._require_possible(connection, index, neighbors)
            for end, other in (connection.between, connection.between[::-1]):
                neighbors[end].append(other)
        for index, segment in enumerate(self.segments):
            # A load on a free end gives the segment its second connection.
            ends = max(len(neighbors[segment.name]), 1 + bool(segment.loads))
            most = self.body_dof * (ends - 1)
            if segment.compliance != FULL and int(segment.compliance) > most:
                raise DesignError(
                    f"{segment.title} can have a compliance of {most} at most: "
                    f"{self.body_dof} for each connection but the first.",
                    ("segment", index, "compliance"),
                )
        _require_one_piece(list(neighbors), self.connections)

    def _require_possible(self, connection: Connection, index: int, known: dict[str, Any]) -> None:
        for end in connection.between:
            if end not in known:
                cause = f"a connection joins an unknown segment, {quoted(end)}. "
                raise DesignError(cause + suggestion(end, known), ("connection", index, "between"))
        if not self.spatial and (FREEDOMS[connection.type][0] is None or (connection.dof or 0) > 2):
            raise DesignError(
                f"the {connection.type} connection of {named(connection.between)} cannot be in a "
                "plane. Set 'spatial' to true.",
                ("connection", index, "type"),
            )

    @property
    def body_dof(self) -> int:
        return 6 if self.spatial else 3

    def freedoms(self, connection: Connection) -> int:
        return connection.dof or FREEDOMS[connection.type][self.spatial] or 0

    @property
    def compliances(self) -> list[int]:
        """Of each segment, with "full" as a number."""
        ends = Counter(end for each in self.connections for end in each.between)
        return [
            self.body_dof * (ends[s.name] - 1) if s.compliance == FULL else int(s.compliance)
            for s in self.segments
        ]

    @classmethod
    def from_matrix(cls, matrix: Any, *, spatial: bool = False, name: str | None = None) -> Self:
        """Murphy's compliant element matrix. The segments are numbered from 1.

        The diagonal has their compliances. Off it, 1 is a pair, 2 a flexure and 3 fixed.
        """
        rows = matrix.tolist() if isinstance(matrix, np.ndarray) else matrix
        if not isinstance(rows, list | tuple) or not 2 <= len(rows) <= 1000:
            raise DesignError(f"'matrix' needs 2 to 1,000 rows, not {shown(rows)}.", ("matrix",))
        connections = []
        for i, row in enumerate(rows):
            if not isinstance(row, list | tuple) or len(row) != len(rows):
                cause = f"row {i + 1} of 'matrix' must have {len(rows)} numbers, not {shown(row)}."
                raise DesignError(cause, ("matrix", i))
            for j, code in enumerate(row):
                try:
                    values.whole(0, 600 if i == j else 3)(code)
                    if j < i and code != rows[j][i]:
                        raise DesignError(f"is {code}, but its mirror image is {rows[j][i]}.")
                except DesignError as error:
                    cause = f"row {i + 1}, column {j + 1} of 'matrix' {error.cause}"
                    raise DesignError(cause, ("matrix", i)) from None
                if j > i and code:
                    connections.append(Connection((str(i + 1), str(j + 1)), _CODES[code]))
        segments = [Segment(str(i + 1), row[i]) for i, row in enumerate(rows)]
        try:
            return cls(segments, connections, spatial=spatial, name=name)
        except DesignError as error:
            key = ("matrix", *error.key[1:2]) if error.key[:1] == ("segment",) else error.key
            raise DesignError(error.cause, key) from None

    def to_matrix(self) -> list[list[int]]:
        """With the virtual segments that its loads call for."""
        if any(segment.loads for segment in self.segments):
            return self.with_virtual_segments(at_connections=False).to_matrix()
        places = {segment.name: index for index, segment in enumerate(self.segments)}
        matrix = np.diag(self.compliances)
        for each in self.connections:
            i, j = (places[end] for end in each.between)
            if matrix[i, j] or self.freedoms(each) > 1:
                raise DesignError(
                    f"a matrix cannot show how {named(each.between)} are connected: it has room "
                    "for one connection between two segments, with one freedom at most."
                )
            matrix[i, j] = matrix[j, i] = {"flexure": 2, "fixed": 3}.get(each.type, 1)
        return list(matrix.tolist())

    def with_virtual_segments(self, *, at_connections: bool = True) -> "Mechanism":
        """With a rigid segment at each load on a compliant one.

        `at_connections` also puts one wherever a compliant segment meets a joint or another
        compliant one. That changes no count, but gives each input a rigid body to act on.
        """
        from fact.mobility.virtual import with_virtual_segments

        return with_virtual_segments(self, at_connections)


def _require_one_piece(names: list[str], connections: Sequence[Connection]) -> None:
    places = {name: index for index, name in enumerate(names)}
    ends = np.array([places[end] for each in connections for end in each.between], dtype=np.intp)
    if len(apart := np.flatnonzero(linked(np.arange(len(ends)) // 2, ends, len(names)))):
        cause = f"nothing connects {named(names[i] for i in apart)} to segment {quoted(names[0])}."
        raise DesignError(cause, ("segment", int(apart[0])))

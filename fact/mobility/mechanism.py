"""A mechanism with no dimensions: its segments, and how they are connected."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from itertools import combinations
from typing import Any, Self

import numpy as np

from fact import values
from fact.errors import DesignError, named, quoted, shown, suggestion
from fact.mobility.segments import FREEDOMS, FULL, MAX_COMPLIANCE, Connection, Segment
from fact.mobility.virtual import VirtualSegments
from fact.model.design import tuple_of
from fact.model.graph import linked
from fact.values import Record, entry

_MATRIX_TYPES = {1: "pair", 2: "flexure", 3: "fixed"}
"""The type of connection that each number off the diagonal of a matrix stands for."""

_MATRIX_CODES = {kind: code for code, kind in _MATRIX_TYPES.items()}

_MAX_SEGMENTS, _MAX_MATRIX_ROWS = 10_000, 1000
"""The bounds on the size of a mechanism, which keep a count quick."""


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise DesignError(f"must be true or false, not {shown(value)}.")
    return value


@dataclass(frozen=True)
class Mechanism(Record):
    """A mechanism with no dimensions: its segments, and how they are connected.

    Parameters
    ----------
    segments : sequence of Segment
        All the segments, with the ground.
    connections : sequence of Connection
        They must join the segments into one piece.
    spatial : bool, optional
        Whether it moves in space. By default it moves in a plane.
    name : str, optional
        A title.

    Raises
    ------
    DesignError
        If a connection names an unknown segment or cannot be in a plane, a segment has more
        compliance than its connections allow, or the mechanism is not one piece.

    Examples
    --------
    >>> from fact.mobility import Connection, Mechanism, Segment, count
    >>> arch = Mechanism(
    ...     [Segment("ground"), Segment("arch", "full", loads=1)],
    ...     [Connection(("ground", "arch"), "fixed"), Connection(("arch", "ground"), "revolute")],
    ... )
    >>> count(arch).dof
    4
    """

    KIND = "mechanism"

    segments: Sequence[Segment] = entry(lambda value: tuple_of(Segment, value))
    connections: Sequence[Connection] = entry(lambda value: tuple_of(Connection, value))
    _: KW_ONLY
    spatial: bool = entry(_flag, default=False)
    name: str | None = entry(values.text, default=None)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 2 <= len(self.segments) <= _MAX_SEGMENTS:
            cause = f"a mechanism has from 2 to {_MAX_SEGMENTS:,} segments, with the ground."
            raise DesignError(cause, ("segment",))
        names: dict[str, int] = {}
        for index, segment in enumerate(self.segments):
            if segment.name in names:
                cause = f"two segments are named {quoted(segment.name)}."
                raise DesignError(cause, ("segment", index, "name"))
            names[segment.name] = index
        for index, connection in enumerate(self.connections):
            self._check_connection(connection, index, names)
        self._check_compliances()
        self._check_one_piece(names)

    def _check_connection(self, connection: Connection, index: int, names: dict[str, int]) -> None:
        for end in connection.between:
            if end not in names:
                cause = f"a connection joins an unknown segment, {quoted(end)}. "
                raise DesignError(cause + suggestion(end, names), ("connection", index, "between"))
        needs_space = FREEDOMS[connection.type].planar is None or (connection.dof or 0) > 2
        if needs_space and not self.spatial:
            raise DesignError(
                f"the {connection.type} connection of {named(connection.between)} cannot be in a "
                "plane. Set 'spatial' to true.",
                ("connection", index, "type"),
            )

    def _check_compliances(self) -> None:
        connection_counts = self._connection_counts()
        for index, segment in enumerate(self.segments):
            # A load on a free end gives the segment its second connection.
            ends = max(connection_counts[segment.name], 2 if segment.loads else 1)
            limit = self.body_dof * (ends - 1)
            if segment.compliance != FULL and int(segment.compliance) > limit:
                raise DesignError(
                    f"{segment.title} can have a compliance of {limit} at most: "
                    f"{self.body_dof} for each connection but the first.",
                    ("segment", index, "compliance"),
                )

    def _check_one_piece(self, indices: dict[str, int]) -> None:
        ends = np.array(
            [indices[end] for each in self.connections for end in each.between], np.intp
        )
        labels = linked(np.arange(len(ends)) // 2, ends, len(indices))
        loose = np.flatnonzero(labels != 0).tolist()
        if loose:
            loose_names = named(self.segments[index].name for index in loose)
            cause = f"nothing connects {loose_names} to segment {quoted(self.segments[0].name)}."
            raise DesignError(cause, ("segment", loose[0]))

    def _connection_counts(self) -> Counter[str]:
        return Counter(end for each in self.connections for end in each.between)

    @property
    def body_dof(self) -> int:
        """The freedoms of a free rigid body: 6 in space, and 3 in the plane."""
        return 6 if self.spatial else 3

    def freedoms(self, connection: Connection) -> int:
        """How many freedoms one of its connections leaves."""
        if connection.dof is not None:
            return connection.dof
        usual = FREEDOMS[connection.type]
        return usual.spatial if self.spatial else usual.planar or 0

    @property
    def compliances(self) -> list[int]:
        """The compliance of each segment, with "full" as a number."""
        counts = self._connection_counts()
        return [
            self.body_dof * (counts[s.name] - 1) if s.compliance == FULL else int(s.compliance)
            for s in self.segments
        ]

    @classmethod
    def from_matrix(cls, matrix: Any, *, spatial: bool = False, name: str | None = None) -> Self:
        """The mechanism of one of Murphy's compliant element matrices.

        Parameters
        ----------
        matrix : array_like of int, shape (n, n)
            A symmetric matrix with a row for each segment; they are named from "1". The diagonal
            has their compliances. Off it, 1 is a pair, 2 a flexure and 3 a fixed connection.
        spatial : bool, optional
            Whether it moves in space.
        name : str, optional
            A title.

        Examples
        --------
        >>> from fact.mobility import Mechanism, count
        >>> four_bar = [[0, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]]
        >>> count(Mechanism.from_matrix(four_bar)).dof
        1
        """
        rows = _checked_matrix(matrix)
        segments = [Segment(str(i + 1), row[i]) for i, row in enumerate(rows)]
        connections = [
            Connection((str(i + 1), str(j + 1)), _MATRIX_TYPES[rows[i][j]])
            for i, j in combinations(range(len(rows)), 2)
            if rows[i][j]
        ]
        try:
            return cls(segments, connections, spatial=spatial, name=name)
        except DesignError as error:
            key = error.key
            if key[:1] == ("segment",):  # in the file, a segment is a row of the matrix
                key = ("matrix", *key[1:2])
            raise DesignError(error.cause, key) from None

    def to_matrix(self) -> list[list[int]]:
        """Its compliant element matrix, with the virtual segments that its loads call for.

        Raises
        ------
        DesignError
            If two segments have several connections, or one that leaves several freedoms.
        """
        if any(segment.loads for segment in self.segments):
            return self.with_virtual_segments(at_connections=False).to_matrix()
        indices = {segment.name: index for index, segment in enumerate(self.segments)}
        matrix = np.diag(self.compliances)
        for each in self.connections:
            i, j = (indices[end] for end in each.between)
            if matrix[i, j] or self.freedoms(each) > 1:
                raise DesignError(
                    f"a matrix cannot show how {named(each.between)} are connected: it has room "
                    "for one connection between two segments, with one freedom at most."
                )
            matrix[i, j] = matrix[j, i] = _MATRIX_CODES.get(each.type, _MATRIX_CODES["pair"])
        return list(matrix.tolist())

    def with_virtual_segments(self, *, at_connections: bool = True) -> Mechanism:
        """A copy with a rigid segment at each load on a compliant one.

        Parameters
        ----------
        at_connections : bool, optional
            Whether to put one also wherever a compliant segment meets a joint or another compliant
            one. That changes no count, but gives each input a rigid body to act on.
        """
        virtual = VirtualSegments(self.segments, self.connections, self.body_dof)
        virtual.add_at_loads()
        if at_connections:
            virtual.add_at_connections()
        return replace(
            self, segments=list(virtual.segments.values()), connections=virtual.connections
        )


def _checked_matrix(matrix: Any) -> Sequence[Sequence[int]]:
    """The rows of a compliant element matrix. Raises `DesignError` at the first wrong entry."""
    rows = matrix.tolist() if isinstance(matrix, np.ndarray) else matrix
    if not isinstance(rows, list | tuple) or not 2 <= len(rows) <= _MAX_MATRIX_ROWS:
        cause = f"'matrix' needs 2 to {_MAX_MATRIX_ROWS:,} rows, not {shown(rows)}."
        raise DesignError(cause, ("matrix",))
    check_compliance = values.whole(0, MAX_COMPLIANCE)
    check_code = values.whole(0, max(_MATRIX_TYPES))
    for i, row in enumerate(rows):
        if not isinstance(row, list | tuple) or len(row) != len(rows):
            cause = f"row {i + 1} of 'matrix' must have {len(rows)} numbers, not {shown(row)}."
            raise DesignError(cause, ("matrix", i))
        for j, code in enumerate(row):
            check = check_compliance if i == j else check_code
            try:
                check(code)
                if j < i and code != rows[j][i]:
                    raise DesignError(f"is {code}, but its mirror image is {rows[j][i]}.")
            except DesignError as error:
                cause = f"row {i + 1}, column {j + 1} of 'matrix' {error.cause}"
                raise DesignError(cause, ("matrix", i)) from None
    return rows

"""Virtual rigid segments, after Ananthasuresh and Howell (1996)."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from fact.mobility.segments import FULL, Connection, Segment


class VirtualSegments:
    """A copy of the `segments` and `connections` of a mechanism, into which rigid segments are put.

    `body_dof` is 3 in the plane and 6 in space. The segments of the copy have no loads.
    """

    def __init__(
        self, segments: Sequence[Segment], connections: Sequence[Connection], body_dof: int
    ) -> None:
        self.segments = {each.name: replace(each, loads=0) for each in segments}
        self.connections = list(connections)
        self._loaded = [each for each in segments if each.loads and each.compliance]
        self._body_dof = body_dof
        self._counters = {"virtual": count(1), "piece": count(1)}

    def add_at_loads(self) -> None:
        """Cut each compliant segment at its loads, and join the pieces by rigid segments."""
        for segment in self._loaded:
            # The loads lie between its first connection and the others.
            own = [i for i, each in enumerate(self.connections) if segment.name in each.between]
            beyond_loads = own[1:]
            piece_compliance = segment.compliance
            if piece_compliance != FULL:  # a piece has only two connections
                piece_compliance = min(int(piece_compliance), self._body_dof)
            self.segments[segment.name] = Segment(segment.name, piece_compliance)
            last = self._add_fixed_to(segment.name)
            for _ in range(segment.loads - 1):
                piece = self._add_fixed_to(last, piece_compliance)
                last = self._add_fixed_to(piece)
            if beyond_loads:
                last = self._add_fixed_to(last, segment.compliance)
            for index in beyond_loads:
                self._reconnect(index, segment.name, last)

    def add_at_connections(self) -> None:
        """Add a rigid segment wherever a compliant one meets a joint or another compliant one."""
        for index, connection in enumerate(list(self.connections)):
            compliant = [end for end in connection.between if self.segments[end].compliance]
            if connection.type == "fixed":
                compliant = compliant[1:]  # one rigid side is enough
            for end in compliant:
                self._reconnect(index, end, self._add_fixed_to(end))

    def _add_fixed_to(self, neighbor: str, compliance: int | str = 0) -> str:
        """Add a segment that is fixed to `neighbor`, and return its name."""
        word = "piece" if compliance else "virtual"
        names = (f"{word} {number}" for number in self._counters[word])
        name = next(each for each in names if each not in self.segments)
        self.segments[name] = Segment(name, compliance)
        self.connections.append(Connection((neighbor, name), "fixed"))
        return name

    def _reconnect(self, index: int, old: str, new: str) -> None:
        """Move one end of the connection with this index from the segment `old` to `new`."""
        first, second = (new if end == old else end for end in self.connections[index].between)
        self.connections[index] = replace(self.connections[index], between=(first, second))

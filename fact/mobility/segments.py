"""The segments of a mechanism, and the connections between them."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

import numpy as np

from fact import values
from fact.errors import DesignError, quoted, shown
from fact.values import Record, entry

FULL = "full"
"""The compliance of a segment that deforms in every way that its connections allow."""

MAX_COMPLIANCE = 600
"""The greatest compliance that may be given as a number. It only bounds the input."""


class Freedoms(NamedTuple):
    """How many freedoms a type of connection leaves."""

    planar: int | None
    """None if it cannot be in a plane."""
    spatial: int


FREEDOMS = {
    "revolute": Freedoms(1, 1),
    "prismatic": Freedoms(1, 1),
    "helical": Freedoms(None, 1),
    "cylindrical": Freedoms(None, 2),
    "universal": Freedoms(None, 2),
    "spherical": Freedoms(None, 3),
    "planar": Freedoms(None, 3),
    "cam": Freedoms(2, 5),
    "pair": Freedoms(1, 1),
    "flexure": Freedoms(1, 1),
    "fixed": Freedoms(0, 0),
}
"""Those of each type of connection. A pair or a flexure may state its own instead."""


def _segment_name(value: Any) -> str:
    """A name, or a number as text: segments are often numbered."""
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return str(values.whole(0, 10**9)(value))
    return values.name(value)


def _compliance(value: Any) -> int | str:
    if isinstance(value, str):
        return str(values.one_of(FULL)(value))
    return int(values.whole(0, MAX_COMPLIANCE)(value))


def _two_segments(value: Any) -> tuple[str, str]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise DesignError(f"must name two segments, not {shown(value)}.")
    first, second = map(_segment_name, value)
    if first == second:
        raise DesignError(f"names {quoted(first)} twice. Split that segment in two.")
    return first, second


@dataclass(frozen=True)
class Segment(Record):
    """A rigid or a compliant part of a mechanism. The ground is a segment too.

    Parameters
    ----------
    name : str or int
        The name by which connections refer to it.
    compliance : int or "full", optional
        In how many ways it deforms: 0 if it is rigid, and 1 for a spring. "full" is 3 in the plane,
        or 6 in space, for each of its connections but the first.
    loads : int, optional
        At how many points it is loaded between its connections, or along it to a free end.

    Examples
    --------
    >>> from fact.mobility import Segment
    >>> Segment("arch", "full", loads=1)
    Segment(name='arch', compliance='full', loads=1)
    """

    KIND = "segment"

    name: str = entry(_segment_name)
    compliance: int | str = entry(_compliance, default=0)
    _: KW_ONLY
    loads: int = entry(values.whole(0, 100), default=0)


@dataclass(frozen=True)
class Connection(Record):
    """A joint, a flexural pivot or a fixed connection between two segments.

    Parameters
    ----------
    between : pair of str or int
        The names of the two segments.
    type : str, optional
        "revolute", "prismatic", "cam", "fixed", "flexure" or "pair". In space it may also be
        "helical", "cylindrical", "universal", "spherical" or "planar".
    dof : int, optional
        How many freedoms a "flexure" or a "pair" leaves, from 1 to 5. By default it is 1.

    Examples
    --------
    >>> from fact.mobility import Connection
    >>> Connection((1, 2), "flexure")
    Connection(between=('1', '2'), type='flexure', dof=None)
    """

    KIND = "connection"

    between: tuple[str, str] = entry(_two_segments)
    type: str = entry(values.one_of(*FREEDOMS), default="revolute")
    _: KW_ONLY
    dof: int | None = entry(values.whole(1, 5), default=None)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.dof and self.type not in ("pair", "flexure"):
            cause = f"a {self.type} connection takes no 'dof'. Only a pair or a flexure does."
            raise DesignError(cause, ("dof",))

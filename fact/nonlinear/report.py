"""What `travel` found, and the error that it raises where the equilibrium is lost."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from fact.errors import BuildError
from fact.nonlinear import tables
from fact.nonlinear.results import TravelResults
from spacelib.markup import Block, Displayed, as_text


class TravelReport(TravelResults, Displayed):
    """What `travel` found. Each array has a row for each of n points, in ascending order.

    Lengths are in the design's units, and forces in newtons. Printing it gives what
    `fact travel` prints.

    Attributes
    ----------
    design : Design
    motion : Motion
        The one that was driven.
    blocked : bool
        Whether the ideal flexures forbid it, so that it was forced.
    at : tuple of three float
        The point of the stage at which it is driven, and at which all is measured.
    travel : ndarray, shape (n,)
        A length, or an angle in degrees.
    load : ndarray, shape (n,)
        The force; or, for a rotation or a screw, the torque.
    drive_stiffness : ndarray, shape (n,)
        The slope of the load, for a unit of length or a radian.
    parasitic_shift, parasitic_turn_deg : ndarray, shape (n, 3)
        The translation and the rotation by which the stage leaves its ideal path.
    center_shift : ndarray, shape (n,), or None
        How far the stage has carried a point of the axis off it. None for a translation.
    supports : list of Twist
        The k directions in which the stage is not driven.
    support_stiffness : ndarray, shape (n, k)
        In those directions, with the drive held.
    stress_mpa : dict of str to ndarray, shape (n,)
        The peak in each flexure.
    peak_stress_mpa : ndarray, shape (n,)
        The highest of those.
    parasitic_hz, held_hz : ndarray, shape (n,)
        The first parasitic mode, and the first mode with the drive held, which is never above it.
    failures : list of Failure
        Empty, except in the report of a `TravelError`: there, one for each direction that failed.
    notes, warnings : list of str

    Examples
    --------
    >>> import fact
    >>> report = fact.travel(fact.example("probe"), to=2, steps=2)
    >>> report.travel.tolist(), report.ok
    ([0.0, 1.0, 2.0], True)
    """

    def to_dict(self) -> dict[str, Any]:
        """What `fact travel --json` prints."""
        return tables.as_json(self)

    def to_csv(self) -> str:
        """The results as a table, with a header that gives the units."""
        return tables.as_csv(self)

    def __str__(self) -> str:
        return as_text(self._blocks())

    def __repr__(self) -> str:
        motion = self.words.screw(self.motion.twist)
        return f"<TravelReport of the {motion}, {len(self.travel)} rows>"

    def _blocks(self) -> Iterable[Block]:
        return tables.as_blocks(self)


class TravelError(BuildError):
    """The stage cannot be taken as far as was asked: it buckles, or snaps through.

    Attributes
    ----------
    report : TravelReport
        Of the points that were reached, with its `failures`.

    Examples
    --------
    >>> import fact
    >>> try:
    ...     fact.travel(fact.example("probe"), to=1, steps=1, force=(0, 0, -10_000))
    ... except fact.TravelError as error:
    ...     print(error.report.failures[0].kind)
    buckling
    """

    report: TravelReport

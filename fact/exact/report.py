"""`exact.check`: the null space of the whole constraint matrix, with no tolerance."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import sympy

from fact import values
from fact.elements.element import GROUND, STAGE, Element
from fact.errors import DesignError, named, quoted, suggestion
from fact.exact.constraints import DEGENERATE, Rows, screw, translation
from fact.exact.elements import ExactElement, exact_vector, from_model
from fact.exact.field import Field, exact_number
from fact.exact.rank_loss import rank_loss
from fact.exact.screw_system import ScrewSystem, basis_of, null_space, reciprocal
from fact.model.design import Design, default_names
from fact.model.motion import Motion
from spacelib import SpaceType, space_type
from spacelib.markup import Displayed
from spacelib.words import counted, listed

MAX_BODIES = 200
MAX_ELEMENTS = 2000
"""These two bound the matrix, which is reduced whole, and with it the time."""

_IDEAL_KINDS = ("joint", "constraint")
"""The kinds whose constraints need not be lines."""


class ExactReport(Displayed):
    """The result of `fact.exact.check`.

    With symbols, the answers are those for general values, and `rank_loss` gives the others.
    Twists and wrenches are about the origin, in the units of the coordinates.

    Attributes
    ----------
    dof, internal_dof, redundant : int
        The freedoms of the stage, those left with the stage held, and the redundant constraints.
    type : SpaceType or None
        The type of the stage's motions. If symbols leave it open, `types` has the two candidates.
    freedom, constraint : sympy.Matrix, shape (n, 6)
        Bases of the stage's twists [ω, v] and of the wrenches [f, m] that hold it.
    pitches : list of sympy expressions
        The principal pitches.
    redundant_sets : list of tuple of str
        The names of the elements that can load each other.
    loose_bodies : dict of str to sympy.Matrix
        The twists of each body that can move with the stage held.
    rank_loss : list of tuple of sympy expressions
        The layout gains a motion where all the expressions of one tuple are zero.
    missing, extra : sympy.Matrix or None
        The wanted twists that the stage lacks, and its twists that were not wanted.
    ok, exactly_constrained : bool
        Whether it has just the wanted motions, and whether nothing is redundant or loose.

    Examples
    --------
    Three wires that meet at a height h are a ball joint, unless they lie flat:

    >>> from sympy import Symbol
    >>> from fact import Wire, exact
    >>> tip = (0, 0, Symbol("h"))
    >>> feet = [(1, 0, 0), (0, 1, 0), (-1, -1, 0)]
    >>> report = exact.check([exact.element(Wire, foot, tip) for foot in feet])
    >>> report.type.name, report.rank_loss
    ('sphere of rotations', [(h,)])
    """

    def __init__(self, elements: list[ExactElement], bodies: list[str], want: Rows | None) -> None:
        names = default_names((element.kind, element.name) for element in elements)
        if len(set(names)) < len(names):
            raise DesignError("two elements have the same name. Rename one.")
        self._elements = elements
        self._bodies = bodies
        screws = [row for element in elements for row in element.screws] + (want or [])
        self._field = Field(entry for row in screws for entry in row)
        self._want = None if want is None else self._field.matrix(want, 6)

        # The matrix has a row for each constraint, and six columns for each body but the ground.
        rows = []
        self._owners: list[str] = []
        """For each row, the name of its element."""
        for name, element in zip(names, elements, strict=True):
            for wrench in self._wrenches(name, element):
                rows.append(self._row(element, wrench))
                self._owners.append(name)
        self._matrix = self._field.matrix(rows, 6 * (len(bodies) - 1))
        self._motions = null_space(self._matrix)
        self._freedom = basis_of(self._motions[:, :6])  # the stage comes first

    def _row(self, element: ExactElement, wrench: list[Any]) -> list[Any]:
        """The work of a wrench on the relative motion of an element's bodies, the ground held."""
        row = [sympy.S.Zero] * (6 * len(self._bodies))
        for body, sign in zip(element.between, (-1, 1), strict=True):
            first = 6 * self._bodies.index(body)
            row[first : first + 6] = [sign * entry for entry in _swap_halves(wrench)]
        return row[6:]

    def _wrenches(self, name: str, element: ExactElement) -> Rows:
        screws = self._field.matrix(element.screws, 6)
        has_zero_wrench = not element.allows and not all(any(row) for row in screws.to_list())
        if has_zero_wrench or screws.rank() < element.count:
            raise DesignError(f"{values.title(element.kind, name)} {DEGENERATE}")
        if not element.allows:
            return element.screws
        return list(self._as_sympy(reciprocal(screws)).tolist())

    @property
    def dof(self) -> int:
        """The degrees of freedom of the stage relative to the ground."""
        return int(self._freedom.shape[0])

    @property
    def internal_dof(self) -> int:
        """The degrees of freedom that are left when the stage is held too."""
        return int(self._motions.shape[0]) - self.dof

    @property
    def redundant(self) -> int:
        """The number of constraints, less their rank."""
        constraints, unknowns = self._matrix.shape
        rank = unknowns - self._motions.shape[0]
        return int(constraints - rank)

    @cached_property
    def types(self) -> list[SpaceType]:
        """One type; or two, if the choice depends on a sign that the symbols leave open."""
        types = [space_type(self.dof, number) for number in self._system.numbers()]
        has_only_flexures = all(element.kind not in _IDEAL_KINDS for element in self._elements)
        if len(types) > 1 and len(self._bodies) == 2 and has_only_flexures:
            return [entry for entry in types if entry.parallel]  # no other can be built so
        return types

    @property
    def type(self) -> SpaceType | None:
        """The type of the stage's motions. None if `types` has two."""
        return self.types[0] if len(self.types) == 1 else None

    @cached_property
    def freedom(self) -> Any:
        """The stage's twists [ω, v], as a sympy matrix (dof, 6) in echelon form."""
        return self._as_sympy(self._freedom)

    @cached_property
    def constraint(self) -> Any:
        """The wrenches [f, m] that hold it, as a sympy matrix (6 - dof, 6) in echelon form."""
        return self._as_sympy(reciprocal(self._freedom))

    @cached_property
    def pitches(self) -> list[Any]:
        """The principal pitches that define the type. For a screw flexure, its pitch."""
        pitches = self._system.pitches()
        if self.dof <= 3:
            return pitches
        return [-pitch for pitch in pitches]  # they are those of the constraints

    @cached_property
    def redundant_sets(self) -> list[tuple[str, ...]]:
        """The names of the elements that can load each other, in sets that share no element."""
        if not self.redundant:
            return []
        sets: list[set[str]] = []
        for loads in null_space(self._matrix.transpose()).to_list():
            members = {name for name, load in zip(self._owners, loads, strict=True) if load}
            overlapping = [other for other in sets if other & members]
            sets = [other for other in sets if not other & members]
            sets.append(members.union(*overlapping))
        order = list(dict.fromkeys(self._owners))
        ordered = [tuple(name for name in order if name in members) for members in sets]
        return sorted(ordered, key=lambda members: order.index(members[0]))

    @cached_property
    def loose_bodies(self) -> dict[str, Any]:
        """The bodies that can move with the stage held, each with a matrix of its twists then."""
        if not self.internal_dof:
            return {}
        motions = null_space(self._matrix[:, 6:])
        loose = {}
        for index, body in enumerate(self._bodies[2:]):
            twists = basis_of(motions[:, 6 * index : 6 * index + 6])
            if twists.shape[0]:
                loose[body] = self._as_sympy(twists)
        return loose

    @cached_property
    def rank_loss(self) -> list[tuple[Any, ...]]:
        """Groups of expressions. The layout gains a motion where all of any one group are zero."""
        # A joint's wrenches hold only for general values. So here each of its twists has an unknown
        # rate, and six rows say that its bodies move as those twists together do.
        joint_twists = [
            (element, _swap_halves(twist))
            for element in self._elements
            if element.allows
            for twist in element.screws
        ]
        rows = []
        for element in self._elements:
            wrenches = sympy.eye(6).tolist() if element.allows else element.screws
            for index, wrench in enumerate(wrenches):
                rates = [
                    -twist[index] if owner is element else sympy.S.Zero
                    for owner, twist in joint_twists
                ]
                rows.append(self._row(element, wrench) + rates)
        return rank_loss(rows, self._field)

    @cached_property
    def missing(self) -> Any:
        """The wanted twists (n, 6) that the stage lacks. None if nothing is wanted."""
        return None if self._want is None else self._beyond(self._freedom, self._want)

    @cached_property
    def extra(self) -> Any:
        """The twists (n, 6) of the stage that were not wanted. None if nothing is wanted."""
        return None if self._want is None else self._beyond(self._want, self._freedom)

    @property
    def exactly_constrained(self) -> bool:
        """Whether no constraint is redundant, and no body can move with the stage held."""
        return not (self.redundant or self.internal_dof)

    @property
    def ok(self) -> bool:
        """Whether the stage has just the wanted motions. True if nothing is wanted."""
        return self._want is None or not (self.missing.rows or self.extra.rows)

    def freedom_of(self, body: str, relative_to: str = GROUND) -> Any:
        """The twists of any body relative to any other.

        Parameters
        ----------
        body : str
            The name of the body that moves.
        relative_to : str, optional
            The name of the body from which it is seen. By default the ground.

        Returns
        -------
        sympy.Matrix, shape (n, 6)
            Twists [ω, v] in echelon form.

        Raises
        ------
        DesignError
            If there is no such body.
        """
        return self._as_sympy(basis_of(self._twists_of(body) - self._twists_of(relative_to)))

    def _twists_of(self, body: str) -> Any:
        """The twist of one body in each of the motions of the whole system."""
        if body not in self._bodies:
            raise DesignError(f"there is no body {quoted(body)}. {suggestion(body, self._bodies)}")
        if body == GROUND:
            return self._motions.zeros((self._motions.shape[0], 6), self._field.domain)
        first = 6 * (self._bodies.index(body) - 1)
        return self._motions[:, first : first + 6]

    def to_dict(self) -> dict[str, Any]:
        """What `fact check --exact --json` prints. Exact numbers are given as text."""

        def rows(matrix: Any) -> list[list[str]]:
            return [[str(entry) for entry in row] for row in matrix.tolist()]

        want = None
        if self._want is not None:
            want = {"match": self.ok, "missing": rows(self.missing), "extra": rows(self.extra)}
        return {
            "dof": self.dof,
            "type": self.type.to_dict() if self.type else None,
            "freedom": rows(self.freedom),
            "constraint": rows(self.constraint),
            "pitches": [str(pitch) for pitch in self.pitches],
            "redundant": self.redundant,
            "redundant_sets": [{"elements": list(names)} for names in self.redundant_sets],
            "internal_dof": self.internal_dof,
            "want": want,
        }

    def __str__(self) -> str:
        return self.to_text()

    def to_text(self) -> str:
        """What `fact check --exact` prints."""
        constraints = counted(len(self._owners), "constraint")
        tally = f"{constraints}, {self.redundant or 'none'} redundant."
        if self._want is not None:
            tally += f" {'Matches' if self.ok else 'Does not match'} the wanted motions exactly."
        lines = [listed([str(entry) for entry in self.types], "or"), tally]
        lines += [f"Redundant together: {named(names)}." for names in self.redundant_sets]
        if self.internal_dof:
            lines.append(f"{self.internal_dof} internal DOF: {named(self.loose_bodies)} can move.")
        if self.dof == 1 and any(self.pitches):
            lines.append(f"Pitch: {self.pitches[0]}")
        return "\n".join(lines + [f"Twist: {row}" for row in self.freedom.tolist()])

    @cached_property
    def _system(self) -> ScrewSystem:
        """The smaller of the freedom space and the constraint space. It gives the type."""
        smaller = self._freedom if self.dof <= 3 else reciprocal(self._freedom)
        return ScrewSystem(smaller, self._field)

    def _beyond(self, space: Any, others: Any) -> Any:
        """The fewest rows of `others` that must be added to `space` so that it holds them all."""
        _, pivots = space.vstack(others).transpose().rref()
        added = [index - space.shape[0] for index in pivots if index >= space.shape[0]]
        return self._as_sympy(others.extract(added, range(6)))

    def _as_sympy(self, screws: Any) -> Any:
        entries = [self._field.expression(entry) for row in screws.to_list() for entry in row]
        return sympy.ImmutableMatrix(screws.shape[0], 6, entries)


def check(
    design: Design | Iterable[ExactElement | Element], want: Iterable[Any] | None = None
) -> ExactReport:
    """Check a design, or a list of elements, with no tolerance.

    Parameters
    ----------
    design : Design, or list of elements
        The list may hold ordinary elements and those from `fact.exact.element`. In a list, a body
        exists by being named. A float stands for the decimal that it prints as.
    want : list of Motion or of array_like, shape (6,), optional
        The wanted motions, or their twists [ω, v] about the origin. By default the design's.

    Returns
    -------
    ExactReport

    Raises
    ------
    DesignError
        If an element is degenerate, if a coordinate cannot be handled exactly, or if there are
        more than 200 bodies or 2,000 elements.
    TypeError
        If `design` is neither a design nor a list of elements.

    Examples
    --------
    Two wires that are a billionth apart are two constraints:

    >>> from fact import Wire, exact
    >>> wires = [Wire((x, 0, 0), (x, 0, 30)) for x in (0, 1e-9)]
    >>> exact.check(wires).dof
    4
    """
    if isinstance(design, Design):
        items: list[ExactElement | Element] = list(design.elements)
        declared = design.body_names
        if want is None:
            want = design.want
    else:
        items = list(design)
        declared = [GROUND, STAGE]
    if not all(isinstance(item, ExactElement | Element) for item in items):
        raise TypeError("exact.check() takes a Design, or a list of elements.")
    joined = [body for item in items for body in item.between]
    bodies = list(dict.fromkeys(declared + joined))
    if len(bodies) > MAX_BODIES or len(items) > MAX_ELEMENTS:
        raise DesignError(
            f"the exact check takes up to {MAX_BODIES} bodies and {MAX_ELEMENTS:,} elements."
        )
    elements = [from_model(item) if isinstance(item, Element) else item for item in items]
    twists = None if want is None else [_twist(each) for each in want]
    return ExactReport(elements, bodies, twists)


def _twist(wanted: Any) -> list[Any]:
    if not isinstance(wanted, Motion):
        try:
            return list(exact_vector(wanted, 6))
        except DesignError as error:
            raise DesignError(f"a wanted twist {error.cause}") from None
    if wanted.translation:
        return translation(exact_vector(wanted.translation))
    return screw(exact_vector(wanted.rotation), exact_vector(wanted.at), exact_number(wanted.pitch))


def _swap_halves(screw: list[Any]) -> list[Any]:
    return screw[3:] + screw[:3]

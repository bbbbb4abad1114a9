"""`exact.check`: the null space of the whole constraint matrix, with no tolerance."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import sympy

from fact import values
from fact.elements.element import GROUND, STAGE, Element
from fact.errors import DesignError, named, quoted, suggestion
from fact.exact.elements import ExactElement, Rows, exact_vector, from_model, screw, slide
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


class ExactReport(Displayed):
    """With symbols, the answers are those for general values; `rank_loss` gives the others."""

    def __init__(self, elements: list[ExactElement], bodies: list[str], want: Rows | None) -> None:
        names = default_names((element.kind, element.name) for element in elements)
        if len(set(names)) < len(names):
            raise DesignError("two elements have the same name. Rename one.")
        self._elements, self._bodies = elements, bodies
        rows = [row for element in elements for row in element.screws] + (want or [])
        self._field = field = Field(entry for row in rows for entry in row)
        self._want = None if want is None else field.matrix(want, 6)
        self._owners: list[str] = []
        self._rows: Rows = []
        for name, element in zip(names, elements, strict=True):
            wrenches = self._wrenches(name, element)
            self._rows += [self._row(element, wrench) for wrench in wrenches]
            self._owners += [name] * len(wrenches)
        self._matrix = field.matrix(self._rows, 6 * len(bodies) - 6)
        self._motions = null_space(self._matrix)
        self._freedom = basis_of(self._motions[:, :6])

    def _row(self, element: ExactElement, wrench: list[Any]) -> list[Any]:
        """The work of a wrench on the relative motion of an element's bodies, the ground held."""
        row = [sympy.S.Zero] * (6 * len(self._bodies))
        for body, sign in zip(element.between, (-1, 1), strict=True):
            place = 6 * self._bodies.index(body)
            row[place : place + 6] = [sign * entry for entry in wrench[3:] + wrench[:3]]
        return row[6:]

    def _wrenches(self, name: str, element: ExactElement) -> Rows:
        screws = self._field.matrix(element.screws, 6)
        if screws.rank() < element.count or not (element.allows or all(map(any, screws.to_list()))):
            raise DesignError(
                f"{values.title(element.kind, name)} is degenerate: a length or a direction is "
                "zero, or two directions that must differ are parallel."
            )
        if not element.allows:
            return element.screws
        return [[self._field.expression(e) for e in row] for row in reciprocal(screws).to_list()]

    @property
    def dof(self) -> int:
        return int(self._freedom.shape[0])

    @property
    def internal_dof(self) -> int:
        return int(self._motions.shape[0]) - self.dof

    @property
    def redundant(self) -> int:
        return len(self._rows) - self._rank

    @cached_property
    def types(self) -> list[SpaceType]:
        """One type; or two, if the choice turns on a sign that the symbols leave open."""
        types = [space_type(self.dof, number) for number in self._system.numbers()]
        lines = len(self._bodies) == 2 and all(
            e.kind not in ("joint", "constraint") for e in self._elements
        )
        return [entry for entry in types if entry.parallel or not lines or len(types) == 1]

    @property
    def type(self) -> SpaceType | None:
        """None if `types` has two."""
        return self.types[0] if len(self.types) == 1 else None

    @cached_property
    def freedom(self) -> Any:
        """A sympy matrix of twists `[ω, v]`, in echelon form."""
        return self._written(self._freedom)

    @cached_property
    def constraint(self) -> Any:
        """The same of wrenches `[f, m]`."""
        return self._written(reciprocal(self._freedom))

    @cached_property
    def pitches(self) -> list[Any]:
        """The principal pitches that define the type. For a screw flexure, its pitch."""
        return [pitch if self.dof <= 3 else -pitch for pitch in self._system.pitches()]

    @cached_property
    def redundant_sets(self) -> list[tuple[str, ...]]:
        """The names of elements that can load each other."""
        sets: list[set[str]] = []
        for circuit in null_space(self._matrix.transpose()).to_list() if self.redundant else []:
            members = {name for name, load in zip(self._owners, circuit, strict=True) if load}
            joined = [other for other in sets if other & members]
            sets = [other for other in sets if other not in joined] + [members.union(*joined)]
        order = list(dict.fromkeys(self._owners))
        ordered = [tuple(name for name in order if name in members) for members in sets]
        return sorted(ordered, key=lambda members: order.index(members[0]))

    @cached_property
    def loose_bodies(self) -> dict[str, Any]:
        """The bodies that can move with the stage held, each with a matrix of its twists then."""
        if not self.internal_dof:
            return {}
        motions = null_space(self._matrix[:, 6:])
        own = (basis_of(motions[:, i : i + 6]) for i in range(0, motions.shape[1], 6))
        pairs = zip(self._bodies[2:], own, strict=True)
        return {body: self._written(twists) for body, twists in pairs if twists.shape[0]}

    @cached_property
    def rank_loss(self) -> list[tuple[Any, ...]]:
        """Groups of expressions. The layout gains a motion where all of any one group are zero."""
        # A joint's wrenches hold only for general values, so here its rates are unknowns instead.
        rates = [(e, twist) for e in self._elements if e.allows for twist in e.screws]
        rows, zero = [], sympy.S.Zero
        for e in self._elements:
            for i, wrench in enumerate(sympy.eye(6).tolist() if e.allows else e.screws):
                used = [-twist[i - 3] if owner is e else zero for owner, twist in rates]
                rows.append(self._row(e, wrench) + used)
        return rank_loss(rows, self._field)

    @cached_property
    def missing(self) -> Any:
        """Wanted twists that complete those which the stage has; None if nothing is wanted."""
        return None if self._want is None else self._beyond(self._freedom, self._want)

    @cached_property
    def extra(self) -> Any:
        """The same of the stage's twists that were not wanted."""
        return None if self._want is None else self._beyond(self._want, self._freedom)

    @property
    def exactly_constrained(self) -> bool:
        return not (self.redundant or self.internal_dof)

    @property
    def ok(self) -> bool:
        return self._want is None or not (self.missing.rows or self.extra.rows)

    def freedom_of(self, body: str, relative_to: str = GROUND) -> Any:
        """The twists of any body relative to any other."""
        whole = self._motions.zeros((self._motions.shape[0], 6), self._field.domain).hstack(
            self._motions
        )
        parts = []
        for name in (body, relative_to):
            if name not in self._bodies:
                raise DesignError(
                    f"there is no body {quoted(name)}. {suggestion(name, self._bodies)}"
                )
            parts.append(whole[:, 6 * self._bodies.index(name) :][:, :6])
        return self._written(basis_of(parts[0] - parts[1]))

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
        tally = f"{counted(len(self._rows), 'constraint')}, {self.redundant or 'none'} redundant."
        if self._want is not None:
            tally += f" {'Matches' if self.ok else 'Does not match'} the wanted motions exactly."
        lines = [listed([str(entry) for entry in self.types], "or"), tally]
        lines += [f"Redundant together: {named(names)}." for names in self.redundant_sets]
        if self.internal_dof:
            lines.append(f"{self.internal_dof} internal DOF: {named(self.loose_bodies)} can move.")
        if self.dof == 1 and any(self.pitches):
            lines.append(f"Pitch: {self.pitches[0]}")
        return "\n".join(lines + [f"Twist: {row}" for row in self.freedom.tolist()])

    @property
    def _rank(self) -> int:
        return int(self._matrix.shape[1] - self._motions.shape[0])

    @cached_property
    def _system(self) -> ScrewSystem:
        return ScrewSystem(
            self._freedom if self.dof <= 3 else reciprocal(self._freedom), self._field
        )

    def _beyond(self, space: Any, others: Any) -> Any:
        pivots = space.vstack(others).transpose().rref()[1]
        added = [index - space.shape[0] for index in pivots if index >= space.shape[0]]
        return self._written(others.extract(added, range(6)))

    def _written(self, screws: Any) -> Any:
        entries = [self._field.expression(entry) for row in screws.to_list() for entry in row]
        return sympy.ImmutableMatrix(screws.shape[0], 6, entries)


def check(
    design: Design | Iterable[ExactElement | Element], want: Iterable[Any] | None = None
) -> ExactReport:
    """Check a design, or a list of elements, with no tolerance.

    A float stands for the decimal that it prints as. `want` holds motions, or twists as rows of
    six. In a list of elements, a body exists by being named.
    """
    items = design.elements if isinstance(design, Design) else list(design)
    bodies = design.body_names if isinstance(design, Design) else [GROUND, STAGE]
    if not all(isinstance(item, ExactElement | Element) for item in items):
        raise TypeError("exact.check() takes a Design, or a list of elements.")
    bodies = list(dict.fromkeys([*bodies, *(body for item in items for body in item.between)]))
    if len(bodies) > MAX_BODIES or len(items) > MAX_ELEMENTS:
        raise DesignError(
            f"the exact check takes up to {MAX_BODIES} bodies and {MAX_ELEMENTS:,} elements."
        )
    if want is None and isinstance(design, Design):
        want = design.want
    elements = [from_model(item) if isinstance(item, Element) else item for item in items]
    return ExactReport(elements, bodies, None if want is None else [_twist(each) for each in want])


def _twist(wanted: Any) -> list[Any]:
    if not isinstance(wanted, Motion):
        try:
            return list(exact_vector(wanted, 6))
        except DesignError as error:
            raise DesignError(f"a wanted twist {error.cause}") from None
    if wanted.translation:
        return slide(exact_vector(wanted.translation))
    return screw(exact_vector(wanted.rotation), exact_vector(wanted.at), exact_number(wanted.pitch))

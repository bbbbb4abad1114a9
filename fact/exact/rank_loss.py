"""The special values of the symbols at which a matrix falls below its general rank."""

from functools import reduce
from itertools import combinations
from math import comb
from typing import Any

import sympy
from sympy.polys.groebnertools import groebner
from sympy.polys.matrices import DomainMatrix

from fact.errors import DesignError
from fact.exact.field import Field

MAX_MINORS = 5000
"""The number of determinants grows very fast with redundancy. This bounds the time."""


def rank_loss(rows: list[list[Any]], field: Field) -> list[tuple[Any, ...]]:
    """Where a matrix of expressions loses rank: just where all expressions of one group are zero.

    There every minor of the size of its general rank vanishes. Sines and cosines stay separate
    symbols here, since the tangent of a half angle would miss 180°.
    """
    circles = [(circle.sine, circle.cosine) for circle in field.circles.values()]
    variables = [symbol for pair in circles for symbol in pair] + field.symbols
    if not rows or set(variables) <= {sympy.pi}:
        return []
    rank = field.matrix(rows, len(rows[0])).rank()
    matrix = _polynomial_matrix(rows, field, variables)
    ring = matrix.domain
    identities = [ring.from_sympy(s**2 + c**2 - 1) for s, c in circles]
    block, rank = _without_constant_pivots(matrix.to_list(), rank, identities)
    if not rank:
        return []

    # All minors vanish where their common factor does, or where all the rest of them does.
    minors = _minors(DomainMatrix(block, (len(block), len(block[0])), ring), rank, identities)
    common = reduce(lambda a, b: a.gcd(b), minors)
    cofactors = [minor.exquo(common) for minor in minors]
    sines_and_cosines = ring.gens[: 2 * len(circles)]
    components = _components([common, *identities], sines_and_cosines)
    components += _components([*cofactors, *identities], sines_and_cosines)

    found = set()
    for basis in components:
        if any(_is_special_case(basis, other) for other in components):
            continue
        group = [field.restored(ring.to_sympy(each)) for each in _essential(basis, identities)]
        if not any(map(_never_zero, group)):
            found.add(tuple(sorted(group, key=sympy.default_sort_key)))
    return sorted(found, key=sympy.default_sort_key)


def _polynomial_matrix(rows: list[list[Any]], field: Field, variables: list[Any]) -> Any:
    """The rows as polynomials in the variables, each row multiplied by its denominators."""
    fractions = field.numbers.frac_field(*variables)
    entries = [[field.convert(field.polynomial(entry), fractions) for entry in row] for row in rows]
    matrix = DomainMatrix(entries, (len(rows), len(rows[0])), fractions)
    _, cleared = matrix.clear_denoms_rowwise(convert=True)
    return cleared


def _minors(matrix: Any, size: int, identities: list[Any]) -> set[Any]:
    """The determinants of all the square blocks of one size, but for signs, and without zeros."""
    height, width = matrix.shape
    count = comb(height, size) * comb(width, size)
    if count > MAX_MINORS:
        raise DesignError(
            f"finding where rank is lost needs {count:,} determinants here; the limit is "
            f"{MAX_MINORS:,}. Leave out redundant elements, or give some symbols values."
        )
    minors = set()
    for rows in combinations(range(height), size):
        for columns in combinations(range(width), size):
            # The last coefficient of the characteristic polynomial is found without division.
            determinant = matrix.extract(list(rows), list(columns)).charpoly()[-1]
            minors.add(_reduced(determinant, identities))
    return {minor for minor in minors if minor}


def _components(system: list[Any], sines_and_cosines: Any) -> list[list[Any]]:
    """Gröbner bases whose zeros together are those of the system, split wherever one factors."""
    basis = groebner(system, system[0].ring)
    if basis[0].is_ground:  # a constant, so there are no zeros
        return []
    for polynomial in basis:
        factors = {factor.monic() for factor, _ in polynomial.factor_list()[1]}
        for x in sines_and_cosines:  # sin = 1 and sin = -1 are one condition: cos = 0
            if {x - 1, x + 1} <= factors:
                factors -= {x - 1, x + 1}
                factors.add(x**2 - 1)
        if factors != {polynomial}:
            components = []
            for factor in factors:
                components += _components([factor, *basis], sines_and_cosines)
            return components
    return [basis]


def _is_special_case(basis: list[Any], other: list[Any]) -> bool:
    """Whether the zeros of a Gröbner basis are among those of another, and so say nothing new."""
    return other != basis and not any(polynomial.rem(basis) for polynomial in other)


def _essential(basis: list[Any], identities: list[Any]) -> list[Any]:
    """The basis less what follows from the rest of it and from sin² + cos² = 1."""
    kept = list(basis)
    longest_first = sorted(basis, key=lambda polynomial: -len(str(polynomial)))
    for polynomial in longest_first:
        rest = [other for other in kept if other != polynomial]
        known = rest + identities
        if known and not polynomial.rem(groebner(known, polynomial.ring)):
            kept = rest
    return [polynomial.clear_denoms()[1] for polynomial in kept]


def _without_constant_pivots(
    rows: list[list[Any]], rank: int, identities: list[Any]
) -> tuple[list[list[Any]], int]:
    """The rows and the rank that are left after elimination on all entries that are plain numbers.

    Such a pivot is safe at every value of the symbols.
    """
    while True:
        rows = [[_reduced(entry, identities) for entry in row] for row in rows]
        rows = _without_empty_lines(rows)
        place = _first_constant(rows)
        if place is None:
            return rows, rank
        index, column = place
        pivot_row = rows.pop(index)
        pivot_row = [entry.quo_ground(pivot_row[column].LC) for entry in pivot_row]
        rows = [
            [entry - row[column] * pivot for entry, pivot in zip(row, pivot_row, strict=True)]
            for row in rows
        ]
        rank -= 1


def _without_empty_lines(rows: list[list[Any]]) -> list[list[Any]]:
    """The matrix less its rows and columns of zeros."""
    columns = [column for column in zip(*rows, strict=True) if any(column)]
    return [list(row) for row in zip(*columns, strict=True) if any(row)]


def _first_constant(rows: list[list[Any]]) -> tuple[int, int] | None:
    """The row and the column of the first entry that is a number other than zero."""
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            if entry and entry.is_ground:
                return i, j
    return None


def _reduced(polynomial: Any, identities: list[Any]) -> Any:
    return polynomial.rem(identities) if identities and polynomial else polynomial


def _never_zero(expression: Any) -> bool:
    """Whether no real values of its symbols make an expression zero.

    That a symbol was declared positive is ignored, since its limit of zero may be of interest.
    """
    real = expression.xreplace(
        {symbol: sympy.Dummy(real=True) for symbol in expression.free_symbols}
    )
    return bool(real.is_positive or real.is_negative)

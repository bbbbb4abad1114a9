"""The type and the principal pitches of a space of screws, exactly."""

from functools import cached_property
from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix

from fact.exact.field import Field
from fact.exact.signs import is_positive

_TYPE_OF_TRANSLATIONS = {0: 1, 1: 3, 2: 10, 3: 20}
"""The type of a space that has nothing but translations, by their number."""


def basis_of(rows: Any) -> Any:
    """The reduced echelon form of a sympy `DomainMatrix`, without its zero rows."""
    reduced, pivots = rows.rref()
    return reduced[: len(pivots), :]


def null_space(rows: Any) -> Any:
    """A basis, as rows, of the vectors that a `DomainMatrix` maps to zero. It may have no rows."""
    if not rows.shape[0]:
        return rows.eye(rows.shape[1], rows.domain)
    return rows.nullspace().to_sparse()


def reciprocal(screws: Any) -> Any:
    """A basis of the screws that are reciprocal to some screws (n, 6), in echelon form."""
    null = null_space(screws)
    return basis_of(null.extract(range(null.shape[0]), [3, 4, 5, 0, 1, 2]))


class ScrewSystem:
    """The space of up to three independent screws [w, v], given as a matrix over a field.

    In echelon form, each screw has a finite pitch or is a translation. An axis "leans" on a
    translation if it is not perpendicular to it. Its pitch can then have any value.
    """

    def __init__(self, screws: Any, field: Field) -> None:
        rows = basis_of(screws).to_list()
        self._field = field
        self._finite = [(row[:3], row[3:]) for row in rows if any(row[:3])]
        self._translations = [row[3:] for row in rows if not any(row[:3])]
        self._leans = any(self._dot(w, t) for w, _ in self._finite for t in self._translations)

    def numbers(self) -> list[int]:
        """The number of its type; or two, if that depends on a sign that the symbols leave open."""
        if not self._finite:
            return [_TYPE_OF_TRANSLATIONS[len(self._translations)]]
        if self._leans:
            return [self._number_when_leaning()]
        if len(self._finite) == 1:
            return [self._number_with_one_pitch()]
        if len(self._finite) == 2:
            return self._numbers_with_two_pitches()
        return self._numbers_with_three_pitches()

    def pitches(self) -> list[Any]:
        """The principal pitches of the axes that lean on no translation, as sympy expressions."""
        if len(self._invariants) == 3 and self._with_double_pitch:
            return [self._field.expression(pitch) for pitch in self._with_double_pitch]
        invariants = [self._field.expression(value) for value in self._invariants]
        if len(invariants) < 2:
            return invariants
        polynomial = sympy.Poly(_alternating([1, *invariants]), sympy.Dummy())
        if polynomial.domain.is_QQ or polynomial.domain.is_ZZ:
            return list(polynomial.real_roots())
        return list(sympy.roots(polynomial, multiple=True, trig=True))

    def _number_when_leaning(self) -> int:
        if len(self._finite) == 2:
            (pitch,) = self._invariants
            return 5 if pitch else 4
        axis, _ = self._finite[0]
        if len(self._translations) == 1:
            is_oblique = any(_cross(axis, self._translations[0]))
            return 9 if is_oblique else 8
        is_out_of_plane = self._dot(axis, _cross(*self._translations))
        return 22 if is_out_of_plane else 21

    def _number_with_one_pitch(self) -> int:
        (pitch,) = self._invariants
        if not self._translations:
            return 2 if pitch else 1
        if len(self._translations) == 1:
            return 5 if pitch else 2
        return 18 if pitch else 2

    def _numbers_with_two_pitches(self) -> list[int]:
        if self._translations:
            both_zero, one_zero, opposite_signs, equal, same_sign = 1, 15, 6, 17, 16
        else:
            both_zero, one_zero, opposite_signs, equal, same_sign = 1, 6, 3, 4, 7
        total, product = self._invariants
        if not product:
            return [one_zero if total else both_zero]
        discriminant = total**2 - 4 * product
        if not discriminant:
            return [equal]
        return self._by_sign([product], same_sign, opposite_signs)

    def _numbers_with_three_pitches(self) -> list[int]:
        total, pairs, product = self._invariants
        if not product and not pairs:  # two pitches are zero, or all three
            return [12 if total else 3]
        if not product:  # one is zero, so `pairs` is the product of the other two
            return [13] if self._with_double_pitch else self._by_sign([pairs], 10, 9)
        if not total**2 - 3 * pairs:  # all are equal
            return [19]
        if self._with_double_pitch:
            double, _, single = self._with_double_pitch
            return self._by_sign([double * single], 14, 7)
        return self._by_sign([pairs, total * product], 11, 8)  # whether all have one sign

    @cached_property
    def _with_double_pitch(self) -> list[Any] | None:
        """The three pitches as [p, p, q], if two are equal. None if they all differ."""
        a, b, c = self._invariants
        discriminant = a**2 * b**2 - 4 * b**3 - 4 * a**3 * c + 18 * a * b * c - 27 * c**2
        if discriminant:
            return None
        spread = a**2 - 3 * b  # zero if all three are equal
        double = (a * b - 9 * c) / (2 * spread) if spread else a / (3 * self._field.domain.one)
        return [double, double, a - 2 * double]

    @cached_property
    def _invariants(self) -> list[Any]:
        """The sum of the principal pitches, then that of their products in pairs, and so on."""
        screws = self._screws_that_do_not_lean()
        if not screws:
            return []
        # The pitches are the eigenvalues of the reciprocal products against the dot products.
        dots = [[2 * self._dot(w1, w2) for w2, _ in screws] for w1, _ in screws]
        products = [
            [self._dot(w1, v2) + self._dot(w2, v1) for w2, v2 in screws] for w1, v1 in screws
        ]
        shape, domain = (len(screws), len(screws)), self._field.domain
        matrix = DomainMatrix(dots, shape, domain).inv() * DomainMatrix(products, shape, domain)
        return _alternating(matrix.charpoly())[1:]

    def _screws_that_do_not_lean(self) -> list[tuple[list[Any], list[Any]]]:
        if not self._leans:
            return self._finite
        if len(self._finite) == 1:
            return []
        # Of two screws, one combination has an axis that is perpendicular to the translation.
        (w1, v1), (w2, v2) = self._finite
        (translation,) = self._translations
        a, b = self._dot(w1, translation), self._dot(w2, translation)
        w = [b * x - a * y for x, y in zip(w1, w2, strict=True)]
        v = [b * x - a * y for x, y in zip(v1, v2, strict=True)]
        return [(w, v)]

    def _by_sign(self, values: list[Any], all_positive: int, otherwise: int) -> list[int]:
        """One of two type numbers, by the signs of some values. Both if those are not known."""
        signs = [is_positive(self._field.expression(value)) for value in values]
        if False in signs:
            return [otherwise]
        if None in signs:
            return sorted([all_positive, otherwise])
        return [all_positive]

    def _dot(self, a: list[Any], b: list[Any]) -> Any:
        return sum((x * y for x, y in zip(a, b, strict=True)), self._field.domain.zero)


def _alternating(coefficients: list[Any]) -> list[Any]:
    """Every second one negated: between a polynomial and the invariants of its roots."""
    return [(-1) ** i * value for i, value in enumerate(coefficients)]


def _cross(a: list[Any], b: list[Any]) -> list[Any]:
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]

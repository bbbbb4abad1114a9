"""The field in which some expressions are exact numbers, so that zero is recognized for certain.

sympy's general expressions cannot always tell zero, and then give wrong ranks without a word.
Here roots become algebraic numbers, and sines and cosines rational functions of tan(angle / 2).
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

import sympy
from sympy.polys.matrices import DomainMatrix

from fact.errors import DesignError, shown

MAX_DEGREE = 24
"""Of the algebraic number that the fixed angles need, to bound the time. It admits steps of 5°."""

MAX_MULTIPLE = 24
"""An angle may be this many times its basic angle. That is the degree of its sine's polynomial."""


class Circle(NamedTuple):
    """The symbols that stand for the functions of one basic angle."""

    sine: Any
    cosine: Any
    half_tangent: Any


def exact_number(value: Any) -> Any:
    """A sympy expression. A float stands for the decimal that it prints as; text is never read."""
    if isinstance(value, sympy.Expr):
        if value.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo, sympy.I):
            raise DesignError(f"must be real and finite, not {value}.")
        floats = value.atoms(sympy.Float)
        return value.xreplace({each: exact_number(float(each)) for each in floats})
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise DesignError(f"must be a finite number or a sympy expression, not {shown(value)}.")
    if isinstance(value, Integral):
        return sympy.Integer(int(value))
    ratio = value if isinstance(value, Fraction) else Fraction(repr(float(value)))
    return sympy.Rational(ratio.numerator, ratio.denominator)


class Field:
    """A field that holds some sympy expressions, and the conversions into it and out of it."""

    def __init__(self, expressions: Iterable[Any]) -> None:
        written = [_in_sines(expression) for expression in set(expressions)]
        self._divisors = _angle_divisors(written)
        """For each symbol in an angle: its basic angle is the symbol over this whole number."""
        self.circles = {
            symbol: Circle(*sympy.symbols("s c t", cls=sympy.Dummy, real=True))
            for symbol in self._divisors
        }
        with_circles = [self._with_circles(expression) for expression in written]
        self._pi_divisor = _pi_divisor(with_circles)
        """Every fixed angle is a multiple of π over this, so that one cosine gives them all."""

        leaves = set()
        for expression in with_circles:
            leaves |= _leaves(self._with_one_cosine(expression))
        roots = [leaf for leaf in leaves if not leaf.is_Symbol and leaf != sympy.pi]
        roots.sort(key=str)
        self.numbers = sympy.QQ.algebraic_field(*roots) if roots else sympy.QQ
        """The rational numbers, extended by the algebraic numbers that occur."""
        self._roots = {root: self.numbers.from_sympy(root) for root in roots}

        on_circles = {symbol for circle in self.circles.values() for symbol in circle}
        self.symbols = sorted(leaves - set(roots) - on_circles, key=str)
        """Those that occur outside sines and cosines. π counts as one."""
        variables = [*self.symbols, *(circle.half_tangent for circle in self.circles.values())]
        self.domain = self.numbers.frac_field(*variables) if variables else self.numbers
        """The field itself, as a domain of sympy."""
        self._as_given: dict[str, Any] = {}
        """How the user wrote each element. A field that holds cos(π/7) writes √2 at length."""

    def polynomial(self, expression: Any) -> Any:
        """The expression with its sines and cosines replaced by the symbols of `circles`."""
        return self._with_one_cosine(self._with_circles(_in_sines(expression)))

    def restored(self, polynomial: Any) -> Any:
        """The inverse of `polynomial`."""
        for symbol, (s, c, _) in self.circles.items():
            angle = symbol / self._divisors[symbol]
            polynomial = polynomial.xreplace({s: sympy.sin(angle), c: sympy.cos(angle)})
        return polynomial

    def convert(self, polynomial: Any, domain: Any) -> Any:
        """An expression from `polynomial` as an element of a field over `numbers`."""
        if polynomial in self._roots:
            root = self._roots[polynomial]
            return root if domain == self.numbers else domain.field.ground_new(root)
        if polynomial.is_Add:
            return sum((self.convert(term, domain) for term in polynomial.args), domain.zero)
        if polynomial.is_Mul:
            factors = (self.convert(factor, domain) for factor in polynomial.args)
            return math.prod(factors, start=domain.one)
        if not polynomial.is_Pow:
            return domain.from_sympy(polynomial)
        base, power = self.convert(polynomial.base, domain), int(polynomial.exp)
        if power > 0:
            return base**power
        if not base:
            raise DesignError(f"a coordinate divides by {polynomial.base}, which is zero.")
        return domain.one / base**-power

    def matrix(self, rows: list[list[Any]], width: int) -> Any:
        """Rows of `width` sympy expressions, as a sparse matrix over `domain`."""
        in_half_tangents = {}
        for s, c, t in self.circles.values():
            in_half_tangents[s] = 2 * t / (1 + t**2)
            in_half_tangents[c] = (1 - t**2) / (1 + t**2)
        elements = {}
        for entry in {entry for row in rows for entry in row}:
            rational = self.polynomial(entry).xreplace(in_half_tangents)
            elements[entry] = self.convert(rational, self.domain)
        if self.domain.is_AlgebraicField:
            for entry, element in elements.items():
                self._as_given[str(element)] = entry
                self._as_given[str(-element)] = -entry
        converted = [[elements[entry] for entry in row] for row in rows]
        return DomainMatrix(converted, (len(rows), width), self.domain).to_sparse()

    def expression(self, element: Any) -> Any:
        """An element of `domain` as a sympy expression in the user's own symbols."""
        value = self.domain.to_sympy(element)
        value = _shorter(value, self._as_given.get(str(element), value))
        if not value.free_symbols:
            return value
        numerator, denominator = sympy.fraction(sympy.together(value))
        for circle in self.circles.values():
            t = circle.half_tangent
            if numerator.has(t) or denominator.has(t):
                degree = max(sympy.degree(numerator, t), sympy.degree(denominator, t))
                power = (degree + 1) // 2
                numerator = _on_circle(numerator, power, circle)
                denominator = _on_circle(denominator, power, circle)
        result = self.restored(sympy.factor(numerator / denominator))
        return _shorter(result, sympy.trigsimp(result)) if self.circles else result

    def _with_circles(self, expression: Any) -> Any:
        """The expression with the sines and cosines of its symbols written by `circles`."""
        basic_angles = {symbol: sympy.Dummy() for symbol in self._divisors}
        multiples = {
            symbol: divisor * basic_angles[symbol] for symbol, divisor in self._divisors.items()
        }
        expanded = {}
        for function in _sines_and_cosines(expression):
            if function.free_symbols:
                angle = sympy.expand(function.args[0]).xreplace(multiples)
                expanded[function] = sympy.expand_trig(function.func(angle))
        expression = expression.xreplace(expanded)
        for symbol, (s, c, _) in self.circles.items():
            angle = basic_angles[symbol]
            expression = expression.xreplace({sympy.sin(angle): s, sympy.cos(angle): c})
        return expression

    def _with_one_cosine(self, expression: Any) -> Any:
        """The expression with the sines and cosines of fixed angles as polynomials in one."""
        for function in _sines_and_cosines(expression):
            fraction = function.args[0] / sympy.pi
            if not fraction.is_Rational:
                continue
            if function.func == sympy.sin:  # sin x = cos(x - π/2)
                fraction -= sympy.S.Half
            steps = abs(fraction) * self._pi_divisor
            cosine = sympy.chebyshevt(steps, sympy.cos(sympy.pi / self._pi_divisor))
            expression = expression.xreplace({function: cosine})
        return expression


def _angle_divisors(expressions: list[Any]) -> dict[Any, int]:
    """The common denominator of each symbol in the angles: 6 for a, if a/2 and a/3 occur."""
    functions = set().union(*map(_sines_and_cosines, expressions))
    angles = {function.args[0] for function in functions if function.free_symbols}
    divisors: dict[Any, int] = {}
    for angle in angles:
        for factor, symbol in _terms(angle):
            if symbol.is_Symbol:
                divisors[symbol] = math.lcm(divisors.get(symbol, 1), factor.q)
            elif symbol != sympy.pi:
                raise DesignError(
                    f"the angle {factor * symbol} cannot be handled exactly. Name it by a symbol."
                )
    for angle in angles:
        multiple = sum(abs(factor) * divisors.get(symbol, 0) for factor, symbol in _terms(angle))
        if multiple > MAX_MULTIPLE:
            raise DesignError(f"the angle {angle} is too large a multiple. Name it by a symbol.")
    return divisors


def _pi_divisor(expressions: list[Any]) -> int:
    """An even number n for which every fixed angle in the expressions is a multiple of π / n."""
    functions = set().union(*map(_sines_and_cosines, expressions))
    fractions = [function.args[0] / sympy.pi for function in functions]
    divisor = 2 * math.lcm(*(fraction.q for fraction in fractions if fraction.is_Rational))
    if sympy.totient(divisor) > MAX_DEGREE:
        raise DesignError(
            f"angles in steps of {360 / divisor:g}° would take too long to handle exactly. "
            "Use a symbol for the angle, and substitute it in the result."
        )
    return divisor


def _terms(angle: Any) -> list[tuple[Any, Any]]:
    """The terms of a sum, each as its rational factor and the rest."""
    return [term.as_coeff_Mul() for term in sympy.Add.make_args(sympy.expand(angle))]


def _sines_and_cosines(expression: Any) -> set[Any]:
    return set(expression.atoms(sympy.sin, sympy.cos))


def _shorter(first: Any, second: Any) -> Any:
    return min(first, second, key=sympy.count_ops)


def _on_circle(polynomial: Any, power: int, circle: Circle) -> Any:
    """A polynomial in t times (1 + c)^power, in s and c by t² : t : 1 = (1 - c) : s : (1 + c)."""
    s, c, t = circle
    terms = [
        coefficient * s ** (k % 2) * (1 - c) ** (k // 2) * (1 + c) ** (power - (k + 1) // 2)
        for (k,), coefficient in sympy.Poly(polynomial, t).terms()
    ]
    return sympy.expand(sum(terms))


def _in_sines(expression: Any) -> Any:
    """The expression with no functions of angles other than sines and cosines."""
    sin, cos = sympy.sin, sympy.cos
    rules = {
        sympy.tan: lambda x: sin(x) / cos(x),
        sympy.cot: lambda x: cos(x) / sin(x),
        sympy.sec: lambda x: 1 / cos(x),
        sympy.csc: lambda x: 1 / sin(x),
    }
    for function, rule in rules.items():
        if expression.has(function):
            expression = expression.replace(function, rule)
    return expression


def _leaves(expression: Any) -> set[Any]:
    """The symbols and irrational numbers that an expression is a rational function of."""
    if expression.is_Rational:
        return set()
    if expression.is_Add or expression.is_Mul:
        return {leaf for part in expression.args for leaf in _leaves(part)}
    if expression.is_Pow and expression.exp.is_Integer:
        return _leaves(expression.base)
    if expression.is_Symbol or expression == sympy.pi:
        return {expression}
    if expression.is_number and _is_algebraic(expression):
        return {expression}
    raise DesignError(
        f"{expression} cannot be handled exactly. Coordinates may be rational functions of "
        "symbols, of their sines and cosines, of pi and of algebraic numbers. Name it by a symbol."
    )


def _is_algebraic(number: Any) -> bool:
    if isinstance(number, sympy.sin | sympy.cos):
        return bool((number.args[0] / sympy.pi).is_Rational)
    return bool(number.is_algebraic and number.is_real)

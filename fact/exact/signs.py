"""The signs of exact expressions, for all but special values of their symbols, which are real."""

from typing import Any

import sympy

from fact.exact.field import Field

_DIGITS = 30
_MOST_WORKING_DIGITS = 2000
"""A number that is known not to be zero is evaluated to find its sign. Its terms may cancel."""


def is_zero(expression: Any) -> bool:
    """Whether a sympy expression is zero at every value of its symbols."""
    return not _simplified(expression)


def sign_of(expression: Any) -> int | None:
    """The sign of a sympy expression: -1, 0 or 1. None if its symbols leave that open."""
    value = _simplified(expression)
    if not value:
        return 0
    positive = is_positive(value)
    if positive is None:
        return None
    return 1 if positive else -1


def is_positive(value: Any) -> bool | None:
    """Whether an expression from `Field.expression` is above zero. None if that is not known."""
    if not value:
        return False
    if not value.free_symbols:
        return bool(value.evalf(_DIGITS, maxn=_MOST_WORKING_DIGITS) > 0)
    positive = True
    for polynomial in sympy.fraction(sympy.together(value)):
        for factor in sympy.Mul.make_args(sympy.factor(polynomial)):
            base, power = factor.as_base_exp()
            if power.is_even:
                continue
            undeclared = [symbol for symbol in base.free_symbols if not symbol.is_real]
            real = base.xreplace({symbol: sympy.Dummy(real=True) for symbol in undeclared})
            if real.is_nonnegative:
                continue
            if not real.is_nonpositive:
                return None
            positive = not positive
    return positive


def _simplified(expression: Any) -> Any:
    """The same value, in a form in which zero is written as 0."""
    if expression.is_Rational:
        return expression
    field = Field([expression])
    ((element,),) = field.matrix([[expression]], 1).to_list()
    return field.expression(element)

"""A sympy arithmetic that remembers where it is defined.

sympy turns x/x into 1. A `Term` carries, beside the expression, a condition from every operation that built it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy

from verified.model.errors import InputError, LimitError
from verified.model.limits import MAX_EXPONENT, MAX_RATIONAL_BITS
from verified.prover import nodes
from verified.prover.boxes import Box
from verified.prover.derivatives import derivative, smoothness
from verified.prover.evident import strict_sign
from verified.prover.nodes import MAX_POWER, PI, Expr
from verified.prover.tape import enclose_at

MAX_SIZE = 40_000
_MAX_ROOT = 10**6
_LARGEST_FOR_SYMPY = 300
_LARGEST_DIFFERENTIATED = 8_000


@dataclass(frozen=True)
class Condition:
    """`expression` > 0, or ≥ 0 if not `strict`. Otherwise there is the trouble named by `failure`."""

    expression: Expr
    strict: bool
    failure: str
    necessary: bool = True
    """False if the term may have a value even where this fails, so that a failure refutes nothing."""


@dataclass(frozen=True)
class Term:
    """A real expression with + − * / and **, also with ints and Fractions. Inner conditions come first."""

    expression: Expr
    conditions: tuple[Condition, ...] = ()

    def __add__(self, other: Operand) -> Term:
        return combine(sympy.Add, [self, as_term(other)])

    def __mul__(self, other: Operand) -> Term:
        return combine(sympy.Mul, [self, as_term(other)])

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Term:
        return self * -1

    def __sub__(self, other: Operand) -> Term:
        return self + -as_term(other)

    def __rsub__(self, other: Operand) -> Term:
        return -self + other

    def __truediv__(self, other: Operand) -> Term:
        return self * as_term(other) ** -1

    def __rtruediv__(self, other: Operand) -> Term:
        return self**-1 * other

    def __abs__(self) -> Term:
        return combine(nodes.modulus, [self])

    def __pow__(self, other: Operand) -> Term:
        exponent = as_term(other)
        ratio, base = exponent.expression, self.expression
        if ratio.is_Rational and ratio.q <= _MAX_ROOT and abs(ratio) <= MAX_POWER:
            needs = [Condition(base, False, "a root of a negative number")] if ratio.q > 1 else []
            if ratio <= 0:
                needs.append(Condition(base**2, True, "division by zero" if ratio else "zero to the power zero"))
            return combine(lambda x, _: nodes.power(nodes.root(x, ratio.q), ratio.p), [self, exponent], *needs)
        if ratio.is_Rational and abs(ratio) > MAX_POWER and (nodes.variables(base) or strict_sign(base, Box()) != 1):
            raise LimitError(f"an exponent is beyond the limit of ±{MAX_POWER:,}")
        need = Condition(base, True, "a power with this exponent is taken only of a base > 0", necessary=False)
        return combine(lambda x, y: nodes.exp(y * nodes.log(x)), [self, exponent], need)


Operand = Term | int | Fraction


def as_term(value: Operand) -> Term:
    if isinstance(value, Term):
        return value
    if not isinstance(value, int | Fraction):
        raise InputError(f"{value!r} is not exact; write an int or a Fraction")
    return Term(sympy.Rational(value.numerator, value.denominator))


def combine(operation: Callable[..., Expr], operands: Iterable[Term], *needs: Condition) -> Term:
    terms = list(operands)
    try:
        expression = operation(*(term.expression for term in terms))
    except nodes.Undefined:
        raise InputError(f"{needs[-1].failure}, whatever the variables are; correct the expression") from None
    _require_moderate(expression)
    inherited = [condition for term in terms for condition in term.conditions]
    return Term(expression, tuple(dict.fromkeys([*inherited, *needs])))


def _require_moderate(expression: Expr) -> None:
    if nodes.size(expression) > MAX_SIZE:
        raise LimitError(f"the expression grows beyond the limit of {MAX_SIZE:,} operations")
    for factor in sympy.Mul.make_args(expression):
        if factor.is_Rational and max(factor.p.bit_length(), factor.q.bit_length()) > MAX_RATIONAL_BITS:
            raise LimitError(f"a fraction needs more than the limit of {MAX_RATIONAL_BITS:,} bits")
        if factor.is_Pow and abs(factor.exp) > MAX_POWER * (_MAX_ROOT if isinstance(factor.base, nodes.Root) else 1):
            raise LimitError(f"an exponent is beyond the limit of ±{MAX_POWER:,}")
    if isinstance(expression, nodes.Exp) and not nodes.variables(expression):
        low, high = enclose_at(expression.args[0] / nodes.log(sympy.Integer(10)), {}, most_bits=0)
        if low > MAX_EXPONENT or high < -MAX_EXPONENT:
            raise LimitError(f"a value is beyond the limit of 1e±{MAX_EXPONENT}")


def diff(function: Term, variable: Term) -> Term:
    """The partial derivative. It is taken only where every part of the function is smooth."""
    x = variable.expression
    if not x.is_Symbol or x == PI or variable.conditions:
        raise InputError("the second argument of diff must be a variable; write diff(f, x)")
    if nodes.size(function.expression) > _LARGEST_DIFFERENTIATED:
        raise LimitError(f"the argument of diff grows beyond the limit of {_LARGEST_DIFFERENTIATED:,} operations")
    failure = "the function may have no derivative"
    needs = [
        replace(condition, strict=True, failure=failure, necessary=False)
        for condition in function.conditions
        if not condition.strict and x in nodes.variables(condition.expression)
    ]
    needs += [Condition(need, True, failure, necessary=False) for need in smoothness(function.expression, x)]
    # sympy takes minutes over a large expression, where the same rules with shared parts take an instant.
    rules = sympy.diff if nodes.size(function.expression) <= _LARGEST_FOR_SYMPY else derivative
    return combine(rules, [function, variable], *needs)


class Symbolic:
    """The functions that `verified.geometry` asks of an arithmetic, on terms."""

    def sqrt(self, x: Operand, /) -> Term:
        return as_term(x) ** Fraction(1, 2)

    def exp(self, x: Term, /) -> Term:
        return combine(nodes.exp, [x])

    def log(self, x: Term, /) -> Term:
        return combine(nodes.log, [x], Condition(x.expression, True, "the logarithm of a number that is not positive"))

    def sin(self, x: Term, /) -> Term:
        return combine(nodes.sin, [x])

    def cos(self, x: Term, /) -> Term:
        return combine(nodes.cos, [x])

    def tan(self, x: Term, /) -> Term:
        return self.sin(x) / self.cos(x)

    def sinh(self, x: Term, /) -> Term:
        return (self.exp(x) - self.exp(-x)) / 2

    def cosh(self, x: Term, /) -> Term:
        return (self.exp(x) + self.exp(-x)) / 2

    def tanh(self, x: Term, /) -> Term:
        # With x in one place only, the enclosure is sharp.
        return 1 - 2 / (self.exp(2 * x) + 1)

    def asin(self, x: Term, /) -> Term:
        return combine(nodes.asin, [x], Condition(1 - x.expression**2, False, "asin or acos outside [-1, 1]"))

    def atan(self, x: Term, /) -> Term:
        return combine(nodes.atan, [x])

    def atan2(self, y: Term, x: Term, /) -> Term:
        return combine(nodes.atan2, [y, x], Condition(y.expression**2 + x.expression**2, True, "atan2(0, 0)"))

    def minus_sine(self, angle: Term, sine: Term, /) -> Term:
        return angle - sine


SYMBOLIC = Symbolic()

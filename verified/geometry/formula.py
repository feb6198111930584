"""The side formula, written once. sympy, NumPy, Arb and the binary64 filter all run this text.

Circle 1 has geodesic curvature `k1`, circle 2 has `k2`, and they meet at an angle with sine `s` and cosine `c`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

Value = Any
"""A number or an array in some arithmetic. It has + − × ÷, also with small integers."""


class Arithmetic(Protocol):
    def sqrt(self, x: Value, /) -> Value: ...

    def atan2(self, y: Value, x: Value, /) -> Value: ...


def side_legs(k1: Value, w1: Value, k2: Value, s: Value, c: Value) -> tuple[Value, Value]:
    """The legs, opposite and adjacent, of a right triangle that has half the side's angle."""
    return s * w1, k2 + c * k1


def side_angle(arithmetic: Arithmetic, k1: Value, w1: Value, k2: Value, s: Value, c: Value) -> Value:
    """The angle α that the side of circle 1 facing circle 2 subtends at its centre; `w1` is `root(k1)`."""
    return 2 * arithmetic.atan2(*side_legs(k1, w1, k2, s, c))


@dataclass(frozen=True)
class Formula:
    """What the checker must know of a geometry."""

    kappa: int
    least_curvature: int
    """Every circle's `k` is above this."""
    value: Callable[[Value, Value, Value], Value]
    """From an angle (of one side, or a face's sum), `k` and `w`: the quantity that targets prescribe."""

    @property
    def scale_invariant(self) -> bool:
        return self.kappa == 0

    def root(self, arithmetic: Arithmetic, k: Value) -> Value:
        """`w`: 1/sin r, 1/r or 1/sinh r."""
        return arithmetic.sqrt(k * k + self.kappa)

    def side_value(self, arithmetic: Arithmetic, k1: Value, k2: Value, s: Value, c: Value) -> Value:
        w1 = self.root(arithmetic, k1)
        return self.value(side_angle(arithmetic, k1, w1, k2, s, c), k1, w1)


def total_curvature(angle: Value, k: Value, w: Value) -> Value:
    return angle * k / w


def cone_angle(angle: Value, k: Value, w: Value) -> Value:
    return angle


FORMULAS = {
    "spherical": Formula(kappa=1, least_curvature=0, value=total_curvature),
    "euclidean": Formula(kappa=0, least_curvature=0, value=cone_angle),
    "hyperbolic": Formula(kappa=-1, least_curvature=1, value=cone_angle),
}

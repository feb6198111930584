"""Each geometry as one small object: its coordinate, its Jacobian and its radii.

In the symmetric coordinate `u`, which rises with `k`, a side's value `V₁` has

    ∂V₁/∂u₂ = −coupling        ∂V₁/∂u₁ = coupling + surplus
"""

from abc import ABC, abstractmethod
from typing import ClassVar, Protocol

from verified.geometry.formula import FORMULAS, Arithmetic, Formula, Value, side_legs


class Functions(Arithmetic, Protocol):
    def exp(self, x: Value, /) -> Value: ...

    def log(self, x: Value, /) -> Value: ...

    def sinh(self, x: Value, /) -> Value: ...

    def cosh(self, x: Value, /) -> Value: ...

    def tan(self, x: Value, /) -> Value: ...

    def tanh(self, x: Value, /) -> Value: ...

    def minus_sine(self, angle: Value, sine: Value, /) -> Value:
        """`angle − sine`, where `sine` is the angle's sine, without cancellation at small angles."""


class Geometry(ABC):
    name: ClassVar[str]
    target_name: ClassVar[str] = "cone angle"

    @property
    def formula(self) -> Formula:
        return FORMULAS[self.name]

    def circle(self, functions: Functions, u: Value) -> tuple[Value, Value]:
        """`k` and `w` at the coordinate `u`."""
        k = functions.exp(u)
        return k, self.formula.root(functions, k)

    def coordinate(self, functions: Functions, k: Value) -> Value:
        return functions.log(k)

    def speed(self, k: Value, w: Value) -> Value:
        """dk/du."""
        return k

    def fold(self, u: Value) -> Value:
        """Bring a step back into the coordinate's range, without raising the convex functional."""
        return u

    def shrink(self, functions: Functions, u: Value, amount: Value) -> Value:
        """Lower `u` so that, once it is low, a face's value falls by about the factor exp(−amount)."""
        return u - amount

    def known_subsolution(self, functions: Functions, target: Value, full_turns: Value) -> Value | None:
        """Coordinates at which no face exceeds its target, if a formula gives them; `full_turns` is 2π·sides."""
        return None

    def coupling(self, k1: Value, w1: Value, k2: Value, w2: Value, s: Value, c: Value) -> Value:
        opposite, adjacent = side_legs(k1, w1, k2, s, c)
        return 2 * s * self.speed(k1, w1) * self.speed(k2, w2) / (opposite * opposite + adjacent * adjacent)

    @abstractmethod
    def surplus(
        self,
        functions: Functions,
        angle: Value,
        k1: Value,
        w1: Value,
        k2: Value,
        w2: Value,
        s: Value,
        c: Value,
    ) -> Value:
        """The rate at which the side's value rises when both coordinates rise together."""

    @abstractmethod
    def radius(self, functions: Functions, k: Value) -> Value: ...

    @abstractmethod
    def curvature(self, functions: Functions, radius: Value) -> Value: ...


class Spherical(Geometry):
    name = "spherical"
    target_name = "total geodesic curvature"

    def known_subsolution(self, functions: Functions, target: Value, full_turns: Value) -> Value:
        return functions.log(target / full_turns)  # each side gives α·k/w < 2π·k

    def surplus(
        self,
        functions: Functions,
        angle: Value,
        k1: Value,
        w1: Value,
        k2: Value,
        w2: Value,
        s: Value,
        c: Value,
    ) -> Value:
        opposite, adjacent = side_legs(k1, w1, k2, s, c)
        sine = 2 * opposite * adjacent / (opposite * opposite + adjacent * adjacent)
        return functions.minus_sine(angle, sine) * k1 / (w1 * w1 * w1)

    def radius(self, functions: Functions, k: Value) -> Value:
        return functions.atan2(0 * k + 1, k)

    def curvature(self, functions: Functions, radius: Value) -> Value:
        return 1 / functions.tan(radius)


class Euclidean(Geometry):
    name = "euclidean"

    def surplus(
        self,
        functions: Functions,
        angle: Value,
        k1: Value,
        w1: Value,
        k2: Value,
        w2: Value,
        s: Value,
        c: Value,
    ) -> Value:
        return 0 * angle

    def radius(self, functions: Functions, k: Value) -> Value:
        return 1 / k

    def curvature(self, functions: Functions, radius: Value) -> Value:
        return 1 / radius


class Hyperbolic(Geometry):
    """Here `u = −ln tanh(r/2) > 0`, so that `k = cosh u` and `w = sinh u`."""

    name = "hyperbolic"

    def circle(self, functions: Functions, u: Value) -> tuple[Value, Value]:
        return functions.cosh(u), functions.sinh(u)

    def coordinate(self, functions: Functions, k: Value) -> Value:
        return functions.log(k + self.formula.root(functions, k))

    def speed(self, k: Value, w: Value) -> Value:
        return w

    def fold(self, u: Value) -> Value:
        # The functional's edge terms are even in each u, and its linear term prefers u > 0.
        return abs(u)

    def shrink(self, functions: Functions, u: Value, amount: Value) -> Value:
        return u * functions.exp(-amount)

    def surplus(
        self,
        functions: Functions,
        angle: Value,
        k1: Value,
        w1: Value,
        k2: Value,
        w2: Value,
        s: Value,
        c: Value,
    ) -> Value:
        return 2 * s / (k1 * k2 + w1 * w2 + c)

    def radius(self, functions: Functions, k: Value) -> Value:
        return functions.log(1 + 2 / (k - 1)) / 2

    def curvature(self, functions: Functions, radius: Value) -> Value:
        return 1 / functions.tanh(radius)


GEOMETRIES: dict[str, Geometry] = {geometry.name: geometry for geometry in (Spherical(), Euclidean(), Hyperbolic())}

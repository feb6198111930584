"""Drives one method, at rising precision, until its iterate yields barriers that are narrow enough."""

import math
from collections.abc import Callable

import numpy as np

from verified.checker import binary64
from verified.geometry.functions import BALLS
from verified.model.arrays import Array, sum_runs
from verified.model.certificate import SolutionCertificate
from verified.model.limits import MAX_PRECISION_BITS
from verified.model.numbers import Numbers
from verified.model.problem import Problem
from verified.model.progress import announce
from verified.solvers.barriers import Attempt, build_barriers
from verified.solvers.limit import LimitReached
from verified.solvers.linear import JacobianSolver
from verified.solvers.method import Iteration, Method
from verified.solvers.numerics import Doubles, LongDoubles, Multiprecision, Numerics
from verified.solvers.perron import Perron
from verified.solvers.softening import SoftenedNewton
from verified.solvers.sparse import SparseSolver
from verified.solvers.start import default_start, digits_next_to_one
from verified.solvers.system import System
from verified.solvers.thurston import OneByOne, Thurston

METHODS: dict[tuple[str, str], type[Method]] = {
    ("newton", "simultaneous"): SoftenedNewton,
    ("thurston", "simultaneous"): Thurston,
    ("thurston", "one-by-one"): OneByOne,
    ("perron", "simultaneous"): Perron,
}
_BITS_PER_DIGIT = math.log2(10)
_DOUBLE_DIGITS = 14
_LONG_DOUBLE_GAIN = 2.7
_FIRST_FORECAST = 4096


class Search:
    """`on_doubt` is called at most once, when the iterates stop suggesting that a solution exists."""

    def __init__(
        self,
        problem: Problem,
        method: type[Method],
        digits: int,
        start: Numbers | None,
        limit: int | None,
        on_doubt: Callable[[], None],
    ) -> None:
        self._problem, self._kind, self._digits = problem, method, digits
        self._limit = method.default_limit(problem.surface.side_count) if limit is None else limit
        self._may_forecast = limit is None
        self._on_doubt: Callable[[], None] | None = on_doubt
        self._log_goal = -max(digits, 3) - 2.0
        self._sparse = SparseSolver(problem.surface)
        self._last_attempt: Attempt | None = None
        self._refusals = 0
        self._errors: list[float] = []
        self.history: list[Iteration] = []
        numerics = Doubles()
        with numerics.scope():
            system = System(problem, numerics)
            self._begin(system, self._first_iterate(system, start))
        if self._method.log_error == math.inf:  # beyond the range of doubles
            self._raise_precision(math.inf, self._first_iterate(system, start))
        with self._numerics.scope():
            self._record()

    @property
    def _numerics(self) -> Numerics:
        return self._method.system.numerics

    def next_certificate(self) -> SolutionCertificate:
        """A certificate worth checking. Asking again means that the last one was not good enough."""
        while True:
            if self._last_attempt is not None:
                self._tighten(self._last_attempt)
            with self._numerics.scope():
                self._iterate()
                self._last_attempt = attempt = self._attempt()
            if attempt.certificate is not None:
                return attempt.certificate

    def _first_iterate(self, system: System, start: Numbers | None) -> Array:
        if start is not None:
            with Multiprecision(64 + 4 * (start.longest() + digits_next_to_one(start))).scope():
                return np.asarray(system.geometry.coordinate(BALLS, start.balls()))
        with system.numerics.scope():
            own = self._kind.own_start(system)
            return default_start(system) if own is None or not np.isfinite(own).all() else own

    def _begin(self, system: System, u: Array) -> None:
        linear = JacobianSolver(system, self._sparse)
        self._method = self._kind(system, linear, system.in_gauge(system.numerics.points(u)))
        self._best, self._idle = math.inf, 0

    def _is_settled(self) -> bool:
        method, numerics = self._method, self._numerics
        if self._idle < method.patience:
            return method.is_settled()
        log_noise = numerics.log_max(method.state.noise / method.system.targets)
        return self._best < max(log_noise + 2, -numerics.bits / _BITS_PER_DIGIT / 2) or method.is_settled()

    def _iterate(self) -> None:
        method = self._method
        while self._log_goal < method.log_error and not self._is_settled():
            number = len(self.history)
            if number > self._limit:
                self._doubt()
                raise LimitReached(self._advice(f"after {self._limit:,} {method.unit}(s)"))
            previous = method.state
            method.step(self._log_goal)
            if method.log_error == math.inf:
                method.state = previous
                return
            self._record()
            announce(f"{method.unit} {number:,}: residual 1e{self.history[-1].log10_residual:.0f}")
            if number == method.patience or (method.patience // 2 <= number < method.patience and self._gain() < 0.1):
                self._doubt()
            if self._may_forecast and number >= _FIRST_FORECAST and number.bit_count() == 1:
                self._forecast(number)

    def _record(self) -> None:
        self.history.append(self._method.record(len(self.history)))
        self._errors.append(self._method.state.log_error)
        error = self._method.log_error
        self._best, self._idle = (error, 0) if error < self._best else (self._best, self._idle + 1)

    def _gain(self) -> float:
        """Digits won in the later half of the run."""
        return self._errors[len(self._errors) // 2] - self._errors[-1]

    def _forecast(self, number: int) -> None:
        if (self._errors[-1] - self._log_goal) * number / 2 > self._gain() * 3 * self._limit:
            self._doubt()
            unit = self._method.unit
            raise LimitReached(self._advice(f"after {number:,} {unit}s, too slowly for the limit of {self._limit:,},"))

    def _advice(self, when: str) -> str:
        other = "" if self._kind is SoftenedNewton else ", or use --method newton"
        residual = f"1e{self.history[-1].log10_residual:.0f}"
        return f"{when} the residual is still about {residual}; raise --max-iterations{other}"

    def _attempt(self) -> Attempt:
        method = self._method
        if isinstance(self._numerics, Doubles) and (self._digits > _DOUBLE_DIGITS or not binary64.usable()):
            return Attempt(math.inf)
        announce("building barriers")
        return build_barriers(method.system, method.linear, method.state, self._digits)

    def _tighten(self, attempt: Attempt) -> None:
        """Ask for a smaller residual, and for more bits if these cannot give it."""
        wanted, method = -max(self._digits, 2), self._method
        with self._numerics.scope():
            settled = self._is_settled()
            if attempt.log_width > -2:  # narrow barriers, even if too wide, suggest a solution
                self._doubt()
        shortfall = attempt.log_width - wanted if wanted < attempt.log_width < math.inf else 1.0
        missing_digits = attempt.log_floor - wanted
        if attempt.certificate is not None:  # near the boundary, second-order terms spoil all but far narrower barriers
            shortfall, self._refusals = 3.0**self._refusals, self._refusals + 1
            missing_digits = max(missing_digits, shortfall - 3)
        elif missing_digits < 0 < attempt.log_width:  # stuck far from a solution, where the floor says nothing
            missing_digits = math.inf
        shortfall = min(shortfall, self._digits + self._numerics.bits / _BITS_PER_DIGIT)  # more is only noise
        if method.log_error <= self._log_goal or attempt.log_width < math.inf:
            reached = method.log_error if math.isfinite(method.log_error) else self._log_goal
            self._log_goal = min(self._log_goal, reached - shortfall - 0.5)
        else:  # the iterates left the range of this number system
            settled = True
        if settled or wanted - 0.05 < attempt.log_floor < math.inf:
            self._raise_precision(missing_digits, method.state.u)

    def _raise_precision(self, missing_digits: float, u: Array) -> None:
        old = self._numerics.bits
        extra = (max(missing_digits, 0) + 12) * _BITS_PER_DIGIT if missing_digits < self._digits - 2 else old
        bits = max(int((self._digits + 14) * _BITS_PER_DIGIT), old + int(extra))
        if bits > min(MAX_PRECISION_BITS, 20_000 + 8 * self._digits):
            raise LimitReached(f"{old:,} bits gave no barriers; raise --digits, which raises the precision limit too")
        nearly_enough = old == Doubles.bits and 0 < missing_digits + 0.05 < _LONG_DOUBLE_GAIN and LongDoubles.available
        numerics = LongDoubles() if nearly_enough else Multiprecision(bits)
        with numerics.scope():
            self._begin(System(self._problem, numerics), u)

    def _doubt(self) -> None:
        if self._on_doubt is not None and not self._looks_feasible():
            on_doubt, self._on_doubt = self._on_doubt, None
            on_doubt()

    def _looks_feasible(self) -> bool:
        """Whether the iterate's own sides, scaled to meet the targets, nearly form a witness of feasibility."""
        system, surface = self._method.system, self._problem.surface
        sides = system.side_values(self._method.state.u).astype(float)
        values, targets = sum_runs(sides, surface.face_start), self._problem.targets.floats()
        if len(system.pinned):
            return bool(np.abs(values - targets).sum() + 1e-12 < sides.min())
        shares = sides * (targets / values)[surface.side_face]
        return bool(np.all(shares[surface.both_sides()].sum(axis=0) < (2 - 1e-12) * self._problem.angles.floats()))

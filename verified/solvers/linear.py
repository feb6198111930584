"""Solves systems with the Jacobian, in the number system of the equations."""

import math

import numpy as np

from verified.model.arrays import Array, sum_runs
from verified.solvers.elimination import Elimination
from verified.solvers.numerics import Doubles
from verified.solvers.sparse import SparseSolver
from verified.solvers.system import State, System

_DIGITS_PER_PASS = 9


class JacobianSolver:
    """Pinned faces stay fixed: their entries of a solution are 0."""

    def __init__(self, system: System, sparse: SparseSolver) -> None:
        self._system, self._sparse = system, sparse
        surface, free = system.surface, system.free
        self._at_pins = np.flatnonzero(~(free[surface.side_face] & free[surface.neighbour])) if not free.all() else None

    def solve(self, state: State, rhs: Array, slack: Array, damping: Array | None = None) -> Array:
        """An x with `|(J + diag damping)·x − rhs| ≤ slack`, as nearly as the precision allows."""
        system, numerics = self._system, self._system.numerics
        coupling, row_sum = state.coupling, state.surplus if damping is None else state.surplus + damping
        diagonal = row_sum + state.coupling_sum
        if self._at_pins is not None:
            coupling, row_sum, rhs = coupling.copy(), row_sum.copy(), rhs.copy()
            np.add.at(row_sum, system.surface.side_face[self._at_pins], coupling[self._at_pins])
            coupling[self._at_pins] *= 0
            rhs[system.pinned] *= 0
            row_sum[system.pinned] = diagonal[system.pinned] = system.targets[system.pinned]
        self._sparse.set_matrix(diagonal.astype(float, copy=False), coupling.astype(float, copy=False))
        if isinstance(numerics, Doubles):
            return self._sparse.solve(rhs, slack)
        refined = self._refine(coupling, row_sum, numerics.points(rhs), slack)
        return Elimination(system.surface, coupling, row_sum).solve(rhs) if refined is None else refined

    def _refine(self, coupling: Array, row_sum: Array, rhs: Array, slack: Array) -> Array | None:
        """Solve in doubles again and again for what is left. None if that does not converge."""
        surface, numerics = self._system.surface, self._system.numerics
        x, left, miss = rhs * 0, rhs, numerics.log_max(rhs / slack)
        while miss > 0:
            scale = numerics.power_of_ten(numerics.log_max(left))
            allowed = slack * (numerics.power_of_ten(max(0, miss - _DIGITS_PER_PASS)) / (2 * scale))
            step = self._sparse.solve((left / scale).astype(float), allowed.astype(float))
            if not np.isfinite(step).all():
                return None
            # Short mantissas make these products cheap; differences keep the row sums' tiny share exact.
            short = numerics.points(step)
            across = sum_runs(coupling * (short[surface.side_face] - short[surface.neighbour]), surface.face_start)
            x, left = x + short * scale, numerics.points(left - (across + row_sum * short) * scale)
            miss, previous = numerics.log_max(left / slack), miss
            if miss > max(0, previous - 1) or miss == math.inf:
                return None
        return numerics.points(x)

"""Solves systems with the Jacobian, in the number system of the equations."""

import math

import numpy as np

from verified.geometry.formula import Value
from verified.model.arrays import Array, Floats, Ints, sum_runs
from verified.solvers.clusters import FloatingClusters
from verified.solvers.elimination import Elimination
from verified.solvers.numerics import Doubles
from verified.solvers.sparse import SparseSolver
from verified.solvers.system import State, System

_DIGITS_PER_PASS = 9


class JacobianSolver:
    """Pinned faces stay fixed: their entries of a solution are 0."""

    def __init__(self, system: System, sparse: SparseSolver) -> None:
        self._system, self._sparse = system, sparse
        self._at_pins = self._sides_at(system.pinned)

    def solve(self, state: State, rhs: Array, slack: Array, damping: Array | None = None) -> Array:
        """An x with `|(J + diag damping)·x − rhs| ≤ slack`, as nearly as the precision allows."""
        system, numerics = self._system, self._system.numerics
        coupling, row_sum = state.coupling, state.surplus if damping is None else state.surplus + damping
        diagonal = row_sum + state.coupling_sum
        if len(system.pinned):
            coupling, row_sum, rhs = coupling.copy(), row_sum.copy(), rhs.copy()
            np.add.at(row_sum, system.surface.side_face[self._at_pins], coupling[self._at_pins])
            coupling[self._at_pins] *= 0
            rhs[system.pinned] *= 0
            row_sum[system.pinned] = diagonal[system.pinned] = system.targets[system.pinned]
        if isinstance(numerics, Doubles):
            self._sparse.set_matrix(np.asarray(diagonal, float), np.asarray(coupling, float))
            return numerics.points(self._sparse.solve(np.asarray(rhs, float), np.asarray(slack, float)))
        refined = self._refine(coupling, row_sum, diagonal.astype(float), numerics.points(rhs), slack)
        return Elimination(system.surface, coupling, row_sum).solve(rhs) if refined is None else refined

    def _sides_at(self, faces: Ints) -> Ints:
        sides = self._system.surface.sides_of(faces)[0]
        return np.union1d(sides, self._system.surface.twin[sides])

    def _refine(self, coupling: Array, row_sum: Array, diagonal: Floats, rhs: Array, slack: Array) -> Array | None:
        """Solve in doubles again and again for what is left. None if that does not converge."""
        surface, numerics = self._system.surface, self._system.numerics
        rough = coupling.astype(float)
        clusters = FloatingClusters(surface, coupling, row_sum, rough, diagonal)
        rough[self._sides_at(clusters.held)] = 0
        self._sparse.set_matrix(diagonal, rough)
        x, left = rhs * 0, rhs

        def advance(step: Array, scale: Value) -> None:
            """Short mantissas make these products cheap; differences keep the row sums' tiny share exact."""
            nonlocal x, left
            step = numerics.points(step)
            across = sum_runs(coupling * (step[surface.side_face] - step[surface.neighbour]), surface.face_start)
            x, left = x + step * scale, numerics.points(left - (across + row_sum * step) * scale)

        previous = math.inf
        while True:
            if len(clusters.held):
                advance(clusters.levels(left), 1)
            miss = numerics.log_max(left / slack)
            if miss <= 0:
                return numerics.points(x)
            if not miss < previous - 1:
                return None
            previous, scale = miss, numerics.power_of_ten(numerics.log_max(left))
            allowed = slack * (numerics.power_of_ten(max(0, miss - _DIGITS_PER_PASS)) / (2 * scale))
            wanted = (left / scale).astype(float)
            wanted[clusters.held] = 0
            advance(self._sparse.solve(wanted, allowed.astype(float)), scale)

"""Weights for a norm in which Thurston's sweep contracts."""

import numpy as np

from verified.geometry.functions import BALLS
from verified.model.arrays import Floats
from verified.model.certificate import SolutionCertificate
from verified.solvers.linear import JacobianSolver
from verified.solvers.numerics import Multiprecision
from verified.solvers.sparse import SparseSolver
from verified.solvers.system import System


def contraction_weights(certificate: SolutionCertificate) -> Floats:
    """All 1 where the Jacobian's rows have a surplus.

    Euclidean rows have none, so the weights are the expected time for a random walk to reach the pinned face.
    """
    problem, numerics = certificate.problem, Multiprecision(96)
    if not len(certificate.pinned):
        return np.ones(problem.surface.face_count)
    with numerics.scope():
        system = System(problem, numerics, certificate.pinned)
        state = system.state(system.geometry.coordinate(BALLS, certificate.lower.balls()))
        rhs = state.coupling_sum + system.targets * numerics.epsilon
        times = JacobianSolver(system, SparseSolver(problem.surface)).solve(state, rhs, rhs / 100).astype(float)
    return np.asarray(times / max(times.max(), 1.0))

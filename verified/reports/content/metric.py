"""Cone angles, area and Gauss–Bonnet, and the rate of Thurston's sweep."""

from collections import Counter

import numpy as np

from verified.api.certifying import rate_of
from verified.api.results import Result
from verified.geometry.formula import FORMULAS
from verified.geometry.measures import Column
from verified.model.certificate import SolutionCertificate
from verified.model.exact import PI, Exact
from verified.model.limits import MAX_DIGITS
from verified.model.problem import Problem
from verified.reports.content.numbers import certified, counted, decimal_tex, exact, hull, interval
from verified.reports.document import Facts, Formula, Paragraph, Section, Text, joined, prose

_MOST_EXACT, _MOST_ANGLE_KINDS, _MOST_VERTEX_KINDS = 6, 8, 200
_DEFAULT_RATE_DIGITS = 10
_COORDINATES = {"spherical": r"\ln k", "euclidean": r"\ln k", "hyperbolic": r"-\ln\tanh(r/2)"}


def metric_section(problem: Problem, result: Result) -> Section:
    measures, kappa = result.measures, FORMULAS[problem.geometry].kappa
    balance = measures.gauss_bonnet
    if 0 not in balance:
        raise ArithmeticError(f"the Gauss–Bonnet balance {balance!r} of a valid certificate excludes 0")
    at_centres = None if kappa > 0 else _exact_targets(problem)
    rows: list[tuple[Text, Text]] = [
        ("Cone angles at centres", _angles(at_centres, measures.centre_angles, "centre", "centres")),
        ("Cone angles at vertices", _angles(_exact_vertices(problem), measures.vertex_angles, "vertex", "vertices")),
        ("Area", certified(measures.total_area)),
        ("Euler characteristic", prose(rf"$\chi = {problem.surface.euler_characteristic}$")),
        ("Balance", ("in ", interval(balance, 2))),
    ]
    area = {1: r"\mathrm{area} + ", 0: "", -1: r"-\mathrm{area} + "}[kappa]
    introduction = (
        r"As a check on consistency, the Gauss–Bonnet balance must enclose 0. With $\varphi_p$ the cone angle at a "
        "centre or vertex $p$, the balance is"
    )
    formula = Formula(rf"{area}\sum_p (2\pi - \varphi_p) - 2\pi\chi.")
    return Section("Cone angles and Gauss–Bonnet", [Paragraph(prose(introduction)), formula, Facts(rows)])


def _exact_targets(problem: Problem) -> Counter[str] | None:
    distinct, position = problem.targets.distinct()
    if len(distinct) > _MOST_EXACT:
        return None
    return Counter({distinct.text(row): count for row, count in enumerate(np.bincount(position).tolist())})


def _exact_vertices(problem: Problem) -> Counter[str] | None:
    """Σ (π − θ) about each vertex, if the vertices are of few kinds."""
    surface, (distinct, position) = problem.surface, problem.angles.distinct()
    if len(distinct) > _MOST_ANGLE_KINDS:
        return None
    meeting = np.zeros((surface.vertex_count, len(distinct)), dtype=int)
    np.add.at(meeting, (surface.side_vertex, position[surface.side_edge]), 1)
    kinds, counts = np.unique(meeting, axis=0, return_counts=True)
    if len(kinds) > _MOST_VERTEX_KINDS:
        return None
    values: Counter[str] = Counter()
    for kind, count in zip(kinds.tolist(), counts.tolist(), strict=True):
        values[str(Exact.sum((PI - distinct[row]) * times for row, times in enumerate(kind)))] += count
    return values if len(values) <= _MOST_EXACT else None


def _angles(values: Counter[str] | None, column: Column, singular: str, plural: str) -> Text:
    if values is not None:
        return joined([(exact(text), f" at {counted(n, singular, plural)}") for text, n in values.items()], "; ")
    return "all in ", interval(hull(column), 9)


def rate_sections(certificate: SolutionCertificate, asked: bool) -> list[Section]:
    noted = certificate.notes.get("rate_digits")
    digits = noted if type(noted) is int and 1 <= noted <= MAX_DIGITS else None
    if not asked and digits is None:
        return []
    rate = rate_of(certificate, digits or _DEFAULT_RATE_DIGITS)
    if rate is None:
        text = prose(r"The bounds are too wide to show $\lambda < 1$; certify again with more digits.")
    else:
        weighted = r" Distances are weighted face by face, since the plain norm does not contract in this geometry."
        text = prose(
            rf"In the coordinate $u = {_COORDINATES[certificate.problem.geometry]}$, take the points within "
            rf"${decimal_tex(rate.radius)}$ of the solution in the maximum norm. There, Thurston’s simultaneous sweep "
            rf"contracts distances by a factor $\lambda \le {rate.contraction:f}$, so that after "
            rf"{counted(rate.sweeps, 'exact sweep')} every $k_f$ has a relative error below $10^{{-{rate.digits}}}$."
            rf"{weighted if rate.weighted else ''} The bound on $\lambda$ is an Arb enclosure of the Jacobian on that "
            "box, derived from the certified bounds outside the checker."
        )
    return [Section("Rate of convergence", [Paragraph(text)])]

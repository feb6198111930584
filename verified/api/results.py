"""What `certify`, `feasible` and `check` return."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any

from verified.api import summary
from verified.geometry.measures import Column, Measures
from verified.geometry.rate import Rate
from verified.model.bounds import Bounds
from verified.model.certificate import Certificate, FeasibilityCertificate, SolutionCertificate
from verified.model.errors import InputError
from verified.model.files import PathLike
from verified.model.problem import Problem
from verified.model.verdict import HasVerdict, Verdict

if TYPE_CHECKING:
    from verified.api.given import Comparison
    from verified.api.obstruction import Violation
    from verified.solvers.method import Iteration


@dataclass(frozen=True)
class Headroom:
    """The supremum of the factors by which all targets can be scaled and stay feasible, and the faces that bind."""

    factor: Bounds
    faces: list[int]


@dataclass(frozen=True, eq=False, repr=False)
class Result(HasVerdict):
    """A verdict with its evidence. `certificate` is set only if the checker accepted it.

    From `certify` and `feasible`, "refuted" means that no pattern exists. From `check`, "proved" means that the
    certificate is valid, whatever its kind, and "refuted" that it is rejected.
    """

    verdict: Verdict
    reason: str
    problem: Problem | None = None
    certificate: Certificate | None = None
    precision: dict[str, int] = field(default_factory=dict)
    """Each arithmetic that decided, with its bits."""
    digits: int | None = None
    """`upper ≤ lower·(1 + 10^-digits)` on every face."""
    method: str | None = None
    history: list["Iteration"] = field(default_factory=list)
    rate: Rate | None = None
    comparison: "Comparison | None" = None

    @property
    def arithmetic(self) -> str:
        return "+".join(self.precision)

    @cached_property
    def measures(self) -> Measures:
        """Certified radii, angles, lengths and areas."""
        if not isinstance(self.certificate, SolutionCertificate):
            raise InputError(f"this result holds no solution ({self.verdict}: {self.reason}); test its verdict first")
        return Measures(self.certificate)

    @property
    def curvatures(self) -> Column | None:
        """Bounds on each circle's `k`, if there is a solution."""
        return self.measures.curvatures if isinstance(self.certificate, SolutionCertificate) else None

    @property
    def radii(self) -> Column | None:
        return self.measures.radii if isinstance(self.certificate, SolutionCertificate) else None

    @property
    def residual(self) -> Decimal | None:
        """A bound on `max |V_f(estimate) − target_f|`."""
        if isinstance(self.certificate, SolutionCertificate):
            return Decimal(self.certificate.residual.text(0))
        return None

    @cached_property
    def violation(self) -> "Violation | None":
        if not isinstance(self.certificate, FeasibilityCertificate) or self.certificate.faces is None:
            return None
        from verified.api.obstruction import violation_of

        return violation_of(self.certificate.problem, self.certificate.faces)

    @property
    def headroom(self) -> Headroom | None:
        if not isinstance(self.certificate, FeasibilityCertificate) or (claim := self.certificate.headroom) is None:
            return None
        return Headroom(Bounds(Decimal(claim.lower.text(0)), Decimal(claim.upper.text(0))), claim.faces.tolist())

    def save_table(self, path: PathLike) -> None:
        """Write every enclosure of `measures` as CSV."""
        from verified.api.table import write_table

        write_table(self.measures, path)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return summary.as_dict(self)

    def __str__(self) -> str:
        return summary.as_text(self)

    def __repr__(self) -> str:
        return f"<Result {self.verdict}: {self.reason}>"

    def _repr_html_(self) -> str:
        return summary.as_html(self)

"""The one place where a certificate gets its verdict."""

from dataclasses import dataclass, field

from verified.checker import binary64
from verified.checker.enclosures import ArbEnclosures, Enclosures
from verified.checker.feasibility import confirm_feasibility
from verified.checker.ladder import Ladder, Rejected, Undecided
from verified.checker.solution import confirm_solution
from verified.checker.width import certified_digits
from verified.model.certificate import Certificate, FeasibilityCertificate, SolutionCertificate
from verified.model.errors import InputError, quoted
from verified.model.limits import MAX_PRECISION_BITS
from verified.model.verdict import HasVerdict, Verdict

ARITHMETICS = ("arb", "float64", "mpmath")
_DOUBLE_DIGITS = 17
_FILTERED_BITS = 96  # on longer numbers the filter would decide nothing


@dataclass(frozen=True, eq=False)
class Judgement(HasVerdict):
    """`proved` means that the certificate is valid, whatever its kind, and `refuted` that it is rejected."""

    verdict: Verdict
    reason: str = ""
    precision: dict[str, int] = field(default_factory=dict)
    """Each arithmetic that took part, with the most bits it needed. Exact numbers count as 0 bits."""
    digits: int | None = None
    """For a valid solution: `upper ≤ lower·(1 + 10^-digits)` on every face."""


def judge(certificate: Certificate, arithmetic: str = "arb") -> Judgement:
    """Check every claim in `certificate`.

    With "float64", Arb gets only what the binary64 filter cannot decide. With "mpmath", Arb decides and mpmath
    must then agree.
    """
    if arithmetic not in ARITHMETICS:
        raise InputError(f"unknown arithmetic {quoted(arithmetic)}; use one of {', '.join(ARITHMETICS)}")
    precisions = _precisions(certificate)
    rungs: list[Enclosures] = [ArbEnclosures(bits) for bits in precisions]
    if arithmetic == "float64" and binary64.usable() and precisions[0] <= _FILTERED_BITS:
        rungs.insert(0, binary64.Binary64Enclosures())
    ladder = Ladder(rungs)
    verdict, reason = _attempt(certificate, ladder)
    precision = dict(ladder.used) or {"exact": 0}
    if arithmetic == "mpmath" and verdict == Verdict.PROVED:
        from verified.checker.second_opinion import MpmathEnclosures

        ladder = Ladder(MpmathEnclosures(bits + 32) for bits in precisions)
        opinion, doubt = _attempt(certificate, ladder)
        precision |= ladder.used
        if opinion != Verdict.PROVED:
            verdict, reason = Verdict.UNDECIDED, f"Arb accepts the certificate, but for mpmath {doubt}"
    if verdict == Verdict.PROVED and isinstance(certificate, SolutionCertificate):
        return Judgement(verdict, reason, precision, certified_digits(certificate))
    return Judgement(verdict, reason, precision)


def _attempt(certificate: Certificate, ladder: Ladder) -> tuple[Verdict, str]:
    try:
        if isinstance(certificate, SolutionCertificate):
            confirm_solution(certificate, ladder)
        elif isinstance(certificate, FeasibilityCertificate):
            confirm_feasibility(certificate, ladder)
        else:
            raise Rejected("the certificate is of a known kind")
    except Rejected as claim:
        return Verdict.REFUTED, f"it is false that {claim}"
    except Undecided as claim:
        return Verdict.UNDECIDED, f"the precision limit leaves open whether {claim}"
    return Verdict.PROVED, ""


def _precisions(certificate: Certificate) -> list[int]:
    """From what a typical number in the file suggests, doubling to well beyond the longest."""
    typical, longest = 0, 0
    if isinstance(certificate, SolutionCertificate):
        columns = (certificate.lower, certificate.upper, certificate.estimate)
        typical, longest = certificate.lower.typical_digits(), max(column.longest() for column in columns)
        longest += certificate.residual[0].height() // 3
    precisions = [64 if typical <= _DOUBLE_DIGITS else min(typical * 10 // 3 + 20, MAX_PRECISION_BITS)]
    while precisions[-1] < min(8 * longest + 4096, MAX_PRECISION_BITS):
        precisions.append(min(2 * precisions[-1], MAX_PRECISION_BITS))
    return precisions

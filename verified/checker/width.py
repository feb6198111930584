"""How many digits a solution's bounds pin down."""

import math

import numpy as np
from flint import ctx

from verified.checker import binary64
from verified.model.bounds import upper_bound
from verified.model.certificate import SolutionCertificate
from verified.model.limits import MAX_DIGITS


def certified_digits(certificate: SolutionCertificate) -> int:
    """An N, as large as we can show up to the limit, with `upper ≤ lower·(1 + 10⁻ᴺ)` on every face."""
    lower, upper = certificate.lower, certificate.upper
    doubles = binary64.Binary64Enclosures()
    with doubles.scope():
        low, high = doubles.numbers(lower), doubles.numbers(upper)
        ratio = (high - low) / low
        widest = float(np.max(ratio.mid + ratio.rad))
    if binary64.usable() and 4e-15 < widest < math.inf:
        digits = math.floor(-math.log10(widest)) + 1
        while not widest * (1 + 1e-9) < float(f"1e{-digits}"):
            digits -= 1
        return digits
    with ctx.workprec(64 + 4 * max(lower.longest(), upper.longest())):
        differing = np.flatnonzero(np.not_equal(np.array(lower.all_texts(), object), upper.all_texts()))
        ratios = upper.balls(differing) / lower.balls(differing) - 1
        if not len(ratios):
            return MAX_DIGITS
        return min(-upper_bound(max(abs(ratio).upper() for ratio in ratios), 30).adjusted() - 1, MAX_DIGITS)

"""The three answers."""

from enum import StrEnum
from typing import NoReturn


class Verdict(StrEnum):
    """Proved, refuted or undecided. Compare it, as in `verdict == "proved"`; it has no truth value."""

    PROVED = "proved"
    REFUTED = "refuted"
    UNDECIDED = "undecided"

    def __bool__(self) -> NoReturn:
        raise TypeError('a verdict has three values; write `verdict == "proved"`')


class HasVerdict:
    """Base of every result, so that `if result:` cannot pass for a proof."""

    def __bool__(self) -> NoReturn:
        raise TypeError('a result has three possible verdicts; write `result.verdict == "proved"`')

"""What a proof file is written with. Nothing is checked until `verified.prove` runs the file."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from functools import partial
from inspect import signature

from verified.model.errors import InputError, located, quoted
from verified.model.progress import announce
from verified.model.syntax import Symbol
from verified.model.verdict import Verdict
from verified.prover.claims import Vocabulary
from verified.prover.decision import Limit, decide, decide_limit
from verified.prover.latex import claim_latex, expression_latex
from verified.prover.ledger import Entry, Section
from verified.prover.results import SignResult
from verified.prover.terms import Term, as_term

MADE: ContextVar[list["Proof"]] = ContextVar("MADE")
"""While a proof file runs, collects its proofs: also those that it leaves under no name."""


class Proof:
    """A list of claims and cited steps. Claims are text, as for `verified sign`, so the ledger shows what was checked.

    `ranges` apply to every claim that gives none of its own. `uses` names earlier labels, from this file or another,
    for the reader: each claim is still proved from scratch.
    """

    def __init__(self, title: str, *ranges: str) -> None:
        self.title = title
        self._ranges = ranges
        self._vocabulary = Vocabulary()
        self._definitions: list[str] = []
        self._entries: dict[str, Callable[[float], Entry]] = {}
        MADE.get([]).append(self)

    def let(self, **abbreviations: str) -> None:
        """Name expressions for the claims that follow, as in `let(w="sqrt(k^2 + 1)")`."""
        for name, text in abbreviations.items():
            self._require_new(name)
            self._vocabulary = self._vocabulary.with_abbreviation(name, text)
            self._definitions.append(f"{name} = {text}")

    def define(self, name: str, function: Callable[..., Term], meaning: str) -> None:
        """Let claims call a Python function of terms. It computes with + − * / ** and the functions of `SYMBOLIC`."""
        self._require_new(name)

        def exact(*arguments: Term) -> Term:
            try:
                return as_term(function(*arguments))
            except (TypeError, AttributeError, NameError) as error:
                cure = "compute with + - * / ** and the functions of SYMBOLIC"
                raise InputError(f"{name} fails with {type(error).__name__}: {error}; {cure}") from None

        exact.__dict__["__signature__"] = signature(function)
        self._vocabulary = self._vocabulary.with_function(name, exact)
        self._definitions.append(f"{name}({', '.join(signature(function).parameters)}) is {meaning}")

    def _require_new(self, name: str) -> None:
        taken = name in self._vocabulary.values or name in self._vocabulary.functions
        if taken or name == "pi" or self._vocabulary.parse(name) != Symbol(name):
            raise InputError(f"{quoted(name)} is taken or is not a name; choose another")

    def claim(
        self,
        label: str,
        claim: str,
        *ranges: str,
        expect: str = "proved",
        intervals_only: bool = False,
        uses: Sequence[str] = (),
        note: str = "",
    ) -> None:
        """An identity or inequality. With `intervals_only` its sign comes from branch and bound alone."""
        if expect not in ("proved", "refuted"):
            raise InputError(f'{quoted(label)}: expect must be "proved" or "refuted", not {quoted(expect)}')
        check = partial(decide, claim, ranges or self._ranges, self._vocabulary, intervals_only=intervals_only)
        self._add_checked(label, check, partial(claim_latex, claim, self._vocabulary), Verdict(expect), uses, note)

    def limit(
        self,
        label: str,
        function: str,
        approach: str,
        value: str,
        *ranges: str,
        uses: Sequence[str] = (),
        note: str = "",
    ) -> None:
        """That `function` tends to `value`. The `approach`, such as "x -> 0" or "x -> inf", is to an end of a range."""
        variable, arrow, end = (part.strip() for part in approach.partition("->"))
        if not arrow:
            raise InputError(f'{quoted(label)}: write the approach like "x -> 0", not {quoted(approach)}')
        vocabulary = self._vocabulary

        def latex() -> str:
            x, to, of, equals = (expression_latex(text, vocabulary) for text in (variable, end, function, value))
            return f"\\lim_{{{x} \\to {to}}} \\left({of}\\right) = {equals}"

        check = partial(decide_limit, Limit(function, variable, end, value), ranges or self._ranges, vocabulary)
        self._add_checked(label, check, latex, Verdict.PROVED, uses, note)

    def cite(self, label: str, statement: str, source: str, *, uses: Sequence[str] = ()) -> None:
        """A step that no machine checks. It appears as "cited", and rests on `source`."""
        self._add(label, lambda timeout: Entry(label, statement, uses=_labels(uses), source=source))

    def _add_checked(
        self,
        label: str,
        check: Callable[[float], SignResult],
        latex: Callable[[], str],
        expected: Verdict,
        uses: Sequence[str],
        note: str,
    ) -> None:
        def entry(timeout: float) -> Entry:
            result = check(timeout)
            return Entry(label, result.statement, result, expected, _labels(uses), note=note, latex=latex())

        self._add(label, entry)

    def _add(self, label: str, entry: Callable[[float], Entry]) -> None:
        if label in self._entries:
            raise InputError(f"the label {quoted(label)} is used twice; choose another")
        self._entries[label] = entry

    def check(self, file: str, timeout: float) -> Section:
        """Check every claim, each within `timeout` seconds."""
        entries = []
        for label, entry in self._entries.items():
            announce(f"{self.title}: {label}")
            with located(quoted(label)):
                entries.append(entry(timeout))
        return Section(self.title, file, tuple(self._definitions), tuple(entries))


def _labels(uses: Sequence[str]) -> tuple[str, ...]:
    return (uses,) if isinstance(uses, str) else tuple(uses)

"""From the text of ranges to a box. An end may mention other variables, as in "0 < x < y"."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter

import sympy

from verified.model.errors import InputError, located, quoted
from verified.model.syntax import Symbol, require_short
from verified.prover.algebra import constant_sign
from verified.prover.boxes import Box, Range, fresh, infinite
from verified.prover.claims import INFINITIES, Vocabulary, split_relations
from verified.prover.evident import NEGATIVE, NONPOSITIVE, signs
from verified.prover.nodes import INFINITY, ONE, ZERO, Expr, substitute, variables
from verified.prover.printing import brief
from verified.prover.terms import Condition, Term

_NAMES = re.compile(r"[^\W\d]\w*+(?:\s*+,\s*+[^\W\d]\w*+)*+")
_BRACKETS = re.compile(r"([\w\s,]+?)(?:\sin\b|∈)\s*+([\[(])(.*)([\])])", re.DOTALL)
_MODULUS = re.compile(r"(?:abs\(\s*+(\w++)\s*+\)|\|\s*+(\w++)\s*+\|)\s*+(<=?+|≤)([^<>=≤≥]++)")
_CURE = 'write it like "x > 0" or "-1 <= x < pi/2"'


@dataclass(frozen=True)
class Domain:
    """The points whose variables lie in `ranges` are among the images of `box` under `chart`."""

    ranges: Mapping[Expr, Range]
    """As stated: ends may depend on earlier variables, and may be equal."""
    box: Box
    chart: Mapping[Expr, Expr]
    conditions: tuple[Condition, ...]
    """For the ends to be defined."""

    @property
    def description(self) -> tuple[str, ...]:
        return tuple(
            f"{variable} = {brief(span.low)}" if span.low == span.high else span.describe(variable)
            for variable, span in self.ranges.items()
        )


def read_end(text: str, vocabulary: Vocabulary) -> Term:
    word = text.strip().lower().replace("∞", "inf").replace("−", "-")
    if word.removeprefix("-" if word.startswith("-") else "+").strip() in INFINITIES:
        return Term(-INFINITY if word.startswith("-") else INFINITY)
    return vocabulary.read(text)


class DomainReader:
    """Collects ranges. A name that is given a range is a variable, even `e`."""

    def __init__(self, texts: Sequence[str], vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._ranges: dict[Expr, Range] = {}
        self._conditions: list[Condition] = []
        bounds = []
        for text in texts:
            with located(f"range {quoted(text)}"):
                bounds += [(text, *bound) for bound in self._bounds(text)]
        for text, name, *_ in bounds:
            if name in vocabulary.values and name not in Vocabulary().values:
                raise InputError(f"range {quoted(text)}: {name} is an abbreviation; give ranges to its variables")
        self.vocabulary = vocabulary.with_values({name: Term(sympy.Symbol(name)) for _, name, *_ in bounds})
        for text, name, upper, end, is_open in bounds:
            with located(f"range {quoted(text)}"):
                term = read_end(end, self.vocabulary)
                self._conditions += term.conditions
                self._restrict(sympy.Symbol(name), upper, term.expression, is_open)

    def _names(self, text: str) -> list[str]:
        """The variables listed in one side of a range, if that is all it holds."""
        if not _NAMES.fullmatch(text) or text.lower() in INFINITIES:
            return []
        trees = [self.vocabulary.parse(name) for name in text.split(",")]
        return [tree.name for tree in trees if isinstance(tree, Symbol) and tree.name != "pi"]

    def _bounds(self, text: str) -> Iterator[tuple[str, bool, str, bool]]:
        """For each bound: the variable, whether it is an upper one, the end, and whether that is open."""
        sides, relations = split_relations(_as_chain(text))
        if not any(set(relations) <= allowed for allowed in ({"<", "<="}, {">", ">="})) and relations != ["=="]:
            raise InputError(f"its relations do not make a range; {_CURE}")
        if len(sides) > 2:
            subjects = list(range(1, len(sides) - 1))
        else:
            reversed_sides = not self._names(sides[0]) or (sides[0] in ("e", "E") and self._names(sides[1]))
            subjects = [1 if reversed_sides else 0]
        for index in subjects:
            if not (names := self._names(sides[index])):
                raise InputError(f"a variable must stand alone in it; {_CURE}")
            for other in (index - 1, index + 1):
                if 0 <= other < len(sides) and not (other < index and other in subjects):
                    relation = relations[min(index, other)]
                    uppers = (False, True) if relation == "==" else (("<" in relation) == (other > index),)
                    yield from ((name, upper, sides[other], "=" not in relation) for name in names for upper in uppers)

    def _restrict(self, variable: Expr, upper: bool, end: Expr, is_open: bool) -> None:
        span = self._ranges.setdefault(variable, Range())
        old, was_open = span.end(upper)
        if infinite(end):
            if (end is INFINITY) != upper:
                raise InputError("no number lies in it; check the direction of the signs")
            return
        if not infinite(old):
            if variables(old) or variables(end) or (order := constant_sign(end - old)) is None:
                side = "upper" if upper else "lower"
                raise InputError(
                    f'{variable} already has a {side} end; give one, or write a chain like "0 < x < y < 1"'
                )
            if order == 0:
                is_open |= was_open
            elif (order > 0) == upper:
                return
        changed = replace(span, high=end, high_open=is_open) if upper else replace(span, low=end, low_open=is_open)
        self._ranges[variable] = changed

    def domain(self, needed: Iterable[Expr]) -> Domain:
        """A variable that is `needed` but has no range runs over all real numbers."""
        ranges = self._ordered({*needed, *(x for c in self._conditions for x in variables(c.expression))})
        free: dict[Expr, Range] = {}
        chart: dict[Expr, Expr] = {}
        spare = fresh(len(ranges), ranges)
        for variable, span in ranges.items():
            low, high = (substitute(end, chart) for end in (span.low, span.high))
            if _is_point(variable, span):
                chart[variable] = low
            elif not variables(span.low) | variables(span.high):
                free[variable] = span
            elif span.bounded:
                if signs(high - low, Box.of(free)) <= (NONPOSITIVE if span.low_open or span.high_open else NEGATIVE):
                    raise _empty(variable, span)
                free[share := spare.pop(0)] = replace(span, low=ZERO, high=ONE)
                chart[variable] = low + share * (high - low)
            else:
                free[excess := spare.pop(0)] = Range(ZERO, INFINITY, span.end(infinite(low))[1])
                chart[variable] = high - excess if infinite(low) else low + excess
        return Domain(ranges, Box.of(free), chart, tuple(self._conditions))

    def _ordered(self, needed: set[Expr]) -> dict[Expr, Range]:
        """Every variable after those that its ends mention."""
        uses = {x: variables(span.low) | variables(span.high) for x, span in self._ranges.items()}
        ranges = dict(self._ranges)
        ranges |= {x: Range() for x in sorted(needed.union(*uses.values()), key=str) if x not in ranges}
        try:
            order = list(TopologicalSorter({x: sorted(uses.get(x, ()), key=str) for x in ranges}).static_order())
        except CycleError as error:
            names = " and ".join(sorted({str(x) for x in error.args[1]}))
            raise InputError(f"the ends of {names} depend on each other; give one of them constant ends") from None
        for x in reversed(order):
            # "0 < x < y" also says that y > 0.
            span, strict = ranges[x], ranges[x].low_open or ranges[x].high_open
            if span.bounded and span.high in ranges and not variables(span.low) and infinite(ranges[span.high].low):
                ranges[span.high] = replace(ranges[span.high], low=span.low, low_open=strict)
            if span.bounded and span.low in ranges and not variables(span.high) and infinite(ranges[span.low].high):
                ranges[span.low] = replace(ranges[span.low], high=span.high, high_open=strict)
        return {x: ranges[x] for x in order}


def _as_chain(text: str) -> str:
    """Rewrite "x in [a, b)" as "a <= x < b", and "abs(x) < a" as "-(a) < x < a"."""
    require_short(text)
    if match := _MODULUS.fullmatch(text.strip()):
        name, relation, radius = match[1] or match[2], match[3], match[4]
        return f"-({radius}) {relation} {name} {relation} {radius}"
    if not (match := _BRACKETS.fullmatch(text.strip())):
        return text
    names, opening, inside, closing = match.groups()
    depth = 0
    for index, character in enumerate(inside):
        depth += (character == "(") - (character == ")")
        if character == "," and depth == 0:
            below, above = ("<=" if bracket in "[]" else "<" for bracket in (opening, closing))
            return f"{inside[:index]} {below} {names} {above} {inside[index + 1 :]}"
    raise InputError('it needs two ends; write it like "x in [0, 1]"')


def _is_point(variable: Expr, span: Range) -> bool:
    """Also refuses a range that is empty, on which every claim would hold."""
    if not span.bounded or variables(span.high - span.low):
        return False
    order = constant_sign(span.high - span.low)
    if order is None:
        raise InputError(f"cannot tell the ends of {span.describe(variable)} apart; write them more simply")
    if order < 0 or (order == 0 and (span.low_open or span.high_open)):
        raise _empty(variable, span)
    return order == 0


def _empty(variable: Expr, span: Range) -> InputError:
    return InputError(f"the range {span.describe(variable)} is empty; put the smaller end first")

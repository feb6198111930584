"""From the text of a claim to terms. The grammar of expressions is that of `verified.model.syntax`."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from inspect import signature
from itertools import pairwise

import sympy

from verified.model.errors import InputError, located, quoted
from verified.model.syntax import Call, Number, Symbol, Tree, parse, require_short
from verified.prover import nodes
from verified.prover.functions import EULER, FUNCTIONS, OPERATORS
from verified.prover.terms import Term

_RELATION = re.compile(r"(<=|>=|==|!=|=<|=>|[<>=≤≥≠⩽⩾])")
_SPELLINGS = {"≤": "<=", "⩽": "<=", "=<": "<=", "≥": ">=", "⩾": ">=", "=>": ">=", "=": "==", "≠": "!="}
INFINITIES = ("inf", "oo", "infinity")


@dataclass(frozen=True)
class Vocabulary:
    """The names that have a meaning. Any other name is a variable."""

    functions: Mapping[str, Callable[..., Term]] = field(default_factory=lambda: FUNCTIONS)
    values: Mapping[str, Term] = field(default_factory=lambda: {"e": EULER, "E": EULER})
    mentioned: frozenset[str] = frozenset()
    """The names inside abbreviations, which were read with the meanings that they had then."""

    def with_function(self, name: str, function: Callable[..., Term]) -> Vocabulary:
        return replace(self, functions={**self.functions, name: function})

    def with_values(self, values: Mapping[str, Term]) -> Vocabulary:
        for name, value in values.items():
            if name in self.mentioned and value != self.term(Symbol(name)):
                raise InputError(f"{name} already has another meaning inside an abbreviation; choose another name")
        return replace(self, values={**self.values, **values})

    def with_abbreviation(self, name: str, text: str) -> Vocabulary:
        value = self.read(text)
        return replace(self, mentioned=self.mentioned | _names(self.parse(text))).with_values({name: value})

    def parse(self, text: str) -> Tree:
        return parse(text.strip(), {name: len(signature(f).parameters) for name, f in self.functions.items()})

    def read(self, text: str) -> Term:
        tree = self.parse(text)
        with located(quoted(text.strip())):
            return self.term(tree)

    def term(self, tree: Tree) -> Term:
        match tree:
            case Number(value):
                return Term(nodes.rational(value))
            case Symbol(name) if name.lower() in (*INFINITIES, "nan"):
                raise InputError(f"{name} is not a number; infinity can only be the end of a range")
            case Symbol(name):
                return self.values.get(name) or Term(sympy.Symbol(name))
            case Call(name, arguments):
                return (OPERATORS.get(name) or self.functions[name])(*map(self.term, arguments))


def _names(tree: Tree) -> set[str]:
    if isinstance(tree, Call):
        return set().union(*map(_names, tree.arguments))
    return {tree.name} if isinstance(tree, Symbol) else set()


@dataclass(frozen=True)
class Comparison:
    """`difference`, the left side minus the right, stands in `relation` to zero."""

    difference: Term
    relation: str
    quantity: str
    """The difference as the user would write it."""


def split_relations(text: str) -> tuple[list[str], list[str]]:
    """The sides of a chain such as "0 < x <= 1", and the relations between them."""
    require_short(text)
    parts = _RELATION.split(text)
    sides, relations = [side.strip() for side in parts[::2]], [_SPELLINGS.get(sign, sign) for sign in parts[1::2]]
    if not relations or not all(sides):
        raise InputError(f"{quoted(text)} is not a comparison; put one of < <= > >= == between two expressions")
    return sides, relations


def read_claim(text: str, vocabulary: Vocabulary) -> list[Comparison]:
    sides, relations = split_relations(text)
    terms = [vocabulary.read(side) for side in sides]
    return [
        Comparison(left - right, relation, _difference(left_text, right_text))
        for (left, right), (left_text, right_text), relation in zip(
            pairwise(terms), pairwise(sides), relations, strict=True
        )
    ]


def _difference(left: str, right: str) -> str:
    if right == "0":
        return left
    return f"{left} - ({right})" if re.search("[-+−–]", right) else f"{left} - {right}"

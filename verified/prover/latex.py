"""Claims as LaTeX, from the syntax tree, so that they appear as their author wrote them."""

import re

from verified.model.syntax import Call, Number, Symbol, Tree
from verified.prover.claims import INFINITIES, Vocabulary, split_relations

_RELATIONS = {"<": "<", ">": ">", "<=": r"\le", ">=": r"\ge", "==": "=", "!=": r"\ne"}
_GREEK = {
    **{name: name for name in ("alpha", "beta", "gamma", "delta", "theta", "lambda", "rho", "phi", "psi", "pi")},
    "α": "alpha",
    "β": "beta",
    "θ": "theta",
    "λ": "lambda",
    "ρ": "rho",
    **dict.fromkeys((*INFINITIES, "∞"), "infty"),
}


def claim_latex(claim: str, vocabulary: Vocabulary) -> str:
    sides, relations = split_relations(claim)
    parts = [expression_latex(side, vocabulary) for side in sides]
    return parts[0] + "".join(f" {_RELATIONS[sign]} {part}" for sign, part in zip(relations, parts[1:], strict=True))


def expression_latex(text: str, vocabulary: Vocabulary) -> str:
    return _latex(vocabulary.parse(text.replace("∞", "inf")))


def _name(name: str) -> str:
    stem = name.rstrip("0123456789")
    plain = re.sub("[^A-Za-z0-9]", "", stem) or "z"
    written = f"\\{_GREEK[stem]}" if stem in _GREEK else plain if len(plain) == 1 else f"\\mathrm{{{plain}}}"
    return written if stem == name else f"{written}_{{{name[len(stem) :]}}}"


def _is(tree: Tree, *names: str) -> bool:
    return isinstance(tree, Call) and tree.name in names


def _grouped(tree: Tree, *loose: str) -> str:
    return f"\\left({_latex(tree)}\\right)" if _is(tree, *loose) else _latex(tree)


def _product(factors: list[Tree]) -> str:
    if len(factors) == 1:
        return _latex(factors[0])
    parts = [_grouped(factor, "+", *(["neg"] if index else [])) for index, factor in enumerate(factors)]
    return "".join((r" \cdot " if part[0].isdigit() else r"\,") * bool(i) + part for i, part in enumerate(parts)) or "1"


def _latex(tree: Tree) -> str:
    match tree:
        case Number(value):
            return str(value.p) if value.q == 1 else f"\\tfrac{{{value.p}}}{{{value.q}}}"
        case Symbol(name):
            return _name(name)
        case Call("+", terms):
            return " + ".join(map(_latex, terms)).replace("+ -", "- ")
        case Call("neg", (operand,)):
            return f"-{_grouped(operand, '+', 'neg')}"
        case Call("*", factors):
            below = [factor.arguments[0] for factor in factors if isinstance(factor, Call) and factor.name == "inv"]
            above = _product([factor for factor in factors if not _is(factor, "inv")])
            return f"\\frac{{{above}}}{{{_product(below)}}}" if below else above
        case Call("^", (base, exponent)):
            return f"{{{_grouped(base, '+', 'neg', '*', '^', 'diff')}}}^{{{_latex(exponent)}}}"
        case Call("sqrt", (operand,)):
            return f"\\sqrt{{{_latex(operand)}}}"
        case Call("abs", (operand,)):
            return f"\\left|{_latex(operand)}\\right|"
        case Call("diff", (function, variable)):
            return f"\\frac{{\\partial}}{{\\partial {_latex(variable)}}}\\left[{_latex(function)}\\right]"
        case Call(name, arguments):
            head = r"\mathrm{atan2}" if name == "atan2" else _name(name)
            return f"{head}\\left({', '.join(map(_latex, arguments))}\\right)"

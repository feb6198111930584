"""Any text as ASCII that pdflatex prints, and never obeys."""

import re
import unicodedata

from verified.reports.document import visible

_NAMED = {
    "\\": "textbackslash",
    "^": "textasciicircum",
    "~": "textasciitilde",
    "<": "textless",
    ">": "textgreater",
    "|": "textbar",
    "`": "textasciigrave",
    '"': "textquotedblright",
    "’": "textquoteright",
    "“": "textquotedblleft",
    "”": "textquotedblright",
    "–": "textendash",
    "—": "textemdash",
    "…": "ldots",
    "°": "textdegree",
    "ß": "ss",
    "ø": "o",
    "ł": "l",
}
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
_SIGNS = "Sigma Delta Theta Sigma partial infty le ge ne pm times cdot surd to mapsto in subset approx"
_MATH = {
    **{letter: f"\\{name}" for letter, name in zip("αβγδεζηθικλμνξπρστφχψω", _GREEK.split(), strict=True)},
    **{sign: f"\\{name}" for sign, name in zip("ΣΔΘ∑∂∞≤≥≠±×·√→↦∈⊂≈", _SIGNS.split(), strict=True)},
    "−": "-",
    "′": "{}'",
    **{script: f"{{}}_{digit}" for digit, script in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{script: f"{{}}^{digit}" for digit, script in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
}
_REPLACEMENTS = {
    **{char: f"\\{char}" for char in "#$%&_{}"},
    # In braces, none can begin the optional argument of the command before it.
    **{char: f"{{{char}}}" for char in "[]*"},
    **{char: f"\\{name}{{}}" for char, name in _NAMED.items()},
    **{char: f"\\ensuremath{{{tex}}}" for char, tex in _MATH.items()},
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_LONGEST_UNBROKEN = 30


def escaped(text: str) -> str:
    """A long word may break anywhere, so that a hash or a thousand digits stay on the page."""
    words = []
    for word in visible(text).split(" "):
        glue = r"\hskip0pt plus.2pt{}" if len(word) > _LONGEST_UNBROKEN else ""
        pieces = [_character(char) for char in word]
        # TeX reads lines of limited length, and a comment sign joins them again.
        words.append("%\n".join(glue.join([*pieces[at : at + 200], ""]) for at in range(0, len(pieces), 200)))
    return re.sub(r"-(?=-)", "-{}", " ".join(words))


def _character(char: str) -> str:
    if char in _REPLACEMENTS or char.isascii():
        return _REPLACEMENTS.get(char, char)
    parts = unicodedata.normalize("NFD", char)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return f"{{[}}U+{ord(char):04X}{{]}}"

"""Outside programs, and texts that would be markup if a report let them."""

import os
import shutil
import subprocess

import pytest

import verified

MARKUP = r"<img/src=x>$\frac$&amp;%#_{}^~`|[l](x)**b**\input{x}é漢θ"


def require_program(*names):
    """The first of these that is installed. CI must have one."""
    for name in names:
        if path := shutil.which(name):
            return path
    if os.environ.get("CI"):
        pytest.fail(f"{names[0]} is not installed, and CI must not skip this test")
    pytest.skip(f"{names[0]} is not installed")


def compile_latex(source):
    """Run pdflatex in the file's folder and return its log, on one line."""
    command = [require_program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    run = subprocess.run([*command, source.name], cwd=source.parent, capture_output=True, timeout=120)
    log = run.stdout.decode(errors="replace")
    assert run.returncode == 0, log[-2000:]
    return log.replace("\n", "")


def marked_up_result():
    """A solution with markup in its name, in an edge's label and in a remark."""
    problem = verified.Problem(gluing=[["a", MARKUP, "-a", f"-{MARKUP}"]], angles={"a": 1, MARKUP: "pi/2"}, targets=4)
    problem.name = MARKUP
    problem.remarks.append(f"{MARKUP}\n\n# heading\u202e")
    return verified.certify(problem)


def marked_up_ledger():
    from verified.prover import Ledger, Proof

    proof = Proof(MARKUP)
    proof.claim(MARKUP, "x - sin(x) > 0", "x > 0", note=MARKUP)
    proof.claim("erratum", "x^2 > x", "x > 0", expect="refuted", uses=[MARKUP])
    proof.cite("1. step", f"- {MARKUP}", MARKUP)
    return Ledger((proof.check(f"{MARKUP}.py", 30),))

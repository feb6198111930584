import json
import subprocess
import sys
from pathlib import Path

import pytest

OUTPUTS = [("report", "out.html"), ("draw", "out.svg")]


@pytest.mark.parametrize("example", ["torus", "infeasible"])
@pytest.mark.parametrize(("command", "output"), OUTPUTS)
def test_a_valid_certificate_exits_with_0_whatever_its_kind(cli, command, output, example):
    cli("certify", f"example:{example}", "-o", "cert.json")
    code, out, _ = cli(command, "cert.json", "-o", output, "--json")
    assert (code, json.loads(out)["verdict"], json.loads(out)["written"]) == (0, "proved", [output])
    assert Path(output).stat().st_size > 1000


@pytest.mark.parametrize(("command", "output"), OUTPUTS)
def test_a_rejected_certificate_leaves_the_output_alone(cli, command, output):
    cli("certify", "example:torus", "-o", "cert.json")
    Path("cert.json").write_text(json.dumps({**json.loads(Path("cert.json").read_text()), "upper": ["0.7"]}))
    Path(output).write_text("old")
    code, out, err = cli(command, "cert.json", "-o", output)
    assert (code, Path(output).read_text()) == (1, "old")
    assert "rejected" in out and "was not written" in err


@pytest.mark.parametrize(("command", "output"), OUTPUTS)
def test_an_undecided_certificate_exits_with_3(cli, command, output):
    zero = "sin(3) - 3*sin(1) + 4*sin(1)^3"
    problem = {"gluing": [["a", "-a"]], "angles": "1", "targets": f"2 + {zero}"}
    document = {"format": "verified-certificate", "version": 1, "kind": "infeasible", "problem": problem, "faces": [0]}
    Path("cert.json").write_text(json.dumps(document))
    assert cli(command, "cert.json", "-o", output).code == 3
    assert not Path(output).exists()


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        ("report cert.json -o out.pdf", ".html or .md or .tex"),
        ("draw cert.json -o out.html", ".svg or .png or .pdf"),
        ("report missing.json -o out.html", "missing.json: no such file"),
        ("report problem.json -o out.html", "problem.json: this is not a certificate"),
        ("report cert.json -o nowhere/out.html", "writable folder"),
        ("report cert.md -o cert.md", "also an input"),
        ("draw cert.json -o out.svg", "solve the problem with `verified certify`"),
        ("certify example:cube --report out.txt", ".html or .md or .tex"),
    ],
)
def test_bad_input_names_the_cure(cli, arguments, cure):
    cli("feasible", "example:torus", "-o", "cert.json")
    Path("cert.md").write_bytes(Path("cert.json").read_bytes())
    Path("problem.json").write_text(cli("examples", "cube").out)
    code, _, err = cli(*arguments.split())
    assert code == 2 and cure in err
    assert not list(Path().glob("out*"))


def test_the_rate_is_reported_only_when_asked_for(cli):
    cli("certify", "example:dihedron", "-o", "plain.json", "--report", "plain.md")
    cli("certify", "example:dihedron", "-o", "rate.json", "--rate")
    cli("report", "plain.json", "-o", "asked.md", "--rate")
    cli("report", "rate.json", "-o", "noted.md")
    pages = [Path(f"{name}.md").read_text(encoding="utf-8") for name in ("plain", "asked", "noted")]
    assert [r"\lambda \le" in page for page in pages] == [False, True, True]
    assert "verified check plain.json" in pages[0]


def test_importing_reports_loads_no_drawing_or_algebra_library():
    code = "import sys, verified.cli.reporting, verified.reports; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "verified.reports" in loaded
    assert not {"matplotlib", "jinja2", "sympy"} & set(loaded)

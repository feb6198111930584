"""Markdown and LaTeX, as other programs read them."""

import subprocess

import pytest
from markdown_it import MarkdownIt

import verified
from tests.builders import problem_with_solution
from tests.reports.programs import MARKUP, compile_latex, marked_up_ledger, marked_up_result, require_program

SUBJECTS = {
    "solution": lambda: verified.certify("example:cuboctahedron", method="perron", rate=True),
    "long numbers": lambda: verified.certify("example:irregular", digits=1000),
    "long table": lambda: verified.certify("example:torus-packing"),
    "wide table": lambda: verified.certify(problem_with_solution(20, faces=16, decades=30)[0]),
    "infeasible": lambda: verified.certify("example:infeasible"),
    "feasible": lambda: verified.feasible("example:hyperbolic-octagon"),
    "markup": marked_up_result,
    "ledger": marked_up_ledger,
}


@pytest.mark.parametrize("name", SUBJECTS)
def test_latex_compiles_and_stays_on_the_page(name, tmp_path):
    verified.report(SUBJECTS[name](), tmp_path / "my report_1.tex")
    log = compile_latex(tmp_path / "my report_1.tex")
    assert "Output written" in log and "Overfull \\hbox" not in log


def test_a_paper_can_input_reports_as_appendices(tmp_path):
    verified.report(marked_up_result(), tmp_path / "one.tex")
    verified.report(marked_up_ledger(), tmp_path / "two.tex")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{amsart}\usepackage[T1]{fontenc}\usepackage{lmodern,amsmath,graphicx,longtable,booktabs}"
        r"\begin{document}Beginning.\appendix\input{one}\input{two}Afterword.\end{document}"
    )
    compile_latex(tmp_path / "paper.tex")
    command = [require_program("pdftotext"), "paper.pdf", "-"]
    text = "".join(
        subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=True).stdout.split()
    )
    assert text.index("Beginning.") < text.index("AppendixA") < text.index("AppendixB") < text.index("Afterword.")
    assert MARKUP.partition("é")[0] in text


@pytest.mark.parametrize("subject", [marked_up_result, marked_up_ledger])
def test_a_users_text_stays_text_in_markdown(subject, tmp_path):
    verified.report(subject(), tmp_path / "report.md")
    blocks = MarkdownIt("commonmark").enable("table").parse((tmp_path / "report.md").read_text(encoding="utf-8"))
    spans = [span for block in blocks for span in block.children or ()]
    assert not {"html_inline", "link_open", "ordered_list_open"} & {token.type for token in (*blocks, *spans)}
    assert [block.tag for block in blocks if block.type == "heading_open"].count("h1") == 1
    quoted = [span.content for span in spans if "img" in span.content]
    assert len(quoted) >= 4
    assert all(MARKUP in text or "characters)" in text for text in quoted)
    assert all((tmp_path / span.attrs["src"]).is_file() for span in spans if span.type == "image")


@pytest.mark.parametrize("extension", ["html", "md", "tex"])
def test_reports_are_reproducible(extension, tmp_path):
    folders = [tmp_path / "one", tmp_path / "two"]
    for folder in folders:
        folder.mkdir()
        verified.report(verified.certify("example:dihedron"), folder / f"report.{extension}")
    one, two = ({path.name: path.read_bytes() for path in folder.iterdir()} for folder in folders)
    assert one == two
    assert (len(one) == 1) == (extension == "html")

"""A report as GitHub-flavoured Markdown, with its figures beside it."""

import re
from collections.abc import Sequence

from verified.reports import document as model
from verified.reports.attachments import Attach
from verified.reports.document import Block, Code, Document, Math, Text, spans_of, visible

_MARKUP = re.compile(r"[\\`*_\[\]<>|#$&~@]|:(?=//)|(?<=www)\.")
_BLOCK_START = re.compile(r"^([0-9]+(?=[.)](?:\s|$))|(?=[-+=]))")
"""Up to the mark that would make a list or a rule of a paragraph."""


def render(document: Document, attach: Attach) -> str:
    parts = [f"# {document.title}", _text(document.subject), f"**{document.status}**"]
    for section in document.sections:
        parts += [f"## {_text(section.title)}", _blocks(section.blocks, attach)]
    return "\n\n".join(filter(None, parts)) + "\n"


def _blocks(blocks: Sequence[Block], attach: Attach) -> str:
    return "\n\n".join(_block(block, attach) for block in blocks)


def _block(block: Block, attach: Attach) -> str:
    match block:
        case model.Paragraph(text):
            return _text(text)
        case model.Formula(tex):
            return f"$$\n{_tex(tex)}\n$$"
        case model.Theorem(blocks):
            return "\n".join(f"> {line}".rstrip() for line in f"**Theorem.** {_blocks(blocks, attach)}".split("\n"))
        case model.Items(heading, items):
            return "\n".join([f"**{heading}**", "", *(f"- {_text(item)}" for item in items)])
        case model.Facts(rows):
            return "\n".join(f"- {_text(label)}: {_text(value)}" for label, value in rows)
        case model.Table(header, rows):
            lines = [[_text(cell, in_table=True) for cell in row] for row in (header, *rows)]
            return "\n".join(f"| {' | '.join(cells)} |" for cells in (lines[0], ["---"] * len(header), *lines[1:]))
        case model.Listing(lines):
            return _fenced(lines)
        case model.Trace(summary, lines):
            return f"<details><summary>{summary}</summary>\n\n{_fenced(lines)}\n\n</details>"
        case model.Illustration(role, picture):
            extension = "png" if picture.is_heavy else "svg"
            name = attach(role, extension, picture.to_bytes(extension))
            return f"![Illustration: {role}]({name})\n\n*{_text(block.caption)}*"
        case model.Claim(label, status, _, blocks):
            return f"### {_text(label)} ({status})\n\n{_blocks(blocks, attach)}"
    raise TypeError(f"Markdown cannot hold a {type(block).__name__}")


def _text(text: Text, in_table: bool = False) -> str:
    parts = []
    for span in spans_of(text):
        if isinstance(span, Math):
            parts.append(f"${_tex(span.styled)}$")
        elif isinstance(span, Code):
            code = visible(span.text).replace("|", "\\|" if in_table else "|")
            fence, gap = _fence([code], 1), " " * ("`" in code)
            parts.append(f"{fence}{gap}{code}{gap}{fence}")
        else:
            parts.append(_MARKUP.sub(r"\\\g<0>", visible(span)))
    return _BLOCK_START.sub(r"\1\\", "".join(parts).strip())


def _tex(tex: str) -> str:
    """Markdown takes the backslash from a thin space, and a bar for the end of a cell."""
    return tex.replace(r"\,", " ").replace("|", r"\vert ").strip()


def _fence(lines: Sequence[str], least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for line in lines for run in re.findall("`+", line))])


def _fenced(lines: Sequence[str]) -> str:
    fence = _fence(lines, 3)
    return "\n".join([f"{fence}text", *map(visible, lines), fence])

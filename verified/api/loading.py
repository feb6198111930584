"""From what a user names, a file or an example, to a problem."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from verified.formats.json_text import read_json
from verified.model.certificate import is_certificate
from verified.model.errors import located
from verified.model.files import PathLike
from verified.model.problem import Problem


@dataclass(frozen=True)
class Entry:
    """One problem of a source that may hold many."""

    name: str
    stem: str
    load: Callable[[], Problem]


def load(
    source: PathLike | Problem,
    *,
    geometry: str | None = None,
    angles: Any = None,
    targets: Any = None,
    circles: str = "faces",
    weld: Any = None,
    index: int | None = None,
) -> Problem:
    """The problem in `source`, completed or overridden by the options."""
    options = {"geometry": geometry, "angles": angles, "targets": targets}
    given = {key: value for key, value in options.items() if value is not None}
    if isinstance(source, Problem):
        return Problem.from_document(source.document() | given) if given else source
    document = read_json(source)
    with located(os.fspath(source)):
        problem = Problem.from_document((document["problem"] if is_certificate(document) else document) | given)
    problem.name = Path(source).name
    return problem


def load_all(source: PathLike | Problem, **options: Any) -> list[Entry]:
    name = source.name if isinstance(source, Problem) else Path(source).name
    return [Entry(name, Path(name).stem, lambda: load(source, **options))]

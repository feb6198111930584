"""A certificate that the checker has just accepted, with the very bytes that a reader can check again."""

import hashlib
import os
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from verified.api.checking import check
from verified.api.results import Result
from verified.formats.json_text import parse_json
from verified.formats.text import decode, read_bytes
from verified.model.certificate import Certificate, is_certificate
from verified.model.errors import InputError, located, quoted
from verified.model.files import PathLike
from verified.model.progress import announce
from verified.model.verdict import Verdict

_MOST_BYTES_FOR_ARB_ALONE = 2_000_000  # beyond this, the rigorous binary64 filter saves seconds


class NotValid(InputError):
    """There is nothing to report, and `result` says why."""

    def __init__(self, result: Result) -> None:
        super().__init__(f"there is nothing proved to report or draw ({result.verdict}: {result.reason})")
        self.result = result


@dataclass(frozen=True, eq=False)
class Evidence:
    result: Result
    """From `check`, so its verdict only says that the certificate is valid."""
    certificate: Certificate
    content: bytes
    path: Path | None
    """A file that holds `content`."""

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


def examine(subject: Result | Certificate | PathLike, certificate_path: PathLike | None = None) -> Evidence:
    """Check the subject's certificate from its bytes, whatever was said of it before."""
    if isinstance(subject, str | os.PathLike):
        if certificate_path is not None:
            raise InputError("the subject is a certificate's path already; drop certificate_path")
        announce(f"reading {subject}")
        with located(os.fspath(subject)):
            return _checked(read_bytes(subject), _regular_file(subject), os.path.basename(subject))
    if not isinstance(subject, Result | Certificate):
        raise InputError(f"{quoted(subject)} is not a result, a certificate or a path; give what `certify` returns")
    if isinstance(subject, Result) and subject.certificate is None:
        raise NotValid(subject)
    certificate = subject.certificate if isinstance(subject, Result) else subject
    assert certificate is not None
    evidence = _of_object(certificate, certificate_path)
    if isinstance(subject, Result):
        return replace(evidence, result=replace(evidence.result, comparison=subject.comparison))
    return evidence


def _of_object(certificate: Certificate, certificate_path: PathLike | None) -> Evidence:
    path = None if certificate_path is None else _regular_file(certificate_path)
    if certificate_path is not None and not os.path.exists(certificate_path):
        raise InputError(f"{certificate_path} does not exist; save the certificate first, or drop certificate_path")
    if path is None:
        return _checked(certificate.to_bytes(), None, certificate.problem.name)
    with located(os.fspath(path)):
        evidence = _checked(read_bytes(path), path, certificate.problem.name)
        if replace(evidence.certificate, notes={}).to_bytes() != replace(certificate, notes={}).to_bytes():
            raise InputError("this file holds another certificate; save this one there, or drop certificate_path")
    return evidence


def _checked(content: bytes, path: Path | None, name: str) -> Evidence:
    document = parse_json(decode(content))
    if not is_certificate(document):
        raise InputError("this is not a certificate; make one with `verified certify INPUT -o CERT.json`")
    result = check(document, "arb" if len(content) < _MOST_BYTES_FOR_ARB_ALONE else "float64")
    if result.verdict != Verdict.PROVED or result.certificate is None:
        raise NotValid(result)
    result.certificate.problem.name = name
    return Evidence(result, result.certificate, content, path)


def _regular_file(path: PathLike) -> Path | None:
    return Path(path) if os.path.isfile(path) else None

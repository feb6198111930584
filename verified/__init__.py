"""Exact and interval-verified computation with ideal circle patterns on closed surfaces."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verified.model.bounds import Bounds
    from verified.model.certificate import Certificate
    from verified.model.errors import InputError
    from verified.model.problem import Problem
    from verified.model.verdict import Verdict

__version__ = "0.1.0"

__all__ = ["Bounds", "Certificate", "InputError", "Problem", "Verdict"]

# Loaded on first use, so that no command pays for another's libraries.
_HOMES = {
    "Bounds": "model.bounds",
    "Certificate": "model.certificate",
    "InputError": "model.errors",
    "Problem": "model.problem",
    "Verdict": "model.verdict",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'verified' has no attribute {name!r}")
        return getattr(import_module(f"verified.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)

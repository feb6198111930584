"""Claims about real functions: exact identities, limits and signs. See docs/signs.md."""

from verified.prover.decision import sign
from verified.prover.ledger import Entry, Ledger, Section
from verified.prover.proof import Proof
from verified.prover.results import SignResult
from verified.prover.running import prove
from verified.prover.terms import SYMBOLIC, Term

__all__ = ["SYMBOLIC", "Entry", "Ledger", "Proof", "Section", "SignResult", "Term", "prove", "sign"]

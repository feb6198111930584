"""Lemmas 2.5 and 2.6. The limits move one curvature; bounds that do not involve the other make them joint limits."""

from verified.prover import Proof

proof = Proof("Lemmas 2.5 and 2.6: limits", "k1, k2 > 0", "0 < theta < pi")
proof.let(T1="T(k1, k2, theta)", T2="T(k2, k1, theta)", widest="area(k1, 0, theta)")

proof.limit("2.5 in k1", "T1", "k1 -> 0", "0")
proof.claim("2.5 uniform bound", "0 < T1 < 2*pi*k1")
proof.cite(
    "2.5",
    "T1 tends to 0 as k1 does, however k2 moves",
    "the squeeze theorem",
    uses=["2.5 uniform bound"],
)

proof.limit("2.6 own arc", "T1", "k1 -> inf", "2*theta")
proof.limit("2.6 other arc", "T2", "k1 -> inf", "0")
proof.limit("2.6 in k1", "T1 + T2", "k1 -> inf", "2*theta")
proof.claim("2.6 the gap falls with k2", "diff(2*theta - T1 - T2, k2) < 0")
proof.limit("2.6 the widest gap", "2*theta - T1 - T2", "k2 -> 0", "widest")
proof.limit("2.6 the bound vanishes", "widest", "k1 -> inf", "0", "k1 > 0", "0 < theta < pi")
proof.cite(
    "2.6",
    "T1 + T2 tends to 2*theta as k1 tends to infinity, however k2 moves",
    "the squeeze theorem",
    uses=["an edge's capacity", "2.6 the gap falls with k2", "2.6 the widest gap", "2.6 the bound vanishes"],
)

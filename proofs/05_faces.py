"""Lemma 2.4. A face's total is a sum over its sides, and a side may face another face or the face itself."""

from verified.prover import Proof

proof = Proof("Lemma 2.4: the total of a face", "k, k2 > 0", "0 < theta < pi")

proof.claim("2.4 own curvature", "diff(T(k, k2, theta), k) > 0")
proof.claim("2.4 neighbour's curvature", "diff(T(k, k2, theta), k2) < 0")
proof.claim(
    "2.4 self-adjacent side",
    "diff(T(k, k, theta), k) > 0",
    "k > 0",
    "0 < theta < pi",
    note="Both circles of such a side move at once, so this case needs 2.3(c) and not only 2.3(a).",
)
proof.cite(
    "2.4",
    "a face's total, for any number of sides, rises strictly with its own k and falls strictly with each neighbour's",
    "a finite sum of terms of one sign has that sign",
    uses=["2.4 own curvature", "2.4 neighbour's curvature", "2.4 self-adjacent side"],
)

"""Equation (6). The two sectors of an edge cover its kite once, and its bigon a second time."""

from verified.prover import Proof

proof = Proof("Equation (6): the area of a bigon", "k1, k2 > 0", "0 < theta < pi")
proof.let(
    a1="alpha(k1, k2, theta)",
    a2="alpha(k2, k1, theta)",
    sectors="a1*(1 - cos(acot(k1))) + a2*(1 - cos(acot(k2)))",
    kite="a1 + a2 + 2*(pi - theta) - 2*pi",
)

proof.cite(
    "kite and sectors",
    "the kite's area is its angle excess, and the bigon's area is that of the two sectors less that of the kite",
    "Girard's theorem, and the figure",
    uses=["(3) area grows by the length", "2.1 is the checker's angle"],
)
proof.claim(
    "(6)",
    "sectors - kite == 2*theta - T(k1, k2, theta) - T(k2, k1, theta) == area(k1, k2, theta)",
    uses=["kite and sectors"],
)
proof.claim("an arc's curvature is positive", "T(k1, k2, theta) > 0")
proof.claim("an edge's capacity", "0 < T(k1, k2, theta) + T(k2, k1, theta) < 2*theta")

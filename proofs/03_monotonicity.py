"""Lemma 2.3, for all angles below π. With u = ln k, the derivative ∂/∂u is k·∂/∂k."""

from verified.prover import Proof

proof = Proof("Lemma 2.3: monotonicity", "k1, k2 > 0", "0 < theta < pi")
proof.let(
    T1="T(k1, k2, theta)",
    T2="T(k2, k1, theta)",
    a="alpha(k1, k2, theta)",
    w="sqrt(k1^2 + 1)",
    B="2*sin(theta)*k1*k2/((k2 + cos(theta)*k1)^2 + sin(theta)^2*w^2)",
    P="k1*(a - sin(a))/w^3",
)

proof.claim("T in terms of alpha", "T1 == a*k1/w")
proof.claim("the paper's form of B", "B == 2*k1*k2*sin(theta)/(k1^2 + k2^2 + 2*k1*k2*cos(theta) + sin(theta)^2)")
proof.claim("neighbour derivative", "k2*diff(T1, k2) == -B")
proof.claim("own derivative", "k1*diff(T1, k1) == P + B")
proof.claim("area derivative", "k1*diff(area(k1, k2, theta), k1) == -P")
proof.claim("x exceeds its sine", "x - sin(x) > 0", "x > 0")

SIGNS = {
    "2.3(a)": "k1*diff(T1, k1) > 0",
    "2.3(b)": "k2*diff(T1, k2) < 0",
    "2.3(c)": "k1*diff(T1, k1) + k2*diff(T1, k2) > 0",
    "2.3(d)": "k1*diff(area(k1, k2, theta), k1) < 0",
}
proof.claim("2.3(b) symmetry", "k2*diff(T1, k2) == k1*diff(T2, k1)")
for label, claim in SIGNS.items():
    proof.claim(label, claim)

# A second opinion from intervals: on the derivatives as sympy gives them, then on the closed forms.
for label, claim in SIGNS.items():
    proof.claim(f"{label} by intervals", claim, "1/2 <= k1, k2 <= 3/2", "3/2 <= theta <= 2", intervals_only=True)
LARGE_BOX = ("1e-6 <= k1, k2 <= 1e6", "1e-6 <= theta <= pi - 1e-6")
for label, claim in {"2.3(a)": "P + B > 0", "2.3(b)": "-B < 0", "2.3(c)": "P > 0", "2.3(d)": "-P < 0"}.items():
    formulas = ["neighbour derivative", "own derivative", "area derivative"]
    proof.claim(f"{label} on a large box", claim, *LARGE_BOX, intervals_only=True, uses=formulas)

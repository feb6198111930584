"""Lemma 2.1. The two centres and a common point of the circles make a triangle with sides r1, r2 and d.

Its angle between the radii is π − θ, and its angle at the first centre is half of the side angle.
"""

from verified.prover import Proof

proof = Proof("Lemma 2.1: the cotangent four-part formula", "0 < r1, r2 < pi/2", "0 < theta < pi")
proof.let(
    cos_d="cos(r1)*cos(r2) + sin(r1)*sin(r2)*cos(pi - theta)",
    across="sin(r2)*sin(pi - theta)",
    along="(cos(r2) - cos(r1)*cos_d)/sin(r1)",
    half="alpha(cot(r1), cot(r2), theta)/2",
)

proof.cite(
    "spherical triangle",
    "the distance d of the centres has the cosine cos_d, and the triangle's angle A at the first centre has "
    "sin(A)*sin(d) = across and cos(A)*sin(d) = along",
    "the spherical laws of cosines and of sines",
)
proof.claim("the two laws agree", "across^2 + along^2 == 1 - cos_d^2", uses=["spherical triangle"])
proof.claim(
    "2.1",
    "along/across == (cot(r2)*sin(r1) + cos(r1)*cos(theta))/sin(theta)",
    uses=["spherical triangle"],
)
proof.claim(
    "2.1 is the checker's angle",
    "cot(half) == along/across",
    uses=["2.1"],
    note="With the next line this gives half = A, since cot is one-to-one on (0, pi).",
)
proof.claim("range of alpha", "0 < alpha(k1, k2, theta) < 2*pi", "k1, k2 > 0", "0 < theta < pi")

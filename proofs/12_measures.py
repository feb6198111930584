"""The closed forms behind lengths and areas, in terms of k and w."""

from verified.geometry.geometries import GEOMETRIES
from verified.prover import SYMBOLIC, Proof

FACTS = {
    "spherical": ("0 < r < pi/2", "sin(r)", "1 - cos(r)"),
    "euclidean": ("r > 0", "r", "r^2/2"),
    "hyperbolic": ("r > 0", "sinh(r)", "cosh(r) - 1"),
}


def measures(name: str) -> Proof:
    geometry, (radii, length, area) = GEOMETRIES[name], FACTS[name]
    proof = Proof(f"Lengths and areas, {name}", radii)
    proof.define("curvature", lambda r: geometry.curvature(SYMBOLIC, r), "the toolkit's k for the radius r")
    proof.define("root", lambda k: geometry.formula.root(SYMBOLIC, k), "the checker's w")
    proof.let(k="curvature(r)", w="root(k)")
    proof.claim(f"{name} arc per radian", f"1/w == {length}")
    proof.claim(f"{name} sector per radian", f"1/(w*(w + k)) == {area}")
    return proof


spherical, euclidean, hyperbolic = map(measures, FACTS)

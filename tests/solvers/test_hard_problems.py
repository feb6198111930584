"""Mixtures of extreme angles, tiny targets and tight subsets. Each seed once defeated some part of the search."""

import random
from fractions import Fraction

import pytest

import verified
from tests.builders import CUBE, GEOMETRIES, edge_names, random_words, torus_faces, words_of

TINY = Fraction(1, 10**30)
SLACKS = [0, Fraction(1, 10**40), Fraction(1, 10**40), -Fraction(1, 10**40), Fraction(1, 10**12), Fraction(1, 10**20)]


def random_turn(rng, kind):
    if kind == "right":
        return Fraction(1, 2)
    if kind == "mild":
        return Fraction(rng.randint(5, 95), 100)
    margin = Fraction(rng.randint(1, 9), 10**13)
    return margin if kind == "sharp" else 1 - margin


def hard_problem(seed):
    """Targets come from dividing each edge's capacity, unevenly at the rim of a random set of faces."""
    rng = random.Random(seed)
    geometry = rng.choice(GEOMETRIES)
    shape = rng.choice([(1, 4), (3, 10), CUBE, torus_faces(3, 3)])
    words = random_words(rng, rng.randint(*shape)) if isinstance(shape, tuple) else words_of(shape)
    kinds = rng.choice(["mild", "mild", "right", "sharp", "flat", "mild sharp", "mild flat", "mild sharp flat"]).split()
    turns = {edge: random_turn(rng, rng.choice(kinds)) for edge in edge_names(words)}
    face_of = {letter: face for face, word in enumerate(words) for letter in word}
    mode, slack = rng.choice(["even", "any", "any", "local", "tiny", "global", "local global"]), rng.choice(SLACKS)
    chosen, flat = {face for face in range(len(words)) if rng.random() < 0.4}, geometry == "euclidean"
    load = 1 if flat else 1 - slack if "global" in mode else Fraction(rng.choice([10, 50, 90, 99]), 100)
    targets = [0] * len(words)
    for edge, turn in turns.items():
        one, other = face_of[edge], face_of[f"-{edge}"]
        share, used = random_turn(rng, "right" if mode == "even" else "mild"), load
        inside = (one in chosen) + (other in chosen)
        if "local" in mode and inside:
            share = share if inside == 2 else 1 - slack if one in chosen else slack
            used = 1 if flat else 1 - slack
        elif mode == "tiny" and inside == 1:
            share = TINY if one in chosen else 1 - TINY
        elif mode == "tiny" and inside == 2 and not flat:
            used = TINY
        targets[one] += 2 * turn * share * used
        targets[other] += 2 * turn * (1 - share) * used
    angles = {edge: f"{turn}*pi" for edge, turn in turns.items()}
    return verified.Problem(gluing=words, angles=angles, targets=[f"{t}*pi" for t in targets], geometry=geometry)


@pytest.mark.parametrize(
    ("seed", "digits"),
    [
        pytest.param(1033, 10, id="a loop near pi magnifies rounding"),
        pytest.param(1184, 25, id="rounding makes the iterates drift"),
        pytest.param(1432, 10, id="rounding makes the iterates wander"),
        pytest.param(1204, 10, id="softened targets must stay feasible"),
        pytest.param(1739, 14, id="a crease just ahead"),
        pytest.param(2636, 10, id="second-order terms spoil the barriers"),
        pytest.param(3724, 25, id="a step ends at k = 1"),
    ],
)
def test_newton_ends_proved(seed, digits):
    assert verified.certify(hard_problem(seed), digits=digits).verdict == "proved"


@pytest.mark.parametrize("seed", [pytest.param(115, id="weights beyond doubles"), pytest.param(224, id="tiny gap")])
def test_a_lambda_very_close_to_1_is_certified_with_enough_sweeps(seed):
    rate = verified.certify(hard_problem(seed), digits=13, rate=True).rate
    gap = 1 - Fraction(rate.contraction)
    assert 0 < gap < 1e-15
    assert rate.sweeps * gap > 1 or rate.radius < 1e-12


def test_lengths_are_bounded_even_from_wide_bounds():
    assert all(length.upper < 100 for length in verified.certify(hard_problem(94), digits=1).measures.edge_lengths)


@pytest.mark.parametrize("geometry", ["spherical", "hyperbolic"])
def test_angles_below_the_range_of_doubles(geometry):
    problem = verified.Problem(faces=CUBE, angles="1e-400", targets="1e-400", geometry=geometry)
    assert verified.certify(problem).verdict == "proved"


def test_a_sweep_that_runs_away_is_not_blamed_on_the_input():
    assert verified.certify(hard_problem(7312), "perron").verdict == "proved"

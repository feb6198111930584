import numpy as np
import pytest

import verified
from tests.builders import CUBE, document_of
from verified.model.certificate import FeasibilityCertificate


def verdicts(document):
    return {str(verified.check(document, arithmetic).verdict) for arithmetic in ("arb", "float64", "mpmath")}


def witness(kind, targets, geometry="spherical", **claims):
    problem = {"geometry": geometry, "faces": CUBE, "angles": "1", "targets": targets}
    return {"format": "verified-certificate", "version": 1, "kind": kind, "problem": problem, **claims}


def room(lower, upper, faces=(0, 1, 2, 3, 4, 5)):
    return {"lower": lower, "upper": upper, "faces": list(faces)}


EVEN = ["0.9"] * 24


@pytest.mark.parametrize(
    ("document", "valid"),
    [
        (witness("feasible", "3.6", shares=EVEN), True),
        (witness("feasible", "3.6 + 1e-50", shares=EVEN), False),
        (witness("feasible", "4", shares=["1"] * 24), False),
        (witness("feasible", "0", shares=EVEN), False),
        (witness("feasible", "-1", shares=EVEN), False),
        (witness("feasible", "1", shares=["-0.1", *EVEN[1:]]), False),
        (witness("feasible", "1", shares=["1.1", *EVEN[1:]]), False),
        (witness("feasible", "1", shares=["NaN", *EVEN[1:]]), False),
        (witness("feasible", "1", shares=EVEN[1:]), False),
        (witness("feasible", "1"), False),
        (witness("feasible", "2", shares=EVEN, headroom=room("1.8", "2")), True),
        (witness("feasible", "2", shares=EVEN, headroom=room("1.81", "2")), False),
        (witness("feasible", "2", shares=EVEN, headroom=room("1.8", "1.999")), False),
        (witness("feasible", "2", shares=EVEN, headroom=room("1.8", "2", [0])), False),
        (witness("feasible", "2", shares=EVEN, headroom=room("1.8", "2", [])), False),
        (witness("feasible", "8", shares=EVEN, headroom=room("0.4", "0.5")), False),
        (witness("infeasible", "8", faces=[0], shares=EVEN, headroom=room("0.4", "0.5")), True),
        (witness("infeasible", "8", faces=[0], headroom=room("0.4", "0.5")), False),
        (witness("infeasible", "8", faces=[0], shares=EVEN, headroom=room("-1", "0.5")), False),
        (witness("infeasible", "4", faces=[0, 1, 2, 3, 4, 5]), True),
        (witness("infeasible", "4 - 1e-60", faces=[0, 1, 2, 3, 4, 5]), False),
        (witness("infeasible", "4", faces=[0, 1, 2, 3, 4]), False),
        (witness("infeasible", "3", faces=[]), False),
        (witness("infeasible", "3", faces=[0, 0, 0]), False),
        (witness("infeasible", "3", faces=[6]), False),
        (witness("infeasible", [0, 1, 1, 1, 1, 1], faces=[0]), True),
        (witness("infeasible", [0, 1, 1, 1, 1, 1], faces=[1]), False),
        (witness("feasible", "4", "euclidean", shares=["1"] * 24), True),
        (witness("feasible", "4 - 1e-60", "euclidean", shares=["1"] * 24), False),
        (witness("feasible", [8, 4, 3, 3, 3, 3], "euclidean", shares=["1"] * 24), False),
        (witness("feasible", "4", "euclidean", shares=["1"] * 24, headroom=room("1", "1")), False),
        (witness("infeasible", "4", "euclidean", faces=[0, 1, 2, 3, 4, 5]), False),
        (witness("infeasible", "3", "euclidean", faces=[0, 1, 2, 3, 4, 5]), True),
        (witness("infeasible", "3", "euclidean", faces=[0, 1]), False),
        (witness("infeasible", [8, 4, 3, 3, 3, 3], "euclidean", faces=[0]), True),
    ],
)
def test_witnesses_written_out_in_full(document, valid):
    assert verdicts(document) == {"proved" if valid else "refuted"}


def test_euclidean_shares_that_balance_exactly_must_still_be_positive():
    problem = {"geometry": "euclidean", "gluing": [["a", "b", "-b"], ["-a"]], "angles": "1", "targets": ["2", "2"]}
    assert verdicts(witness("feasible", "1", shares=["0", "1", "1", "2"]) | {"problem": problem}) == {"refuted"}


def test_a_self_adjacent_edge_counts_once():
    problem = {"gluing": [["a", "b", "-a", "-b"]], "angles": "pi/2", "targets": "3*pi"}
    assert verdicts(witness("feasible", "1", shares=["3"] * 4) | {"problem": problem}) == {"refuted"}


@pytest.mark.parametrize("name", ["irregular", "infeasible", "torus-packing", "genus2-packing"])
def test_found_witnesses_pass_in_every_arithmetic_but_not_as_the_other_kind(name):
    document = document_of(verified.feasible(f"example:{name}"))
    assert verdicts(document) == {"proved"}
    if document.pop("faces", None):
        assert verdicts(document | {"kind": "feasible"}) == {"refuted"}
    else:
        assert verdicts(document | {"kind": "infeasible", "faces": [0, 1]}) == {"refuted"}


UNRECOGNISED_ZERO = "(sin(1)^2 + cos(1)^2 - 1)"


def test_what_cannot_be_told_from_zero_is_not_rejected():
    assert verdicts(witness("infeasible", UNRECOGNISED_ZERO, faces=[0])) == {"undecided"}
    with pytest.raises(verified.InputError, match="precision limit"):
        verified.check(witness("infeasible", f"9 + abs{UNRECOGNISED_ZERO}", faces=[0]))


@pytest.mark.parametrize("faces", [[0, 0, 0], [0, -6], [6]])
def test_a_solver_cannot_hand_the_checker_a_face_twice(faces):
    with pytest.raises(verified.InputError, match="`faces`"):
        FeasibilityCertificate(verified.Problem(faces=CUBE, angles=1, targets=3), np.array(faces))

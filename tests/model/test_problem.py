import json
import re

import numpy as np
import pytest
import sympy

import verified
from tests.builders import CUBE
from verified.model.certificate import to_json

GOOD = {"faces": CUBE, "angles": "pi/2", "targets": 4}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"angles": "pi"}, "of edge 0-1 is outside (0, pi)"),
        ({"angles": {"default": 1, "6-2": 0}}, "of edge 2-6 is outside"),
        ({"angles": 90}, "write 90deg"),
        ({"angles": {"0-1": 1}}, "edge 0-3 has no angle"),
        ({"angles": {"default": 1, "0-6": 1}}, "no edge '0-6'"),
        ({"angles": {"default": 1, "0-1": 1, (1, 0): 2}}, "are the same edge"),
        ({"angles": [1] * 12}, "edges have no order"),
        ({"angles": "pi*(sin(1)^2 + cos(1)^2)"}, "cannot be shown to lie in"),
        ({"targets": [1, 2]}, "2 targets for 6 faces"),
        ({"targets": [1, 2, 3, "4+", 5, 6]}, "target of face 3"),
        ({"targets": [1, 2, 3, 4, None, 6]}, "target of face 4"),
        ({"geometry": "elliptic"}, "unknown geometry"),
        ({"gluing": [["a", "-a"]]}, "exactly one of"),
        ({"target": 1}, "did you mean 'targets'"),
    ],
)
def test_errors_name_the_place(change, message):
    with pytest.raises(verified.InputError, match=re.escape(message)):
        verified.Problem.from_document(GOOD | change)


def test_numpy_and_sympy_inputs_make_the_same_problem():
    problem = verified.Problem(faces=np.array(CUBE), angles=sympy.pi / 2, targets=np.full(6, 4))
    assert to_json(problem.document()) == to_json(verified.Problem(**GOOD).document())


@pytest.mark.parametrize("name", verified.examples())
def test_a_document_gives_the_problem_back(name):
    problem = verified.examples(name)
    again = verified.Problem.from_document(json.loads(to_json(problem.document())))
    assert again.surface.twin.tolist() == problem.surface.twin.tolist()
    assert again.targets.all_texts() == problem.targets.all_texts()
    on_sides = [each.angles.take(each.surface.side_edge).all_texts() for each in (again, problem)]
    assert on_sides[0] == on_sides[1]


@pytest.mark.parametrize(("angle", "within"), [("pi/2", True), ("90deg", True), ("pi/2 + 1e-40", False)])
def test_the_papers_range_is_decided_exactly(angle, within):
    assert verified.Problem(**GOOD | {"angles": angle}).within_paper_range is within

import io
import re

import matplotlib
import numpy as np
import pytest
from PIL import Image

import verified
from tests.builders import CUBE, torus_faces
from tests.reports.programs import marked_up_result
from verified.reports.pictures.convergence import convergence_picture
from verified.reports.pictures.pattern import pattern_picture

AWKWARD = {
    "loop": {"gluing": [["a"], ["-a"]], "angles": "pi/2", "targets": [1, "1.5"]},
    "folded": {"gluing": [["a", "-a"]], "angles": 2, "targets": 3, "geometry": "hyperbolic"},
    "two components": {"faces": [*CUBE, [8, 9, 10], [8, 10, 9]], "angles": "pi/3", "targets": 2},
    "tiny circles": {"faces": CUBE, "angles": "pi/2", "targets": "2*pi - 1e-400"},
    "a great circle": {"faces": CUBE, "angles": "pi/2", "targets": ["1e-400", 4, 4, 4, 4, 4]},
    "a horocycle": {"faces": CUBE, "angles": "pi/2", "targets": ["1e-30", 4, 4, 4, 4, 4], "geometry": "hyperbolic"},
}


def pixels(content):
    return np.asarray(Image.open(io.BytesIO(content)).convert("RGB"), dtype=int)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_patterns_fill_a_good_part_of_the_picture(name):
    certificate = verified.certify(verified.Problem(**AWKWARD[name])).certificate
    coloured = np.ptp(pixels(pattern_picture(certificate, 100).to_bytes("png", 40)), axis=2) > 25
    assert 0.05 < coloured.mean() < 0.9


def test_disks_cover_the_round_sphere_up_to_its_rim():
    picture = pattern_picture(verified.certify("example:tetrahedron").certificate, 100)
    image = pixels(picture.to_bytes("png", 100))
    rim = 0.97 * np.exp(1j * np.linspace(0, 2 * np.pi, 300))
    x, y = picture.figure.axes[0].transData.transform(np.stack((rim.real, rim.imag), axis=1)).T.astype(int)
    red, _, blue = image[len(image) - 1 - y, x].T
    assert np.mean(blue - red > 25) > 0.97


@pytest.mark.parametrize(("extension", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_drawings_are_reproducible_whatever_the_users_settings(extension, start, tmp_path):
    result = marked_up_result()
    verified.draw(result, tmp_path / f"one.{extension}")
    with matplotlib.rc_context({"text.usetex": True, "savefig.facecolor": "black"}):
        verified.draw(result.certificate, tmp_path / f"two.{extension}")
    content = (tmp_path / f"one.{extension}").read_bytes()
    assert content.startswith(start)
    assert content == (tmp_path / f"two.{extension}").read_bytes()


def test_a_label_is_not_read_as_a_formula(tmp_path):
    word = ["$\\x$", "<b>", "-$\\x$", "-<b>"]
    problem = verified.Problem(gluing=[word], angles="pi/2", targets="2*pi", geometry="euclidean")
    verified.draw(verified.certify(problem), tmp_path / "pattern.svg")
    page = (tmp_path / "pattern.svg").read_text()
    assert "<!-- $\\x$ -->" in page
    assert "<b>" not in page


def test_the_caption_admits_what_is_left_out():
    problem = verified.Problem(faces=torus_faces(6, 6), angles="2*pi/3", targets="2*pi", geometry="euclidean")
    certificate = verified.certify(problem).certificate
    assert re.search("Only part .* 50 of the 72 circles", pattern_picture(certificate, 50).caption)
    assert "Only part" not in pattern_picture(certificate, 72).caption


def test_violating_faces_are_red(tmp_path):
    assert "violating" in verified.draw(verified.certify("example:infeasible"), tmp_path / "mesh.png")
    red, green, _ = pixels((tmp_path / "mesh.png").read_bytes()).T
    assert 0.1 < np.mean(red > 2 * green) < 0.5


def test_perrons_sequences_close_in_from_both_sides():
    history = verified.certify("example:irregular", method="perron").certificate.notes["history"]
    upper, lower = (line.get_ydata() for line in convergence_picture(history).figure.axes[1].lines)
    assert np.all(np.diff(upper) < 0) and np.all(np.diff(lower) > 0)
    assert 0 < upper[-1] - lower[-1] < (upper[0] - lower[0]) / 100

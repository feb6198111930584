"""The drawn curves are measured as a reader would: by fitting circles to them."""

import itertools
import re
from xml.etree import ElementTree

import numpy as np
import pytest

import verified
from tests.builders import GEOMETRIES, problem_with_solution
from verified.reports.pictures.canvas import INK
from verified.reports.pictures.charts import Chart
from verified.reports.pictures.development import develop
from verified.reports.pictures.frames import Frame
from verified.reports.pictures.outlines import Outlines
from verified.reports.pictures.shapes import Shapes

SVG = "{http://www.w3.org/2000/svg}"


def fitted_circle(points):
    """Centre and radius. The radius is negative if the arc runs clockwise, with its disk outside."""
    origin = points.mean()
    z = points - origin
    x, y, rest = np.linalg.lstsq(np.stack((2 * z.real, 2 * z.imag, np.ones(len(z))), axis=1), abs(z) ** 2)[0]
    spokes, radius = z - complex(x, y), np.sqrt(rest + x * x + y * y)
    assert abs(spokes) == pytest.approx(radius, rel=1e-4)
    return origin + complex(x, y), radius * np.sign((spokes[:-1].conj() * spokes[1:]).imag.sum())


def cosine_between(one, other):
    """1 where two disks touch from outside, and more where they are apart."""
    (centre1, radius1), (centre2, radius2) = one, other
    return (abs(centre1 - centre2) ** 2 - radius1**2 - radius2**2) / (2 * radius1 * radius2)


def true_radius(geometry, centre, radius):
    ends = np.array([abs(centre) - abs(radius), abs(centre) + abs(radius)])
    if geometry == "spherical":
        inner = np.diff(np.arctan(ends))[0]
        return inner if radius > 0 else np.pi - inner
    return np.diff(np.arctanh(ends) if geometry == "hyperbolic" else ends)[0]


def circles_in_svg(example, folder, panel):
    verified.draw(verified.certify(f"example:{example}"), folder / "pattern.svg")
    group = ElementTree.parse(folder / "pattern.svg").find(f".//{SVG}g[@id='axes_{panel}']")
    circles = []
    for lines in group.findall(f"{SVG}g"):
        for path in lines.findall(f"{SVG}path") if lines.get("id").startswith("LineCollection") else ():
            if f"stroke: {INK}" in path.get("style"):
                x, y = np.array(re.findall(r"-?[0-9.]+", path.get("d")), dtype=float).reshape(-1, 2).T
                circles.append(fitted_circle(x - 1j * y))
    return circles


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_neighbours_meet_at_the_prescribed_angle_and_have_their_radii(geometry, seed):
    problem, curvatures = problem_with_solution(seed, geometry, faces=10)
    surface, shapes = problem.surface, Shapes(verified.certify(problem).certificate)
    radius_of = {"spherical": np.arctan, "euclidean": float, "hyperbolic": np.arctanh}[geometry]
    joins = 0
    for piece in develop(shapes, 100):
        outlines = Outlines(shapes, piece.fans)
        circles = list(map(fitted_circle, Chart(Frame()).arcs(outlines.frames, outlines.half_rims[0], 9)[0]))
        ratios = [
            true_radius(geometry, *circle) / radius_of(float(1 / curvatures[fan.face]))
            for fan, circle in zip(piece.fans, circles, strict=True)
        ]
        assert ratios == pytest.approx([ratios[0] if geometry == "euclidean" else 1] * len(ratios), rel=1e-6)
        circle_of = {side: circle for fan, circle in zip(piece.fans, circles, strict=True) for side in fan.sides}
        glued = outlines.sides[~outlines.cut]
        assert len(glued) >= 2 * (len(piece.fans) - 1)
        for side in glued:
            theta = float(problem.angles[surface.side_edge[side]])
            measured = cosine_between(circle_of[side], circle_of[surface.twin[side]])
            assert measured == pytest.approx(np.cos(theta), abs=1e-6)
        joins += len(glued)
    assert joins


def test_the_round_cube_closes_up_in_the_file(tmp_path):
    circles = circles_in_svg("cube", tmp_path, panel=2)
    pairs = [(pair, cosine_between(*pair)) for pair in itertools.combinations(circles, 2)]
    assert len(circles) == 6
    assert [np.arccos(cosine) for _, cosine in pairs if cosine < 1] == pytest.approx([np.pi / 3] * 12, abs=1e-5)
    crossings = []
    for ((centre1, radius1), (centre2, radius2)), cosine in pairs:
        if cosine < 1:
            line = centre2 - centre1
            along = (abs(line) ** 2 + radius1**2 - radius2**2) / (2 * abs(line))
            height = np.sqrt(radius1**2 - along**2)
            crossings += [centre1 + line / abs(line) * complex(along, side * height) for side in (1, -1)]
    assert [sum(abs(point - other) < 1e-3 for other in crossings) for point in crossings] == [3] * 24


@pytest.mark.parametrize("example", ["torus-packing", "genus2-packing"])
def test_drawn_packings_only_touch_or_cross_at_right_angles(example, tmp_path):
    circles = circles_in_svg(example, tmp_path, panel=1)
    cosines = np.array([cosine_between(*pair) for pair in itertools.combinations(circles, 2)])
    assert len(circles) == verified.load(f"example:{example}").surface.face_count
    assert np.all((abs(cosines) < 1e-4) | (cosines > 1 - 1e-4))
    assert np.sum(abs(cosines) < 1e-4) >= len(circles) - 1
    assert np.any(abs(cosines - 1) < 1e-4)


@pytest.mark.parametrize(("example", "cuts"), [("dodecahedron", 0), ("icosahedron", 0), ("hyperbolic-octagon", 8)])
def test_smooth_surfaces_are_cut_only_for_their_genus(example, cuts):
    shapes = Shapes(verified.certify(f"example:{example}").certificate)
    [piece] = develop(shapes, 100)
    outlines = Outlines(shapes, piece.fans)
    assert sorted(outlines.sides) == list(range(shapes.surface.side_count))
    assert outlines.cut.sum() == cuts


def test_a_cone_angle_beyond_a_full_turn_is_split_into_sectors():
    shapes = Shapes(verified.certify("example:genus2").certificate)
    turns = [fan.angles[-1] - fan.angles[0] for piece in develop(shapes, 100) for fan in piece.fans]
    assert sum(turns) == pytest.approx(16 * np.pi / 3)
    assert max(turns) < 2 * np.pi + 1e-4


def test_faces_are_not_drawn_on_top_of_each_other():
    """Eight equilateral triangles meet at each tip of this bipyramid, and only six fit about a point."""
    bipyramid = [face for i in range(8) for face in ([8, i, (i + 1) % 8], [9, (i + 1) % 8, i])]
    problem = verified.Problem(faces=bipyramid, angles="2*pi/3", targets="2*pi", geometry="euclidean")
    pieces = develop(Shapes(verified.certify(problem).certificate), 100)
    assert sorted(fan.face for piece in pieces for fan in piece.fans) == list(range(16))
    for piece in pieces:
        centres = [fan.frame.b / fan.frame.d for fan in piece.fans]
        assert all(abs(one - other) > 0.49 for one, other in itertools.combinations(centres, 2))

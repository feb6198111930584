"""The picture of a solved pattern: which views it gets, and what the caption must admit."""

from dataclasses import dataclass

import numpy as np

from verified.model.certificate import SolutionCertificate
from verified.reports.pictures.canvas import WIDTH, Picture, RadiusColours, own_style, panels
from verified.reports.pictures.charts import Chart, Globe
from verified.reports.pictures.development import Piece, copies, develop
from verified.reports.pictures.frames import Frame, homogeneous, in_space
from verified.reports.pictures.outlines import Outlines
from verified.reports.pictures.painting import OVERLAP_OPACITY, Panel
from verified.reports.pictures.shapes import Shapes

_TILT = Frame().turned(0.9).advanced(0.17, 1).turned(-0.6)
_ANTIPODE = Frame(0, -1, 1, 0)
_MOST_FACES_WITH_COPIES = {0: 2_000, -1: 400}
_MOST_LEGIBLE, _CIRCLES_IN_DETAIL = {False: 2_500, True: 15_000}, 60
_BARELY_HIDDEN = 0.2
_SMALLEST_COPY = 0.0018
_SPACES = {1: "on the sphere", 0: "in the plane", -1: "in the Poincaré disk"}


@dataclass(frozen=True)
class _View:
    piece: Piece
    outlines: Outlines
    chart: Chart
    centre: complex = 0
    width: float = 2.04
    title: str = ""
    repeats: bool = False


def pattern_picture(certificate: SolutionCertificate, most_circles: int) -> Picture:
    shapes = Shapes(certificate)
    pieces = develop(shapes, most_circles)
    views = [view for piece in pieces for view in _views(shapes, piece, alone=len(pieces) == 1)]
    faces = np.unique([fan.face for piece in pieces for fan in piece.fans])
    coloured = faces if shapes.packed is None or not shapes.packed[faces].any() else faces[shapes.packed[faces]]
    colours = RadiusColours(shapes.log10_radius[coloured])
    count = sum(len(view.outlines.faces) for view in views)
    with own_style():
        figure, frames, key = panels(len(views), WIDTH if len(views) > 1 or count > 200 else 4.8, colours.varies)
        for axes, view in zip(frames, views, strict=True):
            panel = Panel(axes, view.chart, view.centre, view.width, shapes)
            if shapes.kappa < 0 or isinstance(view.chart, Globe):
                panel.paint_horizon()
            if view.repeats:
                count += _paint_copies(panel, view.piece)
            panel.paint(view.outlines, colours, bool(shapes.smooth[view.piece.component]))
            number = f"piece {pieces.index(view.piece) + 1}" if len(pieces) > 1 else ""
            axes.set_title(", ".join(filter(None, (number, view.title))), pad=3)
        if key is not None:
            colours.draw_key(key, OVERLAP_OPACITY + 0.15 if shapes.packed is None else 1)
    return Picture(figure, _caption(shapes, pieces, views, len(faces)), count)


def _views(shapes: Shapes, piece: Piece, alone: bool) -> list[_View]:
    outlines, surface = Outlines(shapes, piece.fans), shapes.surface
    whole = bool(shapes.smooth[piece.component]) and len(piece.fans) == len(surface.component_faces[piece.component])
    if shapes.kappa > 0:
        return _spherical_views(piece, outlines, closed=whole and alone)
    chart, repeats = Chart(Frame()), whole and len(piece.fans) <= _MOST_FACES_WITH_COPIES[shapes.kappa]
    centre, width = _extent(chart, outlines)
    if shapes.kappa < 0 and (repeats or width > 1.4):
        view = _View(piece, outlines, chart, repeats=repeats)
    else:
        view = _View(piece, outlines, chart, centre, width * (1.2 if repeats else 1.04), repeats=repeats)
    dense = alone and len(piece.fans) > _MOST_LEGIBLE[shapes.packed is not None]
    return [view, _detail(shapes, view)] if dense else [view]


def _detail(shapes: Shapes, view: _View) -> _View:
    """The neighbourhood of the first circle, which lies at 0."""
    outlines, fans = view.outlines, view.piece.fans
    distance = np.abs(outlines.frames[:, 1] / outlines.frames[:, 3])
    half = float(np.sort(distance)[_CIRCLES_IN_DETAIL])
    near = np.flatnonzero(distance < 1.5 * half + 3 * shapes.reach[outlines.faces].max())
    close_up = Outlines(shapes, [fans[row] for row in near.tolist()])
    return _View(view.piece, close_up, view.chart, 0, 2 * half, f"detail about circle {fans[0].face}")


def _spherical_views(piece: Piece, outlines: Outlines, closed: bool) -> list[_View]:
    if closed:
        flat = Chart(_ANTIPODE)
        centre, width = _extent(flat, outlines)
        return [
            _View(piece, outlines, Globe(_TILT), title="on the sphere"),
            _View(piece, outlines, flat, centre, width * 1.03, "in stereographic projection"),
        ]
    points = in_space(*homogeneous(outlines.side_frames, outlines.edges), 1).reshape(-1, 3)
    x, y, z = middle = points.mean(axis=0)
    bearing, reach = np.arctan2(y, x), np.tan(np.arctan2(np.hypot(x, y), z) / 2)
    facing = Frame().turned(bearing).advanced(-reach, 1).turned(-bearing)
    if np.all(points @ middle > -_BARELY_HIDDEN * np.linalg.norm(middle)):
        centre, width = _extent(Globe(facing), outlines)
        return [_View(piece, outlines, Globe(facing), *((centre, width * 1.04) if width < 1 else ()))]
    behind = Frame(-facing.c, -facing.d, facing.a, facing.b)
    return [
        _View(piece, outlines, Globe(facing), title="near side"),
        _View(piece, outlines, Globe(behind), title="far side"),
    ]


def _extent(chart: Chart, outlines: Outlines) -> tuple[complex, float]:
    """The centre and side of the square about all circles, and about the centres of those that are slit."""
    rims = [chart.arcs(outlines.frames, half, 17)[0].ravel() for half in outlines.half_rims]
    slit = outlines.frames[~outlines.closed]
    points = np.concatenate([*rims, chart.points(slit, 0 * slit[:, :1])[0].ravel()])
    low, high = complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
    return (low + high) / 2, max((high - low).real, (high - low).imag, 1e-9)


def _paint_copies(panel: Panel, piece: Piece) -> int:
    def is_visible(frame: Frame, reach: float) -> bool:
        if panel.shapes.kappa < 0:
            return reach > _SMALLEST_COPY * (abs(frame.d) ** 2 - abs(frame.c * reach) ** 2)
        offset = frame.b / frame.d - panel.centre
        return max(abs(offset.real), abs(offset.imag)) < 0.55 * panel.width + reach

    if fans := copies(panel.shapes, piece, is_visible):
        panel.paint_copies(Outlines(panel.shapes, fans))
    return len(fans)


def _caption(shapes: Shapes, pieces: list[Piece], views: list[_View], drawn: int) -> str:
    surface = shapes.surface
    parts = f", in {len(pieces)} pieces, each at its own scale" if len(pieces) > 1 else ""
    sentences = [f"The pattern, developed face by face {_SPACES[shapes.kappa]}{parts}."]
    if shapes.packed is not None:
        sentences.append("The filled disks form a tangency packing, and the thin circles cross them at right angles.")
    if any(type(view.chart) is Chart for view in views) and shapes.kappa > 0:
        sentences.append(
            f"The projection is from the centre of circle {pieces[0].fans[0].face}, whose disk is outside."
        )
    edged = [view for view in views if shapes.packed is None or not shapes.smooth[view.piece.component]]
    if any(not view.outlines.cut.all() for view in edged):
        sentences.append("White lines are edges.")
    if any(view.outlines.cut.any() for view in edged):
        sentences.append("The surface is cut open along the red edges.")
    elif any(view.outlines.cut.any() for view in views):
        sentences.append("The surface is cut open along the boundary of the coloured part.")
    if any(not view.outlines.closed.all() for view in views):
        sentences.append("A disk with a cone point is slit along red radii, and in several sectors if it exceeds 2π.")
    if any(view.repeats for view in views):
        sentences.append("Grey circles continue the pattern in the universal cover.")
    if sum(len(fan.sides) for piece in pieces for fan in piece.fans) < surface.side_count:
        sentences.append(
            f"Only part of the surface is shown, with {drawn:,} of the {surface.face_count:,} circles: "
            "the rest would overlap it or exceed the limits of the drawing."
        )
    return " ".join(sentences)

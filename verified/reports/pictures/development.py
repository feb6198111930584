"""Lays a pattern out face by face, nearest first, and cuts it open where it does not fit together."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from verified.reports.pictures.fans import Fan, Unfolder
from verified.reports.pictures.frames import Frame, separations
from verified.reports.pictures.overlap import Ground
from verified.reports.pictures.shapes import Shapes

_MOST_PIECES = 6
_MOST_CONICAL_FANS = 8_000  # each is tested against all before it
_FEW_FACES, _LOG10_ROOMY = 24, 0.3
_MOST_COPIES = 6_000
_FARTHEST = 1e7  # beyond this separation a hyperbolic frame has lost its accuracy


@dataclass(frozen=True)
class Piece:
    """Fans that hang together, within one component."""

    component: int
    fans: list[Fan]


def develop(shapes: Shapes, most_fans: int) -> list[Piece]:
    """A piece for each of the first components, and further pieces if the surface is small or they complete it."""
    surface, unfolder = shapes.surface, Unfolder(shapes)
    taken = bytearray(surface.side_count)
    # The largest circle comes first, unless it would leave no room for others in the Poincaré disk.
    size = shapes.log10_radius.round(6)[surface.side_face]
    size = -np.abs(size - _LOG10_ROOMY) if shapes.kappa < 0 else size
    side_component = surface.face_component[surface.side_face]
    shown = min(surface.component_count, _MOST_PIECES)

    def grow(among: np.ndarray) -> Piece:
        root = int(np.where(among, size, -np.inf).argmax())
        component = int(side_component[root])
        ground = None if shapes.smooth[component] else Ground(shapes)
        limit = most_fans if ground is None else min(most_fans, _MOST_CONICAL_FANS)
        return Piece(component, _spread(unfolder, root, taken, ground, limit // shown))

    pieces = [grow(side_component == component) for component in range(shown)]
    if surface.face_count > most_fans:
        return pieces
    while not all(taken) and len(pieces) < _MOST_PIECES:
        pieces.append(grow(np.frombuffer(taken, dtype=np.uint8) == 0))
    return pieces if all(taken) or surface.face_count <= _FEW_FACES else pieces[:shown]


def _spread(unfolder: Unfolder, root: int, taken: bytearray, ground: Ground | None, limit: int) -> list[Fan]:
    fans: list[Fan] = []
    waiting = [(0.0, 0, root, Frame())]
    serial = 0
    while waiting and len(fans) < limit:
        _, _, side, frame = heapq.heappop(waiting)
        if taken[side]:
            continue
        fan = unfolder.fan(side, frame, taken)
        if ground is not None and not ground.claim(fan):
            continue
        fans.append(fan)
        for placed in fan.sides:
            taken[placed] = True
        for twin, across in unfolder.crossings(fan, taken):
            if abs(across.b) < _FARTHEST:
                # Single precision lets ties go to the earlier face, whatever the last bits are.
                heapq.heappush(waiting, (float(np.float32(abs(across.b))), serial := serial + 1, twin, across))
    return fans


def copies(shapes: Shapes, piece: Piece, is_visible: Callable[[Frame, float], bool]) -> list[Fan]:
    """More of the universal cover of a smooth component. `is_visible` takes a circle's frame and reach."""
    unfolder = Unfolder(shapes)
    fans = list(piece.fans)
    top, bottom = np.zeros((2, len(fans) + _MOST_COPIES), dtype=complex)
    top[: len(fans)], bottom[: len(fans)] = np.array([fan.frame for fan in fans], dtype=complex)[:, 1::2].T
    faces = np.array([fan.face for fan in fans] + [-1] * _MOST_COPIES)
    for fan in fans:  # the list grows as it is read
        for side, frame in unfolder.crossings(fan):
            face = unfolder.side_face[side]
            if len(fans) < len(faces) and is_visible(frame, reach := unfolder.reach[face]):
                same = np.flatnonzero(faces[: len(fans)] == face)
                if np.all(separations(frame, top[same], bottom[same]) > reach / 100):
                    faces[len(fans)], top[len(fans)], bottom[len(fans)] = face, frame.b, frame.d
                    fans.append(unfolder.fan(side, frame))
    return fans[len(piece.fans) :]

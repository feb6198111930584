"""The unit of a drawing: consecutive sides of one face, placed about its centre."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from verified.reports.pictures.frames import Frame
from verified.reports.pictures.shapes import ANGLE_TOLERANCE, FULL_TURN, Shapes


class Fan(NamedTuple):
    """In `frame`, the centre is 0 and side `sides[i]` runs from the direction `angles[i]` to `angles[i + 1]`."""

    face: int
    frame: Frame
    sides: list[int]
    angles: list[float]

    @property
    def is_closed(self) -> bool:
        return self.angles[-1] - self.angles[0] > FULL_TURN - ANGLE_TOLERANCE


class Unfolder:
    """Steps from face to face. It keeps lists, which Python indexes much faster than arrays."""

    def __init__(self, shapes: Shapes) -> None:
        surface = shapes.surface
        self.kappa = shapes.kappa
        self.side_face: list[int] = surface.side_face.tolist()
        self.reach: list[float] = shapes.reach.tolist()
        self._twin: list[int] = surface.twin.tolist()
        self._face_start: list[int] = surface.face_start.tolist()
        self._alpha: list[float] = shapes.alpha.tolist()
        self._theta: list[float] = shapes.theta.tolist()

    def fan(self, side: int, frame: Frame, taken: Sequence[int] | None = None) -> Fan:
        """The fan that has `side` start in the direction 0, and spreads both ways as far as a full turn allows."""
        face = self.side_face[side]
        first = self._face_start[face]
        size = self._face_start[face + 1] - first
        runs: dict[int, list[int]] = {1: [], -1: []}
        ways, count, total = [1, -1], 1, self._alpha[side]
        while ways and count < size:
            way = ways.pop(0)
            other = first + (side - first + way * (len(runs[way]) + 1)) % size
            if (taken is None or not taken[other]) and total + self._alpha[other] <= FULL_TURN + ANGLE_TOLERANCE:
                runs[way].append(other)
                ways.append(way)
                count, total = count + 1, total + self._alpha[other]
        sides = [*reversed(runs[-1]), side, *runs[1]]
        start = -sum(self._alpha[other] for other in runs[-1])
        return Fan(face, frame, sides, list(accumulate((self._alpha[other] for other in sides), initial=start)))

    def crossings(self, fan: Fan, taken: Sequence[int] | None = None) -> Iterator[tuple[int, Frame]]:
        """The twin of each side, and the frame in which its fan fits on."""
        for side, angle in zip(fan.sides, fan.angles, strict=False):
            twin = self._twin[side]
            if taken is None or not taken[twin]:
                # Out to the side's first vertex, where the radii meet at π − θ, and on to the other centre.
                vertex = fan.frame.turned(angle).advanced(self.reach[fan.face], self.kappa)
                centre = vertex.turned(self._theta[side]).advanced(self.reach[self.side_face[twin]], self.kappa)
                yield twin, centre.turned(-self._alpha[twin] - math.pi)

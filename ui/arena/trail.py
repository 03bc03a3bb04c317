"""The way that the robot came, coloured by the level that had the wheels.

Only the last minutes are drawn, from pieces that are simplified once and kept. So a frame costs the
same however long the run has lasted.
"""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter

from exmor.geometry import Point
from exmor.levels import Level
from exmor.platforms.vehicle import TICKS_PER_SECOND
from exmor.timeline.history import Numbers
from exmor.timeline.timeline import Timeline

from ..common.theme import Colours, pen, translucent
from ..model.session import Session

TICKS_SHOWN = 120 * TICKS_PER_SECOND

_TICKS_PER_PIECE = 100
_SPOT_SIZE = 3  # mm; a smaller stretch is drawn as a dot
_TOLERANCE = 0.3  # mm


@dataclass
class _Piece:
    lines: dict[Level | None, list[QLineF]] = field(default_factory=dict)
    spots: dict[Level | None, list[QPointF]] = field(default_factory=dict)  # turns on the spot
    believed: list[QLineF] = field(default_factory=list)


class Trail:
    """Draws the robot's recent path, and finds the tick at a point of it."""

    def __init__(self, session: Session) -> None:
        self.levels_shown: set[Level | None] = set()
        self._session = session
        self._pieces: dict[tuple[int, int, int], _Piece] = {}

    @property
    def shows_odometry(self) -> bool:
        """Whether the odometry's path is drawn. Without drift it would lie under the true one."""
        run = self._timeline.experiment
        return run.truth is not None and run.vehicle.drifts

    @property
    def _timeline(self) -> Timeline:
        return self._session.timeline

    def tick_near(self, point: Point, reach: float) -> int | None:
        start, _, end = self._span()
        places = self._timeline.history.places(start, end)
        if not len(places):
            return None
        distances = np.hypot(*(places - point).T)
        nearest = int(distances.argmin())
        return start + nearest if distances[nearest] <= reach else None

    def draw(self, painter: QPainter, colours: Colours) -> None:
        """Draw the trail, and faintly the part that lies ahead of the moment shown."""
        start, now, end = self._span()
        kept, self._pieces = self._pieces, {}
        past, future = self._cut(start, now, kept), self._cut(now, end, kept)
        self.levels_shown = {level for piece in past for level in (*piece.lines, *piece.spots)}
        painter.setPen(pen(colours.faint, 1))
        painter.drawLines([line for piece in past for line in piece.believed])
        for pieces, opacity in ((future, 0.25), (past, 1.0)):
            for level in (*reversed(Level), None):
                colour = translucent(colours.of_level(level), opacity)
                painter.setPen(pen(colour, 2.5))
                painter.drawLines([line for piece in pieces for line in piece.lines.get(level, ())])
                painter.setPen(pen(colour, 6))
                spots = [spot for piece in pieces for spot in piece.spots.get(level, ())]
                painter.drawPoints(spots)

    def _span(self) -> tuple[int, int, int]:
        now, history = self._timeline.now, self._timeline.history
        start = (now - TICKS_SHOWN) // _TICKS_PER_PIECE * _TICKS_PER_PIECE
        return max(history.first, start), now, min(history.end, now + TICKS_SHOWN // 2)

    def _cut(self, start: int, end: int, kept: dict[tuple[int, int, int], _Piece]) -> list[_Piece]:
        joints = range((start // _TICKS_PER_PIECE + 1) * _TICKS_PER_PIECE, end, _TICKS_PER_PIECE)
        rewrites = self._timeline.rewrites
        keys = [(a, b, rewrites) for a, b in pairwise([start, *joints, end]) if a < b]
        for key in keys:
            self._pieces[key] = kept.get(key) or self._piece(*key[:2])
        return [self._pieces[key] for key in keys]

    def _piece(self, start: int, end: int) -> _Piece:
        piece = _Piece()
        for level, first, last in self._timeline.history.stretches(start, end):
            places = self._places(first, last, believed=False)
            if np.ptp(places, axis=0).max() > _SPOT_SIZE:
                piece.lines.setdefault(level, []).extend(_simplified(places))
            else:
                piece.spots.setdefault(level, []).append(QPointF(*places[-1].tolist()))
            if self.shows_odometry:
                piece.believed += _simplified(self._places(first, last, believed=True))
        return piece

    def _places(self, first: int, last: int, *, believed: bool) -> Numbers:
        history, experiment = self._timeline.history, self._timeline.experiment
        places = history.places(first, last + 1, believed=believed)
        if last == history.end:  # where the newest tick led is not recorded yet
            here = (experiment.odometry if believed else experiment).pose[:2]
            places = np.vstack([places, here if last == experiment.ticks else places[-1]])
        return places


def _simplified(places: Numbers) -> list[QLineF]:
    line = shapely.simplify(shapely.linestrings(places), _TOLERANCE, preserve_topology=False)
    return [QLineF(*a, *b) for a, b in pairwise(shapely.get_coordinates(line).tolist())]

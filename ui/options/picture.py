"""What a group of named values looks like, drawn around a robot that faces up."""

from collections.abc import Callable, Mapping
from math import dist, radians

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QTransform

from exmor.geometry import Point, Pose, chord, stepped

from ..arena import scenery
from ..common.theme import Colours, pen
from ..common.widgets import Canvas

_FACING_UP = Pose(0, 0, 90)

# For each name, a line whose end bears the name.
_Lines = dict[str, list[Point]]


def _rings(values: Mapping[str, float], inner: float) -> _Lines:
    """A ring for each distance.

    They end at the top and the bottom in turn, so that the names stay apart.
    """
    return {
        name: [
            Pose(0, 0, 90 + 180 * index + a).to_world(inner + max(0, value), 0)
            for a in range(0, 361, 6)
        ]
        for index, (name, value) in enumerate(values.items())
    }


def _rays(values: Mapping[str, float], radius: float) -> _Lines:
    return {
        name: [(0, 0), Pose(0, 0, 90 + a).to_world(3 * radius, 0)] for name, a in values.items()
    }


def _distances_in_a_second(values: Mapping[str, float], radius: float) -> _Lines:
    spacing = max(radius, *(abs(speed) / 2.5 for speed in values.values()))
    return {
        name: [(x := radius + (index + 0.7) * spacing, 0), (x, speed)]
        for index, (name, speed) in enumerate(values.items())
    }


def _turns_in_a_second(values: Mapping[str, float], radius: float) -> _Lines:
    shares = [step / 20 for step in range(21)]
    return {
        name: [_along_arc(5 * radius * s, radians(rate) * s) for s in shares]
        for name, rate in values.items()
    }


_DRAWINGS: dict[str, Callable[[Mapping[str, float], float], _Lines]] = {
    "sensor": _rings,
    "goal": lambda values, radius: _rings(values, 0),
    "angle": _rays,
    "speed": _distances_in_a_second,
    "turn": _turns_in_a_second,
}


class ValuePicture(Canvas):
    """A drawing of one group of named values around the robot."""

    def __init__(self, group: str, radius: float) -> None:
        super().__init__()
        self._group, self._radius = group, radius
        self._lines: _Lines = {}

    def minimumSizeHint(self) -> QSize:
        return QSize(26, 18) * self.fontMetrics().height()

    def show_values(self, values: Mapping[str, float]) -> None:
        self._lines = _DRAWINGS[self._group](values, self._radius)
        self.update()

    def draw(self, painter: QPainter, colours: Colours) -> None:
        painter.fillRect(self.rect(), QColor(colours.base))
        to_screen, line = self._fit(), self.fontMetrics().height()
        painter.setTransform(to_screen)
        painter.setPen(pen(colours.accent, 2))
        for points in self._lines.values():
            painter.drawPolyline(scenery.polygon(points))
        scenery.draw_robot(painter, self._radius, _FACING_UP, QColor(colours.faint), colours)
        painter.resetTransform()
        taken: list[QRectF] = []
        for name, points in self._lines.items():
            end = to_screen.map(QPointF(*points[-1]))
            place = QRectF(0, 0, self.fontMetrics().horizontalAdvance(name) + 6, line)
            # A ring's name sits on it; any other stands just beyond its line's end.
            way = QLineF(to_screen.map(QPointF(*points[-2])), end)
            is_ring = dist(points[0], points[-1]) < 1e-6 and len(points) > 2
            beyond = QLineF.fromPolar(0 if is_ring else 1, way.angle() if way.length() else 90).p2()
            place.moveCenter(end + QPointF(beyond.x() * (place.width() / 2 + 8), beyond.y() * line))
            while any(place.intersects(other) for other in taken):
                place.translate(0, -line)
            taken.append(place)
            painter.fillRect(place, QColor(colours.base))
            painter.setPen(QColor(colours.text))
            painter.drawText(place, Qt.AlignmentFlag.AlignCenter, name)
            if not is_ring:
                painter.setPen(pen(colours.accent, 7))
                painter.drawPoint(end)

    def _fit(self) -> QTransform:
        r, line = self._radius, self.fontMetrics().height()
        points = [(-r, -r), (r, r), *(point for each in self._lines.values() for point in each)]
        extent = scenery.polygon(points).boundingRect()
        scale = min(
            (self.width() - 11 * line) / extent.width(),
            (self.height() - 4 * line) / extent.height(),
        )
        x, y = extent.center().x() * scale, extent.center().y() * scale
        return QTransform(scale, 0, 0, -scale, self.width() / 2 - x, self.height() / 2 + y)


def _along_arc(arc: float, turn: float) -> Point:
    return stepped(0, 0, radians(90), chord(arc, turn), 0, turn)[:2]

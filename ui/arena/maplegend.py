"""The legend of the map's colours and of the marks in the sectors."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter

from exmor.behaviours.explore import Explorer
from exmor.behaviours.mapreader import MapReader
from exmor.behaviours.navigation.navigator import Navigator
from exmor.behaviours.navigation.sectors import SectorState
from exmor.mapping.colours import KEY

from ..common.i18n import _
from ..common.theme import Colours, pen, set_style
from ..common.widgets import Canvas
from .overlays import STROKES, way_pen

_SAMPLE, _GAP = 12, 12  # pixels
_CELLS = {"empty": _("Empty"), "occupied": _("Occupied"), "undecided": _("Undecided")}
_MARKS = {
    SectorState.FREE: _("Visited"),
    SectorState.OBSTACLE: _("By a wall"),
    SectorState.UNREACHABLE: _("Unreachable"),
}

Entry = tuple[Callable[[QPainter, QRectF, Colours], None], str]  # draws a sample; its caption


def cell_entries() -> list[Entry]:
    return [(partial(_draw_cell, QColor(*KEY[kind])), text) for kind, text in _CELLS.items()]


def mark_entries(navigator: Navigator | None) -> list[Entry]:
    """The marks that the arena draws for this navigator."""
    marks = {state: (partial(_draw_mark, state), text) for state, text in _MARKS.items()}
    if isinstance(navigator, Explorer):
        return [(_draw_box, _("To visit")), *marks.values()]
    if isinstance(navigator, MapReader):
        return [marks[SectorState.FREE], (_draw_way, _("Way to an unvisited place"))]
    return []


def draw_legend(painter: QPainter, entries: list[Entry], room: QRectF, colours: Colours) -> None:
    """Draw the entries in rows along the top of the room, on a ground that keeps them readable."""
    metrics, place = painter.fontMetrics(), room.topLeft()
    for draw_sample, text in entries:
        width = _SAMPLE + 5 + metrics.horizontalAdvance(text) + _GAP
        if place.x() > room.left() and place.x() + width - _GAP > room.right():
            place = QPointF(room.left(), place.y() + metrics.height() + 2)
        box = QRectF(place.x(), place.y(), width, metrics.height() + 2)
        painter.fillRect(box, QColor(colours.window))
        sample = QRectF(box.left(), box.center().y() - _SAMPLE / 2, _SAMPLE, _SAMPLE)
        draw_sample(painter, sample, colours)
        painter.setPen(QColor(colours.text))
        painter.drawText(box.adjusted(_SAMPLE + 5, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)
        place = box.topRight()


class CellLegend(Canvas):
    """One row that names the map's colours."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 2)

    def draw(self, painter: QPainter, colours: Colours) -> None:
        draw_legend(painter, cell_entries(), QRectF(self.rect()).adjusted(1, 0, 0, 0), colours)


def _draw_cell(colour: QColor, painter: QPainter, box: QRectF, colours: Colours) -> None:
    set_style(painter, pen(colours.line), colours.base)
    painter.drawRect(box)
    painter.fillRect(box, colour)


def _draw_mark(state: SectorState, painter: QPainter, box: QRectF, colours: Colours) -> None:
    painter.setPen(pen(colours.faint, 1.5))
    for right, up in STROKES[state]:
        arm = QPointF(right, -up) * (_SAMPLE / 2 / max(right, up))
        painter.drawLine(QLineF(box.center() - arm, box.center() + arm))


def _draw_box(painter: QPainter, box: QRectF, colours: Colours) -> None:
    set_style(painter, pen(colours.warning), None)
    painter.drawRect(box)


def _draw_way(painter: QPainter, box: QRectF, colours: Colours) -> None:
    painter.setPen(way_pen(colours))
    painter.drawLine(QLineF(box.left(), box.center().y(), box.right(), box.center().y()))

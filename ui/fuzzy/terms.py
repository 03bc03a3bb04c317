"""One variable's terms, with its live value. A corner can be dragged, which rewrites the text."""

from dataclasses import dataclass
from itertools import cycle, groupby
from math import isnan

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPolygonF

from exmor.fuzzy.corners import Corner, corners_of, with_corner_at
from exmor.fuzzy.model import Term, Variable
from exmor.fuzzy.sampling import Samples, grid, sample
from exmor.geometry import Point
from exmor.text.source import Source

from ..common.i18n import _
from ..common.theme import HUES, Colours, pen, set_style, translucent
from ..common.widgets import Canvas
from ..model.document import RuleDocument

_REACH = 8  # pixels
_CELLS = 60
_MARGIN = 0.12  # to each side of the variable's range, as a share of it
_MOST_SET_POINTS = 150


@dataclass
class _CornerDrag:
    """A corner that is being dragged.

    Each move starts afresh from the text as it was at the press.
    """

    source: Source
    corner: Corner
    has_edited: bool = False


class TermPlot(Canvas):
    """The plot of one variable's membership functions."""

    def __init__(self, document: RuleDocument) -> None:
        super().__init__()
        self.value: float | None = None
        self.outline: tuple[Samples, Samples] | None = None
        self._document = document
        self._drag: _CornerDrag | None = None
        self.setMouseTracking(True)

    def minimumSizeHint(self) -> QSize:
        return QSize(17, 7) * self.fontMetrics().height()

    def show_variable(self, variable: Variable, source: Source) -> None:
        self.variable, self._source = variable, source
        self._corners = [corner for term in variable.terms.values() for corner in corners_of(term)]
        if self._drag is None:  # or the axis would slide under the pointer
            xs = [*variable.extent, *(corner.x for corner in self._corners)]
            low, high = variable.range or (min(xs), max(xs))
            self._low, self._high = low - (high - low) * _MARGIN, high + (high - low) * _MARGIN
        self._curves = {term.name: self._curve(term) for term in variable.terms.values()}
        self.update()

    def show_live(self, value: float | None, outline: tuple[Samples, Samples] | None) -> None:
        """Mark the variable's live value. For an output, `outline` is its joined set."""
        self.value, self.outline = value, outline
        self.update()

    def to_screen(self, x: float, y: float) -> QPointF:
        frame, share = self._frame(), (x - self._low) / (self._high - self._low)
        return QPointF(
            frame.left() + max(-1, min(2, share)) * frame.width(),
            frame.bottom() - y * frame.height(),
        )

    def draw(self, painter: QPainter, colours: Colours) -> None:
        frame, line = self._frame(), self.fontMetrics().height()
        painter.fillRect(self.rect(), QColor(colours.base))
        painter.setPen(QColor(colours.text))
        painter.drawText(QRectF(frame.left(), 2, frame.width(), line), self._title())
        self._draw_axis(painter, colours)
        painter.setClipRect(frame.adjusted(-4, -line - 4, 4, 4))
        self._draw_outline(painter, colours)
        free_from = frame.left()
        terms = sorted(self.variable.terms.values(), key=self._peak)
        for term, hue in zip(terms, cycle(HUES)):
            set_style(painter, pen(hue, 1.5), colours.base)
            painter.drawPolyline(self._polygon(self._curves[term.name]))
            for corner in corners_of(term):
                painter.drawEllipse(self.to_screen(corner.x, corner.y), 3, 3)
            width = self.fontMetrics().horizontalAdvance(term.name)
            centred = self.to_screen(self._peak(term), 1).x() - width / 2
            left = max(free_from, min(frame.right() - width, centred))
            painter.drawText(QPointF(left, frame.top() - 6), term.name)
            free_from = left + width + 6
        if self.value is not None and not isnan(self.value):
            x = max(frame.left(), min(frame.right(), self.to_screen(self.value, 0).x()))
            painter.setPen(pen(colours.text, 2))
            painter.drawLine(QLineF(x, frame.top(), x, frame.bottom() + 3))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        corner = self._corner_at(event.position())
        self._drag = _CornerDrag(self._source, corner) if corner else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, frame, drag = event.position(), self._frame(), self._drag
        if drag is None:
            self.setCursor(
                Qt.CursorShape.PointingHandCursor
                if self._corner_at(at)
                else Qt.CursorShape.ArrowCursor
            )
            return
        length = self._high - self._low
        x = self._low + (at.x() - frame.left()) / frame.width() * length
        text = with_corner_at(
            drag.source, drag.corner, x, (frame.bottom() - at.y()) / frame.height(), length
        )
        if text != self._document.text:
            self._document.replace_text(text, continues=drag.has_edited)
            drag.has_edited = True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag = None
        self.show_variable(self.variable, self._source)

    def _corner_at(self, pixel: QPointF) -> Corner | None:
        """The corner that can be dragged at this pixel, if the plot shows the current text."""
        near = {
            QLineF(self.to_screen(corner.x, corner.y), pixel).length(): corner
            for corner in self._corners
            if corner.low < corner.high
        }
        is_current = self._source.text == self._document.text
        return near[min(near)] if near and min(near) <= _REACH and is_current else None

    def _title(self) -> str:
        if self.value is None:
            return self.variable.name
        if isnan(self.value):
            return _("{name}: no rule fires").format(name=self.variable.name)
        return f"{self.variable.name} = {self.value:z.4g}"

    def _frame(self) -> QRectF:
        line = self.fontMetrics().height()
        return QRectF(self.rect()).adjusted(8, 2 * line + 8, -8, -line - 6)

    def _curve(self, term: Term) -> list[Point]:
        if term.shape is None:
            return []
        if corners := term.shape.corners:
            inside = [(x, y) for x, y in corners if self._low <= x <= self._high]
            degree = term.shape.membership()
            return [(self._low, degree(self._low)), *inside, (self._high, degree(self._high))]
        places, _widths = grid(self._low, self._high, [term.shape], _CELLS)
        return list(zip(places.tolist(), sample(term.shape, places).tolist(), strict=True))

    def _peak(self, term: Term) -> float:
        """The middle of a term's first top, where its name goes."""
        curve = self._curves[term.name] or [(self._low, 0.0)]
        top = max(y for _x, y in curve)
        points = next(list(run) for y, run in groupby(curve, lambda point: point[1]) if y == top)
        return (points[0][0] + points[-1][0]) / 2

    def _polygon(self, points: list[Point]) -> QPolygonF:
        return QPolygonF([self.to_screen(x, y) for x, y in points])

    def _draw_axis(self, painter: QPainter, colours: Colours) -> None:
        frame, line = self._frame(), self.fontMetrics().height()
        painter.setPen(pen(colours.faint))
        painter.drawLine(frame.bottomLeft(), frame.bottomRight())
        low, high = self.variable.extent
        for x in (low, (low + high) / 2, high):
            foot = self.to_screen(x, 0)
            painter.drawLine(foot, foot + QPointF(0, 4))
            room = QRectF(foot.x() - 60, foot.y() + 4, 120, line)
            painter.drawText(room, Qt.AlignmentFlag.AlignCenter, f"{x:z.4g}")

    def _draw_outline(self, painter: QPainter, colours: Colours) -> None:
        if self.outline is None:
            return
        stride = max(1, len(self.outline[0]) // _MOST_SET_POINTS)
        places, heights = self.outline[0][::stride], np.minimum(1, self.outline[1][::stride])
        points = list(zip(places.tolist(), heights.tolist(), strict=True))
        fill = translucent(colours.warning, 0.5)
        if self.variable.is_crisp:
            for x, y in points:
                bar = QRectF(self.to_screen(x, y), self.to_screen(x, 0))
                painter.fillRect(bar.adjusted(-5, 0, 5, 0), fill)
        else:
            set_style(painter, None, fill)
            painter.drawPolygon(self._polygon([(points[0][0], 0), *points, (points[-1][0], 0)]))

"""The rules in the editor as a flowchart, with the live path lit."""

from itertools import accumulate

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPolygonF
from PySide6.QtWidgets import QFrame, QScrollArea

from exmor.control import CompiledController
from exmor.rules.evaluator import DecisionTree
from exmor.rules.flowchart import BoxShape, ChartBox, Visit, flowchart

from ..common.i18n import _
from ..common.theme import Colours, pen, set_style
from ..common.widgets import Canvas, fill_layout, label
from ..common.words import answer
from ..model.workspace import Workspace
from .panel import Panel

MOST_RULES = 200
_SMALLEST_SCALE = 0.75
_WIDEST_BOX = 26  # characters; a longer text wraps
_TEXT = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap


class Flowchart(Canvas):
    """Draws the boxes and the arrows of a tree. `visits` are the branches that are lit."""

    def __init__(self) -> None:
        super().__init__()
        self.boxes: list[ChartBox] = []
        self.visits: set[Visit] = set()
        self._places: list[QRectF] = []
        self._extent = QRectF()

    def lay_out(self, boxes: list[ChartBox]) -> None:
        """Place these boxes on a grid whose rows and columns fit their texts."""
        metrics = QFontMetricsF(self.font())
        room = QRectF(0, 0, _WIDEST_BOX * metrics.averageCharWidth(), 1000)
        sizes = [metrics.boundingRect(room, _TEXT, box.text).adjusted(0, 0, 14, 8) for box in boxes]
        widths, heights = [0.0] * len(boxes), [0.0] * len(boxes)
        for box, size in zip(boxes, sizes, strict=True):
            widths[box.column] = max(widths[box.column], size.width())
            heights[box.row] = max(heights[box.row], size.height())
        across, down = metrics.horizontalAdvance(answer(1)) + 18, metrics.height() + 8
        lefts = [*accumulate((width + across for width in widths), initial=4.0)]
        tops = [*accumulate((height + down for height in heights), initial=8.0)]
        self.boxes, self._extent = boxes, QRectF(0, 0, 1, 1)
        self._places = [
            QRectF(lefts[b.column], tops[b.row], widths[b.column], heights[b.row]) for b in boxes
        ]
        for place in self._places:
            self._extent |= place.adjusted(0, 0, 4, 4)
        self.setMinimumSize((self._extent.size() * _SMALLEST_SCALE).toSize())
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        return self._extent.size().toSize()

    def is_lit(self, box: ChartBox) -> bool:
        if box.shape is BoxShape.RULE:
            return not self.visits.isdisjoint([(box.rule, 0.0), (box.rule, 1.0)])
        return box.visit in self.visits

    def draw(self, painter: QPainter, colours: Colours) -> None:
        scale = min(1, self.width() / self._extent.width(), self.height() / self._extent.height())
        painter.scale(scale, scale)
        for box, place in zip(self.boxes, self._places, strict=True):
            if box.parent is not None and box.visit:
                self._draw_arrow(painter, box.parent, place, box.visit, colours)
            is_lit = self.is_lit(box)
            style = Qt.PenStyle.DashLine if box.shape is BoxShape.LINK else Qt.PenStyle.SolidLine
            outline = pen(colours.text, 2, style) if is_lit else pen(colours.faint, 1, style)
            set_style(painter, outline, colours.lit if is_lit else colours.base)
            rounding = 2 if box.shape is BoxShape.RULE else 11
            painter.drawRoundedRect(place, rounding, rounding)
            painter.setPen(QColor(colours.text))
            painter.drawText(place, _TEXT, box.text)

    def _draw_arrow(
        self, painter: QPainter, parent: int, to: QRectF, visit: Visit, colours: Colours
    ) -> None:
        origin, is_lit = self._places[parent], visit in self.visits
        if origin.top() == to.top():
            line = QLineF(origin.right(), to.center().y(), to.left(), to.center().y())
            caption = line.p1() + QPointF(4, -5)
        else:
            line = QLineF(to.center().x(), origin.bottom(), to.center().x(), to.top())
            caption = line.p1() + QPointF(7, painter.fontMetrics().ascent() + 2)
        colour = colours.text if is_lit else colours.faint
        set_style(painter, pen(colour, 2.5 if is_lit else 1), colour)
        painter.drawLine(line)
        barbs = [QLineF.fromPolar(6, line.angle() + turn).p2() + line.p2() for turn in (150, -150)]
        painter.drawPolygon(QPolygonF([line.p2(), *barbs]))
        source = self.boxes[parent]
        if source.shape is BoxShape.RULE and not source.text.endswith(":"):
            painter.drawText(caption, answer(visit[1]))


class DiagramPanel(Panel):
    """The panel with the flowchart of the level in the editor."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.chart = Flowchart()
        self._drawn: CompiledController | None = None
        self._remark = label(
            _("This is for trees of up to {count} rules.").format(count=MOST_RULES)
        )
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setWidget(self.chart)
        fill_layout(self.column, self._remark, area, stretch=area)

    def use_look(self) -> None:
        self._drawn = None
        super().use_look()

    def refresh(self) -> None:
        document = self.workspace.document
        tree = self.session.experiment.setup.controllers.get(document.level, document.controller)
        if tree is not self._drawn:
            self._drawn = tree
            fits = isinstance(tree, DecisionTree) and tree.rule_count <= MOST_RULES
            self.chart.lay_out(flowchart(tree) if fits and isinstance(tree, DecisionTree) else [])
            self._remark.setVisible(not fits)
        path = self.session.lookahead.paths.get(document.level, [])
        self.chart.visits = {(rule.number, rule.held) for rule in path}
        self.chart.update()

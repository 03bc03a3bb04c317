"""The margin: breakpoints, line numbers, and each rule's hits or, if fuzzy, its strength."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QMouseEvent, QPainter

from exmor.fuzzy.controller import FuzzyController
from exmor.rules.coverage import Hits

from ..common.i18n import _
from ..common.theme import Colours
from ..common.widgets import Canvas
from ..model.document import RuleDocument
from ..model.session import Session

if TYPE_CHECKING:
    from .text import RuleText

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Gutter(Canvas):
    def __init__(self, editor: "RuleText", document: RuleDocument, session: Session) -> None:
        super().__init__(editor)
        self._editor, self._document, self._session = editor, document, session
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip(_("A rule's yes/no counts or strength.\nClick for a breakpoint."))

    def wanted_width(self) -> int:
        return sum(self._column_widths()) + 6

    def strength(self, rule: int) -> float | None:
        """Of a fuzzy rule that is being asked."""
        level, run = self._document.level, self._session.experiment
        driver = run.setup.controllers.get(level)
        is_live = isinstance(driver, FuzzyController) and driver.text == self._document.text
        strengths = self._session.lookahead.strengths.get(level)
        return strengths.get(rule, 0.0) if is_live and strengths is not None else None

    def hit_label(self, rule: int) -> str:
        if (strength := self.strength(rule)) is not None:
            return f"{strength:.2f}"
        hits = self._hits()
        yes, no = hits.get((rule, 1.0), 0), hits.get((rule, 0.0), 0)
        return f"{_short(yes)}/{_short(no)}" if hits and not self._is_fuzzy() else ""

    def draw(self, painter: QPainter, colours: Colours) -> None:
        painter.fillRect(self.rect(), QColor(colours.window))
        painter.setFont(self._small_font())
        dot, counts, numbers = self._column_widths()
        height, document = self._editor.fontMetrics().height(), self._document
        for block, top in self._editor.visible_lines():
            line = block.blockNumber() + 1
            painter.setPen(QColor(colours.faint))
            painter.drawText(QRectF(dot + counts, top, numbers, height), _RIGHT, str(line))
            rule = document.assistant.rule_at_line.get(line)
            if rule is None:
                continue
            if strength := self.strength(rule):
                painter.fillRect(
                    QRectF(dot, top + 1, counts * strength, height - 2), QColor(colours.lit)
                )
            painter.setPen(QColor(colours.accent))
            painter.drawText(QRectF(dot, top, counts, height), _RIGHT, self.hit_label(rule))
            if (document.level, rule) in self._session.breakpoints.rules:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(colours.error))
                painter.drawEllipse(QPointF(dot * 0.6, top + height / 2), dot * 0.36, dot * 0.36)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        cursor = self._editor.cursorForPosition(event.position().toPoint())
        self._editor.toggle_breakpoint(cursor.blockNumber() + 1)

    def _is_fuzzy(self) -> bool:
        return isinstance(self._document.controller, FuzzyController)

    def _hits(self) -> Hits:
        behaviour = self._session.experiment.stack.behaviours.get(self._document.level)
        return (
            behaviour.hits if behaviour and behaviour.controller.text == self._document.text else {}
        )

    def _small_font(self) -> QFont:
        font = self._editor.font()
        font.setPointSizeF(font.pointSizeF() * 0.8)
        return font

    def _column_widths(self) -> tuple[int, int, int]:
        digit = QFontMetrics(self._small_font()).horizontalAdvance("0")
        return 2 * digit, 7 * digit + 1, (1 + max(2, len(str(self._editor.blockCount())))) * digit


def _short(count: int) -> str:
    """At most three characters, up to many hours of driving."""
    if count < 1000:
        return str(count)
    return f"{count // 1000}k" if count < 100_000 else f"{count / 1e6:.1f}M".lstrip("0")

"""The margin: breakpoints, line numbers, and each rule's hits or, if fuzzy, its strength."""

from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QMouseEvent, QPainter, QTextBlock
from PySide6.QtWidgets import QPlainTextEdit

from exmor.fuzzy.controller import FuzzyController

from ..common.i18n import _
from ..common.theme import Colours, set_style
from ..common.widgets import Canvas
from ..model.document import RuleDocument
from ..model.session import Session

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def visible_lines(editor: QPlainTextEdit) -> Iterator[tuple[QTextBlock, float]]:
    """Each line that is on the screen, and the height in pixels at which it starts."""
    block = editor.firstVisibleBlock()
    top = editor.blockBoundingGeometry(block).translated(editor.contentOffset()).top()
    while block.isValid() and top < editor.viewport().height():
        yield block, top
        top += editor.blockBoundingRect(block).height()
        block = block.next()


class Gutter(Canvas):
    """The margin to the left of the editor's text."""

    line_clicked = Signal(int)

    def __init__(self, editor: QPlainTextEdit, document: RuleDocument, session: Session) -> None:
        super().__init__(editor)
        self._editor, self._document, self._session = editor, document, session
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip(_("A rule's yes/no counts or strength.\nClick for a breakpoint."))

    def wanted_width(self) -> int:
        return sum(self._column_widths()) + 6

    def strength(self, rule: int) -> float | None:
        """How strongly a fuzzy rule fires now, or None if this text is not the one being asked."""
        level, run = self._document.level, self._session.experiment
        driver = run.setup.controllers.get(level)
        is_live = isinstance(driver, FuzzyController) and driver.text == self._document.text
        strengths = self._session.lookahead.strengths.get(level)
        return strengths.get(rule, 0.0) if is_live and strengths is not None else None

    def hit_label(self, rule: int) -> str:
        """What stands beside a rule: its strength if it is fuzzy, else its yes/no counts."""
        if (strength := self.strength(rule)) is not None:
            return f"{strength:.2f}"
        behaviour = self._session.experiment.stack.behaviours.get(self._document.level)
        if not behaviour or behaviour.controller.text != self._document.text:
            return ""
        yes, no = behaviour.hits.get((rule, 1.0), 0), behaviour.hits.get((rule, 0.0), 0)
        is_fuzzy = isinstance(self._document.controller, FuzzyController)
        return f"{_short(yes)}/{_short(no)}" if behaviour.hits and not is_fuzzy else ""

    def draw(self, painter: QPainter, colours: Colours) -> None:
        painter.fillRect(self.rect(), QColor(colours.window))
        painter.setFont(self._small_font())
        dot, counts, numbers = self._column_widths()
        height, document = self._editor.fontMetrics().height(), self._document
        for block, top in visible_lines(self._editor):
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
                set_style(painter, None, colours.error)
                painter.drawEllipse(QPointF(dot * 0.6, top + height / 2), dot * 0.36, dot * 0.36)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        cursor = self._editor.cursorForPosition(event.position().toPoint())
        self.line_clicked.emit(cursor.blockNumber() + 1)

    def _small_font(self) -> QFont:
        font = self._editor.font()
        font.setPointSizeF(font.pointSizeF() * 0.8)
        return font

    def _column_widths(self) -> tuple[int, int, int]:
        digit = QFontMetrics(self._small_font()).horizontalAdvance("0")
        return 2 * digit, 7 * digit + 1, (1 + max(2, len(str(self._editor.blockCount())))) * digit


def _short(count: int) -> str:
    """A count in at most three characters, up to many hours of driving."""
    if count < 1000:
        return str(count)
    return f"{count // 1000}k" if count < 100_000 else f"{count / 1e6:.1f}M".lstrip("0")

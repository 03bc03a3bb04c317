"""The text of one level, with its faults underlined and the current decision lit."""

from math import ceil

from PySide6.QtCore import QEvent, QMimeData, QPoint, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTextCharFormat,
    QTextCursor,
)
from PySide6.QtWidgets import QApplication, QFrame, QPlainTextEdit, QTextEdit, QToolTip

from exmor.text.assistance import RuleTrace
from exmor.text.diagnostics import Diagnostic
from exmor.text.source import Place
from exmor.text.textfile import with_newlines

from ..common.i18n import _
from ..common.theme import code_font, colours_of, translucent
from ..common.widgets import as_tooltip
from ..common.words import answer
from ..model.document import RuleDocument, qt_length
from ..model.session import Session
from .completer import Completer
from .gutter import Gutter, visible_lines
from .highlighter import Highlighter


class RuleText(QPlainTextEdit):
    """The text editor for one level's rules. `lit` holds the rules of the current decision."""

    def __init__(self, document: RuleDocument, session: Session) -> None:
        super().__init__()
        self.lit: list[RuleTrace] = []
        self._rules, self._session = document, session
        self._lit_places: list[tuple[Place, float]] = []
        self.setDocument(document.content)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(_("Rules"))
        self.gutter = Gutter(self, document, session)
        self.completer = Completer(self, document)
        self._colours = colours_of(self)
        self._highlighter = Highlighter(document, self._colours)
        self.use_look()
        self.gutter.line_clicked.connect(self.toggle_breakpoint)
        self.blockCountChanged.connect(self._place_gutter)
        self.updateRequest.connect(lambda: self.gutter.update())
        document.loaded.connect(lambda: self.moveCursor(QTextCursor.MoveOperation.Start))
        document.rechecked.connect(self._highlighter.update_language)
        document.rechecked.connect(self._update_selections)
        document.changed.connect(self._update_lit_rules)
        session.moved.connect(self._update_lit_rules)
        self._update_lit_rules()

    def use_look(self) -> None:
        """Take on a new theme or text size."""
        self.setFont(code_font())
        self.document().setDefaultFont(self.font())
        self.setTabStopDistance(4 * self.fontMetrics().horizontalAdvance(" "))
        if self._colours != colours_of(self):
            self._colours = colours_of(self)
            self._highlighter.set_colours(self._colours)
        self._place_gutter()
        self._update_selections()

    def cursor_at(self, place: Place) -> QTextCursor:
        """A cursor that selects a place in the text."""
        block = self.document().findBlockByNumber(min(place.line, self.blockCount()) - 1)
        text = self._rules.checked.source.line(place.line) if self._rules.is_checked else ""
        before = qt_length(text[: place.column - 1])
        # A place may run on over several lines.
        length = qt_length(text[place.column - 1 :][: place.length].ljust(place.length))
        last, cursor = self.document().characterCount() - 1, QTextCursor(block)
        cursor.setPosition(min(last, block.position() + before))
        cursor.setPosition(min(last, cursor.position() + length), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def go_to(self, place: Place) -> None:
        self.setTextCursor(self.cursor_at(place))
        self.setFocus()

    def select_last_line(self) -> None:
        self.moveCursor(QTextCursor.MoveOperation.End)
        self.moveCursor(QTextCursor.MoveOperation.StartOfBlock, QTextCursor.MoveMode.KeepAnchor)
        self.setFocus()

    def toggle_breakpoint(self, line: int) -> None:
        """Set or clear a breakpoint on the rule that starts on that line, or else the one above."""
        starts = self._rules.assistant.rule_at_line
        if start := max((each for each in starts if each <= line), default=None):
            self._session.breakpoints.toggle(self._rules.level, starts[start])
            self.gutter.update()

    def explanation_at(self, point: QPoint) -> str:
        """The tooltip for a point of the viewport: any fault there, and what the word means."""
        cursor = self.cursorForPosition(point)
        line, text = cursor.blockNumber() + 1, cursor.block().text()
        if cursor.atBlockEnd() and point.x() > self.cursorRect(cursor).right() + 4:
            return "\n".join(_annotation(rule) for rule in self.lit if rule.line == line)
        # The cursor lies between two characters; the pointer is over one of them.
        units = cursor.positionInBlock() - (1 if point.x() < self.cursorRect(cursor).x() else 0)
        before = text.encode("utf-16-le")[: 2 * max(0, units)]
        column = len(before.decode("utf-16-le", "ignore")) + 1
        texts = [
            f"{found.message}\n{found.hint}"
            for found in self._rules.checked.diagnostics
            if found.line == line and 0 <= column - (found.column or 0) < max(1, found.length)
        ]
        return "\n".join([*texts, self._rules.assistant.describe(line, column)]).strip()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.completer.handles(event):
            event.ignore()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            line = self.textCursor().block().text()[: self.textCursor().positionInBlock()]
            indent = line[: len(line) - len(line.lstrip(" \t"))] if self._rules.is_fuzzy else ""
            self.insertPlainText("\n" + indent)  # with Shift, Qt's own break would not be counted
            self.ensureCursorVisible()
        else:
            super().keyPressEvent(event)
            self.completer.update_popup(event)

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        """Take text only. A dropped file is for the window to open."""
        return source.hasText() and not any(url.isLocalFile() for url in source.urls())

    def insertFromMimeData(self, source: QMimeData) -> None:
        self.insertPlainText(with_newlines(source.text()))
        self.ensureCursorVisible()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = self.explanation_at(event.pos())
            QToolTip.showText(event.globalPos(), as_tooltip(text) if text else "", self)
            return True
        return super().viewportEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_gutter()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        annotations = {
            rule.line: _annotation(rule) for rule in self.lit if rule.test and not rule.is_graded
        }
        font = QApplication.font()  # narrower than the code's, as room is short
        font.setPointSizeF(font.pointSizeF() * 0.9)
        with QPainter(self.viewport()) as painter:
            painter.setFont(font)
            painter.setPen(QColor(self._colours.warning))
            for block, top in visible_lines(self):
                if text := annotations.get(block.blockNumber() + 1):
                    end = block.layout().lineAt(block.layout().lineCount() - 1).naturalTextRect()
                    left = end.right() + 10
                    room = QRectF(
                        left, top + end.top(), self.viewport().width() - left, end.height()
                    )
                    fitted = painter.fontMetrics().elidedText(
                        text, Qt.TextElideMode.ElideRight, int(room.width())
                    )
                    painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, fitted)

    def _place_gutter(self) -> None:
        width = self.gutter.wanted_width()
        self.setViewportMargins(width, 0, 0, 0)
        self.gutter.setGeometry(0, 0, width, self.height())

    def _update_lit_rules(self) -> None:
        """Light the rules of the current decision, if the robot is driven by this very text."""
        level = self._rules.level
        in_charge = self._session.experiment.setup.controllers.get(level)
        is_this_text = in_charge is not None and in_charge.text == self._rules.text
        self.lit = self._session.lookahead.paths.get(level, []) if is_this_text else []
        # In coarse steps, as marking is slow and a fuzzy rule's strength changes with every tick.
        marks = [(place, ceil(held * 5) / 5) for rule in self.lit for place, held in rule.marks]
        if marks != self._lit_places:
            self._lit_places = marks
            self._update_selections()
        self.viewport().update()
        self.gutter.update()

    def _update_selections(self) -> None:
        selections = []
        for place, held in self._lit_places:
            style = QTextCharFormat()
            style.setBackground(
                translucent(self._colours.lit, held) if held else QColor(self._colours.unlit)
            )
            selections.append(_selection(self.cursor_at(place), style))
        if self._rules.is_checked:
            selections += [self._underline(d) for d in self._rules.checked.diagnostics if d.line]
        self.setExtraSelections(selections)

    def _underline(self, found: Diagnostic) -> QTextEdit.ExtraSelection:
        column = found.column or 1
        if not found.length:  # something is missing, so underline what it should follow
            column = max(1, column - 1)
        style = QTextCharFormat()
        style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        style.setUnderlineColor(QColor(self._colours.of_severity(found.severity)))
        return _selection(self.cursor_at(Place(found.line or 1, column, found.length or 1)), style)


def _selection(cursor: QTextCursor, style: QTextCharFormat) -> QTextEdit.ExtraSelection:
    selection = QTextEdit.ExtraSelection()
    selection.cursor, selection.format = cursor, style
    return selection


def _annotation(rule: RuleTrace) -> str:
    result = answer(rule.held, rule.is_graded)
    return f"{result}: {rule.values}" if rule.values else result

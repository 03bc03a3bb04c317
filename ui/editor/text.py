"""The text of one level, with its faults underlined and the current decision lit."""

from collections.abc import Iterator
from math import ceil

from PySide6.QtCore import QEvent, QMimeData, QPoint, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFontMetrics,
    QHelpEvent,
    QKeyEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTextBlock,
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
from .gutter import Gutter
from .highlighter import Highlighter


class RuleText(QPlainTextEdit):
    def __init__(self, document: RuleDocument, session: Session) -> None:
        super().__init__()
        self.lit: list[RuleTrace] = []
        self._rules, self._session = document, session
        self._marks: list[tuple[Place, float]] = []
        self.setDocument(document.content)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(_("Rules"))
        self.gutter = Gutter(self, document, session)
        self.completer = Completer(self, document)
        self._colours = colours_of(self)
        self._highlighter = Highlighter(document, self._colours)
        self.use_look()
        self.blockCountChanged.connect(self._place_gutter)
        self.updateRequest.connect(lambda: self.gutter.update())
        document.loaded.connect(lambda: self.moveCursor(QTextCursor.MoveOperation.Start))
        document.rechecked.connect(self._highlighter.follow_language)
        document.rechecked.connect(self._mark)
        document.changed.connect(self._light)
        session.moved.connect(self._light)
        self._light()

    def use_look(self) -> None:
        self.setFont(code_font())
        self.document().setDefaultFont(self.font())
        self.setTabStopDistance(4 * self.fontMetrics().horizontalAdvance(" "))
        if self._colours != colours_of(self):
            self._colours = colours_of(self)
            self._highlighter.use(self._colours)
        self._place_gutter()
        self._mark()

    def cursor_at(self, place: Place) -> QTextCursor:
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
        """On the rule that starts on that line, or else on the one above."""
        starts = self._rules.assistant.rule_at_line
        if start := max((each for each in starts if each <= line), default=None):
            self._session.breakpoints.toggle(self._rules.level, starts[start])
            self.gutter.update()

    def visible_lines(self) -> Iterator[tuple[QTextBlock, float]]:
        block = self.firstVisibleBlock()
        top = self.blockBoundingGeometry(block).translated(self.contentOffset()).top()
        while block.isValid() and top < self.viewport().height():
            yield block, top
            top += self.blockBoundingRect(block).height()
            block = block.next()

    def explanation_at(self, point: QPoint) -> str:
        cursor = self.cursorForPosition(point)
        line, text = cursor.blockNumber() + 1, cursor.block().text()
        if cursor.atBlockEnd() and point.x() > self.cursorRect(cursor).right() + 4:
            return "\n".join(_annotation(rule) for rule in self.lit if rule.line == line)
        # The cursor lies between two characters; the pointer is over one of them.
        units = cursor.positionInBlock() - (point.x() < self.cursorRect(cursor).x())
        column = (
            len(text.encode("utf-16-le")[: 2 * max(0, units)].decode("utf-16-le", "ignore")) + 1
        )
        said = [
            f"{found.message}\n{found.hint}"
            for found in self._rules.checked.diagnostics
            if found.line == line and 0 <= column - (found.column or 0) < max(1, found.length)
        ]
        return "\n".join([*said, self._rules.assistant.describe(line, column)]).strip()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.completer.takes(event):
            event.ignore()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            line = self.textCursor().block().text()[: self.textCursor().positionInBlock()]
            indent = line[: len(line) - len(line.lstrip(" \t"))] if self._rules.is_fuzzy else ""
            self.insertPlainText("\n" + indent)  # with Shift, Qt's own break would not be counted
            self.ensureCursorVisible()
        else:
            super().keyPressEvent(event)
            self.completer.follow(event)

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        """A dropped file is for the window to open."""
        return source.hasText() and not any(url.isLocalFile() for url in source.urls())

    def insertFromMimeData(self, source: QMimeData) -> None:
        self.insertPlainText(with_newlines(source.text()))
        self.ensureCursorVisible()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            said = self.explanation_at(event.pos())
            QToolTip.showText(event.globalPos(), said and as_tooltip(said), self)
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
            for block, top in self.visible_lines():
                if text := annotations.get(block.blockNumber() + 1):
                    end = block.layout().lineAt(block.layout().lineCount() - 1).naturalTextRect()
                    left = end.right() + 10
                    room = QRectF(
                        left, top + end.top(), self.viewport().width() - left, end.height()
                    )
                    fitted = QFontMetrics(font).elidedText(
                        text, Qt.TextElideMode.ElideRight, int(room.width())
                    )
                    painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, fitted)

    def _place_gutter(self) -> None:
        width = self.gutter.wanted_width()
        self.setViewportMargins(width, 0, 0, 0)
        self.gutter.setGeometry(0, 0, width, self.height())

    def _light(self) -> None:
        """Only rules that are the ones in the editor can be lit."""
        level = self._rules.level
        in_charge = self._session.experiment.setup.controllers.get(level)
        is_this_text = in_charge is not None and in_charge.text == self._rules.text
        self.lit = self._session.lookahead.paths.get(level, []) if is_this_text else []
        # In coarse steps, as marking is slow and a fuzzy rule's strength changes with every tick.
        marks = [(place, ceil(held * 5) / 5) for rule in self.lit for place, held in rule.marks]
        if marks != self._marks:
            self._marks = marks
            self._mark()
        self.viewport().update()
        self.gutter.update()

    def _mark(self) -> None:
        selections = []
        for place, held in self._marks:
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
        if not found.length:  # something is missing, so mark what it should follow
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
    said = answer(rule.held, rule.is_graded)
    return f"{said}: {rule.values}" if rule.values else said

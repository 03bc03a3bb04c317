"""Offers words while the student types, each with what it means."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QStandardItem, QStandardItemModel, QTextCursor
from PySide6.QtWidgets import QCompleter, QPlainTextEdit, QTreeView

from ..model.document import RuleDocument, qt_length

_ITS_KEYS = (Qt.Key.Key_Enter, Qt.Key.Key_Return, Qt.Key.Key_Tab, Qt.Key.Key_Escape)


class Completer(QCompleter):
    def __init__(self, editor: QPlainTextEdit, document: RuleDocument) -> None:
        super().__init__(editor)
        self._editor, self._document = editor, document
        self._offers = QStandardItemModel(self)
        self._list = QTreeView(headerHidden=True, rootIsDecorated=False, allColumnsShowFocus=True)
        self.setModel(self._offers)
        self.setPopup(self._list)
        self.setWidget(editor)
        self.setMaxVisibleItems(10)
        self.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.activated.connect(self._insert)

    def takes(self, event: QKeyEvent) -> bool:
        return self._list.isVisible() and event.key() in _ITS_KEYS

    def follow(self, event: QKeyEvent) -> None:
        """Open, narrow or close the list after a key."""
        narrows = self._list.isVisible() and event.key() == Qt.Key.Key_Backspace and self._begun()
        asks_for_a_term = event.text() == " " and self._before_cursor().lower().endswith(" is ")
        if narrows or asks_for_a_term or re.fullmatch(r"[\w.=<>]", event.text()):
            self.offer()
        elif event.text() or event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._list.hide()

    def offer(self) -> None:
        line = self._editor.textCursor().blockNumber() + 1
        completions = self._document.assistant.completions(self._before_cursor(), line)[:50]
        # Once a word is whole, Enter must start a new line.
        if not completions or self._begun().lower() in (each.word for each in completions):
            self._list.hide()
            return
        self._offers.clear()
        for completion in completions:
            self._offers.appendRow([QStandardItem(text) for text in completion])
        widths = [self._list.sizeHintForColumn(column) + 16 for column in (0, 1)]
        self._list.setColumnWidth(0, widths[0])
        place = self._editor.cursorRect().translated(self._editor.viewport().pos())
        place.setWidth(sum(widths) + self._list.verticalScrollBar().sizeHint().width())
        self.complete(place)
        self._list.setCurrentIndex(self.completionModel().index(0, 0))

    def _insert(self, word: str) -> None:
        cursor = self._editor.textCursor()
        cursor.setPosition(
            cursor.position() - qt_length(self._begun()), QTextCursor.MoveMode.KeepAnchor
        )
        cursor.insertText(word)

    def _before_cursor(self) -> str:
        cursor = self._editor.textCursor()
        cursor.clearSelection()
        cursor.movePosition(QTextCursor.MoveOperation.StartOfBlock, QTextCursor.MoveMode.KeepAnchor)
        return cursor.selectedText()

    def _begun(self) -> str:
        return re.split(r"[^\w.]", self._before_cursor()[-200:])[-1]

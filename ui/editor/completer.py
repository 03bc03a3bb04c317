"""Offers words while the student types, each with what it means."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QStandardItem, QStandardItemModel, QTextCursor
from PySide6.QtWidgets import QCompleter, QPlainTextEdit, QTreeView

from ..model.document import RuleDocument, qt_length

_POPUP_KEYS = (Qt.Key.Key_Enter, Qt.Key.Key_Return, Qt.Key.Key_Tab, Qt.Key.Key_Escape)


class Completer(QCompleter):
    """The list of words that pops up at the editor's cursor."""

    def __init__(self, editor: QPlainTextEdit, document: RuleDocument) -> None:
        super().__init__(
            editor,
            completionMode=QCompleter.CompletionMode.UnfilteredPopupCompletion,
            maxVisibleItems=10,
        )
        self._editor, self._document = editor, document
        self._model = QStandardItemModel(self)
        self._popup = QTreeView(headerHidden=True, rootIsDecorated=False, allColumnsShowFocus=True)
        self.setModel(self._model)
        self.setPopup(self._popup)
        self.setWidget(editor)
        self.activated.connect(self._insert)

    def handles(self, event: QKeyEvent) -> bool:
        """Whether this key is meant for the open list, and not for the text."""
        return self._popup.isVisible() and event.key() in _POPUP_KEYS

    def update_popup(self, event: QKeyEvent) -> None:
        """Open, narrow or close the list after a key."""
        is_erasing = self._popup.isVisible() and event.key() == Qt.Key.Key_Backspace
        wants_term = event.text() == " " and self._before_cursor().lower().endswith(" is ")
        if (is_erasing and self._prefix()) or wants_term or re.fullmatch(r"[\w.=<>]", event.text()):
            self.offer()
        elif event.text() or event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._popup.hide()

    def offer(self) -> None:
        """Show the completions for the word at the cursor, or close the list if there are none."""
        line = self._editor.textCursor().blockNumber() + 1
        completions = self._document.assistant.completions(self._before_cursor(), line)[:50]
        # Once a word is whole, Enter must start a new line.
        if not completions or self._prefix().lower() in (each.word for each in completions):
            self._popup.hide()
            return
        self._model.clear()
        for completion in completions:
            self._model.appendRow([QStandardItem(text) for text in completion])
        widths = [self._popup.sizeHintForColumn(column) + 16 for column in (0, 1)]
        self._popup.setColumnWidth(0, widths[0])
        place = self._editor.cursorRect().translated(self._editor.viewport().pos())
        place.setWidth(sum(widths) + self._popup.verticalScrollBar().sizeHint().width())
        self.complete(place)
        self._popup.setCurrentIndex(self.completionModel().index(0, 0))

    def _insert(self, word: str) -> None:
        cursor = self._editor.textCursor()
        cursor.setPosition(
            cursor.position() - qt_length(self._prefix()), QTextCursor.MoveMode.KeepAnchor
        )
        cursor.insertText(word)

    def _before_cursor(self) -> str:
        cursor = self._editor.textCursor()
        cursor.clearSelection()
        cursor.movePosition(QTextCursor.MoveOperation.StartOfBlock, QTextCursor.MoveMode.KeepAnchor)
        return cursor.selectedText()

    def _prefix(self) -> str:
        """The part of a word that stands before the cursor."""
        return re.split(r"[^\w.]", self._before_cursor()[-200:])[-1]

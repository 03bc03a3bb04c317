"""Colours the words of a text."""

from PySide6.QtGui import QColor, QFont, QSyntaxHighlighter, QTextCharFormat

from exmor.text.assistance import Highlight

from ..common.theme import Colours
from ..model.document import RuleDocument, qt_length

_LONGEST_COLOURED_LINE = 2000


class Highlighter(QSyntaxHighlighter):
    """Colours a document's words as its language's assistant classifies them."""

    def __init__(self, document: RuleDocument, colours: Colours) -> None:
        super().__init__(document.content)
        self._source = document
        self._language = type(document.assistant)
        self.set_colours(colours)

    def update_language(self) -> None:
        """Colour the whole text again if it has changed to another language."""
        if self._language is not type(self._source.assistant):
            self._language = type(self._source.assistant)
            self.rehighlight()

    def set_colours(self, colours: Colours) -> None:
        self._formats = {kind: QTextCharFormat() for kind in Highlight}
        for kind, style in self._formats.items():
            style.setForeground(QColor(colours.of_highlight(kind)))
        self._formats[Highlight.LABEL].setFontWeight(QFont.Weight.Bold)
        self.rehighlight()

    def highlightBlock(self, text: str) -> None:
        for start, end, kind in self._source.assistant.highlights(text[:_LONGEST_COLOURED_LINE]):
            self.setFormat(qt_length(text[:start]), qt_length(text[start:end]), self._formats[kind])

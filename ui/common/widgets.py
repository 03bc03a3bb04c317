"""Small parts that several panels use. They show users' text as text, never as markup."""

import html
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QDropEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QTreeWidget,
    QVBoxLayout,
    QWidget,
)

from exmor.text.diagnostics import ExmorError

from .theme import Colours, colours_of


def label(text: str = "", *, wraps: bool = True) -> QLabel:
    """A label that shows plain text, never markup."""
    return QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wraps)


def fill_layout(
    layout: QBoxLayout,
    *parts: QWidget,
    stretch: QWidget | None = None,
    margins: tuple[int, int, int, int] | None = None,
) -> None:
    """Add the parts in order. The one named as `stretch` takes the spare room.

    `margins` are pixels to the left, top, right and bottom.
    """
    if margins:
        layout.setContentsMargins(*margins)
    for part in parts:
        layout.addWidget(part, 1 if part is stretch else 0)


def scrolling(*parts: QWidget) -> QScrollArea:
    """A scroll area with the parts from top to bottom, so that a short dock clips none."""
    content, area = QWidget(), QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    column = QVBoxLayout(content)
    column.setSpacing(4)
    fill_layout(column, *parts, margins=(0, 0, 0, 0))
    column.addStretch()
    area.setWidget(content)
    area.setMinimumWidth(16 * area.fontMetrics().height())
    return area


def button(text: str, do: Callable[[], object]) -> QPushButton:
    """A push button that calls `do` with no arguments."""
    widget = QPushButton(text)
    widget.clicked.connect(lambda: do())
    return widget


def table(*titles: str) -> QTreeWidget:
    """A table with these column titles. Its cells are plain text."""
    widget = QTreeWidget()
    widget.setRootIsDecorated(False)
    widget.setUniformRowHeights(True)
    widget.setAlternatingRowColors(True)
    widget.setHeaderLabels(list(titles))
    for column in range(len(titles) - 1):
        widget.header().setSectionResizeMode(column, QHeaderView.ResizeMode.ResizeToContents)
    return widget


def dropped_paths(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]


def as_tooltip(text: str) -> str:
    """Plain text, wrapped and escaped for a tooltip."""
    text = "\n".join(textwrap.fill(line, 80) for line in text.split("\n"))
    return f"<p style='white-space: pre'>{html.escape(text)}</p>"


def as_menu_text(text: str) -> str:
    """Plain text for a menu or a button, where & would mark a shortcut."""
    return text.replace("&", "&&")


def action(parent: QWidget, text: str, do: Callable[[], object], *keys: str) -> QAction:
    """An action that calls `do` with no arguments. `keys` are its shortcuts."""
    widget = QAction(text, parent)
    widget.triggered.connect(lambda: do())
    widget.setShortcuts([QKeySequence(each) for each in keys])
    if keys:
        widget.setToolTip(f"{widget.toolTip()} ({widget.shortcut().toString()})")
    return widget


def ask(parent: QWidget, text: str, detail: str, *answers: str) -> str:
    """Show a message box, and give the answer that was clicked.

    The first is the default; closing the box gives the last.
    """
    icon = QMessageBox.Icon.Warning if len(answers) == 1 else QMessageBox.Icon.Question
    box = QMessageBox(icon, "ExmoR", f"{text}\n\n{detail}", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = {each: box.addButton(each, QMessageBox.ButtonRole.ActionRole) for each in answers}
    box.setDefaultButton(buttons[answers[0]])
    box.setEscapeButton(buttons[answers[-1]])
    box.exec()
    box.deleteLater()
    return next((each for each in answers if buttons[each] is box.clickedButton()), answers[-1])


@contextmanager
def busy() -> Iterator[None]:
    """Show the waiting pointer meanwhile."""
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


def describe_fault(fault: ExmorError) -> str:
    """An error's first diagnostic as plain lines: place, quote, message and hint."""
    first = fault.diagnostics[0]
    place = ":".join(str(part) for part in (first.file, first.line) if part)
    return "\n".join(part for part in (place, first.quote[:200], first.message, first.hint) if part)


class Banner(QFrame):
    """A remark with buttons, hidden until there is cause."""

    def __init__(self, buttons: dict[str, Callable[[], object]]) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.setVisible(False)
        self._text = label()
        self.buttons = {text: button(text, do) for text, do in buttons.items()}
        parts = self._text, *self.buttons.values()
        fill_layout(QHBoxLayout(self), *parts, stretch=self._text, margins=(8, 4, 4, 4))

    def say(self, text: str) -> None:
        """Show the banner with this text, or hide it if the text is empty."""
        self._text.setText(text)
        self.setVisible(bool(text))


class Canvas(QWidget):
    """A widget that is one drawing."""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.draw(painter, colours_of(self))

    def draw(self, painter: QPainter, colours: Colours) -> None:
        raise NotImplementedError

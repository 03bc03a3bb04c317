"""Small parts that several panels use. They show users' text as text, never as markup."""

import html
import textwrap
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QDropEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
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
    return QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wraps)


def scrolling(*parts: QWidget) -> QScrollArea:
    """The parts from top to bottom, so that a short dock clips none."""
    content, area = QWidget(), QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    column = QVBoxLayout(content)
    column.setSpacing(4)
    column.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        column.addWidget(part)
    column.addStretch()
    area.setWidget(content)
    area.setMinimumWidth(16 * area.fontMetrics().height())
    return area


def button(text: str, do: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    made.clicked.connect(lambda: do())
    return made


def table(*titles: str) -> QTreeWidget:
    """Its cells are plain text."""
    made = QTreeWidget()
    made.setRootIsDecorated(False)
    made.setUniformRowHeights(True)
    made.setAlternatingRowColors(True)
    made.setHeaderLabels(list(titles))
    for column in range(len(titles) - 1):
        made.header().setSectionResizeMode(column, QHeaderView.ResizeMode.ResizeToContents)
    return made


def dropped_paths(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]


def as_tooltip(text: str) -> str:
    text = "\n".join(textwrap.fill(line, 80) for line in text.split("\n"))
    return f"<p style='white-space: pre'>{html.escape(text)}</p>"


def as_menu_text(text: str) -> str:
    return text.replace("&", "&&")


def action(parent: QWidget, text: str, do: Callable[[], object], *keys: str) -> QAction:
    made = QAction(text, parent)
    made.triggered.connect(lambda: do())
    made.setShortcuts([QKeySequence(each) for each in keys])
    if keys:
        made.setToolTip(f"{made.toolTip()} ({made.shortcut().toString()})")
    return made


def ask(parent: QWidget, text: str, detail: str, *answers: str) -> str:
    """The answer that was clicked. The first is the default; closing the box gives the last."""
    box = QMessageBox(QMessageBox.Icon.Question, "ExmoR", f"{text}\n\n{detail}", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    if len(answers) == 1:
        box.setIcon(QMessageBox.Icon.Warning)
    buttons = {box.addButton(each, QMessageBox.ButtonRole.ActionRole): each for each in answers}
    first, *_, last = [*buttons, *buttons]
    box.setDefaultButton(first)
    box.setEscapeButton(last)
    box.exec()
    box.deleteLater()
    return next(
        (each for button, each in buttons.items() if button is box.clickedButton()), answers[-1]
    )


def describe_fault(fault: ExmorError) -> str:
    first = fault.diagnostics[0]
    place = ":".join(str(part) for part in (first.file, first.line) if part)
    return "\n".join(part for part in (place, first.quote[:200], first.message, first.hint) if part)


class Banner(QFrame):
    """A remark with buttons, hidden until there is cause."""

    def __init__(self, buttons: dict[str, Callable[[], object]]) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.setVisible(False)
        self._text = label()
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 4, 4, 4)
        row.addWidget(self._text, 1)
        self.buttons = {text: button(text, do) for text, do in buttons.items()}
        for each in self.buttons.values():
            row.addWidget(each)

    def say(self, text: str) -> None:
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

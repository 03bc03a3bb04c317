"""The list of a text's faults, each with a button where the fix is certain."""

import html
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QScrollArea, QWidget

from exmor.text.diagnostics import Diagnostic, Severity, shortened

from ..common.i18n import _
from ..common.theme import colours_of
from ..common.widgets import as_menu_text, button, label
from ..model.document import RuleDocument

_MOST_SHOWN = 20
_MOST_LINES_HIGH = 9
_KINDS = {Severity.ERROR: _("Error"), Severity.WARNING: _("Warning"), Severity.NOTE: _("Note")}


class Problems(QScrollArea):
    """The list of diagnostics below the editor. It takes no room while there are none."""

    picked = Signal(object)
    fix_requested = Signal(object)

    def __init__(self, document: RuleDocument) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._document = document
        self._shown: tuple[Diagnostic, ...] | None = None
        self.setAccessibleName(_("Problems"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        document.rechecked.connect(self._refresh)

    def use_look(self) -> None:
        self._shown = None
        self._refresh()

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _refresh(self) -> None:
        found = self._document.checked.diagnostics
        if found == self._shown:
            return
        self._shown = found
        # Errors first, as they keep the rules from driving.
        listed = sorted(found, key=lambda each: each.severity is not Severity.ERROR)[:_MOST_SHOWN]
        rows = QWidget()
        grid = QGridLayout(rows)
        grid.setContentsMargins(8, 6, 6, 6)
        grid.setColumnStretch(0, 1)
        for row, each in enumerate(listed):
            grid.addWidget(self._text_of(each), row, 0)
            if each.fix:
                caption = _("Write {text}").format(text=shortened(each.fix.text, 14))
                fix = button(as_menu_text(caption), partial(self.fix_requested.emit, each))
                grid.addWidget(fix, row, 1, Qt.AlignmentFlag.AlignTop)
        if len(found) > len(listed):
            grid.addWidget(label(_("And {count} more.").format(count=len(found) - len(listed))))
        if old := self.takeWidget():
            old.setParent(self)
            old.deleteLater()
        self.setWidget(rows)
        self.setVisible(bool(found))
        self._fit()

    def _text_of(self, found: Diagnostic) -> QLabel:
        colours, heading = colours_of(self), _KINDS[found.severity]
        if found.line:
            heading = _("{kind} in line {line}").format(kind=heading, line=found.line)
        text = QLabel(
            f"<a href='#' style='color: {colours.of_severity(found.severity)}'><b>{heading}</b></a>"
            f" {html.escape(found.message)}"
            f"<br><span style='color: {colours.faint}'>{html.escape(found.hint)}</span>",
            textFormat=Qt.TextFormat.RichText,
            wordWrap=True,
        )
        text.linkActivated.connect(lambda: self.picked.emit(found))
        return text

    def _fit(self) -> None:
        if rows := self.widget():
            tallest = _MOST_LINES_HIGH * self.fontMetrics().height()
            self.setFixedHeight(max(0, min(rows.heightForWidth(self.width()), tallest)))

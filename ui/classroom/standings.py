"""The ranking as a table, and below it the feedback for the chosen entry."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QPlainTextEdit, QSplitter, QTreeWidgetItem, QVBoxLayout, QWidget

from exmor.classroom.results import Results, Row
from exmor.text.diagnostics import shortened

from ..common.i18n import _
from ..common.theme import code_font, colours_of
from ..common.widgets import button, table

_MOST_DIAGNOSTICS, _MOST_CHARACTERS = 10, 20_000  # of a submission, in its feedback


class Standings(QWidget):
    """The table of a ranking, with the feedback for the chosen row below it."""

    picked = Signal(int)  # the place of an entry that is to be opened in the editor

    def __init__(self) -> None:
        super().__init__()
        self._rows: list[Row] = []
        self.table = table(
            *(_("Rank"), _("Name"), _("Points"), _("Solved"), _("Time (s)"), _("Spread")),
            *(_("Rules"), _("Size"), _("Bumps"), _("Remarks")),
        )
        self.feedback = QPlainTextEdit(readOnly=True)
        self._open = button(_("Open in the editor"), lambda: self.picked.emit(self._place))
        self.table.currentItemChanged.connect(self._show_feedback)
        halves, column = QSplitter(Qt.Orientation.Vertical), QVBoxLayout(self)
        halves.addWidget(self.table)
        halves.addWidget(self.feedback)
        halves.setSizes([700, 300])
        column.addWidget(halves, 1)
        column.addWidget(self._open, 0, Qt.AlignmentFlag.AlignRight)

    @property
    def _place(self) -> int:
        return self.table.currentIndex().row()

    def show_results(self, results: Results) -> None:
        place, colours = min(self._place, len(results.rows) - 1), colours_of(self)
        self.table.clear()
        self._rows, trials = results.rows, len(results.ranking.exam.trials)
        for row in results.rows:
            cells = [*row.cells(trials), row.verdict]
            item = QTreeWidgetItem(self.table, [shortened(each, 400) for each in cells])
            item.setText(1, shortened(row.name))
            item.setForeground(
                len(cells) - 1, QColor(colours.error if row.problem else colours.value)
            )
        self.table.setCurrentIndex(self.table.model().index(max(0, place), 0))

    def _show_feedback(self, _item: object) -> None:
        if not 0 <= self._place < len(self._rows):
            return
        row = self._rows[self._place]
        parts, entry = [row.verdict], row.entry
        if entry:
            parts += [each.render() for each in entry.mark.diagnostics[:_MOST_DIAGNOSTICS]]
            parts.append(entry.submission.text[:_MOST_CHARACTERS])
        self.feedback.setFont(code_font())
        self.feedback.setPlainText("\n\n".join(parts))
        self._open.setEnabled(bool(entry and (entry.submission.text or entry.mark.results)))

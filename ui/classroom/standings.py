"""The ranking as a table, and below it the feedback for the chosen entry."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QPlainTextEdit, QSplitter, QTreeWidgetItem, QVBoxLayout, QWidget

from exmor.classroom.feedback import remarks, seconds, shortfall
from exmor.classroom.ranking import Entry, Ranking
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
        self._ranking: Ranking | None = None
        self.table = table(
            *(_("Rank"), _("Name"), _("Solved"), _("Time (s)"), _("Spread")),
            *(_("Rules"), _("Bumps"), _("Remarks")),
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

    def show_ranking(self, ranking: Ranking) -> None:
        place, colours = min(self._place, len(ranking.entries) - 1), colours_of(self)
        self.table.clear()
        self._ranking = ranking
        for entry in ranking.entries:
            problem = shortfall(entry, ranking.exam.exercise)
            cells = [
                entry.rank,
                shortened(entry.name),
                f"{len(entry.times)}/{len(ranking.exam.trials)}",
                seconds(entry.mean_time),
                seconds(entry.spread),
                entry.mark.rules or "",
                entry.collisions,
                self._verdict(entry, ranking),
            ]
            row = QTreeWidgetItem(self.table, list(map(str, cells)))
            row.setForeground(len(cells) - 1, QColor(colours.error if problem else colours.value))
        self.table.setCurrentIndex(self.table.model().index(max(0, place), 0))

    def _verdict(self, entry: Entry, ranking: Ranking) -> str:
        problem = shortfall(entry, ranking.exam.exercise)
        return " ".join([problem or _("Passed."), *remarks(entry, ranking)])

    def _show_feedback(self, _row: object) -> None:
        if self._ranking is None or self._place < 0:
            return
        entry = self._ranking.entries[self._place]
        parts = [self._verdict(entry, self._ranking)]
        parts += [each.render() for each in entry.mark.diagnostics[:_MOST_DIAGNOSTICS]]
        self.feedback.setFont(code_font())
        self.feedback.setPlainText("\n\n".join([*parts, entry.submission.text[:_MOST_CHARACTERS]]))
        self._open.setEnabled(bool(entry.submission.text or entry.mark.results))

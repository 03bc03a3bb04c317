"""The task, and how the student's solution does on each of its trials."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTreeWidgetItem, QVBoxLayout

from exmor.classroom.feedback import seconds, shortfall
from exmor.course.trials import Trial
from exmor.course.wording import conditions, describe_trial

from ..classroom.progress import Progress
from ..common.i18n import _
from ..common.theme import colours_of
from ..common.widgets import fill_layout, label, scrolling, table
from ..model.workspace import Workspace
from ..panels.panel import Panel


class ExercisePanel(Panel):
    """The panel with the task, the check button and the list of trials."""

    def __init__(self, open_trial: Callable[[Trial], object], workspace: Workspace) -> None:
        super().__init__(workspace)
        self._course, self._open_trial = workspace.course, open_trial
        self.title, self.task, self.conditions, self.verdict = label(), label(), label(), label()
        self.conditions.setForegroundRole(self.palette().ColorRole.PlaceholderText)
        self.check = QPushButton(_("Check my solution"))
        self.check.clicked.connect(self._course.check)
        self.trials = table(_("Trial"), _("Time (s)"), _("Click one to open it"))
        self.trials.itemClicked.connect(self._open)
        self.trials.itemActivated.connect(self._open)
        results, row = QVBoxLayout(), QHBoxLayout()
        fill_layout(results, self.check, Progress(self._course.marker), self.verdict, self.trials)
        row.addWidget(scrolling(self.title, self.task, self.conditions), 1)
        row.addLayout(results, 1)
        self.column.addLayout(row)
        self._course.changed.connect(self.use_look)
        for document in workspace.documents.values():
            document.changed.connect(self._show_verdict)
        self.session.chosen.connect(self._show_verdict)
        self.use_look()

    def use_look(self) -> None:
        exercise, font = self._course.exercise, self.font()
        font.setBold(True)
        self.title.setFont(font)
        hint = _("Choose an exercise from the Class menu.")
        self.title.setText(exercise.name if exercise else hint)
        self.task.setText(exercise.task if exercise else "")
        self.conditions.setText(" ".join(conditions(exercise)) if exercise else "")
        self.check.setEnabled(exercise is not None)
        self._list_trials()
        self._show_verdict()

    def _list_trials(self) -> None:
        """Fill the table of trials, with those that failed first."""
        exam, entry, colours = self._course.exam, self._course.entry, colours_of(self)
        results, rows = entry.mark.results if entry else (), []
        for index, trial in enumerate(exam.trials if exam else ()):
            result = results[index] if results else None
            words = (result.problem or _("solved")) if result else describe_trial(trial)
            time = seconds(result.time if result else None)
            row = QTreeWidgetItem([str(trial.number), time, words])
            row.setData(0, Qt.ItemDataRole.UserRole, index)
            if result:
                row.setForeground(2, QColor(colours.value if result.is_solved else colours.error))
            rows.append((bool(result and result.is_solved), index, row))
        self.trials.clear()
        self.trials.addTopLevelItems([row for *_order, row in sorted(rows)])

    def _show_verdict(self) -> None:
        exercise, entry, verdict = self._course.exercise, self._course.entry, ""
        if exercise and entry:
            passed = _("Passed! Mean time: {time} s. Rules: {rules}.")
            verdict = shortfall(entry, exercise) or passed.format(
                time=seconds(entry.mean_time), rules=entry.mark.rules
            )
            level = self.workspace.course.level_to_mark
            driver = self.session.choices.script or self.workspace.documents[level]
            if entry.submission.text != driver.text:
                verdict = _("Before your last edit: {verdict}").format(verdict=verdict)
        self.verdict.setText(verdict)
        self.verdict.setVisible(bool(verdict))

    def _open(self, row: QTreeWidgetItem) -> None:
        if exam := self._course.exam:
            self._open_trial(exam.trials[row.data(0, Qt.ItemDataRole.UserRole)])

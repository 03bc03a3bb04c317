"""The teacher's window: who has handed in what, their marks, and the way back to them."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFileDialog,
    QHBoxLayout,
    QInputDialog,
    QMenu,
    QPushButton,
    QSpinBox,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from exmor.classroom import charts
from exmor.classroom.feedback import seconds
from exmor.classroom.results import Results, what_was_found
from exmor.classroom.review import review_exercise
from exmor.classroom.roster import read_roster
from exmor.classroom.saving import save_results
from exmor.course.exercise import LARGEST_SEED, MOST_TRIALS, Exercise
from exmor.course.exercisefile import read_exercise
from exmor.data import DEFAULT_EXERCISE, EXERCISES
from exmor.text.diagnostics import shortened
from exmor.text.outputs import check_outputs

from ..common.i18n import _
from ..common.widgets import (
    action,
    as_menu_text,
    as_tooltip,
    ask,
    busy,
    button,
    dropped_paths,
    fill_layout,
    label,
)
from ..course.opening import ExerciseOpener
from ..model.classwork import ClassWork
from ..model.workspace import Workspace
from ..shell.files import ANY_FILE, Files
from .chart import Chart
from .progress import Progress
from .race import Race
from .standings import Standings
from .students import StudentsPage

# For each kind of file: its menu entry, and the name that is offered.
_SAVED = {
    "grades": (_("Grades for Moodle or Canvas…"), "grades.csv"),
    "feedback": (_("A feedback page for each student…"), "feedback.zip"),
    "xlsx": (_("Add to the course's workbook…"), "course.xlsx"),
    "html": (_("Report (HTML)…"), "ranking.html"),
    "csv": (_("Table (CSV)…"), "ranking.csv"),
    "json": ("JSON…", "ranking.json"),
}
_ROSTER_ENDINGS = (".csv", ".tsv", ".xlsx")
_MOST_WARNINGS_SHOWN = 3


class ClassWindow(QWidget):
    """The window in which a teacher marks and compares a class's submissions."""

    def __init__(self, parent: QWidget, workspace: Workspace, files: Files) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(_("Mark a class – ExmoR"))
        self.setObjectName("class")
        self.setAcceptDrops(True)
        self.resize(parent.size() * 0.92)
        self._files, self._opener = files, ExerciseOpener(workspace, files)
        self._exercise_files = {path: read_exercise(path) for path in EXERCISES.paths().values()}
        self._exercises = list(self._exercise_files.values())
        self._roster_file: Path | None = None
        self.work = ClassWork(self._exercise_files[EXERCISES.paths()[DEFAULT_EXERCISE]], self)
        self.status, self.warnings = label(), label()
        self.work.marker.failed.connect(self.status.setText)
        self.students = StudentsPage(self.work, self._attempt)
        self.standings, self.race, self.tabs = Standings(), Race(), QTabWidget(documentMode=True)
        self.standings.picked.connect(self._open_in_editor)
        self._views = self.race, Chart(charts.draw_front), Chart(charts.draw_paths)
        titles = _("Students"), _("Ranking"), _("Race"), _("Time against size"), _("Paths")
        for view, title in zip((self.students, self.standings, *self._views), titles, strict=True):
            self.tabs.addTab(view, title)
        column = QVBoxLayout(self)
        column.addLayout(self._make_inputs())
        column.addLayout(self._make_controls())
        parts = self.status, self.warnings, Progress(self.work.marker), self.tabs
        fill_layout(column, *parts, stretch=self.tabs)
        self.addAction(action(self, "", self._toggle_full_screen, "F11"))
        self.work.changed.connect(self._refresh)
        self._show_exercise()
        self._refresh()

    def load(self, paths: Sequence[Path]) -> None:
        """Open hand-ins in place of the earlier ones, and any exercise or roster among them."""
        hand_ins, roster = [], self.work.roster if self.work.paths else None
        if paths:
            self._files.remember_folder(self, paths[0])
        for path in paths:
            if path.suffix.lower() == ".toml":
                self._attempt(partial(self._open_exercise, path))
            elif path.suffix.lower() in _ROSTER_ENDINGS:
                self._attempt(partial(self._open_roster, path))
            else:
                hand_ins.append(str(path))
        if hand_ins:
            self._attempt(partial(self.work.open, hand_ins, self.work.exercise))
            self._show_trials(self.trials.value(), self.seed.value())
            if roster is self.work.roster and self.work.roster_misfit:
                self._open_roster(None)
                note = _("The class list was another class's, and is closed.")
                self.status.setText(f"{self.status.text()} {note}")

    def mark(self) -> None:
        if not self.work.paths:
            self._choose_files()
        elif self._is_assignment_settled():
            self._attempt(partial(self.work.mark, self.trials.value(), self.seed.value()))

    def offer(self, exercise: Exercise) -> None:
        """Go over to that exercise. If it is the chosen one, trials, seed and marks stay."""
        if exercise != self.work.exercise:
            self._attempt(partial(self.work.open, self.work.paths, exercise))
            self._show_exercise()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dropped_paths(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        self.load(dropped_paths(event))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.work.marker.cancel()

    def _make_inputs(self) -> QHBoxLayout:
        self.exercise, self.column = QComboBox(), QComboBox(placeholderText=_("Canvas's column"))
        self.exercise.addItems([each.name for each in self._exercises])
        self.exercise.activated.connect(lambda index: self.offer(self._exercises[index]))
        self.column.textActivated.connect(
            lambda name: self._attempt(partial(self.work.use_roster, self.work.roster, name))
        )
        self._roster = button(_("Class list…"), self._choose_roster)
        self._roster.setToolTip(_("Moodle's grading worksheet, Canvas's gradebook, or names"))
        self._no_roster = button(_("Close the list"), partial(self._open_roster, None))
        self._review = button(_("Check the exercise"), self._review_exercise)
        row = QHBoxLayout()
        fill_layout(
            row, button(_("Files…"), self._choose_files), button(_("Folder…"), self._choose_folder)
        )
        fill_layout(row, self._roster, self._no_roster, self.column)
        fill_layout(row, self.exercise, self._review, stretch=self.exercise)
        return row

    def _make_controls(self) -> QHBoxLayout:
        self.trials = QSpinBox(minimum=1, maximum=MOST_TRIALS, prefix=_("Trials: "))
        self.seed = QSpinBox(maximum=LARGEST_SEED, prefix=_("Seed: "))
        self.seed.setToolTip(_("Another seed gives trials that the students have not seen."))
        for number in (self.trials, self.seed):
            number.valueChanged.connect(lambda _value: self.work.forget_marks())
        self.hides_names = QCheckBox(_("Hide names"))
        self.hides_names.toggled.connect(self._refresh)
        self.save, menu = QPushButton(_("Save")), QMenu(self)
        for kind, (text, _name) in _SAVED.items():
            menu.addAction(action(menu, text, partial(self._save, kind)))
        self.save.setMenu(menu)
        row = QHBoxLayout()
        fill_layout(row, self.trials, self.seed, button(_("Mark"), self.mark), self.save)
        row.addStretch()
        row.addWidget(self.hides_names)
        return row

    def _attempt(self, do: Callable[[], object]) -> None:
        with self._files.reporting(_("That did not work, and nothing has changed."), self), busy():
            do()

    def _choose_files(self) -> None:
        title = _("The class's files or archive, or your own exercise")
        self.load(self._files.choose_many(self, title, QFileDialog.FileMode.ExistingFiles))

    def _choose_folder(self) -> None:
        self.load(self._files.choose_many(self, _("Folder"), QFileDialog.FileMode.Directory))

    def _choose_roster(self) -> None:
        title = _("Moodle's grading worksheet, Canvas's gradebook, or a list of names")
        if path := self._files.choose(title, ANY_FILE, None, self):
            self._attempt(partial(self._open_roster, path))

    def _open_roster(self, path: Path | None) -> None:
        roster = read_roster(path) if path else None
        self._roster_file = path
        self._roster.setText(as_menu_text(shortened(path.name, 24)) if path else _("Class list…"))
        self.column.clear()
        self.column.addItems(roster.columns if roster else [])
        self.work.use_roster(roster)

    def _open_exercise(self, path: Path) -> None:
        self._exercise_files[path] = read_exercise(path)
        self.offer(self._exercise_files[path])

    def _show_exercise(self) -> None:
        exercise = self.work.exercise
        if exercise not in self._exercises:
            self._exercises.append(exercise)
            self.exercise.addItem(shortened(exercise.name))
        self.exercise.setCurrentIndex(self._exercises.index(exercise))
        self._show_trials(exercise.trials, exercise.seed)
        self._review.setEnabled(exercise in self._exercise_files.values())

    def _show_trials(self, trials: int, seed: int) -> None:
        """Show those that this class was last marked with, or else these."""
        kept = self.work.corrections
        self.trials.setValue(kept.trials or trials)
        self.seed.setValue(seed if kept.seed is None else kept.seed)

    def _review_exercise(self) -> None:
        path = next(
            path for path, each in self._exercise_files.items() if each == self.work.exercise
        )
        with busy():
            found = review_exercise(path)
        advice = "\n\n".join(f"{each.message} {each.hint}" for each in found)
        ask(self, shortened(self.work.exercise.name), advice or _("It has no faults."), _("OK"))

    def _is_assignment_settled(self) -> bool:
        """Where the files hold several, the teacher is asked once."""
        found = self.work.collection
        if not found or len(found.assignments) < 2 or self.work.corrections.assignment:
            return True
        names, question = list(found.assignments), _("Which assignment is to be marked?")
        likely = names.index(found.assignment or names[0])
        name, is_given = QInputDialog.getItem(self, "ExmoR", question, names, likely, False)
        if is_given:
            self._attempt(partial(self.work.correct, assignment=name))
        return is_given

    def _as_shown(self) -> Results | None:
        results = self.work.results
        return results.anonymous() if results and self.hides_names.isChecked() else results

    def _refresh(self, _hides: bool = False) -> None:
        results, hides = self._as_shown(), self.hides_names.isChecked()
        self.save.setEnabled(results is not None)
        self._no_roster.setVisible(self.work.roster is not None)
        self.column.setVisible(self.column.count() > 1)
        shown = self.tabs.currentIndex()
        for index in range(self.tabs.count()):
            self.tabs.setTabEnabled(index, results is not None if index else not hides)
        self.tabs.setCurrentIndex(shown if self.tabs.isTabEnabled(shown) else int(bool(results)))
        self.students.setVisible(self.tabs.currentIndex() == 0 and not hides)
        if results:
            self.standings.show_results(results)
            for view in self._views:
                view.show_ranking(results.ranking)
        warnings = results.warnings if results else [] if hides else self.work.warnings
        self.warnings.setText(
            "\n".join(shortened(each, 250) for each in warnings[:_MOST_WARNINGS_SHOWN])
        )
        if more := warnings[_MOST_WARNINGS_SHOWN:]:
            self.warnings.setText(
                self.warnings.text()
                + "\n"
                + _("Point here for {count} more.").format(count=len(more))
            )
        self.warnings.setToolTip(as_tooltip("\n".join(warnings[:40])) if more else "")
        self.warnings.setVisible(bool(warnings))
        self.status.setText(self._status(results))

    def _status(self, results: Results | None) -> str:
        found = self.work.collection
        if found is None:
            return _("Choose the class's archive, folder or files, or drop them here.")
        said = [] if self.hides_names.isChecked() else [what_was_found(found)]
        if results is None:
            said.append(_("Look the list over, and press Mark."))
        elif (least := results.ranking.least_time) is not None:
            bound = _("Nobody who solves every trial can average less than {time} s.")
            said.append(bound.format(time=seconds(least)))
        return " ".join(said)

    def _save(self, kind: str) -> None:
        if kind == "grades" and self.work.roster is None:
            self._choose_roster()
        results, name = self.work.results, _SAVED[kind][1]
        if results is None or (kind == "grades" and self.work.roster is None):
            return
        if kind == "grades" and self.work.roster:
            name = f"grades{self.work.roster.suffix}"
        hides, has_comma = self.hides_names.isChecked(), QLocale.system().decimalPoint() == ","

        def write(path: Path) -> None:
            check_outputs([path], [*self.work.paths, self._roster_file])
            with busy():
                news = save_results(kind, path, results, hides_names=hides, decimal_comma=has_comma)
            self.status.setText(" ".join([_("Saved."), "" if hides else news]).strip())

        suffix = Path(name).suffix
        kinds = f"{suffix[1:].upper()} (*{suffix})"
        self.status.setText(self._status(self._as_shown()))  # not an earlier "Saved."
        self._files.save_as(name, kinds, write, self, adds=kind == "xlsx")

    def _open_in_editor(self, place: int) -> None:
        results, shown = self.work.results, self._as_shown()
        assert results and shown
        submission, exam = results.ranking.entries[place].submission, results.ranking.exam
        if submission.is_python:
            self.status.setText(_("Python is not run from here."))
            return
        name, trial = shown.rows[place].name, exam.trials[self.race.view.trial]
        with self._files.reporting(_("It could not be opened."), self):
            if self._opener.begin_exam(exam, submission.text, name, trial):
                self.hide()  # it would stay on top. The Class menu brings it back as it was

    def _toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)

"""The teacher's window: what to compare and on which trials, and then the results."""

import json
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
    QMenu,
    QPushButton,
    QSpinBox,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from exmor.classroom import charts
from exmor.classroom.export import ranking_as_csv, ranking_as_json
from exmor.classroom.feedback import seconds
from exmor.classroom.handins import collect
from exmor.classroom.ranking import Ranking
from exmor.classroom.report import ranking_as_html
from exmor.classroom.students import Collection
from exmor.course.exercise import LARGEST_SEED, MOST_TRIALS, Exercise
from exmor.course.exercisefile import read_exercise
from exmor.course.trials import Exam
from exmor.data import DEFAULT_EXERCISE, EXERCISES
from exmor.text.diagnostics import shortened
from exmor.text.textfile import write_text

from ..common.i18n import _
from ..common.widgets import action, as_tooltip, button, dropped_paths, fill_layout, label
from ..course.opening import ExerciseOpener
from ..model.marker import Marker
from ..model.workspace import Workspace
from ..shell.files import Files
from .chart import Chart
from .progress import Progress
from .race import Race
from .standings import Standings


class ClassWindow(QWidget):
    """The window in which a teacher marks and compares a class's submissions."""

    def __init__(self, parent: QWidget, workspace: Workspace, files: Files) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(_("Compare a class – ExmoR"))
        self.setAcceptDrops(True)
        self.resize(parent.size() * 0.92)
        self._files, self._opener = files, ExerciseOpener(workspace, files)
        self.ranking: Ranking | None = None
        self._found: Collection | None = None
        self._paths: list[str] = []
        self._offered: Exercise | None = None
        self.marker = Marker(self)
        self.marker.ranked.connect(self._take_ranking)
        hint = _("Choose the class's zip archive, folder or files, or drop them here.")
        self.status = label(hint)
        self.marker.failed.connect(self.status.setText)
        self.standings, self.race, self.tabs = Standings(), Race(), QTabWidget(documentMode=True)
        self.standings.picked.connect(self._open_in_editor)
        self._views = self.standings, self.race, Chart(charts.draw_front), Chart(charts.draw_paths)
        titles = _("Ranking"), _("Race"), _("Time against rules"), _("Paths")
        for view, title in zip(self._views, titles, strict=True):
            self.tabs.addTab(view, title)
        self.tabs.setEnabled(False)
        column = QVBoxLayout(self)
        column.addLayout(self._make_controls())
        fill_layout(column, self.status, Progress(self.marker), self.tabs, stretch=self.tabs)
        self.addAction(action(self, "", self._toggle_full_screen, "F11"))
        self.offer(read_exercise(EXERCISES.find(DEFAULT_EXERCISE)))

    def load(self, paths: Sequence[Path]) -> None:
        """Compare these files in place of the earlier ones. An exercise among them is chosen."""
        with self._files.reporting(_("The files could not be compared."), self):
            for path in (path for path in paths if path.suffix.lower() == ".toml"):
                self.offer(read_exercise(path))
            if others := [str(path) for path in paths if path.suffix.lower() != ".toml"]:
                self._paths = others
            if self._paths:
                self.compare()

    def compare(self) -> None:
        """Start the marking. The files are read afresh, so that a late one is there too."""
        if not self._paths:
            self._choose_files()
            return
        with self._files.reporting(_("The files could not be compared."), self):
            self._found = collect(self._paths)
            chosen = self._exercises[self.exercise.currentIndex()]
            exam = Exam.of(chosen, self.trials.value(), self.seed.value())
            self.marker.start(exam, self._found.submissions)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dropped_paths(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        self.load(dropped_paths(event))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.marker.cancel()

    def _make_controls(self) -> QHBoxLayout:
        self._exercises = [read_exercise(path) for path in EXERCISES.paths().values()]
        self.exercise, self.hides_names = QComboBox(), QCheckBox(_("Hide names"))
        self.exercise.addItems([each.name for each in self._exercises])
        self.exercise.activated.connect(lambda index: self.offer(self._exercises[index]))
        self.trials = QSpinBox(minimum=1, maximum=MOST_TRIALS, prefix=_("Trials: "))
        self.seed = QSpinBox(maximum=LARGEST_SEED, prefix=_("Seed: "))
        self.seed.setToolTip(_("Another seed gives trials that the students have not seen."))
        self.hides_names.toggled.connect(self._show_ranking)
        self.save, menu = QPushButton(_("Save")), QMenu(self)
        self.save.setEnabled(False)
        formats = {"html": _("Report (HTML)…"), "csv": _("Table (CSV)…"), "json": "JSON…"}
        for suffix, text in formats.items():
            menu.addAction(action(menu, text, partial(self._save, suffix)))
        self.save.setMenu(menu)
        row = QHBoxLayout()
        row.addWidget(button(_("Files…"), self._choose_files))
        row.addWidget(button(_("Folder…"), self._choose_folder))
        fill_layout(row, self.exercise, self.trials, self.seed, stretch=self.exercise)
        fill_layout(row, button(_("Compare"), self.compare), self.hides_names, self.save)
        return row

    def offer(self, exercise: Exercise) -> None:
        if exercise == self._offered:  # its trials and seed stay as the teacher set them
            return
        self._offered = exercise
        if exercise not in self._exercises:
            self._exercises.append(exercise)
            self.exercise.addItem(shortened(exercise.name))
        self.exercise.setCurrentIndex(self._exercises.index(exercise))
        self.trials.setValue(exercise.trials)
        self.seed.setValue(exercise.seed)

    def _choose_files(self) -> None:
        title = _("Submissions, a zip archive, or your own exercise")
        self.load(self._files.choose_many(self, title, QFileDialog.FileMode.ExistingFiles))

    def _choose_folder(self) -> None:
        self.load(self._files.choose_many(self, _("Folder"), QFileDialog.FileMode.Directory))

    def _take_ranking(self, ranking: Ranking) -> None:
        self.ranking = ranking
        self.tabs.setEnabled(True)
        self.save.setEnabled(True)
        self._show_ranking()

    def _as_shown(self) -> Ranking:
        assert self.ranking
        return self.ranking.anonymous() if self.hides_names.isChecked() else self.ranking

    def _show_ranking(self, _hides: bool = False) -> None:
        if self.ranking is None or self._found is None:
            return
        ranking = self._as_shown()
        skipped = [each.file for each in self._found.other_files if each.use != "litter"]
        for view in self._views:
            view.show_ranking(ranking)
        name, seed = shortened(ranking.exam.exercise.name), ranking.exam.seed
        text = _("{name}, seed {seed}. Submissions: {count}.")
        text = text.format(name=name, seed=seed, count=len(ranking.entries))
        if skipped:
            text += " " + _("Other files, left out: {count}.").format(count=len(skipped))
        if ranking.least_time is not None:
            bound = _("Nobody who solves every trial can average less than {time} s.")
            text += " " + bound.format(time=seconds(ranking.least_time))
        self.status.setText(text)
        is_told = skipped and not self.hides_names.isChecked()
        self.status.setToolTip(as_tooltip("\n".join(skipped[:30])) if is_told else "")

    def _save(self, suffix: str) -> None:
        ranking, has_comma = self._as_shown(), QLocale.system().decimalPoint() == ","
        renderers: dict[str, Callable[[], str]] = {
            "html": lambda: ranking_as_html(ranking),
            "csv": lambda: ranking_as_csv(ranking, decimal_comma=has_comma),
            "json": lambda: json.dumps(ranking_as_json(ranking), indent=2),
        }
        render = renderers[suffix]
        name, kind = f"ranking.{suffix}", f"{suffix.upper()} (*.{suffix})"
        if self._files.save_as(name, kind, lambda path: write_text(path, render()), self):
            self.status.setText(_("Saved."))

    def _open_in_editor(self, place: int) -> None:
        assert self.ranking
        submission, trials = self.ranking.entries[place].submission, self.ranking.exam.trials
        if submission.is_python:
            self.status.setText(_("Python is not run from here."))
            return
        name, trial = self._as_shown().entries[place].name, trials[self.race.view.trial]
        with self._files.reporting(_("It could not be opened."), self):
            if self._opener.begin_exam(self.ranking.exam, submission.text, name, trial):
                self.hide()  # it would stay on top. The Class menu brings it back as it was

    def _toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)

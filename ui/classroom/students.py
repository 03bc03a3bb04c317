"""The students that were found, with the means to correct that and their points."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import PurePath
from typing import Any

from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from exmor.classroom.feedback import points_text
from exmor.classroom.gradebook import Grade
from exmor.classroom.results import common_folder, notes_on
from exmor.classroom.students import Student
from exmor.text.diagnostics import shortened

from ..common.i18n import _
from ..common.theme import colours_of
from ..common.widgets import as_tooltip, ask, button, fill_layout, label, table
from ..model.classwork import ClassWork
from .mending import MendingDialogue

_ENCODINGS = {
    "cp850": _("Western European"),
    "cp852": _("Central European"),
    "cp857": _("Turkish"),
    "cp737": _("Greek"),
    "cp866": _("Cyrillic"),
    "gbk": _("Chinese, simplified"),
    "big5": _("Chinese, traditional"),
    "cp932": _("Japanese"),
    "cp949": _("Korean"),
    "utf-8": "UTF-8",
}
_MOST_FILES_OFFERED = 50


class StudentsPage(QWidget):
    """One row for each student. Above it is how they were found; below it, the chosen one.

    `attempt` does something that may be refused, and tells the user why.
    """

    def __init__(self, work: ClassWork, attempt: Callable[[Callable[[], object]], None]) -> None:
        super().__init__()
        self._work, self._attempt = work, attempt
        self._students: list[Student] = []
        self._grades: dict[str, Grade] = {}
        self.level, self.assignment, self.encoding, self.file = (_choice() for _each in range(4))
        finding = {
            "folder_level": self.level,
            "assignment": self.assignment,
            "name_encoding": self.encoding,
        }
        for name, choice in finding.items():
            choice.activated.connect(partial(self._correct, name, choice))
        self.table = table(_("Name"), _("File that counts"), _("Solved"), _("Points"), _("Notes"))
        self.table.currentItemChanged.connect(self._show_student)
        self.file.activated.connect(self._use_file)
        # Not a spin box, which drops the keys that it dislikes and takes the rest for the number.
        self.points, self._out_of = QLineEdit(), label(wraps=False)
        self.points.setAccessibleName(_("Points"))
        self.points.setFixedWidth(self.fontMetrics().horizontalAdvance("0000.000"))
        self.points.editingFinished.connect(self._take_points)
        self._mend = button(_("Mend…"), self._mend_text)
        self._rubric = button(_("Back to the rubric"), partial(self._set_points, ""))
        self.details = label()
        above, below, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        fill_layout(above, *finding.values())
        points = label(_("Points:"), wraps=False), self.points, self._out_of, self._rubric
        fill_layout(below, self.file, self._mend, *points, stretch=self.file)
        column.addLayout(above)
        fill_layout(column, self.table, self.details, stretch=self.table)
        column.addLayout(below)
        work.changed.connect(self._refresh)
        self._refresh()

    @property
    def _student(self) -> Student | None:
        row = self.table.currentIndex().row()
        return self._students[row] if 0 <= row < len(self._students) else None

    def _refresh(self) -> None:
        work, chosen, colours = self._work, self._student, colours_of(self)
        scrolled = self.table.verticalScrollBar().value()
        self._show_finding()
        self.table.clear()
        self._students = list(work.students)
        rows = (
            {row.grade.student.key: row for row in work.results.rows if row.grade}
            if work.results
            else {}
        )
        self._grades = {key: row.grade for key, row in rows.items() if row.grade}
        for student in self._students:
            first, row = next(iter(student.submissions), None), rows.get(student.key)
            notes = row.verdict_alone if row else " ".join(notes_on(student))
            solved = ""
            if row and row.entry and work.results:
                solved = f"{len(row.entry.times)}/{len(work.results.ranking.exam.trials)}"
            file = shortened(PurePath(first.file).name, 30) if first else ""
            points = points_text(row.points if row else None)
            item = QTreeWidgetItem(
                self.table, [shortened(student.name), file, solved, points, notes]
            )
            item.setToolTip(4, as_tooltip(notes) if notes else "")
            if row.problem if row else first and first.faults:
                item.setForeground(4, QColor(colours.error))
        keys = [student.key for student in self._students]
        place = keys.index(chosen.key) if chosen and chosen.key in keys else 0
        self.table.setCurrentIndex(self.table.model().index(place, 0))
        self.table.verticalScrollBar().setValue(scrolled)
        self._show_student()

    def _show_finding(self) -> None:
        found, corrections = self._work.collection, self._work.corrections
        levels: dict[object, str] = {None: _("Students' folders: found by ExmoR")}
        for number, names in enumerate(found.levels if found else (), start=1):
            examples = shortened(", ".join(names), 50)
            levels[number] = _("Students' folders: {examples}").format(examples=examples)
        _fill(self.level, levels, corrections.folder_level)
        title = _("Assignment: {name}")
        names = found.assignments if found else ()
        assignments = {name: title.format(name=shortened(name)) for name in names}
        _fill(self.assignment, assignments, found.assignment if found else None)
        self.assignment.setVisible(len(names) > 1)
        title = _("Letters in file names: {kind}")
        kinds: dict[str | None, str] = {None: _("found by ExmoR")}
        kinds |= _ENCODINGS.items()
        encodings = {code: title.format(kind=kind) for code, kind in kinds.items()}
        _fill(self.encoding, encodings, corrections.name_encoding)
        for choice in (self.level, self.encoding):
            choice.setEnabled(found is not None)

    def _show_student(self, _item: object = None) -> None:
        student, results = self._student, self._work.results
        grade = self._grades.get(student.key) if student else None
        files = student.files[:_MOST_FILES_OFFERED] if student else ()
        files = tuple(sorted(files, key=lambda each: each.file))  # the same, whichever counts
        folder = common_folder([each.file for each in files if PurePath(each.file).parent.name])
        offered: dict[object, str] = {
            each.file: f"{shortened(each.file.removeprefix(folder), 60)} – {each.use}"
            for each in files
        }
        counted = student.submissions[0].file if student and student.submissions else None
        _fill(self.file, offered | {None: _("Let ExmoR choose the file")}, counted)
        self.file.setEnabled(counted is not None)
        self._mend.setEnabled(counted is not None)
        self._rubric.setEnabled(
            grade is not None and (grade.is_overridden or grade.student.is_changed)
        )
        self.points.setEnabled(grade is not None)
        self.points.setText(points_text(grade.points if grade else None))
        most = points_text(results.book.most_points) if results else ""
        self._out_of.setText(most and _("of {most}").format(most=most))
        row = self.table.currentItem()
        said = [row.text(4) if row else "", *(grade.reasons if grade else ())]
        self.details.setText(shortened(" ".join(said), 400))

    def _correct(self, name: str, choice: QComboBox, _index: int) -> None:
        value = choice.currentData()
        if value != getattr(self._work.corrections, name) and self._may_drop_corrections():
            self._attempt(lambda: self._work.correct(**{name: value}))
        self._show_finding()

    def _may_drop_corrections(self) -> bool:
        if not (self._work.corrections.files or self._work.corrections.shares):
            return True
        question, drop = _("Find the students anew?"), _("Find them anew")
        cost = _("The files that you chose and the points that you set are then dropped.")
        return ask(self, question, cost, drop, _("Cancel")) == drop

    def _use_file(self, _index: int) -> None:
        if student := self._student:
            self._attempt(partial(self._work.use_file, student, self.file.currentData()))
            self._show_student()

    def _take_points(self) -> None:
        if self.points.isModified():
            self.points.setModified(False)  # a refusal takes the focus, which ends the edit again
            self._set_points(self.points.text())

    def _set_points(self, typed: str) -> None:
        if self._work.results and (student := self._student):
            self._attempt(partial(self._work.set_points, student, typed))
            self._show_student()

    def _mend_text(self) -> None:
        if student := self._student:
            dialogue = MendingDialogue(student, self._work.exercise, self)
            if dialogue.exec():
                text = dialogue.text.toPlainText()
                self._attempt(partial(self._work.use_mended_text, student, text))
            dialogue.deleteLater()


def _choice() -> QComboBox:
    """A list that takes the room there is, however long its entries are."""
    choice = QComboBox(minimumContentsLength=20)
    choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return choice


def _fill(choice: QComboBox, options: Mapping[Any, str], current: object) -> None:
    choice.clear()
    for value, text in options.items():
        choice.addItem(text, value)
    choice.setCurrentIndex(list(options).index(current) if current in options else 0)

"""A class on the teacher's desk: what was found, what was corrected, and the marks."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from exmor.classroom.enrolment import misfit
from exmor.classroom.gradebook import grade_class
from exmor.classroom.handins import collect
from exmor.classroom.marking import Mark
from exmor.classroom.ranking import Ranking, rank
from exmor.classroom.results import Results
from exmor.classroom.roster import Roster
from exmor.classroom.students import Collection, Corrections, FileUse, Student, Submission
from exmor.course.exercise import Exercise
from exmor.course.trials import Exam
from exmor.text.diagnostics import ExmorError, WrongCall, error, shortened
from exmor.text.source import parse_number
from exmor.text.textfile import read_text

from .corrections import CorrectionsFolder
from .marker import Marker

_MENDED = "mended by the teacher"  # in place of the path at which that text is kept
_Value = TypeVar("_Value")


class ClassWork(QObject):
    """Finds, marks and grades. A change that raises an ExmorError leaves all as it was.

    `results` are None until the files that now count are marked. Once they have been marked, each
    correction marks them again, and only the files that have changed are run.
    """

    changed = Signal()

    def __init__(self, exercise: Exercise, parent: QObject) -> None:
        super().__init__(parent)
        self.exercise = exercise
        self.paths: Sequence[str] = ()
        self.corrections = Corrections()
        self.collection: Collection | None = None
        self.roster: Roster | None = None
        self.column: str | None = None
        self.results: Results | None = None
        self.marker = Marker(self)
        self.marker.ranked.connect(self._take_marks)
        self._folder = CorrectionsFolder.of((), exercise.name)
        self._exam: Exam | None = None
        self._marks: dict[Submission, Mark] = {}

    @property
    def students(self) -> Sequence[Student]:
        """With those of the roster who handed in nothing, once the class is marked."""
        if self.results:
            return [grade.student for grade in self.results.book.grades]
        return self.collection.students if self.collection else ()

    @property
    def roster_misfit(self) -> str:
        """Why the roster is not this class's, or nothing."""
        found, roster = self.collection, self.roster
        return " ".join(misfit(found.students, roster) or ()) if found and roster else ""

    @property
    def warnings(self) -> list[str]:
        if self.results:
            return self.results.warnings
        found = self.collection.warnings if self.collection else ()
        return [*filter(None, [self.roster_misfit]), *found]

    def open(self, paths: Sequence[str], exercise: Exercise) -> None:
        """Find the students in these files, with the corrections made to them before."""
        folder = CorrectionsFolder.of(paths, exercise.name)
        corrections = folder.read() if paths else Corrections()
        try:
            found = _collect(paths, exercise, corrections) if paths else None
        except WrongCall:  # the files have changed since, so that a correction no longer fits
            corrections = replace(corrections, folder_level=None, assignment=None, files={})
            found = _collect(paths, exercise, corrections)
        self.paths, self.exercise, self.corrections = paths, exercise, corrections
        self.collection, self._folder = found, folder
        self.forget_marks()

    def forget_marks(self) -> None:
        self.marker.cancel()
        self._exam, self._marks, self.results = None, {}, None
        self.changed.emit()

    def mark(self, trials: int, seed: int) -> None:
        """Mark the class. The files are read afresh, so that a late one is there too."""
        exam = Exam.of(self.exercise, trials, seed)
        self.collection = _collect(self.paths, self.exercise, self.corrections)
        self.corrections = replace(self.corrections, trials=trials, seed=seed)
        with suppress(ExmorError):  # a full disk need not stop the marking
            self._folder.write(self.corrections)
        self._exam, self._marks = exam, {}
        self._mark_the_rest()

    def correct(self, **changes: Any) -> None:
        """Change how the students are found. They may then be others, so the rest is dropped."""
        kept = replace(self.corrections, assignment=None, files={}, shares={}, digests={})
        self._collect_with(replace(kept, **changes))

    def use_file(self, student: Student, file: str | None) -> None:
        """Let that file count, or with None the one that ExmoR chooses."""
        if file == _MENDED:  # it counts already
            return
        if file and len(self.paths) == 1:  # so that it holds for a copy of the archive
            file = file.removeprefix(f"{self.paths[0]}/")
        self._collect_with(self._corrected(student, "files", file))

    def use_mended_text(self, student: Student, text: str) -> None:
        self.use_file(student, str(self._folder.keep_mended(student.key, text)))

    def set_points(self, student: Student, typed: str) -> None:
        """Override a student's points, or with no text go back to the rubric."""
        assert self.results
        most, points = self.results.book.most_points, parse_number(typed)
        is_valid = points is not None and 0 <= points <= most and points == round(points, 2)
        if typed.strip() and not is_valid:
            message = f'{student.name} cannot get "{shortened(typed)}" points.'
            hint = f"Type a number from 0 to {most:g}, with at most two decimals."
            raise WrongCall(error(message, hint))
        corrections = self._corrected(student, "shares", None if points is None else points / most)
        if student.is_changed:  # the note on that has to go
            self._collect_with(corrections)
        else:
            self._keep(corrections)
            self._grade(self.results.book.ranking)

    def use_roster(self, roster: Roster | None, column: str | None = None) -> None:
        self.roster, self.column = roster, column
        if self.results:
            self._grade(self.results.book.ranking)
        else:
            self.changed.emit()

    def _corrected(self, student: Student, kind: str, value: object) -> Corrections:
        """The corrections with the student's file or share set. Those to an older hand-in go."""
        old, key = self.corrections, student.key
        new: dict[str, Any] = {"files": old.files, "shares": old.shares}
        if old.digests.get(key) != _digest(student):
            new = {name: _with(values, key, None) for name, values in new.items()}
        new[kind] = _with(new[kind], key, value)
        digest = _digest(student) if any(key in values for values in new.values()) else None
        return replace(old, digests=_with(old.digests, key, digest), **new)

    def _collect_with(self, corrections: Corrections) -> None:
        found = _collect(self.paths, self.exercise, corrections)
        self._keep(corrections)
        self.collection = found
        self._mark_the_rest()

    def _keep(self, corrections: Corrections) -> None:
        self._folder.write(corrections)
        self.corrections = corrections

    def _mark_the_rest(self) -> None:
        assert self.collection
        self.marker.cancel()
        self.results, submissions = None, self.collection.submissions
        unmarked = [each for each in submissions if each not in self._marks]
        if self._exam and not unmarked:
            self._grade(rank(self._exam, submissions, [self._marks[each] for each in submissions]))
            return
        if self._exam:
            self.marker.start(self._exam, unmarked)
        self.changed.emit()

    def _take_marks(self, ranking: Ranking) -> None:
        self._marks |= {entry.submission: entry.mark for entry in ranking.entries}
        self._mark_the_rest()

    def _grade(self, ranking: Ranking) -> None:
        assert self.collection
        book = grade_class(ranking, self.collection, self.roster, column=self.column)
        shares, digests = self.corrections.shares, self.corrections.digests
        students = (grade.student for grade in book.grades)
        keys = {each.key for each in students if digests.get(each.key) == _digest(each)}
        if points := {
            key: round(shares[key] * book.most_points, 2) for key in keys & shares.keys()
        }:
            book = grade_class(ranking, self.collection, self.roster, points, self.column)
        self.results = Results(book)
        self.changed.emit()


def _collect(paths: Sequence[str], exercise: Exercise, corrections: Corrections) -> Collection:
    found = collect(paths, read_text(exercise.starter) if exercise.starter else "", corrections)
    return replace(found, students=[_labelled(each) for each in found.students])


def _labelled(student: Student) -> Student:
    """The student, with plain words for the file of their mended text."""
    if not student.is_mended:
        return student
    (mended,) = student.submissions
    files = (FileUse(_MENDED, e.use) if e.file == mended.file else e for e in student.files)
    return replace(student, submissions=(replace(mended, file=_MENDED),), files=tuple(files))


def _digest(student: Student) -> str:
    """What a correction is tied to. Who is only on the roster has nothing but their name."""
    return student.digest or student.name


def _with(values: Mapping[str, _Value], key: str, value: _Value | None) -> dict[str, _Value]:
    """The values with one set anew, or with None taken out."""
    others = {each: values[each] for each in values if each != key}
    return others if value is None else others | {key: value}

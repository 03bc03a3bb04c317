"""A marked class as it is shown: one row for each student, best first."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from os.path import commonprefix
from pathlib import PurePath

from exmor.classroom.feedback import (
    LIKE_THE_ONE_ABOVE,
    few,
    points_text,
    remarks,
    seconds,
    shortfall,
)
from exmor.classroom.gradebook import Grade, Gradebook
from exmor.classroom.marking import Mark
from exmor.classroom.ranking import Entry, Ranking, rank
from exmor.classroom.students import Collection, Student, Submission


@dataclass(frozen=True)
class Row:
    """One line of the table. The solution has no `grade`, and who is missing has no `entry`."""

    name: str
    grade: Grade | None
    entry: Entry | None
    problem: str
    remarks: Sequence[str]

    @property
    def points(self) -> float | None:
        return self.grade.points if self.grade else None

    @property
    def verdict(self) -> str:
        return " ".join([self.problem or "Passed.", *self.remarks])

    @property
    def verdict_alone(self) -> str:
        """The verdict for a list that is not in the ranking's order."""
        return self.verdict.replace(f" {LIKE_THE_ONE_ABOVE}", "")

    def cells(self, trials: int) -> list[str]:
        """Rank, name, points, trials solved, time, spread, rules, size and collisions, as text."""
        entry, points = self.entry, points_text(self.points)
        if entry is None:
            return ["", self.name, points, "", "", "", "", "", ""]
        times = seconds(entry.mean_time), seconds(entry.spread)
        counts = entry.mark.rules or "", entry.mark.size or "", entry.collisions
        solved = f"{len(entry.times)}/{trials}"
        return [str(entry.rank), self.name, points, solved, *times, *map(str, counts)]


@dataclass(frozen=True)
class Results:
    """A gradebook, with the ranking of just those files that count."""

    book: Gradebook

    @cached_property
    def ranking(self) -> Ranking:
        every = self.book.ranking
        spare = {each for grade in self.book.grades for each in grade.student.submissions[1:]}
        entries = [entry for entry in every.entries if entry.submission not in spare]
        if len(entries) == len(every.entries):
            return every
        return rank(every.exam, [e.submission for e in entries], [e.mark for e in entries])

    @cached_property
    def rows(self) -> list[Row]:
        """The ranking's entries in their order, and then those who handed in nothing."""
        ranking, grades = self.ranking, self.book.grades
        by_file = {grade.entry.submission: grade for grade in grades if grade.entry}
        marked = {entry.submission: entry for entry in self.book.ranking.entries}
        rows = []
        for entry in ranking.entries:
            grade = by_file.get(entry.submission)
            said = [*remarks(entry, ranking), *(_remarks_on(grade) if grade else ())]
            if grade and grade.student.doubts:
                others = [marked[each] for each in grade.student.submissions[1:] if each in marked]
                said += [_result_of(e) for e in others if e.mark.bare_text != entry.mark.bare_text]
            name = grade.student.name if grade else entry.name
            rows.append(Row(name, grade, entry, shortfall(entry, ranking.exam.exercise), said))
        for grade in grades:
            if grade.entry is None:
                name, said = grade.student.name, _remarks_on(grade)
                rows.append(Row(name, grade, None, "Handed in nothing.", said))
        return rows

    @property
    def warnings(self) -> list[str]:
        book = self.book
        return [*book.ranking.exam.warnings, *book.collection.warnings, *book.warnings]

    def anonymous(self) -> "Results":
        """A copy in which all are called Robot 1, Robot 2 and so on, with no file and no text."""
        entries, grades = [], []
        for place, row in enumerate(self.rows, start=1):
            name, entry = f"Robot {place}", row.entry
            hidden = Submission(name, "", "")
            if entry:
                entry = replace(entry, submission=hidden, mark=_without_quotes(entry.mark))
                entries.append(entry)
            if row.grade:
                student = Student(name, name, submissions=(hidden,) if entry else ())
                grades.append(replace(row.grade, student=student, entry=entry))
        ranking, nobody = Ranking(self.ranking.exam, entries), Collection(())
        return Results(Gradebook(ranking, nobody, grades, self.book.most_points, None, ()))


def what_was_found(collection: Collection) -> str:
    """One sentence on the students and how they were found."""
    count, others = len(collection.students), collection.other_files
    text = f"Found {count} {'student' if count == 1 else 'students'}"
    text += f" ({collection.layout})." if collection.layout else "."
    if others:
        text += f" Nobody's files: {few([PurePath(each.file).name for each in others])}."
    return text


def common_folder(files: Sequence[str]) -> str:
    """The start that these paths share, up to its last separator."""
    start = commonprefix(list(files))  # noqa: RUF071 - a path may go on inside an archive
    return start[: max(start.rfind("/"), start.rfind("\\")) + 1]


def notes_on(student: Student) -> list[str]:
    """What the teacher should know of a student's files, before they are marked."""
    notes = ["Late."] if student.is_late else []
    if student.is_starter:
        notes.append("It is the unchanged starter.")
    if student.group:
        notes.append(f"Group: {student.group}.")
    for submission in student.submissions[:1]:
        notes += [f"{fault.message} {fault.hint}".strip() for fault in submission.faults]
    return [*notes, *student.doubts]


def _remarks_on(grade: Grade) -> list[str]:
    said = ["Late."] if grade.student.is_late else []
    if grade.student.is_mended:
        said.append("The text is mended by the teacher.")
    if grade.is_overridden:
        said.append("The points are set by the teacher.")
    return [*said, *grade.student.doubts]


def _result_of(entry: Entry) -> str:
    name, trials = PurePath(entry.submission.file).name, len(entry.mark.results)
    return f"{name} solves {len(entry.times)} of {trials}." if trials else f"{name} does not run."


def _without_quotes(mark: Mark) -> Mark:
    """Quoted lines of a file may give a name away."""
    notes = (replace(each, file="", quote="", column=None) for each in mark.diagnostics)
    return replace(mark, diagnostics=tuple(notes))

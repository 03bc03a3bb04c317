"""The points of a class: one grade for each student, also for those who handed in nothing."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from exmor.classroom.cells import number_in
from exmor.classroom.enrolment import Enrolment, enrol, misfit
from exmor.classroom.feedback import shortfall
from exmor.classroom.matching import look_alikes, pair_by_names, sorting_key, words
from exmor.classroom.ranking import Entry, Ranking
from exmor.classroom.roster import CANVAS, Column, Person, Roster
from exmor.classroom.students import Collection, Student
from exmor.course.exercise import Exercise
from exmor.course.rubric import Rubric, Work
from exmor.text.diagnostics import WrongCall, error, listing, shortened


@dataclass(frozen=True)
class Grade:
    """One student's points, and in `reasons` how they add up.

    `entry` is of the file that counts. Who has handed in nothing has none, and no points unless
    the teacher has set them.
    """

    student: Student
    entry: Entry | None
    points: float | None
    reasons: tuple[str, ...]
    is_overridden: bool = False

    @property
    def status(self) -> str:
        """One of "ok", "error" and "missing"."""
        if self.entry is None:
            return "missing"
        return "ok" if self.entry.mark.results else "error"

    @property
    def reached(self) -> int:
        """How many trials were solved."""
        return len(self.entry.times) if self.entry else 0


@dataclass(frozen=True)
class Gradebook:
    """The grades of one exercise, sorted by name.

    Attributes:
        warnings: About the roster. The collection has its own.
        people: By student's key, their row of the roster.
        column: The roster's column for these points, if it is a platform's and that is clear.
    """

    ranking: Ranking
    collection: Collection
    grades: Sequence[Grade]
    most_points: float
    roster: Roster | None = None
    warnings: Sequence[str] = ()
    people: Mapping[str, Person] = field(default_factory=dict)
    column: Column | None = None

    @property
    def rubric(self) -> Rubric:
        """The exercise's, scaled to `most_points`."""
        return self.ranking.exam.exercise.rubric.scaled_to(self.most_points)

    def is_fixed(self, person: Person) -> bool:
        """Whether the platform takes no points for them: locked, excused or not assigned."""
        return person.is_locked or self.old_cell(person).upper() in ("EX", "N/A")

    def old_cell(self, person: Person) -> str:
        """What the roster holds for them in the column for these points."""
        if self.roster is None or self.column is None:
            return ""
        return self.roster.lines[person.line].text(self.column.place)


def grade_class(
    ranking: Ranking,
    collection: Collection,
    roster: Roster | None = None,
    overrides: Mapping[str, float] | None = None,
    column: str | None = None,
) -> Gradebook:
    """Give everybody their points. `overrides` go by key; `column` is Canvas's assignment."""
    exercise, students = ranking.exam.exercise, collection.students
    if roster and (obstacle := misfit(students, roster)):
        roster = replace(roster, people=(), targets=(), obstacle=obstacle)
        target, enrolment = None, Enrolment(students, {}, [" ".join(obstacle)])
    else:
        target = _column(roster, column, exercise.name)
        enrolment = enrol(students, roster) if roster else Enrolment(students, {}, ())
    most_points = (target and target.most_points) or exercise.rubric.most_points
    rubric = exercise.rubric.scaled_to(most_points)
    entries = {entry.submission: entry for entry in ranking.entries}
    grades = {}
    for student in sorted(enrolment.students, key=lambda each: sorting_key(each.name)):
        entry = entries[student.submissions[0]] if student.submissions else None
        grades[student.key] = _grade(student, entry, rubric, exercise)
    for key, points in (overrides or {}).items():
        if key not in grades:
            message = f'Points are set for "{shortened(key)}", who is not in this class.'
            raise WrongCall(error(message, "Set them again for a student of the list."))
        grades[key] = _overridden(grades[key], points, most_points)
    book = Gradebook(ranking, collection, list(grades.values()), most_points, roster)
    book = replace(book, people=enrolment.people, column=target)
    return replace(book, warnings=(*enrolment.warnings, *_warnings(book)))


def student_named(known: Iterable[Student], text: str) -> Student:
    """The student whom a teacher means by a name, an id or a key. If in doubt, a WrongCall."""
    students = {student.key: student for student in known}
    exact = [each for each in students.values() if text in (each.key, each.name, each.id or None)]
    if len(exact) == 1:
        return exact[0]
    names = {key: each.name for key, each in students.items()}
    if pair := pair_by_names({text: text}, names):
        return students[pair[text]]
    alike = [names[key] for key in look_alikes({text: text}, names)[text]]
    hint = f"Did you mean {listing(alike)}?" if alike else "Give the name as the list shows it."
    raise WrongCall(error(f'"{shortened(text)}" does not name one student of this class.', hint))


def _grade(student: Student, entry: Entry | None, rubric: Rubric, exercise: Exercise) -> Grade:
    if entry is None:
        return Grade(student, None, None, ("Nothing was handed in.",))
    results = entry.mark.results
    if not results and not student.is_starter:
        return Grade(student, entry, 0.0, ("No points: the file could not be run.",))
    work = Work(
        runs=any(not result.fault for result in results),
        solved=len(entry.times),
        trials=len(results),
        passed=not shortfall(entry, exercise),
        time=entry.mean_time,
        size=entry.mark.size,
        is_late=student.is_late,
        is_starter=student.is_starter,
    )
    return Grade(student, entry, *rubric.award(work))


def _overridden(grade: Grade, points: float, most_points: float) -> Grade:
    if not 0 <= points <= most_points:
        message = f"{grade.student.name} cannot get {points:g} points."
        raise WrongCall(error(message, f"Give from 0 to {most_points:g}."))
    points = round(points, 2) + 0.0
    before = "" if grade.points is None else f", in place of {grade.points:g}"
    reasons = (*grade.reasons, f"The teacher has set the points to {points:g}{before}.")
    return replace(grade, points=points, reasons=reasons, is_overridden=True)


def _column(roster: Roster | None, wanted: str | None, exercise: str) -> Column | None:
    targets = roster.targets if roster else ()
    if not wanted:
        fitting = targets if len(targets) == 1 else _named(targets, exercise)
        return fitting[0] if len(fitting) == 1 else None
    if roster is None or roster.platform != CANVAS:
        message = "--column chooses an assignment of a Canvas gradebook."
        raise WrongCall(error(message, "Give one with --roster, or leave --column out."))
    if len(fitting := _named(targets, wanted)) != 1:
        message = f'"{shortened(wanted)}" does not name one assignment of the gradebook.'
        raise WrongCall(error(message, choice_of_columns(roster), roster.file))
    return fitting[0]


def choice_of_columns(roster: Roster) -> str:
    """A hint that lists a Canvas gradebook's assignments."""
    if roster.obstacle:
        return roster.obstacle[1]
    headings = listing(f'"{heading}"' for heading in roster.columns)
    return f"Choose Canvas's column (in a terminal, with --column): {headings}."


def _named(columns: Sequence[Column], name: str) -> list[Column]:
    """Those with that heading, title or number; failing that, with those words in the title."""
    wanted = " ".join(words(name))
    titles = {each: " ".join(words(re.sub(r"\(\d+\)$", "", each.heading))) for each in columns}
    return (
        [each for each in columns if " ".join(words(each.heading)) == wanted]
        or [each for each in columns if titles[each] == wanted]
        or [each for each in columns if each.heading.endswith(f"({name})")]
        or [each for each in columns if wanted and f" {wanted} " in f" {titles[each]} "]
    )


def _warnings(book: Gradebook) -> list[str]:
    """What filling the roster would leave out or replace."""
    roster = book.roster
    if roster and roster.columns and book.column is None:
        problem = "It is not clear which assignment this is, so the points are not scaled to it."
        return [f"{problem} {choice_of_columns(roster)}"]
    fixed, changed = [], []
    for grade in book.grades:
        person = book.people.get(grade.student.key)
        if person is None or grade.points is None:
            continue
        if book.is_fixed(person):
            fixed.append(grade.student.name)
        elif (old := book.old_cell(person)) not in ("", "-") and number_in(old) != grade.points:
            changed.append(f"{grade.student.name} ({shortened(old)})")
    said = []
    if fixed:
        said.append(
            f"The roster takes no points for {listing(fixed, 'and')}: the grade is locked, or they "
            "are excused or not assigned. Change that on the platform, and download it again."
        )
    if changed:
        said.append(
            f"Filling the roster replaces the grade that it has for {listing(changed, 'and')}. "
            "To keep one, set that student's points."
        )
    return said

"""A class made up by hand, with marks that no robot had to drive for."""

from array import array
from dataclasses import replace

from exmor.classroom.gradebook import grade_class
from exmor.classroom.marking import Mark
from exmor.classroom.ranking import Entry, Ranking
from exmor.classroom.roster import read_roster
from exmor.classroom.students import Collection, Student, Submission
from exmor.course.exercisefile import read_exercise
from exmor.course.judge import TrialResult
from exmor.course.trials import Exam
from exmor.data import EXERCISES
from exmor.text.diagnostics import error

EXAM = Exam.of(read_exercise(EXERCISES.paths()["any-goal"]), 4)


def student(name, solved=4, text="0: v=fast", file="goal.rules", **facts):
    """A student with their mark. With `solved` None, their file is faulty."""
    key = facts.pop("key", f"{name} {facts.get('id', '')}".strip())
    submission = Submission(name, file, text, owner=key)
    track = array("f", [0, 0, 0, 100, 50, 0])
    results = tuple(
        TrialResult("" if n < (solved or 0) else "ran out of time", 1, 0, track, 1)
        for n in range(4)
    )
    faulty = Mark((error("It is faulty.", "Mend it.", file),))
    mark = faulty if solved is None else Mark((), 1, "", results, size=3)
    return Student(key, name, submissions=(submission,), **facts), mark


def graded(students, roster=None, overrides=None, column=None, **exercise):
    exam = replace(EXAM, exercise=replace(EXAM.exercise, **exercise))
    ranking = Ranking(exam, [Entry(each.submissions[0], mark) for each, mark in students])
    collection = Collection([each for each, _ in students])
    return grade_class(ranking, collection, roster, overrides, column)


def roster_of(folder, content):
    path = folder / "roster.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_roster(path)


def points(gradebook):
    return {grade.student.name: grade.points for grade in gradebook.grades}

"""Tries an exercise as a teacher would before handing it out, and says what would go wrong."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from exmor.classroom.feedback import shortfall
from exmor.classroom.marking import mark
from exmor.classroom.ranking import Entry
from exmor.classroom.students import Submission
from exmor.course.exercise import LARGEST_SEED, Exercise
from exmor.course.exercisefile import FORMAT, read_exercise
from exmor.course.trials import DRAW_THEM, Exam
from exmor.text.diagnostics import Diagnostic, ExmorError, Severity, listing, shortened
from exmor.text.textfile import read_text
from exmor.text.tomlfile import Table, read_toml

_Finding = tuple[Severity, str, str, str]  # with the key that it is about, the message and the hint


def review_exercise(path: Path) -> tuple[Diagnostic, ...]:
    """The faults of an exercise file. It marks starter and solution, but never runs Python."""
    try:
        exam, table = Exam.of(read_exercise(path)), read_toml(path, "exercise", FORMAT)
        findings = [
            *_of_limits(exam.exercise),
            *_of_trials(exam, table),
            *_of_starter(exam),
            *_of_solution(exam, table),
        ]
    except ExmorError as fault:
        return tuple(replace(found, file=found.file or str(path)) for found in fault.diagnostics)
    placed = [
        replace(table.fault(key, "", hint).diagnostics[0], severity=severity, message=message)
        for severity, key, message, hint in findings
    ]
    return tuple(sorted(placed, key=lambda found: found.line or 0))


def _of_limits(exercise: Exercise) -> Iterator[_Finding]:
    if exercise.platform.sets_world:  # its robot was made for the task, limits and all
        return
    if names := [n for n in exercise.platform.robot.outputs({}) if n not in exercise.limits]:
        message = f"There is no limit for {listing(names, 'and')}, so the highest number wins."
        hint = "Set both under [limits], such as v = 96 and phi = 70."
        yield Severity.WARNING, "limits", message, hint


def _of_trials(exam: Exam, table: Table) -> Iterator[_Finding]:
    if not exam.seed_matters:
        # One fixed task may well be meant, but not by somebody who has set a seed.
        severity = Severity.WARNING if "seed" in table else Severity.NOTE
        message = "The seed changes nothing, so students can memorise the trials."
        key = next((key for key in ("seed", "goal", "goals") if key in table), "world")
        yield severity, key, message, DRAW_THEM
    if repeats := exam.repeats():
        yield Severity.WARNING, "trials", *repeats


def _of_starter(exam: Exam) -> Iterator[_Finding]:
    starter = exam.exercise.starter
    if starter is None:
        return
    entry = _entry(starter, exam)
    problem = shortfall(entry, exam.exercise)
    if not problem:
        hint = "Leave more to do in it, or ask for more under [success]."
        yield Severity.WARNING, "starter", "The starter passes as it is.", hint
    elif not entry.mark.results:
        hint = "Mend it, unless that is the students' task."
        yield Severity.NOTE, "starter", f"The starter does not run. {problem}", hint


def _of_solution(exam: Exam, table: Table) -> Iterator[_Finding]:
    exercise = exam.exercise
    if exercise.solution is None:
        message = "There is no solution, so nothing shows that the exercise can be passed."
        hint = 'Write one, and add a line solution = "solution.rules".'
        if "solution" in table:
            name = shortened(table.text("solution"))
            message = f'The solution "{name}" cannot be found.'
            hint = "Put it in the exercise's folder. Students do not need it."
        yield Severity.WARNING, "solution", message, hint
        return
    entry = _entry(exercise.solution, exam)
    hint = "Mend it, or ask for less under [success]."
    if entry.submission.is_python:
        hint = "Try it with exmor compare --allow-python."
        yield Severity.NOTE, "solution", "The solution is Python, so it was not run.", hint
    elif problem := shortfall(entry, exercise):
        yield Severity.WARNING, "solution", f"The solution fails. {problem}", hint
    elif exam.seed_matters:  # a class is marked on a seed that it has not seen
        other = Exam.of(exercise, seed=(exam.seed + 1) % LARGEST_SEED)
        if problem := shortfall(_entry(exercise.solution, other), exercise):
            message = f"The solution fails with the seed {other.seed}. {problem}"
            yield Severity.WARNING, "solution", message, hint


def _entry(path: Path, exam: Exam) -> Entry:
    submission = Submission(path.stem, str(path), read_text(path))
    return Entry(submission, mark(submission, exam, lambda: None))

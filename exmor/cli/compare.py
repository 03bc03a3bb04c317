"""`exmor compare`: finds a class's students, marks and ranks them, and gives the marks back."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from exmor.classroom.students import Collection, Corrections, Student, Submission
from exmor.cli import options, output
from exmor.course.exercise import Exercise
from exmor.course.exercisefile import read_exercise
from exmor.course.loading import load_exercise
from exmor.data import DEFAULT_EXERCISE, EXERCISES
from exmor.experiment.request import refusal
from exmor.text.diagnostics import WrongCall, error, listing, printable
from exmor.text.outputs import check_outputs
from exmor.text.source import parse_number
from exmor.text.textfile import read_text

if TYPE_CHECKING:
    from exmor.classroom.marking import Mark
    from exmor.classroom.results import Results
    from exmor.course.trials import Exam

_STEPS = 1000
_OUTPUTS = ("grades", "xlsx", "feedback", "csv", "html")  # what can be refused comes first


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--exercise", metavar="NAME|FILE", help="Default: any-goal.")
@options.lab
@options.trials
@options.trial_seed
@options.jobs
@click.option("--list", "lists", is_flag=True, help="Only show the students and their files.")
@click.option("--assignment", metavar="NAME", help="The one to mark, if there are several.")
@click.option(
    "--folder-level", type=click.IntRange(1), metavar="N", help="That of the students' folders."
)
@click.option("--name-encoding", metavar="CODE", help="Of the names in a zip, such as cp852.")
@click.option(
    "--use", multiple=True, metavar="STUDENT=FILE", help="The file that counts, or a mended one."
)
@click.option("--points", multiple=True, metavar="STUDENT=N", help="In place of the rubric's.")
@click.option("--allow-python", is_flag=True, help="Run .py files. They can do all that you can.")
@click.option("--with-solution", is_flag=True, help="Let the exercise's own solution compete.")
@click.option("--hide-names", is_flag=True, help="Call the entries Robot 1, Robot 2 and so on.")
@click.option("--roster", type=Path, metavar="F", help="Moodle's or Canvas's table, or names.")
@click.option("--column", metavar="NAME", help="The assignment's column in Canvas's table.")
@click.option("--grades", type=Path, metavar="F.csv", help="Save the roster with the points.")
@click.option("--feedback", type=Path, metavar="F.zip", help="Save a page for each student.")
@click.option("--xlsx", type=Path, metavar="F.xlsx", help="Add this to the course's workbook.")
@click.option("--csv", type=Path, metavar="F.csv", help="Save the table for a spreadsheet.")
@click.option("--decimal-comma", is_flag=True, help="Write the CSV as 7,5; and not as 7.5,")
@click.option("--html", type=Path, metavar="F.html", help="Save a report with plots and feedback.")
@options.as_json
def compare(
    lists: bool, hide_names: bool, decimal_comma: bool, as_json: bool, **given: Any
) -> None:
    """Mark and rank a class's files, folders or archives, all on the same trials."""
    from exmor.classroom.export import collection_as_json, results_as_json
    from exmor.classroom.results import what_was_found
    from exmor.classroom.saving import save_results
    from exmor.cli.classtables import print_collection, print_results

    with output.reporting_faults(as_json):
        if given["grades"] and not given["roster"]:
            hint = "Add --roster with Moodle's grading worksheet or Canvas's gradebook."
            raise WrongCall(error("--grades fills in a roster, and there is none.", hint))
        exercise = load_exercise(given) or read_exercise(EXERCISES.paths()[DEFAULT_EXERCISE])
        found = _find_students(exercise, given, must_know_assignment=not lists)
        if not hide_names:
            for news in (what_was_found(found), *found.warnings):
                output.tell(news)
        if lists:
            if as_json:
                output.print_json(collection_as_json(found))
            else:
                print_collection(found)
            return
        results = _mark(exercise, found, given)
        shown = results.anonymous() if hide_names else results
        for warning in shown.warnings:
            if warning not in found.warnings:
                output.tell(warning)
        for kind in _OUTPUTS:
            if path := given[kind]:
                news = save_results(
                    kind, path, results, hides_names=hide_names, decimal_comma=decimal_comma
                )
                if news and not hide_names:
                    output.tell(news)
    if as_json:
        output.print_json(results_as_json(shown))
    else:
        print_results(shown)


def _find_students(
    exercise: Exercise, given: dict[str, Any], *, must_know_assignment: bool
) -> Collection:
    from exmor.classroom.handins import collect

    paths, starter = given["paths"], read_text(exercise.starter) if exercise.starter else ""
    corrections = Corrections(given["folder_level"], given["assignment"], given["name_encoding"])
    found = collect(paths, starter, corrections)
    if len(found.assignments) > 1 and not corrections.assignment and must_know_assignment:
        corrections = replace(corrections, assignment=_ask_for_assignment(found))
        found = collect(paths, starter, corrections)
    if files := dict(_by_student("use", given["use"], found.students)):
        found = collect(paths, starter, replace(corrections, files=files))
    return found


def _ask_for_assignment(found: Collection) -> str:
    names = [f'"{printable(each)}"' for each in found.assignments]
    question = f"These files hold several assignments: {listing(names, 'and')}."
    if not (sys.stdin and sys.stdin.isatty()):
        hint = f'Say which one to mark, as in --assignment "{found.assignment}".'
        raise WrongCall(error(question, hint))
    output.tell(question)
    choice = click.Choice(found.assignments, case_sensitive=False)
    return str(click.prompt("Which one?", found.assignment, type=choice, err=True))


def _by_student(
    option: str, pairs: Sequence[str], students: Sequence[Student]
) -> Iterator[tuple[str, str]]:
    """The key of the student and the value, for each STUDENT=VALUE."""
    from exmor.classroom.gradebook import student_named

    for pair in pairs:
        # A name may hold = itself.
        whole = next((each.name for each in students if pair.startswith(f"{each.name}=")), None)
        name = whole or pair.partition("=")[0]
        if name == pair:
            raise refusal(option, pair, 'Write the name, = and the value, as in "Ann Lee=..."')
        yield student_named(students, name.strip()).key, pair[len(name) + 1 :].strip()


def _mark(exercise: Exercise, found: Collection, given: dict[str, Any]) -> "Results":
    """Mark and grade. The files are looked at first, as marking takes time."""
    from exmor.classroom.gradebook import grade_class
    from exmor.classroom.ranking import rank
    from exmor.classroom.results import Results
    from exmor.classroom.roster import read_roster
    from exmor.course.trials import Exam

    exam = Exam.of(exercise, given["trials"], given["seed"], given["allow_python"])
    roster = read_roster(given["roster"]) if given["roster"] else None
    submissions = found.submissions
    if given["with_solution"]:
        if exercise.solution is None:
            raise WrongCall(error("The exercise has no solution, or its file is not there."))
        solution = exercise.solution
        submissions.append(Submission(solution.stem, str(solution), read_text(solution)))
    inputs = [given["exercise"], given["roster"], *given["paths"], *(s.file for s in submissions)]
    check_outputs([given[kind] for kind in _OUTPUTS], inputs)
    if given["xlsx"]:
        from exmor.classroom.workbook import check_workbook

        check_workbook(given["xlsx"])
    ranking = rank(exam, submissions, mark_all(exam, submissions, given["jobs"]))
    book = grade_class(ranking, found, roster, column=given["column"])
    overrides = {}
    students = [*found.students, *(grade.student for grade in book.grades)]
    for key, text in _by_student("points", given["points"], students):
        if (points := parse_number(text)) is None:
            raise refusal("points", text, "Give a number, such as 7.5.")
        overrides[key] = points
    if overrides:
        book = grade_class(ranking, found, roster, overrides, given["column"])
    return Results(book)


def mark_all(exam: "Exam", submissions: "list[Submission]", jobs: int | None) -> "list[Mark]":
    from exmor.classroom.workers import Marking

    bar = click.progressbar(length=_STEPS, file=sys.stderr, hidden=not sys.stderr.isatty())
    with Marking(exam, submissions, jobs) as marking, bar:
        while not marking.is_done:
            marking.work(0.1)
            bar.update(int(_STEPS * marking.progress) - bar.pos)
    return marking.marks

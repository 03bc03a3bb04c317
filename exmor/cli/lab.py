"""`exmor lab`"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from exmor.cli import options, output
from exmor.course.exercise import LARGEST_SEED, MOST_TRIALS, lab_exercise
from exmor.text.diagnostics import ExmorError, counted, printable
from exmor.text.textfile import check_writable, read_text

if TYPE_CHECKING:
    from exmor.classroom.marking import Exam, Mark

_MOST_FAILURES_SHOWN = 10


@click.command()
@click.argument("name")
@click.argument("controllers", metavar="[CONTROLLER]...", nargs=-1)
@click.option(
    "--trials", type=click.IntRange(1, MOST_TRIALS), metavar="N", help="Default: the lab's."
)
@click.option(
    "--seed", type=click.IntRange(-LARGEST_SEED, LARGEST_SEED), metavar="N", help="Default: 0."
)
@options.lab_settings
@options.jobs
@options.plot
@options.as_json
def lab(
    name: str,
    controllers: tuple[str, ...],
    trials: int | None,
    seed: int | None,
    settings: tuple[str, ...],
    jobs: int | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Run a lab: one that `exmor list labs` names, or a .py file.

    A CONTROLLER is one of the lab's own, "all" of them, or a file of rules, FCL or Python.
    """
    from exmor.classroom.marking import Exam
    from exmor.plugins.lab import load_lab

    with output.reporting_faults(as_json):
        options.check_picture(plot)
        if plot:
            check_writable(plot)
        exam = Exam.of(lab_exercise(load_lab(name, settings)), trials, seed, allows_python=True)
        marks = _mark(exam, controllers, jobs)
        rows = [_row(exam, title, mark) for title, mark in marks.items()]
        if plot:
            from exmor.classroom.charts import save_lab_plot

            save_lab_plot(plot, exam, marks)
    if as_json:
        output.print_json({"lab": name, "seed": exam.seed, **rows[0], "controllers": rows})
    else:
        _print_table(exam, rows)
    if faults := [each.fault for mark in marks.values() for each in mark.results if each.fault]:
        output.print_diagnostics(faults[0])
        raise SystemExit(output.FAULT)


def _mark(exam: "Exam", names: tuple[str, ...], jobs: int | None) -> "dict[str, Mark]":
    from exmor.classroom.marking import mark
    from exmor.classroom.submissions import Submission
    from exmor.cli.compare import mark_all
    from exmor.controllers.sources import built_in_controllers
    from exmor.data import EXAMPLES
    from exmor.text.diagnostics import error, suggest

    own, lab = list(built_in_controllers(exam.context)), exam.exercise.lab
    assert lab
    names = tuple(own if names == ("all",) else names or own[: lab.compared])
    if not names:
        raise ExmorError(error("This lab has no controller of its own.", "Name a file."))
    submissions = []
    for name in dict.fromkeys(names):
        if name in own:
            submissions.append(Submission(name, "", "", is_reference=True))
        elif own and not Path(name).suffix and not Path(name).exists():
            message = f'This lab has no controller "{name}".'
            raise ExmorError(error(message, suggest(name, [*own, "a file"])))
        else:
            submissions.append(Submission(name, name, read_text(EXAMPLES.find(name))))
    if any(each.is_python for each in submissions):  # here, so that its prints are seen
        marks = [mark(each, exam, lambda: None) for each in submissions]
    else:
        marks = mark_all(exam, submissions, jobs)
    for each in marks:
        if not each.results:
            raise ExmorError(*each.diagnostics)
        output.print_diagnostics(each.diagnostics)
    return {each.name: found for each, found in zip(submissions, marks, strict=True)}


def _row(exam: "Exam", name: str, mark: "Mark") -> dict[str, Any]:
    from exmor.plugins.usercode import UserCode

    times, lab = [each.time for each in mark.results if each.is_solved], exam.exercise.lab
    assert lab
    with UserCode():
        summary = dict(lab.summary([each.figures for each in mark.results]))
    return {
        "controller": name,
        "trials": len(mark.results),
        "succeeded": len(times),
        "collisions": sum(each.collisions for each in mark.results),
        "mean_time_s": round(sum(times) / len(times), 2) if times else None,
        "summary": summary,
        "results": [
            {"solved": each.is_solved, "time_s": each.time, "problem": each.problem or None}
            | {"figures": dict(each.figures)}
            for each in mark.results
        ],
    }


def _print_table(exam: "Exam", rows: list[dict[str, Any]]) -> None:
    """A column for each controller."""
    title = printable(exam.exercise.name)
    print(f"{title}: {counted(len(exam.trials), 'trial')}, seed {exam.seed}\n")
    keys = {"": "controller", "succeeded": "succeeded", "collisions": "collisions"}
    table = [[label, *(row[key] for row in rows)] for label, key in keys.items()]
    table.append(["mean time or score (s)", *(row["mean_time_s"] or "" for row in rows)])
    table += [[key, *(row["summary"].get(key, "") for row in rows)] for key in rows[0]["summary"]]
    output.print_columns(table)
    for row in rows:
        if failed := [(n, each) for n, each in enumerate(row["results"], 1) if not each["solved"]]:
            print(f"\nWhat {printable(row['controller'])} did not solve:")
            shown = failed[:_MOST_FAILURES_SHOWN]
            output.print_columns((f"trial {n}", each["problem"]) for n, each in shown)

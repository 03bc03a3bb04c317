"""`exmor lab`: runs controllers through a lab's trials, and prints a table."""

import random
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from exmor.cli import options, output
from exmor.controllers.sources import compiled, load_controller
from exmor.course.exercise import lab_exercise
from exmor.plugins.lab import load_lab
from exmor.text.diagnostics import ExmorError, counted, error, printable
from exmor.text.outputs import check_outputs, check_picture
from exmor.text.textfile import read_text

if TYPE_CHECKING:
    from exmor.classroom.marking import Mark
    from exmor.course.trials import Exam

_MOST_FAILURES_SHOWN = 10


@click.command()
@click.argument("name")
@click.argument("controllers", metavar="[CONTROLLER]...", nargs=-1)
@options.trials
@options.trial_seed
@options.lab_options
@options.jobs
@options.plot
@options.trace
@options.record
@options.as_json
def lab(
    name: str,
    controllers: tuple[str, ...],
    trials: int | None,
    seed: int | None,
    lab_options: tuple[str, ...],
    jobs: int | None,
    plot: Path | None,
    as_json: bool,
    **files: Path | None,
) -> None:
    """Run a lab: one that `exmor list labs` names, or a .py file.

    A CONTROLLER is one of the lab's own, "all" of them, or a file of rules, FCL or Python.
    --trace and --record keep the first trial of the first one.
    """
    from exmor.course.trials import Exam

    with output.reporting_faults(as_json):
        check_picture(plot)
        check_outputs([plot, *files.values()], [name, *controllers])
        exam = Exam.of(lab_exercise(load_lab(name, lab_options)), trials, seed, allows_python=True)
        marks = _mark(exam, controllers, jobs)
        rows = [_row(exam, title, mark) for title, mark in marks.items()]
        if any(files.values()):
            _keep_first_trial(exam, next(iter(marks)), files)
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
    from exmor.classroom.students import Submission
    from exmor.cli.compare import mark_all

    platform, submissions = exam.context.platform, []
    own = list(platform.controllers())
    chosen = own if names == ("all",) else names or own[: platform.compared]
    if not chosen:
        raise ExmorError(error("This lab has no controller of its own.", "Name a file."))
    for name in dict.fromkeys(chosen):
        if name in own or not (Path(name).suffix or Path(name).exists()):
            submissions.append(Submission(name, "", "", is_reference=True))
        else:
            submissions.append(Submission(name, name, read_text(exam.context.find(name))))
    if any(each.is_python for each in submissions):  # here, so that its prints are seen
        marks = [mark(each, exam, lambda: None) for each in submissions]
    else:
        marks = mark_all(exam, submissions, jobs)
    for each in marks:
        if not each.results:
            raise ExmorError(*each.diagnostics)
        output.print_diagnostics(each.diagnostics)
    return {each.name: found for each, found in zip(submissions, marks, strict=True)}


def _keep_first_trial(exam: "Exam", name: str, files: dict[str, Path | None]) -> None:
    from exmor.analysis.observing import run_observed
    from exmor.analysis.wanted import Wanted

    controller = compiled(load_controller(name, exam.context, None)[0])
    random.seed(exam.trials[0].seed)  # as for the mark
    run_observed(exam.start(exam.trials[0], controller), Wanted(files["trace"], files["record"]))


def _row(exam: "Exam", name: str, mark: "Mark") -> dict[str, Any]:
    times = [each.time for each in mark.results if each.is_solved]
    return {
        "controller": name,
        "trials": len(mark.results),
        "succeeded": len(times),
        "collisions": sum(each.collisions for each in mark.results),
        "mean_time_s": round(sum(times) / len(times), 2) if times else None,
        "summary": exam.context.platform.summary([each.figures for each in mark.results]),
        "results": [
            {"solved": each.is_solved, "time_s": each.time, "problem": each.problem or None}
            | {"figures": dict(each.figures)}
            for each in mark.results
        ],
    }


def _print_table(exam: "Exam", rows: list[dict[str, Any]]) -> None:
    """Print a column for each controller, and below it the trials that each one failed."""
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

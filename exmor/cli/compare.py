"""`exmor compare`: marks and ranks a class's submissions."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from exmor.cli import options, output
from exmor.course.exercisefile import read_exercise
from exmor.course.loading import load_exercise
from exmor.data import DEFAULT_EXERCISE, EXERCISES
from exmor.text.diagnostics import WrongCall, counted, error, listing, printable
from exmor.text.outputs import check_outputs
from exmor.text.textfile import write_text

if TYPE_CHECKING:
    from exmor.classroom.marking import Mark
    from exmor.classroom.ranking import Ranking
    from exmor.classroom.students import Submission
    from exmor.course.trials import Exam

_STEPS = 1000
_MOST_SKIPPED_NAMED = 5


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--exercise", metavar="NAME|FILE", help="Default: any-goal.")
@options.lab
@options.trials
@options.trial_seed
@options.jobs
@click.option("--allow-python", is_flag=True, help="Run .py files. They can do all that you can.")
@click.option("--with-solution", is_flag=True, help="Let the exercise's own solution compete.")
@click.option("--hide-names", is_flag=True, help="Call the entries Robot 1, Robot 2 and so on.")
@click.option("--csv", type=Path, metavar="F.csv", help="Save the table for a spreadsheet.")
@click.option("--decimal-comma", is_flag=True, help="Write the CSV as 7,5; and not as 7.5,")
@click.option("--html", type=Path, metavar="F.html", help="Save a report with plots and feedback.")
@options.as_json
def compare(
    paths: tuple[str, ...],
    trials: int | None,
    seed: int | None,
    jobs: int | None,
    allow_python: bool,
    with_solution: bool,
    hide_names: bool,
    csv: Path | None,
    decimal_comma: bool,
    html: Path | None,
    as_json: bool,
    **given: Any,
) -> None:
    """Rank a class's files, folders or zip archives, all on the same trials."""
    from exmor.classroom.export import ranking_as_csv, ranking_as_json
    from exmor.classroom.handins import collect
    from exmor.classroom.ranking import rank
    from exmor.course.trials import Exam

    with output.reporting_faults(as_json):
        task = load_exercise(given) or read_exercise(EXERCISES.paths()[DEFAULT_EXERCISE])
        exam = Exam.of(task, trials, seed, allow_python)
        if with_solution and task.solution is None:
            raise WrongCall(error("The exercise has no solution, or its file is not there."))
        found = collect([*paths, str(task.solution)] if with_solution else paths)
        files = [each.file for each in found.submissions]
        check_outputs([csv, html], [given["exercise"], *paths, *files])
        skipped = [each.file for each in found.other_files if each.use != "litter"]
        if skipped and not hide_names:
            more = len(skipped) - _MOST_SKIPPED_NAMED
            names = skipped[:_MOST_SKIPPED_NAMED]
            if more > 0:
                names.append(f"{more} more")
            output.tell(f"Not taken as submissions: {listing(names, 'and')}.")
        ranking = rank(exam, found.submissions, mark_all(exam, found.submissions, jobs))
        ranking = ranking.anonymous() if hide_names else ranking
        if csv:
            write_text(csv, ranking_as_csv(ranking, decimal_comma=decimal_comma))
        if html:
            from exmor.classroom.report import ranking_as_html

            write_text(html, ranking_as_html(ranking))
    if as_json:
        output.print_json(ranking_as_json(ranking))
    else:
        _print_ranking(ranking)


def mark_all(exam: "Exam", submissions: "list[Submission]", jobs: int | None) -> "list[Mark]":
    from exmor.classroom.workers import Marking

    bar = click.progressbar(length=_STEPS, file=sys.stderr, hidden=not sys.stderr.isatty())
    with Marking(exam, submissions, jobs) as marking, bar:
        while not marking.is_done:
            marking.work(0.1)
            bar.update(int(_STEPS * marking.progress) - bar.pos)
    return marking.marks


def _print_ranking(ranking: "Ranking") -> None:
    from exmor.classroom.feedback import remarks, seconds, shortfall
    from exmor.course.wording import describe_trial

    exam, count = ranking.exam, len(ranking.exam.trials)
    print(f"{printable(exam.exercise.name)}: {counted(count, 'trial')}, seed {exam.seed}\n")
    header = ["rank", "name", "solved", "time (s)", "spread", "rules", "bumps", ""]
    rows: list[list[object]] = []
    for entry in ranking.entries:
        words = [shortfall(entry, exam.exercise) or "Passed.", *remarks(entry, ranking)]
        times = seconds(entry.mean_time), seconds(entry.spread)
        counts = entry.mark.rules or "", entry.collisions
        solved = f"{len(entry.times)}/{count}"
        rows.append([entry.rank, entry.name, solved, *times, *counts, " ".join(words)])
    output.print_columns([header, *rows])
    if ranking.least_time is not None:
        print(f"\nNobody who solves all can average less than {seconds(ranking.least_time)} s.")
    if len(ranking.entries) == 1:  # a student's own check
        mark = ranking.entries[0].mark
        print()
        output.print_diagnostics(mark.diagnostics)
        output.print_columns(
            (
                f"trial {trial.number}",
                describe_trial(trial),
                f"{seconds(each.time)} s",
                each.problem,
            )
            for trial, each in zip(exam.trials, mark.results, strict=False)
        )

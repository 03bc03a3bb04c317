"""`exmor check`: finds the faults in rule files, fuzzy controllers and exercises."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from exmor.cli import options, output
from exmor.controllers.context import Context
from exmor.data import EXERCISES, kind_of_toml
from exmor.levels import Level
from exmor.text.assistance import Checked
from exmor.text.diagnostics import Diagnostic, ExmorError, Severity, counted, printable
from exmor.text.textfile import read_text


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@options.level
@options.exercise
@options.lab
@click.option("--classic", is_flag=True, help="Allow only the classic language.")
@options.robot
@options.settings
@options.bind
@options.as_json
def check(files: tuple[str, ...], classic: bool, as_json: bool, **given: Any) -> None:
    """Find the faults in rule files, fuzzy controllers and exercises, and say what to try."""
    with output.reporting_faults(as_json):
        context, level = options.context_and_level(given)
    if classic:
        context = replace(context, classic_levels=frozenset(Level))
    found: list[Diagnostic] = []
    outcomes = [_check(file, context, level) for file in files]
    if checked := [each for each in outcomes if not isinstance(each, tuple)]:
        with output.reporting_faults(as_json):
            context.refuse_stray_bindings(checked)
    for file, outcome in zip(files, outcomes, strict=True):
        diagnostics = outcome if isinstance(outcome, tuple) else outcome.diagnostics
        found += diagnostics
        if not as_json:
            output.print_diagnostics(diagnostics, as_result=True)
            print(printable(f"{file}: {_tally(diagnostics)}"))
    if as_json:
        output.print_json({"diagnostics": [diagnostic.as_json() for diagnostic in found]})
    if any(diagnostic.severity is Severity.ERROR for diagnostic in found):
        raise SystemExit(output.FAULT)


def _check(file: str, context: Context, level: Level | None) -> Checked | tuple[Diagnostic, ...]:
    """The checked file, or else an exercise's diagnostics, or why it cannot be read."""
    try:
        if exercise := _as_exercise(file, context):
            from exmor.classroom.review import review_exercise  # late, as it loads the simulator

            return review_exercise(exercise)
        return context.check_file(context.find(file), level)[0]
    except ExmorError as fault:
        return tuple(replace(found, file=found.file or file) for found in fault.diagnostics)


def _as_exercise(file: str, context: Context) -> Path | None:
    """The exercise that is meant, if any. An example's name beats an exercise's."""
    try:
        path = context.find(file)
    except ExmorError:
        if file.lower() not in EXERCISES.paths():
            raise
        return EXERCISES.paths()[file.lower()]
    is_exercise = path.suffix.lower() == ".toml" and kind_of_toml(read_text(path)) == "exercise"
    return path if is_exercise else None


def _tally(diagnostics: tuple[Diagnostic, ...]) -> str:
    counts = {kind: sum(d.severity is kind for d in diagnostics) for kind in Severity}
    return ", ".join(counted(n, kind) for kind, n in counts.items() if n) or "no faults"

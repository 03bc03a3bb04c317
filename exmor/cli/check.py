"""`exmor check`: finds the faults in rule files and fuzzy controllers."""

from dataclasses import replace
from typing import Any

import click

from exmor.cli import options, output
from exmor.controllers.context import Context
from exmor.levels import Level
from exmor.text.assistance import Checked
from exmor.text.diagnostics import Diagnostic, ExmorError, Severity, counted, printable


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
    """Find the faults in rule files and fuzzy controllers, and say what to try."""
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
    """The checked file, or why it cannot be read."""
    try:
        return context.check_file(context.find(file), level)[0]
    except ExmorError as fault:
        return tuple(replace(found, file=found.file or file) for found in fault.diagnostics)


def _tally(diagnostics: tuple[Diagnostic, ...]) -> str:
    counts = {kind: sum(d.severity is kind for d in diagnostics) for kind in Severity}
    return ", ".join(counted(n, kind) for kind, n in counts.items() if n) or "no faults"

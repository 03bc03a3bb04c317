"""`exmor eval`: shows what a controller decides for given inputs."""

import csv
import sys
from math import isnan, nan
from pathlib import Path
from typing import Any

import click

from exmor.analysis.inputtable import Sides, complete_inputs, read_input_table
from exmor.cli import options, output
from exmor.control import Decision
from exmor.controllers.evaluation import Evaluation, evaluation_of
from exmor.text.diagnostics import (
    ControlFault,
    ExmorError,
    WrongCall,
    as_cell,
    error,
    listing,
    printable,
    shortened,
    suggest,
)
from exmor.text.source import parse_number
from exmor.values import quantity


@click.command("eval")
@click.argument("file")
@click.argument("assignments", metavar="NAME=VALUE...", nargs=-1)
@click.option("--table", type=Path, metavar="IN.csv", help="Decide for each row, and print CSV.")
@options.level
@options.exercise
@options.lab
@options.robot
@options.settings
@options.engine
@options.as_json
def evaluate(
    file: str, assignments: tuple[str, ...], table: Path | None, as_json: bool, **given: Any
) -> None:
    """Show what a controller decides for given inputs, and why."""
    with output.reporting_faults(as_json):
        if table and assignments:
            hint = "Use --table or NAME=VALUE, not both."
            raise WrongCall(error("Inputs are given twice.", hint))
        context, level = options.context_and_level(given)
        checked, level = context.check_file(context.find(file), level)
        evaluation = evaluation_of(checked, context, level)
        if table:
            _decide_rows(evaluation, context.platform.sides, table, as_json)
            return
        inputs = complete_inputs(_parse(assignments, evaluation), context.platform.sides)
        absent = evaluation.needs - set(inputs)
        if missing := [signal.name for key, signal in evaluation.inputs.items() if key in absent]:
            hint = f"Add {' '.join(f'{name}=...' for name in missing)}"
            raise WrongCall(error(f"The rules also read {listing(missing, 'and')}.", hint))
        decision = evaluation.decide(inputs)
    if as_json:
        output.print_json(_as_json(decision, evaluation))
    else:
        _print_why(evaluation, decision, inputs)


def _parse(assignments: tuple[str, ...], evaluation: Evaluation) -> dict[str, float]:
    inputs = {}
    for assignment in assignments:
        name, equals, text = assignment.lower().rpartition("=")
        name, value = name.strip(), parse_number(text)
        if not equals or value is None:
            message = f'"{shortened(assignment)}" does not give an input a number.'
            raise WrongCall(error(message, "Write it like alpha=-12.5, with no spaces or unit."))
        if name not in evaluation.inputs:
            hint = suggest(name, evaluation.inputs)
            raise WrongCall(error(f"There is no input {shortened(name)}.", hint))
        signal = evaluation.inputs[name]
        if not signal.low <= value <= signal.high:
            limit = f"below {signal.low:g}" if value < signal.low else f"above {signal.high:g}"
            output.tell(f"On a robot, {name} is never {limit}.")
        inputs[name] = value
    return inputs


def _as_json(decision: Decision, evaluation: Evaluation) -> dict[str, object]:
    given = decision.outputs or {}
    values = {name: given.get(name, nan) for name in evaluation.outputs}
    return {
        "outputs": {name: None if isnan(value) else value for name, value in values.items()},
        "path": decision.path,
        "strengths": [strength for _, strength in decision.visited],
        "pass": decision.outputs is None,
    }


def _print_why(evaluation: Evaluation, decision: Decision, inputs: dict[str, float]) -> None:
    rows = []
    for step in evaluation.explain(decision, inputs):
        test = f"{step.test}  ({shortened(step.values, 70)})" if step.test else "always"
        answer = "yes" if step.held else "no"
        if step.is_graded:
            answer = f"{step.held:.2f}"
        rows.append((f"rule {step.number}", test, answer if step.test else "", step.action))
    output.print_columns(rows)
    if decision.outputs is None:
        print("pass: the decision is left to the other levels")
    if decision.remark:
        print(printable(decision.remark))
    for name, value in (decision.outputs or {}).items():
        unit = evaluation.outputs[name].unit
        shown = quantity(value, unit) if unit and not isnan(value) else f"{value:.6g}"
        print(printable(f"{name} = {shown}"))


def _decide_rows(evaluation: Evaluation, sides: Sides, path: Path, as_json: bool) -> None:
    table = read_input_table(path, evaluation.inputs, evaluation.needs, sides)
    decisions = []
    for line, inputs in table.rows.items():
        try:
            decisions.append(evaluation.decide(inputs))
        except ControlFault as fault:
            where = error(f"That happened with the inputs on line {line}.", file=str(path))
            raise ExmorError(*fault.diagnostics, where) from None
    rows = zip(table.rows.values(), decisions, strict=True)
    names = [evaluation.inputs[column].name for column in table.columns]
    if as_json:
        entries = []
        for inputs, decision in rows:
            given = {evaluation.inputs[column].name: inputs[column] for column in table.columns}
            entries.append({"inputs": given, **_as_json(decision, evaluation)})
        output.print_json({"rows": entries})
        return
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(map(as_cell, [*names, *evaluation.outputs]))
    for inputs, decision in rows:
        answer = decision.outputs
        outputs = [f"{answer[name]:.12g}" if answer else "" for name in evaluation.outputs]
        writer.writerow([*(f"{inputs[name]:.12g}" for name in table.columns), *outputs])

"""`exmor eval`"""

import csv
import sys
from pathlib import Path

import click

from exmor.cli import options, output
from exmor.control import ControlFault, Decision, Vocabulary
from exmor.data import EXAMPLES
from exmor.diagnostics import ExmorError, WrongCall, error, listing, shortened, suggest
from exmor.experiment.inputtable import complete_inputs, parse_number, read_input_table
from exmor.levels import Level
from exmor.robot.profile import Profile
from exmor.rules.evaluator import DecisionTree
from exmor.rules.explain import explain
from exmor.values import quantity


@click.command("eval")
@click.argument("file")
@click.argument("assignments", metavar="NAME=VALUE...", nargs=-1)
@click.option("--table", type=Path, metavar="IN.csv", help="Decide for each row, and print CSV.")
@options.level
@options.exercise
@options.robot
@options.settings
@options.as_json
def evaluate(
    file: str,
    assignments: tuple[str, ...],
    table: Path | None,
    level: Level | None,
    exercise: str | None,
    robot: str | None,
    settings: str | None,
    as_json: bool,
) -> None:
    """Show what the rules decide for given inputs, and why."""
    with output.reporting_faults(as_json):
        if table and assignments:
            raise WrongCall(
                error("Inputs are given twice.", "Use --table or NAME=VALUE, not both.")
            )
        terms, task = options.load_terms(robot, exercise, settings)
        checked, _ = terms.check_file(EXAMPLES.find(file), level or (task.level if task else None))
        controller, vocabulary = checked.require(), checked.scope.vocabulary
        if table:
            _decide_rows(controller, vocabulary, terms.profile, table, as_json)
            return
        inputs = complete_inputs(_parse(assignments, vocabulary), terms.profile)
        if missing := [
            name for name in vocabulary.inputs if name in controller.reads - set(inputs)
        ]:
            hint = f"Add {' '.join(f'{name}=...' for name in missing)}"
            raise WrongCall(error(f"The rules also read {listing(missing, 'and')}.", hint))
        decision = controller.decide(inputs, {})
    if as_json:
        output.print_json(_as_json(decision, vocabulary))
    else:
        _print_why(controller, decision, inputs, vocabulary)


def _parse(assignments: tuple[str, ...], vocabulary: Vocabulary) -> dict[str, float]:
    inputs = {}
    for assignment in assignments:
        name, equals, text = assignment.lower().partition("=")
        name, value = name.strip(), parse_number(text)
        if not equals or value is None:
            message = f'"{shortened(assignment)}" does not give an input a number.'
            raise WrongCall(error(message, "Write it like alpha=-12.5, with no spaces or unit."))
        if name not in vocabulary.inputs:
            message = f"There is no input {shortened(name)}."
            raise WrongCall(error(message, suggest(name, vocabulary.inputs)))
        signal = vocabulary.inputs[name]
        if not signal.low <= value <= signal.high:
            output.tell(f"On a robot, {name} stays between {signal.low:g} and {signal.high:g}.")
        inputs[name] = value
    return inputs


def _as_json(decision: Decision, vocabulary: Vocabulary) -> dict[str, object]:
    outputs = decision.outputs or dict.fromkeys(vocabulary.outputs)
    return {"outputs": outputs, "path": decision.path, "pass": decision.outputs is None}


def _print_why(
    controller: DecisionTree, decision: Decision, inputs: dict[str, float], vocabulary: Vocabulary
) -> None:
    rows = []
    for step in explain(controller, decision, inputs, {}):
        test = f"{step.test}  ({shortened(step.values, 70)})" if step.test else "always"
        answer = "" if not step.test else "yes" if step.held else "no"
        rows.append((f"rule {step.number}", test, answer, step.action))
    output.print_columns(rows)
    if decision.outputs is None:
        print("pass: the decision is left to the other levels")
    for name, value in (decision.outputs or {}).items():
        print(f"{name} = {quantity(value, vocabulary.outputs[name].unit)}")


def _decide_rows(
    controller: DecisionTree, vocabulary: Vocabulary, profile: Profile, path: Path, as_json: bool
) -> None:
    table = read_input_table(path, vocabulary.inputs, controller.reads, profile)
    decisions = []
    for line, inputs in table.rows.items():
        try:
            decisions.append(controller.decide(inputs, {}))
        except ControlFault as fault:
            where = error(f"That happened with the inputs on line {line}.", file=str(path))
            raise ExmorError(*fault.diagnostics, where) from None
    rows = zip(table.rows.values(), decisions, strict=True)
    if as_json:
        entries = [
            {"inputs": inputs, **_as_json(decision, vocabulary)} for inputs, decision in rows
        ]
        output.print_json({"rows": entries})
        return
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow([*table.columns, *vocabulary.outputs])
    for inputs, decision in rows:
        answer = decision.outputs
        outputs = [f"{answer[name]:.12g}" if answer else "" for name in vocabulary.outputs]
        writer.writerow([*(f"{inputs[name]:.12g}" for name in table.columns), *outputs])

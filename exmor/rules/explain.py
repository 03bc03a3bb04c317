"""Says why a tree decided as it did: each rule on the way, with the values that were compared."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import islice

from exmor.control import Decision, InputValues, Memory
from exmor.rules import tree
from exmor.rules.evaluator import DecisionTree, compile_value
from exmor.text.assistance import RuleTrace
from exmor.text.source import Source
from exmor.values import quantity

_MOST_COMPARISONS = 20


def explain(
    controller: DecisionTree,
    decision: Decision,
    inputs: InputValues,
    memory: Mapping[str, float],
    last: int | None = None,
) -> list[RuleTrace]:
    """Trace each rule that a decision went through.

    `memory` is as it was before the decision. `last` keeps only the end of a long path.
    """
    remembered, steps = dict(memory), []
    skipped = 0 if last is None else len(decision.visited) - last
    for index, (number, held) in enumerate(decision.visited):
        rule = controller.rules[number]
        if index >= skipped:
            steps.append(_trace(rule, held, controller.source, inputs, remembered))
        for assignment in rule.branch(held).assignments:
            if not assignment.is_output:
                remembered[assignment.name] = compile_value(assignment.value)(inputs, remembered)
    return steps


def _trace(
    rule: tree.Rule, held: float, source: Source, inputs: InputValues, memory: Memory
) -> RuleTrace:
    values, marks = [], []
    for test in islice(tree.comparisons(rule.condition), _MOST_COMPARISONS):
        # One that divides by zero was guarded by an earlier comparison, and never tried.
        with suppress(ArithmeticError):
            left, right = (compile_value(side)(inputs, memory) for side in (test.left, test.right))
            values.append(f"{quantity(left, '')} {test.comparator} {quantity(right, '')}")
            holds = tree.COMPARATORS[test.comparator](left, right)
            marks.append((source.place(test.span), float(holds)))
    branch = rule.branch(held).span
    return RuleTrace(
        number=rule.number,
        line=source.place(rule.condition_span or branch).line,
        test=source.quote(rule.condition_span, width=70) if rule.condition_span else "",
        values=", ".join(values),
        held=held,
        action=source.quote(branch, width=70),
        marks=(*marks, (source.place(branch), 1.0)),
    )

"""Says why a tree decided as it did: each rule on the way, with the values that were compared."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from exmor.control import Decision, Inputs, Memory
from exmor.rules import tree
from exmor.rules.evaluator import DecisionTree, compile_value
from exmor.source import Span
from exmor.values import quantity


@dataclass(frozen=True)
class Compared:
    span: Span
    values: str  # such as "31.5 < 25"
    held: bool


@dataclass(frozen=True)
class Step:
    rule: tree.Rule
    held: bool
    compared: list[Compared]

    @property
    def branch(self) -> tree.Branch:
        return self.rule.branch(self.held)


def explain(
    controller: DecisionTree, decision: Decision, inputs: Inputs, memory: Mapping[str, float]
) -> list[Step]:
    """`memory` is as it was before the decision."""
    remembered, steps = dict(memory), []
    for number, held in decision.visited:
        rule = controller.rules[number]
        step = Step(rule, bool(held), _compare(rule.condition, inputs, remembered))
        steps.append(step)
        for assignment in step.branch.assignments:
            if not assignment.is_output:
                remembered[assignment.name] = compile_value(assignment.value)(inputs, remembered)
    return steps


def _compare(condition: tree.Condition | None, inputs: Inputs, memory: Memory) -> list[Compared]:
    compared = []
    for test in tree.comparisons(condition):
        # One that divides by zero was guarded by an earlier comparison, and never tried.
        with suppress(ArithmeticError):
            left, right = (compile_value(side)(inputs, memory) for side in (test.left, test.right))
            values = f"{quantity(left, '')} {test.comparator} {quantity(right, '')}"
            compared.append(
                Compared(test.span, values, tree.COMPARATORS[test.comparator](left, right))
            )
    return compared

"""Lays a tree out on a grid: "yes" leads to the right, and "no" leads down."""

from dataclasses import dataclass
from enum import Enum, auto

from exmor.rules import tree
from exmor.rules.evaluator import DecisionTree
from exmor.text.diagnostics import shortened

Visit = tuple[int, float]


class Shape(Enum):
    RULE = auto()
    COMMAND = auto()
    LINK = auto()  # a jump to a rule that is drawn elsewhere


@dataclass(frozen=True)
class Box:
    """`parent` is an index among the boxes, and `visit` the answer that leads here from it."""

    shape: Shape
    text: str
    row: int
    column: int
    rule: int
    parent: int | None = None
    visit: Visit | None = None


def flowchart(controller: DecisionTree) -> list[Box]:
    """Every rule that can be jumped to is drawn once."""
    first = next(iter(controller.rules.values()))
    boxes, drawn, last_row = [_rule_box(controller, first, 0, 0)], {first.number}, 0
    waiting = _ways_out(first, 0)
    while waiting:
        parent, visit = waiting.pop()
        branch = controller.rules[visit[0]].branch(visit[1])
        last_row += not visit[1]
        row, column = last_row, boxes[parent].column + bool(visit[1])
        if branch.assignments or branch.target is None or branch.target in drawn:
            text = shortened(controller.source.original(branch.span), 44)
            shape = Shape.COMMAND if branch.target is None else Shape.LINK
            boxes.append(Box(shape, text, row, column, visit[0], parent, visit))
            parent, column = len(boxes) - 1, column + 1
        if branch.target is not None and branch.target not in drawn:
            rule = controller.rules[branch.target]
            drawn.add(rule.number)
            boxes.append(_rule_box(controller, rule, row, column, parent, visit))
            waiting += _ways_out(rule, len(boxes) - 1)
    return boxes


def _ways_out(rule: tree.Rule, box: int) -> list[tuple[int, Visit]]:
    return [(box, (rule.number, held)) for held in ((0.0, 1.0) if rule.condition else (1.0,))]


def _rule_box(
    controller: DecisionTree,
    rule: tree.Rule,
    row: int,
    column: int,
    parent: int | None = None,
    visit: Visit | None = None,
) -> Box:
    span = rule.condition_span
    test = shortened(controller.source.original(span), 70) if span else ""
    return Box(
        Shape.RULE, f"{rule.number}: {test}".strip(), row, column, rule.number, parent, visit
    )

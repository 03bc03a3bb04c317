"""Lays a tree out on a grid: "yes" leads to the right, and "no" leads down."""

from dataclasses import dataclass
from enum import Enum, auto

from exmor.rules import tree
from exmor.rules.evaluator import DecisionTree

Visit = tuple[int, float]


class BoxShape(Enum):
    """What a box of the flowchart stands for."""

    RULE = auto()
    COMMAND = auto()
    LINK = auto()  # a jump to a rule that is drawn elsewhere


@dataclass(frozen=True)
class ChartBox:
    """One box of the flowchart, at its place on the grid.

    `parent` is an index among the boxes, and `visit` the answer that leads here from it.
    """

    shape: BoxShape
    text: str
    row: int
    column: int
    rule: int
    parent: int | None = None
    visit: Visit | None = None


def flowchart(controller: DecisionTree) -> list[ChartBox]:
    """Lay out the boxes of a tree. Every rule that can be jumped to is drawn once."""
    first = next(iter(controller.rules.values()))
    boxes = [ChartBox(BoxShape.RULE, _label(controller, first), 0, 0, first.number)]
    drawn = {first.number}
    waiting = _ways_out(first, 0)
    while waiting:
        parent, visit = waiting.pop()
        number, held = visit
        branch = controller.rules[number].branch(held)
        row, column = boxes[-1].row, boxes[parent].column
        row, column = (row, column + 1) if held else (row + 1, column)
        if branch.assignments or branch.target is None or branch.target in drawn:
            text = controller.source.quote(branch.span, width=44)
            shape = BoxShape.COMMAND if branch.target is None else BoxShape.LINK
            boxes.append(ChartBox(shape, text, row, column, number, parent, visit))
            parent, column = len(boxes) - 1, column + 1
        if branch.target is not None and branch.target not in drawn:
            rule = controller.rules[branch.target]
            drawn.add(rule.number)
            text = _label(controller, rule)
            boxes.append(ChartBox(BoxShape.RULE, text, row, column, rule.number, parent, visit))
            waiting += _ways_out(rule, len(boxes) - 1)
    return boxes


def _ways_out(rule: tree.Rule, box: int) -> list[tuple[int, Visit]]:
    return [(box, (rule.number, held)) for held in ((0.0, 1.0) if rule.condition else (1.0,))]


def _label(controller: DecisionTree, rule: tree.Rule) -> str:
    test = controller.source.quote(rule.condition_span, width=70) if rule.condition_span else ""
    return f"{rule.number}: {test}".strip()

"""How often each branch was taken in a run."""

from collections.abc import Mapping
from dataclasses import dataclass

from exmor.rules.evaluator import DecisionTree

Hits = Mapping[tuple[int, float], int]


@dataclass(frozen=True)
class BranchCount:
    """How many times one branch of a rule was taken."""

    rule: int
    branch: str  # "then", "otherwise", or "always" in a rule with no condition
    text: str
    taken: int


def count_branches(controller: DecisionTree, hits: Hits) -> list[BranchCount]:
    """List every branch with its count. `hits` go by rule number and outcome, 1 or 0."""
    counts = []
    for rule in controller.rules.values():
        names = ("then", "otherwise") if rule.condition else ("always",)
        for name, branch, held in zip(names, rule.branches, (1.0, 0.0), strict=False):
            text = controller.source.quote(branch.span)
            counts.append(BranchCount(rule.number, name, text, hits.get((rule.number, held), 0)))
    return counts

"""Checks the rules' numbers and jumps. Nothing here recurses, so long chains are safe."""

from exmor.rules import tree
from exmor.text.diagnostics import listing
from exmor.text.source import Findings

_MOST_LISTED = 8  # rule numbers in one message


def number_rules(rules: list[tree.Rule], findings: Findings) -> dict[int, tree.Rule]:
    """The rules by number, lowest first. A number that is used twice is reported."""
    numbered: dict[int, tree.Rule] = {}
    unused = max((rule.number for rule in rules), default=0) + 1
    for rule in rules:
        first = numbered.setdefault(rule.number, rule)
        if first is not rule:
            line = findings.source.place(first.number_span).line
            message = f"Rule {rule.number} is also on line {line}."
            hint = f"Give each rule a number of its own; {unused} is free."
            findings.error(rule.number_span, message, hint)
    return dict(sorted(numbered.items()))


def check_targets(rules: list[tree.Rule], numbers: set[int], findings: Findings) -> None:
    """Report each jump to a rule that is not among `numbers`."""
    known = listing(sorted(numbers)) if 0 < len(numbers) <= _MOST_LISTED else "one that exists"
    for branch in (branch for rule in rules for branch in rule.branches):
        if branch.target_span and branch.target not in numbers:
            hint = f"Add a rule {branch.target}, or jump to another: {known}."
            findings.error(branch.target_span, f"There is no rule {branch.target}.", hint)


def in_jump_order(rules: dict[int, tree.Rule], findings: Findings) -> list[tree.Rule]:
    """The rules, each before all that it jumps to. Loops make that impossible, and are reported."""
    finished: dict[int, tree.Rule] = {}
    for root in rules.values():
        # The way from the root to the rule in hand, with the branches still to try from each.
        way = {} if root.number in finished else {root.number: iter(root.branches)}
        while way:
            number = next(reversed(way))
            branch = next(way[number], None)
            if branch is None:
                way.popitem()
                finished[number] = rules[number]
            elif branch.target in way:
                _report_loop(list(way), branch, next(iter(rules)), findings)
            elif branch.target in rules and branch.target not in finished:
                way[branch.target] = iter(rules[branch.target].branches)
    return list(reversed(finished.values()))


def _report_loop(way: list[int], jump: tree.Branch, first: int, findings: Findings) -> None:
    assert jump.target is not None and jump.target_span
    loop = [*map(str, way[way.index(jump.target) :]), str(jump.target)]
    shown = loop if len(loop) <= _MOST_LISTED + 2 else [*loop[:4], "...", *loop[-4:]]
    findings.error(
        jump.target_span,
        f"This jump closes the loop {', '.join(shown)}, so a decision might never end.",
        f"Write a command here. Each tick starts at rule {first} anyway.",
    )

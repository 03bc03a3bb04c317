"""The work that one submission may cause, so that none holds up the class.

It is counted from the text before any trial, and so is the same on every machine and in any order.
"""

import re
from collections import Counter
from collections.abc import Collection
from itertools import islice

from exmor.control import CompiledController
from exmor.fuzzy import formula, is_fis, is_fuzzy, model
from exmor.fuzzy.controller import FuzzyController
from exmor.fuzzy.fclstatements import COMMENT
from exmor.fuzzy.sampling import grid
from exmor.rules import tree
from exmor.rules.evaluator import DecisionTree
from exmor.rules.statements import Splitter
from exmor.text.diagnostics import ExmorError, error
from exmor.text.source import Source

MOST_RULES = 500
MOST_WORDS = 30_000  # names, numbers and signs; this bounds the checking
MOST_OPERATIONS = 10_000  # for one decision

_WORD = re.compile(r"\w+|\S")
_FIS_COMMENT = re.compile(r"(?m)^[ \t]*[#%].*")
# Of a fuzzy output's set, the samples that cost one operation. Rarer norms go sample by sample.
_SAMPLES_AT_ONCE, _SAMPLES_BY_A_RARE_NORM = 100, 10
_USUAL_NORMS = {"MIN", "PROD", "MAX", "SUM", "NSUM", "BSUM", "ASUM"}


def refuse_long_text(text: str, outputs: Collection[str], file: str) -> None:
    """Raise an ExmorError if a text is too long to be checked. Comments are free."""
    if len(text) <= MOST_WORDS:
        return
    source = Source(text)
    if is_fuzzy(source.plain):
        code = (_FIS_COMMENT if is_fis(source.plain) else COMMENT).sub(" ", source.plain)
    else:
        splitter = Splitter(source, outputs)
        splitter.split()
        code = splitter.code
    if any(islice(_WORD.finditer(code), MOST_WORDS, None)):
        message = f"It has more names, numbers and signs than the limit of {MOST_WORDS:,}."
        raise ExmorError(error(message, "Use fewer rules, and shorter calculations.", file))


def refuse_much_work(controller: CompiledController, file: str) -> None:
    """Raise an ExmorError if a controller has too many rules, or one decision may cost too much."""
    if controller.rule_count > MOST_RULES:
        message = f"It has {controller.rule_count:,} rules, and the limit is {MOST_RULES}."
        raise ExmorError(error(message, "Use fewer.", file))
    if (count := operations(controller)) > MOST_OPERATIONS:
        message = (
            f"One decision can take {count:,} operations, and the limit is {MOST_OPERATIONS:,}."
        )
        raise ExmorError(error(message, "Use shorter calculations, and fewer tests.", file))


def operations(controller: CompiledController) -> int:
    """The work of one decision that takes every rule. Python is held to a time instead."""
    if isinstance(controller, FuzzyController):
        return _of_system(controller.reasoner.system)
    if not isinstance(controller, DecisionTree):
        return 0
    return sum(
        1
        + _of_part(rule.condition)
        + max(sum(_of_part(each.value) for each in branch.assignments) for branch in rule.branches)
        for rule in controller.rules.values()
    )


def _of_part(part: object) -> int:
    """One for each value, comparison and calculation in a part of a rule or a formula."""
    match part:
        case tree.Comparison(left, _, right):
            return 1 + _of_part(left) + _of_part(right)
        case tree.Not(member) | model.Not(member):
            return 1 + _of_part(member)
        case tree.AllOf(members) | tree.AnyOf(members) | model.Join(_, members):
            return 1 + sum(map(_of_part, members))
        case tree.Function(_, arguments) | formula.Call(_, arguments):
            return 1 + sum(map(_of_part, arguments))
        case tree.Arithmetic(first, steps) | formula.Chain(first, steps):
            return _of_part(first) + sum(1 + _of_part(operand) for _, operand in steps)
        case model.Clause(hedges=hedges):
            return 1 + len(hedges)
    return 1


def _of_system(system: model.System) -> int:
    count = 0
    cuts: dict[str, Counter[tuple[model.Clause, str]]] = {n: Counter() for n in system.outputs}
    for rule in system.rules:
        count += 1 + sum(map(_of_part, (rule.condition, *rule.conclusions)))
        for clause in rule.conclusions:
            cuts[clause.variable][clause, rule.block.activation] += 1
    for name, output in system.outputs.items():
        if output.is_crisp:
            count += sum(_of_part(term.formula) for term in output.terms.values())
            continue
        # Each conclusion cuts the output's set; with MAX, only the strongest for each term does.
        times = len(cuts[name]) if output.accumulation == "MAX" else cuts[name].total()
        norms = {output.accumulation, *(activation for _, activation in cuts[name])}
        at_once = _SAMPLES_AT_ONCE if norms <= _USUAL_NORMS else _SAMPLES_BY_A_RARE_NORM
        count += (1 + times) * len(grid(*output.extent, output.shapes)[0]) // at_once
    return count

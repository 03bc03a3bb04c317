"""Reads FCL's rules."""

import re

from lark import Token

from exmor.fuzzy import norms
from exmor.fuzzy.building import SystemBuilder, look_up
from exmor.fuzzy.fclparser import Node, Parsed, parse
from exmor.fuzzy.fclstatements import Statement
from exmor.fuzzy.model import Block, Clause, Condition, Join, Not, Rule
from exmor.text.diagnostics import shortened


class RuleReader:
    """Adds RULE statements to the builder's system.

    `without_terms` are variables whose lack of terms has been reported.
    """

    def __init__(self, code: str, builder: SystemBuilder) -> None:
        self.without_terms: set[str] = set()
        self._code, self._builder, self._findings = code, builder, builder.findings
        self._variables = builder.system.variables
        self._labels: list[str] = []

    def read(self, statement: Statement, block: Block) -> None:
        parsed = parse(self._code, statement.body, "rule", self._findings)
        if parsed is None:
            return
        condition, *conclusions = _nodes(parsed.tree.children)
        weights = [self._weight(each, parsed) for each in conclusions]
        weight = 1.0
        # A weight after the last conclusion alone is the whole rule's.
        if all(len(each.children) == 1 for each in conclusions[:-1]):
            weight, weights[-1] = weights[-1], 1.0
        clauses = [self._conclusion(each, weights[i], parsed) for i, each in enumerate(conclusions)]
        test = self._condition(condition, parsed)
        rules = self._builder.system.rules
        rules.append(Rule(len(rules) + 1, statement.span, test, tuple(clauses), weight, block))
        self._labels.append(str(parsed.tree.children[0]))

    def number_by_labels(self) -> None:
        """Number the rules by their labels. If one is a name or a repeat, they count from 1."""
        numbers = [int(label) for label in self._labels if re.fullmatch("[0-9]{1,9}", label)]
        if len(set(numbers)) == len(self._labels):
            for rule, number in zip(self._builder.system.rules, numbers, strict=True):
                rule.number = number

    def _condition(self, node: Node, parsed: Parsed) -> Condition:
        operands = [self._operand(each, parsed) for each in _nodes(node.children)]
        alternatives = [[operands[0]]]
        for joint, operand in zip(node.children[1::2], operands[1:], strict=True):
            if joint == "or":
                alternatives.append([])
            elif len(alternatives) > 1 and len(alternatives[-1]) == 1:
                message = "Here AND binds tighter than OR; jFuzzyLogic would go from left to right."
                self._findings.warning(parsed.word(joint).span, message, "Add brackets.")
            alternatives[-1].append(operand)
        return _joined([_joined(each, is_and=True) for each in alternatives], is_and=False)

    def _operand(self, node: Node, parsed: Parsed) -> Condition:
        (inner,) = _nodes(node.children)
        read = self._clause if inner.data == "clause" else self._condition
        member = read(inner, parsed)
        return Not(member) if sum(child == "not" for child in node.children) % 2 else member

    def _conclusion(self, conclusion: Node, weight: float, parsed: Parsed) -> Clause:
        node = _nodes(conclusion.children)[0]
        clause = self._clause(node, parsed)
        if clause.variable in self._builder.system.inputs:
            message = f"{shortened(clause.variable)} is an input, so a rule cannot set it."
            self._findings.error(
                parsed.word(node.children[0]).span, message, "Name an output after THEN."
            )
        elif clause.variable and not clause.term:
            self._findings.error(parsed.word(node).span, "This names no term.", "Put one after IS.")
        return Clause(clause.variable, clause.term, clause.hedges, weight)

    def _clause(self, node: Node, parsed: Parsed) -> Clause:
        name, *hedges, last = map(parsed.word, node.children)
        variable = look_up(name.text, self._variables)
        if variable is None:
            message = f"The variable {shortened(name.text)} is unknown."
            self._builder.report_unknown(name, message, self._variables)
            return Clause("", "")
        for word in hedges:
            if norms.hedge(word.text.lower()) is None:
                message = f"{shortened(word.text)} cannot stand before a term of {variable.name}."
                hint = "Use NOT, very or somewhat. Or is an AND or a comma missing after it?"
                self._findings.error(word.span, message, hint)
                return Clause("", "")
        names = tuple(each.text.lower() for each in hedges)
        if term := look_up(last.text, variable.terms):
            return Clause(variable.name, term.name, names)
        if last.text.lower() == "any":
            return Clause(variable.name, "", (*names, "any"))
        if variable.terms:
            message = f"{shortened(variable.name)} has no term {shortened(last.text)}."
            self._builder.report_unknown(last, message, variable.terms)
        elif variable.name not in self.without_terms:
            self.without_terms.add(variable.name)
            block = "FUZZIFY" if variable.name in self._builder.system.inputs else "DEFUZZIFY"
            hint = f"Add a block {block} {shortened(variable.name)} with its terms."
            self._findings.error(name.span, f"{shortened(variable.name)} has no terms.", hint)
        return Clause("", "")

    def _weight(self, conclusion: Node, parsed: Parsed) -> float:
        if len(conclusion.children) == 1:
            return 1.0
        word = parsed.word(conclusion.children[1])
        if re.match(r"[-+]?[0-9.]", word.text) and 0 <= float(word.text) <= 1:
            return float(word.text)
        self._findings.error(
            word.span, "A weight is a number from 0 to 1.", "Write it like WITH 0.5"
        )
        return 1.0


def _nodes(children: "list[Node | Token]") -> list[Node]:
    return [child for child in children if not isinstance(child, Token)]


def _joined(members: list[Condition], *, is_and: bool) -> Condition:
    return members[0] if len(members) == 1 else Join(is_and, tuple(members))

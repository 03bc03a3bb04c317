"""Reads an FCL file's blocks into a system. They may stand in any order."""

import re

from exmor.control import Vocabulary
from exmor.fuzzy import norms
from exmor.fuzzy.building import SystemBuilder, look_up
from exmor.fuzzy.fclparser import EXAMPLES, parse
from exmor.fuzzy.fclrules import RuleReader
from exmor.fuzzy.fclstatements import Section, Statement, split, without_comments
from exmor.fuzzy.fclterms import TermReader
from exmor.fuzzy.model import Block, Variable, Word
from exmor.fuzzy.prose import without_prose
from exmor.text.diagnostics import closest, shortened
from exmor.text.source import Span

_ALLOWED = {
    "fuzzify": ("term", "range"),
    "defuzzify": ("term", "range", "method", "accu", "default"),
    "ruleblock": ("rule", "and", "or", "act", "accu"),
}


class FclReader:
    """Reads one FCL file into the builder's system."""

    def __init__(self, builder: SystemBuilder, vocabulary: Vocabulary) -> None:
        self._builder, self._findings, self._system = builder, builder.findings, builder.system
        self._code = without_prose(without_comments(builder.findings), builder.findings)
        self.terms = TermReader(self._code, builder, vocabulary)

    def read(self) -> None:
        if self._findings.errors:
            return  # an unclosed comment has swallowed the rest
        self._system.name, sections = split(self._code, self._findings)
        if outside := sections[0].statements:
            self._report_misplaced(outside[0], "")
        for section in sections:
            if section.kind in ("var_input", "var_output"):
                self._declare(section)
        for section in sections:
            if section.kind in ("fuzzify", "defuzzify"):
                self._describe(section)
        rules = RuleReader(self._code, self._builder)
        if self._findings.errors:  # their block may be the faulty one
            rules.without_terms = {n for n, v in self._system.variables.items() if not v.terms}
        for section in sections:
            if section.kind == "ruleblock":
                self._read_rules(section, rules)
        rules.number_by_labels()

    def _declare(self, section: Section) -> None:
        is_output = section.kind == "var_output"
        for statement in section.statements:
            for line in re.finditer(r"(?:[^\n,]|,\s*)+", self._code[slice(*statement.span)]):
                span = Span(*(statement.span.start + at for at in line.span()))
                if not line[0].strip():
                    continue
                if parsed := parse(self._code, span, "declaration", self._findings):
                    for name in parsed.words:
                        self._builder.add_variable(name, is_output=is_output)
                elif meant := re.search(r"\w+", line[0]):  # so that its uses are no further faults
                    self._builder.add_variable(Word(meant[0], span), is_output=is_output)

    def _describe(self, section: Section) -> None:
        variable = self._variable_of(section)
        for statement in self._allowed_in(section):
            if statement.keyword == "term":
                self.terms.read(statement, variable)
            elif statement.keyword == "range":
                self._read_range(statement, variable)
            elif statement.keyword == "default":
                self._read_default(statement, variable)
            elif statement.keyword == "method":
                variable.method = self._method(statement)
            else:
                variable.accumulation = self._method(statement)

    def _variable_of(self, section: Section) -> Variable:
        is_output, name, system = section.kind == "defuzzify", section.name, self._system
        if name is None:
            hint = f"Write it like {section.kind.upper()} {'v' if is_output else 'front'}"
            self._findings.error(section.span, "This block does not name its variable.", hint)
            return Variable("", section.span)
        fitting = system.outputs if is_output else system.inputs
        if variable := look_up(name.text, fitting):
            return variable
        if variable := look_up(name.text, system.variables):
            kind, right = ("an input", "FUZZIFY") if is_output else ("an output", "DEFUZZIFY")
            message = f"{shortened(name.text)} is {kind}, so its terms belong in a {right} block."
            self._findings.error(section.span, message, f"Use {right} and END_{right}.")
            return variable
        role = "output" if is_output else "input"
        message = f"{shortened(name.text)} is not declared as an {role}."
        lacking = {each.name.lower(): each for each in fitting.values() if not each.terms}
        if guess := lacking.get(closest(name.text, lacking) or ""):
            self._findings.error(name.span, message, f"Did you mean {guess.name}?", guess.name)
            return guess
        hint = f"Add {shortened(name.text)} : REAL; to VAR_{role.upper()}."
        self._findings.error(name.span, message, hint)
        return self._builder.add_variable(name, is_output=is_output)

    def _read_range(self, statement: Statement, variable: Variable) -> None:
        if parsed := parse(self._code, statement.body, "range", self._findings):
            low, high = (self.terms.number(word, variable) for word in parsed.words)
            if low and high:
                self._builder.give_range(variable, low.value, high.value, statement.span)

    def _read_default(self, statement: Statement, variable: Variable) -> None:
        if parsed := parse(self._code, statement.body, "setting", self._findings):
            for word in parsed.words:
                if word.text.lower() == "nc":
                    variable.holds = True
                elif word.text.lower() != "nan" and (number := self.terms.number(word, variable)):
                    variable.default = number.value

    def _method(self, statement: Statement) -> str:
        parsed = parse(self._code, statement.body, "setting", self._findings)
        return self._builder.method(parsed.words[0], statement.keyword) if parsed else ""

    def _read_rules(self, section: Section, reader: RuleReader) -> None:
        statements, first = self._allowed_in(section), len(self._system.rules)
        named = {s.keyword: self._method(s) for s in statements if s.keyword != "rule"}
        block = Block(
            named.get("and") or norms.DUALS[named.get("or") or "MAX"],
            named.get("or") or norms.DUALS[named.get("and") or "MIN"],
            named.get("act") or "MIN",
        )
        for statement in statements:
            if statement.keyword == "rule":
                reader.read(statement, block)
        for name, output in self._system.outputs.items():
            if any(rule.sets(name) for rule in self._system.rules[first:]):
                output.accumulation = output.accumulation or named.get("accu", "")

    def _allowed_in(self, section: Section) -> list[Statement]:
        for statement in section.statements:
            if statement.keyword not in _ALLOWED[section.kind]:
                self._report_misplaced(statement, section.kind)
        return [each for each in section.statements if each.keyword in _ALLOWED[section.kind]]

    def _report_misplaced(self, statement: Statement, block: str) -> None:
        first = re.match(r"\w+|.", self._code[slice(*statement.span)])
        assert first
        word, span = first[0], Span(statement.span.start, statement.span.start + first.end())
        if word.lower() in _ALLOWED.get(block, ()):
            message = f"A colon is missing after {word}."
            self._findings.error(span, message, "Write it like AND : MIN;")
        elif homes := [each.upper() for each, kinds in _ALLOWED.items() if word.lower() in kinds]:
            message = f"{word.upper()} does not belong here."
            self._findings.error(span, message, f"Put it into a {homes[-1]} block.")
        elif statement.keyword:
            self._findings.error(span, "No block is open here.", "Remove this line, or begin one.")
        else:
            example = EXAMPLES["rule" if block == "ruleblock" else "term"]
            hint = f"Start a comment with //. A statement looks like {example}"
            self._findings.error(span, "This is neither a statement nor a comment.", hint)

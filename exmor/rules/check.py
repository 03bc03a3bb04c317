"""From a rule file's text to its diagnostics and, if none is an error, a controller."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from exmor.control import Vocabulary
from exmor.rules import jumps, syntax
from exmor.rules.analysis import Analysis
from exmor.rules.assistant import RuleAssistant
from exmor.rules.classic import ClassicCheck
from exmor.rules.definitions import Definitions
from exmor.rules.evaluator import DecisionTree
from exmor.rules.formatter import format_rules
from exmor.rules.mistakes import EXAMPLE_RULE
from exmor.rules.pasted import source_of
from exmor.rules.quantities import Quantities
from exmor.rules.reader import Reader
from exmor.rules.resolver import Resolver
from exmor.rules.scope import Scope
from exmor.text.diagnostics import Diagnostic, ExmorError
from exmor.text.source import MOST_DIAGNOSTICS, Findings, Source, TooManyErrors
from exmor.text.textfile import MEGABYTE

MOST_RULES = 10_000


@dataclass(frozen=True)
class CheckedRules:
    """The result of checking a rule file. `controller` is None if the file has errors."""

    source: Source
    diagnostics: tuple[Diagnostic, ...]
    statements: list[syntax.Statement]
    scope: Scope
    controller: DecisionTree | None
    unmatched: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def own_values(self) -> Mapping[str, float]:
        return {key: self.scope.values[key] for key in self.scope.redefined}

    def assistant(self) -> RuleAssistant:
        return RuleAssistant(self.source, self.statements, self.scope)

    def tidied(self) -> str:
        self.require()
        return format_rules(self.statements)

    def require(self) -> DecisionTree:
        if self.controller is None:
            raise ExmorError(*self.diagnostics)
        return self.controller


def check_rules(text: str, vocabulary: Vocabulary, name: str = "") -> CheckedRules:
    """Parse and check a rule file, and compile it if it has no errors.

    Errors are not raised, but returned in the result. `name` is the file's name in messages.
    """
    findings = Findings(source_of(text, name))
    scope = Scope(vocabulary, findings)
    statements: list[syntax.Statement] = []
    controller = None
    try:
        if _is_within_limits(findings):
            reader = Reader(findings, vocabulary.outputs, vocabulary.inputs)
            statements = reader.read()
            defined = [s.name.text for s in statements if isinstance(s, syntax.Definition)]
            scope.vocabulary = vocabulary.without(defined)
            controller = _build(statements, reader.mentioned, scope, findings)
    except TooManyErrors:
        message = f"Checking stopped after {MOST_DIAGNOSTICS} errors."
        findings.file_error(message, "Check that this really is a rule file.")
    return CheckedRules(findings.source, findings.in_reading_order(), statements, scope, controller)


def _is_within_limits(findings: Findings) -> bool:
    text = findings.source.plain
    count = len(re.findall(r"(?m)^[^\w\n#/]*[0-9]+[ \t]*:", text))
    if len(text) > MEGABYTE:
        findings.file_error("The text is larger than the limit of 1 MB.", "Shorten it.")
    elif count > MOST_RULES:
        message = f"The file has {count:,} rules, more than the limit of {MOST_RULES:,}."
        findings.file_error(message, "Arithmetic can do the work of many rules: phi=2*alpha")
    return not findings.errors


def _build(
    statements: list[syntax.Statement], mentioned: set[int], scope: Scope, findings: Findings
) -> DecisionTree | None:
    vocabulary = scope.vocabulary
    quantities = Quantities(scope, findings)
    definitions = Definitions(scope, quantities, findings)
    definitions.define_all([s for s in statements if isinstance(s, syntax.Definition)])
    resolver = Resolver(scope, quantities, findings)
    rules = [resolver.rule(s) for s in statements if isinstance(s, syntax.Rule)]
    if vocabulary.classic_only:
        classic = ClassicCheck(vocabulary, findings)
        for statement in statements:
            classic.check(statement)
    if not rules and not findings.errors:
        findings.file_error("The file has no rules.", f"Write one, such as {EXAMPLE_RULE}")

    numbered = jumps.number_rules(rules, findings)
    jumps.check_targets(rules, {*numbered, *mentioned}, findings)
    in_jump_order = jumps.in_jump_order(numbered, findings)
    analysis = Analysis(vocabulary.inputs, findings)
    analysis.check_ranges(rules)
    if findings.errors:
        return None
    analysis.check_paths(numbered, in_jump_order)
    definitions.warn_of_misspelt()
    return DecisionTree(findings.source, in_jump_order, quantities.reads, vocabulary.outputs)

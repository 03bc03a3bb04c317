"""Reads a file's definitions and `var` lines, from top to bottom."""

from collections import Counter

from exmor.control import Signal
from exmor.rules import syntax, tree
from exmor.rules.quantities import Quantities
from exmor.rules.scope import OwnName, Scope
from exmor.rules.units import Dimension
from exmor.text.diagnostics import closest, listing, shortened
from exmor.text.source import Findings, Span
from exmor.values import GROUPS, Group, quantity

_MOST_UNUSED_NAMES = 50  # each is compared with all built-in names, which is slow


class Definitions:
    """Checks definitions, and adds their names and values to the scope."""

    def __init__(self, scope: Scope, quantities: Quantities, findings: Findings) -> None:
        self._scope = scope
        self._quantities = quantities
        self._findings = findings

    def define_all(self, definitions: list[syntax.Definition]) -> None:
        self._scope.defined_further_down = {definition.name.text for definition in definitions}
        for definition in definitions:
            self._define(definition)
        self._scope.defined_further_down = set()

    def warn_of_misspelt(self) -> None:
        """Warn of unused names that look like built-in ones.

        `fsat = 120` is a valid new name, but hardly what was meant.
        """
        scope = self._scope
        mentions = Counter(scope.uses.values())
        built_in = [name for group in GROUPS.values() for name in group.names]
        for name in [name for name in scope.own if mentions[name] == 1][:_MOST_UNUSED_NAMES]:
            if guess := closest(name, built_in):
                message = f"{name} is a new name that no rule uses."
                self._findings.warning(scope.own[name].span, message, f"Did you mean {guess}?")

    def _define(self, definition: syntax.Definition) -> None:
        scope, name, error = self._scope, definition.name, self._findings.error
        owners = scope.owners(name.text)
        if name.text in scope.vocabulary.outputs:
            message = f"{name.text} is an output, and only a rule can set it."
            error(name.span, message, f"A rule starts with its number, as in 0: {name.text}=0")
        elif name.text in scope.vocabulary.inputs:
            message = f"{name.text} is an input, so its value comes from the robot."
            error(name.span, message, "Choose another name.")
        elif definition.is_memory and (owners or "." in name.text):
            message = f"{shortened(name.text)} cannot be a var: such names are for named values."
            error(name.span, message, "Choose another name.")
        elif len(owners) > 1:
            meanings = listing([owner.noun for owner in owners])
            forms = listing([f"{owner.name}.{name.text}" for owner in owners])
            error(
                name.span, f"{name.text} is ambiguous: it could be {meanings}.", f"Write {forms}."
            )
        elif owners:
            self._change_named_value(definition, owners[0])
        elif "." in name.text:
            scope.defined_further_down.discard(name.text)
            scope.report_unknown(name, [])
        elif name.text in scope.own:
            self._report_twice(name, scope.own[name.text].span)
        else:
            value, dimension = self._constant(definition, None)
            scope.own[name.text] = OwnName(value, dimension, definition.is_memory, name.span)
            scope.uses[name.span] = name.text

    def _change_named_value(self, definition: syntax.Definition, group: Group) -> None:
        scope, name = self._scope, definition.name
        bare = name.text.rpartition(".")[2]
        key = group.key(bare)
        value, _ = self._constant(definition, Signal(name.text, "", group.unit, group.name))
        scope.uses[name.span] = f"{group.name}.{bare}"
        if key in scope.redefined:
            self._report_twice(name, scope.redefined[key])
        elif key in scope.vocabulary.values.fixed:
            fixed = quantity(scope.values[key], group.unit)
            message = f"The exercise fixes {name.text} at {fixed}, so this line has no effect."
            self._findings.note(definition.span, message, "Remove the line.")
        elif value is not None:
            scope.values[key] = value
        scope.redefined.setdefault(key, name.span)

    def _constant(
        self, definition: syntax.Definition, target: Signal | None
    ) -> tuple[float | None, Dimension | None]:
        if definition.value is None:
            return None, None
        errors_before = self._findings.errors
        (value,), dimension = self._quantities.resolve([definition.value], target)
        if isinstance(value, tree.Constant):
            return value.value, dimension
        if self._findings.errors == errors_before and not self._uses_faulty(definition.span):
            self._findings.error(
                definition.value.span,
                f"{shortened(definition.name.text)} needs a value that is known before the start.",
                "Use numbers and names here. To keep a reading, set a var in a rule.",
            )
        return None, None

    def _uses_faulty(self, span: Span) -> bool:
        """Whether the definition builds on one whose fault is already reported."""
        for used, name in reversed(self._scope.uses.items()):
            if used.start < span.start:
                break
            if name in self._scope.own and self._scope.own[name].value is None:
                return True
        return False

    def _report_twice(self, name: syntax.Name, first: Span) -> None:
        line = self._findings.source.place(first).line
        message = f"{shortened(name.text)} is already defined on line {line}."
        self._findings.error(name.span, message, "Keep one of the two lines.")

"""Turns a rule as it was written into the internal form, and reports what cannot be meant."""

from exmor.rules import syntax, tree
from exmor.rules.quantities import FAULTY, Quantities
from exmor.rules.scope import MOST_CANDIDATES, Scope
from exmor.text.diagnostics import closest, listing, shortened
from exmor.text.source import Findings, Span
from exmor.values import quantity

_BRANCH_HINT = "Write a command such as v=slow, phi=to_left, a jump such as #2, or pass."
_SIDES_TAKEN_FOR_TURNS = (tree.Input("left"), tree.Input("right"))


class Resolver:
    """Looks up the names in each rule, and checks its condition and its branches."""

    def __init__(self, scope: Scope, quantities: Quantities, findings: Findings) -> None:
        self._scope = scope
        self._outputs = scope.vocabulary.outputs
        self._quantities = quantities
        self._findings = findings
        self._quote = findings.source.quote

    def rule(self, rule: syntax.Rule) -> tree.Rule:
        """Resolve one rule. If errors were reported, the result is good only for further checks."""
        condition = self._condition(rule.condition) if rule.condition else None
        test_span = rule.condition.span if rule.condition else None
        branches = [self._branch(branch) for branch in rule.branches]
        return tree.Rule(rule.number, rule.span, rule.number_span, condition, test_span, branches)

    def _condition(self, written: syntax.Expression) -> tree.Condition:
        match written:
            case syntax.Comparison(operands=[left, right], operators=[comparator]):
                (one, other), _ = self._quantities.resolve([left, right])
                return tree.Comparison(one, comparator.text.replace("==", "="), other, written.span)
            case syntax.Both(operands=members):
                return tree.AllOf([self._condition(member) for member in members])
            case syntax.Either(operands=members):
                return tree.AnyOf([self._condition(member) for member in members])
            case syntax.Not(times=times, operand=operand):
                condition = self._condition(operand)
                return tree.Not(condition) if times % 2 else condition
            case syntax.Brackets(inner=inner):
                return self._condition(inner)
            case syntax.Keyword(text="true"):
                return tree.AllOf([])
            case syntax.Comparison():
                self._report_chain(written)
            case _:
                message = f"{self._quote(written.span)} is not a condition: it compares nothing."
                hint = "Give every comparison both its sides, as in ir2<near, ir3<near"
                self._findings.error(written.span, message, hint)
        return tree.Comparison(FAULTY, "<", FAULTY, written.span)

    def _report_chain(self, chain: syntax.Comparison) -> None:
        original = self._findings.source.original
        pairs = zip(chain.operands, chain.operators, chain.operands[1:], strict=False)
        apart = ", ".join(f"{original(a.span)}{op.text}{original(b.span)}" for a, op, b in pairs)
        is_range = {o.text[0] for o in chain.operators} in ({"<"}, {">"})
        hint = f"Write two comparisons joined by a comma: {shortened(apart, width=80)}"
        message = "A comparison has only two sides."
        self._findings.error(chain.span, message, hint, apart if is_range else None)
        self._quantities.resolve(chain.operands)

    def _branch(self, written: syntax.Expression) -> tree.Branch:
        branch = tree.Branch(written.span)
        errors_before = self._findings.errors
        for word in syntax.ands_in(written):
            message = '"and" joins comparisons, but not the things to do.'
            self._findings.error(word.span, message, "Write a comma.", ",")
        items = syntax.listed(written)
        for item in items:
            self._add(item, branch, is_last=item is items[-1])
        if self._findings.errors > errors_before:
            return branch
        commands = any(assignment.is_output for assignment in branch.assignments)
        leaves = branch.passes or branch.target is not None
        if commands and leaves:
            message = (
                f"This branch sets an output and also {'passes' if branch.passes else 'jumps'}."
            )
            self._findings.error(written.span, message, "Keep one: a command ends the decision.")
        elif not commands and not leaves:
            message = "This branch remembers something, but does not say what happens next."
            self._findings.error(written.span, message, "Add a command or a jump after a comma.")
        return branch

    def _add(self, item: syntax.Expression, branch: tree.Branch, is_last: bool) -> None:
        error = self._findings.error
        match item:
            case syntax.Jump() | syntax.Keyword(text="pass") if not is_last:
                message = f"Nothing can follow {self._quote(item.span)} in a branch."
                error(item.span, message, "Put it last.")
            case syntax.Jump():
                branch.target, branch.target_span = item.target, item.span
            case syntax.Keyword(text="pass"):
                branch.passes = True
            case syntax.Comparison(operators=[syntax.Keyword(text="==") as sign]):
                error(sign.span, "== compares; to set something, use a single =.", "Write =.", "=")
            case _ if assignment := syntax.as_assignment(item):
                self._assign(*assignment, item.span, branch)
            case syntax.Number(digits=digits, unit="") if is_last and digits.isdigit():
                jump = f"#{digits}"
                error(item.span, "A jump starts with #.", f"Write {shortened(jump)}.", jump)
            case syntax.Name(text=text) if command := self._command_for(text):
                message = f"{text} by itself does not say what to do."
                error(item.span, message, f"Write {command}.", command)
            case _:
                error(item.span, f"{self._quote(item.span)} does not say what to do.", _BRANCH_HINT)

    def _command_for(self, word: str) -> str | None:
        groups = [owner.name for owner in self._scope.owners(word)]
        outputs = [output.name for output in self._outputs.values() if output.group in groups]
        return f"{outputs[0]}={word}" if outputs else closest(word, ["pass"])

    def _assign(
        self, name: syntax.Name, written: syntax.Expression, span: Span, branch: tree.Branch
    ) -> None:
        output, own = self._outputs.get(name.text), self._scope.own.get(name.text)
        if not output and not (own and own.is_memory):
            self._report_unsettable(name)
            return
        self._scope.uses[name.span] = name.text
        (value,), _ = self._quantities.resolve([written], output)
        if output and any(earlier.name == name.text for earlier in branch.assignments):
            message = f"{name.text} is set twice in this branch."
            self._findings.error(span, message, "Keep one, or put ; between two branches.")
        elif output and isinstance(value, tree.Constant) and abs(value.value) > output.high:
            asked, limit = (
                f"{quantity(abs(n), '')} {output.unit}" for n in (value.value, output.high)
            )
            message = f"{asked} is past the limit of {limit} for {name.text}, and is cut to it."
            self._findings.warning(span, message, f"Use a value up to {output.high:g}.")
        elif output and output.group == "turn" and value in _SIDES_TAKEN_FOR_TURNS:
            side = self._quote(written.span).lower().strip("(+ )")
            message = f"{side} is the distance to an obstacle on the {side}, not a turn."
            self._findings.warning(written.span, message, f"To turn, write to_{side}.")
        branch.assignments.append(tree.Assignment(name.text, value, bool(output)))

    def _report_unsettable(self, name: syntax.Name) -> None:
        scope, text = self._scope, shortened(name.text)
        settable = f"A branch can set {listing([*self._outputs, 'a var'])}."
        if name.text in scope.vocabulary.inputs:
            self._findings.error(name.span, f"{text} is an input, so it cannot be set.", settable)
        elif name.text in scope.own or scope.owners(name.text):
            message = f"{text} is a fixed value, so a rule cannot change it."
            hint = "For something that changes, declare a name of your own, as in var count = 0"
            self._findings.error(name.span, message, hint)
        else:
            memory = [known for known, own in scope.own.items() if own.is_memory][:MOST_CANDIDATES]
            by_group = {output.group: output.name for output in self._outputs.values()}
            guess = by_group.get(name.text) or closest(name.text, [*self._outputs, *memory])
            declare = f"{settable} To declare one, add a line var {text} = 0"
            hint = f"Did you mean {guess}?" if guess else declare
            self._findings.error(name.span, f"The name {text} is unknown.", hint, guess)

"""A fuzzy system at work: by itself, and as a controller that drives the robot."""

from collections.abc import Iterator
from functools import cached_property
from math import inf, isinf, isnan, nan

from exmor.control import Decision, InputValues, Memory, Vocabulary
from exmor.fuzzy import norms
from exmor.fuzzy.binding import Bindings, Link
from exmor.fuzzy.engine import Engine, Inference
from exmor.fuzzy.model import Rule, System, clauses, spell
from exmor.fuzzy.reference import Reference
from exmor.immutable import Immutable
from exmor.text.assistance import RuleTrace
from exmor.text.diagnostics import ControlFault, error, listing, shortened
from exmor.text.source import Source
from exmor.values import quantity


class Reasoner(Immutable):
    """Runs a fuzzy system in its own variables, with no robot. An output with no value is NaN."""

    def __init__(self, system: System, source: Source, by_skfuzzy: bool) -> None:
        self.system, self.source, self.needs = system, source, system.needs
        self._numbers = [rule.number for rule in system.rules]
        self._by_skfuzzy = by_skfuzzy

    @cached_property
    def engine(self) -> Engine:
        """Built on first use, as merely checking a file needs no scikit-fuzzy."""
        return Engine(self.system)

    @cached_property
    def _reference(self) -> Reference:
        return Reference(self.system)

    def infer(self, inputs: InputValues) -> Inference:
        """Run the rules, without defaults. Raises ControlFault if a formula has no value."""
        try:
            inference = self.engine.infer(inputs)
            if any(map(isinf, inference.outputs.values())):
                raise OverflowError
        except (ArithmeticError, ValueError):
            message = "A term's formula has no value for these inputs, so the robot was stopped."
            hint = "Look for a division by zero, or the root of a negative number."
            raise ControlFault(error(message, hint, self.source.name)) from None
        if self._by_skfuzzy:
            theirs = self._reference.outputs(inputs)
            # For an empty set, some of its methods answer with an end of the range.
            inference.outputs = {
                name: theirs[name] if fired else nan for name, fired in inference.fired.items()
            }
        return inference

    def decide(self, inputs: InputValues, memory: Memory) -> Decision:
        """Run the rules. An output for which none fired gets its default or its last value."""
        inference = self.infer(inputs)
        outputs, strengths, remarks = inference.outputs, inference.strengths, []
        for name, variable in self.system.outputs.items():
            held = f"held {name}"  # no name that a tree's memory could have
            if isnan(outputs[name]):
                default = nan if variable.default is None else variable.default
                outputs[name] = memory.get(held, default) if variable.holds else default
                outcome = "it has no DEFAULT" if isnan(outputs[name]) else "its DEFAULT applies"
                remarks.append(f"no rule fires for {name}, and {outcome}")
            elif variable.holds:
                memory[held] = outputs[name]
        visited = [pair for pair in zip(self._numbers, strengths, strict=True) if pair[1] > 0]
        strongest = self._numbers[strengths.index(max(strengths))] if visited else None
        return Decision(outputs, visited, strongest, "; ".join(remarks))

    def explain(
        self, decision: Decision, inputs: InputValues, most: int | None = None
    ) -> list[RuleTrace]:
        """The rules that fired. `most` keeps only the strongest."""
        strengths = dict(sorted(decision.visited, key=lambda visit: -visit[1])[:most])
        return [
            RuleTrace(
                number=rule.number,
                line=self.source.place(rule.span).line,
                test=shortened(spell(rule.condition), width=100),
                values=", ".join(self._degrees(rule, inputs)),
                held=strengths[rule.number],
                action=shortened(", ".join(map(spell, rule.conclusions)), width=70),
                marks=((self.source.place(rule.span), strengths[rule.number]),),
                is_graded=True,
            )
            for rule in self.system.rules
            if rule.number in strengths
        ]

    def _degrees(self, rule: Rule, inputs: InputValues) -> Iterator[str]:
        for clause in clauses(rule.condition):
            if shape := self.system.input_shape(clause):
                degree = shape.membership()(inputs[clause.variable])
                yield quantity(norms.hedged(clause.hedges)(degree), "")


class FuzzyController(Immutable):
    """Drives the robot with a reasoner. `bindings` must leave nothing unbound."""

    def __init__(self, reasoner: Reasoner, bindings: Bindings, vocabulary: Vocabulary) -> None:
        self.reasoner, self.bindings = reasoner, bindings
        self.text, self.rule_count = reasoner.source.text, len(reasoner.system.rules)
        self._inputs = []
        for name in reasoner.needs:
            link, ends = bindings.inputs[name], reasoner.system.inputs[name].range
            # A scaled reading easily leaves the range that another robot's controller expects.
            low, high = ends if ends and link != Link(name.lower()) else (-inf, inf)
            self._inputs.append((name, link.source, link.factor, link.offset, low, high))
        self.reads = frozenset(bindings.inputs[name].source for name in reasoner.needs) - {""}
        self._at_rest = dict.fromkeys(vocabulary.outputs, 0.0)

    def translated(self, inputs: InputValues) -> dict[str, float]:
        """The system's inputs, worked out from the robot's."""
        return {
            name: min(high, max(low, inputs[source] * factor + offset if source else offset))
            for name, source, factor, offset, low, high in self._inputs
        }

    def decide(self, inputs: InputValues, memory: Memory) -> Decision:
        decision = self.reasoner.decide(self.translated(inputs), memory)
        own = decision.outputs or {}
        outputs = dict(self._at_rest)
        for name, link in self.bindings.outputs.items():
            outputs[name] = (
                own[link.source] * link.factor + link.offset if link.source else link.offset
            )
        if any(map(isnan, outputs.values())):
            outputs = self._at_rest
            decision.remark += ", so the robot stops"
        decision.outputs = outputs
        return decision


def unbound(system: System, bindings: Bindings, vocabulary: Vocabulary) -> dict[str, str]:
    """The variables that keep the system from driving, each with an equation to start from."""
    lacking = {name: f"{name}=front" for name in system.needs if name not in bindings.inputs}
    if not any(link.source for link in bindings.outputs.values()):
        signals = listing(vocabulary.outputs)
        lacking |= {name: f"{name}=phi (an output sets {signals})" for name in system.outputs}
    return lacking
